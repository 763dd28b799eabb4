//! What an expression comes to: a number, a vector or a matrix of terms.

use std::rc::Rc;

use crate::expr::Id;

/// A constant, or a multiple of a node. Neither enters the graph until an operation needs it as an operand, so the
/// numbers of a matrix never do, and `3x + 2y` is one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub factor: f64,
    /// 32 bits, since the largest matrix has millions of terms.
    node: Option<u32>,
}

impl Term {
    pub fn constant(value: f64) -> Self {
        Self { factor: value, node: None }
    }

    pub fn of(node: Id) -> Self {
        Self { factor: 1.0, node: Some(node as u32) }
    }

    pub fn node(self) -> Option<Id> {
        self.node.map(|node| node as Id)
    }

    pub fn as_constant(self) -> Option<f64> {
        self.node.is_none().then_some(self.factor)
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { factor: self.factor * factor, ..self }
    }

    /// Splits off a positive factor. A negative one stays, since the sign of what the user wrote matters to the check.
    pub fn normalized(self) -> (f64, Self) {
        if self.factor > 0.0 { (self.factor, Self { factor: 1.0, ..self }) } else { (1.0, self) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimensions {
    Scalar,
    Vector(usize),
    /// Rows and columns.
    Matrix(usize, usize),
}

impl Dimensions {
    pub fn size(self) -> usize {
        match self {
            Self::Scalar => 1,
            Self::Vector(length) => length,
            Self::Matrix(rows, columns) => rows.saturating_mul(columns),
        }
    }

    /// The length of each axis.
    pub fn lengths(self) -> Vec<usize> {
        match self {
            Self::Scalar => Vec::new(),
            Self::Vector(length) => vec![length],
            Self::Matrix(rows, columns) => vec![rows, columns],
        }
    }

    /// From the lengths of at most two axes.
    pub fn of(lengths: &[usize]) -> Self {
        match *lengths {
            [] => Self::Scalar,
            [length] => Self::Vector(length),
            [rows, columns, ..] => Self::Matrix(rows, columns),
        }
    }
}

impl std::fmt::Display for Dimensions {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Scalar => write!(out, "single number"),
            Self::Vector(length) => write!(out, "vector of {length}"),
            Self::Matrix(rows, columns) => write!(out, "matrix of {rows} by {columns}"),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Scalar(Term),
    /// A matrix is stored by rows.
    Array(Dimensions, Rc<[Term]>),
    /// A transposed vector. It differs from any other only as the left factor of a product.
    Row(Rc<[Term]>),
}

impl Value {
    pub fn number(value: f64) -> Self {
        Self::Scalar(Term::constant(value))
    }

    pub fn constants(shape: Dimensions, numbers: impl IntoIterator<Item = f64>) -> Self {
        Self::Array(shape, numbers.into_iter().map(Term::constant).collect())
    }

    /// Its numbers, if it is constant.
    pub fn as_numbers(&self) -> Option<Vec<f64>> {
        self.terms().iter().map(|term| term.as_constant()).collect()
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Scalar(_))
    }

    pub fn is_row(&self) -> bool {
        matches!(self, Self::Row(_))
    }

    /// A vector as a row or as a column. Anything else stays.
    pub fn oriented(self, as_row: bool) -> Self {
        match self {
            Self::Array(Dimensions::Vector(_), terms) if as_row => Self::Row(terms),
            Self::Row(terms) if !as_row => Self::Array(Dimensions::Vector(terms.len()), terms),
            value => value,
        }
    }

    pub fn shape(&self) -> Dimensions {
        match self {
            Self::Scalar(_) => Dimensions::Scalar,
            Self::Array(shape, _) => *shape,
            Self::Row(terms) => Dimensions::Vector(terms.len()),
        }
    }

    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Scalar(term) => std::slice::from_ref(term),
            Self::Array(_, terms) | Self::Row(terms) => terms,
        }
    }

    /// An element; a scalar is the same at every index.
    pub fn at(&self, index: usize) -> Term {
        match self {
            Self::Scalar(term) => *term,
            Self::Array(_, terms) | Self::Row(terms) => terms[index],
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match self {
            Self::Scalar(term) => term.as_constant(),
            _ => None,
        }
    }
}
