//! Finds the likely cause of text that cannot be parsed, or that has two readings, and suggests the mend.

use super::Parser;
use crate::language::characters::NO_INEQUALITY;
use crate::language::fault::{Fallible, Mend, cover, excerpt, syntax};
use crate::language::lexer::unclosed;
use crate::language::syntax::{Expression, Form, Join};
use crate::language::token::{Bracket, Gap, Kind, Token};
use crate::language::typos::nearest;
use crate::language::words::Keyword;
use crate::result::Span;

pub fn dangling<T>(source: &str, operator: Span) -> Fallible<T> {
    let sign = excerpt(source, operator);
    syntax(operator, format!("Something is missing after “{sign}”. Complete the expression, or delete the “{sign}”."))
}

impl Parser<'_> {
    /// An operand should come next, and does not.
    pub(super) fn no_operand<T>(&self) -> Fallible<T> {
        let (next, mut before) = (self.peek(), self.previous());
        if before.kind == Kind::LineEnd {
            before = self.token(self.at.saturating_sub(2));
        }
        let text = self.text(next);
        let same_statement = self.at > 0 && (next.gap != Gap::Line || self.wrap.is_some() || self.bracket.is_some());
        let is_word = next.symbol().is_some() && next.gap != Gap::Line;
        match self.keyword(next) {
            Some(Keyword::Or | Keyword::For) => self.unexpected(),
            Some(Keyword::Optimize(_)) if is_word && self.name(next).is_some_and(|name| name.function.is_some()) => {
                self.needs_brackets(next)
            }
            _ if same_statement && (before.is_operator() || matches!(before.kind, Kind::Root | Kind::Colon)) => {
                dangling(self.source, before.span())
            }
            _ if matches!(next.kind, Kind::LineEnd | Kind::End) => dangling(self.source, before.span()),
            _ if next.is_operator() && !same_statement => syntax(
                next.span(),
                format!("A line cannot start with “{text}”. To go on with a line, put the “{text}” at its end."),
            ),
            _ => syntax(next.span(), format!("A number, a name or a bracket is missing before “{text}”.")),
        }
    }

    /// A complete expression is followed by a token that cannot follow it.
    pub(super) fn unexpected<T>(&self) -> Fallible<T> {
        let (before, next) = (self.previous(), self.peek());
        let (span, text) = (next.span(), self.quote(next.span()));
        let is_value = matches!(next.kind, Kind::Number(_) | Kind::Name(_) | Kind::Open(_) | Kind::Root);
        let message = match (next.kind, self.keyword(next), self.bracket) {
            _ if next.is_number() && matches!(self.text(before), "between" | "from") => {
                "Write a range with signs, as in 0 <= x <= 5, or as x in [0, 5].".into()
            }
            (_, Some(Keyword::For), _) => {
                "“for” follows a constraint, or stands in a sum, as in: sum(x[i] for i in 1..n).".into()
            }
            (Kind::Arrow, ..) => "An arrow can only point to min or max, as in: 3x + y → min.".into(),
            (Kind::Unequal, ..) => NO_INEQUALITY.into(),
            (Kind::Underscore, ..) => "A subscript must follow a name directly, as in x_1.".into(),
            (Kind::Dots, ..) => "Dots stand in a range, as in 1..n, or between terms, as in x1 + … + x9.".into(),
            (_, Some(Keyword::Or), _) => {
                "“or” is not supported: every constraint holds at once. For either a <= 0 or b <= 0, write min(a, b) <= 0.".into()
            }
            (_, Some(Keyword::If), _) => "A condition comes first, as in: if x <= 1 then a else b.".into(),
            (Kind::Compare(_), _, Some((bracket, open))) | (_, Some(_), Some((bracket, open)))
                if self.source[open.end..span.start].contains('\n') =>
            {
                return unclosed(bracket, open);
            }
            (_, _, Some((Bracket::Round, open))) if next.gap == Gap::Line && self.holds_relation(false) => {
                return unclosed(Bracket::Round, open);
            }
            (Kind::Compare(_), _, Some(_)) => format!("“{text}” cannot stand inside brackets. Close them before it."),
            (Kind::Compare(_), ..) => match self.wrap {
                Some(operator) => return dangling(self.source, operator),
                None => format!("“{text}” cannot stand in a declaration. Give the constraint a line of its own."),
            },
            (_, Some(Keyword::In), None) => "Only a param or a variable can have a range.".into(),
            (Kind::Colon, _, Some(_)) => "A slice needs both its ends, as in x[2..5] or x[2..end].".into(),
            (Kind::Semicolon, _, Some(_)) => "Commas must part these values, not semicolons.".into(),
            (Kind::FullStop, ..) if before.is_number() => {
                "Digits must follow this point. If the number only counts the line, delete it.".into()
            }
            (Kind::Caret | Kind::Raised(_), ..) => "A power of a power needs brackets, as in (x²)^3.".into(),
            (_, _, Some((Bracket::Square, _))) if is_value => format!("A comma is missing before “{text}”."),
            (Kind::Number(_), ..) if before.is_number() => {
                format!("An operator is missing before “{text}”. If this is one number, write it with no space.")
            }
            _ if is_value => format!("An operator or a comma is missing before “{text}”."),
            _ => format!("“{text}” cannot stand here. Delete it, or start a comment with #."),
        };
        syntax(span, message)
    }

    pub(super) fn relation_in_objective<T>(&self) -> Fallible<T> {
        match self.wrap {
            Some(operator) => dangling(self.source, operator),
            None => syntax(
                self.peek().span(),
                format!(
                    "An objective cannot hold “{}”. Give the constraint a line of its own.",
                    self.text(self.peek())
                ),
            ),
        }
    }

    pub(super) fn no_relation<T>(&self, first: Token) -> Fallible<T> {
        let ends_sentence = self.peek().kind == Kind::FullStop && self.ahead(1).gap == Gap::Line;
        if !self.at_end() && !ends_sentence {
            return self.unexpected();
        }
        let span = self.since(first);
        let mend = match first.kind {
            Kind::Plus | Kind::Minus => "To go on with the line above, put the sign at the end of that line.",
            _ if matches!(self.text(self.previous()), "negative" | "positive") => {
                "Write a sign as a bound, as in x, y >= 0."
            }
            _ => "Put minimize or maximize before it, add <=, >= or =, or start a comment with #.",
        };
        syntax(span, format!("“{}” is neither an objective nor a constraint. {mend}", self.quote(span)))
    }

    /// A misspelt keyword or the number of an equation would be read as a factor.
    pub(super) fn check_line_start(&self) -> Fallible<()> {
        const KEYWORDS: [&str; 7] = ["minimize", "maximize", "subject", "param", "parameter", "variable", "let"];
        let (first, next) = (self.peek(), self.ahead(1));
        if let (Some(symbol), Gap::Space) = (first.symbol(), next.gap)
            && !next.is_operator()
            && !matches!(self.keyword(next), Some(Keyword::Integer | Keyword::Binary))
            && self.keyword(next) != Some(Keyword::In)
            && !self.caption().is_some_and(|_| self.holds_relation(true))
        {
            let word = self.text(first);
            let meant = match word {
                "const" | "constant" | "set" | "given" => Some("param"),
                "def" | "define" => Some("let"),
                _ => nearest(word, KEYWORDS),
            };
            if let Some(meant) = meant.filter(|meant| *meant != "let" || self.usage[symbol].count == 1) {
                let meant = if meant == "subject" { "subject to" } else { meant };
                let message = format!("“{word}” is not a keyword. Did you mean “{meant}”?");
                return syntax(first.span(), message).mend(first.span(), meant.trim_end_matches(" to"));
            }
        }
        let after = self.ahead(3);
        let numbered =
            first.kind == Kind::Open(Bracket::Round) && next.is_number() && self.ahead(2).kind == Kind::Close;
        if numbered && after.gap == Gap::Space && !matches!(after.kind, Kind::Compare(_)) {
            return self.equation_number(cover(first.span(), self.ahead(2).span()));
        }
        Ok(())
    }

    fn at_stop(&self) -> bool {
        self.at_end() || matches!(self.peek().kind, Kind::Comma | Kind::FullStop)
    }

    fn equation_number<T>(&self, span: Span) -> Fallible<T> {
        let text = self.quote(span);
        syntax(span, format!("“{text}” looks like the number of an equation. Delete it, or write * for a product."))
            .mend(span, "")
    }

    fn is_new_word(&self, factor: &Expression) -> bool {
        factor.name().is_some_and(|symbol| {
            let name = &self.tokens.names[symbol];
            self.usage[symbol].count == 1 && name.text.len() > 2 && name.text.chars().all(char::is_alphabetic)
        })
    }

    /// `factor`, which starts at `first`, follows `factors` with no sign between.
    pub(super) fn check_juxtaposition(
        &mut self,
        factors: &[(Join, Expression)],
        first: Token,
        factor: &Expression,
    ) -> Fallible<()> {
        let is_number = |expression: &Expression| matches!(expression.form, Form::Number(_));
        let is_list = |expression: &Expression| matches!(expression.form, Form::List(_) | Form::Numbers(_));
        let is_bracketed_number = matches!(&factor.form, Form::Group(inner) if is_number(inner));
        let is_citation = matches!(&factor.form, Form::Numbers(numbers) if numbers.len() == 1);
        let span = |from: &Expression| cover(from.span, factor.span);
        match factors {
            _ if first.gap == Gap::Space && self.bracket.is_none() && is_bracketed_number && self.at_stop() => {
                self.equation_number(factor.span)
            }
            [(_, number)] if is_number(number) && is_citation && self.at_stop() => {
                self.notes.add(factor.span, format!("“{}” is read as a factor.", self.quote(factor.span)));
                Ok(())
            }
            [_, .., (_, last)]
                if first.gap == Gap::Space
                    && !self.subjects
                    && self.at_end()
                    && self.is_new_word(last)
                    && self.is_new_word(factor) =>
            {
                let text = self.quote(span(last));
                syntax(
                    span(last),
                    format!("“{text}” is used nowhere else. If it is a unit or a remark, put # before it."),
                )
            }
            [.., (_, last)] if is_list(last) && is_list(factor) => {
                syntax(first.span(), "A comma is missing before this bracket.")
            }
            [.., (Join::Times, above), (Join::Over, below)] if is_number(above) && is_number(below) => {
                if first.gap == Gap::None {
                    let (ratio, after) = (self.quote(cover(above.span, below.span)), self.quote(factor.span));
                    let message = format!("“{}” is read as ({ratio})*{after}.", self.quote(span(above)));
                    self.notes.add(above.span, message);
                }
                Ok(())
            }
            // `1/n Σ x_i` is a mean in every book.
            [.., (_, above), (Join::Over, below)] if matches!(factor.form, Form::Over(_)) => {
                let ratio = self.quote(cover(above.span, below.span));
                self.notes.add(above.span, format!("“{ratio}” is read as a factor of the sum after it."));
                Ok(())
            }
            [.., (_, above), (Join::Over, below)] => {
                let [all, a, b, c] = [span(above), above.span, below.span, factor.span].map(|span| self.quote(span));
                syntax(span(above), format!("“{all}” is ambiguous. Write {a}/({b}*{c}) or ({a}/{b})*{c}."))
            }
            [.., (_, last @ Expression { form: Form::Power(power), .. })]
                if first.gap == Gap::None
                    && self.source[power[0].span.end..].starts_with(['^', '*'])
                    && !matches!(power[1].form, Form::Group(_))
                    && (is_number(&power[0]) || self.quote(power[0].span) == "e") =>
            {
                let [all, a, b, c] =
                    [span(last), power[0].span, power[1].span, factor.span].map(|span| self.quote(span));
                syntax(span(last), format!("“{all}” is ambiguous. Write {a}^({b}*{c}) or {a}^{b} * {c}."))
            }
            _ => Ok(()),
        }
    }
}
