//! How each variable changes along the front: stacked if the variables are shares of a whole, and as lines otherwise.

mod curves;
mod matrix;

use curves::{Strip, loneliest, roomiest, smooth};
pub use matrix::Matrix;

use super::data::{evenly, order};
use super::graphics::{
    Align, Axis, Caption, Colour, Drawing, Font, Marker, Pen, Pixel, Plane, Range, Rect, Swatch, counted,
};
use super::marks::Pair;
use super::scene::{Picture, Scene, stretch};
use super::view::{Frame, Marks, Zoomable};

/// Variables are shares if none is negative and their sum is constant, both to this share of the sum.
const SHARE_TOLERANCE: f64 = 1e-6;
/// Variables whose ranges differ by more than this factor cannot share an axis in their own units.
const COMPARABLE: f64 = 25.0;
/// Rows are averaged within strips of this many pixels: narrow for a curve, and wide enough to smooth a surface.
const STRIP: [f64; 2] = [2.0, 10.0];
/// A change of this share of a variable's range, or a share of the whole as small, takes less than a pixel.
const NOTABLE: f64 = 1e-3;
/// Of the variables without a colour, at most this many are drawn.
const MOST_GREY: usize = 60;
/// The sum of the variables is tried at this many points.
const MOST_SUMS: usize = 200;
/// A layer that is nowhere thicker than this many pixels is not drawn.
const THINNEST: f64 = 0.05;
/// Large areas take their colour this much nearer to the paper's than lines do.
const SOFTENING: f64 = 0.3;

/// The values that are drawn as dots behind the averages.
const MOST_DOTS: usize = 1200;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Stacked,
    Lines,
    /// Lines, each from its variable's lower bound to its upper bound.
    Scaled,
}

pub struct Variables<'a> {
    scene: Scene<'a>,
    objective: usize,
    layout: Layout,
    /// The variables that change most, or that have the largest shares, come first.
    ranked: Vec<usize>,
    /// How many of them visibly change, or have a visible share.
    notable: usize,
    plane: Plane,
}

