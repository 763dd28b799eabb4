//! Named points in decision space, such as the towns of a location problem.
//!
//! A constant vector is one if the model subtracts it from the variables. A vector of prices or returns is not.

use super::Lowering;
use super::value::{Dimensions, Value};
use crate::language::syntax::{Expression, Form};

/// More would hide the picture.
const MOST: usize = 30;

impl Lowering<'_> {
    /// Looks at one difference, `x - town` or `x[1] - town[1]`.
    pub(super) fn find_landmark(&mut self, variables: &Value, written: &Expression, point: &Value) {
        let count = self.variables.len();
        if !matches!(count, 2 | 3) || self.landmarks.len() == MOST || point.at(0).as_constant().is_none() {
            return;
        }
        let place = |at: usize| self.builder.variable(variables.at(at));
        let is_all = variables.shape() == Dimensions::Vector(count) && (0..count).all(|at| place(at) == Some(at));
        let whole = |base: &Expression| Some((&self.names[base.name()?].text, self.values[base.name()?].as_ref()?));
        let landmark = match &written.form {
            Form::Name(symbol) if is_all => Some((self.names[*symbol].text.clone(), point.clone())),
            Form::Index(base, _) if is_all => whole(base).and_then(|(name, matrix)| {
                let row = matrix.terms().chunks(count).take(MOST).position(|row| row == point.terms())?;
                let number = || format!("{name}[{}]", row + self.first_index(base.name()));
                Some((
                    self.labels(base, 0).and_then(|labels| labels.get(row).cloned()).unwrap_or_else(number),
                    point.clone(),
                ))
            }),
            Form::Index(base, _) if variables.is_scalar() && place(0) == Some(0) => whole(base)
                .filter(|(_, vector)| vector.at(0) == point.at(0))
                .map(|(name, vector)| (name.clone(), vector.clone())),
            _ => None,
        };
        if let Some((name, point)) = landmark.filter(|(_, point)| point.shape() == Dimensions::Vector(count))
            && self.landmarks.iter().all(|(known, _)| *known != name)
        {
            self.landmarks.extend(point.as_numbers().map(|numbers| (name, numbers)));
        }
    }
}
