//! Products of numbers, vectors and matrices.
//!
//! `*` between two vectors acts on each element, unless the left one is transposed. `@` is always a matrix product.

use super::builder::Builder;
use super::evaluate::Placed;
use super::value::{Dimensions, Value};
use super::{Lowering, Mark};
use crate::language::fault::{Fallible, Mend, cover, gap_at, syntax};
use crate::language::scope::Meaning;
use crate::language::syntax::{Expression, Form, Join};
use crate::result::Span;

/// The factors that are still to come.
type Rest<'r, 'e> = &'r mut &'e [(Join, Expression)];

/// Takes the next factor, if a matrix product could join it.
fn next_in_product<'e>(rest: Rest<'_, 'e>) -> Option<&'e (Join, Expression)> {
    let (next, others) = rest.split_first().filter(|((join, _), _)| matches!(join, Join::Times | Join::At))?;
    *rest = others;
    Some(next)
}

impl Lowering<'_> {
    pub(super) fn product(&mut self, mut factors: &[(Join, Expression)]) -> Fallible<Value> {
        let mut left = self.factor(&mut factors, true)?;
        while let Some((join, written)) = factors.first() {
            let mut right = self.factor(&mut factors, left.0.is_scalar() && *join != Join::Over)?;
            let is_last = factors.first().is_none_or(|(join, _)| *join == Join::Over);
            self.size_right_factor(&left, *join, (written, &mut right), is_last)?;
            left = self.join(&left, *join, &right)?;
        }
        Ok(left.0)
    }

    /// The next factor. If it may `lead` and is transposed or has `@` after it, that is all of `c'x` or `x'Qx`.
    fn factor(&mut self, rest: Rest, leads: bool) -> Fallible<Placed> {
        let written = &rest[0].1;
        *rest = &rest[1..];
        let base = match &written.ungrouped().form {
            Form::Transpose(base) => Some(&**base),
            _ => None,
        };
        let starts_product = leads && (base.is_some() || matches!(rest.first(), Some((Join::At, _))));
        let Some((join, next)) = starts_product.then(|| next_in_product(rest)).flatten() else {
            return self.evaluate(written);
        };
        let (mut left, mut right) = (self.point(base.unwrap_or(written))?, self.evaluate(next)?);
        match right.0.shape() {
            Dimensions::Vector(length) | Dimensions::Matrix(length, _) if self.is_ones(base.unwrap_or(written)) => {
                left.0 = self.filled(Dimensions::Vector(length), 1.0, left.1)?;
            }
            // Of two open vectors, the longer gives the size.
            Dimensions::Vector(length) | Dimensions::Matrix(length, _)
                if left.0.shape().lengths().len() < 2 && left.0.shape().size() < length =>
            {
                self.widen(&mut left, Dimensions::Vector(length))?;
            }
            _ => {}
        }
        if left.0.is_scalar() {
            let operation = if base.is_some() { "A transpose" } else { "“@”" };
            let missing = if self.is_ones(base.unwrap_or(written)) { &right } else { &left };
            return Ok((Value::Scalar(self.needs_vector(missing, operation)?), cover(written.span, next.span)));
        }
        if base.is_none() && matches!(left.0.shape(), Dimensions::Vector(_)) && !left.0.is_row() {
            self.marks.insert((written.span.start, written.span.end), Mark::Row);
        }
        let left = (if base.is_some() { self.transposed(&left)? } else { left.0 }, written.span);
        if matches!((left.0.shape(), right.0.shape()), (Dimensions::Vector(_), Dimensions::Matrix(..)))
            && right.0.as_numbers().is_some()
        {
            return self.quadratic_form(left, *join, right, rest);
        }
        self.size_right_factor(&left, *join, (next, &mut right), true)?;
        self.join(&left, *join, &right)
    }

    /// A row and a constant matrix, and what follows them. The form `x'Qx` is kept whole, so that its curvature shows.
    fn quadratic_form(&mut self, row: Placed, join: Join, mut matrix: Placed, rest: Rest) -> Fallible<Placed> {
        while let Some((next_join, written)) = next_in_product(rest) {
            let mut right = self.evaluate(written)?;
            if matches!(right.0.shape(), Dimensions::Matrix(..)) && right.0.as_numbers().is_some() {
                matrix = self.join(&matrix, *next_join, &right)?;
                continue;
            }
            let span = cover(row.1, right.1);
            if row.0.terms() == right.0.terms() && row.0.as_numbers().is_none() && !right.0.is_scalar() {
                return Ok((Value::Scalar(self.quad(&row, &matrix, span)?), span));
            }
            let left = self.join(&row, join, &matrix)?;
            self.size_right_factor(&left, *next_join, (written, &mut right), true)?;
            return self.join(&left, *next_join, &right);
        }
        self.join(&row, join, &matrix)
    }

    /// Whether it is the `1` of `1'x`, or the `e` that some books write for it.
    fn is_ones(&self, expression: &Expression) -> bool {
        match expression.form {
            Form::Name(symbol) => {
                self.names[symbol].text == "e" && matches!(self.scope.meanings[symbol], Meaning::Constant(_))
            }
            _ => matches!(expression.form, Form::Number(1.0)),
        }
    }

    /// Gives an undeclared right factor the length that a row or a matrix on its left needs.
    fn size_right_factor(
        &mut self,
        left: &Placed,
        join: Join,
        (written, right): (&Expression, &mut Placed),
        is_last: bool,
    ) -> Fallible<()> {
        let is_inner = join == Join::At || join == Join::Times && left.0.is_row();
        let length = match (left.0.shape(), right.0.shape()) {
            (Dimensions::Scalar, _) | (_, Dimensions::Matrix(..)) => return Ok(()),
            (Dimensions::Vector(length) | Dimensions::Matrix(_, length), _) => length,
        };
        // `x'*1` could be a multiple too, but nobody writes that one.
        if is_inner && self.is_ones(written) {
            right.0 = self.filled(Dimensions::Vector(length), 1.0, right.1)?;
            return Ok(());
        }
        let follows_matrix = join == Join::Times && matches!(left.0.shape(), Dimensions::Matrix(..));
        let is_vector = is_inner
            || join == Join::Each && right.0.is_scalar() && matches!(left.0.shape(), Dimensions::Vector(_))
            || follows_matrix && !right.0.is_scalar()
            || follows_matrix
                && is_last
                && self.open_variables(&right.0).first().is_some_and(|&symbol| self.may_extend(symbol, right.1));
        if is_vector
            && right.0.shape().size() <= length
            && !(right.0.shape().size() == length && self.is_growing(&left.0))
        {
            self.widen(right, Dimensions::Vector(length))?;
        } else if let Some(symbol) = written.name().filter(|&symbol| self.is_open(symbol) && right.0.is_scalar())
            && self.findings.is_extended
            && join == Join::Times
        {
            self.note_single(symbol, right.1);
        }
        Ok(())
    }

    fn is_growing(&self, value: &Value) -> bool {
        !self.open_variables(value).is_empty()
    }

    fn join(&mut self, left: &Placed, join: Join, right: &Placed) -> Fallible<Placed> {
        let span = cover(left.1, right.1);
        let sign = || self.source.get(left.1.end..right.1.start).unwrap_or("");
        let value = match (left.0.shape(), join, right.0.shape()) {
            (_, Join::Over, Dimensions::Matrix(..)) if !sign().contains("./") => {
                return syntax(span, "A matrix cannot be a divisor. To divide by each element, write ./ for the /.");
            }
            (_, Join::Over, _) => self.pairwise(left, right, span, Builder::quotient)?,
            (Dimensions::Scalar, Join::At, _) => Value::Scalar(self.needs_vector(left, "“@”")?),
            (_, Join::At, Dimensions::Scalar) => Value::Scalar(self.needs_vector(right, "“@”")?),
            (_, Join::Each, _) | (Dimensions::Scalar, ..) | (.., Dimensions::Scalar) => {
                self.pairwise(left, right, span, Builder::product)?
            }
            // `[1; 2]` is a matrix of one column too.
            (Dimensions::Vector(2..), Join::Times, Dimensions::Vector(1))
                if !left.0.is_row() && !self.is_growing(&right.0) =>
            {
                self.pairwise(left, &(Value::Scalar(right.0.at(0)), right.1), span, Builder::product)?
            }
            (_, Join::At, _) | (Dimensions::Matrix(..), ..) => self.matrix_product(left, right, span)?,
            _ if left.0.is_row() => self.matrix_product(left, right, span)?,
            (.., Dimensions::Matrix(..)) => {
                let message = "A matrix multiplies a vector from the left, as in A*x. From the right, it needs a transpose: x'*A.";
                return syntax(span, message).mend(gap_at(left.1.end), "'");
            }
            _ if right.0.is_row() => {
                let [a, b] = [left, right].map(|(_, span)| self.quote(*span));
                return syntax(
                    span,
                    format!(
                        "“{a}” times “{b}” may be an inner or an outer product. Put the transposed vector first, as in c'*x."
                    ),
                );
            }
            // Lecture notes write `c x` for the inner product.
            _ if self.model.translation.is_some() && !sign().contains('*') => self.matrix_product(left, right, span)?,
            _ => {
                self.marks.insert((right.1.start, right.1.end), Mark::OnEachElement);
                self.pairwise(left, right, span, Builder::product)?
            }
        };
        Ok((value, span))
    }

    pub(super) fn transpose(&mut self, inner: &Expression) -> Fallible<Value> {
        let placed = self.point(inner)?;
        if placed.0.is_scalar() {
            return self.needs_vector(&placed, "A transpose").map(Value::Scalar);
        }
        self.transposed(&placed)
    }

    fn transposed(&mut self, (value, span): &Placed) -> Fallible<Value> {
        let Dimensions::Matrix(rows, columns) = value.shape() else { return Ok(value.clone().oriented(true)) };
        self.build(Dimensions::Matrix(columns, rows), *span, |_, at| Ok(value.at(at % rows * columns + at / rows)))
    }

    pub(super) fn filled(&mut self, shape: Dimensions, number: f64, span: Span) -> Fallible<Value> {
        self.build(shape, span, |_, _| Ok(Value::number(number).at(0)))
    }
}
