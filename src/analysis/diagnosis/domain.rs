//! Looks for a feasible point at which an objective is undefined. Without one there is no error: a point that has no
//! outcome has none to be missed.

use super::{Diagnosis, place};
use crate::analysis::curvature::{FINENESS, Need, number};
use crate::certify::Piece;
use crate::certify::program::{Definedness, NodeRanges, SIDE_TOLERANCE};
use crate::expr::{Function, Id, Interval, Node};
use crate::language::{Goal, Values};
use crate::result::{Error, ErrorKind, Span};

/// A point of the method's is tried with its coordinates rounded to so many digits of their ranges, since a pole lies at
/// a number that the user wrote.
const DIGITS: [i32; 5] = [3, 6, 1, 9, 12];
/// A coordinate within this share of its range from a bound is tried on that bound.
const NEAR: f64 = 1e-5;
/// A point on the boundary is also tried this share of the way to the center, where it is feasible beyond rounding.
const INWARDS: [f64; 2] = [1e-6, 1e-2];
/// A constraint that leaves no room must hold when its operands are off by this share: a few roundings.
const ROUNDING: f64 = 1e-14;
/// A zero counts as inside the feasible set if that goes on for this multiple of its distance from the center.
const BEYOND: f64 = 1.01;
/// Enough halvings to bring a sign change between neighbouring doubles, at any usual scale.
const MOST_HALVINGS: usize = 60;
/// The solve for a point where both parts of a ratio vanish stops within this share of its value.
const ROUGHLY: f64 = 0.1;

fn between(a: &[f64], b: &[f64], s: f64) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + s * (b - a)).collect()
}

impl Diagnosis<'_, '_> {
    /// Afterwards, ranges hold only where the objective is defined.
    pub fn check_domain(&mut self, goal: &Goal) -> Result<(), Error> {
        for id in self.rules.known.needed(&[goal.node], |_| false) {
            let Some((function, u)) = self.operation(id) else { continue };
            for sign in [1.0, -1.0] {
                self.check_end(goal, u, sign, (function.domain() * sign).lo)?;
            }
            if function.may_have_pole(self.rules.known.ranges[u]) {
                let vanishing =
                    if function == Function::Tan { self.rules.known.add(Node::Apply(Function::Cos, u)) } else { u };
                if let Some(x) = self.inner_zero(vanishing, !function.needs_nonnegative()) {
                    return Err(self.undefined(goal, id, &x, 0.0));
                }
            }
        }
        self.rules.known.refresh(goal.node);
        self.rules.known.deadline.check()
    }

    /// The error for a pole on the boundary, if one is found. Such a pole does no harm unless the front runs into it.
    pub fn boundary_pole(&mut self, goal: &Goal) -> Option<Error> {
        self.rules.known.needed(&[goal.node], |_| false).into_iter().find_map(|id| {
            let (function, u) = self.operation(id)?;
            let sign =
                self.rules.known.ranges[u].sign().filter(|_| function.may_have_pole(self.rules.known.ranges[u]))?;
            let lowest = self.rules.lowest(u, sign, Need::Positive)?;
            self.neighbours(&lowest).iter().find_map(|x| self.undefined_at(goal, x))
        })
    }

    /// The function that a node applies, and its argument. A quotient takes the reciprocal of its denominator.
    fn operation(&self, id: Id) -> Option<(Function, Id)> {
        match self.rules.known.graph[id] {
            Node::Apply(function, u) => Some((function, u)),
            Node::Quotient(_, u) => Some((Function::Power(-1.0), u)),
            _ => None,
        }
    }

    /// A function needs sign × `u` to be at least `end`.
    fn check_end(&mut self, goal: &Goal, u: Id, sign: f64, end: f64) -> Result<(), Error> {
        if (self.rules.known.ranges[u] * sign).lo >= end {
            return Ok(());
        }
        let margin = self.rules.known.plus(u, -sign * end);
        let near = |own: &Self, x: &[f64]| own.neighbours(x).iter().find_map(|x| own.undefined_at(goal, x));
        if let Some(error) = self.rules.lowest(margin, sign, Need::Nonnegative).and_then(|x| near(self, &x)) {
            // The worst point is the plainest to show.
            return Err(self.rules.lowest(margin, sign, Need::Tight).and_then(|x| near(self, &x)).unwrap_or(error));
        }
        self.rules.known.raise(u, sign, end);
        Ok(())
    }

