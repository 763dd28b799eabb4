//! Fronts that are known in closed form, degenerate fronts, and the paper's figures.

use std::f64::consts::{FRAC_PI_2, LN_2, SQRT_2};

use paretoscope::{Guarantee, Method, Options, Sense, Solution, Status, Tolerance, solve};

const PAPER_1: &str = "
    minimize -x1 / (x1 + x2)
    minimize (3 x1 - 2 x2) / (x1 - x2 + 3)
    x1 - 2 x2 <= 2; x1 + 2 x2 >= 2; x2 - x1 <= 1; 0 <= x1 <= 6; x2 >= 0";
const PAPER_2: &str = "
    minimize (x1 + 1) / (-x1^2 + 3 x1 - x2^2 + 3 x2 + 3.5)
    minimize (x1^2 - 2 x1 + x2^2 - 8 x2 + 20) / x2
    2 x1 + x2 <= 6; 3 x1 + x2 <= 8; x1 - x2 <= 1; x1 >= 1; x2 >= 1";
const PAPER_3: &str = "
    let r2 = x1^2 + x2^2 + x3^2
    minimize r2 + 10 x2 - 120 x3
    minimize r2 + 80 x1 - 448 x2 + 80 x3
    minimize r2 - 448 x1 + 80 x2 + 80 x3
    r2 <= 100; 0 <= x1, x2, x3 <= 10";

/// Shares of an objective's range: how far the front may lie outside the outer set, and an inner point behind the front.
const ENCLOSURE: f64 = 1e-6;
const EFFICIENCY: f64 = 1e-4;

fn with_tolerance(tolerance: Tolerance) -> Options {
    let mut options = Options::default();
    options.tolerance = tolerance;
    options
}

#[track_caller]
fn proved(text: &str, options: &Options) -> Solution {
    let solution = solve(text, options).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let verdict = (solution.status, solution.guarantee);
    assert_eq!(verdict, (Status::Solved, Guarantee::Proved), "{text}\n{:?}", solution.checks);
    assert!(solution.gap <= solution.tolerance);
    solution
}

/// The most by which `a` is worse than `b` in any objective, in units of `scale`.
fn shortfall(solution: &Solution, a: &[f64], b: &[f64], scale: &[f64]) -> f64 {
    let sign = |i: usize| if solution.objectives[i].sense == Sense::Min { 1.0 } else { -1.0 };
    (0..a.len()).map(|i| sign(i) * (a[i] - b[i]) / scale[i]).fold(f64::NEG_INFINITY, f64::max)
}

/// Every point of the front lies in the outer set, is matched by an inner point, and beats none.
#[track_caller]
fn assert_encloses(solution: &Solution, front: &[Vec<f64>]) {
    let spread = |i: usize| front.iter().map(|y| (y[i] - front[0][i]).abs()).fold(0.0, f64::max);
    let ranges: Vec<f64> = (0..front[0].len()).map(spread).map(|range| if range > 0.0 { range } else { 1.0 }).collect();
    for y in front {
        let is_enclosed = solution.outer.iter().any(|v| shortfall(solution, v, y, &ranges) <= ENCLOSURE);
        assert!(is_enclosed, "{y:?} is outside the outer set");
        let mut gaps = solution.inner.iter().map(|point| shortfall(solution, &point.y, y, &solution.direction));
        assert!(gaps.any(|gap| gap <= solution.gap + ENCLOSURE * solution.tolerance), "no inner point matches {y:?}");
        let beaten = solution.inner.iter().find(|point| shortfall(solution, y, &point.y, &ranges) < -EFFICIENCY);
        assert!(beaten.is_none(), "{y:?} beats {beaten:?}");
    }
}

/// The front of the model is the curve for t from 0 to 1.
#[track_caller]
fn assert_front<const P: usize>(text: &str, curve: impl Fn(f64) -> [f64; P]) -> Solution {
    let solution = proved(text, &Options::default());
    let front: Vec<Vec<f64>> = (0..=2000).map(|step| curve(f64::from(step) / 2000.0).to_vec()).collect();
    assert_encloses(&solution, &front);
    // The curve's steps are far shorter than the tolerance, even where its slope is infinite.
    for point in &solution.inner {
        let is_near = |y: &Vec<f64>| (0..P).all(|i| (point.y[i] - y[i]).abs() <= 0.005 * solution.direction[i]);
        assert!(front.iter().any(is_near), "{point:?} is not on the front of {text}");
    }
    solution
}

