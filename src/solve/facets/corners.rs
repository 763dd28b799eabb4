//! Every corner of a linear model's front, by the dual variant of Benson's algorithm: Ehrgott, Löhne and Shao,
//! doi 10.1007/s10898-011-9709-y.
//!
//! Each step minimises the weighted sum of one facet of the inner set. That gives a corner beyond the facet, or a
//! certificate that nothing lies beyond it. Once every facet has its certificate, the inner set is the attainable set.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::enclosure::{Inner, Polyhedra};
use super::engine::{Finding, SetUp, Support};
use super::linear::LinearEngine;
use super::progress::{FacetLoop, nadir};
use crate::certify::half_space::Arithmetic;
use crate::oracle::Answer;
use crate::outcome::polyhedron::{Handle, MOST_OBJECTIVES, excess};
use crate::result::Solution;
use crate::solve::search::{Request, Search};
use crate::solve::trace::{LONGEST_REPLAY, Trace};

/// The result is exact if the certificates leave no more than this share of the ranges. The outer set allows for it.
const ROUNDING: f64 = 1e-7;
/// A span below this share of the range that was guessed is rounding.
const LEAST_SHARE: f64 = 1e-14;
/// Until the end, the outer set is cut by so many half-spaces at the most. The loop itself has no use for its vertices,
/// which cost far more than its own steps do.
const INTERIM_CUTS: usize = 300;
/// Facets of a small model take a few microseconds each, so a step deals with facets until it has found a corner, or
/// has dealt with so many.
const FACETS_PER_STEP: usize = 16;
/// The newest facet is a pivot or two from the current basis. Once in so many steps the oldest goes first instead, so
/// that the whole front sharpens.
const STEPS_PER_JUMP: usize = 16;

/// Numbers by their bits.
type Key = [u64; MOST_OBJECTIVES];

fn key(numbers: impl Iterator<Item = f64>) -> Key {
    let mut key = Key::default();
    key.iter_mut().zip(numbers).for_each(|(own, number)| *own = (number + 0.0).to_bits());
    key
}

/// The end of a loop in which every facet was confirmed.
struct Exact {
    /// The corners, moved out by what the certificates leave.
    outer: Vec<Vec<f64>>,
    /// The places of the facets' half-spaces among the findings.
    facets: Vec<usize>,
}

pub struct Corners {
    progress: FacetLoop,
    engine: LinearEngine,
    inner: Inner,
    /// The facets that are still to be tried, from the oldest to the newest.
    waiting: VecDeque<Handle>,
    findings: Vec<Finding>,
    /// The finding for each set of weights. The parts of a facet that is no simplex share one.
    by_weights: HashMap<Key, usize>,
    /// The corners, rounded to the resolution, so that a facet with inexact weights cannot bring one in twice.
    known: HashSet<Key>,
    exact: Option<Exact>,
    /// The two sets after the first `replayed` findings, for a trace or for a result that is not exact.
    replay: Polyhedra,
    replayed: usize,
    trace: Option<Trace>,
}

impl Corners {
    pub fn new(request: &Request, engine: LinearEngine, set_up: SetUp) -> Self {
        let progress = FacetLoop::new(request, set_up);
        let mut replay = Polyhedra::new(&progress.set_up, &progress.settings.direction);
        let (inner, trace) = (replay.inner.clone(), progress.start_trace(&mut replay));
        let known = inner.points().map(|point| rounded(&point.y, &progress)).collect();
        let (waiting, findings, by_weights) = (inner.hull.facets().collect(), Vec::new(), HashMap::default());
        Self { progress, engine, inner, waiting, findings, by_weights, known, exact: None, replay, replayed: 0, trace }
    }

    fn weights_key(&self, facet: Handle) -> Key {
        key(self.inner.hull.weights(facet).iter().copied())
    }

    /// The next facet whose weights have not been tried.
    fn next_facet(&mut self) -> Option<Handle> {
        loop {
            let is_jump = self.findings.len().is_multiple_of(STEPS_PER_JUMP);
            let facet = if is_jump { self.waiting.pop_front() } else { self.waiting.pop_back() }?;
            if self.inner.hull.holds(facet) && !self.by_weights.contains_key(&self.weights_key(facet)) {
                return Some(facet);
            }
        }
    }

    /// Says whether there was a corner beyond the facet.
    fn try_facet(&mut self, facet: Handle) -> bool {
        self.by_weights.insert(self.weights_key(facet), self.findings.len());
        let mut finding = self.engine.minimize(&self.inner.facet(facet), Arithmetic::Quick);
        finding.point = finding.point.filter(|point| {
            self.known.insert(rounded(&point.y, &self.progress)) && self.inner.add(point, &[], Some(facet))
        });
        let is_new = finding.point.is_some();
        if is_new {
            self.waiting.extend(self.inner.hull.added());
        }
        self.findings.push(finding);
        self.progress.subproblems += 1;
        is_new
    }

