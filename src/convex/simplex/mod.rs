//! The primal simplex method with bounded variables, on a dense tableau.
//!
//! The basis stays feasible when only the cost changes, so a sequence of similar costs takes a few pivots each.
//! Subdivision changes rows and bounds instead, so it has a dual method of its own.

mod tableau;

use tableau::{CANCELLED, Place, Tableau};

use super::kernels::add_scaled_with_sizes;
use crate::clock::Deadline;
use crate::expr::Interval;

/// A basic variable may miss a bound by this share of its terms: a tenth of what the model's own check allows.
const FEASIBLE: f64 = 1e-10;
/// A refined value within this share of its terms from a bound, or from zero, is put there.
const SNAPPED: f64 = 1e-14;
/// A reduced cost below this share of its terms counts as a tie for the next cost in turn. It is well above
/// [`CANCELLED`], since a tie that is missed leaves a point in the middle of an edge.
const TIE: f64 = 1e-10;
/// The terms of a reduced cost count as at least this share of the cost's weights. An entry that should vanish can keep
/// some rounding, and would otherwise be its own yardstick.
const LEAST_SIZE: f64 = 0.05;
/// An entry below this share of the largest in its column is a pivot only if nothing else limits the step.
const SMALL_PIVOT: f64 = 1e-11;
/// After so many steps of length zero in a row, Bland's rule takes over. It is slow, but it cannot cycle.
const STALLING: usize = 30;
/// A solve gives up after so many steps for each variable. It usually needs fewer than three.
const MOST_STEPS: usize = 200;
/// The tableau is worked out afresh after this many times the pivots that doing so takes, and at least so many.
const PIVOTS_PER_REFACTORING: usize = 8;
const LEAST_PIVOTS: usize = 100;
/// The clock is read once in so many steps.
const STEPS_PER_CLOCK: usize = 32;

/// Σ weight × variable. Row i of the matrix is the variable `columns + i`.
pub type Cost = [(usize, f64)];

#[derive(Clone, Debug, PartialEq)]
pub enum Termination {
    Optimal,
    Infeasible,
    /// The cost falls without end as the variables move along this ray.
    Unbounded(Vec<f64>),
    /// Time ran out, or rounding errors prevailed.
    Failed,
}

/// What one step did.
enum Move {
    /// No variable can lower the cost.
    None,
    Flip,
    Pivot {
        degenerate: bool,
    },
    Endless {
        column: usize,
        sign: f64,
    },
}

#[derive(Clone, Debug)]
pub struct PrimalSimplex {
    pub deadline: Deadline,
    tableau: Tableau,
    /// Scaled, as are `values`. A nonbasic variable starts at the value nearest zero, which need not be a bound.
    bounds: Vec<Interval>,
    values: Vec<f64>,
    is_feasible: bool,
    /// The reduced cost of each column, and the size of its terms.
    reduced: Vec<f64>,
    sizes: Vec<f64>,
    /// Variables that may not move, since an earlier cost would rise.
    held: Vec<bool>,
}

impl PrimalSimplex {
    /// `matrix` is stored by rows, and `bounds` has an entry for each column and then for each row.
    pub fn new(columns: usize, matrix: Vec<f64>, bounds: &[Interval], deadline: Deadline) -> Self {
        let tableau = Tableau::new(columns, matrix);
        let scaled = |(range, scale): (&Interval, &f64)| Interval::new(range.lo / scale, range.hi / scale);
        let bounds: Vec<Interval> = bounds.iter().zip(&tableau.scales).map(scaled).collect();
        let (values, held) = (bounds.iter().map(|range| range.clamp(0.0)).collect(), vec![false; bounds.len()]);
        let (reduced, sizes) = (vec![0.0; columns], vec![0.0; columns]);
        Self { deadline, tableau, bounds, values, is_feasible: false, reduced, sizes, held }
    }

    /// The unit in which a variable's coefficients are near 1.
    pub fn scale(&self, variable: usize) -> f64 {
        self.tableau.scales[variable]
    }

    pub fn value(&self, variable: usize) -> f64 {
        self.values[variable] * self.scale(variable)
    }

    /// After a solve: each variable's reduced cost, which is zero for a basic one.
    pub fn multipliers(&self, multipliers: &mut Vec<f64>) {
        multipliers.clear();
        multipliers.resize(self.values.len(), 0.0);
        for ((&variable, reduced), size) in self.tableau.nonbasic.iter().zip(&self.reduced).zip(&self.sizes) {
            multipliers[variable] = if reduced.abs() > CANCELLED * size { reduced / self.scale(variable) } else { 0.0 };
        }
    }

