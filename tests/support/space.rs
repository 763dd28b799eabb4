//! A model under construction.
//!
//! Recipes think in unit coordinates u, in which the feasible set lies in [0, 1]ⁿ and holds a known centre. The text
//! has x = width × (u + shift), so any recipe can be written at any scale and any distance from zero.

use std::cell::RefCell;

use super::dice::Dice;
use super::expr::{Expr, listed};
use super::model::{Constraint, Goal, Model};
use super::term::{Term, tidy, tidy_sum};

/// A row that keeps less than this length after orthogonalisation depends on the earlier ones.
const DEPENDENT: f64 = 1e-9;

pub struct Space {
    pub dice: Dice,
    pub width: Vec<f64>,
    pub shift: Vec<f64>,
    /// In unit coordinates.
    pub centre: Vec<f64>,
    /// How far the feasible set may reach from the centre in any unit coordinate.
    pub reach: f64,
    /// Whether the variables are one vector `x`.
    pub is_vector: bool,
    pub constraints: Vec<Constraint>,
    /// Affine terms that the constraints keep from being negative, and that may be 0 on the boundary.
    pub slacks: Vec<Term>,
    /// The normals of the hyperplanes that hold the whole feasible set, in unit coordinates.
    pub normals: Vec<Vec<f64>>,
    parameters: RefCell<Vec<String>>,
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Space {
    pub fn new(dice: Dice, size: usize) -> Self {
        Self {
            width: (0..size).map(|_| dice.pick(&[1.0, 1.0, 2.0, 4.0, 10.0])).collect(),
            shift: (0..size).map(|_| dice.pick(&[0.0, 0.0, 0.0, -0.5, 0.5])).collect(),
            centre: (0..size).map(|_| dice.tenths(0.3, 0.7)).collect(),
            reach: 1.0,
            is_vector: size > 1 && dice.chance(0.3),
            constraints: Vec::new(),
            slacks: Vec::new(),
            normals: Vec::new(),
            parameters: RefCell::default(),
            dice,
        }
    }

    pub fn size(&self) -> usize {
        self.centre.len()
    }

    pub fn variable(&self, j: usize) -> Expr {
        Expr::Variable(j, if self.is_vector { format!("x[{}]", j + 1) } else { format!("x{}", j + 1) })
    }

    /// The value of variable j at a unit coordinate.
    pub fn place(&self, j: usize, u: f64) -> f64 {
        tidy(self.width[j] * tidy_sum(u + self.shift[j]))
    }

    fn placed_centre(&self) -> Vec<f64> {
        (0..self.size()).map(|j| self.place(j, self.centre[j])).collect()
    }

    pub fn at_centre(&self, expr: &Expr) -> f64 {
        expr.value(&self.placed_centre())
    }

    pub fn axis(&self, j: usize) -> Vec<f64> {
        (0..self.size()).map(|k| f64::from(k == j)).collect()
    }

    /// Coefficients of which some, never all, are 0.
    pub fn row(&self) -> Vec<f64> {
        let density = (3.0 / self.size() as f64).min(0.8);
        let coefficient = |_| if self.dice.chance(density) { self.dice.tenths(-2.0, 2.0) } else { 0.0 };
        let row: Vec<f64> = (0..self.size()).map(coefficient).collect();
        if row.iter().all(|&a| a == 0.0) { self.row() } else { row }
    }

    /// The coefficients and the constant that give row·u + constant in terms of x.
    pub fn in_x(&self, row: &[f64], constant: f64) -> (Vec<f64>, f64) {
        let coefficients = row.iter().zip(&self.width).map(|(a, width)| tidy(tidy_sum(*a) / width)).collect();
        (coefficients, tidy(tidy_sum(constant - dot(row, &self.shift))))
    }

    pub fn combination(&self, coefficients: &[f64]) -> Expr {
        coefficients.iter().enumerate().map(|(j, &a)| a * self.variable(j)).sum()
    }

    /// row·u + constant.
    pub fn affine(&self, row: &[f64], constant: f64) -> Term {
        let (coefficients, offset) = self.in_x(row, constant);
        Term {
            expr: self.combination(&coefficients) + offset,
            low: constant + row.iter().map(|a| a.min(0.0)).sum::<f64>(),
            high: constant + row.iter().map(|a| a.max(0.0)).sum::<f64>(),
        }
    }

    /// Declares a vector and gives its name.
    pub fn vector(&self, values: &[f64]) -> String {
        self.declare(listed(values.iter().map(|&value| Expr::Number(value))))
    }

    /// Declares a matrix and gives its name.
    pub fn matrix(&self, rows: &[Vec<f64>]) -> String {
        self.declare(listed(rows.iter().map(|row| format!("[{}]", listed(row.iter().map(|&a| Expr::Number(a)))))))
    }

    fn declare(&self, elements: String) -> String {
        let mut parameters = self.parameters.borrow_mut();
        let name = format!("c{}", parameters.len() + 1);
        parameters.push(format!("param {name} = [{elements}]"));
        name
    }

    pub fn require(&mut self, left: Expr, relation: &'static str, right: impl Into<Expr>) {
        self.constraints.push(Constraint { left, relation, right: right.into(), pinned: false });
    }

    /// Adds a constraint that has no slack on the hyperplanes of `normals`.
    pub fn pin(&mut self, left: Expr, relation: &'static str, right: impl Into<Expr>) {
        self.constraints.push(Constraint { left, relation, right: right.into(), pinned: true });
    }

    pub fn finish(self, goals: Vec<Goal>) -> Model {
        let mut written_order: Vec<usize> = (0..self.constraints.len()).collect();
        if self.dice.chance(0.5) {
            self.dice.shuffle(&mut written_order);
        }
        let vector = self.is_vector.then(|| format!("var x[{}]", self.size()));
        Model {
            variables: (0..self.size()).map(|j| self.variable(j).to_string()).collect(),
            declarations: vector.into_iter().chain(self.parameters.take()).collect(),
            centre: self.placed_centre(),
            axes: self.free_axes(),
            constraints: self.constraints,
            goals,
            written_order,
        }
    }

    /// Gram–Schmidt on the normals and then on the coordinate axes leaves the directions in which x can move.
    fn free_axes(&self) -> Vec<Vec<f64>> {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut extend = |mut row: Vec<f64>| {
            for unit in basis.iter().chain(&basis) {
                let along = dot(unit, &row);
                row.iter_mut().zip(unit).for_each(|(a, unit)| *a -= along * unit);
            }
            let length = dot(&row, &row).sqrt();
            row.iter_mut().for_each(|a| *a /= length);
            (length > DEPENDENT).then(|| basis.push(row.clone())).map(|()| row)
        };
        self.normals.iter().for_each(|normal| drop(extend(normal.clone())));
        let radius = self.reach * (self.size() as f64).sqrt();
        let stretch = |unit: Vec<f64>| unit.iter().zip(&self.width).map(|(a, width)| a * width * radius).collect();
        (0..self.size()).filter_map(|j| extend(self.axis(j))).map(stretch).collect()
    }
}
