//! A first look at how each name is used, since `a(x)` is a product only if `a` is a quantity somewhere.

use std::ops::Range;

use super::Parser;
use crate::language::token::{Bracket, Comparison, Gap, Kind, Token};
use crate::language::words::{Keyword, Symbol};

#[derive(Clone, Default)]
pub struct Usage {
    pub count: usize,
    /// It stands somewhere with no round bracket after it.
    pub quantity: bool,
    /// It names a definition or an objective.
    pub defined: bool,
    /// It follows `var`, `param` or `let`.
    pub declared: bool,
    /// The tokens of `(x, y)` in its definition `f(x, y) = …`.
    pub arguments: Option<Range<usize>>,
    /// It is a function that takes other arguments than those of its definition.
    pub general: bool,
    /// Those arguments stand in the name of an objective.
    is_label: bool,
    /// `=` follows it at the start of a statement.
    pub assigned: bool,
    /// Somewhere no operand follows it, so it is no operator such as `Σ_i`.
    pub ends: bool,
    /// Somewhere no operand precedes it, so it is no word such as the `free` of `x free`.
    pub starts: bool,
    /// Somewhere it has no exponent, as the constant e nearly always has.
    pub unraised: bool,
    /// It stands on the line of an objective.
    pub in_objective: bool,
    /// Somewhere it is given a range, as in `for i`.
    pub index: bool,
    /// Square brackets follow it somewhere.
    indexed: bool,
    /// How much speaks for its round brackets holding indices: 1 for each use like `x(1)`, and 2 for one like `x(i)`.
    elements: usize,
}

