//! An atom in free coordinates, with the value and the derivatives of its last evaluation.

use nalgebra::DMatrix;

use super::factor::Sparse;
use super::kernels::{add_scaled, dot};
use super::reduction::{ReducedAffine, Reduction};
use super::{Atom, AtomKind, Mask};
use crate::expr::{Curve, Function, Interval};

/// The QR algorithm needs about two iterations for each eigenvalue, so this many mean that it has failed.
const EIGEN_SWEEPS: usize = 100;

/// yᵀ H y / 2 + slope · y + constant over an atom's pattern: a constant Hessian is kept as a matrix.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub hessian: Vec<f64>,
    slope: Vec<f64>,
    constant: f64,
    gathered: Vec<f64>,
}

impl Block {
    fn new(matrix: &[f64], arguments: &[ReducedAffine], pattern: &Sparse) -> Self {
        let size = pattern.entries.len();
        let place = |index: usize| pattern.entries.partition_point(|entry| entry.0 < index);
        let local = |image: &ReducedAffine| Sparse {
            entries: image.slope.entries.iter().map(|&(k, a)| (place(k), a)).collect(),
        };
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
    kind: AtomKind,
    arguments: Vec<ReducedAffine>,
    domain: Vec<Interval>,
    pub u: Vec<f64>,
    /// An opaque atom's first and second derivatives by its arguments.
    slopes: Vec<f64>,
    hessian: Vec<f64>,
    pub value: f64,
    pub gradient: Sparse,
    /// The Hessian is Σ weight × v vᵀ over these, plus the block.
    pub rank_one_terms: Vec<(f64, Sparse)>,
    pub block: Option<Block>,
    /// Its coefficient in the Lagrangian.
    pub weight: f64,
    /// Half its second derivative along the last predictor step.
    pub curvature: f64,
}

impl CompiledAtom {
    pub fn new(index: usize, atom: &Atom, owners: Mask, reduction: &Reduction) -> Self {
        let arguments: Vec<ReducedAffine> = atom.arguments.iter().map(|argument| reduction.image(argument)).collect();
        let gradient = Sparse::pattern(arguments.iter().map(|image| &image.slope));
        let (rank_one_terms, block) = match &atom.kind {
            AtomKind::Quadratic(matrix) => (Vec::new(), Some(Block::new(matrix, &arguments, &gradient))),
            AtomKind::Curve(_) => (vec![(0.0, arguments[0].slope.clone())], None),
            AtomKind::QuadOverLinear => (vec![(0.0, Sparse::default()); arguments.len() - 1], None),
            AtomKind::Perspective(_) => (vec![(0.0, gradient.clone())], None),
            AtomKind::Mean(_) => (vec![(0.0, gradient.clone()); arguments.len() + 1], None),
            AtomKind::Opaque(_) => (vec![(0.0, gradient.clone()); gradient.entries.len().min(arguments.len())], None),
        };
        let (kind, domain, u) = (atom.kind.clone(), atom.domain.clone(), vec![0.0; arguments.len()]);
        Self {
            index,
            owners,
            kind,
            arguments,
            domain,
            slopes: u.clone(),
            hessian: Vec::new(),
            u,
            value: 0.0,
            gradient,
            rank_one_terms,
            block,
            weight: 0.0,
            curvature: 0.0,
        }
    }

    /// Sets the arguments. Says whether those that can move are strictly inside their domain.
    #[inline(always)]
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
        let Self { arguments, u, slopes, rank_one_terms, gradient, .. } = self;
        let spread = |dense: &mut [f64], slope: &dyn Fn(usize) -> f64, onto: &mut Sparse| {
            arguments.iter().enumerate().for_each(|(k, argument)| argument.slope.add_to(dense, slope(k)));
            onto.take_from(dense);
        };
        match &self.kind {
            AtomKind::Curve(curve) => {
                let [value, slope, second] = curve.jet(u[0]);
                gradient
                    .entries
                    .iter_mut()
                    .zip(&arguments[0].slope.entries)
                    .for_each(|(entry, a)| entry.1 = slope * a.1);
                (self.value, rank_one_terms[0].0) = (value, if gradient.entries.is_empty() { 0.0 } else { second });
            }
            AtomKind::QuadOverLinear => {
                self.value = self.kind.value(u);
                let last = u.len() - 1;
                spread(dense, &|k| if k < last { 2.0 * u[k] / u[last] } else { -self.value / u[last] }, gradient);
                for (k, (weight, v)) in rank_one_terms.iter_mut().enumerate() {
                    *weight = 2.0 / u[last];
                    v.entries.clone_from(&arguments[k].slope.entries);
                    v.append(&arguments[last].slope, -u[k] / u[last]);
                }
            }
            AtomKind::Perspective(function) => {
                let ratio = u[0] / u[1];
                let [value, slope, second] = function.jet(ratio);
                (self.value, rank_one_terms[0].0) = (u[1] * value, second / u[1]);
                spread(dense, &|k| [slope, value - ratio * slope][k], gradient);
                spread(dense, &|k| [1.0, -ratio][k], &mut rank_one_terms[0].1);
            }
            AtomKind::Mean(weights) => {
                self.value = self.kind.value(u);
                spread(dense, &|k| self.value * weights[k] / u[k], gradient);
                let unused = (1.0 - weights.iter().sum::<f64>()).max(0.0);
                for (j, (weight, v)) in rank_one_terms.iter_mut().enumerate() {
                    *weight = -self.value * weights.get(j).unwrap_or(&unused);
                    spread(dense, &|k| (f64::from(k == j) - weights[k]) / u[k], v);
                }
            }
            AtomKind::Opaque(tape) => {
                self.value = tape.differentiate(u, slopes, &mut []);
                spread(dense, &|k| slopes[k], gradient);
            }
            AtomKind::Quadratic(_) => unreachable!("a quadratic has a block"),
        }
    }

