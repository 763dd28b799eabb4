//! Which rows of a grid are titles, header, data or footnotes, and which column holds the labels.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::grid::{Grid, Row};
use super::number::{is_date, is_number, is_word, readings};
use super::{Remark, shortened};
use crate::result::Span;

/// Under these headings, a first column of numbers is one of dates or of row numbers.
const LABEL_HEADINGS: [&str; 20] = [
    "",
    "#",
    "id",
    "no",
    "no.",
    "nr",
    "nr.",
    "index",
    "date",
    "datum",
    "fecha",
    "year",
    "jahr",
    "année",
    "año",
    "quarter",
    "month",
    "monat",
    "week",
    "unnamed: 0",
];
/// Under these it is so only if it counts the rows.
const COUNTER_HEADINGS: [&str; 7] = ["day", "period", "item", "project", "scenario", "job", "row"];
const TOTAL_WORDS: [&str; 6] = ["total", "totals", "subtotal", "sum", "summe", "gesamt"];
const AVERAGE_WORDS: [&str; 3] = ["average", "mean", "mittelwert"];
/// Each is checked by a pass over the table.
const MOST_TOTALS: usize = 20;

pub struct Layout<'g> {
    pub body: Vec<&'g Row>,
    label: Option<usize>,
    /// Where the data are in a row.
    pub columns: Vec<usize>,
    /// One for each of `columns`.
    pub names: Vec<String>,
}

impl<'g> Layout<'g> {
    pub fn new(grid: &'g Grid, remarks: &mut Vec<Remark>) -> Result<Self, Remark> {
        let rows: Vec<&Row> = grid.rows.iter().filter(|row| !row.is_comment).collect();
        let width = usual_width(grid, &rows)?;
        let top = top_row(grid, &rows, width, remarks)?;
        let (header, mut body) = header_and_body(grid, &rows, top, width, remarks)?;
        drop_footnotes(grid, &mut body, width, remarks);
        if let Some(header) = header {
            body.retain(|row| !grid.texts(row).eq(grid.texts(header)) || holds_number(grid, header));
        }
        let Some(&first) = body.first() else { return Err(no_numbers(grid)) };

        // R writes no heading above the labels. With commas, a row that is one cell too long has a decimal comma.
        let shift = header.is_some_and(|header| header.width() + 1 == width && grid.delimiter != b',')
            && body.iter().all(|row| row.width() == width)
            && is_word(&grid.text(first, 0));
        if let Some(header) = header.filter(|_| shift) {
            remarks.push((
                grid.span(header),
                "This line names one column too few, so the first is read as labels.".into(),
            ));
        }
        let width = header.map_or(width, |header| header.width() + usize::from(shift));
        if let Some(long) = body.iter().find(|row| row.width() > width) {
            let mend =
                if grid.delimiter == b',' { "Put a cell that holds a comma in quotation marks." } else { NAME_ALL };
            let message = format!("This row has {} cells, and the table has {width} columns. {mend}", long.width());
            return Err((grid.span(long), message));
        }
        let heading = |column: usize| match (header, column.checked_sub(usize::from(shift))) {
            (Some(header), Some(column)) => (grid.cell(header, column).span(), shortened(&grid.text(header, column))),
            _ => (grid.cell(first, column).span(), String::new()),
        };

        let contents = Contents::of_columns(grid, &body, width);
        let used: Vec<usize> = (0..width).filter(|&at| contents[at].filled > 0 || !heading(at).1.is_empty()).collect();
        let mut layout = Self { body, label: None, columns: Vec::new(), names: Vec::new() };
        let mut taken = HashSet::default();
        for &column in &used {
            let (Contents { numbers, words, prose, .. }, (span, name)) = (contents[column], heading(column));
            let is_first = column == used[0] && used.len() > 1;
            if is_first && words > numbers {
                layout.label = Some(column);
            } else if is_first && header.is_some() && layout.only_tells_rows_apart(grid, column, &name) {
                layout.label = Some(column);
                remarks
                    .push((span, "The first column only tells the rows apart. To use it as data, rename it.".into()));
            } else if prose > 1 && prose == layout.body.len() && layout.label.is_none_or(|at| contents[at].words == 0) {
                layout.label = Some(column);
            } else if prose > 1 && prose == contents[column].filled {
                remarks.push((span, format!("The column “{name}” holds no numbers, and is left out.")));
            } else {
                let name = if header.is_some() { name } else { (layout.columns.len() + 1).to_string() };
                if name.is_empty() {
                    return Err((span, format!("Column {} has no name. {NAME_ALL}", column + 1)));
                } else if !taken.insert(name.clone()) {
                    return Err((span, format!("Two columns are named “{name}”. Rename one of them.")));
                }
                layout.columns.push(column);
                layout.names.push(name);
            }
        }
        if layout.columns.is_empty() {
            return Err(no_numbers(grid));
        }
        layout.check_labels(grid, remarks)?;
        Ok(layout)
    }

