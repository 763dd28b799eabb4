//! The tree of boxes, as a queue with the largest gap first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::bounding::Bounding;
use super::branching::Branching;
use super::front::Front;
use super::points::Points;
use crate::certify::boxes::{Cell, Contractor, Corners, Lifted};
use crate::expr::Interval;
use crate::language::Problem;
use crate::oracle::Found;
use crate::result::Options;

/// The boxes and the sets may take this much memory, which leaves room for the allocator and the result within 500 MB.
const MOST_BYTES: usize = 280 << 20;
/// What the allocator and the queue add to a box.
const OVERHEAD_BYTES: usize = 2 * size_of::<Open>() + 32;
/// The search goes on until so many boxes are too narrow to split, as it may still find points.
const MOST_STUCK: usize = 64;

/// A cell with a bound on its gap.
struct Open {
    gap: f64,
    /// Breaks ties. It is the box's number, negated where the oldest box is to come first.
    rank: i64,
    cell: Cell,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        self.gap.total_cmp(&other.gap).then(self.rank.cmp(&other.rank))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Open,
    /// The gap is within the tolerance. Without a point, nothing is feasible.
    Closed,
    /// Rounding or a pole keeps boxes open that cannot be split.
    Stuck,
    OutOfMemory,
}

/// What became of a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BoxVerdict {
    /// It has no feasible point, by one of the model's constraints or by several together.
    Infeasible(Option<usize>),
    /// The inner set holds the outcomes of all its feasible points.
    Dominated,
    /// It stays, with this gap.
    Kept(f64),
    /// In this column at this value, into the boxes with these numbers.
    Split(usize, f64, [usize; 2]),
    /// It is too narrow to be split.
    Stuck(f64),
}

pub struct Event {
    /// The root is box 0.
    pub number: usize,
    pub verdict: BoxVerdict,
    /// A lower bound on each objective.
    pub least: Vec<f64>,
}

pub struct BoxTree {
    pub lifted: Lifted,
    pub front: Front,
    /// A box around the feasible set.
    pub bounds: Vec<Interval>,
    /// How many boxes have been bounded.
    pub boxes: usize,
    /// Lower bounds on the objectives that other trees have proved.
    pub least: Vec<f64>,
    open: BinaryHeap<Open>,
    stuck: Vec<Open>,
    numbered: usize,
    bytes: usize,
    pub(super) contractor: Contractor,
    pub(super) corners: Corners,
    pub(super) bounding: Bounding,
    pub(super) branching: Branching,
    pub(super) points: Points,
    /// The work of searches that found nothing.
    pub(super) wasted: u64,
}

impl BoxTree {
    /// `ranges` are the objectives' ranges over the front, if there is a guess.
    pub fn new(problem: Rc<Problem>, lifted: Lifted, options: &Options, ranges: Option<Vec<f64>>) -> Self {
        let (mut contractor, mut root) = (Contractor::default(), Cell::root(&lifted));
        // If it is empty, the first step finds that again and says so.
        if root.contract(&lifted, &mut contractor).is_none() {
            root = Cell::root(&lifted);
        }
        let widths = root.ranges()[lifted.objectives.clone()].iter().map(|range| range.width());
        let are_attained = ranges.is_some() && !(0..lifted.inputs.len()).any(|input| lifted.is_discrete(input));
        let spreads = ranges.unwrap_or(widths.map(|width| if width.is_normal() { width } else { 1.0 }).collect());
        let mut tree = Self {
            front: Front::new(&lifted, options, spreads, are_attained),
            bounds: lifted.box_of(root.ranges()),
            boxes: 0,
            least: vec![f64::NEG_INFINITY; lifted.objectives.len()],
            open: BinaryHeap::new(),
            stuck: Vec::new(),
            numbered: 0,
            bytes: 0,
            contractor,
            corners: Corners::default(),
            bounding: Bounding::default(),
            branching: Branching::new(&lifted, root.ranges()),
            points: Points::new(problem, &lifted, root.ranges()),
            wasted: 0,
            lifted,
        };
        tree.find_ends(root.ranges());
        tree.push(Open { gap: f64::INFINITY, rank: 0, cell: root });
        tree
    }

