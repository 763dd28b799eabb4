//! A local descent along a ray, by sequential quadratic programming with damped BFGS updates.
//!
//! It minimises maxᵢ φᵢ + ρ Σ φᵢ with φᵢ = (fᵢ − originᵢ) / directionᵢ. The small sum makes its end efficient, and not
//! just weakly so.

use super::LONGEST_STEP;
use super::jacobian::Jacobian;
use super::quadratic::{Quadratic, dot};
use crate::certify::boxes::Lifted;
use crate::convex::add_scaled;
use crate::expr::Interval;

/// Each step takes time in the cube of the free inputs.
const MOST_FREE: usize = 120;
/// The gradients of all columns are held at once.
const MOST_DERIVATIVES: usize = 4_000_000;
const MOST_STEPS: usize = 60;
/// A line search shortens its step by this factor, so many times.
const BACKTRACK: f64 = 0.3;
const MOST_BACKTRACKS: usize = 14;
/// A step must gain this share of what it promised, on the worst of so many recent points. Measuring it against the
/// last point alone would refuse good steps along a curved constraint.
const ARMIJO: f64 = 1e-4;
const REMEMBERED: usize = 3;
/// An input moves in units of its range, but at most of so many times its size, as ranges such as ±10⁶ mean none.
const LARGEST_UNIT: f64 = 10.0;
/// The first step is about this share of those units.
const FIRST_STEP: f64 = 0.2;
/// The curvature that is given to t, since the quadratic programme must be strictly convex.
const CURVATURE_OF_T: f64 = 1e-3;
/// Powell's least share of the expected curvature along a step.
const DAMPING: f64 = 0.2;
/// The penalty on violations is this many times the largest multiplier.
const PENALTY_MARGIN: f64 = 1.5;
/// A violation of this much, in the inputs' units, is rounding.
const FEASIBILITY: f64 = 1e-12;
/// If the linearised constraints contradict each other, a step only aims to remove these shares of the violations.
const REPAIRS: [f64; 3] = [1.0, 0.3, 0.03];
/// A descent gives up if so many times its next step's promise would not be enough.
const OPTIMISM: f64 = 10.0;
/// By then its curvatures have been learnt well enough to tell.
const PATIENCE: usize = 3;

pub struct Aim<'a> {
    /// An objective with an infinite origin is only in the sum.
    pub origin: &'a [f64],
    /// In about the size of the objectives' ranges.
    pub direction: &'a [f64],
    /// ρ.
    pub augmentation: f64,
    /// The end is found to this accuracy in t.
    pub accuracy: f64,
    /// An end is of no use unless its t is below this.
    pub useful: f64,
}

/// How good a point is.
#[derive(Clone, Copy)]
struct Merit {
    t: f64,
    value: f64,
    violation: f64,
}

#[derive(Default)]
pub struct Descent {
    pub jacobian: Jacobian,
    quadratic: Quadratic,
    /// The vectors whose outer products add up to the inverse of the Hessian's estimate. The last variable is t.
    factor: Vec<f64>,
    cost: Vec<f64>,
    /// The unit of t, and the factor on each requirement, which give their gradients about unit length.
    unit: f64,
    weights: Vec<f64>,
    /// The front's normal at the last end.
    pub normal: Vec<f64>,
}

impl Descent {
    pub fn work(&self) -> u64 {
        self.jacobian.work + self.quadratic.work
    }

    /// Moves the real inputs within their ranges. False if it gave up on a useful end.
    pub fn run(&mut self, lifted: &Lifted, ranges: &[Interval], aim: &Aim, inputs: &mut [f64]) -> bool {
        let units = inputs.iter().zip(ranges).map(|(x, range)| range.width().min(LARGEST_UNIT * x.abs().max(1.0)));
        self.jacobian.free.clear();
        self.jacobian
            .free
            .extend(units.enumerate().filter(|&(k, unit)| !lifted.is_discrete(k) && (unit * unit).is_normal()));
        self.normal.clear();
        let (free, until) = (self.jacobian.free.len(), self.work() + LONGEST_STEP);
        if !(1..=MOST_FREE).contains(&free) || free * ranges.len() > MOST_DERIVATIVES {
            return true;
        }
        self.start(lifted, aim, inputs);
        let mut merits = vec![self.merit(lifted, aim)];
        let (mut penalty, mut best) = (0.0, (f64::INFINITY, inputs.to_vec()));
        self.linearise(lifted, aim);
        for count in 0..MOST_STEPS {
            let here = merits[count];
            if here.violation <= FEASIBILITY && here.value <= best.0 {
                best.0 = here.value;
                best.1.copy_from_slice(inputs);
            }
            let Some(repair) = REPAIRS.into_iter().find(|&repair| self.plan(lifted, ranges, aim, inputs, repair))
            else {
                break;
            };
            let (size, objectives) = (self.cost.len(), aim.origin.len());
            let multipliers = &self.quadratic.multipliers[size..];
            self.normal.clear();
            self.normal
                .extend(multipliers.iter().zip(aim.direction).map(|(own, d)| (own.max(0.0) + aim.augmentation) / d));
            let largest = multipliers[objectives..].iter().fold(0.0, |largest: f64, own| largest.max(own.abs()));
            penalty = (PENALTY_MARGIN * largest).max(0.5 * (penalty + PENALTY_MARGIN * largest));
            let promise = penalty * repair * here.violation - dot(&self.cost, &self.quadratic.step);
            if promise.abs() * self.unit <= aim.accuracy && here.violation <= FEASIBILITY || self.work() > until {
                break;
            }
            if count >= PATIENCE && (here.t - OPTIMISM * promise.abs()) * self.unit > aim.useful {
                return false;
            }
            let bar = merits.iter().rev().take(REMEMBERED).map(|own| own.value + penalty * own.violation);
            let bar = bar.fold(f64::NEG_INFINITY, f64::max);
            let is_enough = |there: Merit, length: f64| {
                let gains = there.value + penalty * there.violation <= bar - ARMIJO * length * promise;
                gains || (promise * self.unit <= aim.accuracy && there.violation < 0.5 * here.violation)
            };
            let Some((there, length)) =
                search_line(&mut self.jacobian, (lifted, ranges), &self.quadratic.step, inputs, |jacobian, length| {
                    Some(merit(lifted, aim, jacobian, self.unit, &self.weights))
                        .filter(|&there| is_enough(there, length))
                })
            else {
                break;
            };
            merits.push(there);
            self.learn(lifted, aim, length, count == 0);
        }
        let last = merits[merits.len() - 1];
        if best.0.is_finite() && (last.violation > FEASIBILITY || last.value > best.0) {
            inputs.copy_from_slice(&best.1);
        }
        true
    }

