//! A linear programme that lies on cue, and the descent's steps against their optimality conditions.

use std::rc::Rc;

use fastrand::Rng;

use super::bounding::Lie;
use super::quadratic::{Quadratic, dot};
use super::{BoxTree, Standing};
use crate::certify::boxes::Lifted;
use crate::expr::Interval;
use crate::language;
use crate::result::{Options, Tolerance};

/// A ripple in one objective, a hole in the feasible set, and a whole variable.
const MODEL: &str =
    "min x + k; min 1 - sqrt(x) - x sin(15 x) + y - k / 2; x^2 + y^2 >= 0.1; 0 <= x, y <= 1; 0 <= k <= 2; k integer";

fn outcomes() -> impl Iterator<Item = [f64; 2]> {
    (0..3).map(f64::from).flat_map(|k| {
        (0..=1000).map(|step| f64::from(step) / 1000.0).map(move |x| {
            let y = (0.1 - x * x).max(0.0).sqrt();
            [x + k, 1.0 - x.sqrt() - x * (15.0 * x).sin() + y - k / 2.0]
        })
    })
}

/// Checks after every few boxes that the gap is a bound. Returns the boxes that closed the tree.
fn boxes_with(liar: Option<Lie>) -> usize {
    let options = Options { tolerance: Tolerance::Relative(0.03), ..Options::default() };
    let problem = Rc::new(language::read(MODEL, &options.params).unwrap());
    let mut tree = BoxTree::new(problem.clone(), Lifted::new(&problem, &[]).unwrap(), &options, None);
    tree.bounding.liar = liar;
    for step in 0..20_000_usize {
        let standing = tree.standing();
        if step.is_power_of_two() || standing != Standing::Open {
            let (gap, ideal) = (tree.gap(), tree.ideal());
            for y in outcomes() {
                assert!(tree.front.gain(&y) <= gap + 1e-12, "{y:?} is beyond the gap {gap}");
                assert!(ideal[0] <= y[0] && ideal[1] <= y[1] + 1e-12);
            }
        }
        if standing != Standing::Open {
            assert_eq!(standing, Standing::Closed);
            return tree.boxes;
        }
        tree.step();
    }
    panic!("the tree did not close");
}

#[test]
fn false_multipliers_cost_boxes_but_never_the_enclosure() {
    let lies: [Lie; 7] = [
        |all| all.clear(),
        |all| all.iter_mut().for_each(|own| own.1 = -own.1),
        |all| all.iter_mut().for_each(|own| own.1 *= 1.0 + 0.3 * (own.0 % 5) as f64),
        |all| all.iter_mut().for_each(|own| own.0 += 1),
        |all| all.extend([(0, 1.0), (1, f64::NAN), (2, f64::INFINITY), (3, 1e300), (usize::MAX, 1.0)]),
        |all| all.extend_from_within(..),
        // This one claims that the rows contradict each other.
        |all| all.retain(|own| own.0 >= 2),
    ];
    let honest = boxes_with(None);
    let lying = lies.map(|lie| boxes_with(Some(lie)));
    assert!(lying[0] > honest, "the multipliers had no effect: {honest} boxes with them, and {lying:?}");
}

#[test]
fn a_quadratic_step_meets_its_optimality_conditions() {
    let (mut random, mut binding) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let (size, count) = (random.usize(1..7), random.usize(0..8));
        let mut numbers = |count: usize| (0..count).map(|_| 2.0 * random.f64() - 1.0).collect::<Vec<f64>>();
        let (cost, inside, rows) = (numbers(size), numbers(size), numbers(size * count));
        let mut quadratic = Quadratic::default();
        quadratic.sides = vec![Interval::new(-1.0, 1.0); size];
        for (k, row) in rows.chunks(size).enumerate() {
            let value = dot(row, &inside);
            quadratic.sides.push(if k == 0 { Interval::point(value) } else { Interval::at_most(value + 0.1) });
        }
        quadratic.rows.clone_from(&rows);
        // B is a quarter of the identity.
        let factor: Vec<f64> = (0..size * size).map(|k| if k % (size + 1) == 0 { 2.0 } else { 0.0 }).collect();
        quadratic.solve(&factor, &cost).unwrap();

        let Quadratic { step, sides, multipliers, .. } = &quadratic;
        let values = step.iter().copied().chain(rows.chunks(size).map(|row| dot(row, step)));
        for ((value, side), multiplier) in values.zip(sides).zip(multipliers) {
            assert!(side.lo - 1e-8 <= value && value <= side.hi + 1e-8);
            assert!(*multiplier == 0.0 || (value - if *multiplier > 0.0 { side.hi } else { side.lo }).abs() < 1e-8);
            binding += usize::from(*multiplier != 0.0);
        }
        for k in 0..size {
            let pull: f64 = rows.chunks(size).zip(&multipliers[size..]).map(|(row, own)| own * row[k]).sum();
            assert!((cost[k] + 0.25 * step[k] + multipliers[k] + pull).abs() < 1e-8);
        }
    }
    assert!(binding > 300);
}
