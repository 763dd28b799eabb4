//! Proofs by subdivision against enumeration, known fronts and counts of boxes.

use std::collections::BTreeSet;

use fastrand::Rng;
use paretoscope::{ErrorKind, Guarantee, Method, Options, ProvedBy, Solution, Status, Tolerance, solve};

fn with(tolerance: Tolerance) -> Options {
    let mut options = Options::default();
    options.tolerance = tolerance;
    options
}

fn proved(text: &str, tolerance: Tolerance) -> Solution {
    let solution = solve(text, &with(tolerance)).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!((solution.status, solution.proved_by), (Status::Solved, Some(ProvedBy::Subdivision)), "{text}");
    solution
}

/// A random sum of products and magnitudes, in tenths, so that whole numbers evaluate it exactly.
struct Terms(Vec<(i64, u8, usize, usize)>);

impl Terms {
    fn new(random: &mut Rng, variables: usize, kinds: u8) -> Self {
        let term = |k| (random.i64(-30..=30), random.u8(..kinds), k % variables, random.usize(..variables));
        Self((0..=variables).map(term).collect())
    }

    fn text(&self) -> String {
        let term = |&(tenths, kind, a, b): &(i64, u8, usize, usize)| {
            let shapes =
                [format!("x{a}"), format!("x{a}*x{b}"), format!("abs(x{a} - 2*x{b})"), format!("max(x{a}, 1 - x{b})")];
            format!("({})*{}", tenths as f64 / 10.0, shapes[usize::from(kind)])
        };
        self.0.iter().map(term).collect::<Vec<_>>().join(" + ")
    }

    fn tenths(&self, x: &[i64]) -> i64 {
        let shapes = |a: i64, b: i64| [a, a * b, (a - 2 * b).abs(), a.max(1 - b)];
        self.0.iter().map(|&(tenths, kind, a, b)| tenths * shapes(x[a], x[b])[usize::from(kind)]).sum()
    }
}

#[test]
fn an_exact_front_is_the_one_that_enumeration_gives() {
    let (mut points, mut infeasible) = (0, 0);
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let (count, kinds) = (random.usize(2..=6), random.u8(1..=4));
        let (mut text, mut all) = (String::new(), vec![Vec::new()]);
        for k in 0..count {
            let (line, values) = match random.u8(..3) {
                0 => ("binary".to_owned(), vec![0, 1]),
                1 => (format!("integer; -2 <= x{k} <= 2"), vec![-2, -1, 0, 1, 2]),
                _ => ("in {-3, 1, 2, 7}".to_owned(), vec![-3, 1, 2, 7]),
            };
            text += &format!("var x{k}; x{k} {line}\n");
            all =
                all.iter().flat_map(|x: &Vec<i64>| values.iter().map(move |&own| [&x[..], &[own]].concat())).collect();
        }
        let objectives: Vec<Terms> = (0..random.usize(1..=3)).map(|_| Terms::new(&mut random, count, kinds)).collect();
        objectives.iter().for_each(|own| text += &format!("minimize {}\n", own.text()));
        let whole_box = all.clone();
        for _ in 0..random.usize(0..=3) {
            let (row, is_equality) = (Terms::new(&mut random, count, kinds), random.u8(..4) == 0);
            let side = row.tenths(&whole_box[random.usize(..whole_box.len())]);
            text += &format!("{} {} {}\n", row.text(), if is_equality { "==" } else { "<=" }, side as f64 / 10.0);
            all.retain(|x| row.tenths(x) == side || !is_equality && row.tenths(x) < side);
        }
        if all.is_empty() {
            assert_eq!(solve(&text, &with(Tolerance::Exact)).unwrap_err().kind, ErrorKind::Infeasible, "{text}");
            infeasible += 1;
            continue;
        }

        let outcomes: BTreeSet<Vec<i64>> =
            all.iter().map(|x| objectives.iter().map(|own| own.tenths(x)).collect()).collect();
        let mut front: Vec<Vec<i64>> = Vec::new();
        for y in outcomes {
            if !front.iter().any(|z| z.iter().zip(&y).all(|(z, y)| z <= y)) {
                front.push(y);
            }
        }
        let solution = proved(&text, Tolerance::Exact);
        let in_tenths = |y: &Vec<f64>| y.iter().map(|y| (10.0 * y).round() as i64).collect::<Vec<i64>>();
        let mut found: Vec<Vec<i64>> = solution.inner.iter().map(|point| in_tenths(&point.y)).collect();
        found.sort();
        assert_eq!((&found, solution.gap, solution.outer.len()), (&front, 0.0, front.len()), "{text}");
        assert!(solution.inner.iter().all(|point| all.iter().any(|x| x.iter().map(|&x| x as f64).eq(point.x.clone()))));
        points += front.len();
    }
    assert!(points > 400 && infeasible > 2, "{points} points and {infeasible} infeasible models");
}

