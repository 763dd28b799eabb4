//! What the page shows of a model: how it was read, its sliders, and the words that complete in the editor.

mod atoms;
mod latex;
mod mathml;
mod survey;
mod vocabulary;

use std::collections::BTreeMap;

use serde::Serialize;
use tsify::Tsify;

use super::chain::Chain;
use super::lower::{Dimensions, Lowering};
use super::scope::Meaning;
use super::syntax::{Declared, Expression, Statement};
use crate::result::Objective;
use crate::result::Sense;
use crate::result::{Error, Note, Span};
use mathml::Typesetter;
use vocabulary::WordKind;
pub use vocabulary::{Word, vocabulary};

/// Lines, sliders and names beyond this number would only slow the page down.
const MOST_SHOWN: usize = 200;

/// A model as it was read.
#[derive(Debug, Default, Serialize, Tsify)]
pub struct Reading {
    /// The comment that opens the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(optional)]
    pub title: Option<String>,
    pub objectives: Vec<Objective>,
    pub variables: Vec<String>,
    pub sliders: Vec<Slider>,
    /// In the order of the text.
    pub lines: Vec<Line>,
    /// How many statements are left out of `lines`.
    pub omitted: usize,
    /// The model's own variables, parameters and definitions.
    pub names: Vec<Word>,
    pub notes: Vec<Note>,
    /// The whole model as LaTeX, which is read back as the same model. A very large one has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(optional)]
    pub latex: Option<String>,
    /// Whether every variable is real, and every objective and constraint affine.
    pub linear: bool,
    /// Whether any variable takes whole numbers or listed values.
    pub discrete: bool,
    /// How many points there are to choose from, if every variable is discrete and has bounds of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(optional)]
    pub combinations: Option<f64>,
}

/// A parameter with a range.
#[derive(Debug, Serialize, Tsify)]
pub struct Slider {
    pub name: String,
    /// The value in use.
    pub value: f64,
    /// The value in the text.
    pub written: f64,
    pub min: f64,
    pub max: f64,
    /// A power of ten that gives 100 to 1,000 steps.
    pub step: f64,
    /// The name, as one `<math>` element.
    pub mathml: String,
    /// The comment on its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(optional)]
    pub label: Option<String>,
    pub line: usize,
    /// Where the written value starts, in UTF-16 code units from the start of the text.
    pub from: usize,
    /// Where it ends.
    pub to: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum LineKind {
    Var,
    Param,
    Let,
    Objective,
    Constraint,
    Table,
    Choose,
}

/// One statement, typeset.
#[derive(Debug, Serialize, Tsify)]
pub struct Line {
    pub kind: LineKind,
    /// What stands before the formula; empty for a constraint that follows another.
    pub keyword: &'static str,
    /// One `<math>` element. A line may break between its children.
    pub mathml: String,
    /// With `column`, the place that the statement's check has too.
    pub line: usize,
    pub column: usize,
}

pub fn describe(text: &str, params: &BTreeMap<String, f64>) -> Result<Reading, Error> {
    describe_with_files(text, params, &BTreeMap::new())
}

pub fn describe_with_files(text: &str, params: &BTreeMap<String, f64>, files: &super::Files) -> Result<Reading, Error> {
    let mut reading = Reading::default();
    let problem = super::read_and(text, params, files, &mut |source, chains, model| {
        (reading.lines, reading.omitted) = lines(source, chains, model);
        (reading.title, reading.names) = (title(source), names(model));
        (reading.sliders, reading.latex) = (sliders(source, model), latex::model(chains, model));
    })?;
    Ok(Reading {
        linear: survey::is_linear(&problem),
        discrete: problem.has_discrete_variables(),
        combinations: survey::combinations(&problem),
        objectives: problem
            .objectives
            .into_iter()
            .map(|goal| Objective { name: goal.name, sense: goal.sense })
            .collect(),
        variables: problem.variables.into_iter().map(|variable| variable.name).collect(),
        notes: problem.notes,
        ..reading
    })
}

/// The comment on the first line of a text.
fn comment(text: &str) -> Option<String> {
    const LONGEST: usize = 120;
    let (_, comment) = text.lines().next()?.split_once('#')?;
    let comment = comment.trim_matches(|c: char| c == '#' || c.is_whitespace());
    comment.contains(char::is_alphanumeric).then(|| comment.chars().take(LONGEST).collect())
}

fn title(source: &str) -> Option<String> {
    let text = source.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    comment(text).filter(|_| text.starts_with('#'))
}

/// Finds places in one pass over the text, when they are asked for in order.
struct Cursor<'a> {
    source: &'a str,
    byte: usize,
    /// In UTF-16 code units, like the column.
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Cursor<'a> {
    fn new(source: &'a str) -> Self {
        Self { source, byte: 0, offset: 0, line: 1, column: 1 }
    }

    fn seek(&mut self, byte: usize) -> &Self {
        let byte = byte.max(self.byte);
        for character in self.source[self.byte..byte].chars() {
            self.offset += character.len_utf16();
            self.column = if character == '\n' { 1 } else { self.column + character.len_utf16() };
            self.line += usize::from(character == '\n');
        }
        self.byte = byte;
        self
    }
}

