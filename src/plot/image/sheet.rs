//! The outcomes of a plane sheet of decisions. Its triangles are cut by one constraint at a time, which keeps the
//! corners of the feasible set sharp.

use foldhash::HashMap;

use super::Image;
use super::sampler::{Sample, Sampler};
use crate::plot::graphics::{Union, along};

/// Halvings of an edge in the search for a constraint's boundary: to a thousandth of a cell.
const HALVINGS: usize = 10;

struct Sheet<'a> {
    sampler: &'a Sampler<'a>,
    image: &'a mut Image,
    x: Vec<f64>,
    /// Which two of the free variables vary.
    axes: [usize; 2],
    /// For each vertex: its shares of the way along both, what it came to, and that outcome again.
    shares: Vec<[f64; 2]>,
    samples: Vec<Sample>,
    outcomes: Vec<[f64; 2]>,
    /// The vertex at which an edge meets a constraint. Both triangles of the edge must use the same one.
    crossings: HashMap<(usize, usize, u64), usize>,
}

/// Adds the outcomes of the decisions that differ from `start` in two free variables.
pub fn cover<'a>(sampler: &'a Sampler<'a>, start: &[f64], axes: [usize; 2], cells: usize, image: &'a mut Image) {
    let (shares, samples, outcomes, crossings) = Default::default();
    let mut sheet = Sheet { sampler, image, x: start.to_vec(), axes, shares, samples, outcomes, crossings };
    let side = cells + 1;
    for node in 0..side * side {
        sheet.add_vertex([node % side, node / side].map(|k| k as f64 / cells as f64));
    }
    let mut union = Union::default();
    for node in (0..cells * side).filter(|node| node % side < cells) {
        for triangle in [[node, node + 1, node + side], [node + 1, node + side + 1, node + side]] {
            let polygon = sheet.feasible_part(triangle.to_vec());
            if polygon.iter().all(|&vertex| sheet.samples[vertex].pieces == sheet.samples[polygon[0]].pieces) {
                union.add(&polygon, &sheet.outcomes);
            }
        }
    }
    sheet.image.loops.extend(union.loops(&sheet.outcomes));
}

impl Sheet<'_> {
    fn go_to(&mut self, shares: [f64; 2]) {
        (0..2).for_each(|side| self.sampler.free[self.axes[side]].set(&mut self.x, shares[side]));
    }

    fn add_vertex(&mut self, shares: [f64; 2]) -> usize {
        self.go_to(shares);
        let sample = self.image.sample(self.sampler, &mut self.x);
        self.shares.push(shares);
        self.samples.push(sample);
        self.outcomes.push(sample.outcome);
        self.samples.len() - 1
    }

    fn feasible_part(&mut self, mut polygon: Vec<usize>) -> Vec<usize> {
        let mut done = 0;
        loop {
            let masks = || polygon.iter().map(|&vertex| self.samples[vertex].broken);
            let (some, all) = (masks().fold(0, |a, b| a | b), masks().fold(!0, |a, b| a & b));
            if some == 0 {
                return polygon;
            }
            // A new vertex can break a curved constraint that the polygon was cut by already.
            if all != 0 || some & done != 0 {
                return Vec::new();
            }
            let bit = 1 << some.trailing_zeros();
            done |= bit;
            polygon = self.cut(&polygon, bit);
        }
    }

    fn cut(&mut self, polygon: &[usize], bit: u64) -> Vec<usize> {
        let mut kept = Vec::new();
        for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            match [a, b].map(|vertex| self.samples[vertex].broken & bit == 0) {
                [true, true] => kept.push(a),
                [true, false] => kept.extend([a, self.crossing(a, b, bit)]),
                [false, true] => kept.push(self.crossing(b, a, bit)),
                [false, false] => {}
            }
        }
        kept
    }

    fn crossing(&mut self, inside: usize, outside: usize, bit: u64) -> usize {
        if let Some(&known) = self.crossings.get(&(inside, outside, bit)) {
            return known;
        }
        let (mut met, mut broken) = (self.shares[inside], self.shares[outside]);
        for _ in 0..HALVINGS {
            let middle = along(met, broken, 0.5);
            self.go_to(middle);
            if self.sampler.sample(&mut self.x).broken & bit == 0 { met = middle } else { broken = middle }
        }
        let vertex = self.add_vertex(met);
        self.crossings.insert((inside, outside, bit), vertex);
        vertex
    }
}
