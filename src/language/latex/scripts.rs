//! Subscripts and superscripts: indices, powers, transposes, and marks that are part of a name.

use super::formula::{Mode, Reader};
use super::piece::{Class, Gap, Piece, Pieces, nest};
use super::symbols;
use super::token::{Cursor, Kind, span_of, text_of};
use crate::language::characters::is_letter;
use crate::language::fault::{Fallible, syntax};
use crate::result::Span;

/// Fewer letters in a script are indices or factors.
const SHORTEST_WORD: usize = 3;

/// LaTeX allows two, and primes.
const MOST_SCRIPTS: usize = 4;

struct Script {
    is_raised: bool,
    /// Of `^` or `_`.
    sign: Span,
    content: Vec<Piece>,
    end: usize,
}

impl Script {
    /// The text of its pieces, if none holds others.
    fn text(&self) -> String {
        self.content.iter().map(|piece| if piece.inner.is_empty() { &piece.text } else { "(…)" }).collect()
    }
}

impl<'a> Reader<'a> {
    /// Both scripts of what was read last, the lower one first.
    pub fn scripts(&mut self, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        let base = out.list.iter().rposition(|piece| piece.class != Class::Script);
        if out.list.len() - base.map_or(0, |at| at + 1) > MOST_SCRIPTS {
            return syntax(cursor.0[0].span, "Too many scripts stand in a row. Use brackets.");
        }
        let is_signed = (cursor.char_at(0), cursor.char_at(1)) == (Some('^'), Some('-'));
        if is_signed && cursor.char_at(2).is_some_and(is_letter) && out.last_is(|last| last.is("e")) {
            return syntax(cursor.0[0].span, "Only the sign is raised here. Put the exponent in braces: e^{-x}.");
        }
        let is_limit = base.is_some_and(|at| !out.list[at].ends_operand() || out.list[at].is("Σ"));
        let mut scripts = vec![self.script(cursor, is_limit)?];
        let mut ahead = *cursor;
        ahead.eat(Kind::Space);
        if ahead.char_at(0) == Some(if scripts[0].is_raised { '_' } else { '^' }) {
            *cursor = ahead;
            scripts.push(self.script(cursor, is_limit)?);
        }
        if let [upper, lower] = &mut scripts[..]
            && upper.is_raised
        {
            upper.sign = Span { start: lower.end, end: lower.end };
            upper.content.iter_mut().for_each(|piece| piece.move_to(upper.sign));
            upper.end = lower.end;
            scripts.reverse();
        }
        out.gap = Gap::None;
        scripts.into_iter().try_for_each(|script| self.attach(script, base, out))
    }

    fn script(&mut self, cursor: &mut Cursor<'a>, is_limit: bool) -> Fallible<Script> {
        let is_raised = cursor.char_at(0) == Some('^');
        let sign = span_of(cursor.take(1));
        let mode = if is_raised || is_limit { Mode::Maths } else { Mode::Index };
        let mut ahead = *cursor.skip_spaces();
        let mut out = Pieces::default();
        // Without braces LaTeX takes one character, but whoever writes x^10, x^-1 or x_max means more.
        let is_signed =
            is_raised && ahead.char_at(0) == Some('-') && ahead.char_at(1).is_some_and(|c| c.is_ascii_digit());
        let word = text_of(Cursor(cursor.0).run(is_letter));
        let others = word.char_indices().nth(1).map_or("", |(at, _)| &word[at..]);
        if is_signed || ahead.char_at(0).is_some_and(|c| c.is_ascii_digit()) {
            ahead.take(usize::from(is_signed));
            ahead.run(|c| c.is_ascii_digit());
            if is_raised && ahead.char_at(0) == Some('.') && ahead.char_at(1).is_some_and(|c| c.is_ascii_digit()) {
                ahead.take(1);
                ahead.run(|c| c.is_ascii_digit());
            }
            let tokens = cursor.take(cursor.0.len() - ahead.0.len());
            if tokens.len() > 1 && self.mode == Mode::Maths {
                let message = format!("All of “{}” is read as the script, as if it stood in braces.", text_of(tokens));
                self.notes.add(span_of(tokens), message);
            }
            self.read(tokens, mode, &mut out)?;
        } else if is_raised && cursor.char_at(0) == Some('(') {
            let mut depth = 0;
            while let [token, ..] = ahead.item() {
                depth += i32::from(token.char() == Some('(')) - i32::from(token.char() == Some(')'));
                if depth == 0 {
                    break;
                }
            }
            self.read(cursor.take(cursor.0.len() - ahead.0.len()), self.mode, &mut out)?;
            out.list = vec![Piece::bracketed(nest(out.list)?, sign)?];
        } else if !others.is_empty() && self.names.is_declared(&word)
            || word.len() >= SHORTEST_WORD && !self.names.all_stand_alone(others) && symbols::function(others).is_none()
        {
            let class = if is_raised { Class::Name } else { Class::Label };
            out.add(class, word, span_of(cursor.run(is_letter)));
        } else {
            let (content, whole) = self.argument(cursor, sign, mode)?;
            return Ok(Script { is_raised, sign, content, end: whole.end.max(sign.end) });
        }
        let end = out.list.last().map_or(sign.end, Piece::end).max(sign.end);
        Ok(Script { is_raised, sign, content: out.list, end })
    }

