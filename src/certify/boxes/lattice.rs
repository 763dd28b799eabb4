//! Objectives that take evenly spaced values, as a sum of prices of whole items does. To be better than one such value
//! is to be better by a whole step, which discards far more boxes.

use super::linear::Linear;
use crate::expr::Interval;

/// Coefficients are tried as decimals of up to so many places.
const MOST_DECIMALS: i32 = 6;
/// A value must lie within this share of a last decimal place from the lattice.
const DRIFT: f64 = 1e-5;
/// And within this share of the largest value, so that no more than rounding is taken for noise.
const ROUNDING: f64 = 1e-14;
/// Each coefficient must be whole to this share of itself, or a wide variable would excuse dropping a small one.
const OWN_ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    /// The power of ten that makes every value whole.
    scale: f64,
    /// Two different values are at least this far apart.
    pub step: f64,
}

fn greatest_common_divisor(a: f64, b: f64) -> f64 {
    if b == 0.0 { a } else { greatest_common_divisor(b, a % b) }
}

impl Lattice {
    /// The lattice of a form whose columns are all whole.
    pub(super) fn of(form: &Linear, ranges: &[Interval]) -> Option<Self> {
        let terms = form.terms.iter().map(|&(a, column)| (a, ranges[column].size()));
        (0..=MOST_DECIMALS).map(|places| 10f64.powi(places)).find_map(|scale| {
            let whole = |a: Interval| (a.middle() * scale).round();
            let (mut drift, mut largest) = (0.0, 0.0);
            for (a, size) in terms.clone().chain([(form.constant, 1.0)]) {
                let error = (a * scale - Interval::point(whole(a))).size();
                (error <= OWN_ROUNDING * whole(a).abs()).then_some(())?;
                drift += error * size;
                largest += whole(a).abs() * size;
            }
            let divisor = terms.clone().fold(0.0, |all, (a, _)| greatest_common_divisor(all, whole(a).abs()));
            let fits = drift <= ROUNDING * largest && drift + f64::EPSILON * largest <= DRIFT && divisor > 0.0;
            fits.then(|| Self { scale, step: (divisor - 4.0 * DRIFT) / scale })
        })
    }

    /// A computed value without its rounding, so that 0.1 + 0.2 ties with 0.3.
    pub fn nearest(self, value: f64) -> f64 {
        (value * self.scale).round() / self.scale
    }
}
