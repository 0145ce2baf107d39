//! The syntax of a proof, by its format: the one place that chooses among the formats' modules.

use std::io::Read;

use super::bytes::fields::{Fields, Stop};
use super::bytes::lexer::Lexer;
use super::bytes::steps::{FULL, Steps};
use super::lrat::{self, Deletions};
use super::{drat, frat};
use crate::interface::error::{Error, Input};
use crate::step::{Batch, Encoding, Format, HintedBatch, Position};

/// Turns the bytes of a proof into steps. When it fails, the batch holds the steps before that.
pub(super) struct Parser<R> {
    pub(super) lexer: Lexer<R>,
    pub(super) format: Format,
    /// Once it is given or detected.
    pub(super) encoding: Option<Encoding>,
    pub(super) deletions: Deletions,
    has_started: bool,
    steps: Steps,
    /// Where the step starts that is not yet complete.
    pub(super) open: Option<Position>,
}

impl<R: Read> Parser<R> {
    pub(super) fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        Parser {
            lexer: Lexer::new(read, Input::Proof),
            format,
            encoding,
            deletions: Deletions::Whole,
            has_started: false,
            steps: Steps::default(),
            open: None,
        }
    }

    /// Goes to the first step, if it has not been there, and returns the encoding.
    pub(super) fn start(&mut self) -> Result<Encoding, Error> {
        let (lexer, format) = (&mut self.lexer, self.format);
        let encoding = match (self.encoding, format) {
            (Some(encoding), _) if self.has_started => return Ok(encoding),
            (given, _) if !format.has_ids() => drat::start(lexer, format, given)?,
            (Some(given), _) => given,
            (None, Format::Frat) => frat::start(lexer),
            (None, _) => lrat::start(lexer, format)?,
        };
        if encoding == Encoding::Binary {
            lexer.source.turn_binary();
        }
        self.has_started = true;
        Ok(*self.encoding.insert(encoding))
    }

    /// Replaces `batch` by the next steps of a format without ids. Returns whether more may come.
    pub(super) fn read(&mut self, batch: &mut Batch) -> Result<bool, Error> {
        let more = (self.start()).and_then(|encoding| {
            drat::read(&mut self.lexer, self.format, encoding, &mut self.steps)
        });
        self.steps.hand_on(batch);
        self.open = self.steps.open.map(|(_, start)| start);
        more
    }

    /// The same for a format with ids.
    pub(super) fn read_hinted(&mut self, batch: &mut HintedBatch) -> Result<bool, Error> {
        batch.truncate(0);
        let encoding = self.start()?;
        let mut fields = Fields::new(&mut self.lexer, encoding);
        let stop = loop {
            let step = match self.format {
                Format::Frat => frat::read_step(&mut fields, batch),
                format => lrat::read_step(&mut fields, format, &mut self.deletions, batch),
            };
            if let Err(stop) = step {
                break stop;
            }
            fields.open = None;
            // Steps are handed on rather than wait for input. A line's end may be left of it.
            let size = batch.literals.len() + batch.hints.len() + batch.entries.len();
            if size >= FULL || (size > 0 && fields.lexer.source.buffered().len() <= 2) {
                return Ok(true);
            }
        };
        self.open = fields.open;
        batch.truncate(batch.entries.len());
        match stop {
            Stop::End => Ok(false),
            Stop::Error(error) => Err(*error),
        }
    }
}
