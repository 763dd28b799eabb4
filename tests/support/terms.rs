//! Random functions of known curvature: each rule of the model check, and compositions of them.

use super::expr::Expr;
use super::model::Goal;
use super::space::{Space, dot};
use super::term::{Term, tidy, tidy_sum};

/// A curve, and the ends of the stretch of its argument on which it has the stated shape.
type Curve = (fn(&dyn Fn() -> Expr) -> Expr, f64, f64);

const CONVEX_CURVES: [Curve; 9] = [
    (|q| q() * q().log(), 0.05, 2.0),
    (|q| q().pow(3.0), 0.0, 1.5),
    (|q| -q().sin(), 0.05, 3.1),
    (|q| q().cos(), 1.6, 4.7),
    (|q| q() * q().exp(), -1.5, 1.0),
    (|q| (q().exp() + 1.0).log(), -3.0, 3.0),
    (|q| q().pow(4.0) - q().pow(3.0), 0.55, 1.6),
    (|q| -(q() / (q() + 1.0)), 0.0, 3.0),
    (|q| -(q() * (-q()).exp()), 0.0, 1.9),
];

const RISING_CURVES: [Curve; 6] = [
    (|q| q().pow(3.0), -1.0, 1.0),
    (|q| q() + 0.5 * q().sin(), -4.0, 4.0),
    (|q| q() / (q().pow(2.0) + 1.0), -0.9, 0.9),
    (|q| q().sin(), -1.5, 1.5),
    (|q| Expr::from(1.0) / ((-q()).exp() + 1.0), -4.0, 4.0),
    (|q| q().pow(3.0) + q(), -1.0, 1.0),
];

/// No curve leaves [−5, 5] on its stretch.
const CURVE_BOUND: f64 = 5.0;
/// Beyond this shift an expanded quadratic would lose its digits to cancellation, in any solver.
const EXPANDABLE_SHIFT: f64 = 10.0;

impl Space {
    pub fn several(&self, most: usize, term: impl Fn() -> Term) -> Vec<Term> {
        (0..self.dice.count(2..=most)).map(|_| term()).collect()
    }

    /// A row, and the constant that makes it vanish at a random point of the box.
    fn crossing(&self) -> (Vec<f64>, f64) {
        let row = self.row();
        let constant = -row.iter().map(|a| a * self.dice.tenths(0.0, 1.0)).sum::<f64>();
        (row, constant)
    }

    pub fn linear(&self) -> Term {
        let (row, constant) = self.crossing();
        self.affine(&row, constant)
    }

    pub fn linear_within(&self, low: f64, high: f64) -> Term {
        let row = self.row();
        let factor = (high - low) / row.iter().map(|a| a.abs()).sum::<f64>();
        let row: Vec<f64> = row.iter().map(|a| (a * factor * 100.0).trunc() / 100.0).collect();
        self.affine(&row, low - row.iter().map(|a| a.min(0.0)).sum::<f64>())
    }

    /// Affine, not negative, and possibly 0 on the boundary.
    pub fn slack(&self) -> Term {
        let open: Vec<&Term> = self.slacks.iter().filter(|slack| self.at_centre(&slack.expr) > 0.01).collect();
        if open.is_empty() { self.linear_within(0.1, 2.0) } else { self.dice.pick(&open).clone() }
    }

    /// Positive on the feasible set, though not always on its bounding box.
    pub fn positive_linear(&self) -> Term {
        let floor = self.dice.tenths(0.1, 1.0);
        if self.dice.chance(0.4) { self.slack().map(|t| t + floor) } else { self.linear_within(floor, floor + 3.0) }
    }

    /// A sum of squares; with fewer squares than variables it is singular.
    pub fn quadratic(&self) -> Term {
        let rows: Vec<_> = (0..self.dice.count(1..=self.size() + 1)).map(|_| self.crossing()).collect();
        let squares: Term = rows.iter().map(|(row, b)| self.affine(row, *b).map_even(|t| t.pow(2.0))).sum();
        if self.dice.chance(0.3) || self.shift.iter().any(|shift| shift.abs() > EXPANDABLE_SHIFT) {
            return squares;
        }
        let columns: Vec<Vec<f64>> = (0..self.size()).map(|j| rows.iter().map(|(row, _)| row[j]).collect()).collect();
        let offsets: Vec<f64> = rows.iter().map(|(row, b)| b - dot(row, &self.shift)).collect();
        let entry = |j: usize, k: usize| tidy(tidy_sum(dot(&columns[j], &columns[k])) / self.width[j] / self.width[k]);
        let matrix: Vec<Vec<f64>> = (0..self.size()).map(|j| (0..self.size()).map(|k| entry(j, k)).collect()).collect();
        let slope = |j: usize| tidy(tidy_sum(2.0 * dot(&columns[j], &offsets)) / self.width[j]) * self.variable(j);
        let expr = (0..self.size()).map(slope).fold(self.form(&matrix), |sum, term| sum + term);
        Term { expr: expr + tidy_sum(dot(&offsets, &offsets)), ..squares }
    }

