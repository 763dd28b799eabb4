//! The WebAssembly bindings, and nothing else.

mod model;
mod pictures;
mod solver;
