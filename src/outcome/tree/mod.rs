//! A set of points that changes.
//!
//! It is a k-d tree with buckets. Searches rule a node out by its bounding box alone, and a splitting value only sets
//! their order, so points with equal coordinates may lie on either side. A subtree that has become lopsided is rebuilt,
//! which keeps the depth logarithmic in any order of insertion.

mod buckets;
mod search;

use buckets::{BUCKET, Buckets, LANES, Lanes};
pub(super) use search::Orthant;
use wide::f64x2;

const ROOT: usize = 0;
/// In place of a leaf for a point that was removed.
const REMOVED: u32 = u32::MAX;

#[derive(Clone, Copy)]
enum Content {
    Leaf { bucket: usize },
    Branch { axis: usize, split: f64, children: [usize; 2] },
}

#[derive(Clone, Copy)]
struct Node {
    count: usize,
    parent: usize,
    content: Content,
}

const EMPTY: Node = Node { count: 0, parent: ROOT, content: Content::Leaf { bucket: 0 } };

/// Ids count up from 0 and are never reused; a removed point keeps its coordinates.
#[derive(Clone)]
pub(super) struct KdTree {
    dimension: usize,
    coordinates: Vec<f64>,
    leaf_of: Vec<u32>,
    nodes: Vec<Node>,
    buckets: Buckets,
    /// For each node and axis, the least coordinate of its points and the negated greatest.
    boxes: Vec<f64x2>,
    spare_nodes: Vec<usize>,
    gathered: Vec<u32>,
}

impl KdTree {
    pub fn new(dimension: usize) -> Self {
        let mut buckets = Buckets::new(dimension);
        buckets.take();
        Self {
            dimension,
            buckets,
            coordinates: Vec::new(),
            leaf_of: Vec::new(),
            nodes: vec![EMPTY],
            boxes: vec![f64x2::splat(f64::INFINITY); dimension],
            spare_nodes: Vec::new(),
            gathered: Vec::new(),
        }
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.nodes[ROOT].count
    }

    pub fn next_id(&self) -> usize {
        self.leaf_of.len()
    }

    /// The coordinates of any point ever inserted.
    #[inline]
    pub fn coordinates(&self, id: usize) -> &[f64] {
        &self.coordinates[id * self.dimension..][..self.dimension]
    }

    pub fn get(&self, id: usize) -> Option<&[f64]> {
        self.leaf_of.get(id).filter(|&&leaf| leaf != REMOVED).map(|_| self.coordinates(id))
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &[f64])> {
        (0..self.next_id()).filter_map(|id| Some((id, self.get(id)?)))
    }

    pub fn insert(&mut self, point: &[f64]) -> usize {
        debug_assert_eq!(point.len(), self.dimension);
        let id = self.next_id();
        self.coordinates.extend_from_slice(point);
        self.leaf_of.push(REMOVED);
        let (mut node, mut next_axis) = (ROOT, 0);
        loop {
            for (extent, &value) in self.boxes[node * self.dimension..].iter_mut().zip(point) {
                *extent = extent.fast_min(f64x2::new([value, -value]));
            }
            let count = self.nodes[node].count;
            match self.nodes[node].content {
                Content::Leaf { bucket } if count < BUCKET => {
                    self.buckets.put(bucket, count, id, point);
                    self.nodes[node].count += 1;
                    self.leaf_of[id] = node as u32;
                    return id;
                }
                Content::Leaf { .. } => break,
                Content::Branch { axis, split, children } => {
                    let [left, right] = children.map(|child| self.nodes[child].count);
                    if 4 * left.max(right) > 3 * count + BUCKET {
                        break;
                    }
                    self.nodes[node].count += 1;
                    let goes_right = if point[axis] == split { right < left } else { point[axis] > split };
                    (node, next_axis) = (children[usize::from(goes_right)], axis + 1);
                }
            }
        }
        let mut ids = std::mem::take(&mut self.gathered);
        ids.clear();
        ids.push(id as u32);
        self.dismantle(node, &mut ids);
        self.build(node, &mut ids, next_axis);
        self.gathered = ids;
        id
    }