    /// Takes a feasible point that was found elsewhere.
    pub fn adopt(&mut self, x: &[f64], y: &[f64]) {
        if self.points.is_attainable(&self.lifted, y) {
            self.front.insert(Found { x: x.to_vec(), y: y.to_vec() });
        }
    }

    /// The work so far, in units of about a nanosecond. It depends on the model and the options alone.
    pub fn work(&self) -> u64 {
        let bounds = self.contractor.work + self.corners.work + self.bounding.work() + self.branching.work;
        bounds + self.front.work + self.points.work()
    }

    /// Every attainable outcome is no better than some inner point less this many directions.
    pub fn gap(&self) -> f64 {
        self.open.peek().into_iter().chain(&self.stuck).map(|own| own.gap).fold(0.0, f64::max)
    }

    /// A lower bound on each objective.
    pub fn ideal(&self) -> Vec<f64> {
        let mut least = self.front.best.clone();
        for own in self.open.iter().chain(&self.stuck) {
            for (i, y) in own.cell.least(&self.lifted).enumerate() {
                if y < least[i] {
                    least[i] = least[i].min(y.max(self.front.metric.lowered(i, self.front.best[i], own.gap)));
                }
            }
        }
        least
            .iter()
            .zip(&self.least)
            .zip(&self.front.best)
            .map(|((own, other), best)| own.max(other.min(*best)))
            .collect()
    }

    pub fn standing(&mut self) -> Standing {
        let is_closed = |tree: &Self| tree.next_gap() <= tree.front.metric.tolerance;
        if let Some(growth) = self.front.revise(is_closed(self)) {
            let mut all = std::mem::take(&mut self.open).into_vec();
            all.iter_mut().chain(&mut self.stuck).for_each(|own| own.gap *= growth);
            self.front.work += 20 * all.len() as u64;
            self.open = all.into();
        }
        if is_closed(self) || self.stuck.len() >= MOST_STUCK {
            for own in &mut self.stuck {
                self.front.measure(&self.lifted, &mut own.cell, &mut self.corners);
                own.gap = own.gap.min(self.corners.largest_gap());
            }
            if self.gap() <= self.front.metric.tolerance { Standing::Closed } else { Standing::Stuck }
        } else if self.bytes + self.front.bytes() > MOST_BYTES {
            Standing::OutOfMemory
        } else {
            Standing::Open
        }
    }

    /// The largest gap among the boxes that wait.
    pub(super) fn next_gap(&self) -> f64 {
        self.open.peek().map_or(0.0, |own| own.gap)
    }

    fn push(&mut self, own: Open) {
        self.bytes += own.cell.bytes() + OVERHEAD_BYTES;
        self.open.push(own);
    }

    /// Deals with the box whose gap is largest.
    pub fn step(&mut self) -> Option<Event> {
        let Open { gap, rank, mut cell } = self.open.pop()?;
        self.bytes -= cell.bytes() + OVERHEAD_BYTES;
        let (mut gap, number) = (gap, rank.unsigned_abs() as usize);
        let mut verdict = self.examine(&mut cell, &mut gap).unwrap_or_else(|| {
            if cell.is_trimmed() { BoxVerdict::Dominated } else { BoxVerdict::Infeasible(self.contractor.culprit) }
        });
        let least = cell.least(&self.lifted).collect();
        match &mut verdict {
            BoxVerdict::Infeasible(_) | BoxVerdict::Dominated => {}
            BoxVerdict::Kept(gap) => self.push(Open { gap: *gap, rank, cell }),
            BoxVerdict::Stuck(gap) => self.stuck.push(Open { gap: *gap, rank, cell }),
            BoxVerdict::Split(column, at, numbers) => {
                for (part, number) in cell.split(&self.lifted, *column, *at).into_iter().zip(numbers) {
                    self.numbered += 1;
                    *number = self.numbered;
                    // Infinite gaps tie. A first real point may lie anywhere, but a discrete one or a pole lies deep down.
                    let dives = self.points.has_discrete() || !self.front.is_empty();
                    let rank = *number as i64 * if dives { 1 } else { -1 };
                    part.into_iter().for_each(|cell| self.push(Open { gap, rank, cell }));
                }
            }
        }
        Some(Event { number, verdict, least })
    }
}
