//! The primal active-set method, for a weighted sum of quadratic targets under linear rows, as in a portfolio.
//!
//! A coordinate at a bound leaves the linear systems. Most assets of an efficient portfolio are at theirs, and a
//! neighbouring solution has nearly the same ones there, so a solve takes a few factorisations of a small matrix.

use super::certificate::RowMultiplier;
use super::factor::{Factor, Sparse};
use super::kernels::{add_scaled, dot};
use super::reduction::ReducedAffine;
use super::row::Row;
use super::{CompiledProgram, DualCertificate, Mask};

/// A Hessian for each target is kept in full, which takes 8 MB at this size.
const MOST_COORDINATES: usize = 1000;
/// A matrix whose pivots keep less than this share of its diagonal is taken for singular.
const SINGULAR: f64 = 1e-10;
/// A row binds at the start if it is within this share of its terms from zero.
const TIGHT: f64 = 1e-9;
/// A row that is broken, or a multiplier that is negative, by less than this share of its scale is so by rounding.
const ROUNDING: f64 = 1e-13;
/// Each row enters and leaves the working set about once. So many steps for each mean that the method cycles.
const MOST_STEPS: usize = 4;

/// yᵀ H y / 2 + slope · y. The Hessian is stored by rows, and is empty if the target is linear.
#[derive(Clone, Debug)]
struct Target {
    hessian: Vec<f64>,
    slope: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct QuadraticProgram {
    targets: Vec<Target>,
    /// Each is at most zero.
    rows: Vec<ReducedAffine>,
}

/// The minimiser of a weighted sum.
pub struct Minimiser {
    /// All of the programme's variables.
    pub variables: Vec<f64>,
    pub certificate: DualCertificate,
}

/// `None` unless the symmetric matrix of this size is positive definite.
fn factor(size: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Factor> {
    let upper = |k: usize| if k / size <= k % size { entry(k / size, k % size) } else { 0.0 };
    let (mut factor, entries) = (Factor::new(size), (0..size * size).map(upper).collect::<Vec<f64>>());
    factor.add_block(1.0, &Sparse { entries: (0..size).map(|k| (k, 0.0)).collect() }, &entries);
    (entries.iter().step_by(size + 1).all(|&own| own > 0.0) && factor.factor() > SINGULAR).then_some(factor)
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |largest, own| if own.abs() > largest { own.abs() } else { largest })
}

/// The size of a row's terms where no coordinate is above `size`.
fn scale(row: &ReducedAffine, size: f64) -> f64 {
    row.constant.abs() + size * row.slope.entries.iter().map(|entry| entry.1.abs()).sum::<f64>()
}

impl QuadraticProgram {
    /// `None` unless the targets are linear or quadratic, some is quadratic, and all other rows are linear.
    pub fn new(compiled: &CompiledProgram) -> Option<Self> {
        let (system, size) = (&compiled.system, compiled.system.y.len() - 1);
        let (targets, rows) = system.rows.split_at(compiled.targets);
        let suits = (1..=MOST_COORDINATES).contains(&size)
            && !compiled.has_auxiliaries(Mask::MAX)
            && !system.atoms.is_empty()
            && system.atoms.iter().all(|atom| atom.is_quadratic())
            && rows.iter().all(|row| row.is_linear());
        let mut atoms = suits.then(|| system.atoms.clone())?;
        atoms.iter_mut().for_each(|atom| atom.evaluate(&vec![0.0; size], &mut vec![0.0; size]));
        let target = |row: &Row| {
            let hessian = vec![0.0; if row.is_linear() { 0 } else { size * size }];
            let mut target = Target { hessian, slope: vec![0.0; size] };
            row.base.affine.slope.add_to(&mut target.slope, 1.0);
            for (atom, coefficient) in row.base.atoms.iter().map(|&(atom, coefficient)| (&atoms[atom], coefficient)) {
                atom.gradient.add_to(&mut target.slope, coefficient);
                for (weight, v) in &atom.rank_one_terms {
                    v.entries
                        .iter()
                        .for_each(|&(i, a)| v.add_to(&mut target.hessian[i * size..], coefficient * weight * a));
                }
                let pattern = &atom.gradient.entries;
                let block = atom.block.iter().flat_map(|block| block.hessian.chunks(pattern.len().max(1)));
                for (&(i, _), entries) in pattern.iter().zip(block) {
                    pattern
                        .iter()
                        .zip(entries)
                        .for_each(|(&(j, _), own)| target.hessian[i * size + j] += coefficient * own);
                }
            }
            target
        };
        Some(Self {
            targets: targets.iter().map(target).collect(),
            rows: rows.iter().map(|row| row.base.affine.clone()).collect(),
        })
    }

    /// Starts from a feasible point of the model. `None` if the sum is not strictly convex in the coordinates that are
    /// free to move, or if the method cycles.
    pub fn minimize(&self, compiled: &CompiledProgram, weights: &[f64], start: &[f64]) -> Option<Minimiser> {
        let reduction = &compiled.reduction;
        let mut y: Vec<f64> =
            reduction.free.iter().enumerate().map(|(k, &own)| reduction.coordinate(k, start[own])).collect();
        let multipliers = self.descend(weights, &mut y)?;
        let rows = weights
            .iter()
            .chain(&multipliers)
            .map(|&own| RowMultiplier { multiplier: own.max(0.0), ..Default::default() });
        let linearization_points = compiled.system.atoms.iter().flat_map(|atom| atom.arguments_at(&y)).collect();
        let certificate = DualCertificate { rows: rows.collect(), linearization_points };
        Some(Minimiser { variables: reduction.expand(&y), certificate })
    }

