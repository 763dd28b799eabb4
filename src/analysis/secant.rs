//! A concave function is bounded from below by replacing each of its curves with a chord.

use super::analyst::Analyst;
use super::quadratic::combinations;
use super::signs::FINENESS;
use crate::convex::{Affine, Shape};
use crate::expr::{Curve, Function, Id, Interval};

/// Each square of a quadratic costs two solves.
const MOST_SQUARES: usize = 20;

/// An affine function below weight × curve(argument), which is concave, while the argument is in this range.
fn chord(weight: Interval, curve: &Curve, argument: &Affine, Interval { lo, hi }: Interval) -> Option<Affine> {
    let [start, end] = [lo, hi].map(|u| (weight * curve.range(Interval::point(u))).lo);
    let slope = if lo < hi { (end - start) / (hi - lo) } else { 0.0 };
    let offset = |u: f64, value: f64| (Interval::point(value) - Interval::point(u) * slope).lo;
    (slope.is_finite() && (start + end).is_finite())
        .then(|| argument.times(slope).plus(Interval::point(offset(lo, start).min(offset(hi, end)))))
}

impl Analyst<'_> {
    /// An affine function below a concave sign × node that is made of curves and quadratics.
    pub fn secant(&mut self, id: Id, sign: f64) -> Option<Affine> {
        let form = self.convex(id, -sign)?.form.times(-1.0);
        self.copy_bounds();
        let mut parts = vec![form.affine];
        for (atom, weight) in form.atoms {
            let atom = self.program.atoms[atom].clone();
            match &atom.shape {
                Shape::Curve(curve) => {
                    parts.push(chord(weight, curve, &atom.arguments[0], atom.argument_range(0, &self.program.bounds))?);
                }
                Shape::Quadratic(matrix) if atom.arguments.len() <= MOST_SQUARES => {
                    for root in combinations(matrix, &atom.arguments, Interval::ONE)? {
                        parts.push(chord(weight, &Curve::Simple(Function::Power(2.0)), &root, self.span_of(&root)?)?);
                    }
                }
                _ => return None,
            }
        }
        let secant = Affine::combine(parts.iter().map(|part| (Interval::ONE, part)));
        secant.terms.iter().all(|&(variable, _)| variable < self.variables.len()).then_some(secant)
    }

    /// Encloses an affine function of the model's variables over the known set.
    fn span_of(&mut self, affine: &Affine) -> Option<Interval> {
        let [lo, hi] = [1.0, -1.0].map(|sign| {
            let region = self.region(&[affine.times(sign).into()]);
            sign * region.map_or(f64::NEG_INFINITY, |mut region| region.minimize(&self.program, FINENESS, 1e-3).bound)
        });
        self.range_of(affine).meet(Interval::new(lo, hi))
    }
}
