//! An objective, as the solver takes it, is the largest of its pieces h(N / D), with h strictly increasing.

use crate::convex::Form;
use crate::expr::{Curve, Interval};

#[derive(Clone, Debug)]
pub enum MapStep {
    /// scale × a + offset, with a positive scale.
    Affine { scale: Interval, offset: Interval },
    /// outer × curve(inner × a), where both are signs and the domain holds every attainable inner × a.
    Curve { curve: Curve, domain: Interval, inner: f64, outer: f64 },
}

/// A strictly increasing function: its steps, from the inside out.
#[derive(Clone, Debug, Default)]
pub struct Map(pub Vec<MapStep>);

impl Map {
    pub fn is_affine(&self) -> bool {
        self.0.iter().all(|step| matches!(step, MapStep::Affine { .. }))
    }

    #[inline]
    pub fn value(&self, ratio: f64) -> f64 {
        self.0.iter().fold(ratio, |a, step| match step {
            MapStep::Affine { scale, offset } => scale.middle() * a + offset.middle(),
            MapStep::Curve { curve, domain, inner, outer } => outer * curve.value(within(*domain, inner * a)),
        })
    }

    pub fn slope(&self, ratio: f64) -> f64 {
        let through = |(a, slope): (f64, f64), step: &MapStep| match step {
            MapStep::Affine { scale, offset } => (scale.middle() * a + offset.middle(), slope * scale.middle()),
            MapStep::Curve { curve, domain, inner, outer } => {
                let [value, own, _] = curve.jet(within(*domain, inner * a));
                (outer * value, slope * own.abs())
            }
        };
        self.0.iter().fold((ratio, 1.0), through).1
    }

    /// The ratio that comes nearest to a value.
    pub fn inverse(&self, value: f64) -> f64 {
        self.0.iter().rev().fold(value, |b, step| match step {
            MapStep::Affine { scale, offset } => (b - offset.middle()) / scale.middle(),
            MapStep::Curve { curve, domain, inner, outer } => inner * curve.inverse(outer * b, *domain, inner == outer),
        })
    }

    /// A rigorous lower bound on the value wherever the ratio is at least this.
    pub fn least(&self, ratio: f64) -> f64 {
        self.0.iter().fold(ratio, |a, step| match step {
            MapStep::Affine { scale, offset } => (*scale * Interval::at_least(a) + *offset).lo,
            MapStep::Curve { curve, domain, inner, outer } => {
                // Next to a pole at zero, a point alone would not say on which side it lies. A compound curve may be
                // undefined at either end of its domain, where intervals take 0 × ∞ for 0.
                let end = domain.clamp(inner * a);
                let beside = domain.clamp(match curve {
                    _ if end == 0.0 => inner * f64::MIN_POSITIVE,
                    Curve::Simple(_) => end,
                    _ if end == domain.lo => end.next_up(),
                    _ if end == domain.hi => end.next_down(),
                    _ => end,
                });
                let near_infinity = end.clamp(-f64::MAX, f64::MAX);
                let stretch =
                    Interval::point(end).hull(Interval::point(if end.is_finite() { beside } else { near_infinity }));
                (curve.range(stretch) * *outer).lo
            }
        })
    }
}

/// The nearest member of the domain. A zero gets the domain's sign, so that its reciprocal does too.
fn within(domain: Interval, u: f64) -> f64 {
    let nearest = domain.clamp(u);
    if nearest == 0.0 { 0.0_f64.copysign(domain.sign().unwrap_or(1.0)) } else { nearest }
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub numerator: Form,
    pub denominator: Option<Form>,
    /// Encloses D over the feasible set. It is never negative.
    pub denominator_range: Interval,
    /// Encloses N / D over the feasible set.
    pub ratio_range: Interval,
    /// The levels ℓ at which N − ℓD is convex.
    pub levels: Interval,
    pub map: Map,
}

impl Piece {
    /// A convex form. Its constant moves into the map, where it costs the method no digits.
    pub fn plain(mut form: Form, range: Interval) -> Self {
        let offset = if form.affine.constant.is_finite() {
            Interval::point(form.affine.constant.middle())
        } else {
            Interval::ZERO
        };
        form.affine.constant = form.affine.constant - offset;
        Self {
            numerator: form,
            denominator: None,
            denominator_range: Interval::ONE,
            ratio_range: range - offset,
            levels: Interval::ALL,
            map: Map(vec![MapStep::Affine { scale: Interval::ONE, offset }]),
        }
    }

    /// Whether N − ℓD is convex at every level that the ratio can take.
    pub fn is_unconditional(&self) -> bool {
        self.levels.lo <= self.ratio_range.lo && self.ratio_range.hi <= self.levels.hi
    }
}
