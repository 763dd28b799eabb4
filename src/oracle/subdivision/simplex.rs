//! The dual simplex method for one box: the least t with objectiveᵢ ≤ targetᵢ + t × directionᵢ on the relaxation.
//!
//! Every column is scaled to [0, 1], so any start is dual feasible. It keeps the inverse of the active constraints'
//! matrix and not a tableau, so a row costs nothing until it is violated, and a new target or tangent takes few pivots.

use super::LONGEST_STEP;
use crate::certify::boxes::Relaxation;
use crate::convex::add_scaled;
use crate::expr::Interval;

/// A scaled row may be violated by this much.
const FEASIBILITY: f64 = 1e-9;
/// Smaller pivots are taken for zero.
const LEAST_PIVOT: f64 = 1e-9;
/// Each column gets a cost of about this size, since ties among zero costs could cycle.
const PERTURBATION: f64 = 1e-8;
/// Added to each reduced cost in the ratio test, so that of near ties the larger pivot wins.
const TIE: f64 = 1e-12;
/// The pivots for one solve: so many for each column, and a few besides.
const PIVOTS_PER_COLUMN: usize = 8;
const SPARE_PIVOTS: usize = 50;
const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Optimal,
    Infeasible,
    Failed,
}

/// A row of the relaxation as `scale × (Σ entries − shift)`.
struct Row {
    entries: std::ops::Range<usize>,
    scale: f64,
    shift: f64,
}

/// Its constraints are the variables' bounds and then the rows. Variable 0 is t.
#[derive(Default)]
pub struct DualSimplex {
    /// The relaxation's column of each variable, and the reverse.
    columns: Vec<usize>,
    variables: Vec<usize>,
    rows: Vec<Row>,
    entries: Vec<(usize, f64)>,
    sides: Vec<Interval>,
    /// The unit of t.
    unit: f64,
    /// The active constraints, each with whether it is at its upper side, and the slot of each constraint.
    active: Vec<(usize, bool)>,
    slots: Vec<usize>,
    /// For each variable that is not at a bound, how it moves with each active constraint.
    inverse: Vec<f64>,
    basic: Vec<usize>,
    costs: Vec<f64>,
    x: Vec<f64>,
    pivot_row: Vec<f64>,
    ratios: Vec<(f64, usize)>,
    /// One for each row that has any: duals after an optimum, and a Farkas ray after a contradiction.
    pub multipliers: Vec<(usize, f64)>,
    pub work: u64,
}

impl DualSimplex {
    /// Takes a new relaxation. `unit` is a typical change in t.
    pub fn load(&mut self, relaxation: &Relaxation, direction: &[f64], unit: f64) {
        let count = relaxation.ranges().len();
        self.columns.clear();
        self.columns.extend([NONE].into_iter().chain((0..count).filter(|&column| relaxation.is_free(column))));
        let size = self.columns.len();
        self.variables.resize(count, NONE);
        (1..size).for_each(|variable| self.variables[self.columns[variable]] = variable);
        self.unit = unit;
        self.rows.clear();
        self.entries.clear();
        self.sides.clear();
        self.sides.resize(size, Interval::new(0.0, 1.0));
        self.sides[0] = Interval::NONNEGATIVE;
        self.inverse.resize(size * size, 0.0);
        self.pivot_row.resize(size, 0.0);
        self.slots.clear();
        direction.iter().for_each(|d| self.add_row(relaxation, d * unit));
        self.restart();
        self.add_new_rows(relaxation);
    }

    pub fn add_new_rows(&mut self, relaxation: &Relaxation) {
        while self.rows.len() < relaxation.rows().len() {
            self.add_row(relaxation, 0.0);
        }
        self.slots.resize(self.sides.len(), NONE);
    }

    fn add_row(&mut self, relaxation: &Relaxation, step: f64) {
        let (index, start) = (self.rows.len(), self.entries.len());
        let (mut shift, mut largest) = (0.0, step);
        for &(column, a) in relaxation.entries(index) {
            let range = relaxation.ranges()[column];
            let scaled = a * range.width();
            shift += a * range.lo;
            largest = if scaled.abs() > largest { scaled.abs() } else { largest };
            self.entries.push((self.variables[column], scaled));
        }
        self.entries.extend((step > 0.0).then_some((0, -step)));
        let own = &relaxation.rows()[index];
        // The row's rounding is no violation.
        let scale = 1.0 / (largest + shift.abs() * (4.0 * f64::EPSILON / FEASIBILITY) + f64::MIN_POSITIVE.sqrt());
        self.entries[start..].iter_mut().for_each(|entry| entry.1 *= scale);
        let [lo, hi] = [own.sides.lo + own.allowance, own.sides.hi - own.allowance].map(|side| scale * (side - shift));
        self.sides.push(if step > 0.0 { Interval::ALL } else { Interval::new(if lo < hi { lo } else { hi }, hi) });
        self.rows.push(Row { entries: start..self.entries.len(), scale, shift });
        self.work += 25 + 6 * (self.entries.len() - start) as u64;
    }