    /// A point, rounded in several ways, with every discrete variable at a value that it may take.
    fn neighbours(&self, x: &[f64]) -> Vec<Vec<f64>> {
        let bounds = self.rules.known.bounding_box();
        let moved = |coordinate: &dyn Fn(f64, Interval) -> f64| -> Vec<f64> {
            let on_a_bound = |x: f64, own: Interval| {
                [own.lo, own.hi].into_iter().find(|end| (x - end).abs() <= NEAR * own.width().min(1.0 + x.abs()))
            };
            x.iter()
                .zip(&bounds)
                .map(|(&x, &own)| on_a_bound(x, own).unwrap_or(own.clamp(coordinate(x, own))))
                .collect()
        };
        let rounded = |digits: i32| {
            moved(&|x, own| {
                let decimals = digits - own.width().min(1.0 + x.abs()).max(f64::MIN_POSITIVE).log10().floor() as i32;
                format!("{x:.*}", decimals.clamp(0, 300) as usize).parse().unwrap_or(x)
            })
        };
        let mut points: Vec<Vec<f64>> = DIGITS.into_iter().map(rounded).chain([moved(&|x, _| x), x.to_vec()]).collect();
        points.extend(self.rules.center().iter().flat_map(|center| INWARDS.map(|share| between(x, center, share))));
        for (x, variable) in points.iter_mut().flat_map(|point| point.iter_mut().zip(&self.problem.variables)) {
            *x = match &variable.values {
                Values::Real => *x,
                Values::Integer => x.round(),
                Values::Listed(values) => {
                    values.iter().copied().min_by(|a, b| (a - *x).abs().total_cmp(&(b - *x).abs())).unwrap_or(*x)
                }
            } + 0.0;
        }
        points
    }

    /// Every node at a point, if that is feasible in interval arithmetic; and whether it is so without any rounding.
    fn if_feasible(&self, x: &[f64]) -> Option<(NodeRanges, bool)> {
        let is_allowed = |(x, variable): (&f64, &Values)| match variable {
            Values::Real => x.is_finite(),
            Values::Integer => x.fract() == 0.0,
            Values::Listed(values) => values.contains(x),
        };
        x.iter().zip(self.problem.variables.iter().map(|own| &own.values)).all(is_allowed).then_some(())?;
        let enclosure = NodeRanges::at(&self.rules.known.graph, x);
        let mut missed = self.problem.constraints.iter().filter(|own| !enclosure.meets(own)).peekable();
        let is_exact = missed.peek().is_none();
        let eased = (!is_exact).then(|| NodeRanges::over(&self.problem.graph, |j| Interval::point(x[j]), ROUNDING));
        let nearly = |own| {
            self.is_thin(own) && eased.as_ref().and_then(|eased| eased.excess(own)).is_some_and(|by| by.lo <= 0.0)
        };
        missed.all(nearly).then_some((enclosure, is_exact))
    }

    /// The error, if the point is feasible and the objective is undefined there by more than rounding.
    pub(super) fn undefined_at(&self, goal: &Goal, x: &[f64]) -> Option<Error> {
        let (enclosure, is_exact) = self.if_feasible(x)?;
        let Definedness::Nowhere(id) = enclosure.defined[goal.node] else { return None };
        let (_, u) = self.operation(id)?;
        let argument = enclosure.ranges[u];
        // `sqrt(0.3 − 0.1x)` at 3 is undefined only through its decimals. Rounded equalities can move any argument a little.
        let eased = NodeRanges::over(&self.problem.graph, |j| Interval::point(x[j]), SIDE_TOLERANCE);
        let is_clear = eased.defined[id] == Definedness::Nowhere(id)
            && (is_exact || argument.size() > SIDE_TOLERANCE * self.rules.known.ranges[u].size());
        (argument == Interval::ZERO || is_clear).then(|| self.undefined(goal, id, x, argument.middle()))
    }

