//! Statements and operators in MathML Core. Every expression is set as the lowering read it.

mod arrays;
mod calls;
mod indices;
mod scripts;
mod statements;

use super::atoms;
use crate::language::builtins::Builtin;
use crate::language::lower::{Dimensions, Lowering, Mark};
use crate::language::syntax::{Expression, Form, Join};
use crate::language::words::Symbol;

/// Operands in one statement, after which dots stand for the rest.
const MOST_OPERANDS: usize = 150;
/// All that a double has.
const ALL_DIGITS: usize = 17;
const COMMA: &str = r#"<mo separator="true">,</mo>"#;
const DOTS: &str = "<mi>⋯</mi>";
const ON_EACH_ELEMENT: &str = "<mo>⊙</mo>";
const THIN_SPACE: &str = r#"<mspace width="0.17em"></mspace>"#;

pub struct Typesetter<'a> {
    model: &'a Lowering<'a>,
    out: String,
    operands: usize,
    /// Elements open inside the current child of `<math>`.
    depth: usize,
    /// Inside an exponent or a subscript, where a fraction is set with a slash.
    in_script: bool,
    /// Under a summation sign, where a vector stands for its element i.
    in_sum: bool,
}

impl<'a> Typesetter<'a> {
    pub fn new(model: &'a Lowering<'a>) -> Self {
        let out = r#"<math displaystyle="true"><mrow>"#.into();
        Self { model, out, operands: 0, depth: 0, in_script: false, in_sum: false }
    }

    fn finish(self) -> String {
        self.out + "</mrow></math>"
    }

    pub fn name_alone(mut self, symbol: Symbol) -> String {
        self.name(symbol);
        self.finish()
    }

    fn put(&mut self, markup: &str) {
        self.out.push_str(markup);
    }

    fn element(&mut self, tag: &str, content: impl FnOnce(&mut Self)) {
        self.out.extend(["<", tag, ">"]);
        self.depth += 1;
        content(self);
        self.depth -= 1;
        self.out.extend(["</", tag, ">"]);
    }

