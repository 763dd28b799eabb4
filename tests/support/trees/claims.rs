//! Holds each claim of a result against the examiner's own points.

use paretoscope::{Choice, Error, Guarantee, Solution, Status, Witness};

use super::bracket::{Bracket, DOUBLES, enclose};
use super::errors;
use super::explore::{Explorer, Sample};
use super::hull::UpperSet;
use super::problem::{Preference, Problem, Values, as_box, excess, may_hold, signed};
pub(super) use crate::support::examine::need;
use crate::support::examine::{Failure, Fault};
use crate::support::model::{Constraint, Goal};

/// The share by which each operation of the solver may differ from the exact one: it computes outcomes in doubles.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Ten times the documented share by which an inner point may miss a constraint, or each variable its place.
pub const FEASIBILITY: f64 = 1e-8;
/// The share of a constraint's largest variable that counts towards the size of its others.
const SPILL: f64 = 1e-5;
/// The vertices of a polyhedron are solved for in doubles, to about this share of the outcomes' size or range.
const VERTEX_ROUNDING: f64 = 1e-10;
/// The share of its size by which an outcome beside a pole must beat a bound.
const AT_A_POLE: f64 = 0.9;
/// The least gap that counts against exact corners. Their rounding is that of the terms, which may dwarf the front.
const EXACT_GAP: f64 = 1e-8;
/// The share by which a recomputed gap may exceed the stated one.
const GAP_ROUNDING: f64 = 1e-6;

pub struct Verdict {
    /// What the solver said, such as "proved by rules" or "error: domain".
    pub answer: String,
    pub failure: Option<Failure>,
}

/// Solves the problem and examines the answer.
pub fn examine(problem: &Problem) -> Verdict {
    let result = paretoscope::solve(&problem.to_string(), &problem.options);
    let answer = match &result {
        Ok(Solution { proved_by: Some(by), .. }) => format!("proved by {by:?}"),
        Ok(solution) => format!("{:?}", solution.guarantee),
        Err(error) => format!("error: {:?}", error.kind),
    };
    Verdict { answer: answer.to_lowercase(), failure: judge(problem, &result).err() }
}

/// The first claim that the examiner can refute.
pub fn judge(problem: &Problem, result: &Result<Solution, Error>) -> Result<(), Failure> {
    let solution = match result {
        Ok(solution) => solution,
        Err(error) => return errors::check(problem, error),
    };
    let claims = Claims { problem, solution };
    claims.form()?;
    claims.inner()?;
    solution.witness.iter().try_for_each(|witness| claims.witness(witness))?;
    let mut explorer = None;
    if solution.guarantee == Guarantee::Proved {
        let explorer = explorer.insert(Explorer::new(problem));
        for point in &solution.inner {
            explorer.visit(&point.x);
        }
        claims.ideal(explorer)?;
        claims.outer(explorer)?;
        claims.bounds(explorer)?;
        claims.gap()?;
    }
    let mut choices = problem.preference.iter().zip(&solution.choices);
    choices.try_for_each(|(preference, choice)| claims.choice(preference, choice, explorer.as_mut()))
}

struct Claims<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
}

