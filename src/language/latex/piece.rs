//! Pieces of our own text, each with the place in the LaTeX that it comes from.

use crate::language::fault::Fallible;
use crate::language::limits;
use crate::result::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    /// A name or a caption that was set as text.
    Label,
    Number,
    /// A subscript, a superscript or a prime.
    Script,
    /// `min` and `max` too, until their place shows that they start an objective.
    Function,
    /// Σ or Π.
    Sum,
    Operator,
    Relation,
    /// Also `and` and a semicolon.
    Comma,
    Sense,
    Heading,
    /// `for` or ∀.
    Range,
    /// `integer`, `binary` or `free`.
    Domain,
    Open,
    Close,
    /// Brackets and what they hold.
    Group,
    /// The end of a row.
    Break,
    /// Text in our own language, to be left as it is.
    Verbatim,
    Other,
}

/// The room before a piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    #[default]
    None,
    /// In the source only, where it means nothing to LaTeX.
    Space,
    /// Such as `\;`.
    Thin,
    Column,
    Quad,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub class: Class,
    /// If it holds other pieces, what stands before them.
    pub text: String,
    pub span: Span,
    pub gap: Gap,
    /// With the closing bracket as the last.
    pub inner: Vec<Piece>,
    depth: usize,
}

impl Piece {
    pub fn new(class: Class, text: impl Into<String>, span: Span) -> Self {
        Self { class, text: text.into(), span, gap: Gap::None, inner: Vec::new(), depth: 0 }
    }

    /// One that the LaTeX does not have, to stand right before this one.
    pub fn before(&self, class: Class, text: &str) -> Self {
        Self::new(class, text, Span { end: self.span.start, ..self.span }).spaced(Gap::Space)
    }

    pub fn spaced(self, gap: Gap) -> Self {
        Self { gap, ..self }
    }

    /// This piece as the opening bracket of others. The closing one has its place before `end`.
    pub fn around(mut self, mut inner: Vec<Self>, close: &str, end: usize) -> Fallible<Self> {
        self.depth = 1 + inner.iter().map(|piece| piece.depth).max().unwrap_or(0);
        if self.depth > limits::NESTING {
            return limits::too_deep(self.span);
        }
        let start = inner.last().map_or(self.span.end, Self::end).min(end);
        inner.push(Self::new(Class::Close, close, Span { start, end }));
        Ok(Self { inner, ..self })
    }

    /// Round brackets that the LaTeX does not have.
    pub fn bracketed(inner: Vec<Self>, fallback: Span) -> Fallible<Self> {
        let start = inner.first().map_or(fallback.end, |first| first.span.start);
        let end = inner.last().map_or(start, Self::end);
        Self::new(Class::Group, "(", Span { start, end: start }).around(inner, ")", end)
    }

    /// For a piece that our language has elsewhere than LaTeX, since places must follow the order of the text.
    pub fn move_to(&mut self, place: Span) {
        self.span = place;
        self.inner.iter_mut().for_each(|piece| piece.move_to(place));
    }

    pub fn end(&self) -> usize {
        self.inner.last().unwrap_or(self).span.end
    }

    /// What its brackets hold.
    pub fn content(&self) -> &[Self] {
        self.inner.split_last().map_or(&[], |(_, content)| content)
    }

    pub fn into_content(mut self) -> Vec<Self> {
        self.inner.pop();
        self.inner
    }

