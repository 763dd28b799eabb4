//! Perspectives: t f(u / t) has the curvature of f where t is positive, as in `t*exp(x/t)` and `t*log(1 + p/t)`.

use super::Curvature;
use super::composition::{Epigraph, Rule};
use crate::convex::{Affine, Atom, Form};
use crate::expr::{Function, Id, Interval, Node};

impl Curvature<'_> {
    pub(super) fn perspective(&mut self, id: Id, sign: f64) -> Option<Epigraph> {
        let Node::Product(a, b) = self.known.graph[id] else { return None };
        let (factor, rest) = [(a, b), (b, a)].into_iter().find(|&(factor, _)| self.known.is_affine(factor))?;
        let (factor, outer) = (self.known.affine(factor), self.known.expand(rest, sign));
        let (weight, applied) = outer.only_term()?;
        let Node::Apply(function, ratio) = self.known.graph[applied] else { return None };
        let [above, below] = self.affine_ratio(ratio)?;
        let multiple_of = |base: &Affine| self.known.in_terms_of(base, &factor).filter(|line| line.1 == Interval::ZERO);
        let (weight, arguments) = match multiple_of(&below) {
            Some((multiple, _)) => (weight * multiple, [above, below]),
            // The relative entropy u log(u / t) is −u log(t / u).
            None if function == Function::Log => (-weight * multiple_of(&above)?.0, [below, above]),
            None => return None,
        };
        let curvature = weight.sign()?;
        let is_cone = |domain: Interval| [domain.lo, domain.hi].iter().all(|end| *end == 0.0 || end.is_infinite());
        let domain = self.branch(function, ratio, |_, own| own.curvature == curvature && is_cone(own.domain))?.domain;
        let atom = Atom::perspective(function, arguments, domain, curvature);
        let linear = Affine::combine([(outer.affine.constant, &factor)]);

        // Intervals see 0 × ∞ where t reaches zero. Any tangent gives a finite bound.
        let mut slopes = Vec::new();
        atom.kind.tangent(&[domain.sign().unwrap_or(1.0), 1.0], &mut slopes);
        let tangent = slopes.iter().map(|&slope| weight * slope).zip(&atom.arguments).chain([(Interval::ONE, &linear)]);
        self.known.raise(id, sign, self.known.range_of(&Affine::combine(tangent)).lo);

        let (atom, linear) = (self.program.add_atom(atom), Form::from(linear));
        Some(Rule::Perspective.gives(Form::combine([(weight, &atom), (Interval::ONE, &linear)])))
    }

    /// The node as an affine function over a nonnegative one.
    fn affine_ratio(&mut self, id: Id) -> Option<[Affine; 2]> {
        let expansion = self.known.expand(id, 1.0);
        let (weight, quotient) = expansion.only_term()?;
        let Node::Quotient(a, b) = self.known.graph[quotient] else { return None };
        let side = (self.known.is_affine(a) && self.known.is_affine(b)).then(|| self.sign_of(b))??;
        let [a, b] = [a, b].map(|own| self.known.expand(own, side).affine);
        Some([Affine::combine([(weight, &a), (expansion.affine.constant, &b)]), b])
    }
}
