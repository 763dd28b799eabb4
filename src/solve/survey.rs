//! The set-up of both loops: an efficient point at each objective's minimum, the ideal point and the ranges.

use crate::analysis::place;
use crate::clock::Deadline;
use crate::error::{Error, ErrorKind};
use crate::expr::Interval;
use crate::ray::{Anchor, Finder, Found};

/// The accuracy of a minimum, as a share of its objective's scale.
const FINENESS: f64 = 1e-12;
/// A range below this share of the scale that it was measured with is measured again, at a finer scale.
const TRUSTED_RANGE: f64 = 1e-3;
/// Each closer look divides a scale by at most this much.
const ZOOM: f64 = 1e-6;
/// So many are always taken. More are taken at scales above 1, since bounds such as ±1e15 are written to mean none.
const USUAL_ZOOMS: usize = 2;
const MOST_ZOOMS: usize = 12;
/// A range within this many times the error of its ends counts as zero.
const DISTINCT: f64 = 100.0;
/// Easing a feasible set by 1e-13 can move an outcome by the root of that, as a share of its spread.
const SPECK: f64 = 1e-6;
/// An objective that is the same at all anchors counts as constant while it varies by less than this share of its scale.
const IDLE: f64 = 1e-4;

pub struct Survey {
    pub ideal: Vec<f64>,
    /// The anchors, in the order of the objectives.
    pub points: Vec<Found>,
    /// A range below this is lost in the errors of its objective.
    pub least_ranges: Vec<f64>,
}

/// How well each objective's values are known.
fn errors(finder: &Finder, anchors: &[Anchor]) -> Vec<f64> {
    let error = |(i, Anchor { point, ideal, margin }): (usize, &Anchor)| {
        let speck = if finder.model.interior.eased { SPECK * finder.spreads[i] } else { 0.0 };
        let doubt = Some(point.y[i] - ideal).filter(|doubt| doubt.is_finite()).unwrap_or(0.0);
        // The certificate may be weak for reasons of its own, which do not make the objective constant.
        let doubt = doubt.min(1e-6 * finder.scales[i]);
        doubt.max(0.01 * margin * finder.scales[i]).max(2.0 * f64::EPSILON * point.y[i].abs()).max(speck)
    };
    anchors.iter().enumerate().map(error).collect()
}

