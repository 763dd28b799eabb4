//! Writes what no rule covers in a form that the barrier method can search locally, and finds the points that it starts
//! from. None of it supports a bound.

use super::curvature::Curvature;
use super::model::Local;
use crate::convex::{Aim, Atom, AtomKind, Auxiliary, CompiledProgram, Definition, Failure, Form, Statement};
use crate::expr::propagate::Condition;
use crate::expr::{Function, Id, Interval, Node, Tape};

/// A Hessian of more inputs than this is too dear to decompose whole, so each term gets its own.
const MOST_JOINT_INPUTS: usize = 30;
/// Beyond this many, kinks get no variable of their own, which keeps the programme within its limit.
const MOST_KINKS: usize = 1000;
/// With fewer feasible samples than this, more are sought by descent.
const ENOUGH_FEASIBLE: usize = 24;
/// Such a descent starts with a barrier that keeps it in its valley, and ends far within the feasibility tolerance.
const FIRST_BARRIER: f64 = 1e-3;
const TO_FEASIBILITY: Aim = Aim { gap: 1e-13, share: 1e-3 };
/// Where a denominator is larger than this, its ratio is too flat for the method to start from.
const FLAT: f64 = 1e30;
/// Each move of the center leaves a thousandth of its way to a sample, so these span a box of 1e15.
const MOST_MOVES: usize = 5;

pub struct LocalForms<'r, 'a> {
    rules: &'r mut Curvature<'a>,
}

impl<'r, 'a> LocalForms<'r, 'a> {
    pub fn new(rules: &'r mut Curvature<'a>) -> Self {
        Self { rules }
    }

    /// A form for sign × node, whose outer kinks are lifted.
    pub fn form(&mut self, id: Id, sign: f64) -> Form {
        if let Some(lifted) = self.rules.convex(id, sign) {
            return lifted.form;
        }
        let expansion = self.rules.known.expand(id, sign);
        let mut parts = vec![(Interval::ONE, Form::from(expansion.affine))];
        let mut smooth = Vec::new();
        for (weight, term) in expansion.terms {
            let side = weight.middle().signum();
            let operands: Vec<(Id, f64)> = match self.rules.known.graph[term] {
                Node::Max(ref ids) if side > 0.0 => ids.iter().map(|&id| (id, side)).collect(),
                Node::Min(ref ids) if side < 0.0 => ids.iter().map(|&id| (id, side)).collect(),
                Node::Apply(Function::Abs, u) if side > 0.0 => vec![(u, 1.0), (u, -1.0)],
                _ => Vec::new(),
            };
            let originals = self.rules.known.variables.len();
            let has_kink = |form: &Form| form.affine.terms.iter().any(|&(variable, _)| variable >= originals);
            if let Some(lifted) = self.rules.convex(term, side).filter(|lifted| has_kink(&lifted.form)) {
                parts.push((weight.abs(), lifted.form));
            } else if operands.is_empty() || self.rules.program.auxiliaries.len() > MOST_KINKS {
                smooth.push((weight.middle(), term));
            } else {
                let forms = operands.into_iter().map(|(id, sign)| self.form(id, sign)).collect();
                parts.push((weight.abs(), self.rules.epigraph(term, side, forms).into()));
            }
        }
        let joint = self.record(&smooth).1.len() <= MOST_JOINT_INPUTS;
        for terms in smooth.chunks(if joint { smooth.len().max(1) } else { 1 }) {
            let (tape, inputs) = self.record(terms);
            let arguments = inputs.into_iter().map(|input| self.rules.known.affine(input)).collect();
            parts.push((Interval::ONE, self.rules.program.add_atom(Atom::new(AtomKind::Opaque(tape), arguments))));
        }
        Form::combine(parts.iter().map(|(weight, form)| (*weight, form)))
    }

    fn record(&self, terms: &[(f64, Id)]) -> (Tape, Vec<Id>) {
        Tape::record(&self.rules.known.graph, terms, |id| self.rules.known.is_argument(id))
    }