    /// Puts every variable at its lower bound.
    fn restart(&mut self) {
        let size = self.columns.len();
        self.active.clear();
        self.active.extend((0..size).map(|variable| (variable, false)));
        self.slots.clear();
        self.slots.extend(0..size);
        self.slots.resize(self.sides.len(), NONE);
        self.basic.clear();
        self.costs.clear();
        self.costs.extend((0..size).map(|k| PERTURBATION * (1.0 + (k * 37 % 64) as f64 / 64.0)));
        self.costs[0] = 1.0;
        self.x.clear();
        self.x.extend(self.sides[..size].iter().map(|side| side.lo));
    }

    /// Sets the targets, which may be infinite, and a t that no point of the box gets below.
    pub fn aim(&mut self, relaxation: &Relaxation, targets: &[f64], least: f64) {
        let size = self.columns.len();
        let mut must_restart = false;
        let tops =
            targets.iter().zip(relaxation.rows()).enumerate().map(|(i, (target, own))| (i, target + own.sides.hi));
        for (i, top) in tops {
            let side = Interval::at_most(self.rows[i].scale * (top - self.rows[i].shift));
            must_restart |= !self.set_side(size + i, side, true);
        }
        must_restart |= !self.set_side(0, Interval::at_least(least / self.unit - 1.0), false);
        if must_restart {
            self.restart();
        }
    }

    /// False if the constraint is active and cannot follow.
    fn set_side(&mut self, constraint: usize, side: Interval, is_upper: bool) -> bool {
        let (old, slot) = (std::mem::replace(&mut self.sides[constraint], side), self.slots[constraint]);
        let change = if is_upper { side.hi - old.hi } else { side.lo - old.lo };
        if slot != NONE && change.is_finite() {
            self.shift(slot, change);
        }
        slot == NONE || change.is_finite()
    }

    /// Moves one active constraint, while the others stay.
    fn shift(&mut self, slot: usize, change: f64) {
        let size = self.columns.len();
        self.basic.iter().for_each(|&variable| self.x[variable] += self.inverse[variable * size + slot] * change);
        if let Some(x) = self.x.get_mut(self.active[slot].0) {
            *x += change;
        }
    }

    pub fn solve(&mut self) -> Termination {
        self.multipliers.clear();
        let (size, until) = (self.columns.len(), self.work + LONGEST_STEP);
        for _ in 0..PIVOTS_PER_COLUMN * size + SPARE_PIVOTS {
            if self.work > until {
                break;
            }
            self.work += (60 + 8 * size + 2 * self.entries.len() + size * self.basic.len() / 3) as u64;
            let Some((constraint, excess)) = self.most_violated() else {
                self.report(None);
                return if self.x.iter().all(|x| x.is_finite()) { Termination::Optimal } else { Termination::Failed };
            };
            self.find_pivot_row(constraint);
            let Some((slot, excess)) = self.ratio_test(excess) else {
                self.report(Some((constraint, excess.signum())));
                return Termination::Infeasible;
            };
            self.pivot(constraint, excess, slot);
        }
        // The duals are feasible all along, so they bound something.
        self.report(None);
        Termination::Failed
    }

    /// With how far it is above its upper side, or minus how far it is below its lower one.
    fn most_violated(&self) -> Option<(usize, f64)> {
        let (mut worst, mut largest, size) = (None, FEASIBILITY, self.columns.len());
        let mut consider = |constraint: usize, value: f64| {
            let Interval { lo, hi } = self.sides[constraint];
            if value - hi > largest {
                (worst, largest) = (Some((constraint, value - hi)), value - hi);
            } else if lo - value > largest {
                (worst, largest) = (Some((constraint, value - lo)), lo - value);
            }
        };
        self.basic.iter().for_each(|&variable| consider(variable, self.x[variable]));
        for (index, row) in self.rows.iter().enumerate().filter(|(index, _)| self.slots[size + index] == NONE) {
            consider(size + index, self.entries[row.entries.clone()].iter().map(|&(k, a)| a * self.x[k]).sum());
        }
        worst
    }