    /// A feasible point off the boundary at which the node is zero, or one next to a zero that it passes through.
    fn inner_zero(&mut self, id: Id, may_cross: bool) -> Option<Vec<f64>> {
        let center = self.rules.center()?;
        let sign = self.rules.sign_of(id);
        let lowest = match sign {
            Some(sign) if self.rules.is_positive(id, sign) => return None,
            Some(sign) => self.rules.lowest(id, sign, Need::Positive),
            None => None,
        };
        let is_inner_zero = |x: &Vec<f64>| {
            let goes_on = || self.if_feasible(&between(&center, x, BEYOND)).is_some();
            self.if_feasible(x).is_some_and(|(own, _)| own.range(id) == Some(Interval::ZERO)) && goes_on()
        };
        let mut candidates = lowest.iter().flat_map(|x| self.neighbours(x)).chain([center.clone()]);
        candidates.find(is_inner_zero).or_else(|| match self.rules.known.graph[id] {
            _ if sign.is_none() && may_cross => self.sign_change(id, &center),
            // A square has its zeros where its base has, and those may lie between two doubles.
            Node::Apply(Function::Power(0.0..) | Function::Abs, u) => self.inner_zero(u, true),
            _ => None,
        })
    }

    /// By the intermediate value theorem, on a segment that is short enough to be feasible in interval arithmetic.
    fn sign_change(&mut self, id: Id, center: &[f64]) -> Option<Vec<f64>> {
        let ends = [1.0, -1.0].map(|sign| {
            let lowest = self.rules.lowest(id, sign, Need::Nonnegative).unwrap_or(center.to_vec());
            let is_beyond_zero = |own: Interval| own.hi <= 0.0 && own.lo < 0.0;
            let value = |x: &[f64]| self.if_feasible(x)?.0.range(id);
            self.neighbours(&lowest).into_iter().find(|x| value(x).is_some_and(|own| is_beyond_zero(own * sign)))
        });
        let [Some(mut below), Some(mut above)] = ends else { return None };
        let graph = &self.rules.known.graph;
        for _ in 0..MOST_HALVINGS {
            let middle = between(&below, &above, 0.5);
            match NodeRanges::at(graph, &middle).range(id)? {
                Interval::ZERO => (below, above) = (middle.clone(), middle),
                value if value.hi <= 0.0 => below = middle,
                value if value.lo >= 0.0 => above = middle,
                _ => (below, above) = self.closer(id, below, above, &middle),
            }
        }
        let around = NodeRanges::over(graph, |j| Interval::point(below[j]).hull(Interval::point(above[j])), 0.0);
        let variables = self.problem.variables.iter().enumerate();
        let holds = variables.into_iter().all(|(j, own)| own.values == Values::Real || below[j] == above[j])
            && self.problem.constraints.iter().all(|own| around.meets(own) || self.is_thin(own))
            && [&below, &above].into_iter().all(|x| self.if_feasible(x).is_some());
        around.range(id).filter(|_| holds).map(|_| above)
    }

    /// Where the sign in the middle is lost in rounding, each end moves halfway there if it keeps its sign.
    fn closer(&self, id: Id, below: Vec<f64>, above: Vec<f64>, middle: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let moved = |end: Vec<f64>, sign: f64| {
            let nearer = between(&end, middle, 0.5);
            let value = NodeRanges::at(&self.rules.known.graph, &nearer).range(id);
            if value.is_some_and(|own| (own * sign).lo >= 0.0) { nearer } else { end }
        };
        (moved(below, -1.0), moved(above, 1.0))
    }

