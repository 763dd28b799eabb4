//! Atoms and rows in free coordinates, with the values and derivatives of their last evaluation.

use nalgebra::DMatrix;

use super::factor::{Sparse, add_scaled, dot};
use super::reduction::{Image, Reduction};
use super::{Atom, Form, Mask, Shape};
use crate::expr::Interval;

/// yᵀ H y / 2 + slope · y + constant over an atom's pattern: a constant Hessian is kept as a matrix.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub hessian: Vec<f64>,
    slope: Vec<f64>,
    constant: f64,
    gathered: Vec<f64>,
}

impl Block {
    fn new(matrix: &[f64], arguments: &[Image], pattern: &Sparse) -> Self {
        let size = pattern.entries.len();
        let place = |index: usize| pattern.entries.partition_point(|entry| entry.0 < index);
        let local =
            |image: &Image| Sparse { entries: image.slope.entries.iter().map(|&(k, a)| (place(k), a)).collect() };
        let slopes: Vec<Sparse> = arguments.iter().map(local).collect();
        let offsets: Vec<f64> = arguments.iter().map(|image| image.constant).collect();
        let mut block =
            Self { hessian: vec![0.0; size * size], slope: vec![0.0; size], constant: 0.0, gathered: vec![0.0; size] };
        for ((row, own), offset) in matrix.chunks(arguments.len()).zip(&slopes).zip(&offsets) {
            let pull = dot(row, &offsets);
            block.constant += offset * pull;
            own.add_to(&mut block.slope, 2.0 * pull);
            block.gathered.fill(0.0);
            row.iter().zip(&slopes).for_each(|(&entry, other)| other.add_to(&mut block.gathered, 2.0 * entry));
            own.entries
                .iter()
                .for_each(|&(k, a)| add_scaled(&mut block.hessian[k * size..][..size], a, &block.gathered));
        }
        block
    }

    /// Calls `visit` with each place in the pattern, that entry of v, and that entry of H v.
    fn multiply(&mut self, pattern: &Sparse, v: &[f64], mut visit: impl FnMut(usize, f64, f64)) {
        self.gathered.iter_mut().zip(&pattern.entries).for_each(|(entry, &(index, _))| *entry = v[index]);
        let rows = self.hessian.chunks_exact(self.gathered.len().max(1));
        rows.enumerate().for_each(|(k, row)| visit(k, self.gathered[k], dot(row, &self.gathered)));
    }
}

#[derive(Clone, Debug)]
pub struct CompiledAtom {
    /// Its place in the programme.
    pub index: usize,
    pub owners: Mask,
    shape: Shape,
    arguments: Vec<Image>,
    domain: Vec<Interval>,
    pub u: Vec<f64>,
    pub value: f64,
    pub gradient: Sparse,
    /// The Hessian is Σ weight × v vᵀ over these, plus the block.
    pub bends: Vec<(f64, Sparse)>,
    pub block: Option<Block>,
    /// Its coefficient in the Lagrangian.
    pub weight: f64,
    /// Half its second derivative along the last predictor step.
    pub curvature: f64,
}

impl CompiledAtom {
    pub fn new(index: usize, atom: &Atom, owners: Mask, reduction: &Reduction) -> Self {
        let arguments: Vec<Image> = atom.arguments.iter().map(|argument| reduction.image(argument)).collect();
        let gradient = Sparse::pattern(arguments.iter().map(|image| &image.slope));
        let (bends, block) = match &atom.shape {
            Shape::Quadratic(matrix) => (Vec::new(), Some(Block::new(matrix, &arguments, &gradient))),
            Shape::Curve(_) => (vec![(0.0, arguments[0].slope.clone())], None),
            Shape::Perspective => (vec![(0.0, Sparse::default()); arguments.len() - 1], None),
            Shape::Mean(_) => (vec![(0.0, gradient.clone()); arguments.len() + 1], None),
            Shape::Opaque(_) => (vec![(0.0, gradient.clone()); arguments.len()], None),
        };
        let (shape, domain, u) = (atom.shape.clone(), atom.domain.clone(), vec![0.0; arguments.len()]);
        Self {
            index,
            owners,
            shape,
            arguments,
            domain,
            u,
            value: 0.0,
            gradient,
            bends,
            block,
            weight: 0.0,
            curvature: 0.0,
        }
    }

