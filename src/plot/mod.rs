//! Every picture. Each becomes a [`Drawing`], which plotters renders to a canvas or to SVG.

mod convergence;
mod data;
mod decision;
mod front;
mod graphics;
mod image;
mod marks;
mod model;
mod number_line;
mod parallel;
mod points;
mod question;
mod scene;
mod solid;
mod space;
mod steps;
#[cfg(test)]
mod tests;
mod variables;
pub mod view;
mod witness;

pub use graphics::{Colour, Drawing, Label, Primitive, printable, render_labels, render_shapes};
pub use model::Model;

use crate::language::MOST_OBJECTIVES;
use crate::result::{ProvedBy, Solution, Status};
use crate::solve::trace::Trace;
use data::{Replay, Sets, Table};
use graphics::{Caption, Pixel, Range, Rect, Theme, to_svg};
use scene::{Picture, Scene};
use view::{Brush, Frame, Kind, Marks, View};

/// Beyond this size in pixels, text and lines grow with the picture, as on a projector.
const ROOMY: [f64; 2] = [900.0, 620.0];
/// The longest side in pixels. Browsers refuse canvases that are much larger.
const LONGEST_SIDE: f64 = 8192.0;

/// The pictures of one result.
pub struct Pictures {
    head: Solution,
    signs: Vec<f64>,
    sets: Sets,
    extents: Vec<Range>,
    replay: Option<Replay>,
    model: Model,
    /// Where each kind of picture last had its labels, which its overlay avoids.
    taken: [Vec<Rect>; Kind::Convergence as usize + 1],
}

impl Pictures {
    /// `head` is a solution whose sets are given by rows instead. `None` if its parts do not agree in size.
    pub fn new(head: Solution, [x, y, outer]: [Vec<f64>; 3], model: Model) -> Option<Self> {
        let (n, p) = (head.variables.len(), head.objectives.len());
        let agree = head.ideal.len() == p && head.direction.len() == p && head.bounds.len() == n;
        if !(agree && n > 0 && (1..=MOST_OBJECTIVES).contains(&p) && x.len() * p == y.len() * n) {
            return None;
        }
        let sets = Sets::new(Table::new(x, n), Table::new(y, p), Table::new(outer, p));
        let signs = head.objectives.iter().map(|objective| objective.sense.sign()).collect();
        let extents = (0..p).map(|i| extent(&head, &sets, i)).collect();
        Some(Self { head, signs, sets, extents, replay: None, model, taken: Default::default() })
    }

    pub fn set_trace(&mut self, trace: Trace) {
        self.replay = Replay::new(trace, self.head.variables.len(), &self.extents);
    }

    pub fn kinds(&self) -> Vec<Kind> {
        let (n, p) = (self.head.variables.len(), self.signs.len());
        let offers = [
            (Kind::Front, true),
            (Kind::Image, self.scene(&View::default()).image_dimensions().is_some()),
            (Kind::Solid, p == 3),
            (Kind::Parallel, p >= 2),
            (Kind::Decision, n <= 3),
            (Kind::Variables, n > 2),
            (Kind::Witness, self.head.witness.is_some()),
            (Kind::Convergence, true),
        ];
        offers.into_iter().filter_map(|(kind, suits)| suits.then_some(kind)).collect()
    }

    /// Whether every variable is whole or listed.
    pub fn is_discrete(&self) -> bool {
        self.scene(&View::default()).is_discrete()
    }

    pub fn brushed(&self, brushes: &[Brush]) -> Vec<u32> {
        (0..self.sets.count()).filter(|&row| self.sets.is_brushed(row, brushes)).map(|row| row as u32).collect()
    }

    pub fn draw(&mut self, view: &View) -> (Drawing, Frame) {
        let (mut drawing, mut caption, scale) = (blank(view), Caption::default(), magnification(view));
        let picture = self.picture(view);
        picture.draw(&mut drawing, &mut caption);
        let mut frame = picture.frame();
        drop(picture);
        self.taken[view.kind as usize].clone_from(&drawing.taken);
        frame.plot = frame.plot.map(|edge| edge * scale);
        frame.axes.iter_mut().for_each(|axis| axis.x *= scale);
        let legend = caption.legend(drawing.theme);
        (drawing, Frame { legend, note: caption.note, description: caption.description, ..frame })
    }

    pub fn overlay(&mut self, view: &View, marks: &Marks) -> Drawing {
        let mut drawing = blank(view);
        drawing.taken.clone_from(&self.taken[view.kind as usize]);
        self.picture(view).mark(&mut drawing, marks);
        drawing
    }

    /// A figure that stands alone: on paper, with its marks, legend and note.
    pub fn svg(&mut self, view: &View, marks: &Marks) -> String {
        let (mut drawing, mut caption) = (blank(view), Caption::default());
        let picture = self.picture(view);
        picture.draw(&mut drawing, &mut caption);
        picture.mark(&mut drawing, marks);
        caption.draw_below(&mut drawing);
        drawing.fill_rect(drawing.bounds, drawing.theme.paper);
        drawing.shapes.rotate_right(1);
        to_svg(&drawing, magnification(view), &caption.description)
    }

    pub fn pick(&mut self, view: &View, at: Pixel, reach: f64) -> Option<usize> {
        let (scale, picture) = (magnification(view), self.picture(view));
        let (scene, at) = (picture.scene(), at.map(|coordinate| coordinate / scale));
        let (mut nearest, mut least) = (None, reach / scale);
        for row in (0..scene.sets.count()).filter(|&row| scene.trace.is_none() && scene.is_brushed(row)) {
            let distance = picture.distance(row, at);
            if distance < least && picture.shows(row) {
                (nearest, least) = (Some(row), distance);
            }
        }
        nearest.or_else(|| picture.row_on_surface(at).filter(|&row| scene.is_brushed(row)))
    }

