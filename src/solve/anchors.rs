//! Finds each objective's minimum, its anchor, closely enough to tell the ranges of the front from errors.

use crate::clock::Deadline;
use crate::expr::propagate::ranges_over;
use crate::expr::{Interval, Node};
use crate::oracle::{Anchor, Found, Oracle, Scales};
use crate::result::{Error, ErrorKind, Note};

/// The accuracy of a minimum, as a share of its objective's scale.
const FINENESS: f64 = 1e-12;
/// An anchor that could not be found to this share is limited by rounding, and a finer scale would not help it.
const ROUNDING_PREVAILS: f64 = 1e3 * FINENESS;
/// A range below this share of the scale that it was measured with is measured again, at a finer scale.
const TRUSTED_RANGE: f64 = 1e-3;
/// Each new measurement divides a scale by at most this much.
const ZOOM: f64 = 1e-6;
/// So many are always taken. More are taken at scales above 1, since bounds such as ±1e15 are written to mean none.
const USUAL_ZOOMS: usize = 2;
const MOST_ZOOMS: usize = 12;
/// A range within this many times the error of its ends counts as zero.
const DISTINCT: f64 = 100.0;
/// A certificate may be weak for reasons of its own, which do not make an objective constant. So the distance from an
/// anchor to its bound counts as an error only up to this share of the scale.
const MOST_DOUBT: f64 = 1e-6;
/// A minimum is usually found to this share of the margin that it was allowed.
const USED_MARGIN: f64 = 0.01;
/// Easing a feasible set by 1e-13 can move an outcome by the root of that, as a share of its spread, and a
/// variable by as much of its size.
const SPECK: f64 = 1e-6;
/// An error of this share of an objective's value, or of 1, calls for a better center.
const LOST: f64 = 1e-3;
/// But not if it is within this many times the rounding of that objective, which no center can lessen.
const ROUNDINGS: f64 = 1e4;
/// A spread around the center of this many ranges calls for a better center too.
const REMOTE: f64 = 1e8;
/// A trade-off that errors may hide is worth a note from this size on.
const WORTH_A_NOTE: f64 = 0.1;
/// Each move of the center leaves this share of its way to the anchors.
const MOVE: f64 = 0.1;
const MOST_MOVES: usize = 8;

/// How well each objective's values are known.
fn errors(oracle: &dyn Oracle, anchors: &[Anchor], scales: &Scales) -> Vec<f64> {
    let error = |(i, anchor): (usize, &Anchor)| {
        let (y, scale) = (anchor.point.y[i], scales.ranges[i]);
        let speck =
            if oracle.model().interior.eased { speck(oracle, anchors, i).min(SPECK * scales.spreads[i]) } else { 0.0 };
        let doubt = Some(y - anchor.ideal()).filter(|doubt| doubt.is_finite()).unwrap_or(0.0).min(MOST_DOUBT * scale);
        let own = doubt.max(USED_MARGIN * anchor.margin * scale).max(2.0 * f64::EPSILON * y.abs()).max(speck);
        // A root turns the rounding of a zero into a value that looks like a range.
        let is_tiny = anchors.iter().all(|other| other.point.y[i].abs() < SPECK * scales.spreads[i]);
        let noise = anchors.iter().filter(|_| is_tiny).map(|other| rounding(oracle, other, i));
        noise.filter(|noise| noise.is_finite()).fold(own, f64::max)
    };
    anchors.iter().enumerate().map(error).collect()
}

/// By how much rounding may change an objective's value at an anchor.
fn rounding(oracle: &dyn Oracle, anchor: &Anchor, objective: usize) -> f64 {
    let place: Vec<Interval> = anchor.point.x.iter().map(|&x| Interval::around(x)).collect();
    oracle.model().range_within(objective, &place).width()
}

