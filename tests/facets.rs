//! The method `convex`: corners against the enumeration of bases, and hulls against closed forms.

use fastrand::Rng;
use paretoscope::{ErrorKind, Guarantee, Method, Options, Shape, Solution, Status, Tolerance, solve};

const RANDOM_MODELS: u64 = 400;
/// The random models have small whole coefficients, so numbers that differ at all differ by far more than this.
const SAME: f64 = 1e-7;

fn options(tolerance: &str) -> Options {
    let mut options = Options::default();
    (options.method, options.tolerance) = (Method::Convex, tolerance.parse::<Tolerance>().unwrap());
    options
}

#[track_caller]
fn proved(text: &str, tolerance: &str) -> Solution {
    let solution = solve(text, &options(tolerance)).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let verdict = (solution.status, solution.guarantee, solution.shape);
    assert_eq!(verdict, (Status::Solved, Guarantee::Proved, Some(Shape::Convex)), "{text}");
    assert!(solution.gap <= solution.tolerance);
    solution
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn least<'a>(weights: &[f64], points: impl IntoIterator<Item = &'a Vec<f64>>) -> f64 {
    points.into_iter().map(|y| dot(weights, y)).fold(f64::INFINITY, f64::min)
}

fn outcomes(solution: &Solution) -> Vec<Vec<f64>> {
    solution.inner.iter().map(|point| point.y.clone()).collect()
}

fn is_among(y: &[f64], points: &[Vec<f64>]) -> bool {
    points.iter().any(|z| y.iter().zip(z).all(|(y, z)| (y - z).abs() < SAME))
}

fn are_the_same(a: &[Vec<f64>], b: &[Vec<f64>]) -> bool {
    a.len() == b.len() && b.iter().all(|y| is_among(y, a))
}

/// Compares both sets, and every facet, with the true least weighted sums of a model that only minimises.
#[track_caller]
fn check_hulls(solution: &Solution, truth: impl Fn(&[f64]) -> f64, context: &str) {
    let (mut random, inner) = (Rng::with_seed(1), outcomes(solution));
    for facet in &solution.facets {
        assert!(facet.bound <= truth(&facet.weights) + 1e-11, "{facet:?} cuts too deep\n{context}");
    }
    for trial in 0..200 {
        let weights: Vec<f64> = solution.direction.iter().map(|d| random.f64().powi(1 + trial % 4) / d).collect();
        let (below, above, truth) = (least(&weights, &solution.outer), least(&weights, &inner), truth(&weights));
        assert!(below <= truth + 1e-11 && truth <= above + 1e-8, "{below}, {truth}, {above}\n{context}");
        assert!(above - below <= solution.gap * dot(&weights, &solution.direction) + 1e-8, "a wider gap\n{context}");
    }
}

/// The coefficients and then the right-hand side of a row that is at most that side.
type Row = Vec<f64>;

/// The point at which all these rows bind, if there is just one.
fn intersect(mut rows: Vec<Row>) -> Option<Vec<f64>> {
    let size = rows.len();
    for k in 0..size {
        let best = (k..size).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs()))?;
        rows.swap(k, best);
        let pivot = Some(rows[k].clone()).filter(|pivot| pivot[k].abs() > 1e-9)?;
        for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != k) {
            let factor = row[k] / pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(own, entry)| *own -= factor * entry);
        }
    }
    Some((0..size).map(|k| rows[k][size] / rows[k][k]).collect())
}

/// The feasible solutions of all bases that extend `chosen` with rows from `first` on.
fn vertices(rows: &[Row], chosen: &[Row], first: usize) -> Vec<Vec<f64>> {
    let size = rows[0].len() - 1;
    if chosen.len() < size {
        return (first..rows.len()).flat_map(|k| vertices(rows, &[chosen, &rows[k..=k]].concat(), k + 1)).collect();
    }
    intersect(chosen.to_vec()).filter(|x| rows.iter().all(|row| dot(row, x) <= row[size] + 1e-9)).into_iter().collect()
}

fn unit_row(size: usize, axis: usize, sign: f64, side: f64) -> Row {
    (0..size).map(|k| if k == axis { sign } else { 0.0 }).chain([side]).collect()
}

