//! The examiner's interval arithmetic. An exact operation is not widened, so a root or a pole on a bound is decided.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::support::expr::{Expr, Function};

/// How many doubles the system's elementary functions may be off by. Common C libraries state at most 2.
const LIBRARY_ERROR: usize = 3;
/// Below this size, the residual of a product or a quotient may underflow and cannot tell which way it was rounded.
const UNDERFLOW: f64 = 1e-290;

/// Holds the true values of an expression over a box, wherever it is defined.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub lo: f64,
    pub hi: f64,
    /// Whether the expression is sure to be defined and continuous on the whole box.
    pub regular: bool,
}

/// Rounds down, given the sign of the true value less the rounded one. NaN stands for an unknown sign.
fn down(rounded: f64, error: f64) -> f64 {
    if error >= 0.0 && rounded < f64::INFINITY { rounded } else { rounded.next_down() }
}

fn sum_down(a: f64, b: f64) -> f64 {
    let (large, small) = if a.abs() > b.abs() { (a, b) } else { (b, a) };
    down(a + b, small - ((a + b) - large))
}

fn product_down(a: f64, b: f64) -> f64 {
    match a * b {
        _ if a == 0.0 || b == 0.0 => 0.0,
        product if product.abs() < UNDERFLOW => near(product).lo,
        product => down(product, a.mul_add(b, -product)),
    }
}

/// NaN for ∞ / ∞, which the other corners of a box make up for.
fn quotient_down(a: f64, b: f64) -> f64 {
    match a / b {
        _ if a == 0.0 => 0.0,
        quotient if quotient.abs().min(a.abs()) < UNDERFLOW => near(quotient).lo,
        quotient => down(quotient, (-quotient).mul_add(b, a) * b.signum()),
    }
}

/// Holds the true value of a library function that gave `value`. It keeps the sign.
fn near(value: f64) -> Bracket {
    let (mut lo, mut hi) = (value.abs(), value.abs());
    for _ in 0..LIBRARY_ERROR {
        (lo, hi) = (lo.next_down().max(0.0), hi.next_up());
    }
    if value.is_sign_negative() { Bracket::new(-hi, -lo) } else { Bracket::new(lo, hi) }
}

impl Bracket {
    const UNKNOWN: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY, regular: false };

    pub fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi, regular: true }
    }

    pub fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn size(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn holds(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    pub fn widened(self, by: f64) -> Self {
        Self { lo: self.lo - by, hi: self.hi + by, ..self }
    }

    /// Each end moves outwards by a share of its own size.
    fn blurred(self, share: f64) -> Self {
        let outwards = |end: f64, sign: f64| end * (1.0 + sign * share * end.signum());
        Self { lo: outwards(self.lo, -1.0), hi: outwards(self.hi, 1.0), ..self }
    }

    fn provided(self, regular: bool) -> Self {
        Self { regular: self.regular && regular, ..self }
    }

    fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi)).provided(self.regular && other.regular)
    }

    pub fn negated(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo, ..self }
    }

    fn plus(self, other: Self) -> Self {
        Self::new(sum_down(self.lo, other.lo), -sum_down(-self.hi, -other.hi)).provided(self.regular && other.regular)
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    fn corners(self, other: Self, down: impl Fn(f64, f64) -> f64) -> Self {
        let least =
            |a: f64| if other.lo == other.hi { down(a, other.lo) } else { down(a, other.lo).min(down(a, other.hi)) };
        let lowest = |a: Self| if a.lo == a.hi { least(a.lo) } else { least(a.lo).min(least(a.hi)) };
        Self::new(lowest(self), -lowest(self.negated())).provided(self.regular && other.regular)
    }

    fn times(self, other: Self) -> Self {
        self.corners(other, product_down)
    }

    fn over(self, other: Self) -> Option<Self> {
        (other.size() > 0.0).then(|| if other.holds(0.0) { Self::UNKNOWN } else { self.corners(other, quotient_down) })
    }

    fn max(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.max(other.hi)).provided(self.regular && other.regular)
    }

    fn abs(self) -> Self {
        Self { lo: self.lo.max(-self.hi).max(0.0), hi: self.size(), ..self }
    }

    /// The part within a function's domain.
    fn within(self, lo: f64, hi: f64) -> Option<Self> {
        let part = Self { lo: self.lo.max(lo) + 0.0, hi: self.hi.min(hi) + 0.0, ..self };
        (part.lo <= part.hi).then(|| part.provided(lo <= self.lo && self.hi <= hi))
    }

    fn positive(self) -> Option<Self> {
        Some(self.within(0.0, f64::INFINITY).filter(|part| part.hi > 0.0)?.provided(self.lo > 0.0))
    }

    fn monotone(self, at: impl Fn(f64) -> Self) -> Self {
        if self.lo == self.hi { at(self.lo) } else { at(self.lo).hull(at(self.hi)) }.provided(self.regular)
    }

    fn power(self, exponent: f64) -> Option<Self> {
        let at = |u: f64| match exponent {
            2.0 | 3.0 | 4.0 if u.is_finite() => {
                (1..exponent as usize).fold(Self::point(u), |power, _| power.times(Self::point(u)))
            }
            0.5 if u > UNDERFLOW && u.sqrt().mul_add(u.sqrt(), -u) == 0.0 => Self::point(u.sqrt()),
            _ if u == 1.0 || (u == 0.0 && exponent > 0.0) => Self::point(u),
            _ => near(u.powf(exponent)),
        };
        match exponent {
            _ if exponent.fract() != 0.0 && exponent < 0.0 => Some(self.positive()?.monotone(at)),
            _ if exponent.fract() != 0.0 => Some(self.within(0.0, f64::INFINITY)?.monotone(at)),
            ..0.0 => Self::point(1.0).over(self)?.power(-exponent),
            1.0 => Some(self),
            _ if exponent % 2.0 == 0.0 => Some(self.abs().monotone(at)),
            _ => Some(self.monotone(at)),
        }
    }

    fn apply(self, function: Function) -> Option<Self> {
        use Function::{Abs, Acos, Asin, Atan, Cos, Cosh, Exp, Log, Log2, Log10, Sin, Sinh, Sqrt, Tan, Tanh};
        let at = |u: f64| match (function, u) {
            (Exp | Cos | Cosh, 0.0) => Self::point(1.0),
            (Sin | Tan | Asin | Atan | Sinh | Tanh, 0.0) | (Log | Log2 | Log10 | Acos, 1.0) => Self::point(0.0),
            _ => near(function.value(u)),
        };
        // A wave whose slope has one sign at both ends of less than half a period is monotone between them.
        let is_short = self.hi - self.lo < FRAC_PI_2;
        let keeps_sign = |slope: Function| is_short && (slope.value(self.lo) > 0.0) == (slope.value(self.hi) > 0.0);
        let unit = |u: Self| Self { lo: u.lo.clamp(-1.0, 1.0), hi: u.hi.clamp(-1.0, 1.0), ..u };
        Some(match function {
            Abs => self.abs(),
            Sqrt => self.power(0.5)?,
            Exp | Atan | Sinh => self.monotone(at),
            Tanh => unit(self.monotone(at)),
            Cosh => self.abs().monotone(at),
            Log | Log2 | Log10 => self.positive()?.monotone(at),
            Asin | Acos => self.within(-1.0, 1.0)?.monotone(at),
            Tan if keeps_sign(Cos) => self.monotone(at),
            Tan => Self::UNKNOWN,
            Sin | Cos if keeps_sign(if matches!(function, Sin) { Cos } else { Sin }) => unit(self.monotone(at)),
            Sin | Cos if self.hi - self.lo < PI => unit(self.monotone(at).widened(self.hi - self.lo)),
            Sin | Cos => Self::new(-1.0, 1.0).provided(self.regular),
        })
    }
}

