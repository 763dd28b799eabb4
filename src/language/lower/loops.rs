//! Sums, products, lists and families: everything that is done once for each value of some indices.

use super::Lowering;
use super::sizes::Size;
use super::value::{Dimensions, Value};
use crate::language::builtins::Builtin;
use crate::language::fault::{Fallible, limit, syntax};
use crate::language::limits;
use crate::language::syntax::{Declared, Expression, Form, Indices, Notation, Over};
use crate::language::words::Symbol;
use crate::result::Span;

/// What an index without a range stands in: the range of that axis, its text, and the variable if that may still grow.
type Axis = ((usize, usize), Span, Option<Symbol>);

impl Lowering<'_> {
    pub(super) fn over(&mut self, Over { fold, indices, body }: &Over, span: Span) -> Fallible<Value> {
        self.check_no_interval(indices, &[body], !matches!(fold, Some(Builtin::Min | Builtin::Max)))?;
        let mut values = Vec::new();
        self.for_each_index(indices, &[body], &mut |this| this.evaluate(body).map(|value| values.push(value)))?;
        match fold {
            Some(Builtin::Sum) => self.add_up(&values, &|_| 1.0, span),
            None | Some(Builtin::Min | Builtin::Max) if values.is_empty() => {
                syntax(span, "These indices take no value, so there is nothing here. Widen their range.")
            }
            Some(fold) => {
                self.builder
                    .spend(values.iter().map(|(value, _)| value.shape().size()).fold(0, usize::saturating_add), span)?;
                self.fold(*fold, &values, span).map(Value::Scalar)
            }
            None => self.stack(&values, span),
        }
    }

    /// Does some work for each value of the indices. Those without a range take it from their use in `parts`.
    pub(super) fn for_each_index(
        &mut self,
        indices: &Indices,
        parts: &[&Expression],
        work: &mut dyn FnMut(&mut Self) -> Fallible<()>,
    ) -> Fallible<()> {
        self.bind_from(0, indices, parts, work)
    }

    fn bind_from(
        &mut self,
        at: usize,
        indices: &Indices,
        parts: &[&Expression],
        work: &mut dyn FnMut(&mut Self) -> Fallible<()>,
    ) -> Fallible<()> {
        let Some((index, values)) = indices.names.get(at) else {
            for condition in &indices.conditions {
                match self.decide(condition)? {
                    Some(true) => {}
                    Some(false) => return Ok(()),
                    None => {
                        return syntax(
                            condition[0][0].sides[0].span,
                            "A condition on indices must be constant. For variables, write: if x <= 1 then a else b.",
                        );
                    }
                }
            }
            return work(self);
        };
        let frozen = self.frozen.len();
        let members = match values {
            Some(values) => self.items_of(values)?,
            None => self.implied_members(*index, parts)?.into_iter().map(Value::number).collect(),
        };
        self.builder.spend(members.len(), index.span)?;
        self.depth += 1;
        for member in members {
            self.locals.push((index.symbol, member));
            self.bind_from(at + 1, indices, parts, work)?;
            self.locals.pop();
        }
        self.depth -= 1;
        self.frozen.truncate(frozen);
        Ok(())
    }

    /// What an index runs over: numbers, or as in Python the elements of any vector or the rows of a matrix.
    fn items_of(&mut self, values: &Expression) -> Fallible<Vec<Value>> {
        if !matches!(values.ungrouped().form, Form::Range(..)) {
            let (value, _) = self.evaluate(values)?;
            match value.shape() {
                Dimensions::Vector(_) => return Ok(value.terms().iter().copied().map(Value::Scalar).collect()),
                Dimensions::Matrix(_, columns) => {
                    self.builder.spend(value.shape().size(), values.span)?;
                    let row = |row: &[_]| Value::Array(Dimensions::Vector(columns), row.into());
                    return Ok(value.terms().chunks(columns).map(row).collect());
                }
                Dimensions::Scalar => {}
            }
        }
        Ok(self.members(values)?.into_iter().map(Value::number).collect())
    }

    /// The numbers in a range, which may be empty, or in any constant vector.
    pub(super) fn members(&mut self, values: &Expression) -> Fallible<Vec<f64>> {
        if let Form::Range(notation, parts) = &values.ungrouped().form {
            return self.range(*notation, parts, values.span);
        }
        match self.evaluate(values)?.0.as_numbers() {
            Some(numbers) => Ok(numbers),
            None => self.not_fixed(values, "The members of a set must be fixed numbers, as in 1..n or {1, 2.5}"),
        }
    }

    pub(super) fn range_as_vector(&mut self, notation: Notation, parts: &[Expression], span: Span) -> Fallible<Value> {
        match self.range(notation, parts, span)? {
            members if members.is_empty() => syntax(span, "This range is empty. Put its smaller end first."),
            members => Ok(Value::constants(Dimensions::Vector(members.len()), members)),
        }
    }

    fn range(&mut self, notation: Notation, parts: &[Expression], span: Span) -> Fallible<Vec<f64>> {
        let mut numbers = Vec::new();
        for part in parts {
            match self.evaluate(part)?.0.as_number() {
                Some(number) => numbers.push(number),
                None => return self.not_fixed(part, "The ends of a range must be fixed numbers"),
            }
        }
        let (first, step, last) = match (notation, &numbers[..]) {
            (Notation::Python, &[end]) => (0.0, 1.0, end - 1.0),
            (Notation::Python, &[first, end]) => (first, 1.0, end - 1.0),
            (Notation::Python, &[first, end, step]) => (first, step, end - step.signum()),
            (Notation::Colon, &[first, step, last]) => (first, step, last),
            (_, &[first, second, .., last]) => (first, second - first, last),
            _ => (numbers[0], 1.0, numbers[numbers.len() - 1]),
        };
        let mut listed = numbers[..numbers.len() - 1].windows(2).filter(|_| notation == Notation::Dots);
        if step == 0.0 || first.fract() != 0.0 || step.fract() != 0.0 || listed.any(|pair| pair[1] - pair[0] != step) {
            return syntax(
                span,
                "A range goes through whole numbers in equal steps. List any others, as in {0.5, 1, 4}.",
            );
        }
        let count = (((last - first) / step).floor() + 1.0).max(0.0);
        if count > limits::RANGE as f64 {
            return limit(span, format!("This range exceeds the limit of {} numbers. Make it shorter.", limits::RANGE));
        }
        self.builder.spend(count as usize, span)?;
        Ok((0..count as usize).map(|at| first + step * at as f64).collect())
    }

    /// The range of an index that is given none: that of the vectors which it indexes.
    fn implied_members(&mut self, index: Declared, parts: &[&Expression]) -> Fallible<Vec<f64>> {
        let mut places = Vec::new();
        let mut size = 0;
        for part in parts {
            find_places(part, index.symbol, &mut places);
            part.walk(&mut |_| size += 1);
        }
        self.builder.spend(size, index.span)?;
        let mut axes: Vec<Axis> = Vec::new();
        for (base, axis) in places {
            axes.extend(self.axis(base, axis)?);
        }
        // A variable that only indices have given a size follows the others.
        let longest = axes.iter().max_by_key(|((_, length), _, open)| (open.is_none(), *length));
        let Some(&((first, length), source, open)) = longest else {
            let name = &self.names[index.symbol].text;
            return syntax(
                index.span,
                format!("Nothing gives the range of “{name}”. Write it out, as in: for {name} in 1..3."),
            );
        };
        if let Some((_, other, _)) = axes.iter().find(|(range, _, open)| open.is_none() && *range != (first, length)) {
            let [a, b, name] = [self.quote(source), self.quote(*other), self.names[index.symbol].text.clone()];
            return syntax(
                index.span,
                format!("“{a}” and “{b}” give “{name}” different ranges. Write the one that you mean."),
            );
        }
        self.frozen.extend(open);
        Ok((first..first + length).map(|member| member as f64).collect())
    }

    fn axis(&mut self, base: &Expression, axis: usize) -> Fallible<Option<Axis>> {
        let (value, _) = self.evaluate(base)?;
        let (open, first) = (self.open_base(base, &value), self.first_index(self.counted_name(base, &value)));
        if let Some(symbol) = open.filter(|&symbol| axis == 0 && self.findings.sizes[symbol] == Size::Unknown) {
            self.findings.set(symbol, Size::Vector);
        }
        Ok(value.shape().lengths().get(axis).map(|&length| ((first, length), base.span, open)))
    }
}

/// Collects what an index stands in by itself, and at which place.
fn find_places<'e>(expression: &'e Expression, index: Symbol, places: &mut Vec<(&'e Expression, usize)>) {
    match &expression.form {
        Form::Over(over) if over.indices.binds(index) => return,
        Form::Index(base, indices) if matches!(base.form, Form::Name(_) | Form::Local(_) | Form::Member(..)) => {
            let own = indices
                .iter()
                .enumerate()
                .filter(|(_, own)| matches!(own.form, Form::Local(symbol) if symbol == index));
            places.extend(own.map(|(axis, _)| (&**base, axis)));
        }
        _ => {}
    }
    expression.for_each_part(&mut |part| find_places(part, index, places));
}
