//! Subscripts and superscripts, which stand above one another on a name that has both.

use super::{Typesetter, atoms};
use crate::language::builtins::{ABS, Builtin};
use crate::language::lower::Dimensions;
use crate::language::syntax::{Expression, Form};
use crate::language::words::Symbol;

impl Typesetter<'_> {
    /// The markup that `content` writes, taken back out.
    pub(super) fn capture(&mut self, content: impl FnOnce(&mut Self)) -> String {
        let start = self.out.len();
        self.depth += 1;
        content(self);
        self.depth -= 1;
        self.out.split_off(start)
    }

    pub(super) fn name(&mut self, symbol: Symbol) {
        self.attach(atoms::name(&self.model.names[symbol].text), None);
    }

    pub(super) fn attach(&mut self, (base, below): (String, String), above: Option<&str>) {
        let markup = match (below.is_empty(), above) {
            (true, None) => base,
            (true, Some(above)) => format!("<msup>{base}{above}</msup>"),
            (false, None) => format!("<msub>{base}<mrow>{below}</mrow></msub>"),
            (false, Some(above)) => format!("<msubsup>{base}<mrow>{below}</mrow>{above}</msubsup>"),
        };
        self.put(&markup);
    }

    pub(super) fn script(&mut self, expression: &Expression) {
        let outer = std::mem::replace(&mut self.in_script, true);
        self.enclosed(expression);
        self.in_script = outer;
    }

    /// `base` with the one element that `exponent` writes above it.
    pub(super) fn raised(&mut self, base: &Expression, exponent: impl FnOnce(&mut Self)) {
        self.operands += 1;
        let parts = self.parts(base);
        let above = self.capture(exponent);
        self.attach(parts, Some(&above));
    }

    /// A base as one element, and its subscript.
    pub(super) fn parts(&mut self, expression: &Expression) -> (String, String) {
        let add = |(base, own): (String, String), index: &str| {
            let comma = if own.is_empty() { "" } else { r#"<mo rspace="0">,</mo>"# };
            (base, format!("{own}{comma}{index}"))
        };
        match &expression.form {
            Form::Name(symbol) => {
                let parts = atoms::name(&self.model.names[*symbol].text);
                if self.in_sum && self.shape(*symbol) != Dimensions::Scalar { add(parts, "<mi>i</mi>") } else { parts }
            }
            Form::Local(symbol) => atoms::name(&self.model.names[*symbol].text),
            Form::Index(base, indices) => {
                let outer = std::mem::take(&mut self.in_sum);
                let mut parts = self.parts(base);
                for index in indices {
                    parts = add(parts, &self.capture(|this| this.script(index)));
                }
                self.in_sum = outer;
                parts
            }
            Form::Call(Builtin::Norm, arguments) if arguments.len() == 2 => {
                let bars = self.capture(|this| this.call(Builtin::Norm, &arguments[..1]));
                (bars, self.capture(|this| this.script(&arguments[1])))
            }
            form => {
                let fenced = matches!(
                    form,
                    Form::Group(_) | Form::List(_) | Form::Numbers(_) | Form::Apply(..) | Form::Member(..)
                ) || matches!(form, Form::Call(ABS | Builtin::Norm, _))
                    || matches!(form, Form::Number(value) if !atoms::is_scientific(*value));
                let set = if fenced { Self::expression } else { Self::bracketed };
                (self.capture(|this| set(this, expression)), String::new())
            }
        }
    }
}
