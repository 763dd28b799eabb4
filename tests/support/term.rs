//! An expression with bounds on its values, which let a recipe keep denominators positive and roots real.

use super::expr::Expr;

#[derive(Clone)]
pub struct Term {
    pub expr: Expr,
    pub low: f64,
    pub high: f64,
}

/// The short decimal that rounding errors have moved `number` away from.
pub fn tidy(number: f64) -> f64 {
    format!("{number:.13e}").parse().unwrap()
}

/// As [`tidy`], for a sum of numbers of about unit size, which may have cancelled.
pub fn tidy_sum(number: f64) -> f64 {
    (number * 1e8).round() / 1e8
}

pub fn hundredths_above(number: f64) -> f64 {
    (tidy_sum(number * 100.0)).ceil() / 100.0
}

impl Term {
    /// Applies a function that is monotone between the bounds.
    pub fn map(self, function: impl Fn(Expr) -> Expr) -> Self {
        let [a, b] = [self.low, self.high].map(|end| function(end.into()).value(&[]));
        Self { expr: function(self.expr), low: a.min(b), high: a.max(b) }
    }

    /// Applies an even function that rises from 0.
    pub fn map_even(self, function: impl Fn(Expr) -> Expr) -> Self {
        Self { low: 0.0, high: self.high.max(-self.low), ..self }.map(function)
    }

    pub fn negated(self) -> Self {
        self.map(|t| -t)
    }

    pub fn plus(self, other: Self) -> Self {
        Self { expr: self.expr + other.expr, low: self.low + other.low, high: self.high + other.high }
    }

    /// Of two terms that are not negative.
    pub fn times(self, other: Self) -> Self {
        Self { expr: self.expr * other.expr, low: self.low * other.low, high: self.high * other.high }
    }

    /// By a positive term.
    pub fn over(self, other: Self) -> Self {
        let low = (self.low / other.low).min(self.low / other.high);
        let high = (self.high / other.low).max(self.high / other.high);
        Self { expr: self.expr / other.expr, low, high }
    }

    pub fn largest(terms: Vec<Self>) -> Self {
        Self::extreme(terms, f64::max, Expr::Max)
    }

    pub fn least(terms: Vec<Self>) -> Self {
        Self::extreme(terms, f64::min, Expr::Min)
    }

    fn extreme(terms: Vec<Self>, choose: fn(f64, f64) -> f64, join: fn(Vec<Expr>) -> Expr) -> Self {
        let low = terms.iter().map(|term| term.low).reduce(choose).unwrap();
        let high = terms.iter().map(|term| term.high).reduce(choose).unwrap();
        Self { expr: join(terms.into_iter().map(|term| term.expr).collect()), low, high }
    }

    /// Shifted to start at `floor`, and shrunk if its values may spread over more than about 3.
    pub fn starting_at(self, floor: f64) -> Self {
        let factor: f64 = format!("{:.0e}", (3.0 / (self.high - self.low)).min(1.0)).parse().unwrap();
        let shift = hundredths_above(floor - factor * self.low);
        self.map(|t| factor * t + shift)
    }
}

impl std::iter::Sum for Term {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Self::plus).unwrap()
    }
}
