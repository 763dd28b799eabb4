//! Families of random models, each feasible, bounded, strictly quasiconvex and with a finite front by construction.

use super::dice::Dice;
use super::expr::Expr;
use super::model::{Goal, Model};
use super::space::{Space, dot};
use super::term::{Term, tidy, tidy_sum};

pub struct Family {
    pub name: &'static str,
    /// The least and the most variables.
    sizes: (usize, usize),
    /// Builds the feasible set, and gives about that many objectives.
    recipe: fn(&mut Space, usize) -> Vec<Goal>,
}

const fn family(name: &'static str, sizes: (usize, usize), recipe: fn(&mut Space, usize) -> Vec<Goal>) -> Family {
    Family { name, sizes, recipe }
}

pub const FAMILIES: [Family; 30] = [
    family("linear", (1, 6), |s, p| ordinary(s, p, |s| s.either(|| s.linear(), || s.linear()))),
    family("quadratic", (1, 6), |s, p| ordinary(s, p, |s| s.either(|| s.quadratic(), || s.quadratic().negated()))),
    family("composition", (1, 5), |s, p| ordinary(s, p, |s| s.either(|| s.convex(2), || s.concave(2)))),
    family("curves", (1, 4), |s, p| ordinary(s, p, curves)),
    family("kinks", (1, 5), |s, p| ordinary(s, p, kinks)),
    family("norms", (2, 5), |s, p| ordinary(s, p, norms)),
    family("linear-ratios", (1, 6), |s, p| ordinary(s, p, linear_ratio)),
    family("over-affine", (1, 5), |s, p| ordinary(s, p, over_affine)),
    family("over-curved", (1, 5), |s, p| ordinary(s, p, over_curved)),
    family("products", (2, 5), |s, p| ordinary(s, p, |s| s.either(|| s.convex(0), || s.product(s.dice.below(2))))),
    family("monotone", (1, 5), |s, p| ordinary(s, p, monotone)),
    family("worst-case", (1, 5), |s, p| ordinary(s, p, worst_case)),
    family("portfolio", (2, 8), portfolio),
    family("infinite-slopes", (1, 4), |s, p| ordinary(s, p, infinite_slope)),
    family("poles", (1, 4), poles),
    family("flat-far-away", (1, 4), flat_far_away),
    family("wide-box", (1, 4), wide_box),
    family("equalities", (2, 6), |s, p| within(s, p, equalities)),
    family("no-interior", (2, 6), |s, p| within(s, p, Space::flat_set)),
    family("touching", (2, 5), |s, p| within(s, p, Space::touching_set)),
    family("thin", (2, 5), |s, p| within(s, p, thin)),
    family("redundant", (1, 5), |s, p| within(s, p, redundant)),
    family("level-sets", (1, 5), |s, p| within(s, p, level_sets)),
    family("scales", (1, 5), scales),
    family("far-from-zero", (1, 5), far_from_zero),
    family("one-point", (1, 5), one_point),
    family("constant", (2, 5), constant),
    family("weak-edges", (2, 5), |s, p| ordinary(s, p.max(2), weak_edge)),
    family("many-variables", (8, 14), |s, p| ordinary(s, p.min(3), |s| s.any_goal(1))),
    family("mixed", (2, 5), mixed),
];

/// Seeds take the families in turn.
pub fn family_of(seed: u64) -> &'static Family {
    &FAMILIES[(seed % FAMILIES.len() as u64) as usize]
}

pub fn generate(seed: u64) -> Model {
    let (family, dice) = (family_of(seed), Dice::new(seed));
    let objectives = dice.pick(&[1, 2, 2, 2, 2, 2, 3, 3, 4, 5]);
    let size = dice.count(family.sizes.0..=family.sizes.1);
    let mut space = Space::new(dice, size);
    let goals = (family.recipe)(&mut space, objectives);
    space.finish(goals)
}

fn ordinary(s: &mut Space, objectives: usize, goal: fn(&Space) -> Goal) -> Vec<Goal> {
    s.ordinary_set();
    (0..objectives).map(|_| goal(s)).collect()
}

fn within(s: &mut Space, objectives: usize, set: fn(&mut Space)) -> Vec<Goal> {
    set(s);
    (0..objectives).map(|_| s.any_goal(0)).collect()
}