    /// Removes a point that is in the set.
    pub fn remove(&mut self, id: usize) {
        let mut node = std::mem::replace(&mut self.leaf_of[id], REMOVED) as usize;
        let Content::Leaf { bucket } = self.nodes[node].content else { unreachable!("points lie in leaves") };
        self.nodes[node].count -= 1;
        self.buckets.remove(bucket, id, self.nodes[node].count);
        let mut axes = self.extents(node).iter().zip(self.coordinates(id));
        let mut shrunk = axes.any(|(extent, &value)| extent.simd_eq(f64x2::new([value, -value])).any());
        if shrunk {
            self.fit_leaf(node);
        }
        while node != ROOT {
            node = self.nodes[node].parent;
            self.nodes[node].count -= 1;
            shrunk = shrunk && self.fit_branch(node);
        }
    }

    #[inline(always)]
    fn extents(&self, node: usize) -> &[f64x2] {
        &self.boxes[node * self.dimension..][..self.dimension]
    }

    /// Gathers the points under a node and frees the nodes under it.
    fn dismantle(&mut self, node: usize, gathered: &mut Vec<u32>) {
        match self.nodes[node].content {
            Content::Leaf { bucket } => {
                gathered.extend((0..self.nodes[node].count).map(|slot| self.buckets.id(bucket, slot) as u32));
                self.buckets.give_back(bucket);
            }
            Content::Branch { children, .. } => {
                for child in children {
                    self.dismantle(child, gathered);
                    self.spare_nodes.push(child);
                }
            }
        }
    }

    /// Axes take turns, since the widest one would depend on the objectives' units.
    fn build(&mut self, node: usize, ids: &mut [u32], next_axis: usize) {
        self.nodes[node].count = ids.len();
        if ids.len() <= BUCKET {
            let bucket = self.buckets.take();
            self.nodes[node].content = Content::Leaf { bucket };
            for (slot, id) in ids.iter().map(|&id| id as usize).enumerate() {
                self.buckets.put(bucket, slot, id, &self.coordinates[id * self.dimension..][..self.dimension]);
                self.leaf_of[id] = node as u32;
            }
            return self.fit_leaf(node);
        }
        let at = |id: u32, axis: usize| self.coordinates[id as usize * self.dimension + axis];
        let varies = |&axis: &usize| ids.iter().any(|&id| at(id, axis) != at(ids[0], axis));
        let axis = (0..self.dimension).map(|turn| (next_axis + turn) % self.dimension).find(varies).unwrap_or(0);
        let middle = ids.len() / 2;
        ids.select_nth_unstable_by(middle, |&a, &b| at(a, axis).total_cmp(&at(b, axis)).then(a.cmp(&b)));
        let split = at(ids[middle], axis);
        let (left, right) = ids.split_at_mut(middle);
        let children = [left, right].map(|half| {
            let child = self.new_node(node);
            self.build(child, half, axis + 1);
            child
        });
        self.nodes[node].content = Content::Branch { axis, split, children };
        self.fit_branch(node);
    }

    fn new_node(&mut self, parent: usize) -> usize {
        let node = self.spare_nodes.pop().unwrap_or_else(|| {
            self.nodes.push(EMPTY);
            self.boxes.resize(self.nodes.len() * self.dimension, f64x2::ZERO);
            self.nodes.len() - 1
        });
        self.nodes[node].parent = parent;
        node
    }

    fn fit_leaf(&mut self, node: usize) {
        let Node { count, content: Content::Leaf { bucket }, .. } = self.nodes[node] else { return };
        // A vacant slot fails the comparison.
        let less = |kept: Lanes, other: Lanes| other.simd_lt(kept).select(other, kept);
        for axis in 0..self.dimension {
            let (mut low, mut high) = (Lanes::splat(f64::INFINITY), Lanes::splat(f64::INFINITY));
            for group in 0..count.div_ceil(LANES) {
                let own = self.buckets.group(bucket, group * LANES)[axis];
                (low, high) = (less(low, own), less(high, -own));
            }
            let (low, high, mut extent) = (low.to_array(), high.to_array(), f64x2::splat(f64::INFINITY));
            for lane in 0..LANES {
                extent = extent.fast_min(f64x2::new([low[lane], high[lane]]));
            }
            self.boxes[node * self.dimension + axis] = extent;
        }
    }

    /// Returns whether the box changed.
    fn fit_branch(&mut self, node: usize) -> bool {
        let Content::Branch { children, .. } = self.nodes[node].content else { return false };
        let mut changed = false;
        for axis in 0..self.dimension {
            let [left, right] = children.map(|child| self.boxes[child * self.dimension + axis]);
            let (extent, joint) = (&mut self.boxes[node * self.dimension + axis], left.fast_min(right));
            changed |= std::mem::replace(extent, joint) != joint;
        }
        changed
    }
}
