//! Variables without bounds: a bounded front is proved, and an endless one is an error with a mend.

use paretoscope::{ErrorKind, Guarantee, Options, Solution, Status, solve};

#[track_caller]
fn solved(text: &str) -> Solution {
    let solution = solve(text, &Options::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(solution.status, Status::Solved, "{text}");
    solution
}

#[track_caller]
fn assert_ends(text: &str, ideal: [f64; 2], nadir: [f64; 2]) -> Solution {
    let solution = solved(text);
    assert_eq!(solution.guarantee, Guarantee::Proved, "{text}\n{:?}", solution.notes);
    for i in 0..2 {
        let range = (nadir[i] - ideal[i]).abs();
        assert!((solution.ideal[i] - ideal[i]).abs() <= 0.011 * range, "{text}: {:?}", solution.ideal);
        assert!(solution.inner.iter().any(|point| (point.y[i] - ideal[i]).abs() <= 1e-6 * range), "{text}");
        assert!((solution.nadir[i] - nadir[i]).abs() <= 1e-3 * range, "{text}: {:?}", solution.nadir);
    }
    solution
}

#[test]
fn objectives_that_grow_far_away_need_no_bounds() {
    let solution = assert_ends("min x^2; min (x - 2)^2", [0.0, 0.0], [4.0, 4.0]);
    assert_eq!(solution.bounds, [[f64::NEG_INFINITY, f64::INFINITY]]);
    assert_eq!((solution.checks.len(), solution.notes.len()), (2, 0));
    assert_ends("min (x - 1e12)^2; min (x - 1e12 - 1000)^2", [0.0, 0.0], [1e6, 1e6]);
    assert_ends("min x^2 + x y + y^2; min (x - 1)^2 + y^2", [0.0, 0.0], [1.0, 1.0]);
    assert_ends("min exp(x) - x; min (x - 1)^2", [1.0, 0.0], [1_f64.exp() - 1.0, 1.0]);
    assert_ends("min x^4 - 2 x^2; min (x - 2)^2", [-1.0, 0.0], [8.0, 1.0]);
    assert_ends("max 4 x / (x^2 + 4); min x; x >= 0", [1.0, 0.0], [0.0, 2.0]);
}

#[test]
fn no_made_up_bound_binds() {
    assert_ends("min 2 x + 6 y; min 5 x + y; x + y >= 150; x, y >= 0", [300.0, 150.0], [900.0, 750.0]);
    assert_ends("min x; min max(0, 1e9 - x); x >= 0", [0.0, 0.0], [1e9, 1e9]);
    assert_ends("min t; min (x - 300)^2; t >= x^2", [0.0, 0.0], [9e4, 9e4]);
}

#[test]
fn a_capped_objective_may_have_an_unbounded_level_set() {
    assert_ends("max x + y; min x^2 + y^2; x + y <= 2", [2.0, 0.0], [0.0, 2.0]);
}

#[test]
fn a_variable_that_adds_no_outcome_is_fixed_with_a_note() {
    let solution = assert_ends("min (x - y)^2; min (x - y - 1)^2", [0.0, 0.0], [1.0, 1.0]);
    assert!(solution.notes[0].message.contains("y is fixed at 0"), "{:?}", solution.notes);
}

#[test]
fn integer_variables_need_no_bounds_either() {
    let solution = assert_ends("min x^2; min (x - 3)^2; x integer", [0.0, 0.0], [9.0, 9.0]);
    assert_eq!(solution.inner.iter().map(|point| point.x[0]).collect::<Vec<_>>(), [0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn without_a_proof_for_the_outside_a_note_names_the_box() {
    let solution = solved("min sin(x); min cos(x)");
    assert_ne!(solution.guarantee, Guarantee::Proved);
    assert!(solution.notes.iter().any(|note| note.message.contains("-10 ≤ x ≤ 10")), "{:?}", solution.notes);
}

#[test]
fn an_endless_front_names_its_objective_and_its_mend_works() {
    for (text, subject, movement) in [
        ("min x^2\nmax gain: x + 1", "“gain” has", "x grows"),
        ("min p\nmax log(1 + p)\np >= 0", "“log(1 + p)” has", "p grows"),
        ("min x^2 + y^2\nmax x\nx + y == 1", "“x” has", "x grows and y falls"),
        ("min x\nmin exp(-x)\nx >= 0", "“exp(-x)” seems", "closer to 0 as x grows"),
        ("min x\nmax x / (1 + x)\nx >= 0", "“x / (1 + x)” seems", "closer to 1 as x grows"),
        ("min x\nmax y\ny <= sqrt(x)\nx >= 0\ny >= 0", "“y” seems", "x grows"),
    ] {
        let error = solve(text, &Options::default()).unwrap_err();
        assert_eq!((error.kind, error.line), (ErrorKind::Unbounded, Some(2)), "{text}\n{error}");
        assert!(error.message.contains(subject) && error.message.contains(movement), "{error}");
        let mended = format!("{text}{}", error.mend.expect(text).text);
        assert!(solved(&mended).inner.len() > 10, "{mended}");
    }
}

#[test]
fn a_ray_that_leaves_the_feasible_set_far_away_proves_nothing() {
    for limit in ["x^2*exp(-x) >= 1e-12", "x^2*exp(-x) + 1e8 >= 1e8 + 0.1"] {
        let outcome = solve(&format!("max x; x >= 1; {limit}"), &Options::default());
        assert!(!outcome.is_err_and(|error| error.message.contains("has no best value")), "{limit}");
    }
    let along = solve("max x; (x - y)^2 <= 0.01; x - y >= 0.1", &Options::default()).unwrap_err();
    assert_eq!(along.kind, ErrorKind::Unbounded);
}

#[test]
fn no_wall_stands_where_a_hidden_operation_needs_the_variable() {
    for limit in ["max(5, -sqrt(x - y)) <= 6", "0*sqrt(x - y) <= 1", "y + 0*log(1 + x - y) <= 100"] {
        let outcome = solve(&format!("min x; max y; x >= 0; 0 <= y <= 100; {limit}"), &Options::default());
        let is_cut_short = |solution: Solution| solution.guarantee == Guarantee::Proved && solution.ideal[1] < 99.0;
        assert!(!outcome.is_ok_and(is_cut_short), "{limit}");
    }
}

#[test]
fn a_nearly_feasible_ray_proves_nothing() {
    let message = |text: &str| solve(text, &Options::default()).err().map(|error| error.message).unwrap_or_default();
    assert!(!message("max x; x <= 3y; y <= 0.333333333333x; x, y >= 0").contains("has no best value"));
    assert!(message("max x; x <= 3y; 3y <= x + 1; x, y >= 0").contains("has no best value"));
}

#[test]
fn a_corner_that_an_offset_hides_is_in_the_outer_set() {
    let text = "min b + 0.3c + 0.42d; min a + 0.3c + 0.42d; min c + 0.3d + 1e9
        a, b, c, d, u, v >= 0; a + b + c + d = 1; u >= v + 1000d; v >= 0.5u";
    let solution = solve(text, &Options::default()).unwrap();
    let is_held = solution.outer.iter().any(|own| own.iter().zip([0.42, 0.42, 1e9 + 0.3]).all(|(v, y)| *v <= y));
    assert!(is_held || solution.guarantee != Guarantee::Proved);
}