    /// The columns' values, refined so that one that should be 3 is not 2.9999999999999996.
    pub fn solution(&mut self) -> Vec<f64> {
        let sizes = self.tableau.solve(&mut self.values);
        self.tableau.refine(&mut self.values);
        for (&variable, size) in self.tableau.basic.iter().zip(sizes) {
            let (Interval { lo, hi }, value) = (self.bounds[variable], self.values[variable]);
            self.is_feasible &= (self.bounds[variable].clamp(value) - value).abs() <= FEASIBLE * size;
            let round = [lo, hi, 0.0].into_iter().find(|end| (value - end).abs() <= SNAPPED * size);
            self.values[variable] = self.bounds[variable].clamp(round.unwrap_or(value));
        }
        (0..self.reduced.len()).map(|variable| self.value(variable) + 0.0).collect()
    }

    pub fn minimize(&mut self, cost: &Cost) -> Termination {
        let refactoring = self.tableau.basic.len().min(self.reduced.len());
        if self.tableau.pivots > LEAST_PIVOTS.max(PIVOTS_PER_REFACTORING * refactoring) {
            self.refactor();
        }
        self.descend(cost)
    }

    /// Clears the rounding errors that the pivots so far have left.
    pub fn refactor(&mut self) {
        self.tableau.refactor();
        self.is_feasible = false;
    }

    /// Minimises a cost, then the first of `variables` among its minimisers, then the second, and so on.
    pub fn minimize_in_turn(&mut self, cost: &Cost, variables: impl Iterator<Item = usize>) -> Termination {
        let mut outcome = self.minimize(cost);
        for variable in variables {
            if outcome != Termination::Optimal || !self.hold_all_but_ties() {
                break;
            }
            outcome = self.descend(&[(variable, 1.0)]);
        }
        self.held.fill(false);
        outcome
    }

    /// Says whether any variable can still move.
    fn hold_all_but_ties(&mut self) -> bool {
        let mut any = false;
        for (column, &variable) in self.tableau.nonbasic.iter().enumerate() {
            self.held[variable] |= self.reduced[column].abs() > TIE * self.sizes[column];
            any |= !self.held[variable] && self.bounds[variable].width() > 0.0;
        }
        any
    }

    /// Both phases: while the basis is infeasible, the cost is the sum of the infeasibilities.
    fn descend(&mut self, cost: &Cost) -> Termination {
        let (mut stalled, mut is_priced) = (0, false);
        for steps in 1..=MOST_STEPS * self.values.len() {
            if steps % STEPS_PER_CLOCK == 0 && self.deadline.passed() {
                break;
            }
            if !self.is_feasible {
                let infeasibility = self.infeasibility();
                self.is_feasible = infeasibility.is_empty();
                self.price(if self.is_feasible { cost } else { &infeasibility });
            } else if !is_priced {
                self.price(cost);
            }
            (stalled, is_priced) = match self.step(stalled >= STALLING) {
                Move::None => return if self.is_feasible { Termination::Optimal } else { Termination::Infeasible },
                Move::Flip => (0, true),
                Move::Pivot { degenerate } => (if degenerate { stalled + 1 } else { 0 }, false),
                Move::Endless { column, sign } if self.is_feasible => {
                    return Termination::Unbounded(self.ray(column, sign));
                }
                Move::Endless { .. } => break,
            };
        }
        Termination::Failed
    }

    /// Works out the basic values, and returns the cost that draws those beyond a bound back to it.
    fn infeasibility(&mut self) -> Vec<(usize, f64)> {
        let mut cost = Vec::new();
        for (&variable, size) in self.tableau.basic.iter().zip(self.tableau.solve(&mut self.values)) {
            let allowed = self.bounds[variable].clamp(self.values[variable]);
            let excess = self.values[variable] - allowed;
            if excess.abs() <= FEASIBLE * size {
                self.values[variable] = allowed;
            } else {
                cost.push((variable, excess.signum() / self.tableau.scales[variable]));
            }
        }
        cost
    }

    fn price(&mut self, cost: &Cost) {
        let Self { tableau, reduced, sizes, .. } = self;
        let weights = cost.iter().map(|&(variable, weight)| (weight * tableau.scales[variable]).abs());
        reduced.fill(0.0);
        sizes.fill(LEAST_SIZE * weights.fold(0.0, |largest, own| if own > largest { own } else { largest }));
        for &(variable, weight) in cost.iter().filter(|term| term.1 != 0.0) {
            let weight = weight * tableau.scales[variable];
            match tableau.places[variable] {
                Place::Basic(row) => add_scaled_with_sizes(reduced, sizes, weight, tableau.row(row)),
                Place::Nonbasic(column) => {
                    reduced[column] += weight;
                    sizes[column] += weight.abs();
                }
            }
        }
    }

