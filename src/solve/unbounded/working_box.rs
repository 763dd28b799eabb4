//! A search within a box, which speaks for the whole feasible set.

use std::cell::OnceCell;
use std::rc::Rc;

use super::cover::Cover;
use crate::expr::{Id, Interval, Node};
use crate::language::{Constraint, Problem, Relation};
use crate::oracle::{Answer, Cut, reach};
use crate::outcome::Copolyblock;
use crate::result::{Error, Note, Solution, Span, Status};
use crate::solve::ray_loop::RayLoop;
use crate::solve::run::start_bounded;
use crate::solve::search::{Request, Search};
use crate::solve::trace::Trace;

/// Constraints that the user did not write stand at the very end of the text, where no other does.
fn nowhere(problem: &Problem) -> Span {
    Span { start: problem.source.len(), end: problem.source.len() }
}

/// The problem with each of these nodes held within its interval.
pub fn limited(mut problem: Problem, limits: impl IntoIterator<Item = (Id, Interval)>) -> Problem {
    let span = nowhere(&problem);
    for (node, Interval { lo, hi }) in limits {
        let mut add = |number: f64, relation: Relation, is_upper: bool| {
            if number.is_finite() {
                let constant = problem.graph.add(Node::Constant(number));
                let (left, right) = if is_upper { (node, constant) } else { (constant, node) };
                problem.constraints.push(Constraint { left, relation, right, span, label: String::new() });
            }
        };
        if lo == hi {
            add(hi, Relation::Equal, true);
        } else {
            add(lo, Relation::AtMost, false);
            add(hi, Relation::AtMost, true);
        }
    }
    problem
}

/// The problem within `bounds`, as far as they say more than `known`, the box that its constraints give.
pub fn boxed(problem: &Problem, known: &[Interval], bounds: &[Interval]) -> Problem {
    let mut problem = problem.clone();
    let new_sides = |(j, (own, known)): (usize, (&Interval, &Interval))| {
        let lo = if own.lo > known.lo { own.lo } else { f64::NEG_INFINITY };
        let hi = if own.hi < known.hi { own.hi } else { f64::INFINITY };
        (problem.graph.add(Node::Variable(j)), Interval::new(lo, hi))
    };
    let limits: Vec<_> = bounds.iter().zip(known).enumerate().map(new_sides).collect();
    limited(problem, limits)
}

/// Rounds down.
fn lowered(vertex: &[f64], slack: &[f64]) -> Vec<f64> {
    vertex.iter().zip(slack).map(|(&v, &slack)| (Interval::point(v) - Interval::point(slack)).lo).collect()
}

pub struct WorkingBox {
    search: Box<dyn Search>,
    problem: Rc<Problem>,
    /// Around the whole feasible set.
    bounds: Vec<Interval>,
    /// As in [`Cover`].
    outside: Option<Vec<Vec<f64>>>,
    slack: Vec<f64>,
    /// The outer vertices less the slack, until the search goes on.
    lowered: OnceCell<Vec<Vec<f64>>>,
    notes: Vec<Note>,
}

impl WorkingBox {
    pub fn new(request: &Request, bounds: Vec<Interval>, cover: Cover, notes: Vec<Note>) -> Result<Self, Error> {
        let inside = Request { problem: Rc::new(boxed(&request.problem, &bounds, &cover.bounds)), ..request.clone() };
        Ok(Self {
            search: start_bounded(&inside)?,
            problem: request.problem.clone(),
            bounds,
            outside: cover.outside,
            slack: if cover.slack.iter().any(|&own| own > 0.0) { cover.slack } else { Vec::new() },
            lowered: OnceCell::new(),
            notes,
        })
    }

    /// Makes room in a result for the slack.
    fn allow_for_slack(&self, head: &mut Solution) {
        let ideal = self.problem.flipped(&head.ideal);
        head.ideal = self.problem.flipped(&lowered(&ideal, &self.slack));
        head.gap += self.slack.iter().zip(&head.direction).map(|(slack, d)| slack / d).fold(0.0, f64::max);
    }

    /// Those of the bounds on the outside that the outer set of the box does not hold already.
    fn further_vertices(&self) -> Vec<&[f64]> {
        let outside = self.outside.iter().flatten();
        let outer = if outside.clone().next().is_some() { self.search.outer() } else { Vec::new() };
        let is_held = |vertex: &[f64]| outer.iter().any(|own| own.iter().zip(vertex).all(|(own, v)| own <= v));
        outside.map(Vec::as_slice).filter(|vertex| !is_held(vertex)).collect()
    }
}

impl Search for WorkingBox {
    fn step(&mut self) -> bool {
        self.lowered.take();
        self.search.step()
    }

    fn head(&mut self) -> Solution {
        let mut head = self.search.head();
        let end = nowhere(&self.problem).position(&self.problem.source);
        head.checks.retain(|check| (check.line, check.column) != end);
        head.notes.extend_from_slice(&self.notes);
        head.bounds = self.bounds.iter().map(|own| [own.lo + 0.0, own.hi + 0.0]).collect();
        if self.outside.is_none() {
            head.withdraw_proof();
        }
        if !self.slack.is_empty() {
            self.allow_for_slack(&mut head);
        }
        for vertex in self.further_vertices() {
            let gaps = self.search.inner().into_iter().map(|(_, y)| reach(y, vertex, &head.direction));
            head.gap = head.gap.max(gaps.fold(f64::INFINITY, f64::min));
            let ideal: Vec<f64> = self.problem.flip(&head.ideal).zip(vertex).map(|(own, &v)| own.min(v)).collect();
            head.ideal = self.problem.flipped(&ideal);
            for facet in &mut head.facets {
                let sum: Interval =
                    self.problem.flip(vertex).zip(&facet.weights).map(|(y, &w)| Interval::point(y) * w).sum();
                facet.bound = facet.bound.min(sum.lo);
            }
        }
        if head.status == Status::Solved && head.gap > head.tolerance {
            head.status = Status::Stalled;
        }
        head
    }

    fn inner(&self) -> Vec<(&[f64], &[f64])> {
        self.search.inner()
    }

    fn outer(&self) -> Vec<&[f64]> {
        if self.slack.is_empty() {
            return [self.search.outer(), self.further_vertices()].concat();
        }
        let vertices = || self.search.outer().into_iter().map(|vertex| lowered(vertex, &self.slack)).collect();
        self.lowered.get_or_init(vertices).iter().map(Vec::as_slice).collect()
    }

    fn shoot(&mut self, origin: &[f64]) -> Answer {
        let mut answer = self.search.shoot(origin);
        let reaches_outside = |cut: &Cut| {
            let is_inside = |vertex: &Vec<f64>| vertex.iter().zip(cut.apex()).all(|(v, w)| v < w);
            self.outside.as_ref().is_none_or(|outside| outside.iter().any(is_inside))
        };
        answer.cut = answer.cut.map(|cut| match cut {
            cut if reaches_outside(&cut) => Cut::Guessed(cut.apex().to_vec()),
            Cut::Certified(cone) => Cut::Certified(cone.lowered(&self.slack)),
            cut => cut,
        });
        answer
    }

    fn trace(&mut self) -> Trace {
        self.search.trace()
    }

    fn copolyblock(&self) -> Option<&Copolyblock> {
        self.search.copolyblock()
    }

    fn shared(&mut self) -> Option<&mut RayLoop> {
        self.lowered.take();
        self.search.shared()
    }
}
