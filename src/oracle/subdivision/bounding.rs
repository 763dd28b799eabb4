//! Solves one box's relaxation for one corner, adding tangents where its solution is off a curve.

use super::LONGEST_STEP;
use super::simplex::{DualSimplex, Termination};
use crate::certify::boxes::{Cell, Contractor, DualBound, Lifted, Metric, Operation, Relaxation};

/// The simplex method is dense, so a box with more columns is left to propagation alone.
const MOST_COLUMNS: usize = 1200;
/// The rounds of tangents for one corner.
const MOST_ROUNDS: usize = 6;
/// Tangents are added while they may be worth this share of the gap or the tolerance, whichever is larger.
const WORTH_A_ROUND: f64 = 0.1;
/// A curve without a price gets a tangent only where the solution is off it by this share of its range.
const FAR_OFF: f64 = 0.05;
/// A tangent must cut the solution off by this share of its curve's range, or the simplex method may not notice.
const LEAST_DEPTH: f64 = 1e-7;

#[cfg(test)]
pub type Lie = fn(&mut Vec<(usize, f64)>);

#[derive(Default)]
pub struct Bounding {
    pub relaxation: Relaxation,
    simplex: DualSimplex,
    /// Every column's value in the last solution.
    pub values: Vec<f64>,
    /// What a unit of each column is worth to the rows that use it, in units of the gap.
    pub prices: Vec<f64>,
    /// Spoils the multipliers before they are checked.
    #[cfg(test)]
    pub liar: Option<Lie>,
}

impl Bounding {
    pub fn work(&self) -> u64 {
        self.relaxation.work + self.simplex.work
    }

    /// Relaxes a cell that has just been contracted. `None` if it is too large for the simplex method.
    pub fn start(
        &mut self,
        lifted: &Lifted,
        cell: &Cell,
        contractor: &Contractor,
        metric: &Metric,
        gap: f64,
    ) -> Option<()> {
        self.values.clear();
        self.values.extend(cell.ranges().iter().map(|range| range.middle()));
        self.prices.clear();
        self.prices.resize(self.values.len(), 0.0);
        (cell.ranges().iter().filter(|range| range.lo < range.hi).count() <= MOST_COLUMNS).then_some(())?;
        self.relaxation.build(lifted, cell, contractor);
        for index in 0..self.relaxation.curve_count() {
            let (column, curvature) = self.relaxation.curve(index);
            let Operation::Apply(_, a) = lifted.operations[column] else { continue };
            for sign in [1.0, -1.0].into_iter().filter(|&sign| (curvature * sign).hi > 0.0) {
                self.relaxation.add_tangent(lifted, index, self.values[a], sign);
            }
        }
        let widths = cell.ranges()[lifted.objectives.clone()].iter().zip(&metric.direction).map(|(y, d)| y.width() / d);
        let unit = widths.fold(0.0, f64::max).min(gap.max(metric.tolerance));
        self.simplex.load(&self.relaxation, &metric.direction, if unit.is_normal() { unit } else { 1.0 });
        Some(())
    }

    /// The bound that shows best whether an outcome of the cell can be below `targets`, and whether it has a solution.
    pub fn solve(&mut self, lifted: &Lifted, metric: &Metric, targets: &[f64]) -> (DualBound, bool) {
        let ranges = &self.relaxation.ranges()[lifted.objectives.clone()];
        let each = ranges.iter().zip(targets).zip(&metric.direction).map(|((y, target), d)| (y.lo - target) / d);
        // An objective without a lower bound leaves t without one, so any will do.
        let least = each.filter(|t| t.is_finite()).reduce(f64::max).unwrap_or(0.0);
        self.simplex.aim(&self.relaxation, targets, least);
        let until = self.work() + LONGEST_STEP;
        let mut outcome = self.simplex.solve();
        for round in 1.. {
            if outcome != Termination::Optimal {
                break;
            }
            self.read(lifted);
            let t = self.simplex.t();
            let scale = t.abs().max(metric.tolerance);
            if round > MOST_ROUNDS
                || self.work() > until
                || t > 0.0
                || !self.add_tangents(lifted, WORTH_A_ROUND * scale)
            {
                break;
            }
            self.simplex.add_new_rows(&self.relaxation);
            outcome = self.simplex.solve();
        }
        #[cfg(test)]
        self.liar.inspect(|lie| lie(&mut self.simplex.multipliers));
        (self.relaxation.dual_bound(&self.simplex.multipliers), outcome == Termination::Optimal)
    }

    fn read(&mut self, lifted: &Lifted) {
        let relaxation = &self.relaxation;
        for (column, (&range, operation)) in relaxation.ranges().iter().zip(&lifted.operations).enumerate() {
            self.values[column] = match operation {
                _ if relaxation.is_free(column) => self.simplex.value(column, range),
                Operation::Linear(form) => range.clamp(form.value(&self.values)),
                _ => range.middle(),
            };
        }
        self.prices.fill(0.0);
        for &(row, multiplier) in &self.simplex.multipliers {
            let owner = relaxation.rows()[row].owner;
            for &(column, a) in relaxation.entries(row).iter().filter(|entry| Some(entry.0) != owner) {
                self.prices[column] += multiplier * a;
            }
        }
        self.simplex.work += 15 * self.values.len() as u64;
    }

    /// Says whether it added any.
    fn add_tangents(&mut self, lifted: &Lifted, worth: f64) -> bool {
        let (mut wanted, mut total) = (Vec::new(), 0.0);
        for index in 0..self.relaxation.curve_count() {
            let (column, curvature) = self.relaxation.curve(index);
            let Operation::Apply(function, a) = lifted.operations[column] else { continue };
            let (miss, width) =
                (function.value(self.values[a]) - self.values[column], self.relaxation.ranges()[column].width());
            if (curvature * miss.signum()).lo >= 0.0 && miss.abs() > LEAST_DEPTH * width {
                let value = (miss * self.prices[column]).abs();
                total += value;
                wanted.push((index, self.values[a], miss.signum(), value, miss.abs() > FAR_OFF * width));
            }
            self.simplex.work += lifted.operations[column].work() / 3;
        }
        let (before, least) = (self.relaxation.rows().len(), WORTH_A_ROUND * worth);
        for (index, at, sign, value, is_far_off) in wanted.into_iter().filter(|_| total > worth) {
            if value > least || is_far_off {
                self.relaxation.add_tangent(lifted, index, at, sign);
            }
        }
        self.relaxation.rows().len() > before
    }
}
