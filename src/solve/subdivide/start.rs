//! The set-up of a subdivision. It goes on until there are two sets to show, or a reason why there are none.

use std::cell::OnceCell;
use std::rc::Rc;

use super::recording::Recording;
use super::refine::Refinement;
use super::{ATTEMPT_PARTS, BUDGET, End, LONG_ATTEMPT_PARTS, NEARLY_CLOSED, Phase, Subdivision};
use crate::analysis::{analyse, confine};
use crate::certify::boxes::Lifted;
use crate::expr::{Interval, Node};
use crate::language::{Goal, Problem, Values};
use crate::oracle::subdivision::BoxTree;
use crate::result::{Error, ErrorKind, Method, Note, Options, Solution, Span, Tolerance};
use crate::solve::ray_loop::RayLoop;
use crate::solve::search::{Request, Search, blank_solution};

/// Its name, and where it is declared.
fn first_discrete(problem: &Problem) -> Option<(&str, Span)> {
    problem.variables.iter().find(|variable| variable.values != Values::Real).map(|own| (&own.name[..], own.span))
}

/// Takes over a model that has discrete variables or no proof by rules. `local` is the set-up of the local front,
/// which ignores that variables are discrete.
pub fn start(request: &Request, local: Result<RayLoop, Error>) -> Result<Box<dyn Search>, Error> {
    start_with_budget(request, local, BUDGET)
}

pub(super) fn start_with_budget(
    request: &Request,
    local: Result<RayLoop, Error>,
    budget: u64,
) -> Result<Box<dyn Search>, Error> {
    let problem = &request.problem;
    let is_discrete = first_discrete(problem).is_some();
    let Relaxed { mut local, mut checked, failure } = relax(request, local)?;
    if failure.is_some() {
        checked.bounds = ends(&confine(problem, request.deadline).unwrap_or_default());
    }
    let Some(lifted) = lift(problem, &checked) else {
        let local = local.filter(|_| !is_discrete).ok_or_else(|| failure.unwrap_or_else(too_large))?;
        return Ok(Box::new(local));
    };
    let ranges = local.as_ref().map(|local| local.settings.ranges.clone());
    let mut tree = BoxTree::new(problem.clone(), lifted, &request.options, ranges);
    if is_discrete {
        // The relaxation's witness and remarks speak of points that the model does not have.
        (local, checked) =
            (None, Solution { checks: checked.checks, bounds: checked.bounds, ..blank_solution(problem) });
    }
    local.iter().flat_map(RayLoop::inner).for_each(|(x, y)| tree.adopt(x, y));
    if let Some(local) = local.take_if(|_| tree.front.is_empty()) {
        return Ok(Box::new(local));
    }

    let mut search = Subdivision::new(request, budget, tree, local, checked);
    let end = search.attempt(search.local.is_some() || failure.is_some());
    match (end, &mut search.local, failure) {
        (None | Some(End::Stuck | End::Memory), Some(local), _) => {
            (local.subproblems, search.phase) = (search.tree.boxes, Phase::Local)
        }
        (Some(end), None, failure) if search.tree.front.is_empty() => return Err(search.without_points(end, failure)),
        (_, None, Some(failure)) if search.tree.gap().is_infinite() || end == Some(End::Stuck) => return Err(failure),
        (_, _, failure) => {
            if failure.is_some_and(|failure| failure.kind == ErrorKind::Domain) {
                let message = "Any point at which an objective has no value is left out.";
                search.checked.notes.push(Note::new(message, problem.objectives[0].span, &problem.source));
            }
            end.into_iter().for_each(|end| search.end(end));
        }
    }
    Ok(Box::new(search))
}

/// What is known with all variables taken as real.
struct Relaxed {
    local: Option<RayLoop>,
    checked: Solution,
    /// An error that the subdivision may yet overturn.
    failure: Option<Error>,
}

fn ends(bounds: &[Interval]) -> Vec<[f64; 2]> {
    bounds.iter().map(|range| [range.lo + 0.0, range.hi + 0.0]).collect()
}

