//! A programme compiled for a set of targets, with a center: a point well inside, from which solves start.

use super::compiled_atom::CompiledAtom;
use super::kkt_system::LARGE;
use super::reduction::{CONSISTENT, Reduction};
use super::row::{Part, Row};
use super::statement::{self, Usage};
use super::{CONSTRAINTS, Failure, KktSystem, Mask, Program, Statement};
use crate::clock::Deadline;
use crate::expr::Interval;

/// Dense factorisations of more free coordinates than this would take minutes and gigabytes.
const MOST_COORDINATES: usize = 3000;
/// An auxiliary variable starts this share of its room above what it stands for. While that breaks a row, the share is
/// multiplied by the second number, so many times at the most: by then it is lost in rounding.
const FIRST_LIFT: f64 = 0.25;
const LIFT_FACTOR: f64 = 0.1;
const MOST_LIFTS: i32 = 18;
/// Its room is the distance to its nearer bound. At the lower one, or without bounds, it is this share of the distance to
/// the upper one, or of its value.
const ROOM_SHARE: f64 = 1e-3;
/// The room is at least this share of the value, so that the lift survives rounding.
const LEAST_ROOM: f64 = 1e-6;
/// A given point may lie on the boundary, so a method starts this share of the way from it to the center.
const INWARDS: f64 = 1e-3;
/// To get inside, a point is pulled this many times as far as convexity says that it must.
const OVERPULL: f64 = 1.1;
/// Against rounding it is pulled at least this share of the way, and this many times more at each of so many attempts.
const LEAST_PULL: f64 = 1e-15;
const PULL_GROWTH: f64 = 30.0;
const MOST_PULLS: i32 = 8;

#[derive(Clone, Debug)]
pub struct CompiledProgram {
    /// Its first rows are the targets, in their order.
    pub system: KktSystem,
    pub statements: Vec<Statement>,
    pub targets: usize,
    pub reduction: Reduction,
    /// The auxiliary variables in use, in order, with their owners.
    auxiliaries: Vec<(usize, Mask)>,
    center: Vec<f64>,
    center_values: Vec<f64>,
}

impl CompiledProgram {
    /// Without a center. With `bound_below`, auxiliary variables get lower bounds, for a solve of the linear rows alone.
    pub fn compile(
        program: &Program,
        targets: Vec<Statement>,
        bound_below: bool,
        deadline: Deadline,
    ) -> Result<Self, Failure> {
        let (count, usage) = (targets.len(), Usage::new(program, &targets));
        let used = (program.originals()..program.bounds.len()).map(|variable| (variable, usage.variables[variable]));
        let auxiliaries: Vec<(usize, Mask)> = used.filter(|&(_, owners)| owners != 0).collect();
        // Eliminating first the variables that touch few others keeps the factors sparse.
        let variables = auxiliaries.iter().map(|entry| entry.0).chain(0..program.originals());
        let (mut order, large): (Vec<usize>, Vec<usize>) = variables.partition(|&own| program.operands(own) < LARGE);
        order.extend(large);
        if order.len() > MOST_COORDINATES {
            return Err(Failure::TooLarge(MOST_COORDINATES));
        }
        let width = |bounds: &Interval| if bounds.is_finite() { bounds.width() } else { 1.0 + bounds.middle().abs() };
        let widths: Vec<f64> = program.bounds.iter().map(width).collect();
        let reduction = Reduction::new(&program.equalities, &program.bounds, &widths, &order).ok_or(Failure::Clash)?;

        let owned = program.atoms.iter().zip(&usage.atoms).enumerate().filter(|(_, (_, owners))| **owners != 0);
        let atoms: Vec<_> =
            owned.map(|(index, (atom, &owners))| CompiledAtom::new(index, atom, owners, &reduction)).collect();
        let (mut rows, mut statements) = (Vec::new(), Vec::new());
        for statement in statement::list(program, targets, &usage, bound_below) {
            let part = |form| Part::new(form, &reduction, &atoms);
            let row = Row::new(part(&statement.base), statement.second.as_ref().map(part), statement.owners, &atoms);
            if rows.len() < count || !row.gradient.entries.is_empty() {
                rows.push(row);
                statements.push(statement);
                continue;
            }
            // The equalities have made this row constant.
            let value = program.value(&statement.base, &reduction.expand(&vec![0.0; reduction.free.len()]));
            let size = row.base.affine.size + (value - row.base.affine.constant).abs();
            if statement.inequality.is_some() && value > CONSISTENT * size {
                return Err(Failure::Clash);
            }
        }
        let widths = reduction.free.iter().map(|&variable| widths[variable]).collect();
        let system = KktSystem::new(rows, atoms, widths, deadline);
        Ok(Self {
            system,
            statements,
            targets: count,
            reduction,
            auxiliaries,
            center: Vec::new(),
            center_values: Vec::new(),
        })
    }

