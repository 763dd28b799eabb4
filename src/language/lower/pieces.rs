//! `if … then … else`, and conditions on indices.

use super::Lowering;
use super::builder::Builder;
use super::evaluate::Placed;
use super::value::{Term, Value};
use crate::expr::{Function, Id, Node};
use crate::language::fault::{Fallible, cover, syntax};
use crate::language::problem::Values;
use crate::language::syntax::{Condition, Expression, Test};
use crate::language::token::Comparison;
use crate::result::Span;

/// Constants, or functions of discrete variables, count as equal in a condition if they differ by less than this share of
/// their terms. Otherwise rounding would choose the branch of `0.1*i <= 0.3` at 3, and of `2^x >= 8` too.
const TIE: f64 = 1e-13;
/// But never if they differ by more than this, since large whole numbers and their halves are told apart exactly.
const WIDEST_TIE: f64 = 0.25;

fn holds(test: &Test, left: f64, right: f64) -> bool {
    let is_tie = left == right || (left - right).abs() <= WIDEST_TIE.min(TIE * (left.abs() + right.abs()));
    test.negated
        != match test.comparison {
            Comparison::AtMost => is_tie || left < right,
            Comparison::AtLeast => is_tie || left > right,
            Comparison::Equal => is_tie,
        }
}

impl Lowering<'_> {
    /// Whether a condition holds, if constants decide that.
    pub(super) fn decide(&mut self, condition: &Condition) -> Fallible<Option<bool>> {
        'alternatives: for tests in condition {
            for test in tests {
                let sides = self.sides(&test.sides)?;
                match (sides[0].0.as_number(), sides[1].0.as_number()) {
                    (Some(left), Some(right)) if holds(test, left, right) => {}
                    (Some(_), Some(_)) => continue 'alternatives,
                    _ => return Ok(None),
                }
            }
            return Ok(Some(true));
        }
        Ok(Some(false))
    }

    /// Asks for another pass once it is known which variables are discrete, since that bears on conditions.
    pub(super) fn find_discrete_tests(&mut self) {
        let values = || self.variables.iter().map(|variable| &variable.values);
        if values().any(|own| *own != Values::Real)
            && !values().eq(self.findings.values.iter())
            && self.builder.graph().nodes().iter().any(|node| matches!(node, Node::Piecewise(..)))
        {
            (self.findings.values, self.findings.changed) = (values().cloned().collect(), true);
        }
    }

    pub(super) fn pieces(&mut self, condition: &Condition, branches: &[Expression; 2], span: Span) -> Fallible<Value> {
        // The branch not taken may be undefined, as in `if i > 1 then x[i - 1] else 0`.
        if let Some(holds) = self.decide(condition)? {
            return Ok(self.evaluate(&branches[usize::from(!holds)])?.0);
        }
        let sides = self.evaluate_all(condition.iter().flatten().flat_map(|test| &test.sides))?;
        let branches = self.evaluate_all(branches)?;
        let shape = self.common_shape(&sides.iter().chain(&branches).collect::<Vec<_>>())?;
        self.builder.spend(shape.size().saturating_mul(sides.len()), span)?;
        let values = self.findings.values.clone();
        self.build(shape, span, |builder, at| {
            let [then, otherwise] = [0, 1].map(|branch| builder.node((branches[branch].0.at(at), branches[branch].1)));
            let (then, mut otherwise, mut sides) = (then?, otherwise?, sides.chunks(2).rev());
            for tests in condition.iter().rev() {
                let mut value = then;
                for (test, sides) in tests.iter().rev().zip(&mut sides) {
                    value = branch(builder, &values, test, sides, at, [value, otherwise], span)?;
                }
                otherwise = value;
            }
            Ok(builder.graph().as_constant(otherwise).map_or(Term::of(otherwise), Term::constant))
        })
    }
}

