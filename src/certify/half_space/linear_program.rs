//! A linear model as rows and bounds, with intervals that hold its true coefficients.

use crate::convex::Affine;
use crate::expr::{Frontier, Graph, Id, Interval, Node};
use crate::language::{Problem, Relation};
use crate::result::Span;

/// Propagation goes on while it turns infinite bounds into finite ones, for so many rounds at the most.
const MOST_ROUNDS: usize = 8;

/// Its variables are the model's own, the *columns*, and then the value of each row.
#[derive(Clone, Debug)]
pub struct LinearProgram {
    pub columns: usize,
    /// The terms of the objectives, to be minimised, and then of the constraints that have more than one.
    pub rows: Vec<Vec<(usize, Interval)>>,
    /// Each objective's constant.
    pub offsets: Vec<Interval>,
    /// Encloses each variable over the feasible set.
    pub(super) bounds: Vec<Interval>,
    /// The bounds as they were written, for a method to work with.
    pub nearest_bounds: Vec<Interval>,
}

/// The first objective or constraint that is not written as a linear one.
pub fn first_nonlinear(problem: &Problem) -> Option<Span> {
    let mut is_affine: Vec<bool> = Vec::with_capacity(problem.graph.nodes().len());
    for node in problem.graph.nodes() {
        is_affine.push(match *node {
            Node::Constant(_) | Node::Variable(_) => true,
            Node::Sum(ref terms) => terms.iter().all(|&(_, id)| is_affine[id]),
            Node::Quotient(a, b) => is_affine[a] && problem.graph.as_constant(b).is_some_and(|divisor| divisor != 0.0),
            _ => false,
        });
    }
    let objectives = problem.objectives.iter().map(|goal| (goal.span, is_affine[goal.node]));
    let constraints = problem.constraints.iter().map(|own| (own.span, is_affine[own.left] && is_affine[own.right]));
    objectives.chain(constraints).filter(|own| !own.1).map(|own| own.0).min_by_key(|span| span.start)
}

/// Σ sign × node, for affine nodes. `pending` is empty before and after.
fn expand(graph: &Graph, roots: &[(f64, Id)], pending: &mut Frontier) -> Affine {
    let mut affine = Affine::default();
    roots.iter().for_each(|&(sign, id)| pending.add(id, Interval::point(sign)));
    while let Some((id, weight)) = pending.pop() {
        match graph[id] {
            Node::Constant(value) => affine.constant += weight * value,
            Node::Variable(index) => affine.terms.extend((weight != Interval::ZERO).then_some((index, weight))),
            Node::Sum(ref terms) => terms.iter().for_each(|&(coefficient, id)| pending.add(id, weight * coefficient)),
            Node::Quotient(a, b) => pending.add(a, weight / graph[b].range(|_| Interval::ALL)),
            _ => unreachable!("the model is linear"),
        }
    }
    affine
}

impl LinearProgram {
    /// `None` unless the model is linear, with coefficients that stay finite.
    pub fn new(problem: &Problem) -> Option<Self> {
        first_nonlinear(problem).is_none().then_some(())?;
        let (columns, mut pending) = (problem.variables.len(), Frontier::default());
        let bounds = vec![Interval::ALL; columns + problem.objectives.len()];
        let mut program =
            Self { columns, rows: Vec::new(), offsets: Vec::new(), nearest_bounds: bounds.clone(), bounds };
        let mut finite = |roots: &[(f64, Id)]| {
            let affine = expand(&problem.graph, roots, &mut pending);
            (affine.constant.is_finite() && affine.terms.iter().all(|term| term.1.is_finite())).then_some(affine)
        };
        for goal in &problem.objectives {
            let Affine { terms, constant } = finite(&[(goal.sense.sign(), goal.node)])?;
            program.rows.push(terms);
            program.offsets.push(constant);
        }
        for constraint in &problem.constraints {
            program.add_constraint(finite(&[(1.0, constraint.left), (-1.0, constraint.right)])?, constraint.relation);
        }
        program.propagate();
        Some(program)
    }