    /// An operator between two operands. A line may break after one that stands outside everything.
    fn infix(&mut self, sign: char) {
        let spacing = if self.in_script { r#" lspace="0" rspace="0""# } else { "" };
        let sign = match sign {
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            sign => sign.to_string(),
        };
        self.put(&format!(r#"<mo form="infix"{spacing}>{sign}</mo>"#));
        if self.depth == 0 {
            self.put("</mrow><mrow>");
        }
    }

    /// A word between formulas. A line may break before one that stands outside everything.
    fn word(&mut self, word: &str) {
        let is_first = self.out.ends_with("<mrow>");
        self.put(if is_first { "" } else { r#"<mspace width="0.8em"></mspace>"# });
        if self.depth == 0 && !is_first {
            self.put("</mrow><mrow>");
        }
        self.put(&format!(r#"<mtext>{word}</mtext><mspace width="0.4em"></mspace>"#));
    }

    /// Brackets grow only around what is tall, as a printer would set them.
    fn fenced(&mut self, open: &str, close: &str, content: impl FnOnce(&mut Self)) {
        self.element("mrow", |this| {
            let start = this.out.len();
            this.element("mrow", content);
            let tall = ["<mfrac", "<mtable", "<munder"].iter().any(|tag| this.out[start..].contains(tag));
            let fence =
                |sign, form| format!(r#"<mo form="{form}" stretchy="{tall}" lspace="0" rspace="0">{sign}</mo>"#);
            this.out.insert_str(start, &fence(open, "prefix"));
            this.put(&fence(close, "postfix"));
        });
    }

    /// Writes dots if the statement has had its share of operands.
    fn exhausted(&mut self) -> bool {
        let exhausted = self.operands >= MOST_OPERANDS;
        if exhausted {
            self.put(DOTS);
        }
        exhausted
    }

    fn shape(&self, symbol: Symbol) -> Dimensions {
        self.model.value(symbol).map_or(Dimensions::Scalar, |value| value.shape())
    }

    fn expression(&mut self, expression: &Expression) {
        self.operands += usize::from(!matches!(expression.form, Form::Sum(_) | Form::Product(_)));
        match &expression.form {
            Form::Number(value) => self.put(&atoms::number(*value, ALL_DIGITS)),
            Form::Name(_) | Form::Local(_) | Form::Index(..) => {
                let parts = self.parts(expression);
                self.attach(parts, None);
            }
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.element("mrow", |this| this.product(factors)),
            Form::Power(pair) => self.raised(&pair[0], |this| this.script(&pair[1])),
            Form::Call(function, arguments) => self.call(*function, arguments),
            Form::Numbers(_) | Form::List(_) => self.array(expression),
            Form::Group(inner) => self.bracketed(inner.ungrouped()),
            Form::Apply(function, arguments) => self.applied(|this| this.expression(function), arguments),
            Form::Transpose(inner) => self.transposed(inner, &[]),
            Form::Over(over) => self.over(over),
            Form::Range(notation, parts) => self.fenced("{", "}", |this| this.range(*notation, parts)),
            Form::Pieces(..) => self.cases(expression),
            Form::Label(symbol) => self.put(&atoms::caption(&self.model.names[*symbol].text)),
            Form::Member(whole, member) => {
                let whole = whole.name().map_or("", |whole| &self.model.names[whole].text);
                self.put(&atoms::caption(&format!("{whole}.{}", self.model.names[*member].text)));
            }
            Form::Infinity => self.put("<mi>∞</mi>"),
            Form::Whole => self.put("<mi>:</mi>"),
            Form::Dots => self.put(DOTS),
        }
    }

    fn bracketed(&mut self, expression: &Expression) {
        self.fenced("(", ")", |this| this.expression(expression));
    }

    /// One element, for a place whose shape needs no brackets: a numerator, a radicand, an exponent.
    fn enclosed(&mut self, expression: &Expression) {
        self.element("mrow", |this| {
            if !this.exhausted() {
                this.expression(expression.ungrouped());
            }
        });
    }

    /// A term or factor, which is a sum only if it has a sign of its own, as in `2 * -x`.
    fn operand(&mut self, expression: &Expression) {
        match expression.form {
            Form::Sum(_) => self.bracketed(expression),
            _ => self.expression(expression),
        }
    }

    fn sum(&mut self, terms: &[(f64, Expression)]) {
        for (index, (sign, term)) in terms.iter().enumerate() {
            match (index, *sign < 0.0) {
                (0, false) => {}
                (0, true) => self.put(r#"<mo form="prefix" lspace="0" rspace="0">−</mo>"#),
                (_, negative) => self.infix(if negative { '−' } else { '+' }),
            }
            if self.exhausted() {
                return;
            }
            self.operand(term);
        }
    }

    /// `a*b/c/d*e` is the fraction ab over cd, times e.
    fn product(&mut self, factors: &[(Join, Expression)]) {
        for (index, run) in factors.chunk_by(|a, b| a.0 != Join::Over || b.0 == Join::Over).enumerate() {
            let (above, below) = run.split_at(run.partition_point(|(join, _)| *join != Join::Over));
            let plain = below.is_empty() && !matches!(above[0].1.form, Form::Number(_)) && !self.in_script;
            if index > 0 && self.is_on_each_element(&above[0]) {
                self.put(ON_EACH_ELEMENT);
            } else if index > 0 {
                self.put(if plain { THIN_SPACE } else { "<mo>⋅</mo>" });
            }
            if self.exhausted() {
                return;
            }
            match below {
                [] => self.factors(above),
                [(_, divisor)] if self.in_script => {
                    self.factors(above);
                    self.put(r#"<mo lspace="0" rspace="0" stretchy="false">/</mo>"#);
                    self.operand(divisor);
                }
                _ => self.element("mfrac", |this| {
                    for part in [above, below] {
                        match part {
                            [(_, only)] => this.enclosed(only),
                            _ => this.element("mrow", |this| this.factors(part)),
                        }
                    }
                }),
            }
        }
    }

    fn factors(&mut self, factors: &[(Join, Expression)]) {
        for (index, (_, factor)) in factors.iter().enumerate() {
            if index > 0 && self.is_on_each_element(&factors[index]) {
                self.put(ON_EACH_ELEMENT);
            } else if index > 0 {
                self.put(self.between(&factors[index - 1].1, factor));
            }
            if self.exhausted() {
                return;
            }
            match factor.form {
                // What follows a summation sign would seem to be summed too.
                Form::Call(Builtin::Sum, _) | Form::Over(_) | Form::Pieces(..) if index + 1 < factors.len() => {
                    self.bracketed(factor);
                }
                _ if self.model.mark(factor.span) == Some(Mark::Row) => self.transposed(factor, &[]),
                _ => self.operand(factor),
            }
        }
    }

    fn is_on_each_element(&self, (join, factor): &(Join, Expression)) -> bool {
        !self.in_sum && (*join == Join::Each || self.model.mark(factor.span) == Some(Mark::OnEachElement))
    }

    /// Letters stand side by side. Words and numbers need a dot between them.
    fn between(&self, left: &Expression, right: &Expression) -> &'static str {
        let is_word = |form: &Form| match form {
            Form::Name(symbol) | Form::Local(symbol) => !atoms::is_short(&self.model.names[*symbol].text),
            _ => matches!(form, Form::Member(..)),
        };
        match (&leading(left).form, &leading(right).form) {
            (_, Form::Number(_)) | (Form::Call(Builtin::Dot | Builtin::Quad, _), _) => "<mo>⋅</mo>",
            (Form::Number(_), right) if is_word(right) => THIN_SPACE,
            (left, right) if is_word(left) || is_word(right) => "<mo>⋅</mo>",
            (Form::Call(..) | Form::Apply(..), _) | (_, Form::Call(..) | Form::Apply(..) | Form::Over(_)) => THIN_SPACE,
            (Form::Number(value), _) if atoms::is_scientific(*value) => THIN_SPACE,
            _ => "<mo>&#x2062;</mo>",
        }
    }
}

/// What a factor starts with.
fn leading(factor: &Expression) -> &Expression {
    match &factor.form {
        Form::Power(pair) => leading(&pair[0]),
        Form::Index(base, _) | Form::Transpose(base) => leading(base),
        _ => factor,
    }
}
