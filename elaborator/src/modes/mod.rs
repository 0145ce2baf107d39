//! The ways to run the stages: check a proof once, trim it repeatedly, check it as a stream, or
//! check satisfiability.

pub(crate) mod optimise;
pub(crate) mod satisfiable;
pub(crate) mod stream;
