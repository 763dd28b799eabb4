//! From an expression to its value, with every size checked.

use super::builder::{Builder, Operand};
use super::sizes::{Size, digits_as_indices};
use super::value::{Dimensions, Term, Value};
use super::{Lowering, Mark};
use crate::language::fault::{Fallible, Mend, limit, syntax};
use crate::language::limits;
use crate::language::scope::Meaning;
use crate::language::syntax::{Expression, Form, Statement};
use crate::language::typos::nearest;
use crate::language::words::Symbol;
use crate::result::Span;

/// A value and the text that it came from.
pub type Placed = (Value, Span);

impl<'a> Lowering<'a> {
    pub fn evaluate(&mut self, expression: &Expression) -> Fallible<Placed> {
        let span = expression.span;
        // Outside sums and functions, the length of the text bounds the work.
        self.builder.spend(usize::from(!self.locals.is_empty()), span)?;
        self.depth += 1;
        let value = self.value_of(&expression.form, span);
        self.depth -= 1;
        Ok((value?, span))
    }

    fn value_of(&mut self, form: &Form, span: Span) -> Fallible<Value> {
        match form {
            Form::Number(value) => Ok(Value::number(*value)),
            Form::Numbers(numbers) => self.numbers(numbers, span),
            Form::Name(symbol) => self.named(*symbol, span),
            Form::Local(symbol) => self.local(*symbol, span),
            Form::Sum(terms) => self.sum(terms, span),
            Form::Product(factors) => self.product(factors),
            Form::Power(pair) => self.power(pair, span),
            Form::Call(function, arguments) => self.call(*function, arguments, span),
            Form::Apply(function, arguments) => self.apply(function, arguments, span),
            Form::Transpose(inner) => self.transpose(inner),
            Form::Index(base, indices) => self.index(base, indices),
            Form::Range(notation, parts) => self.range_as_vector(*notation, parts, span),
            Form::List(items) => self.list(items, span),
            Form::Group(inner) => Ok(self.evaluate(inner)?.0),
            Form::Over(over) => self.over(over, span),
            Form::Pieces(condition, branches) => self.pieces(condition, branches, span),
            Form::Member(whole, member) => self.member_of(whole, *member, span),
            Form::Infinity => syntax(span, "Infinity can only be a bound, as in x <= inf. Write a finite number."),
            Form::Label(_) | Form::Whole | Form::Dots => {
                syntax(span, "This can only be an index by itself, as in x[i, :].")
            }
        }
    }

