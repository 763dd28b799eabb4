//! Finds a box outside which no point can add to the front.

use super::scout::Scout;
use super::working_box::limited;
use crate::analysis::confine;
use crate::certify::far::within_a_radius;
use crate::expr::Interval;
use crate::expr::propagate::{Condition, propagate, ranges_over};
use crate::language::{Problem, Relation};
use crate::result::{Error, ErrorKind, Method, Options, Status, Tolerance};
use crate::solve::facets;
use crate::solve::search::Request;

/// A level set is taken this share of its objective's range above the worst anchor, so that it holds them all with room.
const HEADROOM: f64 = 0.25;
/// A lower bound on an objective serves if it is within this share of the range from the best value found.
const NEARLY: f64 = 1e-6;

pub struct Cover {
    /// The working box.
    pub bounds: Vec<Interval>,
    /// Every feasible point outside the box is no better than one inside, or than one of these outcomes. `None` if that
    /// could not be shown.
    pub outside: Option<Vec<Vec<f64>>>,
    /// For each objective, by how much a point outside may be better all the same. Empty for nothing.
    pub slack: Vec<f64>,
}

impl Cover {
    pub fn new(bounds: Vec<Interval>, outside: Option<Vec<Vec<f64>>>) -> Self {
        Self { bounds, outside, slack: Vec::new() }
    }
}

/// The front of a linear model is spanned by its corners, which the exact method finds without any bounds.
pub fn cover_by_corners(request: &Request, known: &[Interval]) -> Result<Option<Cover>, Error> {
    if request.problem.has_discrete_variables() || !facets::is_linear(&request.problem) {
        return Ok(None);
    }
    let options =
        Options { method: Method::Convex, tolerance: Tolerance::Exact, direction: None, ..request.options.clone() };
    let mut search = match facets::start(&Request { options, tracing: false, ..request.clone() }) {
        Ok(search) => search,
        Err(error) if matches!(error.kind, ErrorKind::Unbounded | ErrorKind::Infeasible) => return Err(error),
        Err(_) => return Ok(None),
    };
    while search.step() {}
    let head = search.head();
    if head.status != Status::Solved || head.proved_by.is_none() {
        return Ok(None);
    }
    // The outer set is the corners, each moved out by what the certificates leave.
    let (inner, outer) = (search.inner(), search.outer());
    let slack = |i: usize| inner.iter().zip(&outer).map(|((_, y), vertex)| y[i] - vertex[i]).fold(0.0, f64::max);
    let slack = (0..head.ideal.len()).map(slack).collect();
    let corners = inner.iter().map(|(x, _)| x.iter().map(|&x| Interval::point(x)).collect());
    Ok(around(corners.collect(), known).map(|bounds| Cover { bounds, outside: Some(Vec::new()), slack }))
}

