//! A set of points that changes, with searches that skip whole boxes of them.
//!
//! It is a k-d tree with buckets. Searches look only at the nodes' bounding boxes, never at the splitting values, so
//! points with equal coordinates may lie on either side. A subtree that has become lopsided is rebuilt, which keeps
//! the depth logarithmic in any order of insertion.

use std::ops::ControlFlow;

/// Points in a leaf. Scanning this many costs about as much as going one level deeper.
const BUCKET: usize = 16;
const ROOT: usize = 0;
/// In place of a leaf for a point that was removed.
const REMOVED: u32 = u32::MAX;

#[derive(Clone, Copy)]
enum Content {
    /// The first `count` ids are in use.
    Leaf([u32; BUCKET]),
    Branch {
        axis: usize,
        split: f64,
        children: [usize; 2],
    },
}

#[derive(Clone, Copy)]
struct Node {
    count: usize,
    parent: usize,
    content: Content,
}

const EMPTY: Node = Node { count: 0, parent: ROOT, content: Content::Leaf([0; BUCKET]) };

/// Ids count up from 0 and are never reused; a removed point keeps its coordinates.
#[derive(Clone)]
pub(super) struct Tree {
    dimension: usize,
    coordinates: Vec<f64>,
    leaf_of: Vec<u32>,
    nodes: Vec<Node>,
    /// The lower and then the upper corner of each node's points.
    boxes: Vec<f64>,
    spare_nodes: Vec<usize>,
    gathered: Vec<u32>,
}

impl Tree {
    pub fn new(dimension: usize) -> Self {
        let mut boxes = vec![f64::INFINITY; 2 * dimension];
        boxes[dimension..].fill(f64::NEG_INFINITY);
        Self {
            dimension,
            coordinates: Vec::new(),
            leaf_of: Vec::new(),
            nodes: vec![EMPTY],
            boxes,
            spare_nodes: Vec::new(),
            gathered: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.nodes[ROOT].count
    }

    pub fn next_id(&self) -> usize {
        self.leaf_of.len()
    }

    /// The coordinates of any point ever inserted.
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
            match &mut self.nodes[node].content {
                Content::Leaf(ids) if count < BUCKET => {
                    ids[count] = id as u32;
                    self.nodes[node].count += 1;
                    self.leaf_of[id] = node as u32;
                    return id;
                }
                Content::Leaf(_) => break,
                &mut Content::Branch { axis, split, children } => {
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
        let Node { count, content: Content::Leaf(ids), .. } = &mut self.nodes[node] else {
            unreachable!("points lie in leaves")
        };
        *count -= 1;
        let last = ids[*count];
        if let Some(slot) = ids[..*count].iter_mut().find(|slot| **slot as usize == id) {
            *slot = last;
        }
        self.fit_leaf(node);
        let mut shrunk = true;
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

    /// The least value of a `cost` that falls in no coordinate, and a point that has it.
    pub fn minimum(&self, cost: impl Fn(&[f64]) -> f64) -> Option<(f64, usize)> {
        let mut best = None;
        self.minimum_under(ROOT, &cost, &mut best);
        best
    }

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
            Content::Leaf(ids) => ids[..*count].iter().try_for_each(|&id| {
                let point = self.coordinates(id as usize);
                if wanted(point, point) { visit(id as usize) } else { ControlFlow::Continue(()) }
            }),
            Content::Branch { children, .. } => {
                children.iter().try_for_each(|&child| self.search_under(child, wanted, visit))
            }
        }
    }

    fn minimum_under(&self, node: usize, cost: &impl Fn(&[f64]) -> f64, best: &mut Option<(f64, usize)>) {
        let improves = |value: f64, best: &Option<(f64, usize)>| best.is_none_or(|(least, _)| value < least);
        let Node { count, content, .. } = &self.nodes[node];
        match content {
            Content::Leaf(ids) => {
                for &id in &ids[..*count] {
                    let value = cost(self.coordinates(id as usize));
                    if improves(value, best) {
                        *best = Some((value, id as usize));
                    }
                }
            }
            Content::Branch { children, .. } => {
                let [left, right] = children.map(|child| (cost(self.corners(child).0), child));
                for (bound, child) in if left.0 <= right.0 { [left, right] } else { [right, left] } {
                    if improves(bound, best) {
                        self.minimum_under(child, cost, best);
                    }
                }
            }
        }
    }

    /// Gathers the points under a node and frees the nodes under it.
    fn dismantle(&mut self, node: usize, gathered: &mut Vec<u32>) {
        match self.nodes[node].content {
            Content::Leaf(ids) => gathered.extend_from_slice(&ids[..self.nodes[node].count]),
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
            let mut bucket = [0; BUCKET];
            bucket[..ids.len()].copy_from_slice(ids);
            self.nodes[node].content = Content::Leaf(bucket);
            ids.iter().for_each(|&id| self.leaf_of[id as usize] = node as u32);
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
        let Node { count, content: Content::Leaf(ids), .. } = &self.nodes[node] else { return };
        let corners = &mut self.boxes[2 * node * self.dimension..][..2 * self.dimension];
        corners[..self.dimension].fill(f64::INFINITY);
        corners[self.dimension..].fill(f64::NEG_INFINITY);
        for &id in &ids[..*count] {
            let point = &self.coordinates[id as usize * self.dimension..][..self.dimension];
            widen(corners, point);
        }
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
fn widen(corners: &mut [f64], point: &[f64]) {
    let (lower, upper) = corners.split_at_mut(point.len());
    for ((low, high), &value) in lower.iter_mut().zip(upper).zip(point) {
        *low = if value < *low { value } else { *low };
        *high = if value > *high { value } else { *high };
    }
}
