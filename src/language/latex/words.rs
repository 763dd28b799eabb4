//! Words within formulas: keywords such as “subject to”, names, captions and remarks.

use super::formula::{Mode, Reader};
use super::piece::{Class, Gap, Piece, Pieces, extent};
use super::symbols;
use super::token::{Cursor, Kind, Token, inside, span_of, text_of};
use crate::language::characters::is_letter;
use crate::language::fault::{Fallible, syntax};
use crate::language::limits;
use crate::result::Span;

/// A part of running text.
pub enum Item {
    Word(String, Span),
    Formula(Vec<Piece>),
    /// A number, a punctuation mark or a line's end.
    Sign(Piece),
}

impl Item {
    pub fn span(&self) -> Span {
        match self {
            Self::Word(_, span) => *span,
            Self::Formula(pieces) => extent(pieces),
            Self::Sign(piece) => piece.span,
        }
    }

    pub fn lowercase(&self) -> Option<String> {
        if let Self::Word(word, _) = self { Some(word.to_lowercase()) } else { None }
    }

    pub fn meaning(&self) -> Option<(Class, &'static str)> {
        symbols::word(&self.lowercase()?)
    }

    /// Whether it is a word that is not read, and that may well be meant as part of the model.
    pub fn may_restrict(&self) -> bool {
        self.lowercase().is_some_and(|word| symbols::lists("or either unless whole positive negative odd even", &word))
    }

    /// Whether it means something in a model, or only joins words that do.
    pub fn is_known(&self) -> bool {
        !matches!(self, Self::Word(word, _) if symbols::word(word).is_none())
    }
}

/// With the full stops of an abbreviation such as `s.t.`, and any hyphens.
pub fn take_word<'a>(cursor: &mut Cursor<'a>) -> (String, Span) {
    let (start, mut word) = (*cursor, String::new());
    loop {
        // A longer word is no keyword, and too long for a name.
        let room = (2 * limits::NAME_LENGTH).saturating_sub(word.len()).min(cursor.0.len());
        let part = cursor.take(Cursor(&cursor.0[..room]).run(|c| is_letter(c) || c.is_ascii_digit()).len());
        word += &text_of(part);
        let mut ahead = *cursor;
        let joint = match ahead.take(1).first().map(|token| token.kind) {
            Some(Kind::Char('.')) if part.len() == 1 => '.',
            Some(Kind::Char('-')) => '-',
            Some(Kind::Char('_') | Kind::Command("_")) => '_',
            _ => break,
        };
        // `s. t.` and `s.\,t.`
        if word.eq_ignore_ascii_case("s") && ahead.char_at(0).is_none() && ahead.char_at(1) == Some('t') {
            ahead.take(1);
        }
        if !ahead.char_at(0).is_some_and(|c| is_letter(c) || joint == '_' && c.is_ascii_digit()) {
            break;
        }
        word.push(joint);
        *cursor = ahead;
    }
    if word.contains('.') || ["min", "max", "subj"].contains(&word.to_lowercase().as_str()) {
        cursor.eat(Kind::Char('.'));
    }
    (word, span_of(&start.0[..start.0.len() - cursor.0.len()]))
}

/// Whether what comes next can only go on with a formula.
fn follows_operand(mut ahead: Cursor) -> bool {
    let class = match ahead.skip_spaces().peek() {
        Some(Kind::Char('-')) => None,
        Some(Kind::Char(sign)) => Some(symbols::character(sign)),
        Some(Kind::Command(name)) => symbols::command(name).map(|(class, _)| class),
        _ => None,
    };
    matches!(class, Some(Class::Operator | Class::Relation))
}

/// Adds a word of `symbols::word`.
pub fn add_word((class, text): (Class, &str), span: Span, out: &mut Pieces) {
    let follows = |wanted: Class| out.last_is(|last| last.class == wanted);
    // “unrestricted in sign”, and “for” before ∀.
    if !(text.is_empty() || text == "∈" && follows(Class::Domain)) {
        out.space(Gap::Space);
        out.add(class, text, span);
    }
    if class != Class::Function {
        out.space(Gap::Space);
    }
}

