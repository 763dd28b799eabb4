//! Quadratics, judged by their matrix.

use super::analyst::Analyst;
use super::curvature::{Lifted, Rule};
use crate::convex::{Affine, Atom, Form, Shape};
use crate::expr::{Function, Id, Interval, Node};
use crate::sort;

/// With a unit diagonal, what elimination leaves below this many roundings for each row counts as zero.
/// Without it no singular matrix written in decimals would pass.
const SEMIDEFINITE_SLACK: f64 = 16.0 * f64::EPSILON;

/// The rows of R with RᵀR = M, by Cholesky's method with pivoting. `None` unless M is positive semidefinite.
pub fn square_root(matrix: &[f64], size: usize) -> Option<Vec<Vec<f64>>> {
    let scales: Vec<f64> = (0..size).map(|i| matrix[i * size + i].sqrt()).collect();
    let unit =
        |(k, &entry): (usize, &f64)| if entry == 0.0 { 0.0 } else { entry / scales[k / size] / scales[k % size] };
    let mut rest: Vec<f64> = matrix.iter().enumerate().map(unit).collect();
    if !rest.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let slack = SEMIDEFINITE_SLACK * size as f64;
    let mut rows = Vec::new();
    let mut open: Vec<usize> = (0..size).collect();
    while let Some(place) =
        (0..open.len()).max_by(|&a, &b| rest[open[a] * (size + 1)].total_cmp(&rest[open[b] * (size + 1)]))
    {
        let pivot = rest[open[place] * (size + 1)];
        if pivot <= slack {
            break;
        }
        let mut row = vec![0.0; size];
        open.iter().for_each(|&j| row[j] = rest[open[place] * size + j] / pivot.sqrt());
        open.swap_remove(place);
        for &i in open.iter().filter(|&&i| row[i] != 0.0) {
            rest[i * size..][..size].iter_mut().zip(&row).for_each(|(entry, other)| *entry -= row[i] * other);
        }
        rows.push(row.iter().zip(&scales).map(|(entry, scale)| entry * scale).collect());
    }
    open.iter().all(|&i| open.iter().all(|&j| rest[i * size + j].abs() <= slack)).then_some(rows)
}

/// uᵀ M u, where u holds the variables less a centre, and then 1.
struct Polynomial {
    variables: Vec<usize>,
    /// A box far from zero is moved there, or the terms would cancel.
    centre: Vec<f64>,
    matrix: Vec<Interval>,
}

impl Polynomial {
    fn size(&self) -> usize {
        self.variables.len() + 1
    }

    fn coordinates(&self) -> Vec<Affine> {
        let moved = self
            .variables
            .iter()
            .zip(&self.centre)
            .map(|(&j, &centre)| Affine::variable(j).plus(Interval::point(-centre)));
        moved.chain([Affine::constant(Interval::ONE)]).collect()
    }

    fn add_product(&mut self, weight: Interval, a: &Affine, b: &Affine) {
        let place = |variable: usize| self.variables.partition_point(|&other| other < variable);
        let [a, b] = [a, b].map(|affine| {
            let constant = affine.range(|variable| Interval::point(self.centre[place(variable)]));
            let terms = affine.terms.iter().map(|&(variable, slope)| (place(variable), slope));
            terms.chain([(self.variables.len(), constant)]).collect::<Vec<_>>()
        });
        let size = self.size();
        for &(i, a) in &a {
            let scaled = weight * a * 0.5;
            for &(j, b) in &b {
                let half = scaled * b;
                self.matrix[i * size + j] += half;
                self.matrix[j * size + i] += half;
            }
        }
    }

    /// The midpoints of the leading rows and columns. An entry that may be zero is.
    fn leading(&self, count: usize) -> Vec<f64> {
        let entries = self.matrix.chunks(self.size()).take(count).flat_map(|row| &row[..count]);
        entries.map(|entry| if entry.contains(0.0) { 0.0 } else { entry.middle() }).collect()
    }
}

