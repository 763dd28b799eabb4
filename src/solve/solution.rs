//! The result of a solve. All values are in the user's signs and units.

use serde::{Deserialize, Serialize};

use crate::error::Note;
use crate::model::Sense;

/// How a solve ended. Each status comes with both sets and the gap between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The gap is within the tolerance.
    Solved,
    /// Time or subproblems ran out.
    Limit,
    /// The user ended it, or it is still running.
    Stopped,
    /// Rounding errors keep the gap above the tolerance.
    Stalled,
}

/// What the model check found, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Guarantee {
    /// The assumptions hold and every cut has a certificate: `outer`, `ideal` and `gap` are bounds.
    Proved,
    /// No rule covers the model, and nothing was found against it.
    Unproved,
    /// A witness shows that the model is not quasiconvex.
    Refuted,
}

/// Two feasible points such that a + s(b − a) is infeasible or worse than both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Witness {
    /// One end.
    pub a: Vec<f64>,
    /// The other end.
    pub b: Vec<f64>,
    /// Where the offending point lies between them.
    pub s: f64,
}

/// The verdict on one objective or one statement of constraints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Check {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The column at which it starts, from 1.
    pub column: usize,
    /// Whether it meets the assumptions.
    pub verdict: Guarantee,
    /// Why, in one line.
    pub reason: String,
}

/// An objective's name and sense.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Objective {
    /// The user's name for it, or `f1`, `f2` and so on.
    pub name: String,
    /// Which way is better.
    pub sense: Sense,
}

/// A feasible decision and its outcome.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Point {
    /// The variables' values.
    pub x: Vec<f64>,
    /// The objectives' values.
    pub y: Vec<f64>,
}

/// A Pareto front, enclosed between an inner and an outer set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Solution {
    /// The version of this layout: 1.
    pub format: u32,
    /// How the solve ended.
    pub status: Status,
    /// Whether `outer`, `ideal` and `gap` are bounds.
    pub guarantee: Guarantee,
    /// Present when the guarantee is refuted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// Remarks on how the model was read and solved.
    pub notes: Vec<Note>,
    /// The verdict on each objective and each statement of constraints, in the order of the text.
    pub checks: Vec<Check>,
    /// Names, in the order of every `x`.
    pub variables: Vec<String>,
    /// A lower and an upper bound on each variable over the feasible set.
    pub bounds: Vec<[f64; 2]>,
    /// In the order of every `y`.
    pub objectives: Vec<Objective>,
    /// Every attainable outcome is matched by an inner point to within `gap × direction[i]` in objective i.
    pub direction: Vec<f64>,
    /// The gap that was asked for.
    pub tolerance: f64,
    /// The gap that was reached.
    pub gap: f64,
    /// The best value of each objective alone.
    pub ideal: Vec<f64>,
    /// Feasible points, none of which dominates another, from the best in the first objective to the worst.
    pub inner: Vec<Point>,
    /// The outer vertices: every attainable outcome is no better than one of them.
    pub outer: Vec<Vec<f64>>,
    /// Ray problems of the loop, set-up aside.
    pub subproblems: usize,
    /// The time from text to result.
    pub milliseconds: f64,
}