    /// Every row needs its label, and a row of totals is no data.
    fn check_labels(&mut self, grid: &Grid, remarks: &mut Vec<Remark>) -> Result<(), Remark> {
        let Some(label) = self.label else { return Ok(()) };
        if let Some(index) = self.body.iter().position(|row| grid.text(row, label).is_empty()) {
            let message = format!("In row {}, the first column is empty. Give the row a label.", index + 1);
            return Err((grid.cell(self.body[index], label).span(), message));
        }
        let words = |row: &Row| -> Vec<String> {
            let name = grid.text(row, label).replace(['Σ', '∑'], "sum").to_lowercase();
            let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !matches!(*word, "" | "grand"));
            words.map(String::from).collect()
        };
        let is_total = |word: &String| TOTAL_WORDS.contains(&word.as_str());
        let count = self.body.len();
        let ends_in_summary = count > 1
            && matches!(&words(self.body[count - 1])[..], [word] if is_total(word) || AVERAGE_WORDS.contains(&word.as_str()));
        let summary = ends_in_summary.then(|| count - 1);
        let is_suspect = |&at: &usize| words(self.body[at]).iter().any(is_total) || summary == Some(at);
        let suspects: Vec<usize> = (0..count).rev().filter(is_suspect).take(MOST_TOTALS).collect();
        let mut totals = Vec::new();
        for (place, &at) in suspects.iter().enumerate() {
            let (row, start) = (self.body[at], suspects.get(place + 1).copied().unwrap_or(0));
            let others =
                |rows: Range<usize>| rows.filter(|at| !suspects.contains(at)).map(|at| self.body[at]).collect();
            let groups: [Vec<&Row>; 2] = [start..at, 0..count].map(others);
            // “Total” may be a company, and “Dim sum” a dish. Only a last row with no other word is surely no data.
            let (name, is_summary) = (grid.text(row, label), summary == Some(at));
            let adds_up = |group: &Vec<&Row>| match self.columns_that_add_up(grid, group, row) {
                columns if is_summary => columns > 0,
                columns => group.len() > 1 && 2 * columns > self.columns.len(),
            };
            if groups.iter().any(adds_up) {
                remarks.push((grid.span(row), format!("The row “{name}” sums up others, and is left out.")));
                totals.push(at);
            } else if is_summary {
                let message =
                    format!("The row “{name}” seems to sum up the others. Delete it, or rename it if it is data.");
                return Err((grid.span(row), message));
            }
        }
        totals.into_iter().for_each(|at| _ = self.body.remove(at));
        Ok(())
    }

    fn columns_that_add_up(&self, grid: &Grid, rows: &[&Row], total: &Row) -> usize {
        /// Printed totals are sums of numbers with more digits than are shown.
        const ROUNDING: f64 = 0.01;
        let value = |row, column| Some(readings(&grid.text(row, column))).and_then(|r| r.point.or(r.comma));
        let adds_up = |&&column: &&usize| {
            let sum: Option<f64> = rows.iter().map(|row| value(row, column)).sum();
            sum.zip(value(total, column)).is_some_and(|(sum, total)| (sum - total).abs() < ROUNDING * total.abs())
        };
        self.columns.iter().filter(adds_up).count()
    }

    fn only_tells_rows_apart(&self, grid: &Grid, column: usize, heading: &str) -> bool {
        let counts_from = |first: usize| {
            self.body.iter().zip(first..).all(|(row, count)| grid.text(row, column).parse() == Ok(count))
        };
        let heading = heading.to_lowercase();
        LABEL_HEADINGS.contains(&&*heading)
            || COUNTER_HEADINGS.contains(&&*heading) && (counts_from(0) || counts_from(1))
    }

    pub fn row_name(&self, grid: &Grid, index: usize) -> String {
        let label = self.label.map(|label| format!(" (“{}”)", shortened(&grid.text(self.body[index], label))));
        format!("row {}{}", index + 1, label.unwrap_or_default())
    }

    /// A label that repeats gets its row's number.
    pub fn labels(&self, grid: &Grid) -> Option<Vec<String>> {
        let (label, mut taken) = (self.label?, HashSet::default());
        let unique = |(index, row): (usize, &&Row)| {
            let mut name = shortened(&grid.text(row, label));
            while !taken.insert(name.clone()) {
                name = format!("{name} ({})", index + 1);
            }
            name
        };
        Some(self.body.iter().enumerate().map(unique).collect())
    }
}

