//! Sums of functions of one variable each, whose variables appear nowhere else. Such a sum can take the place of all
//! its variables, with its range for bounds. That leaves two inputs of the thirty variables of a ZDT problem.

use std::collections::BTreeMap;

use crate::expr::{Curve, Frontier, Graph, Id, Interval, Node, Tape};

/// An extreme value is enclosed to this share of its function's range.
const ACCURACY: f64 = 1e-11;
/// A function that needs more halvings than this is left to the subdivision.
const MOST_HALVINGS: usize = 400;
/// Newton's method doubles the five or so digits to which halving finds a minimiser.
const NEWTON_STEPS: usize = 2;
/// Enough to reach the rounding of a share between 0 and 1.
const BISECTIONS: usize = 53;

/// The terms of a sum that depend on one variable.
#[derive(Clone, Debug)]
struct Part {
    variable: usize,
    terms: Vec<(Interval, Curve)>,
    /// Where they are least and greatest.
    extremes: [f64; 2],
}

#[derive(Clone, Debug)]
pub struct Separable {
    parts: Vec<Part>,
    constant: f64,
    /// Encloses the sum, and is attained but for [`ACCURACY`].
    pub(super) range: Interval,
}

/// Which variables a node depends on.
#[derive(Clone, Copy, PartialEq)]
enum Dependence {
    None,
    One(usize),
    /// Several, as a sum of terms in one each.
    Apart,
    Mixed,
}

/// Hands the operands of a sum, or of a division by a constant, to `pending`. False for any other node.
pub(super) fn distribute(graph: &Graph, id: Id, weight: Interval, pending: &mut Frontier) -> bool {
    match graph[id] {
        Node::Sum(ref terms) => terms.iter().for_each(|&(coefficient, term)| pending.add(term, weight * coefficient)),
        Node::Quotient(a, b) => match graph.as_constant(b) {
            Some(divisor) => pending.add(a, weight / Interval::point(divisor)),
            None => return false,
        },
        _ => return false,
    }
    true
}

/// The largest such sums below the roots. `bounds` has `None` for a variable that must stay.
pub(super) fn find(graph: &Graph, roots: &[Id], bounds: &[Option<Interval>]) -> Vec<(Id, Separable)> {
    let count = graph.nodes().len();
    let (mut uses, mut support, mut ranges) =
        (vec![0; count], vec![Dependence::None; count], vec![Interval::ALL; count]);
    roots.iter().for_each(|&root| uses[root] += 1);
    let needed = graph.below(roots.iter().copied(), |_| false);
    for &id in &needed {
        graph[id].for_each_operand(|operand| uses[operand] += 1);
        (support[id], ranges[id]) = match graph[id] {
            Node::Variable(k) => {
                bounds[k].map_or((Dependence::Mixed, Interval::ALL), |range| (Dependence::One(k), range))
            }
            ref node => (support_of(graph, node, &support, &ranges), node.range(|operand| ranges[operand])),
        };
    }
    let mut found = Vec::new();
    for &id in needed.iter().rev() {
        if support[id] != Dependence::Apart {
            continue;
        }
        let mut parts = graph.below([id], |_| false);
        parts.retain(|&part| support[part] != Dependence::None);
        let mut inside = 0;
        for &part in &parts {
            graph[part].for_each_operand(|operand| inside += usize::from(support[operand] != Dependence::None));
        }
        let is_private = inside + uses[id] == parts.iter().map(|&part| uses[part]).sum::<usize>();
        if let Some(sum) = is_private.then(|| Separable::new(graph, id, &support, bounds)).flatten() {
            found.push((id, sum));
            parts.iter().for_each(|&part| support[part] = Dependence::Mixed);
        }
    }
    found
}

/// A node that may be undefined or jump somewhere in the box counts as mixed.
fn support_of(graph: &Graph, node: &Node, support: &[Dependence], ranges: &[Interval]) -> Dependence {
    let (is_continuous, is_linear) = match *node {
        Node::Constant(_) | Node::Sum(_) => (true, true),
        Node::Product(..) => (true, false),
        Node::Quotient(_, b) => (!ranges[b].contains(0.0), graph.as_constant(b).is_some()),
        Node::Apply(function, a) => (function.is_defined_on(ranges[a]), false),
        _ => (false, false),
    };
    let mut all = if is_continuous { Dependence::None } else { Dependence::Mixed };
    node.for_each_operand(|operand| {
        all = match (all, support[operand]) {
            (Dependence::Mixed, _) | (_, Dependence::Mixed) => Dependence::Mixed,
            (own, Dependence::None) | (Dependence::None, own) => own,
            (Dependence::One(a), Dependence::One(b)) if a == b => all,
            _ => Dependence::Apart,
        };
    });
    if all == Dependence::Apart && !is_linear { Dependence::Mixed } else { all }
}