/// The statements that are shown, and how many are not. Objectives are never left out.
fn lines(source: &str, chains: &[Chain], model: &Lowering) -> (Vec<Line>, usize) {
    let (statements, mut lines) = (&model.model.statements, Vec::<(Span, LineKind, &'static str, String)>::new());
    let set = || Typesetter::new(model);
    let objectives = statements.iter().filter_map(|statement| match statement {
        Statement::Objective(objective) => {
            let keyword = if objective.sense == Sense::Min { "minimize" } else { "maximize" };
            Some((objective.body.span, LineKind::Objective, keyword, set().objective(objective)))
        }
        _ => None,
    });
    let declarations = statements.iter().filter_map(|statement| match statement {
        Statement::Var { name, .. } => {
            Some((name.span, LineKind::Var, "variable", set().variable(name.symbol, chains)))
        }
        Statement::Table { name, .. } => Some((name.span, LineKind::Table, "table", set().variable(name.symbol, &[]))),
        Statement::Param { name, value, range } => {
            Some((name.span, LineKind::Param, "parameter", set().parameter(name.symbol, value, range.as_deref())))
        }
        Statement::Let { name, arguments, value } => {
            Some((name.span, LineKind::Let, "let", set().definition(name.symbol, arguments, value)))
        }
        Statement::Choose(objective, lines) => {
            Some((objective.body.span, LineKind::Choose, "choose", set().choice(objective, &model.chains_of(lines))))
        }
        _ => None,
    });
    let constraints =
        chains.iter().map(|chain| (chain.span, LineKind::Constraint, "subject to", set().constraint(chain)));
    for line in objectives.chain(declarations).chain(constraints).take(MOST_SHOWN) {
        lines.insert(lines.partition_point(|(span, ..)| span.start <= line.0.start), line);
    }

    let total = chains.len() + statements.iter().filter(|s| !matches!(s, Statement::Constraints(_))).count();
    let omitted = total - lines.len();
    let (mut cursor, mut before) = (Cursor::new(source), None);
    let lines = lines.into_iter().map(|(span, kind, keyword, mathml)| {
        let follows = before.replace(kind) == Some(kind) && kind == LineKind::Constraint;
        let &Cursor { line, column, .. } = cursor.seek(model.model.original(span).start);
        Line { kind, keyword: if follows { "" } else { keyword }, mathml, line, column }
    });
    (lines.collect(), omitted)
}

fn sliders(source: &str, model: &mut Lowering) -> Vec<Slider> {
    let (mut cursor, written) = (Cursor::new(source), model.model);
    let sliders = written.statements.iter().filter_map(|statement| match statement {
        Statement::Param { name, value, range: Some(range) } => slider(*name, value, range, model, &mut cursor),
        _ => None,
    });
    sliders.take(MOST_SHOWN).collect()
}

fn slider(
    name: Declared,
    value: &Expression,
    [low, high]: &[Expression; 2],
    model: &mut Lowering,
    cursor: &mut Cursor,
) -> Option<Slider> {
    let mut number = |expression| model.evaluate(expression).ok()?.0.as_number();
    let (written, min, max) = (number(value)?, number(low)?, number(high)?);
    // Halved, since the whole width may overflow; and a little more, since 0.3 − 0.2 is less than 0.1.
    let decade = ((max / 2.0 - min / 2.0).log10() + 2.000_001_f64.log10()).floor();
    let [name_span, value_span, high_span] = [name.span, value.span, high.span].map(|span| model.model.original(span));
    Some(Slider {
        name: model.names[name.symbol].text.clone(),
        value: model.value(name.symbol)?.as_number()?,
        written,
        min,
        max,
        step: format!("1e{}", decade - 2.0).parse().ok().filter(|step| *step > 0.0).unwrap_or(1.0),
        mathml: Typesetter::new(model).name_alone(name.symbol),
        label: comment(&cursor.source[high_span.end..]),
        line: cursor.seek(name_span.start).line,
        from: cursor.seek(value_span.start).offset,
        to: cursor.seek(value_span.end).offset,
    })
}

fn names(model: &Lowering) -> Vec<Word> {
    let words = model.names.all().iter().enumerate().filter_map(|(symbol, name)| {
        let (kind, noun) = match model.scope.meanings[symbol] {
            Meaning::Free => (WordKind::Variable, "variable"),
            Meaning::Declared(index) => match model.model.statements[index] {
                Statement::Var { .. } => (WordKind::Variable, "variable"),
                Statement::Param { .. } => (WordKind::Parameter, "parameter"),
                Statement::Table { .. } => (WordKind::Parameter, "table"),
                Statement::Let { ref arguments, .. } if !arguments.is_empty() => {
                    let arguments: Vec<_> = arguments.iter().map(|name| &*model.names[name.symbol].text).collect();
                    let detail = format!("({})", arguments.join(", "));
                    return Some(Word { label: name.text.clone(), kind: WordKind::Function, detail, info: "" });
                }
                Statement::Objective(_) => (WordKind::Definition, "objective"),
                _ => (WordKind::Definition, "definition"),
            },
            _ => return None,
        };
        let detail = match model.value(symbol)?.shape() {
            Dimensions::Scalar => noun.into(),
            shape => shape.to_string(),
        };
        Some(Word { label: name.text.clone(), kind, detail, info: "" })
    });
    words.take(MOST_SHOWN + super::limits::VARIABLES).collect()
}
