//! Parts short statements that share a row, and tells them from the range of an index.

use super::piece::{Class, Gap, Piece, has, has_inequality};
use super::rows::{Row, trimmed};

/// What a statement is shows within so many pieces, and looking no further keeps the work linear.
const LOOK_AHEAD: usize = 200;
const INDICES: [&str; 4] = ["i", "j", "k", "ℓ"];

fn is_usual_index(piece: &Piece) -> bool {
    INDICES.contains(&piece.text.as_str())
}

/// Whether they start by saying which values an index takes.
pub fn is_range(pieces: &[Piece]) -> bool {
    is_range_of(pieces, &is_usual_index)
}

fn is_range_of(pieces: &[Piece], is_index: &dyn Fn(&Piece) -> bool) -> bool {
    let is_list = |values: &[Piece]| match values {
        [_, comma, next, after @ ..] if comma.is(",") => {
            (next.class == Class::Number || next.is("…")) && !has(&after[..after.len().min(1)], Class::Relation)
        }
        [_, dots, ..] => dots.text.contains('…') || dots.is("..") || dots.is(":"),
        _ => false,
    };
    match pieces {
        // With a colon, it stands before its own constraint.
        [first, rest @ ..] if first.class == Class::Range => !rest.iter().take(LOOK_AHEAD).any(|piece| piece.is(":")),
        [name, sign, values @ ..] if name.is_name() && sign.is("=") => {
            is_index(name) && values.first().is_some_and(|set| set.is("{"))
                || is_list(values) && (is_index(name) || values[0].is("1") || values[0].is("0"))
        }
        [name, sign, set, ..] if is_index(name) && sign.is("∈") => !set.is("[") || set.content().len() == 1,
        [name, comma, other, ..] if is_index(name) && comma.is(",") => is_index(other),
        [low, sign, name, ..] => low.class == Class::Number && sign.is("≤") && is_index(name),
        _ => false,
    }
}

/// The length of the `f_1(x)` in `f_1(x) = …`.
pub fn head(pieces: &[Piece]) -> Option<usize> {
    let is_subscript = |piece: &&Piece| piece.class == Class::Script && !piece.text.starts_with('^');
    let name = 1 + pieces.iter().skip(1).take_while(is_subscript).count();
    let length = name + usize::from(pieces.get(name)?.is("("));
    (pieces[0].is_name() && pieces.get(length)?.is("=")).then_some(length)
}

/// Whether the room between two pieces is that between two statements. A sign in a new column goes on with a sum.
fn is_parted(before: &Piece, piece: &Piece) -> bool {
    let after_comma = before.class == Class::Comma;
    let is_wide = piece.gap == Gap::Quad || piece.gap == Gap::Column && (piece.starts_operand() || after_comma);
    let may_start = piece.starts_operand() || piece.is("-") || piece.class == Class::Sense;
    before.may_end_statement() && may_start && (is_wide || after_comma && !before.is(","))
}

/// Up to the next keyword or wide gap.
fn stretch(pieces: &[Piece]) -> &[Piece] {
    let pieces = &pieces[..pieces.len().min(LOOK_AHEAD)];
    let ends = |pair: &[Piece]| match pair[1].class {
        Class::Sense | Class::Heading | Class::Range => true,
        _ => !pair[0].is("and") && is_parted(&pair[0], &pair[1]),
    };
    &pieces[..pieces.windows(2).position(ends).map_or(pieces.len(), |at| at + 1)]
}

fn up_to_comma(pieces: &[Piece]) -> &[Piece] {
    stretch(pieces).split(|piece| piece.class == Class::Comma).next().unwrap_or(&[])
}

/// The statement that is being gathered.
#[derive(Default)]
struct Gathered {
    pieces: Vec<Piece>,
    has_relation: bool,
    /// The range of an index has begun.
    has_range: bool,
    /// It holds an `if`, whose relations and `and` part nothing.
    has_condition: bool,
}

impl Gathered {
    fn is_objective(&self) -> bool {
        self.pieces.first().is_some_and(|first| first.class == Class::Sense)
    }

    fn last_is(&self, text: &str) -> bool {
        self.pieces.last().is_some_and(|last| last.is(text))
    }

    /// The last piece, if it is more than a keyword with its subscript, and a statement may end with it.
    fn possible_end(&self) -> Option<&Piece> {
        let has_body = self.pieces.iter().skip(1).any(|piece| piece.class != Class::Script);
        self.pieces.last().filter(|last| has_body && last.may_end_statement())
    }

    /// Whether it compares something with a number, and ends there.
    fn ends_in_bound(&self) -> bool {
        let mut sides = self.pieces.rsplit(|piece| piece.class == Class::Relation);
        let is_number = |side: &[Piece]| side.iter().all(|piece| piece.class == Class::Number || piece.is("-"));
        sides.next().is_some_and(is_number) && sides.next().is_some_and(|side| !is_number(side))
    }

    /// Whether `\min` or `\max` starts an objective here. In `\max\{x, y\} \le 1` it is a function.
    fn takes_as_sense(&self, rest: &[Piece]) -> bool {
        let is_call = rest.get(1).is_some_and(|next| next.class == Class::Group && next.gap < Gap::Thin);
        let is_first = self.pieces.is_empty() || self.last_is(":") && !self.is_objective() || self.last_is("choose");
        let is_next = self.possible_end().is_some_and(|last| is_parted(last, &rest[0]) || last.is(",") && !is_call);
        self.last_is("→") || (is_first || is_next) && !(is_call && has_inequality(up_to_comma(&rest[1..])))
    }

