//! The reader of proofs, for every format.
//!
//! It adds two things to the parser. An error waits until the complete steps before it have been
//! handed on, because they may already be a refutation. And the reader keeps notes on what it has
//! seen, from which it guesses why the proof fails.

use std::io::Read;
use std::panic::AssertUnwindSafe;

use super::bytes::lexer::Token;
use super::guess::{self, StepsSeen};
use super::parser::Parser;
use crate::interface::error::Error;
use crate::interface::warning::Warning;
use crate::problem::{Problem, Suspicion};
use crate::step::{Encoding, Format, Operation, Position, ProofStep, StepBatch, Witnesses};

/// Reads a proof in batches of steps. It does its own buffering.
///
/// All complete steps are handed on before an error is returned, and none after it. An error of
/// the kind [`UnexpectedEof`](std::io::ErrorKind::UnexpectedEof), which is how decoders report a
/// truncated archive, ends the proof with a warning.
///
/// ```
/// use drat2lrat_elaborator::{Encoding, Format, ProofReader, StepBatch};
///
/// let mut reader = ProofReader::new(&b"a\x02\x05\0"[..], Format::Drat, None);
/// assert_eq!(reader.encoding()?, Encoding::Binary);
/// let mut batch = StepBatch::default();
/// assert!(reader.read_batch(&mut batch)?);
/// assert_eq!(batch.steps().next().unwrap().literals, [1, -2]);
/// # Ok::<(), drat2lrat_elaborator::Error>(())
/// ```
pub struct ProofReader<R> {
    parser: Parser<R>,
    state: ReaderState,
    seen: StepsSeen,
}

enum ReaderState {
    Open,
    /// The parser has failed, and the caller has not been told yet.
    Failing(AssertUnwindSafe<Error>),
    /// The caller has been told.
    Failed(Option<Suspicion>),
    Ended,
}

