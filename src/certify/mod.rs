//! The only maker of certified facts. It trusts nothing that a method hands it.

pub mod boxes;
mod cone;
pub mod far;
pub mod half_space;
mod last_check;
mod piece;
pub mod program;

pub use cone::Cone;
pub use last_check::stray_point;
pub use piece::{Map, MapStep, Piece};
