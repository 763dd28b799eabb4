//! Looks for ways to infinity along which an objective keeps improving.

use super::endless::{endless_front, seemingly_endless_front};
use super::scout::Scout;
use crate::certify::far::{Tendency, tendencies_along};
use crate::expr::{Function, Interval, Node};
use crate::oracle::Found;
use crate::result::Error;
use crate::solve::search::Request;

/// So many of an anchor's largest variables are each tried as a direction.
const MOST_AXES: usize = 8;
/// A direction is rounded to whole numbers up to each of these, which have many divisors, so that it runs exactly
/// along the constraints of a textbook's model.
const DENOMINATORS: [f64; 3] = [1.0, 12.0, 840.0];
/// An objective is followed along a ray for so many doublings of the distance.
const DOUBLINGS: i32 = 100;
/// It has a limit if its range far out is below this share of what it has gained by then.
const CONVERGED: f64 = 1e-3;
/// The front runs away if it has grown with each of so many boxes.
const RUNAWAY_SCOUTS: usize = 4;
/// Its objective has a limit if the last box gained less than this share of what the one before did.
const SLOWING: f64 = 0.5;

/// A direction rounded to whole numbers, of which the largest is `most`.
pub fn in_whole_numbers(direction: &[f64], most: f64) -> Vec<f64> {
    let largest = direction.iter().fold(0.0, |largest: f64, rate| largest.max(rate.abs()));
    direction.iter().map(|rate| (most * rate / largest).round()).collect()
}

/// A feasible ray along which an objective only falls, towards a limit that no scout has beaten. One may seem to
/// reach it, by underflow.
struct Asymptote {
    objective: usize,
    direction: Vec<f64>,
    usual: f64,
    limit: f64,
}

pub struct Escapes<'a> {
    request: &'a Request,
    bounds: &'a [Interval],
    asymptotes: Vec<Asymptote>,
}

impl<'a> Escapes<'a> {
    pub fn new(request: &'a Request, bounds: &'a [Interval]) -> Self {
        Self { request, bounds, asymptotes: Vec::new() }
    }

    /// Follows rays from a scout's anchors. An error proves that an objective falls without end.
    pub fn look(&mut self, scout: &Scout, before: Option<&Scout>) -> Result<(), Error> {
        self.asymptotes.retain(|own| own.limit - CONVERGED * (own.usual - own.limit) <= scout.best(own.objective));
        for (objective, anchor) in scout.anchors.iter().enumerate() {
            let usual = self.usual_value(scout, objective);
            for direction in self.directions(&anchor.x, before.map(|before| &before.anchors[objective].x[..])) {
                match tendencies_along(&self.request.problem, &anchor.x, &direction)
                    .map(|tendencies| tendencies[objective])
                {
                    Some(Tendency::FallsWithoutEnd) => {
                        return Err(endless_front(self.request, objective, &direction, usual, f64::NEG_INFINITY));
                    }
                    Some(Tendency::StaysIn(far)) if self.only_falls(objective, anchor, &direction, far) => {
                        self.asymptotes.push(Asymptote { objective, direction, usual, limit: far.hi });
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    pub fn is_suspicious(&self) -> bool {
        !self.asymptotes.is_empty()
    }

    /// An error if no box held a better point than some ray comes to.
    pub fn asymptote(&self) -> Result<(), Error> {
        self.asymptotes.first().map_or(Ok(()), |Asymptote { objective, direction, usual, limit }| {
            Err(seemingly_endless_front(self.request, *objective, direction, *usual, *limit))
        })
    }

    /// An error if the front has grown with every box, as it does along a curve such as x y = 1.
    pub fn runaway(&self, scouts: &[Scout]) -> Result<(), Error> {
        let Some([first, earlier, before, last]) = scouts.last_chunk::<RUNAWAY_SCOUTS>() else { return Ok(()) };
        let step =
            |i: usize| last.anchors[i].x.iter().zip(&before.anchors[i].x).map(|(a, b)| a - b).collect::<Vec<_>>();
        let length = |i: usize| step(i).iter().map(|d| d.abs()).sum::<f64>();
        let improves = |&i: &usize| [first, earlier, before, last].is_sorted_by(|a, b| a.best(i) > b.best(i));
        let Some(i) = (0..last.anchors.len()).rev().filter(improves).max_by(|&a, &b| length(a).total_cmp(&length(b)))
        else {
            return Ok(());
        };
        let is_slowing = before.best(i) - last.best(i) < SLOWING * (earlier.best(i) - before.best(i));
        let limit = if is_slowing { last.best(i) } else { f64::NEG_INFINITY };
        Err(seemingly_endless_front(self.request, i, &step(i), self.usual_value(&scouts[0], i), limit))
    }

    /// An objective's value at the other end of the front, or else halfway to the origin.
    fn usual_value(&self, scout: &Scout, objective: usize) -> f64 {
        if scout.worst(objective) > scout.best(objective) {
            let worst = scout.worst(objective);
            return if worst.abs() < CONVERGED * scout.range(objective) { 0.0 } else { worst };
        }
        let nearer = scout.anchors[objective].x.iter().zip(self.bounds).map(|(&x, own)| own.clamp(0.0).midpoint(x));
        self.value(objective, &nearer.collect::<Vec<_>>())
    }

    fn value(&self, objective: usize, x: &[f64]) -> f64 {
        let mut values = Vec::new();
        self.request.problem.graph.evaluate(x, &mut values);
        self.request.problem.outcome(&values)[objective]
    }

    /// In whole numbers, so that an integer variable stays one.
    fn directions(&self, x: &[f64], before: Option<&[f64]>) -> Vec<Vec<f64>> {
        let is_open = |j: usize, d: f64| d != 0.0 && (self.bounds[j] * d).hi.is_infinite();
        let moved = |j: usize| x[j] - before.map_or(self.bounds[j].clamp(0.0), |before| before[j]);
        let step: Vec<f64> = (0..x.len()).map(|j| if is_open(j, moved(j)) { moved(j) } else { 0.0 }).collect();
        let mut axes: Vec<usize> = (0..x.len()).filter(|&j| step[j] != 0.0).collect();
        axes.sort_by(|&a, &b| step[b].abs().total_cmp(&step[a].abs()));
        let along = |&j: &usize| (0..x.len()).map(|k| if k == j { step[j].signum() } else { 0.0 }).collect();
        let rounded = axes.first().map(|_| DENOMINATORS.map(|most| in_whole_numbers(&step, most)));
        axes.iter().take(MOST_AXES).map(along).chain(rounded.into_iter().flatten()).collect()
    }

    /// Whether the objective falls at every doubling of the distance, to a limit in `far`. One with a kink may reach it.
    fn only_falls(&self, objective: usize, anchor: &Found, direction: &[f64], far: Interval) -> bool {
        let (graph, start) = (&self.request.problem.graph, anchor.y[objective]);
        let has_kink =
            |id| matches!(graph[id], Node::Max(_) | Node::Min(_) | Node::Piecewise(..) | Node::Apply(Function::Abs, _));
        let at =
            |t: f64| self.value(objective, &anchor.x.iter().zip(direction).map(|(x, d)| x + t * d).collect::<Vec<_>>());
        let allowance = CONVERGED * (start - far.hi);
        far.width() < allowance
            && !graph.below([self.request.problem.objectives[objective].node], |_| false).into_iter().any(has_kink)
            && (0..DOUBLINGS)
                .map(|k| at(2_f64.powi(k)))
                .is_sorted_by(|a, b| far.lo - allowance <= *b && *b <= a + allowance)
    }
}