fn curves(s: &Space) -> Goal {
    s.either(|| s.several(3, || s.convex_curve()).into_iter().sum(), || s.rising_curve())
}

fn kinks(s: &Space) -> Goal {
    let piece = || if s.dice.chance(0.5) { s.quadratic() } else { s.kink() };
    s.either(|| s.kink().plus(piece()), || Term::least(s.several(4, || piece().negated())))
}

fn norms(s: &Space) -> Goal {
    Goal::min(match s.dice.below(4) {
        0 => s.norm().expr,
        1 => s.norm().plus(s.linear_within(0.0, 1.0)).expr,
        2 => Term::largest(s.several(3, || s.norm())).expr,
        _ => s.several(3, || s.norm()).into_iter().map(|norm| s.dice.pick(&[1.0, 2.0, 3.0]) * norm.expr).sum(),
    })
}

fn linear_ratio(s: &Space) -> Goal {
    let ratio = || s.linear().over(s.positive_linear());
    s.either(ratio, ratio)
}

fn over_affine(s: &Space) -> Goal {
    s.either(|| s.convex(1).over(s.positive_linear()), || s.concave(1).over(s.positive_linear()))
}

fn over_curved(s: &Space) -> Goal {
    s.either(|| s.convex_over_concave(1), || s.concave_over_convex(1))
}

fn monotone(s: &Space) -> Goal {
    let soft_maximum = || s.several(3, || s.linear().map(Expr::exp)).into_iter().sum::<Term>().map(Expr::log);
    match s.dice.below(5) {
        0 => Goal::min(soft_maximum().expr),
        1 | 2 => s.either(|| s.rising(s.quasiconvex(1)), || s.rising(s.quasiconcave(1))),
        _ => s.either(|| s.falling(s.quasiconcave(1)), || s.falling(s.quasiconvex(1))),
    }
}

fn worst_case(s: &Space) -> Goal {
    s.either(|| Term::largest(s.several(3, || s.quasiconvex(0))), || Term::least(s.several(3, || s.quasiconcave(0))))
}

fn portfolio(s: &mut Space, objectives: usize) -> Vec<Goal> {
    let assets = s.size();
    s.is_vector = true;
    s.width.fill(1.0);
    s.shift.fill(0.0);
    s.centre.fill((100 / assets) as f64 / 100.0);
    s.centre[0] = 1.0 - s.centre[1..].iter().sum::<f64>();
    (0..assets).for_each(|j| s.bound(j, ">=", 0.0));
    s.pin(s.combination(&vec![1.0; assets]).spelled("sum(x)".into()), "==", 1.0);
    s.normals.push(vec![1.0; assets]);

    let loadings: Vec<[f64; 2]> = (0..assets).map(|_| [s.dice.tenths(0.2, 1.5), s.dice.tenths(-1.0, 1.0)]).collect();
    let own: Vec<f64> = (0..assets).map(|_| s.dice.tenths(0.1, 1.0)).collect();
    let entry = |j: usize, k: usize| tidy_sum((dot(&loadings[j], &loadings[k]) + f64::from(j == k) * own[j]) / 100.0);
    let variance = s.form(&(0..assets).map(|j| (0..assets).map(|k| entry(j, k)).collect()).collect::<Vec<_>>());
    // With gain as its only rival, the Sharpe ratio is positive on the front even if some assets lose.
    let some_lose = objectives <= 2 && s.dice.chance(0.3);
    let least = |j| if some_lose && j > 0 { -1.0 } else { 0.1 };
    let returns: Vec<f64> = (0..assets).map(|j| tidy(s.dice.tenths(least(j), 1.5) / 10.0)).collect();
    let gain = s.combination(&returns).spelled(format!("dot({}, x)", s.vector(&returns)));

    let holdings = || (0..assets).map(|j| s.variable(j));
    let mut goals = vec![
        Goal::max(gain.clone() / variance.clone().sqrt()),
        Goal::max(gain).measured(100.0, 0.0),
        Goal::min(if s.dice.chance(0.5) { variance.sqrt() } else { variance }),
        Goal::min(Expr::Max(holdings().collect()).spelled("max(x)".into())),
        Goal::min(holdings().map(|x| (x - 0.2).abs()).sum::<Expr>().spelled("sum(abs(x - 0.2))".into())),
    ];
    if !some_lose {
        s.dice.shuffle(&mut goals);
    }
    goals.truncate(objectives);
    goals
}

