//! Sentences around the formulas, which may state part of the model: “subject to $x \ge 0$”, “where $n = 3$”.

use super::piece::{Class, Gap, Piece, Pieces, extent, has, has_inequality};
use super::split::is_range;
use super::symbols::lists;
use super::words::{Item, add_items, add_word};
use crate::language::fault::{Notes, excerpt};
use crate::result::Span;

/// Formulas after these words belong to the model, unless their sentence starts with one of `TASKS`.
const CUES: &str = "let given for over on assume suppose here consider take set domain bounds variable variables \
    sujeto sujeito soggetto sous unter";
const TASKS: &str = "show prove check verify find determine compute calculate solve draw plot sketch is are does what \
    which then thus hence so has gives yields hint";
/// After “minimize”, these make the objective more than the formula that follows.
const OPERATIONS: &str = "absolute square root sum product difference ratio maximum minimum large small";

fn is_sign(item: &Item, test: impl Fn(&Piece) -> bool) -> bool {
    matches!(item, Item::Sign(sign) if test(sign))
}

/// Such as `0.5` or `[0, 1]`.
fn gives_numbers(pieces: &[Piece]) -> bool {
    pieces.iter().all(|piece| piece.is_constant() || piece.is("[") || piece.is("]") || piece.class == Class::Comma)
}

/// Whether a sentence has no words but those of models, as “subject to $x \ge 0$ and $y \ge 0$” has.
pub fn is_plain(items: &[Item]) -> bool {
    let says_something = |item: &Item| {
        matches!(item, Item::Formula(_)) || matches!(item.meaning(), Some((Class::Sense | Class::Heading, _)))
    };
    items.iter().all(Item::is_known)
        && items.iter().any(says_something)
        && !items.iter().any(|item| is_sign(item, |sign| sign.is("?")))
        && !is_sign(&items[0], |sign| sign.class == Class::Number)
}

pub fn add_plain(mut items: Vec<Item>, out: &mut Pieces) {
    // Markdown's bullets and emphasis.
    let is_mark = |item: &Item| is_sign(item, |sign| sign.is("*"));
    items.retain(|item| !is_mark(item));
    let mut starts_line = true;
    items.retain(|item| {
        let is_bullet = starts_line && is_sign(item, |sign| sign.is("-"));
        starts_line = is_sign(item, |sign| sign.class == Class::Break);
        !is_bullet
    });
    for item in &mut items {
        if let Item::Formula(pieces) = item {
            pieces[0].gap = Gap::Quad;
        }
    }
    add_items(items, out);
}

/// Takes from any other sentence the formulas that its words make part of the model, and says what it took.
pub struct Sentence<'a> {
    source: &'a str,
    notes: &'a mut Notes,
    out: &'a mut Pieces,
    /// It asks something of the reader, so its formulas are about the model and no part of it.
    is_task: bool,
    is_cued: bool,
    /// For the formulas that follow. Its span is empty once it has been used.
    sense: Option<Piece>,
    took_last: bool,
    /// Formulas without a relation, each with a comma, which “integer” may follow.
    names: Vec<Piece>,
    left_out: Option<Span>,
}

impl<'a> Sentence<'a> {
    pub fn new(source: &'a str, notes: &'a mut Notes, out: &'a mut Pieces) -> Self {
        let (sense, names, left_out) = Default::default();
        Self { source, notes, out, is_task: false, is_cued: false, sense, took_last: false, names, left_out }
    }

