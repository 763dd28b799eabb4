//! A model as the examiner knows it: its text, and its meaning apart from that text.

use std::fmt::{self, Display, Formatter};

use paretoscope::{Options, Tolerance};

use super::expr::Expr;

/// A constraint may be broken by this share of the size of its sides and of the variables.
const FEASIBILITY: f64 = 1e-8;

#[derive(Clone, Debug)]
pub struct Goal {
    pub expr: Expr,
    /// 1 to minimise, −1 to maximise: the factor that gives the minimisation form.
    pub sign: f64,
    /// A change that counts as large, for when the objective is constant on the front.
    pub unit: f64,
}

impl Goal {
    pub fn min(expr: Expr) -> Self {
        Self { expr, sign: 1.0, unit: 1.0 }
    }

    pub fn max(expr: Expr) -> Self {
        Self { expr, sign: -1.0, unit: 1.0 }
    }

    /// The same preference, measured as `factor` × value + `shift`.
    pub fn measured(self, factor: f64, shift: f64) -> Self {
        Self { expr: factor * self.expr + shift, sign: self.sign * factor.signum(), unit: self.unit * factor.abs() }
    }
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub left: Expr,
    /// `<=`, `>=` or `==`.
    pub relation: &'static str,
    pub right: Expr,
    /// Whether it holds with no slack all along the model's axes, so that only rounding can break it there.
    pub pinned: bool,
}

impl Constraint {
    /// The factor that makes left − right positive where an inequality is broken.
    pub fn sign(&self) -> f64 {
        if self.relation == ">=" { -1.0 } else { 1.0 }
    }

    pub fn holds(&self, x: &[f64], tolerance: f64, size: f64) -> bool {
        let (left, right) = (self.left.value(x), self.right.value(x));
        let excess = if self.relation == "==" { (left - right).abs() } else { self.sign() * (left - right) };
        excess <= 0.0 || (excess.is_finite() && excess <= tolerance * (left.abs() + right.abs() + size))
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    pub variables: Vec<String>,
    pub declarations: Vec<String>,
    pub goals: Vec<Goal>,
    /// Each is defined wherever those before it hold.
    pub constraints: Vec<Constraint>,
    /// The order of the constraints in the text.
    pub written_order: Vec<usize>,
    /// A feasible point.
    pub centre: Vec<f64>,
    /// The semi-axes of an ellipsoid about the centre that holds the feasible set and has its dimension.
    pub axes: Vec<Vec<f64>>,
}

impl Model {
    /// In minimisation form.
    pub fn outcome(&self, x: &[f64]) -> Vec<f64> {
        self.goals.iter().map(|goal| goal.sign * goal.expr.value(x)).collect()
    }

    /// Turns the user's signs into minimisation form, and back.
    pub fn flipped(&self, y: &[f64]) -> Vec<f64> {
        y.iter().zip(&self.goals).map(|(y, goal)| goal.sign * y).collect()
    }

    /// A constraint that `x` breaks by more than the tolerance for variables of that `size`.
    pub fn broken(&self, x: &[f64], size: f64) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint| !constraint.holds(x, FEASIBILITY, size))
    }

    /// The point with these coordinates along the axes.
    pub fn point(&self, coordinates: &[f64]) -> Vec<f64> {
        let along = |j: usize| self.axes.iter().zip(coordinates).map(|(axis, z)| axis[j] * z).sum::<f64>();
        self.centre.iter().enumerate().map(|(j, centre)| centre + along(j)).collect()
    }

    /// The first constraint that cuts off a point on the axes, with no tolerance.
    pub fn excluding(&self, x: &[f64]) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint| !constraint.pinned && !constraint.holds(x, 0.0, 0.0))
    }

    /// Coarser with more objectives, so that every front takes some hundreds of rays.
    pub fn percent(&self) -> f64 {
        [1.0, 1.0, 5.0, 15.0, 25.0][self.goals.len() - 1]
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.tolerance = Tolerance::Relative(self.percent() / 100.0);
        options
    }
}

impl Display for Constraint {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} {}", self.left, self.relation, self.right)
    }
}

impl Display for Model {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.declarations.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        for (goal, number) in self.goals.iter().zip(1..) {
            writeln!(out, "{} f{number}: {}", if goal.sign > 0.0 { "minimize" } else { "maximize" }, goal.expr)?;
        }
        writeln!(out, "subject to")?;
        self.written_order.iter().try_for_each(|&index| writeln!(out, "  {}", self.constraints[index]))
    }
}
