//! The outer set: all that is no better than one of its vertices.
//!
//! Cutting off the open cone below an apex w replaces a vertex v < w by its successors, which are v with one
//! coordinate raised to w's. A successor is improper exactly when it lies above another vertex u as they were before
//! the cut: either u stays, or u's successor in the same coordinate lies below it too. No vertex lies above another,
//! so two successors are never equal.

use std::ops::Range;

use wide::{f64x4, u64x4};

use super::strictly_below;
use super::tree::{KdTree, Orthant};

/// Up to this many vertices near a cut, comparing with each of them is quicker than searching the tree. The tests'
/// small sets must take both ways.
const SCAN_LIMIT: usize = if cfg!(test) { 16 } else { 4096 };

/// The ids of the vertices that a cut removed and added, both ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    /// [`Copolyblock::coordinates`] still gives where they were.
    pub removed: Vec<usize>,
    pub added: Range<usize>,
}

/// Vertices of which none lies above another. Ids count up from 0, the ideal point, and are never reused.
#[derive(Clone)]
pub(crate) struct Copolyblock {
    vertices: KdTree,
    /// The vertices at most the apex of the cut under way, and their coordinates: four vertices at a time, by axes.
    nearby: Vec<usize>,
    columns: Vec<f64x4>,
    /// The proper successors of the cut under way, by rows.
    successors: Vec<f64>,
}

impl Copolyblock {
    pub fn new(ideal: &[f64]) -> Self {
        Self::spanned_by(ideal.len(), [ideal])
    }

    /// If one of these lies above another, the set can be searched but not cut.
    pub fn spanned_by<'a>(objectives: usize, corners: impl IntoIterator<Item = &'a [f64]>) -> Self {
        let mut vertices = KdTree::new(objectives);
        for corner in corners {
            vertices.insert(corner);
        }
        Self { vertices, nearby: Vec::new(), columns: Vec::new(), successors: Vec::new() }
    }

    pub fn holds(&self, y: &[f64]) -> bool {
        self.vertices.any_below(y, |_| true)
    }

    /// `None` once a cut has removed it.
    pub fn vertex(&self, id: usize) -> Option<&[f64]> {
        self.vertices.get(id)
    }

    /// Where a vertex is, or was before its removal.
    pub fn coordinates(&self, id: usize) -> &[f64] {
        self.vertices.coordinates(id)
    }

    /// In the order of their ids.
    pub fn vertices(&self) -> impl Iterator<Item = (usize, &[f64])> {
        self.vertices.iter()
    }

    /// Lists the ids of the vertices that are at most `corner`.
    pub fn collect_below(&self, corner: &[f64], found: &mut Vec<usize>) {
        self.vertices.collect(Orthant::Below, corner, found);
    }

    /// Replaces every vertex strictly below `apex` by its proper successors. Where `apex` is infinite there is none.
    pub fn cut(&mut self, apex: &[f64]) -> Change {
        let Self { vertices, nearby, columns, successors } = self;
        // Every successor is at most the apex, so only these vertices can make one improper.
        vertices.collect(Orthant::Below, apex, nearby);
        let mut removed = nearby.clone();
        removed.retain(|&id| strictly_below(vertices.coordinates(id), apex));
        removed.sort_unstable();
        columns.clear();
        for four in nearby.chunks(4) {
            let at = |place: usize, axis: usize| vertices.coordinates(four[place.min(four.len() - 1)])[axis];
            columns
                .extend((0..apex.len()).map(|axis| f64x4::new([at(0, axis), at(1, axis), at(2, axis), at(3, axis)])));
        }
        for &id in &removed {
            let vertex = vertices.coordinates(id);
            if nearby.len() > SCAN_LIMIT {
                push_successors(successors, vertex, apex, |_, successor| !lies_above_another(vertices, id, successor));
            } else {
                let improper = improper_axes(vertex, columns);
                push_successors(successors, vertex, apex, |axis, _| improper >> axis & 1 == 0);
            }
        }
        self.replace(removed, apex.len())
    }

    /// The paper's rule: replaces this one vertex, if it is strictly below `apex`, by those of its proper successors
    /// whose raised coordinate is within `worst`.
    pub fn split(&mut self, id: usize, apex: &[f64], worst: &[f64]) -> Change {
        let Self { vertices, successors, .. } = self;
        let Some(vertex) = vertices.get(id).filter(|vertex| strictly_below(vertex, apex)) else {
            return self.replace(Vec::new(), apex.len());
        };
        push_successors(successors, vertex, apex, |axis, successor| {
            apex[axis] <= worst[axis] && !lies_above_another(vertices, id, successor)
        });
        self.replace(vec![id], apex.len())
    }

    fn replace(&mut self, removed: Vec<usize>, objectives: usize) -> Change {
        let first = self.vertices.next_id();
        removed.iter().for_each(|&id| self.vertices.remove(id));
        for successor in self.successors.chunks_exact(objectives) {
            self.vertices.insert(successor);
        }
        self.successors.clear();
        Change { removed, added: first..self.vertices.next_id() }
    }
}

/// Appends the finite successors of `vertex` that `keep` accepts, given the raised axis and the successor.
fn push_successors(rows: &mut Vec<f64>, vertex: &[f64], apex: &[f64], keep: impl Fn(usize, &[f64]) -> bool) {
    for axis in (0..apex.len()).filter(|&axis| apex[axis].is_finite()) {
        let start = rows.len();
        rows.extend_from_slice(vertex);
        rows[start + axis] = apex[axis];
        if !keep(axis, &rows[start..]) {
            rows.truncate(start);
        }
    }
}

fn lies_above_another(vertices: &KdTree, parent: usize, successor: &[f64]) -> bool {
    vertices.any_below(successor, |id| id != parent)
}

/// One bit for each axis in which the successor of `vertex` is improper: a nearby vertex exceeds it in that axis alone.
fn improper_axes(vertex: &[f64], columns: &[f64x4]) -> u64 {
    let mut axes = u64x4::ZERO;
    for four in columns.chunks_exact(vertex.len()) {
        let (mut exceeded, mut bit) = (u64x4::ZERO, u64x4::ONE);
        for (others, &own) in four.iter().zip(vertex) {
            exceeded |= others.simd_gt(f64x4::splat(own)).to_bits() & bit;
            bit += bit;
        }
        axes |= exceeded & (exceeded & (exceeded - u64x4::ONE)).simd_eq(u64x4::ZERO);
    }
    axes.to_array().iter().fold(0, |all, own| all | own)
}
