//! Eliminates equalities, so that the method moves in free coordinates y with z = offset + Z y.
//!
//! Its tolerances only steer the method: a bound takes the equalities as they were given, and a point is tested afresh.

use super::factor::Sparse;
use super::kernels::add_scaled;
use super::{Affine, Equality};
use crate::expr::Interval;

/// A coefficient that cancels to this share of its parts is taken to be zero.
const CANCELLED: f64 = 1e-12;
/// Dependent equalities may disagree by this share of their terms, since decimals are rounded to binary.
pub const CONSISTENT: f64 = 1e-10;

/// An affine function of the free coordinates.
#[derive(Clone, Debug, Default)]
pub struct ReducedAffine {
    pub slope: Sparse,
    pub constant: f64,
    /// The size of the terms that were added up to the constant.
    pub size: f64,
}

impl ReducedAffine {
    #[inline(always)]
    pub fn value(&self, y: &[f64]) -> f64 {
        self.constant + self.slope.dot(y)
    }
}

/// One equality solved for one variable.
#[derive(Clone, Debug)]
struct Pivot {
    variable: usize,
    /// The coefficients, then the constant.
    row: Vec<f64>,
    /// The row as a combination of the given equalities.
    combination: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    images: Vec<ReducedAffine>,
    /// The variable behind each free coordinate.
    pub free: Vec<usize>,
    pivots: Vec<Pivot>,
}

/// Subtracts factor × term, and clears what cancels.
fn eliminate(row: &mut [f64], factor: f64, term: &[f64]) {
    for (entry, term) in row.iter_mut().zip(term) {
        let left = *entry - factor * term;
        *entry = if left.abs() <= CANCELLED * entry.abs() { 0.0 } else { left };
    }
}

impl Reduction {
    /// `order` lists the variables in use. `None` if the equalities seem to contradict each other.
    pub fn new(equalities: &[Equality], bounds: &[Interval], widths: &[f64], order: &[usize]) -> Option<Self> {
        let count = bounds.len();
        let mut pivots: Vec<Pivot> = Vec::new();
        for (index, Equality { form, .. }) in equalities.iter().enumerate() {
            let (mut row, mut combination) = (vec![0.0; count + 1], vec![0.0; equalities.len()]);
            form.terms.iter().for_each(|&(variable, a)| row[variable] = a.middle());
            (row[count], combination[index]) = (form.constant.middle(), 1.0);
            let mut size = row[count].abs();
            let mut peaks = vec![0.0; count];
            for pivot in &pivots {
                let factor = row[pivot.variable];
                if factor != 0.0 {
                    size += (factor * pivot.row[count]).abs();
                    peaks.iter_mut().zip(&row).for_each(|(peak, entry)| *peak = entry.abs().max(*peak));
                    eliminate(&mut row, factor, &pivot.row);
                    add_scaled(&mut combination, -factor, &pivot.combination);
                }
            }
            // An entry may also cancel over several steps.
            row.iter_mut().zip(peaks).for_each(|(entry, peak)| *entry *= f64::from(entry.abs() > CANCELLED * peak));
            // The variable that can move the row furthest loses the fewest digits by being solved for.
            let reach = |&k: &usize| row[k].abs() * widths[k];
            let Some(variable) = (0..count).filter(|&k| row[k] != 0.0).max_by(|a, b| reach(a).total_cmp(&reach(b)))
            else {
                if row[count].abs() > CONSISTENT * size {
                    return None;
                }
                continue;
            };
            let lead = row[variable];
            row.iter_mut().chain(&mut combination).for_each(|entry| *entry /= lead);
            for pivot in pivots.iter_mut().filter(|pivot| pivot.row[variable] != 0.0) {
                let factor = pivot.row[variable];
                eliminate(&mut pivot.row, factor, &row);
                add_scaled(&mut pivot.combination, -factor, &combination);
            }
            pivots.push(Pivot { variable, row, combination });
        }

        let mut images = vec![ReducedAffine::default(); count];
        let free: Vec<usize> =
            order.iter().copied().filter(|&k| pivots.iter().all(|pivot| pivot.variable != k)).collect();
        for (coordinate, &variable) in free.iter().enumerate() {
            // A box far from zero is moved there, which keeps the digits that tell its points apart.
            let nearest = bounds[variable].clamp(0.0);
            let constant = if nearest.abs() > widths[variable] { nearest } else { 0.0 };
            images[variable] =
                ReducedAffine { slope: Sparse { entries: vec![(coordinate, 1.0)] }, constant, size: constant.abs() };
        }
        let mut reduction = Self { images, free, pivots: Vec::new() };
        for Pivot { variable, row, .. } in &pivots {
            let others = (0..count).filter(|&k| k != *variable && row[k] != 0.0).map(|k| (k, -row[k]));
            reduction.images[*variable] = reduction.substitute(others, -row[count]);
        }
        Some(Self { pivots, ..reduction })
    }

    fn substitute(&self, terms: impl Iterator<Item = (usize, f64)>, constant: f64) -> ReducedAffine {
        let mut image = ReducedAffine { slope: Sparse::default(), constant, size: constant.abs() };
        for (variable, coefficient) in terms {
            let part = &self.images[variable];
            image.slope.append(&part.slope, coefficient);
            image.constant += coefficient * part.constant;
            image.size += coefficient.abs() * part.size;
        }
        let mut parts = std::mem::take(&mut image.slope.entries);
        parts.sort_by_key(|part| part.0);
        for run in parts.chunk_by(|a, b| a.0 == b.0) {
            let (sum, size) = run.iter().fold((0.0, 0.0), |(sum, size), part| (sum + part.1, size + part.1.abs()));
            if f64::abs(sum) > CANCELLED * size {
                image.slope.entries.push((run[0].0, sum));
            }
        }
        image
    }

    pub fn image(&self, affine: &Affine) -> ReducedAffine {
        self.substitute(affine.terms.iter().map(|&(variable, a)| (variable, a.middle())), affine.constant.middle())
    }

    /// All variables, from the free coordinates.
    pub fn expand(&self, y: &[f64]) -> Vec<f64> {
        self.images.iter().map(|image| image.value(y)).collect()
    }

    /// The value that free coordinate k has when its variable is `value`.
    pub fn coordinate(&self, k: usize, value: f64) -> f64 {
        value - self.images[self.free[k]].constant
    }

    /// Multipliers for the equalities that clear a gradient in the eliminated variables.
    pub fn multipliers(&self, gradient: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.pivots.first().map_or(0, |pivot| pivot.combination.len())];
        self.pivots
            .iter()
            .for_each(|pivot| add_scaled(&mut multipliers, -gradient(pivot.variable), &pivot.combination));
        multipliers
    }
}
