//! From text to tokens, with every bracket matched.

use super::characters::{self, is_accent, is_invisible, is_letter, is_line_end, plain};
use super::fault::{Fallible, Notes, limit, syntax};
use super::limits;
use super::token::{Bracket, Comparison, Gap, Kind, Token};
use super::words::Names;
use crate::error::Span;

#[derive(Default)]
pub struct Tokens {
    /// The last is `End`.
    pub list: Vec<Token>,
    pub numbers: Vec<f64>,
    pub names: Names,
}

pub fn tokenize(source: &str, notes: &mut Notes) -> Fallible<Tokens> {
    let mut lexer = Lexer { source, at: 0, out: Tokens::default(), open: Vec::new(), word: String::new(), notes };
    let mut gap = Gap::Line;
    while let Some(character) = lexer.peek() {
        let start = lexer.at;
        if is_line_end(character) {
            lexer.bump();
            if lexer.open.is_empty() && gap != Gap::Line {
                lexer.push(Kind::LineEnd, gap, start);
            }
            gap = Gap::Line;
        } else if character.is_whitespace() || is_invisible(character) {
            lexer.bump();
            gap = gap.max(Gap::Space);
        } else if character == '#' {
            lexer.at += lexer.rest().find(is_line_end).unwrap_or(lexer.rest().len());
        } else if character == '\\' && lexer.continues_line() {
            gap = gap.max(Gap::Space);
        } else {
            let kind = lexer.token(character)?;
            lexer.push(kind, gap, start);
            gap = Gap::None;
        }
    }
    if let Some(&(bracket, span)) = lexer.open.first() {
        return unclosed(bracket, span);
    }
    lexer.push(Kind::End, Gap::Line, source.len());
    Ok(lexer.out)
}

pub fn unclosed<T>(bracket: Bracket, span: Span) -> Fallible<T> {
    let (open, close) = match bracket {
        Bracket::Round => ('(', ')'),
        Bracket::Square => ('[', ']'),
        Bracket::Curly => ('{', '}'),
    };
    syntax(span, format!("This bracket “{open}” is never closed. Add the “{close}” that is missing."))
}