    fn start(&mut self, lifted: &Lifted, aim: &Aim, inputs: &[f64]) {
        let size = self.jacobian.free.len() + 1;
        self.jacobian.evaluate(lifted, inputs);
        self.jacobian.differentiate(lifted);
        let length = |gradient: &[f64]| Some(dot(gradient, gradient).sqrt()).filter(|length| length.is_normal());
        let moving = lifted.objectives.clone().enumerate().filter(|&(i, _)| aim.origin[i].is_finite());
        let slopes = moving.filter_map(|(i, column)| Some(length(self.jacobian.gradient(column))? / aim.direction[i]));
        self.unit = slopes.reduce(f64::min).unwrap_or(1.0).max(FIRST_STEP);
        self.weights.clear();
        for own in &lifted.requirements {
            self.cost.clear();
            self.cost.resize(size, 0.0);
            self.jacobian.add_gradient_of(&own.form, &mut self.cost);
            let is_fixed = own.form.terms.iter().all(|term| lifted.is_discrete(term.1));
            self.weights.push(if is_fixed { 0.0 } else { 1.0 / length(&self.cost).unwrap_or(1.0) });
        }
        self.factor.clear();
        self.factor.resize(size * size, 0.0);
        self.factor.iter_mut().step_by(size + 1).for_each(|own| *own = FIRST_STEP.sqrt());
        self.factor[size * size - 1] = CURVATURE_OF_T.sqrt().recip();
    }

    fn merit(&self, lifted: &Lifted, aim: &Aim) -> Merit {
        merit(lifted, aim, &self.jacobian, self.unit, &self.weights)
    }

    /// Sets the cost and the rows from the gradients.
    fn linearise(&mut self, lifted: &Lifted, aim: &Aim) {
        let (size, rows) = (self.jacobian.free.len() + 1, &mut self.quadratic.rows);
        rows.clear();
        rows.resize((aim.origin.len() + lifted.requirements.len()) * size, 0.0);
        self.cost.clear();
        self.cost.resize(size, 0.0);
        let mut rows = rows.chunks_exact_mut(size);
        for ((column, d), row) in lifted.objectives.clone().zip(aim.direction).zip(&mut rows) {
            add_scaled(row, 1.0 / (d * self.unit), self.jacobian.gradient(column));
            add_scaled(&mut self.cost, aim.augmentation, row);
            row[size - 1] = -1.0;
        }
        self.cost[size - 1] = 1.0;
        for ((own, &weight), row) in
            lifted.requirements.iter().zip(&self.weights).zip(rows).filter(|own| *own.0.1 > 0.0)
        {
            self.jacobian.add_gradient_of(&own.form, row);
            row.iter_mut().for_each(|entry| *entry *= weight);
            self.jacobian.work += (10 + size as u64) * own.form.terms.len() as u64;
        }
    }

    /// Solves for a step that removes this share of each violation.
    fn plan(&mut self, lifted: &Lifted, ranges: &[Interval], aim: &Aim, inputs: &[f64], repair: f64) -> bool {
        let (t, values, sides) = (self.merit(lifted, aim).t, &self.jacobian.values, &mut self.quadratic.sides);
        sides.clear();
        let room = |&(k, unit): &(usize, f64)| {
            Interval::new((ranges[k].lo - inputs[k]) / unit, (ranges[k].hi - inputs[k]) / unit)
        };
        sides.extend(self.jacobian.free.iter().map(room).chain([Interval::ALL]));
        for (i, column) in lifted.objectives.clone().enumerate() {
            sides.push(Interval::at_most(t - (values[column] - aim.origin[i]) / (aim.direction[i] * self.unit)));
        }
        for (own, &weight) in lifted.requirements.iter().zip(&self.weights) {
            let value = own.form.value(values);
            let value = value - (1.0 - repair) * (value - own.allowed.clamp(value));
            let side = Interval::new(weight * (own.allowed.lo - value), weight * (own.allowed.hi - value));
            sides.push(if weight > 0.0 { side } else { Interval::ALL });
        }
        t.is_finite() && self.quadratic.solve(&self.factor, &self.cost).is_some()
    }

