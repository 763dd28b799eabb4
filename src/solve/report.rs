//! The result of a run, in the user's signs.

use super::run::Run;
use super::solution::{Objective, Point, Solution, Status};
use crate::ray::Found;
use crate::sort;

impl Run {
    /// A tolerance that is finer than the rounding of the outcomes cannot be met, however close the two sets seem.
    fn gap(&mut self) -> f64 {
        let course = &self.finder.course;
        let sizes = self.enclosure.highest.iter().zip(&course.ideal).map(|(a, b)| a.abs().max(b.abs()));
        let rounding = sizes.zip(&course.direction).map(|(size, d)| f64::EPSILON * size / d).fold(0.0, f64::max);
        self.enclosure.gap().max(if rounding > course.tolerance { rounding } else { 0.0 })
    }

    /// The result without its two sets.
    pub fn head(&mut self) -> Solution {
        let gap = self.gap();
        let (problem, model, course) = (&self.finder.problem, &self.finder.model, &self.finder.course);
        let status = match self.end {
            None => Status::Stopped,
            Some(_) if gap <= course.tolerance => Status::Solved,
            Some((true, _)) => Status::Limit,
            Some((false, _)) => Status::Stalled,
        };
        // Without a proof, a later point can beat an anchor.
        let mut ideal = course.ideal.clone();
        for (_, y) in self.enclosure.inner.points().filter(|_| self.enclosure.local) {
            ideal.iter_mut().zip(y).for_each(|(best, &y)| *best = best.min(y));
        }
        let bounds = &model.program.bounds[..problem.variables.len()];
        Solution {
            format: 1,
            status,
            guarantee: model.verdict.guarantee,
            witness: model.verdict.witness.clone(),
            notes: problem.notes.iter().chain(&model.verdict.notes).cloned().collect(),
            checks: model.verdict.checks.clone(),
            variables: problem.variables.iter().map(|variable| variable.name.clone()).collect(),
            bounds: bounds.iter().map(|range| [range.lo + 0.0, range.hi + 0.0]).collect(),
            objectives: problem
                .objectives
                .iter()
                .map(|goal| Objective { name: goal.name.clone(), sense: goal.sense })
                .collect(),
            direction: course.direction.clone(),
            tolerance: course.tolerance,
            gap,
            ideal: problem.flipped(&ideal),
            inner: Vec::new(),
            outer: Vec::new(),
            subproblems: self.subproblems,
            milliseconds: self.milliseconds(),
        }
    }

    pub(super) fn shown(&self, Found { x, y }: Found) -> Point {
        Point { x, y: self.finder.problem.flipped(&y) }
    }

    pub(super) fn milliseconds(&self) -> f64 {
        self.end.map_or_else(|| self.deadline.elapsed(), |(_, milliseconds)| milliseconds)
    }

    /// Decisions with their outcomes to be minimised, from the best in the first objective to the worst.
    fn sorted_inner(&self) -> impl Iterator<Item = (&[f64], &[f64])> {
        let mut points: Vec<(usize, &[f64])> = self.enclosure.inner.points().collect();
        sort::by_value(&mut points, |point| point.1[0]);
        points.into_iter().map(|(id, y)| (&self.enclosure.kept[id].x[..], y))
    }

    fn sorted_outer(&self) -> Vec<&[f64]> {
        let mut vertices: Vec<&[f64]> = self.enclosure.outer.vertices().map(|(_, vertex)| vertex).collect();
        sort::by_value(&mut vertices, |vertex| vertex[0]);
        vertices
    }

    pub fn inner(&self) -> impl Iterator<Item = Point> {
        self.sorted_inner().map(|(x, y)| Point { x: x.to_vec(), y: self.finder.problem.flipped(y) })
    }

    pub fn outer(&self) -> impl Iterator<Item = Vec<f64>> {
        self.sorted_outer().into_iter().map(|vertex| self.finder.problem.flipped(vertex))
    }

    /// The decisions, the outcomes and the outer vertices, each as rows in one list.
    #[cfg(feature = "web")]
    pub fn rows(&self) -> [Vec<f64>; 3] {
        let (problem, [mut decisions, mut outcomes, mut vertices]) = (&self.finder.problem, [const { Vec::new() }; 3]);
        for (x, y) in self.sorted_inner() {
            decisions.extend_from_slice(x);
            outcomes.extend(problem.flip(y));
        }
        self.sorted_outer().into_iter().for_each(|vertex| vertices.extend(problem.flip(vertex)));
        [decisions, outcomes, vertices]
    }

    pub fn solution(&mut self) -> Solution {
        Solution { inner: self.inner().collect(), outer: self.outer().collect(), ..self.head() }
    }
}