    /// Moves `y` to the minimiser, and returns each row's multiplier.
    fn descend(&self, weights: &[f64], y: &mut [f64]) -> Option<Vec<f64>> {
        let size = largest(y.iter().copied());
        let is_tight = |&row: &usize| self.rows[row].value(y) >= -TIGHT * scale(&self.rows[row], size);
        let mut working: Vec<usize> = (0..self.rows.len()).filter(is_tight).collect();
        for _ in 0..MOST_STEPS * (self.rows.len() + 1) {
            let (step, mut multipliers) = self.newton_step(weights, y, &mut working)?;
            let blocking = self.blocking_row(y, &step);
            add_scaled(y, blocking.map_or(1.0, |own| own.1), &step);
            if let Some((row, _)) = blocking {
                working.push(row);
                continue;
            }
            // What the other rows leave of the gradient is for the bounds to take up.
            let mut gradient = self.gradient(weights, y);
            let rounding = ROUNDING * largest(gradient.iter().copied());
            for &row in working.iter().filter(|&&row| self.as_bound(row).is_none()) {
                self.rows[row].slope.add_to(&mut gradient, multipliers[row]);
            }
            for &row in &working {
                multipliers[row] = self.as_bound(row).map_or(multipliers[row], |(k, slope)| -gradient[k] / slope);
            }
            let force = |&row: &usize| multipliers[row] * largest(self.rows[row].slope.entries.iter().map(|own| own.1));
            match working.iter().map(force).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((place, force)) if force < -rounding => drop(working.remove(place)),
                _ => return Some(multipliers),
            }
        }
        None
    }

    /// The coordinate and its slope, if the row has only one.
    fn as_bound(&self, row: usize) -> Option<(usize, f64)> {
        if let [only] = self.rows[row].slope.entries[..] { Some(only) } else { None }
    }

    fn gradient(&self, weights: &[f64], y: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; y.len()];
        for (Target { hessian, slope }, &weight) in self.targets.iter().zip(weights) {
            add_scaled(&mut gradient, weight, slope);
            for (row, y) in hessian.chunks_exact(y.len()).zip(y).filter(|(_, y)| **y != 0.0) {
                add_scaled(&mut gradient, weight * y, row);
            }
        }
        gradient
    }

    /// The step to the minimiser on the working rows, and the multipliers of those that are no bounds, by the Schur
    /// complement. Coordinates are put on their working bounds, and rows that depend on others leave the working set.
    fn newton_step(&self, weights: &[f64], y: &mut [f64], working: &mut Vec<usize>) -> Option<(Vec<f64>, Vec<f64>)> {
        let (size, mut is_free) = (y.len(), vec![true; y.len()]);
        working.retain(|&row| {
            let Some((k, slope)) = self.as_bound(row) else { return true };
            y[k] = if is_free[k] { -self.rows[row].constant / slope + 0.0 } else { y[k] };
            std::mem::take(&mut is_free[k])
        });
        let free: Vec<usize> = (0..size).filter(|&k| is_free[k]).collect();
        let hessian = factor(free.len(), |i, j| {
            let entries =
                self.targets.iter().map(|target| target.hessian.get(free[i] * size + free[j]).unwrap_or(&0.0));
            entries.zip(weights).map(|(entry, weight)| entry * weight).sum()
        })?;
        // A vector's free part, and that part times the inverse of the Hessian.
        let solved = |dense: &[f64]| {
            let part: Vec<f64> = free.iter().map(|&k| dense[k]).collect();
            let mut solution = part.clone();
            hessian.solve(&mut solution);
            (part, solution)
        };
        let normal = |&row: &usize| {
            let mut dense = vec![0.0; size];
            self.rows[row].slope.add_to(&mut dense, 1.0);
            solved(&dense)
        };
        let mut general: Vec<usize> = working.iter().copied().filter(|&row| self.as_bound(row).is_none()).collect();
        let (normals, mut ascent) =
            (general.iter().map(normal).collect::<Vec<_>>(), solved(&self.gradient(weights, y)).1);
        let schur = loop {
            if let Some(schur) = factor(general.len(), |i, j| dot(&normals[i].0, &normals[j].1)) {
                break schur;
            }
            let dependent = general.pop();
            working.retain(|&row| Some(row) != dependent);
        };
        let mut own: Vec<f64> =
            general.iter().zip(&normals).map(|(&row, a)| self.rows[row].value(y) - dot(&a.0, &ascent)).collect();
        schur.solve(&mut own);

        let (mut step, mut multipliers) = (vec![0.0; size], vec![0.0; self.rows.len()]);
        for ((&row, normal), multiplier) in general.iter().zip(&normals).zip(own) {
            add_scaled(&mut ascent, multiplier, &normal.1);
            multipliers[row] = multiplier;
        }
        free.iter().zip(ascent).for_each(|(&k, ascent)| step[k] = -ascent);
        Some((step, multipliers))
    }

    /// The first row that a step would break, and the share of the step at which it binds.
    fn blocking_row(&self, y: &[f64], step: &[f64]) -> Option<(usize, f64)> {
        let size = largest(y.iter().chain(step).copied());
        let share = |(index, row): (usize, &ReducedAffine)| {
            let rate = Some(row.slope.dot(step)).filter(|&rate| rate > 0.0)?;
            let value = row.value(y);
            (value + rate > ROUNDING * scale(row, size)).then(|| (index, (-value / rate).max(0.0)))
        };
        self.rows.iter().enumerate().filter_map(share).min_by(|a, b| a.1.total_cmp(&b.1))
    }
}
