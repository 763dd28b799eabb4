//! Accepts the constraints one by one, each proved convex on the set that those before it leave.

mod rows;
mod walls;

pub use rows::Ground;
pub use walls::Direction;

use super::bounds::Bounds;
use super::curvature::Curvature;
use crate::certify::program::{SIDE_TOLERANCE, missed_by};
use crate::clock::Deadline;
use crate::convex::{Affine, Equality, Failure, Inequality};
use crate::expr::propagate::{Condition, propagate_eased};
use crate::expr::{Graph, Id, Interval, Node};
use crate::language::{Problem, Relation};

/// A variable is fixed if its range is at most this share of its size. That range stays in the bound, as a residual.
const FIXED: f64 = 1e-14;
/// So is one that propagation has squeezed to this, which no method could work within.
const SQUEEZED: f64 = 1e-150;
/// The easings that are tried in turn while propagation finds no point: none, a few roundings, and then up to the
/// feasibility tolerance of an operand.
const EASINGS: [f64; 4] = [0.0, 1e-15, 1e-13, 1e-11];
/// The admission propagates more than once, and so must the certificate of what it finds.
const CERTIFYING_ROUNDS: usize = 3;

/// Why the constraints give no bounded set with a point in it.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// Propagation finds no point. It is a claim only if [`cannot_hold`] agrees.
    Clash,
    Failure(Failure),
    /// These variables are in no constraint.
    Unconstrained(Vec<usize>),
    Unbounded(Direction),
}

/// The constraints in the solver's terms, and how each fared.
#[derive(Default)]
pub struct FeasibleSet {
    /// All that a feasible point meets: each constraint as a difference, after the domains of its functions.
    pub conditions: Vec<Condition>,
    /// What no rule covers, each at most zero.
    pub open: Vec<Condition>,
    /// One for each of the model's constraints.
    pub grounds: Vec<Ground>,
    inequalities: Vec<Inequality>,
    equalities: Vec<Equality>,
    /// Each function with a domain in a constraint, and the node of a condition on its argument.
    domains: Vec<(Id, Id)>,
}

/// Whether propagation proves that no point meets these conditions, even to the feasibility tolerance.
pub fn cannot_hold(graph: &Graph, conditions: &[Condition]) -> bool {
    let mut ranges = vec![Interval::ALL; graph.nodes().len()];
    (0..CERTIFYING_ROUNDS).any(|_| propagate_eased(graph, conditions, &mut ranges, 2.0 * SIDE_TOLERANCE).is_none())
}

impl FeasibleSet {
    /// Unless there is an obstacle, the known set is left bounded and with an interior point. Its ranges hold either way.
    pub fn admit(problem: &Problem, deadline: Deadline) -> (Curvature<'_>, Self, Result<(), Obstacle>) {
        Self::admit_within(problem, &[], deadline)
    }

