//! Writes the first boxes of a subdivision into a trace, each with the reason for its fate.

use std::collections::BTreeMap;

use crate::certify::boxes::{Contractor, Input};
use crate::expr::Interval;
use crate::language::Problem;
use crate::oracle::subdivision::{BoxTree, BoxVerdict, Event};
use crate::result::Point;
use crate::solve::trace::{BoxStep, Fate, LONGEST_REPLAY, Trace};

/// The history gets a pair whenever the subproblems have grown by this factor.
const THINNING: f64 = 1.005;

/// A gap, and the direction in which it was measured.
struct Gap(f64, Vec<f64>);

impl Gap {
    fn of(tree: &BoxTree) -> Self {
        Self(tree.gap(), tree.front.metric.direction.clone())
    }

    fn along(&self, direction: &[f64]) -> f64 {
        self.0 * self.1.iter().zip(direction).map(|(old, new)| old / new).fold(0.0, f64::max)
    }
}

pub struct Recording {
    first: Vec<Point>,
    steps: Vec<(BoxStep, Gap)>,
    history: Vec<(f64, Gap)>,
    /// The inputs' ranges in each open box as it was cut out of its parent, so that the boxes tile the first one.
    regions: BTreeMap<usize, Vec<Interval>>,
    /// The inner points with lower ids have been recorded.
    seen: usize,
}

fn points_since(first: usize, problem: &Problem, tree: &BoxTree) -> Vec<Point> {
    let point = |id: usize| {
        Some(Point { x: tree.front.decisions[id].clone(), y: problem.flipped(tree.front.inner.point(id)?) })
    };
    (first..tree.front.decisions.len()).filter_map(point).collect()
}

impl Recording {
    pub fn new(problem: &Problem, tree: &BoxTree) -> Self {
        let range = |(input, &own): (&Input, &Interval)| match *input {
            Input::Variable(variable) if !own.is_finite() => tree.bounds[variable],
            _ => own,
        };
        Self {
            first: points_since(0, problem, tree),
            steps: Vec::new(),
            history: Vec::new(),
            regions: BTreeMap::from([(0, tree.lifted.inputs.iter().zip(&tree.lifted.ranges).map(range).collect())]),
            seen: tree.front.decisions.len(),
        }
    }

    pub fn record(&mut self, problem: &Problem, tree: &BoxTree, event: &Event, subproblems: usize) {
        let count = subproblems as f64;
        if tree.gap().is_finite() && self.history.last().is_none_or(|last| count > THINNING * last.0) {
            self.history.push((count, Gap::of(tree)));
        }
        let is_open = matches!(event.verdict, BoxVerdict::Kept(gap) | BoxVerdict::Stuck(gap) if gap > tree.front.metric.tolerance);
        if is_open || self.steps.len() == LONGEST_REPLAY {
            return;
        }
        let Some(region) = self.regions.remove(&event.number) else { return };
        let (fate, reason) = match event.verdict {
            BoxVerdict::Split(column, at, numbers) => {
                (Fate::Split, self.split(problem, tree, &region, (column, at), numbers))
            }
            BoxVerdict::Infeasible(culprit) => (Fate::Infeasible, no_point(problem, culprit)),
            verdict => why_closed(problem, tree, &region, verdict),
        };
        let step = BoxStep {
            bounds: tree.lifted.box_of(&region).iter().map(|range| [range.lo + 0.0, range.hi + 0.0]).collect(),
            best: if fate == Fate::Infeasible { Vec::new() } else { problem.flipped(&event.least) },
            fate,
            reason,
            points: points_since(self.seen, problem, tree),
            gap: 0.0,
        };
        self.seen = tree.front.decisions.len();
        self.steps.push((step, Gap::of(tree)));
    }

    /// Notes the two parts' regions, and gives the reason.
    fn split(
        &mut self,
        problem: &Problem,
        tree: &BoxTree,
        region: &[Interval],
        (column, at): (usize, f64),
        numbers: [usize; 2],
    ) -> String {
        let above = if tree.lifted.is_discrete(column) { at.next_up() } else { at };
        for (number, allowed) in numbers.into_iter().zip([Interval::at_most(at), Interval::at_least(above)]) {
            let mut part = region.to_vec();
            if let Some(range) = part.get_mut(column) {
                *range = range.meet(allowed).and_then(|own| tree.lifted.rounded_in(column, own)).unwrap_or(*range);
            }
            self.regions.insert(number, part);
        }
        let across = match tree.lifted.inputs.get(column) {
            Some(&Input::Variable(variable)) => &problem.variables[variable].name,
            _ => "an expression of its variables",
        };
        format!("It may hold outcomes well beyond the points found so far, so it is split in {across}.")
    }

    pub fn trace(&self, problem: &Problem, tree: &BoxTree, subproblems: usize) -> Trace {
        let direction = &tree.front.metric.direction;
        let mut history: Vec<[f64; 2]> =
            self.history.iter().map(|(count, gap)| [*count, gap.along(direction)]).collect();
        history.retain(|pair| pair[0] < subproblems as f64);
        history.extend(tree.gap().is_finite().then_some([subproblems as f64, tree.gap()]));
        // A gap that was proved in another direction may look larger than one proved before it.
        (1..history.len()).for_each(|k| history[k][1] = history[k][1].min(history[k - 1][1]));
        Trace {
            inner: self.first.clone(),
            outer: vec![problem.flipped(&tree.ideal())],
            history,
            boxes: self.steps.iter().map(|(step, gap)| BoxStep { gap: gap.along(direction), ..step.clone() }).collect(),
            ..Trace::default()
        }
    }
}

fn no_point(problem: &Problem, culprit: Option<usize>) -> String {
    match culprit {
        Some(constraint) => {
            format!("No point in it meets {} along with the other constraints.", problem.constraints[constraint].label)
        }
        None => "No point in it meets all the constraints at once.".into(),
    }
}

/// The tree trims by the constraints and the inner points together. A student is told if the constraints are enough.
fn why_closed(problem: &Problem, tree: &BoxTree, region: &[Interval], verdict: BoxVerdict) -> (Fate, String) {
    let (mut contractor, mut ranges) = (Contractor::default(), tree.lifted.ranges.clone());
    ranges[..region.len()].copy_from_slice(region);
    if contractor.run(&tree.lifted, &mut ranges).is_none() {
        return (Fate::Infeasible, no_point(problem, contractor.culprit));
    }
    let reason = match verdict {
        BoxVerdict::Dominated => "Whatever it attains, a point that has been found is as good in every objective.",
        _ => "Whatever it attains, a point that has been found is as good to within the tolerance.",
    };
    (Fate::Dominated, reason.into())
}
