//! Convex programmes and the methods that solve them. Nothing here is trusted: `certify` checks what the methods find.
//!
//! A smooth programme is solved in one shape: minimise τ subject to rows `g(y) ≤ weight × τ`. A row is *soft* if its
//! weight of τ is positive, and *hard* if that is zero. There are three methods for it, from the quickest to the most
//! robust: `active_set`, `primal_dual` and `barrier`. Linear programmes have `simplex`, and quadratic ones `quadratic`.

mod active_set;
mod atom;
mod barrier;
mod certificate;
mod compiled_atom;
mod compiled_program;
mod factor;
mod hit_and_run;
mod interior;
mod kernels;
mod kkt_system;
mod primal_dual;
mod program;
mod quadratic;
mod reduction;
mod row;
mod simplex;
mod statement;
#[cfg(test)]
mod tests;
mod tiny;

pub use atom::{Atom, AtomKind};
pub use certificate::DualCertificate;
pub use compiled_program::CompiledProgram;
pub use interior::{EASING, Failure, Interior, Room};
pub use kernels::add_scaled;
pub use kkt_system::{Aim, KktSystem};
pub use program::{Affine, Auxiliary, Definition, Equality, Form, Inequality, Program};
pub use quadratic::{Minimiser, QuadraticProgram};
pub use simplex::{Cost, PrimalSimplex, Termination};
pub use statement::{CONSTRAINTS, LINEAR, Mask, Statement};