impl<'a> Reader<'a> {
    /// Reads a keyword or a function that is written in a formula without `\text`, if one comes next.
    pub fn known_word(&mut self, letters: &str, cursor: &mut Cursor<'a>, out: &mut Pieces) -> bool {
        let mut ahead = *cursor;
        let (word, span) = take_word(&mut ahead);
        let starts_row = out.list.last().is_none_or(|last| last.class == Class::Break);
        let joins_words = out.last_is(|last| matches!(last.class, Class::Heading | Class::Range | Class::Domain));
        let is_indexed = matches!(ahead.char_at(0), Some('_' | '^'));
        match symbols::word(&word) {
            _ if word == "st" && starts_row && ahead.char_at(0).is_none() && !follows_operand(ahead) => {
                add_word((Class::Heading, "subject to"), span, out)
            }
            _ if symbols::is_declaration(&word) && starts_row => add_word((Class::Other, &word), span, out),
            Some(known) if (joins_words || !known.1.is_empty()) && !(is_indexed && word.len() == 2) => {
                add_word(known, span, out)
            }
            _ if symbols::function(&word).is_some() => out.add(Class::Function, word, span),
            _ if symbols::function(letters).is_some() => {
                out.add(Class::Function, letters, span_of(cursor.run(is_letter)));
                return true;
            }
            _ => return false,
        }
        *cursor = ahead;
        true
    }

    /// The next part of running text. Braces, spaces and commands give none.
    pub fn item(&mut self, cursor: &mut Cursor<'a>) -> Fallible<Option<Item>> {
        let Token { kind, span, .. } = cursor.0[0];
        Ok(match kind {
            Kind::Char(letter) if is_letter(letter) => {
                Some(take_word(cursor)).map(|(word, span)| Item::Word(word, span))
            }
            Kind::Char(digit) if digit.is_ascii_digit() => {
                let mut out = Pieces::default();
                self.number(cursor, &mut out);
                out.list.pop().map(Item::Sign)
            }
            Kind::Begin(name) if symbols::is_maths(name) => {
                let mut out = Pieces::default();
                self.environment(name, cursor, &mut out)?;
                Some(Item::Formula(out.list)).filter(|formula| formula.span().end > 0)
            }
            _ => {
                cursor.take(1);
                let sign = |(class, text): (Class, &str)| Item::Sign(Piece::new(class, text, span));
                match kind {
                    Kind::Char('~' | '&' | '`' | '\'' | '"' | '“' | '”') => None,
                    Kind::Char(other) => Some(sign((symbols::character(other), &other.to_string()))),
                    Kind::Command(name) => symbols::command(name).map(sign),
                    _ => None,
                }
            }
        })
    }

    /// `\text{…}`, `\mathrm{…}` and their kin.
    pub fn text(&mut self, font: &str, span: Span, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        cursor.eat(Kind::Char('*'));
        let group = cursor.skip_spaces().item();
        let tokens = if group.len() > 1 { inside(group) } else { group };
        let is_word = |token: &Token| match token.kind {
            Kind::Char(character) => character.is_alphanumeric() || ".:,~-".contains(character),
            Kind::Command(name) => matches!(name, "_" | " " | "," | ";"),
            _ => true,
        };
        if group.is_empty() {
            return syntax(span, format!("“\\{font}” lacks an argument. Add it in braces."));
        } else if symbols::is_word_font(font) && !tokens.iter().all(is_word) {
            return self.read(tokens, Mode::Maths, out);
        }
        let (mut items, mut rest) = (Vec::new(), Cursor(tokens));
        while rest.peek().is_some() {
            items.extend(self.item(&mut rest)?);
        }
        let whole = Span { end: span_of(group).end.max(span.end), ..span };
        let is_spaced = |token: Option<&Token>| token.is_some_and(|token| token.kind == Kind::Space);
        if is_spaced(tokens.first()) {
            out.space(Gap::Thin);
        }
        if !self.is_remark(&mut items, whole, *cursor, out) {
            if let [Item::Word(_, span)] = &mut items[..] {
                *span = whole;
            }
            add_items(items, out);
        }
        if is_spaced(tokens.last()) {
            out.space(Gap::Thin);
        }
        Ok(())
    }