impl Analyst<'_> {
    fn polynomial(&self, terms: &[(Interval, Id)], affine: &Affine) -> Polynomial {
        let below = self.graph.below(terms.iter().map(|term| term.1), |_| false);
        let own = below
            .into_iter()
            .filter_map(|id| if let Node::Variable(index) = self.graph[id] { Some(index) } else { None });
        let variables = sort::distinct(own.chain(affine.terms.iter().map(|term| term.0)).collect());
        let centre = |&index: &usize| {
            let range = self.ranges[self.variables[index]];
            if range.abs().lo > range.width() { range.clamp(0.0) } else { 0.0 }
        };
        let matrix = vec![Interval::ZERO; (variables.len() + 1).pow(2)];
        let mut polynomial = Polynomial { centre: variables.iter().map(centre).collect(), variables, matrix };
        polynomial.add_product(Interval::ONE, affine, &Affine::constant(Interval::ONE));
        for &(weight, id) in terms {
            match self.graph[id] {
                Node::Product(a, b) => polynomial.add_product(weight, &self.affine(a), &self.affine(b)),
                Node::Apply(_, u) => polynomial.add_product(weight, &self.affine(u), &self.affine(u)),
                Node::Quad(ref ids, ref matrix) => {
                    let u: Vec<Affine> = ids.iter().map(|&id| self.affine(id)).collect();
                    for (row, own) in matrix.chunks(u.len()).zip(&u) {
                        let others = Affine::combine(row.iter().map(|&entry| Interval::point(entry)).zip(&u));
                        polynomial.add_product(weight, own, &others);
                    }
                }
                _ => unreachable!("a quadratic term is a product, a square or a form"),
            }
        }
        polynomial
    }

    /// The arguments and the symmetric matrix of sign × a `quad`.
    fn given_form(&self, id: Id, sign: f64) -> Option<(Vec<Affine>, Vec<f64>)> {
        let Node::Quad(ids, matrix) = &self.graph[id] else { return None };
        let mirrored = |k: usize| matrix[k % ids.len() * ids.len() + k / ids.len()];
        let symmetric = (0..matrix.len()).map(|k| sign * 0.5 * (matrix[k] + mirrored(k))).collect();
        self.is_quadratic(id).then(|| (ids.iter().map(|&id| self.affine(id)).collect(), symmetric))
    }

    /// Σ weight × node, where every node is a product, a square or a form of affine nodes.
    pub fn convex_quadratic(&mut self, terms: &[(Interval, Id)]) -> Option<Lifted> {
        let &(weight, first) = terms.first()?;
        if terms.len() == 1
            && let Some((arguments, matrix)) = self.given_form(first, weight.middle().signum())
            && square_root(&matrix, arguments.len()).is_some()
        {
            let atom = self.program.add_atom(Atom::new(Shape::Quadratic(matrix.into()), arguments));
            return Some(Rule::Quadratic.gives(Form::combine([(weight.abs(), &atom)])));
        }
        let polynomial = self.polynomial(terms, &Affine::default());
        let count = polynomial.variables.len();
        let matrix = polynomial.leading(count);
        square_root(&matrix, count)?;

        let mut coordinates = polynomial.coordinates();
        let last_row = &polynomial.matrix[count * (count + 1)..];
        let doubled = last_row.iter().enumerate().map(|(k, &entry)| if k < count { entry * 2.0 } else { entry });
        let mut linear = Affine::combine(doubled.zip(&coordinates));
        coordinates.pop();
        let ranges: Vec<Interval> = coordinates.iter().map(|u| self.range_of(u)).collect();
        let lost = |(k, &entry): (usize, &f64)| {
            let (i, j) = (k / count, k % count);
            (polynomial.matrix[i * (count + 1) + j] - Interval::point(entry)) * ranges[i] * ranges[j]
        };
        let rounding: Interval = matrix.iter().enumerate().map(lost).sum();
        if rounding.is_finite() {
            linear.constant += rounding.hull(-rounding);
        }
        let atom = self.program.add_atom(Atom::new(Shape::Quadratic(matrix.into()), coordinates));
        Some(Rule::Quadratic.gives(Form { affine: linear, atoms: atom.atoms }))
    }

    /// Arguments whose squares add up to the node, if it is a sum of squares, in so many words or by its matrix.
    pub fn squares(&mut self, id: Id) -> Option<Vec<Affine>> {
        let expansion = self.expand(id, 1.0);
        let constant = expansion.affine.constant;
        if expansion.affine.terms.is_empty() && constant.lo >= 0.0 {
            let each = expansion.terms.iter().map(|&(weight, term)| self.squares_of_term(weight, term));
            if let Some(lists) = each.collect::<Option<Vec<_>>>() {
                let rest = (constant.hi > 0.0).then(|| Affine::constant(constant.sqrt()));
                return Some(lists.into_iter().flatten().chain(rest).collect::<Vec<_>>()).filter(|all| !all.is_empty());
            }
        }
        if !expansion.terms.iter().all(|&(_, term)| self.is_quadratic(term)) {
            return None;
        }
        let polynomial = self.polynomial(&expansion.terms, &expansion.affine);
        combinations(&polynomial.leading(polynomial.size()), &polynomial.coordinates(), Interval::ONE)
    }

    fn squares_of_term(&mut self, weight: Interval, id: Id) -> Option<Vec<Affine>> {
        let sign = weight.sign()?;
        if let Some((arguments, matrix)) = self.given_form(id, sign) {
            return combinations(&matrix, &arguments, weight.abs().sqrt());
        }
        let Node::Apply(Function::Power(2.0), mut u) = self.graph[id] else { return None };
        if let Node::Apply(Function::Abs, inner) = self.graph[u] {
            u = inner;
        }
        let side = if self.is_affine(u) { 1.0 } else { self.sign_of(u)? };
        let argument = self.argument(u, side).filter(|_| sign > 0.0)?;
        Some(vec![Affine::combine([(weight.sqrt(), &argument)])])
    }
}

/// Affine functions whose squares add up to factor² × uᵀ M u.
pub fn combinations(matrix: &[f64], u: &[Affine], factor: Interval) -> Option<Vec<Affine>> {
    let rows = square_root(matrix, u.len()).filter(|rows| !rows.is_empty())?;
    Some(rows.iter().map(|row| Affine::combine(row.iter().map(|&entry| factor * entry).zip(u))).collect())
}
