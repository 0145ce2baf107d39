//! The paths of one run, which must not collide.

use std::fs::Metadata;
use std::io;

use super::output::Destination;
use super::path::Identity;
pub use super::path::is_standard_output;
use crate::claim::Output;
use crate::sys::error::IoError;
use crate::sys::stop::Stop;

/// Knows the inputs and outputs of one run, and refuses those that would collide.
#[derive(Default)]
pub struct Files {
    stop: Stop,
    reads_stdin: bool,
    inputs: Vec<Identity>,
    outputs: Vec<Identity>,
}

impl Files {
    /// For a run that `stop` can end.
    pub fn new(stop: &Stop) -> Self {
        Files {
            stop: stop.clone(),
            ..Files::default()
        }
    }

    /// The flag that ends the reading and writing of these files.
    pub fn stop(&self) -> &Stop {
        &self.stop
    }

    /// Records an input, so that no output can replace it. All inputs come before the first output.
    pub(crate) fn note_input(&mut self, metadata: &Metadata) {
        self.inputs.extend(Identity::of(metadata));
    }

    /// Records that an input is standard input. Fails if another one already is.
    pub(crate) fn note_stdin(&mut self) -> io::Result<()> {
        let cause = "only one input can be standard input; name a file for the others";
        let is_taken = std::mem::replace(&mut self.reads_stdin, true);
        (!is_taken).then_some(()).ok_or_else(|| refusal(cause))
    }

    /// Prepares an output. Fails if it cannot be written, or is an input or another output.
    pub fn output<'a>(
        &mut self,
        output: impl Into<Output<'a>>,
    ) -> Result<Destination<'a>, IoError> {
        let output = output.into();
        if let Some(identity) = Identity::of_output(&output) {
            let refuse = |cause| Err(IoError::writing(output.name(), refusal(cause)));
            if self.inputs.contains(&identity) {
                return refuse("it is an input of this run");
            } else if self.outputs.contains(&identity) {
                return refuse("two outputs name this file");
            }
            self.outputs.push(identity);
        }
        Destination::prepare(output, &self.stop)
    }

    /// Prepares an output that the user need not ask for.
    pub fn optional_output<'a>(
        &mut self,
        output: Option<Output<'a>>,
    ) -> Result<Option<Destination<'a>>, IoError> {
        output.map(|output| self.output(output)).transpose()
    }
}

fn refusal(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}
