//! The two loops, the trace for replay, the efficiency test and the result.

pub mod options;
pub mod probe;
pub mod solution;
pub mod trace;