/// How far an objective can move at the anchors when a feasible set without an interior is eased. A variable that has only
/// its own bounds gains next to nothing from that, so a thin set in other variables does not blur it.
fn speck(oracle: &dyn Oracle, anchors: &[Anchor], objective: usize) -> f64 {
    let (problem, bounds) = (oracle.problem(), &oracle.model().program.bounds);
    let mut radii = vec![0.0; problem.variables.len()];
    for constraint in &problem.constraints {
        let parts = problem.graph.below([constraint.left, constraint.right], |_| false);
        let is_a_bound = parts.len() == 2 && parts.iter().any(|&id| problem.graph.as_constant(id).is_some());
        for &id in parts.iter().filter(|_| !is_a_bound) {
            if let Node::Variable(j) = problem.graph[id] {
                radii[j] = SPECK * bounds[j].size().max(1.0);
            }
        }
    }
    let movement = |anchor: &Anchor| {
        let around: Vec<_> = anchor.point.x.iter().zip(&radii).map(|(x, r)| Interval::new(x - r, x + r)).collect();
        (ranges_over(&problem.graph, &around)[problem.objectives[objective].node]).width()
    };
    anchors.iter().map(movement).fold(0.0, f64::max)
}

/// Each objective's range over these points, leaving out those that another one matches to within the errors.
fn widths(points: &[&Found], errors: &[f64]) -> Vec<f64> {
    let mut kept = points.to_vec();
    for index in (0..kept.len()).rev() {
        let matches =
            |other: usize| (0..errors.len()).all(|i| kept[other].y[i] <= kept[index].y[i] + DISTINCT * errors[i]);
        if (0..kept.len()).any(|other| other != index && matches(other)) {
            kept.remove(index);
        }
    }
    let range = |i: usize| {
        let values = kept.iter().map(|point| point.y[i]);
        let range = values.clone().fold(f64::NEG_INFINITY, f64::max) - values.fold(f64::INFINITY, f64::min);
        if range > DISTINCT * errors[i] { range } else { 0.0 }
    };
    (0..errors.len()).map(range).collect()
}

pub fn no_point(oracle: &dyn Oracle, objective: usize, deadline: Deadline) -> Error {
    let (problem, span) = (oracle.problem(), oracle.problem().objectives[objective].span);
    let message = format!(
        "The best value of “{}” could not be computed: an objective is not finite there, or rounding errors prevail. \
         Tighten the bounds, or choose units in which the numbers are closer to 1.",
        problem.quote(span)
    );
    let cause = deadline.check().err().or_else(|| oracle.model().pole.clone());
    cause.unwrap_or_else(|| problem.error(ErrorKind::Numerical, message, span))
}

/// The anchors as they are found from one center.
pub struct Anchors {
    pub anchors: Vec<Anchor>,
    /// How well each objective's values are known.
    pub errors: Vec<f64>,
    /// Each objective's range over the anchors, or zero where that is lost in its error.
    pub widths: Vec<f64>,
    /// The scales at which they were last measured.
    pub scales: Scales,
}

impl Anchors {
    /// Moves the center towards the anchors for as long as it is too far from them.
    pub fn find(oracle: &mut dyn Oracle, deadline: Deadline) -> Result<Self, Error> {
        let mut found = Self::from_this_center(oracle, deadline)?;
        for _ in 0..MOST_MOVES {
            let too_far = (0..found.anchors.len()).any(|i| found.is_lost(oracle, i) || found.is_remote(i));
            if !(too_far && oracle.move_center(&found.mean_decision(), MOVE)) {
                break;
            }
            found = Self::from_this_center(oracle, deadline)?;
        }
        Ok(found)
    }