    /// xᵀ matrix x.
    pub fn form(&self, matrix: &[Vec<f64>]) -> Expr {
        let monomial = |j: usize, k: usize| match matrix[j][k] {
            0.0 => Expr::from(0.0),
            entry if j == k => entry * self.variable(j).pow(2.0),
            entry => 2.0 * entry * (self.variable(j) * self.variable(k)),
        };
        let form: Expr = (0..self.size()).flat_map(|j| (j..self.size()).map(move |k| monomial(j, k))).sum();
        if self.is_vector { form.spelled(format!("quad(x, {})", self.matrix(matrix))) } else { form }
    }

    /// The squared distance to a point, in unit coordinates.
    pub fn squared_distance(&self, point: &[f64]) -> Term {
        (0..self.size()).map(|j| self.affine(&self.axis(j), -point[j]).map_even(|t| t.pow(2.0))).sum()
    }

    pub fn site(&self) -> Vec<f64> {
        (0..self.size()).map(|_| self.dice.tenths(0.0, 1.0)).collect()
    }

    pub fn norm(&self) -> Term {
        if self.dice.chance(0.5) {
            return self.squared_distance(&self.site()).map(Expr::sqrt);
        }
        let rows: Vec<_> = (0..self.dice.count(2..=3)).map(|_| self.crossing()).collect();
        let squares: Term = rows.iter().map(|(row, b)| self.affine(row, *b).map_even(|t| t.pow(2.0))).sum();
        if !self.is_vector {
            let rounding = self.dice.pick(&[0.0, 0.0, 1e-6, 0.1]);
            return squares.map(|t| (t + rounding).sqrt());
        }
        let (matrix, offsets): (Vec<_>, Vec<_>) = rows.iter().map(|(row, b)| self.in_x(row, *b)).unzip();
        let text = format!("norm({} * x + {})", self.matrix(&matrix), self.vector(&offsets));
        squares.map(|t| t.sqrt().spelled(text.clone()))
    }

    /// Convex and piecewise linear.
    pub fn kink(&self) -> Term {
        match self.dice.below(4) {
            0 => self.linear().map_even(Expr::abs),
            1 => self.several(3, || self.linear().map_even(Expr::abs)).into_iter().sum(),
            2 => Term::largest(self.several(4, || self.linear())),
            _ => self.linear().map(|t| Expr::Max(vec![t, 0.0.into()])),
        }
    }

    fn curve(&self, curves: &[Curve]) -> Term {
        let (shape, low, high) = self.dice.pick(curves);
        let argument = self.linear_within(low, high).expr;
        Term { expr: shape(&|| argument.clone()), low: -CURVE_BOUND, high: CURVE_BOUND }
    }

    pub fn convex_curve(&self) -> Term {
        self.curve(&CONVEX_CURVES)
    }

    /// Quasiconvex and quasiconcave.
    pub fn rising_curve(&self) -> Term {
        self.curve(&RISING_CURVES)
    }

    /// Composed of at most `depth` rules.
    pub fn convex(&self, depth: usize) -> Term {
        let inner = || self.convex(depth - 1);
        match self.dice.below(if depth == 0 { 7 } else { 14 }) {
            0 => self.linear(),
            1 => self.quadratic(),
            2 => self.norm(),
            3 => self.kink(),
            4 => self.convex_curve(),
            5 => self.linear_within(-2.0, 2.0).map(Expr::exp),
            6 => self.linear_within(-1.2, 1.2).map_even(|t| t.pow(4.0)),
            7 | 8 => self.several(3, inner).into_iter().sum(),
            9 => Term::largest(self.several(3, inner)),
            10 => inner().starting_at(-1.0).map(Expr::exp),
            11 => self.power(inner().starting_at(0.1), &[1.5, 2.0, 3.0]),
            12 => self.power(self.positive_concave(depth - 1), &[-0.5, -1.0, -2.0]),
            _ => self.concave(depth).negated(),
        }
    }

    /// Composed of at most `depth` rules.
    pub fn concave(&self, depth: usize) -> Term {
        let positive = || self.positive_concave(depth - 1);
        match self.dice.below(if depth == 0 { 1 } else { 7 }) {
            0 => self.convex(depth.saturating_sub(1)).negated(),
            1 => positive().map(Expr::log),
            2 => self.power(positive(), &[0.3, 0.5, 0.8]),
            3 => Term::least(self.several(3, || self.concave(depth - 1))),
            4 => positive().map(|t| Expr::from(1.0) - (-t).exp()),
            5 => self.mean(positive),
            _ => self.several(2, || self.concave(depth - 1)).into_iter().sum(),
        }
    }

