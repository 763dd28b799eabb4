//! The work on one box: trim it, propagate, bound it for its widest corners, and choose its split.

use super::LONGEST_STEP;
use super::tree::{BoxTree, BoxVerdict};
use crate::certify::boxes::{Cell, DualBound};

/// A box whose gap has fallen below this share of the next one's waits its turn again.
const STALE: f64 = 0.7;
/// The corners for which one box's relaxation is solved in one step.
const MOST_CORNERS: usize = 12;
/// A box is split once a corner has kept this share of its largest gap, since the others cannot change that.
const CONFIRMED: f64 = 0.5;
/// A relaxation counts as tight if a point has been found at this share of its gap.
const TIGHT: f64 = 0.5;
/// A box with more corners than this is split even so, since each new point costs a pass over them.
const CROWDED: usize = 150;

impl BoxTree {
    /// `None` if propagation or trimming leaves nothing of the cell.
    pub(super) fn examine(&mut self, cell: &mut Cell, gap: &mut f64) -> Option<BoxVerdict> {
        let tolerance = self.front.metric.tolerance;
        let settled = |gap: f64| if gap > 0.0 { BoxVerdict::Kept(gap) } else { BoxVerdict::Dominated };
        self.front.measure(&self.lifted, cell, &mut self.corners);
        *gap = gap.min(self.corners.largest_gap());
        if *gap <= tolerance || *gap < STALE * self.next_gap() {
            return Some(settled(*gap));
        }
        self.boxes += 1;
        cell.trim_objectives(&self.lifted, &self.front.metric, &self.corners)?;
        cell.contract(&self.lifted, &mut self.contractor)?;
        cell.measure_least(0, &self.lifted, &self.front.metric, &mut self.corners);
        *gap = gap.min(self.corners.largest_gap());
        if *gap <= tolerance {
            return Some(settled(*gap));
        }
        if self.is_a_point(cell) {
            let inputs: Vec<f64> = cell.ranges()[..self.lifted.inputs.len()].iter().map(|range| range.lo).collect();
            let Some(found) = self.points.found(&self.lifted, &inputs) else {
                return Some(if self.points.is_ruled_out(&inputs) {
                    BoxVerdict::Infeasible(None)
                } else {
                    BoxVerdict::Stuck(*gap)
                });
            };
            self.front.insert(found);
            return Some(BoxVerdict::Dominated);
        }

        let (bounds, is_tight) = self.bound(cell, *gap)?;
        *gap = gap.min(self.corners.largest_gap());
        if *gap <= tolerance || is_tight && self.corners.count() <= CROWDED {
            return Some(settled(*gap));
        }
        if !bounds.is_empty() {
            cell.trim_columns(&self.lifted, (&self.bounding.relaxation, &bounds), &self.front.metric, &self.corners)?;
        }
        let truth = self.points.columns_at(&self.lifted, &self.bounding.values[..self.lifted.inputs.len()]);
        Some(match self.branching.choose(&self.lifted, cell.ranges(), &self.bounding, truth, *gap) {
            Some((column, at)) => BoxVerdict::Split(column, at, [0; 2]),
            // Trimming has fixed the last discrete inputs, so the next visit finds a single point.
            None if self.is_a_point(cell) => BoxVerdict::Kept(*gap),
            None => {
                let inputs = cell.ranges()[..self.lifted.inputs.len()].iter().map(|range| range.middle());
                self.points.found(&self.lifted, &inputs.collect::<Vec<f64>>()).map(|found| self.front.insert(found));
                BoxVerdict::Stuck(*gap)
            }
        })
    }

    /// Whether all inputs are discrete and fixed. Such a cell is settled by the test of a point.
    fn is_a_point(&self, cell: &Cell) -> bool {
        (0..self.lifted.inputs.len()).all(|k| cell.ranges()[k].width() == 0.0 && self.lifted.is_discrete(k))
    }

    /// Solves the relaxation for the widest corners in turn. Returns its bounds, and whether it is so tight that the
    /// cell needs more points and no split. `None` if it has no solution.
    fn bound(&mut self, cell: &mut Cell, gap: f64) -> Option<(Vec<DualBound>, bool)> {
        let (mut bounds, mut is_tight, mut solved) = (Vec::new(), false, Vec::new());
        let is_relaxed = self.bounding.start(&self.lifted, cell, &self.contractor, &self.front.metric, gap).is_some();
        let until = self.work() + LONGEST_STEP;
        while let Some(place) = self.corners.widest().filter(|_| solved.len() < MOST_CORNERS && self.work() < until) {
            let (metric, id) = (&self.front.metric, self.corners.id(place));
            if self.corners.gap(place) <= metric.tolerance || solved.contains(&id) {
                return Some((bounds, false));
            }
            solved.push(id);
            let mut origin = self.corners.corner(place).to_vec();
            if self.front.is_empty() {
                origin = cell.ranges()[self.lifted.objectives.clone()].iter().map(|range| range.middle()).collect();
            }
            if !is_relaxed {
                self.search(cell, id, &origin);
                break;
            }
            let margin = |i: usize| metric.steps[i].max(metric.tolerance * metric.direction[i]);
            let targets: Vec<f64> = origin.iter().enumerate().map(|(i, u)| u - margin(i)).collect();
            let (dual, has_solution) = self.bounding.solve(&self.lifted, metric, &targets);
            if dual.shows_empty() {
                return None;
            }
            cell.learn(&self.lifted, &dual, metric, &mut self.corners);
            bounds.push(dual);
            let own = self.corners.gap(place);
            if own <= metric.tolerance {
                continue;
            }
            let (gain, is_confirmed) = (self.search(cell, id, &origin), own >= CONFIRMED * self.corners.largest_gap());
            if gain.is_some() {
                self.front.measure_newest(&self.lifted, cell, &mut self.corners);
            }
            is_tight = gain.is_some_and(|gain| gain >= TIGHT * own);
            if !has_solution || is_confirmed && !is_tight {
                break;
            }
        }
        Some((bounds, is_tight))
    }
}
