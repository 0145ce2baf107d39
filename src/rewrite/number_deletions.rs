//! The id that a deletion starts with in text LRAT and in LSR.
//!
//! Checkers ignore that id, but by custom it is that of the last lemma. Before the first lemma it
//! is the formula's count of clauses, which without the formula shows only in the first lemma's id.

use drat2lrat_elaborator::{Encoding, Format, Operation, ProofStep, ProofWriter};
use tempfile::SpooledTempFile;

use super::filter::{Filter, NextStage};
use super::origins::Origin;
use super::spool::Labelled;
use super::walk::{self, DeletionSize};
use crate::control::Control;
use crate::error::Result;
use crate::sys::temporary;

/// The most bytes of deletions that wait in memory. More go to a temporary file.
const MOST_WAITING: usize = 1 << 20;

/// Gives each deletion the id of the lemma before it. Those before the first lemma wait for it, and
/// get the id below its own.
pub struct NumberDeletions<'a> {
    waiting: Option<ProofWriter<Labelled<SpooledTempFile>>>,
    last_id: u64,
    control: &'a Control,
}

impl<'a> NumberDeletions<'a> {
    pub fn new(control: &'a Control) -> Self {
        let folder = temporary::folder();
        let action = format!("cannot write a temporary file in {}", folder.display());
        let file = Labelled::new(action, SpooledTempFile::new_in(MOST_WAITING, folder));
        NumberDeletions {
            waiting: Some(ProofWriter::new(file, Format::Lrat, Encoding::Binary)),
            last_id: 1,
            control,
        }
    }

    fn release_waiting(&mut self, next: &mut NextStage) -> Result<()> {
        let Some(waiting) = self.waiting.take() else {
            return Ok(());
        };
        let waiting = waiting.finish()?.into_reader("the first deletions")?;
        walk::spooled(
            waiting,
            Format::Lrat,
            DeletionSize::Pieces,
            self.control,
            |step, origin| next(step.with_id(self.last_id), origin),
        )
    }
}

impl Filter for NumberDeletions<'_> {
    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        match (step.kind, &mut self.waiting) {
            (Operation::DeleteIds, Some(waiting)) => Ok(waiting.step(step)?),
            (Operation::DeleteIds, None) => next(step.with_id(self.last_id), origin),
            _ => {
                self.last_id = (step.id - 1).max(1);
                self.release_waiting(next)?;
                self.last_id = step.id;
                next(step, origin)
            }
        }
    }

    fn finish(&mut self, next: &mut NextStage) -> Result<()> {
        self.release_waiting(next)
    }
}