    pub fn set_brackets(&mut self, open: &str, close: &str) {
        self.text = open.into();
        if let Some(last) = self.inner.last_mut() {
            last.text = close.into();
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn reads_as(&self, other: &Self) -> bool {
        let mut pairs = self.inner.iter().zip(&other.inner);
        self.text == other.text && self.inner.len() == other.inner.len() && pairs.all(|(a, b)| a.reads_as(b))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.class, Class::Name | Class::Label)
    }

    pub fn is_extreme(&self) -> bool {
        self.class == Class::Function && (self.is("min") || self.is("max"))
    }

    /// Whether it may start an objective or the constraints.
    pub fn is_keyword(&self) -> bool {
        self.is_extreme() || matches!(self.class, Class::Sense | Class::Heading)
    }

    pub fn may_end_statement(&self) -> bool {
        self.ends_operand() || matches!(self.class, Class::Comma | Class::Domain)
    }

    pub fn is_fraction(&self) -> bool {
        matches!(self.content(), [_, line, _] if line.is("/") && line.span.start == line.span.end)
    }

    /// Whether it is made of numbers and π alone.
    pub fn is_constant(&self) -> bool {
        let is_plain = matches!(self.class, Class::Number | Class::Operator | Class::Close) || self.is("π");
        is_plain || matches!(self.text.as_str(), "(" | "^{" | "sqrt(") && self.inner.iter().all(Self::is_constant)
    }

    pub fn is_bar(&self) -> bool {
        self.is("|") || self.is("‖")
    }

    pub fn ends_operand(&self) -> bool {
        self.is_name()
            || self.is_bar()
            || matches!(self.class, Class::Number | Class::Script | Class::Group | Class::Close)
    }

    pub fn starts_operand(&self) -> bool {
        self.is_name()
            || self.is_bar()
            || matches!(self.class, Class::Number | Class::Function | Class::Sum | Class::Group)
    }
}

pub fn has(pieces: &[Piece], class: Class) -> bool {
    pieces.iter().any(|piece| piece.class == class)
}

/// Whether they hold a relation that cannot be a definition.
pub fn has_inequality(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| piece.class == Class::Relation && !piece.is("="))
}

/// From the first piece to the last.
pub fn extent(pieces: &[Piece]) -> Span {
    let start = pieces.first().map_or(0, |first| first.span.start);
    Span { start, end: pieces.last().map_or(0, Piece::end).max(start) }
}

/// Pieces as they are read, with the room that the next one will have.
#[derive(Default)]
pub struct Pieces {
    pub list: Vec<Piece>,
    pub gap: Gap,
    pub open_braces: usize,
}

impl Pieces {
    pub fn push(&mut self, piece: Piece) {
        let opens = piece.class == Class::Open && piece.is("{");
        self.open_braces = (self.open_braces + usize::from(opens)).saturating_sub(usize::from(piece.is("}")));
        let gap = std::mem::take(&mut self.gap).max(piece.gap);
        self.list.push(piece.spaced(gap));
    }

    pub fn add(&mut self, class: Class, text: impl Into<String>, span: Span) {
        self.push(Piece::new(class, text, span));
    }

    pub fn space(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    pub fn end_row(&mut self, at: usize) {
        self.add(Class::Break, "\n", Span { start: at, end: at });
    }

    pub fn last_is(&self, test: impl Fn(&Piece) -> bool) -> bool {
        self.list.last().is_some_and(test)
    }
}

/// Makes a group of each pair of brackets. One without a partner stays, for the lexer to report.
pub fn nest(pieces: Vec<Piece>) -> Fallible<Vec<Piece>> {
    let (mut nested, mut open) = (Vec::<Piece>::with_capacity(pieces.len()), Vec::new());
    for piece in pieces {
        match (piece.class, open.last()) {
            // `\right.` ends a brace that only gathers rows.
            (Class::Close, top) if piece.is("") => {
                if let Some(at) = top.copied().filter(|&at: &usize| nested[at].is("{")) {
                    open.pop();
                    nested[at] = nested[at].before(Class::Break, "\n");
                }
            }
            (Class::Close, Some(&at)) => {
                open.pop();
                let inner = nested.split_off(at + 1);
                let mut group = nested.remove(at).around(inner, &piece.text, piece.span.end)?;
                group.class = Class::Group;
                group.inner.last_mut().into_iter().for_each(|close| close.span = piece.span);
                nested.push(group);
            }
            _ => {
                open.extend((piece.class == Class::Open).then_some(nested.len()));
                nested.push(piece);
            }
        }
    }
    Ok(nested)
}
