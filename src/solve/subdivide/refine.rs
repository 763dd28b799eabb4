//! What a finished proof does with a little more work, where being within the tolerance is less than people expect.

use std::rc::Rc;

use super::Subdivision;
use super::start::lift;
use crate::language::{Problem, Values};
use crate::oracle::subdivision::{BoxTree, Standing};
use crate::result::{Options, Tolerance};
use crate::solve::search::Request;

/// A single objective, or a coordinate of the ideal point, is refined to this share of the tolerance.
const FINER: f64 = 1e-5;
/// A coordinate may take one part in so many of the proof's work, but about 1 to 12 ms. A single objective gets the most.
const SHARE_OF_WORK: u64 = 8;
const LEAST_WORK: u64 = 1_000_000;
const MOST_WORK: u64 = 12_000_000;
/// A tenth of a second, which goes unnoticed, is enough for a knapsack of fifty items.
const WORK_FOR_AN_EXACT_FRONT: u64 = 100_000_000;

#[derive(Clone, Copy)]
pub enum Refinement {
    Ahead,
    /// The tree works to a finer tolerance until it has done this much work, and then takes this one again.
    Until {
        work: u64,
        tolerance: f64,
    },
    Over,
}

impl Subdivision {
    /// A closed tree opens once more: for every nondominated point of a discrete model, and for the very minimum of a
    /// single objective. Its gap only falls by that.
    pub(super) fn standing(&mut self, must_end: bool) -> Standing {
        let (standing, done) = (self.tree.standing(), self.tree.work());
        let Request { problem, options, .. } = &self.request;
        let own = &mut self.tree.front.metric.tolerance;
        match self.refinement {
            Refinement::Ahead if standing == Standing::Closed && !must_end => {
                let is_single = problem.objectives.len() == 1 && matches!(options.tolerance, Tolerance::Relative(_));
                let (share, work) = match problem.variables.iter().all(|variable| variable.values != Values::Real) {
                    true => (0.0, WORK_FOR_AN_EXACT_FRONT),
                    false if is_single => (FINER, MOST_WORK),
                    false => return standing,
                };
                self.refinement = Refinement::Until { work: done + work, tolerance: *own };
                *own *= share;
            }
            Refinement::Until { work, tolerance } if standing != Standing::Open || must_end || done > work => {
                (self.refinement, *own) = (Refinement::Over, tolerance);
            }
            _ => return standing,
        }
        self.standing(must_end)
    }

    /// Bounds each objective alone in a tree of its own, since the front's boxes leave it a whole tolerance of room.
    pub(super) fn refine_ideal(&mut self) {
        let (ideal, work) = (self.tree.ideal(), (self.tree.work() / SHARE_OF_WORK).clamp(LEAST_WORK, MOST_WORK));
        for (i, goal) in self.request.problem.objectives.iter().enumerate().filter(|_| ideal.len() > 1) {
            let (front, deadline) = (&self.tree.front, self.request.deadline);
            let accuracy = FINER * front.metric.tolerance * front.metric.direction[i];
            if front.best[i] - ideal[i] <= accuracy || deadline.passed() {
                continue;
            }
            let problem = Rc::new(Problem { objectives: vec![goal.clone()], ..Problem::clone(&self.request.problem) });
            let Some(lifted) = lift(&problem, &self.checked) else { continue };
            let options = Options { tolerance: Tolerance::Absolute(accuracy), ..Options::default() };
            let mut tree = BoxTree::new(problem, lifted, &options, Some(vec![front.settings.ranges[i]]));
            front
                .points()
                .min_by(|a, b| a.1[i].total_cmp(&b.1[i]))
                .into_iter()
                .for_each(|(x, y)| tree.adopt(x, &y[i..=i]));
            while tree.standing() == Standing::Open && tree.work() < work {
                tree.step();
            }
            self.tree.least[i] = tree.ideal()[0];
        }
    }
}
