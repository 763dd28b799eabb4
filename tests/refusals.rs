//! Models that read well but cannot be solved or proved: errors with their causes and positions, and witnesses.

use paretoscope::{Error, ErrorKind, Guarantee, Method, Options, Solution, Tolerance, solve};

const SIMPLE: &str = "param a = 1\nmin x\nmin a - x\n0 <= x <= 1";

#[track_caller]
fn refusal(text: &str, options: &Options, kind: ErrorKind, mentions: &[&str]) -> Error {
    let Err(error) = solve(text, options) else { panic!("accepted:\n{text}") };
    assert_eq!(error.kind, kind, "{error}\n{text}");
    for words in mentions {
        assert!(error.message.contains(words), "“{words}” is not in: {error}");
    }
    error
}

/// The text that an error points at.
#[track_caller]
fn marked(text: &str, error: &Error) -> String {
    let (Some(line), Some(column), Some(length)) = (error.line, error.column, error.length) else {
        panic!("no position: {error}")
    };
    text.lines().nth(line - 1).unwrap().chars().skip(column - 1).take(length).collect()
}

#[test]
fn an_empty_set_is_refused_at_a_constraint_that_clashes() {
    for clash in [
        "x >= 2\nx <= 1",
        "x + y <= 1\nx >= 1\ny >= 1",
        "x + y == 1\nx + y == 2",
        "x + y <= 1\nx + y >= 1.00001",
        "x - y >= 1\ny - z >= 1\nz - x >= -1.9",
        "x^2 + y^2 <= 1\nx + y >= 1.42",
        "x^2 + y^2 <= 1\n(x - 1.5)^2 + (y - 1.5)^2 <= 1",
        "x*y >= 1.1\nx + y <= 2\nx, y >= 0",
        "exp(x) <= -1",
        "1 >= 2",
        "x + y + z == 1\nx - y == 0\n2x + z == 1.5",
        "x + y == 1\nx - y == 0\nx^2 + x*y + y^2 <= 0.7",
    ] {
        let text = format!("min x + z\nmin y\n-9 <= x, y, z <= 9\n{clash}");
        let error = refusal(&text, &Options::default(), ErrorKind::Infeasible, &[]);
        assert!(error.line >= Some(4), "{error}\n{text}");
    }
}

#[test]
fn an_empty_set_is_refused_where_variables_have_no_bounds() {
    for clash in ["x - y >= 1; y - x >= 1; x, y >= 0", "2x - 3y >= 1; 3y - z >= 1; z - 2x >= 1"] {
        refusal(&format!("min x; min y; {clash}"), &Options::default(), ErrorKind::Infeasible, &[]);
    }
}

#[test]
fn a_search_that_fails_is_no_proof_of_an_empty_set() {
    for text in [
        "min x; x + y == 1; x + 1.0000000000001y == 1.0000001; -1e7 <= x, y <= 1e7",
        "min x; (1 - x)^2 == 0.09; 1 <= x <= 4",
        "min x; -1 / (8 - x) == -0.2174; 1 <= x <= 4",
        "min x; 0.1 + 0.2 == 0.3; 0 <= x <= 1",
    ] {
        let kind = solve(text, &Options::default()).err().map(|error| error.kind);
        assert!(matches!(kind, None | Some(ErrorKind::Numerical)), "{text}: {kind:?}");
    }
}

#[test]
fn a_pole_is_found_at_the_edge_of_rounding() {
    for (text, point) in [
        ("min 1 / (0.3 - 0.1x); max x; 0 <= x <= 3", "x = 3,"),
        ("min 1e8 / (1.9x - 0.00019); 1e-4 <= x <= 1", "x = 0.0001,"),
        ("min exp(-1 / (x - 1)); max x; 0 <= x <= 1", "x = 1,"),
        ("min 1 / (3x - 1)^2; 0 <= x <= 2", "x = 0.333"),
        ("min tan(x); 0 <= x <= 2", "x = 1.57"),
        ("min asin(x); 0 <= x <= 2", "x = 2,"),
    ] {
        refusal(text, &Options::default(), ErrorKind::Domain, &[point]);
    }
}

