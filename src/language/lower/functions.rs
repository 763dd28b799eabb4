//! The built-in functions.

use super::Lowering;
use super::builder::Builder;
use super::evaluate::Placed;
use super::value::{Dimensions, Term, Value};
use crate::expr::{Function, Id, Node};
use crate::language::builtins::Builtin;
use crate::language::fault::{Fallible, syntax};
use crate::language::syntax::{Expression, Form, Join};
use crate::result::Span;

impl Lowering<'_> {
    /// The parser has checked the number of arguments.
    pub(super) fn call(&mut self, builtin: Builtin, written: &[Expression], span: Span) -> Fallible<Value> {
        let arguments = match builtin {
            Builtin::Norm => return self.norm(&written[0], written.get(1), span).map(Value::Scalar),
            Builtin::Filled(number) => {
                return self.shape(written, None).and_then(|shape| self.filled(shape, number, span));
            }
            Builtin::Identity => vec![(self.call(Builtin::Filled(1.0), written, span)?, span)],
            Builtin::Quad => vec![self.point(&written[0])?, self.evaluate(&written[1])?],
            _ => self.evaluate_all(written)?,
        };
        if builtin == Builtin::Sum {
            self.note_summed_product(&written[0], &arguments[0].0);
        }
        self.builtin(builtin, arguments, span)
    }

    fn builtin(&mut self, builtin: Builtin, mut arguments: Vec<Placed>, span: Span) -> Fallible<Value> {
        match builtin {
            Builtin::Each(function) => return self.each(function, &arguments[0], span),
            Builtin::Pow => return self.pairwise(&arguments[0], &arguments[1], span, Builder::power),
            Builtin::Logarithm(base) => {
                let natural = (self.each(Function::Log, &arguments[0], span)?, span);
                return self.pairwise(
                    &natural,
                    &(Value::number(Function::Log.value(base)), span),
                    span,
                    Builder::quotient,
                );
            }
            _ => {}
        }
        for (value, _) in &arguments {
            self.builder.spend(value.shape().size(), span)?;
        }
        let name = format!("“{}”", builtin.name());
        match (builtin, &mut arguments[..]) {
            (Builtin::Cov, [table]) => self.covariance(table, span),
            (_, [only @ (Value::Scalar(_), _)]) => self.needs_vector(only, &name).map(Value::Scalar),
            (Builtin::Diag | Builtin::Identity, [only]) => self.diagonal(only, span),
            (Builtin::Diag, entries) => match self.stack(entries, span)? {
                vector @ Value::Array(Dimensions::Vector(_), _) => self.diagonal(&(vector, span), span),
                _ => syntax(span, "“diag” takes one vector, one matrix, or single numbers."),
            },
            (Builtin::Mean, [only]) => self.mean(&only.0, span),
            (Builtin::Length, [only]) => Ok(Value::number(self.length(&name, only)? as f64)),
            (Builtin::Trace, [only]) => {
                let diagonal = self.diagonal(only, span)?;
                self.builder.sum(diagonal.terms(), span).map(Value::Scalar)
            }
            (Builtin::Dot, [a, b]) => self.dot(a, b, span).map(Value::Scalar),
            (Builtin::Quad, [vector, matrix]) => {
                if let Dimensions::Matrix(rows, _) = matrix.0.shape() {
                    self.widen(vector, Dimensions::Vector(rows))?;
                }
                self.quad(vector, matrix, span).map(Value::Scalar)
            }
            _ => {
                let has_arrays = arguments.len() > 1 && arguments.iter().any(|(value, _)| !value.is_scalar());
                if has_arrays {
                    self.notes
                        .add(span, format!("{name} gives one number for all elements together, not one for each."));
                }
                self.fold(builtin, &arguments, span).map(Value::Scalar)
            }
        }
    }

    /// To NumPy, the `C*x` of `sum(C*x)` is a product of elements.
    fn note_summed_product(&mut self, written: &Expression, value: &Value) {
        let is_matrix = |part: &Expression| {
            part.name()
                .and_then(|symbol| self.values[symbol].as_ref())
                .is_some_and(|value| matches!(value.shape(), Dimensions::Matrix(..)))
        };
        if let (Form::Product(factors), Dimensions::Matrix(..)) = (&written.form, value.shape())
            && factors.iter().filter(|(join, factor)| *join == Join::Times && is_matrix(factor)).count() > 1
        {
            self.notes
                .add(written.span, "This is read as a matrix product. For that of each element, write .* for the *.");
        }
    }

    pub(super) fn each(&mut self, function: Function, (value, place): &Placed, span: Span) -> Fallible<Value> {
        let result =
            self.build(value.shape(), span, |builder, at| builder.apply(function, (value.at(at), *place), span))?;
        Ok(result.oriented(value.is_row()))
    }

    /// The sum, the product, the least or the greatest of all elements.
    pub(super) fn fold(&mut self, builtin: Builtin, arguments: &[Placed], span: Span) -> Fallible<Term> {
        let mut terms: Vec<Term> = arguments.iter().flat_map(|(value, _)| value.terms()).copied().collect();
        match builtin {
            Builtin::Sum => self.builder.sum(&terms, span),
            Builtin::Prod => {
                // In pairs, which keeps the graph shallow.
                while terms.len() > 1 {
                    let pair = |pair: &[Term]| match *pair {
                        [a, b] => self.builder.product((a, span), (b, span), span),
                        _ => Ok(pair[0]),
                    };
                    terms = terms.chunks(2).map(pair).collect::<Fallible<_>>()?;
                }
                Ok(terms.pop().unwrap_or(Term::constant(1.0)))
            }
            _ => {
                let ids = self.nodes(arguments)?;
                self.builder.add(if builtin == Builtin::Min { Node::Min(ids) } else { Node::Max(ids) }, span)
            }
        }
    }

    fn dot(&mut self, a: &mut Placed, b: &mut Placed, span: Span) -> Fallible<Term> {
        let (short, long) =
            if a.0.is_scalar() || a.0.shape().size() < b.0.shape().size() { (&mut *a, &*b) } else { (&mut *b, &*a) };
        if matches!(long.0.shape(), Dimensions::Vector(_)) && short.0.shape() != long.0.shape() {
            self.widen(short, long.0.shape())?;
        }
        if let Some(single) = [&*a, &*b].into_iter().find(|(value, _)| value.is_scalar()) {
            return self.needs_vector(single, "“dot”");
        }
        if self.length("“dot”", a)? != self.length("“dot”", b)? {
            return self.mismatch(a, b, "dot needs two vectors of the same size.");
        }
        self.builder.dot(a.0.terms(), b.0.terms(), span)
    }

    fn norm(&mut self, vector: &Expression, order: Option<&Expression>, span: Span) -> Fallible<Term> {
        let vector = self.point(vector)?;
        if !vector.0.is_scalar() {
            self.length("“norm”", &vector)?;
        }
        let order = match order {
            None => 2.0,
            Some(order) => match self.sides(std::slice::from_ref(order.ungrouped()))?[0].0.as_number() {
                Some(number @ 1.0..) => number,
                _ => {
                    return syntax(
                        order.span,
                        "The order of a norm is a number from 1 to inf. For two elements, write norm([x, y]).",
                    );
                }
            },
        };
        let sizes = if order == 2.0 { vector } else { (self.each(Function::Abs, &vector, span)?, span) };
        if order.is_infinite() {
            return self.fold(Builtin::Max, &[sizes], span);
        }
        let powers = self.each(Function::Power(order), &sizes, span)?;
        let total = self.builder.sum(powers.terms(), span)?;
        self.builder.apply(Function::Power(1.0 / order), (total, span), span)
    }

    pub(super) fn nodes(&mut self, arguments: &[Placed]) -> Fallible<Vec<Id>> {
        let operands = arguments.iter().flat_map(|(value, span)| value.terms().iter().map(|&term| (term, *span)));
        operands.map(|operand| self.builder.node(operand)).collect()
    }

    fn length(&self, function: &str, (value, span): &Placed) -> Fallible<usize> {
        match value.shape() {
            Dimensions::Vector(length) => Ok(length),
            shape => {
                let mend = "Take one of its rows or columns, as in A[1, :].";
                syntax(
                    *span,
                    format!("{function} needs a vector here, but “{}” is a {shape}. {mend}", self.quote(*span)),
                )
            }
        }
    }
}
