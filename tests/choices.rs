//! `choose` against closed forms, under every engine.

use std::f64::consts::SQRT_2;

use paretoscope::{Choice, ErrorKind, Method, Options, Sense, Solution, solve};

const PARABOLAS: &str = "min a: x^2; min b: (x - 2)^2; -5 <= x <= 5";
const TRIANGLE: &str = "min a: x; max b: -y; x + 2 y >= 2; 0 <= x, y <= 3";
const QUARTER_CIRCLE: &str = "min a: sqrt(x); min b: sqrt(1 - x); 0 <= x <= 1";
const BALL: &str = "min a: x; min b: y; min c: z; (x - 1)^2 + (y - 1)^2 + (z - 1)^2 <= 1";

#[track_caller]
fn solved(model: &str, line: &str, method: Method) -> Solution {
    let mut options = Options::default();
    (options.method, options.tolerance) = (method, "5%".parse().unwrap());
    solve(&format!("{model}\nchoose {line}"), &options).unwrap_or_else(|error| panic!("{error}\n{line}"))
}

/// `spread` is that of the preference over the front.
#[track_caller]
fn assert_chooses(model: &str, line: &str, methods: &[Method], best: f64, spread: f64) -> Choice {
    let mut choices = methods.iter().map(|&method| {
        let choice = solved(model, line, method).choices.remove(0);
        assert!((choice.value - best).abs() <= 1e-6 * spread, "{line} under {method:?}: {choice:?}");
        let bound = choice.bound.unwrap_or_else(|| panic!("{line} has no bound under {method:?}"));
        let margin = if choice.sense == Sense::Min { best - bound } else { bound - best };
        assert!((-1e-9..=1.1e-3 * spread).contains(&margin), "{line} under {method:?}: {choice:?}");
        choice
    });
    let first = choices.next().unwrap();
    choices.for_each(drop);
    first
}

const EVERY: &[Method] = &[Method::Default, Method::Paper, Method::Convex];
const DEFAULT: &[Method] = &[Method::Default];

#[test]
fn weights_caps_and_distances_on_a_convex_front() {
    assert_chooses(PARABOLAS, "min 0.3 a + 0.7 b", EVERY, 0.84, 2.0);
    assert_chooses(PARABOLAS, "min a where b <= 0.25", EVERY, 2.25, 4.0);
    assert_chooses(PARABOLAS, "min max(a, 4 b)", EVERY, 16.0 / 9.0, 14.3);
    assert_chooses(PARABOLAS, "min sqrt((a - ideal[1])^2 + (b - ideal[2])^2)", EVERY, SQRT_2, 2.6);
    assert_chooses(BALL, "min a + b + c", EVERY, 3.0 - 3_f64.sqrt(), 0.8);
    assert_chooses("min a: x^2; min b: (x - 2)^2", "min a + b", DEFAULT, 2.0, 2.0);
}

#[test]
fn a_concave_front_has_its_best_sum_at_an_end_and_its_compromise_inside() {
    assert_chooses(QUARTER_CIRCLE, "min a + 1.1 b", DEFAULT, 1.0, 0.5);
    assert_chooses(QUARTER_CIRCLE, "min max(a, b)", DEFAULT, 0.5 * SQRT_2, 0.3);
    assert_chooses("max u: sqrt(x); max v: 9 - x; 0 <= x <= 9", "max u * v", DEFAULT, 6.0 * 3_f64.sqrt(), 10.4);
}

#[test]
fn of_equally_good_points_an_efficient_one_is_chosen() {
    let choice = assert_chooses(TRIANGLE, "min a", EVERY, 0.0, 2.0);
    assert!((choice.y[1] + 1.0).abs() < 1e-6, "{choice:?}");
    assert_chooses(TRIANGLE, "max b where a <= ideal[1]", EVERY, -1.0, 1.0);
}

#[test]
fn nonconvex_and_integer_models_have_choices_too() {
    assert_chooses("min a: x^2; min b: (x - 3)^2; x integer; -5 <= x <= 5", "min a + 1.5 b", DEFAULT, 5.5, 8.0);
    assert_chooses("min a: x; min b: y; x^2 + y^2 >= 1; 0 <= x, y <= 2", "min max(a, b)", DEFAULT, 0.5 * SQRT_2, 0.3);
}

#[test]
fn a_preference_for_dominated_points_gets_an_efficient_one_and_says_so() {
    let solution = solved(PARABOLAS, "max a + 2 b", Method::Default);
    assert_eq!((solution.choices[0].value, solution.choices[0].bound), (8.0, None));
    assert!(solution.notes[0].message.contains("among the efficient points found"));
}

#[test]
fn a_cap_holds_on_an_objective_with_huge_operands() {
    let model = "min a: (3.3000000000001e14 - 1.1 x - 3.4)^0.3; min b: -2 x; -3e14 <= x <= 3e14";
    let mut options = Options::default();
    options.tolerance = "5%".parse().unwrap();
    let result = solve(&format!("{model}; choose min max(0.1 a, 2.1 b) where a <= 1.76"), &options);
    match result {
        Ok(solution) => assert!(solution.choices[0].y[0] <= 1.76, "{:?}", solution.choices),
        Err(error) => assert_eq!(error.kind, ErrorKind::Numerical),
    }
}

#[test]
fn conditions_that_nothing_meets_are_an_error_at_their_line() {
    let error = solve(&format!("{PARABOLAS}\nchoose min a where b <= -1"), &Options::default()).unwrap_err();
    assert_eq!((error.kind, error.line), (ErrorKind::Infeasible, Some(2)));
}

#[test]
fn a_preference_that_is_constant_on_the_front_keeps_its_bound() {
    let text = "var x[3] >= 0; x[2] <= 3; 2.1 x[1] + 1.4 x[2] + 0.7 x[3] <= 4.9; x[3] - x[1] <= 5
        min a: 1.1 x[1] - 2.2 x[2] - 1.1 x[3]; min b: x[1] - x[3]; max 2 x[2] + 2 x[3]; choose minimize b";
    let solution = solve(text, &Options::default()).unwrap();
    assert_eq!(solution.notes, []);
    assert!(solution.choices[0].bound.is_some_and(|bound| (bound + 5.0).abs() < 1e-9));
}