    /// Sets the arguments. Says whether those that can move are strictly inside their domain.
    pub fn locate(&mut self, y: &[f64]) -> bool {
        let mut inside = true;
        for ((u, argument), domain) in self.u.iter_mut().zip(&self.arguments).zip(&self.domain) {
            *u = argument.value(y);
            if argument.slope.entries.is_empty() {
                *u = domain.clamp(*u);
            } else {
                inside &= domain.lo < *u && *u < domain.hi;
            }
        }
        inside
    }

    pub fn arguments_after<'a>(&'a self, step: &'a [f64]) -> impl Iterator<Item = f64> {
        self.u.iter().zip(&self.arguments).map(|(u, argument)| u + argument.slope.dot(step))
    }

    /// `dense` is zero before and after. The value is NaN outside the domain.
    pub fn evaluate(&mut self, y: &[f64], dense: &mut [f64]) {
        if let Some(block) = &mut self.block {
            let (slope, mut value) = (std::mem::take(&mut block.slope), block.constant);
            block.multiply(&self.gradient, y, |k, own, product| {
                value += own * (0.5 * product + slope[k]);
                dense[self.gradient.entries[k].0] = product + slope[k];
            });
            (block.slope, self.value) = (slope, value);
            return self.gradient.take_from(dense);
        }
        if !self.locate(y) {
            self.value = f64::NAN;
            return;
        }
        let Self { arguments, u, bends, gradient, .. } = self;
        let spread = |dense: &mut [f64], slope: &dyn Fn(usize) -> f64, onto: &mut Sparse| {
            arguments.iter().enumerate().for_each(|(k, argument)| argument.slope.add_to(dense, slope(k)));
            onto.take_from(dense);
        };
        match &self.shape {
            Shape::Curve(curve) => {
                let [value, slope, bend] = curve.jet(u[0]);
                gradient
                    .entries
                    .iter_mut()
                    .zip(&arguments[0].slope.entries)
                    .for_each(|(entry, a)| entry.1 = slope * a.1);
                (self.value, bends[0].0) = (value, if gradient.entries.is_empty() { 0.0 } else { bend });
            }
            Shape::Perspective => {
                self.value = self.shape.value(u);
                let last = u.len() - 1;
                spread(dense, &|k| if k < last { 2.0 * u[k] / u[last] } else { -self.value / u[last] }, gradient);
                for (k, (weight, v)) in bends.iter_mut().enumerate() {
                    *weight = 2.0 / u[last];
                    v.entries.clone_from(&arguments[k].slope.entries);
                    v.append(&arguments[last].slope, -u[k] / u[last]);
                }
            }
            Shape::Mean(weights) => {
                self.value = self.shape.value(u);
                spread(dense, &|k| self.value * weights[k] / u[k], gradient);
                let unused = (1.0 - weights.iter().sum::<f64>()).max(0.0);
                for (j, (weight, v)) in bends.iter_mut().enumerate() {
                    *weight = -self.value * weights.get(j).unwrap_or(&unused);
                    spread(dense, &|k| (f64::from(k == j) - weights[k]) / u[k], v);
                }
            }
            Shape::Opaque(tape) => {
                let (mut slopes, mut hessian) = (vec![0.0; u.len()], vec![0.0; u.len() * u.len()]);
                self.value = tape.differentiate(u, &mut slopes, &mut hessian);
                spread(dense, &|k| slopes[k], gradient);
                // Only a slope is needed to make progress, so a Hessian that is not finite is left out.
                hessian.iter_mut().filter(|entry| !entry.is_finite()).for_each(|entry| *entry = 0.0);
                let eigen =
                    DMatrix::from_vec(u.len(), u.len(), hessian).try_symmetric_eigen(f64::EPSILON, 100 * u.len());
                for (j, (weight, v)) in bends.iter_mut().enumerate() {
                    *weight = eigen.as_ref().map_or(0.0, |eigen| eigen.eigenvalues[j]);
                    spread(dense, &|k| eigen.as_ref().map_or(0.0, |eigen| eigen.eigenvectors[(k, j)]), v);
                }
            }
            Shape::Quadratic(_) => unreachable!("a quadratic has a block"),
        }
    }

    /// Half the second derivative along `step`.
    pub fn curvature_along(&mut self, step: &[f64]) -> f64 {
        let mut sum: f64 = self.bends.iter().map(|(weight, v)| weight * v.dot(step).powi(2)).sum();
        if let Some(block) = &mut self.block {
            block.multiply(&self.gradient, step, |_, own, product| sum += own * product);
        }
        0.5 * sum
    }
}

