//! The engine for linear models: weighted sums by the simplex method, which give corners and their half-spaces.

mod set_up;

use std::rc::Rc;

pub use set_up::numerical;

use super::engine::{Engine, Finding, InnerFacet, Support, weighted};
use crate::certify::half_space::{Arithmetic, HalfSpace, LinearDuality, LinearProgram};
use crate::certify::program::feasible;
use crate::clock::Deadline;
use crate::convex::{Cost, PrimalSimplex, Termination};
use crate::expr::Interval;
use crate::language::Problem;
use crate::oracle::{Answer, Cut, Found, Ray, RaySettings};

/// The shares of a cost by which it is nudged in turn, until a certificate holds. The first is just above what the
/// simplex method takes for zero.
const NUDGES: [f64; 2] = [1e-11, 1e-9];
/// A certificate may fall short by so many resolutions before a larger nudge is tried.
const SHORTFALL: f64 = 10.0;

/// The simplex method on a model, whose objective i is the variable `columns + i`.
struct ModelSimplex {
    problem: Rc<Problem>,
    program: LinearProgram,
    simplex: PrimalSimplex,
    values: Vec<f64>,
}

pub struct LinearEngine {
    solver: ModelSimplex,
    duality: LinearDuality,
    /// For each variable, the size beyond which a bound is as good as none.
    reach: Vec<f64>,
    /// The least change in each objective that is not taken for rounding.
    resolutions: Vec<f64>,
    multipliers: Vec<f64>,
}

impl ModelSimplex {
    fn objectives(&self) -> std::ops::Range<usize> {
        self.program.columns..self.program.columns + self.program.offsets.len()
    }

    /// An objective's value at the current basis.
    fn value(&self, objective: usize) -> f64 {
        self.simplex.value(self.program.columns + objective) + self.program.offsets[objective].middle()
    }

    fn found(&mut self, x: Vec<f64>) -> Option<Found> {
        feasible(&self.problem, &x, &mut self.values).then(|| Found { x, y: self.problem.outcome(&self.values) })
    }

    /// Among the minimisers of a cost, the best in the first objective, then in the second, and so on. Its outcome is
    /// a nondominated extreme point, which that of an arbitrary basic solution need not be.
    fn corner(&mut self, cost: &Cost) -> Option<Found> {
        [false, true].into_iter().find_map(|afresh| {
            if afresh {
                self.simplex.refactor();
            }
            let outcome = self.simplex.minimize_in_turn(cost, self.objectives());
            let x = (outcome == Termination::Optimal).then(|| self.simplex.solution())?;
            self.found(x)
        })
    }
}

impl LinearEngine {
    /// Minimises a facet's weighted sum. There is a point only if it lies beyond the facet.
    pub fn minimize(&mut self, InnerFacet { weights, level }: &InnerFacet, arithmetic: Arithmetic) -> Finding {
        let cost: Vec<(usize, f64)> = self.solver.objectives().zip(weights.iter().copied()).collect();
        if self.solver.simplex.minimize(&cost) != Termination::Optimal {
            self.solver.simplex.refactor();
            if self.solver.simplex.minimize(&cost) != Termination::Optimal {
                return Finding::default();
            }
        }
        self.solver.simplex.multipliers(&mut self.multipliers);
        let least: f64 = weights.iter().enumerate().map(|(i, weight)| weight * self.solver.value(i)).sum();
        let resolution = weighted(weights, &self.resolutions);
        let point = (least < level - resolution).then(|| self.solver.corner(&cost)).flatten();

        let mut best: Option<HalfSpace> = None;
        self.certify(&cost, arithmetic, |duality, multipliers, arithmetic| {
            let bound = |own: &Option<HalfSpace>| own.as_ref().map_or(f64::NEG_INFINITY, HalfSpace::bound);
            let own = duality.half_space(weights, multipliers, arithmetic);
            if bound(&own) > bound(&best) {
                best = own;
            }
            bound(&best) >= least - SHORTFALL * resolution
        });
        let guess = || Support::Guessed { weights: weights.clone(), bound: least };
        Finding { point, support: Some(best.map_or_else(guess, Support::Certified)), state: Vec::new() }
    }

