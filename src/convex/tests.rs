//! The method on programmes whose minima are known, and its bounds under evidence that is false.

use fastrand::Rng;

use super::factor::{Factor, Sparse};
use super::*;
use crate::clock::Deadline;
use crate::expr::{Curve, Function, Interval};

fn affine(slopes: [f64; 2], constant: f64) -> Affine {
    let terms = (0..2).filter(|&k| slopes[k] != 0.0).map(|k| (k, Interval::point(slopes[k]))).collect();
    Affine { terms, constant: Interval::point(constant) }
}

fn square(side: Interval) -> Program {
    Program { bounds: vec![side; 2], boxed: true, ..Program::default() }
}

fn require(program: &mut Program, form: impl Into<Form>) {
    program.inequalities.push(Inequality { form: form.into(), source: program.inequalities.len() });
}

/// (x − centre)² + y² ≤ 1.
fn require_disc(program: &mut Program, centre: f64) {
    let arguments = vec![affine([1.0, 0.0], -centre), Affine::variable(1)];
    let length = program.add_atom(Atom::new(AtomKind::Quadratic([1.0, 0.0, 0.0, 1.0].into()), arguments));
    require(program, length.minus(&Form::constant(Interval::ONE)));
}

fn region(program: &mut Program, target: Form) -> CompiledProgram {
    let interior = program.interior(Deadline::never()).unwrap();
    CompiledProgram::new(program, &interior.z, vec![Statement::new(target, None, 1)], Deadline::never()).unwrap()
}

/// Programmes with a target and its least value: one for each shape of atom, and for sets with no interior.
fn examples() -> Vec<(Program, Form, f64)> {
    let [x, y] = [0, 1].map(Affine::variable);
    let mut disc = square(Interval::new(-5.0, 5.0));
    require_disc(&mut disc, 0.0);

    let mut line = square(Interval::new(0.0, 4.0));
    require(&mut line, affine([1.0, 1.0], -2.0));
    require(&mut line, affine([-1.0, -1.0], 2.0));
    let mean = line.add_atom(Atom::new(AtomKind::Mean(vec![0.5, 0.5]), vec![x.clone(), y.clone()]));
    let ratio = line.add_atom(Atom::new(AtomKind::QuadOverLinear, vec![x.plus(Interval::ONE), y]));
    let growth = line.add_atom(Atom::curve(Curve::Simple(Function::Exp), x, Interval::ALL, 1.0));
    vec![
        (disc, affine([3.0, 4.0], 0.0).into(), -5.0),
        (line.clone(), affine([2.0, 1.0], 0.0).into(), 2.0),
        (line.clone(), mean.times(-1.0), -1.0),
        (line.clone(), ratio, 0.5),
        (line, growth.minus(&affine([2.0, 0.0], 0.0).into()), 2.0 - 2.0 * 2_f64.ln()),
    ]
}

#[test]
fn a_minimum_is_found_and_bounded_closely() {
    for (mut program, target, least) in examples() {
        let mut region = region(&mut program, target);
        let (bound, value) = (region.minimize(&program, 1e-12, 0.0).bound, region.system.least_tau());
        assert!(bound <= least && least - bound < 1e-9, "{bound} bounds {least}");
        assert!((value - least).abs() < 1e-9, "{value} is not {least}");
    }
}

#[test]
fn the_sure_method_finds_the_same() {
    for (mut program, target, least) in examples() {
        let mut region = region(&mut program, target);
        assert!(region.system.barrier(1.0, Aim { gap: 1e-10, share: 0.0 }));
        assert!((region.system.least_tau() - least).abs() < 1e-9);
    }
}

/// The active-set method's minimum of one linear target, from where the interior-point method has minimised another.
fn minimum_beside(program: &mut Program, solved: [f64; 2], wanted: [f64; 2]) -> Option<f64> {
    let mut before = region(program, affine(solved, 0.0).into());
    before.minimize(program, 1e-9, 0.0);
    let mut after = region(program, affine(wanted, 0.0).into());
    after.system.y = before.system.y;
    after.system.rows.iter_mut().zip(before.system.rows).for_each(|(row, old)| row.multiplier = old.multiplier);
    assert!(after.system.evaluate());
    let solved = after.system.active_set(Aim { gap: 1e-10, share: 0.0 });
    solved.then(|| {
        let evidence = after.best_certificate(program);
        let bound = after.least_tau(program, &evidence, Mask::MAX, &program.bounds);
        assert!(after.system.least_tau() - bound < 1e-9);
        bound
    })
}

