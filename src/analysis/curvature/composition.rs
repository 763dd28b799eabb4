//! Proves sign × node convex by writing it in lifted form: the proof and the solver's input are one thing.
//!
//! Where every auxiliary variable is tight, the form is at most sign × node, and equal to it up to rounding. It never
//! falls as one of them rises.

use std::f64::consts::FRAC_PI_2;

use super::{Curvature, carrying};
use crate::analysis::bounds::Expansion;
use crate::convex::{Affine, Atom, AtomKind, Auxiliary, Definition, Form};
use crate::expr::{Curve, Function, Id, Interval, Node};

/// A node whose range is this share of its size is written as a constant, which is that range.
const CONSTANT: f64 = 8.0 * f64::EPSILON;
/// The rounding of a large operand may widen such a range, but by no more than this.
const WIDEST_CONSTANT: f64 = 1e-9;

/// The rule that settled a node's curvature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Constant,
    Linear,
    Sum,
    Quadratic,
    Extreme,
    Composition,
    Derivatives,
    Norm,
    Mean,
    QuadOverLinear,
    Perspective,
}

#[derive(Clone, Debug)]
pub struct Epigraph {
    pub form: Form,
    pub rule: Rule,
}

impl Rule {
    pub fn gives(self, form: Form) -> Epigraph {
        Epigraph { form, rule: self }
    }
}

/// A stretch on which a function is convex (1) or concave (−1), or rises (1) or falls (−1). A sign is 0 where it changes.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub domain: Interval,
    pub curvature: f64,
    pub monotonicity: f64,
}

