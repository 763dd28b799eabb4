//! One table of operations tests the evaluators against each other: values, derivatives and intervals.

use fastrand::Rng;

use super::{Curve, Function, Graph, Id, Interval, Node, Tape};

const FUNCTIONS: [Function; 16] = {
    use Function::{Abs, Cos, Exp, Log, Power, Sin};
    [
        Exp,
        Log,
        Sin,
        Cos,
        Abs,
        Power(2.0),
        Power(3.0),
        Power(4.0),
        Power(0.5),
        Power(0.3),
        Power(1.5),
        Power(2.5),
        Power(-1.0),
        Power(-2.0),
        Power(-3.0),
        Power(-0.7),
    ]
};
const ROUNDS: usize = 300;

/// Each operation on two operands that are not linear in the two inputs, so that the chain rule is tried too.
fn operations() -> impl Iterator<Item = (Graph, Id)> {
    let (a, b) = (2, 3);
    let others = [
        Node::Sum(vec![(2.0, a), (-0.7, b)]),
        Node::Product(a, b),
        Node::Quotient(a, b),
        Node::Max(vec![a, b]),
        Node::Min(vec![a, b]),
        Node::Quad(vec![a, b], [1.0, -3.0, 0.5, 2.0].into()),
    ];
    FUNCTIONS.map(|function| Node::Apply(function, a)).into_iter().chain(others).map(|node| {
        let mut graph = Graph::default();
        for operand in [Node::Variable(0), Node::Variable(1), Node::Product(0, 1), Node::Apply(Function::Sin, 1)] {
            graph.add(operand);
        }
        let id = graph.add(node);
        (graph, id)
    })
}

fn tape_of(graph: &Graph, id: Id) -> Tape {
    Tape::record(graph, &[(1.0, id)], |id| matches!(graph[id], Node::Variable(_))).0
}

/// Often with an end at zero, and sometimes a single point.
fn some_range(random: &mut Rng) -> Interval {
    let mut end = || if random.u8(..6) == 0 { 0.0 } else { 6.0 * random.f64() - 3.0 };
    let (a, b) = (Interval::point(end()), Interval::point(end()));
    if random.u8(..8) == 0 { a } else { a.hull(b) }
}

fn member(random: &mut Rng, range: Interval) -> f64 {
    [range.lo, range.hi, range.clamp(range.lo + random.f64() * range.width())][random.usize(..5).min(2)]
}

fn nearly_holds(range: Interval, value: f64) -> bool {
    (range.clamp(value) - value).abs() <= 1e-10 * (1.0 + value.abs())
}

#[test]
fn every_operation_has_its_values_in_its_range() {
    let mut random = Rng::with_seed(1);
    for (graph, id) in operations() {
        let mut defined = 0;
        for _ in 0..ROUNDS {
            let mut ranges = vec![some_range(&mut random), some_range(&mut random)];
            let (x, mut values) = ([0, 1].map(|k| member(&mut random, ranges[k])), Vec::new());
            graph.nodes()[2..].iter().for_each(|node| ranges.push(node.range(|operand| ranges[operand])));
            graph.evaluate(&x, &mut values);
            if values[id].is_finite() {
                assert!(ranges[id].contains(values[id]), "{:?} at {x:?} leaves {:?}", graph[id], ranges[id]);
                defined += 1;
            }
        }
        assert!(defined > ROUNDS / 5, "{:?}", graph[id]);
    }
}

#[test]
fn every_operation_has_the_derivatives_of_its_values() {
    const STEP: f64 = 1e-6;
    for (graph, id) in operations() {
        let tape = tape_of(&graph, id);
        let at = |x: [f64; 2]| {
            let (mut gradient, mut hessian) = ([0.0; 2], [0.0; 4]);
            (tape.differentiate(&x, &mut gradient, &mut hessian), gradient, hessian)
        };
        let points = [[0.7, 1.3], [-1.9, -0.4], [0.2, 2.2], [-0.8, 1.1]];
        for x in points.into_iter().filter(|&x| at(x).0.is_finite() || x[0] * x[1] > 0.0) {
            let (_, gradient, hessian) = at(x);
            for k in 0..2 {
                let [after, before] = [STEP, -STEP].map(|step| at([0, 1].map(|j| x[j] + step * f64::from(j == k))));
                let agrees = |exact: f64, after: f64, before: f64| {
                    (exact - (after - before) / (2.0 * STEP)).abs() <= 1e-6 * (1.0 + exact.abs())
                };
                assert!(agrees(gradient[k], after.0, before.0), "the slope of {:?} at {x:?}", graph[id]);
                let bends_agree = (0..2).all(|j| agrees(hessian[2 * k + j], after.1[j], before.1[j]));
                assert!(bends_agree, "the Hessian of {:?} at {x:?}", graph[id]);
            }
        }
    }
}

