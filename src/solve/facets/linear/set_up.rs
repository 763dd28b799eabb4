//! The start on a linear model: its anchors and scales, or the reason why it has none.

use super::{LinearEngine, ModelSimplex};
use crate::analysis::{analyse_convex, confine, slip};
use crate::certify::half_space::{Arithmetic, LinearDuality, LinearProgram};
use crate::certify::program::OPERAND_TOLERANCE;
use crate::convex::{PrimalSimplex, Termination};
use crate::expr::Interval;
use crate::language::Problem;
use crate::oracle::Found;
use crate::result::{Check, Error, ErrorKind, Guarantee, Solution, Span};
use crate::solve::facets::engine::{InnerFacet, SetUp, rounding};
use crate::solve::search::{Request, blank_solution};
use crate::solve::unbounded::{endless_front, in_whole_numbers, seemingly_endless_front};

/// With so many coefficients, zeros included, the tableau and the certificates take about 200 MB.
const MOST_ENTRIES: usize = 4_000_000;
/// Corners that are closer than this share of the ranges count as one. It is well above the errors of a facet's weights.
const RESOLUTION: f64 = 1e-10;
/// A range below this share of its objective's terms is rounding.
const LEAST_RANGE: f64 = 1e-13;
/// A bound this many times further out than any value at the anchors would magnify the rounding of a certificate.
const REMOTE: f64 = 1e3;
/// The largest rate of a ray in whole numbers. Every number up to 16 divides it.
const WHOLE_RATE: f64 = 720_720.0;
/// Decision space is drawn for so many variables at the most. Their bounds are made tight.
const DRAWN_VARIABLES: usize = 3;
/// A tight bound is within this share of the variable's values of the true one.
const TIGHT: f64 = 1e-6;

/// The error for a model on which the simplex method failed.
pub fn numerical(request: &Request) -> Error {
    let message = "Rounding errors prevail in this linear model. Choose units in which its numbers are closer to 1.";
    request.deadline.check().err().unwrap_or_else(|| Error::new(ErrorKind::Numerical, message))
}

fn checks(problem: &Problem) -> Vec<Check> {
    let statements = problem.constraints.chunk_by(|a, b| a.span == b.span).map(|statement| statement[0].span);
    let mut spans: Vec<Span> = problem.objectives.iter().map(|goal| goal.span).chain(statements).collect();
    spans.sort_by_key(|span| span.start);
    let check = |(line, column)| Check { line, column, verdict: Guarantee::Proved, reason: "linear".into() };
    Span::positions(spans.into_iter(), &problem.source).into_iter().map(check).collect()
}

/// A variable without bounds whose name is a slip away from another's is a typing error.
fn check_names(Request { problem, deadline, .. }: &Request, bounds: &[Interval]) -> Result<(), Error> {
    let first_slip = |bounds: &[Interval]| {
        let mut open: Vec<usize> = (0..bounds.len()).filter(|&j| !bounds[j].is_finite()).collect();
        open.dedup_by_key(|j| problem.variables[*j].span);
        open.into_iter().find_map(|j| slip(problem, j))
    };
    // The model check finds more bounds than propagation does, but it is slower.
    match first_slip(bounds) {
        Some(_) => first_slip(&confine(problem, *deadline)?).map_or(Ok(()), Err),
        None => Ok(()),
    }
}

