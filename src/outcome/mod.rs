//! Pure geometry in outcome space: the copolyblock, its cuts, the inner set and the gap.
