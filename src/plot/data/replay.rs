//! The sets as a loop left them after some of its steps.

use foldhash::HashMap;

use super::{Sets, Table};
use crate::outcome::InnerSet;
use crate::plot::graphics::Range;
use crate::result::{Point, Solution};
use crate::solve::trace::{BoxStep, Step, Trace};

/// Hits and the paper's box are kept in sight, unless that would shrink the front by more than this factor.
const FARTHEST: f64 = 3.0;

pub struct Replay {
    pub trace: Trace,
    /// Each objective's range over the whole replay, so that the axes keep still.
    pub extents: Vec<Range>,
    /// The number of steps taken, and the sets after them.
    pub present: Option<(usize, Sets)>,
}

impl Replay {
    /// `None` if the trace is of a problem of another size.
    pub fn new(trace: Trace, variables: usize, extents: &[Range]) -> Option<Self> {
        let objectives = extents.len();
        let fits = |point: &Point| point.x.len() == variables && point.y.len() == objectives;
        let step_fits = |step: &Step| {
            let mut outcomes =
                [&step.vertex, &step.origin, &step.hit].into_iter().chain(&step.added).chain(&step.removed);
            outcomes.all(|y| y.len() == objectives)
                && step.point.iter().all(fits)
                && [0, objectives].contains(&step.cone.len())
                && step.facet.iter().all(|facet| facet.weights.len() == objectives)
        };
        let box_fits = |step: &BoxStep| {
            step.bounds.len() == variables && [0, objectives].contains(&step.best.len()) && step.points.iter().all(fits)
        };
        if !(trace.inner.iter().all(fits)
            && trace.outer.iter().all(|y| y.len() == objectives)
            && trace.steps.iter().all(step_fits)
            && trace.boxes.iter().all(box_fits))
        {
            return None;
        }
        let extent = |(i, &front): (usize, &Range)| {
            let hits = trace.steps.iter().map(|step| step.hit[i]);
            let corners = trace.outer.iter().map(|y| y[i]).chain(trace.worst.get(i).copied().flatten());
            let is_near = |value: &f64| front.with(*value).span() <= FARTHEST * front.span();
            hits.chain(corners).filter(is_near).fold(front, Range::with)
        };
        Some(Self { extents: extents.iter().enumerate().map(extent).collect(), trace, present: None })
    }

    pub fn len(&self) -> usize {
        self.trace.steps.len().max(self.trace.boxes.len())
    }

    /// `result` is the sets as the solve left them.
    pub fn go_to(&mut self, taken: usize, head: &Solution, signs: &[f64], result: &Sets) {
        if self.present.as_ref().is_some_and(|&(present, _)| present == taken) {
            return;
        }
        let steps = self.trace.steps.get(..taken).unwrap_or_default();
        let boxes = self.trace.boxes.get(..taken).unwrap_or_default();
        let found =
            steps.iter().filter_map(|step| step.point.as_ref()).chain(boxes.iter().flat_map(|step| &step.points));

        let mut inner = InnerSet::new(signs.len());
        let mut kept = Vec::new();
        for point in self.trace.inner.iter().chain(found) {
            let cost: Vec<f64> = point.y.iter().zip(signs).map(|(y, sign)| y * sign).collect();
            kept.extend(inner.insert(&cost).map(|id| (id, point)));
        }
        let (mut x, mut y) = (Vec::new(), Vec::new());
        for (_, point) in kept.into_iter().filter(|&(id, _)| inner.point(id).is_some()) {
            x.extend_from_slice(&point.x);
            y.extend_from_slice(&point.y);
        }

        let y = Table::new(y, signs.len());
        let outer = match self.trace.boxes.is_empty() {
            true => vertices_after(&self.trace.outer, steps),
            false => shifted(&y, boxes.last().map_or(f64::INFINITY, |step| step.gap), head, signs, result),
        };
        let sets = Sets::new(Table::new(x, head.variables.len()), y, Table::new(outer, signs.len()));
        self.present = Some((taken, sets));
    }
}

fn vertices_after(first: &[Vec<f64>], steps: &[Step]) -> Vec<f64> {
    let key = |vertex: &[f64]| vertex.iter().map(|value| (value + 0.0).to_bits()).collect::<Vec<_>>();
    let mut removals: HashMap<Vec<u64>, usize> = HashMap::default();
    for vertex in steps.iter().flat_map(|step| &step.removed) {
        *removals.entry(key(vertex)).or_default() += 1;
    }
    let mut outer = Vec::new();
    for vertex in first.iter().chain(steps.iter().flat_map(|step| &step.added)) {
        match removals.get_mut(&key(vertex)) {
            Some(count @ 1..) => *count -= 1,
            _ => outer.extend_from_slice(vertex),
        }
    }
    outer
}

/// Subdivision records only its gap, so its outer set is drawn as the inner points moved by that. The result's own
/// vertices are added, which keeps the set a bound however the gap was measured at the time.
fn shifted(inner: &Table, gap: f64, head: &Solution, signs: &[f64], result: &Sets) -> Vec<f64> {
    if inner.len() == 0 || !gap.is_finite() {
        return head.ideal.clone();
    }
    let moved = |y: f64, i: usize| signs[i] * (signs[i] * y - gap * head.direction[i]).max(signs[i] * head.ideal[i]);
    let vertices = inner.rows().flat_map(|y| y.iter().enumerate().map(|(i, &y)| moved(y, i)));
    vertices.chain(result.outer.rows().flatten().copied()).collect()
}