/// The points that are the only best one for some positive weights.
fn extreme(all: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mut points: Vec<Vec<f64>> = Vec::new();
    let covers = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| *a < b + SAME);
    for y in all {
        if !points.iter().any(|z| covers(z, &y)) {
            points.retain(|z| !covers(&y, z));
            points.push(y);
        }
    }
    let is_extreme = |y: &&Vec<f64>| {
        let others =
            points.iter().filter(|z| z != y).map(|z| y.iter().zip(z).map(|(y, z)| y - z).chain([0.0]).collect());
        let rows: Vec<Row> = others.chain((0..y.len()).map(|i| unit_row(y.len(), i, -1.0, 0.0))).collect();
        let best_for = vertices(&rows, &[vec![1.0; y.len() + 1]], 0);
        rows.iter().all(|row| best_for.iter().any(|weights| dot(row, weights) < -SAME))
    };
    points.iter().filter(is_extreme).cloned().collect()
}

struct Linear {
    objectives: Vec<Vec<f64>>,
    rows: Vec<Row>,
    /// The first so many rows are equalities.
    equalities: usize,
}

impl Linear {
    /// With so few values, ties and degenerate vertices are the rule. Variables have two bounds, one or none.
    fn random(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (size, spread, open) = (random.usize(2..=4), random.i32(1..=3), random.f64() < 0.5);
        let (objectives, rows) = (random.usize(1..=5), random.usize(1..=5));
        let mut numbers = || (0..size).map(|_| f64::from(random.i32(-spread..=spread))).collect::<Vec<f64>>();
        let objectives = (0..objectives).map(|_| numbers()).collect();
        let mut rows: Vec<Row> = (0..rows).map(|_| numbers()).collect();
        rows.iter_mut().for_each(|row| row.push(f64::from(random.i32(-1..=4))));
        for (axis, sign) in (0..size).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            let side = f64::from(random.i32(0..=2));
            rows.extend((!open || random.f64() < 0.6).then(|| unit_row(size, axis, sign, side)));
        }
        Self { objectives, rows, equalities: usize::from(random.f64() < 0.2) }
    }

    /// Variable k is measured in units of `unit(k)`.
    fn text(&self, unit: impl Fn(usize) -> f64) -> String {
        let size = self.objectives[0].len();
        let sum = |row: &[f64]| {
            (0..size).map(|k| format!("({:e})*x[{}]", row[k] * unit(k), k + 1)).collect::<Vec<_>>().join(" + ")
        };
        let objectives = self.objectives.iter().map(|row| format!("minimize {}\n", sum(row)));
        let relation = |k: usize| if k < self.equalities { "==" } else { "<=" };
        let rows = self.rows.iter().enumerate().map(|(k, row)| format!("{} {} {}\n", sum(row), relation(k), row[size]));
        [format!("var x[{size}]\n")].into_iter().chain(objectives).chain(rows).collect()
    }

    /// The outcomes of all vertices, once each variable is confined to ±`reach`.
    fn outcomes(&self, reach: f64) -> Vec<Vec<f64>> {
        let size = self.objectives[0].len();
        let opposites = self.rows[..self.equalities].iter().map(|row| row.iter().map(|own| -own).collect());
        let walls = (0..size).flat_map(|axis| [-1.0, 1.0].map(|sign| unit_row(size, axis, sign, reach)));
        let rows: Vec<Row> = self.rows.iter().cloned().chain(opposites).chain(walls).collect();
        vertices(&rows, &[], 0).iter().map(|x| self.objectives.iter().map(|row| dot(row, x)).collect()).collect()
    }

    /// The corners, or the kind of error that the model must get.
    fn truth(&self) -> Result<Vec<Vec<f64>>, ErrorKind> {
        let [near, far] = [1e4, 2e4].map(|reach| self.outcomes(reach));
        let best = |points: &[Vec<f64>], i: usize| points.iter().map(|y| y[i]).fold(f64::INFINITY, f64::min);
        match () {
            () if near.is_empty() => Err(ErrorKind::Infeasible),
            () if (0..self.objectives.len()).any(|i| best(&far, i) < best(&near, i) - SAME) => {
                Err(ErrorKind::Unbounded)
            }
            () => Ok(extreme(near)),
        }
    }
}

