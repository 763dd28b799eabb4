//! When and whence a tree searches for points.

use std::cmp::Ordering;
use std::rc::Rc;

use super::points::{Points, WHOLE, neighbours};
use super::tree::BoxTree;
use crate::certify::boxes::Cell;
use crate::expr::Interval;
use crate::language::Problem;
use crate::oracle::{Found, reach};

/// Searches for points that nothing speaks for may take this share of the work.
const SPECULATION: f64 = 0.15;
/// A question is answered by descents from so many inner points.
const STARTS: usize = 4;

impl BoxTree {
    /// Descends towards each objective's minimum, which gives the first ranges.
    pub(super) fn find_ends(&mut self, ranges: &[Interval]) {
        let count = self.lifted.objectives.len();
        let middle: Vec<f64> = ranges[..self.lifted.inputs.len()].iter().map(|range| range.middle()).collect();
        for objective in 0..count {
            let origin: Vec<f64> = (0..count).map(|i| if i == objective { 0.0 } else { f64::INFINITY }).collect();
            let end = self.points.descend((&self.lifted, &self.front), ranges, middle.clone(), &origin, f64::INFINITY);
            end.map(|end| self.front.insert(end));
        }
    }

    /// Looks for a point near the relaxation's solution. Returns how far it is outside the inner set, if it is kept.
    pub(super) fn search(&mut self, cell: &Cell, corner: usize, origin: &[f64]) -> Option<f64> {
        let (lifted, before, spacing) = (&self.lifted, self.points.work(), self.points.spacing(&self.front));
        let may_speculate = (self.wasted as f64) < SPECULATION * self.work() as f64;
        let inputs = self.bounding.values[..lifted.inputs.len()].to_vec();
        let is_whole = |k: usize| (neighbours(lifted, k, cell.ranges()[k], inputs[k])[0] - inputs[k]).abs() <= WHOLE;
        let is_whole = (0..inputs.len()).all(|k| !lifted.is_discrete(k) || is_whole(k));
        let truth = self.points.columns_at(lifted, &inputs);
        let y = truth[lifted.objectives.clone()].to_vec();
        let holds = lifted.requirements.iter().all(|own| {
            let (value, size) = (own.form.value(truth), own.form.terms.iter().map(|&(a, k)| (a.hi * truth[k]).abs()));
            (value - own.allowed.clamp(value)).abs() <= WHOLE * size.sum::<f64>()
        });
        let is_promising = is_whole && holds && y.iter().all(|y| y.is_finite()) && self.front.gain(&y) > spacing;
        if !(is_promising || may_speculate || is_whole && self.front.count_try(corner) == 0) {
            return None;
        }
        let is_below = y.iter().zip(origin).all(|(y, u)| y < u);
        let (origin, useful) = match () {
            () if is_promising && !is_below => (&y[..], f64::INFINITY),
            () if is_promising || self.front.is_empty() => (origin, f64::INFINITY),
            () => (origin, -spacing),
        };
        let end = self.points.descend((lifted, &self.front), cell.ranges(), inputs.clone(), origin, useful);
        let end = end.filter(|end| !is_promising || self.front.gain(&end.y) > spacing);
        let gain = end.or_else(|| self.points.found(lifted, &inputs).filter(|_| is_promising)).and_then(|found| {
            let gain = self.front.gain(&found.y);
            self.points.offer(&mut self.front, found).then_some(gain)
        });
        if gain.is_none() {
            self.wasted += self.points.work() - before;
        }
        gain
    }

    /// The best point on a ray among the inner points and descents from the nearest of them, with the front's normal.
    pub fn shoot(&mut self, problem: Rc<Problem>, origin: &[f64]) -> Option<(Found, Vec<f64>)> {
        let (lifted, direction) = (&self.lifted, &self.front.metric.direction);
        let merit = |y: &[f64]| (reach(y, origin, direction), y.iter().zip(direction).map(|(y, d)| y / d).sum::<f64>());
        let order = |a: &[f64], b: &[f64]| merit(a).partial_cmp(&merit(b)).unwrap_or(Ordering::Equal);
        let mut starts: Vec<_> = self.front.points().collect();
        starts.sort_by(|a, b| order(a.1, b.1));
        // A question must not count towards the budget.
        let mut points = Points::new(problem, lifted, &lifted.ranges);
        let ends = starts.iter().take(STARTS).map(|&(x, y)| {
            let end = points.descend(
                (lifted, &self.front),
                &lifted.ranges,
                Points::inputs_of(lifted, x),
                origin,
                f64::INFINITY,
            );
            let end = end.filter(|end| merit(&end.y).0 <= merit(y).0 + WHOLE * self.front.metric.tolerance);
            (end.unwrap_or_else(|| Found { x: x.to_vec(), y: y.to_vec() }), points.normal().to_vec())
        });
        ends.min_by(|a, b| order(&a.0.y, &b.0.y))
    }
}
