//! Variables that belong to a set: the whole numbers, listed values or points, a box, or a space that gives their size.

use super::Lowering;
use super::constraints::Side;
use super::sizes::Size;
use super::value::{Dimensions, Value};
use crate::expr::Function;
use crate::language::builtins::Builtin;
use crate::language::fault::{Fallible, fault, syntax};
use crate::language::problem::{Constraint, Relation, Values};
use crate::language::scope::Meaning;
use crate::language::syntax::{Expression, Form, Members, Set, Statement};
use crate::language::token::Comparison;
use crate::result::{ErrorKind, Span};

/// In increasing order, without repeats.
fn distinct(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut listed: Vec<f64> = values.map(|value| value + 0.0).collect();
    listed.sort_by(f64::total_cmp);
    listed.dedup();
    listed
}

impl Lowering<'_> {
    pub(super) fn restrict(&mut self, subjects: &[Expression], set: &Set, span: Span) -> Fallible<()> {
        if matches!(&set.members, Members::Interval(ends) if ends[0].is_list()) && subjects.len() > 1 {
            return syntax(span, "It is unclear whether each name lies in this box. For one point, write (x, y).");
        }
        if let Members::Listed(values) = &set.members
            && !matches!(values.ungrouped().form, Form::Range(..))
            && let Dimensions::Matrix(_, length) = self.evaluate(values)?.0.shape()
        {
            let [subject] = subjects else {
                return syntax(span, "It is unclear whether each name is one of these points. For one, write (x, y).");
            };
            return self.restrict_to_points(subject, values, length, span);
        }
        let listed = match &set.members {
            Members::Binary => Some(vec![0.0, 1.0]),
            Members::Listed(values) => Some(self.listed(values)?),
            _ => None,
        };
        for subject in subjects {
            if !set.sizes.is_empty() {
                let shape = self.shape(&set.sizes, None)?;
                self.give_size(subject, shape)?;
            }
            let side = (subject, &self.evaluate(subject)?);
            if listed.is_some() || matches!(set.members, Members::Integer) {
                self.make_discrete(side, listed.as_deref(), span)?;
            }
            if let Members::Interval(ends) = &set.members {
                let values = self.sides(&**ends)?;
                self.compare((&ends[0], &values[0]), Comparison::AtMost, side, span)?;
                self.compare(side, Comparison::AtMost, (&ends[1], &values[1]), span)?;
            }
            if let Some(listed) = &listed {
                self.bound_by_ends(side, listed, span)?;
            }
            if let Some(least) = set.least {
                self.bound(side, Comparison::AtLeast, least.into(), span)?;
            }
        }
        Ok(())
    }

    fn bound(&mut self, side: Side, comparison: Comparison, end: f64, span: Span) -> Fallible<()> {
        let bound = Expression { form: Form::Number(end), span: Span::default() };
        self.compare(side, comparison, (&bound, &(Value::number(end), span)), span)
    }

    fn bound_by_ends(&mut self, side: Side, listed: &[f64], span: Span) -> Fallible<()> {
        self.bound(side, Comparison::AtLeast, listed[0], span)?;
        self.bound(side, Comparison::AtMost, listed[listed.len() - 1], span)
    }

    /// `(x, y) in {(0, 3), (1, 2)}`: each coordinate takes listed values, and some point is nearer than any two of
    /// those are. A ball round each point lets a local search in, which a distance of 0 would not.
    fn restrict_to_points(
        &mut self,
        subject: &Expression,
        set: &Expression,
        length: usize,
        span: Span,
    ) -> Fallible<()> {
        self.give_size(subject, Dimensions::Vector(length))?;
        let (numbers, (point, place)) = (self.members(set)?, self.evaluate(subject)?);
        let mut least_gap = f64::INFINITY;
        for (axis, &term) in point.terms().iter().enumerate().take(length) {
            let listed = distinct(numbers.iter().copied().skip(axis).step_by(length));
            least_gap = listed.windows(2).map(|pair| pair[1] - pair[0]).fold(least_gap, f64::min);
            let side = (subject, &(Value::Scalar(term), place));
            self.make_discrete(side, Some(&listed), span)?;
            self.bound_by_ends(side, &listed, span)?;
        }
        if least_gap.is_infinite() {
            return Ok(());
        }
        let mut distances = Vec::new();
        for member in numbers.chunks(length) {
            let member = Value::constants(Dimensions::Vector(length), member.iter().copied());
            let offset = self.add_up(&[(point.clone(), place), (member, span)], &|at| [1.0, -1.0][at], span)?;
            let squares = self.each(Function::Power(2.0), &(offset, span), span)?;
            distances.push((Value::Scalar(self.fold(Builtin::Sum, &[(squares, span)], span)?), span));
        }
        let nearest = self.fold(Builtin::Min, &distances, span)?;
        let radius = self.builder.constant((0.5 * least_gap).powi(2), span)?;
        let [left, right] = [self.builder.node((nearest, span))?, self.builder.node((radius, span))?];
        self.constraints.push(Constraint { left, relation: Relation::AtMost, right, span, label: self.quote(span) });
        Ok(())
    }

    /// Never empty.
    fn listed(&mut self, values: &Expression) -> Fallible<Vec<f64>> {
        let listed = distinct(self.members(values)?.into_iter());
        if listed.is_empty() {
            syntax(values.span, "This range is empty. Put its smaller end first.")
        } else {
            Ok(listed)
        }
    }

    fn give_size(&mut self, subject: &Expression, shape: Dimensions) -> Fallible<()> {
        let is_unsized = |symbol: &usize| {
            self.scope.meanings[*symbol] == Meaning::Free
                || matches!(self.statement_of(*symbol), Some(Statement::Var { sizes, .. }) if sizes.is_empty())
        };
        // The first set decides, whatever use has suggested.
        if let Some(symbol) = subject.name().filter(is_unsized)
            && !std::mem::replace(&mut self.has_set_size[symbol], true)
        {
            self.findings.set(symbol, Size::Fixed(shape));
        }
        match self.evaluate(subject)?.0.shape() {
            own if own == shape || self.findings.changed => Ok(()),
            own => {
                let text = self.quote(subject.span);
                syntax(
                    subject.span,
                    format!("The sizes do not agree: “{text}” is a {own}, but this set holds a {shape}."),
                )
            }
        }
    }

    /// Without a list, the values are the whole numbers.
    fn make_discrete(&mut self, (subject, (value, _)): Side, listed: Option<&[f64]>, span: Span) -> Fallible<()> {
        let is_whole = |value: f64| value.fract() == 0.0;
        let has_gaps =
            listed.filter(|listed| !is_whole(listed[0]) || listed.windows(2).any(|pair| pair[1] != pair[0] + 1.0));
        self.builder.spend(value.shape().size().saturating_mul(has_gaps.map_or(0, <[f64]>::len)), span)?;
        for &term in value.terms() {
            let Some(variable) = self.builder.variable(term).and_then(|index| self.variables.get_mut(index)) else {
                let message =
                    format!("“{}” is no variable, and only a variable can be discrete.", self.quote(subject.span));
                return syntax(subject.span, message);
            };
            let is_member = |value: &f64| {
                listed.map_or(is_whole(*value), |own| own.binary_search_by(|x| x.total_cmp(value)).is_ok())
            };
            variable.values = match (&variable.values, has_gaps) {
                (Values::Listed(old), _) => Values::Listed(old.iter().copied().filter(is_member).collect()),
                (_, None) => Values::Integer,
                (Values::Integer, Some(listed)) => {
                    Values::Listed(listed.iter().copied().filter(|x| is_whole(*x)).collect())
                }
                (Values::Real, Some(listed)) => Values::Listed(listed.to_vec()),
            };
            if variable.values == Values::Listed(Vec::new()) {
                return fault(ErrorKind::Infeasible, span, "No value is in both of this variable’s sets. Drop one.");
            }
        }
        Ok(())
    }
}
