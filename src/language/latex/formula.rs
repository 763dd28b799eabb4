//! From the tokens of a formula to pieces of our own text: signs, groups and commands.

use super::names::Names;
use super::piece::{Class, Gap, Piece, Pieces, extent, has, nest};
use super::symbols;
use super::token::{Cursor, Kind, Token, inside, span_of, text_of};
use crate::language::characters::is_letter;
use crate::language::fault::{Fallible, Notes, cover, excerpt, syntax};
use crate::language::limits;
use crate::result::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Between dollar signs or in an environment.
    Maths,
    /// Outside them, where commands mix with our own language and a line's end is a row's.
    Mixed,
    /// In a subscript, where `ij` is two indices and no product.
    Index,
}

pub struct Reader<'a> {
    pub source: &'a str,
    pub notes: &'a mut Notes,
    pub names: Names,
    pub mode: Mode,
    /// How many calls of `step` are under way.
    pub depth: usize,
}

impl<'a> Reader<'a> {
    pub fn read(&mut self, tokens: &'a [Token<'a>], mode: Mode, out: &mut Pieces) -> Fallible<()> {
        let (outer, mut cursor) = (std::mem::replace(&mut self.mode, mode), Cursor(tokens));
        while cursor.peek().is_some() {
            self.step(&mut cursor, out)?;
        }
        self.mode = outer;
        Ok(())
    }

    pub fn formula(&mut self, tokens: &'a [Token<'a>], mode: Mode) -> Fallible<Vec<Piece>> {
        let mut out = Pieces::default();
        self.read(tokens, mode, &mut out)?;
        nest(out.list)
    }

    /// A group, one character, or a command with its own arguments. The span covers any braces.
    pub fn argument(&mut self, cursor: &mut Cursor<'a>, of: Span, mode: Mode) -> Fallible<(Vec<Piece>, Span)> {
        let start = *cursor.skip_spaces();
        let mut out = Pieces::default();
        match cursor.peek() {
            Some(Kind::Open) => self.read(inside(cursor.item()), mode, &mut out)?,
            Some(Kind::Char(_)) => self.read(cursor.take(1), mode, &mut out)?,
            Some(Kind::Command(_)) => self.step(cursor, &mut out)?,
            _ => {}
        }
        if out.list.is_empty() {
            return syntax(of, format!("“{}” lacks an argument. Add it in braces.", self.quote(of)));
        }
        Ok((nest(out.list)?, span_of(&start.0[..start.0.len() - cursor.0.len()])))
    }

    pub fn quote(&self, span: Span) -> String {
        excerpt(self.source, span)
    }

    fn step(&mut self, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        let Token { kind, span, .. } = cursor.0[0];
        self.depth += 1;
        if self.depth > limits::NESTING {
            return limits::too_deep(span);
        }
        match kind {
            Kind::Char(digit) if digit.is_ascii_digit() => self.number(cursor, out),
            Kind::Char(letter) if is_letter(letter) => self.letters(cursor, out),
            Kind::Char('^' | '_') => self.scripts(cursor, out)?,
            Kind::Char('\'') if cursor.char_at(1) == Some('\'') && out.last_is(|last| last.class == Class::Name) => {
                return syntax(span, "A prime is read as a transpose. For another variable, use another name.");
            }
            Kind::Char(character) => sign(character, cursor, out),
            Kind::Open => self.group(cursor, out)?,
            Kind::Begin(name) if symbols::is_maths(name) => self.environment(name, cursor, out)?,
            _ => {
                cursor.take(1);
                match kind {
                    Kind::Command(name) => self.command(name, span, cursor, out)?,
                    Kind::Newline if self.mode == Mode::Mixed => out.end_row(span.start),
                    Kind::Space | Kind::Newline => out.space(Gap::Space),
                    Kind::Table => return syntax(span, "A table cannot stand in a formula. Move it above or below."),
                    _ => return self.unknown(span),
                }
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn unknown<T>(&self, span: Span) -> Fallible<T> {
        let written = self.source[span.start..span.end].trim();
        let mend = "Check its spelling, or say what it stands for with \\newcommand.";
        syntax(span, format!("“{written}” is not among the LaTeX that is read. {mend}"))
    }

    /// Braces only group for LaTeX's own sake, and do not show.
    fn group(&mut self, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        let group = cursor.item();
        let mut ahead = Cursor(inside(group));
        while let [first, ..] = ahead.item() {
            if first.kind == Kind::Command("over") {
                let (above, below) = (&group[1..group.len() - 2 - ahead.0.len()], ahead.0);
                let parts = [self.formula(above, Mode::Maths)?, self.formula(below, Mode::Maths)?];
                return fraction(parts, group[0].span, span_of(group).end, out);
            }
        }
        let first = out.list.len();
        self.read(inside(group), self.mode, out)?;
        let held = out.list.get(first + 1..).unwrap_or(&[]);
        let part = match cursor.char_at(0) {
            Some('^') => "the base of the power",
            Some('/') => "the dividend",
            _ if first > 0 && out.list[first - 1].is("/") => "the divisor",
            _ => return Ok(()),
        };
        if has(&nest(held.to_vec())?, Class::Operator) && out.list[first].class != Class::Open {
            return syntax(span_of(group), format!("These braces do not show, so {part} is unclear. Use ( and )."));
        }
        Ok(())
    }

    fn command(&mut self, name: &str, span: Span, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        match name {
            "\\" => {
                cursor.eat(Kind::Char('*'));
                // `\\[2pt]` only sets the room between rows.
                let mut ahead = *cursor;
                let length = ahead.skip_spaces().option().map(|option| text_of(inside(option))).unwrap_or_default();
                let unit = length.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c));
                if ["pt", "mm", "cm", "em", "ex", "in"].contains(&unit) || cursor.option().is_some() {
                    *cursor = ahead;
                }
                out.end_row(span.start);
            }
            "quad" | "qquad" | "hfill" | "hfil" => out.space(Gap::Quad),
            "," | "thinspace" => out.space(Gap::Space),
            ";" | ":" | ">" | " " | "enspace" | "enskip" | "space" => thin_space(out),
            "left" | "right" => {
                if cursor.skip_spaces().eat(Kind::Char('.')) && name == "right" {
                    out.add(Class::Close, "", span);
                }
            }
            "$" => {}
            "top" | "intercal" => out.add(Class::Name, "T", span),
            "prime" => out.add(Class::Other, "'", span),
            "star" => out.add(Class::Operator, "*", span),
            "langle" => out.add(Class::Open, "dot(", span),
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                let (above, _) = self.argument(cursor, span, Mode::Maths)?;
                let (below, last) = self.argument(cursor, span, Mode::Maths)?;
                return fraction([above, below], span, last.end, out);
            }
            "sqrt" if cursor.char_at(0) == Some('(') => out.add(Class::Function, name, span),
            "sqrt" => return self.root(span, cursor, out),
            "underbrace" | "overbrace" => {
                self.argument(cursor, span, Mode::Maths)?.0.into_iter().for_each(|piece| out.push(piece));
                if cursor.skip_spaces().eat(Kind::Char('_')) || cursor.eat(Kind::Char('^')) {
                    cursor.skip_spaces().item();
                }
            }
            _ if symbols::is_text_font(name) || symbols::is_word_font(name) => {
                return self.text(name, span, cursor, out);
            }
            _ if symbols::is_letter_font(name)
                || symbols::accent(name).is_some()
                || matches!(name, "mathbb" | "Bbb" | "mathbbm" | "mathds") =>
            {
                return self.marked(name, span, cursor, out);
            }
            _ => match symbols::command(name) {
                Some((class, text)) => out.add(class, text, span),
                None => return self.unknown(span),
            },
        }
        Ok(())
    }

    fn root(&mut self, span: Span, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        let degree =
            cursor.skip_spaces().option().map(|option| self.formula(inside(option), Mode::Maths)).transpose()?;
        let (inner, last) = self.argument(cursor, span, Mode::Maths)?;
        let Some(mut degree) = degree else {
            out.push(Piece::new(Class::Group, "sqrt(", span).around(inner, ")", last.end)?);
            return Ok(());
        };
        let end = Span { start: last.end, end: last.end };
        degree.iter_mut().for_each(|piece| piece.move_to(end));
        let exponent = Piece::new(Class::Script, "^(1/(", end).around(degree, "))", last.end)?;
        let base = Piece::new(Class::Group, "(", span).around(inner, ")", last.end)?;
        factor(Piece::bracketed(vec![base, exponent], span)?, out);
        Ok(())
    }

    /// A letter in another font, or with an accent.
    fn marked(&mut self, name: &str, span: Span, cursor: &mut Cursor<'a>, out: &mut Pieces) -> Fallible<()> {
        let (mut inner, last) = self.argument(cursor, span, Mode::Maths)?;
        let whole = cover(span, Span { end: last.end.max(span.end), ..last });
        let is_blackboard = !symbols::is_letter_font(name);
        match (symbols::accent(name), &mut inner[..]) {
            // `i = \overline{1, n}` is a range.
            (Some(_), [_, comma, _, ..]) if comma.is(",") => (comma.class, comma.text) = (Class::Other, ", …,".into()),
            (Some(accent), [letter, scripts @ ..])
                if letter.is_name() && scripts.iter().all(|s| s.class == Class::Script) =>
            {
                letter.text.push(accent);
            }
            (Some(_), _) => return syntax(whole, "An accent can only mark a letter. Name this expression with let."),
            (None, [set]) if is_blackboard || out.last_is(|last| last.is("∈")) && name == "mathbf" => {
                let sets = [("R", "ℝ"), ("Z", "ℤ"), ("N", "ℕ"), ("B", "{0, 1}")];
                if let Some((_, sign)) = sets.into_iter().find(|(letter, _)| set.is(letter)) {
                    set.text = sign.into();
                }
            }
            (None, _) => {}
        }
        if let [only] = &mut inner[..]
            && only.inner.is_empty()
        {
            only.span = whole;
        }
        inner.into_iter().for_each(|piece| out.push(piece));
        Ok(())
    }
}

