//! Turns a model's graph into columns. Nested sums become one linear form, with their rounding kept in intervals.

use std::collections::BTreeMap;

use super::lattice::Lattice;
use super::lifted::{Input, Lifted, Operation, Requirement};
use super::linear::Linear;
use super::separable::{self, distribute};
use super::squares::{self, Products, Squares};
use crate::certify::program::{DISCRETE_MISS, OPERAND_TOLERANCE, ROUNDING, SIDE_TOLERANCE};
use crate::expr::propagate::eased;
use crate::expr::{Frontier, Function, Graph, Id, Interval, Node};
use crate::language::{Constraint, Problem, Relation, Values};

/// Each number of a constraint is eased by this share, so that no box is discarded for missing it by less than the
/// feasibility tolerance. The operands' share adds up over a few levels of nesting.
const EASE: f64 = SIDE_TOLERANCE + 8.0 * OPERAND_TOLERANCE;
/// Models of so few variables keep them all, since their boxes are drawn.
const DRAWN_VARIABLES: usize = 3;

/// A multiple of a column.
type Term = (Interval, usize);

struct Lifter<'a> {
    graph: &'a Graph,
    lifted: Lifted,
    /// For each node that has a column of its own.
    terms: Vec<Option<Term>>,
    /// Whether a column depends on discrete variables alone.
    is_countable: Vec<bool>,
    products: BTreeMap<(usize, usize), usize>,
}

/// The ease of a constant or a discrete term of this size, in a constraint on a discrete variable.
fn discrete_ease(size: f64) -> f64 {
    (2.0 * DISCRETE_MISS / size).clamp(8.0 * ROUNDING, EASE)
}

/// The variable and its range, if the constraint is a plain bound.
fn as_bound(graph: &Graph, constraint: &Constraint) -> Option<(usize, Interval)> {
    let (variable, value, range) = match (&graph[constraint.left], &graph[constraint.right]) {
        (&Node::Variable(k), &Node::Constant(value)) => (k, value, Interval::at_most(value)),
        (&Node::Constant(value), &Node::Variable(k)) => (k, value, Interval::at_least(value)),
        _ => return None,
    };
    Some((variable, if constraint.relation == Relation::Equal { Interval::point(value) } else { range }))
}

impl Lifted {
    /// `known` is a box around the feasible set, for the ends that no plain bound gives. `None` if a coefficient
    /// overflows.
    pub fn new(problem: &Problem, known: &[Interval]) -> Option<Self> {
        let graph = &problem.graph;
        let (mut bounds, mut general) = (vec![Interval::ALL; problem.variables.len()], Vec::new());
        for (source, constraint) in problem.constraints.iter().enumerate() {
            let narrowed = as_bound(graph, constraint).and_then(|(k, range)| {
                let end = range.lo.abs().min(range.hi.abs());
                let share = if problem.variables[k].values == Values::Real { 0.0 } else { 2.0 * discrete_ease(end) };
                Some((k, bounds[k].meet(eased(range, share))?))
            });
            match narrowed {
                Some((k, range)) => bounds[k] = range,
                None => general.push((source, constraint)),
            }
        }
        let is_real = |k: usize| problem.variables[k].values == Values::Real && bounds.len() > DRAWN_VARIABLES;
        let replaceable: Vec<_> =
            (0..bounds.len()).map(|k| (is_real(k) && bounds[k].is_finite()).then(|| bounds[k])).collect();
        for (own, &known) in bounds.iter_mut().zip(known).filter(|(own, _)| !own.is_finite()) {
            *own = own.meet(eased(known, 2.0 * EASE)).unwrap_or(*own);
        }

        let sides = general.iter().flat_map(|(_, constraint)| [constraint.left, constraint.right]);
        let roots: Vec<Id> = problem.objectives.iter().map(|goal| goal.node).chain(sides).collect();
        let mut lifter = Lifter {
            graph,
            lifted: Self { bounds, ..Self::default() },
            terms: vec![None; graph.nodes().len()],
            is_countable: Vec::new(),
            products: BTreeMap::new(),
        };
        lifter.add_inputs(problem, &roots, &replaceable);
        lifter.add_nodes(&roots)?;
        for (source, constraint) in general {
            let form = lifter.form(&[(1.0, constraint.left), (-1.0, constraint.right)])?;
            lifter.pass_on_sign(&form);
            let form = lifter.eased(form);
            let allowed = if constraint.relation == Relation::Equal { Interval::ZERO } else { Interval::at_most(0.0) };
            lifter.lifted.requirements.push(Requirement { form, allowed, source });
        }
        let forms = problem.objectives.iter().map(|goal| lifter.form(&[(goal.sense.sign(), goal.node)]));
        let forms: Vec<Linear> = forms.collect::<Option<_>>()?;
        let first = lifter.lifted.operations.len();
        for form in forms {
            let is_whole = form.terms.iter().all(|term| lifter.is_whole(term.1));
            lifter.lifted.lattices.push(is_whole.then(|| Lattice::of(&form, &lifter.lifted.ranges)).flatten());
            lifter.add(Operation::Linear(form));
        }
        Some(Self { objectives: first..lifter.lifted.operations.len(), ..lifter.lifted })
    }
}