#[test]
fn an_operation_need_be_defined_only_where_it_is_used() {
    for (text, least) in [
        ("minimize if x <= 0 then 1 - x else 2 + sqrt(x); -1 <= x <= 1", 1.0),
        ("minimize 1 / (2n - 3); n integer; 0 <= n <= 4", -1.0),
        ("minimize sqrt(0.3 - 0.1x); 0 <= x <= 3", 0.0),
    ] {
        let solution = solve(text, &Options::default()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!((solution.ideal[0] - least).abs() < 1e-3, "{text}: {:?}", solution.ideal);
    }
}

#[test]
fn the_domain_of_a_root_is_offered_as_a_mend() {
    let text = "minimize sqrt(2x - 1)\n0 <= x <= 2";
    let mend = refusal(text, &Options::default(), ErrorKind::Domain, &[]).mend.unwrap();
    assert_eq!((mend.label.as_str(), mend.line, mend.column, mend.length), ("Add x >= 0.5", 2, 12, 0));
    assert_eq!(solve(&format!("{text}{}", mend.text), &Options::default()).unwrap().guarantee, Guarantee::Proved);
}

#[test]
fn a_clash_is_named_without_its_bystanders() {
    let text = "min a + b\nmin c\n0 <= c <= 7\na + b <= 1\na >= 1\nb >= 1";
    let error = refusal(text, &Options::default(), ErrorKind::Infeasible, &["a + b <= 1", "a >= 1", "b >= 1"]);
    assert!(!error.message.contains("c <= 7"), "{error}");
}

#[test]
fn an_objective_without_a_best_value_is_refused_with_the_variable_that_moves() {
    for (text, variable) in [
        ("min price\nmax price\nprice >= 0", "price"),
        ("min x\nmax profit\nprofit >= x\n0 <= x <= 1", "profit"),
        ("min x\nmin loss\nexp(loss) <= x\n1 <= x <= 2", "loss"),
        ("var w[3]\nmin w[1]\nmax sum(w)\nw >= 0\nw[1] + w[2] <= 1", "w[3]"),
        ("min x\nmin y\n-1 <= x - y <= 1", "x"),
    ] {
        let error = refusal(text, &Options::default(), ErrorKind::Unbounded, &[variable, "no best value"]);
        assert!(error.line.is_some(), "{error}");
    }
}

#[test]
fn a_misspelt_variable_is_marked_with_the_likely_name() {
    let text = "min width\nmin 4 - widht\n0 <= width <= 3";
    let error = refusal(text, &Options::default(), ErrorKind::Unbounded, &["widht", "width"]);
    assert_eq!(marked(text, &error), "widht");
}

#[test]
fn an_expression_that_is_undefined_inside_the_set_is_marked() {
    for culprit in
        ["log(x - 5)", "log(x - 1)", "sqrt(x - 0.001)", "1 / (x - 1)", "1 / (x - y)", "(x - y)^0.3", "sqrt(1 - x*y)"]
    {
        let text = format!("min x\nmin y + {culprit}\n0 <= x, y <= 2");
        let error = refusal(&text, &Options::default(), ErrorKind::Domain, &["x = "]);
        assert!(error.line == Some(2) && culprit.contains(&marked(&text, &error)), "{error}\n{text}");
    }
}

#[test]
fn a_front_that_runs_to_infinity_is_refused() {
    for text in [
        "min x\nmin 1 / x\n0 <= x <= 1",
        "min x\nmax log(x)\n0 <= x <= 1",
        "min x + y\nmin 1 / (x + y)\n0 <= x, y <= 1",
        "max x\nmin log(x)\n0 <= x <= 1",
        "max x\nmax 1 / x\n0 <= x <= 1",
    ] {
        assert_eq!(refusal(text, &Options::default(), ErrorKind::Domain, &[]).line, Some(2), "{text}");
    }
}

#[test]
fn a_bad_option_is_refused_by_name() {
    let refuses = |name: &str, change: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        refusal(SIMPLE, &options, ErrorKind::Option, &[name]);
    };
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        refuses("tolerance", &|options| options.tolerance = Tolerance::Relative(bad));
        refuses("tolerance", &|options| options.tolerance = Tolerance::Absolute(bad));
        refuses("direction", &|options| options.direction = Some(vec![1.0, bad]));
    }
    refuses("direction", &|options| options.direction = Some(vec![1.0; 3]));
    refuses("time limit", &|options| options.time_limit = 0.0);
    refuses("cap", &|options| options.params = [("cap".into(), 1.0)].into());
    assert_eq!("fine".parse::<Tolerance>().unwrap_err().kind, ErrorKind::Option);
}

#[test]
fn a_stated_limit_is_refused_by_its_number() {
    let objectives = format!("{}0 <= x <= 1", "min x\n".repeat(9));
    assert_eq!(refusal(&objectives, &Options::default(), ErrorKind::Limit, &["8"]).line, Some(9));
    let variables = "min 1\nvar x[501]\n0 <= x <= 1";
    assert_eq!(refusal(variables, &Options::default(), ErrorKind::Limit, &["500"]).line, Some(2));
}

/// The paper's method gives the verdict of the rules, where the default goes on to subdivision.
fn by_rules(text: &str) -> Solution {
    let mut options = Options::default();
    (options.method, options.tolerance) = (Method::Paper, Tolerance::Relative(0.1));
    solve(text, &options).unwrap()
}

