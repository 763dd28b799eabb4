//! What can be proved of a convex programme or a single point.

mod bound;
mod elimination;
mod enclosure;
mod interior;
mod minimum;
mod point;

pub use elimination::is_contradictory;
pub use enclosure::{Definedness, NodeRanges};
pub use minimum::Minimum;
pub use point::{
    DISCRETE_MISS, OPERAND_TOLERANCE, ROUNDING, SIDE_TOLERANCE, evaluate, feasible, feasible_once_tidied, missed_by,
    violations,
};