#[test]
fn convex_fronts() {
    assert_front("min x^2; min (x - 2)^2; -5 <= x <= 5", |t| [4.0 * t * t, 4.0 * (1.0 - t).powi(2)]);
    assert_front("min x; min 1 / x; 0.1 <= x <= 10", |t| [10f64.powf(2.0 * t - 1.0), 10f64.powf(1.0 - 2.0 * t)]);
    assert_front("max x; max y; x^2 + y^2 <= 1", |t| [(t * FRAC_PI_2).cos(), (t * FRAC_PI_2).sin()]);
    assert_front("min exp(x); max log(1 + x); 0 <= x <= 1", |t| [t.exp(), t.ln_1p()]);
    let corners = |t: f64| if t < 0.5 { [6.0 * t, -12.0 * t] } else { [18.0 * t - 6.0, -3.0 - 6.0 * t] };
    assert_front("min 3x + y; min -x - 2y; 0 <= y <= 3; 3x - y <= 6; x >= 0", corners);
}

#[test]
fn fronts_that_no_weighted_sum_finds() {
    let arc = |t: f64| [2.0 * (t * FRAC_PI_2).cos(), 2.0 * (t * FRAC_PI_2).sin()];
    assert_front("min sqrt(x); min sqrt(y); x + y >= 4; 0 <= x, y <= 9", arc);
    assert_front("max x*y; min x + y; 0 <= x, y <= 1", |t| [t * t, 2.0 * t]);
    assert_front("min x / (x + 1); max x; 0 <= x <= 3", |t| [3.0 * t / (3.0 * t + 1.0), 3.0 * t]);
    let well = |distance: f64| 1.0 - (-distance * distance).exp();
    let wells = "min 1 - exp(-(x - 1)^2 - y^2); min 1 - exp(-(x + 1)^2 - y^2); -30 <= x, y <= 30";
    assert_front(wells, |t| [well(2.0 * t), well(2.0 - 2.0 * t)]);
}

#[test]
fn fronts_along_kinks() {
    let distances = "min sqrt(x^2 + y^2); min sqrt((x - 3)^2 + (y - 4)^2); -9 <= x, y <= 9";
    assert_front(distances, |t| [5.0 * t, 5.0 - 5.0 * t]);
    assert_front("min max(abs(x), abs(y)); min abs(x - 1) + abs(y - 1); -2 <= x, y <= 2", |t| [t, 2.0 - 2.0 * t]);
    assert_front("max min(x, y); min x + 2y; 0 <= x, y <= 1", |t| [t, 3.0 * t]);
}

#[test]
fn fronts_beside_poles_and_infinite_slopes() {
    assert_front("min r^2 + 2/r; max r; 0 <= r <= 3", |t| {
        [(1.0 + 2.0 * t).powi(2) + 2.0 / (1.0 + 2.0 * t), 1.0 + 2.0 * t]
    });
    assert_front("max sqrt(x); min x; 0 <= x <= 1", |t| [t, t * t]);
    assert_front("max sqrt(x*y); max sqrt((2 - x)*(1 - y)); 0 <= x <= 2; 0 <= y <= 1", |t| {
        [SQRT_2 * t, SQRT_2 * (1.0 - t)]
    });
}

#[test]
fn fronts_in_awkward_units() {
    assert_front("min 1e-9 x^2; min 1e9 (x - 1)^2; -1e6 <= x <= 1e6", |t| [1e-9 * t * t, 1e9 * (1.0 - t).powi(2)]);
    let far = "min (x - 1e6)^2 + 1e6; max x; 999999 <= x <= 1000001";
    assert_front(far, |t| [1e6 + t * t, 1e6 + t]);
    assert_front("max x*y; min 1e7 x + 1e-7 y; 0 <= x <= 1e-7; 0 <= y <= 1e7", |t| [t * t, 2.0 * t]);
}

