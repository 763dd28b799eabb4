//! Half-spaces that hold every attainable outcome. The outer set of a proved convex result is cut by nothing else.

mod linear_duality;
mod linear_program;
#[cfg(test)]
mod tests;

pub use linear_duality::{Arithmetic, LinearDuality};
pub use linear_program::{LinearProgram, first_nonlinear};

use super::{Cone, MapStep, Piece};
use crate::convex::{CONSTRAINTS, CompiledProgram, DualCertificate, Mask, Program};
use crate::expr::Interval;

/// Every attainable outcome y has weights · y ≥ bound. The weights are nonnegative, and the bound is finite.
#[derive(Clone, Debug, PartialEq)]
pub struct HalfSpace {
    weights: Vec<f64>,
    bound: f64,
}

impl HalfSpace {
    fn new(weights: Vec<f64>, bound: f64) -> Option<Self> {
        let usable = weights.iter().all(|&weight| weight >= 0.0) && weights.iter().sum::<f64>().is_normal();
        (usable && bound.is_finite()).then_some(Self { weights, bound })
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// What is left by a cone that restricts one objective alone.
    pub fn outside(cone: &Cone) -> Option<Self> {
        let mut restricted = cone.apex().iter().filter(|w| w.is_finite());
        let bound = *restricted.next().filter(|_| restricted.next().is_none())?;
        Self::new(cone.apex().iter().map(|w| f64::from(w.is_finite())).collect(), bound)
    }

    /// What a dual certificate proves, where each objective is one convex form plus a constant. The compiled programme's
    /// first rows are those forms, and their multipliers are the weights. `bounds` must hold every feasible point whose
    /// weighted sum is below `level`, which may be infinite.
    pub fn from_certificate(
        (program, compiled): (&Program, &CompiledProgram),
        objectives: &[Vec<Piece>],
        certificate: &DualCertificate,
        bounds: &[Interval],
        level: f64,
    ) -> Option<Self> {
        let (mut constants, mut owners): (Interval, Mask) = (Interval::ZERO, CONSTRAINTS);
        for (objective, (pieces, row)) in objectives.iter().zip(&certificate.rows).enumerate() {
            let [Piece { denominator: None, map, .. }] = &pieces[..] else { return None };
            let [MapStep::Affine { scale: Interval::ONE, offset }] = map.0[..] else { return None };
            // The dual bound is on the forms plus the rows' shifts.
            constants += (offset - Interval::point(row.shift)) * row.multiplier;
            owners |= Mask::from(row.multiplier != 0.0) << objective;
        }
        let least = Interval::at_least(compiled.lower_bound(program, certificate, owners, bounds)) + constants;
        let weights = certificate.rows[..objectives.len()].iter().map(|row| row.multiplier).collect();
        Self::new(weights, if least.lo > level { level } else { least.lo })
    }

    /// The most that each objective can be at an outcome whose weighted sum is below `level`, given the ideal point.
    pub fn caps(weights: &[f64], level: f64, ideal: &[f64]) -> Vec<f64> {
        let room = Interval::point(level) - weighted(weights, ideal);
        let cap = |(&weight, &best): (&f64, &f64)| (Interval::point(best) + room / Interval::point(weight)).hi;
        weights.iter().zip(ideal).map(cap).collect()
    }

    /// The cone below the place where a ray enters the half-space.
    pub fn cone(&self, origin: &[f64], direction: &[f64]) -> Option<Cone> {
        let t = (Interval::point(self.bound) - weighted(&self.weights, origin)) / weighted(&self.weights, direction);
        let coordinate = |((&weight, &v), &d): ((&f64, &f64), &f64)| {
            if weight == 0.0 { f64::INFINITY } else { (Interval::point(v) + t * d).lo }
        };
        t.is_finite().then(|| Cone::new(self.weights.iter().zip(origin).zip(direction).map(coordinate).collect()))
    }
}

fn weighted(weights: &[f64], y: &[f64]) -> Interval {
    weights.iter().zip(y).map(|(&weight, &y)| Interval::point(y) * weight).sum()
}