/// Two thin spaces are as wide as a `\quad`.
fn thin_space(out: &mut Pieces) {
    out.space(if out.gap == Gap::Thin { Gap::Quad } else { Gap::Thin });
}

fn sign(first: char, cursor: &mut Cursor, out: &mut Pieces) {
    let pair = match (first, cursor.char_at(1)) {
        ('<', Some('=')) | ('=', Some('<')) => Some((Class::Relation, "≤")),
        ('>', Some('=')) | ('=', Some('>')) => Some((Class::Relation, "≥")),
        (':' | '=', Some('=')) => Some((Class::Relation, "=")),
        ('-', Some('>')) => Some((Class::Other, "→")),
        ('.', Some('*')) => Some((Class::Operator, ".*")),
        ('.', Some('.')) if cursor.char_at(2) != Some('.') => Some((Class::Other, "..")),
        ('\'', Some('\'')) => Some((Class::Other, "")),
        _ => None,
    };
    let is_ellipsis = first == '.' && pair.is_none() && cursor.char_at(1) == Some('.');
    let span = span_of(cursor.take(if is_ellipsis { 3 } else { 1 + usize::from(pair.is_some()) }));
    match (first, pair) {
        // Some authors put “min” in quotation marks, since it is a vector's.
        ('`' | '"' | '“' | '”', _) | (_, Some((_, ""))) => {}
        (_, Some((class, text))) => out.add(class, text, span),
        _ if is_ellipsis => out.add(Class::Other, "…", span),
        ('&', _) => out.space(Gap::Column),
        ('~', _) => thin_space(out),
        ('\'' | '’' | '′', _) => out.add(Class::Script, "'", span),
        _ => out.add(symbols::character(first), first, span),
    }
}