    /// The gradient of the Lagrangian, without the bounds.
    fn lagrangian(&self) -> Vec<f64> {
        let (mut sum, size) = (self.cost.clone(), self.cost.len());
        for (row, &multiplier) in self.quadratic.rows.chunks_exact(size).zip(&self.quadratic.multipliers[size..]) {
            if multiplier != 0.0 {
                add_scaled(&mut sum, multiplier, row);
            }
        }
        sum[size - 1] = 0.0;
        sum
    }

    /// Linearises at the new point, and updates the factor in the product form of Brodlie, Gourlay and Greenstadt.
    fn learn(&mut self, lifted: &Lifted, aim: &Aim, length: f64, is_first: bool) {
        let (size, mut expected) = (self.cost.len(), self.lagrangian());
        self.jacobian.differentiate(lifted);
        self.linearise(lifted, aim);
        let mut change = self.lagrangian();
        add_scaled(&mut change, -1.0, &expected);
        // The step's optimality conditions give B × step without B.
        expected.iter_mut().zip(&self.quadratic.multipliers).for_each(|(own, bound)| *own = -length * (*own + bound));
        let step = &mut self.quadratic.step;
        step.iter_mut().for_each(|own| *own *= length);
        step[size - 1] = 0.0;
        let (mut seen, mut foreseen) = (dot(step, &change), dot(step, &expected));
        if !(foreseen > 0.0 && foreseen.is_normal() && seen.is_finite()) {
            return;
        }
        if is_first && seen > DAMPING * foreseen {
            self.factor[..size * (size - 1)].iter_mut().for_each(|own| *own *= (foreseen / seen).sqrt());
            expected.iter_mut().for_each(|own| *own *= seen / foreseen);
            foreseen = seen;
        }
        if seen < DAMPING * foreseen {
            let share = (1.0 - DAMPING) * foreseen / (foreseen - seen);
            change.iter_mut().zip(&expected).for_each(|(own, expected)| *own = share * *own + (1.0 - share) * expected);
            seen = DAMPING * foreseen;
        }
        change
            .iter_mut()
            .zip(&expected)
            .for_each(|(own, expected)| *own = *own / seen - expected / (seen.sqrt() * foreseen.sqrt()));
        self.factor.chunks_exact_mut(size).for_each(|vector| add_scaled(vector, -dot(&change, vector), step));
        self.jacobian.work += (400 + 2 * size * size) as u64;
    }
}

/// At the point that was evaluated last. It is NaN where something is undefined.
fn merit(lifted: &Lifted, aim: &Aim, jacobian: &Jacobian, unit: f64, weights: &[f64]) -> Merit {
    let (mut t, mut sum, mut violation) = (f64::NEG_INFINITY, 0.0, 0.0);
    for (i, &y) in jacobian.values[lifted.objectives.clone()].iter().enumerate() {
        let scale = aim.direction[i] * unit;
        t = t.max((y - aim.origin[i]) / scale);
        sum += if y.is_finite() {
            (y - if aim.origin[i].is_finite() { aim.origin[i] } else { 0.0 }) / scale
        } else {
            f64::NAN
        };
    }
    for (own, weight) in lifted.requirements.iter().zip(weights).filter(|own| *own.1 > 0.0) {
        let value = own.form.value(&jacobian.values);
        violation += weight * (value - own.allowed.clamp(value)).abs();
    }
    Merit { t, value: t + aim.augmentation * sum, violation }
}

/// Moves the inputs by the longest share of the step that `accept` takes.
fn search_line(
    jacobian: &mut Jacobian,
    (lifted, ranges): (&Lifted, &[Interval]),
    step: &[f64],
    inputs: &mut [f64],
    accept: impl Fn(&Jacobian, f64) -> Option<Merit>,
) -> Option<(Merit, f64)> {
    let mut trial = inputs.to_vec();
    for length in std::iter::successors(Some(1.0), |length| Some(length * BACKTRACK)).take(MOST_BACKTRACKS) {
        for (&(k, unit), step) in jacobian.free.iter().zip(step) {
            let next = inputs[k] + length * step * unit;
            let end = [ranges[k].lo, ranges[k].hi].into_iter().find(|end| (next - end).abs() <= FEASIBILITY * unit);
            trial[k] = end.unwrap_or(ranges[k].clamp(next));
        }
        if trial == inputs {
            return None;
        }
        jacobian.evaluate(lifted, &trial);
        if let Some(merit) = accept(jacobian, length) {
            inputs.copy_from_slice(&trial);
            return Some((merit, length));
        }
    }
    None
}