impl Part {
    fn jet(&self, x: f64) -> [f64; 3] {
        self.terms.iter().fold([0.0; 3], |sum, (weight, curve)| {
            let own = curve.jet(x);
            [0, 1, 2].map(|order| sum[order] + weight.middle() * own[order])
        })
    }

    fn value(&self, x: f64) -> f64 {
        self.terms.iter().map(|(weight, curve)| weight.middle() * curve.value(x)).sum()
    }

    /// Encloses the value and the slope, times a sign.
    fn enclose(&self, x: Interval, sign: f64) -> [Interval; 2] {
        self.terms.iter().fold([Interval::ZERO; 2], |sum, (weight, curve)| {
            let own = curve.ranges(x);
            [0, 1].map(|order| sum[order] + own[order] * (*weight * sign))
        })
    }

    /// A lower bound on sign × value over the domain, and a point that nearly attains it.
    fn least(&self, domain: Interval, sign: f64) -> Option<(f64, f64)> {
        let bounded = |x: Interval| {
            let [natural, slope] = self.enclose(x, sign);
            let x = slope.sign().map_or(x, |rising| Interval::point(if rising > 0.0 { x.lo } else { x.hi }));
            let center = Interval::point(x.middle());
            let there = self.enclose(center, sign)[0];
            (natural.lo.max((there + slope * (x - center)).lo), there.hi, x)
        };
        let whole = self.enclose(domain, sign)[0];
        whole.is_finite().then_some(())?;
        let (mut pieces, mut best) = (vec![bounded(domain)], (f64::INFINITY, domain.lo));
        for _ in 0..MOST_HALVINGS {
            for &(_, there, x) in pieces.iter().rev().take(2) {
                best = if there < best.0 { (there, x.middle()) } else { best };
            }
            let lowest = (0..pieces.len()).min_by(|&a, &b| pieces[a].0.total_cmp(&pieces[b].0))?;
            let (bound, _, x) = pieces.swap_remove(lowest);
            if best.0 - bound <= ACCURACY * whole.width().min(best.0.abs().max(1.0)) {
                return Some((bound, self.polished(best.1, domain, sign)));
            }
            pieces.extend([Interval::new(x.lo, x.middle()), Interval::new(x.middle(), x.hi)].map(bounded));
        }
        None
    }

    fn polished(&self, start: f64, domain: Interval, sign: f64) -> f64 {
        (0..NEWTON_STEPS).fold(start, |x, _| {
            let [value, slope, curvature] = self.jet(x);
            let next = domain.clamp(x - slope / curvature);
            if sign * self.value(next) <= sign * value { next } else { x }
        })
    }
}

impl Separable {
    fn new(graph: &Graph, id: Id, support: &[Dependence], bounds: &[Option<Interval>]) -> Option<Self> {
        let (mut pending, mut constant) = (Frontier::default(), Interval::ZERO);
        let mut terms: BTreeMap<usize, Vec<(Interval, Curve)>> = BTreeMap::new();
        pending.add(id, Interval::ONE);
        while let Some((id, weight)) = pending.pop() {
            if let Dependence::One(variable) = support[id] {
                let tape = Tape::record(graph, &[(1.0, id)], |id| matches!(graph[id], Node::Variable(_))).0;
                let curve = Curve::Compound(tape, vec![(Interval::ONE, Interval::ZERO)]);
                terms.entry(variable).or_default().push((weight, curve));
            } else if !distribute(graph, id, weight, &mut pending) {
                constant += weight * graph.as_constant(id)?;
            }
        }
        let mut sum = Self { parts: Vec::new(), constant: constant.middle(), range: constant };
        for (variable, terms) in terms {
            let (part, domain) = (Part { variable, terms, extremes: [0.0; 2] }, bounds[variable]?);
            let (low, high) = (part.least(domain, 1.0)?, part.least(domain, -1.0)?);
            sum.range += Interval::new(low.0, -high.0);
            sum.parts.push(Part { extremes: [low.1, high.1], ..part });
        }
        Some(sum)
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().map(|part| part.variable)
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        self.parts.iter().fold(self.constant, |sum, part| sum + part.value(x[part.variable]))
    }

    /// Sets its variables so that the sum comes as near to `value` as it can, on the way from its least to its greatest.
    pub fn attain(&self, value: f64, x: &mut [f64]) {
        let mut go = |share: f64| {
            for &Part { variable, extremes: [from, to], .. } in &self.parts {
                x[variable] = if share == 1.0 { to } else { from + share * (to - from) };
            }
            self.value(x)
        };
        let near = ACCURACY * self.range.width().min(value.abs().max(1.0));
        if go(0.0) >= value - near || go(1.0) <= value + near {
            return;
        }
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            if go(middle) < value { low = middle } else { high = middle }
        }
    }
}
