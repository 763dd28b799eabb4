//! Brackets as our language needs them: around a function's argument, and round where they only group.

use super::piece::{Class, Gap, Piece, extent, has};
use crate::language::fault::{Fallible, Notes, syntax};
use crate::language::limits;
use crate::result::Span;

type Rest = std::iter::Peekable<std::vec::IntoIter<Piece>>;

pub fn tidy(pieces: Vec<Piece>, notes: &mut Notes) -> Fallible<Vec<Piece>> {
    Tidier { notes, depth: 0 }.all(pieces)
}

struct Tidier<'a> {
    notes: &'a mut Notes,
    depth: usize,
}

impl Tidier<'_> {
    fn all(&mut self, pieces: Vec<Piece>) -> Fallible<Vec<Piece>> {
        let (mut rest, mut done) = (with_norms(pieces).into_iter().peekable(), Vec::new());
        while let Some(piece) = rest.next() {
            self.one(piece, &mut rest, &mut done)?;
        }
        Ok(done)
    }

    fn one(&mut self, mut piece: Piece, rest: &mut Rest, done: &mut Vec<Piece>) -> Fallible<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return limits::too_deep(piece.span);
        }
        piece.inner = self.all(piece.inner)?;
        match piece.class {
            Class::Function => self.call(piece, rest, done)?,
            Class::Group => self.group(piece, done),
            _ => done.push(piece),
        }
        self.depth -= 1;
        Ok(())
    }

    fn group(&mut self, mut group: Piece, done: &mut Vec<Piece>) {
        // Where the decimal mark is a comma, semicolons part the values. In square brackets they part a matrix's rows.
        let is_list = !group.is("[") || done.last().is_some_and(|last| last.is("∈"));
        if is_list && !group.inner.iter().any(|piece| piece.is(",")) {
            group.inner.iter_mut().filter(|piece| piece.is(";")).for_each(|piece| piece.text = ", ".into());
        }
        let close = group.inner.last().map_or("", |close| &close.text);
        let (content, last) = (group.content(), done.last());
        let is_set = last.is_some_and(|last| last.is("∈") || last.is("×"));
        let is_numbers =
            content.iter().all(|piece| piece.class == Class::Number || piece.is("-") || piece.class == Class::Break);
        let count = content.iter().filter(|piece| piece.class == Class::Number).count();
        let is_simple =
            |piece: &Piece| piece.inner.is_empty() && !matches!(piece.class, Class::Script | Class::Function);
        let is_index = last.is_some_and(Piece::is_name) && group.gap == Gap::None && content.iter().all(is_simple);
        if is_set && matches!((group.text.as_str(), close), ("[", ")") | ("(", "]")) {
            if !content.iter().any(|end| end.is("∞")) {
                self.notes.add(group.span, "An open interval is read as closed: its ends belong to it.");
            }
            group.set_brackets("[", "]");
        } else if is_set && group.is("[") && content.len() == 1 {
            group.set_brackets("{1, …, ", "}");
        } else if is_numbers && count > 1 && content.iter().skip(1).any(|piece| piece.gap >= Gap::Thin) {
            // `[1 \quad -2]` is a list, if there is room before a minus sign and none after it.
            let starts_entry = |pair: &[Piece]| pair[0].class == Class::Number && pair[1].gap >= Gap::Thin;
            let starts: Vec<usize> = (1..content.len()).filter(|&at| starts_entry(&content[at - 1..])).collect();
            if starts.len() + 1 == count && content.windows(2).all(|pair| !pair[0].is("-") || pair[1].gap < Gap::Thin) {
                starts.into_iter().for_each(|at| group.inner[at - 1].text.push(','));
            }
        } else if group.is("[")
            && close == "]"
            && !is_index
            && !(is_numbers && count > 1)
            && !has(content, Class::Comma)
        {
            let is_rows = content.len() > 1 && content.iter().all(|row| row.is("[") || row.class == Class::Break);
            if !is_rows && !content.iter().any(|piece| piece.is(":") || piece.is("..")) {
                group.set_brackets("(", ")");
                done.extend(done.last().is_some_and(Piece::is_name).then(|| group.before(Class::Operator, "⋅")));
            }
        }
        // `(x)(2)` is a product, and no equation's number.
        if let [.., sign, last] = &done[..]
            && [last, &group].iter().all(|piece| piece.is("(") && piece.class == Class::Group)
            && !sign.is("/")
            && group.gap < Gap::Thin
        {
            done.push(group.before(Class::Operator, "⋅"));
        }
        // To LaTeX, the space in `f (x)` means nothing.
        if group.gap == Gap::Space
            && group.is("(")
            && done.last().is_some_and(|last| last.is_name() || last.class == Class::Script)
        {
            group.gap = Gap::None;
        }
        done.push(group);
    }

    /// `\sin^2 x`, `\log_2 x`, `\exp\{x\}` and `\max\{x, y\}`.
    fn call(&mut self, mut function: Piece, rest: &mut Rest, done: &mut Vec<Piece>) -> Fallible<()> {
        let (mut power, mut base) = (None, None);
        if function.is_extreme() && rest.peek().is_some_and(|next| next.class == Class::Script) {
            done.push(function);
            return Ok(());
        }
        while let Some(mut script) = rest.next_if(|next| next.class == Class::Script) {
            script.inner = self.all(script.inner)?;
            let text: String = script.content().iter().map(|piece| piece.text.as_str()).collect();
            match (script.text.as_str(), function.text.as_str(), text.as_str()) {
                ("^{", "sin" | "cos" | "tan", "-1") => function.text.insert(0, 'a'),
                ("_{", "log", "2" | "10") => function.text += &text,
                ("_{", "log", _) => base = Some(script),
                ("^{", ..) if !text.starts_with('-') => power = Some(script),
                _ => {
                    return syntax(
                        script.span,
                        format!("This script on “{}” cannot be read. Delete it.", function.text),
                    );
                }
            }
        }
        let argument = self.argument(&function, rest)?;
        let end = Span { start: argument.end(), end: argument.end() };
        let (span, gap) = (function.span, function.gap.max(Gap::Space));
        let mut call = vec![function.spaced(gap), argument.spaced(Gap::None)];
        let is_plain = base.is_none() && power.is_none();
        if let Some(mut base) = base {
            base.set_brackets("/log(", ")");
            base.move_to(end);
            call.push(base);
            call = vec![Piece::bracketed(call, span)?];
        }
        call.extend(power.map(|mut power| {
            power.move_to(end);
            power
        }));
        if !is_plain && done.last().is_some_and(Piece::is_name) {
            done.push(call[0].before(Class::Operator, "⋅"));
        }
        done.extend(call);
        Ok(())
    }

    /// In brackets. Without any, it reaches to the next sign, bracket or function, as in `\sin 2\pi x`.
    fn argument(&mut self, function: &Piece, rest: &mut Rest) -> Fallible<Piece> {
        let is_bracket = |piece: &Piece| piece.class == Class::Group && piece.text.len() == 1 && !piece.is_fraction();
        if let Some(mut group) = rest.next_if(is_bracket) {
            group.inner = self.all(group.inner)?;
            if matches!(
                (group.text.as_str(), group.inner.last().map(|close| close.text.as_str())),
                ("{", Some("}")) | ("[", Some("]"))
            ) {
                group.set_brackets("(", ")");
            }
            return Ok(group);
        }
        let (mut factors, mut count) = (Vec::new(), 0);
        if let Some(bar) = rest.next_if(Piece::is_bar) {
            let inner: Vec<Piece> = std::iter::from_fn(|| rest.next_if(|next| !next.is(&bar.text))).collect();
            factors.extend([bar].into_iter().chain(self.all(inner)?).chain(rest.next()));
        } else if let Some(inner) = rest.next_if(|next| next.class == Class::Function) {
            self.one(inner, rest, &mut factors)?;
        } else if rest.peek().is_some_and(|next| next.class == Class::Sum) {
            let (mut term, mut is_in_bars) = (Vec::new(), false);
            let is_factor = |next: &Piece| {
                let joins = next.class == Class::Operator && !next.is("+") && !next.is("-");
                (joins || next.starts_operand() || next.class == Class::Script) && next.gap < Gap::Quad
            };
            while let Some(piece) = rest.next_if(|next| is_in_bars || is_factor(next)) {
                is_in_bars ^= piece.is_bar();
                term.push(piece);
            }
            if let Some(line) = term.iter().find(|piece| piece.is("/")) {
                self.notes.add(line.span, format!("This “/” is read as part of the argument of “{}”.", function.text));
            }
            return Piece::bracketed(self.all(term)?, function.span);
        }
        while let Some(piece) = rest.next_if(|next| {
            let is_factor = next.is_name() || next.class == Class::Number || next.is("sqrt(") || next.is_fraction();
            next.class == Class::Script || is_factor && (count == 0 || next.gap < Gap::Thin)
        }) {
            count += usize::from(piece.class != Class::Script);
            self.one(piece, rest, &mut factors)?;
        }
        if factors.is_empty() {
            // A bracket that is never closed is the lexer's to report.
            let unclosed = rest.next_if(|next| next.class == Class::Open);
            let message = format!("“{}” lacks its argument. Write it in brackets.", function.text);
            return unclosed.map_or_else(|| syntax(function.span, message), Ok);
        }
        let goes_on = |next: &&Piece| next.gap < Gap::Thin && (next.is("/") || next.is("(") && is_bracket(next));
        if let Some(next) = rest.peek().filter(goes_on) {
            if next.is("(") && factors.iter().all(Piece::is_constant) {
                let message =
                    format!("It is unclear how far the argument of “{}” reaches. Use brackets.", function.text);
                return syntax(extent(&factors), message);
            }
            let message = format!("The argument of “{}” is read as ending before this “{}”.", function.text, next.text);
            self.notes.add(next.span, message);
        } else if count > 1 {
            let message = format!("All {count} factors after “{}” are read as its argument.", function.text);
            self.notes.add(extent(&factors), message);
        }
        Piece::bracketed(factors, function.span)
    }
}

/// `||x||` is a norm, unless single bars stand beside it, as in `||x| - 1|`.
fn with_norms(pieces: Vec<Piece>) -> Vec<Piece> {
    let runs = pieces.chunk_by(|a, b| a.is("|") && b.is("|")).filter(|run| run[0].is("|"));
    if !runs.map(<[Piece]>::len).all(|length| length == 2) {
        return pieces;
    }
    let mut joined: Vec<Piece> = Vec::with_capacity(pieces.len());
    for piece in pieces {
        match joined.last_mut().filter(|last| last.is("|") && piece.is("|")) {
            Some(first) => (first.text, first.span.end) = ("‖".into(), piece.span.end.max(first.span.end)),
            None => joined.push(piece),
        }
    }
    joined
}
