//! Sums, products, powers and their operands.

use super::Parser;
use crate::language::builtins::{ABS, Builtin, SQRT};
use crate::language::fault::{Fallible, cover, fault, syntax};
use crate::language::syntax::{Expression, Form, Join};
use crate::language::token::{Bracket, Gap, Kind, Token};
use crate::language::words::{Keyword, Symbol};
use crate::result::{ErrorKind, Span};

impl Parser<'_> {
    fn sign(&mut self) -> Option<f64> {
        let sign = match self.peek().kind {
            Kind::Plus => 1.0,
            Kind::Minus => -1.0,
            _ => return None,
        };
        self.operator();
        Some(sign)
    }

    pub(super) fn expression(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        let sign = self.sign().unwrap_or(1.0);
        let term = self.product()?;
        if sign > 0.0 && !matches!(self.peek().kind, Kind::Plus | Kind::Minus) {
            return Ok(term);
        }
        let mut terms = vec![(sign, term)];
        while let Some(sign) = self.sign() {
            terms.push((sign, self.product()?));
        }
        Ok(self.built(Form::Sum(terms), first))
    }

    pub(super) fn product(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        let factor = self.factor()?;
        if self.at_join().is_none() && !self.at_factor() {
            return Ok(factor);
        }
        let mut factors = vec![(Join::Times, factor)];
        loop {
            let (join, factor) = match self.at_join() {
                Some(join) => {
                    self.note_fraction_after_power();
                    self.operator();
                    (join, self.factor()?)
                }
                None if self.at_factor() => {
                    let next = self.peek();
                    let factor = self.factor()?;
                    self.check_juxtaposition(&factors, next, &factor)?;
                    (Join::Times, factor)
                }
                None => return Ok(self.built(Form::Product(factors), first)),
            };
            factors.push((join, factor));
        }
    }

    fn at_join(&self) -> Option<Join> {
        match self.peek().kind {
            Kind::Times => Some(Join::Times),
            Kind::TimesEach => Some(Join::Each),
            Kind::At => Some(Join::At),
            Kind::Over => Some(Join::Over),
            _ => None,
        }
    }

    /// `x^1/2` is half of x, which nobody would write so.
    fn note_fraction_after_power(&mut self) {
        let (one, over, below) = (self.previous(), self.peek(), self.ahead(1));
        let raised = self.token(self.at.saturating_sub(2)).kind == Kind::Caret;
        if raised && over.kind == Kind::Over && self.text(one) == "1" && below.is_number() {
            let below = self.text(below);
            self.notes.add(one.span(), format!("“^1/{below}” is read as a division. For a root, write ^(1/{below})."));
        }
    }

    /// Whether a factor follows with no sign before it, as in `3x` or `x(1 - x)`.
    fn at_factor(&self) -> bool {
        let next = self.peek();
        match next.kind {
            Kind::Open(_) | Kind::Root => {
                next.gap != Gap::Line && self.remark().is_none() && !self.at_set_in_brackets()
            }
            Kind::Bar | Kind::DoubleBar => self.bar != Some(next.kind),
            Kind::Name(_) if next.gap == Gap::Line || self.at_objective() || self.at_heading() => false,
            Kind::Name(_) => match self.keyword(next) {
                Some(Keyword::Integer | Keyword::Binary) => next.gap == Gap::None,
                _ if self.subjects && self.at_set_word(0) => false,
                _ if self.conditions > 0 && (self.is_word(next, "then") || self.is_word(next, "else")) => false,
                Some(Keyword::Optimize(_)) => true,
                _ => !self.is_reserved(next),
            },
            // The 1 of `x^T 1` is a vector of ones.
            Kind::Number(_) => self.previous().kind == Kind::Transpose && next.gap != Gap::Line,
            _ => false,
        }
    }

    pub(super) fn is_reserved(&self, token: Token) -> bool {
        use Keyword::{And, For, Heading, If, In, Optimize, Or};
        matches!(self.keyword(token), Some(Optimize(_) | Heading | In | And | Or | If | For))
    }

    /// A power, with any signs before it: `-x^2` is −(x²).
    fn factor(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        if let Some(sign) = self.sign() {
            let operand = self.nested(Self::factor)?;
            return Ok(self.built(Form::Sum(vec![(sign, operand)]), first));
        }
        let base = self.indexed()?;
        let exponent = match self.peek().kind {
            Kind::Caret => {
                self.operator();
                self.nested(Self::factor)?
            }
            Kind::Raised(index) => self.number(index)?,
            _ => return Ok(base),
        };
        Ok(self.built(Form::Power(Box::new([base, exponent])), first))
    }

    /// An operand with its indices, members and transposes.
    fn indexed(&mut self) -> Fallible<Expression> {
        let (first, depth) = (self.peek(), self.depth);
        let mut operand = self.operand()?;
        loop {
            let next = self.peek();
            let takes_index = match operand.form {
                Form::Name(_) => next.gap != Gap::Line,
                Form::Index(..) | Form::Group(_) | Form::Call(..) | Form::Apply(..) | Form::Member(..) => {
                    next.gap == Gap::None
                }
                _ => false,
            };
            let form = match (next.kind, self.ahead(1).symbol()) {
                (Kind::Open(Bracket::Square), _) if takes_index => with_indices(operand, self.items()?),
                (Kind::Underscore, _) if takes_index && next.gap == Gap::None => {
                    self.advance();
                    let braced = self.peek().kind == Kind::Open(Bracket::Curly);
                    with_indices(operand, if braced { self.items()? } else { vec![self.script()?] })
                }
                (Kind::Transpose, _) => {
                    self.advance();
                    Form::Transpose(Box::new(operand))
                }
                (Kind::FullStop, Some(member)) if self.at_member(0) && !self.previous().is_number() => {
                    self.at += 2;
                    Form::Member(Box::new(operand), member)
                }
                _ => break,
            };
            self.descend()?;
            operand = self.built(form, first);
        }
        self.depth = depth;
        Ok(operand)
    }

    /// One name, number or bracket, as a subscript or a limit is. What follows is no argument or index of it.
    pub(super) fn script(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        match (first.kind, first.symbol()) {
            (_, Some(symbol)) => {
                self.advance();
                let is_infinity = self.keyword(first) == Some(Keyword::Infinity);
                Ok(self.built(if is_infinity { Form::Infinity } else { Form::Name(symbol) }, first))
            }
            (Kind::Raised(index), _) => self.number(index),
            _ => self.operand(),
        }
    }

    /// What follows `^`, or raised digits, if either is next.
    pub(super) fn upper_script(&mut self) -> Fallible<Option<Expression>> {
        let is_next = matches!(self.peek().kind, Kind::Raised(_)) || self.eat(Kind::Caret);
        is_next.then(|| self.script()).transpose()
    }

    pub(super) fn operand(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        self.count_operand()?;
        match first.kind {
            Kind::Number(index) => self.number(index),
            Kind::Name(_) if self.keyword(first) == Some(Keyword::If) => self.nested(Self::pieces),
            Kind::Name(symbol) => self.named(symbol as Symbol),
            Kind::Open(bracket) => self.bracketed(bracket),
            Kind::Bar | Kind::DoubleBar => self.barred(),
            Kind::Root => self.root(),
            Kind::Dots => {
                self.advance();
                Ok(self.built(Form::Dots, first))
            }
            _ => self.no_operand(),
        }
    }

    fn number(&mut self, index: u32) -> Fallible<Expression> {
        let token = self.advance();
        let value = self.tokens.numbers[index as usize];
        if !value.is_finite() {
            return fault(ErrorKind::Domain, token.span(), "This number is too large: the largest is about 1e308.");
        }
        let text = self.text(token);
        if let Some(tail) = text.find(['e', 'E']).map(|at| &text[at..])
            && self
                .tokens
                .names
                .find(tail.split(['+', '-']).next().unwrap_or(tail))
                .is_some_and(|name| self.tokens.names[name].constant().is_none() || self.usage[name].unraised)
        {
            let message = format!(
                "“{}” is read as one number. For a product, write * before “{tail}”.",
                self.quote(token.span())
            );
            self.notes.add(token.span(), message);
        }
        Ok(Expression { form: Form::Number(value), span: token.span() })
    }

    fn pieces(&mut self) -> Fallible<Expression> {
        let first = self.advance();
        self.conditions += 1;
        let condition = self.condition()?;
        let mut branch = |word| {
            self.eat(Kind::LineEnd);
            if !self.is_word(self.peek(), word) {
                let message = format!("“{word}” is missing. Write pieces as in: if x <= 1 then a else b.");
                return syntax(first.span(), message);
            }
            self.operator();
            self.expression()
        };
        let branches = [branch("then")?, branch("else")?];
        self.conditions -= 1;
        Ok(self.built(Form::Pieces(condition, Box::new(branches)), first))
    }

    /// `|x|`, `‖x‖` or `||x||`.
    fn barred(&mut self) -> Fallible<Expression> {
        let first = self.advance();
        let outer = self.bar.replace(first.kind);
        let is_norm = usize::from(first.kind == Kind::DoubleBar || self.peek().kind == Kind::Bar);
        self.norms += is_norm;
        let inner = self.nested(Self::expression)?;
        self.norms -= is_norm;
        self.bar = outer;
        if !self.eat(first.kind) {
            return syntax(first.span(), "This bar is never closed. Add its partner, or write abs(…) or norm(…).");
        }
        let span = self.since(first);
        let doubled = inner.span == Span { start: span.start + 1, end: span.end - 1 }
            && self.source[inner.span.start..].starts_with('|');
        let mut form = match inner.form {
            Form::Call(ABS, arguments) if doubled => Form::Call(Builtin::Norm, arguments),
            _ => Form::Call(if first.kind == Kind::Bar { ABS } else { Builtin::Norm }, vec![inner]),
        };
        if let Form::Call(Builtin::Norm, arguments) = &mut form
            && self.eat(Kind::Underscore)
        {
            arguments.push(self.script()?);
        }
        Ok(self.built(form, first))
    }

    /// `√x` or `√(x + y)`. Pasted text has lost the bar that showed how far the root reaches.
    fn root(&mut self) -> Fallible<Expression> {
        let first = self.advance();
        let radicand = match self.peek().kind {
            Kind::Open(_) => self.operand()?,
            _ => self.nested(Self::indexed)?,
        };
        let next = self.peek();
        let goes_on = matches!(next.kind, Kind::Caret | Kind::Raised(_))
            || (next.gap == Gap::None && next.kind != Kind::Root && self.at_factor());
        if goes_on && !matches!(radicand.form, Form::Group(_)) {
            let message = "It is unclear how far this root reaches. Put brackets around what is under it: √(…).";
            return syntax(cover(first.span(), next.span()), message);
        }
        Ok(self.built(Form::Call(SQRT, vec![radicand]), first))
    }
}

/// `S[1][2]` is `S[1, 2]`, but `x[2..5][1]` is the first element of a slice.
fn with_indices(operand: Expression, more: Vec<Expression>) -> Form {
    match operand.form {
        Form::Index(base, mut indices)
            if !indices.iter().any(|index| index.is_list() || matches!(index.form, Form::Whole)) =>
        {
            indices.extend(more);
            Form::Index(base, indices)
        }
        _ => Form::Index(Box::new(operand), more),
    }
}
