//! Objectives and their names.

use super::{OpenObjectives, Parser};
use crate::language::builtins::RESERVED;
use crate::language::fault::{Fallible, syntax};
use crate::language::syntax::{Expression, Form, Label, Objective, Statement};
use crate::language::token::{Bracket, Comparison, Gap, Kind, Token};
use crate::language::words::{Keyword, stem_and_digits};
use crate::result::Sense;

impl Parser<'_> {
    /// Whether a line with no keyword, right after an objective, is one more.
    pub(super) fn continues(&mut self, run: OpenObjectives) -> Fallible<bool> {
        let first = self.peek();
        let above = match self.statements.last() {
            Some(Statement::Objective(last)) => last.label.as_ref(),
            _ => None,
        };
        let is_call = self.name(first).is_some_and(|name| {
            let is_applied = self.ahead(1).kind == Kind::Open(Bracket::Round) && !run.open;
            RESERVED.contains(&&*name.text.to_lowercase()) || name.function.is_some() && is_applied
        });
        let assigns = |sign: Token| sign.kind != Kind::Colon && self.text(sign) != "==";
        let defines = !is_call && self.head(self.at).is_some_and(|sign| assigns(self.token(sign)));
        // An equation for a name that stands nowhere else would constrain nothing.
        if let (Some(symbol), Some(above), true) = (first.symbol(), above, defines)
            && self.usage[symbol].count == 1
        {
            let name = &self.tokens.names[symbol].text;
            let (stem, _) = stem_and_digits(name);
            let is_function = self.usage[symbol].arguments.is_some() && stem.chars().count() == 1;
            if !(run.open || is_function || stem == stem_and_digits(&above.text).0) {
                let mend = "For an objective, put minimize or maximize before it; for a constraint, subject to.";
                return syntax(first.span(), format!("It is ambiguous what this line on “{name}” is. {mend}"));
            }
            if !run.open {
                self.notes.add(first.span(), format!("“{name}” is read as one more objective, like the one above."));
            }
            return Ok(true);
        }
        // A line that starts with a sign may be meant to go on with the one above.
        let signed = matches!(first.kind, Kind::Plus | Kind::Minus) && self.token(self.at - 2).kind != Kind::Comma;
        Ok((run.open || above.is_some() && self.caption().is_some()) && !signed && !self.holds_relation(true))
    }

    pub(super) fn objective_line(&mut self, sense: Sense) -> Fallible<()> {
        let keyword = self.advance();
        if self.eat(Kind::Underscore) {
            self.under_sense()?;
        }
        let _ = self.eat(Kind::Colon) || self.eat(Kind::Compare(Comparison::Equal));
        let open = self.eat(Kind::LineEnd);
        if self.at_end() || open && self.head(self.at).is_none() && self.holds_relation(false) {
            let word = self.text(keyword);
            return syntax(keyword.span(), format!("The objective is missing after “{word}”. Write it on this line."));
        }
        let (before, tight) = (self.statements.len(), self.peek().gap == Gap::None);
        self.objective_list(OpenObjectives { sense, open })?;
        if tight && self.statements.len() > before + 1 && self.name(keyword).is_some_and(|n| n.function.is_some()) {
            let word = self.text(keyword);
            let message = format!("This line is read as several objectives. For one, write: minimize {word}(…).");
            self.notes.add(keyword.span(), message);
        }
        Ok(())
    }

    /// The subscript of `min_{x ∈ ℝ³}`, which holds constraints or only lists the variables.
    fn under_sense(&mut self) -> Fallible<()> {
        if self.peek().kind != Kind::Open(Bracket::Curly) {
            return self.script().map(drop);
        }
        let mut depth = 0;
        let mut inside = (self.at..).map(|at| self.token(at)).take_while(|token| {
            depth += token.nesting();
            depth > 0 && token.kind != Kind::End
        });
        if inside.any(|token| matches!(token.kind, Kind::Compare(_)) || self.keyword(token) == Some(Keyword::In)) {
            self.enclosed(Self::constraints)
        } else {
            self.items().map(drop)
        }
    }

    /// The place of the arrow and the sense, if the statement is like `3x + y → min`.
    pub(super) fn arrow(&self) -> Option<(usize, Sense)> {
        let ends = |at: &usize| {
            let token = self.token(*at);
            matches!(token.kind, Kind::Arrow | Kind::LineEnd | Kind::Semicolon | Kind::End)
                || matches!(self.keyword(token), Some(Keyword::And | Keyword::Heading | Keyword::ShortHeading))
        };
        let at = (self.at..).find(ends).filter(|&at| self.token(at).kind == Kind::Arrow)?;
        match self.keyword(self.token(at + 1)) {
            Some(Keyword::Optimize(sense)) => Some((at, sense)),
            _ => None,
        }
    }

    pub(super) fn before_arrow(&mut self, arrow: usize, sense: Sense) -> Fallible<()> {
        self.stop = arrow;
        self.objective_list(OpenObjectives { sense, open: false })?;
        if self.at < arrow {
            return self.unexpected();
        }
        (self.stop, self.at, self.objectives) = (usize::MAX, arrow + 2, None);
        let _ = self.eat(Kind::Comma) || self.eat(Kind::FullStop);
        Ok(())
    }

    /// Whether a relation stands before the next comma, as after the objective in `min x², x ∈ [0, 1]`.
    fn at_constraint(&mut self) -> bool {
        let mut depth = 0;
        let ends = |at: &usize| {
            let token = self.token(*at);
            depth += token.nesting();
            depth == 0 && matches!(token.kind, Kind::Comma | Kind::LineEnd | Kind::Semicolon) || token.kind == Kind::End
        };
        let end = (self.at..).find(ends).unwrap_or(self.at);
        let outer = std::mem::replace(&mut self.stop, end);
        let holds_relation = self.head(self.at).is_none() && self.caption().is_none() && self.holds_relation(false);
        self.stop = outer;
        holds_relation
    }

    pub(super) fn at_choice(&mut self) -> bool {
        if !self.is_word(self.peek(), "choose") || !matches!(self.keyword(self.ahead(1)), Some(Keyword::Optimize(_))) {
            return false;
        }
        self.at += 1;
        let is_choice = self.at_objective() || !self.holds_relation(true);
        self.at -= 1;
        is_choice
    }

    /// `choose minimize E where CONSTRAINTS`.
    pub(super) fn choice(&mut self) -> Fallible<()> {
        self.advance();
        let keyword = self.advance();
        let sense = if self.keyword(keyword) == Some(Keyword::Optimize(Sense::Max)) { Sense::Max } else { Sense::Min };
        let objective = Objective { sense, label: self.label(), body: self.expression()? };
        let before = self.statements.len();
        while self.at_heading() || self.keyword(self.peek()) == Some(Keyword::And) {
            self.advance();
            self.family()?;
        }
        let lines = self.statements.drain(before..).filter_map(|statement| match statement {
            Statement::Constraints(line) => Some(line),
            _ => None,
        });
        let choice = Statement::Choose(objective, lines.collect());
        self.statements.push(choice);
        Ok(())
    }

    pub(super) fn objective_list(&mut self, run: OpenObjectives) -> Fallible<()> {
        loop {
            let label = self.label();
            let body = self.expression()?;
            let body = self.for_each(body)?;
            if matches!(self.peek().kind, Kind::Compare(_)) || self.keyword(self.peek()) == Some(Keyword::In) {
                return self.relation_in_objective();
            }
            // After `min x, y, z >= 0`, it is unclear what y is.
            let is_closed = label.is_some() || !body.is_bare();
            self.add_objective(run.sense, label, body);
            if !self.list_goes_on()? {
                self.objectives = Some(OpenObjectives { open: run.open || self.previous().kind == Kind::Comma, ..run });
                return Ok(());
            } else if is_closed && self.wrap.is_none() && self.at_constraint() {
                return self.family();
            }
        }
    }

    fn add_objective(&mut self, sense: Sense, label: Option<Label>, body: Expression) {
        let items = match body.form {
            Form::Transpose(inner) if inner.is_list() => return self.add_objective(sense, label, *inner),
            Form::List(items) if !items.iter().any(|item| matches!(item.form, Form::Dots)) => items,
            _ => return self.statements.push(Statement::Objective(Objective { sense, label, body })),
        };
        for (index, body) in items.into_iter().enumerate() {
            let numbered =
                |label: &Label| Label { text: format!("{}{}", label.text, index + 1), symbol: None, ..*label };
            self.statements.push(Statement::Objective(Objective { sense, label: label.as_ref().map(numbered), body }));
        }
    }

    /// `cost:`, `total cost:`, `f =` or `f(x) =`.
    fn label(&mut self) -> Option<Label> {
        let first = self.peek();
        let name = self.name(first)?;
        let (text, symbol, span) = match self.head(self.at) {
            Some(sign) => {
                self.at = sign;
                (name.text.clone(), first.symbol().filter(|_| !name.is_function()), first.span())
            }
            None => {
                self.at = self.caption()?;
                (self.quote(self.since(first)), None, self.since(first))
            }
        };
        let defines = self.operator().kind != Kind::Colon;
        Some(Label { text, symbol, defines, span })
    }

    /// Where the colon is, if the next tokens are a caption such as `fuel use (kg):`.
    pub(super) fn caption(&self) -> Option<usize> {
        const LONGEST: usize = 16;
        self.peek().symbol()?;
        // As in `x in 1:5`.
        let is_range = |at: usize| {
            self.token(at + 1).gap == Gap::None
                && self.token(at - 1).is_number()
                && self.keyword(self.token(at - 2)) == Some(Keyword::In)
        };
        let mut depth = 0;
        let mut ends = |token: Token| {
            depth += token.nesting();
            depth == 0
                && matches!(token.kind, Kind::Colon | Kind::LineEnd | Kind::Semicolon | Kind::Comma | Kind::Compare(_))
                || matches!(self.keyword(token), Some(Keyword::Heading | Keyword::ShortHeading))
        };
        (self.at + 1..self.at + LONGEST)
            .find(|&at| ends(self.token(at)))
            .filter(|&at| self.token(at).kind == Kind::Colon && !is_range(at))
    }
}
