//! Products of powers, such as `x^0.3 * y^0.7`, `2 / r` and `x^2 / y`.

use super::composition::{Epigraph, Rule};
use super::{Curvature, carrying};
use crate::convex::{Atom, AtomKind, Form};
use crate::expr::{Function, Id, Interval, Node};

/// Powers that should add up to 1, such as 0.1, 0.2 and 0.7, may miss it by a rounding, which is carried into the bound.
const POWER_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// The logarithm of a positive double is no larger than this in size.
const LARGEST_LOG: f64 = 745.0;
/// Shared nodes can make a small graph stand for a product of very many factors.
const MOST_VISITS: usize = 4000;

pub type Factors = Vec<(Id, f64)>;

/// coefficient × Π above ÷ Π below, each a node with a positive power.
#[derive(Clone, Debug)]
pub struct Monomial {
    pub coefficient: Interval,
    pub above: Factors,
    pub below: Factors,
}

pub fn total_power(factors: &[(Id, f64)]) -> f64 {
    factors.iter().map(|factor| factor.1).sum()
}

impl Curvature<'_> {
    /// Takes a node apart as far as the signs of its factors allow.
    pub fn monomial(&mut self, id: Id) -> Option<Monomial> {
        let mut coefficient = Interval::ONE;
        let mut pending = vec![(id, Interval::ONE)];
        let mut powers: Vec<(Id, Interval)> = Vec::new();
        for _ in 0..MOST_VISITS {
            let Some((id, power)) = pending.pop() else {
                let factors: Factors = powers.iter().map(|&(id, power)| (id, power.middle())).collect();
                let coefficient = coefficient * self.drift(powers.iter().map(|&(id, power)| (id, power.width())));
                let side =
                    |sign: f64| factors.iter().filter(|f| f.1 * sign > 0.0).map(|&(id, p)| (id, p * sign)).collect();
                return Some(Monomial { coefficient, above: side(1.0), below: side(-1.0) });
            };
            let whole = power.width() == 0.0 && power.lo.fract() == 0.0;
            let raised = |number: f64| {
                let [a, b] = [power.lo, power.hi].map(|own| Function::Power(own).range(Interval::point(number)));
                a.hull(b)
            };
            match self.known.graph[id].clone() {
                Node::Constant(number) if whole || number > 0.0 => coefficient = coefficient * raised(number),
                Node::Sum(ref terms) if terms.len() == 1 && (whole || terms[0].0 > 0.0) => {
                    coefficient = coefficient * raised(terms[0].0);
                    pending.push((terms[0].1, power));
                }
                ref node @ (Node::Product(a, b) | Node::Quotient(a, b)) => {
                    let second = if matches!(node, Node::Product(..)) { power } else { -power };
                    let signs = if whole { Some((1.0, 1.0)) } else { self.sign_of(a).zip(self.sign_of(b)) };
                    match signs.filter(|signs| signs.0 == signs.1) {
                        Some((sign, _)) => {
                            pending.extend([(self.known.scaled(sign, b), second), (self.known.scaled(sign, a), power)])
                        }
                        None => powers.push((id, power)),
                    }
                }
                Node::Apply(function @ Function::Power(p), u)
                    if whole || function.needs_nonnegative() || self.is_nonnegative(u, 1.0) =>
                {
                    pending.push((u, power * p));
                }
                _ => match powers.iter_mut().find(|factor| factor.0 == id) {
                    Some(twin) => twin.1 += power,
                    None => powers.push((id, power)),
                },
            }
        }
        None
    }

    /// Encloses the factor by which a product changes when each of its powers is off by so much: uᵈ = exp(d log u).
    fn drift(&self, errors: impl Iterator<Item = (Id, f64)>) -> Interval {
        let log = |id: Id| Function::Log.range(self.known.ranges[id].abs()).size().min(LARGEST_LOG);
        let most: Interval =
            errors.filter(|own| own.1 != 0.0).map(|(id, error)| Interval::point(error) * log(id)).sum();
        Function::Exp.range(most.hull(-most))
    }

    /// The same for a product that is written as a power of its root of this order.
    pub(super) fn drift_of_root(&self, factors: &[(Id, f64)], order: f64) -> Interval {
        let error =
            |&(id, power): &(Id, f64)| (id, (Interval::point(power / order) * order - Interval::point(power)).size());
        self.drift(factors.iter().map(error))
    }

    /// Makes these factors nonnegative, and returns the sign that this takes out of their product.
    pub fn unsign(&mut self, factors: &mut [(Id, f64)]) -> Option<f64> {
        let mut product = 1.0;
        for (id, power) in factors {
            // Only a nonnegative node has a fractional power.
            match if power.fract() == 0.0 { self.sign_of(*id) } else { Some(1.0) } {
                Some(sign) => {
                    *id = self.known.scaled(sign, *id);
                    product *= if *power % 2.0 == 0.0 { 1.0 } else { sign };
                }
                None if *power % 2.0 == 0.0 => *id = self.known.add(Node::Apply(Function::Abs, *id)),
                None => return None,
            }
        }
        Some(product)
    }

    /// The node for the product's root of this order.
    pub fn root_of(&mut self, factors: &[(Id, f64)], order: f64) -> Id {
        let mut product = self.known.add(Node::Constant(1.0));
        for &(id, power) in factors {
            let factor = self.known.power(id, power / order);
            product = self.known.add(Node::Product(product, factor));
        }
        product
    }

    pub fn convex_monomial(&mut self, id: Id, sign: f64) -> Option<Epigraph> {
        let Monomial { mut coefficient, mut above, mut below } = self.monomial(id)?;
        if above.len() + below.len() > 1 {
            coefficient = coefficient * (self.unsign(&mut above)? * self.unsign(&mut below)?);
        }
        let side = sign * coefficient.sign().filter(|_| !coefficient.contains(0.0))?;
        let lifted = match (&above[..], &below[..]) {
            ([], []) => Rule::Constant.gives(Form::constant(Interval::point(side))),
            (&[(u, power)], []) => self.convex_power(u, power, side)?,
            ([], &[(u, power)]) => self.convex_power(u, -power, side)?,
            (_, []) if side < 0.0 => {
                let total: Interval = above.iter().map(|factor| Interval::point(factor.1)).sum();
                coefficient =
                    coefficient * self.drift(above.iter().map(|factor| (factor.0, (total.hi - 1.0).max(0.0))));
                self.mean(&mut above, total.hi)?
            }
            ([], _) if side > 0.0 => {
                coefficient = coefficient * self.drift_of_root(&below, total_power(&below));
                let mean = self.root_of(&below, total_power(&below));
                self.convex_power(mean, -total_power(&below), side)?
            }
            (&[(u, power)], _) if side > 0.0 && power > 2.0 => {
                coefficient = coefficient * self.drift_of_root(&below, 0.5 * power);
                let (square, divisor) = (self.known.power(u, 2.0), self.root_of(&below, 0.5 * power));
                let inner = self.known.add(Node::Quotient(square, divisor));
                self.convex_power(inner, 0.5 * power, side)?
            }
            ([_], _) if side > 0.0 => self.quad_over_linear(&above, &below)?,
            _ => return None,
        };
        Some(lifted.rule.gives(Form::combine([(coefficient.abs(), &lifted.form)])))
    }

    fn convex_power(&mut self, u: Id, exponent: f64, sign: f64) -> Option<Epigraph> {
        let power = self.known.power(u, exponent);
        self.convex(power, sign)
    }

    /// Minus a product of nonnegative concave factors whose powers add up to at most 1.
    fn mean(&mut self, factors: &mut [(Id, f64)], total: f64) -> Option<Epigraph> {
        if total > 1.0 + POWER_ROUNDING {
            return None;
        }
        // The atom encloses its weights to a few roundings, so it also holds the ones that add up to exactly 1.
        factors.iter_mut().for_each(|factor| factor.1 /= total.max(1.0));
        let arguments = factors.iter().map(|&(id, _)| self.argument(id, -1.0)).collect::<Option<_>>()?;
        let kind = AtomKind::Mean(factors.iter().map(|factor| factor.1).collect());
        Some(Rule::Mean.gives(self.program.add_atom(Atom::new(kind, arguments)).times(-1.0)))
    }

    /// A sum of squares over a nonnegative concave divisor.
    fn quad_over_linear(&mut self, above: &[(Id, f64)], below: &[(Id, f64)]) -> Option<Epigraph> {
        let (numerator, divisor) = (self.root_of(above, 1.0), self.root_of(below, 1.0));
        let last = self.argument(divisor, -1.0)?;
        let (mut arguments, excess) = self.squares(numerator)?;
        arguments.push(last);
        let atom = self.program.add_atom(Atom::new(AtomKind::QuadOverLinear, arguments));
        let error = if excess == 0.0 { 0.0 } else { (Interval::point(excess) / self.known.ranges[divisor]).size() };
        Some(Rule::QuadOverLinear.gives(carrying(atom, error)?))
    }
}
