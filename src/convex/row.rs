//! A row in free coordinates, with the value and the gradient of its last evaluation.

use super::compiled_atom::CompiledAtom;
use super::factor::Sparse;
use super::reduction::{ReducedAffine, Reduction};
use super::{Form, Mask};

/// A form in free coordinates. Its atoms are numbered as the system holds them.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub affine: ReducedAffine,
    pub atoms: Vec<(usize, f64)>,
}

impl Part {
    pub fn new(form: &Form, reduction: &Reduction, atoms: &[CompiledAtom]) -> Self {
        let place = |index: usize| atoms.partition_point(|atom| atom.index < index);
        let atoms = form.atoms.iter().map(|&(index, coefficient)| (place(index), coefficient.middle())).collect();
        Self { affine: reduction.image(&form.affine), atoms }
    }

    #[inline]
    pub fn value(&self, y: &[f64], atoms: &[CompiledAtom]) -> f64 {
        self.atoms.iter().fold(self.affine.value(y), |sum, &(atom, coefficient)| sum + coefficient * atoms[atom].value)
    }

    /// Adds a multiple of the gradient to `dense`, and returns the value.
    #[inline(always)]
    fn evaluate(&self, y: &[f64], atoms: &[CompiledAtom], dense: &mut [f64], factor: f64) -> f64 {
        let mut value = 0.0;
        for &(index, slope) in &self.affine.slope.entries {
            value += slope * y[index];
            dense[index] += factor * slope;
        }
        value += self.affine.constant;
        for &(atom, coefficient) in &self.atoms {
            value += coefficient * atoms[atom].value;
            atoms[atom].gradient.add_to(dense, factor * coefficient);
        }
        value
    }
}

/// `base − level × second + shift − tau_weight × τ ≤ 0`.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub owners: Mask,
    pub base: Part,
    pub second: Option<Box<Part>>,
    pub level: f64,
    pub shift: f64,
    tau_weight: f64,
    pub value: f64,
    /// With τ last, if the row is soft.
    pub gradient: Sparse,
    pub slack: f64,
    pub multiplier: f64,
    /// What slack × multiplier is to become, and the part of the row's change that its gradient misses.
    pub target_product: f64,
    pub correction: f64,
    pub slack_step: f64,
    pub multiplier_step: f64,
    /// The weight of the quadratic penalty with which the active-set method holds it.
    pub penalty: f64,
}

impl Row {
    pub fn new(base: Part, second: Option<Part>, owners: Mask, atoms: &[CompiledAtom]) -> Self {
        let mut row =
            Self { owners, gradient: base.affine.slope.clone(), base, second: second.map(Box::new), ..Self::default() };
        if !row.is_linear() {
            let parts = std::iter::once(&row.base).chain(row.second.as_deref());
            let slopes = parts
                .flat_map(|part| part.atoms.iter().map(|term| &atoms[term.0].gradient).chain([&part.affine.slope]));
            row.gradient = Sparse::pattern(slopes);
        }
        row
    }

    /// Whether its gradient never changes.
    pub fn is_linear(&self) -> bool {
        self.base.atoms.is_empty() && self.second.is_none()
    }

    pub fn tau_weight(&self) -> f64 {
        self.tau_weight
    }

    /// `tau` is τ's place among the coordinates.
    pub fn set_tau_weight(&mut self, tau_weight: f64, tau: usize) {
        if self.tau_weight != 0.0 {
            self.gradient.entries.pop();
        }
        if tau_weight != 0.0 {
            self.gradient.entries.push((tau, -tau_weight));
        }
        self.tau_weight = tau_weight;
    }

    #[inline]
    pub fn for_each_atom(&self, mut visit: impl FnMut(usize, f64)) {
        self.base.atoms.iter().for_each(|&(atom, coefficient)| visit(atom, coefficient));
        self.second
            .iter()
            .flat_map(|part| &part.atoms)
            .for_each(|&(atom, coefficient)| visit(atom, -self.level * coefficient));
    }

    /// The size of the terms that make up the value, which sets its rounding error.
    pub fn size(&self, y: &[f64], atoms: &[CompiledAtom]) -> f64 {
        let second = self.second.as_ref().map_or(0.0, |part| self.level * part.affine.constant);
        let mut size = self.base.affine.constant.abs() + second.abs() + self.gradient.size(y);
        self.for_each_atom(|atom, coefficient| size += (coefficient * atoms[atom].value).abs());
        size
    }

    #[inline(always)]
    pub fn evaluate(&mut self, y: &[f64], atoms: &[CompiledAtom], dense: &mut [f64]) {
        if self.is_linear() {
            self.value = self.base.affine.constant + self.shift + self.gradient.dot(y);
            return;
        }
        let tau = y.len() - 1;
        self.value = self.base.evaluate(y, atoms, dense, 1.0) + self.shift;
        if let Some(second) = &self.second {
            self.value -= self.level * second.evaluate(y, atoms, dense, -self.level);
        }
        self.value -= self.tau_weight * y[tau];
        dense[tau] = -self.tau_weight;
        self.gradient.take_from(dense);
    }
}
