//! Cuts a table's text into rows of cells, with the delimiter that fits it best.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use super::Remark;
use super::number::is_number;
use super::statement::span_in;
use crate::language::characters::is_invisible;
use crate::result::Span;

/// Of two that fit equally well, the earlier is taken: it is less likely to stand inside a cell.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// A line's end as the delimiter, which makes each line one cell.
const ONE_COLUMN: u8 = b'\n';
/// Enough rows to get past any title.
const SAMPLE_ROWS: usize = 60;

/// Without the spaces around it. Offsets take 32 bits, since a table may have two million cells.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    start: u32,
    end: u32,
}

impl Cell {
    pub fn span(self) -> Span {
        Span { start: self.start as usize, end: self.end as usize }
    }
}

/// A row with something in it.
pub struct Row {
    /// Up to the last cell that is not empty.
    cells: Range<u32>,
    /// An empty row stands above it.
    pub after_gap: bool,
    pub is_comment: bool,
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }
}

pub struct Grid<'a> {
    text: &'a str,
    pub delimiter: u8,
    cells: Vec<Cell>,
    pub rows: Vec<Row>,
}

impl<'a> Grid<'a> {
    pub fn new(text: &'a str) -> Result<Self, Remark> {
        // Excel's own way to name the delimiter.
        let first_line = text.lines().next().unwrap_or(text);
        if let [b's' | b'S', b'e', b'p', b'=', delimiter] = first_line.trim_matches(['"', ' ']).as_bytes() {
            return Self::cut(text, first_line.len(), *delimiter, usize::MAX);
        }
        let sample = |delimiter| Self::cut(text, 0, delimiter, SAMPLE_ROWS).ok();
        let fits = DELIMITERS.iter().rev().filter_map(|&delimiter| Some((sample(delimiter)?.fit(), delimiter)));
        let best = fits.max_by_key(|(fit, _)| *fit).filter(|((rows, _), _)| *rows > 0).map(|(_, delimiter)| delimiter);
        let (Some(best), Some(lines)) = (best, sample(ONE_COLUMN)) else {
            return Self::cut(text, 0, best.unwrap_or(b','), usize::MAX);
        };
        // Lines such as `1,5` or `1 200` are one number or two, and only a header can tell.
        let rows: Vec<&Row> = lines.rows.iter().filter(|row| !row.is_comment).collect();
        let (above, numbers) = rows.split_at(rows.partition_point(|row| !is_number(&lines.text(row, 0))));
        if numbers.is_empty() || !numbers.iter().all(|row| is_number(&lines.text(row, 0))) {
            return Self::cut(text, 0, best, usize::MAX);
        }
        let Some(header) = above.last() else {
            let message =
                "It is unclear whether each line is one number or several. Add a header that names each column.";
            return Err((lines.span(numbers[0]), message.into()));
        };
        let is_parted = lines.text(header, 0).contains(char::from(best));
        Self::cut(text, 0, if is_parted { best } else { ONE_COLUMN }, usize::MAX)
    }

    /// The rows that hold a number beside another cell, and how few cells look like numbers that were cut wrongly.
    fn fit(&self) -> (usize, Reverse<usize>) {
        let (mut rows, mut garbled) = (0, 0);
        for row in self.rows.iter().filter(|row| row.width() > 1 && !row.is_comment) {
            // Spaces also stand before units, and after other delimiters.
            let is_padded = self.delimiter == b' ' && self.texts(row).any(|text| text.ends_with([',', ';']));
            if !is_padded && self.texts(row).any(|text| is_number(&text)) {
                rows += 1;
                let is_garbled = |text: &Cow<str>| text.contains(|c: char| c.is_ascii_digit()) && !is_number(text);
                garbled += self.texts(row).skip(1).filter(is_garbled).count();
            }
        }
        (rows, Reverse(garbled))
    }

