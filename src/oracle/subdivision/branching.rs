//! Chooses where to split a box.
//!
//! Each operation is blamed for what its relaxation costs: how far the solution is off it, times its price. The blame
//! is handed down to the inputs by their shares in its width. Slopes play no part, so an infinite one starves nothing.

use super::bounding::Bounding;
use super::points::{WHOLE, neighbours};
use crate::certify::boxes::{Lifted, Linear, Operation};
use crate::expr::Interval;

/// The blame that the objectives and violated constraints get in any case, as a share of the gap. It decides where
/// the prices say nothing.
const GENERAL_BLAME: f64 = 0.2;
/// A fractional input with several values left is split first unless the operations explain this share of the gap.
const MOSTLY: f64 = 0.5;
/// A split lies this share of the way from the middle to the relaxation's solution.
const TOWARDS_SOLUTION: f64 = 0.3;
/// A range whose ends differ by more than this factor is split at their geometric mean.
const MANY_MAGNITUDES: f64 = 1e4;
/// A range below this share of its size is not split, since rounding hides what that could gain.
const NARROWEST: f64 = 1e-14;
/// Nor is one that is this near to zero, where a pole would otherwise be approached for a thousand halvings.
const LEAST_WIDTH: f64 = 1e-60;
/// A sum of fewer terms is never split itself.
const LEAST_TERMS: usize = 3;

pub struct Branching {
    /// The sums that may be split themselves.
    is_long: Vec<bool>,
    /// Each column's width over the feasible set.
    widths: Vec<f64>,
    /// For the errors of the operations on a column, and for those further up.
    direct: Vec<f64>,
    inherited: Vec<f64>,
    pub work: u64,
}

fn can_split(range: Interval) -> bool {
    range.width() > (NARROWEST * range.size().min(f64::MAX)).max(LEAST_WIDTH)
}

/// A width that can be summed and compared.
fn finite(width: f64) -> f64 {
    if width < f64::MAX.sqrt() { width } else { f64::MAX.sqrt() }
}

/// Whether the terms depend on one input each, and on more inputs than there are such sums in the model. Those sums
/// are then fewer dimensions to subdivide than their inputs. A sum of whole numbers hides their symmetry in any case.
fn long_sums(lifted: &Lifted) -> Vec<bool> {
    /// In place of the one input that a column depends on.
    const SEVERAL: usize = usize::MAX;
    let (mut inputs, mut counts) = (Vec::<usize>::new(), vec![0; lifted.operations.len()]);
    for (column, operation) in lifted.operations[..lifted.objectives.start].iter().enumerate() {
        let mut own = vec![];
        operation.for_each_operand(|operand| own.push(inputs[operand]));
        own.sort_unstable();
        own.dedup();
        if matches!(operation, Operation::Linear(_)) && own.len() >= LEAST_TERMS && !own.contains(&SEVERAL) {
            counts[column] = own.len();
        }
        inputs.push(match own[..] {
            [only] => only,
            _ if column < lifted.inputs.len() => column,
            _ => SEVERAL,
        });
    }
    let sums = counts.iter().filter(|&&count| count > 0).count();
    counts.iter().enumerate().map(|(column, &count)| count > sums || count > 0 && lifted.is_discrete(column)).collect()
}

impl Branching {
    pub fn new(lifted: &Lifted, root: &[Interval]) -> Self {
        let widths = root.iter().map(|range| finite(range.width())).collect();
        Self { is_long: long_sums(lifted), widths, direct: Vec::new(), inherited: Vec::new(), work: 0 }
    }

    /// The column and the value. `truth` has the columns' real values at the solution's inputs.
    pub fn choose(
        &mut self,
        lifted: &Lifted,
        ranges: &[Interval],
        bounding: &Bounding,
        truth: &[f64],
        gap: f64,
    ) -> Option<(usize, f64)> {
        let (values, is_input) = (&bounding.values, |k: usize| k < lifted.inputs.len());
        let explained = self.assign_blame(lifted, ranges, bounding, truth, gap);
        // Inherited blame need not fall as an input narrows, so it is made to, slowly, or one input could take all splits.
        let inherited =
            |k: usize| if self.is_long[k] { 0.0 } else { self.inherited[k] * self.share(ranges, k).sqrt().sqrt() };
        let blame = |k: usize| self.direct[k] + inherited(k);
        let candidates =
            (0..ranges.len()).filter(|&k| self.is_splittable(lifted, ranges, k) && (is_input(k) || blame(k) > 0.0));
        let column = candidates.max_by(|&a, &b| {
            blame(a).total_cmp(&blame(b)).then(self.share(ranges, a).total_cmp(&self.share(ranges, b)))
        })?;

        let fraction = |k: usize| {
            let [near, far] = neighbours(lifted, k, ranges[k], values[k]);
            Some((values[k] - near) / (far - near)).filter(|&share| share > WHOLE && share <= 1.0)
        };
        let discrete = (0..lifted.inputs.len()).filter(|&k| lifted.is_discrete(k));
        let fractional = discrete
            .filter_map(|k| Some((k, fraction(k)? * (GENERAL_BLAME + blame(k)))))
            .max_by(|a, b| a.1.total_cmp(&b.1));
        let is_binary =
            |k: usize| lifted.rounded_in(k, Interval::new(ranges[k].lo.next_up(), ranges[k].hi.next_down())).is_none();
        match fractional {
            _ if !is_input(column) && lifted.is_discrete(column) => {}
            Some((k, _)) if explained < MOSTLY || is_binary(k) => return Some((k, values[k])),
            _ => {}
        }
        Some((column, place(ranges[column], values[column])))
    }

