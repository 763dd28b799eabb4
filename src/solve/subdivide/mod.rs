//! The proof by subdivision, for models with discrete variables or without a proof by rules.
//!
//! A short attempt proves most small models. For the others the local front comes first, so that a proof that fails
//! costs nothing but its budget. The budget counts work and not time, so a result depends on no clock and no worker.

mod recording;
mod refine;
mod report;
mod start;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use recording::Recording;
use refine::Refinement;
pub use start::start;

use super::ray_loop::RayLoop;
use super::search::{Request, Search};
use super::trace::Trace;
use crate::oracle::subdivision::{BoxTree, Standing};
use crate::oracle::{Answer, Cut, reach};
use crate::result::{Options, Solution, Status};

/// The work of a proof, which takes about two seconds.
const BUDGET: u64 = 2_000_000_000;
/// The attempt before the local front gets one part in so many of it.
const ATTEMPT_PARTS: u64 = 20;
/// Once its gap is within so many tolerances it gets more, as it is likely to end before the local front would.
const NEARLY_CLOSED: f64 = 3.0;
const LONG_ATTEMPT_PARTS: u64 = 5;
/// The search for a first point is set-up, and gets so many boxes under any limit on subproblems.
const BOXES_FOR_A_POINT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Local,
    Proof,
    Ended(End),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    Closed,
    Budget,
    /// Of time or of subproblems.
    Limit,
    Memory,
    Stuck,
}

struct Subdivision {
    request: Request,
    budget: u64,
    tree: BoxTree,
    /// The local front of a model whose variables are all real.
    local: Option<RayLoop>,
    /// What the model check said, and the parts of the result that never change.
    checked: Solution,
    phase: Phase,
    /// The ray problems of the local front, once it has ended.
    rays: usize,
    refinement: Refinement,
    milliseconds: Option<f64>,
    recording: Option<Recording>,
    /// The outer set's vertices, until the next step.
    outer: OnceCell<Vec<Vec<f64>>>,
}

impl Subdivision {
    /// Deals with one box, or says why the proof ends.
    fn prove(&mut self) -> Option<End> {
        let limit = self.limit();
        match self.standing(limit.is_some()) {
            Standing::Closed => return Some(End::Closed),
            Standing::Stuck => return Some(End::Stuck),
            Standing::OutOfMemory => return Some(End::Memory),
            Standing::Open if limit.is_some() => return limit,
            Standing::Open => {}
        }
        let event = self.tree.step();
        let count = self.subproblems();
        if let Some((recording, event)) = self.recording.as_mut().zip(event) {
            recording.record(&self.request.problem, &self.tree, &event, count);
        }
        None
    }

    fn limit(&self) -> Option<End> {
        let Request { options, deadline, .. } = &self.request;
        // The default limit is meant for ray problems, each of which costs many boxes.
        let is_capped = options.max_subproblems != Options::default().max_subproblems;
        let most = options.max_subproblems.max(if self.tree.front.is_empty() { BOXES_FOR_A_POINT } else { 0 });
        if self.tree.work() > self.budget && !options.prove {
            return Some(End::Budget);
        }
        (deadline.passed() || is_capped && self.subproblems() >= most).then_some(End::Limit)
    }

    fn subproblems(&self) -> usize {
        self.rays + self.tree.boxes
    }

    fn end(&mut self, end: End) {
        if end == End::Closed {
            self.refine_ideal();
        }
        (self.phase, self.milliseconds) = (Phase::Ended(end), Some(self.request.deadline.elapsed()));
    }

    /// Hands the local front's points to the proof.
    fn leave_local_front(&mut self) {
        let Some(local) = &mut self.local else { return };
        local.inner().into_iter().for_each(|(x, y)| self.tree.adopt(x, y));
        self.checked = local.head();
        self.rays = self.checked.subproblems - self.tree.boxes;
        self.phase = Phase::Proof;
        if self.checked.status == Status::Limit {
            self.end(End::Limit);
        }
    }

    /// The local front, while it is all that is shown.
    fn running_local(&self) -> Option<&RayLoop> {
        self.local.as_ref().filter(|_| self.phase == Phase::Local)
    }
}

impl Search for Subdivision {
    /// Works out one ray problem or one box.
    fn step(&mut self) -> bool {
        self.outer.take();
        match self.phase {
            Phase::Local if self.local.as_mut().is_some_and(RayLoop::step) => {}
            Phase::Local => self.leave_local_front(),
            Phase::Proof => self.prove().into_iter().for_each(|end| self.end(end)),
            Phase::Ended(_) => {}
        }
        !matches!(self.phase, Phase::Ended(_))
    }

    fn head(&mut self) -> Solution {
        match self.shared() {
            Some(local) => Solution { status: Status::Stopped, ..local.head() },
            None => self.report(),
        }
    }

    fn inner(&self) -> Vec<(&[f64], &[f64])> {
        self.running_local().map_or_else(|| self.tree.front.points().collect(), RayLoop::inner)
    }

    fn outer(&self) -> Vec<&[f64]> {
        let own = || self.outer.get_or_init(|| self.outer_vertices()).iter().map(Vec::as_slice).collect();
        self.running_local().map_or_else(own, RayLoop::outer)
    }

    fn shoot(&mut self, origin: &[f64]) -> Answer {
        if let Some(local) = self.shared() {
            return local.shoot(origin);
        }
        let Some((point, weights)) = self.tree.shoot(self.request.problem.clone(), origin) else {
            return Answer::default();
        };
        let (metric, gap) = (&self.tree.front.metric, self.tree.gap() + self.tree.front.shortfall);
        let entry =
            self.tree.front.points().map(|(_, y)| reach(y, origin, &metric.direction)).fold(f64::INFINITY, f64::min);
        let cut = gap.is_finite().then(|| Cut::Certified(metric.cone(origin, entry, gap)));
        Answer { point: Some(point), cut, weights, state: Vec::new() }
    }

    fn trace(&mut self) -> Trace {
        let (shows_boxes, count) = (self.phase != Phase::Local && self.shows_proof(), self.subproblems());
        match (&mut self.local, &self.recording) {
            (Some(local), _) if !shows_boxes => local.trace(),
            (_, Some(recording)) => recording.trace(&self.request.problem, &self.tree, count),
            _ => Trace::default(),
        }
    }

    fn shared(&mut self) -> Option<&mut RayLoop> {
        self.local.as_mut().filter(|_| self.phase == Phase::Local)
    }
}
