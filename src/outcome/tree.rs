//! A set of points that changes, with searches that skip whole boxes of them.
//!
//! It is a k-d tree with buckets. Searches look only at the nodes' bounding boxes, never at the splitting values, so
//! points with equal coordinates may lie on either side. A subtree that has become lopsided is rebuilt, which keeps
//! the depth logarithmic in any order of insertion.

use std::ops::ControlFlow;

use super::buckets::{BUCKET, Buckets};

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
pub(super) struct Tree {
    dimension: usize,
    coordinates: Vec<f64>,
    leaf_of: Vec<u32>,
    nodes: Vec<Node>,
    buckets: Buckets,
    /// The lower and then the upper corner of each node's points.
    boxes: Vec<f64>,
    spare_nodes: Vec<usize>,
    gathered: Vec<u32>,
}

impl Tree {
    pub fn new(dimension: usize) -> Self {
        let mut boxes = vec![f64::INFINITY; 2 * dimension];
        boxes[dimension..].fill(f64::NEG_INFINITY);
        let mut buckets = Buckets::new(dimension);
        buckets.take();
        Self {
            dimension,
            buckets,
            coordinates: Vec::new(),
            leaf_of: Vec::new(),
            nodes: vec![EMPTY],
            boxes,
            spare_nodes: Vec::new(),
            gathered: Vec::new(),
        }
    }

    #[cfg(any(test, feature = "web"))]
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
            widen(&mut self.boxes[2 * node * self.dimension..][..2 * self.dimension], point);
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
        let ((lower, upper), point) = (self.corners(node), self.coordinates(id));
        let mut shrunk = (0..self.dimension).any(|axis| point[axis] == lower[axis] || point[axis] == upper[axis]);
        if shrunk {
            self.fit_leaf(node);
        }
        while node != ROOT {
            node = self.nodes[node].parent;
            self.nodes[node].count -= 1;
            shrunk = shrunk && self.fit_branch(node);
        }
    }

    /// Visits the points that `wanted` accepts until `visit` breaks. `wanted` takes the lower and upper corner of a
    /// box (a point is both), and must accept every box that holds an accepted point.
    pub fn search(
        &self,
        wanted: impl Fn(&[f64], &[f64]) -> bool,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.search_under(ROOT, &wanted, &mut visit)
    }

    /// Replaces the contents of `found` with the points that `wanted` accepts.
    pub fn collect(&self, wanted: impl Fn(&[f64], &[f64]) -> bool, found: &mut Vec<usize>) {
        found.clear();
        let _ = self.search(wanted, |id| {
            found.push(id);
            ControlFlow::Continue(())
        });
    }

    pub fn any(&self, wanted: impl Fn(&[f64], &[f64]) -> bool) -> bool {
        self.search(wanted, |_| ControlFlow::Break(())).is_break()
    }

    /// Lowers `best`, a value and the point that has it, to the least of a cost that falls in no coordinate, or until it
    /// is at most `enough`. `costs` takes two points at once.
    pub fn lower(&self, best: &mut (f64, usize), enough: f64, costs: impl Fn([&[f64]; 2]) -> [f64; 2]) {
        self.lower_under(ROOT, best, enough, &costs);
    }

    #[inline]
    fn corners(&self, node: usize) -> (&[f64], &[f64]) {
        self.boxes[2 * node * self.dimension..][..2 * self.dimension].split_at(self.dimension)
    }

    fn search_under(
        &self,
        node: usize,
        wanted: &impl Fn(&[f64], &[f64]) -> bool,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (lower, upper) = self.corners(node);
        if !wanted(lower, upper) {
            return ControlFlow::Continue(());
        }
        let Node { count, content, .. } = &self.nodes[node];
        match content {
            &Content::Leaf { bucket } => (0..*count).try_for_each(|slot| {
                let point = self.buckets.point(bucket, slot);
                if wanted(point, point) { visit(self.buckets.id(bucket, slot)) } else { ControlFlow::Continue(()) }
            }),
            Content::Branch { children, .. } => {
                children.iter().try_for_each(|&child| self.search_under(child, wanted, visit))
            }
        }
    }

    fn lower_under(&self, node: usize, best: &mut (f64, usize), enough: f64, costs: &impl Fn([&[f64]; 2]) -> [f64; 2]) {
        let Node { count, content, .. } = self.nodes[node];
        match content {
            Content::Leaf { bucket } => {
                for pair in 0..count.div_ceil(2) {
                    let (a, b) = (2 * pair, (2 * pair + 1).min(count - 1));
                    let [first, second] = costs([self.buckets.point(bucket, a), self.buckets.point(bucket, b)]);
                    if first < best.0 {
                        *best = (first, self.buckets.id(bucket, a));
                    }
                    if second < best.0 {
                        *best = (second, self.buckets.id(bucket, b));
                    }
                }
            }
            Content::Branch { children: [a, b], .. } => {
                let [left, right] = costs([self.corners(a).0, self.corners(b).0]);
                for (bound, child) in if left <= right { [(left, a), (right, b)] } else { [(right, b), (left, a)] } {
                    if bound < best.0 && best.0 > enough {
                        self.lower_under(child, best, enough, costs);
                    }
                }
            }
        }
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
            self.boxes.resize(2 * self.nodes.len() * self.dimension, 0.0);
            self.nodes.len() - 1
        });
        self.nodes[node].parent = parent;
        node
    }

    fn fit_leaf(&mut self, node: usize) {
        let Node { count, content: Content::Leaf { bucket }, .. } = self.nodes[node] else { return };
        let corners = &mut self.boxes[2 * node * self.dimension..][..2 * self.dimension];
        corners[..self.dimension].fill(f64::INFINITY);
        corners[self.dimension..].fill(f64::NEG_INFINITY);
        (0..count).for_each(|slot| widen(corners, self.buckets.point(bucket, slot)));
    }

    /// Returns whether the box changed.
    fn fit_branch(&mut self, node: usize) -> bool {
        let Content::Branch { children, .. } = self.nodes[node].content else { return false };
        let size = 2 * self.dimension;
        let mut changed = false;
        for entry in 0..size {
            let [left, right] = children.map(|child| self.boxes[child * size + entry]);
            let extreme = if (left < right) == (entry < self.dimension) { left } else { right };
            changed |= std::mem::replace(&mut self.boxes[node * size + entry], extreme) != extreme;
        }
        changed
    }
}

/// Compares by hand: `f64::min` is a library call in WebAssembly.
#[inline]
fn widen(corners: &mut [f64], point: &[f64]) {
    let (lower, upper) = corners.split_at_mut(point.len());
    for ((low, high), &value) in lower.iter_mut().zip(upper).zip(point) {
        *low = if value < *low { value } else { *low };
        *high = if value > *high { value } else { *high };
    }
}