const NAME_ALL: &str = "Name every column in the header.";

/// How many cells of a column are of each kind.
#[derive(Clone, Copy, Default)]
struct Contents {
    filled: usize,
    numbers: usize,
    words: usize,
    /// Words that cannot be a mistyped number, or one with a unit.
    prose: usize,
}

impl Contents {
    fn of_columns(grid: &Grid, body: &[&Row], width: usize) -> Vec<Self> {
        let mut columns = vec![Self::default(); width];
        for row in body {
            for (text, column) in grid.texts(row).zip(&mut columns) {
                column.filled += usize::from(!text.is_empty());
                if is_number(&text) {
                    column.numbers += 1;
                } else if is_word(&text) {
                    column.words += 1;
                    column.prose += usize::from(text.starts_with(char::is_alphabetic) || is_date(&text));
                }
            }
        }
        columns
    }
}

fn holds_number(grid: &Grid, row: &Row) -> bool {
    grid.texts(row).any(|text| is_number(&text))
}

fn no_numbers(grid: &Grid) -> Remark {
    let span = grid.rows.first().map_or(Span::default(), |row| grid.span(row));
    (span, "This table holds no numbers. Write a header, then one row a line, with commas between the cells.".into())
}

/// That of most rows with a number.
fn usual_width(grid: &Grid, rows: &[&Row]) -> Result<usize, Remark> {
    let mut counts = HashMap::default();
    for row in rows.iter().filter(|row| holds_number(grid, row)) {
        *counts.entry(row.width()).or_insert(0) += 1;
    }
    let usual = counts.into_iter().max_by_key(|&(width, count)| (count, width));
    usual.map(|(width, _)| width).ok_or_else(|| no_numbers(grid))
}

/// The first row below the titles, which are narrower than the table or stand above an empty line.
fn top_row(grid: &Grid, rows: &[&Row], width: usize, remarks: &mut Vec<Remark>) -> Result<usize, Remark> {
    let data = rows.iter().position(|row| row.width() >= width && holds_number(grid, row)).unwrap_or(0);
    // A header may lack one name, which a later check reports.
    let is_header = |row: &Row| row.width() >= width || row.width() > 1 && row.width() + 1 == width;
    let candidates = || (0..data).filter(|&at| is_header(rows[at]) && !holds_number(grid, rows[at]));
    let block = candidates().rfind(|&at| rows[at].after_gap).unwrap_or(0);
    let full = candidates().find(|&at| at >= block && rows[at].width() >= width);
    let top = match full.or(candidates().next_back()) {
        // In a single column, titles are as wide as the header.
        Some(_) if width == 1 => data - 1,
        Some(top) => top,
        None => data,
    };
    for row in rows[..top].iter().filter(|row| holds_number(grid, row)) {
        if top == data && !rows[top].after_gap {
            let message = format!("This row has {} cells, and the table has {width} columns. Fill it in.", row.width());
            return Err((grid.span(row), message));
        }
        remarks.push((grid.span(row), format!("“{}” is read as a title.", shortened(grid.line(row)))));
    }
    Ok(top)
}

