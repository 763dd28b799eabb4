//! Constraint propagation: bounds on every node, by sweeping intervals up and down the graph.
//!
//! A table of ranges speaks of a set of points: each entry encloses its node wherever in the set that node is defined.
//! Nothing here has a tolerance, so a set that is found empty is empty.

use super::{Graph, Id, Interval, Node};

/// A node that must be defined, and lie in a range.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub node: Id,
    pub allowed: Interval,
    /// The model's constraint that it comes from.
    pub source: usize,
}

/// Two constraints can narrow each other by ever smaller steps without end.
const MOST_SWEEPS: usize = 30;
/// Sweeping goes on while some variable loses this share of its range.
const PROGRESS: f64 = 0.02;

/// Every node's range over a box, which has one interval for each variable.
pub fn ranges_over(graph: &Graph, bounds: &[Interval]) -> Vec<Interval> {
    let mut ranges: Vec<Interval> = Vec::with_capacity(graph.nodes().len());
    for node in graph.nodes() {
        ranges.push(match *node {
            Node::Variable(index) => bounds[index],
            _ => node.range(|operand| ranges[operand]),
        });
    }
    ranges
}

/// Narrows each of these nodes, operands first, to what its operands allow.
pub fn sweep_up(graph: &Graph, ids: impl IntoIterator<Item = Id>, ranges: &mut [Interval]) {
    for id in ids {
        // If the two do not meet, the node is defined nowhere in the set, and any range will do.
        ranges[id] = ranges[id].meet(graph[id].range(|operand| ranges[operand])).unwrap_or(ranges[id]);
    }
}

/// Narrows `ranges` to the points that meet the conditions. `None` if there are none.
pub fn propagate(graph: &Graph, conditions: &[Condition], ranges: &mut [Interval]) -> Option<()> {
    propagate_eased(graph, conditions, ranges, 0.0)
}

/// The same for a larger set, in which each operand of each operation may be off by this share of its size.
pub fn propagate_eased(graph: &Graph, conditions: &[Condition], ranges: &mut [Interval], share: f64) -> Option<()> {
    let mut sweeper = Sweeper { graph, required: vec![false; ranges.len()], ranges, share, progress: false };
    let mut demands = Vec::new();
    sweeper.up()?;
    for _ in 0..MOST_SWEEPS {
        sweeper.progress = false;
        for condition in conditions {
            sweeper.require(condition.node, condition.allowed)?;
        }
        sweeper.down(&mut demands)?;
        sweeper.up()?;
        if !sweeper.progress {
            break;
        }
    }
    Some(())
}

/// Every number that is within this share of its own size from a member of `u`.
#[inline]
pub fn eased(u: Interval, share: f64) -> Interval {
    if share == 0.0 { u } else { u * Interval::new(1.0 - share, 1.0 + share) }
}

struct Sweeper<'a> {
    graph: &'a Graph,
    ranges: &'a mut [Interval],
    /// The nodes that the conditions need to be defined. An objective or a branch that may not be taken is not one.
    required: Vec<bool>,
    share: f64,
    progress: bool,
}

impl Sweeper<'_> {
    fn operand(&self, id: Id) -> Interval {
        eased(self.ranges[id], self.share)
    }

    fn up(&mut self) -> Option<()> {
        for (id, node) in self.graph.nodes().iter().enumerate() {
            match self.ranges[id].meet(node.range(|operand| self.operand(operand))) {
                Some(common) => self.ranges[id] = common,
                None if self.required[id] => return None,
                None => {}
            }
        }
        Some(())
    }

    fn down(&mut self, demands: &mut Vec<(Id, Interval)>) -> Option<()> {
        for id in (0..self.graph.nodes().len()).rev() {
            if self.required[id] {
                self.list_demands(id, demands)?;
                for (operand, allowed) in demands.drain(..) {
                    // Twice the share undoes a move by the share in either direction.
                    self.require(operand, eased(allowed, 2.0 * self.share))?;
                }
            }
        }
        Some(())
    }

    fn require(&mut self, id: Id, allowed: Interval) -> Option<()> {
        let (before, after) = (self.ranges[id], self.ranges[id].meet(allowed)?);
        if after != before && matches!(self.graph[id], Node::Variable(_)) {
            let gained =
                |old: f64, new: f64| old != new && (new - old).abs() >= PROGRESS * before.width().min(f64::MAX);
            self.progress |= gained(before.lo, after.lo) || gained(before.hi, after.hi);
        }
        (self.ranges[id], self.required[id]) = (after, true);
        Some(())
    }

    /// Lists what a node's range allows each operand that it needs. `None` if the node sits on a pole.
    fn list_demands(&self, id: Id, demands: &mut Vec<(Id, Interval)>) -> Option<()> {
        let (range, of) = (self.ranges[id], |operand: Id| self.operand(operand));
        match self.graph[id] {
            Node::Constant(_) | Node::Variable(_) => {}
            Node::Quad(ref ids, _) => demands.extend(ids.iter().map(|&id| (id, Interval::ALL))),
            Node::Sum(ref terms) => {
                // Each term gets the range less all terms before it and all after it.
                let mut rest = range;
                for &(coefficient, id) in terms {
                    demands.push((id, rest));
                    rest = rest - of(id) * coefficient;
                }
                let mut after = Interval::ZERO;
                for (&(coefficient, id), demand) in terms.iter().zip(demands).rev() {
                    demand.1 = cofactor(demand.1 - after, Interval::point(coefficient));
                    after += of(id) * coefficient;
                }
            }
            Node::Product(a, b) => demands.extend([(a, cofactor(range, of(b))), (b, cofactor(range, of(a)))]),
            Node::Quotient(_, b) if of(b) == Interval::ZERO => return None,
            Node::Quotient(a, b) => demands.extend([(a, range * of(b)), (b, cofactor(of(a), range))]),
            Node::Apply(function, a) if of(a) == Interval::ZERO && function.may_have_pole(of(a)) => return None,
            Node::Apply(function, a) => demands.push((a, function.preimage(range, of(a)))),
            Node::Max(ref ids) | Node::Min(ref ids) => {
                let sign = if matches!(self.graph[id], Node::Max(_)) { 1.0 } else { -1.0 };
                let largest = range * sign;
                // If only one operand can be as large as the result, it is the result.
                let candidates = ids.iter().filter(|&&id| (of(id) * sign).hi >= largest.lo).count();
                let is_result = |id: Id| candidates == 1 && (of(id) * sign).hi >= largest.lo;
                let below = Interval::at_most(largest.hi) * sign;
                demands.extend(ids.iter().map(|&id| (id, if is_result(id) { range } else { below })));
            }
            Node::Piecewise(test, a, b) => {
                let first = of(test).lo <= 0.0 && of(a).meet(range).is_some();
                let second = of(test).hi > 0.0 && of(b).meet(range).is_some();
                match (first, second) {
                    (true, true) => demands.push((test, Interval::ALL)),
                    (true, false) => demands.extend([(test, Interval::at_most(0.0)), (a, range)]),
                    (false, true) => demands.extend([(test, Interval::NONNEGATIVE), (b, range)]),
                    (false, false) => return None,
                }
            }
        }
        Some(())
    }
}

/// What `factor × other = product` leaves of the factor.
pub fn cofactor(product: Interval, other: Interval) -> Interval {
    if product.contains(0.0) && other.contains(0.0) { Interval::ALL } else { product / other }
}
