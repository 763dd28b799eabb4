//! Which names no constraint can bound, judged from the text alone.
//!
//! Every doubt counts as a bound, so a name that lacks one surely does.

use super::syntax::{Expression, Form, Join, Link, Statement};
use super::token::Comparison;
use super::words::Names;

/// From below and from above.
type Sides = [bool; 2];
const BOTH: Sides = [true; 2];

/// By symbol: whether it may be bounded on both sides.
pub fn may_be_bounded(statements: &[Statement], names: &Names) -> Vec<bool> {
    let mut sides = vec![[false; 2]; names.all().len()];
    for statement in statements {
        let Statement::Constraints(line) = statement else { continue };
        for (at, (link, _)) in line.links.iter().enumerate() {
            let left = match link {
                Link::Compare(Comparison::AtMost) => [false, true],
                Link::Compare(Comparison::AtLeast) => [true, false],
                _ => BOTH,
            };
            for (list, bounds) in line.lists[at..].iter().zip([left, swapped(left)]) {
                list.iter().for_each(|item| mark(item, bounds, &mut sides));
            }
            if let Link::Within(ends) = link {
                ends.iter().for_each(|end| mark(end, BOTH, &mut sides));
            }
        }
    }
    // A bound on a definition may bound all that it uses.
    let mut definitions = vec![None; sides.len()];
    statements.iter().for_each(|statement| _ = statement.symbol().map(|symbol| definitions[symbol] = Some(statement)));
    let mut pending: Vec<_> = (0..sides.len()).filter(|&symbol| sides[symbol].contains(&true)).collect();
    while let Some(symbol) = pending.pop() {
        if let Some(definition) = definitions[symbol].take() {
            definition.for_each_name(&mut |used, _| {
                sides[used] = BOTH;
                pending.push(used);
            });
        }
    }
    sides.into_iter().map(|sides| sides == BOTH).collect()
}

fn swapped([below, above]: Sides) -> Sides {
    [above, below]
}

fn mark(expression: &Expression, bounds: Sides, sides: &mut [Sides]) {
    let is_coefficient =
        |(join, factor): &(Join, Expression)| *join == Join::Times && matches!(factor.form, Form::Number(_));
    match &expression.form {
        Form::Name(symbol) => sides[*symbol] = [0, 1].map(|side| sides[*symbol][side] || bounds[side]),
        Form::Group(inner) => mark(inner, bounds, sides),
        Form::Sum(terms) => {
            terms.iter().for_each(|(sign, term)| mark(term, if *sign < 0.0 { swapped(bounds) } else { bounds }, sides));
        }
        Form::Product(factors) if factors.len() == 2 && is_coefficient(&factors[0]) && factors[1].0 == Join::Times => {
            mark(&factors[1].1, bounds, sides);
        }
        _ => expression.for_each_name(&mut |symbol, _| sides[symbol] = BOTH),
    }
}
