//! Benson's outer approximation, with the choice of vertex of Dörfler, Löhne, Schneider and Weißing: "A Benson-type
//! algorithm for bounded convex vector optimization problems with vertex selection", doi 10.1080/10556788.2021.1880579.
//!
//! Each step takes the outer vertex that is furthest from the hull of the inner points, and gains a point and a
//! half-space. It assumes that the attainable set is convex, and ends when no vertex is further than the tolerance.

use super::enclosure::Polyhedra;
use super::engine::{Engine, SetUp};
use super::progress::{FacetLoop, nadir};
use crate::oracle::{Answer, Ray};
use crate::outcome::polyhedron::Handle;
use crate::result::Solution;
use crate::solve::ranges::Ranges;
use crate::solve::search::{Request, Search};
use crate::solve::trace::Trace;

/// A step that neither removes its vertex nor shrinks its gap to this share has failed.
const PROGRESS: f64 = 0.99;

pub struct Sandwich {
    progress: FacetLoop,
    engine: Box<dyn Engine>,
    enclosure: Polyhedra,
    trace: Option<Trace>,
    /// Present if the tolerance is relative.
    ranges: Option<Ranges>,
    /// The worst value of each objective that an inner point has had since the ranges were last looked at.
    highest: Vec<f64>,
    /// The vertex at which the last step failed. It gets one more try.
    failed: Option<Handle>,
}

impl Sandwich {
    pub fn new(request: &Request, engine: Box<dyn Engine>, set_up: SetUp) -> Self {
        let progress = FacetLoop::new(request, set_up);
        let FacetLoop { set_up, settings, .. } = &progress;
        let mut enclosure = Polyhedra::new(set_up, &settings.direction);
        let ranges = (!settings.emphasis.is_empty()).then(|| Ranges::new(set_up.least_ranges.clone()));
        let (highest, trace) = (nadir(&enclosure.inner, settings.ideal.len()), progress.start_trace(&mut enclosure));
        Self { progress, engine, enclosure, trace, ranges, highest, failed: None }
    }

    /// Says whether the direction has changed.
    fn revise_ranges(&mut self, ending: bool) -> bool {
        let Self { progress: FacetLoop { settings, .. }, enclosure, ranges: Some(ranges), highest, .. } = self else {
            return false;
        };
        let outcomes = enclosure.inner.points().map(|point| &point.y[..]);
        let Some(revised) = ranges.revise(highest, outcomes, &settings.ideal, &settings.ranges, ending) else {
            return false;
        };
        settings.rescale(&revised);
        enclosure.turn(&settings.direction);
        true
    }

    /// A tolerance that is finer than the rounding of the outcomes cannot be met, however close the two sets seem.
    fn gap(&mut self) -> f64 {
        let settings = &self.progress.settings;
        let sizes = self.highest.iter().zip(&settings.ideal).map(|(a, b)| a.abs().max(b.abs()));
        let rounding = sizes.zip(&settings.direction).map(|(size, d)| f64::EPSILON * size / d).fold(0.0, f64::max);
        self.enclosure.gap().max(if rounding > settings.tolerance { rounding } else { 0.0 })
    }
}

impl Search for Sandwich {
    fn step(&mut self) -> bool {
        if self.progress.end.is_some() {
            return false;
        }
        self.revise_ranges(false);
        let Some(entry) = self.enclosure.widest().filter(|own| own.hit.length > self.progress.settings.tolerance)
        else {
            if !self.revise_ranges(true) {
                self.progress.finish(self.progress.request.deadline.passed());
            }
            return self.progress.end.is_none();
        };
        let Self { progress, engine, enclosure, trace, highest, failed, .. } = self;
        if progress.is_out_of_subproblems() || progress.request.deadline.passed() || enclosure.is_full() {
            progress.finish(true);
            return false;
        }
        let ray = enclosure.inner.ray(enclosure.outer.coordinates(entry.vertex), entry.hit, &enclosure.direction);
        let ray = Ray { is_retry: failed.take() == Some(entry.vertex), ..ray };
        let (facet, near) = (enclosure.inner.facet(entry.hit.facet), enclosure.inner.point(entry.hit.point));
        let finding = engine.find(&ray, &facet, near, &progress.settings);
        progress.subproblems += 1;
        progress.absorb(enclosure, trace.as_mut(), progress.subproblems, entry, &finding);
        highest.iter_mut().zip(finding.point.iter().flat_map(|point| &point.y)).for_each(|(own, y)| *own = own.max(*y));

        if enclosure
            .widest()
            .is_some_and(|now| now.vertex == entry.vertex && now.hit.length > PROGRESS * entry.hit.length)
        {
            if ray.is_retry { enclosure.give_up_widest() } else { *failed = Some(entry.vertex) }
        }
        true
    }

    fn head(&mut self) -> Solution {
        let gap = self.gap();
        self.progress.report(&self.enclosure.inner, self.enclosure.supports.iter(), gap)
    }

    fn inner(&self) -> Vec<(&[f64], &[f64])> {
        self.enclosure.inner.points().map(|point| (&point.x[..], &point.y[..])).collect()
    }

    fn outer(&self) -> Vec<&[f64]> {
        self.enclosure.outer.vertices()
    }

    fn shoot(&mut self, origin: &[f64]) -> Answer {
        self.progress.shoot(&mut *self.engine, &self.enclosure.inner, origin)
    }

    fn trace(&mut self) -> Trace {
        self.progress.trace(self.trace.as_ref(), self.enclosure.gap())
    }
}
