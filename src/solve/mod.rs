//! The two loops, the trace for replay, the efficiency test and the result.

mod enclosure;
mod largest_first;
mod look;
pub mod options;
mod paper;
mod poles;
#[cfg(feature = "web")]
pub mod probe;
#[cfg(feature = "web")]
mod questions;
mod ranges;
mod recording;
mod report;
mod run;
mod simplex;
pub mod solution;
mod staircase;
mod survey;
#[cfg(test)]
mod tests;
pub mod trace;

pub use run::Run;
