//! The bounding box, where propagation leaves it open or loose.
//!
//! An open side gets a distant artificial wall. The known set is convex, so if its part within the walls keeps clear of
//! them, that part is all of it.

use super::{FeasibleSet, Obstacle};
use crate::analysis::bounds::Bounds;
use crate::analysis::curvature::{Curvature, FINENESS};
use crate::certify::program::is_contradictory;
use crate::convex::{Affine, Failure};
use crate::expr::{Interval, Node};

/// The walls' distances, in units of the largest number in the constraints.
const REACHES: [f64; 4] = [1e2, 1e5, 1e8, 1e11];
/// That unit is no larger than this, so that squares stay finite.
const LARGEST_UNIT: f64 = 1e100;
/// A side that propagation leaves beyond this share of the wall's distance gets a convex solve.
const LOOSE: f64 = 1e-2;
/// One that stays beyond this share counts as touching the wall.
const TOUCHING: f64 = 0.9;
/// Such a solve stops within this share of its value.
const ROUGHLY: f64 = 1e-3;
/// Decision space is drawn for up to so many variables.
const DRAWN: usize = 3;
/// A side is tight enough to be drawn if a feasible point comes within this share of the box's width.
const TIGHT: f64 = 0.01;

/// A variable, and 1 for its lower side or −1 for its upper side.
pub type Direction = (usize, f64);

fn directions(known: &Bounds) -> impl Iterator<Item = Direction> + use<> {
    (0..known.variables.len()).flat_map(|index| [(index, -1.0), (index, 1.0)])
}

/// How far a variable can go to one side.
fn extent(known: &Bounds, (index, sign): Direction) -> f64 {
    -(known.ranges[known.variables[index]] * sign).lo
}

/// A certified lower bound on sign × variable over the known set.
fn least(rules: &mut Curvature, (index, sign): Direction, share: f64) -> Result<f64, Failure> {
    let target = Affine::variable(index).times(sign).into();
    Ok(rules.minimizer(&[target])?.minimize(&rules.program, FINENESS, share).bound)
}

impl FeasibleSet {
    /// Closes every open side. If it cannot, it leaves the ranges as they were.
    pub(super) fn bound_the_box(&self, rules: &mut Curvature) -> Result<(), Obstacle> {
        let known = &rules.known;
        let sides = directions(known).filter(|&side| extent(known, side).is_infinite());
        // A slip of the pen also leaves the variable that was meant unbounded, but is the better one to name.
        let aimed_at = known.graph.below(known.problem.objectives.iter().map(|goal| goal.node), |_| false);
        let (mut open, aimed): (Vec<Direction>, Vec<Direction>) =
            sides.partition(|side| aimed_at.binary_search(&known.variables[side.0]).is_err());
        open.extend(aimed);
        let Some(&first) = open.first() else { return Ok(()) };
        let constrained = known.graph.below(known.accepted.iter().chain(&self.open).map(|own| own.node), |_| false);
        let is_free = |&index: &usize| constrained.binary_search(&known.variables[index]).is_err();
        let free: Vec<usize> = open.iter().map(|side| side.0).filter(is_free).collect();
        if !free.is_empty() {
            return Err(self.linear_clash(known, &[]).unwrap_or(Obstacle::Unconstrained(free)));
        }
        let size = |id| match &known.graph[id] {
            Node::Constant(value) => value.abs(),
            Node::Sum(terms) => terms.iter().map(|term| 1.0 / term.0.abs()).filter(|size| size.is_finite()).sum(),
            _ => 0.0,
        };
        let unit = constrained.into_iter().map(size).fold(1.0, f64::max).min(LARGEST_UNIT);

        let (ranges, boxed) = (known.ranges.clone(), rules.program.boxed);
        let mut verdict = Err(Failure::Numerical);
        for reach in REACHES {
            rules.program.boxed = true;
            let trial = self.reach_walls(rules, &open, reach * unit);
            rules.program.boxed = boxed;
            match trial {
                Ok(None) => return Ok(()),
                Ok(Some(side)) => verdict = Ok(side),
                Err(failure) if verdict == Err(Failure::Numerical) => verdict = Err(failure),
                Err(_) => {}
            }
            rules.known.ranges.clone_from(&ranges);
            if rules.known.deadline.passed() {
                break;
            }
        }
        // That the walls hold no point says nothing of what lies beyond them.
        Err(match verdict {
            Ok(side) if rules.interior.is_some() => Obstacle::Unbounded(side),
            Err(failure @ Failure::TooLarge(_)) => Obstacle::Failure(failure),
            Err(Failure::Infeasible(suspects)) => {
                self.linear_clash(&rules.known, &suspects).unwrap_or(Obstacle::Unbounded(first))
            }
            _ => self.linear_clash(&rules.known, &[]).unwrap_or(Obstacle::Unbounded(verdict.unwrap_or(first))),
        })
    }