/// Outside a box that holds the level set {fᵢ ≤ uᵢ}, that objective exceeds uᵢ. If that holds for each objective, the
/// anchors dominate all that is outside.
///
/// An objective whose level set is not bounded has only its lower bound, which serves if an anchor attains it. That is
/// tried once the anchors have `settled`, since on an endless front any far point nearly does.
pub fn cover_by_level_sets(request: &Request, known: &[Interval], scout: &Scout, settled: bool) -> Option<Cover> {
    let (problem, count) = (&*request.problem, scout.anchors.len());
    let caps: Vec<f64> = (0..count).map(|i| scout.worst(i) + HEADROOM * scout.range(i)).collect();
    let mut boxes: Vec<Vec<Interval>> =
        scout.anchors.iter().map(|anchor| anchor.x.iter().map(|&x| Interval::point(x)).collect()).collect();
    let mut include = |levels: &[(usize, f64)]| match level_set(request, known, levels) {
        LevelSet::Within(bounds) => {
            boxes.push(bounds);
            true
        }
        other => other == LevelSet::Empty,
    };

    let mut least = Vec::with_capacity(count);
    for (i, &cap) in caps.iter().enumerate() {
        let nearly_best = scout.best(i) - NEARLY * scout.range(i);
        least.push(if include(&[(i, cap)]) {
            cap
        } else {
            let bound = settled.then(|| lower_bound(problem, known, i))?;
            if bound < nearly_best && include(&[(i, nearly_best)]) { nearly_best } else { bound }
        });
    }
    let is_matched = |vertex: &Vec<f64>| {
        let matches = |y: &[f64]| (0..count).all(|i| y[i] <= vertex[i] + 2.0 * NEARLY * scout.range(i));
        scout.anchors.iter().any(|anchor| matches(&anchor.y))
    };
    let mut outside = vec![least.clone()];
    if !is_matched(&least) {
        // Outside a box that holds the level set of all objectives at once, at least one exceeds its cap.
        let raised = |i: usize| (0..count).map(|k| if k == i { caps[k].max(least[k]) } else { least[k] }).collect();
        outside = (0..count).map(raised).collect();
        (outside.iter().all(is_matched) && include(&caps.iter().copied().enumerate().collect::<Vec<_>>()))
            .then_some(())?;
    }
    Some(Cover::new(around(boxes, known)?, Some(outside)))
}

#[derive(PartialEq)]
enum LevelSet {
    Empty,
    Within(Vec<Interval>),
    Unknown,
}

/// Where the feasible points lie at which each of these minimised objectives is at most its level.
fn level_set(request: &Request, known: &[Interval], levels: &[(usize, f64)]) -> LevelSet {
    let limit = |&(i, level): &(usize, f64)| {
        let goal = &request.problem.objectives[i];
        (goal.node, Interval::at_most(level) * goal.sense.sign())
    };
    let problem = limited((*request.problem).clone(), levels.iter().map(limit));
    let bounds = match confine(&problem, request.deadline) {
        Ok(bounds) => bounds,
        Err(error) if error.kind == ErrorKind::Infeasible => return LevelSet::Empty,
        Err(_) => known.to_vec(),
    };
    if bounds.iter().all(|own| own.is_finite()) {
        return LevelSet::Within(bounds);
    }
    within_a_radius(&problem, &bounds).map_or(LevelSet::Unknown, LevelSet::Within)
}

/// On a minimised objective over the whole feasible set. It may be minus infinity.
fn lower_bound(problem: &Problem, known: &[Interval], objective: usize) -> f64 {
    let mut ranges = ranges_over(&problem.graph, known);
    let mut conditions = Vec::new();
    for (source, own) in problem.constraints.iter().enumerate() {
        let [below, above] = [Interval::at_most(ranges[own.right].hi), Interval::at_least(ranges[own.left].lo)];
        let sides =
            if own.relation == Relation::Equal { [ranges[own.right], ranges[own.left]] } else { [below, above] };
        conditions.extend([own.left, own.right].into_iter().zip(sides).map(|(node, allowed)| Condition {
            node,
            allowed,
            source,
        }));
    }
    let goal = &problem.objectives[objective];
    propagate(&problem.graph, &conditions, &mut ranges)
        .map_or(f64::NEG_INFINITY, |()| (ranges[goal.node] * goal.sense.sign()).lo)
}

/// A box that holds these with room to spare on the open sides of `known`.
fn around(boxes: Vec<Vec<Interval>>, known: &[Interval]) -> Option<Vec<Interval>> {
    /// The room, as a share of a variable's range, or else of its size or of 1.
    const ROOM: f64 = 0.25;
    let hull = boxes.into_iter().reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.hull(b)).collect())?;
    let widen = |(own, known): (Interval, &Interval)| {
        let room = ROOM * if own.width() > NEARLY * own.size() { own.width() } else { own.size().max(1.0) };
        let end = |known: f64, own: f64| if known.is_finite() { known } else { own };
        Interval::new(end(known.lo, own.lo - room), end(known.hi, own.hi + room))
    };
    Some(hull.into_iter().zip(known).map(widen).collect())
}
