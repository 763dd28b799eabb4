//! The rules that prove a node convex or quasiconvex, and the convex programme that they write as they go.
//!
//! A rule needs signs, and a sign may need a convex solve, so both live here. Where a rule holds only up to rounding,
//! a proved bound on its error goes into the form that it gives.

mod asymptotic;
mod composition;
mod derivative;
mod monomial;
mod perspective;
mod quadratic;
mod quasi;
mod reasons;
mod secant;
mod semidefinite;
mod signs;
mod single;

pub use composition::Epigraph;
pub use quasi::Quasi;
pub use reasons::{Reason, number, shape, significant};
pub use signs::{FINENESS, Need};

use foldhash::HashMap;

use super::bounds::Bounds;
use crate::convex::{CompiledProgram, Failure, Form, Interior, Program, Statement};
use crate::expr::{Id, Interval};

/// The operations that drawing samples may take. One step of hit-and-run evaluates the constraints about 40 times.
const SAMPLING_BUDGET: usize = 4_000_000 / 40;
const FEWEST_STEPS: usize = 8;
const MOST_STEPS: usize = 100;
/// A failed proof may stop at the first factor that grazes zero, so each round of rewriting can uncover another.
const MOST_REWRITINGS: usize = 5;
/// A proof whose error is above this share of a typical value would be true, but too weak to close the gap.
const NEGLIGIBLE: f64 = 1e-6;

/// The form, with an error carried into its constant. `None` if the error has no bound.
fn carrying(form: Form, error: f64) -> Option<Form> {
    error.is_finite().then(|| form.within(error))
}

pub struct Curvature<'a> {
    pub known: Bounds<'a>,
    pub program: Program,
    /// Present once the known set is bounded, which is when convex solves can settle signs.
    pub interior: Option<Interior>,
    /// Points of the known set, once they have been drawn.
    pub samples: Vec<Vec<f64>>,
    /// The values at the interior point of as many nodes as have been asked for.
    center_values: Vec<f64>,
    lifts: HashMap<(Id, bool), Option<Epigraph>>,
    quasis: HashMap<(Id, bool), Option<Quasi>>,
    /// The lowest point that was found for each question.
    answered: HashMap<signs::Question, Option<Vec<f64>>>,
    findings: Vec<single::Remembered>,
}

impl<'a> Curvature<'a> {
    pub fn new(known: Bounds<'a>) -> Self {
        let program = Program { bounds: known.bounding_box(), ..Program::default() };
        let (interior, samples, center_values, lifts, quasis, answered, findings) = Default::default();
        Self { known, program, interior, samples, center_values, lifts, quasis, answered, findings }
    }

    /// Tries a proof on a node, and then on ever simpler ones. `prove` is told how far each may be from the first.
    pub fn proved<T>(&mut self, id: Id, prove: impl Fn(&mut Self, Id, f64) -> Option<T>) -> Option<T> {
        let (mut node, mut error) = (id, Interval::ZERO);
        for _ in 0..MOST_REWRITINGS {
            if let Some(proof) = prove(self, node, error.size()) {
                return Some(proof);
            }
            let twin = self.known.simplified(node)?;
            (node, error) = (twin.node, error + twin.error);
            (error.size() <= NEGLIGIBLE * self.center_value(id).abs().max(1.0)).then_some(())?;
        }
        None
    }

    /// What failed on a larger set may succeed on the present one.
    pub fn forget_failures(&mut self) {
        self.lifts.retain(|_, lifted| lifted.is_some());
        self.quasis.clear();
        self.answered.clear();
    }

    pub fn set_interior(&mut self, interior: Option<Interior>) {
        self.interior = interior;
        self.center_values.clear();
    }

    pub fn center(&self) -> Option<Vec<f64>> {
        self.interior.as_ref().map(|interior| self.within_box(&interior.z))
    }

    /// NaN if there is no center yet.
    pub fn center_value(&mut self, id: Id) -> f64 {
        let Some(interior) = &self.interior else { return f64::NAN };
        for node in self.known.graph.nodes().iter().take(id + 1).skip(self.center_values.len()) {
            self.center_values.push(node.value(&interior.z, |operand| self.center_values[operand]));
        }
        self.center_values[id]
    }

    /// The model's own variables at a point of the method's, which rounding may have left just outside their box.
    pub fn within_box(&self, z: &[f64]) -> Vec<f64> {
        self.known.variables.iter().zip(z).map(|(&id, &x)| self.known.ranges[id].clamp(x)).collect()
    }

    pub fn draw_samples(&mut self) {
        if self.samples.is_empty()
            && let Ok(mut compiled) = self.minimizer(&[])
        {
            let steps = (SAMPLING_BUDGET / self.known.sweep_cost()).clamp(FEWEST_STEPS, MOST_STEPS);
            self.samples = compiled.hit_and_run(&self.program, steps).iter().map(|x| self.within_box(x)).collect();
        }
    }

    /// Brings the programme's box up to date.
    pub fn copy_bounds(&mut self) {
        self.program.bounds = self.program.box_from(&self.known.variables, &self.known.ranges);
    }

    /// The known set, compiled to minimise the largest of these forms.
    pub fn minimizer(&mut self, targets: &[Form]) -> Result<CompiledProgram, Failure> {
        self.compile(targets.iter().map(|form| Statement::new(form.clone(), None, 1)).collect())
    }

    pub fn compile(&mut self, targets: Vec<Statement>) -> Result<CompiledProgram, Failure> {
        self.copy_bounds();
        let interior = self.interior.as_ref().ok_or(Failure::Numerical)?;
        CompiledProgram::new(&self.program, &interior.z, targets, self.known.deadline)
    }
}