    fn attach(&mut self, mut script: Script, base: Option<usize>, out: &mut Pieces) -> Fallible<()> {
        let (text, whole) = (script.text(), Span { end: script.end, ..script.sign });
        let Some(base) = base.map(|at| &mut out.list[at]).filter(|base| base.class != Class::Break) else {
            return syntax(whole, "This script belongs to nothing. Put a name before it.");
        };
        let is_set = ["ℝ", "ℤ", "ℕ"].contains(&base.text.as_str());
        if is_set && matches!(text.as_str(), "+" | "≥0" | "≥" | "++" | ">0" | ">" | "≥1") {
            if script.is_raised && text == "+" && !base.is("ℕ") {
                self.notes.add(whole, format!("This is read as the numbers of {} from 0 on, with 0.", base.text));
            }
            let written = match text.as_str() {
                "+" => "_+",
                "≥0" | "≥" => "_{≥0}",
                "≥1" if base.is("ℝ") => return syntax(whole, "Write this as a bound, as in: x \\ge 1."),
                _ => "_{>0}",
            };
            out.add(Class::Script, written, whole);
            return Ok(());
        }
        if let Some(mark) = (base.is_name() && !is_set).then(|| self.mark(&script, &base.text)).flatten() {
            base.text += &format!("_{mark}");
            if script.is_raised {
                self.notes.add(whole, format!("This script is no power: it makes a name of its own, “{}”.", base.text));
            }
            out.add(Class::Script, "", whole);
            return Ok(());
        }
        let is_short = text.chars().count() == 1 || text.bytes().all(|byte| byte.is_ascii_digit());
        match (script.is_raised, text.as_str()) {
            (true, "T" | "⊤") if base.class != Class::Sum => out.add(Class::Script, "^T", whole),
            (true, "'") => out.add(Class::Script, "'", whole),
            (false, _) if is_short && base.ends_operand() => out.add(Class::Script, format!("_{text}"), whole),
            _ => {
                for row_end in script.content.iter_mut().filter(|piece| piece.class == Class::Break) {
                    (row_end.class, row_end.text) = (Class::Comma, ", ".into());
                }
                let open = if script.is_raised { "^{" } else { "_{" };
                out.push(Piece::new(Class::Script, open, script.sign).around(script.content, "}", script.end)?);
            }
        }
        Ok(())
    }

    /// The end of the name that a script makes: `x^*`, `d^+`, `x^{\max}` and `c^{(1)}` are quantities of their own.
    fn mark(&self, script: &Script, base: &str) -> Option<String> {
        let [only] = &script.content[..] else { return None };
        let is_word = only.text.chars().count() >= SHORTEST_WORD && !self.names.is_declared(&only.text);
        match (only.class, only.text.as_str(), only.content()) {
            (Class::Function, ..) => Some(only.text.clone()),
            (Class::Label, ..) if is_word && base != "e" => Some(only.text.clone()),
            _ if !script.is_raised => None,
            (_, "*" | "⋅", _) => Some("star".into()),
            (_, "+", _) => Some("plus".into()),
            (_, "-", _) => Some("minus".into()),
            (Class::Number, number, _) if self.names.is_numbered(base) => Some(number.into()),
            (Class::Group, "(", [number]) if number.text.parse::<u8>().is_ok() => Some(number.text.clone()),
            _ => None,
        }
    }
}
