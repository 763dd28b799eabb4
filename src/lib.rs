//! The whole Pareto front of a small multiobjective problem, enclosed between an inner and an outer set.

mod error;
mod expr;
mod model;
mod outcome;
#[cfg(feature = "web")]
mod plot;
mod solve;
#[cfg(feature = "web")]
mod wasm;

pub use error::{Error, ErrorKind, Note};
pub use model::Sense;
pub use solve::options::{Method, Options, Tolerance};
pub use solve::solution::{Check, Guarantee, Objective, Point, Solution, Status, Witness};