fn infinite_slope(s: &Space) -> Goal {
    let root = || s.power(s.slack(), &[0.5, 0.5, 0.3, 0.8]);
    match s.dice.below(7) {
        0 => Goal::min(root().expr),
        1 => Goal::min(s.norm().expr.sqrt()),
        2 => Goal::max(s.several(3, root).into_iter().sum::<Term>().expr),
        3 => Goal::max(s.mean(|| s.slack()).plus(s.linear_within(0.0, 1.0)).expr),
        4 => Goal::min(s.convex(0).expr - root().expr),
        5 => {
            let share = s.slack().expr;
            Goal::min(share.clone() * share.log() + s.linear().expr)
        }
        _ => Goal::min(s.slack().expr + s.dice.pick(&[0.0, 0.5]) * s.convex(0).expr),
    }
}

/// An objective is infinitely bad on part of the boundary, but no efficient point is near it.
fn poles(s: &mut Space, objectives: usize) -> Vec<Goal> {
    let pole = |s: &Space, distance: Expr| match s.dice.below(4) {
        0 => s.convex(0).expr - s.dice.pick(&[1.0, 0.1, 0.01]) * distance.log(),
        1 => s.convex(0).expr + Expr::from(s.dice.tenths(0.1, 1.0)) / distance,
        2 => s.convex(0).expr + 0.1 * distance.pow(s.dice.pick(&[-0.5, -2.0])),
        _ => s.convex(0).starting_at(0.2).expr / distance,
    };
    if s.dice.chance(0.5) {
        // All objectives have the pole, so the centre dominates all that is near it.
        s.ordinary_set();
        let distance = s.slack().expr;
        return (0..objectives).map(|_| Goal::min(pole(s, distance.clone()))).collect();
    }
    // One more variable, which no objective wants to be 0.
    s.is_vector = false;
    s.ordinary_set();
    let radius = s.variable(s.size());
    let wish = |s: &Space| match s.dice.below(3) {
        0 => Goal::min(s.convex(0).expr + (radius.clone() - s.dice.tenths(0.3, 1.0)).pow(2.0)),
        1 => Goal::max(radius.clone() + s.concave(0).expr),
        _ => s.any_goal(0),
    };
    let mut goals = vec![Goal::min(pole(s, radius.clone()))];
    goals.extend((1..objectives).map(|_| wish(s)));
    s.width.push(1.0);
    s.shift.push(0.0);
    s.centre.push(0.5);
    s.bound(s.size() - 1, ">=", 0.0);
    s.bound(s.size() - 1, "<=", 1.0);
    goals
}

fn flat_far_away(s: &mut Space, objectives: usize) -> Vec<Goal> {
    s.wide_box(s.dice.pick(&[4.0, 10.0, 100.0]));
    let well = |_| {
        let squares = s.squared_distance(&s.site()).expr;
        match s.dice.below(4) {
            0 => Goal::min(Expr::from(1.0) - (-squares).exp()),
            1 => Goal::max((-squares).exp()),
            2 => Goal::max((-(2.0 * squares.sqrt())).exp()),
            _ => Goal::max((squares + 1.0).pow(-4.0)),
        }
    };
    (0..objectives).map(well).collect()
}

fn wide_box(s: &mut Space, objectives: usize) -> Vec<Goal> {
    s.wide_box(s.dice.power_of_ten(2, 6));
    let bowl = |_| {
        let squares = s.squared_distance(&s.site()).expr;
        Goal::min(match s.dice.below(5) {
            0 => squares.sqrt(),
            1 => (squares + 1.0).log(),
            2 => squares + s.kink().expr,
            3 => squares + s.quadratic().expr,
            _ => squares,
        })
    };
    (0..objectives).map(bowl).collect()
}

fn equalities(s: &mut Space) {
    s.ordinary_set();
    (0..s.dice.count(1..=s.size() - 1)).for_each(|_| s.equality(s.row()));
    (0..s.dice.count(0..=2)).for_each(|_| s.dependent_equality());
}

fn thin(s: &mut Space) {
    s.ordinary_set();
    (0..s.dice.pick(&[1, 1, 2])).for_each(|_| s.thin_constraint());
}