    /// With `has_objectives`, the formulas state them, and a “minimize” in prose only talks about them.
    pub fn add(mut self, items: Vec<Item>, has_objectives: bool) {
        let (Some(first), Some(last)) = (items.first().map(Item::span), items.last().map(Item::span)) else { return };
        let whole = Span { end: last.end.max(first.end), ..first };
        let opening = items.iter().filter_map(Item::lowercase).find(|word| word.len() > 1);
        self.is_task = opening.is_some_and(|word| lists(TASKS, &word))
            || items.iter().any(|item| is_sign(item, |sign| sign.is("?")));
        // In any language, a sentence that goes on from a display goes on with the model.
        self.is_cued =
            !self.is_task && matches!(&items[0], Item::Word(word, _) if word.starts_with(char::is_lowercase));
        let senses = items.iter().filter(|item| matches!(item.meaning(), Some((Class::Sense, _)))).count();
        let has_formula = items.iter().any(|item| matches!(item, Item::Formula(_)));
        self.left_out = (has_objectives && senses > 0 && has_formula).then_some(whole);
        let mut items = items.into_iter().peekable();
        while let Some(item) = items.next() {
            let [word, next] = [Some(&item), items.peek()].map(|own| own.and_then(Item::lowercase).unwrap_or_default());
            self.is_cued |= !self.is_task && lists(CUES, &word);
            let computes =
                self.sense.is_some() && has_formula && lists(OPERATIONS, &word) && lists("of value between as", &next);
            let restricts = item.may_restrict() && !lists("definite semidefinite more less fewer", &next);
            if self.is_cued && (restricts || computes) {
                self.note(item.span(), "is a word that is not read. Say what it means in a formula");
            }
            match (item.meaning(), item) {
                (Some((Class::Sense, text)), word) if !has_objectives => {
                    (self.is_cued, self.sense) = (true, Some(Piece::new(Class::Sense, text, word.span())));
                }
                (Some((Class::Heading, text)), word) if !self.is_task || self.is_cued || text == "subject to" => {
                    (self.is_cued, self.sense) = (true, None);
                    add_word((Class::Heading, text), word.span(), self.out);
                }
                (Some((Class::Domain, text)), word) if self.is_cued && !self.names.is_empty() => {
                    self.domain(text, word.span())
                }
                (Some((Class::Domain, _)), _) => self.left_out = self.left_out.or(Some(whole)),
                (None, Item::Word(..)) => self.names.clear(),
                (_, Item::Formula(pieces)) => self.formula(pieces),
                (_, Item::Sign(sign))
                    if sign.class == Class::Relation || sign.class == Class::Number && self.is_cued =>
                {
                    self.left_out = self.left_out.or(Some(whole));
                }
                _ => {}
            }
        }
        if let Some(place) = self.left_out {
            self.note(place, "is read as prose, and is no part of the model");
        }
        // “Minimize the two functions”, and then a display.
        if let Some(sense) = self.sense.filter(|sense| senses == 1 && sense.span.start < sense.span.end) {
            self.out.end_row(sense.span.start);
            self.out.push(sense);
        }
    }

    fn note(&mut self, place: Span, reading: &str) {
        self.notes.add(place, format!("“{}” {reading}.", excerpt(self.source, place)));
    }

    fn domain(&mut self, text: &str, word: Span) {
        self.names.pop();
        self.note(extent(&self.names), &format!("is read as {text}"));
        self.out.end_row(extent(&self.names).start);
        self.out.list.append(&mut self.names);
        add_word((Class::Domain, text), word, self.out);
    }

    fn formula(&mut self, mut pieces: Vec<Piece>) {
        let (place, is_statement) = (extent(&pieces), has(&pieces, Class::Relation));
        let end = Span { start: place.end, ..place };
        self.took_last = match () {
            () if pieces[0].is_keyword() => true,
            () if is_range(&pieces) => self.took_last,
            () => self.is_cued && (is_statement || self.sense.is_some()),
        };
        if self.took_last {
            self.note(place, "is taken from this sentence");
            self.out.end_row(self.sense.as_ref().map_or(place.start, |sense| sense.span.start));
            if let Some(sense) = self.sense.as_mut().filter(|_| !has_inequality(&pieces)) {
                self.out.push(sense.clone());
                sense.span = end;
            }
            self.is_cued = true;
            self.out.list.extend(pieces);
        } else if is_statement || self.is_cued && gives_numbers(&pieces) {
            self.left_out = self.left_out.or(Some(place));
        } else {
            pieces.push(Piece::new(Class::Comma, ", ", end));
            self.names.extend(pieces);
        }
    }
}
