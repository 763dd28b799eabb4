//! The forms in which lecture notes state objectives and feasible sets, as our statements.

use foldhash::{HashMap, HashSet};

use super::labels;
use super::piece::{Class, Gap, Piece, extent, has, has_inequality};
use super::rows::{Row, statements};
use super::split::{head, is_range};
use crate::language::fault::Notes;
use crate::result::Span;

pub fn arrange(pieces: Vec<Piece>, notes: &mut Notes) -> Vec<Vec<Piece>> {
    let mut rows = with_sets_unpacked(with_objectives_unpacked(statements(pieces), notes));
    labels::settle(&mut rows, notes);
    let mut done: Vec<Vec<Piece>> = Vec::new();
    // The sense of the objective above, and the letter of its name.
    let mut run: Option<(String, Option<String>)> = None;
    let (mut waiting, mut is_listed, mut is_data) = (None::<Piece>, false, false);
    for Row { mut pieces, is_whole } in rows {
        let first = pieces[0].clone();
        if first.class == Class::Sense && pieces[1..].iter().all(|piece| piece.is(":") || piece.is("=")) {
            waiting = Some(first);
            continue;
        }
        let is_bare = !has(&pieces, Class::Relation) && !has(&pieces, Class::Domain);
        let may_follow = is_bare
            && (is_listed || !first.is("-"))
            && !matches!(first.class, Class::Heading | Class::Verbatim | Class::Other);
        if let Some(sense) = waiting.take().filter(|_| first.class != Class::Sense) {
            pieces.insert(0, sense);
        } else if let Some((sense, letter)) = run.as_ref().filter(|_| first.class != Class::Sense)
            && (may_follow || letter.is_some() && *letter == numbered_letter(&pieces) && !has_inequality(&pieces))
        {
            if !is_listed {
                notes.add(extent(&pieces), "This row is read as one more objective, like the one above.");
            }
            pieces.insert(0, first.before(Class::Sense, sense));
        }
        run = (pieces[0].class == Class::Sense).then(|| (pieces[0].text.clone(), numbered_letter(&pieces[1..])));
        is_listed = is_whole;
        if is_whole && run.is_some() {
            pieces.push(Piece::new(Class::Comma, ",", Span { start: extent(&pieces).end, ..extent(&pieces) }));
        }
        if first.class == Class::Heading {
            is_data = first.is("where");
        } else if first.is("let") && head(&pieces[1..]).is_none() {
            pieces.remove(0);
        } else if is_data && gives_number(&pieces) {
            pieces.insert(0, first.before(Class::Other, "param "));
        }
        done.push(pieces);
    }
    done.extend(waiting.map(|sense| vec![sense]));
    done
}

/// The `f` of `f_2(x) = …`.
fn numbered_letter(pieces: &[Piece]) -> Option<String> {
    let name: String =
        pieces[..head(pieces)?].iter().take_while(|piece| !piece.is("(")).map(|piece| &*piece.text).collect();
    let letter = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (letter.len() < name.len()).then(|| letter.trim_end_matches('_').into())
}

/// Such as `a = 2`, which after “where” is data and no constraint.
fn gives_number(pieces: &[Piece]) -> bool {
    // An empty script is a mark that has become part of the name.
    let is_plain_name = |length: &usize| pieces[1..*length].iter().all(|script| script.is(""));
    head(pieces).filter(is_plain_name).is_some_and(|length| pieces[length + 1..].iter().all(Piece::is_constant))
}

