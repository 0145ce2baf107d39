//! Checks DRAT proofs backward and writes their core as LRAT.

mod error;
mod monitor;
mod read;
mod step;
mod write;

pub use error::{Error, Input};
pub use monitor::{Event, Monitor, Phase, Warning};
pub use read::{DimacsReader, DratReader, Excerpt, Header, LratReader, Problem};
pub use step::{Batch, Encoding, LratStep, Position, Step, StepKind};
pub use write::{DimacsWriter, DratWriter, LratWriter};
