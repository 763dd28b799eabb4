//! A ray problem as a short sequence of convex ones, by Dinkelbach's method.
//!
//! At a trial t, each piece must stay below the level ℓ = h⁻¹(v + t d). The convex problem is to minimise τ subject to
//! N − ℓD ≤ w × τ, with the weight w chosen so that τ is the step in t to first order. Where every piece is convex, one is enough.

use super::finder::{Finder, PieceValue};
use crate::certify::{Map, Piece};
use crate::convex::{Aim, Mask};
use crate::oracle::{Ray, RaySettings, reach};

const IDENTITY: &Map = &Map(Vec::new());

/// Dinkelbach's method converges superlinearly, so more rounds than this mean that the barrier method should take over.
const FAST_ROUNDS: usize = 14;
/// Enough for the barrier method to bisect t down to the rounding, in every other round.
const BARRIER_ROUNDS: usize = 90;
/// It bisects only after so many rounds of Dinkelbach's steps.
const ROUNDS_BEFORE_BISECTION: usize = 4;
/// How often a convex problem is started again from its own end, when the size of τ hides the accuracy.
const MOST_RESTARTS: usize = 3;
/// With ratios, each convex problem is solved to this share of the accuracy, which leaves the rest to the levels.
const INNER_ACCURACY: f64 = 0.25;
/// The search for t begins this many accuracies below its lower bound, which may be attained.
const UNDERSHOOT: f64 = 4.0;
/// t cannot be known better than this many times the solver's noise, or than this share of the terms that make it up.
const NOISE_MARGIN: f64 = 4.0;
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// t is found once the point and the cut agree to so many accuracies, or bisection has closed in to so many.
const AGREEMENT: f64 = 3.0;
const BRACKET: f64 = 1.5;
/// A step in t below this share of the accuracy is no progress.
const STUCK: f64 = 0.1;
/// The barrier method starts again with a duality gap of this share of its step in t.
const RESTART_GAP: f64 = 0.1;
/// Two values of a map that differ by less than this share give no usable secant.
const SECANT_SEPARATION: f64 = 1e-9;
/// A row's weight of τ stays within this factor of 1, so that products of such weights stay finite.
const EXTREME_WEIGHT: f64 = 1e100;
/// Until t has settled, a convex problem is solved only to this share of the step that it finds.
const ROUGHLY: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct Task<'a> {
    pub origin: &'a [f64],
    pub direction: &'a [f64],
    /// The objectives whose rows may be exceeded by τ. Other active ones are held where they are.
    pub moving: Mask,
    pub accuracy: f64,
    /// The least and the most that t can be.
    pub lower_bound: f64,
    pub upper_bound: f64,
    /// Whether to leave out the maps h, which change nothing for a single piece but can make it flat.
    pub unmapped: bool,
}

impl<'a> Task<'a> {
    /// A ray problem in all the objectives.
    pub fn of_ray(ray: &'a Ray, settings: &'a RaySettings) -> Self {
        Self {
            origin: &ray.origin,
            direction: &settings.direction,
            moving: (1 << ray.origin.len()) - 1,
            accuracy: settings.accuracy,
            lower_bound: reach(&settings.ideal, &ray.origin, &settings.direction),
            upper_bound: ray.upper_bound,
            unmapped: false,
        }
    }
}

/// How to begin at the evaluated point, each with its first duality gap.
#[derive(Clone, Copy, Debug)]
pub(super) enum Start {
    /// By the primal-dual interior-point method.
    Cold(f64),
    /// The same, with a neighbour's multipliers.
    Warm(f64),
    /// With those too, by the active-set method.
    ActiveSet,
    /// By the barrier method, which is slow but needs no good start.
    Barrier(f64),
}

impl Start {
    /// How the same method goes on from where it has ended.
    fn again(self, gap: f64) -> Self {
        match self {
            Self::Cold(_) | Self::Warm(_) => Self::Warm(gap),
            Self::ActiveSet => Self::ActiveSet,
            Self::Barrier(_) => Self::Barrier(gap),
        }
    }
}

