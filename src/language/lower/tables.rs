//! The columns of tables, and the names of their rows and columns as indices.

use super::Lowering;
use super::value::{Dimensions, Value};
use crate::language::fault::{Fallible, Mend, syntax};
use crate::language::scope::Meaning;
use crate::language::syntax::{Expression, Form, Statement};
use crate::language::table::Table;
use crate::language::typos::nearest;
use crate::language::words::Symbol;
use crate::result::Span;

impl<'a> Lowering<'a> {
    pub fn table(&self, expression: &Expression) -> Option<&'a Table> {
        self.table_named(expression.name()?)
    }

    fn table_named(&self, symbol: Symbol) -> Option<&'a Table> {
        match self.statement_of(symbol)? {
            Statement::Table { index, .. } => Some(&self.model.tables[*index]),
            _ => None,
        }
    }

    pub(super) fn statement_of(&self, symbol: Symbol) -> Option<&'a Statement> {
        match self.scope.meanings[symbol] {
            Meaning::Declared(index) => Some(&self.model.statements[index]),
            _ => None,
        }
    }

    /// The names along an axis of a table, or of a variable that has its size from one.
    pub(super) fn labels_of_name(&self, symbol: Symbol, axis: usize) -> Option<&'a [String]> {
        let (table, axis) = match self.statement_of(symbol)? {
            Statement::Var { sizes, .. } => match &sizes.get(axis)?.form {
                Form::Member(table, member) if self.names[*member].text == "rows" => (self.table(table)?, 0),
                Form::Member(table, member) if self.names[*member].text == "columns" => (self.table(table)?, 1),
                _ => return None,
            },
            _ => (self.table_named(symbol)?, axis),
        };
        if axis == 0 { table.labels.as_deref() } else { Some(&table.columns) }
    }

    pub(super) fn labels(&self, base: &Expression, axis: usize) -> Option<&'a [String]> {
        match &base.form {
            Form::Member(table, _) => self.table(table)?.labels.as_deref(),
            _ => self.labels_of_name(base.name()?, axis),
        }
    }

    /// Where `oats` stands along an axis. One without names of its own has those of the one table's axis that fits.
    pub(super) fn place_of_label(
        &mut self,
        base: &Expression,
        (axis, length): (usize, usize),
        label: Symbol,
        span: Span,
    ) -> Fallible<usize> {
        let text = &self.names[label].text;
        let all =
            self.model.tables.iter().flat_map(|table| table.labels.as_deref().into_iter().chain([&table.columns[..]]));
        let axes: Vec<&[String]> =
            self.labels(base, axis).map_or_else(|| all.filter(|axis| axis.len() == length).collect(), |own| vec![own]);
        self.builder.spend(length.saturating_mul(axes.len()), span)?;
        let mut places = axes.iter().filter_map(|axis| axis.iter().position(|name| name.replace(' ', "_") == *text));
        match places.next() {
            Some(place) if places.all(|other| other == place) => Ok(place),
            _ => syntax(
                span,
                format!("“{}” has no one element called “{text}”. Write its number.", self.quote(base.span)),
            ),
        }
    }

    /// `foods.price`, `foods.rows` or `ideal.cost`.
    pub(super) fn member_of(&mut self, whole: &Expression, member: Symbol, span: Span) -> Fallible<Value> {
        let text = &self.names[member].text;
        let Some(table) = self.table(whole) else { return self.coordinate(whole, member, span) };
        let (rows, width) = (table.rows(), table.columns.len());
        // A column is built once, since a sum over the rows asks for it in each.
        let key = (whole.name(), member);
        if let Some(column) = self.columns.get(&key) {
            return Ok(column.clone());
        }
        let counted = |count: usize| Value::constants(Dimensions::Vector(count), (1..=count).map(|at| at as f64));
        let value = match (&**text, table.column(text)) {
            ("rows", _) => counted(rows),
            ("columns", _) => counted(width),
            (_, Some(column)) => {
                Value::constants(Dimensions::Vector(rows), table.values[column..].iter().step_by(width).copied())
            }
            _ => return self.no_column(table, text, span),
        };
        self.builder.spend(rows + width, span)?;
        self.columns.insert(key, value.clone());
        Ok(value)
    }

    fn no_column<T>(&self, table: &Table, text: &str, span: Span) -> Fallible<T> {
        const MOST_LISTED: usize = 10;
        let names = || table.columns.iter().map(String::as_str).chain(["rows", "columns"]);
        let cause = format!("The table has no column “{text}”.");
        match nearest(text, names()).filter(|meant| meant.chars().all(char::is_alphanumeric)) {
            Some(meant) => {
                let name = self.source[span.start..span.end].rfind('.').map_or(span.start, |dot| span.start + dot + 1);
                syntax(span, format!("{cause} Did you mean “{meant}”?")).mend(Span { start: name, ..span }, meant)
            }
            None => syntax(
                span,
                format!("{cause} It has {}.", table.columns[..table.columns.len().min(MOST_LISTED)].join(", ")),
            ),
        }
    }
}