/// The node that is the first of two where an element of a test holds, and the second elsewhere.
fn branch(
    builder: &mut Builder,
    values: &[Values],
    test: &Test,
    sides: &[Placed],
    at: usize,
    [a, b]: [Id; 2],
    span: Span,
) -> Fallible<Id> {
    let (left, right, place) = (sides[0].0.at(at), sides[1].0.at(at), cover(sides[0].1, sides[1].1));
    let sign = match (left.as_constant().zip(right.as_constant()), test.comparison) {
        (Some((left, right)), _) => return Ok(if holds(test, left, right) { a } else { b }),
        (_, Comparison::AtMost) => 1.0,
        (_, Comparison::AtLeast) => -1.0,
        (_, Comparison::Equal) => return syntax(place, "A condition on variables compares with <=, <, >= or >."),
    };
    let mut terms = vec![left.scaled(sign), right.scaled(-sign)];
    terms.extend(room_for_ties(builder, values, [left, right], place)?);
    let excess = builder.sum(&terms, place)?;
    let excess = builder.node((excess, place))?;
    let piece =
        builder.add(if test.negated { Node::Piecewise(excess, b, a) } else { Node::Piecewise(excess, a, b) }, span)?;
    builder.node((piece, span))
}

/// The term that makes a test hold at a tie. There is none if it has a real variable, or is computed exactly.
fn room_for_ties(builder: &mut Builder, values: &[Values], sides: [Term; 2], span: Span) -> Fallible<Option<Term>> {
    /// The magnitude of a term slows a proof, so in a longer sum each term counts with its coefficient alone.
    const MOST_MAGNITUDES: usize = 4;
    /// Numbers such as 1.5 and 0.25 are as exact as whole ones.
    const BINARY_PLACES: f64 = 1024.0;
    if values.is_empty() {
        return Ok(None);
    }
    let graph = builder.graph();
    let parts = graph.below(sides.iter().filter_map(|side| side.node()), |_| false);
    let is_short = |number: f64| (number * BINARY_PLACES).fract() == 0.0;
    let is_real = |&id: &Id| matches!(graph[id], Node::Variable(index) if values.get(index).is_none_or(|own| *own == Values::Real));
    let is_exact = |&id: &Id| match &graph[id] {
        Node::Constant(value) => is_short(*value),
        Node::Variable(index) => values[*index] == Values::Integer,
        Node::Sum(terms) => terms.iter().all(|&(factor, _)| is_short(factor)),
        Node::Apply(Function::Power(exponent), _) => *exponent > 0.0 && exponent.fract() == 0.0,
        Node::Apply(function, _) => *function == Function::Abs,
        Node::Quotient(..) | Node::Quad(..) => false,
        Node::Product(..) | Node::Max(_) | Node::Min(_) | Node::Piecewise(..) => true,
    };
    let needs_none =
        parts.iter().any(is_real) || parts.iter().all(is_exact) && sides.iter().all(|side| is_short(side.factor));
    let mut terms = Vec::new();
    for side in sides.into_iter().filter(|_| !needs_none) {
        let term =
            |&(by, id): &(f64, Id)| graph.as_constant(id).map_or(Term::of(id), Term::constant).scaled(by * side.factor);
        match side.node().map(|id| &graph[id]) {
            Some(Node::Sum(own)) => terms.extend(own.iter().map(term)),
            _ => terms.push(side),
        }
    }
    builder.spend(parts.len(), span)?;
    if terms.len() > MOST_MAGNITUDES {
        terms = vec![Term::constant(terms.iter().map(|term| term.factor.abs()).sum())];
    }
    if terms.is_empty() {
        return Ok(None);
    }
    let sizes = terms.into_iter().map(|term| Ok(builder.apply(Function::Abs, (term, span), span)?.scaled(TIE)));
    let sizes: Vec<Term> = sizes.collect::<Fallible<_>>()?;
    let ends = [builder.sum(&sizes, span)?, Term::constant(WIDEST_TIE)];
    let ends = ends.into_iter().map(|end| builder.node((end, span))).collect::<Fallible<_>>()?;
    Ok(Some(builder.add(Node::Min(ends), span)?.scaled(-1.0)))
}