impl<'a> Variables<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let n = scene.head.variables.len();
        let ranges = scene.efficient_ranges();
        let totals = Range::of(evenly(scene.sets.count(), MOST_SUMS).map(|row| scene.sets.x.row(row).iter().sum()));
        let all = Range::of(ranges.iter().flat_map(|range| [range.low, range.high]));
        let widths = Range::of((0..n).map(|j| scene.frame_of(j).span()));
        let slack = SHARE_TOLERANCE * totals.high;
        let budgeted = scene.head.bounds.iter().all(|&[low, _]| low >= -slack);
        let layout = if slack > 0.0 && totals.span() <= slack && budgeted && scene.sets.count() > 1 {
            Layout::Stacked
        } else if all.span().max(widths.high) <= COMPARABLE * widths.low {
            Layout::Lines
        } else {
            Layout::Scaled
        };
        let up = match layout {
            Layout::Stacked => Axis::new("composition", None, Range { low: 0.0, high: totals.high }),
            Layout::Lines => Axis::new("value", None, all.widened(0.01 * widths.low).padded(0.06)),
            Layout::Scaled => Axis::new("share of its range", None, Range::UNIT.padded(0.06)),
        };
        let weight = |j: usize| match layout {
            Layout::Stacked => ranges[j].high / totals.high,
            _ => ranges[j].span() / scene.frame_of(j).span(),
        };
        let ranked = order(&(0..n).map(|j| [-weight(j), j as f64]).collect::<Vec<_>>());
        let notable = (0..n).filter(|&j| weight(j) > NOTABLE).count();
        let objective = scene.view.pair.map(|[i, _]| i).filter(|&i| i < scene.signs.len()).unwrap_or(0);
        let mut across = scene.objective_axis(objective);
        across.home = scene.extents[objective].padded(0.04);
        let plane = scene.plane(across.showing(scene.window(0)), up);
        Self { scene, objective, layout, ranked, notable, plane }
    }

    /// The variables that have a colour, in the model's order. If there are too few colours, none is spent on a variable
    /// that shows nothing.
    fn coloured(&self, palette: &[Colour]) -> Vec<(usize, Colour)> {
        let count =
            if self.ranked.len() > palette.len() { self.notable.clamp(1, palette.len()) } else { self.ranked.len() };
        let chosen = &self.ranked[..count];
        (0..self.ranked.len()).filter(|j| chosen.contains(j)).zip(palette.iter().copied()).collect()
    }

    fn height(&self, x: &[f64], j: usize) -> f64 {
        self.plane.y(if self.layout == Layout::Scaled { self.scene.frame_of(j).share(x[j]) } else { x[j] })
    }

    /// From left to right, the mean pixel across and the mean decision of each strip that holds a brushed row.
    fn strips(&self) -> Vec<Strip> {
        let (sets, area) = (self.scene.sets, self.plane.area);
        let width = STRIP[usize::from(self.is_surface())];
        let rows: Vec<usize> = (0..sets.count()).filter(|&row| self.scene.is_brushed(row)).collect();
        let keys: Vec<[f64; 2]> = rows.iter().map(|&row| [self.across(sets.y.row(row)), 0.0]).collect();
        let sorted = order(&keys);
        // One row beyond each edge carries the lines to it.
        let first = sorted.partition_point(|&index| keys[index][0] < area.left).saturating_sub(1);
        let end = (sorted.partition_point(|&index| keys[index][0] <= area.right) + 1).min(sorted.len());
        let strip = |index: usize| (keys[index][0] / width).floor();
        let mean = |members: &[usize]| {
            let (mut across, mut x) = (0.0, vec![0.0; self.ranked.len()]);
            let share = 1.0 / members.len() as f64;
            for &index in members {
                across += share * keys[index][0];
                x.iter_mut().zip(sets.x.row(rows[index])).for_each(|(sum, value)| *sum += share * value);
            }
            (across, x)
        };
        let mut strips: Vec<_> =
            sorted[first.min(end)..end].chunk_by(|&a, &b| strip(a) == strip(b)).map(mean).collect();
        if self.is_surface() {
            smooth(&mut strips);
        }
        if let [(across, x)] = &strips[..] {
            strips = [-20.0, 20.0].map(|offset| (across + offset, x.clone())).into();
        }
        strips
    }

    /// Whether many decisions can share one value of an objective.
    fn is_surface(&self) -> bool {
        self.scene.signs.len() > 2
    }

    fn across(&self, y: &[f64]) -> f64 {
        self.plane.x(y[self.objective])
    }

    fn draw_stack(&self, strips: &[Strip], coloured: &[(usize, Colour)], drawing: &mut Drawing) {
        let (theme, base) = (drawing.theme, self.plane.y(0.0));
        let mut floor: Vec<Pixel> = strips.iter().map(|&(across, _)| [across, base]).collect();
        let grey = self.ranked.iter().skip(coloured.len()).map(|&j| (j, theme.dimmed()));
        for (j, colour) in coloured.iter().copied().chain(grey) {
            let lift = |(&[across, y], (_, x)): (&Pixel, &Strip)| [across, y + self.height(x, j) - base];
            let ceiling: Vec<Pixel> = floor.iter().zip(strips).map(lift).collect();
            if floor.iter().zip(&ceiling).any(|(low, high)| low[1] - high[1] > THINNEST) {
                let colour = colour.towards(theme.paper, SOFTENING);
                drawing.fill(&floor.iter().chain(ceiling.iter().rev()).copied().collect::<Vec<_>>(), colour);
                drawing.stroke(&floor, Pen::solid(theme.paper.faded(0.7), 0.75));
                let name = &self.scene.head.variables[j];
                if let Some(at) = roomiest(&floor, &ceiling, Font::Small.width(name), self.plane.area) {
                    drawing.text(name, at, Align::Middle, Font::Small, colour.lettering());
                }
            }
            floor = ceiling;
        }
    }

    fn draw_lines(&self, strips: &[Strip], coloured: &[(usize, Colour)], drawing: &mut Drawing) {
        let path = |j: usize| strips.iter().map(|(across, x)| [*across, self.height(x, j)]).collect::<Vec<_>>();
        for &j in self.ranked.iter().skip(coloured.len()).take(MOST_GREY) {
            drawing.stroke(&path(j), Pen::solid(drawing.theme.dimmed(), 1.0));
        }
        let sets = self.scene.sets;
        let rows = evenly(sets.count(), MOST_DOTS / coloured.len());
        for row in rows.filter(|&row| self.is_surface() && self.scene.is_brushed(row)) {
            for &(j, colour) in coloured {
                drawing.disc([self.across(sets.y.row(row)), self.height(sets.x.row(row), j)], 1.4, colour.faded(0.3));
            }
        }
        let paths: Vec<Vec<Pixel>> = coloured.iter().map(|&(j, _)| path(j)).collect();
        for (path, &(_, colour)) in paths.iter().zip(coloured) {
            drawing.stroke(path, Pen::solid(colour, 2.0));
            drawing.avoid(path);
        }
        for (index, &(j, colour)) in coloured.iter().enumerate() {
            let (name, ink) = (&self.scene.head.variables[j], colour.towards(drawing.theme.ink, 0.3));
            loneliest(&paths, index).into_iter().any(|(at, way)| drawing.callout(name, at, way, ink));
        }
    }

    /// Between the pieces of a front there are no points, so nothing is to be seen there.
    fn cover_gaps(&self, drawing: &mut Drawing) {
        /// Pixels that are left at each end of a piece, so that a single point still shows.
        const STUB: f64 = 2.0;
        let pieces = if self.scene.signs.len() == 2 { self.scene.pieces() } else { &[] };
        for pair in pieces.windows(2) {
            let ends =
                Range::of([pair[0][pair[0].len() - 1], pair[1][0]].map(|row| self.across(self.scene.sets.y.row(row))));
            if ends.span() > 2.0 * STUB {
                drawing.fill_rect(
                    Rect { left: ends.low + STUB, right: ends.high - STUB, ..self.plane.area },
                    drawing.theme.beyond,
                );
            }
        }
    }

    fn highlight(&self, drawing: &mut Drawing, pair: Option<Pair>, colour: Colour) {
        let (Some((x, y)), area) = (pair, self.plane.area) else { return };
        let ends = [[self.across(y), area.top], [self.across(y), area.bottom]];
        drawing.stroke(&ends, Pen::solid(drawing.theme.paper.faded(0.8), 3.5));
        drawing.stroke(&ends, Pen::solid(colour, 1.5));
        if self.layout != Layout::Stacked {
            for (j, colour) in self.coloured(&drawing.theme.series) {
                drawing.marker(Marker::Dot, [ends[0][0], self.height(x, j)], 3.5, colour);
            }
        }
    }
}

