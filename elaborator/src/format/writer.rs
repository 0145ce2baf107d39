//! The writer of proofs, for every format.

use std::io::{self, ErrorKind, Write};

use super::bytes::sink::ByteSink;
use super::lrat::LratState;
use super::{drat, frat, lrat};
use crate::problem::Problem;
use crate::step::{Encoding, Format, Operation, ProofStep};

/// Bytes are gathered up to this size before they are written.
const CHUNK: usize = 1 << 16;

/// Turns steps into bytes in memory. Threads that format one proof side by side each have their own.
pub(crate) struct StepEncoder {
    pub(crate) sink: ByteSink,
    format: Format,
    lrat: LratState,
}

impl StepEncoder {
    pub(crate) fn new(format: Format, encoding: Encoding) -> Self {
        let mut encoder = StepEncoder {
            sink: ByteSink::new(encoding),
            format,
            lrat: LratState::default(),
        };
        encoder.set_format(format);
        encoder
    }

    pub(crate) fn set_format(&mut self, format: Format) {
        self.format = format;
        if format == Format::Grit {
            self.sink.encoding = Encoding::Text;
        }
    }

    pub(crate) fn set_last_id(&mut self, id: u64) {
        self.lrat.last_id = id;
    }

    /// Appends a step. It fails if the format has no step of this kind.
    #[inline]
    pub(crate) fn step(&mut self, step: ProofStep<'_>) -> io::Result<()> {
        let (sink, format) = (&mut self.sink, self.format);
        match (step.kind, format.has_ids()) {
            (kind @ Operation::Trust, true) => return Err(no_such_step(format, kind)),
            _ if format == Format::Frat => frat::write_step(sink, step),
            (Operation::Add | Operation::Delete | Operation::Trust, false) => {
                drat::write_step(sink, step)
            }
            (Operation::Add, true) => lrat::write_addition(sink, format, &mut self.lrat, step),
            (Operation::DeleteIds, true) => {
                lrat::write_deletion(sink, format, &mut self.lrat, step);
            }
            (kind, _) => return Err(no_such_step(format, kind)),
        }
        Ok(())
    }
}

#[cold]
fn no_such_step(format: Format, kind: Operation) -> io::Error {
    let problem = Problem::StepNotInFormat(kind, format);
    io::Error::new(ErrorKind::InvalidInput, problem)
}

/// Writes steps as they are given, and leaves out the fields that the format lacks. It does its own
/// buffering, so [`finish`](Self::finish) must be called.
///
/// ```
/// use drat2lrat_elaborator::{Encoding, Format, ProofStep, ProofWriter};
///
/// let mut writer = ProofWriter::new(Vec::new(), Format::Lrat, Encoding::Text);
/// writer.step(ProofStep::add(&[1, 2]).with_id(9).with_hints(&[1, 6, 3]))?;
/// writer.step(ProofStep::delete_ids(&[2]))?;
/// assert_eq!(writer.finish()?, b"9 1 2 0 1 6 3 0\n9 d 2 0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct ProofWriter<W> {
    out: W,
    pub(crate) encoder: StepEncoder,
}

impl<W: Write> ProofWriter<W> {
    /// A writer for this format and encoding. GRIT is always text.
    pub fn new(out: W, format: Format, encoding: Encoding) -> Self {
        ProofWriter {
            out,
            encoder: StepEncoder::new(format, encoding),
        }
    }

    /// A deletion in text LRAT and in LSR starts with an id. If the step has none, it gets that of
    /// the last addition. This sets that id until the next addition. Before the first one it should
    /// be the formula's count of clauses.
    pub fn set_last_id(&mut self, id: u64) {
        self.encoder.set_last_id(id);
    }

    /// Writes one step.
    ///
    /// # Errors
    ///
    /// If the output fails, or the format has no step of this kind.
    #[inline]
    pub fn step(&mut self, step: ProofStep<'_>) -> io::Result<()> {
        self.encoder.step(step)?;
        if self.encoder.sink.as_slice().len() >= CHUNK {
            self.encoder.sink.drain_to(&mut self.out)?;
        }
        Ok(())
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        self.encoder.sink.drain_to(&mut self.out)?;
        self.out.flush()?;
        Ok(self.out)
    }
}
