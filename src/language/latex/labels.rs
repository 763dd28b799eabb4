//! Words that stand in a formula but are no variables: units and captions. Their use elsewhere tells them apart.

use foldhash::HashMap;

use super::piece::{Class, Gap, Piece};
use super::rows::Row;
use super::split::head;
use crate::language::fault::Notes;

/// How often each name stands other than after a number.
type Uses = HashMap<String, usize>;

fn count(pieces: &[Piece], uses: &mut Uses) {
    for (at, piece) in pieces.iter().enumerate() {
        if piece.class == Class::Verbatim {
            let words = piece.text.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.for_each(|word| *uses.entry(word.into()).or_default() += 1);
        } else if piece.is_name() && (at == 0 || pieces[at - 1].class != Class::Number) {
            *uses.entry(piece.text.clone()).or_default() += 1;
        }
        count(&piece.inner, uses);
    }
}

pub fn settle(rows: &mut [Row], notes: &mut Notes) {
    let mut uses = Uses::default();
    rows.iter().for_each(|row| count(&row.pieces, &mut uses));
    for Row { pieces, .. } in rows {
        drop_units(pieces, &uses, notes);
        let is_lone =
            |piece: &Piece| piece.class == Class::Label && uses.get(&piece.text).is_none_or(|&count| count == 1);
        let start = usize::from(pieces[0].class == Class::Sense);
        if let [label, next, ..] = &pieces[start..]
            && label.class == Class::Label
            && (next.starts_operand() || next.is("-") && next.gap == Gap::Quad)
            && next.gap >= if is_lone(label) { Gap::Thin } else { Gap::Column }
        {
            pieces.insert(start + 1, next.before(Class::Other, ":"));
        }
        caption_objective(pieces, &uses);
        let colon = pieces.iter().position(|piece| piece.is(":")).unwrap_or(0);
        let is_named = |at: usize| at < colon || head(&pieces[at..]).is_some();
        for at in (0..pieces.len()).filter(|&at| is_lone(&pieces[at]) && !is_named(at)) {
            notes.add(
                pieces[at].span,
                format!("“{}” is read as a variable, which stands nowhere else.", pieces[at].text),
            );
        }
    }
}

/// In `\min \sigma^2 = …` and `\max E[r] = …`, what stands before the sign only names the objective.
fn caption_objective(pieces: &mut [Piece], uses: &Uses) {
    let [sense, name, rest @ ..] = pieces else { return };
    let length = rest.iter().take_while(|piece| piece.class == Class::Script || piece.is("[")).count();
    let is_caption = sense.class == Class::Sense
        && name.is_name()
        && uses.get(&name.text) == Some(&1)
        && rest[..length].iter().any(|piece| piece.is("^{") || piece.is("["));
    if let Some(sign) = rest.get_mut(length).filter(|sign| is_caption && sign.is("=")) {
        (sign.class, sign.text) = (Class::Other, ":".into());
    }
}

/// A unit follows a number that is a whole side of a relation, as in `V \ge 200 \text{cm}^3`.
fn drop_units(pieces: &mut Vec<Piece>, uses: &Uses, notes: &mut Notes) {
    let mut kept = Vec::with_capacity(pieces.len());
    for side in pieces.split_inclusive(|piece| matches!(piece.class, Class::Relation | Class::Comma)) {
        let is_closed = side.last().is_some_and(|last| matches!(last.class, Class::Relation | Class::Comma));
        let (terms, end) = side.split_at(side.len() - usize::from(is_closed));
        let (number, unit) = terms.split_at((1 + usize::from(side[0].is("-"))).min(terms.len()));
        let is_unit = number.last().is_some_and(|last| last.class == Class::Number)
            && unit.first().is_some_and(|first| first.class == Class::Label && !uses.contains_key(&first.text))
            && unit.iter().all(|part| matches!(part.class, Class::Label | Class::Script) || part.is("/"));
        if is_unit {
            notes.add(unit[0].span, format!("“{}” is read as a unit, and is left out.", unit[0].text));
        }
        kept.extend((if is_unit { number } else { terms }).iter().chain(end).cloned());
    }
    *pieces = kept;
}
