//! Whether a single point is feasible. This is the one place where the feasibility tolerance is granted.
//!
//! A constraint's tolerance comes from its own terms alone. Whether discrete variables are whole is not asked here.

use crate::expr::propagate::eased;
use crate::expr::{Graph, Id, Interval, Node};
use crate::language::{Constraint, Problem, Relation, Values, Variable};

/// A constraint may be missed by this share of its two sides.
pub const SIDE_TOLERANCE: f64 = 1e-9;
/// Besides, each operand in it may be off by this share of its size. That serves sides that cancel, as in `x - y == 0`.
pub const OPERAND_TOLERANCE: f64 = 1e-11;
/// Beside a large number those shares amount to whole units, as in `x <= 1e9*z`, and a discrete variable has no error to
/// excuse that. So a constraint on one may be missed by no more than this, or than its real variables and rounding explain.
pub const DISCRETE_MISS: f64 = 1e-6;
/// The share of an operand that rounding explains, after a few operations on decimals.
pub const ROUNDING: f64 = 1e-14;
/// A coordinate below this share of a point's largest may be what is left of an exact zero after eliminating equalities.
const NOISE: f64 = 1e-13;

/// A constraint that a point breaks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Violation {
    /// Its place among the problem's constraints.
    pub constraint: usize,
    /// By how much it is missed, in the units of its sides. NaN if a side is undefined.
    pub amount: f64,
}

/// Writes every node's value at `x` into `values`. A node is NaN if an operation that it needs is undefined there, so
/// `exp(-1/x)` has no value at 0. One that only overflows is infinite.
pub fn evaluate(graph: &Graph, x: &[f64], values: &mut Vec<f64>) {
    values.clear();
    values.reserve(graph.nodes().len());
    for node in graph.nodes() {
        let value = node.value(x, |id| values[id]);
        let on_a_pole = || match *node {
            Node::Quotient(_, divisor) => values[divisor] == 0.0,
            Node::Apply(function, u) => function.may_have_pole(Interval::point(values[u])),
            _ => false,
        };
        values.push(if value.is_infinite() && on_a_pole() { f64::NAN } else { value });
    }
}

/// Evaluates a decision into `values`, and says whether it meets every constraint and gives every objective a finite value.
pub fn feasible(problem: &Problem, x: &[f64], values: &mut Vec<f64>) -> bool {
    evaluate(&problem.graph, x, values);
    x.iter().all(|x| x.is_finite())
        && problem.objectives.iter().all(|goal| values[goal.node].is_finite())
        && violations(problem, values).next().is_none()
}

/// The same for a point that a method has computed. If rounding has left it just outside, as with −10⁻¹⁷ for a
/// nonnegative variable, it is moved into `bounds`, a box around the feasible set, and tried again.
pub fn feasible_once_tidied(problem: &Problem, bounds: &[Interval], x: &mut [f64], values: &mut Vec<f64>) -> bool {
    if feasible(problem, x, values) {
        return true;
    }
    if !x.iter().all(|x| x.is_finite()) {
        return false;
    }
    let largest = x.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
    [0.0, NOISE * largest].into_iter().any(|noise| {
        let mut moved = false;
        for (x, bounds) in x.iter_mut().zip(bounds) {
            let tidy = bounds.clamp(if x.abs() <= noise { 0.0 } else { *x }) + 0.0;
            moved |= std::mem::replace(x, tidy) != tidy;
        }
        moved && feasible(problem, x, values)
    })
}

/// The constraints that a point breaks, given the values from [`evaluate`].
pub fn violations<'a>(problem: &'a Problem, values: &'a [f64]) -> impl Iterator<Item = Violation> + use<'a> {
    let each = problem.constraints.iter().enumerate();
    each.filter_map(|(constraint, own)| {
        Some(Violation { constraint, amount: missed_by(&problem.graph, &problem.variables, own, values)? })
    })
}

/// By how much one constraint is missed, or `None` if it holds to the tolerance. Any variable of the graph beyond
/// `variables` is real.
#[inline]
pub fn missed_by(graph: &Graph, variables: &[Variable], constraint: &Constraint, values: &[f64]) -> Option<f64> {
    let (left, right) = (values[constraint.left], values[constraint.right]);
    let excess = if constraint.relation == Relation::Equal { (left - right).abs() } else { left - right };
    if excess <= 0.0 {
        return None;
    }
    let granted = SIDE_TOLERANCE * (left.abs() + right.abs());
    let is_leaf = |id: Id| matches!(graph[id], Node::Variable(_) | Node::Constant(_));
    // Intervals cannot tell a subnormal excess from none.
    let holds_with_operands_off = || {
        excess.is_normal()
            && !(is_leaf(constraint.left) && is_leaf(constraint.right))
            && least_miss(graph, constraint, values, &|_| 0.0, OPERAND_TOLERANCE) <= granted
    };
    let holds = excess.is_finite()
        && (excess <= granted || holds_with_operands_off())
        && (excess <= DISCRETE_MISS || is_no_discrete_miss(graph, variables, constraint, values));
    (!holds).then_some(excess)
}

fn is_no_discrete_miss(graph: &Graph, variables: &[Variable], constraint: &Constraint, values: &[f64]) -> bool {
    let is_discrete = |index: usize| variables.get(index).is_some_and(|own| own.values != Values::Real);
    let parts = graph.below([constraint.left, constraint.right], |_| false);
    let share = |index: usize| if is_discrete(index) { 0.0 } else { SIDE_TOLERANCE };
    !parts.iter().any(|&id| matches!(graph[id], Node::Variable(index) if is_discrete(index)))
        || least_miss(graph, constraint, values, &share, ROUNDING) <= DISCRETE_MISS
}

/// How near the sides can come to each other when each variable and each operand is off by a share of its size.
fn least_miss(
    graph: &Graph,
    &Constraint { left, right, .. }: &Constraint,
    values: &[f64],
    variable_share: &dyn Fn(usize) -> f64,
    operand_share: f64,
) -> f64 {
    let parts = graph.below([left, right], |_| false);
    let place = |id: Id| parts.partition_point(|&other| other < id);
    let mut ranges: Vec<Interval> = Vec::with_capacity(parts.len());
    for &id in &parts {
        ranges.push(match graph[id] {
            Node::Variable(index) => eased(Interval::point(values[id]), variable_share(index)),
            // The tolerance carries no point across a jump.
            Node::Piecewise(test, a, b) => ranges[place(if values[test] <= 0.0 { a } else { b })],
            ref node => node.range(|operand| eased(ranges[place(operand)], operand_share)),
        });
    }
    let difference = ranges[place(left)] - ranges[place(right)];
    if difference.is_finite() { difference.abs().lo } else { f64::INFINITY }
}
