//! A preference with the ideal and the nadir point filled in.

use crate::certify::program::{OPERAND_TOLERANCE, evaluate, missed_by};
use crate::expr::propagate::ranges_over;
use crate::expr::{Id, Interval, Node};
use crate::language::{Constraint, Preference, Problem, Relation};
use crate::result::{Error, ErrorKind, Solution};
use crate::solve::search::Search;

/// What is the same all over the front has this share of its size, or of 1, for a spread.
const LEAST_SPREAD: f64 = 1e-6;

pub struct Score {
    /// To be minimised. NaN where it is undefined.
    pub value: f64,
    /// The most by which a condition is missed, as a share of its spread over the front. Zero if all hold.
    pub miss: f64,
}

pub struct Valuation<'a> {
    problem: &'a Problem,
    preference: &'a Preference,
    /// The ideal point, then the nadir point, in the user's signs.
    reference_points: Vec<f64>,
    /// Over the front: of the preference, then of each condition.
    spreads: Vec<f64>,
}

impl<'a> Valuation<'a> {
    pub fn new(problem: &'a Problem, preference: &'a Preference, search: &dyn Search, head: &Solution) -> Self {
        // The best values found, not the bounds on them, so that `where cost <= ideal.cost` can be met.
        let ideal: Vec<f64> = search.anchors().iter().enumerate().map(|(i, anchor)| anchor.y[i]).collect();
        let ideal = if ideal.is_empty() { head.ideal.clone() } else { problem.flipped(&ideal) };
        let mut nadir = head.nadir.clone();
        nadir.resize(ideal.len(), f64::NAN);
        let mut own = Self { problem, preference, reference_points: [ideal, nadir].concat(), spreads: Vec::new() };
        let mut seen = vec![None::<Interval>; 1 + preference.constraints.len()];
        for (x, y) in search.inner() {
            let values = own.values(x, y);
            let excesses = preference.constraints.iter().map(|own| values[own.left] - values[own.right]);
            let numbers = std::iter::once(values[preference.goal.node]).chain(excesses);
            for (seen, number) in seen.iter_mut().zip(numbers).filter(|(_, number)| number.is_finite()) {
                *seen = Some(seen.map_or(Interval::point(number), |seen| seen.hull(Interval::point(number))));
            }
        }
        let varies = |seen: Interval| seen.width() > OPERAND_TOLERANCE * seen.size();
        let spread = |seen: Interval| if varies(seen) { seen.width() } else { LEAST_SPREAD * seen.size().max(1.0) };
        own.spreads = seen.into_iter().map(|seen| spread(seen.unwrap_or_default())).collect();
        own
    }

    pub fn spread(&self) -> f64 {
        self.spreads[0]
    }

    fn values(&self, x: &[f64], y: &[f64]) -> Vec<f64> {
        let mut values = Vec::new();
        evaluate(&self.preference.graph, &[x, &self.problem.flipped(y), &self.reference_points].concat(), &mut values);
        values
    }

    pub fn score(&self, x: &[f64], y: &[f64]) -> Score {
        let (Preference { graph, goal, constraints }, values) = (self.preference, self.values(x, y));
        let misses = constraints.iter().zip(&self.spreads[1..]).filter_map(|(own, spread)| {
            missed_by(graph, &self.problem.variables, own, &values)
                .map(|amount| if amount.is_nan() { f64::INFINITY } else { amount / spread })
        });
        Score { value: goal.sense.sign() * values[goal.node], miss: misses.fold(0.0, f64::max) }
    }

    /// A lower bound on the value over boxes of decisions and of outcomes. Infinity if the conditions fail all over them.
    pub fn least_over(&self, x: &[Interval], y: impl Iterator<Item = Interval>) -> f64 {
        let Preference { graph, goal, constraints } = self.preference;
        let shown = y.zip(&self.problem.objectives).map(|(y, goal)| y * goal.sense.sign());
        let references = self.reference_points.iter().map(|&number| Interval::point(number));
        let ranges = ranges_over(graph, &x.iter().copied().chain(shown).chain(references).collect::<Vec<_>>());
        let fails = constraints.iter().any(|own| {
            let excess = ranges[own.left] - ranges[own.right];
            excess.lo > 0.0 || (own.relation == Relation::Equal && excess.hi < 0.0)
        });
        if fails { f64::INFINITY } else { (ranges[goal.node] * goal.sense.sign()).lo }
    }

    /// The model with the preference for its one objective, and the conditions among its constraints.
    pub fn as_problem(&self) -> Result<Problem, Error> {
        let Self { problem, preference: Preference { graph, goal, constraints }, .. } = self;
        let mut alone = Problem { preferences: Vec::new(), notes: Vec::new(), ..(*problem).clone() };
        let mut inputs: Vec<Id> = (0..problem.variables.len()).map(|j| alone.graph.add(Node::Variable(j))).collect();
        inputs.extend(problem.objectives.iter().map(|goal| goal.node));
        let mut ids: Vec<Id> = Vec::with_capacity(graph.nodes().len());
        for node in graph.nodes() {
            ids.push(match *node {
                Node::Variable(k) if k < inputs.len() => inputs[k],
                Node::Variable(k) => alone.graph.add(Node::Constant(self.reference_points[k - inputs.len()])),
                _ => alone.graph.add(node.renamed(|id| ids[id])),
            });
        }
        let is_undefined = |&id: &Id| match alone.graph[id] {
            Node::Constant(number) => !number.is_finite(),
            Node::Quotient(_, divisor) => alone.graph.as_constant(divisor) == Some(0.0),
            _ => false,
        };
        if ids.iter().any(is_undefined) {
            let message = format!(
                "“{}” is undefined for this ideal and nadir point. Are they equal in some objective?",
                goal.name
            );
            return Err(problem.error(ErrorKind::Domain, message, goal.span));
        }
        let moved = |own: &Constraint| Constraint { left: ids[own.left], right: ids[own.right], ..own.clone() };
        alone.constraints.extend(constraints.iter().map(moved));
        alone.objectives = vec![goal.clone()];
        alone.objectives[0].node = ids[goal.node];
        Ok(alone)
    }
}
