//! A programme in lifted form: every function is a weighted sum of variables and of atoms with affine arguments.
//!
//! Coefficients are intervals that hold the true ones. The method reads their midpoints; bounds use all of them.

use super::Atom;
use crate::expr::{Id, Interval};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Affine {
    pub terms: Vec<(usize, Interval)>,
    pub constant: Interval,
}

/// Sorts terms by their key, adds up equal keys, and drops exact zeros.
fn gather(terms: &mut Vec<(usize, Interval)>) {
    terms.sort_by_key(|&(key, _)| key);
    terms.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 += later.1;
        }
        same
    });
    terms.retain(|&(_, coefficient)| coefficient != Interval::ZERO);
}

impl Affine {
    pub fn constant(constant: Interval) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(index, Interval::ONE)], constant: Interval::ZERO }
    }

    /// Σ weight × part.
    pub fn combine<'a>(parts: impl IntoIterator<Item = (Interval, &'a Self)>) -> Self {
        let mut sum = Self::default();
        for (weight, part) in parts {
            sum.terms.extend(part.terms.iter().map(|&(index, coefficient)| (index, coefficient * weight)));
            sum.constant += part.constant * weight;
        }
        gather(&mut sum.terms);
        sum
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::combine([(Interval::point(factor), self)])
    }

    pub fn plus(&self, constant: Interval) -> Self {
        Self { terms: self.terms.clone(), constant: self.constant + constant }
    }

    pub fn value(&self, z: &[f64]) -> f64 {
        self.terms.iter().fold(self.constant.middle(), |sum, &(index, a)| sum + a.middle() * z[index])
    }

    pub fn range(&self, variable: impl Fn(usize) -> Interval) -> Interval {
        self.terms.iter().fold(self.constant, |sum, &(index, coefficient)| sum + coefficient * variable(index))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form {
    pub affine: Affine,
    pub atoms: Vec<(usize, Interval)>,
}

impl From<Affine> for Form {
    fn from(affine: Affine) -> Self {
        Self { affine, atoms: Vec::new() }
    }
}

impl Form {
    /// Σ weight × part.
    pub fn combine<'a>(parts: impl IntoIterator<Item = (Interval, &'a Self)> + Clone) -> Self {
        let mut atoms = Vec::new();
        for (weight, part) in parts.clone() {
            atoms.extend(part.atoms.iter().map(|&(atom, coefficient)| (atom, coefficient * weight)));
        }
        gather(&mut atoms);
        Self { affine: Affine::combine(parts.into_iter().map(|(weight, part)| (weight, &part.affine))), atoms }
    }

    pub fn times(&self, factor: f64) -> Self {
        Self::combine([(Interval::point(factor), self)])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::combine([(Interval::ONE, self), (-Interval::ONE, other)])
    }

    /// The same, give or take `error`. The method, which reads midpoints, sees no change.
    pub fn within(mut self, error: f64) -> Self {
        self.affine.constant += Interval::new(-error, error);
        self
    }

    pub fn constant(value: Interval) -> Self {
        Affine::constant(value).into()
    }

    pub fn as_constant(&self) -> Option<Interval> {
        (self.atoms.is_empty() && self.affine.terms.is_empty()).then_some(self.affine.constant)
    }
}

/// What an auxiliary variable stands for. The programme only asks that it be at least that.
#[derive(Clone, Debug)]
pub enum Definition {
    Max(Vec<Form>),
    /// The Euclidean length of this quad-over-linear atom's arguments but the last, which is the variable itself.
    Norm(usize),
}

#[derive(Clone, Debug)]
pub struct Auxiliary {
    pub definition: Definition,
    /// The node that it stands for, if any, and the sign that it is taken with.
    pub node: Option<(Id, f64)>,
}

/// `form ≤ 0`.
#[derive(Clone, Debug)]
pub struct Inequality {
    pub form: Form,
    /// The caller's name for it, by which a clash is reported.
    pub source: usize,
}

/// `form = 0`, or so nearly that the method treats it so.
#[derive(Clone, Debug)]
pub struct Equality {
    pub form: Affine,
    /// What the form can be at a feasible point.
    pub residual: Interval,
    pub sources: Vec<usize>,
}