impl Curvature<'_> {
    pub fn convex(&mut self, id: Id, sign: f64) -> Option<Epigraph> {
        if self.known.is_affine(id) {
            return Some(Rule::Linear.gives(self.known.expand(id, sign).affine.into()));
        }
        let key = (id, sign > 0.0);
        if let Some(known) = self.lifts.get(&key) {
            return known.clone();
        }
        // A rewriting may lead back to this node.
        self.lifts.insert(key, None);
        let lifted = if self.known.deadline.passed() { None } else { self.lift(id, sign) };
        self.lifts.insert(key, lifted.clone());
        lifted
    }

    /// Whether the node varies by no more than rounding, as `max(x, 0)` does where x ≤ 0.
    fn is_constant(&self, id: Id) -> bool {
        let range = self.known.ranges[id];
        let mut size = range.size();
        if let Node::Max(ids) | Node::Min(ids) = &self.known.graph[id] {
            // An operand that only just reaches the result does so by its own rounding.
            let marginal =
                ids.iter().map(|&id| self.known.ranges[id]).filter(|own| own.is_finite() && own.meet(range).is_some());
            size = marginal.map(Interval::size).fold(size, f64::max);
        }
        range.is_finite() && range.width() <= (CONSTANT * size).min(WIDEST_CONSTANT * range.size().max(1.0))
    }

    fn lift(&mut self, id: Id, sign: f64) -> Option<Epigraph> {
        if self.is_constant(id) {
            return Some(Rule::Constant.gives(Form::constant(self.known.ranges[id] * sign)));
        }
        let direct = match self.known.graph[id].clone() {
            Node::Sum(_) => self.convex_sum(self.known.expand(id, sign)),
            Node::Quotient(_, b) if self.known.graph.as_constant(b).is_some() => {
                let expansion = self.known.expand(id, sign);
                if matches!(expansion.terms[..], [(_, term)] if term == id) { None } else { self.convex_sum(expansion) }
            }
            Node::Max(ids) => return self.extreme(id, sign, &ids, 1.0),
            Node::Min(ids) => return self.extreme(id, sign, &ids, -1.0),
            Node::Apply(Function::Abs, u) => return self.absolute(id, u, sign),
            Node::Apply(function, u) => self.norm(id, sign).or_else(|| self.compose(function, u, sign)),
            _ if self.known.is_quadratic(id) => return self.convex_quadratic(&[(Interval::point(sign), id)]),
            _ => None,
        };
        direct
            .or_else(|| self.convex_monomial(id, sign))
            .or_else(|| self.convex_curve(&[(Interval::point(sign), id)]))
            .or_else(|| self.perspective(id, sign))
    }

    /// Term by term where that works. Terms that fail are pooled with the other quadratic ones, or with those of
    /// the same single argument.
    pub(super) fn convex_sum(&mut self, Expansion { affine, terms }: Expansion) -> Option<Epigraph> {
        let mut pools: Vec<Epigraph> = Vec::new();
        let mut open: Vec<(Interval, Id, Option<Epigraph>)> = Vec::new();
        for (weight, id) in terms {
            let sign = if weight.middle() < 0.0 { -1.0 } else { 1.0 };
            let scale = |lifted: Epigraph| lifted.rule.gives(Form::combine([(weight * sign, &lifted.form)]));
            open.push((weight, id, self.convex(id, sign).map(scale)));
        }
        while let Some(&(_, failed, _)) = open
            .iter()
            .min_by_key(|term| (term.2.is_some(), self.known.is_quadratic(term.1)))
            .filter(|term| term.2.is_none())
        {
            let members = |belongs: &dyn Fn(Id) -> bool| -> Vec<(Interval, Id)> {
                open.iter().filter(|term| belongs(term.1)).map(|term| (term.0, term.1)).collect()
            };
            let quadratic = members(&|id| self.known.is_quadratic(failed) && self.known.is_quadratic(id));
            let (pooled, lifted) = match self.convex_quadratic(&quadratic) {
                Some(lifted) => (quadratic, lifted),
                None => {
                    // Squares are taken only if they must be, since a product may need them.
                    let all = members(&|id| self.share_argument(failed, id));
                    let mut fewer = all.clone();
                    fewer.retain(|member| member.1 == failed || !self.known.is_quadratic(member.1));
                    let choices = if fewer.len() < all.len() { vec![fewer, all] } else { vec![all] };
                    choices.into_iter().find_map(|pool| self.convex_curve(&pool).map(|lifted| (pool, lifted)))?
                }
            };
            open.retain(|term| pooled.binary_search_by_key(&term.1, |member| member.1).is_err());
            pools.push(lifted);
        }
        pools.extend(open.into_iter().filter_map(|term| term.2));
        let rule = match &pools[..] {
            [] => Rule::Linear,
            [only] => only.rule,
            _ => Rule::Sum,
        };
        let affine = Form::from(affine);
        Some(rule.gives(Form::combine(
            pools.iter().map(|pool| &pool.form).chain([&affine]).map(|form| (Interval::ONE, form)),
        )))
    }

    /// A variable that is at least each form, and stands for sign × node.
    pub fn epigraph(&mut self, id: Id, sign: f64, forms: Vec<Form>) -> Affine {
        self.refresh_if_infinite(id);
        let auxiliary = Auxiliary { definition: Definition::Max(forms), node: Some((id, sign)) };
        self.program.add_auxiliary(auxiliary, self.known.ranges[id] * sign)
    }

    /// Lifting a node can bound its parts.
    pub(super) fn refresh_if_infinite(&mut self, id: Id) {
        if !self.known.ranges[id].is_finite() {
            self.known.refresh(id);
        }
    }

    /// A maximum (`kind` 1) or a minimum (−1).
    fn extreme(&mut self, id: Id, sign: f64, ids: &[Id], kind: f64) -> Option<Epigraph> {
        let ids = self.known.contenders(ids, kind);
        if let [only] = ids[..] {
            return self.convex(only, sign);
        }
        (kind == sign).then_some(())?;
        let forms = ids.iter().map(|&operand| Some(self.convex(operand, sign)?.form)).collect::<Option<_>>()?;
        Some(Rule::Extreme.gives(self.epigraph(id, sign, forms).into()))
    }

    fn absolute(&mut self, id: Id, u: Id, sign: f64) -> Option<Epigraph> {
        if sign > 0.0 && self.known.is_affine(u) && self.known.ranges[u].sign().is_none() {
            let inner = Form::from(self.known.affine(u));
            return Some(Rule::Composition.gives(self.epigraph(id, sign, vec![inner.times(-1.0), inner]).into()));
        }
        let side = self.sign_of(u)?;
        self.convex(u, side * sign)
    }

    /// The node as an atom's argument: affine, and erring only upwards in sign × node.
    pub fn argument(&mut self, id: Id, sign: f64) -> Option<Affine> {
        let lifted = self.convex(id, sign)?;
        if lifted.form.atoms.is_empty() {
            return Some(lifted.form.affine.times(sign));
        }
        let known = self.program.auxiliaries.iter().position(|auxiliary| auxiliary.node == Some((id, sign)));
        let variable = known.map(|index| Affine::variable(self.known.variables.len() + index));
        Some(variable.unwrap_or_else(|| self.epigraph(id, sign, vec![lifted.form])).times(sign))
    }

    /// The widest branch of a function that holds `u` and is as wanted.
    pub fn branch(&mut self, function: Function, u: Id, wanted: impl Fn(&mut Self, Branch) -> bool) -> Option<Branch> {
        let on = |domain: Interval| {
            let [monotonicity, curvature] =
                [1, 2].map(|order| function.derivative_range(order, domain).sign().unwrap_or(0.0));
            Branch { domain, curvature, monotonicity }
        };
        let domain = match function {
            Function::Sin | Function::Cos | Function::Abs => return None,
            Function::Tan => {
                // The double nearest π / 2 lies below it, so this holds no pole.
                let central = Interval::new(-FRAC_PI_2, FRAC_PI_2);
                self.tighten(u);
                Some(central).filter(|central| central.hull(self.known.ranges[u]) == *central)?
            }
            _ if function.needs_nonnegative() => return Some(on(function.domain())).filter(|&half| wanted(self, half)),
            _ => function.domain(),
        };
        let whole = Some(on(domain)).filter(|&whole| !function.may_have_pole(domain) && wanted(self, whole));
        whole.or_else(|| {
            let sides = if self.known.ranges[u].hi <= 0.0 { [-1.0, 1.0] } else { [1.0, -1.0] };
            // Each of these domains is symmetric about zero.
            let mut halves = sides.into_iter().map(|side| (side, on(Interval::new(0.0, domain.hi) * side)));
            halves.find(|&(side, half)| wanted(self, half) && self.is_nonnegative(u, side)).map(|(_, half)| half)
        })
    }

    /// Whether sign × f(u) is convex on this branch of f.
    pub fn composes(&mut self, branch: Branch, u: Id, sign: f64) -> bool {
        branch.curvature == sign
            && (self.known.is_affine(u)
                || (branch.monotonicity != 0.0 && self.convex(u, branch.monotonicity * sign).is_some()))
    }

    /// `core` is where its tangents may be taken.
    pub fn curve_atom(&mut self, curve: Curve, branch: Branch, core: Interval, u: Id) -> Option<Form> {
        let argument =
            self.argument(u, if branch.monotonicity == 0.0 { 1.0 } else { branch.monotonicity * branch.curvature })?;
        let atom = Atom { core, ..Atom::curve(curve, argument, branch.domain, branch.curvature) };
        Some(self.program.add_atom(atom).times(branch.curvature))
    }

    fn compose(&mut self, function: Function, u: Id, sign: f64) -> Option<Epigraph> {
        // The square of a norm or of an absolute value is smooth, and need not be lifted at all.
        if let (Function::Power(2.0), &Node::Apply(inner @ (Function::Power(0.5) | Function::Abs), v)) =
            (function, &self.known.graph[u])
        {
            let plain = if inner == Function::Abs { self.known.power(v, 2.0) } else { v };
            if let Some(lifted) = self.convex(plain, sign) {
                return Some(lifted);
            }
        }
        let branch = self.branch(function, u, |rules, branch| rules.composes(branch, u, sign))?;
        Some(Rule::Composition.gives(self.curve_atom(Curve::Simple(function), branch, branch.domain, u)?))
    }

    /// t ≥ ‖u‖ is written as ‖u‖² / t ≤ t, which is smooth for t > 0.
    fn norm(&mut self, id: Id, sign: f64) -> Option<Epigraph> {
        let Node::Apply(Function::Power(exponent), squared) = self.known.graph[id] else { return None };
        if sign < 0.0 || !(0.5..1.0).contains(&exponent) {
            return None;
        }
        if exponent > 0.5 {
            let root = self.known.power(squared, 0.5);
            return self.compose(Function::Power(2.0 * exponent), root, sign);
        }
        let (mut arguments, excess) = self.squares(squared)?;
        // With an excess, the variable stands for the root of the node's argument plus that excess.
        let raised = (self.known.ranges[squared] + Interval::point(excess)).sqrt();
        let (node, range) = if excess == 0.0 { (Some((id, 1.0)), self.known.ranges[id]) } else { (None, raised) };
        let definition = Definition::Norm(self.program.atoms.len());
        let length = self.program.add_auxiliary(Auxiliary { definition, node }, range);
        arguments.push(length.clone());
        self.program.add_atom(Atom::new(AtomKind::QuadOverLinear, arguments));
        // √(q + e) − √q ≤ e / √(q + e)
        let error = (Interval::point(excess) / raised).hi.min(Interval::point(excess).sqrt().hi);
        Some(Rule::Norm.gives(carrying(length.into(), error)?))
    }
}