    /// The first side on which the known set comes near the artificial wall.
    fn reach_walls(&self, rules: &mut Curvature, open: &[Direction], reach: f64) -> Result<Option<Direction>, Failure> {
        // A wall must not lie inside the range's other end, where it would be moved to that end.
        if let Some(&side) = open.iter().find(|&&(index, sign)| -extent(&rules.known, (index, -sign)) > LOOSE * reach) {
            return Ok(Some(side));
        }
        open.iter().for_each(|&(index, sign)| rules.known.raise(rules.known.variables[index], sign, -reach));
        rules.known.propagate().ok_or(Failure::Numerical)?;
        self.find_interior(rules)?;
        for &(index, sign) in open {
            if extent(&rules.known, (index, sign)) > LOOSE * reach && !rules.known.deadline.passed() {
                let bound = least(rules, (index, sign), ROUGHLY)?;
                rules.known.raise(rules.known.variables[index], sign, bound);
                rules.known.propagate().ok_or(Failure::Numerical)?;
            }
            if extent(&rules.known, (index, sign)) > TOUCHING * reach {
                return Ok(Some((index, sign)));
            }
        }
        Ok(None)
    }

    /// A certified clash of the linear constraints among these suspects, or else of all linear ones.
    fn linear_clash(&self, known: &Bounds, suspects: &[usize]) -> Option<Obstacle> {
        let linear: Vec<_> = self.conditions.iter().filter(|own| known.is_affine(own.node)).collect();
        let all = linear.iter().map(|own| own.source).collect();
        [suspects.to_vec(), all].into_iter().find_map(|sources| {
            let mut rows = Vec::new();
            for condition in linear.iter().filter(|own| sources.contains(&own.source)) {
                rows.push(known.affine(condition.node));
                rows.extend((condition.allowed.lo == 0.0).then(|| known.expand(condition.node, -1.0).affine));
            }
            is_contradictory(&rows, &known.bounding_box()).then_some(Obstacle::Failure(Failure::Infeasible(sources)))
        })
    }

    /// A box around the feasible set that is fit to frame a picture of it. `points` are feasible.
    pub fn tight_box(&self, rules: &mut Curvature, points: &[Vec<f64>]) -> Vec<Interval> {
        let (ranges, center) = (rules.known.ranges.clone(), rules.center());
        let Some(center) = center.filter(|center| center.len() <= DRAWN) else { return rules.known.bounding_box() };
        let is_reached = |known: &Bounds, (index, sign): Direction, share: f64| {
            let (mut moved, end) = (center.clone(), extent(known, (index, sign)));
            moved[index] = -sign * end;
            let short = share * known.ranges[known.variables[index]].width();
            points.iter().any(|x| -sign * x[index] >= end - short) || known.is_feasible(&known.values_at(&moved))
        };
        for (index, sign) in directions(&rules.known) {
            if !is_reached(&rules.known, (index, sign), 0.0) && !rules.known.deadline.passed() {
                let bound = least(rules, (index, sign), 0.0).unwrap_or(f64::NEG_INFINITY);
                rules.known.raise(rules.known.variables[index], sign, bound);
            }
        }
        let known = &mut rules.known;
        for (index, sign) in directions(known).filter(|_| !self.open.is_empty()) {
            if !is_reached(known, (index, sign), TIGHT) {
                let bound = known.shaved(&self.conditions, known.variables[index], sign);
                known.raise(known.variables[index], sign, bound);
            }
        }
        // The solver keeps the box in which it found its interior point.
        let tight = known.bounding_box();
        known.ranges = ranges;
        tight
    }
}
