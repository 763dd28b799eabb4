//! The dual active-set method of Goldfarb and Idnani for the steps of a descent: the least c·p + ½ pᵀBp subject to
//! linear rows and bounds, where B⁻¹ = Σ jₖjₖᵀ is given by the vectors jₖ.

use crate::convex::add_scaled;
use crate::expr::Interval;

/// A row of unit length may be violated by this much.
const FEASIBILITY: f64 = 1e-13;
/// A row that the active ones determine may be violated by this much, which is then their rounding.
const DEPENDENT_FEASIBILITY: f64 = 1e-9;
/// A row depends on the active ones if less than this share of its squared length lies outside their span.
const DEPENDENT: f64 = 1e-20;
/// Changes of the active set, for each variable and row.
const CHANGES_EACH: usize = 4;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Its constraints are the variables' bounds and then the rows.
#[derive(Default)]
pub struct Quadratic {
    pub rows: Vec<f64>,
    pub sides: Vec<Interval>,
    pub step: Vec<f64>,
    /// One for each constraint: positive at its upper side, and negative at its lower one.
    pub multipliers: Vec<f64>,
    /// The vectors jₖ, rotated so that only the first ones are not orthogonal to the active rows.
    basis: Vec<f64>,
    /// The upper triangle of the active rows in that basis, by columns.
    triangle: Vec<f64>,
    /// Each with 1 for its upper side and −1 for its lower one, and its multiplier.
    active: Vec<(usize, f64, f64)>,
    is_settled: Vec<bool>,
    along: Vec<f64>,
    shares: Vec<f64>,
    pub work: u64,
}

impl Quadratic {
    /// `None` if the constraints contradict each other.
    pub fn solve(&mut self, factor: &[f64], cost: &[f64]) -> Option<()> {
        let size = cost.len();
        factor.clone_into(&mut self.basis);
        self.triangle.resize(size * size, 0.0);
        self.active.clear();
        self.is_settled.clear();
        self.is_settled.resize(self.sides.len(), false);
        self.step.clear();
        self.step.resize(size, 0.0);
        factor.chunks_exact(size).for_each(|vector| add_scaled(&mut self.step, -dot(vector, cost), vector));
        for _ in 0..CHANGES_EACH * self.sides.len() {
            self.work += (50 + self.rows.len() + 3 * size * size) as u64;
            let Some((constraint, sign, excess)) = self.most_violated() else {
                self.multipliers.clear();
                self.multipliers.resize(self.sides.len(), 0.0);
                self.active.iter().for_each(|&(constraint, sign, own)| self.multipliers[constraint] = sign * own);
                return self.step.iter().all(|p| p.is_finite()).then_some(());
            };
            self.enforce(constraint, sign, excess)?;
        }
        None
    }

    fn product(&self, constraint: usize, vector: &[f64]) -> f64 {
        let size = vector.len();
        constraint
            .checked_sub(size)
            .map_or_else(|| vector[constraint], |row| dot(&self.rows[row * size..][..size], vector))
    }

    fn most_violated(&self) -> Option<(usize, f64, f64)> {
        let mut worst = (0, 0.0, FEASIBILITY);
        for (constraint, side) in self.sides.iter().enumerate().filter(|(constraint, _)| !self.is_settled[*constraint])
        {
            let value = self.product(constraint, &self.step);
            for (sign, excess) in [(1.0, value - side.hi), (-1.0, side.lo - value)] {
                worst = if excess > worst.2 { (constraint, sign, excess) } else { worst };
            }
        }
        (worst.1 != 0.0).then_some(worst)
    }

    /// Moves until the constraint holds, dropping the active ones whose multipliers reach zero on the way.
    fn enforce(&mut self, constraint: usize, sign: f64, mut excess: f64) -> Option<()> {
        let (size, mut multiplier) = (self.step.len(), 0.0);
        self.is_settled[constraint] = true;
        loop {
            let (count, mut along) = (self.active.len(), std::mem::take(&mut self.along));
            along.clear();
            along.extend(self.basis.chunks_exact(size).map(|vector| sign * self.product(constraint, vector)));
            self.along = along;
            self.along[..count].clone_into(&mut self.shares);
            for k in (0..count).rev() {
                let share = self.shares[k] / self.triangle[k * size + k];
                self.shares[k] = share;
                add_scaled(&mut self.shares[..k], -share, &self.triangle[k * size..][..k]);
            }
            let outside = dot(&self.along[count..], &self.along[count..]);
            let is_independent = outside > DEPENDENT * dot(&self.along, &self.along);
            if !is_independent && excess < DEPENDENT_FEASIBILITY && multiplier == 0.0 {
                return Some(());
            }
            let can_leave = |&k: &usize| self.shares[k] > 0.0 && self.sides[self.active[k].0].width() > 0.0;
            let limits = (0..count).filter(can_leave).map(|k| (self.active[k].2 / self.shares[k], Some(k)));
            let full = is_independent.then_some((excess / outside, None));
            let (length, leaving) = full.into_iter().chain(limits).min_by(|a, b| a.0.total_cmp(&b.0))?;
            for k in (count..size).filter(|_| is_independent) {
                add_scaled(&mut self.step, -length * self.along[k], &self.basis[k * size..][..size]);
            }
            self.active.iter_mut().zip(&self.shares).for_each(|(own, share)| own.2 -= length * share);
            (multiplier, excess) = (multiplier + length, excess - length * outside);
            let Some(leaving) = leaving else {
                self.add((constraint, sign, multiplier));
                return Some(());
            };
            self.remove(leaving);
            self.work += (3 * size * size) as u64;
        }
    }

    fn add(&mut self, entering: (usize, f64, f64)) {
        let (size, count) = (self.step.len(), self.active.len());
        for k in (count + 1..size).rev() {
            if self.along[k] != 0.0 {
                self.along[k - 1] = self.rotate(k - 1, self.along[k - 1], self.along[k]).0;
            }
        }
        self.triangle[count * size..][..=count].copy_from_slice(&self.along[..=count]);
        self.active.push(entering);
    }

    fn remove(&mut self, place: usize) {
        let size = self.step.len();
        self.is_settled[self.active.remove(place).0] = false;
        let count = self.active.len();
        self.triangle.copy_within((place + 1) * size..(count + 1) * size, place * size);
        for k in place..count {
            let (_, cos, sin) = self.rotate(k, self.triangle[k * size + k], self.triangle[k * size + k + 1]);
            for column in self.triangle.chunks_exact_mut(size).take(count).skip(k) {
                (column[k], column[k + 1]) =
                    (cos * column[k] + sin * column[k + 1], cos * column[k + 1] - sin * column[k]);
            }
        }
    }

    /// Turns vectors k and k + 1 by the rotation that takes (a, b) to (length, 0). Returns the length, cosine and sine.
    fn rotate(&mut self, k: usize, a: f64, b: f64) -> (f64, f64, f64) {
        let (size, length) = (self.step.len(), (a * a + b * b).sqrt());
        let (cos, sin) = if length > 0.0 { (a / length, b / length) } else { (1.0, 0.0) };
        let (first, second) = self.basis[k * size..][..2 * size].split_at_mut(size);
        first.iter_mut().zip(second).for_each(|(u, v)| (*u, *v) = (cos * *u + sin * *v, cos * *v - sin * *u));
        (length, cos, sin)
    }
}
