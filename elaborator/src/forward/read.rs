//! Puts the readers in front of the feed.

use std::io::Read;

use super::feed::{Feed, Message};
use super::normalise::Written;
use crate::format::{DimacsReader, DratReader, HintedReader};
use crate::interface::error::Error;
use crate::interface::error::Input;
use crate::interface::monitor::Event;
use crate::interface::options::{Claim, Options};
use crate::interface::warning::Warning;
use crate::problem::Suspicion;
use crate::step::Encoding;
use crate::step::Format;

/// Feeds the formula, the assumptions, the proof and the target.
pub(super) fn all(
    feed: &mut Feed,
    formula: impl Read,
    proof: impl Read,
    target: Option<impl Read>,
    options: &Options,
) -> Result<(), Error> {
    let mut formula = DimacsReader::new(formula, Input::Formula);
    if options.claim == Claim::Satisfiable {
        formula = formula.require_all_clauses();
    }
    let header = match formula.header() {
        Ok(header) => header,
        Err(error) => return Err(DratReader::new(proof, None).blame_swap(error)),
    };
    feed.event(Event::Header {
        variables: header.variables,
        clauses: header.clauses,
    })?;
    clauses(feed, formula)?;
    feed.assume(&options.assumptions)?;

    if options.format_is_guess {
        let (format, proof) = options.format.confirm(proof);
        steps(
            feed,
            ProofReader::new(proof, format, options.encoding),
            format,
        )?;
    } else {
        let format = options.format;
        steps(
            feed,
            ProofReader::new(proof, format, options.encoding),
            format,
        )?;
    }

    if let Some(target) = target {
        feed.start(Input::Target)?;
        clauses(feed, DimacsReader::new(target, Input::Target))?;
    }
    Ok(())
}

fn clauses(feed: &mut Feed, mut reader: DimacsReader<impl Read>) -> Result<(), Error> {
    while feed.batch(|written| reader.read_batch(written.plain()))? {}
    feed.warnings(reader.warnings())
}

fn steps(feed: &mut Feed, mut reader: ProofReader<impl Read>, format: Format) -> Result<(), Error> {
    feed.start_proof(format)?;
    let read = reader.encoding().and_then(|encoding| {
        feed.event(Event::Encoding(encoding))?;
        while feed.batch(|written| reader.read_batch(written))? {}
        Ok(())
    });
    let (bytes, suspicion, warnings) = reader.conclusion();
    let trouble = match read {
        Ok(()) => feed.warnings(warnings).map(|()| None)?,
        Err(error @ (Error::Syntax { .. } | Error::Read { .. })) => Some(error),
        Err(error) => return Err(error),
    };
    feed.send(Message::EndOfProof {
        bytes,
        suspicion,
        trouble,
    })
}

enum ProofReader<R> {
    Plain(DratReader<R>),
    Hinted(HintedReader<R>),
}

impl<R: Read> ProofReader<R> {
    fn new(read: R, format: Format, encoding: Option<Encoding>) -> Self {
        match format.has_ids() {
            false => Self::Plain(DratReader::new(read, encoding).with_format(format)),
            true => Self::Hinted(HintedReader::new(read, format, encoding)),
        }
    }

    fn encoding(&mut self) -> Result<Encoding, Error> {
        match self {
            Self::Plain(reader) => reader.encoding(),
            Self::Hinted(reader) => reader.encoding(),
        }
    }

    fn read_batch(&mut self, written: &mut Written) -> Result<bool, Error> {
        match self {
            Self::Plain(reader) => reader.read_batch(written.plain()),
            Self::Hinted(reader) => reader.read_batch(written.hinted()),
        }
    }

    fn conclusion(&self) -> (u64, Option<Suspicion>, Vec<Warning>) {
        match self {
            Self::Plain(reader) => (reader.bytes_read(), reader.suspicion(), reader.warnings()),
            Self::Hinted(reader) => (reader.bytes_read(), reader.suspicion(), reader.warnings()),
        }
    }
}
