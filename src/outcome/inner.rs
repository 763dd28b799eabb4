//! The inner set: all that is no better than an outcome known to be attainable.

use wide::f64x2;

use super::tree::Tree;
use super::weakly_below;

/// Outcomes of which none dominates another. Ids count up from 0 and are never reused.
#[derive(Clone)]
pub(crate) struct InnerSet {
    points: Tree,
    dominated: Vec<usize>,
}

impl InnerSet {
    pub fn new(objectives: usize) -> Self {
        Self { points: Tree::new(objectives), dominated: Vec::new() }
    }

    /// Adds `y` and removes the points that it dominates, unless some point is already as good in every objective.
    pub fn insert(&mut self, y: &[f64]) -> Option<usize> {
        if self.points.any(|lower, _| weakly_below(lower, y)) {
            return None;
        }
        self.points.collect(|_, upper| weakly_below(y, upper), &mut self.dominated);
        self.dominated.iter().for_each(|&id| self.points.remove(id));
        Some(self.points.insert(y))
    }

    #[cfg(any(test, feature = "web"))]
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
        self.gap_above(f64::NEG_INFINITY, v, direction)
    }

    /// The same, but a gap that is at most `enough` may be overstated up to that, which spares most of the search.
    pub fn gap_above(&self, enough: f64, v: &[f64], direction: &[f64]) -> Option<(f64, usize)> {
        // Only a later point can remove one, and the newest is often the nearest.
        let newest = self.points.next_id().checked_sub(1)?;
        let mut best = (reaches([self.points.coordinates(newest); 2], v, direction)[0], newest);
        if best.0 > enough {
            self.points.lower(&mut best, enough, |pair| reaches(pair, v, direction));
        }
        Some(best)
    }

    /// The gap to the points from this id on, which is infinite if there are none.
    pub fn gap_since(&self, first: usize, v: &[f64], direction: &[f64]) -> f64 {
        let each = (first..self.points.next_id()).map(|id| reaches([self.points.coordinates(id); 2], v, direction)[0]);
        each.fold(f64::INFINITY, |least, own| if own < least { own } else { least })
    }

    /// Whether some point is better than `y` in every objective.
    #[cfg(any(test, feature = "web"))]
    pub fn has_strictly_below(&self, y: &[f64]) -> bool {
        self.points.any(|lower, _| super::strictly_below(lower, y))
    }
}

/// max_i (y_i − v_i) / d_i for two points y.
#[inline(always)]
fn reaches([a, b]: [&[f64]; 2], v: &[f64], direction: &[f64]) -> [f64; 2] {
    let (a, b, direction) = (&a[..v.len()], &b[..v.len()], &direction[..v.len()]);
    let mut longest = f64x2::splat(f64::NEG_INFINITY);
    for i in 0..v.len() {
        longest = longest.fast_max((f64x2::new([a[i], b[i]]) - v[i]) / direction[i]);
    }
    longest.to_array()
}
