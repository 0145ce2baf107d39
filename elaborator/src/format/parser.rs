//! The syntax of a proof, by its format: the one place that chooses a format's module for reading.
//!
//! Between two steps the parser's only state is its place in the bytes and its `encoding`.

use std::io::Read;

use super::bytes::builder::{BatchBuilder, FULL};
use super::bytes::fields::{Fields, Interruption};
use super::bytes::lexer::Lexer;
use super::lrat::{self, LratOptions};
use super::{drat, frat, mixed};
use crate::interface::error::{Error, Input};
use crate::step::{Encoding, Format, Position, StepBatch};

/// Turns the bytes of a proof into steps.
pub(super) struct Parser<R> {
    pub(super) lexer: Lexer<R>,
    pub(super) format: Format,
    /// `None` until it is given or detected. If it may change, this is that of the latest step.
    pub(super) encoding: Option<Encoding>,
    pub(super) lrat: LratOptions,
    has_started: bool,
    pub(super) builder: BatchBuilder,
    /// The start of the step that is not yet complete.
    pub(super) open: Option<Position>,
}

impl<R: Read> Parser<R> {
    pub(super) fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        Parser {
            lexer: Lexer::new(read, Input::Proof),
            format,
            encoding,
            lrat: LratOptions::default(),
            has_started: false,
            builder: BatchBuilder::default(),
            open: None,
        }
    }

    /// Whether the encoding is told anew for each step.
    pub(super) fn encoding_may_change(&self) -> bool {
        self.builder.encoding_may_change && !matches!(self.format, Format::Frat | Format::Grit)
    }

    /// Returns the encoding. The first call skips what comes before the first step.
    pub(super) fn start(&mut self) -> Result<Encoding, Error> {
        let is_mixed = self.encoding_may_change();
        let (lexer, format) = (&mut self.lexer, self.format);
        let encoding = match (self.encoding, format) {
            (Some(encoding), _) if self.has_started => return Ok(encoding),
            _ if is_mixed && !format.has_ids() => {
                drat::start(lexer, format, Some(Encoding::Text))?;
                mixed::next_encoding(lexer, Encoding::Text)?
            }
            _ if is_mixed => mixed::next_encoding(lexer, Encoding::Text)?,
            (given, _) if !format.has_ids() => drat::start(lexer, format, given)?,
            (Some(given), _) => given,
            (None, Format::Frat) => frat::start(lexer),
            (None, _) => lrat::start(lexer, format)?,
        };
        lexer.source.note_first_step(encoding);
        self.has_started = true;
        Ok(*self.encoding.insert(encoding))
    }

    /// Replaces the contents of `batch` by the next steps, and returns whether more may come. After
    /// an error the batch holds the complete steps before it.
    pub(super) fn read(&mut self, batch: &mut StepBatch) -> Result<bool, Error> {
        batch.clear();
        let encoding = self.start()?;
        if self.format.has_ids() {
            return self.read_with_ids(encoding, batch);
        }
        let encoding = self.encoding.insert(encoding);
        let more = drat::read(&mut self.lexer, self.format, encoding, &mut self.builder);
        self.builder.batch.move_closed_steps(batch);
        self.open = self.builder.open.map(|(_, start)| start);
        more
    }

    fn read_with_ids(&mut self, encoding: Encoding, batch: &mut StepBatch) -> Result<bool, Error> {
        let is_mixed = self.encoding_may_change();
        let mut fields = Fields::new(&mut self.lexer, encoding);
        let interruption = loop {
            if is_mixed && self.lrat.unfinished.is_none() {
                fields.encoding = mixed::next_encoding(fields.lexer, fields.encoding)?;
                self.encoding = Some(fields.encoding);
            }
            let step = match self.format {
                Format::Frat => frat::read_step(&mut fields, batch),
                format => lrat::read_step(&mut fields, format, &mut self.lrat, batch),
            };
            if let Err(interruption) = step {
                break interruption;
            }
            fields.open = None;
            // Hand the steps on if the next read may have to wait. A CR and an LF may be left over.
            let may_wait = fields.lexer.source.buffered().len() <= 2;
            if batch.size() >= FULL || (may_wait && !batch.is_empty()) {
                return Ok(true);
            }
        };
        self.open = fields.open;
        batch.truncate(batch.len());
        match interruption {
            Interruption::End => Ok(false),
            Interruption::Error(error) => Err(*error),
        }
    }
}
