//! Reads the input files into the forward pass.

use std::io::Read;
use std::mem;

use super::feed::{Feed, FeedMessage};
use crate::format::{DimacsReader, ProofReader};
use crate::interface::error::{Error, Input};
use crate::interface::monitor::Event;
use crate::interface::options::{Claim, Options};
use crate::step::{Format, StepBatch};

/// Feeds the formula, the assumptions, the proof and the target, in that order.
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
        Err(error) => return Err(ProofReader::new(proof, Format::Drat, None).blame_swap(error)),
    };
    feed.event(Event::Header {
        variables: header.variables,
        clauses: header.clauses,
    })?;
    clauses(feed, formula)?;
    feed.assume(&options.assumptions)?;

    if options.format_is_guess {
        let (format, proof) = options.format.confirm(proof);
        steps(feed, proof, format, options)?;
    } else {
        steps(feed, proof, options.format, options)?;
    }

    if let Some(target) = target {
        feed.start(Input::Target)?;
        clauses(feed, DimacsReader::new(target, Input::Target))?;
    }
    Ok(())
}

fn clauses(feed: &mut Feed, mut reader: DimacsReader<impl Read>) -> Result<(), Error> {
    while feed.batch(|batch| reader.read_clauses(batch))? {}
    feed.warnings(reader.warnings())
}

/// A proof that is malformed or cannot be read is no error yet. Only the forward pass knows whether
/// the steps before that place are a refutation.
fn steps(
    feed: &mut Feed,
    proof: impl Read,
    format: Format,
    options: &Options,
) -> Result<(), Error> {
    let mut reader = ProofReader::new(proof, format, options.encoding)
        .with_trusted_clauses(options.trust)
        .with_changing_encoding(options.encoding_may_change);
    feed.start_proof(format)?;
    let read = reader.encoding().and_then(|encoding| {
        feed.event(Event::Encoding(encoding))?;
        batches(feed, &mut reader)
    });
    let error = match read {
        Ok(()) => feed.warnings(reader.warnings()).map(|()| None)?,
        Err(error @ (Error::Syntax { .. } | Error::Read { .. })) => Some(error),
        Err(error) => return Err(error),
    };
    feed.send(FeedMessage::EndOfProof {
        bytes: reader.bytes_read(),
        suspicion: reader.suspicion(),
        error,
    })
}

/// Sends each batch after what the reader suspects of it, as a stream may fail at any of its steps.
fn batches(feed: &mut Feed, reader: &mut ProofReader<impl Read>) -> Result<(), Error> {
    let (mut batch, mut suspicion) = (StepBatch::default(), None);
    while reader.read_batch(&mut batch)? {
        if suspicion != reader.suspicion_so_far() {
            suspicion = reader.suspicion_so_far();
            feed.send(FeedMessage::Suspicion(suspicion))?;
        }
        feed.batch(|empty| {
            mem::swap(empty, &mut batch);
            Ok(true)
        })?;
    }
    Ok(())
}
