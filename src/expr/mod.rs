//! The expression graph and its tape: values, derivatives and intervals.

mod graph;

pub use graph::{Function, Graph, Id, Node};
