//! From text to problem: the lexer, the parser, diagnostics and MathML.

mod chain;
mod characters;
mod decode;
mod fault;
mod lexer;
mod limits;
mod lower;
mod parser;
mod problem;
mod scope;
mod syntax;
mod token;
mod words;

use std::collections::BTreeMap;

use crate::error::{Error, ErrorKind};
pub use decode::decode;
use fault::{Fault, Notes};
use lower::Lowering;
pub use problem::{Constraint, Goal, Problem, Relation, Sense, Variable};
use scope::Scope;
pub use words::nearest;

/// Reads a model, with `params` in place of the values that it gives those parameters.
pub fn read(text: &str, params: &BTreeMap<String, f64>) -> Result<Problem, Error> {
    if text.len() > limits::TEXT_BYTES {
        return Err(Error::new(ErrorKind::Limit, limits::TEXT_MESSAGE));
    }
    let source = with_newlines(text);
    let located = |fault: Box<Fault>| fault.located(&source);
    let mut notes = Notes::default();
    let tokens = lexer::tokenize(&source, &mut notes).map_err(located)?;
    let statements = parser::parse(&source, &tokens, &mut notes).map_err(located)?;
    let names = tokens.names;
    let scope = Scope::new(&source, &statements, &names, &mut notes).map_err(located)?;
    lower::check_params(params, &statements, &names)?;
    let mut lowering = Lowering::new(&source, &names, &scope, &mut notes);
    lowering.run(&statements, params).map_err(located)?;
    let problem = lowering.finish();
    Ok(Problem { notes: notes.located(&source), source, ..problem })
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
