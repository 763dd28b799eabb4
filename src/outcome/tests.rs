//! Both sets against brute force, which keeps plain lists and compares every pair.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Change, Copolyblock, InnerSet, strictly_below};

type Points = Vec<Vec<f64>>;

fn weakly_below(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

fn sorted<'a>(points: impl Iterator<Item = (usize, &'a [f64])>) -> Points {
    in_order(points.map(|(_, point)| point.to_vec()).collect())
}

fn in_order(mut points: Points) -> Points {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

/// The points that lie above no other, once each, in lexicographic order.
fn minimal(points: Points) -> Points {
    let mut kept = Points::new();
    for point in in_order(points) {
        if !kept.iter().any(|other| weakly_below(other, &point)) {
            kept.push(point);
        }
    }
    kept
}

fn successors(vertex: &[f64], apex: &[f64], worst: f64) -> Points {
    let raise = |axis: usize| [&vertex[..axis], &[apex[axis]], &vertex[axis + 1..]].concat();
    (0..apex.len()).filter(|&axis| apex[axis] <= worst).map(raise).collect()
}

/// Points in the unit cube near the plane where coordinates sum to 1, so that few dominate others. On a coarse
/// lattice, most coordinates tie.
fn near_a_front(most: usize) -> impl Strategy<Value = Points> {
    (1..=5usize, prop_oneof![Just(6.0), Just(20.0), Just(1e9)]).prop_flat_map(move |(objectives, lattice)| {
        let point = (vec(0.01..1.0, objectives), 0.9..1.0).prop_map(move |(weights, radius): (Vec<f64>, f64)| {
            let total: f64 = weights.iter().sum();
            weights.iter().map(|weight| (weight / total * radius * lattice).ceil() / lattice).collect()
        });
        vec(point, 1..most)
    })
}

fn assert_describes(change: &Change, before: &Copolyblock, after: &Copolyblock) {
    let only_in = |a: &Copolyblock, b: &Copolyblock| -> Vec<usize> {
        a.vertices().map(|(id, _)| id).filter(|&id| b.vertex(id).is_none()).collect()
    };
    assert_eq!(change.removed, only_in(before, after));
    assert_eq!(change.added.clone().collect::<Vec<_>>(), only_in(after, before));
    assert!(change.removed.iter().all(|&id| before.vertex(id) == Some(after.coordinates(id))));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn cuts_match_brute_force(apexes in near_a_front(70), open in vec(0..40usize, 70)) {
        let mut expected = vec![vec![0.0; apexes[0].len()]];
        let mut outer = Copolyblock::new(&expected[0]);
        for (mut apex, open_axis) in apexes.into_iter().zip(open) {
            if let Some(coordinate) = apex.get_mut(open_axis) {
                *coordinate = f64::INFINITY;
            }
            let replace = |v: Vec<f64>| if strictly_below(&v, &apex) { successors(&v, &apex, f64::MAX) } else { vec![v] };
            expected = minimal(expected.into_iter().flat_map(replace).collect());
            let before = outer.clone();
            assert_describes(&outer.cut(&apex), &before, &outer);
            prop_assert_eq!(&sorted(outer.vertices()), &expected);
        }
    }

    #[test]
    fn splits_match_brute_force(steps in near_a_front(90), picks in vec(any::<usize>(), 90), worst in 0.5..4.0) {
        let objectives = steps[0].len();
        let mut outer = Copolyblock::new(&vec![0.0; objectives]);
        for (step, pick) in steps.iter().zip(picks) {
            let before = outer.clone();
            let Some((id, vertex)) = before.vertices().nth(pick % before.vertices().count().max(1)) else { break };
            let apex: Vec<f64> = vertex.iter().zip(step).map(|(v, step)| v + step).collect();
            let mut expected = sorted(before.vertices().filter(|&(other, _)| other != id));
            expected.extend(successors(vertex, &apex, worst));
            assert_describes(&outer.split(id, &apex, &vec![worst; objectives]), &before, &outer);
            prop_assert_eq!(sorted(outer.vertices()), minimal(expected));
        }
    }

    #[test]
    fn the_inner_set_matches_brute_force(outcomes in near_a_front(200), direction in vec(0.1..10.0, 5)) {
        let direction = &direction[..outcomes[0].len()];
        let mut inner = InnerSet::new(direction.len());
        let mut expected = Points::new();
        let mut ids = 0..;
        for y in &outcomes {
            let reach = |point: &[f64]| (0..y.len()).map(|i| (point[i] - y[i]) / direction[i]).fold(f64::MIN, f64::max);
            let gap = inner.gap(y, direction);
            prop_assert_eq!(gap.map(|(gap, _)| gap), expected.iter().map(|point| reach(point)).reduce(f64::min));
            prop_assert!(gap.is_none_or(|(gap, id)| inner.point(id).map(reach) == Some(gap)));
            let rough = inner.newest().map(|newest| inner.gap_above(0.02, y, direction, newest / 2).0);
            prop_assert_eq!(inner.gap_since(0, 9.0, y, direction), gap.map_or(9.0, |(gap, _)| gap.min(9.0)));
            prop_assert!(gap.zip(rough).is_none_or(|((gap, _), rough)| gap <= rough && rough <= gap.max(0.02)));
            prop_assert_eq!(inner.has_strictly_below(y), expected.iter().any(|point| strictly_below(point, y)));

            let is_new = !expected.iter().any(|point| weakly_below(point, y));
            prop_assert_eq!(inner.insert(y), if is_new { ids.next() } else { None });
            expected.push(y.clone());
            expected = minimal(expected);
            prop_assert_eq!(&sorted(inner.points()), &expected);
            prop_assert_eq!(inner.len(), expected.len());
        }
    }
}

#[test]
fn an_apex_level_with_a_vertex_cuts_nothing() {
    let mut outer = Copolyblock::new(&[0.0, 0.0]);
    let nothing = Change { removed: vec![], added: 1..1 };
    assert_eq!(outer.cut(&[0.0, 1.0]), nothing);
    assert_eq!(outer.cut(&[f64::NAN, 1.0]), nothing);
    assert_eq!(outer.split(0, &[1.0, 0.0], &[9.0, 9.0]), nothing);
    assert_eq!(outer.vertex(0), Some(&[0.0, 0.0][..]));
}

#[test]
fn a_staircase_built_in_order_is_cut_back_at_once() {
    let steps = 20_000;
    let mut outer = Copolyblock::new(&[0.0, 0.0, 7.0]);
    for step in 1..steps {
        outer.cut(&[step as f64, (steps - step) as f64, f64::INFINITY]);
    }
    assert_eq!(outer.vertices().count(), steps);
    let change = outer.cut(&[steps as f64, steps as f64, f64::INFINITY]);
    assert_eq!(change.removed.len(), steps);
    assert_eq!(sorted(outer.vertices()), [[0.0, steps as f64, 7.0], [steps as f64, 0.0, 7.0]]);
}
