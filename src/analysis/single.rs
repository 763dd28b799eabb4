//! Functions of one argument, judged by the signs of their derivatives over that argument's range.

use super::analyst::Analyst;
use super::curvature::{Branch, Lifted, Rule};
use crate::convex::Affine;
use crate::expr::{Curve, Frontier, Id, Interval, Node, Tape};

/// The stretch at each end of a range that is not examined, as a share of that end. It is what lets `q log q` start
/// at 0 and `sin` end at a rounded π.
const SLIVER: f64 = 1e-13;
/// The same at an end that is zero, as a share of the range, or of 1 if that is less.
const SLIVER_AT_ZERO: f64 = 1e-18;
const MOST_PIECES: usize = 3000;

/// The sign of a derivative of a curve over a range, or 0. A vector's elements all ask the same.
pub type Finding = (Curve, Interval, usize, f64);

/// Whether the derivatives up to this order exist. At a kink a slope must also keep clear of zero, or the curve could
/// be flat to one side, as `x + abs(x)` is, and so not strictly monotone.
fn is_smooth(ranges: &[Interval], order: usize) -> bool {
    ranges[..=order].iter().all(|range| range.is_finite()) && (ranges[2].is_finite() || !ranges[1].contains(0.0))
}

/// The sign that the derivative of this order keeps on a finite range, if the curve is smooth inside it; or 0.
fn derivative_sign(curve: &Curve, order: usize, range: Interval) -> f64 {
    let whole = curve.ranges(range);
    if let Some(sign) = whole[order].sign().filter(|_| whole[order] != Interval::ZERO)
        && is_smooth(&whole, order)
    {
        return sign;
    }
    let sliver = |at: f64| (SLIVER * at.abs()).max(SLIVER_AT_ZERO * range.width().min(1.0));
    let mut pending = vec![Interval::new(range.lo + sliver(range.lo), range.hi - sliver(range.hi))];
    let mut sign = 0.0;
    for _ in 0..MOST_PIECES {
        let Some(piece) = pending.pop() else { return sign };
        if !(piece.is_finite() && piece.lo < piece.hi) {
            return 0.0;
        }
        // Off centre, so that a zero at a round number is not hit exactly.
        let inside = piece.lo + 0.4999 * piece.width();
        let (at_point, over_piece) = (curve.ranges(Interval::point(inside))[order], curve.ranges(piece));
        if !at_point.contains(0.0) {
            if sign * at_point.lo < 0.0 {
                return 0.0;
            }
            sign = at_point.lo.signum();
        }
        let centred = at_point + over_piece[order + 1] * (piece - Interval::point(inside));
        let enclosure = centred.meet(over_piece[order]).unwrap_or(centred);
        let smooth = is_smooth(&over_piece, order);
        // A derivative that touches zero cannot be told from one that dips below it by a rounding.
        let settled = (sign != 0.0 && (enclosure * sign).lo >= 0.0) || enclosure.size() <= 64.0 * at_point.width();
        let narrow = piece.width() <= sliver(inside);
        if !at_point.is_finite() || (narrow && !smooth) || (order == 1 && enclosure == Interval::ZERO) {
            return 0.0;
        }
        if !(smooth && (narrow || settled)) {
            pending.extend([Interval::new(piece.lo, inside), Interval::new(inside, piece.hi)]);
        }
    }
    0.0
}

/// The slope and offset by which `other` follows from `base`, if it does.
fn in_terms_of(base: &Affine, other: &Affine) -> Option<(Interval, Interval)> {
    const PROPORTIONAL: f64 = 16.0 * f64::EPSILON;
    if !base.terms.iter().map(|term| term.0).eq(other.terms.iter().map(|term| term.0)) {
        return None;
    }
    let slope = base.terms.iter().zip(&other.terms).map(|(base, other)| other.1 / base.1).reduce(Interval::hull)?;
    (slope.is_finite() && slope.width() <= PROPORTIONAL * slope.size())
        .then(|| (slope, other.constant - slope * base.constant))
}

/// A curve, its argument, and the nodes that are its inputs.
pub struct Single {
    pub curve: Curve,
    pub argument: Id,
    inputs: Vec<Id>,
}