#[test]
fn random_linear_models_give_the_corners_of_their_bases() {
    let (mut solved, mut unproved) = (0, 0);
    for seed in 0..RANDOM_MODELS {
        let model = Linear::random(seed);
        let (truth, plain) = (model.truth(), model.text(|_| 1.0));
        // Powers of two change the units without changing the model.
        let rescaled = model.text(|k| 2_f64.powi([-20, 0, 30, 7][k]));
        for (text, tolerance) in [(&plain, "exact"), (&rescaled, "exact"), (&plain, "5%")] {
            let context = format!("seed {seed} at {tolerance}:\n{text}");
            let (solution, corners) = match (solve(text, &options(tolerance)), &truth) {
                (Ok(solution), Ok(corners)) => (solution, corners),
                (Err(error), Err(kind)) if error.kind == *kind => continue,
                (Err(error), Err(ErrorKind::Infeasible)) if error.kind == ErrorKind::Numerical => {
                    unproved += 1;
                    continue;
                }
                (result, _) => panic!("{:?} in place of {truth:?}, {context}", result.map(|own| outcomes(&own))),
            };
            let found = outcomes(&solution);
            assert_eq!(solution.status, Status::Solved, "{context}");
            assert!(found.iter().all(|y| is_among(y, corners)), "{found:?} are not all of {corners:?}, {context}");
            assert!(tolerance != "exact" || are_the_same(&found, corners), "{found:?} for {corners:?}, {context}");
            check_hulls(&solution, |weights| least(weights, corners), &context);
            solved += 1;
            unproved += u64::from(solution.guarantee != Guarantee::Proved);
        }
    }
    assert!(solved > RANDOM_MODELS && 100 * unproved < solved, "{unproved} of {solved} are unproved");
}

const FOUR_CORNERS: &str = "
    maximize 3 x + y
    maximize -x + 2 y
    x + y <= 7; 2 x + y <= 11; 0 <= x <= 5; 0 <= y <= 4";

#[test]
fn corners_are_exact_and_facets_have_the_users_signs() {
    let solution = proved(FOUR_CORNERS, "exact");
    let decisions: Vec<&[f64]> = solution.inner.iter().map(|point| &point.x[..]).collect();
    assert_eq!(decisions, [[5.0, 1.0], [4.0, 3.0], [3.0, 4.0], [0.0, 4.0]]);
    assert_eq!((solution.gap, solution.tolerance), (0.0, 0.0));
    assert_eq!((&solution.ideal[..], &solution.nadir[..]), (&[16.0, 8.0][..], &[4.0, -3.0][..]));
    let facets: Vec<Vec<f64>> = solution.facets.iter().map(|own| [&own.weights[..], &[own.bound]].concat()).collect();
    let sides = [[1.0, 0.0, 16.0], [5.0, 1.0, 77.0], [3.0, 2.0, 49.0], [1.0, 3.0, 28.0], [0.0, 1.0, 8.0]];
    assert!(
        are_the_same(&facets, &sides.map(|side| side.map(|own| -own / (side[0] + side[1])).to_vec())),
        "{facets:?}"
    );
}

/// The image of a cube is a zonotope. With n generators in general position in the plane, its lower left boundary has a
/// corner for each generator that trades one objective for the other, and one more.
#[test]
fn a_zonotope_with_repeated_generators_has_no_corner_within_an_edge() {
    let terms = |coefficient: fn(i32) -> i32| {
        (0..60).map(|k| format!("({}) x[{}]", coefficient(k % 20), k + 1)).collect::<Vec<_>>().join("+")
    };
    let text = format!("var x[60] in [0, 1]\nminimize {}\nminimize {}", terms(|k| k + 1), terms(|k| k - 20));
    assert_eq!(proved(&text, "exact").inner.len(), 21);
}

#[test]
fn variables_without_bounds_are_proved() {
    let cases: [(&str, &[[f64; 2]]); 5] = [
        (
            "min x; min y; x + 3 y >= 3; 3 x + y >= 3; x - y <= 6; y - x <= 6",
            &[[-0.75, 5.25], [0.75, 0.75], [5.25, -0.75]],
        ),
        ("min 0.3 x; min 0.7 y + z/3; x + y + z >= 1; x, y, z >= 0", &[[0.0, 1.0 / 3.0], [0.3, 0.0]]),
        // Only the difference matters.
        ("min 0.1 (x - y); min z; 3 x - 3 y + z >= 1; 3 x - 3 y >= -2; z >= 0", &[[-0.2 / 3.0, 3.0], [0.1 / 3.0, 0.0]]),
        ("min t; min x; t >= x - 1; t >= 1 - x; x >= 0", &[[0.0, 1.0], [1.0, 0.0]]),
        (
            "min x/3; min y/7; x + y >= 1; x + 2 y >= 1; x - y <= 1; y - x <= 1; -1e15 <= x, y <= 1e15",
            &[[0.0, 1.0 / 7.0], [1.0 / 3.0, 0.0]],
        ),
    ];
    for (text, corners) in cases {
        let (found, corners) =
            (outcomes(&proved(text, "exact")), corners.iter().map(|y| y.to_vec()).collect::<Vec<_>>());
        assert!(are_the_same(&found, &corners), "{text}: {found:?}");
    }
}

