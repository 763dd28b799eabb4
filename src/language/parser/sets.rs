//! What a variable may belong to: an interval, the whole numbers, listed values, a space such as ℝ³.

use super::Parser;
use crate::language::fault::{Fallible, cover, syntax};
use crate::language::syntax::{Expression, Form, Link, Members, Set};
use crate::language::token::{Bracket, Comparison, Gap, Kind, Token};
use crate::language::words::{Keyword, stem_and_digits};

impl Parser<'_> {
    /// Whether a word such as `free` or `are integers` stands this far ahead, and is no name of the model.
    pub(super) fn at_set_word(&self, offset: usize) -> bool {
        let word = self.ahead(offset);
        let Some(symbol) = word.symbol() else { return false };
        let is_among = |words: &[&str]| words.iter().any(|known| self.is_word(word, known));
        let is_name = self.usage[symbol].starts;
        matches!(self.keyword(word), Some(Keyword::Integer | Keyword::Binary))
            || !is_name && is_among(&["free", "real", "continuous", "unrestricted", "urs", "nonnegative"])
            || offset == 0 && is_among(&["is", "are"]) && self.at_set_word(1)
    }

    /// Whether `, integer` or `and integer` ends the line, as after `x, y >= 0`.
    pub(super) fn at_set_suffix(&self) -> bool {
        (self.peek().kind == Kind::Comma || self.keyword(self.peek()) == Some(Keyword::And))
            && matches!(self.keyword(self.ahead(1)), Some(Keyword::Integer | Keyword::Binary))
            && matches!(self.ahead(2).kind, Kind::LineEnd | Kind::Semicolon | Kind::End | Kind::FullStop | Kind::Comma)
            && self
                .ahead(1)
                .symbol()
                .is_some_and(|symbol| !self.usage[symbol].in_objective && !self.usage[symbol].declared)
    }

    /// Whether `(integer)` comes next.
    pub(super) fn at_set_in_brackets(&self) -> bool {
        let is_name = |symbol: usize| self.usage[symbol].in_objective || self.usage[symbol].declared;
        (self.peek().kind, self.peek().gap, self.ahead(2).kind) == (Kind::Open(Bracket::Round), Gap::Space, Kind::Close)
            && matches!(self.keyword(self.ahead(1)), Some(Keyword::Integer | Keyword::Binary))
            && !self.ahead(1).symbol().is_some_and(is_name)
    }

    /// One or more words such as `nonnegative integer`.
    pub(super) fn set_words(&mut self) -> Set {
        let mut set = Set { members: Members::Real, least: None, sizes: Vec::new(), is_word: true };
        while self.at_set_word(0) {
            let word = self.advance();
            match self.keyword(word) {
                Some(Keyword::Integer) => set.members = Members::Integer,
                Some(Keyword::Binary) => set.members = Members::Binary,
                _ if self.is_word(word, "nonnegative") => set.least = Some(0),
                _ => {}
            }
        }
        if self.keyword(self.peek()) == Some(Keyword::In) && self.is_word(self.ahead(1), "sign") {
            self.at += 2;
        }
        set
    }

    /// `in` and a set, or a word such as `integer`.
    pub(super) fn membership(&mut self) -> Fallible<Option<Link>> {
        if self.at_set_in_brackets() {
            return self.enclosed(|this| Ok(Some(Link::Among(this.set_words()))));
        }
        let is_in = self.keyword(self.peek()) == Some(Keyword::In);
        self.at += usize::from(self.at_set_suffix() || is_in && self.at_set_word(1));
        if self.at_set_word(0) {
            return Ok(Some(Link::Among(self.set_words())));
        }
        if !is_in {
            return Ok(None);
        }
        let first = self.ahead(1);
        let mut set = Set { members: Members::Real, least: None, sizes: Vec::new(), is_word: false };
        let is_own = first.symbol().is_some_and(|name| self.usage[name].declared || self.usage[name].assigned);
        let (letter, digits) = stem_and_digits(self.name(first).map_or("", |name| &name.text));
        let space = match letter {
            "R" | "Z" | "N" | "B" if is_own => None,
            "R" | "ℝ" => Some(Members::Real),
            "Z" | "ℤ" | "N" | "ℕ" => Some(Members::Integer),
            "B" => Some(Members::Binary),
            _ => None,
        };
        let is_natural = space.is_some() && matches!(letter, "N" | "ℕ");
        if let Some(members) = space {
            self.at += 2;
            let is_from_one = is_natural && digits == "1";
            (set.members, set.least) = (members, is_natural.then_some(u8::from(is_from_one)));
            // A PDF pastes ℝ³ as R3, but ℕ₀ and ℕ₁ have no exponent.
            let size = digits.parse().ok().filter(|size| *size > 0.0 && !is_from_one);
            set.sizes.extend(size.map(|size| self.built(Form::Number(size), first)));
        } else if matches!(first.kind, Kind::Open(Bracket::Square | Bracket::Round)) {
            set.members = Members::Interval(self.interval()?);
        } else {
            self.operator();
            set.members = Members::Listed(if first.nesting() > 0 { self.braced()? } else { self.range()? });
        }
        self.plus_sign(&mut set, is_natural && digits != "0");
        if let Some(exponent) = self.upper_script()? {
            set.sizes = match exponent.ungrouped().form.clone() {
                Form::Product(factors) if factors.len() == 2 && self.quote(exponent.span).contains(['×', '*']) => {
                    factors.into_iter().map(|(_, size)| size).collect()
                }
                _ => vec![exponent.ungrouped().clone()],
            };
        }
        self.plus_sign(&mut set, is_natural && digits != "0");
        if is_natural && set.least == Some(0) && digits.is_empty() {
            self.notes.add(first.span(), "The natural numbers are read as starting from 0.");
        }
        if let (Members::Interval(ends), Kind::Times, true) = (&mut set.members, self.peek().kind, set.sizes.is_empty())
        {
            set.sizes.push(self.further_intervals(ends, first)?);
        }
        // The space that a set lies in says nothing more.
        if self.is_word(self.peek(), "⊂") {
            self.nested(Self::membership)?;
        }
        Ok(Some(match set.members {
            Members::Interval(ends) if set.sizes.is_empty() => Link::Within(ends),
            _ => Link::Among(set),
        }))
    }

    /// Makes the ends of `[0, 1]` those of the box `[0, 1] × [0, 2]`, and gives its number of sides.
    fn further_intervals(&mut self, ends: &mut [Expression; 2], first: Token) -> Fallible<Expression> {
        let mut corners = ends.clone().map(|end| vec![end]);
        while self.peek().kind == Kind::Times {
            corners.iter_mut().zip(*self.interval()?).for_each(|(corner, end)| corner.push(end));
        }
        let sides = self.built(Form::Number(corners[0].len() as f64), first);
        *ends = corners.map(|corner| self.built(Form::List(corner), first));
        Ok(sides)
    }

    /// Takes the plus of `ℝ+`, `ℝ_+`, `ℝ^+` or `ℝ_{++}`, or the relation of `ℤ_{≥0}` or `ℤ_{>0}`.
    /// The natural numbers need a plus only to leave out 0.
    fn plus_sign(&mut self, set: &mut Set, is_natural: bool) {
        let script = usize::from(matches!(self.peek().kind, Kind::Underscore | Kind::Caret));
        let kinds = [0, 1, 2, 3].map(|offset| self.ahead(script + offset).kind);
        let (length, is_strict) = match kinds {
            [Kind::Open(_), Kind::Plus, Kind::Plus, Kind::Close] => (4, true),
            [Kind::Open(_), Kind::Compare(Comparison::AtLeast), _, Kind::Close]
                if self.text(self.ahead(script + 2)) == "0" =>
            {
                (4, self.is_strict(self.ahead(script + 1)))
            }
            [Kind::Open(_), Kind::Plus, Kind::Close, _] => (3, is_natural),
            [Kind::Plus, ..] if self.peek().gap == Gap::None => (1, is_natural),
            _ => return,
        };
        let is_whole = matches!(set.members, Members::Integer);
        if is_strict && !is_whole {
            self.notes.add(self.ahead(script).span(), "The positive numbers are read as closed: 0 belongs to them.");
        }
        set.least = Some(u8::from(is_strict && is_whole));
        self.at += script + length;
    }

    /// `x = 0 or 1`, after its first value.
    pub(super) fn further_values(&mut self, first: Expression) -> Fallible<Set> {
        let mut values = vec![first];
        while self.keyword(self.peek()) == Some(Keyword::Or) {
            self.operator();
            values.push(self.expression()?);
        }
        let span = cover(values[0].span, self.previous().span());
        let members = Members::Listed(Expression { form: Form::List(values), span });
        Ok(Set { members, least: None, sizes: Vec::new(), is_word: false })
    }

    /// `in [low, high]`.
    pub(super) fn interval(&mut self) -> Fallible<Box<[Expression; 2]>> {
        const EXAMPLE: &str = "An interval has two ends in square brackets, as in: x in [0, 1].";
        let keyword = self.operator();
        let open = self.peek();
        if !matches!(open.kind, Kind::Open(Bracket::Square | Bracket::Round)) {
            return syntax(keyword.span(), EXAMPLE);
        }
        let Ok(ends) = <[Expression; 2]>::try_from(self.items()?) else {
            self.check_no_decimal_comma()?;
            return syntax(self.since(open), EXAMPLE);
        };
        let is_round = [open.kind == Kind::Open(Bracket::Round), self.text(self.previous()) == ")"];
        if ends.iter().zip(is_round).any(|(end, is_round)| is_round && end.infinity().is_none()) {
            self.notes.add(open.span(), "An open interval is read as closed: its ends belong to it.");
        }
        Ok(Box::new(ends))
    }
}
