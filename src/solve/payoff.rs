//! The payoff table, with which every ray loop begins: an efficient point at each objective's minimum, the ideal point
//! and a first guess at the ranges of the front.

use super::anchors::{Anchors, no_point};
use super::poles::check_finite_front;
use crate::clock::Deadline;
use crate::oracle::{Anchor, Oracle};
use crate::result::{Error, Note};

/// An objective that is the same at all anchors counts as constant while it varies by less than this share of its scale.
const IDLE: f64 = 1e-4;
/// A range is at least this many times its objective's error, or a tolerance of 1% could not be met.
const RANGE_IN_ERRORS: f64 = 1e3;
/// A constant objective's scale is at least this many times its error, and this share of its spread.
const SCALE_IN_ERRORS: f64 = 1e4;
const SCALE_PER_SPREAD: f64 = 1e-6;

pub struct PayoffTable {
    /// In the order of the objectives.
    pub anchors: Vec<Anchor>,
    /// Each objective's range over the anchors, or a sensible scale where that is zero.
    pub ranges: Vec<f64>,
    /// A range below this is lost in the errors of its objective.
    pub least_ranges: Vec<f64>,
    pub notes: Vec<Note>,
}

impl PayoffTable {
    pub fn new(oracle: &mut dyn Oracle, deadline: Deadline) -> Result<Self, Error> {
        let found = Anchors::find(oracle, deadline)?;
        let count = found.anchors.len();
        let lost: Vec<bool> = (0..count).map(|i| found.is_lost(oracle, i)).collect();
        let notes = (0..count).filter_map(|i| found.hidden_trade_off(oracle, i)).collect();
        check_finite_front(oracle, &found)?;
        let Anchors { anchors, errors, widths, scales } = found;
        if let Some(objective) = anchors.iter().position(|anchor| anchor.ideal().is_infinite()) {
            return Err(no_point(oracle, objective, deadline));
        }

        let center = oracle.center();
        let range = |i: usize| {
            let ideal = anchors[i].ideal();
            if widths[i] > 0.0 {
                return widths[i].max(RANGE_IN_ERRORS * errors[i]);
            }
            if lost[i] {
                // A scale that hid such an error would let the solve end with the front unseen.
                let unexplained = anchors.iter().map(|anchor| anchor.point.y[i] - ideal).fold(0.0, f64::max);
                return unexplained.max(ideal.abs()).max(1.0);
            }
            let guesses =
                [center.as_ref().map_or(0.0, |center| center.y[i] - ideal), ideal.abs(), scales.spreads[i], 1.0];
            let least = SCALE_IN_ERRORS * errors[i];
            let above = |floor: f64| {
                guesses.into_iter().find(|&guess| guess > floor.max(least).max(SCALE_PER_SPREAD * scales.spreads[i]))
            };
            // At a value of 0, a guess may be no more than the distance from the anchor to its bound.
            above(RANGE_IN_ERRORS * (anchors[i].point.y[i] - ideal)).or_else(|| above(0.0)).unwrap_or(least)
        };
        let ranges: Vec<f64> = (0..count).map(range).collect();
        if let Some(objective) = ranges.iter().position(|range| !range.is_normal()) {
            return Err(no_point(oracle, objective, deadline));
        }
        let least = |i: usize| (RANGE_IN_ERRORS * errors[i]).max(if widths[i] > 0.0 { 0.0 } else { IDLE * ranges[i] });
        Ok(Self { least_ranges: (0..count).map(least).collect(), anchors, ranges, notes })
    }

    pub fn ideal(&self) -> Vec<f64> {
        self.anchors.iter().map(Anchor::ideal).collect()
    }
}