#[test]
fn a_front_that_is_a_speck_in_its_box_keeps_its_own_scale() {
    let far = assert_front("min (x - 1e6)^2; min (x - 1e6 - 1)^2; 0 <= x <= 1e7", |t| [t * t, (1.0 - t).powi(2)]);
    assert!(far.direction.iter().all(|d| (d - 1.0).abs() < 0.01), "{:?}", far.direction);
    let tiny = assert_front("min x; min y; x + y >= 1e-9; 0 <= x, y <= 1e6", |t| [1e-9 * t, 1e-9 * (1.0 - t)]);
    assert!(tiny.direction.iter().all(|d| (d / 1e-9 - 1.0).abs() < 0.01), "{:?}", tiny.direction);
}

#[test]
fn fronts_far_from_a_middle_that_is_astronomically_steep_or_flat() {
    let steep = "min exp(x^2 + y^2); min exp((x - 1)^2 + y^2); 0 <= x, y <= 20";
    let solutions = [
        assert_front(steep, |t| [(t * t).exp(), (1.0 - t).powi(2).exp()]),
        assert_front("min exp(x^2); min exp((x - 1)^2); 0 <= x <= 20", |t| [(t * t).exp(), (1.0 - t).powi(2).exp()]),
        assert_front("min exp(x) - 2x; min x; 0 <= x <= 1000", |t| [2_f64.powf(t) - 2.0 * t * LN_2, t * LN_2]),
        assert_front("max x * exp(-x); min x; 0 <= x <= 1000", |t| [t * (-t).exp(), t]),
    ];
    proved("min exp((x - 1)^2 + (y - 2)^2); min exp(x - 2) - x + (y - 0.5)^2; 0 <= x, y <= 100", &Options::default());
    for Solution { direction, .. } in solutions {
        assert!(direction.iter().all(|d| (0.3..2.0).contains(d)), "{direction:?}");
    }
}

#[test]
fn a_front_that_rounding_hides_gets_a_note() {
    let hidden = proved("min x^2 - 2e6 x + 1e12; min x^2 - 2000002 x; 0 <= x <= 2e6", &Options::default());
    assert!(hidden.notes[0].message.starts_with("Rounding errors hide"), "{:?}", hidden.notes);
    assert!(proved("min (x - 1)^2; min abs(x - 1); 0 <= x <= 2e6", &Options::default()).notes.is_empty());
}

#[test]
fn kinks_in_many_variables() {
    assert_front("var x[36]; min sum(abs(x)); min norm(x - 1); -2 <= x <= 2", |t| [36.0 * t, 6.0 * (1.0 - t)]);
    assert_front("var x[36]; min max(x); max sum(sqrt(x)); 0.25 <= x <= 1", |t| {
        [0.25 + 0.75 * t, 36.0 * (0.25 + 0.75 * t).sqrt()]
    });
}

#[test]
fn fronts_of_sets_with_no_interior() {
    for equality in [
        "x + y == 1",
        "x + y <= 1; x + y >= 1",
        "x + y == 1; 2x + 2y == 2; 0.1x + 0.1y <= 0.1",
        "x + y <= z; z <= 1; x + y >= 1; z >= 0",
        "abs(x + y - 1) <= 0",
        "1 <= x + y <= 1.000000001",
    ] {
        assert_front(&format!("min x^2; min y^2; 0 <= x, y <= 3; {equality}"), |t| [t * t, (1.0 - t).powi(2)]);
    }
}

#[test]
fn fronts_under_quasiconvex_constraints() {
    assert_front("min x; min y; x*y >= 1; 0 <= x, y <= 2", |t| [2f64.powf(2.0 * t - 1.0), 2f64.powf(1.0 - 2.0 * t)]);
    assert_front("max x; min y; y / (x + y) >= 0.25; 1 <= x <= 4; 0 <= y <= 4", |t| [1.0 + 3.0 * t, 1.0 / 3.0 + t]);
}