fn redundant(s: &mut Space) {
    s.unit_box();
    s.half_space(&s.row());
    s.convex_constraint();
    (0..s.dice.count(2..=8)).for_each(|_| s.redundant_constraint());
}

fn level_sets(s: &mut Space) {
    s.ordinary_set();
    (0..s.dice.count(1..=3)).for_each(|_| s.quasiconvex_constraint());
}

fn rescale_variables(s: &mut Space, orders: i32) {
    s.width.iter_mut().for_each(|width| *width = s.dice.power_of_ten(-orders, orders));
}

fn scales(s: &mut Space, objectives: usize) -> Vec<Goal> {
    rescale_variables(s, 6);
    let goals = within(s, objectives, Space::ordinary_set);
    goals.into_iter().map(|goal| goal.measured(s.dice.power_of_ten(-9, 9), 0.0)).collect()
}

fn far_from_zero(s: &mut Space, objectives: usize) -> Vec<Goal> {
    let far = |dice: &Dice, most| dice.pick(&[1.0, -1.0]) * dice.power_of_ten(2, most);
    s.shift.iter_mut().for_each(|shift| *shift = far(&s.dice, 5));
    let goals = within(s, objectives, Space::ordinary_set);
    goals.into_iter().map(|goal| goal.measured(1.0, far(&s.dice, 6))).collect()
}

/// The objectives agree on the best point.
fn one_point(s: &mut Space, objectives: usize) -> Vec<Goal> {
    s.unit_box();
    let (common, kind) = (s.quasiconvex(0), s.dice.below(3));
    let agreeing = |_| match kind {
        0 => s.rising(common.clone()),
        1 => s.power(s.squared_distance(&s.centre), &[0.5, 1.0, 2.0]),
        _ => s.affine(&s.row().iter().map(|a| a.abs()).collect::<Vec<_>>(), 0.0),
    };
    (0..objectives.max(2)).map(agreeing).map(|term| Goal::min(term.expr)).collect()
}

/// One objective adds nothing to the others.
fn constant(s: &mut Space, objectives: usize) -> Vec<Goal> {
    let mut goals = within(s, objectives.max(2) - 1, Space::ordinary_set);
    let row = s.row();
    goals.push(match s.dice.below(5) {
        0 => Goal::min(s.dice.tenths(-5.0, 5.0).into()),
        1 => Goal::max(s.variable(0) - s.variable(0)),
        2 => goals[0].clone().measured(s.dice.pick(&[1.0, -2.0]), 0.0),
        3 => Goal::min(Expr::Max(vec![s.linear_within(0.0, 1.0).expr, 2.0.into()])),
        _ => {
            s.equality(row.clone());
            Goal::max(s.affine(&row, 0.0).expr)
        }
    });
    s.dice.shuffle(&mut goals);
    goals
}

/// An objective that is best on a whole face or region, most of which is only weakly efficient.
fn weak_edge(s: &Space) -> Goal {
    let single = || s.affine(&s.axis(s.dice.below(s.size())), -s.dice.tenths(0.0, 1.0));
    let plateau = |term: Term| Expr::Max(vec![tidy_sum(s.at_centre(&term.expr)).into(), term.expr]);
    match s.dice.below(6) {
        0 => s.either(single, single),
        1 => Goal::min(single().expr.pow(2.0)),
        2 => Goal::min(s.slack().expr),
        3 => Goal::min(plateau(s.convex(0))),
        4 => Goal::min(Expr::Max(vec![s.linear().expr, 0.0.into()]).pow(2.0)),
        _ => Goal::min(s.linear().expr.abs()),
    }
}

fn mixed(s: &mut Space, objectives: usize) -> Vec<Goal> {
    rescale_variables(s, 3);
    s.shift.iter_mut().for_each(|shift| *shift = s.dice.pick(&[0.0, 0.0, -0.5, 100.0]));
    s.dice.pick(&[equalities, Space::flat_set, thin, redundant, level_sets])(s);
    let goal = |_| match s.dice.below(6) {
        0 => infinite_slope(s),
        1 => weak_edge(s),
        _ => s.any_goal(s.dice.count(1..=2)),
    };
    let measure = |goal: Goal| goal.measured(s.dice.pick(&[1.0, -1.0]) * s.dice.power_of_ten(-4, 4), 0.0);
    (0..objectives).map(goal).map(measure).collect()
}
