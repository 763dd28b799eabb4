//! Pure geometry in outcome space: the copolyblock, its cuts, the inner set and the gap.
//!
//! Everything here is in minimisation form. The sets change by comparisons alone, so rounding cannot make them wrong.

mod copolyblock;
mod inner;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use copolyblock::{Change, Copolyblock};
pub(crate) use inner::InnerSet;

/// Whether `a < b` in every coordinate.
fn strictly_below(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a < b)
}