impl Parser<'_> {
    pub(super) fn survey(&mut self) {
        self.usage = vec![Usage::default(); self.tokens.names.all().len()];
        for table in &self.tokens.tables {
            (self.usage[table.symbol].declared, self.usage[table.symbol].quantity) = (true, true);
        }
        let (mut depth, mut in_objective) = (0, false);
        for (index, &token) in self.tokens.list.iter().enumerate() {
            depth += token.nesting();
            in_objective &= !matches!(token.kind, Kind::LineEnd | Kind::Semicolon);
            self.has_indices |= matches!(token.kind, Kind::Dots | Kind::Underscore);
            let Some(symbol) = token.symbol() else { continue };
            let before = index.checked_sub(1).map(|index| self.token(index));
            let keyword = before.and_then(|before| self.keyword(before));
            let introduced = matches!(keyword, Some(Keyword::Let | Keyword::Optimize(_)));
            let leads = before.is_none_or(|before| {
                matches!(before.kind, Kind::LineEnd | Kind::Semicolon | Kind::Comma | Kind::Colon) || keyword.is_some()
            });
            let name = &self.tokens.names[symbol];
            let head = (leads && !name.is_function() && name.keyword.is_none()).then(|| self.head(index)).flatten();
            let called = self.token(index + 1).kind == Kind::Open(Bracket::Round);
            match name.keyword {
                Some(Keyword::Optimize(_)) => in_objective = true,
                Some(Keyword::Heading | Keyword::ShortHeading) => in_objective = false,
                Some(Keyword::For) => self.has_indices = true,
                _ => {}
            }
            let (next, is_index) = (self.token(index + 1), self.is_given_a_range(index, depth));
            let ends = !next.starts_operand()
                || self.is_reserved(next) && self.name(next).is_some_and(|n| n.function.is_none());
            let follows_operand = before
                .is_some_and(|before| before.kind == Kind::Close || before.symbol().is_some() && keyword.is_none());
            self.has_indices |=
                is_index || name.keyword == Some(Keyword::In) && next.kind == Kind::Open(Bracket::Curly);
            let usage = &mut self.usage[symbol];
            usage.ends |= ends;
            usage.unraised |= !matches!(next.kind, Kind::Caret | Kind::Raised(_));
            usage.starts |= !follows_operand;
            usage.in_objective |= in_objective;
            usage.index |= is_index;
            usage.assigned |= leads && depth == 0 && !is_index && next.kind == Kind::Compare(Comparison::Equal);
            usage.count += 1;
            usage.quantity |= !called;
            usage.defined |= introduced && head.is_some();
            usage.declared |= matches!(keyword, Some(Keyword::Let | Keyword::Param | Keyword::Var));
            if let (Some(sign), true, None) = (head, called, &usage.arguments) {
                (usage.arguments, usage.is_label) = (Some(index + 1..sign), in_objective);
            }
        }
        self.has_indices |= (0..self.usage.len()).any(|symbol| self.big_operator(symbol).is_some());
        self.survey_calls();
    }

    fn is_given_a_range(&self, at: usize, depth: i32) -> bool {
        /// Enough for `= 1, 2, 3, …`.
        const REACH: usize = 9;
        let (before, next) = (self.token(at.saturating_sub(1)), self.token(at + 1));
        let has_values = next.kind == Kind::Compare(Comparison::Equal) || self.keyword(next) == Some(Keyword::In);
        let has_dots = || {
            (at + 2..at + REACH)
                .take_while(|&at| !matches!(self.token(at).kind, Kind::LineEnd | Kind::Compare(_)))
                .any(|at| self.token(at).kind == Kind::Dots)
                || self.token(at + 3).kind == Kind::Colon
        };
        let is_listed = || {
            let ends = matches!(
                self.token(at + 5).kind,
                Kind::Comma | Kind::Semicolon | Kind::LineEnd | Kind::End | Kind::FullStop
            );
            self.token(at + 3).kind == Kind::Comma
                && self.token(at + 4).is_number()
                && ends
                && matches!(self.text(self.token(at)), "i" | "j" | "k" | "t")
        };
        self.keyword(before) == Some(Keyword::For)
            || self.is_word(before, "all") && self.keyword(self.token(at.saturating_sub(2))) == Some(Keyword::For)
            || has_values
                && self.token(at + 2).is_number()
                && (depth > 0 || before.kind == Kind::Comma && has_dots() || is_listed())
    }

    /// Finds the round brackets that hold indices, and those that hold the arguments of a function.
    fn survey_calls(&mut self) {
        for symbol in 0..self.usage.len() {
            let first = self.usage[symbol].arguments.as_ref().and_then(|tokens| self.token(tokens.start + 1).symbol());
            // `x(i) = 1` is a constraint if x is a vector.
            let is_element = first.is_some_and(|first| self.usage[first].index) && self.usage[symbol].quantity;
            if is_element || self.is_builtin_in_equation(symbol) {
                self.usage[symbol].arguments = None;
            }
        }
        let mut shared = vec![false; self.usage.len()];
        for (at, &token) in self.tokens.list.iter().enumerate() {
            let Some(symbol) = token.symbol() else { continue };
            let [open, first, after] = [1, 2, 3].map(|offset| self.token(at + offset));
            if open.kind == Kind::Open(Bracket::Square) {
                self.usage[symbol].indexed = true;
            } else if open.kind != Kind::Open(Bracket::Round) {
                continue;
            } else if let Some(arguments) = self.usage[symbol].arguments.clone() {
                if !self.usage[symbol].general && !self.repeats(arguments.clone(), at + 1) {
                    self.usage[symbol].general = true;
                    arguments.filter_map(|at| self.token(at).symbol()).for_each(|argument| shared[argument] = true);
                }
            } else if open.gap == Gap::None
                && matches!(after.kind, Kind::Close | Kind::Comma | Kind::Colon | Kind::Dots)
            {
                let is_index = first.symbol().is_some_and(|first| self.usage[first].index);
                self.usage[symbol].elements += if is_index { 2 } else { usize::from(self.is_whole_number(first)) };
            }
        }
        // `f(t)` means the model's t, unless a sum or another function has a t of its own.
        for symbol in 0..self.usage.len() {
            let mut arguments = self.usage[symbol].arguments.clone().into_iter().flatten();
            let is_local = |token: Token| token.symbol().is_some_and(|name| shared[name] || self.usage[name].index);
            let (usage, has_local) = (&self.usage[symbol], arguments.any(|at| is_local(self.token(at))));
            let is_unused = usage.count == 1 && usage.arguments.is_some();
            self.usage[symbol].general = (usage.general || has_local || is_unused) && !usage.is_label;
        }
    }

    /// Whether `cosh(x) = 3` is a constraint, rather than the model's own definition of that name.
    fn is_builtin_in_equation(&self, symbol: Symbol) -> bool {
        let usage = &self.usage[symbol];
        // A name that stands anywhere without an argument is the model's own.
        let is_builtin =
            self.tokens.names[symbol].function.is_some() && !usage.declared && !usage.is_label && !usage.ends;
        usage.arguments.as_ref().filter(|_| is_builtin).is_some_and(|arguments| {
            let ends = |token: &Token| matches!(token.kind, Kind::LineEnd | Kind::Semicolon | Kind::End);
            let right = || (arguments.end + 1..).map(|at| self.token(at)).take_while(|token| !ends(token));
            let mut before_comma = right().take_while(|token| token.kind != Kind::Comma);
            let names_a_constraint = before_comma.any(|token| matches!(token.kind, Kind::Compare(_)));
            self.text(self.token(arguments.end)) == "=="
                || right().all(|token| token.symbol().is_none())
                || usage.count == 1 && !names_a_constraint
        })
    }

    /// Whether some tokens stand again from this place on.
    pub(super) fn repeats(&self, tokens: Range<usize>, from: usize) -> bool {
        tokens.zip(from..).all(|(at, again)| self.token(at).kind == self.token(again).kind)
    }

    /// Whether round brackets right after this name hold indices, as in MATLAB.
    pub(super) fn has_round_indices(&self, symbol: Symbol) -> bool {
        let (usage, name) = (&self.usage[symbol], &self.tokens.names[symbol]);
        let is_known = usage.declared || usage.assigned;
        usage.elements + usize::from(is_known || usage.indexed) >= 2
            && (usage.quantity || name.text.chars().count() == 1)
            && (is_known || name.constant().is_none())
    }

    /// Where the sign is, if `name =`, `name:` or `name(x, y) =` starts at this index.
    pub(super) fn head(&self, index: usize) -> Option<usize> {
        self.token(index).symbol()?;
        let mut at = index + 1;
        if self.token(at).kind == Kind::Open(Bracket::Round) {
            if self.text(self.token(index)).starts_with(['∑', '∏']) || self.text(self.token(index)).starts_with("Σ_")
            {
                return None;
            }
            loop {
                self.token(at + 1).symbol()?;
                at += 2;
                match self.token(at).kind {
                    Kind::Comma => {}
                    Kind::Close => break,
                    _ => return None,
                }
            }
            at += 1;
        }
        matches!(self.token(at).kind, Kind::Colon | Kind::Compare(Comparison::Equal)).then_some(at)
    }
}