    /// Where a denominator reaches zero on the boundary, the ratio must become infinitely bad.
    pub fn check_pole(&mut self, goal: &Goal, piece: &Piece) -> Result<(), Error> {
        let reaches_zero = piece.denominator_range.lo <= 0.0 && piece.levels != Interval::NONNEGATIVE;
        let Some(denominator) = piece.denominator.clone().filter(|_| reaches_zero) else { return Ok(()) };
        let forms = [piece.numerator.clone(), denominator];
        let Ok(compiled) = self.rules.minimizer(&forms) else { return Ok(()) };
        let relative = [0, 1].map(|row| forms[row].times(1.0 / compiled.system.variation(row).max(f64::EPSILON)));
        let Ok(mut compiled) = self.rules.minimizer(&relative) else { return Ok(()) };
        let program = &self.rules.program;
        let minimum = compiled.minimize(program, FINENESS, ROUGHLY);
        let is_bad = |x: &&Vec<f64>| program.tight_value(&forms[0], x) <= 0.0;
        let candidates = if minimum.bound > 0.0 { Vec::new() } else { self.neighbours(&minimum.x) };
        candidates.iter().filter(is_bad).find_map(|x| self.undefined_at(goal, x)).map_or(Ok(()), Err)
    }

    /// The starts of a local search. Where signs could not be settled, they may still show an objective undefined.
    pub fn check_samples(&self, points: &[Vec<f64>]) -> Result<(), Error> {
        let is_undefined = |x: &Vec<f64>| {
            let values = self.rules.known.values_at(x);
            self.problem.objectives.iter().find(|goal| values[goal.node].is_nan()).map(|goal| (goal, x.clone()))
        };
        let mut suspects = points.iter().filter_map(is_undefined).take(DIGITS.len());
        match suspects.find_map(|(goal, x)| self.neighbours(&x).iter().find_map(|x| self.undefined_at(goal, x))) {
            Some(error) => Err(error),
            None if points.is_empty() => {
                Err(self.rules.known.deadline.check().err().unwrap_or_else(|| self.no_point()))
            }
            None => Ok(()),
        }
    }

    /// The operation `id` is undefined at `x`, where its argument has this value.
    fn undefined(&self, goal: &Goal, id: Id, x: &[f64], argument: f64) -> Error {
        let problem = self.problem;
        let clear = "keeps clear of that point";
        let (cause, advice) = match problem.graph[id] {
            Node::Apply(Function::Tan, _) => ("it has a pole".into(), clear),
            Node::Apply(Function::Log, _) if argument == 0.0 => ("its argument is 0".into(), clear),
            _ if argument == 0.0 => ("it divides by zero".into(), "keeps the denominator away from zero"),
            Node::Apply(Function::Asin | Function::Acos, _) => {
                (format!("its argument is {}", number(argument)), "keeps the argument between -1 and 1")
            }
            _ => (format!("its argument is {}", number(argument)), "keeps the argument positive"),
        };
        let span = problem.spans.get(&id).copied().unwrap_or(goal.span);
        let (text, point) = (problem.quote(span), place(problem, &self.rules.program.bounds, id, x));
        let message =
            format!("“{text}” is undefined at the feasible point {point}, where {cause}. Add a bound that {advice}.");
        let error = problem.error(ErrorKind::Domain, message, span);
        let Some(bound) = self.bound_for_root(id) else { return error };
        let end = Span { start: problem.source.len(), end: problem.source.len() };
        let line_break = if problem.source.ends_with('\n') { "" } else { "\n" };
        error.mended(format!("Add {bound}"), end, format!("{line_break}{bound}\n"), &problem.source)
    }

    /// The bound on one variable that is the domain of a root, as the user would write it. LaTeX gets none.
    fn bound_for_root(&self, id: Id) -> Option<String> {
        let known = &self.rules.known;
        let Node::Apply(Function::Power(0.0..), u) = known.graph[id] else { return None };
        let argument = Some(known.affine(u)).filter(|_| known.is_affine(u) && !self.problem.source.contains('\\'))?;
        let [(index, slope)] = argument.terms[..] else { return None };
        let (name, zero) = (&self.problem.variables[index].name, -argument.constant / slope);
        let leaves_room = (known.ranges[known.variables[index]] - zero).sign().is_none();
        let is_plain = zero.width() == 0.0 && name.chars().all(char::is_alphanumeric);
        (leaves_room && is_plain)
            .then(|| format!("{name} {} {}", if slope.lo > 0.0 { ">=" } else { "<=" }, zero.lo + 0.0))
    }
}
