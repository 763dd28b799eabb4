//! From rows as they are set on a page to statements: a long statement takes several rows.

use super::piece::{Class, Gap, Piece, has};
use super::split::{is_range, split};

pub struct Row {
    pub pieces: Vec<Piece>,
    /// It ended in a comma or a full stop.
    pub is_whole: bool,
}

/// What is known of the last statement so far.
#[derive(Default)]
struct Above {
    is_objective: bool,
    has_relation: bool,
}

/// One row for each statement. None is empty.
pub fn statements(pieces: Vec<Piece>) -> Vec<Row> {
    let (mut rows, mut above) = (Vec::<Row>::new(), Above::default());
    let mut pieces = pieces.into_iter().peekable();
    let next_row = || {
        pieces.peek()?;
        Some(trimmed(pieces.by_ref().take_while(|piece| piece.class != Class::Break).collect()))
    };
    let mut below = std::iter::from_fn(next_row).filter(|row| !row.pieces.is_empty()).peekable();
    while let Some(mut row) = below.next() {
        let first = &row.pieces[0];
        let is_continued = below.peek().filter(|_| !row.is_whole).is_some_and(|next| ends_constraint(&next.pieces));
        let joined = rows.last_mut().filter(|last| continues(last, &above, &row.pieces, is_continued));
        if joined.is_none() {
            above = Above { is_objective: first.is_keyword(), has_relation: false };
        }
        for piece in &row.pieces {
            above.has_relation |= piece.class == Class::Relation;
            if piece.class == Class::Heading {
                above = Above::default();
            }
        }
        match joined {
            Some(last) => {
                row.pieces[0].gap = if is_range(&row.pieces) { Gap::Quad } else { Gap::Space };
                last.pieces.extend(row.pieces);
                last.is_whole = row.is_whole;
            }
            None => rows.push(row),
        }
    }
    rows.into_iter().flat_map(split).collect()
}

/// `f → min`, perhaps with a subscript.
fn ends_in_sense(row: &[Piece]) -> bool {
    row.iter().rev().take(3).any(|piece| piece.is("→"))
}

/// Such as `+ y ≤ 4` or `≤ 4`.
fn ends_constraint(row: &[Piece]) -> bool {
    row[0].class == Class::Relation && !row[0].is("=") || row[0].is("+") && has(row, Class::Relation)
}

/// With `is_continued`, the next row needs this one as its start.
fn continues(last_row: &Row, above: &Above, row: &[Piece], is_continued: bool) -> bool {
    let (first, last) = (&row[0], &last_row.pieces[last_row.pieces.len() - 1]);
    let is_lone_keyword = last_row.pieces.iter().all(|piece| piece.is_keyword() || piece.is(":"));
    match first.class {
        _ if first.class == Class::Verbatim || last.class == Class::Verbatim => false,
        _ if is_range(row) && above.has_relation && !above.is_objective => true,
        _ if last_row.is_whole || is_lone_keyword || ends_in_sense(&last_row.pieces) => false,
        _ if matches!(last.class, Class::Operator | Class::Relation) => true,
        Class::Relation => true,
        Class::Operator if !first.is("+") && !first.is("-") => true,
        Class::Operator if has(row, Class::Relation) => !above.is_objective && !above.has_relation,
        Class::Operator if is_continued && above.has_relation && !above.is_objective => false,
        // After an objective, a row that starts with a minus sign may be another. The parser asks.
        Class::Operator => first.is("+") || !above.is_objective || above.has_relation,
        _ => false,
    }
}

/// Such as `(P)`, `(3.1)`, `(3-1)`, `(labour)` or `[λ]`.
fn is_tag(piece: &Piece) -> bool {
    let is_plain = |part: &Piece| part.is_name() || matches!(part.class, Class::Number | Class::Script) || part.is(".");
    let content = piece.content();
    let names_multiplier = piece.gap == Gap::Quad && content.first().is_some_and(Piece::is_name);
    let is_bracketed =
        piece.is("(") || piece.is("[") && (names_multiplier || matches!(content, [only] if only.class == Class::Label));
    let is_count = |part: &Piece| part.class == Class::Number && part.text.bytes().all(|byte| byte.is_ascii_digit());
    let is_numbered = matches!(content, [a, dash, b] if dash.is("-") && is_count(a) && is_count(b));
    // `(i odd)` is part of the statement.
    let restricts = content.iter().any(|part| part.is("odd") || part.is("even"));
    is_bracketed && piece.class == Class::Group && (is_numbered || content.iter().all(is_plain)) && !restricts
}

/// Whether the last piece numbers or explains a statement, and is no factor and no objective.
fn ends_in_tag(pieces: &[Piece]) -> bool {
    let [.., before, last] = pieces else { return false };
    let is_set_off = last.gap >= Gap::Column || has(last.content(), Class::Label) && !before.is_name();
    let base = pieces.iter().rev().skip(1).find(|piece| piece.class != Class::Script);
    is_tag(last) && is_set_off && before.may_end_statement() && !base.is_some_and(Piece::is_keyword)
}

/// Without a tag before or after it, and without closing punctuation.
pub fn trimmed(mut pieces: Vec<Piece>) -> Row {
    let drop_punctuation = |pieces: &mut Vec<Piece>| {
        std::iter::from_fn(|| pieces.pop_if(|last| last.class == Class::Comma || last.is("."))).count() > 0
    };
    let mut is_whole = drop_punctuation(&mut pieces);
    if ends_in_tag(&pieces) {
        pieces.pop();
        is_whole |= drop_punctuation(&mut pieces);
    }
    pieces.drain(..pieces.iter().take_while(|piece| piece.class == Class::Comma).count());
    let is_set_off = |next: &Piece| next.gap >= Gap::Column && next.starts_operand();
    if pieces.first().is_some_and(is_tag) {
        let end = 1 + usize::from(pieces.get(1).is_some_and(|next| next.is(":")));
        if pieces.get(end).is_none_or(|next| next.is_keyword() || is_set_off(next)) {
            pieces.drain(..end);
        }
    }
    Row { pieces, is_whole }
}