/// Least absolute deviations against the sum of absolute coefficients. Either objective leaves the other's variables free
/// to grow without end.
#[test]
fn a_regression_with_epigraph_variables_is_proved() {
    for seed in 0..10 {
        let mut random = Rng::with_seed(seed);
        let mut tenths = || f64::from(random.i32(-30..=30)) / 10.0;
        let residual =
            |i| format!("-t[{i}] <= dot({:?}, x) - ({}) <= t[{i}]\n", [tenths(), tenths(), tenths()], tenths());
        let rows: String = (1..=8).map(residual).collect();
        let solution =
            proved(&format!("var x[3]\nvar u[3]\nvar t[8]\nmin sum(t)\nmin sum(u)\n-u <= x <= u\n{rows}"), "exact");
        assert_eq!(solution.inner.last().unwrap().y[1], 0.0);
    }
}

/// A food that is free in one objective can be eaten without end, so its certificate needs multipliers of exactly zero.
#[test]
fn diets_without_upper_bounds_are_proved() {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let mut amounts = || {
            let unit = 10_f64.powi(random.i32(-3..=2));
            (0..16).map(|_| unit * f64::from(random.i32(-30..100).max(0))).collect::<Vec<f64>>()
        };
        let goals: String = (0..3).map(|_| format!("min dot({:?}, x)\n", amounts())).collect();
        let needs = (0..8).map(|_| amounts()).map(|row| format!("dot({row:?}, x) >= {}\n", row.iter().sum::<f64>()));
        proved(&format!("var x[16] >= 0\n{goals}{}", needs.collect::<String>()), "exact");
    }
}

#[test]
fn bounds_are_tight_where_decision_space_is_drawn() {
    let text = "max x; max y; x + y <= 1; x - y <= 1; y - x <= 1; -x - y <= 1; -1000 <= x, y <= 1000";
    for [low, high] in proved(text, "exact").bounds {
        assert!((-1.0 - SAME..=-1.0).contains(&low) && (1.0..1.0 + SAME).contains(&high), "{low}, {high}");
    }
}

fn ball(objectives: usize) -> String {
    let goals: String = (1..=objectives).map(|i| format!("minimize x[{i}]\n")).collect();
    format!("var x[{objectives}]\n{goals}norm(x - 1) <= 1")
}

fn least_over_ball(weights: &[f64]) -> f64 {
    weights.iter().sum::<f64>() - dot(weights, weights).sqrt()
}

#[test]
fn the_hulls_enclose_a_ball_in_every_dimension() {
    for (objectives, tolerance, most_rays) in [(2, "0.001%", 400), (3, "0.2%", 400), (4, "2%", 300), (5, "5%", 300)] {
        let solution = proved(&ball(objectives), tolerance);
        check_hulls(&solution, least_over_ball, &ball(objectives));
        assert!(solution.subproblems <= most_rays, "{} rays for {objectives} objectives", solution.subproblems);
    }
}

/// A weighted sum of squared distances is least at the weighted mean of the places.
#[test]
fn the_hulls_enclose_a_location_problem() {
    let places = [[0.0, 0.0], [4.0, 0.0], [1.0, 3.0]];
    let goals: String = places.iter().map(|[a, b]| format!("minimize (x - {a})^2 + (y - {b})^2\n")).collect();
    let truth = |weights: &[f64]| {
        let mean = [0, 1].map(|k| dot(weights, &places.map(|place| place[k])) / weights.iter().sum::<f64>());
        dot(weights, &places.map(|[a, b]| (a - mean[0]).powi(2) + (b - mean[1]).powi(2)))
    };
    for bounds in ["-5 <= x, y <= 5", "-1e6 <= x, y <= 1e6"] {
        check_hulls(&proved(&format!("{goals}{bounds}"), "0.2%"), truth, bounds);
    }
}

