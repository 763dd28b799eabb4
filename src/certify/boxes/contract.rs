//! Constraint propagation on the columns of one box, up from the inputs and down from the requirements.

use super::lifted::{Lifted, Operation};
use crate::expr::Interval;
use crate::expr::propagate::cofactor;

/// Two constraints can narrow each other by ever smaller steps without end.
const MOST_SWEEPS: usize = 6;
/// A column that loses less than this share of its range is not worth another sweep.
const PROGRESS: f64 = 0.1;

/// The lists that propagation works in, kept from box to box of one model.
#[derive(Default)]
pub struct Contractor {
    /// The columns that must be defined. Those in a branch that may not be taken need not.
    pub(super) required: Vec<bool>,
    /// The columns whose users have yet to see their new range.
    changed: Vec<bool>,
    /// The columns whose range is narrower than their operands explain.
    pressed: Vec<bool>,
    demands: Vec<(usize, Interval)>,
    /// The model's constraint that emptied the last box, if it was one alone.
    pub culprit: Option<usize>,
    pub work: u64,
}

impl Contractor {
    /// Narrows the ranges to the feasible points among them. `None` if there are none.
    pub fn run(&mut self, lifted: &Lifted, ranges: &mut [Interval]) -> Option<()> {
        for flags in [&mut self.changed, &mut self.pressed] {
            flags.clear();
            flags.resize(ranges.len(), true);
        }
        self.culprit = None;
        self.demands.clear();
        for sweep in 1.. {
            self.up(lifted, ranges)?;
            if sweep == MOST_SWEEPS {
                break;
            }
            self.down(lifted, ranges)?;
            if !self.changed.contains(&true) {
                break;
            }
        }
        Some(())
    }

    fn find_required(&mut self, lifted: &Lifted, ranges: &[Interval]) {
        let required = &mut self.required;
        required.clear();
        required.resize(ranges.len(), false);
        required[..lifted.inputs.len()].fill(true);
        required[lifted.objectives.clone()].fill(true);
        lifted.requirements.iter().flat_map(|own| &own.form.terms).for_each(|term| required[term.1] = true);
        for (column, operation) in lifted.operations.iter().enumerate().rev() {
            match *operation {
                _ if !required[column] => {}
                Operation::Choice(step, ..) => {
                    required[step] = true;
                    required[operation.taken(ranges).unwrap_or(step)] = true;
                }
                _ => operation.for_each_operand(|operand| required[operand] = true),
            }
        }
    }

    fn up(&mut self, lifted: &Lifted, ranges: &mut [Interval]) -> Option<()> {
        // Without a branch, the same columns are required in every box.
        if self.required.is_empty() || lifted.has_choice {
            self.find_required(lifted, ranges);
        }
        self.work += 10 * ranges.len() as u64;
        for (column, operation) in lifted.operations.iter().enumerate() {
            let mut is_stale = self.changed[column];
            operation.for_each_operand(|operand| is_stale |= self.changed[operand]);
            if !is_stale {
                continue;
            }
            self.work += operation.work();
            let (before, implied) = (ranges[column], lifted.range(column, ranges));
            match before.meet(implied).and_then(|common| lifted.rounded_in(column, common)) {
                Some(after) => ranges[column] = after,
                None if self.required[column] => return None,
                None => {}
            }
            self.changed[column] |= ranges[column] != before;
            self.pressed[column] = ranges[column] != implied
                || matches!(*operation, Operation::Apply(function, a) if function.domain().meet(ranges[a]) != Some(ranges[a]));
        }
        Some(())
    }

    fn down(&mut self, lifted: &Lifted, ranges: &mut [Interval]) -> Option<()> {
        self.changed.fill(false);
        for own in &lifted.requirements {
            self.work += 20 + 10 * own.form.terms.len() as u64;
            self.culprit = Some(own.source);
            own.form.list_demands(own.allowed, ranges, &mut self.demands)?;
            self.meet_demands(lifted, ranges)?;
        }
        self.culprit = None;
        for (column, operation) in lifted.operations.iter().enumerate().skip(lifted.inputs.len()).rev() {
            if std::mem::take(&mut self.pressed[column]) && self.required[column] {
                self.work += 2 * operation.work();
                list_demands(lifted, operation, ranges[column], ranges, &mut self.demands)?;
                self.meet_demands(lifted, ranges)?;
            }
        }
        Some(())
    }

    fn meet_demands(&mut self, lifted: &Lifted, ranges: &mut [Interval]) -> Option<()> {
        while let Some((column, allowed)) = self.demands.pop() {
            let before = ranges[column];
            if allowed.lo > before.lo || allowed.hi < before.hi {
                let after = lifted.rounded_in(column, before.meet(allowed)?)?;
                let gained_an_end =
                    before.lo.is_finite() != after.lo.is_finite() || before.hi.is_finite() != after.hi.is_finite();
                self.changed[column] |= gained_an_end || after.width() < (1.0 - PROGRESS) * before.width();
                (ranges[column], self.pressed[column]) = (after, true);
                self.work += 30;
            }
        }
        Some(())
    }
}

/// Lists what a column's range allows its operands. `None` if it is defined nowhere.
fn list_demands(
    lifted: &Lifted,
    operation: &Operation,
    range: Interval,
    of: &[Interval],
    demands: &mut Vec<(usize, Interval)>,
) -> Option<()> {
    match *operation {
        Operation::Input => {}
        Operation::Linear(ref form) => form.list_demands(range, of, demands)?,
        Operation::Product(a, b) => demands.extend([(a, cofactor(range, of[b])), (b, cofactor(range, of[a]))]),
        Operation::Quotient(_, b) if of[b] == Interval::ZERO => return None,
        Operation::Quotient(a, b) => demands.extend([(a, range * of[b]), (b, cofactor(of[a], range))]),
        Operation::Apply(function, a) if of[a] == Interval::ZERO && function.may_have_pole(of[a]) => return None,
        Operation::Apply(function, a) => demands.extend([(a, function.domain()), (a, function.preimage(range, of[a]))]),
        Operation::Max(ref operands) => {
            // If only one operand can be as large as the result, it is the result.
            let can_be_largest = |a: usize| of[a].hi >= range.lo;
            let is_alone = operands.iter().filter(|&&a| can_be_largest(a)).count() == 1;
            let allowed = |a: usize| if is_alone && can_be_largest(a) { range } else { Interval::at_most(range.hi) };
            demands.extend(operands.iter().map(|&a| (a, allowed(a))));
        }
        Operation::Step(a) if range.hi < 1.0 => demands.push((a, Interval::at_most(0.0))),
        Operation::Step(a) if range.lo > 0.0 => demands.push((a, lifted.positive(a))),
        Operation::Step(_) => {}
        Operation::Choice(step, a, b) => match operation.taken(of) {
            Some(taken) => demands.push((taken, range)),
            None if of[a].meet(range).is_none() => demands.push((step, Interval::ONE)),
            None if of[b].meet(range).is_none() => demands.push((step, Interval::ZERO)),
            None => {}
        },
    }
    Some(())
}
