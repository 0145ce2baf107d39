//! The older types for steps, which callers rely on, as adapters.
//!
//! There is a step type, a reader and a writer for each family of formats. Each of them
//! only converts to or from [`ProofStep`](crate::ProofStep), which new code should use. Nothing else
//! in the crate depends on this module.

mod forward;
mod readers;
mod steps;
mod writers;

pub use forward::{Replayed, replay};
pub use readers::{DratReader, HintedReader, LratReader};
pub use steps::{Batch, HintedBatch, HintedKind, HintedStep, LratStep, Step, StepKind};
pub use writers::{DratWriter, FratWriter, LratWriter};
