//! Branch and bound for a whole front, for nonconvex and discrete models.
//!
//! One [`BoxTree`] of boxes covers every feasible point whose outcome is outside the inner set. The box that may reach
//! farthest beyond that set is bounded by a linear relaxation, searched for points, and split. Nothing here is trusted
//! with a bound: this folder picks multipliers, points and splits, and `certify::boxes` draws the conclusions.
//!
//! After Eichfelder, Kirst, Meng and Stein, doi 10.1007/s10898-020-00984-y.

mod bounding;
mod branching;
mod descent;
mod examine;
mod front;
mod jacobian;
mod points;
mod quadratic;
mod search;
mod simplex;
#[cfg(test)]
mod tests;
mod tree;

pub use tree::{BoxTree, BoxVerdict, Event, Standing};

/// No linear programme, descent or rounding goes on beyond this much work, about 30 ms, so that Stop feels immediate.
const LONGEST_STEP: u64 = 30_000_000;
