//! The inner set: all that is no better than an outcome known to be attainable.

use super::tree::Tree;
use super::{strictly_below, weakly_below};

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
        self.points.minimum(|y| {
            let steps = y.iter().zip(v).zip(direction).map(|((y, v), d)| (y - v) / d);
            steps.fold(f64::NEG_INFINITY, |longest, step| if step > longest { step } else { longest })
        })
    }

    /// Whether some point is better than `y` in every objective.
    pub fn has_strictly_below(&self, y: &[f64]) -> bool {
        self.points.any(|lower, _| strictly_below(lower, y))
    }
}
