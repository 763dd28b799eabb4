//! From text to problem.
//!
//! LaTeX is translated and tables are read first. Then `lexer` and `parser` give statements, `resolve` finds the indices
//! in them, `equations` the definitions, and `scope` what each name means. `lower` writes it all out as one graph, and
//! `display` typesets it.

mod builtins;
mod chain;
mod characters;
mod decode;
#[cfg(feature = "web")]
pub mod display;
mod equations;
mod fault;
mod foreign;
mod latex;
mod lexer;
mod limits;
mod lower;
mod parser;
mod problem;
mod resolve;
mod scope;
mod syntax;
pub mod table;
#[cfg(test)]
mod tests;
mod token;
mod typos;
mod unbounded;
#[cfg(feature = "web")]
pub mod vlp;
mod words;

use std::collections::BTreeMap;

use crate::result::{Error, ErrorKind, Span};
use chain::Chain;
#[cfg(feature = "web")]
pub use decode::decode;
use fault::{Fallible, Fault, Notes};
use latex::Translation;
pub use limits::OBJECTIVES as MOST_OBJECTIVES;
use lower::{Findings, Lowering};
pub use problem::{Constraint, Goal, Preference, Problem, Relation, Values, Variable};
use scope::Scope;
use syntax::Statement;
use table::Table;
pub use typos::typo_hint;
use words::Names;

type Files = BTreeMap<String, Vec<u8>>;

/// A model as it was written.
struct Model<'a> {
    /// The text that spans refer to, which is the translation if there is one.
    source: &'a str,
    translation: Option<&'a Translation>,
    names: Names,
    tables: Vec<Table>,
    statements: Vec<Statement>,
}

impl Model<'_> {
    /// Where a span lies in the user's own text.
    fn original(&self, span: Span) -> Span {
        self.translation.map_or(span, |translation| translation.original(span))
    }
}

/// Reads a model that names no file.
#[cfg(test)]
pub fn read(text: &str, params: &BTreeMap<String, f64>) -> Result<Problem, Error> {
    read_with_files(text, params, &BTreeMap::new())
}

/// Reads a model, with `params` in place of the values that it gives those parameters, and its tables from `files`.
pub fn read_with_files(text: &str, params: &BTreeMap<String, f64>, files: &Files) -> Result<Problem, Error> {
    read_and(text, params, files, &mut |_, _, _| ())
}

/// Sees how a model was written before that is dropped: the user's text, the constraints, and the values of all names.
type Look<'l> = &'l mut dyn FnMut(&str, &[Chain], &mut Lowering);

fn read_and(text: &str, params: &BTreeMap<String, f64>, files: &Files, look: Look) -> Result<Problem, Error> {
    if text.len() > limits::TEXT_BYTES {
        return Err(Error::new(ErrorKind::Limit, limits::TEXT_MESSAGE));
    }
    let source = with_newlines(text);
    let refusal = |fault: Fault| {
        let error = fault.located(&source);
        if error.kind == ErrorKind::Syntax { foreign::recognise(&source).unwrap_or(error) } else { error }
    };
    let (mut notes, mut own_notes) = (Notes::default(), Notes::default());
    let translation = latex::translate(&source, &mut notes).transpose().map_err(|fault| refusal(*fault))?;
    let translation = translation.as_ref();
    let refusal = |fault: Box<Fault>| match translation {
        Some(translation) => refusal(fault.moved(|span| translation.original(span))),
        None => refusal(*fault),
    };
    let (mut model, is_extended) = parse(&source, translation, files, &mut own_notes).map_err(refusal)?;
    lower::check_params(params, &model)?;
    let mut look = |chains: &[Chain], lowering: &mut Lowering| look(&source, chains, lowering);
    let mut problem = lower(&mut model, params, is_extended, &mut own_notes, &mut look).map_err(refusal)?;
    notes.extend(own_notes, |span| model.original(span));
    if translation.is_some() {
        problem.move_spans(|span| model.original(span));
    }
    Ok(Problem { notes: notes.located(&source), source, ..problem })
}

/// The model, and whether it needs more than the first version of the language.
fn parse<'a>(
    source: &'a str,
    translation: Option<&'a Translation>,
    files: &Files,
    notes: &mut Notes,
) -> Fallible<(Model<'a>, bool)> {
    let source = translation.map_or(source, |translation| &translation.text);
    let tables = table::read_all(source, files, notes)?;
    let tokens = lexer::tokenize(source, &tables)?;
    let mut statements = parser::parse(source, &tokens, notes)?;
    let mut names = tokens.names;
    let is_extended = resolve::resolve(source, &mut statements, &mut names, &tables, translation.is_some(), notes)?;
    equations::read_definitions(&mut statements, &names, is_extended, notes);
    Ok((Model { source, translation, names, tables, statements }, is_extended))
}

/// Writes the model out, and again for as long as that shows more of what its names are.
fn lower(
    model: &mut Model,
    params: &BTreeMap<String, f64>,
    is_extended: bool,
    notes: &mut Notes,
    look: &mut dyn FnMut(&[Chain], &mut Lowering),
) -> Fallible<Problem> {
    let mut findings = Findings::new(model, is_extended);
    loop {
        let mut own_notes = notes.clone();
        let scope = Scope::new(model, findings.objectives, findings.is_extended, &mut own_notes)?;
        let mut lowering = Lowering::new(model, &scope, &mut findings, &mut own_notes);
        if let Some(chains) = lowering.run(params)? {
            look(&chains, &mut lowering);
            let problem = lowering.finish();
            *notes = own_notes;
            return Ok(problem);
        }
        for index in std::mem::take(&mut findings.definitions) {
            equations::define_vector(&mut model.statements[index], &model.names, notes);
        }
    }
}

/// Ends every line with `\n`, at unchanged offsets.
fn with_newlines(text: &str) -> String {
    let mut source = String::with_capacity(text.len());
    for (index, part) in text.split('\r').enumerate() {
        if index > 0 {
            source.push(if part.starts_with('\n') { '\r' } else { '\n' });
        }
        source.push_str(part);
    }
    source
}
