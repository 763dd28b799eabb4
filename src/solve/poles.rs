//! Tells a front that runs to infinity from one that is only steep.

use super::anchors::Anchors;
use crate::analysis::place;
use crate::certify::program::{Definedness, NodeRanges};
use crate::expr::propagate::{Condition, propagate, ranges_over};
use crate::expr::{Interval, Node};
use crate::language::Problem;
use crate::oracle::{Anchor, Oracle, Scales};
use crate::result::{Error, ErrorKind};

/// An anchor is found to each of these shares of its range in turn.
const ACCURACIES: [f64; 6] = [1e-4, 1e-7, 1e-10, 1e-13, 1e-16, 1e-19];
/// That ends once rounding keeps the margin from falling to this share of the last one.
const FINER: f64 = 2e-3;
/// An objective is still growing while each step is this share of its range, and this share of the step before.
const LEAST_GROWTH: f64 = 1e-3;
const SUSTAINED: f64 = 0.6;
/// The pole is sought this many of the last steps ahead, but within these shares of each variable's bounds.
const STEPS_AHEAD: f64 = 10.0;
const AHEAD: [f64; 2] = [1e-3, 0.05];
/// A pole that the user wrote has no more decimals than this.
const MOST_DECIMALS: i32 = 9;

/// An objective that no interval bounds may run to infinity at an anchor. It is suspected of that if it keeps growing as
/// fast while the anchor is found more and more exactly.
pub fn check_finite_front(oracle: &mut dyn Oracle, found: &Anchors) -> Result<(), Error> {
    let Anchors { anchors, widths, scales: Scales { spreads, .. }, .. } = found;
    let ranges =
        spreads.iter().zip(widths).map(|(&spread, &width)| if width > 0.0 { spread.min(width) } else { spread });
    let scales = Scales { ranges: ranges.collect(), spreads: spreads.clone() };
    for (own, anchor) in anchors.iter().enumerate() {
        let growth = |i: usize| if i == own { -1.0 } else { 1.0 };
        let mut suspects: Vec<usize> =
            (0..anchors.len()).filter(|&i| (oracle.model().range(i) * growth(i)).hi.is_infinite()).collect();
        suspects.retain(|&i| i != own || anchor.ideal().is_infinite() || !anchor.cut.is_certified());
        let mut trail: Vec<Anchor> = Vec::new();
        for accuracy in ACCURACIES {
            let next = if suspects.is_empty() { None } else { oracle.anchor(own, &scales, accuracy, true) };
            let Some(next) = next.filter(|next| trail.last().is_none_or(|last| next.margin < FINER * last.margin))
            else {
                break;
            };
            trail.push(next);
            suspects.retain(|&i| {
                let values: Vec<f64> = trail.iter().map(|anchor| growth(i) * anchor.point.y[i]).collect();
                let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
                let grows = steps.last().is_none_or(|&step| step > LEAST_GROWTH * scales.ranges[i]);
                grows && steps.last_chunk().is_none_or(|&[earlier, later]| later > SUSTAINED * earlier)
            });
        }
        let [.., before, last] = &trail[..] else { continue };
        // A flat minimum also makes the others grow for a while, but there is no pole where its anchors are heading.
        let (model, x) = (oracle.model(), &last.point.x);
        let ahead = |(k, bounds): (usize, &Interval)| {
            let step = STEPS_AHEAD * (x[k] - before.point.x[k]).abs();
            let reach = step.clamp(AHEAD[0] * bounds.width(), AHEAD[1] * bounds.width());
            Interval::new(x[k] - reach, x[k] + reach)
        };
        let ahead: Vec<Interval> = model.program.bounds[..x.len()].iter().enumerate().map(ahead).collect();
        // Nor does a pole matter that lies where the anchor's own objective is worse.
        let ahead = part_at_level(oracle.problem(), &ahead, own, before.point.y[own]).unwrap_or(ahead);
        if let Some(objective) =
            suspects.into_iter().find(|&i| (model.range_within(i, &ahead) * growth(i)).hi.is_infinite())
        {
            return Err(infinite_front(oracle, objective, growth(objective), x));
        }
    }
    Ok(())
}

/// The part of a box in which an objective may be at most this level.
fn part_at_level(problem: &Problem, bounds: &[Interval], objective: usize, level: f64) -> Option<Vec<Interval>> {
    let (goal, mut ranges) = (&problem.objectives[objective], ranges_over(&problem.graph, bounds));
    let allowed = Interval::at_most(level) * goal.sense.sign();
    propagate(&problem.graph, &[Condition { node: goal.node, allowed, source: 0 }], &mut ranges)?;
    let mut part = bounds.to_vec();
    for (node, range) in problem.graph.nodes().iter().zip(ranges) {
        if let Node::Variable(index) = *node {
            part[index] = range;
        }
    }
    Some(part)
}

/// Growth proves nothing, so the front only seems to be infinite. What a `domain` error claims is a feasible point near
/// `x` at which the objective is undefined.
fn infinite_front(oracle: &dyn Oracle, objective: usize, growth: f64, x: &[f64]) -> Error {
    let (problem, bounds) = (oracle.problem(), &oracle.model().program.bounds);
    let goal = &problem.objectives[objective];
    let is_pole = |candidate: &Vec<f64>| {
        let enclosure = NodeRanges::at(&problem.graph, candidate);
        matches!(enclosure.defined[goal.node], Definedness::Nowhere(_))
            && problem.constraints.iter().all(|constraint| enclosure.meets(constraint))
    };
    let rounded =
        |decimals: i32| x.iter().map(|x| (x * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals)).collect();
    let on_a_bound = |(&x, own): (&f64, &Interval)| {
        [own.lo, own.hi].into_iter().find(|end| (x - end).abs() <= AHEAD[0] * own.width()).unwrap_or(x)
    };
    let mut candidates =
        std::iter::once(x.iter().zip(bounds).map(on_a_bound).collect()).chain((0..=MOST_DECIMALS).rev().map(rounded));
    let (kind, course, at) = match candidates.find(is_pole) {
        Some(pole) => (ErrorKind::Domain, "is undefined at", pole),
        None if growth * goal.sense.sign() > 0.0 => (ErrorKind::Numerical, "keeps growing towards", x.to_vec()),
        None => (ErrorKind::Numerical, "keeps falling towards", x.to_vec()),
    };
    let message = format!(
        "“{}” {course} {}, and the front seems to run to infinity there. Add a bound that keeps clear of that point.",
        problem.quote(problem.spans.get(&goal.node).copied().unwrap_or(goal.span)),
        place(problem, bounds, goal.node, &at),
    );
    problem.error(kind, message, goal.span)
}
