//! The last check: before a proved result leaves, its inner points are held against its outer set and its ideal point.
//!
//! It proves nothing. It is there to catch a fault in the code that does.

use crate::expr::Interval;
use crate::expr::propagate::ranges_over;
use crate::language::{Constraint, Problem, Relation};

/// A point that needs the feasibility tolerance may be the root of that tolerance from a feasible one, where two
/// constraints touch. This is a share of its largest coordinate.
const DISPLACEMENT: f64 = 1e-4;
/// Beside a huge constant, a constraint hardly notices such a move. So the move grows by this factor, at most this many
/// times, until each constraint changes by as much as it may be missed.
const WIDENING: f64 = 4.0;
const MOST_WIDENINGS: usize = 8;

/// The first point whose outcome `is_held` denies, although rounding and the feasibility tolerance do not explain it.
pub fn stray_point<'a>(
    problem: &Problem,
    points: &[(&'a [f64], &'a [f64])],
    is_held: impl Fn(&[f64]) -> bool,
) -> Option<&'a [f64]> {
    points.iter().find(|(x, y)| !is_held(y) && !is_held(&worst_explained(problem, x))).map(|point| point.1)
}

/// An upper bound on the outcome of a truly feasible point at or beside `x`.
fn worst_explained(problem: &Problem, x: &[f64]) -> Vec<f64> {
    let within = |radius: f64| {
        ranges_over(&problem.graph, &x.iter().map(|&x| Interval::new(x - radius, x + radius)).collect::<Vec<_>>())
    };
    let excess = |ranges: &[Interval], own: &Constraint| ranges[own.left] - ranges[own.right];
    let mut ranges = within(0.0);
    let mut doubtful: Vec<_> = (problem.constraints.iter().map(|own| (own, excess(&ranges, own))))
        .filter(|(own, miss)| if own.relation == Relation::Equal { *miss != Interval::ZERO } else { miss.hi > 0.0 })
        .collect();
    let mut radius = DISPLACEMENT * x.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    for _ in 0..MOST_WIDENINGS {
        if doubtful.is_empty() {
            break;
        }
        ranges = within(radius);
        doubtful.retain(|(own, miss)| {
            let can_tell = excess(&ranges, own).width() >= miss.width() + 2.0 * miss.size();
            !can_tell
        });
        radius *= WIDENING;
    }
    problem.objectives.iter().map(|goal| (ranges[goal.node] * goal.sense.sign()).hi).collect()
}