/// a × variable + b with a single rounding, which survives cancellation, as of `0.3 - 0.1*x` at 3.
fn fused(terms: &[Expr], x: &[Bracket]) -> Option<Bracket> {
    let ([Expr::Number(b), term] | [term, Expr::Number(b)]) = terms else { return None };
    let (sign, term) = if let Expr::Negative(inner) = term { (-1.0, &**inner) } else { (1.0, term) };
    let Expr::Product(factor, variable) = term else { return None };
    let (Expr::Number(a), Expr::Variable(j, _)) = (&**factor, &**variable) else { return None };
    Some(x[*j].monotone(|u| {
        let plain = Bracket::point(sign * a).times(Bracket::point(u)).plus(Bracket::point(*b));
        let once = near((sign * a).mul_add(u, *b));
        Bracket::new(plain.lo.max(once.lo), plain.hi.min(once.hi))
    }))
}

/// A blur that moves no number. The result then holds what plain doubles give, as well as the true value.
pub const DOUBLES: f64 = f64::MIN_POSITIVE;

/// The values of an expression over a box, or `None` if it is defined nowhere there.
///
/// A `blur` above 0 lets each operation be off by that share, which covers other ways of computing the same thing.
pub fn enclose(expr: &Expr, x: &[Bracket], blur: f64) -> Option<Bracket> {
    let of = |operand: &Expr| enclose(operand, x, blur);
    let fold = |terms: &[Expr], join: fn(Bracket, Bracket) -> Bracket| {
        terms[1..].iter().try_fold(of(&terms[0])?, |so_far, term| Some(join(so_far, of(term)?)))
    };
    let exact = match expr {
        Expr::Number(number) => return Some(Bracket::point(*number)),
        Expr::Variable(index, _) => return Some(x[*index]),
        // The terms may be added in any order, so each counts with its own size.
        Expr::Sum(terms) if blur > 0.0 => {
            terms.iter().try_fold(Bracket::point(0.0), |sum, term| Some(sum.plus(of(term)?.blurred(blur))))?
        }
        Expr::Sum(terms) => fused(terms, x).or_else(|| fold(terms, Bracket::plus))?,
        Expr::Negative(a) => of(a)?.negated(),
        Expr::Product(a, b) => of(a)?.times(of(b)?),
        Expr::Quotient(a, b) => of(a)?.over(of(b)?)?,
        Expr::Power(base, exponent) => of(base)?.power(*exponent)?,
        Expr::Raised(base, exponent) => {
            of(base)?.apply(Function::Log)?.times(of(exponent)?).blurred(blur).apply(Function::Exp)?
        }
        Expr::Call(function, a) => of(a)?.apply(*function)?,
        Expr::Max(terms) => fold(terms, Bracket::max)?,
        Expr::Min(terms) => fold(terms, |a, b| a.negated().max(b.negated()).negated())?,
        Expr::Spelled(_, meaning) => of(meaning)?,
        Expr::Pieces(parts) => match of(&parts[0])?.minus(of(&parts[1])?) {
            test if test.hi <= 0.0 => of(&parts[2])?.provided(test.regular),
            test if test.lo > 0.0 => of(&parts[3])?.provided(test.regular),
            _ => parts[2..].iter().filter_map(of).reduce(Bracket::hull)?.provided(false),
        },
    };
    Some(if blur > 0.0 { exact.blurred(blur) } else { exact })
}