impl Lifter<'_> {
    /// A constraint's form, with room for the feasibility tolerance.
    fn eased(&self, mut form: Linear) -> Linear {
        if !form.terms.iter().any(|&(_, column)| self.is_countable[column]) {
            return form.eased(EASE);
        }
        form.constant = eased(form.constant, discrete_ease(form.constant.size()));
        for (coefficient, column) in &mut form.terms {
            let share = if self.is_countable[*column] { discrete_ease(coefficient.size()) } else { EASE };
            *coefficient = eased(*coefficient, share);
        }
        form
    }

    fn add_inputs(&mut self, problem: &Problem, roots: &[Id], replaceable: &[Option<Interval>]) {
        let mut is_replaced = vec![false; replaceable.len()];
        let sums = separable::find(self.graph, roots, replaceable);
        sums.iter().flat_map(|(_, sum)| sum.variables()).for_each(|k| is_replaced[k] = true);
        let mut columns = vec![None; replaceable.len()];
        for (k, variable) in problem.variables.iter().enumerate().filter(|&(k, _)| !is_replaced[k]) {
            columns[k] = Some(self.add_input(Input::Variable(k), variable.values.clone(), self.lifted.bounds[k]));
        }
        for (id, node) in self.graph.nodes().iter().enumerate() {
            if let Node::Variable(k) = *node {
                self.terms[id] = columns[k];
            }
        }
        for (id, sum) in sums {
            let range = sum.range;
            self.terms[id] = Some(self.add_input(Input::Sum(sum), Values::Real, range));
        }
    }

    fn add_input(&mut self, input: Input, values: Values, range: Interval) -> Term {
        self.is_countable.push(values != Values::Real);
        self.lifted.inputs.push(input);
        (Interval::ONE, self.push(Operation::Input, values, range))
    }

    fn push(&mut self, operation: Operation, values: Values, range: Interval) -> usize {
        let column = self.lifted.operations.len();
        self.lifted.operations.push(operation);
        self.lifted.values.push(values);
        self.lifted.ranges.push(self.lifted.rounded_in(column, range).unwrap_or(range));
        column
    }

    fn is_whole(&self, column: usize) -> bool {
        match &self.lifted.values[column] {
            Values::Listed(list) => list.iter().all(|value| value.fract() == 0.0),
            values => *values == Values::Integer,
        }
    }

    fn add(&mut self, operation: Operation) -> usize {
        let (mut are_whole, mut is_countable) = (true, true);
        operation.for_each_operand(|operand| {
            are_whole &= self.is_whole(operand);
            is_countable &= self.is_countable[operand];
        });
        let whole = |a: Interval| a.lo == a.hi && a.lo.fract() == 0.0;
        let is_whole = match &operation {
            Operation::Step(_) => true,
            Operation::Linear(form) => are_whole && whole(form.constant) && form.terms.iter().all(|term| whole(term.0)),
            Operation::Apply(Function::Power(power), _) => are_whole && *power > 0.0 && power.fract() == 0.0,
            Operation::Apply(Function::Abs, _) | Operation::Product(..) | Operation::Max(_) | Operation::Choice(..) => {
                are_whole
            }
            _ => false,
        };
        let is_objective = !self.lifted.lattices.is_empty();
        let operation = match operation {
            // No neighbour stands in for a discrete point that rounding puts on the wrong side of a root or a jump.
            Operation::Linear(form) if is_countable && !is_whole && !is_objective && !form.terms.is_empty() => {
                Operation::Linear(form.eased(2.0 * OPERAND_TOLERANCE))
            }
            operation => operation,
        };
        self.is_countable.push(is_countable);
        let range = operation.range(&self.lifted.ranges);
        self.push(operation, if is_whole { Values::Integer } else { Values::Real }, range)
    }

    /// Gives a column to every function and to every operand of one. Sums and products wait to be part of a form.
    fn add_nodes(&mut self, roots: &[Id]) -> Option<()> {
        let graph = self.graph;
        let needed = graph.below(roots.iter().copied(), |id| self.terms[id].is_some());
        let is_linear = |id: Id| match graph[id] {
            Node::Quotient(_, b) => graph.as_constant(b).is_some(),
            ref node => matches!(node, Node::Sum(_)),
        };
        let mut is_operand = vec![false; graph.nodes().len()];
        for &id in needed.iter().filter(|&&id| !is_linear(id)) {
            graph[id].for_each_operand(|operand| is_operand[operand] = true);
        }
        for id in needed {
            if self.terms[id].is_some() || graph.as_constant(id).is_some() {
                continue;
            }
            self.terms[id] = if is_linear(id) { None } else { self.function(id) };
            if is_operand[id] && self.terms[id].is_none() {
                let form = self.form(&[(1.0, id)])?;
                self.terms[id] = Some(match form.terms[..] {
                    [term] if form.constant == Interval::ZERO && !term.0.contains(0.0) => term,
                    _ => (Interval::ONE, self.add(Operation::Linear(form))),
                });
            }
        }
        Some(())
    }

    /// Gives its sign to each real column that is the form of a constraint, or its negative. The easing would otherwise
    /// let `1 / (10 − x − y)` cross its pole beside `x + y ≤ 10`.
    fn pass_on_sign(&mut self, form: &Linear) {
        let numbers = |form: &Linear| form.terms.iter().map(|term| term.0).chain([form.constant]).collect::<Vec<_>>();
        let own = numbers(form);
        for (column, operation) in self.lifted.operations.iter().enumerate() {
            if let Operation::Linear(other) = operation
                && other.terms.iter().map(|term| term.1).eq(form.terms.iter().map(|term| term.1))
                && !self.is_countable[column]
            {
                // Numbers that are only known to lie in the same interval need not be the same.
                let is_multiple =
                    |sign: &f64| numbers(other).iter().zip(&own).all(|(a, b)| a.lo == a.hi && *a == *b * *sign);
                let range = &mut self.lifted.ranges[column];
                for sign in [1.0, -1.0].into_iter().filter(is_multiple) {
                    *range = range.meet(Interval::at_most(0.0) * sign).unwrap_or(*range);
                }
            }
        }
    }

    /// An operand, which by now is a constant or has a term.
    fn term(&mut self, id: Id) -> Term {
        self.terms[id].unwrap_or_else(|| {
            let constant = self.graph.as_constant(id).map_or(Interval::ALL, Interval::point);
            (Interval::ONE, self.add(Operation::Linear(Linear { terms: Vec::new(), constant })))
        })
    }

    /// The column of sign × operand.
    fn column(&mut self, id: Id, sign: f64) -> usize {
        match self.term(id) {
            (factor, column) if factor * sign == Interval::ONE => column,
            (factor, column) => {
                self.add(Operation::Linear(Linear { terms: vec![(factor * sign, column)], constant: Interval::ZERO }))
            }
        }
    }

    /// `None` for a quadratic node.
    fn function(&mut self, id: Id) -> Option<Term> {
        let graph = self.graph;
        let (factor, operation) = match graph[id] {
            Node::Apply(Function::Power(2.0), _) => return None,
            Node::Apply(function, a) => (Interval::ONE, Operation::Apply(function, self.column(a, 1.0))),
            Node::Quotient(a, b) => match (graph.as_constant(a), self.term(b)) {
                (Some(a), (below, b)) => (Interval::point(a) / below, Operation::Apply(Function::Power(-1.0), b)),
                (None, (below, b)) => {
                    let (above, a) = self.term(a);
                    (above / below, Operation::Quotient(a, b))
                }
            },
            Node::Max(ref ids) | Node::Min(ref ids) => {
                let sign = if matches!(graph[id], Node::Max(_)) { 1.0 } else { -1.0 };
                (Interval::point(sign), Operation::Max(ids.iter().map(|&id| self.column(id, sign)).collect()))
            }
            Node::Piecewise(test, a, b) => {
                self.lifted.has_choice = true;
                let [test, a, b] = [test, a, b].map(|id| self.column(id, 1.0));
                (Interval::ONE, Operation::Choice(self.add(Operation::Step(test)), a, b))
            }
            _ => return None,
        };
        Some((factor, self.add(operation)))
    }

    /// Σ weight × node as a form in columns.
    fn form(&mut self, nodes: &[(f64, Id)]) -> Option<Linear> {
        let (graph, mut pending) = (self.graph, Frontier::default());
        let (mut terms, mut products, mut constant) =
            (BTreeMap::<usize, Interval>::new(), Products::new(), Interval::ZERO);
        let mut multiply = |weight: Interval, (first, a): Term, (second, b): Term| {
            *products.entry((a.min(b), a.max(b))).or_default() += weight * first * second;
        };
        nodes.iter().for_each(|&(weight, id)| pending.add(id, Interval::point(weight)));
        while let Some((id, weight)) = pending.pop() {
            match (self.terms[id], &graph[id]) {
                (Some((factor, column)), _) => *terms.entry(column).or_default() += weight * factor,
                (_, &Node::Constant(value)) => constant += weight * value,
                (_, &Node::Product(a, b)) => multiply(weight, self.term(a), self.term(b)),
                (_, &Node::Apply(Function::Power(2.0), a)) => multiply(weight, self.term(a), self.term(a)),
                (_, Node::Quad(ids, matrix)) => {
                    let factors: Vec<Term> = ids.iter().map(|&id| self.term(id)).collect();
                    for (row, &a) in matrix.chunks(ids.len()).zip(&factors) {
                        row.iter().zip(&factors).for_each(|(&entry, &b)| multiply(weight * entry, a, b));
                    }
                }
                _ => distribute(graph, id, weight, &mut pending).then_some(())?,
            }
        }
        products.retain(|_, weight| *weight != Interval::ZERO);
        // Products of whole numbers stay, as squares would hide that the form is whole too.
        let is_whole = products.iter().all(|(&(a, b), q)| self.is_whole(a) && self.is_whole(b) && q.lo.fract() == 0.0);
        if let Some(Squares { sign, roots, remainder }) =
            (!is_whole).then(|| squares::extract(&mut products, &self.lifted.ranges)).flatten()
        {
            constant += remainder;
            for root in roots {
                let root = self.add(Operation::Linear(root));
                products.insert((root, root), Interval::point(sign));
            }
        }
        for ((a, b), weight) in products {
            *terms.entry(self.product(a, b)).or_default() += weight;
        }
        terms.retain(|_, weight| *weight != Interval::ZERO);
        let is_finite = constant.is_finite() && terms.values().all(|weight| (*weight * 2.0).is_finite());
        is_finite
            .then(|| Linear { terms: terms.into_iter().map(|(column, weight)| (weight, column)).collect(), constant })
    }

    fn product(&mut self, a: usize, b: usize) -> usize {
        if let Some(&column) = self.products.get(&(a, b)) {
            return column;
        }
        let column =
            self.add(if a == b { Operation::Apply(Function::Power(2.0), a) } else { Operation::Product(a, b) });
        self.products.insert((a, b), column);
        column
    }
}
