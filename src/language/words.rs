//! The words of the language and the names of a model.

use foldhash::HashMap;

use super::builtins::{Builtin, RESERVED};
use crate::result::Sense;

/// What a word can mean besides a name, in any letter case. The parser decides by its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Optimize(Sense),
    Var,
    Param,
    Let,
    /// `subject to` and its kin, once the lexer has joined their words.
    Heading,
    /// `st`, `constraints` and the like, which may also be names.
    ShortHeading,
    In,
    And,
    Or,
    If,
    For,
    Integer,
    Binary,
    Infinity,
}

fn keyword(lowercase: &str) -> Option<Keyword> {
    Some(match lowercase {
        "min" | "minimize" | "minimise" => Keyword::Optimize(Sense::Min),
        "max" | "maximize" | "maximise" => Keyword::Optimize(Sense::Max),
        "var" | "vars" | "variable" | "variables" => Keyword::Var,
        "param" | "params" | "parameter" | "parameters" => Keyword::Param,
        "let" => Keyword::Let,
        "subject to" | "where" => Keyword::Heading,
        "st" | "constraints" | "bounds" | "objectives" | "with" => Keyword::ShortHeading,
        "in" | "⊂" => Keyword::In,
        "and" => Keyword::And,
        "or" => Keyword::Or,
        "if" => Keyword::If,
        "for" | "forall" => Keyword::For,
        "integer" | "integers" | "int" | "discrete" => Keyword::Integer,
        "binary" | "bin" | "boolean" | "bool" => Keyword::Binary,
        "inf" | "infinity" | "∞" => Keyword::Infinity,
        _ => return None,
    })
}

/// A name's place in its model's table.
pub type Symbol = usize;

pub struct Name {
    /// As it was first written, in plain characters.
    pub text: String,
    pub keyword: Option<Keyword>,
    pub function: Option<Builtin>,
}

impl Name {
    /// Its value when the model does not declare it.
    pub fn constant(&self) -> Option<f64> {
        match self.text.as_str() {
            "pi" | "Pi" | "PI" | "π" => Some(std::f64::consts::PI),
            "e" => Some(std::f64::consts::E),
            _ => None,
        }
    }

    /// Whether it can only be a function: `Sum` may be a variable, but `sum` may not.
    pub fn is_function(&self) -> bool {
        self.function.is_some() && RESERVED.contains(&self.text.as_str())
    }
}

/// Splits `x12` or `x_12` into `x` and `12`. The second part is empty when the name ends in no digit.
pub fn stem_and_digits(name: &str) -> (&str, &str) {
    let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    match stem.strip_suffix('_') {
        Some(short) if !digits.is_empty() && !short.ends_with(|c: char| c.is_ascii_digit()) => (short, digits),
        _ => (stem, digits),
    }
}

/// Splits `x_ij` into `x` and `ij`.
pub fn stem_and_subscript(name: &str) -> Option<(&str, &str)> {
    name.rsplit_once('_').filter(|(stem, subscript)| !stem.is_empty() && !subscript.is_empty())
}

/// Splits `xij`, which is how `x_ij` is pasted from a PDF.
pub fn letter_and_rest(name: &str) -> Option<(&str, &str)> {
    let (letter, rest) = name.split_at(name.chars().next()?.len_utf8());
    (matches!(rest.len(), 1 | 2) && rest.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some((letter, rest))
}

/// The characters of a text, each as a text.
pub fn letters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

/// Every name of a model. `x1`, `x_1` and `x₁` are one name, as they are on a blackboard.
#[derive(Default)]
pub struct Names {
    names: Vec<Name>,
    index: HashMap<String, Symbol>,
}

impl Names {
    pub fn all(&self) -> &[Name] {
        &self.names
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.index.get(text).or_else(|| self.index.get(&Self::key(text))).copied()
    }

    /// The `x` of `x12`, if that is a name too.
    pub fn stem(&self, symbol: Symbol) -> Option<Symbol> {
        let (stem, digits) = stem_and_digits(&self[symbol].text);
        self.find(stem).filter(|_| !digits.is_empty())
    }

    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let lowercase = text.to_ascii_lowercase();
            let function = Builtin::find(&Self::key(&lowercase));
            self.index.insert(Self::key(text), self.names.len());
            self.names.push(Name { text: text.into(), keyword: keyword(&lowercase), function });
            self.names.len() - 1
        })
    }

    fn key(text: &str) -> String {
        let (stem, digits) = stem_and_digits(text);
        [stem, digits].concat()
    }
}

impl std::ops::Index<Symbol> for Names {
    type Output = Name;

    fn index(&self, symbol: Symbol) -> &Name {
        &self.names[symbol]
    }
}