    fn is_splittable(&self, lifted: &Lifted, ranges: &[Interval], column: usize) -> bool {
        (self.is_long[column] || matches!(lifted.operations[column], Operation::Input | Operation::Step(_)))
            && (can_split(ranges[column]) || (lifted.is_discrete(column) && ranges[column].lo < ranges[column].hi))
    }

    /// The share of its first width that a column has left.
    fn share(&self, ranges: &[Interval], column: usize) -> f64 {
        if self.widths[column] > 0.0 { finite(ranges[column].width()) / self.widths[column] } else { 0.0 }
    }

    /// In shares of the gap. Returns the share that the prices explain.
    fn assign_blame(
        &mut self,
        lifted: &Lifted,
        ranges: &[Interval],
        bounding: &Bounding,
        truth: &[f64],
        gap: f64,
    ) -> f64 {
        let (values, mut explained) = (&bounding.values, 0.0);
        for blame in [&mut self.direct, &mut self.inherited] {
            blame.clear();
            blame.resize(ranges.len(), 0.0);
        }
        self.inherited[lifted.objectives.clone()].fill(GENERAL_BLAME / lifted.objectives.len() as f64);
        for own in &lifted.requirements {
            let value = own.form.value(truth);
            if value.is_nan()
                || (value - own.allowed.clamp(value)).abs() > WHOLE * own.form.range(ranges).width().min(1.0)
            {
                divide(&mut self.inherited, widths(&own.form, ranges), GENERAL_BLAME);
            }
        }
        for (column, operation) in lifted.operations.iter().enumerate().skip(lifted.inputs.len()).rev() {
            let miss = (operation.value(values) - values[column]).abs().min(ranges[column].width());
            let cost = miss * bounding.prices[column].abs() / gap;
            let own = if cost.is_finite() && !matches!(operation, Operation::Linear(_)) { cost } else { 0.0 };
            explained += own;
            self.work += 20 + operation.work() / 2;
            let kept = self.is_splittable(lifted, ranges, column);
            let (direct, inherited) = (self.direct[column], self.inherited[column]);
            match *operation {
                Operation::Input => {}
                Operation::Linear(ref form) if form.terms.len() == 1 => {
                    self.direct[form.terms[0].1] += direct;
                    self.inherited[form.terms[0].1] += inherited;
                }
                Operation::Linear(ref form) => {
                    divide(&mut self.inherited, widths(form, ranges), inherited + if kept { 0.0 } else { direct });
                }
                Operation::Step(_) if kept => {}
                Operation::Apply(_, a) | Operation::Step(a) => {
                    self.direct[a] += own;
                    self.inherited[a] += direct + inherited;
                }
                Operation::Product(a, b) | Operation::Quotient(a, b) => {
                    // Halving either factor halves the error of a product, so the one that has shrunk less is next.
                    let shares = [a, b].map(|k| (k, self.share(ranges, k)));
                    divide(&mut self.direct, shares.into_iter(), own);
                    let relative =
                        |k: usize| Some(ranges[k].width() / ranges[k].size()).filter(|share| !share.is_nan());
                    let widths = [a, b].map(|k| (k, relative(k).unwrap_or(f64::from(!ranges[k].is_finite()))));
                    divide(&mut self.inherited, widths.into_iter(), direct + inherited);
                }
                Operation::Max(ref operands) => {
                    let above = |&k: &usize| (k, finite(ranges[k].hi - ranges[k].lo.max(ranges[column].lo)).max(0.0));
                    divide(&mut self.direct, operands.iter().map(above), own);
                    divide(&mut self.inherited, operands.iter().map(above), direct + inherited);
                }
                Operation::Choice(step, ..) => {
                    self.inherited[operation.taken(ranges).unwrap_or(step)] += own + direct + inherited
                }
            }
        }
        explained
    }
}

/// Each term's column and its part in the form's width.
fn widths(form: &Linear, ranges: &[Interval]) -> impl Iterator<Item = (usize, f64)> + Clone {
    form.terms.iter().map(|&(a, k)| (k, finite(a.hi.abs() * ranges[k].width())))
}

fn divide(blames: &mut [f64], weights: impl Iterator<Item = (usize, f64)> + Clone, blame: f64) {
    let total: f64 = weights.clone().map(|own| own.1).sum();
    if total > 0.0 && blame > 0.0 {
        weights.for_each(|(column, weight)| blames[column] += blame * (weight / total));
    }
}

/// Where to split a range, given the solution's value in it.
fn place(range: Interval, value: f64) -> f64 {
    let (near, far) = (range.abs().lo, range.size());
    let at = if range.lo < 0.0 && range.hi > 0.0 && far > MANY_MAGNITUDES {
        0.0
    } else if far > MANY_MAGNITUDES * if near > 0.0 { near } else { 1.0 } {
        let near = if near > 0.0 { near } else { 1.0 };
        (near.sqrt() * far.min(near * MANY_MAGNITUDES.powi(4)).sqrt()).copysign(range.lo + range.hi)
    } else {
        range.middle() + TOWARDS_SOLUTION * (range.clamp(value) - range.middle())
    };
    if range.lo <= at && at < range.hi { at } else { range.lo }
}
