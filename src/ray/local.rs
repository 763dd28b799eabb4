//! Ray problems of a model that is not proved: local descents from several starts. Their cuts have no certificate.

use super::finder::Finder;
use super::levels::{Start, Task};
use super::{Answer, Course, Found, Ray};
use crate::convex::Mask;
use crate::sort;

/// The best samples from which an anchor is sought, and those from which a ray problem is, besides its neighbour.
const ANCHOR_STARTS: usize = 8;
const RAY_STARTS: usize = 2;
/// The first duality gap, as a share of the ranges. A larger one would pull the point out of its valley.
const FIRST_GAP: f64 = 0.01;
/// At this gap the valley is chosen, and Newton's method may finish the descent.
const ROUGH_GAP: f64 = 1e-3;
/// A penalty is exact once it exceeds the constraint's multiplier, and slows the descent the more it does.
const PENALTIES: [f64; 4] = [3.0, 100.0, 1e4, 1e6];
/// A constraint that is kept by a penalty is missed by about the duality gap, which must be within the feasibility tolerance.
const PENALISED_ACCURACY: f64 = 1e-11;

/// The objectives with slack at a point, and the front's normal there.
type Surroundings = (Mask, Vec<f64>);

fn attained(task: &Task, y: &[f64]) -> f64 {
    let moving = (0..y.len()).filter(|objective| task.moving & 1 << objective != 0);
    moving.map(|i| (y[i] - task.origin[i]) / task.direction[i]).fold(f64::NEG_INFINITY, f64::max)
}

impl Finder {
    pub(super) fn answer_locally(&mut self, ray: &Ray, task: &Task, course: &Course) -> Answer {
        // The ideal point is no bound here.
        let task = Task { floor: f64::NEG_INFINITY, ceiling: f64::INFINITY, ..*task };
        let Some((point, (mut slack, weights))) = self.search(&task, &ray.start, ray.sure) else {
            return Answer::default();
        };
        let t = attained(&task, &point.y);
        // A local multiplier of zero does not show that an objective is idle everywhere, so the others try without it.
        let fewer = Task { moving: task.moving & !slack, ..task };
        let is_better = |(other, _): (Found, _)| attained(&fewer, &other.y) < t - course.tolerable(ray);
        if slack != 0 && (!course.open_cones || self.search(&fewer, &point.x, true).is_none_or(is_better)) {
            slack = 0;
        }
        let corner = |i: usize| {
            if slack & 1 << i != 0 { f64::INFINITY } else { task.origin[i] + (t - task.accuracy) * task.direction[i] }
        };
        Answer { apex: (0..point.y.len()).map(corner).collect(), weights, state: point.x.clone(), point: Some(point) }
    }

    /// The best point among the starts and the ends of descents from them.
    pub(super) fn search(&mut self, task: &Task, neighbour: &[f64], widely: bool) -> Option<(Found, Surroundings)> {
        if self.samples.is_empty() {
            let starts = self.model.local.as_ref()?.starts.clone();
            self.samples = starts.into_iter().filter_map(|x| self.found(x)).collect();
        }
        let by_attainment = |a: &Found, b: &Found| attained(task, &a.y).total_cmp(&attained(task, &b.y));
        let mut ranked: Vec<&Found> = self.samples.iter().collect();
        sort::by_value(&mut ranked, |sample| attained(task, &sample.y));
        let mut starts: Vec<Found> =
            ranked.into_iter().take(if widely { ANCHOR_STARTS } else { RAY_STARTS }).cloned().collect();
        if neighbour.len() == self.problem.variables.len() {
            starts.extend(self.found(neighbour.to_vec()));
        }
        let descents: Vec<_> = starts.iter().filter_map(|start| self.descend_from(task, &start.x)).collect();
        let unmoved = starts.into_iter().map(|start| (start, Surroundings::default()));
        descents.into_iter().chain(unmoved).min_by(|a, b| by_attainment(&a.0, &b.0))
    }

    /// `range` is the objectives' least range, in units of t.
    fn descend_in_two_stages(&mut self, task: &Task, range: f64) {
        let rough = (ROUGH_GAP * range).max(task.accuracy);
        self.descend(&Task { accuracy: rough, ..*task }, Start::Sure(FIRST_GAP * range));
        let (valley, t) = (self.region.system.y.clone(), self.attained(task));
        if self.descend(task, Start::Beside) && self.attained(task) <= t && self.region.system.is_strictly_feasible() {
            return;
        }
        self.region.system.y = valley;
        self.region.system.evaluate();
        self.descend(task, Start::Sure(rough));
    }

    fn descend_from(&mut self, task: &Task, x: &[f64]) -> Option<(Found, Surroundings)> {
        let penalised = self.model.local.as_ref().is_some_and(|local| local.violation.is_some());
        let range =
            self.moving_rows(task).map(|row| self.scales[self.targets[row].0] / task.direction[self.targets[row].0]);
        let range = range.fold(f64::INFINITY, f64::min);
        let task = Task {
            accuracy: if penalised { task.accuracy.min(PENALISED_ACCURACY * range) } else { task.accuracy },
            ..*task
        };
        let penalties: &[f64] = if penalised { &PENALTIES } else { &[0.0] };
        penalties.iter().find_map(|&penalty| {
            self.penalty = penalty;
            self.reset(self.every_objective());
            (!self.region.system.deadline.passed() && self.region.place(&self.model.program, x)).then_some(())?;
            self.reset(task.moving);
            if penalised || !self.region.system.suits_active_set() {
                self.descend(&task, Start::Sure(FIRST_GAP * range));
            } else {
                self.descend_in_two_stages(&task, range);
            }
            let surroundings = (self.find_slack(&task), self.weights(&task));
            self.found(self.region.originals(&self.model.program, &self.region.system.y))?;
            let point = if task.moving == self.every_objective() {
                self.efficient_point(&task, surroundings.0)
            } else {
                self.improve_others(&task, false)
            };
            Some((point?, surroundings))
        })
    }
}