#[test]
fn a_sphere_in_three_to_five_objectives() {
    for (objectives, share) in [(3, 0.04), (4, 0.12), (5, 0.25)] {
        let goals: String = (1..=objectives).map(|i| format!("max x[{i}]\n")).collect();
        let text = format!("var x[{objectives}]\n{goals}norm(x) <= 1");
        let solution = proved(&text, &with_tolerance(Tolerance::Relative(share)));
        let length = |y: &[f64]| y.iter().map(|y| y * y).sum::<f64>().sqrt();
        let on_lattice = |code: u32| {
            let digits: Vec<f64> = (0..objectives).map(|place| f64::from(code / 5u32.pow(place) % 5)).collect();
            digits.iter().map(|digit| digit / length(&digits)).collect()
        };
        assert_encloses(&solution, &(1..5u32.pow(objectives)).map(on_lattice).collect::<Vec<_>>());
        for point in &solution.inner {
            assert!((length(&point.y) - 1.0).abs() < EFFICIENCY && point.y.iter().all(|&y| y > -0.01), "{point:?}");
        }
    }
}

#[test]
fn a_front_of_one_point() {
    for (text, best) in [
        ("min (x - 1)^2 + 3; -5 <= x <= 5", &[3.0][..]),
        ("max x*y; x + y <= 4; x, y >= 0", &[4.0]),
        ("min x; min y; 1 <= x, y <= 2", &[1.0, 1.0]),
        ("min x^2; min abs(x); max -x^4; -1 <= x <= 2", &[0.0, 0.0, 0.0]),
        ("min x; max x; x == 2", &[2.0, 2.0]),
        ("min x; max y; x + y == 3; x - y == 1", &[2.0, 1.0]),
        ("min 1; max 2; 0 <= x <= 1", &[1.0, 2.0]),
    ] {
        let solution = proved(text, &Options::default());
        assert_encloses(&solution, &[best.to_vec()]);
        for y in solution.inner.iter().map(|point| &point.y).chain([&solution.ideal]) {
            assert!(y.iter().zip(best).all(|(y, best)| (y - best).abs() < EFFICIENCY), "{y:?} in {text}");
        }
        assert!(solution.subproblems < 10 && solution.direction.iter().all(|&d| d > 0.0), "{text}");
    }
}

#[test]
fn a_constant_or_repeated_objective_changes_nothing() {
    for (third, value) in [("min 7", 7.0), ("max x + y", 1.0), ("min z", 0.0), ("min (z - 0.5)^2", 0.0)] {
        let solution =
            assert_front(&format!("min x; min y; {third}; x + y == 1; 0 <= x, y, z <= 1"), |t| [t, 1.0 - t, value]);
        assert!(solution.subproblems < 400, "{} rays with {third}", solution.subproblems);
    }
    assert_front("min x; max x; min 2x; 0 <= x <= 1", |t| [t, t, 2.0 * t]);
}

#[test]
fn weakly_efficient_edges_are_left_out() {
    assert_front("min x; min y; x + y >= 1; 0 <= x, y <= 5", |t| [t, 1.0 - t]);
    assert_front("min max(x, 0); min max(1 - x, 0); -5 <= x <= 5", |t| [t, 1.0 - t]);
    assert_front("min x^2; min (x - 1)^2 + y^2; -5 <= x, y <= 5", |t| [t * t, (1.0 - t).powi(2)]);
}

#[test]
fn weakly_efficient_sheets_are_left_out() {
    let solution =
        proved("min x; min y; min z; x + y + z >= 1; 0 <= x, y, z <= 3", &with_tolerance(Tolerance::Relative(0.05)));
    let triangle =
        (0..=40).flat_map(|i| (0..=40 - i).map(move |j| [i, j, 40 - i - j].map(|k| f64::from(k) / 40.0).to_vec()));
    assert_encloses(&solution, &triangle.collect::<Vec<_>>());
    assert!(solution.inner.iter().all(|point| (point.y.iter().sum::<f64>() - 1.0).abs() < EFFICIENCY));
}

