//! The largest model that is read. docs/language.md lists these.

pub const OBJECTIVES: usize = 8;
pub const VARIABLES: usize = 500;
/// Scalar constraints: `0 <= w <= 1` counts twice for each element.
pub const CONSTRAINTS: usize = 5000;
/// Brackets, powers and signs inside one another.
pub const NESTING: usize = 200;
pub const TEXT_BYTES: usize = 4 << 20;
pub const TEXT_MESSAGE: &str =
    "The text is longer than the limit of 4 MB. Round its numbers or make the model smaller.";
/// A name is copied into every element of a vector and into every label.
pub const NAME_LENGTH: usize = 100;
/// The longest chain of operations once definitions are put in, which bounds every recursion over the graph.
pub const DEPTH: usize = 600;
/// Enough for a quadratic in every variable, written out term by term.
pub const NODES: usize = 300_000;
/// Elements of all intermediate results: enough for the largest matrix that fits in the text, and its product.
pub const ELEMENTS: usize = 6_000_000;