    pub fn locate(&mut self, view: &View, row: usize) -> Option<Pixel> {
        let picture = self.picture(view);
        let scene = picture.scene();
        let shown = scene.trace.is_none() && row < scene.sets.count() && picture.shows(row);
        let at = shown.then(|| picture.spot(row))?;
        picture.area().contains(at).then(|| at.map(|coordinate| coordinate * magnification(view)))
    }

    pub fn data_at(&mut self, view: &View, at: Pixel) -> Option<Vec<f64>> {
        let (picture, at) = (self.picture(view), at.map(|coordinate| coordinate / magnification(view)));
        picture.area().contains(at).then(|| picture.data_at(at))?
    }

    pub fn decision_at(&mut self, view: &View, at: Pixel) -> Option<Vec<f64>> {
        let (picture, at) = (self.picture(view), at.map(|coordinate| coordinate / magnification(view)));
        let x = picture.area().contains(at).then(|| picture.decision_at(at))??;
        picture.scene().evaluated(&x).map(|point| point.x)
    }

    /// The result, with no replay.
    fn scene<'a>(&'a self, view: &'a View) -> Scene<'a> {
        let Self { head, signs, sets, extents, model, .. } = self;
        Scene { head, signs, sets, result: sets, model, extents, trace: None, view, bounds: bounds(view) }
    }

    /// A kind that does not suit the result gives the front.
    fn picture<'a>(&'a mut self, view: &'a View) -> Box<dyn Picture + 'a> {
        let kind = if self.kinds().contains(&view.kind) { view.kind } else { Kind::Front };
        let step = view.step.filter(|_| matches!(kind, Kind::Front | Kind::Image | Kind::Solid | Kind::Decision));
        let step = step.filter(|&step| self.replay.as_ref().is_some_and(|replay| step <= replay.len()));
        if let (Some(replay), Some(step)) = (&mut self.replay, step) {
            replay.go_to(step, &self.head, &self.signs, &self.sets);
        }
        let mut scene = self.scene(view);
        if let Some(Replay { trace, extents, present: Some((_, sets)) }) =
            self.replay.as_ref().filter(|_| step.is_some())
        {
            scene = Scene { sets, extents, trace: Some(trace), ..scene };
        }
        let problem = if matches!(kind, Kind::Decision | Kind::Witness) { scene.problem() } else { None };
        match (kind, problem, self.head.variables.len()) {
            (Kind::Solid, ..) => Box::new(solid::Solid::new(scene)),
            (Kind::Parallel, ..) => Box::new(parallel::Parallel::new(scene)),
            (Kind::Variables, ..) if scene.is_discrete() => Box::new(variables::Matrix::new(scene)),
            (Kind::Variables, ..) => Box::new(variables::Variables::new(scene)),
            (Kind::Convergence, ..) => Box::new(convergence::Convergence::new(scene)),
            (Kind::Decision, Some(problem), 1) => Box::new(decision::Graphs::new(scene, problem)),
            (Kind::Decision, Some(problem), 2) => Box::new(decision::Map::new(scene, problem)),
            (Kind::Decision, Some(problem), _) => Box::new(decision::Space::new(scene, problem)),
            (Kind::Witness, Some(problem), _) => Box::new(witness::Chord::new(scene, problem)),
            _ if self.signs.len() == 1 => Box::new(number_line::NumberLine::new(scene)),
            _ => Box::new(front::Front::new(scene)),
        }
    }
}

/// The range of objective i from the ideal point to the worst inner point. One that does not vary is given its scale.
fn extent(head: &Solution, sets: &Sets, i: usize) -> Range {
    /// An objective is constant but for rounding if it varies by less than this share of the distance to its bound.
    const CONSTANT: f64 = 1e-3;
    /// While a proof goes on, its bound on the ideal point is kept in sight only within this share of the range.
    const LOOSEST: f64 = 0.5;
    let found = sets.y.range(i);
    let is_loose = head.proved_by == Some(ProvedBy::Subdivision) && head.status != Status::Solved && !found.is_flat();
    let sight = found.padded(LOOSEST);
    let range = found.with(if is_loose { head.ideal[i].max(sight.low).min(sight.high) } else { head.ideal[i] });
    let constant = found.is_flat() || found.span() < CONSTANT * range.span();
    if constant { range.widened(head.direction[i]) } else { range }.drawable()
}

fn size(view: &View) -> [f64; 2] {
    [view.width, view.height].map(|side| if side >= 1.0 { side.min(LONGEST_SIDE) } else { 1.0 })
}

/// Pixels to a unit of the drawing.
fn magnification(view: &View) -> f64 {
    let [width, height] = size(view);
    (width / ROOMY[0]).min(height / ROOMY[1]).max(1.0)
}

fn bounds(view: &View) -> Rect {
    Rect::between([0.0; 2], size(view).map(|side| side / magnification(view)))
}

fn blank(view: &View) -> Drawing {
    let [width, height] = size(view);
    let ratio = view.ratio.filter(|&ratio| ratio > 0.1).unwrap_or(1.0).min(LONGEST_SIDE / width.max(height));
    let mut drawing = Drawing::new(bounds(view), ratio * magnification(view), Theme::new(view.dark == Some(true)));
    drawing.taken.extend((view.bare == Some(true)).then_some(drawing.bounds));
    drawing
}
