//! One deduplicated graph holds every expression of a model. A node's operands always come before it.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use foldhash::HashMap;

use super::{Frontier, Function, Interval};

/// A node's place in its graph.
pub type Id = usize;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Constant(f64),
    Variable(usize),
    /// Σ coefficient × operand.
    Sum(Vec<(f64, Id)>),
    Product(Id, Id),
    Quotient(Id, Id),
    Apply(Function, Id),
    Max(Vec<Id>),
    Min(Vec<Id>),
    /// uᵀ M u, with M square and stored by rows. M need not be symmetric.
    Quad(Vec<Id>, Rc<[f64]>),
    /// The second operand where the first is at most zero, and the third elsewhere. Only the branch taken need be defined.
    Piecewise(Id, Id, Id),
}

impl Node {
    pub fn for_each_operand(&self, mut visit: impl FnMut(Id)) {
        match self {
            Self::Constant(_) | Self::Variable(_) => {}
            Self::Sum(terms) => terms.iter().for_each(|&(_, id)| visit(id)),
            Self::Product(a, b) | Self::Quotient(a, b) => [*a, *b].into_iter().for_each(visit),
            Self::Apply(_, a) => visit(*a),
            Self::Piecewise(test, a, b) => [*test, *a, *b].into_iter().for_each(visit),
            Self::Max(ids) | Self::Min(ids) | Self::Quad(ids, _) => ids.iter().copied().for_each(visit),
        }
    }

    /// The node's value from its operands' values. What is undefined is NaN, and stays NaN through `max` and `min`.
    pub fn value(&self, x: &[f64], operand: impl Fn(Id) -> f64) -> f64 {
        let extreme = |ids: &[Id], sign: f64| {
            let values = ids.iter().map(|&id| sign * operand(id));
            sign * values.fold(f64::NEG_INFINITY, |best, u| if u > best || u.is_nan() { u } else { best })
        };
        match self {
            Self::Constant(value) => *value,
            Self::Variable(index) => x[*index],
            Self::Sum(terms) => terms.iter().fold(0.0, |sum, &(coefficient, id)| sum + coefficient * operand(id)),
            Self::Product(a, b) => operand(*a) * operand(*b),
            Self::Quotient(a, b) => operand(*a) / operand(*b),
            Self::Apply(function, a) => function.value(operand(*a)),
            Self::Piecewise(test, ..) if operand(*test).is_nan() => f64::NAN,
            Self::Piecewise(test, a, b) => operand(if operand(*test) <= 0.0 { *a } else { *b }),
            Self::Max(ids) => extreme(ids, 1.0),
            Self::Min(ids) => extreme(ids, -1.0),
            Self::Quad(ids, matrix) => {
                let row_sum = |row: &[f64]| row.iter().zip(ids).map(|(m, &id)| m * operand(id)).sum::<f64>();
                matrix.chunks(ids.len()).zip(ids).map(|(row, &id)| operand(id) * row_sum(row)).sum()
            }
        }
    }

    /// Encloses the node's values wherever it is defined, from enclosures of its operands.
    pub fn range(&self, operand: impl Fn(Id) -> Interval) -> Interval {
        match self {
            Self::Constant(value) => Interval::point(*value),
            Self::Variable(_) => Interval::ALL,
            Self::Sum(terms) => terms.iter().map(|&(coefficient, id)| operand(id) * coefficient).sum(),
            Self::Product(a, b) => operand(*a) * operand(*b),
            Self::Quotient(a, b) => operand(*a) / operand(*b),
            Self::Apply(function, a) => function.range(operand(*a)),
            Self::Piecewise(test, a, _) if operand(*test).hi <= 0.0 => operand(*a),
            Self::Piecewise(test, _, b) if operand(*test).lo > 0.0 => operand(*b),
            Self::Piecewise(_, a, b) => operand(*a).hull(operand(*b)),
            Self::Max(ids) => ids.iter().map(|&id| operand(id)).reduce(Interval::max).unwrap_or(Interval::ALL),
            Self::Min(ids) => -ids.iter().map(|&id| -operand(id)).reduce(Interval::max).unwrap_or(Interval::ALL),
            Self::Quad(ids, matrix) => {
                let u: Vec<Interval> = ids.iter().map(|&id| operand(id)).collect();
                let (middle, radius): (Vec<f64>, Vec<f64>) = u.iter().map(|u| (u.middle(), u.radius())).unzip();
                matrix.chunks(ids.len()).zip(&u).map(|(row, &u)| u * Interval::dot(row, &middle, &radius)).sum()
            }
        }
    }

