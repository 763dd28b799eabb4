//! From text to problem: the lexer, the parser, diagnostics and MathML.

mod problem;

pub use problem::{Constraint, Goal, Problem, Relation, Sense, Variable};
