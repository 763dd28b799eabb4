//! Functions of one argument, judged by the signs of their derivatives over that argument's range.

use super::composition::{Branch, Epigraph, Rule};
use super::derivative::{Finding, derivative_sign};
use super::{Curvature, carrying};
use crate::expr::{Curve, Frontier, Id, Interval, Tape};

/// What was found of a derivative of some order over a range. A vector's elements all ask the same.
pub type Remembered = (Curve, Interval, usize, Option<Finding>);

/// A curve, its argument, and the nodes that are its inputs.
pub struct Single {
    pub curve: Curve,
    pub argument: Id,
    inputs: Vec<Id>,
}

impl Curvature<'_> {
    /// Σ weight × node as a curve, if all of its affine parts are multiples of one, up to constants.
    fn curve_of_affine(&self, terms: &[(f64, Id)]) -> Option<Single> {
        let (tape, inputs) = Tape::record(&self.known.graph, terms, |id| self.known.is_argument(id));
        let argument = match self.known.affine(*inputs.first()?).terms[..] {
            [(variable, _)] if inputs.len() > 1 => self.known.variables[variable],
            _ => inputs[0],
        };
        let base = self.known.affine(argument);
        let pair = |&input: &Id| match input {
            _ if input == argument => Some((Interval::ONE, Interval::ZERO)),
            _ => self.known.in_terms_of(&base, &self.known.affine(input)),
        };
        let pairs = inputs.iter().map(pair).collect::<Option<_>>()?;
        Some(Single { curve: Curve::Compound(tape, pairs), argument, inputs })
    }

    /// Σ weight × node as a curve of the highest node through which the terms depend on the variables.
    fn curve_of_node(&self, terms: &[(f64, Id)]) -> Option<Single> {
        let mut frontier = Frontier::default();
        terms.iter().for_each(|term| frontier.visit(term.1));
        let mut highest = frontier.pop()?.0;
        while !self.known.is_affine(highest) {
            self.known.graph[highest].for_each_operand(|id| {
                if self.known.graph.as_constant(id).is_none() {
                    frontier.visit(id);
                }
            });
            highest = frontier.pop()?.0;
            if frontier.is_empty() {
                let (tape, inputs) = Tape::record(&self.known.graph, terms, |id| id == highest);
                let curve = Curve::Compound(tape, vec![(Interval::ONE, Interval::ZERO)]);
                return Some(Single { curve, argument: highest, inputs });
            }
        }
        None
    }

    pub fn share_argument(&self, a: Id, b: Id) -> bool {
        self.curve_of_affine(&[(1.0, a), (1.0, b)]).is_some()
    }

    fn domain_of(&self, single: &Single) -> Interval {
        let Curve::Compound(_, pairs) = &single.curve else { return self.known.ranges[single.argument] };
        let allowed = single
            .inputs
            .iter()
            .zip(pairs)
            .map(|(&input, &(slope, offset))| (self.known.ranges[input] - offset) / slope);
        allowed.fold(self.known.ranges[single.argument], |domain, allowed| domain.meet(allowed).unwrap_or(domain))
    }

    fn remembered_sign(&mut self, curve: &Curve, domain: Interval, order: usize) -> Option<Finding> {
        let known = self.findings.iter().find(|known| known.1 == domain && known.2 == order && known.0 == *curve);
        known.map(|known| known.3).unwrap_or_else(|| {
            let finding = derivative_sign(curve, order, domain);
            self.findings.push((curve.clone(), domain, order, finding));
            finding
        })
    }

    /// The terms as a curve with a branch that is as wanted, and the finding on its derivative of this order.
    pub(super) fn single(
        &mut self,
        terms: &[(f64, Id)],
        order: usize,
        wanted: impl Fn(&mut Self, Branch, Id) -> bool,
    ) -> Option<(Single, Branch, Finding)> {
        let affine = self.curve_of_affine(terms);
        let inner = self.curve_of_node(terms).filter(|single| !self.known.is_affine(single.argument));
        for single in affine.into_iter().chain(inner) {
            let is_affine = self.known.is_affine(single.argument);
            for tight in [false, true] {
                if tight {
                    self.tighten(single.argument);
                }
                let domain = self.domain_of(&single);
                let Some(finding) = self.remembered_sign(&single.curve, domain, order) else { continue };
                let (curvature, slope) = match order {
                    1 => (0.0, Some(finding)),
                    _ => (finding.sign, (!is_affine).then(|| self.remembered_sign(&single.curve, domain, 1)).flatten()),
                };
                let branch = Branch { domain, curvature, monotonicity: slope.map_or(0.0, |slope| slope.sign) };
                if wanted(self, branch, single.argument) {
                    return Some((single, branch, finding));
                }
                if is_affine {
                    break;
                }
            }
        }
        None
    }

    pub(super) fn convex_curve(&mut self, terms: &[(Interval, Id)]) -> Option<Epigraph> {
        let rounded: Vec<(f64, Id)> = terms.iter().map(|&(weight, id)| (weight.middle(), id)).collect();
        let (single, branch, finding) = self.single(&rounded, 2, |rules, branch, u| rules.composes(branch, u, 1.0))?;
        let form = self.curve_atom(single.curve, branch, finding.core, single.argument)?;
        let lost = |&(weight, id): &(Interval, Id)| (weight - Interval::point(weight.middle())) * self.known.ranges[id];
        let error = terms.iter().map(lost).sum::<Interval>().abs() + Interval::point(finding.error);
        Some(Rule::Derivatives.gives(carrying(form, error.hi)?))
    }
}