impl Finder {
    pub(super) fn moving_rows<'a>(&'a self, task: &Task) -> impl Iterator<Item = usize> + use<'a> {
        let moving = task.moving;
        (0..self.targets.len()).filter(move |&row| self.owner(row) & moving != 0)
    }

    fn map(&self, task: &Task, row: usize) -> &Map {
        if task.unmapped { IDENTITY } else { &self.piece(row).map }
    }

    /// The t at which the ray passes a ratio of this row.
    fn passing(&self, task: &Task, row: usize, ratio: f64) -> f64 {
        let objective = self.targets[row].0;
        (self.map(task, row).value(ratio) - task.origin[objective]) / task.direction[objective]
    }

    /// The same for the row's last reading.
    #[inline(always)]
    fn passing_here(&self, task: &Task, row: usize) -> f64 {
        let (objective, PieceValue { ratio, value, .. }) = (self.targets[row].0, self.readings[row]);
        (if task.unmapped { ratio } else { value } - task.origin[objective]) / task.direction[objective]
    }

    /// The t that the point which was last read attains.
    pub(super) fn attained(&self, task: &Task) -> f64 {
        self.moving_rows(task).map(|row| self.passing_here(task, row)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// A row's share of the multipliers.
    #[inline]
    pub(super) fn share(&self, row: usize) -> f64 {
        self.compiled.system.rows[row].multiplier * self.compiled.system.rows[row].tau_weight()
    }

    /// The front's normal, from the multipliers.
    pub(super) fn weights(&self, task: &Task) -> Vec<f64> {
        let mut weights = vec![0.0; self.scales.len()];
        for row in self.moving_rows(task) {
            weights[self.targets[row].0] += self.share(row) / task.direction[self.targets[row].0];
        }
        weights
    }

    /// Where the ray meets the plane that the multipliers span through the point.
    fn expected(&self, task: &Task) -> f64 {
        let total: f64 = self.moving_rows(task).map(|row| self.share(row)).sum();
        self.moving_rows(task).map(|row| self.share(row) / total * self.passing_here(task, row)).sum()
    }

    /// Marks the rows whose slack outweighs their multiplier, both relative to the objective's range, and returns the
    /// objectives that have no other.
    pub(super) fn find_slack(&mut self, task: &Task) -> Mask {
        let range = |finder: &Self, row: usize| {
            let objective = finder.targets[row].0;
            if task.unmapped { 1.0 } else { finder.scales[objective] / task.direction[objective] }
        };
        let total: f64 = self.moving_rows(task).map(|row| self.share(row) * range(self, row)).sum();
        let (worst, mut objectives) = (self.attained(task), task.moving);
        for row in 0..self.targets.len() {
            let (range, moving) = (range(self, row), self.owner(row) & task.moving != 0);
            self.slack[row] =
                moving && (worst - self.passing_here(task, row)) / range > self.share(row) * range / total;
            objectives &= if self.slack[row] { Mask::MAX } else { !self.owner(row) };
        }
        objectives
    }

    /// Sets the moving rows to the levels of t, and τ to zero. Each multiplier keeps its share.
    pub(super) fn aim(&mut self, task: &Task, t: f64) -> bool {
        for row in 0..self.targets.len() {
            if self.owner(row) & task.moving == 0 {
                continue;
            }
            let (objective, piece, map) = (self.targets[row].0, self.piece(row), self.map(task, row));
            let (PieceValue { ratio, denominator, value }, d) = (self.readings[row], task.direction[objective]);
            let wanted = task.origin[objective] + t * d;
            let usable = |level: &f64| level.is_finite() && map.value(*level).is_finite();
            let level =
                Some(piece.levels.clamp(map.inverse(wanted))).filter(usable).unwrap_or(piece.levels.clamp(ratio));
            let at_level = map.value(level);
            // A secant holds over a distance, where the slope of a flat or steep map would mislead.
            let secant = (value - at_level) / (ratio - level);
            let apart =
                !map.is_affine() && (value - at_level).abs() > SECANT_SEPARATION * at_level.abs() && secant.is_normal();
            let tau_weight = d * denominator / if apart { secant } else { map.slope(level) };
            let tau_weight =
                if tau_weight.is_nan() { d } else { tau_weight.clamp(1.0 / EXTREME_WEIGHT, EXTREME_WEIGHT) };
            let shift = (at_level - wanted) / d * tau_weight;
            let (level, shift) = match piece.denominator {
                Some(_) => (level, shift),
                None => (-self.penalty * tau_weight * self.scales[objective] / d, shift - level),
            };
            let share = self.share(row);
            self.compiled.system.set_tau_weight(row, tau_weight);
            let row = &mut self.compiled.system.rows[row];
            (row.level, row.shift, row.multiplier) = (level, shift, share / tau_weight);
        }
        self.compiled.system.set_tau(0.0);
        self.compiled.system.evaluate_rows()
    }

    /// How deep the cut would go if the certificate lost nothing but the duality gap.
    fn promised(&mut self, task: &Task) -> f64 {
        self.find_slack(task);
        let system = &self.compiled.system;
        let certain_tau = system.tau() - system.gap();
        let cut = |row: usize| {
            let (Piece { denominator, denominator_range, ratio_range, .. }, own) = (self.piece(row), &system.rows[row]);
            let rise = certain_tau * own.tau_weight() - own.shift;
            let rise = rise / if rise < 0.0 { denominator_range.lo } else { denominator_range.hi };
            self.passing(task, row, (rise + if denominator.is_some() { own.level } else { 0.0 }).max(ratio_range.lo))
        };
        self.moving_rows(task).filter(|&row| !self.slack[row]).map(cut).fold(f64::INFINITY, f64::min)
    }

    /// Says whether t was found. Either way the method ends at a point that has been read.
    pub(super) fn descend(&mut self, task: &Task, mut start: Start) -> bool {
        let convex =
            self.moving_rows(task).all(|row| self.piece(row).denominator.is_none() && self.map(task, row).is_affine());
        let (by_barrier, count) = (matches!(start, Start::Barrier(_)), self.compiled.system.active.len() as f64);
        let (mut lower, mut upper) = (task.lower_bound - UNDERSHOOT * task.accuracy, task.upper_bound + task.accuracy);
        self.read();
        let warm = matches!(start, Start::Warm(_) | Start::ActiveSet);
        let mut t = if warm { self.expected(task) } else { self.attained(task) }.min(upper).max(lower);
        for round in 0..if by_barrier { BARRIER_ROUNDS } else { FAST_ROUNDS } {
            if !t.is_finite() || !self.aim(task, t) {
                return false;
            }
            let aim = Aim {
                gap: if convex { 1.0 } else { INNER_ACCURACY } * task.accuracy,
                share: if convex { 0.0 } else { ROUGHLY },
            };
            let system = &mut self.compiled.system;
            let solved = match start {
                Start::Cold(gap) => system.start_cold(gap / count).primal_dual(aim),
                Start::Warm(gap) => system.start_warm(gap / count).primal_dual(aim),
                Start::ActiveSet => system.active_set(aim),
                Start::Barrier(gap) => system.barrier(gap / count, aim),
            };
            self.read();
            let (tau, gap) = (self.compiled.system.tau(), self.compiled.system.gap());
            if solved && convex && round < MOST_RESTARTS && self.compiled.system.is_limited_by_tau(task.accuracy) {
                (t, start) = (self.attained(task), start.again(gap));
                continue;
            }
            if convex || !solved {
                return solved;
            }

            let rounding = |row: usize| {
                self.share(row) * (task.origin[self.targets[row].0] / task.direction[self.targets[row].0] + t).abs()
            };
            let rounding = ROUNDING * (t.abs() + self.moving_rows(task).map(rounding).sum::<f64>());
            let (accuracy, attained) =
                (task.accuracy.max(NOISE_MARGIN * self.compiled.system.noise()).max(rounding), self.attained(task));
            if (attained - self.promised(task)).abs() <= AGREEMENT * accuracy {
                return true;
            }
            // Just below the answer τ is positive, and then the cut needs no bound on any denominator.
            let mut next = self.expected(task) - accuracy;
            let stuck = (next - t).abs() <= STUCK * accuracy && gap <= accuracy;
            if by_barrier {
                (lower, upper) = (if tau > gap { t } else { lower }, upper.min(attained + accuracy));
                if upper - lower <= BRACKET * accuracy && gap <= accuracy || (stuck && lower.is_infinite()) {
                    return true;
                }
                if lower.is_finite()
                    && (stuck
                        || !(lower - accuracy <= next && next <= upper)
                        || (round > ROUNDS_BEFORE_BISECTION && round % 2 == 0))
                {
                    next = 0.5 * (lower + upper) - accuracy;
                }
            } else if stuck {
                return false;
            }
            next = next.min(upper).max(lower - accuracy);
            start = start.again(if by_barrier { gap.max(RESTART_GAP * (next - t).abs()) } else { gap });
            t = next;
        }
        false
    }
}
