//! The smooth building blocks of a programme, with their enclosures.

use std::rc::Rc;

use super::Affine;
use super::kernels::dot;
use crate::expr::{Curve, Function, Interval, Tape};

#[derive(Clone, Debug)]
pub enum AtomKind {
    Curve(Curve),
    /// uᵀ M u, with M symmetric, positive semidefinite and stored by rows.
    Quadratic(Rc<[f64]>),
    /// The sum of the squares of all arguments but the last, over the last.
    QuadOverLinear,
    /// t f(u / t), of the arguments u and t.
    Perspective(Function),
    /// Π uᵢ^wᵢ, with positive weights that sum to at most 1.
    Mean(Vec<f64>),
    /// A function of unknown curvature, which supports no bound.
    Opaque(Tape),
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: AtomKind,
    pub arguments: Vec<Affine>,
    /// For each argument, a range that holds it at every feasible point.
    pub domain: Vec<Interval>,
    /// The first argument's range at which tangents may be taken. A curve's can lack a sliver at each end of its domain.
    pub core: Interval,
    /// 1 if convex, −1 if concave, 0 if unknown.
    pub curvature: f64,
}

/// A mean's weights are quotients of the user's powers, so they carry a rounding.
fn mean_range(weights: &[f64], u: impl Iterator<Item = Interval>) -> Interval {
    Function::Exp
        .range(weights.iter().zip(u).map(|(&weight, u)| Interval::around(weight) * Function::Log.range(u)).sum())
}

impl AtomKind {
    pub fn value(&self, u: &[f64]) -> f64 {
        let (last, others) = (u[u.len() - 1], &u[..u.len() - 1]);
        match self {
            Self::Curve(curve) => curve.value(last),
            Self::Quadratic(matrix) => matrix.chunks(u.len()).zip(u).map(|(row, own)| own * dot(row, u)).sum(),
            Self::QuadOverLinear => others.iter().map(|u| u * u).sum::<f64>() / last,
            Self::Perspective(function) => last * function.value(u[0] / last),
            Self::Mean(weights) => {
                weights.iter().zip(u).map(|(&weight, &u)| Function::Power(weight).value(u)).product()
            }
            Self::Opaque(tape) => tape.differentiate(u, &mut vec![0.0; u.len()], &mut []),
        }
    }

    /// Encloses the value at `u`, and appends enclosures of the partial derivatives to `slopes`.
    pub fn tangent(&self, u: &[f64], slopes: &mut Vec<Interval>) -> Interval {
        let points = || u.iter().map(|&u| Interval::point(u));
        match self {
            Self::Curve(curve) => {
                let (value, slope) = curve.tangent(u[0]);
                slopes.push(slope);
                value
            }
            Self::Quadratic(matrix) => {
                let exact = vec![0.0; u.len()];
                let mut value = Interval::ZERO;
                for (row, &own) in matrix.chunks(u.len()).zip(u) {
                    let half_slope = Interval::dot(row, u, &exact);
                    value += half_slope * own;
                    slopes.push(half_slope * 2.0);
                }
                value
            }
            Self::QuadOverLinear => {
                let last = Interval::point(u[u.len() - 1]);
                let mut squares = Interval::ZERO;
                for ratio in points().take(u.len() - 1).map(|u| u / last) {
                    squares += ratio.square();
                    slopes.push(ratio * 2.0);
                }
                slopes.push(-squares);
                squares * last
            }
            Self::Perspective(function) => {
                let ratio = Interval::point(u[0]) / Interval::point(u[1]);
                let (value, slope) = (function.range(ratio), function.derivative_range(1, ratio));
                slopes.extend([slope, value - ratio * slope]);
                if ratio.is_finite() { value * u[1] } else { Interval::ALL }
            }
            Self::Mean(weights) => {
                let value = mean_range(weights, points());
                slopes.extend(weights.iter().zip(points()).map(|(&weight, u)| value * Interval::around(weight) / u));
                value
            }
            Self::Opaque(_) => {
                slopes.extend(u.iter().map(|_| Interval::ALL));
                Interval::ALL
            }
        }
    }

    /// Encloses the values over a box of arguments.
    pub fn range(&self, u: &[Interval]) -> Interval {
        match self {
            Self::Curve(curve) => curve.range(u[0]),
            Self::Quadratic(_) | Self::QuadOverLinear => Interval::NONNEGATIVE,
            Self::Perspective(function) => u[1] * function.range(u[0] / u[1]),
            Self::Mean(weights) => mean_range(weights, u.iter().copied()),
            Self::Opaque(_) => Interval::ALL,
        }
    }
}

impl Atom {
    pub fn curve(curve: Curve, argument: Affine, domain: Interval, curvature: f64) -> Self {
        Self { domain: vec![domain], curvature, ..Self::new(AtomKind::Curve(curve), vec![argument]) }
    }

    /// t f(u / t), where f has this curvature on `domain`, which is the whole line or a half of it from zero.
    pub fn perspective(function: Function, [u, t]: [Affine; 2], domain: Interval, curvature: f64) -> Self {
        let domain = vec![domain, Interval::NONNEGATIVE];
        Self { domain, curvature, ..Self::new(AtomKind::Perspective(function), vec![u, t]) }
    }

    /// A shape on its natural domain. A curve or a perspective gets no curvature from here.
    pub fn new(kind: AtomKind, arguments: Vec<Affine>) -> Self {
        let mut domain = vec![Interval::ALL; arguments.len()];
        let curvature = match kind {
            AtomKind::Quadratic(_) => 1.0,
            AtomKind::QuadOverLinear => {
                domain[arguments.len() - 1] = Interval::NONNEGATIVE;
                1.0
            }
            AtomKind::Mean(_) => {
                domain.fill(Interval::NONNEGATIVE);
                -1.0
            }
            AtomKind::Curve(_) | AtomKind::Perspective(_) | AtomKind::Opaque(_) => 0.0,
        };
        Self { kind, arguments, domain, core: Interval::ALL, curvature }
    }

    /// Encloses argument k at the feasible points in a box.
    pub fn argument_range(&self, k: usize, bounds: &[Interval]) -> Interval {
        self.arguments[k].range(|index| bounds[index]).meet(self.domain[k]).unwrap_or(self.domain[k])
    }
}