/// A form in free coordinates. Its atoms are numbered as the system holds them.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub affine: Image,
    pub atoms: Vec<(usize, f64)>,
}

impl Part {
    pub fn new(form: &Form, reduction: &Reduction, atoms: &[CompiledAtom]) -> Self {
        let place = |index: usize| atoms.partition_point(|atom| atom.index < index);
        let atoms = form.atoms.iter().map(|&(index, coefficient)| (place(index), coefficient.middle())).collect();
        Self { affine: reduction.image(&form.affine), atoms }
    }

    pub fn value(&self, y: &[f64], atoms: &[CompiledAtom]) -> f64 {
        self.atoms.iter().fold(self.affine.value(y), |sum, &(atom, coefficient)| sum + coefficient * atoms[atom].value)
    }

    fn add_gradient(&self, dense: &mut [f64], factor: f64, atoms: &[CompiledAtom]) {
        self.affine.slope.add_to(dense, factor);
        self.atoms.iter().for_each(|&(atom, coefficient)| atoms[atom].gradient.add_to(dense, factor * coefficient));
    }
}

/// `base − level × second + shift − soft × τ ≤ 0`.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub owners: Mask,
    pub base: Part,
    pub second: Option<Box<Part>>,
    pub level: f64,
    pub shift: f64,
    soft: f64,
    pub value: f64,
    /// With τ last, if the row is soft.
    pub gradient: Sparse,
    pub slack: f64,
    pub multiplier: f64,
    /// What slack × multiplier is to become, and the part of the row's change that its gradient misses.
    pub wanted: f64,
    pub correction: f64,
    pub slack_step: f64,
    pub multiplier_step: f64,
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

    pub fn soft(&self) -> f64 {
        self.soft
    }

    /// `tau` is τ's place among the coordinates.
    pub fn soften(&mut self, soft: f64, tau: usize) {
        if self.soft != 0.0 {
            self.gradient.entries.pop();
        }
        if soft != 0.0 {
            self.gradient.entries.push((tau, -soft));
        }
        self.soft = soft;
    }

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

    pub fn evaluate(&mut self, y: &[f64], atoms: &[CompiledAtom], dense: &mut [f64]) {
        if self.is_linear() {
            self.value = self.base.affine.constant + self.shift + self.gradient.dot(y);
            return;
        }
        let tau = y.len() - 1;
        self.value = self.base.value(y, atoms) + self.shift;
        self.base.add_gradient(dense, 1.0, atoms);
        if let Some(second) = &self.second {
            self.value -= self.level * second.value(y, atoms);
            second.add_gradient(dense, -self.level, atoms);
        }
        self.value -= self.soft * y[tau];
        dense[tau] = -self.soft;
        self.gradient.take_from(dense);
    }
}