    /// Offers multipliers for a cost until `is_enough`, beginning with those that were last read.
    fn certify(
        &mut self,
        cost: &Cost,
        first: Arithmetic,
        mut is_enough: impl FnMut(&LinearDuality, &[f64], Arithmetic) -> bool,
    ) {
        let Self { solver: ModelSimplex { simplex, program, .. }, duality, reach, multipliers, .. } = self;
        let mut try_with = |duality: &LinearDuality, simplex: &mut PrimalSimplex, multipliers: &[f64]| {
            let mut offer = |multipliers: &[f64]| {
                is_enough(duality, multipliers, first)
                    || (first == Arithmetic::Quick && is_enough(duality, multipliers, Arithmetic::Intervals))
            };
            offer(multipliers)
                || NUDGES.into_iter().any(|share| offer(&nudged(simplex, cost, &duality.one_sided(reach), share)))
        };
        if try_with(duality, simplex, multipliers) {
            return;
        }
        // Along a direction that costs nothing, a residual must be exactly zero. The rounding of earlier solves spoils
        // that, and so do exchanges for rows that have no multiplier.
        simplex.refactor();
        simplex.minimize(cost);
        simplex.multipliers(multipliers);
        if !try_with(duality, simplex, multipliers) && duality.has_exchanged() {
            let tailored =
                LinearDuality::new(program, reach, |variable| multipliers[variable] != 0.0, simplex.deadline);
            try_with(&tailored, simplex, multipliers);
        }
    }
}

/// The multipliers of a cost in which each of these variables has been made cheaper in its open direction, by a share of
/// the cost's size. Under the true cost, they leave residuals of the right sign.
fn nudged(simplex: &mut PrimalSimplex, cost: &Cost, one_sided: &[(usize, f64)], share: f64) -> Vec<f64> {
    let size = cost.iter().map(|&(variable, weight)| weight.abs() * simplex.scale(variable)).fold(0.0, f64::max);
    let nudge = |&(variable, sign): &(usize, f64)| (variable, -sign * share * size / simplex.scale(variable));
    let (mut nudges, mut multipliers): (Vec<(usize, f64)>, _) = (one_sided.iter().map(nudge).collect(), Vec::new());
    // Variables that can move without end at no cost cannot be nudged.
    while let Termination::Unbounded(ray) = simplex.minimize(&[cost, &nudges].concat()) {
        let before = nudges.len();
        nudges.retain(|nudge| ray[nudge.0] == 0.0);
        if nudges.len() == before {
            break;
        }
    }
    simplex.multipliers(&mut multipliers);
    multipliers
}

impl Engine for LinearEngine {
    fn find(&mut self, _: &Ray, facet: &InnerFacet, _: &Found, _: &RaySettings) -> Finding {
        self.minimize(facet, Arithmetic::Quick)
    }

    /// Solves a programme with one more column, t, in which each objective less t × direction is at most the origin.
    fn shoot(&mut self, Ray { origin, .. }: &Ray, RaySettings { direction, .. }: &RaySettings) -> Answer {
        let (program, t) = (&self.solver.program, self.solver.program.columns);
        let (mut matrix, mut bounds) = (program.dense(t + 1, Interval::middle), program.nearest_bounds.clone());
        bounds.insert(t, Interval::ALL);
        let rows = t + 1..t + 1 + origin.len();
        for (i, row) in rows.clone().enumerate() {
            matrix[i * (t + 1) + t] = -direction[i];
            bounds[row] = Interval::at_most(origin[i] - program.offsets[i].middle());
        }
        let mut simplex = PrimalSimplex::new(t + 1, matrix, &bounds, self.solver.simplex.deadline);
        if simplex.minimize(&[(t, 1.0)]) != Termination::Optimal {
            return Answer::default();
        }
        simplex.multipliers(&mut self.multipliers);
        let weights: Vec<f64> = self.multipliers[rows.clone()].iter().map(|own| (-own).max(0.0) + 0.0).collect();
        simplex.minimize_in_turn(&[(t, 1.0)], rows);
        let point = self.solver.found(simplex.solution()[..t].to_vec());

        let facet = InnerFacet { weights, level: f64::NEG_INFINITY };
        let cut = match self.minimize(&facet, Arithmetic::Quick).support {
            Some(Support::Certified(half_space)) => half_space.cone(origin, direction).map(Cut::Certified),
            _ => None,
        };
        Answer { point, cut, weights: facet.weights, state: Vec::new() }
    }

    fn set_deadline(&mut self, deadline: Deadline) {
        self.solver.simplex.deadline = deadline;
    }
}