    /// The column that lowers the cost fastest, or under Bland's rule the one with the first variable.
    fn entering(&self, by_bland: bool) -> Option<usize> {
        let (mut best, mut best_merit) = (None, 0.0);
        for (column, (&variable, &reduced)) in self.tableau.nonbasic.iter().zip(&self.reduced).enumerate() {
            let (Interval { lo, hi }, value) = (self.bounds[variable], self.values[variable]);
            let can_move = if reduced < 0.0 { value < hi } else { value > lo };
            if can_move && reduced.abs() > CANCELLED * self.sizes[column] && !self.held[variable] {
                let merit = if by_bland { (self.values.len() - variable) as f64 } else { reduced.abs() };
                if merit > best_merit {
                    (best, best_merit) = (Some(column), merit);
                }
            }
        }
        best
    }

    /// The bound at which a basic variable stops a step that changes it at this rate. One that is infeasible stops it
    /// where it becomes feasible.
    #[inline]
    fn blocking_bound(&self, variable: usize, rate: f64) -> f64 {
        let (Interval { lo, hi }, value) = (self.bounds[variable], self.values[variable]);
        let (behind, ahead) = if rate > 0.0 { (lo, hi) } else { (hi, lo) };
        match () {
            () if self.is_feasible => ahead,
            () if (behind - value) * rate > 0.0 => behind,
            () if (ahead - value) * rate < 0.0 => f64::INFINITY.copysign(rate),
            () => ahead,
        }
    }

    /// The ratio test over the entries above `least`: the length of the step, the row that ends it, and its bound.
    /// Among ties it takes the largest pivot, or under Bland's rule the first variable.
    fn leaving(&self, column: usize, sign: f64, least: f64, by_bland: bool) -> Option<(f64, usize, f64)> {
        let (mut best, mut shortest, mut best_merit) = (None, f64::MAX, 0.0);
        for (row, (variable, entry)) in self.tableau.column(column).enumerate() {
            if entry.abs() <= least {
                continue;
            }
            let bound = self.blocking_bound(variable, sign * entry);
            let length = (bound - self.values[variable]) / (sign * entry);
            let length = if length < 0.0 { 0.0 } else { length };
            let merit = if by_bland { (self.values.len() - variable) as f64 } else { entry.abs() };
            let margin = CANCELLED * shortest;
            if length < shortest - margin || (length - margin <= shortest && merit > best_merit) {
                (best, shortest, best_merit) = (Some((length, row, bound)), length, merit);
            }
        }
        best
    }

    fn step(&mut self, by_bland: bool) -> Move {
        let Some(column) = self.entering(by_bland) else { return Move::None };
        let (variable, sign) = (self.tableau.nonbasic[column], -self.reduced[column].signum());
        let own_bound = if sign > 0.0 { self.bounds[variable].hi } else { self.bounds[variable].lo };
        let room = (own_bound - self.values[variable]).abs();
        let sizes = self.tableau.column(column).map(|(_, entry)| entry.abs());
        let largest = sizes.fold(0.0, |largest, size| if size > largest { size } else { largest });
        let leaving = self
            .leaving(column, sign, SMALL_PIVOT * largest, by_bland)
            .or_else(|| room.is_infinite().then(|| self.leaving(column, sign, 0.0, by_bland))?)
            .filter(|&(length, ..)| length < room);
        let length = leaving.map_or(room, |(length, ..)| length);
        if length.is_infinite() {
            return Move::Endless { column, sign };
        }
        for (own, entry) in self.tableau.column(column) {
            let (Interval { lo, hi }, change) = (self.bounds[own], sign * entry * length);
            let (value, ahead) = (self.values[own] + change, if change > 0.0 { hi } else { lo });
            self.values[own] = if (value - ahead).abs() < CANCELLED * change.abs() { ahead } else { value };
        }
        let Some((_, row, bound)) = leaving else {
            self.values[variable] = own_bound;
            return Move::Flip;
        };
        self.values[variable] += sign * length;
        self.values[self.tableau.basic[row]] = bound;
        self.tableau.pivot(row, column);
        Move::Pivot { degenerate: length == 0.0 }
    }

    fn ray(&self, column: usize, sign: f64) -> Vec<f64> {
        let mut ray = vec![0.0; self.values.len()];
        for (variable, entry) in self.tableau.column(column).chain([(self.tableau.nonbasic[column], 1.0)]) {
            ray[variable] = sign * entry * self.scale(variable);
        }
        ray
    }
}