/// `f → min`, `\min_{x ≥ 0} f` and `\min \{f : x ≥ 0\}`.
fn with_objectives_unpacked(rows: Vec<Row>, notes: &mut Notes) -> Vec<Row> {
    let mut done = Vec::new();
    for mut row in rows {
        let pieces = &mut row.pieces;
        let arrow = pieces.windows(2).position(|pair| pair[0].is("→") && pair[1].class == Class::Sense);
        let mut below = Vec::new();
        if let Some(arrow) = arrow.filter(|&arrow| arrow > 0) {
            let mut tail = pieces.split_off(arrow).into_iter().skip(1).peekable();
            let sense = tail.next().map(|sense| pieces[0].before(Class::Sense, &sense.text));
            pieces.splice(0..0, sense);
            below.extend(tail.next_if(|next| next.class == Class::Script).map_or(Vec::new(), |own| domain(own, notes)));
            below.extend(statements(tail.filter(|piece| !piece.is("!")).collect()));
        }
        if pieces[0].class == Class::Sense {
            if pieces.get(1).is_some_and(|next| next.class == Class::Script && next.text.starts_with('_')) {
                let script = pieces.remove(1);
                let (end, constraints) = (script.end(), domain(script, notes));
                if !constraints.is_empty() {
                    pieces[0].span = Span { start: end, end };
                    done.extend(constraints);
                }
            }
            if let [_, set] = &pieces[..]
                && let Some(bar) = builder_bar(set)
            {
                let mut objective = pieces.remove(1).into_content();
                below.extend(statements(objective.split_off(bar).split_off(1)));
                pieces.extend(objective);
            }
            if let Some(body) = pieces.get_mut(1) {
                body.gap = Gap::Space;
            }
        }
        done.push(row);
        done.extend(below);
    }
    done
}

/// The constraints under `\min`, which may also just name the variables.
fn domain(script: Piece, notes: &mut Notes) -> Vec<Row> {
    let content = script.content();
    if has(content, Class::Relation) || has(content, Class::Domain) {
        return statements(script.into_content());
    }
    let restricts = |piece: &Piece| {
        piece.class == Class::Group && has(piece.content(), Class::Number)
            || matches!(piece.text.as_str(), "ℤ" | "ℕ" | "_+" | "_{≥0}" | "_{>0}")
    };
    if content.iter().any(restricts) {
        notes.add(extent(content), "This set is left out. Say which variables lie in it, as in: x \\in [0, 1].");
    }
    Vec::new()
}

/// Where the colon or the bar is, if this is a set such as `{x : x ≥ 0}`.
fn builder_bar(set: &Piece) -> Option<usize> {
    let content = set.content();
    let first = |text| content.iter().position(|piece| piece.is(text));
    let bars = content.iter().filter(|piece| piece.is("|")).count();
    let bar = first(":").or(first("subject to")).or(first("|").filter(|_| bars % 2 == 1))?;
    (set.is("{") && has(&content[bar..], Class::Relation)).then_some(bar)
}

/// `x ∈ X` and `X = {x : …}` become the constraints themselves.
fn with_sets_unpacked(rows: Vec<Row>) -> Vec<Row> {
    let mut members: HashMap<String, Vec<Piece>> = HashMap::default();
    for row in &rows {
        if let [member @ .., sign, set] = &row.pieces[..]
            && sign.is("∈")
            && set.is_name()
            && !is_range(&row.pieces)
        {
            members.insert(set.text.clone(), member.to_vec());
        }
    }
    let (mut done, mut unpacked) = (Vec::new(), HashSet::default());
    for mut row in rows {
        match &mut row.pieces[..] {
            [.., name, sign, set] if sign.is("=") && name.is_name() && builder_bar(set).is_some() => {
                unpacked.insert(name.text.clone());
                let (bar, mut member) = (builder_bar(set).unwrap_or(0), set.clone().into_content());
                let constraints = statements(member.split_off(bar).split_off(1));
                if has(&member, Class::Relation) {
                    done.extend(statements(member));
                }
                done.extend(constraints);
            }
            [name, sign, set, ..]
                if sign.is("=") && (set.is("[") || set.is("ℝ")) && members.contains_key(&name.text) =>
            {
                unpacked.insert(name.text.clone());
                let mut member = members.remove(&name.text).unwrap_or_default();
                member.iter_mut().for_each(|piece| piece.move_to(name.span));
                sign.text = "∈".into();
                row.pieces.splice(0..1, member);
                done.push(row);
            }
            _ => done.push(row),
        }
    }
    done.retain(|row| !matches!(&row.pieces[..], [.., sign, set] if sign.is("∈") && unpacked.contains(&set.text)));
    done
}
