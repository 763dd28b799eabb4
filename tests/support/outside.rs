//! Random models that need not be in the class.

use super::dice::Dice;
use super::expr::Expr;
use super::model::{Goal, Model};
use super::space::Space;
use super::term::Term;

/// Functions on the unit square that just miss a rule of the model check, and are not quasiconvex.
const NEAR_MISSES: [fn(&Dice, Expr, Expr) -> Expr; 14] = [
    |dice, u, v| {
        let (u, v) = (u - 0.5, v - 0.5);
        u.clone().pow(2.0) + (2.0 + dice.power_of_ten(-5, -1)) * (u * v.clone()) + v.pow(2.0)
    },
    |dice, u, v| u.clone() / (u + dice.tenths(0.1, 1.0)) + v.clone() / (v + 0.1),
    |dice, u, v| u.pow(dice.tenths(0.3, 0.9)) + v,
    |_, u, v| (u + 0.1) * (v + 0.1),
    |dice, u, v| -(u.pow(dice.tenths(0.6, 0.9)) * v.clone().pow(0.5)) + v,
    |dice, u, v| (u - dice.power_of_ten(-2, -1)).pow(3.0) + v,
    |dice, u, v| v - (dice.tenths(3.3, 4.0) * u).sin(),
    |dice, u, v| Expr::Min(vec![(u.clone() - 0.2).pow(2.0), (u - dice.tenths(0.5, 0.9)).pow(2.0)]) + v,
    |dice, u, v| (u.pow(2.0) + v.pow(2.0) - dice.tenths(0.3, 0.9)).abs(),
    |dice, u, v| (u.pow(2.0) + v.pow(2.0) - dice.tenths(0.3, 0.9)).pow(2.0),
    |dice, u, v| (u + 1.0) / ((v - 0.5).pow(2.0) + dice.tenths(0.2, 2.0)),
    |dice, u, v| u.clone() + v - 0.1 * (-((u - dice.tenths(0.2, 0.8)) / dice.power_of_ten(-4, -2)).pow(2.0)).exp(),
    |dice, u, v| v - (u - dice.tenths(0.2, 0.8)).abs(),
    |dice, u, v| (u.pow(2.0) - dice.power_of_ten(-3, -1) * v.pow(2.0) + 1.0).sqrt(),
];

type Dent = fn(Expr, Expr) -> (Expr, &'static str, f64);

/// Constraints on the unit square that leave a set that is not convex, and that bind on the front of u against v.
const DENTS: [Dent; 4] = [
    |u, v| (u.pow(2.0) + v.pow(2.0), ">=", 0.3),
    |u, v| (u.pow(1.01) + v, ">=", 0.5),
    |u, v| (Expr::Max(vec![u, v]), ">=", 0.4),
    |u, v| ((Expr::from(1.0) - u) * (Expr::from(1.0) - v), "<=", 0.4),
];

pub const NEAR_MISS_KINDS: usize = NEAR_MISSES.len() + DENTS.len();

fn square(seed: u64) -> (Space, [Expr; 2]) {
    let mut space = Space::new(Dice::new(seed), 2);
    space.centre.fill(0.5);
    space.unit_box();
    let coordinates = [0, 2].map(|lower_bound| space.slacks[lower_bound].expr.clone());
    (space, coordinates)
}

/// A model that is surely outside the class. Seeds take the kinds in turn.
pub fn near_miss(seed: u64) -> Model {
    let (mut space, [u, v]) = square(seed);
    let kind = seed as usize % NEAR_MISS_KINDS;
    let goals = if let Some(function) = NEAR_MISSES.get(kind) {
        let factor = space.dice.pick(&[1.0, -1.0]) * space.dice.power_of_ten(-6, 6);
        vec![Goal::min(function(&space.dice, u, v)).measured(factor, 0.0), Goal::min(space.quadratic().expr)]
    } else {
        let (left, relation, right) = DENTS[kind - NEAR_MISSES.len()](u.clone(), v.clone());
        space.require(left, relation, right);
        vec![Goal::min(u), Goal::min(v)]
    };
    space.finish(goals)
}

/// An objective composed with no regard to curvature, against a linear one. It is defined on the whole square.
pub fn wild(seed: u64) -> Model {
    let (space, _) = square(seed);
    let goals = vec![space.either(|| space.wild(2), || space.wild(2)), Goal::min(space.linear().expr)];
    space.finish(goals)
}

impl Space {
    fn wild(&self, depth: usize) -> Term {
        if depth == 0 {
            return self.dice.pick(&[Self::linear, Self::linear, Self::quadratic, Self::kink, Self::norm])(self);
        }
        let inner = || self.wild(self.dice.below(depth));
        match self.dice.below(9) {
            0 => inner().plus(inner()),
            1 => inner().plus(inner().negated()),
            2 => inner().starting_at(0.1).times(inner().starting_at(0.1)),
            3 => inner().starting_at(0.1).over(inner().starting_at(0.3)),
            4 => inner().map_even(Expr::abs),
            5 => inner().starting_at(-1.0).map_even(|t| t.pow(2.0)),
            6 => self.rising(inner()),
            7 => self.falling(inner()),
            _ => Term::least(vec![inner(), inner()]),
        }
    }
}