    /// `\min f(x) \text{ for } 0 \le x \le 1`
    fn takes_as_heading(&self, rest: &[Piece]) -> bool {
        let bounds = || stretch(&rest[1..]);
        rest[0].is("for")
            && (self.is_objective() || self.pieces.is_empty())
            && has_inequality(bounds())
            && !is_range(bounds())
    }

    fn takes_as_range(&self, rest: &[Piece]) -> bool {
        let range = &rest[usize::from(rest[0].is("where"))..];
        let is_subscript = |name: &Piece| {
            let mut scripts = self.pieces.iter().rev().take(LOOK_AHEAD).filter(|piece| piece.class == Class::Script);
            name.is_name() && scripts.any(|script| script.text.strip_prefix('_') == Some(&name.text))
        };
        let is_index = |name: &Piece| is_usual_index(name) || is_subscript(name);
        self.has_relation && !self.is_objective() && self.possible_end().is_some() && is_range_of(range, &is_index)
    }

    fn ends_before(&self, rest: &[Piece]) -> bool {
        let next = &rest[0];
        if self.pieces.first().is_some_and(|first| first.is("choose")) || self.last_is("→") {
            return false;
        } else if matches!(next.class, Class::Sense | Class::Heading) {
            return true;
        }
        let Some(last) = self.possible_end().filter(|_| !self.has_condition) else { return false };
        // In `x &\le 4 & -1 \le y`, the sign in a new column starts a constraint.
        let follows_bound = next.is("-") && next.gap == Gap::Column && self.ends_in_bound();
        let (is_parted, after_comma) = (is_parted(last, next) || follows_bound, last.class == Class::Comma);
        let is_statement = || stretch(rest).iter().any(|piece| matches!(piece.class, Class::Relation | Class::Domain));
        if self.is_objective() {
            (is_parted || after_comma) && has_inequality(up_to_comma(rest)) || is_parted && is_statement()
        } else if is_parted {
            self.has_relation && is_statement()
        } else {
            // `a = 1, b = 2`
            after_comma && head(rest).is_some() && head(&self.pieces).is_some()
        }
    }

    /// Sets the range off by a comma, or by `for`.
    fn begin_range(&mut self, rest: &mut [Piece]) {
        if rest[0].is("where") {
            (rest[0].class, rest[0].text) = (Class::Range, "for".into());
        } else if !self.has_range && !self.last_is(",") && rest[0].class != Class::Range {
            self.pieces.push(rest[0].before(Class::Comma, ","));
        }
        if let [_, sign, set, ..] = rest
            && sign.is("=")
            && set.is("{")
        {
            sign.text = "∈".into();
        }
        self.has_range = true;
    }

    fn push(&mut self, mut piece: Piece) {
        let is_filler = self.pieces.is_empty() && (piece.class == Class::Comma || piece.is(":") || piece.is("="));
        let repeats = piece.class == Class::Range && self.pieces.last().is_some_and(|last| last.class == Class::Range);
        // `x and y integer`
        if piece.is("and") && !self.has_relation && !self.is_objective() {
            piece.text = ",".into();
        }
        self.has_relation |= matches!(piece.class, Class::Relation | Class::Domain);
        self.has_condition |= piece.is("if");
        if !is_filler && !repeats {
            self.pieces.push(piece);
        }
    }
}

pub fn split(row: Row) -> Vec<Row> {
    let (mut pieces, mut rows, mut gathered) = (with_ranges_unwrapped(row.pieces), Vec::new(), Gathered::default());
    for at in 0..pieces.len() {
        let rest = &mut pieces[at..];
        if rest[0].is_extreme() && gathered.takes_as_sense(rest) {
            rest[0].class = Class::Sense;
            rest[0].text += "imize";
        }
        if gathered.takes_as_heading(rest) {
            (rest[0].class, rest[0].text) = (Class::Heading, "subject to".into());
        }
        if gathered.takes_as_range(rest) {
            gathered.begin_range(rest);
        } else if gathered.ends_before(rest) {
            // A caption before a keyword names nothing.
            let is_caption = gathered.last_is(":") && rest[0].is_keyword() && !gathered.is_objective();
            let done = std::mem::take(&mut gathered).pieces;
            rows.extend((!is_caption).then(|| trimmed(done)));
        }
        if rest[0].class == Class::Heading && gathered.pieces.is_empty() {
            rows.push(Row { pieces: vec![rest[0].clone()], is_whole: true });
        } else {
            gathered.push(rest[0].clone());
        }
    }
    rows.push(Row { pieces: gathered.pieces, is_whole: row.is_whole });
    rows.retain(|row| !row.pieces.is_empty());
    rows
}

/// `(i = 1, …, n)` says the same as it does without brackets.
fn with_ranges_unwrapped(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut unwrapped = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let is_range =
            is_range(piece.content()) && piece.content().iter().any(|part| part.class != Class::Name && !part.is(","));
        if piece.class == Class::Group && piece.is("(") && is_range {
            unwrapped.extend(piece.into_content());
        } else {
            unwrapped.push(piece);
        }
    }
    unwrapped
}
