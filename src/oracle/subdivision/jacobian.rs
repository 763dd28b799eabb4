//! The columns' values at one point, and their gradients in the inputs that may move.

use crate::certify::boxes::{Lifted, Linear, Operation};
use crate::convex::add_scaled;

/// Stands in for the infinite slope of a root at zero.
const STEEPEST: f64 = 1e6;

#[derive(Default)]
pub struct Jacobian {
    pub values: Vec<f64>,
    /// The inputs that may move, each with the unit in which it does.
    pub free: Vec<(usize, f64)>,
    /// By columns, with one more place than there are free inputs, which stays zero.
    gradients: Vec<f64>,
    pub work: u64,
}

impl Jacobian {
    pub fn evaluate(&mut self, lifted: &Lifted, inputs: &[f64]) {
        self.values.clear();
        self.values.extend_from_slice(inputs);
        for operation in &lifted.operations[inputs.len()..] {
            self.values.push(operation.value(&self.values));
            self.work += operation.work() / 4;
        }
    }

    /// At the point that was evaluated last. A kink takes one side.
    pub fn differentiate(&mut self, lifted: &Lifted) {
        let (size, values) = (self.free.len() + 1, &self.values);
        self.gradients.clear();
        self.gradients.resize(values.len() * size, 0.0);
        self.free.iter().enumerate().for_each(|(k, &(input, unit))| self.gradients[input * size + k] = unit);
        for (column, operation) in lifted.operations.iter().enumerate().skip(lifted.inputs.len()) {
            let (earlier, own) = self.gradients.split_at_mut(column * size);
            let mut add = |slope: f64, operand: usize| {
                let slope = if slope.is_finite() { slope } else { STEEPEST.copysign(slope) };
                add_scaled(&mut own[..size], slope, &earlier[operand * size..][..size]);
                self.work += 8 + size as u64 / 2;
            };
            match *operation {
                Operation::Input | Operation::Step(_) => {}
                Operation::Linear(ref form) => form.terms.iter().for_each(|&(a, operand)| add(a.middle(), operand)),
                Operation::Product(a, b) => [(values[b], a), (values[a], b)].into_iter().for_each(|(s, k)| add(s, k)),
                Operation::Quotient(a, b) => {
                    add(1.0 / values[b], a);
                    add(-values[column] / values[b], b);
                }
                Operation::Apply(function, a) => add(function.jet(values[a])[1], a),
                Operation::Max(ref operands) => {
                    operands.iter().find(|&&a| values[a] == values[column]).into_iter().for_each(|&a| add(1.0, a));
                }
                Operation::Choice(step, a, b) => add(1.0, if values[step] < 0.5 { a } else { b }),
            }
            self.work += operation.work() / 3;
        }
    }

    pub fn gradient(&self, column: usize) -> &[f64] {
        let size = self.free.len() + 1;
        &self.gradients[column * size..][..size]
    }

    pub fn add_gradient_of(&self, form: &Linear, sum: &mut [f64]) {
        form.terms.iter().for_each(|&(a, column)| add_scaled(sum, a.middle(), self.gradient(column)));
    }
}