impl ModelSimplex {
    fn new(request: &Request, program: LinearProgram) -> Result<Self, Error> {
        let (rows, columns) = (program.rows.len(), program.columns);
        if rows.saturating_mul(columns) > MOST_ENTRIES {
            let message = format!(
                "The method “convex” takes linear models of at most {MOST_ENTRIES} coefficients, and this one has \
                 {rows} rows of {columns}. Use fewer variables or constraints."
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        check_names(request, program.column_bounds())?;
        let matrix = program.dense(columns, Interval::middle);
        let simplex = PrimalSimplex::new(columns, matrix, &program.nearest_bounds, request.deadline);
        Ok(Self { problem: request.problem.clone(), program, simplex, values: Vec::new() })
    }

    /// A corner at each objective's minimum, and the largest value that any variable has at them, in its own unit.
    fn anchors(&mut self, request: &Request) -> Result<(Vec<Found>, f64), Error> {
        let (mut anchors, mut largest) = (Vec::new(), f64::MIN_POSITIVE);
        for variable in self.objectives() {
            anchors.push(self.corner(&[(variable, 1.0)]).ok_or_else(|| self.diagnose(request))?);
            let size = |own: usize| (self.simplex.value(own) / self.simplex.scale(own)).abs();
            largest = (0..self.program.nearest_bounds.len()).map(size).fold(largest, f64::max);
        }
        Ok((anchors, largest))
    }

    /// Why there is no anchor.
    fn diagnose(&mut self, request: &Request) -> Error {
        for (objective, variable) in self.objectives().enumerate() {
            match self.simplex.minimize(&[(variable, 1.0)]) {
                // The model check has the certificate for this, and names the lines that clash.
                Termination::Infeasible => {
                    let error = analyse_convex(&request.problem, request.deadline).err();
                    return error.filter(|own| own.kind == ErrorKind::Infeasible).unwrap_or_else(|| numerical(request));
                }
                Termination::Unbounded(ray) => {
                    let (direction, start) = (&ray[..self.program.columns], self.simplex.solution());
                    if self.program.falls_along(objective, direction, OPERAND_TOLERANCE) && self.found(start).is_some()
                    {
                        // The cap that is offered starts from the other end of the front.
                        let mut others = self.objectives().filter(|&other| other != variable);
                        others.any(|other| self.simplex.minimize(&[(other, 1.0)]) == Termination::Optimal);
                        let is_proved = [direction.to_vec(), in_whole_numbers(direction, WHOLE_RATE)]
                            .iter()
                            .any(|own| self.program.falls_along(objective, own, 0.0));
                        let error = if is_proved { endless_front } else { seemingly_endless_front };
                        return error(request, objective, direction, self.value(objective), f64::NEG_INFINITY);
                    }
                }
                Termination::Optimal | Termination::Failed => {}
            }
        }
        numerical(request)
    }

    /// The size of an objective's terms at the anchors, which sets its rounding.
    fn size(&self, objective: usize, anchors: &[Found]) -> f64 {
        let terms = |Found { x, .. }: &Found| -> f64 {
            self.program.rows[objective].iter().map(|&(column, own)| own.size() * x[column].abs()).sum()
        };
        anchors.iter().map(terms).fold(0.0, f64::max) + self.program.offsets[objective].size()
    }
}

impl LinearEngine {
    pub fn new(request: &Request, program: LinearProgram) -> Result<(Self, SetUp), Error> {
        let mut solver = ModelSimplex::new(request, program)?;
        let (points, largest) = solver.anchors(request)?;
        let count = points.len();
        let sizes: Vec<f64> = (0..count).map(|i| solver.size(i, &points)).collect();
        let least_ranges: Vec<f64> = sizes.iter().map(|size| LEAST_RANGE * size).collect();
        let span = |i: usize| points.iter().map(|point| point.y[i] - points[i].y[i]).fold(0.0, f64::max);
        // An objective in which the anchors tie may still vary between them.
        let varying: Vec<(usize, f64)> = (0..count)
            .filter(|&i| span(i) > least_ranges[i])
            .map(|i| (solver.program.columns + i, 1.0 / span(i)))
            .collect();
        let between = (2..count).contains(&varying.len()).then(|| solver.corner(&varying)).flatten();
        let range = |i: usize| {
            let inside = between.as_ref().map_or(0.0, |point| point.y[i] - points[i].y[i]);
            let usual = largest * solver.simplex.scale(solver.program.columns + i);
            [span(i), inside, sizes[i], usual]
                .into_iter()
                .find(|&own| own > least_ranges[i] && (own * RESOLUTION).is_normal())
        };
        let ranges: Vec<f64> = (0..count).map(|i| range(i).unwrap_or(1.0)).collect();
        let resolution = RESOLUTION + rounding(sizes.into_iter(), &ranges);

        let variables = 0..solver.program.nearest_bounds.len();
        let reach: Vec<f64> = variables.map(|variable| REMOTE * largest * solver.simplex.scale(variable)).collect();
        let duality = LinearDuality::new(&solver.program, &reach, |_| true, request.deadline);
        request.deadline.check()?;
        let resolutions = ranges.iter().map(|range| resolution * range).collect();
        let mut engine = Self { solver, duality, reach, resolutions, multipliers: Vec::new() };
        let mut anchors = Vec::new();
        for (objective, point) in points.into_iter().enumerate() {
            let weights = (0..count).map(|i| f64::from(i == objective)).collect();
            let support =
                engine.minimize(&InnerFacet { weights, level: f64::NEG_INFINITY }, Arithmetic::Intervals).support;
            anchors.push((point, support.ok_or_else(|| numerical(request))?));
        }
        let facts =
            Solution { checks: checks(&request.problem), bounds: engine.bounds(), ..blank_solution(&request.problem) };
        Ok((engine, SetUp { anchors, ranges, least_ranges, resolution, facts }))
    }

    /// Bounds on each variable over the feasible set.
    fn bounds(&mut self) -> Vec<[f64; 2]> {
        let known = self.solver.program.column_bounds().to_vec();
        let mut least = |variable: usize, sign: f64| {
            let (cost, mut bound) = ([(variable, sign)], (known[variable] * sign).lo);
            // A visit to a remote bound costs the values their digits, so the basis is put back afterwards.
            let Some(before) = (known.len() <= DRAWN_VARIABLES).then(|| self.solver.simplex.clone()) else {
                return sign * bound + 0.0;
            };
            if self.solver.simplex.minimize(&cost) == Termination::Optimal {
                let value = sign * self.solver.simplex.value(variable);
                self.solver.simplex.multipliers(&mut self.multipliers);
                self.certify(&cost, Arithmetic::Intervals, |duality, multipliers, arithmetic| {
                    bound = bound.max(duality.least(&cost, multipliers, arithmetic));
                    bound >= value - TIGHT * value.abs()
                });
            }
            self.solver.simplex = before;
            sign * bound + 0.0
        };
        (0..known.len()).map(|variable| [least(variable, 1.0), least(variable, -1.0)]).collect()
    }
}
