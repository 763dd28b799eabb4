//! Bounds on derivatives over a box, which show where an expression is monotone.

use super::{Graph, Id, Interval, Node};

/// Encloses every node's slope in one variable, given the nodes' ranges over a box. A node that may jump or be undefined
/// as that variable moves has every slope.
pub fn slopes_over(graph: &Graph, ranges: &[Interval], variable: usize) -> Vec<Interval> {
    let mut slopes: Vec<Interval> = Vec::with_capacity(ranges.len());
    // A slope cannot carry these facts, since a factor of 0 or a larger operand of `max` would hide them.
    let (mut moves, mut may_fail) = (vec![false; ranges.len()], vec![false; ranges.len()]);
    for (id, node) in graph.nodes().iter().enumerate() {
        let mut own_moves = *node == Node::Variable(variable);
        let mut own_may_fail = match *node {
            Node::Quotient(_, b) => moves[b] && ranges[b].contains(0.0),
            Node::Apply(function, a) => moves[a] && !function.is_defined_on(ranges[a]),
            Node::Piecewise(test, ..) => moves[test] && ranges[test].lo <= 0.0 && ranges[test].hi > 0.0,
            _ => false,
        };
        let not_taken = match *node {
            Node::Piecewise(test, a, b) if b != a && b != test && ranges[test].hi <= 0.0 => Some(b),
            Node::Piecewise(test, a, b) if a != b && a != test && ranges[test].lo > 0.0 => Some(a),
            _ => None,
        };
        node.for_each_operand(|operand| {
            own_moves |= moves[operand];
            own_may_fail |= may_fail[operand] && Some(operand) != not_taken;
        });
        (moves[id], may_fail[id]) = (own_moves, own_may_fail);
        let mut changes = *node == Node::Variable(variable);
        node.for_each_operand(|operand| changes |= slopes[operand] != Interval::ZERO);
        slopes.push(match (own_may_fail, changes) {
            (true, _) => Interval::ALL,
            (false, true) => slope(node, ranges[id], ranges, &slopes),
            (false, false) => Interval::ZERO,
        });
    }
    slopes
}

fn slope(node: &Node, own: Interval, ranges: &[Interval], slopes: &[Interval]) -> Interval {
    let any_of = |ids: &[Id], may_lead: &dyn Fn(Interval) -> bool| {
        let leaders = ids.iter().filter(|&&id| may_lead(ranges[id]));
        leaders.map(|&id| slopes[id]).reduce(Interval::hull).unwrap_or(Interval::ALL)
    };
    match *node {
        Node::Constant(_) => Interval::ZERO,
        Node::Variable(_) => Interval::ONE,
        Node::Sum(ref terms) => terms.iter().map(|&(coefficient, id)| slopes[id] * coefficient).sum(),
        Node::Product(a, b) => slopes[a] * ranges[b] + ranges[a] * slopes[b],
        Node::Quotient(a, b) if !ranges[b].contains(0.0) => (slopes[a] - own * slopes[b]) / ranges[b],
        Node::Apply(function, a) if function.is_defined_on(ranges[a]) => {
            function.derivative_range(1, ranges[a]) * slopes[a]
        }
        Node::Max(ref ids) => any_of(ids, &|range| range.hi >= own.lo),
        Node::Min(ref ids) => any_of(ids, &|range| range.lo <= own.hi),
        Node::Quad(ref ids, ref matrix) => {
            let size = ids.len();
            let partial = |i: usize| -> Interval {
                let both = |k: usize| Interval::point(matrix[i * size + k]) + Interval::point(matrix[k * size + i]);
                (0..size).map(|k| both(k) * ranges[ids[k]]).sum()
            };
            (0..size).filter(|&i| slopes[ids[i]] != Interval::ZERO).map(|i| partial(i) * slopes[ids[i]]).sum()
        }
        Node::Piecewise(test, a, _) if ranges[test].hi <= 0.0 => slopes[a],
        Node::Piecewise(test, _, b) if ranges[test].lo > 0.0 => slopes[b],
        Node::Piecewise(test, a, b) if slopes[test] == Interval::ZERO => slopes[a].hull(slopes[b]),
        Node::Quotient(..) | Node::Apply(..) | Node::Piecewise(..) => Interval::ALL,
    }
}