/// Checks a front on which f₂ is a function of f₁ at best, for f₁ between two ends.
fn check_curve(text: &str, [from, to]: [f64; 2], curve: impl Fn(f64) -> f64) {
    let Solution { inner, outer, ideal, gap, direction, .. } = proved(text, Tolerance::Relative(0.01));
    let samples = || (0..=2000).map(|k| from + (to - from) * f64::from(k) / 2000.0).map(|x| [x, curve(x)]);
    for y in samples() {
        assert!(outer.iter().any(|v| (0..2).all(|i| v[i] <= y[i] + 1e-9)), "{y:?} was cut from {text}");
        assert!(inner.iter().any(|point| (0..2).all(|i| point.y[i] <= y[i] + gap * direction[i] + 1e-9)));
    }
    assert!(
        inner.iter().all(|point| (point.y[1] - curve(point.y[0])).abs() < 1e-5),
        "a point is off the front of {text}"
    );
    let least = samples().map(|y| y[1]).fold(f64::INFINITY, f64::min);
    assert!((least - 1e-3..=least + 1e-9).contains(&ideal[1]), "{ideal:?} is loose for {text}");
}

#[test]
fn known_fronts_are_enclosed() {
    use std::f64::consts::PI;
    let zdt = |g: &str, f: &str| format!("var z[4]; let g = {g}; minimize x; minimize {f}; 0 <= x, z <= 1");
    check_curve(&zdt("1 + 9 sum(z) / 4", "g (1 - (x / g)^2)"), [0.0, 1.0], |x| 1.0 - x * x);
    let ripple = |x: f64| 1.0 - x.sqrt() - x * (10.0 * PI * x).sin();
    check_curve(&zdt("1 + 9 sum(z) / 4", "g (1 - sqrt(x / g) - (x / g) sin(10 pi x))"), [0.0, 1.0], ripple);
    let rastrigin = "41 + sum((z - 0.3)^2 - 10 cos(4 pi (z - 0.3)))";
    check_curve(&zdt(rastrigin, "g (1 - sqrt(x / g))"), [0.0, 1.0], |x| 1.0 - x.sqrt());
    check_curve("min x; min y; x^2 + y^2 == 1; 0 <= x, y <= 2", [0.0, 1.0], |x| (1.0 - x * x).sqrt());
    let jump = |x: f64| if x <= 1.0 { 3.0 - x } else { 1.0 - x * x / 4.0 };
    check_curve("min x; min if x <= 1 then 3 - x else 1 - x^2 / 4; 0 <= x <= 2", [0.0, 2.0], jump);
}

#[test]
fn the_benchmarks_take_few_boxes() {
    let (percent, exact) = (Tolerance::Relative(0.01), Tolerance::Exact);
    for (name, tolerance, most) in [
        ("kursawe", percent, 2000),
        ("poloni", percent, 100),
        ("welded-beam", percent, 150),
        ("indefinite", percent, 60),
        ("few-assets", percent, 200),
        ("assignment", exact, 100),
        ("knapsack-30", exact, 2000),
    ] {
        let path = format!("{}/benches/global/models/{name}.pareto", env!("CARGO_MANIFEST_DIR"));
        let boxes = proved(&std::fs::read_to_string(path).unwrap(), tolerance).subproblems;
        assert!(boxes <= most, "{name} took {boxes} boxes");
    }
}

#[test]
fn one_objective_gets_its_very_minimum() {
    // Six humps, two wells that differ by less than the tolerance, and entropy terms that reach zero.
    for (text, least) in [
        ("min (4 - 2.1 x^2 + x^4 / 3) x^2 + x y + (4 y^2 - 4) y^2; -3 <= x, y <= 3", -1.031_628_453_489_877),
        ("min 5 + min((x - 1)^2, (x + 30)^2 - 0.001); -31 <= x <= 40", 4.999),
        ("min x log(x) + (2 - y) log(2 - y) + k; 0 <= x, y <= 2; k binary", -2.0 / std::f64::consts::E),
    ] {
        let Solution { inner, ideal, .. } = proved(text, Tolerance::Relative(0.01));
        assert!((inner[0].y[0] - least).abs() < 1e-8 && (least - 1e-3..=least).contains(&ideal[0]), "{text}");
    }
}

#[test]
fn a_pole_between_whole_values_does_not_set_the_scale() {
    let solution = proved("min 1 / (2 n - 3) + x; n integer; 0 <= n <= 4; 0 <= x <= 1", Tolerance::Relative(0.01));
    assert!(solution.inner[0].y == [-1.0] && solution.direction[0] <= 1.2);
}

#[test]
fn a_small_discrete_front_is_whole_at_any_tolerance() {
    let text = "min x; min (9 - x)^2 + y; x + y >= 3; 0 <= x, y <= 9; x, y integer";
    let solution = proved(text, Tolerance::Relative(0.3));
    assert_eq!((solution.inner.len(), solution.gap), (10, 0.0));
}

#[test]
fn rounding_puts_no_dominated_point_on_an_exact_front() {
    // In doubles, the first objective is a little less with a, b and c than with d alone.
    let text = "a, b, c, d binary; min (0.1 a + 0.7 b - 0.3 c + 0.5 d) sqrt(2); min a; a == b; b == c; a + d == 1";
    assert_eq!(proved(text, Tolerance::Exact).inner.len(), 1);
}