impl Analyst<'_> {
    /// Σ weight × node as a curve, if all of its affine parts are multiples of one, up to constants.
    fn curve_of_affine(&self, terms: &[(f64, Id)]) -> Option<Single> {
        let is_input = |id: Id| self.is_affine(id) && self.graph.as_constant(id).is_none();
        let (tape, inputs) = Tape::record(&self.graph, terms, is_input);
        let argument = match self.affine(*inputs.first()?).terms[..] {
            [(variable, _)] => self.variables[variable],
            _ => inputs[0],
        };
        let base = self.affine(argument);
        let pairs = inputs.iter().map(|&input| in_terms_of(&base, &self.affine(input))).collect::<Option<_>>()?;
        Some(Single { curve: Curve::Compound(tape, pairs), argument, inputs })
    }

    /// The node with the affine terms of each sum in brackets, which shows `x + y + sin(x + y)` to have one argument.
    pub fn regrouped(&mut self, id: Id) -> Id {
        let parts = self.graph.below([id], |part| self.is_affine(part));
        let mut twins: Vec<Id> = Vec::with_capacity(parts.len());
        for &part in &parts {
            if self.is_affine(part) {
                twins.push(part);
                continue;
            }
            let mut node = self.graph[part].renamed(|operand| twins[parts.partition_point(|&other| other < operand)]);
            if let Node::Sum(terms) = &mut node {
                let affine;
                (affine, *terms) = terms.iter().partition(|term| self.is_affine(term.1));
                terms.push((1.0, self.add(Node::Sum(affine))));
            }
            twins.push(self.add(node));
        }
        twins[parts.len() - 1]
    }

    /// Σ weight × node as a curve of the highest node through which the terms depend on the variables.
    fn curve_of_node(&self, terms: &[(f64, Id)]) -> Option<Single> {
        let mut frontier = Frontier::default();
        terms.iter().for_each(|term| frontier.visit(term.1));
        let mut highest = frontier.pop()?.0;
        while !self.is_affine(highest) {
            self.graph[highest].for_each_operand(|id| {
                if self.graph.as_constant(id).is_none() {
                    frontier.visit(id);
                }
            });
            highest = frontier.pop()?.0;
            if frontier.is_empty() {
                let (tape, inputs) = Tape::record(&self.graph, terms, |id| id == highest);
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
        let Curve::Compound(_, pairs) = &single.curve else { return self.ranges[single.argument] };
        let allowed =
            single.inputs.iter().zip(pairs).map(|(&input, &(slope, offset))| (self.ranges[input] - offset) / slope);
        allowed.fold(self.ranges[single.argument], |domain, allowed| domain.meet(allowed).unwrap_or(domain))
    }

    fn remembered_sign(&mut self, curve: &Curve, domain: Interval, order: usize) -> f64 {
        let known = self.findings.iter().find(|known| known.1 == domain && known.2 == order && known.0 == *curve);
        known.map(|known| known.3).unwrap_or_else(|| {
            let sign = derivative_sign(curve, order, domain);
            self.findings.push((curve.clone(), domain, order, sign));
            sign
        })
    }

    /// The terms as a curve with a branch that is as wanted. The bend is examined only if `curved`.
    pub fn single(
        &mut self,
        terms: &[(f64, Id)],
        curved: bool,
        wanted: impl Fn(&mut Self, Branch, Id) -> bool,
    ) -> Option<(Single, Branch)> {
        let affine = self.curve_of_affine(terms);
        let inner = self.curve_of_node(terms).filter(|single| !self.is_affine(single.argument));
        for single in affine.into_iter().chain(inner) {
            for tight in [false, true] {
                if tight {
                    self.tighten(single.argument);
                }
                let domain = self.domain_of(&single);
                let bend = if curved { self.remembered_sign(&single.curve, domain, 2) } else { 0.0 };
                let needs_trend = !curved || (bend != 0.0 && !self.is_affine(single.argument));
                let trend = if needs_trend { self.remembered_sign(&single.curve, domain, 1) } else { 0.0 };
                let branch = Branch { domain, bend, trend };
                if wanted(self, branch, single.argument) {
                    return Some((single, branch));
                }
                if (if curved { bend } else { trend }) != 0.0 && self.is_affine(single.argument) {
                    break;
                }
            }
        }
        None
    }

    pub fn convex_curve(&mut self, terms: &[(Interval, Id)]) -> Option<Lifted> {
        let rounded: Vec<(f64, Id)> = terms.iter().map(|&(weight, id)| (weight.middle(), id)).collect();
        let (single, branch) = self.single(&rounded, true, |analyst, branch, u| analyst.composes(branch, u, 1.0))?;
        let mut form = self.curve_atom(single.curve, branch, single.argument)?;
        let lost = |&(weight, id): &(Interval, Id)| (weight - Interval::point(weight.middle())) * self.ranges[id];
        let rounding: Interval = terms.iter().map(lost).sum();
        if rounding.is_finite() {
            form.affine.constant += rounding.hull(-rounding);
        }
        Some(Rule::Derivatives.gives(form))
    }
}
