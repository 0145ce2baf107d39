//! Whether the steps so far claim a complete refutation, so that what follows them does not matter.
//!
//! A proof with ids ends with the empty clause. One without ids is complete as soon as propagation
//! conflicts. Propagation is costly and the question is rarely asked, so those steps are only
//! copied to a temporary file until it is.

use drat2lrat_elaborator::{
    Conflict, Encoding, Format, Options, ProofStep, ProofWriter, applied_steps,
};

use super::spool::Spool;
use super::walk::{Named, brings_empty_clause};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::temporary;

pub struct RefutationWatch<'a> {
    format: Format,
    has_empty_clause: bool,
    /// For a proof without ids: the formula, and the copy of the steps.
    copy: Option<(Named<'a>, ProofWriter<Spool>)>,
}

impl<'a> RefutationWatch<'a> {
    /// A proof without ids counts as a refutation only if there is a `formula`.
    pub fn new(format: Format, formula: Option<Named<'a>>) -> Result<Self> {
        let mut copy = None;
        if let Some(formula) = formula.filter(|_| !format.has_ids()) {
            let spool = Spool::create_in(&temporary::folder())?;
            copy = Some((formula, ProofWriter::new(spool, format, Encoding::Binary)));
        }
        Ok(RefutationWatch {
            format,
            has_empty_clause: false,
            copy,
        })
    }

    pub fn note(&mut self, step: ProofStep<'_>) -> Result<()> {
        self.has_empty_clause |= brings_empty_clause(step);
        if let Some((_, steps)) = &mut self.copy {
            steps.step(step)?;
        }
        Ok(())
    }

    pub fn has_empty_clause(&self) -> bool {
        self.has_empty_clause
    }

    pub fn refutes(self, control: &Control) -> Result<bool> {
        let Some((formula, steps)) = self.copy else {
            return Ok(self.format.has_ids() && self.has_empty_clause);
        };
        let (name, steps) = (formula.name.clone(), steps.finish()?.read_as("the steps")?);
        let mut options = Options::default();
        options.format = self.format;
        let summary = applied_steps(formula, steps, &options, &control.share(1), |_, _| Ok(()))
            .map_err(|error| Error::of_elaborator(error, |_| name))?;
        Ok(summary.conflict != Conflict::None)
    }
}
