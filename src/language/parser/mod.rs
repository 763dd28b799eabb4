//! From tokens to statements, by recursive descent. Whatever has two natural readings is refused.

mod calls;
mod complaints;
mod constraint;
mod expression;
mod family;
mod indices;
mod list;
mod numbers;
mod objective;
mod sets;
mod statement;
mod survey;

use super::fault::{Fallible, Notes, excerpt};
use super::lexer::Tokens;
use super::limits;
use super::syntax::{Expression, Form, Statement};
use super::token::{Bracket, Gap, Kind, Token};
use super::words::{Keyword, Name};
use crate::result::Sense;
use crate::result::Span;
pub use complaints::dangling;
use survey::Usage;

pub fn parse(source: &str, tokens: &Tokens, notes: &mut Notes) -> Fallible<Vec<Statement>> {
    let mut parser = Parser {
        source,
        tokens,
        notes,
        usage: Vec::new(),
        at: 0,
        depth: 0,
        relations: 0,
        operands: 0,
        bar: None,
        bracket: None,
        separators: Vec::new(),
        wrap: None,
        objectives: None,
        conditions: 0,
        norms: 0,
        subjects: false,
        has_indices: false,
        stop: usize::MAX,
        statements: tokens.tables.iter().enumerate().map(|(index, &name)| Statement::Table { name, index }).collect(),
    };
    parser.survey();
    while parser.peek().kind != Kind::End {
        parser.statement()?;
    }
    Ok(parser.statements)
}

/// The objectives just read, to which the next line may add one without repeating the keyword.
#[derive(Clone, Copy)]
struct OpenObjectives {
    sense: Sense,
    /// The keyword stood alone on its line, or the last objective ended in a comma or `and`.
    open: bool,
}

struct Parser<'a> {
    source: &'a str,
    tokens: &'a Tokens,
    notes: &'a mut Notes,
    /// By symbol.
    usage: Vec<Usage>,
    at: usize,
    depth: usize,
    /// Counted so that a text beyond the limits is refused before its tree fills the memory.
    relations: usize,
    operands: usize,
    /// The bar that would close the innermost `|…|` or `‖…‖`.
    bar: Option<Kind>,
    /// The innermost open bracket.
    bracket: Option<(Bracket, Span)>,
    /// Where the commas and semicolons are, directly inside the brackets that closed last.
    separators: Vec<usize>,
    /// The last operator of this statement after which its line went on.
    wrap: Option<Span>,
    objectives: Option<OpenObjectives>,
    /// How many `if`s are open, inside which `then` and `else` are no names.
    conditions: usize,
    /// How many norms are open, inside which `(3,0)` is a point.
    norms: usize,
    /// Whether no relation has been read yet in a line of constraints, so that a word such as `free` may be one.
    subjects: bool,
    /// Whether the text has a `for`, a sign of summation or dots.
    has_indices: bool,
    /// Where the text seems to end, while the constraints before `i = 1, …, n` are read.
    stop: usize,
    statements: Vec<Statement>,
}

impl<'a> Parser<'a> {
    fn token(&self, index: usize) -> Token {
        let token = self.tokens.list[index.min(self.stop).min(self.tokens.list.len() - 1)];
        if index < self.stop { token } else { Token { kind: Kind::End, gap: Gap::Line, ..token } }
    }

    fn built(&self, form: Form, first: Token) -> Expression {
        Expression { form, span: self.since(first) }
    }

    fn peek(&self) -> Token {
        self.token(self.at)
    }

    fn ahead(&self, offset: usize) -> Token {
        self.token(self.at + offset)
    }

    fn previous(&self) -> Token {
        self.token(self.at.saturating_sub(1))
    }

    fn advance(&mut self) -> Token {
        self.at += 1;
        self.previous()
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.at += usize::from(found);
        found
    }

    /// Takes an operator, after which the line may go on.
    fn operator(&mut self) -> Token {
        let operator = self.advance();
        if self.eat(Kind::LineEnd) {
            self.wrap = Some(operator.span());
        }
        operator
    }

    fn name(&self, token: Token) -> Option<&'a Name> {
        token.symbol().map(|symbol| &self.tokens.names[symbol])
    }

    fn keyword(&self, token: Token) -> Option<Keyword> {
        self.name(token)?.keyword
    }

    fn is_word(&self, token: Token, word: &str) -> bool {
        self.name(token).is_some_and(|name| name.text.eq_ignore_ascii_case(word))
    }

    /// Whether it is `<` or `>`.
    fn is_strict(&self, token: Token) -> bool {
        matches!(self.text(token), "<" | ">" | "＜" | "＞")
    }

    /// From a token to the last one taken.
    fn since(&self, first: Token) -> Span {
        Span { start: first.start as usize, end: self.previous().end as usize }
    }

    fn text(&self, token: Token) -> &'a str {
        &self.source[token.start as usize..token.end as usize]
    }

    fn quote(&self, span: Span) -> String {
        excerpt(self.source, span)
    }

    fn is_whole_number(&self, token: Token) -> bool {
        token.is_number() && self.text(token).bytes().all(|byte| byte.is_ascii_digit())
    }

    fn count_operand(&mut self) -> Fallible<()> {
        self.operands += 1;
        if self.operands > limits::OPERANDS {
            return limits::too_large(self.peek().span(), limits::OPERANDS, "names and numbers outside plain lists");
        }
        Ok(())
    }

    /// Goes one level deeper, until the caller restores `depth`.
    fn descend(&mut self) -> Fallible<()> {
        self.depth += 1;
        if self.depth > limits::NESTING { limits::too_deep(self.peek().span()) } else { Ok(()) }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.descend()?;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
