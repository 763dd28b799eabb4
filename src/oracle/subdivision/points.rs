//! Feeds the inner set: it rounds the relaxation's solution, descends from it, and keeps what is feasible and new.

use std::rc::Rc;

use super::LONGEST_STEP;
use super::descent::{Aim, Descent};
use super::front::Front;
use crate::certify::boxes::{Contractor, Input, Lifted};
use crate::certify::program::{Definedness, NodeRanges, evaluate, feasible_once_tidied, violations};
use crate::expr::Interval;
use crate::language::Problem;
use crate::oracle::Found;

/// A point is kept if it is this share of the tolerance outside the inner set. Closer points leave more of the
/// tolerance to the relaxations, but each costs a descent and makes corners.
const SPACING: f64 = 0.5;
/// The weight of the sum of the objectives in a descent: it gives up no more than this share of a range.
const AUGMENTATION: f64 = 1e-4;
const AUGMENTATION_AT_AN_END: f64 = 0.03;
/// The accuracy of a descent, as a share of the ranges and at most of the tolerance.
const ACCURACY: f64 = 1e-10;
const ACCURACY_PER_TOLERANCE: f64 = 1e-3;
/// Rounding and the feasibility tolerance do not move an outcome by this share of its size.
const PLAINLY: f64 = 1e-3;
/// A relaxed value counts as whole within this distance.
pub const WHOLE: f64 = 1e-6;

pub struct Points {
    problem: Rc<Problem>,
    descent: Descent,
    contractor: Contractor,
    /// The columns' ranges over the feasible set, and over its part with the discrete inputs that were last fixed.
    root: Vec<Interval>,
    ranges: Vec<Interval>,
    values: Vec<f64>,
    has_discrete: bool,
    has_real: bool,
    own_work: u64,
}

/// The values of a column next below and above `x`, the nearer first.
pub fn neighbours(lifted: &Lifted, column: usize, range: Interval, x: f64) -> [f64; 2] {
    let x = range.clamp(x);
    let below = lifted.rounded_in(column, Interval::new(range.lo, x)).map_or(range.lo, |part| part.hi);
    let above = lifted.rounded_in(column, Interval::new(x, range.hi)).map_or(range.hi, |part| part.lo);
    if x - below <= above - x { [below, above] } else { [above, below] }
}

