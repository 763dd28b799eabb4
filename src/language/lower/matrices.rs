//! Matrix products, and the functions of matrices.

use super::Lowering;
use super::evaluate::Placed;
use super::value::{Dimensions, Term, Value};
use crate::expr::Node;
use crate::language::fault::{Fallible, syntax};
use crate::result::Span;

/// How many multiplications of plain numbers cost as much as one term that may enter the graph.
const NUMBERS_PER_TERM: usize = 200;

impl Lowering<'_> {
    /// A vector is a row on the left, and a column on the right.
    pub(super) fn matrix_product(&mut self, left: &Placed, right: &Placed, span: Span) -> Fallible<Value> {
        let (mut outer, mut after) = (left.0.shape().lengths(), right.0.shape().lengths());
        let (inner, other) = (outer.pop().unwrap_or(1), after.remove(0));
        if inner != other {
            let mend = match (outer.len(), after.len()) {
                (0, 0) => "An inner product needs two vectors of the same size.",
                (_, 0) => "The matrix needs a column for each element of the vector.",
                _ => "The right one needs a row for each column of the left one.",
            };
            return self.mismatch(left, right, mend);
        }
        let (is_row, columns) = (outer.is_empty(), after.first().copied().unwrap_or(1));
        let shape = Dimensions::of(&[outer, after].concat());
        let work = shape.size().saturating_mul(inner);
        let (a, b) = (left.0.terms(), right.0.terms());
        let value = if let (Dimensions::Matrix(..), Some(a), Some(b)) =
            (shape, left.0.as_numbers(), right.0.as_numbers())
        {
            self.builder.spend(work / NUMBERS_PER_TERM, span)?;
            self.build(shape, span, |builder, at| {
                let products = a[at / columns * inner..][..inner].iter().zip(b[at % columns..].iter().step_by(columns));
                builder.constant(products.map(|(a, b)| a * b).sum(), span)
            })?
        } else {
            self.builder.spend(work, span)?;
            let mut column = Vec::new();
            self.build(shape, span, |builder, at| {
                column.clear();
                column.extend(b[at % columns..].iter().step_by(columns));
                builder.dot(&a[at / columns * inner..][..inner], &column, span)
            })?
        };
        Ok(value.oriented(is_row && left.0.is_row()))
    }

    /// Matrices and rows, one below the other.
    pub(super) fn blocks(&mut self, blocks: &[Placed], span: Span) -> Fallible<Value> {
        let width = |(value, _): &Placed| value.shape().lengths().pop().unwrap_or(1);
        if let Some(other) = blocks.iter().find(|block| width(block) != width(&blocks[0])) {
            return self.mismatch(&blocks[0], other, "Give each the same number of columns.");
        }
        let size = blocks.iter().map(|(value, _)| value.shape().size()).fold(0, usize::saturating_add);
        self.builder.spend(size, span)?;
        let terms = blocks.iter().flat_map(|(value, _)| value.terms()).copied().collect();
        Ok(Value::Array(Dimensions::Matrix(size / width(&blocks[0]), width(&blocks[0])), terms))
    }

    pub(super) fn quad(&mut self, vector: &Placed, matrix: &Placed, span: Span) -> Fallible<Term> {
        /// The graph tells forms in the same vector apart by comparing each pair, so their number must stay small.
        const COST: usize = 1000;
        let length = vector.0.shape().size();
        if vector.0.shape() != Dimensions::Vector(length) || matrix.0.shape() != Dimensions::Matrix(length, length) {
            return self.mismatch(
                vector,
                matrix,
                "A quadratic form needs a vector, then a square matrix of the same size.",
            );
        }
        let Some(entries) = matrix.0.as_numbers() else {
            return syntax(matrix.1, "The matrix of quad must be constant. Write dot(x, A*x) if it holds variables.");
        };
        self.builder.spend(COST + entries.len(), span)?;
        let ids = self.nodes(std::slice::from_ref(vector))?;
        self.builder.add(Node::Quad(ids, entries.into()), span)
    }

    /// The diagonal matrix of a vector, or the diagonal of a square matrix.
    pub(super) fn diagonal(&mut self, placed @ (value, place): &Placed, span: Span) -> Fallible<Value> {
        match value.shape() {
            Dimensions::Scalar => self.needs_vector(placed, "“diag”").map(Value::Scalar),
            Dimensions::Vector(size) => self.build(Dimensions::Matrix(size, size), span, |_, at| {
                Ok(if at / size == at % size { value.at(at / size) } else { Term::constant(0.0) })
            }),
            Dimensions::Matrix(rows, columns) if rows == columns => {
                self.build(Dimensions::Vector(rows), span, |_, at| Ok(value.at(at * columns + at)))
            }
            shape => {
                syntax(*place, format!("“{}” is a {shape}, and only a square one has a diagonal.", self.quote(*place)))
            }
        }
    }

    /// The mean of a vector, or that of each column of a matrix.
    pub(super) fn mean(&mut self, value: &Value, span: Span) -> Fallible<Value> {
        let lengths = value.shape().lengths();
        let (count, shape) = (Term::constant(lengths[0] as f64), Dimensions::of(&lengths[1..]));
        self.build(shape, span, |builder, column| {
            let terms: Vec<Term> = value.terms()[column..].iter().step_by(shape.size()).copied().collect();
            let total = builder.sum(&terms, span)?;
            builder.quotient((total, span), (count, span), span)
        })
    }

    /// The sample covariance of the columns, which divides by one less than the number of rows.
    pub(super) fn covariance(&mut self, (value, place): &Placed, span: Span) -> Fallible<Value> {
        let (Dimensions::Matrix(rows @ 2.., columns), Some(numbers)) = (value.shape(), value.as_numbers()) else {
            return syntax(
                *place,
                "“cov” needs a table or a constant matrix, with a row for each of at least two observations.",
            );
        };
        let shape = Dimensions::Matrix(columns, columns);
        self.builder.spend(shape.size().saturating_mul(rows) / NUMBERS_PER_TERM, span)?;
        let means = self.mean(value, span)?;
        let deviations: Vec<Vec<f64>> = (0..columns)
            .map(|column| numbers[column..].iter().step_by(columns).map(|x| x - means.at(column).factor).collect())
            .collect();
        self.build(shape, span, |builder, at| {
            let products = deviations[at / columns].iter().zip(&deviations[at % columns]).map(|(a, b)| a * b);
            builder.constant(products.sum::<f64>() / (rows - 1) as f64, span)
        })
    }
}