    /// Finds the anchors at ever finer scales, until the ranges are clear.
    fn from_this_center(oracle: &mut dyn Oracle, deadline: Deadline) -> Result<Self, Error> {
        let (mut scales, mut earlier, mut zooms) = (oracle.scales_at_center(), Vec::<Anchor>::new(), 0);
        loop {
            let mut anchors = each_minimum(oracle, &mut scales, deadline)?;
            // A finer scale can end in rounding noise, and prove less than an earlier one.
            for (anchor, earlier) in anchors.iter_mut().zip(earlier) {
                if earlier.cut.is_certified() && earlier.ideal() > anchor.ideal() {
                    anchor.cut = earlier.cut;
                }
            }
            deadline.check()?;
            let errors = errors(oracle, &anchors, &scales);
            let widths = widths(&anchors.iter().map(|anchor| &anchor.point).collect::<Vec<_>>(), &errors);
            let too_coarse =
                |i: usize| widths[i] < TRUSTED_RANGE * scales.ranges[i] && anchors[i].margin < ROUNDING_PREVAILS;
            // An objective that is flat at the center was given far too small a scale.
            let too_fine = |i: usize| ZOOM * widths[i] > scales.ranges[i] && oracle.model().range(i).is_finite();
            let rescaled: Vec<usize> = (0..anchors.len())
                .filter(|&i| (zooms < USUAL_ZOOMS || scales.ranges[i] > 1.0) && (too_coarse(i) || too_fine(i)))
                .collect();
            if rescaled.is_empty() || zooms == MOST_ZOOMS {
                return Ok(Self { anchors, errors, widths, scales });
            }
            for i in rescaled {
                scales.ranges[i] = widths[i].max(ZOOM * scales.ranges[i]);
                scales.spreads[i] = scales.spreads[i].max(widths[i]);
            }
            (earlier, zooms) = (anchors, zooms + 1);
        }
    }

    /// Whether an objective seems constant only because it is known far worse than its rounding explains. That comes
    /// of a center where it is astronomically steep or flat, as `exp(x)` is in the middle of [0, 1000].
    pub fn is_lost(&self, oracle: &dyn Oracle, objective: usize) -> bool {
        let anchor = &self.anchors[objective];
        let doubt = self.errors[objective].max(anchor.point.y[objective] - anchor.ideal());
        self.widths[objective] == 0.0
            && !oracle.model().interior.eased
            && doubt > LOST * anchor.point.y[objective].abs().max(1.0)
            && doubt > ROUNDINGS * rounding(oracle, anchor, objective)
    }

    /// Whether an objective is so steep at the center that no ray could start from there.
    fn is_remote(&self, objective: usize) -> bool {
        self.widths[objective] > 0.0 && self.scales.spreads[objective] > REMOTE * self.widths[objective]
    }

    /// A remark if an objective is taken for constant within an error that is not small.
    pub fn hidden_trade_off(&self, oracle: &dyn Oracle, objective: usize) -> Option<Note> {
        let own = self.anchors[objective].point.y[objective];
        let span = self.anchors.iter().map(|anchor| anchor.point.y[objective] - own).fold(0.0, f64::max);
        let (goal, hidden) = (&oracle.problem().objectives[objective], DISTINCT * self.errors[objective]);
        let plain = self.widths[objective] == 0.0
            && (WORTH_A_NOTE..f64::INFINITY).contains(&hidden)
            && (span > LOST || hidden > LOST * own.abs());
        plain.then(|| {
            let message = format!(
                "Rounding errors hide any trade-off in “{}” that is smaller than about {hidden:.0e}. If that matters, \
                 choose units and origins in which the numbers are closer to 1.",
                goal.name
            );
            Note::new(message, goal.span, &oracle.problem().source)
        })
    }

    fn mean_decision(&self) -> Vec<f64> {
        let mean =
            |j: usize| self.anchors.iter().map(|anchor| anchor.point.x[j]).sum::<f64>() / self.anchors.len() as f64;
        (0..self.anchors[0].point.x.len()).map(mean).collect()
    }
}

/// A rough minimum of one objective may lie where another overflows. The center then goes nearer to an anchor that was found.
fn each_minimum(oracle: &mut dyn Oracle, scales: &mut Scales, deadline: Deadline) -> Result<Vec<Anchor>, Error> {
    let mut moves = 0;
    loop {
        let found: Vec<_> = (0..scales.ranges.len()).map(|i| oracle.anchor(i, scales, FINENESS, false)).collect();
        let Some(failed) = found.iter().position(Option::is_none) else {
            return Ok(found.into_iter().flatten().collect());
        };
        let other = found.iter().flatten().next().filter(|_| moves < MOST_MOVES && !deadline.passed());
        if !other.is_some_and(|other| oracle.move_center(&other.point.x, MOVE)) {
            return Err(no_point(oracle, failed, deadline));
        }
        (*scales, moves) = (oracle.scales_at_center(), moves + 1);
    }
}