    /// How a constraint moves with each active one.
    fn find_pivot_row(&mut self, constraint: usize) {
        let (size, bound) = (self.columns.len(), [(constraint, 1.0)]);
        let entries =
            constraint.checked_sub(size).map_or(&bound[..], |row| &self.entries[self.rows[row].entries.clone()]);
        self.pivot_row.fill(0.0);
        for &(variable, a) in entries {
            match self.slots[variable] {
                NONE => add_scaled(&mut self.pivot_row, a, &self.inverse[variable * size..][..size]),
                slot => self.pivot_row[slot] += a,
            }
        }
    }

    /// The slot that leaves, and the violation that is left once those that are passed have gone to their other side.
    fn ratio_test(&mut self, mut excess: f64) -> Option<(usize, f64)> {
        let sign = excess.signum();
        self.ratios.clear();
        for (slot, (&alpha, &(constraint, is_upper))) in self.pivot_row.iter().zip(&self.active).enumerate() {
            let (help, cost) =
                if is_upper { (sign * alpha, -self.costs[slot]) } else { (-sign * alpha, self.costs[slot]) };
            if help > LEAST_PIVOT && self.sides[constraint].lo < self.sides[constraint].hi {
                self.ratios.push(((if cost > 0.0 { cost } else { 0.0 } + TIE) / help, slot));
            }
        }
        loop {
            let least =
                (0..self.ratios.len()).reduce(|a, b| if self.ratios[b].0 < self.ratios[a].0 { b } else { a })?;
            let slot = self.ratios.swap_remove(least).1;
            let (constraint, is_upper) = self.active[slot];
            let change = self.sides[constraint].width() * if is_upper { -1.0 } else { 1.0 };
            if (change * self.pivot_row[slot]).abs() >= excess.abs() - FEASIBILITY {
                return Some((slot, excess));
            }
            excess += change * self.pivot_row[slot];
            self.shift(slot, change);
            self.active[slot].1 = !is_upper;
            self.work += (10 + self.ratios.len() + 2 * self.basic.len()) as u64;
        }
    }

    fn pivot(&mut self, entering: usize, excess: f64, slot: usize) {
        let (size, leaving, alpha) = (self.columns.len(), self.active[slot].0, self.pivot_row[slot]);
        self.shift(slot, -excess / alpha);
        if leaving < size {
            self.inverse[leaving * size..][..size].fill(0.0);
            self.inverse[leaving * size + slot] = 1.0;
            self.basic.push(leaving);
        }
        if entering < size {
            self.basic.retain(|&variable| variable != entering);
            self.x[entering] = if excess > 0.0 { self.sides[entering].hi } else { self.sides[entering].lo };
        }
        let eliminate = |row: &mut [f64]| {
            let factor = row[slot] / alpha;
            if factor != 0.0 {
                add_scaled(row, -factor, &self.pivot_row);
                row[slot] = factor;
            }
        };
        self.basic.iter().for_each(|&variable| eliminate(&mut self.inverse[variable * size..][..size]));
        eliminate(&mut self.costs);
        (self.slots[leaving], self.slots[entering], self.active[slot]) = (NONE, slot, (entering, excess > 0.0));
    }

    /// Lists the multipliers in the relaxation's units, given the constraint that cannot be met if there is one.
    fn report(&mut self, violated: Option<(usize, f64)>) {
        let size = self.columns.len();
        let own =
            |slot: usize| violated.map_or(-self.costs[slot] * self.unit, |(_, sign)| -sign * self.pivot_row[slot]);
        let active = self.active.iter().enumerate().map(|(slot, &(constraint, _))| (constraint, own(slot)));
        for (constraint, multiplier) in active.chain(violated).filter(|&(constraint, _)| constraint >= size) {
            let row = &self.rows[constraint - size];
            let is_objective = self.entries[row.entries.clone()].last().is_some_and(|entry| entry.0 == 0);
            if multiplier != 0.0 && !(is_objective && violated.is_some()) {
                self.multipliers.push((constraint - size, multiplier * row.scale));
            }
        }
    }

    pub fn t(&self) -> f64 {
        self.x[0] * self.unit
    }

    /// The value of a free column.
    pub fn value(&self, column: usize, range: Interval) -> f64 {
        match self.x[self.variables[column]] {
            ..=FEASIBILITY => range.lo,
            share if share >= 1.0 - FEASIBILITY => range.hi,
            share => range.lo + share * range.width(),
        }
    }
}
