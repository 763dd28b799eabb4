//! Random convex feasible sets. Each lies in the unit box and holds the space's centre.

use super::expr::Expr;
use super::model::Constraint;
use super::space::{Space, dot};
use super::term::{Term, hundredths_above, tidy, tidy_sum};

impl Space {
    /// A box, a simplex or a ball, cut by a few more constraints.
    pub fn ordinary_set(&mut self) {
        match self.dice.below(8) {
            0 => self.simplex(),
            1 => self.ball(),
            _ => self.unit_box(),
        }
        for _ in 0..self.dice.count(0..=3) {
            if self.dice.chance(0.7) { self.half_space(&self.row()) } else { self.convex_constraint() }
        }
    }

    pub fn unit_box(&mut self) {
        for j in 0..self.size() {
            self.bound(j, ">=", 0.0);
            self.bound(j, "<=", 1.0);
        }
    }

    /// A box that reaches this many widths beyond the region of interest.
    pub fn wide_box(&mut self, reach: f64) {
        self.reach = reach + 1.0;
        for j in 0..self.size() {
            self.require(self.variable(j), ">=", self.place(j, -reach));
            self.require(self.variable(j), "<=", self.place(j, reach));
        }
    }

    pub fn bound(&mut self, j: usize, relation: &'static str, u: f64) {
        let (variable, end) = (self.variable(j), Expr::from(self.place(j, u)));
        self.require(variable.clone(), relation, end.clone());
        let distance = if relation == ">=" { variable - end } else { end - variable };
        self.slacks.push(Term { expr: tidy(1.0 / self.width[j]) * distance, low: 0.0, high: 1.0 });
    }

    fn simplex(&mut self) {
        self.centre = vec![(100 / (self.size() + 1)) as f64 / 100.0; self.size()];
        (0..self.size()).for_each(|j| self.bound(j, ">=", 0.0));
        self.at_most(&vec![1.0; self.size()], 1.0);
    }

    fn ball(&mut self) {
        self.centre.fill(0.5);
        let squares = self.squared_distance(&self.centre).expr;
        if self.dice.chance(0.5) { self.require(squares, "<=", 0.25) } else { self.require(squares.sqrt(), "<=", 0.5) }
    }

    /// The two sides of row·u = level, with the variables on the left.
    fn sides(&self, row: &[f64], level: f64) -> (Expr, f64) {
        let (coefficients, constant) = self.in_x(row, -level);
        (self.combination(&coefficients), -constant)
    }

    fn through_centre(&self, row: &[f64]) -> (Expr, f64) {
        self.sides(row, dot(row, &self.centre))
    }

    fn at_most(&mut self, row: &[f64], level: f64) {
        let (left, right) = self.sides(row, level);
        let high = level - self.affine(row, 0.0).low;
        self.slacks.push(Term { expr: Expr::from(right) - left.clone(), low: 0.0, high });
        self.require(left, "<=", right);
    }

    pub fn half_space(&mut self, row: &[f64]) {
        self.at_most(row, dot(row, &self.centre) + self.dice.tenths(0.1, 0.5));
    }

    /// A level a little above the term's value at the centre.
    fn level_above(&self, term: &Term) -> f64 {
        let value = self.at_centre(&term.expr);
        hundredths_above(value + 0.01 + self.dice.uniform() * 0.2 * (term.high - value).min(3.0))
    }

    pub fn convex_constraint(&mut self) {
        let depth = self.dice.below(2);
        let (left, right) = (self.convex(depth), if self.dice.chance(0.3) { Some(self.concave(depth)) } else { None });
        let level =
            self.level_above(&right.iter().fold(left.clone(), |left, right| left.plus(right.clone().negated())));
        self.require(left.expr, "<=", right.map_or(level.into(), |right| right.expr + level));
    }

    pub fn quasiconvex_constraint(&mut self) {
        let depth = self.dice.below(2);
        if self.dice.chance(0.5) {
            let term = self.quasiconvex(depth);
            self.require(term.expr.clone(), "<=", self.level_above(&term));
        } else {
            let term = self.quasiconcave(depth);
            self.require(term.expr.clone(), ">=", -self.level_above(&term.negated()));
        }
    }

    pub fn equality(&mut self, row: Vec<f64>) {
        let (left, right) = self.through_centre(&row);
        self.pin(left, "==", right);
        self.normals.push(row);
    }

