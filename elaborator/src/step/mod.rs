//! A step of a proof, in one shape for all formats.
//!
//! Readers yield [`ProofStep`]s, and writers, filters and the forward pass take them. A step holds
//! what its file says and no more: the literals keep their order and their repeats, and nothing has
//! been checked but the syntax. A field that a format lacks is empty or 0. So a new kind of step is
//! a new [`Operation`], and a new format is a new syntax for the same steps.

mod batch;
mod format;
mod position;
mod proof_step;
mod witness;

pub use batch::StepBatch;
pub use format::{Format, UnknownFormat};
pub use position::{Encoding, Position};
pub use proof_step::{Operation, ProofStep};
pub use witness::{HalfPair, Witnessed, Witnesses};
