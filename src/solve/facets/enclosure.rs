//! The two polyhedra, and the gap at each outer vertex. The largest of those is the gap between the sets, since the
//! distance to a convex set is a convex function.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::engine::{Finding, InnerFacet, SetUp, Support, weighted};
use crate::oracle::{Found, Ray, reach};
use crate::outcome::polyhedron::{Handle, Hit, Hull, Intersection};

/// The inner set, with the decisions behind it.
#[derive(Clone)]
pub struct Inner {
    pub hull: Hull,
    /// In the hull's order, each with what a neighbouring ray can start from.
    kept: Vec<(Found, Vec<f64>)>,
}

impl Inner {
    pub fn new(SetUp { anchors, ranges, resolution, .. }: &SetUp) -> Self {
        let first = anchors[0].0.clone();
        let mut inner = Self { hull: Hull::new(&first.y, ranges, *resolution), kept: vec![(first, Vec::new())] };
        for (point, _) in &anchors[1..] {
            inner.add(point, &[], None);
        }
        inner
    }

    /// Says whether the point lay outside. `near` is a facet that it is likely to lie beyond.
    pub fn add(&mut self, point: &Found, state: &[f64], near: Option<Handle>) -> bool {
        let is_new = self.hull.add(&point.y, near);
        self.kept.extend(is_new.then(|| (point.clone(), state.to_vec())));
        is_new
    }

    /// The points that span the hull.
    pub fn points(&self) -> impl Iterator<Item = &Found> {
        self.kept.iter().enumerate().filter(|(index, _)| self.hull.needs(*index)).map(|(_, kept)| &kept.0)
    }

    pub fn point(&self, number: usize) -> &Found {
        &self.kept[number].0
    }

    pub fn facet(&self, facet: Handle) -> InnerFacet {
        let total: f64 = self.hull.weights(facet).iter().sum();
        let weights: Vec<f64> = self.hull.weights(facet).iter().map(|weight| weight / total).collect();
        let level = self.hull.corners(facet).map(|y| weighted(&weights, y)).fold(f64::INFINITY, f64::min);
        InnerFacet { weights, level }
    }

    /// The ray from `origin`, which meets the hull at `hit`.
    pub fn ray(&self, origin: &[f64], hit: Hit, direction: &[f64]) -> Ray {
        let (Found { y, .. }, start) = &self.kept[hit.point];
        let (origin, start, distance) = (origin.to_vec(), start.clone(), reach(y, origin, direction).abs());
        Ray { origin, upper_bound: hit.length, start, distance, is_retry: false, ranges: Vec::new() }
    }
}

/// An outer vertex, and where its ray met the inner set when that had `points` points. The gap can only have shrunk since.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub vertex: Handle,
    pub hit: Hit,
    points: usize,
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        self.hit.length.total_cmp(&other.hit.length)
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}

pub struct Polyhedra {
    pub inner: Inner,
    pub outer: Intersection,
    /// The half-spaces that have cut the outer set, the anchors' first.
    pub supports: Vec<Support>,
    pub direction: Vec<f64>,
    /// Every outer vertex but those that were given up, and some that have been cut off since.
    open: BinaryHeap<Entry>,
    given_up: BinaryHeap<Entry>,
}

impl Polyhedra {
    pub fn new(set_up: &SetUp, direction: &[f64]) -> Self {
        let mut enclosure = Self {
            inner: Inner::new(set_up),
            outer: Intersection::new(&set_up.ideal(), &set_up.ranges, set_up.resolution),
            supports: set_up.anchors.iter().map(|anchor| anchor.1.clone()).collect(),
            direction: Vec::new(),
            open: BinaryHeap::new(),
            given_up: BinaryHeap::new(),
        };
        enclosure.turn(direction);
        enclosure
    }

    /// Measures every gap along another direction.
    pub fn turn(&mut self, direction: &[f64]) {
        self.direction = direction.to_vec();
        self.open = self.outer.handles().map(|vertex| self.measure(vertex, 0)).collect();
        self.given_up.clear();
    }

    /// `near` is the number of an inner point at which to start looking.
    pub fn measure(&self, vertex: Handle, near: usize) -> Entry {
        let hit = self.inner.hull.hit(self.outer.coordinates(vertex), &self.direction, near);
        Entry { vertex, hit, points: self.inner.kept.len() }
    }

    /// Brings the top of a heap up to date.
    fn refresh(&self, heap: &mut BinaryHeap<Entry>) -> Option<Entry> {
        loop {
            let top = *heap.peek()?;
            let is_there = self.outer.holds(top.vertex);
            if is_there && top.points == self.inner.kept.len() {
                return Some(top);
            }
            heap.pop();
            heap.extend(is_there.then(|| self.measure(top.vertex, top.hit.point)));
        }
    }

    /// The open vertex that is furthest from the inner set.
    pub fn widest(&mut self) -> Option<Entry> {
        let mut open = std::mem::take(&mut self.open);
        let widest = self.refresh(&mut open);
        self.open = open;
        widest
    }

    /// Sets aside the vertex that [`Self::widest`] has just given. Its gap still counts.
    pub fn give_up_widest(&mut self) {
        self.given_up.extend(self.open.pop());
    }

    pub fn gap(&mut self) -> f64 {
        let mut given_up = std::mem::take(&mut self.given_up);
        let tops = [self.widest(), self.refresh(&mut given_up)];
        self.given_up = given_up;
        tops.into_iter().flatten().map(|entry| entry.hit.length).fold(0.0, f64::max)
    }

    /// Takes in what was found for a vertex. Says whether the outer set was cut.
    pub fn absorb(&mut self, Entry { vertex, hit, .. }: Entry, Finding { point, support, state }: &Finding) -> bool {
        let is_new = point.as_ref().is_some_and(|point| self.inner.add(point, state, Some(hit.facet)));
        let Some(support) = support.as_ref().filter(|own| self.outer.cut(own.weights(), own.bound(), vertex)) else {
            return false;
        };
        self.supports.push(support.clone());
        let near = if is_new { self.inner.kept.len() - 1 } else { hit.point };
        let added: Vec<Entry> = self.outer.added().map(|vertex| self.measure(vertex, near)).collect();
        self.open.extend(added);
        true
    }

    pub fn is_full(&self) -> bool {
        self.inner.hull.is_full() || self.outer.is_full()
    }
}
