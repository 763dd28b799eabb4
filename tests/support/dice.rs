//! Seeded random numbers (SplitMix64). A seed names the same model on every machine and with any dependencies.

use std::cell::Cell;
use std::ops::RangeInclusive;

/// Rolls through a shared reference, so that rolls can nest in one expression.
pub struct Dice(Cell<u64>);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Cell::new(seed))
    }

    /// Uniform in [0, 1).
    pub fn uniform(&self) -> f64 {
        self.0.set(self.0.get().wrapping_add(0x9e37_79b9_7f4a_7c15));
        let mut bits = self.0.get();
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    pub fn count(&self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn chance(&self, probability: f64) -> bool {
        self.uniform() < probability
    }

    pub fn pick<T: Clone>(&self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// A multiple of 0.1 from `low` to `high`: models stay readable, and ties are as common as in typed ones.
    pub fn tenths(&self, low: f64, high: f64) -> f64 {
        ((low + (high - low) * self.uniform()) * 10.0).round() / 10.0
    }

    pub fn power_of_ten(&self, least: i32, most: i32) -> f64 {
        format!("1e{}", least + self.below((most - least + 1) as usize) as i32).parse().unwrap()
    }

    pub fn shuffle<T>(&self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
