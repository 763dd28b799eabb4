//! The WebAssembly bindings, and nothing else.

mod pictures;