    /// Encloses each of the model's variables over the feasible set.
    pub fn column_bounds(&self) -> &[Interval] {
        &self.bounds[..self.columns]
    }

    /// A constraint on one variable becomes a bound, unless it contradicts the others: that is for the method to judge.
    fn add_constraint(&mut self, Affine { terms, constant }: Affine, relation: Relation) {
        let sides = |end: Interval| if relation == Relation::Equal { end } else { Interval::at_most(end.hi) };
        let (allowed, nearest) = (sides(-constant), sides(Interval::point(-constant.middle())));
        if let [(column, slope)] = terms[..]
            && !slope.contains(0.0)
            && let [a, b] = [nearest.lo, nearest.hi].map(|end| end / slope.middle())
            && (constant.middle() / slope.middle()).is_finite()
            && let Some(nearest) = self.nearest_bounds[column].meet(Interval::new(a.min(b), a.max(b)))
            && let Some(allowed) = self.bounds[column].meet(allowed / slope)
        {
            (self.bounds[column], self.nearest_bounds[column]) = (allowed, nearest);
            return;
        }
        self.rows.push(terms);
        self.bounds.push(allowed);
        self.nearest_bounds.push(nearest);
    }

    /// All rows in full, one after the other, with `width` entries each.
    pub fn dense<T: Clone + Default>(&self, width: usize, entry: impl Fn(Interval) -> T) -> Vec<T> {
        let mut matrix = vec![T::default(); self.rows.len() * width];
        for (row, terms) in matrix.chunks_mut(width).zip(&self.rows) {
            terms.iter().for_each(|&(column, coefficient)| row[column] = entry(coefficient));
        }
        matrix
    }

    /// Narrows the columns' bounds by what each row implies.
    fn propagate(&mut self) {
        let (mut bounds, mut before) = (self.bounds.clone(), Vec::new());
        let open_ends = |bounds: &[Interval]| -> usize {
            bounds.iter().map(|range| usize::from(range.lo.is_infinite()) + usize::from(range.hi.is_infinite())).sum()
        };
        for _ in 0..MOST_ROUNDS {
            let open = open_ends(&bounds[..self.columns]);
            for (terms, &allowed) in self.rows.iter().zip(&self.bounds[self.columns..]).skip(self.offsets.len()) {
                before.clear();
                terms.iter().fold(Interval::ZERO, |sum, &(column, coefficient)| {
                    before.push(sum);
                    sum + coefficient * bounds[column]
                });
                let mut left = allowed;
                for (&(column, coefficient), &before) in terms.iter().zip(&before).rev() {
                    if !coefficient.contains(0.0) {
                        bounds[column] = bounds[column].meet((left - before) / coefficient).unwrap_or(bounds[column]);
                    }
                    left = left - coefficient * bounds[column];
                }
            }
            if [0, open].contains(&open_ends(&bounds[..self.columns])) {
                break;
            }
        }
        self.bounds = bounds;
    }

    /// Whether an objective falls without end along a direction, if each term of a constraint may be off by this
    /// share. With a share of 0, that is a proof.
    pub fn falls_along(&self, objective: usize, direction: &[f64], share: f64) -> bool {
        let eased = |terms: &Vec<(usize, Interval)>| {
            let products = || terms.iter().map(|&(column, coefficient)| coefficient * direction[column]);
            let tolerance = share * products().map(Interval::size).sum::<f64>();
            products().sum::<Interval>() + Interval::new(-tolerance, tolerance)
        };
        let rates = direction.iter().map(|&rate| Interval::point(rate)).chain(self.rows.iter().map(eased));
        let is_allowed = |(rate, bounds): (Interval, &Interval)| {
            (rate.lo <= 0.0 || bounds.hi.is_infinite()) && (rate.hi >= 0.0 || bounds.lo.is_infinite())
        };
        let slope: Interval = self.rows[objective].iter().map(|&(column, own)| own * direction[column]).sum();
        slope.hi < 0.0 && rates.zip(&self.nearest_bounds).all(is_allowed)
    }
}