/// Each objective's range over these points, leaving out those that another one matches to within the errors.
fn ranges(points: &[&Found], errors: &[f64]) -> Vec<f64> {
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

fn no_point(finder: &Finder, objective: usize, deadline: Deadline) -> Error {
    let goal = &finder.problem.objectives[objective];
    let message = format!(
        "The best value of “{}” could not be computed: an objective is not finite there, or rounding errors prevail. \
         Tighten the bounds, or choose units in which the numbers are closer to 1.",
        finder.problem.quote(goal.span)
    );
    deadline.check().err().unwrap_or_else(|| finder.problem.error(ErrorKind::Domain, message, goal.span))
}

/// Leaves each objective's range over the front in the finder's scales, or a sensible scale where that is zero.
pub fn survey(finder: &mut Finder, deadline: Deadline) -> Result<Survey, Error> {
    let count = finder.scales.len();
    let (mut zooms, mut proved) = (0, vec![f64::NEG_INFINITY; count]);
    let (anchors, errors, widths) = loop {
        let each = (0..count).map(|i| finder.anchor(i, FINENESS, false).ok_or_else(|| no_point(finder, i, deadline)));
        let mut anchors: Vec<Anchor> = each.collect::<Result<_, _>>()?;
        // A closer look can end in rounding noise, and prove less than an earlier one.
        for (i, anchor) in anchors.iter_mut().enumerate() {
            proved[i] = proved[i].max(anchor.ideal);
            anchor.ideal = proved[i].min(anchor.point.y[i]);
        }
        deadline.check()?;
        let errors = errors(finder, &anchors);
        let widths = ranges(&anchors.iter().map(|anchor| &anchor.point).collect::<Vec<_>>(), &errors);
        // A closer look is of no use once rounding, not the accuracy asked for, sets the error.
        let blurred = |&i: &usize| widths[i] < TRUSTED_RANGE * finder.scales[i] && anchors[i].margin < 1e3 * FINENESS;
        // An objective that is flat at the hub was given far too small a scale.
        let cramped = |&i: &usize| ZOOM * widths[i] > finder.scales[i] && finder.model.range(i).is_finite();
        let rescaled: Vec<usize> = (0..count)
            .filter(|i| (zooms < USUAL_ZOOMS || finder.scales[*i] > 1.0) && (blurred(i) || cramped(i)))
            .collect();
        if rescaled.is_empty() || zooms == MOST_ZOOMS {
            break (anchors, errors, widths);
        }
        for i in rescaled {
            finder.scales[i] = widths[i].max(ZOOM * finder.scales[i]);
            finder.spreads[i] = finder.spreads[i].max(widths[i]);
        }
        zooms += 1;
    };
    check_finite_front(finder, &anchors, &widths)?;
    if let Some(objective) = anchors.iter().position(|anchor| anchor.ideal.is_infinite()) {
        return Err(no_point(finder, objective, deadline));
    }

    let ideal: Vec<f64> = anchors.iter().map(|anchor| anchor.ideal).collect();
    let hub = finder.hub();
    let sensible = |i: usize, finder: &Finder| {
        let above = hub.as_ref().map_or(0.0, |hub| hub.y[i] - ideal[i]);
        let guesses = [above, ideal[i].abs(), finder.spreads[i], 1.0].into_iter();
        let clear = |&guess: &f64| guess > 1e4 * errors[i] && guess > 1e-6 * finder.spreads[i];
        guesses.into_iter().find(clear).unwrap_or(1e4 * errors[i])
    };
    let scale = |i: usize| if widths[i] > 0.0 { widths[i].max(1e3 * errors[i]) } else { sensible(i, finder) };
    finder.scales = (0..count).map(scale).collect();
    if let Some(objective) = finder.scales.iter().position(|scale| !scale.is_normal()) {
        return Err(no_point(finder, objective, deadline));
    }
    let least = |i: usize| (1e3 * errors[i]).max(if widths[i] > 0.0 { 0.0 } else { IDLE * finder.scales[i] });
    let least_ranges = (0..count).map(least).collect();
    Ok(Survey { ideal, points: anchors.into_iter().map(|anchor| anchor.point).collect(), least_ranges })
}

/// An objective that no interval bounds may run to infinity at an anchor. It does if it keeps growing as fast while the
/// anchor is found more and more exactly.
fn check_finite_front(finder: &mut Finder, anchors: &[Anchor], widths: &[f64]) -> Result<(), Error> {
    let count = anchors.len();
    for (own, anchor) in anchors.iter().enumerate() {
        let growth = |i: usize| if i == own { -1.0 } else { 1.0 };
        let mut suspects: Vec<usize> =
            (0..count).filter(|&i| (finder.model.range(i) * growth(i)).hi.is_infinite()).collect();
        suspects.retain(|&i| i != own || anchor.ideal.is_infinite() || finder.model.local.is_some());
        finder.scales = (0..count)
            .map(|i| finder.spreads[i].min(if widths[i] > 0.0 { widths[i] } else { f64::INFINITY }))
            .collect();
        let mut trail: Vec<Anchor> = Vec::new();
        for fineness in [1e-4, 1e-7, 1e-10, 1e-13, 1e-16, 1e-19] {
            let next = if suspects.is_empty() { None } else { finder.anchor(own, fineness, true) };
            let Some(next) = next.filter(|next| trail.last().is_none_or(|last| next.margin < 2e-3 * last.margin))
            else {
                break;
            };
            trail.push(next);
            suspects.retain(|&i| {
                let values: Vec<f64> = trail.iter().map(|anchor| growth(i) * anchor.point.y[i]).collect();
                let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
                let grows = steps.last().is_none_or(|&step| step > 1e-3 * finder.scales[i]);
                grows && steps.last_chunk().is_none_or(|&[earlier, later]| later > 0.6 * earlier)
            });
        }
        let [.., before, last] = &trail[..] else { continue };
        // A flat minimum also makes the others grow for a while, but there is no pole where its anchors are heading.
        let ahead = |(k, bounds): (usize, &Interval)| {
            let reach = (10.0 * (last.point.x[k] - before.point.x[k]).abs())
                .clamp(1e-3 * bounds.width(), 0.05 * bounds.width());
            Interval::new(last.point.x[k] - reach, last.point.x[k] + reach)
        };
        let ahead: Vec<Interval> =
            finder.model.program.bounds[..last.point.x.len()].iter().enumerate().map(ahead).collect();
        let has_pole = |&i: &usize| (finder.model.range_within(i, &ahead) * growth(i)).hi.is_infinite();
        if let Some(objective) = suspects.into_iter().find(has_pole) {
            let (problem, goal) = (&finder.problem, &finder.problem.objectives[objective]);
            let point = place(problem, &finder.model.program.bounds, goal.node, &last.point.x);
            let message = format!(
                "The front runs to infinity: “{}” {} without end towards {point}. Add a bound that keeps clear of that point.",
                problem.quote(problem.spans.get(&goal.node).copied().unwrap_or(goal.span)),
                if growth(objective) * goal.sense.sign() > 0.0 { "grows" } else { "falls" },
            );
            return Err(problem.error(ErrorKind::Domain, message, goal.span));
        }
    }
    Ok(())
}
