//! Cones that hold no attainable outcome. The outer set of a proof by rules is cut by nothing else.
//!
//! Each objective is the largest of its pieces h(N / D). A dual certificate gives each piece a multiplier λ ≥ 0, a level
//! ℓ, a shift and a weight w. Let b be a lower bound over X on Σ λ (N − ℓD + shift), and s = b / Σ λw. Then at every
//! feasible point some piece with λ > 0 has N − ℓD + shift ≥ sw, that is N / D ≥ ℓ + (sw − shift) / D. So no feasible
//! point has all those ratios below their right-hand sides, and no outcome is strictly below the images under h.

use super::Piece;
use crate::convex::{CONSTRAINTS, CompiledProgram, DualCertificate, Mask, Program};
use crate::expr::Interval;

/// No attainable outcome is strictly below the apex in every objective. The apex is infinite in the objectives that the
/// cone does not restrict.
#[derive(Clone, Debug, PartialEq)]
pub struct Cone {
    apex: Vec<f64>,
}

impl Cone {
    pub(super) fn new(apex: Vec<f64>) -> Self {
        Self { apex }
    }

    /// A part of the cone, with the apex lower by these amounts.
    pub fn lowered(mut self, by: &[f64]) -> Self {
        let pairs = self.apex.iter_mut().zip(by).filter(|(own, _)| own.is_finite());
        pairs.for_each(|(own, by)| *own = (Interval::point(*own) - Interval::point(by.abs())).lo);
        self
    }

    pub fn apex(&self) -> &[f64] {
        &self.apex
    }

    /// What a dual certificate proves, or `None` if that is nothing. The compiled programme's first rows are the pieces
    /// of the objectives, in order. `bounds` must hold every feasible point whose outcome is at most `caps`: no other
    /// can lie in a cone below the caps, and a smaller box makes for a deeper cut.
    pub fn from_certificate(
        (program, compiled): (&Program, &CompiledProgram),
        objectives: &[Vec<Piece>],
        certificate: &DualCertificate,
        bounds: &[Interval],
        caps: Option<&[f64]>,
    ) -> Option<Self> {
        let pieces = || objectives.iter().enumerate().flat_map(|(i, own)| own.iter().map(move |piece| (i, piece)));
        let weighted = || pieces().zip(&certificate.rows).filter(|(_, row)| row.multiplier != 0.0);
        let owners = weighted().fold(CONSTRAINTS, |owners: Mask, ((objective, _), _)| owners | 1 << objective);
        let step = Some(compiled.least_tau(program, certificate, owners, bounds)).filter(|step| step.is_finite())?;

        let mut apex = caps.map_or_else(|| vec![f64::INFINITY; objectives.len()], <[f64]>::to_vec);
        for ((objective, piece), row) in weighted() {
            let rise = Interval::point(step) * row.tau_weight - Interval::point(row.shift);
            let ratio = match piece.denominator {
                Some(_) => Interval::point(row.level) + rise / piece.denominator_range,
                None => rise,
            };
            // A piece that would have to exceed its own range cannot be the one that is large.
            if ratio.lo <= piece.ratio_range.hi || ratio.lo.is_nan() {
                let least = piece.map.least(ratio.lo.max(piece.ratio_range.lo));
                apex[objective] = apex[objective].min(if least.is_nan() { f64::NEG_INFINITY } else { least });
            }
        }
        (apex.iter().any(|w| w.is_finite()) && apex.iter().all(|&w| w > f64::NEG_INFINITY)).then_some(Self { apex })
    }

    /// All that is better in one objective than the proved range of that objective allows.
    pub fn below_range(objective: usize, objectives: usize, range: Interval) -> Self {
        Self { apex: (0..objectives).map(|i| if i == objective { range.lo } else { f64::INFINITY }).collect() }
    }

    /// A cone that this same code has certified in another worker.
    #[cfg(any(test, feature = "web"))]
    pub fn from_worker(apex: Vec<f64>) -> Self {
        Self { apex }
    }
}
