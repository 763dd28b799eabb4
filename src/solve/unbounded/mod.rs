//! Models whose feasible set has no bounds. What must be bounded is the front.
//!
//! The model is solved in a working box. The result is proved if nothing outside that box can do better than the outer set.

mod cover;
mod endless;
mod escape;
mod scout;
mod working_box;

use std::rc::Rc;

use cover::{Cover, cover_by_corners, cover_by_level_sets};
pub use endless::{endless_front, seemingly_endless_front};
use escape::Escapes;
pub use escape::in_whole_numbers;
use scout::Scout;
use working_box::{WorkingBox, boxed};

use super::search::{Request, Search};
use crate::analysis::{confine, slip};
use crate::certify::far::{add_walls, redundant_variables};
use crate::expr::Interval;
use crate::language::Problem;
use crate::result::{Error, ErrorKind, Note};

/// The first box that is searched reaches this far, and each further one this many times as far.
const FIRST_RADIUS: f64 = 10.0;
const GROWTH: f64 = 100.0;
/// The search goes on to this radius, and to this many times the model's largest number, but no further than doubles
/// tell whole numbers apart.
const USUAL_RADIUS: f64 = 1e9;
const BEYOND_THE_NUMBERS: f64 = 1e3;
const LAST_RADIUS: f64 = 1e15;

/// Takes over a model in which the model check has found a variable without a bound.
pub fn start(request: &Request) -> Result<Box<dyn Search>, Error> {
    let problem = &*request.problem;
    let bounds = confine(problem, request.deadline)?;
    if let Some(typo) = (0..bounds.len()).filter(|&j| !bounds[j].is_finite()).find_map(|j| slip(problem, j)) {
        return Err(typo);
    }
    let (mut walls, mut notes) = (bounds.clone(), Vec::new());
    for j in redundant_variables(problem, &bounds) {
        let variable = &problem.variables[j];
        let message = format!("{} is fixed at 0, since no other value of it gives a new outcome.", variable.name);
        notes.push(Note::new(message, variable.span, &problem.source));
        walls[j] = Interval::ZERO;
    }
    add_walls(problem, &mut walls);

    let walled = Request { problem: Rc::new(boxed(problem, &bounds, &walls)), ..request.clone() };
    let cover = if walls.iter().all(|own| own.is_finite()) {
        Cover::new(walls, Some(Vec::new()))
    } else {
        find_cover(request, &walled, &walls)?
    };
    if cover.outside.is_none() {
        notes.push(searched_note(problem, &bounds, &cover.bounds));
    }
    Ok(Box::new(WorkingBox::new(request, bounds, cover, notes)?))
}

/// Looks for the ends of the front in ever larger boxes. `walled` is the request with the walls as constraints.
fn find_cover(request: &Request, walled: &Request, walls: &[Interval]) -> Result<Cover, Error> {
    if let Some(cover) = cover_by_corners(walled, walls)? {
        return Ok(cover);
    }
    let constants = (0..request.problem.graph.nodes().len()).filter_map(|id| request.problem.graph.as_constant(id));
    let farthest = constants.fold(USUAL_RADIUS, |far, own| far.max(BEYOND_THE_NUMBERS * own.abs())).min(LAST_RADIUS);
    let radii = std::iter::successors(Some(FIRST_RADIUS), |&radius| (radius < farthest).then_some(GROWTH * radius));
    let (mut scouts, mut escapes, mut failure) = (Vec::<Scout>::new(), Escapes::new(request, walls), None);
    for radius in radii {
        let scout = match Scout::within(walled, walls, reaching(walls, radius)) {
            Ok(scout) => scout,
            Err(error) if !matches!(error.kind, ErrorKind::Infeasible | ErrorKind::Numerical) => return Err(error),
            Err(error) => {
                failure = Some(error);
                continue;
            }
        };
        escapes.look(&scout, scouts.last())?;
        let has_settled = scouts.last().is_some_and(|before| scout.agrees_with(before));
        if let Some(cover) = cover_by_level_sets(walled, walls, &scout, has_settled && !escapes.is_suspicious()) {
            return Ok(cover);
        }
        if let Some(before) = scouts.last().filter(|_| has_settled) {
            escapes.asymptote()?;
            return Ok(Cover::new(before.bounds.clone(), None));
        }
        scouts.push(scout);
    }
    escapes.asymptote()?;
    escapes.runaway(&scouts)?;
    match (scouts.pop(), failure) {
        (Some(last), _) => Ok(Cover::new(last.bounds, None)),
        (None, Some(error)) if error.kind == ErrorKind::Numerical => Err(error),
        (None, _) => Err(Error::new(
            ErrorKind::Numerical,
            format!(
                "No feasible point was found as far as ±{farthest:.0e}. If there is one, give the variables bounds around it."
            ),
        )),
    }
}

/// The box with each open side closed, at this distance from the value that is nearest to zero.
fn reaching(bounds: &[Interval], radius: f64) -> Vec<Interval> {
    let close = |own: &Interval| {
        let nearest = own.clamp(0.0).round();
        let end =
            |known: f64, side: f64| if known.is_finite() { known } else { nearest + side * radius.max(nearest.abs()) };
        Interval::new(end(own.lo, -1.0), end(own.hi, 1.0))
    };
    bounds.iter().map(close).collect()
}

fn searched_note(problem: &Problem, bounds: &[Interval], searched: &[Interval]) -> Note {
    const MOST_NAMED: usize = 4;
    let open: Vec<usize> = (0..bounds.len()).filter(|&j| !bounds[j].is_finite()).collect();
    let range =
        |&j: &usize| format!("{} ≤ {} ≤ {}", searched[j].lo + 0.0, problem.variables[j].name, searched[j].hi + 0.0);
    let message = format!(
        "Only the box {}{} was searched, and better points outside it could not be ruled out. For a proof, give these \
         variables bounds.",
        open.iter().take(MOST_NAMED).map(range).collect::<Vec<_>>().join(", "),
        if open.len() > MOST_NAMED { " and so on" } else { "" },
    );
    Note::new(message, open.first().map(|&j| problem.variables[j].span).unwrap_or_default(), &problem.source)
}
