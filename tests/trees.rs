//! No claim about an arbitrary model may be false. `npm run random` tries tens of thousands more.

pub mod support;

use std::collections::BTreeMap;

use paretoscope::{Error, ErrorKind, Method, Options, Solution, Tolerance, solve};
use support::examine::Fault;
use support::expr::Expr;
use support::model::{Constraint, Goal};
use support::trees::{GLOBAL, Preference, Problem, Suite, TREES, Values, Variable, examine, judge};

/// Only a guard: the limit on subproblems ends nearly every solve first, and a solve that is cut short is examined too.
const SECONDS: f64 = 1.0;

/// Tries every seed before it fails, and gives how often each answer came.
fn examine_all(suite: &Suite, seeds: impl IntoIterator<Item = u64>) -> BTreeMap<String, u64> {
    let (mut answers, mut complaints) = (BTreeMap::new(), Vec::new());
    for seed in seeds {
        let mut problem = suite.generate(seed);
        problem.options.time_limit = SECONDS;
        let verdict = examine(&problem);
        *answers.entry(verdict.answer).or_default() += 1;
        complaints.extend(verdict.failure.map(|failure| format!("seed {seed}: {failure:?}\n{problem}")));
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    answers
}

#[test]
fn no_claim_about_a_random_tree_is_false() {
    let answers = examine_all(&TREES, 0..360);
    assert!(answers["proved by rules"] >= 120 && answers["proved by subdivision"] >= 30, "{answers:?}");
    assert!(answers.contains_key("error: domain") && answers.contains_key("error: infeasible"), "{answers:?}");
}

#[test]
fn no_claim_about_a_nonconvex_or_discrete_model_is_false() {
    let answers = examine_all(&GLOBAL, 0..150);
    assert!(answers["proved by subdivision"] >= 75, "{answers:?}");
}

#[test]
fn rare_models_that_longer_runs_found_hard_get_no_false_claim() {
    examine_all(&TREES, [919, 9468, 25466, 28012, 39036, 40759]);
    examine_all(&GLOBAL, [6881]);
}

fn x() -> Expr {
    Expr::Variable(0, "x".into())
}

fn over(lo: f64, hi: f64, objectives: &[Expr]) -> Problem {
    Problem {
        variables: vec![Variable { name: "x".into(), lo, hi, values: Values::Real }],
        goals: objectives.iter().cloned().map(Goal::min).collect(),
        constraints: Vec::new(),
        preference: None,
        landmarks: vec![vec![1f64.clamp(lo, hi)]],
        options: Options::default(),
    }
}

fn parabolas() -> Problem {
    over(-1.0, 3.0, &[x().pow(2.0), (x() - 2.0).pow(2.0)])
}

fn answer(problem: &Problem) -> Result<Solution, Error> {
    solve(&problem.to_string(), &problem.options)
}

/// What the examiner finds once an honest answer has been tampered with.
fn fault_after(problem: &Problem, tamper: impl Fn(&mut Solution)) -> Option<Fault> {
    let mut result = answer(problem);
    assert!(judge(problem, &result).is_ok(), "{problem}");
    tamper(result.as_mut().unwrap());
    judge(problem, &result).err().map(|failure| failure.fault)
}

#[test]
fn the_examiner_refutes_each_kind_of_false_result() {
    let mut problem = parabolas();
    problem.options.tolerance = Tolerance::Relative(0.1);
    let after = |tamper: fn(&mut Solution)| fault_after(&problem, tamper);
    assert_eq!(after(|s| s.outer[0][0] = f64::NAN), Some(Fault::Malformed));
    assert_eq!(after(|s| s.inner[1].x[0] = 3.000001), Some(Fault::Infeasible));
    assert_eq!(after(|s| s.inner[1].y[0] *= 1.0 - 1e-12), Some(Fault::WrongOutcome));
    assert_eq!(after(|s| s.inner.push(s.inner[1].clone())), Some(Fault::Dominated));
    assert_eq!(after(|s| s.gap *= 0.99), Some(Fault::WrongGap));
    assert_eq!(after(|s| s.ideal[0] = 1e-12), Some(Fault::WrongIdeal));
    assert_eq!(after(|s| s.bounds[0][1] = 2.999), Some(Fault::WrongBounds));
    // The inner points cannot show this: it takes the examiner's own search.
    assert_eq!(after(|s| s.outer = s.inner.iter().map(|point| point.y.clone()).collect()), Some(Fault::OutsideOuter));

    let wells = over(-2.0, 2.0, &[(x().pow(2.0) - 1.0).pow(2.0)]);
    let flatten =
        |s: &mut Solution| s.witness.iter_mut().for_each(|witness| (witness.a, witness.b) = (vec![1.0], vec![2.0]));
    assert_eq!(fault_after(&wells, flatten), Some(Fault::FalseWitness));
}

#[test]
fn the_examiner_refutes_false_facets_and_choices() {
    let mut problem = parabolas();
    problem.options.method = Method::Convex;
    assert_eq!(fault_after(&problem, |s| s.facets.iter_mut().for_each(|f| f.bound += 1e-3)), Some(Fault::OutsideOuter));
    assert_eq!(fault_after(&problem, |s| s.gap *= 0.5), Some(Fault::WrongGap));

    let mut problem = parabolas();
    let [first, second] = [0, 1].map(|i| Expr::Variable(i, format!("f{}", i + 1)));
    problem.preference = Some(Preference { goal: Goal::min(first + second), cap: None });
    assert_eq!(fault_after(&problem, |s| s.choices[0].bound = Some(2.0001)), Some(Fault::WrongChoice));
    assert_eq!(fault_after(&problem, |s| s.choices[0].value -= 1e-9), Some(Fault::WrongChoice));
}

/// A solver that skips a sliver of the box, or a pole within a rounding of it, gives the answer for a smaller box.
#[test]
fn the_examiner_finds_what_hides_at_the_edge_of_a_box() {
    let judged = |objective: Expr, whole: [f64; 2], seen: [f64; 2]| {
        let [whole, seen] = [whole, seen].map(|[lo, hi]| over(lo, hi, std::slice::from_ref(&objective)));
        judge(&whole, &answer(&seen)).err().map(|failure| failure.fault)
    };
    assert_eq!(judged((x().log() + 43.0).pow(2.0), [1e-20, 1.0], [1e-18, 1.0]), Some(Fault::WrongIdeal));
    assert_eq!(
        judged(Expr::from(1.0) / (Expr::from(0.3) - 0.1 * x()), [0.0, 3.0], [0.0, 2.9]),
        Some(Fault::WrongIdeal)
    );
}

#[test]
fn the_examiner_refutes_false_errors_and_lets_true_ones_stand() {
    let is_refuted = |problem: &Problem, kind| {
        let mut error = solve("", &problem.options).unwrap_err();
        error.kind = kind;
        judge(problem, &Err(error)).is_err()
    };
    let with_square = |square: f64| {
        let equality = Constraint { left: x().pow(2.0), relation: "==", right: square.into(), pinned: false };
        Problem { constraints: vec![equality], ..parabolas() }
    };
    assert!(is_refuted(&with_square(2.0), ErrorKind::Infeasible));
    assert!(!is_refuted(&with_square(9.1), ErrorKind::Infeasible));
    assert!(is_refuted(&over(0.0, 1.0, &[x().sqrt()]), ErrorKind::Domain));
    assert!(!is_refuted(&over(-1e-300, 1.0, &[x().sqrt()]), ErrorKind::Domain));
    assert!(is_refuted(&over(f64::NEG_INFINITY, f64::INFINITY, &[(x() - 50.0).pow(2.0)]), ErrorKind::Unbounded));
    assert!(!is_refuted(&over(0.0, f64::INFINITY, &[(-x()).exp()]), ErrorKind::Unbounded));
}
