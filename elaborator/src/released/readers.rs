//! A reader for each family of formats. The methods do what those of [`ProofReader`] do.

use std::io::Read;

use super::steps::{Batch, HintedBatch, LratStep};
use crate::format::{DimacsReader, ProofReader};
use crate::interface::error::Error;
use crate::interface::warning::Warning;
use crate::problem::Suspicion;
use crate::step::{Encoding, Format, Operation, Position, StepBatch};

impl<R: Read> DimacsReader<R> {
    /// [`read_clauses`](Self::read_clauses), into a [`Batch`].
    pub fn read_batch(&mut self, batch: &mut Batch) -> Result<bool, Error> {
        self.read_clauses(&mut batch.0)
    }
}

/// The methods that [`DratReader`] and [`HintedReader`] share.
macro_rules! forward_to_proof_reader {
    ($batch:ty) => {
        /// See [`ProofReader::encoding`].
        pub fn encoding(&mut self) -> Result<Encoding, Error> {
            self.0.encoding()
        }

        /// See [`ProofReader::read_batch`].
        pub fn read_batch(&mut self, batch: &mut $batch) -> Result<bool, Error> {
            self.0.read_batch(&mut batch.0)
        }

        /// See [`ProofReader::bytes_read`].
        pub fn bytes_read(&self) -> u64 {
            self.0.bytes_read()
        }

        /// See [`ProofReader::warnings`].
        pub fn warnings(&self) -> Vec<Warning> {
            self.0.warnings()
        }

        /// See [`ProofReader::suspicion`].
        pub fn suspicion(&self) -> Option<Suspicion> {
            self.0.suspicion()
        }

        /// Takes an error of the formula's reader. If the formula lacks its header and this unread
        /// proof starts with one, the error says that the two files are swapped.
        pub fn blame_swap(self, error: Error) -> Error {
            self.0.blame_swap(error)
        }
    };
}

/// A [`ProofReader`] for DRAT, DPR or DSR.
pub struct DratReader<R>(ProofReader<R>);

impl<R: Read> DratReader<R> {
    /// A reader for DRAT in the given encoding, or in the one that it detects.
    pub fn new(read: R, encoding: Option<Encoding>) -> Self {
        DratReader(ProofReader::new(read, Format::Drat, encoding))
    }

    /// Reads DPR or DSR instead: the format [without ids](Format::without_ids).
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.0.set_format(format.without_ids());
        self
    }

    forward_to_proof_reader!(Batch);
}

/// A [`ProofReader`] for LRAT, LPR, LSR, FRAT or GRIT.
pub struct HintedReader<R>(ProofReader<R>);

impl<R: Read> HintedReader<R> {
    /// A reader for the given encoding, or for the one that it detects. A format without ids
    /// stands for its [certificate](Format::certificate).
    pub fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        let format = match format.has_ids() {
            true => format,
            false => format.certificate(),
        };
        HintedReader(ProofReader::new(read, format, encoding))
    }

    forward_to_proof_reader!(HintedBatch);
}

/// A [`ProofReader`] for LRAT, LPR, LSR or GRIT that gives a step at a time.
pub struct LratReader<R> {
    reader: ProofReader<R>,
    batch: StepBatch,
    /// How many steps of the batch have been given out.
    taken: usize,
}

impl<R: Read> LratReader<R> {
    /// A reader for LRAT, which detects the encoding.
    pub fn new(read: R) -> Self {
        LratReader {
            reader: ProofReader::new(read, Format::Lrat, None),
            batch: StepBatch::default(),
            taken: 0,
        }
    }

    /// A reader for GRIT. An original clause comes as an addition without hints.
    pub fn grit(read: R) -> Self {
        LratReader::new(read).with_format(Format::Grit)
    }

    /// Reads GRIT instead, or else the format's [certificate](Format::certificate).
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.reader.set_format(match format {
            Format::Grit => format,
            _ => format.certificate(),
        });
        self
    }

    /// See [`ProofReader::in_pieces`].
    #[must_use]
    pub fn in_pieces(mut self) -> Self {
        self.reader = self.reader.in_pieces();
        self
    }

    /// Whether the last step was a piece of a deletion that goes on in the next.
    pub fn is_unfinished(&self) -> bool {
        let last = self.taken.checked_sub(1);
        last.is_some_and(|last| self.batch.step(last).is_partial)
    }

    /// The next complete step and where it starts, or `None` at the end.
    pub fn next_step(&mut self) -> Result<Option<(LratStep<'_>, Position)>, Error> {
        if self.taken == self.batch.len() {
            self.taken = 0;
            if !self.reader.read_batch(&mut self.batch)? {
                return Ok(None);
            }
        }
        let step = self.batch.step(self.taken);
        self.taken += 1;
        let lrat = match step.kind {
            Operation::DeleteIds => LratStep::Delete { ids: step.ids() },
            _ => LratStep::Add {
                id: step.id,
                literals: step.literals,
                hints: step.hints,
            },
        };
        Ok(Some((lrat, step.position)))
    }

    /// See [`ProofReader::warnings`].
    pub fn warnings(&self) -> Vec<Warning> {
        match self.taken == self.batch.len() {
            true => self.reader.warnings(),
            false => Vec::new(),
        }
    }

    /// See [`ProofReader::suspicion`].
    pub fn suspicion(&self) -> Option<Suspicion> {
        self.reader.suspicion()
    }
}