fn header_and_body<'g>(
    grid: &'g Grid,
    rows: &[&'g Row],
    top: usize,
    width: usize,
    remarks: &mut Vec<Remark>,
) -> Result<(Option<&'g Row>, Vec<&'g Row>), Remark> {
    let (first, below) = (rows[top], &rows[top + 1..]);
    if !holds_number(grid, first) || below.first().is_some_and(|next| heads(grid, first, next)) {
        // A second line of the header gives units: it has no label, or stands in brackets.
        let in_brackets = |text: &str| text.is_empty() || text.starts_with(['(', '[']);
        let gives_units = |row: &&&Row| {
            let label = grid.text(row, 0).to_lowercase();
            !holds_number(grid, row)
                && (matches!(&*label, "" | "unit" | "units") || grid.texts(row).all(|text| in_brackets(&text)))
        };
        let units = below.first().filter(gives_units);
        remarks.extend(units.map(|row| (grid.span(row), "This line is read as units, and is left out.".into())));
        return Ok((Some(first), below[usize::from(units.is_some())..].to_vec()));
    }
    // NumPy writes the header as a comment.
    let comment = grid.rows.iter().take_while(|row| row.is_comment).last();
    if let Some(comment) = comment.filter(|row| top == 0 && row.width() == width && !holds_number(grid, row)) {
        return Ok((Some(comment), rows.to_vec()));
    }
    let labelled = usize::from(is_word(&grid.text(first, 0)));
    let counts_from = |start: usize| grid.texts(first).skip(labelled).zip(start..).all(|(a, b)| a == b.to_string());
    if width > 2 && (counts_from(0) || labelled == 1 && counts_from(1)) {
        let message = "It is unclear whether this line is the header or data. Name the columns with words.";
        return Err((grid.span(first), message.into()));
    }
    remarks.push((grid.span(first), "The table has no header, so its first line is read as data.".into()));
    Ok((None, rows[top..].to_vec()))
}

/// Whether a row is the header although it holds numbers, which may be years or the codes of shares.
fn heads(grid: &Grid, row: &Row, next: &Row) -> bool {
    const YEARS: std::ops::RangeInclusive<u16> = 1900..=2100;
    let margin = (0..next.width()).find(|&column| !grid.text(next, column).is_empty()).unwrap_or(0);
    let (corner, label) = (grid.text(row, margin), grid.text(next, margin));
    let names = || grid.texts(row).enumerate().skip(margin + 1);
    let years: Option<Vec<u16>> = names().map(|(_, name)| name.parse().ok().filter(|y| YEARS.contains(y))).collect();
    let is_name = |text: &str| is_word(text) && text.starts_with(char::is_alphabetic);
    corner.is_empty()
        || is_word(&corner) && (is_number(&label) || is_date(&label) && !is_date(&corner))
        || names().any(|(column, name)| is_name(&name) && is_number(&grid.text(next, column)))
        || years.is_some_and(|years| years.len() > 1 && years.is_sorted_by(|a, b| a < b))
}

/// A source or a count of rows below the data. A lone word is taken for a row whose cells are missing.
fn drop_footnotes(grid: &Grid, body: &mut Vec<&Row>, width: usize, remarks: &mut Vec<Remark>) {
    const LONGEST_LABEL_IN_WORDS: usize = 4;
    let is_text = |row: &&&Row| row.width() < width.max(2) && !holds_number(grid, row);
    let tail = body.len() - body.iter().rev().take_while(is_text).count();
    let opens_footnotes = |row: &&Row| {
        let line = grid.line(row).trim_start_matches('"');
        !is_date(&grid.text(row, 0))
            && (row.after_gap && line.contains(' ')
                || line.contains(':')
                || line.starts_with(['(', '*', '©'])
                || line.split_whitespace().count() > LONGEST_LABEL_IN_WORDS)
    };
    if let Some(&row) = body.get(tail).filter(|row| opens_footnotes(row)) {
        remarks.push((grid.span(row), format!("“{}” is read as a footnote.", shortened(grid.line(row)))));
        body.truncate(tail);
    }
}