impl<R: Read> ProofReader<R> {
    /// A reader for the given encoding, or for the one that it detects.
    pub fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        ProofReader {
            parser: Parser::new(read, format, encoding),
            state: ReaderState::Open,
            seen: StepsSeen::default(),
        }
    }

    /// Lets a deletion of more than 65,536 ids come as several steps, so that it takes little
    /// memory. All but the last are [partial](ProofStep::is_partial). If the proof ends inside the
    /// deletion, the pieces so far stand, and a last one follows.
    #[must_use]
    pub fn in_pieces(mut self) -> Self {
        self.parser.lrat.splits_deletions = true;
        self
    }

    /// Says whether DRAT, DPR and DSR may have [`Trust`](crate::Operation::Trust) steps. By default
    /// a `t` is a syntax error, so that no caller takes a trusted clause for a lemma.
    #[must_use]
    pub fn with_trusted_clauses(mut self, is_allowed: bool) -> Self {
        self.parser.builder.takes_trusted = is_allowed;
        self
    }

    /// Says whether the encoding may change at any step, as it may in a pipe that several programs
    /// write in turn. It is then told from the bytes of each step, whichever was given, and
    /// [`encoding`](Self::encoding) is that of the latest. FRAT and GRIT keep one encoding.
    #[must_use]
    pub fn with_changing_encoding(mut self, may_change: bool) -> Self {
        self.parser.builder.encoding_may_change = may_change;
        self
    }

    pub(crate) fn set_format(&mut self, format: Format) {
        self.parser.format = format;
    }

    /// The encoding, which the first call detects. This fails only if the stream fails before its
    /// first byte. Any other error is left to [`read_batch`](Self::read_batch).
    pub fn encoding(&mut self) -> Result<Encoding, Error> {
        if matches!(self.state, ReaderState::Open) {
            if let Err(error) = self.parser.start() {
                self.end_with(Some(error));
            }
            let source = &mut self.parser.lexer.source;
            if source.offset() == 0
                && source.buffered().is_empty()
                && let Some(error) = source.failure()
            {
                self.state = ReaderState::Failed(None);
                return Err(error);
            }
        }
        Ok(self.parser.encoding.unwrap_or(Encoding::Text))
    }

    /// Replaces the contents of `batch` by the next steps. Returns `false` if none are left.
    pub fn read_batch(&mut self, batch: &mut StepBatch) -> Result<bool, Error> {
        batch.clear();
        if matches!(self.state, ReaderState::Open) {
            let more = self.parser.read(batch);
            self.seen.note(batch, &self.parser);
            if let Some(error) = self.stop_at_half_pair(batch) {
                self.state = ReaderState::Failing(AssertUnwindSafe(error));
            } else if !matches!(more, Ok(true)) {
                self.end_with(more.err());
            }
        }
        match std::mem::replace(&mut self.state, ReaderState::Failed(None)) {
            ReaderState::Failing(error) if batch.is_empty() => Err(self.diagnose(error.0)),
            state => {
                self.state = state;
                Ok(!batch.is_empty())
            }
        }
    }

    /// How many bytes have been parsed.
    pub fn bytes_read(&self) -> u64 {
        self.parser.lexer.source.offset()
    }

    /// The warning that the proof is cut off, if it is. This is empty until the last step has
    /// been read.
    pub fn warnings(&self) -> Vec<Warning> {
        let lexer = &self.parser.lexer;
        let position = match (self.parser.open, self.parser.encoding) {
            _ if !matches!(self.state, ReaderState::Ended) => return Vec::new(),
            (Some(start), _) => start,
            _ if !lexer.source.is_cut() => return Vec::new(),
            (None, Some(Encoding::Binary)) => Position::Byte(self.bytes_read()),
            (None, _) => lexer.position(),
        };
        vec![Warning::CutOff { position }]
    }

    /// The likely cause, should the proof fail. There is none until the last step has been read.
    /// A syntax error has it in its message already.
    pub fn suspicion(&self) -> Option<Suspicion> {
        match self.state {
            ReaderState::Open | ReaderState::Failing(_) => None,
            ReaderState::Failed(suspicion) => suspicion,
            ReaderState::Ended => guess::at_end(&self.parser, self.seen),
        }
    }

    /// The likely cause, should one of the steps so far fail. A stream cannot wait for the last.
    pub(crate) fn suspicion_so_far(&self) -> Option<Suspicion> {
        guess::so_far(&self.parser, self.seen)
    }

    /// Takes an error of the formula's reader. If the formula lacks its header and this unread
    /// proof starts with one, the error says that the two files are swapped.
    pub(crate) fn blame_swap(mut self, mut error: Error) -> Error {
        if let Error::Syntax { problem, .. } = &mut error
            && matches!(problem, Problem::MissingHeader(_) | Problem::EmptyFormula)
            && matches!(self.parser.lexer.token(), Ok(Token::Mark(b'p')))
        {
            *problem = Problem::Swapped;
        }
        error
    }

    /// Ends the batch before the first substitution that stops inside a pair, and returns the error.
    fn stop_at_half_pair(&self, batch: &mut StepBatch) -> Option<Error> {
        if self.parser.format.witnesses() != Witnesses::Substitution {
            return None;
        }
        let fault = |(index, step): (usize, ProofStep)| {
            let half = Witnesses::Substitution.split(step.literals).err()?;
            Some((index, step.position, half))
        };
        let has_witness = |(_, step): &(usize, ProofStep)| step.kind != Operation::Trust;
        let steps = batch.steps().enumerate();
        let (index, position, half) = steps.filter(has_witness).find_map(fault)?;
        batch.truncate(index);
        let source = &self.parser.lexer.source;
        Some(source.error(position, Problem::HalfPair(half)))
    }

    /// An error of the stream takes the place of a syntax error, which it has probably caused.
    fn end_with(&mut self, error: Option<Error>) {
        self.state = match self.parser.lexer.source.failure().or(error) {
            Some(error) => ReaderState::Failing(AssertUnwindSafe(error)),
            None => ReaderState::Ended,
        };
    }

    /// Adds the likely cause to a syntax error that does not name it already.
    fn diagnose(&mut self, mut error: Error) -> Error {
        let Error::Syntax { problem, .. } = &mut error else {
            return error;
        };
        if let Problem::FormulaAsProof(_) | Problem::HalfPair(_) | Problem::XorStep(_) = problem {
            return error;
        }
        let suspicion = guess::at_error(&mut self.parser, self.seen);
        self.state = ReaderState::Failed(suspicion);
        match (&*problem, suspicion) {
            (_, None)
            | (Problem::DeletionInsideStep, Some(Suspicion::Format(Format::Lrat)))
            | (Problem::DratAsLrat(_), Some(Suspicion::Format(Format::Drat))) => {}
            (_, Some(suspicion)) => {
                *problem = Problem::Suspected {
                    problem: Box::new(problem.clone()),
                    suspicion,
                };
            }
        }
        error
    }
}
