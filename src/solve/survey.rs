//! The set-up of both loops: an efficient point at each objective's minimum, the ideal point and the ranges.

use crate::analysis::place;
use crate::clock::Deadline;
use crate::error::{Error, ErrorKind};
use crate::ray::{Anchor, Course, Finder, Found, Ray};

/// The accuracy of a minimum, as a share of its objective's scale.
const FINENESS: f64 = 1e-12;
/// A range below this share of the scale that it was measured with is measured again, at a finer scale.
const TRUSTED_RANGE: f64 = 1e-3;
/// Each closer look divides a scale by at most this much.
const ZOOM: f64 = 1e-6;
const MOST_ZOOMS: usize = 2;
/// A range within this many times the error of its ends counts as zero.
const DISTINCT: f64 = 100.0;
/// Easing a feasible set by 1e-13 can move an outcome by the root of that, as a share of its spread.
const SPECK: f64 = 1e-6;

pub struct Survey {
    pub ideal: Vec<f64>,
    /// The first ones are the anchors, in the order of the objectives.
    pub points: Vec<Found>,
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
    let mut zooms = 0;
    let (anchors, errors, mut widths) = loop {
        let each = (0..count).map(|i| finder.anchor(i, FINENESS, false).ok_or_else(|| no_point(finder, i, deadline)));
        let anchors: Vec<Anchor> = each.collect::<Result<_, _>>()?;
        deadline.check()?;
        let errors = errors(finder, &anchors);
        let widths = ranges(&anchors.iter().map(|anchor| &anchor.point).collect::<Vec<_>>(), &errors);
        // A closer look is of no use once rounding, not the accuracy asked for, sets the error.
        let blurred = |&i: &usize| widths[i] < TRUSTED_RANGE * finder.scales[i] && anchors[i].margin < 1e3 * FINENESS;
        let blurred: Vec<usize> = (0..count).filter(blurred).collect();
        if blurred.is_empty() || zooms == MOST_ZOOMS {
            break (anchors, errors, widths);
        }
        blurred.into_iter().for_each(|i| finder.scales[i] = widths[i].max(ZOOM * finder.scales[i]));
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
    let set_scales = |finder: &mut Finder, widths: &[f64]| {
        finder.scales = (0..count)
            .map(|i| if widths[i] > 0.0 { widths[i].max(1e3 * errors[i]) } else { sensible(i, finder) })
            .collect();
    };
    set_scales(finder, &widths);
    let mut points: Vec<Found> = anchors.into_iter().map(|anchor| anchor.point).collect();
    // With three objectives or more, one can be at its best at every anchor and still vary in between.
    if widths.contains(&0.0) && widths.iter().filter(|&&width| width > 0.0).count() > 1 {
        let direction = finder.scales.clone();
        finder.course = Course { ideal: ideal.clone(), direction, accuracy: 1e-9, tolerance: 1e-2, open_cones: true };
        let origin =
            (0..count).map(|i| ideal[i] + if widths[i] > 0.0 { 0.0 } else { 10.0 * finder.scales[i] }).collect();
        let middle =
            finder.answer(&Ray { origin, ceiling: f64::INFINITY, start: Vec::new(), distance: 1.0, sure: false }).point;
        for i in 0..count {
            let width = middle.as_ref().map_or(0.0, |middle| middle.y[i] - ideal[i]);
            widths[i] = widths[i].max(if width > 1e-3 * finder.scales[i] { width } else { 0.0 });
        }
        set_scales(finder, &widths);
        points.extend(middle);
    }
    Ok(Survey { ideal, points })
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
        if let (Some(&objective), [_, .., last]) = (suspects.first(), &trail[..]) {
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
