//! Families of constraints: where the indices start in `x_i ≥ 0, i = 1, …, n`.
//!
//! Without `for`, the text `1 ≤ j ≤ 6` could be one more constraint. It gives an index its range if j is used as one
//! earlier on the line.

use foldhash::HashSet;

use super::Parser;
use crate::language::fault::{Fallible, syntax};
use crate::language::syntax::{Indices, Statement};
use crate::language::token::{Bracket, Comparison, Gap, Kind};
use crate::language::words::{Keyword, Symbol, letter_and_rest, letters, stem_and_subscript};

/// The names that a line has used as indices so far.
type Subscripts = HashSet<Symbol>;

impl Parser<'_> {
    /// A line of constraints, with any indices after it.
    pub(super) fn family(&mut self) -> Fallible<()> {
        loop {
            let (before, mut subscripts) = (self.statements.len(), Subscripts::default());
            let Some(start) = self.find_indices(&mut subscripts) else { return self.constraints() };
            self.stop = start;
            self.constraints()?;
            if self.at < start {
                return self.unexpected();
            }
            self.stop = usize::MAX;
            let read = |this: &mut Self| this.indices(&|this, at| this.starts_index(at, &subscripts));
            let indices = if self.peek().nesting() > 0 { self.enclosed(read)? } else { read(self)? };
            self.apply_family(before, &indices);
            if !self.eat(Kind::Comma) || self.at_end() {
                return Ok(());
            }
        }
    }

    /// `for i in 1..3: x[i] >= 0`.
    pub(super) fn leading_family(&mut self) -> Fallible<()> {
        let (first, before) = (self.peek(), self.statements.len());
        let indices = self.indices(&|this, at| this.token(at).symbol().is_some_and(|name| this.usage[name].index))?;
        if !matches!(self.peek().kind, Kind::Colon | Kind::Comma) {
            return syntax(
                self.since(first),
                "Put these indices after their constraint, as in: x[i] >= 0 for i in 1..3.",
            );
        }
        self.operator();
        self.constraints()?;
        self.apply_family(before, &indices);
        Ok(())
    }

    pub(super) fn has_family(&self) -> bool {
        self.has_indices && self.find_indices(&mut Subscripts::default()).is_some()
    }

    fn apply_family(&mut self, first: usize, indices: &Indices) {
        for statement in &mut self.statements[first..] {
            if let Statement::Constraints(line) = statement {
                line.family = indices.clone();
            }
        }
    }

    fn find_indices(&self, subscripts: &mut Subscripts) -> Option<usize> {
        // For each open bracket: whether it holds indices.
        let (mut open, mut related): (Vec<bool>, _) = (Vec::new(), false);
        for at in self.at.. {
            let (before, token) = (self.token(at.saturating_sub(1)), self.token(at));
            let keyword = self.keyword(token);
            if open.is_empty() && at > self.at {
                let is_apart = before.kind == Kind::Comma
                    || token.gap == Gap::Space && !before.is_operator() && self.keyword(before) != Some(Keyword::In);
                let start = at + usize::from(token.kind == Kind::Open(Bracket::Round));
                if self.keyword(self.token(start)) == Some(Keyword::For)
                    || related && is_apart && self.starts_index(start, subscripts)
                {
                    return Some(at);
                }
                let is_suffix = matches!(self.keyword(self.token(at + 1)), Some(Keyword::Integer | Keyword::Binary));
                match (token.kind, keyword) {
                    (Kind::LineEnd, _) if before.is_operator() => {}
                    (Kind::LineEnd | Kind::Semicolon, _) | (_, Some(Keyword::Heading | Keyword::ShortHeading)) => break,
                    (_, Some(Keyword::And)) if !is_suffix => break,
                    (Kind::Compare(_), _) | (_, Some(Keyword::In | Keyword::Integer | Keyword::Binary)) => {
                        related = true
                    }
                    _ => related |= self.is_word(token, "free"),
                }
            }
            match (token.kind, token.symbol()) {
                (Kind::End, _) => break,
                (Kind::Open(bracket), _) => open.push(match (bracket, before.symbol()) {
                    (Bracket::Round, Some(name)) => self.has_round_indices(name),
                    (Bracket::Square, _) => self.keyword(before).is_none() && !before.is_operator(),
                    _ => before.kind == Kind::Underscore,
                }),
                (Kind::Close, _) => _ = open.pop()?,
                (_, Some(symbol)) if open.contains(&true) || before.kind == Kind::Caret && self.usage[symbol].index => {
                    subscripts.insert(symbol);
                }
                (_, Some(symbol)) => subscripts.extend(self.subscripts_of(symbol)),
                _ => {}
            }
        }
        None
    }

    /// The names in the subscript of `x_ij`, if the model gives reason to read them as indices.
    fn subscripts_of(&self, symbol: Symbol) -> Vec<Symbol> {
        let (names, usage) = (&self.tokens.names, &self.usage[symbol]);
        let text = &names[symbol].text;
        let pasted = || letter_and_rest(text).filter(|(_, rest)| rest.contains(['i', 'j', 'k']));
        let Some((stem, subscript)) = stem_and_subscript(text).or_else(pasted) else { return Vec::new() };
        let is_vector = || names.find(stem).or(names.find(&format!("{stem}1"))).is_some() && !usage.in_objective;
        if usage.declared || !(self.has_indices || is_vector()) {
            return Vec::new();
        }
        let parts = [subscript].into_iter().chain(letters(subscript).filter(|_| subscript.len() <= 2));
        parts.filter_map(|part| names.find(part)).collect()
    }

    /// Whether `i = `, `i, j in` or `1 ≤ i ≤` starts here.
    fn starts_index(&self, at: usize, subscripts: &Subscripts) -> bool {
        let is_index = |at: usize| {
            self.token(at).symbol().filter(|symbol| subscripts.contains(symbol)).is_some_and(|symbol| {
                let usage = &self.usage[symbol];
                usage.index || !usage.declared && (self.has_indices || !usage.in_objective)
            })
        };
        let has_values = |at: usize| {
            self.token(at).kind == Kind::Compare(Comparison::Equal) || self.keyword(self.token(at)) == Some(Keyword::In)
        };
        let is_order = |at: usize| self.token(at).kind == Kind::Compare(Comparison::AtMost);
        let (first, is_pair) = (self.token(at), self.token(at + 1).kind == Kind::Comma);
        let has_range = first.symbol().is_some_and(|symbol| self.usage[symbol].index) && has_values(at + 1);
        has_range
            || is_index(at) && has_values(at + 1)
            || is_index(at)
                && is_pair
                && is_index(at + 2)
                && has_values(at + 3)
                && first.kind != self.token(at + 2).kind
            || first.is_number()
                && is_order(at + 1)
                && is_index(at + 2)
                && (is_order(at + 3) || self.token(at + 3).kind == Kind::Comma)
    }
}