    /// The same operation on other operands.
    pub fn renamed(&self, rename: impl Fn(Id) -> Id) -> Self {
        let all = |ids: &[Id]| ids.iter().map(|&id| rename(id)).collect();
        match self {
            Self::Constant(_) | Self::Variable(_) => self.clone(),
            Self::Sum(terms) => Self::Sum(terms.iter().map(|&(coefficient, id)| (coefficient, rename(id))).collect()),
            Self::Product(a, b) => Self::Product(rename(*a), rename(*b)),
            Self::Quotient(a, b) => Self::Quotient(rename(*a), rename(*b)),
            Self::Apply(function, a) => Self::Apply(*function, rename(*a)),
            Self::Piecewise(test, a, b) => Self::Piecewise(rename(*test), rename(*a), rename(*b)),
            Self::Max(ids) => Self::Max(all(ids)),
            Self::Min(ids) => Self::Min(all(ids)),
            Self::Quad(ids, matrix) => Self::Quad(all(ids), matrix.clone()),
        }
    }
}

// Only finite numbers reach the index, so equality is reflexive.
impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Adding zero makes −0 and 0, which are equal, hash alike.
        let bits = |number: f64| (number + 0.0).to_bits();
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Constant(number) | Self::Apply(Function::Power(number), _) => bits(*number).hash(state),
            Self::Variable(index) => index.hash(state),
            Self::Sum(terms) => terms.iter().for_each(|&(coefficient, _)| bits(coefficient).hash(state)),
            _ => {}
        }
        self.for_each_operand(|id| id.hash(state));
    }
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    depths: Vec<usize>,
    index: HashMap<Node, Id>,
}

impl Graph {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The longest chain of operations below a node, which bounds every recursion over it.
    pub fn depth(&self, id: Id) -> usize {
        self.depths[id]
    }

    pub fn as_constant(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Adds a node, or finds its twin. Constant operands are folded; the caller refuses a constant that is not finite.
    pub fn add(&mut self, node: Node) -> Id {
        let node = match self.simplified(node) {
            Node::Sum(terms) if matches!(terms[..], [(1.0, _)]) => return terms[0].1,
            node => node,
        };
        if let Some(&id) = self.index.get(&node) {
            return id;
        }
        let mut depth = 0;
        node.for_each_operand(|id| depth = depth.max(self.depths[id] + 1));
        if !matches!(node, Node::Constant(value) if !value.is_finite()) {
            self.index.insert(node.clone(), self.nodes.len());
        }
        self.depths.push(depth);
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn simplified(&self, node: Node) -> Node {
        let mut constant = !matches!(node, Node::Variable(_));
        node.for_each_operand(|id| constant &= self.as_constant(id).is_some());
        if constant {
            return Node::Constant(node.value(&[], |id| self.as_constant(id).unwrap_or(f64::NAN)));
        }
        match node {
            Node::Product(a, b) => match (self.as_constant(a), self.as_constant(b)) {
                (Some(factor), _) => Node::Sum(vec![(factor, b)]),
                (_, Some(factor)) => Node::Sum(vec![(factor, a)]),
                _ if a == b => Node::Apply(Function::Power(2.0), a),
                _ => node,
            },
            Node::Apply(Function::Power(1.0), a) => Node::Sum(vec![(1.0, a)]),
            Node::Apply(Function::Power(0.0), _) => Node::Constant(1.0),
            Node::Piecewise(test, a, b) => match self.as_constant(test) {
                Some(value) => Node::Sum(vec![(1.0, if value <= 0.0 { a } else { b })]),
                None => node,
            },
            Node::Max(ids) | Node::Min(ids) if ids.len() == 1 => Node::Sum(vec![(1.0, ids[0])]),
            node => node,
        }
    }

    /// The nodes at and below the roots, operands first. Nothing below a node that `stop` picks is visited.
    pub fn below(&self, roots: impl IntoIterator<Item = Id>, stop: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut pending = Frontier::default();
        roots.into_iter().for_each(|root| pending.visit(root));
        self.walk(pending, &stop)
    }

    fn walk(&self, mut pending: Frontier, stop: &dyn Fn(Id) -> bool) -> Vec<Id> {
        let mut found = Vec::new();
        while let Some((id, _)) = pending.pop() {
            found.push(id);
            if !stop(id) {
                self.nodes[id].for_each_operand(|operand| pending.visit(operand));
            }
        }
        found.reverse();
        found
    }

    /// Writes the value of every node at `x` into `values`.
    pub fn evaluate(&self, x: &[f64], values: &mut Vec<f64>) {
        values.clear();
        values.reserve(self.nodes.len());
        for node in &self.nodes {
            let value = node.value(x, |id| values[id]);
            values.push(value);
        }
    }
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}