    /// `interior` comes from [`Program::interior`]. The targets start out soft, with weight 1.
    pub fn new(
        program: &Program,
        interior: &[f64],
        targets: Vec<Statement>,
        deadline: Deadline,
    ) -> Result<Self, Failure> {
        let mut compiled = Self::compile(program, targets, false, deadline)?;
        (0..compiled.targets).for_each(|row| compiled.system.set_tau_weight(row, 1.0));
        compiled.set_variables(|variable| interior.get(variable).copied().unwrap_or(0.0));
        if !compiled.activate_all(program, CONSTRAINTS) {
            return Err(Failure::Numerical);
        }
        compiled.take_as_center();
        Ok(compiled)
    }

    fn take_as_center(&mut self) {
        self.center = self.system.y.clone();
        self.center_values = self.system.rows.iter().map(|row| row.value).collect();
    }

    /// Moves the center towards a feasible point of the model, until this share of the way is left. Says whether it could.
    pub fn move_center(&mut self, program: &Program, x: &[f64], share: f64) -> bool {
        let inside = self.place_towards_center(program, x, share);
        if inside {
            self.take_as_center();
        }
        inside
    }

    pub fn set_variables(&mut self, value: impl Fn(usize) -> f64) {
        for (coordinate, &variable) in self.reduction.free.iter().enumerate() {
            self.system.y[coordinate] = self.reduction.coordinate(coordinate, value(variable));
        }
    }

    /// Switches every row on, after lifting the auxiliary variables that `settled` does not own just above what they
    /// stand for. Says whether the point is then inside every hard row.
    pub fn activate_all(&mut self, program: &Program, settled: Mask) -> bool {
        self.system.activate(Mask::MAX);
        let mut z = self.reduction.expand(&self.system.y);
        let unsettled = self.auxiliaries.iter().filter(|(_, owners)| owners & settled == 0);
        let unsettled: Vec<usize> = unsettled.map(|entry| entry.0).collect();
        for attempt in 0..if unsettled.is_empty() { 1 } else { MOST_LIFTS } {
            for &variable in &unsettled {
                let (value, bounds) = (program.defined_value(variable, &z), program.bounds[variable]);
                let (above, below) = (bounds.hi - value, value - bounds.lo);
                let rooms = [above, below.max(ROOM_SHARE * above), ROOM_SHARE * value.abs().max(above.min(1.0)), 1.0];
                let usable = |room: &f64| room.is_finite() && *room > 0.0;
                let room =
                    rooms[..2].iter().copied().filter(usable).reduce(f64::min).or(rooms.into_iter().find(usable));
                let room = room.unwrap_or(1.0).max(LEAST_ROOM * value.abs());
                z[variable] = value + FIRST_LIFT * LIFT_FACTOR.powi(attempt) * room;
                if let Some(coordinate) = self.reduction.free.iter().position(|&free| free == variable) {
                    self.system.y[coordinate] = self.reduction.coordinate(coordinate, z[variable]);
                }
            }
            if self.system.evaluate() && self.system.is_strictly_feasible() {
                return true;
            }
        }
        false
    }