impl Claims<'_> {
    fn form(&self) -> Result<(), Failure> {
        let Solution { variables, inner, outer, ideal, direction, guarantee, proved_by, witness, .. } = self.solution;
        let names = self.problem.variables.iter().map(|variable| &variable.name);
        need!(names.eq(variables), Malformed, "the variables are {variables:?}");
        need!(!inner.is_empty() && !outer.is_empty(), Malformed, "a set is empty");
        for y in inner.iter().map(|point| &point.y).chain(outer).chain([ideal, direction]) {
            let is_whole = y.len() == self.problem.goals.len() && y.iter().all(|y| y.is_finite());
            need!(is_whole, Malformed, "it holds {y:?}");
        }
        need!(direction.iter().all(|&d| d > 0.0), Malformed, "the direction is {direction:?}");
        need!((*guarantee == Guarantee::Proved) == proved_by.is_some(), Malformed, "{guarantee:?} by {proved_by:?}");
        need!(*guarantee != Guarantee::Refuted || witness.is_some(), FalseWitness, "refuted without a witness");
        // The solver's last check has then caught a false bound, which it would not catch every time.
        let withdrawal = self.solution.notes.iter().find(|note| note.message.contains("proof is withdrawn"));
        need!(withdrawal.is_none(), OutsideOuter, "{}", withdrawal.unwrap().message);
        Ok(())
    }

    /// Whether a point may be feasible to the tolerance.
    fn feasible(&self, x: &[f64]) -> Result<(), Failure> {
        for (variable, &value) in self.problem.variables.iter().zip(x) {
            let slack = if variable.values == Values::Real { FEASIBILITY * value.abs() } else { 0.0 };
            need!((variable.nearest(value) - value).abs() <= slack, Infeasible, "{x:?} breaks {variable}");
        }
        for constraint @ Constraint { left, right, .. } in &self.problem.constraints {
            let own = (0..x.len()).filter(|&j| left.uses(j) || right.uses(j));
            let spill = SPILL * own.map(|j| x[j].abs()).fold(0.0, f64::max);
            let around: Vec<_> =
                x.iter().map(|&x| Bracket::point(x).widened(FEASIBILITY * x.abs().max(spill))).collect();
            let is_defined = excess(constraint, &as_box(x), DOUBLES).is_some();
            let holds = is_defined && may_hold(constraint, excess(constraint, &around, FEASIBILITY));
            need!(holds, Infeasible, "{x:?} breaks {constraint}");
        }
        Ok(())
    }

    /// Whether a point is feasible and has the outcome `y`, in the user's signs.
    fn attained(&self, x: &[f64], y: &[f64]) -> Result<(), Failure> {
        self.feasible(x)?;
        need!(self.problem.outcome(&as_box(x), DOUBLES).is_some(), WrongOutcome, "an objective is undefined at {x:?}");
        let real = self.problem.outcome(&as_box(x), ROUNDING).unwrap();
        let agrees = real.iter().zip(self.problem.flipped(y)).all(|(real, y)| real.widened(f64::MIN_POSITIVE).holds(y));
        need!(agrees, WrongOutcome, "{x:?} gives {real:?} in minimisation form, not {y:?}");
        Ok(())
    }

    fn inner_outcomes(&self) -> Vec<Vec<f64>> {
        self.solution.inner.iter().map(|point| self.problem.flipped(&point.y)).collect()
    }

    fn inner(&self) -> Result<(), Failure> {
        self.solution.inner.iter().try_for_each(|point| self.attained(&point.x, &point.y))?;
        let outcomes = self.inner_outcomes();
        for (k, y) in outcomes.iter().enumerate() {
            let dominates = |(j, other): (usize, &Vec<f64>)| j != k && other.iter().zip(y).all(|(a, b)| a <= b);
            need!(!outcomes.iter().enumerate().any(dominates), Dominated, "another inner point is as good as {y:?}");
        }
        Ok(())
    }

    /// It must hold in intervals, so rounding noise that looks like a bulge does not count.
    fn witness(&self, witness @ Witness { a, b, s, .. }: &Witness) -> Result<(), Failure> {
        for end in [a, b] {
            self.feasible(end).map_err(|failure| Failure { fault: Fault::FalseWitness, ..failure })?;
        }
        let between: Vec<f64> = a.iter().zip(b).map(|(a, b)| a + s * (b - a)).collect();
        let is_off_lattice = self
            .problem
            .variables
            .iter()
            .zip(&between)
            .any(|(variable, &x)| variable.values != Values::Real && variable.nearest(x) != x);
        let breaks = |constraint| !may_hold(constraint, excess(constraint, &as_box(&between), 0.0));
        let bulges =
            |goal: &Goal| match [a, &between, b].map(|x| Some(signed(goal, enclose(&goal.expr, &as_box(x), 0.0)?))) {
                [Some(a), Some(between), Some(b)] => between.lo > a.hi.max(b.hi),
                [_, between, _] => between.is_none(),
            };
        let shows =
            is_off_lattice || self.problem.goals.iter().any(bulges) || self.problem.constraints.iter().any(breaks);
        need!(*s > 0.0 && *s < 1.0 && shows, FalseWitness, "{witness:?} shows nothing");
        Ok(())
    }

    /// A sample's outcome at its worst, however it is rounded. Within a rounding of a pole, that would excuse anything,
    /// so there the true outcome counts, unless the outer set is made of outcomes that were computed in doubles.
    fn at_worst(&self, sample: &Sample) -> Vec<f64> {
        let worst = |(blurred, &exact): (&Bracket, &f64)| {
            let is_at_a_pole = blurred.hi.is_infinite() && self.solution.tolerance > 0.0;
            f64::MIN_POSITIVE + if is_at_a_pole { exact + AT_A_POLE * exact.abs() } else { blurred.hi }
        };
        self.problem.outcome(&sample.x, ROUNDING).unwrap().iter().zip(&sample.y).map(worst).collect()
    }

    fn ideal(&self, explorer: &mut Explorer) -> Result<(), Failure> {
        let slack = self.vertex_rounding();
        for (i, ideal) in self.problem.flipped(&self.solution.ideal).into_iter().enumerate() {
            let Some(best) = explorer.descend(|sample| sample.y[i]) else { continue };
            let (x, least) = (best.point(), self.at_worst(&best)[i]);
            need!(ideal <= least + slack[i], WrongIdeal, "f{} reaches {least:e} at {x:?}, beyond {ideal:e}", i + 1);
        }
        Ok(())
    }

    /// By objective. A copolyblock's vertices are compared exactly.
    fn vertex_rounding(&self) -> Vec<f64> {
        let share = if self.solution.shape.is_some() { VERTEX_ROUNDING } else { 0.0 };
        let size = |i: usize| self.solution.outer.iter().map(|v| v[i].abs()).fold(self.solution.direction[i], f64::max);
        (0..self.problem.goals.len()).map(|i| share * size(i)).collect()
    }

    fn outer(&self, explorer: &mut Explorer) -> Result<(), Failure> {
        let Solution { outer, shape, facets, direction, .. } = self.solution;
        let vertices = UpperSet::new(outer.iter().map(|v| self.problem.flipped(v)).collect(), shape.is_some());
        let facets =
            UpperSet::Hull(facets.iter().map(|facet| (self.problem.flipped(&facet.weights), facet.bound)).collect());
        let slack = self.vertex_rounding();
        for (name, set) in
            [("vertices", vertices), ("facets", facets)].into_iter().take(1 + usize::from(shape.is_some()))
        {
            let Some(best) = explorer.descend(|sample| -set.distance(&sample.y, direction)) else { continue };
            let y: Vec<f64> = self.at_worst(&best).iter().zip(&slack).map(|(y, slack)| y + slack).collect();
            let (x, distance) = (best.point(), set.distance(&y, direction));
            need!(distance <= 0.0, OutsideOuter, "{x:?} gives {y:?}, {distance:.1e} directions beyond the {name}");
        }
        Ok(())
    }

    fn bounds(&self, explorer: &Explorer) -> Result<(), Failure> {
        for (j, &[lo, hi]) in self.solution.bounds.iter().enumerate() {
            let beyond = explorer.samples.iter().find(|sample| sample.x[j].hi < lo || sample.x[j].lo > hi);
            need!(beyond.is_none(), WrongBounds, "{:?} leaves [{lo:e}, {hi:e}]", beyond.unwrap().point());
        }
        Ok(())
    }

    fn gap(&self) -> Result<(), Failure> {
        let Solution { outer, shape, direction, gap, tolerance, status, .. } = self.solution;
        need!(*status != Status::Solved || gap <= tolerance, WrongGap, "solved with a gap of {gap:e}");
        let (inner, slack) = (UpperSet::new(self.inner_outcomes(), shape.is_some()), self.vertex_rounding());
        // Exact corners state a gap of 0, though one objective's rounding reaches the others through a shared facet.
        let shared = slack.iter().zip(direction).map(|(slack, d)| slack / d).fold(EXACT_GAP, f64::max);
        let allowed = if *gap == 0.0 { shared } else { gap * (1.0 + GAP_ROUNDING) };
        for vertex in outer {
            let eased = self.problem.flipped(vertex).into_iter().zip(&slack);
            let eased: Vec<f64> = eased.map(|(v, slack)| v + ROUNDING * v.abs() + slack).collect();
            let distance = inner.distance(&eased, direction);
            need!(distance <= allowed, WrongGap, "{vertex:?} is {distance:e} away, not {gap:e}");
        }
        Ok(())
    }

    fn choice(&self, preference: &Preference, choice: &Choice, explorer: Option<&mut Explorer>) -> Result<(), Failure> {
        let Choice { x, y, value, bound, .. } = choice;
        self.attained(x, y)?;
        let Preference { goal, cap } = preference;
        let rate = |y: &[f64]| signed(goal, enclose(&goal.expr, &as_box(y), ROUNDING).unwrap());
        let slack = self.vertex_rounding();
        need!(rate(y).holds(goal.sign * value), WrongChoice, "{y:?} has the value {:?}, not {value:e}", rate(y));
        let first = self.problem.goals[0].sign;
        if let Some(cap) = cap {
            let allowance = FEASIBILITY * (cap.abs() + self.solution.direction[0]);
            need!(first * (y[0] - cap) <= allowance, WrongChoice, "{y:?} is beyond the cap");
        }
        let Some(bound) = bound else { return Ok(()) };
        let Some(explorer) = explorer else { return Ok(()) };
        let cost = |y: &[f64]| match cap {
            Some(cap) if y[0] > first * cap => f64::INFINITY,
            _ => rate(&self.problem.flipped(y)).hi,
        };
        let Some(best) = explorer.descend(|sample| cost(&sample.y)) else { return Ok(()) };
        let worst: Vec<f64> = self.at_worst(&best).iter().zip(&slack).map(|(y, slack)| y + slack).collect();
        let (x, least) = (best.point(), cost(&worst));
        need!(goal.sign * bound <= least, WrongChoice, "{x:?} has the value {:e}, beyond {bound:e}", goal.sign * least);
        Ok(())
    }
}