#[test]
fn the_feasibility_tolerance_carries_no_point_across_a_pole() {
    let solution = proved(
        "min 1 / (10 - x - y) + sin(3 x); min -x - 2 y; x + y <= 10; x + 2 y <= 12; 0 <= x <= 10; 0 <= y <= 3",
        Tolerance::Relative(0.01),
    );
    assert!(solution.inner.len() > 20 && solution.ideal[0] > -1.0);
}

#[test]
fn a_limit_leaves_a_proved_gap_and_says_so() {
    let mut options = with(Tolerance::Relative(1e-4));
    options.max_subproblems = 25;
    let solution = solve("min x; min sin(9 x) y - x; x y >= 0.1; 0 <= x, y <= 2", &options).unwrap();
    assert_eq!((solution.status, solution.guarantee, solution.subproblems), (Status::Limit, Guarantee::Proved, 25));
    assert!(solution.gap > solution.tolerance);
}

#[test]
fn what_cannot_be_solved_is_refused_with_its_cause() {
    let refusal = |text: &str, options: &Options| solve(text, options).unwrap_err();
    let usual = Options::default();
    assert_eq!(refusal("min x; 2 x + 4 y == 7; 0 <= x, y <= 9; x, y integer", &usual).kind, ErrorKind::Infeasible);
    assert_eq!(refusal("min x; sin(x y) + cos(x y) >= 1.42; 0 <= x, y <= 3", &usual).kind, ErrorKind::Infeasible);

    let mixed = "min x + k; min -x; 0 <= x <= 1; k binary";
    let exact = refusal(mixed, &with(Tolerance::Exact));
    assert!(exact.kind == ErrorKind::Option && exact.message.contains("“x” is real"));
    let mut paper = Options::default();
    paper.method = Method::Paper;
    assert!(refusal(mixed, &paper).message.contains("“k” is discrete"));
}

fn outcomes(text: &str) -> Vec<Vec<f64>> {
    proved(text, Tolerance::Exact).inner.into_iter().map(|point| point.y).collect()
}

#[test]
fn rounding_chooses_no_branch_of_a_discrete_condition() {
    for (objective, best) in [
        ("min if 2^x >= 8 then x else 100", 3.0),
        ("min if 2^x >= 2^40 then x else 100", 40.0),
        ("max if 2^x + 1 <= 2^x and x <= 45 then x else 0", 0.0),
        ("min if log10(x) >= 2 then x else 5000", 100.0),
        ("min x + (if 10^x > 100 then 0 else 100)", 3.0),
        ("max if 0.1*x <= 0.3 then x else 0", 3.0),
        ("max if 0.1*x - 0.3 <= 0 then x else 0", 3.0),
        ("max if 0.7*x < 2.1 then x else 0", 2.0),
        ("min x + sum(i for i in 1..5 if 0.1*i <= 0.3)", 7.0),
    ] {
        assert_eq!(outcomes(&format!("{objective}\nx integer\n1 <= x <= 200")), [[best]], "{objective}");
    }
}

#[test]
fn a_large_number_excuses_no_whole_unit() {
    assert_eq!(outcomes("max a + b\n600000000a + 400000001b <= 1000000000\na, b binary"), [[1.0]]);
    assert_eq!(outcomes("max x\nx <= 5e9\nx integer\nx >= 0"), [[5e9]]);
    let prime = solve("min x\nx*y = 1000000007\nx, y integer\n31000 <= x, y <= 33000", &Options::default());
    assert_eq!(prime.unwrap_err().kind, ErrorKind::Infeasible);
    for (large, starts) in [("1e9", "s, t integer"), ("1e7", ""), ("1e9", "")] {
        let order = format!("s + 2 - t + {large}*z <= {large}\nt + 3 <= s + {large}*z\nz binary");
        let jobs = format!("min s + 2\nmin t + 3\n{order}\n0 <= s, t <= 10\n{starts}");
        let front = proved(&jobs, Options::default().tolerance).inner;
        let rounded = |y: &[f64]| [0, 1].map(|i| (100.0 * y[i]).round() / 100.0);
        assert_eq!(front.iter().map(|point| rounded(&point.y)).collect::<Vec<_>>(), [[2.0, 5.0], [5.0, 3.0]], "{jobs}");
    }
}

#[test]
fn a_set_of_points_gives_its_nondominated_members() {
    let text = "max x\nmax y\n(x, y) in {(0, 3), (1.1, 2), (1, 1), (3, -0.5)}";
    let mut front = outcomes(text);
    front.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(front, [[0.0, 3.0], [1.1, 2.0], [3.0, -0.5]]);
    assert_eq!(outcomes("min x[1] - x[2]\nx in {(1, 2)}"), [[-1.0]]);
}

#[test]
fn a_wide_variable_rounds_no_small_coefficient_away() {
    let text = "min 500x + 300y + 1e-9z; max z; x, y, z integer; 0 <= x, y <= 1000; 0 <= z <= 5";
    assert_eq!(outcomes(text).len(), 6);
    assert_eq!(outcomes("min n - 0.000001b; n, b integer; 0 <= n <= 1e9; 0 <= b <= 5"), [[5.0 * -0.000001]]);
}