#[test]
fn the_active_set_method_follows_a_curved_row_and_changes_rows() {
    let mut half_disc = square(Interval::new(-5.0, 5.0));
    require_disc(&mut half_disc, 0.0);
    require(&mut half_disc, affine([-1.0, 0.0], -0.6));
    let (on_the_arc, in_the_corner) = (([5.0, 12.0], -13.0), ([4.0, 3.0], -4.8));
    for (solved, (wanted, least)) in
        [([4.0, 12.0], on_the_arc), ([2.0, 3.0], in_the_corner), ([11.0, 12.0], on_the_arc)]
    {
        let found = minimum_beside(&mut half_disc, solved, wanted).expect("the minimum is unique");
        assert!((found - least).abs() < 1e-9, "{found} is not {least}");
    }
}

#[test]
fn the_active_set_method_declines_a_flat_optimum() {
    assert_eq!(minimum_beside(&mut square(Interval::new(1.0, 2.0)), [1.0, 0.1], [1.0, 0.0]), None);
}

#[test]
fn tiny_and_larger_matrices_are_solved_alike() {
    let mut random = Rng::with_seed(2);
    for size in 1..8 {
        let wanted: Vec<f64> = (0..size).map(|_| random.f64()).collect();
        let (mut factor, mut solution) = (Factor::new(size), vec![0.0; size]);
        for length in (1..=size).chain(1..=size) {
            let v = Sparse { entries: (0..length).map(|index| (index, random.f64() + 0.5)).collect() };
            factor.add_outer(3.0, &v);
            v.add_to(&mut solution, 3.0 * v.dot(&wanted));
        }
        assert!(factor.factor() > 1e-4);
        factor.solve(&mut solution);
        assert!(solution.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-9), "{solution:?} is not {wanted:?}");
    }
}

#[test]
fn no_evidence_proves_too_much() {
    let mut random = Rng::with_seed(1);
    for (mut program, target, least) in examples() {
        let mut region = region(&mut program, target);
        region.minimize(&program, 1e-12, 0.0);
        let honest = region.best_certificate(&program);
        for round in 0..400 {
            let (mut evidence, blur) = (honest.clone(), 10_f64.powi(1 - round % 10));
            let numbers =
                evidence.rows.iter_mut().map(|claim| &mut claim.multiplier).chain(&mut evidence.linearization_points);
            numbers.for_each(|number| *number *= 1.0 + blur * (random.f64() - 0.5));
            let bound = region.least_tau(&program, &evidence, Mask::MAX, &program.bounds);
            assert!(bound <= least && (blur > 1e-6 || bound > least - 1e-4), "{bound} bounds {least} under {blur}");
        }
    }
}

#[test]
fn a_clash_is_traced_to_its_rows() {
    let mut program = square(Interval::new(-5.0, 5.0));
    require_disc(&mut program, -1.5);
    require(&mut program, affine([0.0, 1.0], -4.0));
    require_disc(&mut program, 1.5);
    assert_eq!(program.interior(Deadline::never()).err(), Some(Failure::Infeasible(vec![0, 2])));
}

#[test]
fn discs_that_touch_leave_their_common_point() {
    let mut program = square(Interval::new(-5.0, 5.0));
    [-1.0, 1.0].into_iter().for_each(|centre| require_disc(&mut program, centre));
    let Interior { z, eased } = program.interior(Deadline::never()).unwrap();
    assert!(eased && z.iter().all(|z| z.abs() < 1e-5), "{z:?}");
}

#[test]
fn a_heavy_term_that_is_rotated_in_spares_the_light_ones() {
    let vector = |a: f64, b: f64| Sparse { entries: vec![(0, a), (1, b)] };
    let mut factor = Factor::new(2);
    factor.add_outer(1.0, &vector(1.0, -1.0));
    factor.factor();
    assert!(factor.rotate_in(1e20, &vector(1.0, 1.0)));
    let mut solution = [2.0, -2.0];
    factor.solve(&mut solution);
    assert!((solution[0] - 1.0).abs() < 1e-12 && (solution[1] + 1.0).abs() < 1e-12, "{solution:?}");

    assert!(factor.rotate_in(-0.5, &vector(1.0, -1.0)));
    assert!(!factor.rotate_in(-0.6, &vector(1.0, -1.0)));
}