    /// Seen along the ranges, the facets cover outcome space. So an attainable outcome lies under or over one of them,
    /// and at most as far under it as that facet's corners lie over its half-space.
    fn conclude(&self) -> Option<Exact> {
        let (guessed, hull) = (&self.progress.set_up.ranges, &self.inner.hull);
        let ranges: &Vec<f64> = &self.true_ranges().iter().zip(guessed).map(|(own, guess)| own.min(*guess)).collect();
        let (mut facets, mut left) = (Vec::new(), 0.0_f64);
        for facet in hull.facets() {
            let place = *self.by_weights.get(&self.weights_key(facet))?;
            let support = self.findings[place].support.as_ref()?;
            for corner in hull.corners(facet) {
                left = left.max(
                    Some(excess(corner, support.weights(), support.bound(), ranges)).filter(|&own| own <= ROUNDING)?,
                );
            }
            facets.push(place);
        }
        facets.sort_unstable();
        facets.dedup();
        let moved = |y: &[f64]| y.iter().zip(ranges).map(|(y, range)| y - left * range).collect();
        Some(Exact { outer: self.inner.points().map(|point| moved(&point.y)).collect(), facets })
    }

    /// Over the corners found. An objective that is constant on them keeps the range that it was given.
    fn true_ranges(&self) -> Vec<f64> {
        let SetUp { anchors, ranges, least_ranges, .. } = &self.progress.set_up;
        let spans =
            nadir(&self.inner, ranges.len()).into_iter().enumerate().map(|(i, worst)| worst - anchors[i].0.y[i]);
        spans
            .enumerate()
            .map(|(i, span)| if span > least_ranges[i].max(LEAST_SHARE * ranges[i]) { span } else { ranges[i] })
            .collect()
    }

    /// Brings the replay up to this many findings. Each is shown at the outer vertex that its half-space cuts deepest.
    fn replay_up_to(&mut self, count: usize) {
        let Self { progress, findings, replay, replayed, trace, .. } = self;
        for finding in findings.iter().take(count).skip(*replayed) {
            *replayed += 1;
            let weights = finding.support.as_ref().map_or(&progress.settings.direction[..], Support::weights);
            let entry = replay.measure(replay.outer.lowest(weights), 0);
            progress.absorb(replay, trace.as_mut(), *replayed, entry, finding);
        }
    }
}

fn rounded(y: &[f64], FacetLoop { set_up, settings, .. }: &FacetLoop) -> Key {
    let each = y.iter().zip(&settings.ideal).zip(&set_up.ranges);
    key(each.map(|((y, best), range)| ((y - best) / (range * set_up.resolution)).round()))
}

impl Search for Corners {
    fn step(&mut self) -> bool {
        if self.progress.end.is_some() {
            return false;
        }
        let is_late = self.progress.request.deadline.passed();
        for _ in 0..FACETS_PER_STEP {
            let Some(facet) = self.next_facet() else {
                self.exact = self.conclude();
                if self.exact.is_some() {
                    let ranges = self.true_ranges();
                    self.progress.settings.rescale(&ranges);
                }
                self.progress.finish(is_late);
                return false;
            };
            if is_late || self.progress.is_out_of_subproblems() || self.inner.hull.is_full() {
                self.progress.finish(true);
                return false;
            }
            if self.try_facet(facet) {
                break;
            }
        }
        true
    }

    fn head(&mut self) -> Solution {
        if let Some(Exact { facets, .. }) = &self.exact {
            return self.progress.report(&self.inner, facets.iter().flat_map(|&own| &self.findings[own].support), 0.0);
        }
        self.replay_up_to(if self.progress.end.is_some() { LONGEST_REPLAY } else { INTERIM_CUTS });
        // Only confirmed facets make a result exact, even if the sets of the replay seem to meet.
        let gap = self.replay.gap().max(self.progress.set_up.resolution);
        self.progress.report(&self.inner, self.replay.supports.iter(), gap)
    }

    fn inner(&self) -> Vec<(&[f64], &[f64])> {
        self.inner.points().map(|point| (&point.x[..], &point.y[..])).collect()
    }

    fn outer(&self) -> Vec<&[f64]> {
        let corners = self.exact.as_ref().map(|exact| exact.outer.iter().map(Vec::as_slice).collect());
        corners.unwrap_or_else(|| self.replay.outer.vertices())
    }

    fn shoot(&mut self, origin: &[f64]) -> Answer {
        self.progress.shoot(&mut self.engine, &self.inner, origin)
    }

    fn trace(&mut self) -> Trace {
        self.replay_up_to(if self.trace.is_some() { LONGEST_REPLAY } else { 0 });
        self.progress.trace(self.trace.as_ref(), if self.exact.is_some() { 0.0 } else { self.replay.gap() })
    }
}
