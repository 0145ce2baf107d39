//! The ways to run the stages: check a proof once, trim it repeatedly, or check satisfiability.

pub(crate) mod optimise;
pub(crate) mod satisfiable;
