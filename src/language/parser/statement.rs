//! Declarations, and which kind of statement a line is.

use super::{OpenObjectives, Parser};
use crate::language::fault::{Fallible, syntax};

use crate::language::syntax::{Declared, Expression, Form, Statement};
use crate::language::token::{Bracket, Comparison, Gap, Kind};
use crate::language::words::Keyword;
use crate::result::Sense;

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Fallible<()> {
        self.wrap = None;
        let (first, second) = (self.peek(), self.ahead(1));
        if matches!(first.kind, Kind::LineEnd | Kind::Semicolon) {
            self.advance();
            return Ok(());
        }
        let run = self.objectives.take();
        // `Objective 1: minimize …` has a caption that names nothing.
        if let Some(colon) = self.caption().filter(|_| self.keyword(first).is_none()) {
            let start = std::mem::replace(&mut self.at, colon + 1);
            if self.at_objective() {
                return Ok(());
            }
            self.at = start;
        }
        if self.at_heading() {
            self.advance();
            let _ = self.eat(Kind::Colon) || self.eat(Kind::FullStop) || self.eat(Kind::Comma);
            return Ok(());
        }
        let declares = second.symbol().is_some() || second.kind == Kind::Colon;
        match self.keyword(first) {
            Some(Keyword::Optimize(sense)) if !self.starts_constraint() => self.objective_line(sense)?,
            Some(Keyword::Var) if declares && self.has_family() => {
                self.at += 1 + usize::from(second.kind == Kind::Colon);
                self.family()?;
            }
            Some(Keyword::Var) if declares => self.variables()?,
            Some(keyword @ (Keyword::Param | Keyword::Let)) if declares => self.definitions(keyword)?,
            _ if self.at_choice() => self.choice()?,
            Some(Keyword::For) => self.leading_family()?,
            _ if run.is_none_or(|run| !run.open) && self.at_subscripted_objective() => {
                let is_max = self.name(first).is_some_and(|name| name.text.to_lowercase().starts_with("max"));
                self.objective_line(if is_max { Sense::Max } else { Sense::Min })?;
            }
            Some(Keyword::And) => {
                self.objectives = run.map(|run| OpenObjectives { open: true, ..run });
                self.advance();
                return Ok(());
            }
            _ => match self.arrow() {
                Some((at, sense)) => return self.before_arrow(at, sense),
                None => self.unmarked(run)?,
            },
        }
        self.finish()
    }

    pub(super) fn at_heading(&self) -> bool {
        let next = self.ahead(1);
        match self.keyword(self.peek()) {
            Some(Keyword::Heading) => true,
            Some(Keyword::ShortHeading) => next.kind == Kind::Minus || !next.is_operator() && next.kind != Kind::Comma,
            _ => false,
        }
    }

    /// Whether the next token is the keyword of an objective, rather than the function `min` or `max`.
    pub(super) fn at_objective(&self) -> bool {
        let (word, before) = (self.peek(), self.previous());
        let leads = word.gap == Gap::Line || matches!(before.kind, Kind::Semicolon | Kind::Comma | Kind::Colon);
        let is_call = match self.ahead(1).kind {
            Kind::Open(Bracket::Round) => true,
            Kind::Open(Bracket::Curly) | Kind::Underscore => !leads || self.bracket.is_some(),
            _ => false,
        };
        self.name(word).is_some_and(|name| {
            matches!(name.keyword, Some(Keyword::Optimize(_))) && (name.function.is_none() || !is_call)
        })
    }

    /// Whether `min_x` starts an objective here, rather than being a name.
    fn at_subscripted_objective(&self) -> bool {
        let Some(symbol) = self.peek().symbol() else { return false };
        let word = self.tokens.names[symbol].text.split_once('_').map_or("", |(word, _)| word).to_lowercase();
        if !matches!(&*word, "min" | "max" | "minimize" | "maximize" | "minimise" | "maximise")
            || self.head(self.at).is_some()
        {
            return false;
        }
        let is_labelled = !self.usage[symbol].ends && self.head(self.at + 1).is_some();
        is_labelled || !self.holds_relation(true) && !self.at_set_word(1) && self.ahead(1).kind != Kind::Comma
    }

    /// Whether a line that starts with `min` or `max` is a constraint on that function.
    fn starts_constraint(&self) -> bool {
        let is_braced = self.ahead(1).kind == Kind::Open(Bracket::Curly) && self.text(self.peek()).len() == "min".len();
        (!self.at_objective() || is_braced) && self.holds_relation(self.ahead(1).gap == Gap::None)
    }

    /// Looks through the rest of the statement, and past the ends of its lines if it `wraps`.
    pub(super) fn holds_relation(&self, wraps: bool) -> bool {
        let (mut depth, mut in_condition) = (0, false);
        for (index, token) in (self.at..).map(|index| (index, self.token(index))) {
            depth += token.nesting();
            in_condition = (in_condition || self.keyword(token) == Some(Keyword::If)) && !self.is_word(token, "then");
            match (token.kind, self.keyword(token)) {
                (Kind::End, _) => break,
                _ if index == self.at || depth > 0 || in_condition && token.kind != Kind::LineEnd => {}
                (Kind::Compare(_), _) | (_, Some(Keyword::In)) => return true,
                (Kind::LineEnd, _) if wraps && self.token(index - 1).is_operator() => {}
                (Kind::LineEnd | Kind::Semicolon, _)
                | (_, Some(Keyword::Heading | Keyword::ShortHeading | Keyword::And | Keyword::For)) => break,
                _ => {}
            }
        }
        false
    }

    /// Whether a statement may end before the next token.
    pub(super) fn at_end(&self) -> bool {
        matches!(self.peek().kind, Kind::LineEnd | Kind::Semicolon | Kind::End)
            || self.remark().is_some()
            || self.at_heading()
            || self.at_objective()
            || self.keyword(self.peek()) == Some(Keyword::And)
    }

    /// Takes a comma, and tells whether the list goes on after it.
    pub(super) fn list_goes_on(&mut self) -> Fallible<bool> {
        if self.at_decimal_comma() {
            return self.decimal_comma(self.at);
        }
        Ok(self.eat(Kind::Comma) && !self.at_end())
    }

    /// Where the bracket closes, if words such as `(labour hours)` end the line. As factors, they would be new variables.
    pub(super) fn remark(&self) -> Option<usize> {
        const MOST_WORDS: usize = 12;
        /// Shorter words are more often variables.
        const SHORTEST: usize = 3;
        if self.peek().kind != Kind::Open(Bracket::Round) || self.peek().gap != Gap::Space || self.bracket.is_some() {
            return None;
        }
        let close = (self.at + 1..self.at + MOST_WORDS)
            .find(|&at| self.token(at).symbol().is_none() && !self.token(at).is_number())?;
        let words = || (self.at + 1..close).filter_map(|at| self.token(at).symbol());
        let is_new = |word: usize| {
            let text = &self.tokens.names[word].text;
            self.usage[word].count == 1 && text.chars().count() >= SHORTEST && text.chars().all(char::is_alphabetic)
        };
        let ends_line = matches!(self.token(close + 1).kind, Kind::LineEnd | Kind::End);
        (self.token(close).kind == Kind::Close && ends_line && words().any(is_new) && self.ahead(1).symbol().is_some())
            .then_some(close)
    }

    fn finish(&mut self) -> Fallible<()> {
        if let Some(close) = self.remark() {
            self.notes.add(self.peek().span(), "Words in brackets at the end of a line are read as a remark.");
            self.at = close + 1;
        }
        if self.peek().kind == Kind::FullStop
            && matches!(self.ahead(1).kind, Kind::LineEnd | Kind::Semicolon | Kind::End)
        {
            self.advance();
        }
        if self.at_end() { Ok(()) } else { self.unexpected() }
    }

    /// A line with no keyword: constraints, one more objective, or a definition such as `f(x) = …`.
    fn unmarked(&mut self, run: Option<OpenObjectives>) -> Fallible<()> {
        let first = self.peek();
        if self.skip_constraint_name() {
            return self.family();
        }
        if let Some(run) = run
            && self.continues(run)?
        {
            return self.objective_list(run);
        }
        let usage = first.symbol().map(|symbol| &self.usage[symbol]).filter(|usage| usage.count > 1);
        if usage.and_then(|usage| usage.arguments.as_ref()).is_some_and(|tokens| tokens.start == self.at + 1) {
            let name = self.text(first);
            self.notes.add(first.span(), format!("This line is read as the definition of “{name}”."));
            return self.definition(Keyword::Let);
        }
        self.family()
    }

    /// Skips the `g(x) =` of a textbook's `g(x) = x - 1 <= 0`, if that name is used nowhere else.
    fn skip_constraint_name(&mut self) -> bool {
        let usage = self.peek().symbol().map(|symbol| &self.usage[symbol]).filter(|usage| usage.count == 1);
        let Some(sign) = usage.and_then(|usage| Some(usage.arguments.as_ref()?.end)) else { return false };
        let start = std::mem::replace(&mut self.at, sign);
        let is_named = self.holds_relation(false);
        self.at = if is_named { sign + 1 } else { start };
        is_named
    }

    pub(super) fn declared(&mut self) -> Fallible<Declared> {
        self.count_operand()?;
        let token = self.advance();
        let (Some(symbol), Some(name)) = (token.symbol(), self.name(token)) else {
            return syntax(token.span(), "A name must stand here. It starts with a letter.");
        };
        if name.is_function() || self.is_reserved(token) {
            return syntax(token.span(), format!("“{}” is a word of the language. Choose another name.", name.text));
        }
        Ok(Declared { symbol, span: token.span() })
    }

    /// `var x, w[3]`, perhaps with bounds that hold for every name since the last bounds.
    fn variables(&mut self) -> Fallible<()> {
        self.advance();
        self.eat(Kind::Colon);
        let mut unbounded = Vec::new();
        loop {
            let name = self.declared()?;
            if matches!(self.keyword(self.previous()), Some(Keyword::Integer | Keyword::Binary))
                && self.at_end()
                && !self.usage[name.symbol].in_objective
                && self.usage[name.symbol].count == 1
            {
                let word = self.quote(name.span);
                return syntax(name.span, format!("Name the variables that are meant, as in: x, y {word}."));
            }
            let sizes = if self.peek().kind == Kind::Open(Bracket::Square) { self.items()? } else { Vec::new() };
            self.statements.push(Statement::Var { name, sizes });
            unbounded.push(Expression { form: Form::Name(name.symbol), span: name.span });
            let before = self.statements.len();
            while let Some(bounds) = self.bounds(&unbounded)? {
                self.statements.push(Statement::Constraints(bounds));
            }
            if self.statements.len() > before {
                unbounded.clear();
            }
            if !self.list_goes_on()? {
                return Ok(());
            }
        }
    }

    fn definitions(&mut self, keyword: Keyword) -> Fallible<()> {
        self.advance();
        self.eat(Kind::Colon);
        self.definition(keyword)?;
        while self.list_goes_on()? {
            self.definition(keyword)?;
        }
        Ok(())
    }

    fn definition(&mut self, keyword: Keyword) -> Fallible<()> {
        let sign = self.head(self.at).filter(|&at| self.token(at).kind == Kind::Compare(Comparison::Equal));
        let name = self.declared()?;
        let Some(sign) = sign else {
            let text = self.quote(name.span);
            let example = match (keyword, self.peek().kind) {
                (Keyword::Let, Kind::Open(Bracket::Square)) => format!("let {text} = [x[i]^2 for i in 1..3]"),
                (Keyword::Let, _) => format!("let {text} = x + y"),
                (_, Kind::Open(Bracket::Square)) => format!("param {text} = [1, 2, 3]"),
                _ => format!("param {text} = 0.5 in [0, 1]"),
            };
            return syntax(name.span, format!("“=” and a value must follow “{text}”, as in: {example}."));
        };
        let written = (self.at..sign).map(|at| self.token(at)).filter(|_| self.usage[name.symbol].general);
        let arguments =
            written.filter_map(|token| Some(Declared { symbol: token.symbol()?, span: token.span() })).collect();
        self.at = sign;
        self.operator();
        let value = self.range()?;
        let statement = if keyword == Keyword::Param {
            let ranged = self.keyword(self.peek()) == Some(Keyword::In);
            Statement::Param { name, value, range: if ranged { Some(self.interval()?) } else { None } }
        } else {
            Statement::Let { name, arguments, value }
        };
        self.statements.push(statement);
        Ok(())
    }
}
