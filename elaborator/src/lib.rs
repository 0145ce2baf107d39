//! Checks DRAT proofs backward and writes their core as LRAT.

mod error;
mod monitor;
mod step;

pub use error::{Error, Input};
pub use monitor::{Event, Monitor, Phase, Warning};
pub use step::{Batch, Encoding, Position, Step, StepKind};