fn curves() -> impl Iterator<Item = Curve> {
    let inputs = [(0.5, 0.25), (-0.75, 1.0)].map(|(slope, offset)| (Interval::point(slope), Interval::point(offset)));
    let compound = operations().map(move |(graph, id)| Curve::Compound(tape_of(&graph, id), inputs.to_vec()));
    FUNCTIONS.map(Curve::Simple).into_iter().chain(compound)
}

#[test]
fn every_curve_has_its_derivatives_in_their_ranges() {
    let mut random = Rng::with_seed(2);
    for curve in curves() {
        for _ in 0..ROUNDS {
            let range = some_range(&mut random);
            let (u, ranges) = (member(&mut random, range), curve.ranges(range));
            let jet = curve.jet(u);
            if !jet.iter().all(|value| value.is_finite()) {
                continue;
            }
            assert!((0..3).all(|order| nearly_holds(ranges[order], jet[order])), "{curve:?} at {u} in {range:?}");
            let (value, slope) = curve.tangent(u);
            assert!(nearly_holds(value, curve.value(u)) && nearly_holds(slope, jet[1]), "{curve:?} at {u}");

            // The third derivative has no evaluator of its own, but the mean value theorem ties it to the second.
            let [start, end] = [range.lo, range.hi].map(|u| curve.jet(u)[2]);
            if range.width() > 0.01 && ranges.iter().all(|range| range.is_finite()) && (end - start).is_finite() {
                assert!(nearly_holds(ranges[3], (end - start) / range.width()), "{curve:?} over {range:?}");
            }
        }
    }
}

#[test]
fn the_range_of_a_point_is_narrow() {
    for function in FUNCTIONS {
        for range in Curve::Simple(function).ranges(Interval::point(1.7)) {
            assert!(range.width() <= 1e-14 * range.size(), "{function:?} gives {range:?}");
        }
    }
}

#[test]
fn a_preimage_holds_every_argument_of_its_values() {
    let mut random = Rng::with_seed(3);
    for function in FUNCTIONS {
        for _ in 0..ROUNDS {
            let range = some_range(&mut random);
            let u = member(&mut random, range);
            if function.value(u).is_finite() {
                let image = function.range(Interval::point(u)).hull(Interval::point(member(&mut random, range)));
                assert!(function.preimage(image, range).contains(u), "{function:?} at {u} with {image:?}");
            }
        }
    }
}

#[test]
fn a_monotone_curve_is_inverted() {
    let domain = Interval::new(0.1, 1.5);
    for curve in FUNCTIONS.map(Curve::Simple) {
        let found = curve.inverse(curve.value(0.9), domain, curve.jet(0.9)[1] > 0.0);
        assert!((found - 0.9).abs() < 1e-12, "{curve:?} gives {found}");
    }
}

/// Whole numbers of up to 60 bits are rounded as doubles, and still exact as `i128`.
#[test]
fn arithmetic_rounds_outwards_and_only_when_it_must() {
    let mut random = Rng::with_seed(4);
    for _ in 0..10 * ROUNDS {
        let [a, b] = [(); 2].map(|()| (random.i64(..) >> random.u32(4..60) | 1) as f64);
        let (u, v, whole_a, whole_b) = (Interval::point(a), Interval::point(b), a as i128, b as i128);
        for (range, exact) in [(u + v, whole_a + whole_b), (u - v, whole_a - whole_b), (u * v, whole_a * whole_b)] {
            assert!(range.lo as i128 <= exact && exact <= range.hi as i128, "{a} and {b} give {range:?}");
            assert_eq!(range.hi, if exact as f64 as i128 == exact { range.lo } else { range.lo.next_up() });
        }
        // A fused multiply-add has the sign of the exact residual.
        let (quotient, root) = (u / v.abs(), u.abs().sqrt());
        assert!(quotient.lo.mul_add(b.abs(), -a) <= 0.0 && quotient.hi.mul_add(b.abs(), -a) >= 0.0, "{a} / {b}");
        assert!(root.lo.mul_add(root.lo, -a.abs()) <= 0.0 && root.hi.mul_add(root.hi, -a.abs()) >= 0.0, "√{a}");
    }
}

#[test]
fn infinite_ends_give_no_nan() {
    let ranges = [Interval::ALL, Interval::NONNEGATIVE, -Interval::NONNEGATIVE, Interval::ZERO, Interval::point(1e308)];
    for (a, b) in ranges.iter().flat_map(|&a| ranges.map(|b| (a, b))) {
        let results = [a + b, a - b, a * b, a / b].into_iter().chain(FUNCTIONS.map(|function| function.range(a)));
        results.for_each(|range| assert!(range.lo <= range.hi, "{a:?} and {b:?} give {range:?}"));
    }
}