    /// A variable that is at least zero and at least each open condition's excess, relative to its spread.
    fn violation(&mut self, open: &[Condition]) -> Form {
        let values: Vec<Vec<f64>> = self.rules.samples.iter().map(|x| self.rules.known.values_at(x)).collect();
        let mut forms = vec![Form::default()];
        for condition in open {
            let mut sizes: Vec<f64> =
                values.iter().map(|values| values[condition.node].abs()).filter(|&size| size > 0.0).collect();
            sizes.sort_by(f64::total_cmp);
            let typical = sizes.get(sizes.len() / 2).copied().filter(|size| size.is_finite()).unwrap_or(1.0);
            forms.push(self.form(condition.node, 1.0).times(1.0 / typical));
        }
        let auxiliary = Auxiliary { definition: Definition::Max(forms), node: None };
        self.rules.program.add_auxiliary(auxiliary, Interval::NONNEGATIVE).into()
    }

    /// The samples that are feasible, and points reached from others by minimising the violation. There may be none.
    pub fn search(&mut self, open: &[Condition]) -> Result<Local, Failure> {
        self.rules.draw_samples();
        let violation = (!open.is_empty()).then(|| self.violation(open));
        self.move_center_where_defined(open);
        let is_feasible = |rules: &Curvature, x: &[f64]| rules.known.is_feasible(&rules.known.values_at(x));
        let rules = &mut *self.rules;
        let mut starts: Vec<Vec<f64>> = rules.samples.iter().filter(|x| is_feasible(rules, x)).cloned().collect();
        if let Some(violation) = violation.as_ref().filter(|_| starts.len() < ENOUGH_FEASIBLE) {
            let mut compiled = rules.minimizer(std::slice::from_ref(violation))?;
            for x in rules.samples.iter().step_by(2).take(2 * ENOUGH_FEASIBLE) {
                if !rules.known.deadline.passed() && compiled.place(&rules.program, x) {
                    compiled.system.barrier(FIRST_BARRIER, TO_FEASIBILITY);
                    starts.extend(Some(rules.within_box(&compiled.variables())).filter(|x| is_feasible(rules, x)));
                }
            }
        }
        Ok(Local { starts, violation })
    }

    /// Every row must be finite at the center, which may happen to lie on a pole of an open condition.
    fn move_center_where_defined(&mut self, open: &[Condition]) {
        let rules = &mut *self.rules;
        let goals = rules.known.problem.objectives.iter().map(|goal| goal.node);
        let nodes: Vec<Id> = open.iter().map(|condition| condition.node).chain(goals).collect();
        if nodes.iter().all(|&node| rules.center_value(node).is_finite()) {
            return;
        }
        let is_defined = |values: Vec<f64>| nodes.iter().all(|&node| values[node].is_finite());
        if let Some(x) = rules.samples.iter().step_by(2).find(|x| is_defined(rules.known.values_at(x))).cloned() {
            self.move_center(&x);
        }
    }

    /// Moves the center next to a point of the known set.
    fn move_center(&mut self, x: &[f64]) -> Option<()> {
        let (mut compiled, mut interior) = (self.rules.minimizer(&[]).ok()?, self.rules.interior.clone()?);
        compiled.place(&self.rules.program, x).then_some(())?;
        interior.z = compiled.variables();
        self.rules.set_interior(Some(interior));
        Some(())
    }

    /// Compiles the targets. If they overflow at the center, as `x / exp(x)` does in the middle of [0, 2000], the center
    /// moves to where the numbers are smaller.
    pub fn compile_within_range(
        &mut self,
        targets: Vec<Statement>,
        denominators: &[&Form],
    ) -> Result<CompiledProgram, Failure> {
        for _ in 0..MOST_MOVES {
            let rules = &mut *self.rules;
            let compiled = rules.compile(targets.clone());
            let center = rules.center().ok_or(Failure::Numerical)?;
            let is_flat = denominators.iter().any(|form| rules.program.tight_value(form, &center) > FLAT);
            if !(is_flat || matches!(compiled, Err(Failure::Numerical))) {
                return compiled;
            }
            rules.draw_samples();
            let largest = |values: &[f64]| values.iter().fold(0.0, |size: f64, v| size.max(v.abs().min(f64::INFINITY)));
            let sized = rules.samples.iter().map(|x| ([largest(&rules.known.values_at(x)), largest(x)], x));
            let tamest = sized.min_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
            if tamest.map(|sample| sample.1.clone()).and_then(|x| self.move_center(&x)).is_none() {
                return compiled;
            }
        }
        self.rules.compile(targets)
    }
}