impl Picture for Variables<'_> {
    fn scene(&self) -> Scene<'_> {
        self.scene
    }

    fn area(&self) -> Rect {
        self.plane.area
    }

    fn frame(&self) -> Frame {
        self.plane.frame(Zoomable::X)
    }

    fn draw(&self, drawing: &mut Drawing, caption: &mut Caption) {
        let (scene, theme, stacked) = (self.scene, drawing.theme, self.layout == Layout::Stacked);
        self.plane.draw_grid(drawing);
        if !scene.is_bare() {
            self.plane.draw_axes(drawing);
        }
        let (strips, coloured) = (self.strips(), self.coloured(&theme.series));
        if stacked {
            self.draw_stack(&strips, &coloured, drawing)
        } else {
            self.draw_lines(&strips, &coloured, drawing)
        }
        self.cover_gaps(drawing);

        let subject = if stacked { "The composition along the front" } else { "The variables along the front" };
        caption.description = scene.describe(subject, &[self.objective]);
        let swatch = |colour: Colour| {
            if stacked {
                Swatch::Area(colour.towards(theme.paper, SOFTENING), colour)
            } else {
                Swatch::Line(Pen::solid(colour, 2.0))
            }
        };
        for &(j, colour) in &coloured {
            let name = &scene.head.variables[j];
            caption.key(name, swatch(colour));
            caption.description += &format!(" {name} {}.", stretch(scene.sets.x.range(j), scene.frame_of(j).span()));
        }
        if self.ranked.len() > coloured.len() {
            caption.key(&counted(self.ranked.len() - coloured.len(), "other"), swatch(theme.dimmed()));
        }
        if self.is_surface() {
            caption.remark(&format!(
                "{} over the points that have about the same {}.",
                if stacked { "Averaged" } else { "Each line is the average" },
                scene.head.objectives[self.objective].name
            ));
        }
    }

    fn mark(&self, drawing: &mut Drawing, marks: &Marks) {
        drawing.clip = self.plane.area;
        let answer = self.scene.asked(marks).and_then(|asked| self.scene.answer(asked));
        self.highlight(drawing, answer, drawing.theme.accent);
        self.highlight(drawing, self.scene.chosen(marks), drawing.theme.accent);
        self.highlight(drawing, self.scene.hovered(marks), drawing.theme.ink);
    }

    fn distance(&self, row: usize, at: Pixel) -> f64 {
        let across = self.across(self.scene.sets.y.row(row));
        let area = self.plane.area.grown(4.0);
        if area.contains([across, at[1]]) { (across - at[0]).abs() } else { f64::INFINITY }
    }
}
