//! What becomes of the objectives along a ray in decision space.

use super::growth::Far;
use crate::certify::program::SIDE_TOLERANCE;
use crate::expr::propagate::ranges_over;
use crate::expr::{Interval, Node};
use crate::language::{Problem, Relation};

/// So far out that lower-order terms have vanished, and near enough that the tenth power does not overflow.
const FAR: Far = Far { radius: 1e30 };

/// Of a minimised objective, as the ray goes to infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tendency {
    FallsWithoutEnd,
    StaysIn(Interval),
}

/// Each objective's tendency, if the far part of the ray is feasible. Only a constraint that is constant along the ray
/// is granted the tolerance at `start`, a feasible point. Discrete variables are for the caller to keep whole.
pub fn tendencies_along(problem: &Problem, start: &[f64], direction: &[f64]) -> Option<Vec<Tendency>> {
    let variable = |(&x, &d): (&f64, &f64)| FAR.linear(Interval::point(d), Interval::point(x), Interval::ALL);
    let all = FAR.evaluate(&problem.graph, &start.iter().zip(direction).map(variable).collect::<Vec<_>>());
    let is_defined = problem.graph.nodes().iter().all(|node| match *node {
        Node::Quotient(_, divisor) => !all[divisor].range.contains(0.0),
        Node::Apply(function, argument) => function.is_defined_on(all[argument].range),
        _ => true,
    });
    let at_start = ranges_over(&problem.graph, &start.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>());
    // A node that is affine along the ray and bounded is constant, and so is any function of such nodes.
    let mut is_affine: Vec<bool> = Vec::with_capacity(all.len());
    for node in problem.graph.nodes() {
        let mut own = true;
        node.for_each_operand(|id| own &= is_affine[id] && (matches!(node, Node::Sum(_)) || all[id].range.is_finite()));
        is_affine.push(own);
    }
    let is_feasible = problem.constraints.iter().all(|constraint| {
        let miss = |excess: Interval| if constraint.relation == Relation::Equal { excess.size() } else { excess.hi };
        let (left, right) = (at_start[constraint.left], at_start[constraint.right]);
        let granted = miss(left - right).max(0.0) + SIDE_TOLERANCE * (left.size() + right.size());
        let is_parallel = is_affine[constraint.left] && is_affine[constraint.right];
        miss(FAR.excess(constraint, &all)) <= if is_parallel { granted } else { 0.0 }
    });
    let tendencies = problem.objectives.iter().map(|goal| match (all[goal.node], goal.sense.sign()) {
        (value, sign) if FAR.falls_without_end(value, sign) => Tendency::FallsWithoutEnd,
        (value, sign) => Tendency::StaysIn(value.range * sign),
    });
    (is_defined && is_feasible).then(|| tendencies.collect())
}
