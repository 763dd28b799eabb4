//! The model check, rule by rule: what it proves, the reason that it gives, and what it must not prove.

use paretoscope::{Check, Guarantee, Options, Solution, solve};

const SET: &str = "1 <= x <= 3; 1 <= y <= 2";

/// The check of a statement that stands first in a model over `SET`.
#[track_caller]
fn check(statement: &str) -> Check {
    let mut options = Options::default();
    options.max_subproblems = 1;
    let text = format!("{statement}\nminimize x + y\n{SET}");
    solve(&text, &options).unwrap_or_else(|error| panic!("{statement}: {error}")).checks.remove(0)
}

#[test]
fn each_rule_proves_its_examples_and_says_why() {
    let examples = [
        ("minimize exp(x) + abs(y - 1.5)", "a sum of convex terms"),
        ("minimize 2 / x", "convex"),
        ("minimize x^2 + x*y + y^2", "quadratic"),
        ("minimize x^2 - 2 x*y + y^2", "quadratic"),
        ("minimize sqrt(x^2 - 2 x*y + 2 y^2)", "norm"),
        ("minimize x * log(x)", "derivative"),
        ("minimize (x - 1)^3", "convex"),
        ("maximize sin(x)", "derivative"),
        ("minimize (x^2 - 5) / (y + 0.5)", "convex over a linear denominator that is at least 1.5"),
        ("minimize -x / (x + y)", "quasiconvex: linear over a linear denominator that is at least 2"),
        ("maximize 1 - (x^2 - 5) / y", "quasiconcave: concave over a linear denominator"),
        ("minimize x^2 / (5 - y^2)", "convex over a concave denominator that is at least 1"),
        ("maximize log(x / 2) / (x + y)", "concave over a linear denominator"),
        ("maximize sqrt(x) / (x^2 + y^2)", "concave over a convex denominator"),
        ("maximize x * exp(-x * 2)", "quasiconcave"),
        ("maximize x^2 * exp(-1.5 x)", "quasiconcave"),
        ("maximize x * y", "product"),
        ("maximize x^0.3 * y^0.7", "concave"),
        ("minimize 1 - exp(-(x - 2)^2)", "quasiconvex"),
        ("minimize sqrt(x)", "increasing"),
        ("minimize max(x / y, (y + 1) / x)", "largest"),
        ("maximize min(x / y, (y + 1) / x)", "smallest"),
        ("y / (x + y) >= 0.4", "quasiconcave"),
        ("x * y >= 2", "quasiconcave"),
        ("x^2 <= log(y) + 2", "convex"),
        ("x + y == 3", "linear"),
        ("x^2 + y^2 >= 1", "bind"),
    ];
    for (statement, words) in examples {
        let Check { verdict, reason, .. } = check(statement);
        assert!(verdict == Guarantee::Proved && reason.contains(words), "{statement} is {verdict:?}: {reason}");
    }
}

#[test]
fn what_is_not_quasiconvex_is_refuted() {
    let examples = [
        "minimize x * y",
        "maximize x^2 + y^2",
        "minimize x^2 + 5 x*y + y^2",
        "minimize sqrt(x) + sqrt(y)",
        "minimize sin(x)",
        "minimize min(x, y)",
        "maximize abs(x - 2)",
        "minimize ((x - 2)^2 - 0.25)^2",
        "x * y <= 2",
        "x^2 + y^2 == 5",
    ];
    for statement in examples {
        assert_eq!(check(statement).verdict, Guarantee::Refuted, "{statement}");
    }
}

#[test]
fn a_variable_that_is_fixed_counts_as_a_number() {
    let text = "minimize a * x^2; minimize (x - 3)^2 / a; a * x <= 4; 0 <= x <= 5; a = 2";
    let solution = solve(text, &Options::default()).unwrap();
    assert_eq!(solution.guarantee, Guarantee::Proved);
    assert!((solution.ideal[1] - 0.5).abs() < 1e-9, "{:?}", solution.ideal);
}

