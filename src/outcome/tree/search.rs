//! Searches that skip whole boxes of a tree's points.

use std::ops::ControlFlow;

use super::buckets::{LANES, Lanes};
use super::{Content, KdTree, Node, ROOT};
use crate::language::MOST_OBJECTIVES;

/// The points that are at most a corner in every coordinate, or those that are at least it.
#[derive(Clone, Copy, PartialEq)]
pub enum Orthant {
    Below,
    Above,
}

/// Is given each point that is found, and may draw the corner in.
type Visitor<'a> = dyn FnMut(usize, &mut [f64]) -> ControlFlow<()> + 'a;

struct Query<'a> {
    side: Orthant,
    /// Negated for [`Side::Above`].
    corner: &'a mut [f64],
    /// The boxes nearest to this come first.
    centre: &'a [f64],
    visit: &'a mut Visitor<'a>,
}

/// Sets a corner below which lies every point whose reach is less than t. Its margin covers the rounding of both.
#[inline(always)]
fn end_of_ray(origin: &[f64], direction: &[f64], t: f64, corner: &mut [f64]) {
    for ((end, v), d) in corner.iter_mut().zip(origin).zip(direction) {
        *end = v + t * d + 4.0 * f64::EPSILON * (v.abs() + (t * d).abs());
    }
}

impl KdTree {
    /// Replaces the contents of `found` with the points on one side of a corner.
    pub fn collect(&self, side: Orthant, corner: &[f64], found: &mut Vec<usize>) {
        found.clear();
        self.search_at(side, corner, &mut |id, _| {
            found.push(id);
            ControlFlow::Continue(())
        });
    }

    /// Whether `wanted` accepts one of the points that are at most `corner`.
    pub fn any_below(&self, corner: &[f64], wanted: impl Fn(usize) -> bool) -> bool {
        let mut visit = |id, _: &mut [f64]| if wanted(id) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        self.search_at(Orthant::Below, corner, &mut visit)
    }

    /// How far the ray from `origin` runs until it enters the cone of any point ever inserted.
    #[inline(always)]
    pub fn reach(&self, id: usize, origin: &[f64], direction: &[f64]) -> f64 {
        crate::outcome::reach(self.coordinates(id), origin, direction)
    }

    /// Improves on `best`, which is a point's [`Self::reach`] and its id, until it is the least or at most `enough`.
    pub fn least_reach(&self, origin: &[f64], direction: &[f64], mut best: (f64, usize), enough: f64) -> (f64, usize) {
        let corner = &mut [0.0; MOST_OBJECTIVES][..self.dimension];
        end_of_ray(origin, direction, best.0, corner);
        let visit = &mut |id, corner: &mut [f64]| {
            let reach = self.reach(id, origin, direction);
            if reach < best.0 {
                best = (reach, id);
                end_of_ray(origin, direction, reach, corner);
            }
            if best.0 > enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let _ = self.search_under(ROOT, &mut Query { side: Orthant::Below, corner, centre: origin, visit });
        best
    }

    /// The least of `known` and the reaches of the points from this id on, which should be few.
    pub fn least_reach_since(&self, first: usize, origin: &[f64], direction: &[f64], known: f64) -> f64 {
        let corner = &mut [0.0; MOST_OBJECTIVES][..self.dimension];
        end_of_ray(origin, direction, known, corner);
        let points = self.coordinates[first * self.dimension..].chunks_exact(self.dimension).zip(first..);
        let below = points.filter(|(point, _)| point.iter().zip(&*corner).fold(true, |all, (y, end)| all & (y <= end)));
        below.fold(known, |least, (_, id)| least.min(self.reach(id, origin, direction)))
    }

    /// Says whether `visit` broke off.
    fn search_at(&self, side: Orthant, centre: &[f64], visit: &mut Visitor) -> bool {
        let corner = &mut [0.0; MOST_OBJECTIVES][..self.dimension];
        corner.iter_mut().zip(centre).for_each(|(end, &own)| *end = if side == Orthant::Below { own } else { -own });
        self.search_under(ROOT, &mut Query { side, corner, centre, visit }).is_break()
    }

    #[inline(always)]
    fn may_hold(&self, node: usize, search: &Query) -> bool {
        let ends = self.extents(node).iter().map(|extent| extent.as_array()[search.side as usize]);
        // It does not stop early, since no processor could predict where.
        ends.zip(&*search.corner).fold(true, |all, (end, &limit)| all & (end <= limit))
    }

    fn search_under(&self, mut node: usize, search: &mut Query) -> ControlFlow<()> {
        loop {
            let Node { count, content, .. } = self.nodes[node];
            let (axis, split, children) = match content {
                Content::Leaf { bucket } => return self.search_bucket(bucket, count, search),
                Content::Branch { axis, split, children } => (axis, split, children),
            };
            let near = usize::from(search.centre[axis] > split);
            if self.may_hold(children[near], search) {
                self.search_under(children[near], search)?;
            }
            node = children[1 - near];
            if !self.may_hold(node, search) {
                return ControlFlow::Continue(());
            }
        }
    }

    #[inline(always)]
    fn search_bucket(&self, bucket: usize, count: usize, search: &mut Query) -> ControlFlow<()> {
        for slot in (0..count.div_ceil(LANES)).map(|group| group * LANES) {
            let mut within = !Lanes::ZERO;
            for (&own, &limit) in self.buckets.group(bucket, slot).iter().zip(&*search.corner) {
                within &= match search.side {
                    Orthant::Below => own.simd_le(Lanes::splat(limit)),
                    Orthant::Above => own.simd_ge(Lanes::splat(-limit)),
                };
            }
            let mut lanes = within.to_bitmask();
            while lanes != 0 {
                (search.visit)(self.buckets.id(bucket, slot + lanes.trailing_zeros() as usize), search.corner)?;
                lanes &= lanes - 1;
            }
        }
        ControlFlow::Continue(())
    }
}
