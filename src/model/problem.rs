//! A model once it is read: scalar objectives and constraints over one expression graph.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind, Note, Span};
use crate::expr::{Graph, Id, Node};

/// Which way an objective is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Sense {
    /// Smaller is better.
    Min,
    /// Larger is better.
    Max,
}

impl Sense {
    /// The factor that turns the user's value into one to be minimised, and back.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Min => 1.0,
            Self::Max => -1.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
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

#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// The text that spans refer to.
    pub source: String,
    pub graph: Graph,
    pub variables: Vec<Variable>,
    pub objectives: Vec<Goal>,
    pub constraints: Vec<Constraint>,
    /// Where each node that the user wrote first stands.
    pub spans: HashMap<Id, Span>,
    pub notes: Vec<Note>,
}

/// How far a constraint may be missed, as a share of the size of its terms.
const FEASIBILITY_TOLERANCE: f64 = 1e-9;
/// The share of a point's largest coordinate that counts towards every term. Eliminating equalities spreads its rounding.
const SPILL: f64 = 1e-5;

impl Constraint {
    /// Whether it holds to the feasibility tolerance, given every node's value and a size besides those of its sides.
    pub fn holds(&self, values: &[f64], size: f64) -> bool {
        let (left, right) = (values[self.left], values[self.right]);
        let excess = if self.relation == Relation::Equal { (left - right).abs() } else { left - right };
        excess <= 0.0 || (excess.is_finite() && excess <= FEASIBILITY_TOLERANCE * (left.abs() + right.abs() + size))
    }
}

impl Problem {
    /// The constraints that a point breaks, given every node's value there.
    pub fn broken<'a>(&'a self, x: &[f64], values: &'a [f64]) -> impl Iterator<Item = usize> + use<'a> {
        let largest = x.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        let terms = move |side: Id| self.size_of_terms(side, values, SPILL * largest);
        (0..self.constraints.len()).filter(move |&index| {
            let own = &self.constraints[index];
            let narrowly_missed =
                || own.holds(values, largest) && own.holds(values, terms(own.left) + terms(own.right));
            !own.holds(values, 0.0) && !narrowly_missed()
        })
    }

    /// What a side would come to if its terms did not cancel, each taken with the largest variable in it.
    fn size_of_terms(&self, side: Id, values: &[f64], spill: f64) -> f64 {
        let size = |term: Id| {
            let variables = self
                .graph
                .below([term], |_| false)
                .into_iter()
                .filter(|&id| matches!(self.graph[id], Node::Variable(_)));
            values[term].abs() + variables.map(|id| values[id].abs().max(spill)).fold(0.0, f64::max)
        };
        match &self.graph[side] {
            Node::Sum(terms) => terms.iter().map(|&(weight, term)| weight.abs() * size(term)).sum(),
            _ => size(side),
        }
    }

    /// The outcome to be minimised, given every node's value.
    pub fn outcome(&self, values: &[f64]) -> Vec<f64> {
        self.objectives.iter().map(|goal| goal.sense.sign() * values[goal.node]).collect()
    }

    /// Turns an outcome in the user's signs into one to be minimised, or back.
    pub fn flipped(&self, outcome: &[f64]) -> Vec<f64> {
        self.objectives.iter().zip(outcome).map(|(goal, y)| goal.sense.sign() * y + 0.0).collect()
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
