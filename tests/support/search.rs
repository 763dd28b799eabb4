//! The examiner's optimiser: the ellipsoid method. It is slow, but kinks, ratios and bad scaling cannot mislead it.

use super::dice::Dice;
use super::model::Model;
use super::space::dot;

/// The ellipsoid's mean radius shrinks by e to this power, about 10⁻⁹.
const SHRINKAGE: f64 = 21.0;

/// A point that is feasible with no tolerance, and its outcome in minimisation form.
#[derive(Clone)]
pub struct Sample {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
}

/// Ever better points for the least max_i (f_i − origin_i) / direction_i. An infinite origin leaves out an objective.
pub fn descend(model: &Model, origin: &[f64], direction: &[f64]) -> Vec<Sample> {
    let size = model.axes.len();
    let mut ellipsoid = Ellipsoid::unit_ball(size);
    let mut best = (f64::INFINITY, ellipsoid.centre.clone());
    let mut path = Vec::new();
    for _ in 0..=(2.0 * SHRINKAGE) as usize * size * (size + 1) {
        let x = model.point(&ellipsoid.centre);
        let mut gradient = vec![0.0; x.len()];
        if let Some(constraint) = model.excluding(&x) {
            constraint.left.add_gradient(&x, constraint.sign(), &mut gradient);
            constraint.right.add_gradient(&x, -constraint.sign(), &mut gradient);
        } else {
            let y = model.outcome(&x);
            let steps = (0..y.len()).map(|i| ((y[i] - origin[i]) / direction[i], &model.goals[i]));
            let (step, goal) = steps.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            goal.expr.add_gradient(&x, goal.sign, &mut gradient);
            if step < best.0 && y.iter().all(|y| y.is_finite()) {
                best = (step, ellipsoid.centre.clone());
                path.push(Sample { x, y });
            }
        }
        let normal: Vec<f64> = model.axes.iter().map(|axis| dot(axis, &gradient)).collect();
        // Where the gradient has underflowed or is infinite, the way back to the best point is the best guess.
        let outwards: Vec<f64> = ellipsoid.centre.iter().zip(&best.1).map(|(here, best)| here - best).collect();
        if !ellipsoid.cut(&normal) && !ellipsoid.cut(&outwards) {
            break;
        }
    }
    path
}

/// Feasible points all over the set: each is a random one, moved towards the centre until it is feasible.
pub fn scatter(model: &Model, dice: &Dice, count: usize) -> Vec<Sample> {
    let sample = |_| {
        let far: Vec<f64> = model.axes.iter().map(|_| 2.0 * dice.uniform() - 1.0).collect();
        let nearer = |steps| model.point(&far.iter().map(|z| z * 0.8f64.powi(steps)).collect::<Vec<_>>());
        let x = (0..150).map(nearer).find(|x| model.excluding(x).is_none())?;
        Some(Sample { y: model.outcome(&x), x })
    };
    (0..count).filter_map(sample).collect()
}

/// The points centre + Σ z_k axes_k with ‖z‖ ≤ 1. In this form rounding cannot make it indefinite.
struct Ellipsoid {
    centre: Vec<f64>,
    axes: Vec<Vec<f64>>,
}

impl Ellipsoid {
    fn unit_ball(size: usize) -> Self {
        let axes = (0..size).map(|k| (0..size).map(|j| f64::from(j == k)).collect()).collect();
        Self { centre: vec![0.0; size], axes }
    }

    /// Becomes the least ellipsoid about the half of itself that lies behind the normal, if that is a direction.
    fn cut(&mut self, normal: &[f64]) -> bool {
        let mut unit: Vec<f64> = self.axes.iter().map(|axis| dot(axis, normal)).collect();
        let length = dot(&unit, &unit).sqrt();
        if !length.is_normal() {
            return false;
        }
        unit.iter_mut().for_each(|z| *z /= length);
        let size = self.centre.len() as f64;
        let across = if size > 1.0 { size / (size * size - 1.0).sqrt() } else { 1.0 };
        let along = size / (size + 1.0);
        for (j, centre) in self.centre.iter_mut().enumerate() {
            let step: f64 = self.axes.iter().zip(&unit).map(|(axis, z)| axis[j] * z).sum();
            *centre -= step / (size + 1.0);
            for (axis, z) in self.axes.iter_mut().zip(&unit) {
                axis[j] = across * axis[j] + (along - across) * step * z;
            }
        }
        true
    }
}