/// Adds brackets as a factor, so that `x\frac{1}{2}` does not become the call `x(…)`.
pub fn factor(group: Piece, out: &mut Pieces) {
    let ends_name = |last: &Piece| last.is_name() || last.class == Class::Script && last.text.starts_with('_');
    let is_summed =
        out.list.iter().rev().find(|piece| piece.class != Class::Script).is_some_and(|base| !base.is_name());
    if out.last_is(ends_name) && !is_summed && out.gap < Gap::Column {
        out.push(group.before(Class::Operator, "⋅"));
    }
    out.push(group);
}

fn fraction([above, below]: [Vec<Piece>; 2], command: Span, end: usize, out: &mut Pieces) -> Fallible<()> {
    let is_whole = |pieces: &[Piece]| matches!(pieces, [only] if only.text.bytes().all(|byte| byte.is_ascii_digit()));
    if is_whole(&above)
        && is_whole(&below)
        && out.gap < Gap::Column
        && is_whole(&out.list[out.list.len().saturating_sub(1)..])
    {
        let span = Span { end: end.max(command.end), ..extent(&out.list[out.list.len() - 1..]) };
        return syntax(span, "This may be a product or a mixed number. Write \\cdot or + between the two.");
    }
    let (above, below) = (Piece::bracketed(above, command)?, Piece::bracketed(below, command)?);
    let parts = vec![above, below.before(Class::Operator, "/"), below];
    factor(Piece::new(Class::Group, "(", command).around(parts, ")", end)?, out);
    Ok(())
}