#[test]
fn tolerances_mean_what_they_say() {
    let text = "min x; max 100x; 0 <= x <= 2";
    let assert_grants = |options: &Options, expected: [f64; 2]| {
        let Solution { direction, tolerance, .. } = proved(text, options);
        assert!(
            (0..2).all(|i| (direction[i] * tolerance / expected[i] - 1.0).abs() < 1e-4),
            "{direction:?} × {tolerance}"
        );
    };
    assert_grants(&Options::default(), [0.02, 2.0]);
    let mut options = with_tolerance(Tolerance::Absolute(0.5));
    assert_grants(&options, [0.5 / SQRT_2; 2]);
    options.direction = Some(vec![3.0, 4.0]);
    assert_grants(&options, [0.3, 0.4]);
}

#[test]
fn a_tolerance_too_fine_for_the_budget_ends_as_a_limit_with_valid_sets() {
    let front: Vec<_> = (0..=500).map(|step| f64::from(step) / 500.0).map(|t| vec![t * t, (1.0 - t).powi(2)]).collect();
    for (subproblems, seconds) in [(0, 60.0), (25, 60.0), (usize::MAX, 0.02)] {
        let mut options = with_tolerance(Tolerance::Relative(1e-7));
        (options.max_subproblems, options.time_limit) = (subproblems, seconds);
        let solution = solve("min x^2; min (x - 1)^2; -1 <= x <= 2", &options).unwrap();
        assert_eq!((solution.status, solution.guarantee), (Status::Limit, Guarantee::Proved));
        assert!(solution.subproblems <= subproblems && solution.gap > solution.tolerance);
        assert_encloses(&solution, &front);
    }
}

fn paper_counts(text: &str, epsilon: f64) -> (usize, usize) {
    let mut options = with_tolerance(Tolerance::Absolute(epsilon));
    options.method = Method::Paper;
    let solution = proved(text, &options);
    (solution.subproblems, solution.outer.len())
}

#[test]
fn the_papers_loop_gives_the_papers_counts() {
    let first = [0.1, 0.05, 0.025, 0.0125].map(|epsilon| paper_counts(PAPER_1, epsilon));
    assert_eq!(first, [(35, 18), (67, 34), (117, 59), (231, 116)]);
    assert_eq!([0.1, 0.08].map(|epsilon| paper_counts(PAPER_2, epsilon)), [(19, 10), (25, 13)]);
}

#[test]
fn the_default_loop_needs_fewer_rays_than_the_papers() {
    for (text, epsilon) in [(PAPER_1, 0.0125), (PAPER_2, 0.02), (PAPER_3, 800.0)] {
        let rays = proved(text, &with_tolerance(Tolerance::Absolute(epsilon))).subproblems;
        assert!(rays < paper_counts(text, epsilon).0, "{rays} rays for {text}");
    }
}

#[test]
fn the_third_example_has_the_papers_ideal_point() {
    let ideal = proved(PAPER_3, &with_tolerance(Tolerance::Absolute(800.0))).ideal;
    for (bound, exact) in ideal.iter().zip([-1100.0, -4380.0, -4380.0]) {
        assert!((exact - 1e-3..=exact).contains(bound), "{ideal:?}");
    }
}

#[test]
fn an_objective_that_is_zero_on_the_whole_front_stalls_nothing() {
    for text in [
        "max x; min x + y; -2x + y <= 1; 3x - y <= -1; 0 <= x, y <= 2",
        "max -1e5 x; min 1e5 x - 1e5 y; 0.0002x + 0.0001y <= 0.0006; -0.7x - 1.4y = -4.2; 3x - y = 4; 0 <= x <= 4",
        "var x[5] in [0, 1]; sum(x) = 1; dot([8, 7, 6, 7, 7], x) <= 7; x[3] = 0
         min log(sum(exp(x))); max x[1]^0.3 * x[2]^0.7",
        "var x[3] >= 0; sum(x) = 1; max dot([14, 14, 12], x)
         min sqrt(quad(x, [0.016 -0.02 0.008; -0.02 0.025 -0.01; 0.008 -0.01 0.004]))",
    ] {
        let solution = solve(text, &Options::default()).unwrap();
        assert_eq!((solution.status, solution.guarantee), (Status::Solved, Guarantee::Proved), "{text}");
    }
}
