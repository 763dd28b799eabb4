//! The state of a descent on the lifted programme, and the feasible points that can be read off it.

use std::rc::Rc;

use crate::analysis::Model;
use crate::certify::Piece;
use crate::certify::program::feasible_once_tidied;
use crate::convex::{CONSTRAINTS, CompiledProgram, Mask};
use crate::expr::Interval;
use crate::language::{Problem, Relation};
use crate::oracle::{Found, Scales, reach};

/// A ratio whose range is smaller than this is zero but for underflow.
const UNDERFLOW: f64 = 1e-150;
/// The share of a ratio's variation over which its map is tried next, if the whole leaves the map's domain.
const SHORT_STEP: f64 = 1e-3;
/// A point that is moved onto its bounds may miss an inequality by this share of its sides: a few roundings.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// The shares of the way to the center that are tried in turn, until a point is feasible for the model as written.
const PULLS: [f64; 4] = [0.0, 1e-13, 1e-10, 1e-7];

/// A piece at a point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PieceValue {
    pub ratio: f64,
    pub denominator: f64,
    /// The ratio's image under the piece's map.
    pub value: f64,
}

pub(super) struct Finder {
    pub problem: Rc<Problem>,
    pub model: Model,
    /// Each objective's range over the front, or the best guess so far.
    pub scales: Vec<f64>,
    /// How much each objective varies around the center.
    pub spreads: Vec<f64>,
    /// The same, as the slopes at the center give it.
    pub center_spreads: Vec<f64>,
    pub compiled: CompiledProgram,
    /// The objective and the piece of each target row.
    pub targets: Vec<(usize, usize)>,
    pub readings: Vec<PieceValue>,
    /// Which target rows had slack when that was last looked for.
    pub slack: Vec<bool>,
    pub center_readings: Vec<PieceValue>,
    /// How much each piece's ratio varies around the center.
    pub variations: Vec<f64>,
    /// The price of breaking a constraint that no rule covers, in ranges for each typical violation.
    pub penalty: f64,
    values: Vec<f64>,
}

impl Finder {
    pub fn new(problem: Rc<Problem>, (model, compiled): (Model, CompiledProgram)) -> Self {
        let pieces = model.objectives.iter().enumerate();
        let targets: Vec<(usize, usize)> =
            pieces.flat_map(|(i, pieces)| (0..pieces.len()).map(move |k| (i, k))).collect();
        let mut finder = Self {
            scales: vec![0.0; problem.objectives.len()],
            readings: vec![PieceValue::default(); targets.len()],
            slack: vec![false; targets.len()],
            center_readings: Vec::new(),
            variations: Vec::new(),
            penalty: 0.0,
            spreads: Vec::new(),
            center_spreads: Vec::new(),
            values: Vec::new(),
            problem,
            model,
            compiled,
            targets,
        };
        finder.measure_at_center();
        finder
    }

    /// Starts afresh from a center that is nearer to a feasible point, with this share of the way left.
    pub fn move_center(&mut self, x: &[f64], share: f64) -> bool {
        self.reset(self.every_objective());
        let moved = self.compiled.move_center(&self.model.program, x, share);
        if moved {
            self.measure_at_center();
        }
        moved
    }

    /// First guesses at the scales, from the slopes at the center.
    fn measure_at_center(&mut self) {
        let usable = |size: &f64| size.is_finite() && *size > 0.0;
        self.scales.fill(0.0);
        self.variations.clear();
        self.read();
        self.compiled.system.update_hessians();
        self.center_readings = self.readings.clone();
        for row in 0..self.targets.len() {
            self.compiled.system.rows[row].level =
                if self.piece(row).denominator.is_some() { self.readings[row].ratio } else { 0.0 };
        }
        self.compiled.system.evaluate_rows();
        for row in 0..self.targets.len() {
            let (Piece { numerator, map, ratio_range, .. }, PieceValue { ratio, denominator, .. }) =
                (self.piece(row), self.readings[row]);
            let guesses = [self.compiled.system.variation(row) / denominator, ratio_range.width(), ratio.abs()];
            // A numerator that is zero but for rounding must not pass for one that varies.
            let is_zero = numerator.as_constant().is_some_and(|constant| constant.contains(0.0))
                || ratio_range.size() < UNDERFLOW;
            let variation = guesses.into_iter().find(usable).filter(|_| !is_zero).unwrap_or(1.0);
            let attainable = if is_zero { Interval::ALL } else { *ratio_range };
            let change = |to: f64| (map.value(attainable.clamp(to)) - map.value(ratio)).abs();
            let changes =
                [ratio - variation, ratio - SHORT_STEP * variation, ratio + variation, ratio_range.lo].map(change);
            let (objective, spread) = (self.targets[row].0, changes.into_iter().find(usable).unwrap_or(variation));
            self.scales[objective] = self.scales[objective].max(spread);
            self.variations.push(variation);
        }
        self.spreads = self.scales.clone();
        self.center_spreads = self.scales.clone();
    }