/// With independent assets, each weight is its excess gain over its variance, cut to its bounds.
#[test]
fn the_hulls_enclose_a_portfolio() {
    let (gains, variances): (Vec<f64>, Vec<f64>) =
        (1..=30).map(|k| (f64::from(k * 7 % 31), f64::from(10 + k * 11 % 23))).unzip();
    for cap in [1.0, 0.25] {
        let text = format!(
            "var w[30] in [0, {cap}]\nminimize -dot({gains:?}, w)\nminimize dot({variances:?}, w^2)\nsum(w) == 1"
        );
        let truth = |weights: &[f64]| {
            // By duality, the largest value of the Lagrangian's minimum over the price of the budget.
            let dual = |price: f64| {
                let own = |(gain, variance): (&f64, &f64)| {
                    let (slope, curvature) = (price - weights[0] * gain, weights[1] * variance);
                    let w = (-slope / (2.0 * curvature)).max(0.0).min(cap);
                    (slope + curvature * w) * w
                };
                gains.iter().zip(&variances).map(own).sum::<f64>() - price
            };
            let (mut low, mut high) = (-100.0 * (weights[0] + weights[1]), 100.0 * (weights[0] + weights[1]));
            for _ in 0..120 {
                let third = (high - low) / 3.0;
                if dual(low + third) < dual(high - third) { low += third } else { high -= third }
            }
            dual(low)
        };
        let solution = proved(&text, "0.01%");
        check_hulls(&solution, truth, &text);
        assert!(solution.subproblems < 200);
    }
}

#[test]
fn a_limit_leaves_valid_sets_and_is_no_convergence() {
    let linear = FOUR_CORNERS.replace("maximize 3 x + y", "min -3 x - y").replace("maximize -x + 2 y", "min x - 2 y");
    let corners = outcomes(&proved(&linear, "exact"));
    type Truth<'a> = &'a dyn Fn(&[f64]) -> f64;
    let truths: [Truth; 2] = [&least_over_ball, &|weights| least(weights, &corners)];
    for ((text, tolerance), truth) in [(ball(3), "0.1%"), (linear, "exact")].into_iter().zip(truths) {
        for most in 0..6 {
            let mut options = options(tolerance);
            options.max_subproblems = most;
            let solution = solve(&text, &options).unwrap();
            assert_eq!((solution.status, solution.subproblems), (Status::Limit, most));
            assert!(solution.gap > solution.tolerance);
            check_hulls(&solution, truth, &text);
        }
    }
}

#[test]
fn what_the_method_cannot_take_is_refused_at_its_line() {
    let cases = [
        ("min x\nmin x / (x + y)\n1 <= x, y <= 2", "1%", ErrorKind::Option, 2),
        ("min x\nmin y\n0 <= x, y <= 2\nx^2 + y^2 >= 1", "1%", ErrorKind::Option, 4),
        ("min x\nmin (x - 1)^2\n0 <= x <= 2", "exact", ErrorKind::Option, 2),
        ("var x in [0, 3]\nvar k integer\nmin x + k\nmin -k\n0 <= k <= 2", "1%", ErrorKind::Option, 2),
        ("min x\nmin 2 x\nmin 3 x\nmin 4 x\nmin 5 x\nmin 6 x\n0 <= x <= 1", "1%", ErrorKind::Option, 6),
        ("min x + y\nmin x - y\n2 x + y >= 6; x + 2 y >= 6; x, y >= 0", "exact", ErrorKind::Unbounded, 2),
        ("min x\nmin y\n0 <= 3 x + y <= 1\n0 <= x + 2 y <= 1\n1 <= x + y <= 2", "exact", ErrorKind::Infeasible, 5),
    ];
    for (text, tolerance, kind, line) in cases {
        let error = solve(text, &options(tolerance)).expect_err(text);
        assert_eq!((error.kind, error.line), (kind, Some(line)), "{text}\n{error}");
    }
}

#[test]
fn an_objective_in_which_the_anchors_tie_hides_no_corner() {
    let mut options = Options::default();
    (options.method, options.tolerance) = (Method::Convex, Tolerance::Exact);
    for (offset, bystander) in [("1e9", "1"), ("0", "1e12")] {
        let objectives = format!("min b + 0.3c + 0.42d; min a + 0.3c + 0.42d; min c + 0.3d + {offset}");
        let text = format!("{objectives}; a, b, c, d >= 0; a + b + c + d = 1; w >= {bystander}");
        assert_eq!(solve(&text, &options).unwrap().inner.len(), 4, "{text}");
    }
}