    pub fn positive_concave(&self, depth: usize) -> Term {
        let floor = self.dice.tenths(0.2, 1.0);
        if self.dice.chance(0.4) { self.positive_linear() } else { self.concave(depth).starting_at(floor) }
    }

    pub fn power(&self, base: Term, exponents: &[f64]) -> Term {
        match self.dice.pick(exponents) {
            0.5 => base.map(Expr::sqrt),
            -1.0 => base.map(|t| Expr::from(2.0) / t),
            exponent => base.map(|t| t.pow(exponent)),
        }
    }

    /// A concave product of concave factors that are not negative.
    pub fn mean(&self, factor: impl Fn() -> Term) -> Term {
        let share = self.dice.tenths(0.2, 0.7);
        let rest = tidy_sum(self.dice.pick(&[1.0, 1.0, 0.9]) - share);
        if self.dice.chance(0.3) {
            return factor().times(factor()).map(Expr::sqrt);
        }
        self.power(factor(), &[share]).times(self.power(factor(), &[rest]))
    }

    /// A quasiconcave product, whose factors may vanish on the boundary.
    pub fn product(&self, depth: usize) -> Term {
        let factor = || if self.dice.chance(0.4) { self.slack() } else { self.positive_concave(depth) };
        let powers = self.several(3, || self.power(factor(), &[1.0, 1.0, 1.0, 0.4, 0.5, 0.7, 2.0]));
        powers.into_iter().reduce(Term::times).unwrap()
    }

    /// Quasiconvex.
    pub fn convex_over_concave(&self, depth: usize) -> Term {
        let numerator = if self.dice.chance(0.2) { self.norm() } else { self.convex(depth).starting_at(0.1) };
        numerator.over(self.positive_concave(depth))
    }

    /// Quasiconcave.
    pub fn concave_over_convex(&self, depth: usize) -> Term {
        let numerator = if self.dice.chance(0.2) { self.slack() } else { self.positive_concave(depth) };
        numerator.over(self.convex(depth).starting_at(self.dice.tenths(0.3, 1.0)))
    }

    /// A strictly increasing function of a term.
    pub fn rising(&self, term: Term) -> Term {
        match self.dice.below(5) {
            0 => term.starting_at(-1.0).map(Expr::exp),
            1 => term.starting_at(0.2).map(Expr::log),
            2 => term.starting_at(0.0).map(|t| Expr::from(1.0) - (-t).exp()),
            3 => self.power(term.starting_at(0.5), &[-1.0, -2.0]).negated(),
            _ => self.power(term.starting_at(0.1), &[0.3, 0.5, 2.0, 3.0]),
        }
    }

    /// A strictly decreasing function of a term.
    pub fn falling(&self, term: Term) -> Term {
        match self.dice.below(3) {
            0 => term.starting_at(-1.0).map(|t| (-t).exp()),
            1 => self.power(term.starting_at(0.5), &[-0.5, -1.0]),
            _ => term.negated(),
        }
    }

    pub fn quasiconvex(&self, depth: usize) -> Term {
        match self.dice.below(if depth == 0 { 5 } else { 8 }) {
            0 => self.convex(depth),
            1 => self.linear().over(self.positive_linear()),
            2 => self.convex(depth).over(self.positive_linear()),
            3 => self.convex_over_concave(depth),
            4 => self.rising_curve(),
            5 => self.rising(self.quasiconvex(depth - 1)),
            6 => self.falling(self.quasiconcave(depth - 1)),
            _ => Term::largest(self.several(3, || self.quasiconvex(depth - 1))),
        }
    }

    pub fn quasiconcave(&self, depth: usize) -> Term {
        match self.dice.below(if depth == 0 { 5 } else { 8 }) {
            0 => self.concave(depth),
            1 => self.product(depth),
            2 => self.concave(depth).over(self.positive_linear()),
            3 => self.concave_over_convex(depth),
            4 => self.rising_curve(),
            5 => self.rising(self.quasiconcave(depth - 1)),
            6 => self.falling(self.quasiconvex(depth - 1)),
            _ => Term::least(self.several(3, || self.quasiconcave(depth - 1))),
        }
    }

    /// Minimises the first term or maximises the second.
    pub fn either(&self, minimised: impl Fn() -> Term, maximised: impl Fn() -> Term) -> Goal {
        if self.dice.chance(0.55) { Goal::min(minimised().expr) } else { Goal::max(maximised().expr) }
    }

    pub fn any_goal(&self, depth: usize) -> Goal {
        self.either(|| self.quasiconvex(depth), || self.quasiconcave(depth))
    }
}