    pub fn scales_at_center(&self) -> Scales {
        Scales { ranges: self.center_spreads.clone(), spreads: self.center_spreads.clone() }
    }

    pub fn set_scales(&mut self, Scales { ranges, spreads }: &Scales) {
        self.scales.copy_from_slice(ranges);
        self.spreads.copy_from_slice(spreads);
    }

    #[inline]
    pub fn piece(&self, row: usize) -> &Piece {
        let (objective, index) = self.targets[row];
        &self.model.objectives[objective][index]
    }

    pub fn every_objective(&self) -> Mask {
        (1 << self.scales.len()) - 1
    }

    #[inline]
    pub fn owner(&self, row: usize) -> Mask {
        1 << self.targets[row].0
    }

    /// Forgets the last solve, so that an answer depends on its ray alone, and lets these objectives take part.
    pub fn reset(&mut self, objectives: Mask) {
        let system = &mut self.compiled.system;
        for row in 0..self.targets.len() {
            system.set_tau_weight(row, 1.0);
            (system.rows[row].level, system.rows[row].shift) = (0.0, 0.0);
        }
        system.activate(CONSTRAINTS | objectives);
    }

    pub fn read(&mut self) {
        let Self { compiled, model, targets, readings, .. } = self;
        compiled.read_targets(&model.program, |row, numerator, second| {
            let (objective, index) = targets[row];
            let piece = &model.objectives[objective][index];
            let denominator = second.filter(|_| piece.denominator.is_some()).unwrap_or(1.0);
            let ratio = numerator / denominator;
            readings[row] = PieceValue { ratio, denominator, value: piece.map.value(ratio) };
        });
    }

    /// The decision with its outcome, if it is feasible and that is finite.
    pub fn found(&mut self, mut x: Vec<f64>) -> Option<Found> {
        let is_feasible = feasible_once_tidied(&self.problem, &self.model.program.bounds, &mut x, &mut self.values);
        is_feasible.then(|| Found { x, y: self.problem.outcome(&self.values) })
    }

    pub fn center(&mut self) -> Option<Found> {
        self.compiled.pull(1.0);
        self.found(self.compiled.originals(&self.model.program, &self.compiled.system.y))
    }

    /// The feasible point at which the descent has ended. It is moved onto the bounds that it presses against, unless
    /// that costs more than `accuracy` times an objective's range.
    pub fn point(&mut self, accuracy: f64) -> Option<Found> {
        self.compiled.pull_inside();
        let snapped =
            self.compiled.snapped().and_then(|y| self.found(self.compiled.originals(&self.model.program, &y)));
        // A snapped point gets no benefit from the feasibility tolerance, or it could fall outside the outer set.
        let exact = |constraint: &crate::language::Constraint| {
            let (left, right) = (self.values[constraint.left], self.values[constraint.right]);
            constraint.relation == Relation::Equal || left - right <= ROUNDING * (left.abs() + right.abs())
        };
        let snapped = snapped.filter(|_| self.problem.constraints.iter().all(exact));
        let mut plain = None;
        for pull in PULLS {
            if plain.is_none() && (pull == 0.0 || self.compiled.pull(pull)) {
                plain = self.found(self.compiled.originals(&self.model.program, &self.compiled.system.y));
            }
        }
        match (snapped, plain) {
            (Some(snapped), Some(plain)) if reach(&snapped.y, &plain.y, &self.scales) > accuracy => Some(plain),
            (snapped, plain) => snapped.or(plain),
        }
    }
}
