//! The built-in functions, in the notation of a textbook.

use super::{THIN_SPACE, Typesetter, atoms};
use crate::language::builtins::{ABS, Builtin, SQRT};
use crate::language::lower::Dimensions;
use crate::language::syntax::{Expression, Form, Join};

impl Typesetter<'_> {
    pub(super) fn call(&mut self, function: Builtin, arguments: &[Expression]) {
        // A function that makes one number of a vector takes all of it, even under a summation sign.
        let outer = self.in_sum;
        self.in_sum &= acts_on_elements(function);
        match (function, arguments) {
            (SQRT, [radicand]) => self.element("msqrt", |this| this.enclosed(radicand)),
            (ABS, [inner]) => self.fenced("|", "|", |this| this.enclosed(inner)),
            (Builtin::Norm, [inner]) => self.fenced("‖", "‖", |this| this.enclosed(inner)),
            (Builtin::Dot, [left, right]) => self.transposed(left, &[right]),
            (Builtin::Quad, [vector, matrix]) => self.transposed(vector, &[matrix, vector]),
            (Builtin::Sum, [summand]) if self.has_elements(summand) => self.summation(summand),
            (Builtin::Norm, [_, order]) => {
                let parts = (
                    self.capture(|this| this.call(function, &arguments[..1])),
                    self.capture(|this| this.script(order)),
                );
                self.attach(parts, None);
            }
            (Builtin::Pow, [base, exponent]) => self.raised(base, |this| this.script(exponent)),
            _ => self.applied(|this| this.attach(atoms::name(function.name()), None), arguments),
        }
        self.in_sum = outer;
    }

    /// A function that `name` writes, and its arguments.
    pub(super) fn applied(&mut self, name: impl FnOnce(&mut Self), arguments: &[Expression]) {
        self.element("mrow", |this| {
            name(this);
            this.put(r#"<mo lspace="0" rspace="0">&#x2061;</mo>"#);
            this.fenced("(", ")", |this| this.separated(arguments));
        });
    }

    pub(super) fn transposed(&mut self, first: &Expression, rest: &[&Expression]) {
        self.element("mrow", |this| {
            this.raised(first, |this| this.put(r#"<mi mathvariant="normal">T</mi>"#));
            for (index, factor) in rest.iter().enumerate() {
                this.put(if index > 0 { THIN_SPACE } else { "" });
                if this.exhausted() {
                    return;
                }
                match factor.form {
                    Form::Sum(_) | Form::Product(_) => this.bracketed(factor),
                    _ => this.expression(factor),
                }
            }
        });
    }

    fn summation(&mut self, summand: &Expression) {
        self.in_sum = true;
        self.element("mrow", |this| {
            this.put(r#"<msub><mo largeop="false" lspace="0" rspace="0.17em">∑</mo><mi>i</mi></msub>"#);
            this.operand(summand);
        });
    }

    /// As `r*x` is for a transposed `r`.
    fn is_inner_product(&self, factors: &[(Join, Expression)]) -> bool {
        let is_row = |symbol| self.model.value(symbol).is_some_and(|value| value.is_row());
        factors.iter().any(|(_, factor)| factor.any_name(is_row))
    }

    /// Whether an element of the expression is the same expression in the elements of its vectors.
    fn has_elements(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Number(_) => true,
            Form::Name(symbol) => {
                !matches!(self.shape(*symbol), Dimensions::Matrix(..)) && self.model.names[*symbol].text != "i"
            }
            Form::Sum(terms) => terms.iter().all(|(_, term)| self.has_elements(term)),
            Form::Product(factors) => {
                factors.iter().all(|(join, factor)| *join != Join::At && self.has_elements(factor))
                    && !self.is_inner_product(factors)
            }
            Form::Power(pair) => pair.iter().all(|part| self.has_elements(part)),
            Form::Index(base, indices) => {
                self.has_elements(base) && indices.iter().all(|index| matches!(index.form, Form::Number(_)))
            }
            Form::Call(function, arguments) => acts_on_elements(*function) && self.has_elements(&arguments[0]),
            Form::Group(inner) => self.has_elements(inner),
            _ => false,
        }
    }
}

fn acts_on_elements(function: Builtin) -> bool {
    matches!(function, Builtin::Each(_))
}