    pub(super) fn evaluate_all<'e>(
        &mut self,
        items: impl IntoIterator<Item = &'e Expression>,
    ) -> Fallible<Vec<Placed>> {
        let mut values = Vec::new();
        for item in items {
            values.push(self.evaluate(item)?);
        }
        Ok(values)
    }

    fn numbers(&mut self, numbers: &[f64], span: Span) -> Fallible<Value> {
        self.builder.spend(if self.locals.is_empty() { 0 } else { numbers.len() }, span)?;
        Ok(Value::constants(Dimensions::Vector(numbers.len()), numbers.iter().copied()))
    }

    fn named(&mut self, symbol: Symbol, span: Span) -> Fallible<Value> {
        if let Some(value) = &self.values[symbol] {
            return Ok(value.clone());
        }
        let (name, meaning) = (&self.names[symbol], self.scope.meanings[symbol]);
        if let Some(value) = name.constant().filter(|_| meaning != Meaning::Free) {
            return Ok(Value::number(value));
        }
        let Some((vector, whole)) = self.names.stem(symbol).and_then(|stem| Some((stem, self.values[stem].clone()?)))
        else {
            return self.without_value(symbol, span);
        };
        if whole.is_scalar() {
            // The vector gets its size after this pass.
            return if self.findings.sizes[vector] == Size::Unknown {
                self.without_value(symbol, span)
            } else {
                self.stand_in(Dimensions::Scalar, span)
            };
        }
        let indices = digits_as_indices(&name.text, whole.shape().lengths().len());
        // A lone `x0` is more often a starting point than an element.
        if indices.contains(&0.0) && self.names.find(&format!("{}1", self.names[vector].text)).is_some() {
            self.count_from_zero(vector, span);
        }
        self.element(&whole, vector, &indices, span)
    }

    /// Sizes and indices are evaluated before the variables are, and a choice can bring in no new name.
    fn without_value<T>(&self, symbol: Symbol, span: Span) -> Fallible<T> {
        let name = &self.names[symbol].text;
        let known = self.names.all().iter().zip(&self.values).filter(|(_, value)| value.is_some());
        // Only the first fault is shown, and the search takes a pass over the names.
        match self.fault.is_none().then(|| nearest(name, known.map(|(name, _)| name.text.as_str()))).flatten() {
            Some(meant) => {
                syntax(span, format!("“{name}” has no value here. Did you mean “{meant}”?")).mend(span, meant)
            }
            None => syntax(span, format!("“{name}” has no value here. Give it one: param {name} = 3.")),
        }
    }

    fn local(&self, symbol: Symbol, span: Span) -> Fallible<Value> {
        match self.locals.iter().rfind(|(own, _)| *own == symbol) {
            Some((_, value)) => Ok(value.clone()),
            None => syntax(span, format!("“{}” has no value yet here. Give its range first.", self.names[symbol].text)),
        }
    }

    /// One of the model's own functions.
    fn apply(&mut self, function: &Expression, arguments: &[Expression], span: Span) -> Fallible<Value> {
        let statement = function.name().and_then(|symbol| self.statement_of(symbol));
        let name = || self.quote(function.span);
        let (names, body) = match statement {
            Some(Statement::Let { arguments: names, value, .. }) if names.len() == arguments.len() => (names, value),
            Some(Statement::Let { arguments: names, .. }) if !names.is_empty() => {
                let names: Vec<_> = names.iter().map(|name| &*self.names[name.symbol].text).collect();
                return syntax(span, format!("“{0}” takes other arguments: {0}({1}).", name(), names.join(", ")));
            }
            _ => {
                return syntax(
                    span,
                    format!("“{0}” is no function. Define it first, as in: let {0}(t) = t^2.", name()),
                );
            }
        };
        if self.depth > limits::NESTING {
            return limit(
                span,
                format!("With its functions put in, this exceeds the nesting limit of {}.", limits::NESTING),
            );
        }
        let (values, outer) = (self.evaluate_all(arguments)?, self.locals.len());
        self.locals.extend(names.iter().zip(values).map(|(name, (value, _))| (name.symbol, value)));
        let (value, _) = self.evaluate(body)?;
        self.locals.truncate(outer);
        Ok(value)
    }

    /// Builds a value element by element.
    pub(super) fn build(
        &mut self,
        shape: Dimensions,
        span: Span,
        mut element: impl FnMut(&mut Builder<'a>, usize) -> Fallible<Term>,
    ) -> Fallible<Value> {
        self.builder.spend(shape.size(), span)?;
        if shape == Dimensions::Scalar {
            return element(&mut self.builder, 0).map(Value::Scalar);
        }
        let terms = (0..shape.size()).map(|index| element(&mut self.builder, index)).collect::<Fallible<_>>()?;
        Ok(Value::Array(shape, terms))
    }

    /// The shape of an operation on each element, in which a scalar goes with anything.
    pub(super) fn common_shape(&mut self, operands: &[&Placed]) -> Fallible<Dimensions> {
        let mut arrays = operands.iter().filter(|(value, _)| !value.is_scalar());
        let Some(largest) = arrays.clone().map(|(value, _)| value.shape()).max_by_key(|shape| shape.size()) else {
            return Ok(Dimensions::Scalar);
        };
        if self.findings.is_extended || self.findings.changed {
            operands
                .iter()
                .filter(|(value, _)| value.shape() != largest)
                .for_each(|(value, _)| self.stretch(value, largest));
        }
        match arrays.next().and_then(|first| Some((first, arrays.find(|other| other.0.shape() != first.0.shape())?))) {
            Some((first, other)) => self.mismatch(first, other, "Make them the same size."),
            None => Ok(largest),
        }
    }

    pub(super) fn mismatch<T>(&self, a: &Placed, b: &Placed, mend: &str) -> Fallible<T> {
        let [first, second] = [a, b].map(|(value, span)| format!("“{}” is a {}", self.quote(*span), value.shape()));
        let span = Span { start: a.1.start.min(b.1.start), end: a.1.end.max(b.1.end) };
        syntax(span, format!("The sizes do not agree: {first}, but {second}. {mend}"))
    }

    pub(super) fn pairwise(
        &mut self,
        a: &Placed,
        b: &Placed,
        span: Span,
        operation: fn(&mut Builder<'a>, Operand, Operand, Span) -> Fallible<Term>,
    ) -> Fallible<Value> {
        let shape = self.common_shape(&[a, b])?;
        let value =
            self.build(shape, span, |builder, at| operation(builder, (a.0.at(at), a.1), (b.0.at(at), b.1), span))?;
        Ok(value.oriented(a.0.is_row() || b.0.is_row()))
    }

    fn sum(&mut self, terms: &[(f64, Expression)], span: Span) -> Fallible<Value> {
        let values = self.evaluate_all(terms.iter().map(|(_, term)| term))?;
        let sum = self.add_up(&values, &|at| terms[at].0, span)?;
        if let ([(first, a), (second, b)], [left, right]) = (terms, &values[..])
            && first != second
        {
            for (one, other, point) in [(left, right, b), (right, left, a)] {
                self.find_landmark(&one.0, point, &other.0);
                // Here x could as well be a point, from which another is taken.
                let symbol = self.owner(&one.0).filter(|&symbol| self.is_open(symbol) && one.0.is_scalar());
                if let Some(symbol) = symbol.filter(|_| self.findings.is_extended && !other.0.is_scalar()) {
                    self.note_single(symbol, one.1);
                }
            }
        }
        Ok(sum)
    }

    /// The sum of values, each with its sign, element by element.
    pub(super) fn add_up(&mut self, values: &[Placed], sign: &dyn Fn(usize) -> f64, span: Span) -> Fallible<Value> {
        let shape = self.common_shape(&values.iter().collect::<Vec<_>>())?;
        self.builder.spend(shape.size().saturating_mul(values.len().saturating_sub(1)), span)?;
        let mut signed = Vec::with_capacity(values.len());
        let sum = self.build(shape, span, |builder, index| {
            signed.clear();
            signed.extend(values.iter().enumerate().map(|(at, (value, _))| value.at(index).scaled(sign(at))));
            builder.sum(&signed, span)
        })?;
        Ok(sum.oriented(values.iter().any(|(value, _)| value.is_row())))
    }

    fn power(&mut self, [base, exponent]: &[Expression; 2], span: Span) -> Fallible<Value> {
        let is_t = exponent.ungrouped().name().is_some_and(|symbol| self.names[symbol].text == "T");
        let on_each = self.source[base.span.end.min(span.end)..].trim_start().starts_with(".^");
        let base = if on_each && self.findings.is_extended { self.point(base)? } else { self.evaluate(base)? };
        let exponent = self.evaluate(exponent)?;
        match base.0.shape() {
            Dimensions::Vector(_) | Dimensions::Matrix(..) if is_t && !on_each => {
                let name = self.quote(base.1);
                syntax(
                    span,
                    format!("“T” is a name here, so this is ambiguous. Write {name}' for the transpose, or {name}.^T."),
                )
            }
            Dimensions::Matrix(..) if !on_each => {
                syntax(span, "A matrix has no powers here. Write A*A for the product, or A.^2 for each element.")
            }
            _ => self.pairwise(&base, &exponent, span, Builder::power),
        }
    }

    fn list(&mut self, items: &[Expression], span: Span) -> Fallible<Value> {
        let values = self.evaluate_all(items)?;
        let is_below =
            |pair: &[Placed]| self.source.get(pair[0].1.end..pair[1].1.start).is_some_and(|sign| sign.contains(';'));
        if values.len() > 1
            && values.iter().any(|(value, _)| matches!(value.shape(), Dimensions::Matrix(..)))
            && values.windows(2).all(is_below)
        {
            self.marks.insert((span.start, span.end), Mark::Blocks);
            return self.blocks(&values, span);
        }
        self.stack(&values, span)
    }

    /// The vector of some numbers, or the matrix of some rows.
    pub(super) fn stack(&mut self, values: &[Placed], span: Span) -> Fallible<Value> {
        let first = values[0].0.shape();
        if let Some((value, place)) = values.iter().find(|(value, _)| value.shape() != first) {
            let (text, shape) = (self.quote(*place), value.shape());
            let cause = format!("“{text}” is a {shape}, but the first item of its list is a {first}");
            return syntax(*place, format!("The sizes do not agree: {cause}. Make them the same size."));
        }
        let shape = match first {
            Dimensions::Scalar => Dimensions::Vector(values.len()),
            Dimensions::Vector(columns) => Dimensions::Matrix(values.len(), columns),
            Dimensions::Matrix(..) => {
                return syntax(span, "A list of matrices is not supported. To put one below the other, write [A; B].");
            }
        };
        self.builder.spend(shape.size(), span)?;
        Ok(Value::Array(shape, values.iter().flat_map(|(value, _)| value.terms()).copied().collect()))
    }
}