struct Lexer<'a> {
    source: &'a str,
    at: usize,
    out: Tokens,
    open: Vec<(Bracket, Span)>,
    /// The name or number being read, in plain characters.
    word: String,
    notes: &'a mut Notes,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn ahead(&self) -> impl Iterator<Item = char> + use<'a> {
        self.rest().chars().map(plain)
    }

    fn peek(&self) -> Option<char> {
        self.ahead().next()
    }

    fn bump(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        if found {
            self.bump();
        }
        found
    }

    /// Moves characters into the word for as long as `accept` gives their plain form.
    fn take(&mut self, accept: impl Fn(char) -> Option<char>) {
        while let Some(character) = self.peek().and_then(&accept) {
            self.word.push(character);
            self.bump();
        }
    }

    fn take_digits(&mut self) {
        self.take(|c| c.is_ascii_digit().then_some(c));
    }

    fn since(&self, start: usize) -> Span {
        Span { start, end: self.at }
    }

    fn push(&mut self, kind: Kind, gap: Gap, start: usize) {
        self.out.list.push(Token { kind, gap, start: start as u32, end: self.at as u32 });
    }

    /// Skips a backslash that ends its line, as in Python.
    fn continues_line(&mut self) -> bool {
        let after = self.rest().strip_prefix('\\').map(|rest| rest.trim_start_matches([' ', '\t', '\r']));
        let next_line = after.and_then(|rest| rest.strip_prefix('\n'));
        next_line.inspect(|rest| self.at = self.source.len() - rest.len()).is_some()
    }

    fn token(&mut self, first: char) -> Fallible<Kind> {
        let start = self.at;
        self.word.clear();
        let after_name = self.out.list.last().is_some_and(|last| last.symbol().is_some() && last.end as usize == start);
        if first.is_ascii_digit() || (first == '.' && !after_name && self.digit_at(1)) {
            return self.number();
        }
        if is_letter(first) {
            return self.name();
        }
        if characters::superscript(first).is_some() {
            self.take(characters::superscript);
            return match self.word.parse() {
                Ok(exponent) => Ok(Kind::Raised(self.store(exponent))),
                Err(_) => syntax(self.since(start), "This raised text is not a number. Write the power with ^."),
            };
        }
        self.bump();
        match characters::fraction(first) {
            Some(value) => Ok(Kind::Number(self.store(value))),
            None => self.sign(first, start),
        }
    }

    fn sign(&mut self, first: char, start: usize) -> Fallible<Kind> {
        Ok(match first {
            '+' => Kind::Plus,
            '-' if self.eat('>') => return syntax(self.since(start), characters::NO_ARROW),
            '-' => Kind::Minus,
            '*' if self.eat('*') => Kind::Caret,
            '*' => Kind::Times,
            '/' if self.eat('/') || self.eat('*') => {
                return syntax(self.since(start), "A comment starts with #, and a division is one “/”.");
            }
            '/' => Kind::Over,
            '^' => Kind::Caret,
            '√' => Kind::Root,
            '|' => Kind::Bar,
            '‖' => Kind::DoubleBar,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' if self.eat('=') => Kind::Compare(Comparison::Equal),
            '≔' => Kind::Compare(Comparison::Equal),
            ':' => Kind::Colon,
            '.' if self.eat('.') => return syntax(self.since(start), characters::NO_ELLIPSIS),
            '.' => Kind::FullStop,
            '∈' => Kind::Name(self.out.names.intern("in") as u32),
            '≤' => Kind::Compare(Comparison::AtMost),
            '≥' => Kind::Compare(Comparison::AtLeast),
            '=' if self.eat('<') => Kind::Compare(Comparison::AtMost),
            '=' if self.eat('>') => Kind::Compare(Comparison::AtLeast),
            '=' => {
                self.eat('=');
                Kind::Compare(Comparison::Equal)
            }
            '<' if self.eat('>') => return syntax(self.since(start), characters::NO_INEQUALITY),
            '!' | '~' if self.eat('=') => return syntax(self.since(start), characters::NO_INEQUALITY),
            '<' | '>' => self.inequality(first, start),
            '(' => self.open(Bracket::Round, start)?,
            '[' => self.open(Bracket::Square, start)?,
            '{' => self.open(Bracket::Curly, start)?,
            ')' => self.close(Bracket::Round, start)?,
            ']' => self.close(Bracket::Square, start)?,
            '}' => self.close(Bracket::Curly, start)?,
            _ => return syntax(self.since(start), characters::complaint(first)),
        })
    }

    fn inequality(&mut self, first: char, start: usize) -> Kind {
        if self.rest().starts_with(" =") {
            self.bump();
        }
        if !self.eat('=') {
            let message = format!("“{first}” is read as “{first}=”: the boundary belongs to the feasible set.");
            self.notes.add(self.since(start), message);
        }
        Kind::Compare(if first == '<' { Comparison::AtMost } else { Comparison::AtLeast })
    }

    fn open(&mut self, bracket: Bracket, start: usize) -> Fallible<Kind> {
        if self.open.len() == limits::NESTING {
            return limits::too_deep(self.since(start));
        }
        self.open.push((bracket, self.since(start)));
        Ok(Kind::Open(bracket))
    }

    fn close(&mut self, bracket: Bracket, start: usize) -> Fallible<Kind> {
        let after_in = |span: Span| self.source[..span.start].trim_end().ends_with(['∈', 'n']);
        match self.open.pop() {
            Some((opened, _)) if opened == bracket => Ok(Kind::Close),
            Some((_, span)) if after_in(span) && !self.source[span.end..start].contains('\n') => {
                syntax(self.since(span.start), "These brackets do not match. An interval holds both ends: [0, 1].")
            }
            Some((opened, span)) => unclosed(opened, span),
            None => syntax(self.since(start), "This bracket closes nothing. Delete it, or add its opening bracket."),
        }
    }

    fn digit_at(&self, offset: usize) -> bool {
        self.ahead().nth(offset).is_some_and(|c| c.is_ascii_digit())
    }

    fn store(&mut self, value: f64) -> u32 {
        self.out.numbers.push(value);
        self.out.numbers.len() as u32 - 1
    }

    fn number(&mut self) -> Fallible<Kind> {
        let start = self.at;
        self.take_digits();
        // The point of `2.*x` belongs to the number; that of `1. x + y <= 3` or `1..5` does not.
        let mut after = self.ahead().skip(1).skip_while(|&c| c == ' ');
        if self.peek() == Some('.')
            && (self.digit_at(1) || self.exponent_at(1) || after.next().is_some_and(|c| "+-*/^)],<>=≤≥".contains(c)))
        {
            self.bump();
            self.word.push('.');
            self.take_digits();
        }
        if self.exponent_at(0) {
            self.bump();
            self.word.push('e');
            self.take(|c| matches!(c, '+' | '-').then_some(c));
            self.take_digits();
        }
        let second_point = self.peek() == Some('.') && self.digit_at(1);
        match self.word.parse() {
            Ok(value) if !second_point => Ok(Kind::Number(self.store(value))),
            _ => syntax(self.since(start), "A number has one decimal point at most. Write 1.000.000 as 1000000."),
        }
    }

    fn exponent_at(&self, offset: usize) -> bool {
        let mut ahead = self.ahead().skip(offset);
        matches!(ahead.next(), Some('e' | 'E'))
            && self.digit_at(offset + 1 + usize::from(matches!(ahead.next(), Some('+' | '-'))))
    }

    fn name(&mut self) -> Fallible<Kind> {
        let start = self.at;
        if self.heading() {
            return Ok(Kind::Name(self.out.names.intern("subject to") as u32));
        }
        while let Some(c) = self.peek().filter(|&c| is_letter(c) || is_accent(c) || c.is_ascii_digit() || c == '_') {
            // In `2πr`, π is a factor of its own.
            if self.word == "π" && c.is_ascii_alphabetic() {
                break;
            }
            match characters::ligature(c) {
                Some(letters) => self.word.push_str(letters),
                None => self.word.push(c),
            }
            self.bump();
        }
        self.take(characters::subscript);
        if self.word.ends_with('_') && self.eat('{') {
            self.take(|c| c.is_ascii_alphanumeric().then_some(c));
            if !self.eat('}') {
                return syntax(self.since(start), "A subscript holds only letters and digits, as in x_{12}.");
            }
        }
        if self.word.chars().count() > limits::NAME_LENGTH {
            let most = limits::NAME_LENGTH;
            return limit(self.since(start), format!("This name is longer than the limit of {most} characters."));
        }
        Ok(Kind::Name(self.out.names.intern(&self.word) as u32))
    }

    /// Reads `subject to` or one of its other spellings as one word.
    fn heading(&mut self) -> bool {
        const SPELLINGS: [(&str, &str); 5] =
            [("subject", "to"), ("subjected", "to"), ("subj.", "to"), ("such", "that"), ("s.", "t")];
        let after = |text: &'a str, word: &str| {
            text.split_at_checked(word.len()).filter(|(head, _)| head.eq_ignore_ascii_case(word)).map(|(_, tail)| tail)
        };
        let rest = SPELLINGS.iter().find_map(|(first, second)| {
            let rest = after(self.rest(), first)?.trim_start_matches(|c: char| c.is_whitespace() && !is_line_end(c));
            after(rest, second).filter(|rest| !rest.starts_with(char::is_alphanumeric))
        });
        rest.inspect(|rest| self.at = self.source.len() - rest.strip_prefix('.').unwrap_or(rest).len()).is_some()
    }
}