#[test]
fn signs_are_taken_over_the_constraints_and_not_their_box() {
    // Only the constraint keeps this denominator from zero.
    let ratio = "minimize (x^2 + 1) / (1.5 - x^2 - x*y - y^2); minimize y; -1 <= x, y <= 1";
    let within = solve(&format!("{ratio}; -1 <= x + y <= 1"), &Options::default()).unwrap();
    assert_eq!(within.guarantee, Guarantee::Proved);
    assert!(solve(ratio, &Options::default()).is_err());
}

#[test]
fn near_misses_are_not_proved() {
    let models = [
        // A minimum of −1 is no minimum of zero, however much the function varies.
        "min (x^2 - 1)^2; min x^2; -1e8 <= x <= 1e8",
        "min x; min y; exp(x) + exp(y) >= 5; 0 <= x, y <= 100",
        "min x; min y; exp(x) + exp(y) >= 5; 0 <= x, y <= 1000",
        "min x; min y; x^2 + y^2 >= 1; 0 <= x, y <= 1e8",
        // The domain of a root or a logarithm has a hole.
        "min x; min y; sqrt(x^2 + y^2 - 1) <= 1; 0 <= x, y <= 3",
        "min x; min y; log(x^2 + y^2 - 1) <= 1; 0 <= x, y <= 3",
        "min x^2; min (x - 0.5)^2; sqrt(x^2 - 1) <= 5; -3 <= x <= 3",
    ];
    for text in models {
        let solution = solve(text, &Options::default()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_ne!(solution.guarantee, Guarantee::Proved, "{text}");
    }
}

#[test]
fn a_constraint_that_is_level_at_zero_loses_no_points() {
    let models = [
        ("min x; min (x - 1)^2; x + abs(x) >= 0; -1 <= x <= 1", -1.0),
        ("min x; min y; abs(x / y - 1) <= x / y - 1; 1 <= x, y <= 3", 1.0),
    ];
    for (text, least) in models {
        let solution = solve(text, &Options::default()).unwrap();
        assert!((solution.ideal[0] - least).abs() < 1e-3, "{text}: {:?}", solution.ideal);
    }
}

#[test]
fn a_domain_is_judged_near_its_edge_and_not_by_the_rest_of_the_box() {
    assert!(solve("min sqrt(exp(x) - 2); min x; 0 <= x <= 100", &Options::default()).is_err());
    let solution = solve("max 1 / (exp(x) - x); min x; -5 <= x <= 100", &Options::default()).unwrap();
    assert_eq!(solution.guarantee, Guarantee::Proved);
    assert!((solution.ideal[0] - 1.0).abs() < 1e-6, "{:?}", solution.ideal);
}

#[test]
fn a_variable_that_is_squeezed_to_zero_is_not_infeasible() {
    for squeeze in ["y^2 >= y", "z >= 1000 y; y >= 1000 z; 0 <= z <= 1"] {
        let text = format!("max x; max y; {squeeze}; 0 <= y <= 0.9; 0 <= x <= 1");
        let Solution { ideal, .. } = solve(&text, &Options::default()).unwrap();
        assert!((ideal[0] - 1.0).abs() + ideal[1].abs() < 1e-9, "{squeeze}: {ideal:?}");
    }
}

#[test]
fn rounding_is_no_witness() {
    assert_ne!(check("minimize sin(x)^2 + cos(x)^2 - 1").verdict, Guarantee::Refuted);
}

#[test]
fn a_small_term_gets_no_tolerance_from_a_large_variable() {
    let solution = solve("max x; max y; 1/x + 1/y >= 1e-4; 1 <= x, y <= 1e5", &Options::default()).unwrap();
    assert_eq!(solution.guarantee, Guarantee::Refuted);
    assert!(solution.inner.iter().all(|point| 1.0 / point.x[0] + 1.0 / point.x[1] >= 1e-4 * (1.0 - 1e-8)));
}

#[test]
fn a_pole_is_not_feasible() {
    assert!(solve("min x; max x; 1/x >= 2; -1 <= x <= 0", &Options::default()).is_err());
    let beside = solve("min x; max x; 1/x >= 2; 0 <= x <= 1", &Options::default()).unwrap();
    assert!(beside.ideal[0].abs() < 1e-6 && beside.inner.iter().all(|point| point.x[0] > 0.0));
}
