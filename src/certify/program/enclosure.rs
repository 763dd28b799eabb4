//! What holds at a point or in a small box, in interval arithmetic. Errors and witnesses rest on this, since a value in
//! floating point may be all rounding.

use crate::expr::propagate::eased;
use crate::expr::{Graph, Id, Interval, Node};
use crate::language::{Constraint, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definedness {
    Everywhere,
    Unknown,
    /// It needs this operation, which is defined nowhere in the box.
    Nowhere(Id),
}

/// Every node over one box.
pub struct NodeRanges {
    pub ranges: Vec<Interval>,
    pub defined: Vec<Definedness>,
}

impl NodeRanges {
    pub fn at(graph: &Graph, x: &[f64]) -> Self {
        Self::over(graph, |index| Interval::point(x[index]), 0.0)
    }

    /// Each operand of each operation may be off by `share` of its size.
    pub fn over(graph: &Graph, variable: impl Fn(usize) -> Interval, share: f64) -> Self {
        let mut own = Self { ranges: Vec::new(), defined: Vec::new() };
        for (id, node) in graph.nodes().iter().enumerate() {
            let operand = |id: Id| eased(own.ranges[id], share);
            let range = if let Node::Variable(index) = *node { variable(index) } else { node.range(operand) };
            let defined = own.definedness(id, node, operand);
            own.ranges.push(range);
            own.defined.push(defined);
        }
        own
    }

    fn definedness(&self, id: Id, node: &Node, operand: impl Fn(Id) -> Interval) -> Definedness {
        use Definedness::{Everywhere, Nowhere, Unknown};
        if let Node::Piecewise(test, a, b) = *node {
            return match self.defined[test] {
                Everywhere if operand(test).hi <= 0.0 => self.defined[a],
                Everywhere if operand(test).lo > 0.0 => self.defined[b],
                // Left unknown, so that what is defined everywhere is also continuous.
                Everywhere => Unknown,
                other => other,
            };
        }
        let mut operands = Everywhere;
        node.for_each_operand(|id| match (operands, self.defined[id]) {
            (Nowhere(_), _) | (_, Everywhere) => {}
            (_, worse) => operands = worse,
        });
        let (nowhere, everywhere) = match *node {
            Node::Quotient(_, b) => (operand(b) == Interval::ZERO, !operand(b).contains(0.0)),
            Node::Apply(function, u) => {
                let on_a_pole = operand(u) == Interval::ZERO && function.may_have_pole(Interval::ZERO);
                (on_a_pole || function.domain().meet(operand(u)).is_none(), function.is_defined_on(operand(u)))
            }
            _ => (false, true),
        };
        match operands {
            Everywhere if nowhere => Nowhere(id),
            Everywhere if !everywhere => Unknown,
            other => other,
        }
    }

    /// The node's range, if it is defined and continuous on the whole box.
    pub fn range(&self, id: Id) -> Option<Interval> {
        (self.defined[id] == Definedness::Everywhere).then(|| self.ranges[id])
    }

    /// Encloses by how much a constraint is missed.
    pub fn excess(&self, constraint: &Constraint) -> Option<Interval> {
        let difference = self.range(constraint.left)? - self.range(constraint.right)?;
        Some(if constraint.relation == Relation::Equal { difference.abs() } else { difference })
    }

    /// Whether a constraint holds in the whole box, with no tolerance.
    pub fn meets(&self, constraint: &Constraint) -> bool {
        self.excess(constraint).is_some_and(|excess| excess.hi <= 0.0)
    }

    /// Whether it fails in the whole box.
    pub fn breaks(&self, constraint: &Constraint) -> bool {
        let is_undefined = |side: Id| matches!(self.defined[side], Definedness::Nowhere(_));
        is_undefined(constraint.left)
            || is_undefined(constraint.right)
            || self.excess(constraint).is_some_and(|excess| excess.lo > 0.0)
    }
}
