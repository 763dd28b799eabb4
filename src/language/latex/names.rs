//! Whether letters in a row are one name, as `cost` is, or a product, as `Ax` is.

use foldhash::HashSet;

use super::symbols;
use super::token::{Cursor, Kind, Token, text_of};
use crate::language::characters::is_letter;

/// Up to this length, LaTeX's own reading as a product is the likely one.
const LONGEST_PRODUCT: usize = 3;

#[derive(Default)]
pub struct Names {
    /// The letters that stand on their own somewhere.
    alone: HashSet<char>,
    /// The names of tables, and those on lines that start with `var`, `param` or `let`.
    declared: HashSet<String>,
    /// Letters that are told apart by a raised number, as in `c^1 = (1, 2)`.
    numbered: HashSet<char>,
}

pub fn is_in_name(character: char) -> bool {
    is_letter(character) || character.is_ascii_digit() || character == '_'
}

impl Names {
    pub fn survey<'a>(tokens: &'a [Token<'a>], tables: impl Iterator<Item = &'a str>) -> Self {
        let mut names = Self { declared: tables.map(String::from).collect(), ..Self::default() };
        for line in tokens.split(|token| token.kind == Kind::Newline) {
            let mut cursor = Cursor(line);
            let is_plain = !line.iter().any(|token| matches!(token.kind, Kind::Command(_) | Kind::Begin(_)));
            if is_plain && symbols::is_declaration(&text_of(cursor.skip_spaces().run(is_letter))) {
                let words = cursor.0.split(|token| !token.char().is_some_and(is_in_name)).map(text_of);
                names.declared.extend(words.filter(|word| word.starts_with(is_letter)));
            }
        }
        let mut cursor = Cursor(tokens);
        while cursor.peek().is_some() {
            // A script without braces takes one letter: `c_ix_i`.
            if cursor.eat(Kind::Char('_')) || cursor.eat(Kind::Char('^')) {
                cursor.take(usize::from(cursor.char_at(0).is_some_and(is_letter)));
            }
            match text_of(cursor.run(is_letter)).chars().collect::<Vec<_>>()[..] {
                [] if matches!(cursor.char_at(0), Some('_' | '^')) => {}
                [] => _ = cursor.take(1),
                [letter] => {
                    const LONGEST_MARKUP: usize = 8;
                    let ahead = text_of(&cursor.0[..cursor.0.len().min(LONGEST_MARKUP)]);
                    names.numbered.extend(ahead.starts_with("^1=").then_some(letter));
                    names.alone.insert(letter);
                }
                _ => {}
            }
        }
        names
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared.contains(name)
    }

    pub fn is_numbered(&self, name: &str) -> bool {
        name.parse().is_ok_and(|letter| self.numbered.contains(&letter))
    }

    pub fn all_stand_alone(&self, letters: &str) -> bool {
        letters.chars().all(|letter| self.alone.contains(&letter))
    }

    pub fn may_be_product(&self, letters: &str) -> bool {
        letters.chars().count() <= LONGEST_PRODUCT && letters.chars().any(|letter| self.alone.contains(&letter))
    }
}