/// The model's variables come first, then the auxiliary ones, each defined by those before it.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// A box that holds every feasible point, with each auxiliary variable at the value that it stands for.
    pub bounds: Vec<Interval>,
    pub auxiliaries: Vec<Auxiliary>,
    pub atoms: Vec<Atom>,
    pub inequalities: Vec<Inequality>,
    pub equalities: Vec<Equality>,
    /// Whether the box is a constraint in its own right, rather than implied by the others.
    pub boxed: bool,
}

impl Program {
    /// How many variables are the model's own.
    pub fn originals(&self) -> usize {
        self.bounds.len() - self.auxiliaries.len()
    }

    /// How many things a variable is the largest or the length of. None for one of the model's own.
    pub(super) fn operands(&self, variable: usize) -> usize {
        variable.checked_sub(self.originals()).map_or(0, |index| match &self.auxiliaries[index].definition {
            Definition::Max(forms) => forms.len(),
            Definition::Norm(atom) => self.atoms[*atom].arguments.len() - 1,
        })
    }

    /// The box of all variables, from the ranges of the nodes that they stand for.
    pub fn box_from(&self, variables: &[Id], ranges: &[Interval]) -> Vec<Interval> {
        let lifted = self.auxiliaries.iter().zip(&self.bounds[variables.len()..]);
        let lifted = lifted.map(|(auxiliary, &bounds)| auxiliary.node.map_or(bounds, |(id, sign)| ranges[id] * sign));
        variables.iter().map(|&id| ranges[id]).chain(lifted).collect()
    }

    pub fn add_atom(&mut self, atom: Atom) -> Form {
        self.atoms.push(atom);
        Form { affine: Affine::default(), atoms: vec![(self.atoms.len() - 1, Interval::ONE)] }
    }

    pub fn add_auxiliary(&mut self, auxiliary: Auxiliary, range: Interval) -> Affine {
        self.auxiliaries.push(auxiliary);
        self.bounds.push(range);
        Affine::variable(self.bounds.len() - 1)
    }

    /// The rows, each at most zero, that keep an auxiliary variable above what it stands for.
    pub fn defining_rows(&self, variable: usize) -> Vec<Form> {
        let itself = Form::from(Affine::variable(variable));
        match &self.auxiliaries[variable - self.originals()].definition {
            Definition::Max(forms) => forms.iter().map(|form| form.minus(&itself)).collect(),
            Definition::Norm(atom) => {
                vec![Form { affine: itself.affine.times(-1.0), atoms: vec![(*atom, Interval::ONE)] }]
            }
        }
    }

    /// What an auxiliary variable stands for, given those before it.
    pub fn defined_value(&self, variable: usize, z: &[f64]) -> f64 {
        match &self.auxiliaries[variable - self.originals()].definition {
            Definition::Max(forms) => forms.iter().map(|form| self.value(form, z)).fold(f64::NEG_INFINITY, f64::max),
            Definition::Norm(atom) => {
                let arguments = &self.atoms[*atom].arguments;
                arguments[..arguments.len() - 1].iter().map(|u| u.value(z).powi(2)).sum::<f64>().sqrt()
            }
        }
    }

    /// A form at a point of the model, with every auxiliary variable at the value that it stands for.
    pub fn tight_value(&self, form: &Form, x: &[f64]) -> f64 {
        let mut z = x[..self.originals()].to_vec();
        (z.len()..self.bounds.len()).for_each(|variable| z.push(self.defined_value(variable, &z)));
        self.value(form, &z)
    }

    pub fn value(&self, form: &Form, z: &[f64]) -> f64 {
        let term = |&(atom, coefficient): &(usize, Interval)| {
            let Atom { kind, arguments, domain, .. } = &self.atoms[atom];
            let u: Vec<f64> = arguments.iter().zip(domain).map(|(u, domain)| domain.clamp(u.value(z))).collect();
            coefficient.middle() * kind.value(&u)
        };
        form.affine.value(z) + form.atoms.iter().map(term).sum::<f64>()
    }
}