    /// The same, given proved bounds on the first variables or on all.
    pub fn admit_within<'a>(
        problem: &'a Problem,
        bounds: &[Interval],
        deadline: Deadline,
    ) -> (Curvature<'a>, Self, Result<(), Obstacle>) {
        let mut attempt = 0;
        loop {
            let mut rules = Curvature::new(Bounds::new(problem, deadline, EASINGS[attempt]));
            rules.known.variables.iter().zip(bounds).for_each(|(&id, &own)| rules.known.ranges[id] = own);
            let mut set = Self::stated(&mut rules.known);
            let outcome = set.accept_all(&mut rules);
            attempt += 1;
            let is_narrow_miss =
                matches!(outcome, Err(Obstacle::Clash)) && !cannot_hold(&rules.known.graph, &set.conditions);
            if !is_narrow_miss || attempt == EASINGS.len() {
                return (rules, set, outcome);
            }
        }
    }

    fn stated(known: &mut Bounds) -> Self {
        let problem = known.problem;
        let mut set = Self { grounds: vec![Ground::Linear; problem.constraints.len()], ..Self::default() };
        let mut seen = vec![false; known.graph.nodes().len()];
        let constants = known.values_at(&vec![f64::NAN; known.variables.len()]);
        for (source, constraint) in problem.constraints.iter().enumerate() {
            let (left, right) = (constraint.left, constraint.right);
            for id in known.needed(&[left, right], |id| seen[id]) {
                seen[id] = true;
                let Node::Apply(function, u) = known.graph[id] else { continue };
                for sign in [1.0, -1.0] {
                    let end = (function.domain() * sign).lo;
                    if (known.ranges[u] * sign).lo < end {
                        let opposite = known.scaled(-sign, u);
                        let node = known.plus(opposite, end);
                        set.conditions.push(Condition { node, allowed: Interval::at_most(0.0), source });
                        set.domains.push((id, node));
                    }
                }
            }
            let node = known.add(Node::Sum(vec![(1.0, left), (-1.0, right)]));
            let allowed = if constraint.relation == Relation::Equal { Interval::ZERO } else { Interval::at_most(0.0) };
            // A difference of two numbers has lost the sizes from which their tolerance comes.
            if known.graph.as_constant(node).is_none() || missed_by(&known.graph, &[], constraint, &constants).is_some()
            {
                set.conditions.push(Condition { node, allowed, source });
            }
        }
        if known.easing > 0.0 {
            // A stated bound is not eased, so that a variable that is fixed stays so.
            for &Condition { node, allowed, .. } in &set.conditions {
                let Affine { terms, constant } = known.affine(node);
                if let (true, &[(index, slope)]) = (known.is_affine(node), &terms[..]) {
                    let range = &mut known.ranges[known.variables[index]];
                    *range =
                        range.meet((allowed - constant) / slope).filter(|_| !slope.contains(0.0)).unwrap_or(*range);
                }
            }
        }
        set
    }

    fn accept_all(&mut self, rules: &mut Curvature) -> Result<(), Obstacle> {
        let known = &mut rules.known;
        rules.program.boxed = self.conditions.iter().any(|condition| !known.is_affine(condition.node));
        for condition in self.take_box(known)?.into_iter().chain(self.conditions.clone()) {
            let Condition { node, allowed, source } = condition;
            if !known.is_affine(node) {
                let sides = if allowed.lo == 0.0 { vec![node, known.scaled(-1.0, node)] } else { vec![node] };
                self.open.extend(sides.into_iter().map(|node| Condition {
                    node,
                    allowed: Interval::at_most(0.0),
                    source,
                }));
                continue;
            }
            let form = known.affine(node).plus(Interval::point(-allowed.hi));
            if allowed.lo == allowed.hi {
                self.equalities.push(Equality { form, residual: Interval::ZERO, sources: vec![source] });
            } else {
                self.inequalities.push(Inequality { form: form.into(), source });
            }
            known.accepted.push(condition);
        }
        narrow(rules)?;
        while self.accept_some(rules) {
            narrow(rules)?;
        }
        self.bound_the_box(rules)?;
        loop {
            self.find_interior(rules).map_err(Obstacle::Failure)?;
            if !self.accept_some(rules) {
                return Ok(());
            }
            narrow(rules)?;
        }
    }

    /// A box is convex whatever gave it, so all the constraints may narrow it. Returns the equalities that they force
    /// on the arguments of curved ones, as `norm(x − y) ≤ 0` does.
    fn take_box(&self, known: &mut Bounds) -> Result<Vec<Condition>, Obstacle> {
        let ranges = known.narrowed(&self.conditions, known.ranges.clone()).ok_or(Obstacle::Clash)?;
        known.variables.iter().for_each(|&id| known.ranges[id] = ranges[id]);
        let mut forced: Vec<Condition> = Vec::new();
        for &Condition { node, source, .. } in self.conditions.iter().filter(|own| !known.is_affine(own.node)) {
            for id in known.graph.below([node], |id| known.is_affine(id)) {
                let is_sum = known.is_affine(id) && matches!(known.graph[id], Node::Sum(_));
                if is_sum && ranges[id].width() == 0.0 && forced.iter().all(|other| other.node != id) {
                    forced.push(Condition { node: id, allowed: ranges[id], source });
                }
            }
        }
        Ok(forced)
    }

    /// Says whether any open condition was accepted. Those that cannot bind are dropped.
    fn accept_some(&mut self, rules: &mut Curvature) -> bool {
        let mut accepted = Vec::new();
        // Accepting a constraint assumes the domains of its parts, so their conditions must be settled without it.
        let mut in_doubt: Vec<Id> = Vec::new();
        for condition in std::mem::take(&mut self.open) {
            let Condition { node, source, .. } = condition;
            let waits = !in_doubt.is_empty()
                && rules.known.graph.below([node], |_| false).iter().any(|id| in_doubt.contains(id));
            let Some((forms, ground)) = (!waits).then(|| rows::convex_rows(rules, node)).flatten() else {
                in_doubt.extend(self.domains.iter().filter(|domain| domain.1 == node).map(|domain| domain.0));
                self.open.push(condition);
                continue;
            };
            // A row that is constant and may hold says nothing.
            let forms = forms.into_iter().filter(|form| form.as_constant().is_none_or(|constant| constant.lo > 0.0));
            self.inequalities.extend(forms.map(|form| Inequality { form, source }));
            accepted.extend((ground != Ground::Idle).then_some(condition));
            self.grounds[source] = self.grounds[source].max(ground);
        }
        rules.known.accepted.extend_from_slice(&accepted);
        !accepted.is_empty()
    }

    fn find_interior(&self, rules: &mut Curvature) -> Result<(), Failure> {
        rules.set_interior(None);
        rules.samples.clear();
        rules.forget_failures();
        rules.copy_bounds();
        let fixed = |(index, range): (usize, Interval)| {
            let middle = Interval::point(if range.contains(0.0) { 0.0 } else { range.middle() });
            let (form, residual) = (Affine::variable(index).plus(-middle), range - middle);
            let is_fixed = range.is_finite() && range.width() <= (FIXED * range.size()).max(SQUEEZED);
            is_fixed.then(|| Equality { form, residual, sources: Vec::new() })
        };
        let fixed = rules.known.bounding_box().into_iter().enumerate().filter_map(fixed);
        rules.program.equalities = fixed.chain(self.equalities.iter().cloned()).collect();
        rules.program.inequalities = self.inequalities.clone();
        let interior = rules.program.interior(rules.known.deadline)?;
        rules.set_interior(Some(interior));
        Ok(())
    }
}

fn narrow(rules: &mut Curvature) -> Result<(), Obstacle> {
    rules.forget_failures();
    if rules.known.deadline.passed() {
        return Err(Obstacle::Failure(Failure::Numerical));
    }
    rules.known.propagate().ok_or(Obstacle::Clash)
}
