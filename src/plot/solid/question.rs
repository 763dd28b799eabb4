//! The textbook's picture of each way to choose a point, for three objectives.

use std::f64::consts::FRAC_PI_2;

use super::Solid;
use crate::plot::data::order;
use crate::plot::graphics::{Drawing, Marker, Pen, Pixel, along};
use crate::plot::marks::{UP_AND_RIGHT, away, draw_answer, draw_payoff_points};
use crate::plot::scene::Picture;
use crate::plot::space::{Vector, convex_outline, section, with};
use crate::plot::view::{Asked, Norm, Question};

/// Segments of a quarter circle. It is even, so that a corner of the maximum norm's ball is among their ends.
const ARC_SEGMENTS: usize = 24;
/// The circles of latitude on a round ball, as shares of its radius.
const LATITUDES: [f64; 2] = [0.5, 0.866];

impl Solid<'_> {
    pub(super) fn draw_question(&self, asked: &Asked, drawing: &mut Drawing) {
        let scene = self.scene;
        match (&asked.question, scene.answer(asked).map(|(_, y)| y)) {
            (Question::Payoff { points }, _) => {
                self.draw_nadir(drawing);
                draw_payoff_points(self, points, &|_| String::new(), drawing);
            }
            (Question::Weights { weights }, Some(y)) => {
                let slopes: Vec<f64> = weights.iter().zip(scene.signs).map(|(weight, sign)| weight * sign).collect();
                self.draw_plane(&slopes, slopes.iter().zip(y).map(|(slope, y)| slope * y).sum(), drawing);
            }
            (Question::Cap { caps, .. }, _) => {
                let given = caps.iter().enumerate().filter_map(|(i, cap)| Some((i, (*cap)?)));
                given.for_each(|(i, cap)| self.draw_level(i, cap, &scene.cap_label(i, cap), drawing));
            }
            (Question::Compromise { norm, scales }, Some(y)) => self.draw_ball(*norm, scales, y, drawing),
            (Question::Order { order }, Some(y)) => self.draw_order(order, y, drawing),
            (_, None) => {}
        }
        draw_answer(self, asked, UP_AND_RIGHT, drawing);
    }

    fn draw_pane(&self, corners: &[Pixel], drawing: &mut Drawing) {
        drawing.fill(corners, drawing.theme.accent.faded(0.14));
        drawing.stroke(&[corners, &corners[..corners.len().min(1)]].concat(), Pen::solid(drawing.theme.accent, 1.25));
    }

    /// The plane Σ slopes\[i\] × y\[i\] = level, as far as it lies in the cube.
    pub(super) fn draw_plane(&self, slopes: &[f64], level: f64, drawing: &mut Drawing) {
        let normal = [0, 1, 2].map(|i| slopes[i] * self.ends[i].span());
        let at_origin: f64 = (0..3).map(|i| slopes[i] * self.ends[i].low).sum();
        self.draw_pane(&self.outline(&section(normal, level - at_origin)), drawing);
    }

    /// The plane on which objective i has a value, with a name at its highest corner.
    fn draw_level(&self, i: usize, value: f64, name: &str, drawing: &mut Drawing) {
        let corners = self.outline(&section(with([0.0; 3], i, 1.0), self.ends[i].share(value)));
        self.draw_pane(&corners, drawing);
        let heights: Vec<[f64; 2]> = corners.iter().map(|at| [at[1], 0.0]).collect();
        let mut places = order(&heights).into_iter().map(|index| corners[index]);
        places.any(|at| drawing.tag(name, at, away(self.area().centre(), at), drawing.theme.accent));
    }

    /// The box between the ideal and the nadir point, which holds the front.
    fn draw_nadir(&self, drawing: &mut Drawing) {
        let (scene, accent) = (self.scene, drawing.theme.accent);
        let [ideal, nadir] = [&scene.head.ideal, &scene.nadir()].map(|y| self.in_cube(y));
        for axis in 0..3 {
            for corner in [
                ideal,
                nadir,
                with(ideal, (axis + 1) % 3, nadir[(axis + 1) % 3]),
                with(nadir, (axis + 1) % 3, ideal[(axis + 1) % 3]),
            ] {
                let ends = [ideal, nadir].map(|end| with(corner, axis, end[axis]));
                drawing.stroke(&self.outline(&ends), Pen::dashed(accent.faded(0.7), 1.0));
            }
        }
        drawing.marker(Marker::Ring, self.camera.project(nadir), 4.0, accent);
        drawing.tag("nadir", self.camera.project(nadir), [-1.0, 0.0], accent);
    }

    /// The eighth of the ball round the ideal point that faces the front, and touches it at `y`.
    fn draw_ball(&self, norm: Norm, scales: &[f64], y: &[f64], drawing: &mut Drawing) {
        let (scene, accent) = (self.scene, drawing.theme.accent);
        let (ideal, radius) = (&scene.head.ideal, scene.regret(norm, scales, y));
        let place = |way: Vector| {
            let reach = radius / norm.of(way.into_iter());
            self.place(&[], &[0, 1, 2].map(|i| ideal[i] + scene.signs[i] * reach * scales[i].abs() * way[i]))
        };
        // A quarter turn round an axis, at a height along it.
        let arc = |axis: usize, height: f64| -> Vec<Pixel> {
            let way = |k: usize| {
                let (sin, cos) = (FRAC_PI_2 * k as f64 / ARC_SEGMENTS as f64).sin_cos();
                let level = (1.0 - height * height).sqrt();
                with(with([height; 3], (axis + 1) % 3, level * cos), (axis + 2) % 3, level * sin)
            };
            (0..=ARC_SEGMENTS).map(|k| place(way(k))).collect()
        };
        let rims: Vec<Vec<Pixel>> = (0..3).map(|axis| arc(axis, 0.0)).collect();
        let inside: Vec<Vec<Pixel>> = match norm {
            Norm::Sum => Vec::new(),
            Norm::Euclidean => (0..3).flat_map(|axis| LATITUDES.map(|height| arc(axis, height))).collect(),
            Norm::Maximum => (0..3).map(|axis| vec![place([1.0; 3]), place(with([1.0; 3], axis, 0.0))]).collect(),
        };
        let centre = self.place(&[], ideal);
        let all: Vec<Pixel> = rims.iter().chain(&inside).flatten().copied().chain([centre]).collect();
        drawing.fill(&convex_outline(&all), accent.faded(0.13));
        inside.iter().for_each(|line| drawing.stroke(line, Pen::solid(accent.faded(0.45), 1.0)));
        for rim in &rims {
            drawing.stroke(rim, Pen::solid(accent, 1.5));
            drawing.stroke(&[centre, rim[0]], Pen::solid(accent, 1.0));
        }
        drawing.arrow(centre, self.place(&[], y), Pen::solid(accent, 1.5));
        drawing.marker(Marker::Star, centre, 5.0, drawing.theme.ink);
    }

    /// The plane on which the first objective is best, and an arrow in it along the second.
    fn draw_order(&self, order: &[usize], y: &[f64], drawing: &mut Drawing) {
        /// An arrow starts this far from the answer, as a share of the cube's side.
        const ARROW: f64 = 0.35;
        let (scene, accent) = (self.scene, drawing.theme.accent);
        self.draw_level(order[0], y[order[0]], &scene.rank_label(0, order[0]), drawing);
        if let Some(&i) = order.get(1) {
            let tip = self.in_cube(y);
            let [from, to] = [with(tip, i, (tip[i] - ARROW).max(0.0)), tip].map(|end| self.camera.project(end));
            drawing.arrow(from, to, Pen::solid(accent, 2.0));
            drawing.tag(&scene.rank_label(1, i), along(from, to, 0.3), away(self.area().centre(), from), accent);
        }
    }
}
