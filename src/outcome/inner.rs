//! The inner set: all that is no better than an outcome known to be attainable.

use super::tree::{KdTree, Orthant};

/// Outcomes of which none dominates another. Ids count up from 0 and are never reused.
#[derive(Clone)]
pub(crate) struct InnerSet {
    points: KdTree,
    dominated: Vec<usize>,
}

impl InnerSet {
    pub fn new(objectives: usize) -> Self {
        Self { points: KdTree::new(objectives), dominated: Vec::new() }
    }

    /// Adds `y` and removes the points that it dominates, unless some point is already as good in every objective.
    pub fn insert(&mut self, y: &[f64]) -> Option<usize> {
        if self.points.any_below(y, |_| true) {
            return None;
        }
        self.points.collect(Orthant::Above, y, &mut self.dominated);
        self.dominated.iter().for_each(|&id| self.points.remove(id));
        Some(self.points.insert(y))
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// `None` once another point has dominated it.
    pub fn point(&self, id: usize) -> Option<&[f64]> {
        self.points.get(id)
    }

    /// In the order of their ids.
    pub fn points(&self) -> impl Iterator<Item = (usize, &[f64])> {
        self.points.iter()
    }

    /// How far the ray from `v` runs before it enters the set, and the point whose cone it enters: the least
    /// max_i (y_i − v_i) / d_i. `None` while the set is empty.
    pub fn gap(&self, v: &[f64], direction: &[f64]) -> Option<(f64, usize)> {
        Some(self.gap_above(f64::NEG_INFINITY, v, direction, self.newest()?))
    }

    /// The same, but a gap that is at most `enough` may be overstated up to that. This spares most of the search, and
    /// so does a good `guess` at the point, which may have been dominated since.
    pub fn gap_above(&self, enough: f64, v: &[f64], direction: &[f64], guess: usize) -> (f64, usize) {
        let best = (self.points.reach(guess, v, direction), guess);
        if best.0 > enough { self.points.least_reach(v, direction, best, enough) } else { best }
    }

    /// Only a later point can remove one, so this one is in the set.
    pub fn newest(&self) -> Option<usize> {
        self.points.next_id().checked_sub(1)
    }

    /// Lowers a known gap by the points from this id on.
    pub fn gap_since(&self, first: usize, known: f64, v: &[f64], direction: &[f64]) -> f64 {
        self.points.least_reach_since(first, v, direction, known)
    }

    /// Whether some point is better than `y` in every objective.
    #[cfg(any(test, feature = "web"))]
    pub fn has_strictly_below(&self, y: &[f64]) -> bool {
        self.points.any_below(y, |id| super::strictly_below(self.points.coordinates(id), y))
    }
}
