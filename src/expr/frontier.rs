//! A walk down the graph that takes the highest node first, and so meets each shared node once.

use std::collections::BinaryHeap;

use super::{Id, Interval};

#[derive(Default)]
pub struct Frontier {
    /// Each node with the place of its weight. A node may be there more than once.
    waiting: BinaryHeap<(Id, usize)>,
    weights: Vec<Interval>,
}

impl Frontier {
    pub fn add(&mut self, id: Id, weight: Interval) {
        self.waiting.push((id, self.weights.len()));
        self.weights.push(weight);
    }

    /// For a walk that needs no weights.
    pub fn visit(&mut self, id: Id) {
        self.add(id, Interval::ZERO);
    }

    /// The highest node, with the sum of its weights.
    pub fn pop(&mut self) -> Option<(Id, Interval)> {
        let (id, place) = self.waiting.pop()?;
        let mut weight = self.weights[place];
        while let Some(&(_, place)) = self.waiting.peek().filter(|next| next.0 == id) {
            weight += self.weights[place];
            self.waiting.pop();
        }
        Some((id, weight))
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }
}
