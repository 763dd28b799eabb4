//! Tests of the language, and what they share.

mod accepted;
#[cfg(feature = "web")]
mod display;
#[cfg(feature = "web")]
mod files;
mod limits;
mod lowering;
mod meant;
mod notation;
mod properties;
mod reference;
mod refused;

use std::collections::BTreeMap;

use super::{Problem, Relation, read};
use crate::expr::{Function, Id, Node};
use crate::result::Error;

#[track_caller]
pub(super) fn problem(text: &str) -> Problem {
    read(text, &BTreeMap::new()).unwrap_or_else(|error| panic!("{text:?} is refused: {error}"))
}

#[track_caller]
pub(super) fn refusal(text: &str) -> Error {
    match read(text, &BTreeMap::new()) {
        Ok(problem) => panic!("{text:?} is read as {}", printed(&problem)),
        Err(error) => error,
    }
}

/// Asserts that each text gets a note with these words.
#[track_caller]
pub(super) fn assert_noted(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let notes = problem(text).notes;
        assert!(notes.iter().any(|note| note.message.contains(words)), "{text:?}: {notes:?}");
    }
}

/// A node as a tree in which every operation is bracketed.
fn tree(problem: &Problem, id: Id) -> String {
    let of = |id: &Id| tree(problem, *id);
    let all = |ids: &[Id]| ids.iter().map(of).collect::<Vec<_>>().join(", ");
    match &problem.graph[id] {
        Node::Constant(value) => (value + 0.0).to_string(),
        Node::Variable(index) => problem.variables[*index].name.replace('_', ""),
        Node::Sum(terms) => {
            let term = |(factor, id): &(f64, Id)| if *factor == 1.0 { of(id) } else { format!("{factor} {}", of(id)) };
            format!("({})", terms.iter().map(term).collect::<Vec<_>>().join(" + "))
        }
        Node::Product(a, b) => format!("({} * {})", of(a), of(b)),
        Node::Quotient(a, b) => format!("({} / {})", of(a), of(b)),
        Node::Apply(Function::Power(exponent), a) => format!("{}^{exponent}", of(a)),
        Node::Apply(function, a) => format!("{function:?}({})", of(a)),
        Node::Max(ids) => format!("Max({})", all(ids)),
        Node::Piecewise(test, a, b) => format!("Piecewise({})", all(&[*test, *a, *b])),
        Node::Min(ids) => format!("Min({})", all(ids)),
        Node::Quad(ids, matrix) => format!("Quad({}; {matrix:?})", all(ids)),
    }
}

pub(super) fn printed(problem: &Problem) -> String {
    let objectives = problem.objectives.iter().map(|goal| format!("{:?} {}", goal.sense, tree(problem, goal.node)));
    let constraints = problem.constraints.iter().map(|constraint| {
        let sign = if constraint.relation == Relation::Equal { "=" } else { "<=" };
        format!("{} {sign} {}", tree(problem, constraint.left), tree(problem, constraint.right))
    });
    objectives.chain(constraints).collect::<Vec<_>>().join("; ")
}

/// Makes a model of a lone expression or of lone constraints.
fn completed(fragment: &str) -> String {
    let lowercase = fragment.to_lowercase();
    if ["min", "max", r"\min"].iter().any(|word| lowercase.starts_with(word)) || lowercase.contains("\nm") {
        fragment.into()
    } else if fragment.contains(['Σ', 'Π']) || fragment.starts_with("sum(") && fragment.ends_with(')') {
        format!("minimize {fragment}")
    } else if fragment.contains(['<', '>', '=', '≤', '≥', '∈']) || fragment.contains(" in") {
        format!("{fragment}\nminimize t")
    } else {
        format!("minimize {fragment}")
    }
}

/// Asserts that each text is read exactly as its plain partner.
#[track_caller]
fn assert_same(pairs: &[(&str, &str)]) {
    let reading = |text| read(&completed(text), &BTreeMap::new()).map(|problem| printed(&problem));
    let faults: Vec<String> = pairs
        .iter()
        .map(|&(written, plain)| (written, reading(written), reading(plain)))
        .filter(|(_, got, wanted)| wanted.is_err() || got != wanted)
        .map(|(written, got, wanted)| format!("{written:?} gives {got:?}, not {wanted:?}"))
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
