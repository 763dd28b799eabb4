//! What both loops share: their limits, and their result and trace in the user's signs.

use super::enclosure::{Entry, Inner, Polyhedra};
use super::engine::{Engine, Finding, SetUp, Support, weighted};
use crate::language::Problem;
use crate::oracle::{Answer, Found, RaySettings};
use crate::result::{Facet, Guarantee, Note, Point, ProvedBy, Shape, Solution, Status};
use crate::solve::search::Request;
use crate::solve::trace::{LONGEST_REPLAY, Step, Trace};

/// Beyond the replay, the history gets a pair whenever the steps have grown by this factor.
const THINNING: f64 = 1.005;

/// How far a loop has come.
pub struct FacetLoop {
    pub request: Request,
    pub set_up: SetUp,
    pub settings: RaySettings,
    pub subproblems: usize,
    /// Once it has ended: whether by a limit, and after how many milliseconds.
    pub end: Option<(bool, f64)>,
}

fn facet(problem: &Problem, support: &Support) -> Facet {
    Facet { weights: problem.flipped(support.weights()), bound: support.bound() + 0.0 }
}

fn shown(problem: &Problem, Found { x, y }: &Found) -> Point {
    Point { x: x.clone(), y: problem.flipped(y) }
}

/// The worst value of each objective over the inner points.
pub fn nadir(inner: &Inner, objectives: usize) -> Vec<f64> {
    (0..objectives).map(|i| inner.points().map(|point| point.y[i]).fold(f64::NEG_INFINITY, f64::max)).collect()
}

impl FacetLoop {
    pub fn new(request: &Request, set_up: SetUp) -> Self {
        let settings = RaySettings::new(&request.options, set_up.ideal(), set_up.ranges.clone());
        Self { request: request.clone(), set_up, settings, subproblems: 0, end: None }
    }

    pub fn is_out_of_subproblems(&self) -> bool {
        self.subproblems >= self.request.options.max_subproblems
    }

    pub fn finish(&mut self, by_a_limit: bool) {
        self.end = Some((by_a_limit, self.request.deadline.elapsed()));
    }

    /// Answers a ray for the user, with a time limit of its own.
    pub fn shoot(&self, engine: &mut dyn Engine, inner: &Inner, origin: &[f64]) -> Answer {
        let direction = &self.settings.direction;
        engine.set_deadline(self.request.deadline.renewed());
        let answer = engine.shoot(&inner.ray(origin, inner.hull.hit(origin, direction, 0), direction), &self.settings);
        engine.set_deadline(self.request.deadline);
        answer
    }

    /// The result without its two sets. The outer set rests on `supports`.
    pub fn report<'a>(&self, inner: &Inner, supports: impl Iterator<Item = &'a Support> + Clone, gap: f64) -> Solution {
        let (problem, settings, mut facts) = (&*self.request.problem, &self.settings, self.set_up.facts.clone());
        let anchors = self.set_up.anchors.iter().map(|anchor| &anchor.1);
        let is_certified = |support: &Support| matches!(support, Support::Certified(_));
        let is_proved = supports.clone().all(is_certified) && anchors.into_iter().all(is_certified);
        if !is_proved {
            let message = "Not proved: the variables can move without end in a direction in which an objective changes \
                           by no more than rounding. Give them bounds, however wide.";
            facts.notes.push(Note::new(message, problem.objectives[0].span, &problem.source));
        }
        Solution {
            status: match self.end {
                None => Status::Stopped,
                Some(_) if gap <= settings.tolerance => Status::Solved,
                Some((true, _)) => Status::Limit,
                Some((false, _)) => Status::Stalled,
            },
            guarantee: if is_proved { Guarantee::Proved } else { Guarantee::Unproved },
            proved_by: is_proved.then_some(ProvedBy::Rules),
            direction: settings.direction.clone(),
            tolerance: settings.tolerance,
            gap,
            ideal: problem.flipped(&settings.ideal),
            nadir: problem.flipped(&nadir(inner, settings.ideal.len())),
            shape: Some(Shape::Convex),
            facets: supports.filter(|support| is_certified(support)).map(|support| facet(problem, support)).collect(),
            subproblems: self.subproblems,
            milliseconds: self.end.map_or_else(|| self.request.deadline.elapsed(), |end| end.1),
            ..facts
        }
    }

    /// Before the first step, if a trace was asked for.
    pub fn start_trace(&self, enclosure: &mut Polyhedra) -> Option<Trace> {
        let problem = &*self.request.problem;
        self.request.tracing.then(|| Trace {
            inner: enclosure.inner.points().map(|point| shown(problem, point)).collect(),
            outer: enclosure.outer.vertices().into_iter().map(|vertex| problem.flipped(vertex)).collect(),
            history: vec![[0.0, enclosure.gap()]],
            ..Trace::default()
        })
    }

    /// Hands step number `count` to the enclosure, and records it if there is a trace.
    pub fn absorb(
        &self,
        enclosure: &mut Polyhedra,
        trace: Option<&mut Trace>,
        count: usize,
        entry: Entry,
        finding: &Finding,
    ) {
        let vertex = enclosure.outer.coordinates(entry.vertex).to_vec();
        let was_cut = enclosure.absorb(entry, finding);
        let (Some(trace), problem, count) = (trace, &*self.request.problem, count as f64) else { return };
        if trace.steps.len() >= LONGEST_REPLAY {
            let is_due = trace.history.last().is_none_or(|last| count >= THINNING * last[0]);
            return trace.history.extend(is_due.then(|| [count, enclosure.gap()]));
        }
        let (gap, direction, support) = (enclosure.gap(), &enclosure.direction, finding.support.as_ref());
        let entering =
            |own: &Support| (own.bound() - weighted(own.weights(), &vertex)) / weighted(own.weights(), direction);
        let t = support.map_or(0.0, entering).max(0.0);
        let hit: Vec<f64> = vertex.iter().zip(direction).map(|(v, d)| v + t * d).collect();
        let change = if was_cut { enclosure.outer.change() } else { Default::default() };
        let [removed, added] = change.map(|vertices| vertices.into_iter().map(|own| problem.flipped(own)).collect());
        trace.steps.push(Step {
            vertex: problem.flipped(&vertex),
            origin: problem.flipped(&vertex),
            hit: problem.flipped(&hit),
            point: finding.point.as_ref().map(|point| shown(problem, point)),
            cone: Vec::new(),
            facet: support.map(|support| facet(problem, support)),
            removed,
            added,
            closed: false,
            gap,
        });
        trace.history.push([count, gap]);
    }

    /// The trace so far, with a history that reaches the present.
    pub fn trace(&self, trace: Option<&Trace>, gap: f64) -> Trace {
        let (mut trace, count) = (trace.cloned().unwrap_or_default(), self.subproblems as f64);
        trace.history.extend(trace.history.last().is_some_and(|last| last[0] < count).then_some([count, gap]));
        trace
    }
}
