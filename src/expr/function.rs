//! The functions of one argument: each states its values, derivatives, range and inverse.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Interval;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    /// A constant power; the square root is `Power(0.5)`.
    Power(f64),
    Exp,
    Log,
    Sin,
    Cos,
    Abs,
}

impl Function {
    pub fn value(self, u: f64) -> f64 {
        match self {
            Self::Power(0.0) => 1.0,
            Self::Power(1.0) => u,
            Self::Power(2.0) => u * u,
            Self::Power(3.0) => u * u * u,
            Self::Power(4.0) => (u * u) * (u * u),
            Self::Power(0.5) => u.sqrt(),
            Self::Power(-1.0) => 1.0 / u,
            Self::Power(exponent) => u.powf(exponent),
            Self::Exp => u.exp(),
            Self::Log => u.ln(),
            Self::Sin => u.sin(),
            Self::Cos => u.cos(),
            Self::Abs => u.abs(),
        }
    }

    /// The value and the first two derivatives.
    pub fn jet(self, u: f64) -> [f64; 3] {
        let value = self.value(u);
        match self {
            Self::Power(2.0) => [value, 2.0 * u, 2.0],
            Self::Power(p) if u.abs() > 1e-30 => [value, p * value / u, p * (p - 1.0) * value / (u * u)],
            Self::Power(p) => [value, p * u.powf(p - 1.0), p * (p - 1.0) * u.powf(p - 2.0)],
            Self::Exp => [value; 3],
            Self::Log => [value, 1.0 / u, -1.0 / (u * u)],
            Self::Sin => [value, u.cos(), -value],
            Self::Cos => [value, -u.sin(), -value],
            Self::Abs => [value, u.signum(), 0.0],
        }
    }

    /// Whether it is undefined for negative arguments.
    pub fn needs_nonnegative(self) -> bool {
        matches!(self, Self::Log) || matches!(self, Self::Power(p) if p.fract() != 0.0)
    }

    /// Encloses the values at those members of `u` where it is defined.
    pub fn range(self, u: Interval) -> Interval {
        let at = |u: f64| match (self, u) {
            (Self::Exp | Self::Cos, 0.0) | (Self::Power(_), 1.0) => Interval::ONE,
            (Self::Log, 1.0) | (Self::Sin, 0.0) => Interval::ZERO,
            (Self::Power(p), 0.0) if p > 0.0 => Interval::ZERO,
            _ => Interval::around(self.value(u)),
        };
        let monotone = |u: Interval| if u.lo == u.hi { at(u.lo) } else { at(u.lo).hull(at(u.hi)) };
        let nonnegative = |u: Interval| u.max(Interval::ZERO).abs();
        match self {
            Self::Power(0.0) => Interval::ONE,
            Self::Power(1.0) => u,
            Self::Power(2.0) => u.square(),
            Self::Power(0.5) => u.sqrt(),
            Self::Power(-1.0) => Interval::ONE / u,
            Self::Power(_) | Self::Log if self.needs_nonnegative() => monotone(nonnegative(u)),
            Self::Power(p) if p % 2.0 == 0.0 => monotone(u.abs()),
            Self::Power(p) if p < 0.0 => Interval::ONE / Self::Power(-p).range(u),
            Self::Power(_) | Self::Exp | Self::Log => monotone(u),
            Self::Sin => wave(u, FRAC_PI_2, monotone),
            Self::Cos => wave(u, 0.0, monotone),
            Self::Abs => u.abs(),
        }
    }

    /// Encloses the derivative of an order from 0 to 3 over `u`.
    pub fn derivative_range(self, order: u8, u: Interval) -> Interval {
        match (self, order) {
            (_, 0) | (Self::Exp, _) => self.range(u),
            (Self::Power(2.0), 1) => u + u,
            (Self::Power(p), _) => {
                let less = |k: u8| Interval::point(p) - Interval::point(k.into());
                let factor = (1..order).fold(Interval::point(p), |factor, k| factor * less(k));
                let u = if self.needs_nonnegative() { u.max(Interval::ZERO) } else { u };
                let Interval { lo, hi } = less(order);
                let power = Self::Power(lo).range(u);
                factor * if lo == hi { power } else { power.hull(Self::Power(hi).range(u)) }
            }
            (Self::Log, _) => Self::Power(-1.0).derivative_range(order - 1, u.max(Interval::ZERO)),
            (Self::Sin, _) => Self::Cos.derivative_range(order - 1, u),
            (Self::Cos, _) => -Self::Sin.derivative_range(order - 1, u),
            (Self::Abs, 1) => u.sign().filter(|_| !u.contains(0.0)).map_or(Interval::new(-1.0, 1.0), Interval::point),
            (Self::Abs, _) if u.contains(0.0) => Interval::ALL,
            (Self::Abs, _) => Interval::ZERO,
        }
    }

    /// Encloses the members of `u` at which the value lies in `image`.
    pub fn preimage(self, image: Interval, u: Interval) -> Interval {
        let either_sign = |size: Interval| match (u.meet(size), u.meet(-size)) {
            (Some(_), None) => size,
            (None, Some(_)) => -size,
            _ => size.hull(-size),
        };
        let root = |p: f64, image: Interval| {
            let Interval { lo, hi } = Interval::ONE / Interval::point(p);
            let image = image.max(Interval::ZERO);
            Self::Power(lo).range(image).hull(Self::Power(hi).range(image))
        };
        match self {
            Self::Power(p) if self.needs_nonnegative() => root(p, image),
            Self::Power(p) if p % 2.0 == 0.0 => either_sign(root(p, image)),
            Self::Power(p) => match image.sign() {
                Some(sign) => root(p, image * sign) * sign,
                None => root(p, image).hull(-root(p, -image)),
            },
            Self::Exp => Self::Log.range(image),
            Self::Log => Self::Exp.range(image),
            Self::Sin | Self::Cos => Interval::ALL,
            Self::Abs => either_sign(image.max(Interval::ZERO)),
        }
    }
}

/// The range of a sine wave with a crest at `crest`, given its values at the ends of `u`.
fn wave(u: Interval, crest: f64, ends: impl Fn(Interval) -> Interval) -> Interval {
    let full = Interval::new(-1.0, 1.0);
    if u.width().is_nan() || u.width() >= TAU {
        return full;
    }
    let slack = 16.0 * f64::EPSILON * (1.0 + u.size());
    let reaches = |phase: f64| phase + ((u.lo - slack - phase) / TAU).ceil() * TAU <= u.hi + slack;
    let ends = ends(u);
    Interval::new(
        if reaches(crest + PI) { -1.0 } else { full.clamp(ends.lo) },
        if reaches(crest) { 1.0 } else { full.clamp(ends.hi) },
    )
}
