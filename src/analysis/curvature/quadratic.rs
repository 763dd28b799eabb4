//! Quadratics, judged by their matrix.

use super::composition::{Epigraph, Rule};
use super::semidefinite::{Minorant, Symmetric};
use super::{Curvature, carrying};
use crate::convex::{Affine, Atom, AtomKind, Form};
use crate::expr::{Function, Id, Interval, Node};

/// A polynomial that is convex only up to more than this gets no proof. Its bounds would be true but of no use, as for
/// `1e14 (x − y)² − y²`, whose concave part is no larger than the rounding of the other.
const MOST_ERROR: f64 = 1e-3;

/// uᵀ M u, where u holds the variables less a center, and then 1.
struct Polynomial {
    variables: Vec<usize>,
    /// A box far from zero is moved there, or the terms would cancel.
    center: Vec<f64>,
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
            .zip(&self.center)
            .map(|(&j, &center)| Affine::variable(j).plus(Interval::point(-center)));
        moved.chain([Affine::constant(Interval::ONE)]).collect()
    }

    fn add_product(&mut self, weight: Interval, a: &Affine, b: &Affine) {
        let place = |variable: usize| self.variables.partition_point(|&other| other < variable);
        let [a, b] = [a, b].map(|affine| {
            let constant = affine.range(|variable| Interval::point(self.center[place(variable)]));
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
}

impl Curvature<'_> {
    fn polynomial(&self, terms: &[(Interval, Id)], affine: &Affine) -> Polynomial {
        let below = self.known.graph.below(terms.iter().map(|term| term.1), |_| false);
        let own = below
            .into_iter()
            .filter_map(|id| if let Node::Variable(index) = self.known.graph[id] { Some(index) } else { None });
        let mut variables: Vec<usize> = own.chain(affine.terms.iter().map(|term| term.0)).collect();
        variables.sort_unstable();
        variables.dedup();
        let center = |&index: &usize| {
            let range = self.known.ranges[self.known.variables[index]];
            if range.abs().lo > range.width() { range.clamp(0.0) } else { 0.0 }
        };
        let matrix = vec![Interval::ZERO; (variables.len() + 1).pow(2)];
        let mut polynomial = Polynomial { center: variables.iter().map(center).collect(), variables, matrix };
        polynomial.add_product(Interval::ONE, affine, &Affine::constant(Interval::ONE));
        for &(weight, id) in terms {
            match self.known.graph[id] {
                Node::Product(a, b) => polynomial.add_product(weight, &self.known.affine(a), &self.known.affine(b)),
                Node::Apply(_, u) => polynomial.add_product(weight, &self.known.affine(u), &self.known.affine(u)),
                Node::Quad(ref ids, ref matrix) => {
                    let u: Vec<Affine> = ids.iter().map(|&id| self.known.affine(id)).collect();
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

    /// The leading rows and columns of a polynomial's matrix. An entry that may be zero is taken to be, and the second
    /// result bounds what that loses.
    fn leading(&self, polynomial: &Polynomial, u: &[Affine]) -> (Symmetric, f64) {
        let (size, ranges): (_, Vec<Interval>) = (u.len(), u.iter().map(|u| self.known.range_of(u)).collect());
        let rows = polynomial.matrix.chunks(polynomial.size()).take(size);
        let mut entries: Vec<Interval> = rows.flat_map(|row| &row[..size]).copied().collect();
        let mut lost = Interval::ZERO;
        for (k, entry) in entries.iter_mut().enumerate().filter(|own| own.1.contains(0.0) && *own.1 != Interval::ZERO) {
            lost += std::mem::take(entry) * ranges[k / size] * ranges[k % size];
        }
        (Symmetric { entries, size }, lost.size())
    }

    /// Σ weight × node as uᵀMu plus an affine function: the matrix, u and that function.
    pub fn quadratic_parts(&self, terms: &[(Interval, Id)]) -> Option<(Symmetric, Vec<Affine>, Affine)> {
        let polynomial = self.polynomial(terms, &Affine::default());
        let (count, mut coordinates) = (polynomial.variables.len(), polynomial.coordinates());
        let last_row = &polynomial.matrix[count * (count + 1)..];
        let doubled = last_row.iter().enumerate().map(|(k, &entry)| if k < count { entry * 2.0 } else { entry });
        let linear = Affine::combine(doubled.zip(&coordinates));
        coordinates.pop();
        let (matrix, lost) = self.leading(&polynomial, &coordinates);
        Some((matrix, coordinates, carrying(linear.into(), lost)?.affine))
    }

    /// The arguments and the symmetric matrix of sign × a `quad`.
    pub fn given_form(&self, id: Id, sign: f64) -> Option<(Vec<Affine>, Symmetric)> {
        let Node::Quad(ids, matrix) = &self.known.graph[id] else { return None };
        let size = Some(ids.len()).filter(|_| self.known.is_quadratic(id))?;
        let entry = |(k, &own): (usize, &f64)| {
            let mirrored = matrix[k % size * size + k / size];
            if own == mirrored {
                Interval::point(sign * own)
            } else {
                (Interval::point(own) + Interval::point(mirrored)) * (0.5 * sign)
            }
        };
        let entries = matrix.iter().enumerate().map(entry).collect();
        Some((ids.iter().map(|&id| self.known.affine(id)).collect(), Symmetric { entries, size }))
    }

    /// The most that Σ excessᵢ uᵢ² can be.
    fn largest_excess(&self, excess: &[f64], u: &[Affine]) -> f64 {
        let terms = excess.iter().zip(u).filter(|(excess, _)| **excess > 0.0);
        terms.map(|(&excess, u)| self.known.range_of(u).square() * excess).sum::<Interval>().hi
    }

    /// uᵀMu as an atom, if the error of that is at most `tolerable`.
    fn quadratic_atom(&mut self, matrix: &Symmetric, u: Vec<Affine>, tolerable: f64) -> Option<Form> {
        let Minorant { quadratic, excess } = matrix.semidefinite()?;
        let error = Some(self.largest_excess(&excess, &u)).filter(|&error| error <= tolerable)?;
        let atom = self.program.add_atom(Atom::new(AtomKind::Quadratic(quadratic.into()), u));
        carrying(atom, error)
    }

    /// Σ weight × node, where every node is a product, a square or a form of affine nodes.
    pub(super) fn convex_quadratic(&mut self, terms: &[(Interval, Id)]) -> Option<Epigraph> {
        let &(weight, first) = terms.first()?;
        if terms.len() == 1
            && let Some((arguments, matrix)) = weight.sign().and_then(|sign| self.given_form(first, sign))
            && let Some(atom) = self.quadratic_atom(&matrix, arguments, f64::MAX)
        {
            return Some(Rule::Quadratic.gives(Form::combine([(weight.abs(), &atom)])));
        }
        let (matrix, coordinates, linear) = self.quadratic_parts(terms)?;
        let atom = self.quadratic_atom(&matrix, coordinates, MOST_ERROR)?;
        Some(Rule::Quadratic.gives(Form { affine: linear.plus(atom.affine.constant), atoms: atom.atoms }))
    }

    /// If the node is a sum of squares, in so many words or by its matrix: their arguments, and the most by which they
    /// may exceed it.
    pub(super) fn squares(&mut self, id: Id) -> Option<(Vec<Affine>, f64)> {
        let expansion = self.known.expand(id, 1.0);
        let constant = expansion.affine.constant;
        if expansion.affine.terms.is_empty() && constant.lo >= 0.0 {
            let each = expansion.terms.iter().map(|&(weight, term)| self.squares_of_term(weight, term));
            if let Some(lists) = each.collect::<Option<Vec<_>>>() {
                let excess: Interval = lists.iter().map(|list| Interval::point(list.1)).sum();
                let rest = (constant.hi > 0.0).then(|| Affine::constant(constant.sqrt()));
                let all: Vec<Affine> = lists.into_iter().flat_map(|list| list.0).chain(rest).collect();
                return (!all.is_empty() && excess.is_finite()).then_some((all, excess.hi));
            }
        }
        if !expansion.terms.iter().all(|&(_, term)| self.known.is_quadratic(term)) {
            return None;
        }
        let polynomial = self.polynomial(&expansion.terms, &expansion.affine);
        let coordinates = polynomial.coordinates();
        let (matrix, lost) = self.leading(&polynomial, &coordinates);
        let (squares, excess) = self.squares_of_matrix(&matrix, &coordinates, Interval::ONE)?;
        let excess = (Interval::point(excess) + Interval::point(lost)).hi;
        (excess <= MOST_ERROR && !squares.is_empty()).then_some((squares, excess))
    }

    fn squares_of_term(&mut self, weight: Interval, id: Id) -> Option<(Vec<Affine>, f64)> {
        let sign = weight.sign()?;
        if let Some((arguments, matrix)) = self.given_form(id, sign) {
            return self.squares_of_matrix(&matrix, &arguments, weight.abs());
        }
        let Node::Apply(Function::Power(2.0), mut u) = self.known.graph[id] else { return None };
        if let Node::Apply(Function::Abs, inner) = self.known.graph[u] {
            u = inner;
        }
        let side = if self.known.is_affine(u) { 1.0 } else { self.sign_of(u)? };
        let argument = self.argument(u, side).filter(|_| sign > 0.0)?;
        Some((vec![Affine::combine([(weight.sqrt(), &argument)])], 0.0))
    }

    /// The same for weight × uᵀMu.
    fn squares_of_matrix(&self, matrix: &Symmetric, u: &[Affine], weight: Interval) -> Option<(Vec<Affine>, f64)> {
        let Minorant { quadratic, excess } = matrix.squares_below()?;
        let excess = Some(self.largest_excess(&excess, u)).filter(|excess| excess.is_finite())?;
        Some((combinations(&quadratic, u, weight.sqrt()), (weight * excess).hi))
    }
}

/// factor × R u, row by row.
pub fn combinations(rows: &[Vec<Interval>], u: &[Affine], factor: Interval) -> Vec<Affine> {
    let combination = |row: &Vec<Interval>| {
        Affine::combine(
            row.iter().zip(u).filter(|(entry, _)| **entry != Interval::ZERO).map(|(&entry, u)| (factor * entry, u)),
        )
    };
    rows.iter().map(combination).collect()
}
