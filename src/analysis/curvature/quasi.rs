//! Proves sign × node quasiconvex by writing it as the largest of some pieces.

use super::Curvature;
use super::composition::{Branch, Rule};
use super::monomial::{Monomial, total_power};
use super::reasons::Reason;
use crate::certify::{Map, MapStep, Piece};
use crate::expr::{Curve, Function, Id, Interval, Node};

#[derive(Clone, Debug)]
pub struct Quasi {
    pub pieces: Vec<Piece>,
    pub reason: Reason,
}

/// Nested maxima of shared nodes could otherwise multiply without end.
const MOST_PIECES: usize = 2000;

impl Quasi {
    fn is_unconditional(&self) -> bool {
        self.pieces.iter().all(Piece::is_unconditional)
    }

    fn then(mut self, step: MapStep) -> Self {
        self.pieces.iter_mut().for_each(|piece| piece.map.0.push(step.clone()));
        self
    }

    pub fn scaled(self, scale: Interval, offset: Interval) -> Self {
        self.then(MapStep::Affine { scale, offset })
    }

    /// The same, give or take `error`.
    pub fn within(self, error: f64) -> Self {
        if error == 0.0 { self } else { self.scaled(Interval::ONE, Interval::new(-error, error)) }
    }
}

impl Curvature<'_> {
    pub fn quasiconvex(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let key = (id, sign > 0.0);
        if let Some(known) = self.quasis.get(&key) {
            return known.clone();
        }
        self.quasis.insert(key, None);
        let found = self
            .smoother_than_convex(id, sign)
            .or_else(|| self.plain(id, sign))
            .or_else(|| self.beyond_convex(id, sign));
        self.quasis.insert(key, found.clone());
        found
    }

    fn plain(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let lifted = self.convex(id, sign)?;
        self.refresh_if_infinite(id);
        let pieces = vec![Piece::plain(lifted.form, self.known.ranges[id] * sign)];
        Some(Quasi { pieces, reason: Reason::Curved(lifted.rule, sign) })
    }

    /// Some convex functions are better solved otherwise: an exponential overflows, and the root of a form or a
    /// quadratic over a linear function would have to be factored.
    fn smoother_than_convex(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        match self.known.graph[id] {
            _ if self.known.is_affine(id) || self.known.ranges[id].width() == 0.0 => None,
            Node::Sum(_) => self.through_sum(id, sign),
            Node::Apply(function @ Function::Exp, u) => self.through_function(function, u, sign),
            Node::Apply(function @ Function::Power(0.5), u) if matches!(self.known.graph[u], Node::Quad(..)) => {
                self.through_function(function, u, sign)
            }
            Node::Quotient(a, b)
                if self.known.graph.as_constant(a).is_none() && self.known.graph.as_constant(b).is_none() =>
            {
                let side = self.sign_of(b)?;
                if self.is_positive(b, side) { self.ratio(a, b, sign).filter(Quasi::is_unconditional) } else { None }
            }
            _ => None,
        }
    }

    fn beyond_convex(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let direct = match self.known.graph[id].clone() {
            _ if self.known.deadline.passed() => return None,
            Node::Max(ids) => self.quasiconvex_extreme(&ids, sign, 1.0),
            Node::Min(ids) => self.quasiconvex_extreme(&ids, sign, -1.0),
            Node::Apply(Function::Abs, u) => {
                let Some(side) = self.sign_of(u) else {
                    let mirrored = self.known.scaled(-1.0, u);
                    return self.union(&[u, mirrored], sign).filter(|_| sign > 0.0);
                };
                return self.quasiconvex(u, side * sign);
            }
            Node::Apply(function, u) => self.through_function(function, u, sign),
            Node::Sum(_) => self.over_common_denominator(id, sign),
            Node::Quotient(_, b) if self.known.graph.as_constant(b).is_some() => self.through_sum(id, sign),
            Node::Quotient(a, b) if self.known.graph.as_constant(a).is_none() => self.ratio(a, b, sign),
            _ => None,
        };
        if matches!(self.known.graph[id], Node::Max(_) | Node::Min(_)) {
            return direct;
        }
        // A ratio that holds at some levels only is the last resort.
        if direct.as_ref().is_some_and(Quasi::is_unconditional) {
            return direct;
        }
        let product = self.quasiconvex_monomial(id, sign);
        if product.as_ref().is_some_and(Quasi::is_unconditional) {
            return product;
        }
        self.through_curve(id, sign).or(product).or(direct).or_else(|| self.over_exponential(id, sign))
    }

    /// `x * exp(-x)` is the ratio `x / exp(x)`.
    fn over_exponential(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let Node::Product(a, b) = self.known.graph[id] else { return None };
        [(a, b), (b, a)].into_iter().find_map(|(numerator, factor)| {
            let Node::Apply(Function::Exp, u) = self.known.graph[factor] else { return None };
            let opposite = self.known.scaled(-1.0, u);
            let denominator = self.known.add(Node::Apply(Function::Exp, opposite));
            let quotient = self.known.add(Node::Quotient(numerator, denominator));
            self.ratio(numerator, denominator, sign).or_else(|| self.quasiconvex_monomial(quotient, sign))
        })
    }

    /// A maximum (`kind` 1) or a minimum (−1).
    fn quasiconvex_extreme(&mut self, ids: &[Id], sign: f64, kind: f64) -> Option<Quasi> {
        match self.known.contenders(ids, kind)[..] {
            [only] => self.quasiconvex(only, sign),
            ref ids => (kind == sign).then(|| self.union(ids, sign))?,
        }
    }

    fn union(&mut self, ids: &[Id], sign: f64) -> Option<Quasi> {
        let mut pieces = Vec::new();
        for &id in ids {
            pieces.append(&mut self.quasiconvex(id, sign)?.pieces);
        }
        (pieces.len() <= MOST_PIECES).then_some(Quasi { pieces, reason: Reason::Extreme(sign) })
    }

    /// A multiple of one node, plus a constant.
    fn through_sum(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let expansion = self.known.expand(id, sign);
        let (weight, inner) = expansion.only_term()?;
        let side = weight.sign().filter(|_| inner != id)?;
        let mut quasi = self.quasiconvex(inner, side)?.scaled(weight.abs(), expansion.affine.constant);
        if side != sign {
            quasi.reason = quasi.reason.negated();
        }
        Some(quasi)
    }

    fn over_common_denominator(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let expansion = self.known.expand(id, 1.0);
        let mut common = None;
        let mut numerators = Vec::new();
        for &(weight, term) in &expansion.terms {
            let Node::Quotient(a, b) = self.known.graph[term] else { return None };
            if *common.get_or_insert(b) != b || weight.width() > 0.0 {
                return None;
            }
            numerators.push((weight.lo, a));
        }
        let denominator = common.filter(|_| numerators.len() > 1 && expansion.affine.terms.is_empty())?;
        let numerator = self.known.add(Node::Sum(numerators));
        Some(self.ratio(numerator, denominator, sign)?.scaled(Interval::ONE, expansion.affine.constant * sign))
    }

    /// Whether sign × f(u) is quasiconvex on this branch of f.
    fn follows(&mut self, branch: Branch, u: Id, sign: f64) -> bool {
        branch.monotonicity != 0.0 && self.quasiconvex(u, branch.monotonicity * sign).is_some()
    }

    fn mapped(&mut self, curve: Curve, Branch { domain, monotonicity, .. }: Branch, u: Id, sign: f64) -> Option<Quasi> {
        let inner = monotonicity * sign;
        let quasi = self.quasiconvex(u, inner)?;
        // A piece that is not the largest can leave the range of u. It must not reach a pole there.
        let has_pole = quasi.pieces.len() > 1 && matches!(curve, Curve::Simple(own) if own.may_have_pole(domain));
        let domain = domain.meet(self.known.ranges[u]).filter(|_| has_pole).unwrap_or(domain);
        let quasi = quasi.then(MapStep::Curve { curve, domain, inner, outer: sign });
        Some(Quasi { reason: quasi.reason.mapped(monotonicity), ..quasi })
    }

    pub fn through_function(&mut self, function: Function, u: Id, sign: f64) -> Option<Quasi> {
        let branch = self.branch(function, u, |rules, branch| rules.follows(branch, u, sign))?;
        self.mapped(Curve::Simple(function), branch, u, sign)
    }

    fn through_curve(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let id = self.known.regrouped(id);
        let (single, branch, finding) =
            self.single(&[(1.0, id)], 1, |rules, branch, u| rules.follows(branch, u, sign))?;
        Some(self.mapped(single.curve, branch, single.argument, sign)?.within(finding.error))
    }

    fn ratio(&mut self, numerator: Id, denominator: Id, sign: f64) -> Option<Quasi> {
        let side = self.sign_of(denominator)?;
        let top = self.convex(numerator, sign * side)?;
        // N − ℓD is convex for ℓ ≥ 0 if D is concave, and for ℓ ≤ 0 if it is convex.
        let (curvature, bottom) = [-1.0, 1.0]
            .into_iter()
            .find_map(|curvature| Some((curvature, self.convex(denominator, curvature * side)?)))?;
        let flat = matches!(bottom.rule, Rule::Linear | Rule::Constant);
        let levels = if flat { Interval::ALL } else { Interval::NONNEGATIVE * -curvature };
        if !flat
            && !self.is_nonnegative(numerator, -curvature * sign * side)
            && self.is_nonnegative(numerator, curvature * sign * side)
        {
            return None;
        }
        self.is_positive(denominator, side);
        let denominator_range = self.known.ranges[denominator] * side;
        let ratio_range = self.known.ranges[numerator] * (sign * side) / denominator_range;
        let piece = Piece {
            numerator: top.form,
            denominator: Some(bottom.form.times(curvature)),
            denominator_range,
            ratio_range,
            levels,
            map: Map::default(),
        };
        let reason = Reason::Ratio {
            numerator: if top.rule == Rule::Linear { 0.0 } else { sign },
            denominator: if flat { 0.0 } else { curvature },
            least: denominator_range.lo,
            conditional: !piece.is_unconditional(),
        };
        Some(Quasi { pieces: vec![piece], reason })
    }

    /// Some root of the product is convex, concave, or a ratio of such.
    fn quasiconvex_monomial(&mut self, id: Id, sign: f64) -> Option<Quasi> {
        let Monomial { coefficient, mut above, mut below } = self.monomial(id)?;
        let side = sign * coefficient.sign().filter(|_| !coefficient.contains(0.0))?;
        let finish = |quasi: Quasi, inner: f64| {
            let reason = if inner == sign { quasi.reason.clone() } else { quasi.reason.clone().negated() };
            Quasi { reason, ..quasi.scaled(coefficient.abs(), Interval::ZERO) }
        };
        let (top, bottom) = (self.root_of(&above, 1.0), self.root_of(&below, 1.0));
        let whole = match (&above[..], &below[..]) {
            ([], []) => return None,
            ([], _) => self.through_function(Function::Power(-1.0), bottom, side),
            (_, []) => self.quasiconvex(top, side),
            _ => self.ratio(top, bottom, side),
        };
        if whole.as_ref().is_some_and(Quasi::is_unconditional) || above.is_empty() {
            return whole.map(|quasi| finish(quasi, side));
        }
        let Some(flip) = self.unsign(&mut above).zip(self.unsign(&mut below)).map(|signs| signs.0 * signs.1) else {
            return whole.map(|quasi| finish(quasi, side));
        };
        let inner = side * flip;
        let rooted =
            [total_power(&above), total_power(&below)].into_iter().filter(|&order| order > 0.0).find_map(|order| {
                let (top, bottom) = (self.root_of(&above, order), self.root_of(&below, order));
                let root = if below.is_empty() { self.plain(top, inner) } else { self.ratio(top, bottom, inner) }?;
                let curve = Curve::Simple(Function::Power(order));
                let reason =
                    if below.is_empty() && above.len() > 1 { Reason::Product } else { root.reason.clone().mapped(1.0) };
                let drift = self.drift_of_root(&above, order) * self.drift_of_root(&below, order);
                let power = root.then(MapStep::Curve { curve, domain: Interval::NONNEGATIVE, inner, outer: inner });
                Some(Quasi { reason, ..power.scaled(drift, Interval::ZERO) })
            });
        rooted.map(|quasi| finish(quasi, inner)).or(whole.map(|quasi| finish(quasi, side)))
    }
}
