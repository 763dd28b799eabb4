//! A concave function is bounded from below by replacing each of its curves with a chord.

use super::Curvature;
use super::quadratic::combinations;
use super::signs::{FINENESS, ROUGHLY};
use crate::analysis::bounds::Expansion;
use crate::convex::{Affine, AtomKind};
use crate::expr::{Curve, Function, Id, Interval};

/// Each square of a quadratic costs two solves.
const MOST_SQUARES: usize = 20;

/// An affine function below weight × curve(argument), which is concave, while the argument is in this range.
fn chord(weight: Interval, curve: &Curve, argument: &Affine, Interval { lo, hi }: Interval) -> Option<Affine> {
    // A curve may be undefined at an end itself, so each end is taken with its neighbour.
    let ends = [Interval::new(lo, lo.next_up().min(hi)), Interval::new(hi.next_down().max(lo), hi)];
    let is_simple = matches!(curve, Curve::Simple(_));
    let ends = if is_simple { [lo, hi].map(Interval::point) } else { ends };
    let [start, end] = ends.map(|u| (weight * curve.range(u)).lo);
    let slope = if lo < hi { (end - start) / (hi - lo) } else { 0.0 };
    let offset = |u: f64, value: f64| (Interval::point(value) - Interval::point(u) * slope).lo;
    (slope.is_finite() && (start + end).is_finite())
        .then(|| argument.times(slope).plus(Interval::point(offset(lo, start).min(offset(hi, end)))))
}

impl Curvature<'_> {
    /// An affine function below a concave sign × node that is made of curves and quadratics.
    pub fn secant(&mut self, id: Id, sign: f64) -> Option<Affine> {
        let Expansion { affine, terms } = self.known.expand(id, -sign);
        let (quadratic, curved): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| self.known.is_quadratic(term.1));
        // A quadratic's lifted form may err downwards, which is the wrong side here.
        let (matrix, coordinates, linear) = self.quadratic_parts(&quadratic)?;
        let form = self.convex_sum(Expansion { affine, terms: curved })?.form.times(-1.0);
        self.copy_bounds();
        let mut parts = vec![form.affine, linear.times(-1.0)];
        for (atom, weight) in form.atoms {
            let atom = &self.program.atoms[atom];
            let AtomKind::Curve(curve) = &atom.kind else { return None };
            (weight * atom.curvature).sign().filter(|&sign| sign < 0.0)?;
            parts.push(chord(weight, curve, &atom.arguments[0], atom.argument_range(0, &self.program.bounds))?);
        }
        if !coordinates.is_empty() {
            let rows = (matrix.size <= MOST_SQUARES).then(|| matrix.squares_above())??;
            for root in combinations(&rows, &coordinates, Interval::ONE) {
                parts.push(chord(-Interval::ONE, &Curve::Simple(Function::Power(2.0)), &root, self.span_of(&root)?)?);
            }
        }
        let secant = Affine::combine(parts.iter().map(|part| (Interval::ONE, part)));
        secant.terms.iter().all(|&(variable, _)| variable < self.known.variables.len()).then_some(secant)
    }

    /// Encloses an affine function of the model's variables over the known set.
    fn span_of(&mut self, affine: &Affine) -> Option<Interval> {
        let [lo, hi] = [1.0, -1.0].map(|sign| {
            let compiled = self.minimizer(&[affine.times(sign).into()]);
            sign * compiled.map_or(f64::NEG_INFINITY, |mut own| own.minimize(&self.program, FINENESS, ROUGHLY).bound)
        });
        self.known.range_of(affine).meet(Interval::new(lo, hi))
    }
}