impl Points {
    pub fn new(problem: Rc<Problem>, lifted: &Lifted, root: &[Interval]) -> Self {
        let discrete = (0..lifted.inputs.len()).filter(|&input| lifted.is_discrete(input)).count();
        Self {
            problem,
            descent: Descent::default(),
            contractor: Contractor::default(),
            root: root.to_vec(),
            ranges: root.to_vec(),
            values: Vec::new(),
            has_discrete: discrete > 0,
            has_real: discrete < lifted.inputs.len(),
            own_work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.own_work + self.descent.work() + self.contractor.work
    }

    pub fn has_discrete(&self) -> bool {
        self.has_discrete
    }

    /// The front's normal at the end of the last descent. Empty if nothing could move.
    pub fn normal(&self) -> &[f64] {
        &self.descent.normal
    }

    /// Every column's value at these inputs.
    pub fn columns_at(&mut self, lifted: &Lifted, inputs: &[f64]) -> &[f64] {
        self.descent.jacobian.evaluate(lifted, inputs);
        &self.descent.jacobian.values
    }

    pub fn inputs_of(lifted: &Lifted, x: &[f64]) -> Vec<f64> {
        let value = |input: &Input| match input {
            Input::Variable(variable) => x[*variable],
            Input::Sum(sum) => sum.value(x),
        };
        lifted.inputs.iter().map(value).collect()
    }

    /// The model's own point for these inputs, if it is feasible.
    pub fn found(&mut self, lifted: &Lifted, inputs: &[f64]) -> Option<Found> {
        let mut x = vec![0.0; lifted.bounds.len()];
        for (column, (input, &value)) in lifted.inputs.iter().zip(inputs).enumerate() {
            lifted.rounded_in(column, Interval::point(value))?;
            match input {
                Input::Variable(variable) => x[*variable] = value + 0.0,
                Input::Sum(sum) => sum.attain(value, &mut x),
            }
        }
        self.own_work += 200 + 30 * (self.problem.graph.nodes().len() + x.len()) as u64;
        feasible_once_tidied(&self.problem, &lifted.bounds, &mut x, &mut self.values).then_some(())?;
        let is_kept = |(k, input): (usize, &Input)| !matches!(*input, Input::Variable(own) if lifted.is_discrete(k) && x[own] != inputs[k]);
        lifted.inputs.iter().enumerate().all(is_kept).then_some(())?;
        let outcome = self.problem.outcome(&self.values).into_iter().zip(&lifted.lattices);
        let y: Vec<f64> = outcome.map(|(y, lattice)| lattice.map_or(y, |lattice| lattice.nearest(y))).collect();
        self.is_attainable(lifted, &y).then_some(Found { x, y })
    }

    /// Whether a decision breaks a constraint, or is undefined in interval arithmetic. One that has no value in doubles
    /// alone may still have an outcome.
    pub fn is_ruled_out(&mut self, x: &[f64]) -> bool {
        let problem = &*self.problem;
        evaluate(&problem.graph, x, &mut self.values);
        violations(problem, &self.values).any(|own| own.amount > 0.0) || {
            let defined = NodeRanges::at(&problem.graph, x).defined;
            let sides = problem.constraints.iter().flat_map(|own| [own.left, own.right]);
            sides
                .chain(problem.objectives.iter().map(|goal| goal.node))
                .any(|id| matches!(defined[id], Definedness::Nowhere(_)))
        }
    }

    /// False for an outcome that is plainly better than any feasible one: the tolerance has let its point cross a pole.
    pub fn is_attainable(&self, lifted: &Lifted, y: &[f64]) -> bool {
        y.iter()
            .zip(&self.root[lifted.objectives.clone()])
            .all(|(y, range)| *y >= range.lo - PLAINLY * (1.0 + range.lo.abs()))
    }

    /// Fixes the discrete inputs within `ranges`, those that are nearest to a value first, with propagation between.
    fn round(&mut self, lifted: &Lifted, ranges: &[Interval], inputs: &mut [f64]) -> Option<()> {
        let choices = |k: usize, ranges: &[Interval]| neighbours(lifted, k, ranges[k], inputs[k]);
        let mut open: Vec<(f64, usize)> = (0..inputs.len())
            .filter(|&k| lifted.is_discrete(k))
            .map(|k| ((choices(k, ranges)[0] - inputs[k]).abs(), k))
            .collect();
        open.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let whole = open.partition_point(|own| own.0 <= WHOLE);
        self.ranges.clone_from(&self.root);
        open.iter().for_each(|&(_, k)| self.ranges[k] = ranges[k]);
        open[..whole].iter().for_each(|&(_, k)| self.ranges[k] = Interval::point(choices(k, ranges)[0]));
        if self.has_real || whole < open.len() {
            self.contractor.run(lifted, &mut self.ranges)?;
        }
        let until = self.work() + LONGEST_STEP;
        for &(_, k) in &open[whole..] {
            if self.work() > until {
                self.ranges[k] = Interval::point(choices(k, &self.ranges)[0]);
            } else if self.ranges[k].lo < self.ranges[k].hi {
                self.ranges = choices(k, &self.ranges).into_iter().find_map(|value| {
                    let mut trial = self.ranges.clone();
                    trial[k] = Interval::point(value);
                    self.contractor.run(lifted, &mut trial).map(|()| trial)
                })?;
            }
        }
        Some(())
    }

    /// The end of a descent along the ray from `origin`, with the discrete inputs rounded within `ranges`.
    /// `None` if it is not feasible, or shows no sign of getting its t below `useful`.
    pub fn descend(
        &mut self,
        (lifted, front): (&Lifted, &Front),
        ranges: &[Interval],
        mut inputs: Vec<f64>,
        origin: &[f64],
        useful: f64,
    ) -> Option<Found> {
        if self.has_discrete {
            self.round(lifted, ranges, &mut inputs)?;
        }
        inputs.iter_mut().zip(&self.ranges).for_each(|(x, range)| *x = range.clamp(*x));
        let (metric, spans) = (&front.metric, &front.settings.ranges);
        let length = spans.iter().zip(&metric.direction).map(|(span, d)| span / d).fold(f64::INFINITY, f64::min);
        let direction: Vec<f64> = metric.direction.iter().map(|d| d * length).collect();
        let accuracy = ACCURACY.min(ACCURACY_PER_TOLERANCE * metric.tolerance / length);
        let augmentation = AUGMENTATION.min(0.1 * metric.tolerance / length) * f64::from(origin.len() > 1);
        let mut aim = Aim { origin, direction: &direction, augmentation, accuracy, useful: useful / length };
        if self.has_real {
            self.descent.run(lifted, &self.ranges, &aim, &mut inputs).then_some(())?;
        }
        let found = self.found(lifted, &inputs);
        let mut moving = (0..origin.len()).filter(|&i| origin[i].is_finite());
        let (Some(objective), None, true) = (moving.next(), moving.next(), self.has_real && origin.len() > 1) else {
            return found;
        };
        // At an end of the front, the other objectives first get a real say, and then the minimum is made exact.
        for augmentation in [AUGMENTATION_AT_AN_END, augmentation, 0.0] {
            (aim.augmentation, aim.useful) = (augmentation, f64::INFINITY);
            self.descent.run(lifted, &self.ranges, &aim, &mut inputs);
        }
        let is_as_good = |end: &Found| {
            found.as_ref().is_none_or(|found| end.y[objective] <= found.y[objective] + accuracy * direction[objective])
        };
        self.found(lifted, &inputs).filter(is_as_good).or(found)
    }

    /// The gain at which a point is kept.
    pub fn spacing(&self, front: &Front) -> f64 {
        if self.has_real { SPACING * front.metric.tolerance } else { 0.0 }
    }

    /// Adds a point to the inner set if it is worth its place.
    pub fn offer(&self, front: &mut Front, found: Found) -> bool {
        (front.gain(&found.y) > self.spacing(front) || front.is_improved_by(&found.y)) && front.insert(found)
    }
}