    /// Repeats what the equalities so far say, as a combination of them.
    pub fn dependent_equality(&mut self) {
        let weights: Vec<f64> = self.normals.iter().map(|_| self.dice.pick(&[1.0, 2.0, 3.0, -1.0, 0.1])).collect();
        let entry = |j: usize| tidy_sum(self.normals.iter().zip(&weights).map(|(row, weight)| weight * row[j]).sum());
        let (left, right) = self.through_centre(&(0..self.size()).map(entry).collect::<Vec<_>>());
        self.pin(left, self.dice.pick(&["==", "==", "<=", ">="]), right);
    }

    /// A box, and linear inequalities that together leave no slack.
    pub fn flat_set(&mut self) {
        self.unit_box();
        let rows = match self.dice.below(4) {
            0 => {
                // The bounds that follow from the box hold two variables at 0.
                self.centre[..2].fill(0.0);
                let mut both = vec![0.0; self.size()];
                both[..2].fill(1.0);
                self.normals.extend([self.axis(0), self.axis(1)]);
                vec![both]
            }
            1 => closed_cycle(vec![self.axis(0)]),
            2 => closed_cycle(vec![self.row()]),
            _ => closed_cycle(vec![self.row(), self.row()]),
        };
        for row in rows {
            let (left, right) = self.through_centre(&row);
            self.pin(left, "<=", right);
            self.normals.push(row);
        }
    }

    /// A box, and a convex constraint that holds only where it has no slack. All numbers are exact in binary.
    pub fn touching_set(&mut self) {
        self.centre.fill(0.5);
        self.width.fill(self.dice.pick(&[1.0, 2.0, 4.0]));
        self.unit_box();
        let off = |j: usize, u: f64| self.affine(&self.axis(j), -u).expr;
        let (left, right, held) = match self.dice.below(4) {
            0 => (off(0, 0.5).pow(2.0), 0.0, 1),
            1 => (off(0, 0.5).abs(), 0.0, 1),
            2 => ((off(0, 0.5).pow(2.0) + off(1, 0.5).pow(2.0)).sqrt(), 0.0, 2),
            _ => {
                let disc = off(0, 0.25).pow(2.0) + off(1, 0.5).pow(2.0);
                self.pin(self.variable(0), ">=", self.place(0, 0.5));
                (disc, 0.0625, 2)
            }
        };
        self.pin(left, "<=", right);
        (0..held).for_each(|j| self.normals.push(self.axis(j)));
    }

    /// A slab, a wedge or a tube about the centre.
    pub fn thin_constraint(&mut self) {
        let thickness = self.dice.power_of_ten(-9, -3);
        let (left, right) = self.through_centre(&self.row());
        match self.dice.below(4) {
            0 => self.require((left - right).abs(), "<=", thickness),
            1 => self.require((left - right).pow(2.0), "<=", tidy(thickness * thickness).max(1e-12)),
            shape => {
                let opening = if shape == 2 { 1.0.into() } else { self.linear_within(0.1, 2.0).expr };
                self.require(left.clone(), ">=", right - thickness);
                self.require(left, "<=", thickness * opening + right);
            }
        }
    }

    /// A constraint that changes nothing. Only for a set with all the bounds of the unit box.
    pub fn redundant_constraint(&mut self) {
        let earlier = self.dice.pick(&self.constraints);
        match self.dice.below(6) {
            0 => self.constraints.push(earlier),
            1 => {
                let factor = self.dice.pick(&[2.0, 0.1, 1e3, 1e-4]);
                let (left, right) = (factor * earlier.left, factor * earlier.right);
                self.constraints.push(Constraint { left, right, ..earlier });
            }
            2 => {
                // It touches the box at a corner or along a face.
                let row = self.row();
                let (left, right) = self.sides(&row, self.affine(&row, 0.0).high);
                self.require(left, "<=", right);
            }
            3 => {
                let term = self.convex(0);
                self.require(term.expr, "<=", hundredths_above(term.high) + self.dice.power_of_ten(0, 9));
            }
            4 => self.require(self.squared_distance(&vec![2.0; self.size()]).expr, ">=", 0.5),
            _ => self.require(self.linear().expr.sin() * self.linear().expr.cos(), "<=", 1.5),
        }
    }
}

/// The rows, and one more that makes them sum to zero.
fn closed_cycle(mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    rows.push((0..rows[0].len()).map(|j| -rows.iter().map(|row| row[j]).sum::<f64>()).collect());
    rows
}
