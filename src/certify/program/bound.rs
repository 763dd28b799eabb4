//! Weak duality in interval arithmetic. Whatever the certificate says, the bound that comes out is true.
//!
//! At a feasible point, with each auxiliary variable at the value that it stands for, every row but the targets is
//! at most zero. So the weighted targets are at least the Lagrangian, each atom of which is at least its tangent.
//! What is left is affine, and its least value over the box is the bound.

use crate::convex::{Affine, Atom, CompiledProgram, DualCertificate, Form, Mask, Program};
use crate::expr::Interval;

/// An affine function with one slope for every variable.
struct Minorant {
    slopes: Vec<Interval>,
    constant: Interval,
}

impl Minorant {
    fn zero(variables: usize) -> Self {
        Self { slopes: vec![Interval::ZERO; variables], constant: Interval::ZERO }
    }

    fn add(&mut self, weight: Interval, affine: &Affine) {
        affine.terms.iter().for_each(|&(variable, slope)| self.slopes[variable].add_product(weight, slope));
        self.constant.add_product(weight, affine.constant);
    }

    /// Adds weight × the atom's tangent at `point`. Says whether that is known to lie below weight × the atom.
    fn add_tangent(&mut self, weight: Interval, atom: &Atom, point: &mut [f64], slopes: &mut Vec<Interval>) -> bool {
        let is_convex = atom.curvature != 0.0 && (weight * atom.curvature).lo >= 0.0;
        if !(is_convex && point.iter().zip(&atom.domain).all(|(&u, domain)| u.is_finite() && domain.contains(u))) {
            return false;
        }
        point[0] = atom.core.clamp(point[0]);
        slopes.clear();
        let value = atom.kind.tangent(point, slopes);
        if !(value.is_finite() && slopes.iter().all(|slope| slope.is_finite())) {
            return false;
        }
        self.constant += weight * value;
        for ((argument, &slope), &u) in atom.arguments.iter().zip(&*slopes).zip(&*point) {
            let weight = weight * slope;
            self.add(weight, argument);
            self.constant += weight * -u;
        }
        true
    }

    fn range(&self, bounds: &[Interval]) -> Interval {
        self.slopes.iter().zip(bounds).fold(self.constant, |sum, (&slope, &range)| sum + slope * range)
    }
}

/// A constraint's decimals were rounded to binary. Where constraints depend on each other, a huge multiplier could turn
/// that rounding into a bound, so each coefficient is taken with a multiplier that is uncertain by as much.
fn widened(multiplier: f64) -> Interval {
    Interval::new(multiplier.next_down(), multiplier.next_up())
}

impl CompiledProgram {
    /// Of the certificates that the method can give now, the one that proves most.
    pub fn best_certificate(&mut self, program: &Program) -> DualCertificate {
        let (present, stepped) = self.certificates();
        let worth = |certificate: &_| self.least_tau(program, certificate, self.system.mask, &program.bounds);
        stepped.filter(|stepped| worth(stepped) > worth(&present)).unwrap_or(present)
    }

    /// At every feasible point in a box, some weighted target of these owners is at least this times its weight of τ.
    pub fn least_tau(
        &self,
        program: &Program,
        certificate: &DualCertificate,
        owners: Mask,
        bounds: &[Interval],
    ) -> f64 {
        let rows = self.statements.iter().zip(&certificate.rows).filter(|(row, _)| row.owners & owners != 0);
        let total: Interval = rows.map(|(_, row)| Interval::point(row.multiplier) * row.tau_weight).sum();
        let bound = self.lower_bound(program, certificate, owners, bounds);
        let usable = bound.is_finite() && total.is_finite() && total.lo > 0.0;
        if usable { (Interval::point(bound) / total).lo } else { f64::NEG_INFINITY }
    }

    /// A lower bound on Σ multiplier × (base − level × second + shift) over the targets of these owners, at the feasible
    /// points in a box. With no target, a bound above zero shows that there are none.
    pub fn lower_bound(
        &self,
        program: &Program,
        certificate: &DualCertificate,
        owners: Mask,
        bounds: &[Interval],
    ) -> f64 {
        let mut minorant = Minorant::zero(bounds.len());
        let mut weights = vec![Interval::ZERO; program.atoms.len()];
        let mut add = |minorant: &mut Minorant, weight: Interval, form: &Form| {
            minorant.add(weight, &form.affine);
            form.atoms.iter().for_each(|&(atom, coefficient)| weights[atom].add_product(weight, coefficient));
        };
        for (index, (statement, row)) in self.statements.iter().zip(&certificate.rows).enumerate() {
            if statement.owners & owners == 0 || row.multiplier == 0.0 {
                continue;
            }
            if row.multiplier < 0.0 || !(row.multiplier + row.level + row.shift).is_finite() {
                return f64::NEG_INFINITY;
            }
            let is_target = index < self.targets;
            let multiplier = if is_target { Interval::point(row.multiplier) } else { widened(row.multiplier) };
            add(&mut minorant, multiplier, &statement.base);
            if is_target {
                minorant.constant.add_product(multiplier, Interval::point(row.shift));
                statement.second.iter().for_each(|second| add(&mut minorant, multiplier * -row.level, second));
            }
        }

        let (mut points, mut slopes) = (certificate.linearization_points.clone(), Vec::new());
        let mut rest = &mut points[..];
        for index in self.system.atoms.iter().map(|compiled| compiled.index) {
            let (atom, weight, point);
            (atom, weight) = (&program.atoms[index], weights[index]);
            (point, rest) = rest.split_at_mut(atom.arguments.len());
            if weight != Interval::ZERO && !minorant.add_tangent(weight, atom, point, &mut slopes) {
                minorant.constant += weight * self.atom_range(program, atom, bounds);
            }
        }

        self.add_equalities(program, &mut minorant, widened);
        let least = minorant.range(bounds).lo;
        if least.is_nan() { f64::NEG_INFINITY } else { least }
    }

    /// Adds the multiples of the equalities that clear the slopes of the eliminated variables.
    fn add_equalities(&self, program: &Program, minorant: &mut Minorant, weight: fn(f64) -> Interval) {
        let multipliers = self.reduction.multipliers(|variable| minorant.slopes[variable].middle());
        for (equality, multiplier) in program.equalities.iter().zip(multipliers).filter(|entry| entry.1.is_finite()) {
            minorant.add(weight(multiplier), &equality.form);
            minorant.constant += equality.residual * -multiplier;
        }
    }

    /// Encloses an atom that has no tangent, as √z has none where the equalities hold z at zero.
    fn atom_range(&self, program: &Program, atom: &Atom, bounds: &[Interval]) -> Interval {
        let argument_range = |(k, argument): (usize, &Affine)| {
            let in_box = atom.argument_range(k, bounds);
            if program.equalities.is_empty() {
                return in_box;
            }
            let mut reduced = Minorant::zero(bounds.len());
            reduced.add(Interval::ONE, argument);
            self.add_equalities(program, &mut reduced, Interval::point);
            in_box.meet(reduced.range(bounds)).unwrap_or(in_box)
        };
        atom.kind.range(&atom.arguments.iter().enumerate().map(argument_range).collect::<Vec<_>>())
    }
}
