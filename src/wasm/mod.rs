//! The WebAssembly bindings, and nothing else.