/// Gives the witness's ends, and between them its offending point.
#[track_caller]
fn refuted(text: &str, line: usize) -> [Vec<f64>; 3] {
    let Solution { guarantee, witness, checks, inner, .. } = by_rules(text);
    assert_eq!(guarantee, Guarantee::Refuted, "{text}");
    assert!(!inner.is_empty(), "a refuted model is solved anyway");
    let blamed: Vec<usize> = checks.iter().filter(|check| check.verdict == guarantee).map(|check| check.line).collect();
    assert_eq!(blamed, [line]);
    let witness = witness.unwrap();
    assert!(witness.s > 0.0 && witness.s < 1.0);
    let between = witness.a.iter().zip(&witness.b).map(|(a, b)| a + witness.s * (b - a)).collect();
    [witness.a, between, witness.b]
}

#[test]
fn a_bulge_has_a_witness() {
    type Badness = fn(f64, f64) -> f64;
    let bulges: [(&str, Badness); 5] = [
        ("min (x^2 - 1)^2 + 0.3x + y", |x, y| (x * x - 1.0).powi(2) + 0.3 * x + y),
        ("max x^2 + y^2", |x, y| -x * x - y * y),
        ("min x*y", |x, y| x * y),
        ("min x^2 + 2.002x*y + y^2", |x, y| x * x + 2.002 * x * y + y * y),
        ("min x / (x + 3) + y / (y + 3)", |x, y| x / (x + 3.0) + y / (y + 3.0)),
    ];
    for (goal, badness) in bulges {
        let chord = refuted(&format!("min (x - 2)^2 + y^2\n{goal}\n-2 <= x, y <= 2"), 2);
        assert!(chord.iter().flatten().all(|x| x.abs() <= 2.0), "{chord:?}");
        let [a, between, b] = chord.map(|x| badness(x[0], x[1]));
        assert!(between > a.max(b), "{goal}: {a}, {between}, {b}");
    }
}

#[test]
fn a_hole_has_a_witness() {
    let [a, between, b] = refuted("min x\nmin y\nx^2 + y^2 >= 1\n0 <= x, y <= 2", 3).map(|x| x[0].hypot(x[1]));
    assert!(a.min(b) >= 1.0 - 1e-8 && between < 1.0 - 1e-6, "{a}, {between}, {b}");
}

#[test]
fn a_convex_function_that_no_rule_covers_is_never_refuted() {
    let solution = by_rules("min x^2 / y + y^2 / x\nmax x + y\n1 <= x, y <= 2");
    assert!(solution.guarantee != Guarantee::Refuted && solution.witness.is_none());
}

#[test]
fn noise_is_no_witness() {
    assert_eq!(by_rules("min (1 - cos(x)) / x^2; 1e-6 <= x <= 1e-2").witness, None);
}

#[test]
fn an_uncovered_part_is_named() {
    // The ripple is too small to break convexity, but no rule covers it.
    let solution = by_rules("min x^2 + y^2 + 0.01 sin(x*y) + 5\nmax x + y\n1 <= x, y <= 2");
    assert_eq!((solution.guarantee, solution.witness), (Guarantee::Unproved, None));
    assert_eq!(solution.checks[0].verdict, Guarantee::Unproved);
    assert!(solution.checks[0].reason.contains("sin(x*y)"), "{}", solution.checks[0].reason);
    assert!(solution.checks[1..].iter().all(|check| check.verdict == Guarantee::Proved));
}

#[test]
fn a_pole_beyond_a_flat_minimum_is_no_part_of_the_front() {
    for text in ["min (x - 1)^4\nmin 1/x\n0 <= x <= 1e4", "min (x - 0.01)^4\nmin 1/x\n0 <= x <= 100"] {
        assert_eq!(solve(text, &Options::default()).unwrap().guarantee, Guarantee::Proved, "{text}");
    }
    let words = ["undefined at x = 0", "seems to run to infinity"];
    refusal("min x\nmin 1/x\n0 <= x <= 1", &Options::default(), ErrorKind::Domain, &words);
}

#[test]
fn folding_constants_hides_neither_a_domain_nor_a_term() {
    refusal("min x\nmin sqrt(x)^0 - x\n-1 <= x <= 1", &Options::default(), ErrorKind::Domain, &["sqrt(x)"]);
    let tiny = solve("min (1e-200*x)*(1e-200*y)\n-1e200 <= x <= 1e200\n0 <= y <= 1e200", &Options::default());
    assert!(!tiny.is_ok_and(|solution| solution.guarantee == Guarantee::Proved && solution.ideal[0] > -0.99));
}
