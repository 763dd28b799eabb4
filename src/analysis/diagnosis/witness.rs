//! Looks along segments between feasible points for one on which the model is not quasiconvex.

use super::Diagnosis;
use crate::certify::program::{NodeRanges, missed_by};
use crate::expr::Interval;
use crate::result::Witness;

/// The operations that the search may take, and the fewest and the most segments that it tries.
const SEARCH_BUDGET: usize = 3_000_000;
const FEWEST_SEGMENTS: usize = 20;
const MOST_SEGMENTS: usize = 3000;
/// Along one variable, segments soon repeat each other.
const MOST_ON_A_LINE: usize = 400;
/// Once every suspect has a witness, segments up to this many only make it plainer.
const ENOUGH_SEGMENTS: usize = 100;
/// The points examined on each segment.
const STOPS: usize = 17;
/// A bulge or an excess is shown only if it is this share of the values involved, far above the feasibility tolerance.
const CLEARLY: f64 = 1e-7;

/// What a witness speaks against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    Objective(usize),
    Constraint(usize),
}

struct Stop {
    x: Vec<f64>,
    values: Vec<f64>,
    feasible: bool,
}

impl Diagnosis<'_, '_> {
    /// The plainest witness against each suspect that has one, among segments between these feasible points.
    pub(super) fn find_witnesses(&self, suspects: &[Culprit], points: &[Vec<f64>]) -> Vec<(Culprit, Witness)> {
        let mut best: Vec<Option<(f64, Witness)>> = vec![None; suspects.len()];
        let mut random = fastrand::Rng::with_seed(2);
        let known = &self.rules.known;
        let most = if self.problem.variables.len() == 1 { MOST_ON_A_LINE } else { MOST_SEGMENTS };
        for segment in 0..(SEARCH_BUDGET / (STOPS * known.sweep_cost())).clamp(FEWEST_SEGMENTS, most) {
            if known.deadline.passed() || (segment >= ENOUGH_SEGMENTS && best.iter().all(Option::is_some)) {
                break;
            }
            let [a, b] = [(); 2].map(|()| &points[random.usize(..points.len())]);
            let stop = |k: usize| {
                let x: Vec<f64> = a.iter().zip(b).map(|(a, b)| a + k as f64 / (STOPS - 1) as f64 * (b - a)).collect();
                let values = known.values_at(&x);
                Stop { feasible: known.is_feasible(&values), x, values }
            };
            let stops: Vec<Stop> = (0..STOPS).map(stop).collect();
            for (&suspect, best) in
                suspects.iter().zip(&mut best).filter(|(suspect, _)| self.may_offend(**suspect, &stops))
            {
                let found = (1..STOPS - 1).filter_map(|middle| self.offence(suspect, &stops, middle));
                if let Some(found) = found.max_by(|a, b| a.0.total_cmp(&b.0))
                    && best.as_ref().is_none_or(|best| best.0 < found.0)
                {
                    let (size, [first, middle, last]) = found;
                    let s = (middle - first) as f64 / (last - first) as f64;
                    let witness = Witness { a: stops[first].x.clone(), b: stops[last].x.clone(), s };
                    if self.holds(suspect, &witness).is_some() {
                        *best = Some((size, witness));
                    }
                }
            }
        }
        suspects.iter().zip(best).filter_map(|(&suspect, best)| Some((suspect, best?.1))).collect()
    }

    /// Checks a witness in interval arithmetic, both at the true point between its ends and at the one in doubles.
    fn holds(&self, suspect: Culprit, Witness { a, b, s }: &Witness) -> Option<()> {
        let (graph, constraints) = (&self.problem.graph, &self.problem.constraints);
        let rounded: Vec<f64> = a.iter().zip(b).map(|(a, b)| a + s * (b - a)).collect();
        let between = |j: usize| {
            let exact = Interval::point(a[j]) + (Interval::point(b[j]) - Interval::point(a[j])) * *s;
            exact.hull(Interval::point(rounded[j]))
        };
        let (ends, middle) = ([a, b].map(|x| NodeRanges::at(graph, x)), NodeRanges::over(graph, between, 0.0));
        let is_feasible = |enclosure: &NodeRanges, x: &[f64]| {
            constraints.iter().all(|own| enclosure.meets(own) || self.is_thin(own))
                && self.rules.known.is_feasible(&self.rules.known.values_at(x))
        };
        let offends = match suspect {
            Culprit::Objective(index) => {
                let goal = &self.problem.objectives[index];
                let value = |own: &NodeRanges| Some(own.range(goal.node)? * goal.sense.sign());
                value(&middle)?.lo > value(&ends[0])?.hi.max(value(&ends[1])?.hi) && is_feasible(&middle, &rounded)
            }
            Culprit::Constraint(index) => middle.breaks(&constraints[index]),
        };
        (offends && is_feasible(&ends[0], a) && is_feasible(&ends[1], b)).then_some(())
    }

    /// A quick test, which most segments fail: an objective must rise and then fall.
    fn may_offend(&self, suspect: Culprit, stops: &[Stop]) -> bool {
        let Culprit::Objective(index) = suspect else { return true };
        let goal = &self.problem.objectives[index];
        let values = stops.iter().filter(|stop| stop.feasible).map(|stop| goal.sense.sign() * stop.values[goal.node]);
        let (mut before, mut has_risen) = (f64::INFINITY, false);
        values.filter(|value| !value.is_nan()).any(|value| {
            let last = std::mem::replace(&mut before, value);
            has_risen |= value > last;
            has_risen && value < last
        })
    }

    /// By how much a stop is worse than two feasible ones around it, or breaks the constraint; and the three stops.
    fn offence(&self, suspect: Culprit, stops: &[Stop], middle: usize) -> Option<(f64, [usize; 3])> {
        let feasible = |&k: &usize| stops[k].feasible;
        let (mut before, mut after) = ((0..middle).filter(feasible), (middle + 1..stops.len()).filter(feasible));
        let (ends, excess, size) = match suspect {
            Culprit::Objective(index) => {
                let goal = &self.problem.objectives[index];
                let value = |k: usize| goal.sense.sign() * stops[k].values[goal.node];
                let (finite, lower) =
                    (|&k: &usize| value(k).is_finite(), |&a: &usize, &b: &usize| value(a).total_cmp(&value(b)));
                let ends = [before.filter(finite).min_by(lower)?, after.filter(finite).min_by(lower)?];
                let size = (0..stops.len()).filter(finite).map(|k| value(k).abs()).fold(0.0, f64::max);
                let bulge = value(middle) - value(ends[0]).max(value(ends[1]));
                (stops[middle].feasible && bulge > 0.0).then_some((ends, bulge, size))?
            }
            Culprit::Constraint(index) => {
                let (constraint, Stop { values, .. }) = (&self.problem.constraints[index], &stops[middle]);
                let (left, right) = (values[constraint.left], values[constraint.right]);
                let ends = [before.next()?, after.next_back()?];
                if (left - right).is_nan() {
                    return Some((f64::MIN_POSITIVE, [ends[0], middle, ends[1]]));
                }
                let is_broken = missed_by(&self.problem.graph, &self.problem.variables, constraint, values).is_some();
                is_broken.then_some((ends, (left - right).abs(), left.abs() + right.abs()))?
            }
        };
        (excess.is_finite() && excess > CLEARLY * size).then_some((excess, [ends[0], middle, ends[1]]))
    }
}