    fn cut(text: &'a str, start: usize, delimiter: u8, most_rows: usize) -> Result<Self, Remark> {
        let mut grid = Self { text, delimiter, cells: Vec::new(), rows: Vec::new() };
        let mut reader = ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
        let (mut rest, mut after_gap) = (&text[start..], false);
        while !rest.is_empty() && grid.rows.len() < most_rows {
            let line = rest.split('\n').next().unwrap_or(rest);
            // A heading “#” and a label “#1” are cells. Markdown has a rule under the header, and fences.
            let comment = line.trim_start().strip_prefix('#').filter(|rest| rest.starts_with([' ', '#', '-', '=']));
            let has_dashes = line.contains("---") || grid.rows.len() == 1 && line.contains('|') && line.contains('-');
            let is_rule = has_dashes && line.chars().all(|c| "-|:+ \r".contains(c)) || line.starts_with("```");
            let first = grid.cells.len();
            if let Some(comment) = comment {
                // A comment's quotation marks need not pair, and never reach past its line.
                let _ = grid.cut_row(comment.trim_start(), &mut reader);
            }
            rest = match is_rule || comment.is_some() {
                true => rest.get(line.len() + 1..).unwrap_or(""),
                false => grid.cut_row(rest, &mut reader)?,
            };
            let filled = grid.cells[first..].iter().rposition(|&cell| !grid.content(cell).is_empty());
            grid.cells.truncate(first + filled.map_or(0, |last| last + 1));
            if filled.is_some() {
                let cells = first as u32..grid.cells.len() as u32;
                grid.rows.push(Row { cells, after_gap, is_comment: comment.is_some() });
            }
            after_gap = filled.is_none() && !is_rule;
        }
        Ok(grid)
    }

    /// Takes the cells of one row, and returns the text below it.
    fn cut_row(&mut self, mut rest: &'a str, reader: &mut Reader) -> Result<&'a str, Remark> {
        let delimiter = char::from(self.delimiter);
        let is_padding = |c: char| is_blank(c) && c != '\n' && (c != delimiter || c == ' ');
        loop {
            rest = rest.trim_start_matches(is_padding);
            let is_quoted = rest.starts_with('"');
            let length = match is_quoted {
                true => quoted_length(rest, reader),
                false => rest.find([delimiter, '\n']).unwrap_or(rest.len()),
            };
            let whole = &rest[..length];
            let commented = whole.split_once(" #").filter(|(cell, _)| cell.ends_with(' ') || is_number(cell));
            let commented = commented.filter(|_| !is_quoted).or((delimiter == ' ' && whole == "#").then_some(("", "")));
            let cell = &whole[..commented.map_or(whole, |(cell, _)| cell).trim_end_matches(is_blank).len()];
            let span = span_in(self.text, cell);
            if is_quoted && cell.matches('"').count() % 2 == 1 {
                let message = "This quotation mark is never closed. Add its partner, or delete it.";
                return Err((Span { end: span.start + 1, ..span }, message.into()));
            }
            self.cells.push(Cell { start: span.start as u32, end: span.end as u32 });
            rest = &rest[length..];
            match rest.strip_prefix(delimiter).filter(|_| delimiter != '\n' && commented.is_none()) {
                Some(next) => rest = next,
                None => return Ok(rest.split_once('\n').map_or("", |(_, below)| below)),
            }
        }
    }

    /// Past the row's end, an empty cell stands right after its last.
    pub fn cell(&self, row: &Row, column: usize) -> Cell {
        let cells = &self.cells[row.cells.start as usize..row.cells.end as usize];
        let end = cells.last().map_or(0, |last| last.end);
        cells.get(column).copied().unwrap_or(Cell { start: end, end })
    }

    fn content(&self, cell: Cell) -> Cow<'a, str> {
        let raw = &self.text[cell.start as usize..cell.end as usize];
        match raw.strip_prefix('"').and_then(|raw| raw.strip_suffix('"')).map(|inside| inside.trim_matches(is_blank)) {
            Some(inside) if inside.contains('"') => inside.replace("\"\"", "\"").into(),
            inside => inside.unwrap_or(raw).into(),
        }
    }

    pub fn text(&self, row: &Row, column: usize) -> Cow<'a, str> {
        self.content(self.cell(row, column))
    }

    pub fn texts(&self, row: &Row) -> impl Iterator<Item = Cow<'a, str>> {
        (0..row.width()).map(move |column| self.text(row, column))
    }

    pub fn span(&self, row: &Row) -> Span {
        Span { start: self.cell(row, 0).span().start, end: self.cell(row, row.width()).span().end }
    }

    pub fn line(&self, row: &Row) -> &'a str {
        let Span { start, end } = self.span(row);
        &self.text[start..end]
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// How far a cell that opens with a quotation mark reaches, over delimiters and line ends.
fn quoted_length(text: &str, reader: &mut Reader) -> usize {
    let (mut length, mut unused) = (0, [0; 256]);
    reader.reset();
    while length < text.len() {
        let (result, read, _) = reader.read_field(&text.as_bytes()[length..], &mut unused);
        length += read;
        if let ReadFieldResult::Field { .. } = result {
            return length - 1;
        }
    }
    length
}