    /// Moves to a feasible point of the model, drawn a little towards the center. Says whether that is strictly inside.
    pub fn place(&mut self, program: &Program, x: &[f64]) -> bool {
        self.place_towards_center(program, x, INWARDS)
    }

    fn place_towards_center(&mut self, program: &Program, x: &[f64], share: f64) -> bool {
        let center = self.reduction.expand(&self.center);
        self.set_variables(|k| x.get(k).map_or(center[k], |value| value + share * (center[k] - value)));
        self.activate_all(program, 0)
    }

    /// Moves this share of the way to the center, and evaluates there.
    pub fn pull(&mut self, share: f64) -> bool {
        for (y, center) in self.system.y.iter_mut().zip(&self.center) {
            *y = if share >= 1.0 { *center } else { *y + share * (center - *y) };
        }
        self.system.evaluate()
    }

    /// Pulls just far enough to be inside the active hard rows, which the primal-dual method may miss by a hair.
    pub fn pull_inside(&mut self) -> bool {
        for attempt in 0..MOST_PULLS {
            let rows = self.system.active.iter().filter(|&&row| row >= self.targets);
            let values = rows.map(|&row| (self.system.rows[row].value, self.center_values[row]));
            let needed =
                values.filter(|&(here, _)| here >= 0.0).map(|(here, center)| here / (here - center)).reduce(f64::max);
            let Some(share) = needed else { return true };
            if !self.pull((OVERPULL * share).max(LEAST_PULL * PULL_GROWTH.powi(attempt))) {
                return false;
            }
        }
        false
    }

    /// The model's own variables at these coordinates.
    pub fn originals(&self, program: &Program, y: &[f64]) -> Vec<f64> {
        let mut z = self.reduction.expand(y);
        z.truncate(program.originals());
        z
    }

    /// All of the programme's variables, where the method is now.
    pub fn variables(&self) -> Vec<f64> {
        self.reduction.expand(&self.system.y)
    }

    pub fn has_auxiliaries(&self, owners: Mask) -> bool {
        self.auxiliaries.iter().any(|entry| entry.1 & owners != 0)
    }

    /// Calls `visit` with each active target's row, base and second, taken with every auxiliary variable tight.
    pub fn read_targets(&self, program: &Program, mut visit: impl FnMut(usize, f64, Option<f64>)) {
        let KktSystem { y, rows, atoms, active, .. } = &self.system;
        let targets = active.iter().copied().take_while(|&row| row < self.targets);
        if !self.has_auxiliaries(!CONSTRAINTS) {
            let value = |part: &Part| part.value(y, atoms);
            return targets.for_each(|row| visit(row, value(&rows[row].base), rows[row].second.as_deref().map(value)));
        }
        let mut z = self.reduction.expand(y);
        self.auxiliaries.iter().for_each(|&(variable, _)| z[variable] = program.defined_value(variable, &z));
        for row in targets {
            let Statement { base, second, .. } = &self.statements[row];
            visit(row, program.value(base, &z), second.as_ref().map(|form| program.value(form, &z)));
        }
    }

    /// The coordinates, with those that press against a bound moved onto it. `None` if none does.
    pub fn snapped(&self) -> Option<Vec<f64>> {
        /// A bound counts as reached within this share of its variable's range.
        const NEAR: f64 = 1e-5;
        let mut snapped: Option<Vec<f64>> = None;
        for row in
            self.system.rows[self.targets..].iter().filter(|row| row.is_linear() && row.owners & CONSTRAINTS != 0)
        {
            if let [(coordinate, slope)] = row.gradient.entries[..]
                && -row.value < NEAR * slope.abs() * self.system.widths[coordinate]
            {
                let y = snapped.get_or_insert_with(|| self.system.y.clone());
                y[coordinate] = -row.base.affine.constant / slope + 0.0;
            }
        }
        snapped
    }
}