    pub fn arguments_at<'a>(&'a self, y: &'a [f64]) -> impl Iterator<Item = f64> {
        self.arguments.iter().map(|argument| argument.value(y))
    }

    /// Whether its Hessian is the same everywhere.
    pub fn is_quadratic(&self) -> bool {
        let is_square = matches!(self.kind, AtomKind::Curve(Curve::Simple(Function::Power(2.0))));
        self.block.is_some() || (is_square && self.domain[0] == Interval::ALL)
    }

    pub fn is_opaque(&self) -> bool {
        matches!(self.kind, AtomKind::Opaque(_))
    }

    /// Its rank-one terms in the Lagrangian's Hessian.
    pub fn weighted_terms(&self) -> impl Iterator<Item = (f64, &Sparse)> {
        self.rank_one_terms.iter().map(|(second, v)| (self.weight * second, v))
    }

    /// An opaque atom's rank-one terms are the eigenvectors of its Hessian. They are too dear to find at every evaluation.
    /// `widths` are the coordinates' units, and `dense` is as for [`Self::evaluate`].
    pub fn update_hessians(&mut self, widths: &[f64], dense: &mut [f64]) {
        let Self { kind: AtomKind::Opaque(tape), arguments, u, slopes, hessian, rank_one_terms, gradient, .. } = self
        else {
            return;
        };
        hessian.resize(u.len() * u.len(), 0.0);
        tape.differentiate(u, slopes, hessian);
        // Only a slope is needed to make progress, so a Hessian that is not finite is left out.
        hessian.iter_mut().filter(|entry| !entry.is_finite()).for_each(|entry| *entry = 0.0);
        if let ([(weight, v)], [argument]) = (&mut rank_one_terms[..], &arguments[..]) {
            *weight = hessian[0];
            return v.entries.clone_from(&argument.slope.entries);
        }
        let (size, by_coordinates) = (rank_one_terms.len(), rank_one_terms.len() == gradient.entries.len());
        let unit = |k: usize| widths[gradient.entries[k].0];
        let entries = if by_coordinates {
            let mut scaled = Block::new(hessian, arguments, gradient).hessian;
            scaled.iter_mut().enumerate().for_each(|(k, entry)| *entry *= 0.5 * unit(k / size) * unit(k % size));
            scaled
        } else {
            hessian.clone()
        };
        let eigen = (size > 0)
            .then(|| DMatrix::from_vec(size, size, entries).try_symmetric_eigen(f64::EPSILON, EIGEN_SWEEPS * size));
        let Some(eigen) = eigen.flatten() else { return rank_one_terms.iter_mut().for_each(|term| term.0 = 0.0) };
        for (j, (weight, v)) in rank_one_terms.iter_mut().enumerate() {
            *weight = eigen.eigenvalues[j];
            if by_coordinates {
                v.entries.iter_mut().enumerate().for_each(|(k, entry)| entry.1 = eigen.eigenvectors[(k, j)] / unit(k));
            } else {
                arguments.iter().enumerate().for_each(|(k, own)| own.slope.add_to(dense, eigen.eigenvectors[(k, j)]));
                v.take_from(dense);
            }
        }
    }

    /// Half the second derivative along `step`.
    pub fn curvature_along(&mut self, step: &[f64]) -> f64 {
        let mut sum: f64 = self.rank_one_terms.iter().map(|(weight, v)| weight * v.dot(step).powi(2)).sum();
        if let Some(block) = &mut self.block {
            block.multiply(&self.gradient, step, |_, own, product| sum += own * product);
        }
        0.5 * sum
    }
}