    /// Words in brackets, or set off at the end of a formula, are for the reader only.
    fn is_remark(&mut self, items: &mut Vec<Item>, whole: Span, mut after: Cursor, out: &Pieces) -> bool {
        let is_sign = |item: Option<&Item>, text| matches!(item, Some(Item::Sign(sign)) if sign.is(text));
        let has_formula = items.iter().any(|item| matches!(item, Item::Formula(_)));
        let has_words = items.iter().any(|item| matches!(item, Item::Word(..)));
        let is_known = has_words && items.iter().all(Item::is_known);
        if is_sign(items.first(), "(") && is_sign(items.last(), ")") {
            let is_domain = |item: &Item| matches!(item.meaning(), Some((Class::Domain, _)));
            if is_known {
                items.pop();
                items.remove(0);
            } else if has_formula || items.iter().any(|item| is_domain(item) || item.may_restrict()) {
                self.notes.add(whole, format!("“{}” is read as a remark, and is left out.", self.quote(whole)));
            }
            return !is_known;
        }
        let is_strange = |item: &Item| matches!(item, Item::Word(word, _) if word.len() > 1 && !item.is_known());
        let is_keyword = |item: &Item| matches!(item, Item::Word(word, _) if symbols::word(word).is_some_and(|(class, text)| !text.is_empty() && class != Class::Comma));
        let ends_formula = loop {
            match after.skip_spaces().item().first().map(|token| token.kind) {
                Some(Kind::Char(',' | '.' | ';' | '&') | Kind::Command("quad" | "qquad" | ";" | ",")) => {}
                next => break matches!(next, None | Some(Kind::Command("\\"))),
            }
        };
        let is_set_off = out.gap >= Gap::Thin && out.last_is(|last| last.ends_operand() || last.class == Class::Comma);
        let is_remark = (ends_formula || self.mode == Mode::Mixed && after.0.is_empty())
            && is_set_off
            && !has_formula
            && items.iter().any(is_strange)
            && !items.iter().take(1).any(is_keyword)
            && !matches!(&items[..], [Item::Word(word, _)] if self.names.is_declared(word));
        if is_remark {
            self.notes.add(whole, format!("“{}” is read as a remark, and is left out.", self.quote(whole)));
        }
        is_remark
    }
}

/// Unknown words in a row are one name, or a caption if a colon follows.
pub fn add_items(items: Vec<Item>, out: &mut Pieces) {
    let is_caption = items.iter().any(|item| matches!(item, Item::Sign(sign) if sign.is(":")));
    let mut in_name = false;
    for item in items {
        let was_in_name = std::mem::take(&mut in_name);
        match item {
            Item::Word(word, span) => match symbols::word(&word) {
                Some(known) if !(was_in_name && known.0 != Class::Domain && is_caption) => add_word(known, span, out),
                _ if symbols::is_declaration(&word) => add_word((Class::Other, &word), span, out),
                _ if word == "st" => add_word((Class::Heading, "subject to"), span, out),
                _ if symbols::function(&word).is_some() => out.add(Class::Function, word, span),
                _ => {
                    let class = if word.chars().count() == 1 { Class::Name } else { Class::Label };
                    match out.list.last_mut().filter(|_| was_in_name) {
                        Some(name) => {
                            name.text += &format!("{}{word}", if is_caption { ' ' } else { '_' });
                            name.span.end = name.span.end.max(span.end);
                        }
                        None => out.add(class, word.replace(['-', '.'], "_"), span),
                    }
                    in_name = true;
                }
            },
            Item::Formula(pieces) => {
                out.space(Gap::Thin);
                pieces.into_iter().for_each(|piece| out.push(piece));
            }
            Item::Sign(piece) => out.push(piece),
        }
    }
}
