//! What the page and the pool ask of a run: its rays as messages, and single ray problems about the user's points.

use super::probe::{Detail, Progress, Standing, Trial};
use super::run::Run;
use super::simplex::Simplex;
use super::solution::Point;
use crate::model::Relation;
use crate::ray::{Answer, Ray, depth, reach};

/// A decision is beaten if it is this share of a range from the front, which is above a ray problem's error.
const BEATEN: f64 = 1e-6;
/// It is only weakly efficient if one objective can gain this share of its range. At a smooth minimum of another,
/// the error of a ray problem alone buys a third of that.
const WEAK: f64 = 1e-3;
/// A constraint binds within this share of the change in its sides across the box.
const BINDING: f64 = 1e-5;

impl Run {
    pub fn progress(&mut self) -> Progress {
        let (gap, tolerance, points) = (self.enclosure.gap(), self.finder.course.tolerance, self.enclosure.inner.len());
        Progress { subproblems: self.subproblems, gap, tolerance, points, milliseconds: self.milliseconds() }
    }

    pub fn next_batch(&mut self) -> Vec<Vec<f64>> {
        self.orders().iter().map(|order| order.ray.encode()).collect()
    }

    pub fn answer(&mut self, ray: &[f64]) -> Vec<f64> {
        let ray = Ray::decode(ray, self.finder.scales.len());
        ray.map(|ray| self.finder.answer(&ray)).unwrap_or_default().encode()
    }

    /// The answer to the next ray of the batch. One that is garbled counts as a failure.
    pub fn absorb(&mut self, answer: &[f64]) {
        let (variables, objectives) = (self.finder.problem.variables.len(), self.finder.scales.len());
        self.settle(|_, _| Answer::decode(answer, variables, objectives).unwrap_or_default());
    }

    fn shoot(&mut self, origin: &[f64]) -> Answer {
        self.finder.set_deadline(self.deadline.renewed());
        let answer = self.finder.answer(&self.enclosure.ray_from(origin));
        self.finder.set_deadline(self.deadline);
        answer
    }

    /// The efficient point on the ray through an outcome that the user wishes for.
    pub fn aspire(&mut self, y: &[f64]) -> Option<Point> {
        let usable = y.len() == self.finder.scales.len() && y.iter().all(|y| y.is_finite());
        let origin = usable.then(|| self.finder.problem.flipped(y))?;
        self.shoot(&origin).point.map(|point| self.shown(point))
    }

    /// Every node's value, or `None` if the decision has the wrong length.
    fn values_at(&self, x: &[f64]) -> Option<Vec<f64>> {
        let mut values = Vec::new();
        (x.len() == self.finder.problem.variables.len()).then(|| self.finder.problem.graph.evaluate(x, &mut values))?;
        Some(values)
    }

    /// The paper's efficiency test, and then whether the point is efficient or only weakly so.
    pub fn test(&mut self, x: &[f64]) -> Option<Trial> {
        let (problem, values) = (self.finder.problem.clone(), self.values_at(x)?);
        let broken: Vec<String> = problem.broken(x, &values).map(|k| problem.constraints[k].label.clone()).collect();
        let y = problem.outcome(&values);
        let point = Point { x: x.to_vec(), y: problem.flipped(&y) };
        if !broken.is_empty() || !y.iter().all(|y| y.is_finite()) {
            let standing = if broken.is_empty() { Standing::Unknown } else { Standing::Infeasible };
            return Some(Trial { standing, point, better: None, broken, within: false });
        }
        let (answer, scales) = (self.shoot(&y), &self.finder.scales);
        let standing = match &answer.point {
            Some(other) if reach(&other.y, &y, scales) < -BEATEN => Standing::Beaten,
            Some(other) if reach(&other.y, &y, scales) < BEATEN && reach(&y, &other.y, scales) > WEAK => Standing::Weak,
            // Only a certified cut shows that nothing is better.
            Some(_) if !self.enclosure.local && depth(&answer.apex, &y, scales) > -100.0 * BEATEN => {
                Standing::Efficient
            }
            _ => Standing::Unknown,
        };
        let better = answer
            .point
            .filter(|_| matches!(standing, Standing::Beaten | Standing::Weak))
            .map(|other| self.shown(other));
        Some(Trial { standing, point, better, broken, within: !self.enclosure.inner.has_strictly_below(&y) })
    }

    pub fn inspect(&mut self, x: &[f64]) -> Option<Detail> {
        let (problem, values) = (self.finder.problem.clone(), self.values_at(x)?);
        let hub = self.finder.hub().and_then(|hub| self.values_at(&hub.x)).unwrap_or(values.clone());
        let binding = problem.constraints.iter().filter(|constraint| {
            let room = |values: &[f64]| values[constraint.right] - values[constraint.left];
            let rounding = 1e-9 * (values[constraint.left].abs() + values[constraint.right].abs());
            constraint.relation == Relation::AtMost && room(&values) <= BINDING * room(&hub).abs() + rounding
        });
        let binding = binding.map(|constraint| constraint.label.clone()).collect();
        let y = problem.outcome(&values);
        let mut weights = if y.iter().all(|y| y.is_finite()) { self.shoot(&y).weights } else { Vec::new() };
        if !weights.iter().all(|weight| weight.is_finite()) {
            weights.clear();
        }
        Some(Detail { binding, weights })
    }

    pub fn simplex(&self) -> Vec<Vec<f64>> {
        let simplex = Simplex::around(&self.finder, self.deadline.renewed());
        simplex.vertices().map(|vertex| vertex.iter().map(|coordinate| coordinate.middle()).collect()).collect()
    }
}