fn relax(request: &Request, local: Result<RayLoop, Error>) -> Result<Relaxed, Error> {
    let Request { problem, options, deadline, .. } = request;
    let discrete = first_discrete(problem);
    if let Some((name, span)) = discrete.filter(|_| options.method == Method::Paper) {
        let message =
            format!("The paper’s method needs real variables, but “{name}” is discrete. Use the default method.");
        return Err(problem.error(ErrorKind::Option, message, span));
    }
    let blank = || blank_solution(problem);
    let failure = match local {
        _ if options.tolerance == Tolerance::Exact && discrete.is_some() => {
            if let Some(real) = problem.variables.iter().find(|variable| variable.values == Values::Real) {
                let name = &real.name;
                let message = format!(
                    "The tolerance “exact” needs every variable to be discrete, but “{name}” is real. Try 0.1%."
                );
                return Err(problem.error(ErrorKind::Option, message, real.span));
            }
            // An exact front needs no ranges, so the relaxation is checked but not solved.
            match analyse(problem, 0, *deadline) {
                Ok((model, _)) => {
                    let checked = Solution { bounds: ends(&model.bounds), checks: model.verdict.checks, ..blank() };
                    return Ok(Relaxed { local: None, checked, failure: None });
                }
                Err(failure) if failure.kind == ErrorKind::Numerical => failure,
                Err(failure) => return Err(failure),
            }
        }
        Ok(mut local) => return Ok(Relaxed { checked: local.head(), local: Some(local), failure: None }),
        Err(failure) if failure.kind == ErrorKind::Numerical && options.method != Method::Paper => failure,
        // The model check names only points that the model has, but the anchors may lie between them.
        Err(failure) if failure.kind == ErrorKind::Domain && discrete.is_some() => match analyse(problem, 0, *deadline)
        {
            Err(own) if own.kind == ErrorKind::Domain => return Err(own),
            _ => failure,
        },
        Err(failure) => return Err(failure),
    };
    Ok(Relaxed { local: None, checked: blank(), failure: Some(failure) })
}

/// `checked` has a box around the feasible set.
pub(super) fn lift(problem: &Problem, checked: &Solution) -> Option<Lifted> {
    Lifted::new(problem, &checked.bounds.iter().map(|&[lo, hi]| Interval::new(lo, hi)).collect::<Vec<_>>())
}

fn too_large() -> Error {
    Error::new(
        ErrorKind::Numerical,
        "A coefficient is too large to compute. Choose units in which the numbers are closer to 1.",
    )
}

impl Subdivision {
    fn new(request: &Request, budget: u64, tree: BoxTree, local: Option<RayLoop>, checked: Solution) -> Self {
        Self {
            recording: request.tracing.then(|| Recording::new(&request.problem, &tree)),
            request: request.clone(),
            budget,
            tree,
            local,
            checked,
            phase: Phase::Proof,
            rays: 0,
            refinement: Refinement::Ahead,
            milliseconds: None,
            outer: OnceCell::new(),
        }
    }

    /// Proves for a short while if asked to, and unless a local front can follow, until there is a gap to show.
    fn attempt(&mut self, for_a_while: bool) -> Option<End> {
        loop {
            let is_near = self.tree.gap() <= NEARLY_CLOSED * self.tree.front.metric.tolerance;
            let has_time = for_a_while
                && self.tree.work() < self.budget / if is_near { LONG_ATTEMPT_PARTS } else { ATTEMPT_PARTS };
            let goes_on = has_time || self.local.is_none() && self.tree.gap().is_infinite();
            let end = self.prove();
            let is_refining = self.local.is_some() && matches!(self.refinement, Refinement::Until { .. });
            if end.is_some() || !goes_on && !is_refining && !self.tree.front.is_empty() {
                return end;
            }
        }
    }

    /// Why no point was found.
    fn without_points(&self, end: End, failure: Option<Error>) -> Error {
        let problem = &self.request.problem;
        let span = first_discrete(problem).map(|(_, span)| span);
        let span = span.or(problem.constraints.first().map(|constraint| constraint.span)).unwrap_or_default();
        let message = match end {
            End::Closed if self.is_infeasible() => {
                let message = match first_discrete(problem) {
                    Some(_) => {
                        "No point meets all the constraints with every discrete variable at one of its values. Loosen a constraint."
                    }
                    None => {
                        "No point meets all the constraints, as a subdivision of the variables’ ranges shows. Loosen one of them."
                    }
                };
                return problem.error(ErrorKind::Infeasible, message, span);
            }
            End::Closed => "No feasible point was found at which every objective has a finite value. Check the bounds.",
            End::Budget => {
                "No feasible point was found within the budget, though one may exist. The option “prove” searches on."
            }
            _ => "No feasible point was found, though one may exist. Loosen a constraint, or tighten the bounds.",
        };
        let late = self.request.deadline.check().err();
        late.or(failure).unwrap_or_else(|| problem.error(ErrorKind::Numerical, message, span))
    }

    /// Whether the constraints alone leave no point. A tree also discards the points at which an objective is undefined.
    fn is_infeasible(&self) -> bool {
        let mut problem = Problem::clone(&self.request.problem);
        problem.objectives =
            vec![Goal { node: problem.graph.add(Node::Constant(0.0)), ..problem.objectives[0].clone() }];
        let Some(lifted) = lift(&problem, &self.checked) else { return false };
        let options = Options { prove: self.request.options.prove, ..Options::default() };
        let request = Request { problem: Rc::new(problem), options, tracing: false, ..self.request };
        let tree = BoxTree::new(request.problem.clone(), lifted, &request.options, None);
        let mut search = Self::new(&request, self.budget, tree, None, blank_solution(&request.problem));
        search.attempt(false) == Some(End::Closed) && search.tree.front.is_empty()
    }
}
