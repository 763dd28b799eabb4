//! A model once it is read: scalar objectives and constraints over one expression graph.

use foldhash::HashMap;

use crate::expr::{Graph, Id};
use crate::result::{Error, ErrorKind, Note, Sense, Span};

/// The values that a variable may take, besides what the constraints say.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Values {
    #[default]
    Real,
    /// A binary variable is an integer one with the constraints 0 ≤ x ≤ 1.
    Integer,
    /// In increasing order, without repeats. Constraints hold the variable between the first and the last.
    Listed(Vec<f64>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub values: Values,
    /// As results name it: `x1`, `w[3]`.
    pub name: String,
    /// Its declaration or first use.
    pub span: Span,
}

/// An objective as the user wrote it: a maximised one is not negated.
#[derive(Clone, Debug)]
pub struct Goal {
    pub name: String,
    pub sense: Sense,
    pub node: Id,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
}

/// One scalar constraint, `left ≤ right` or `left = right`.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub left: Id,
    pub relation: Relation,
    pub right: Id,
    /// The statement that it came from. All constraints of one chain, list or vector share it.
    pub span: Span,
    /// This constraint alone, short enough for a tooltip: `w[3] ≥ 0`.
    #[cfg_attr(not(feature = "web"), allow(dead_code))]
    pub label: String,
}

/// A `choose` line. Its graph's `Variable`s are the model's variables, then one for each objective's value, one for
/// each coordinate of `ideal` and one for each of `nadir`, all in the user's signs.
#[derive(Clone, Debug)]
pub struct Preference {
    pub graph: Graph,
    /// Its name is the user's, or else the text of the expression.
    pub goal: Goal,
    /// What follows `where`.
    pub constraints: Vec<Constraint>,
}

#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// The text that spans refer to.
    pub source: String,
    pub graph: Graph,
    pub variables: Vec<Variable>,
    pub objectives: Vec<Goal>,
    pub constraints: Vec<Constraint>,
    pub preferences: Vec<Preference>,
    /// Named points in the space of two or three variables, from which the model measures a difference.
    #[cfg_attr(not(feature = "web"), allow(dead_code))]
    pub landmarks: Vec<(String, Vec<f64>)>,
    /// Where each node that the user wrote first stands.
    pub spans: HashMap<Id, Span>,
    pub notes: Vec<Note>,
}

impl Problem {
    /// Moves every span from a translation to the text that it was made from.
    pub(super) fn move_spans(&mut self, original: impl Fn(Span) -> Span) {
        let choices = self.preferences.iter_mut().flat_map(|Preference { goal, constraints, .. }| {
            constraints.iter_mut().map(|constraint| &mut constraint.span).chain([&mut goal.span])
        });
        let spans = (self.variables.iter_mut().map(|variable| &mut variable.span))
            .chain(self.objectives.iter_mut().map(|goal| &mut goal.span))
            .chain(self.constraints.iter_mut().map(|constraint| &mut constraint.span));
        spans.chain(choices).chain(self.spans.values_mut()).for_each(|span| *span = original(*span));
    }

    pub fn has_discrete_variables(&self) -> bool {
        self.variables.iter().any(|variable| variable.values != Values::Real)
    }

    /// The outcome to be minimised, given every node's value.
    pub fn outcome(&self, values: &[f64]) -> Vec<f64> {
        self.objectives.iter().map(|goal| goal.sense.sign() * values[goal.node]).collect()
    }

    /// Turns an outcome in the user's signs into one to be minimised, or back.
    pub fn flip(&self, outcome: &[f64]) -> impl Iterator<Item = f64> {
        self.objectives.iter().zip(outcome).map(|(goal, y)| goal.sense.sign() * y + 0.0)
    }

    pub fn flipped(&self, outcome: &[f64]) -> Vec<f64> {
        self.flip(outcome).collect()
    }

    /// The user's text on one line, shortened to fit in a message.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 60;
        let words = self.source[span.start..span.end].split_whitespace().take(LONGEST);
        let text = words.collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    pub fn error(&self, kind: ErrorKind, message: impl Into<String>, span: Span) -> Error {
        Error::new(kind, message).at(span, &self.source)
    }
}
