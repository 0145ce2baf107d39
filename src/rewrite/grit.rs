//! Checking GRIT: the checker gets it as LRAT, and a failure is traced back to the step of GRIT.

use std::io::Write;

use drat2lrat_elaborator::{Encoding, Format, ProofWriter};

use super::clauses::LiveClauses;
use super::filter::Filter;
use super::from_grit::FromGrit;
use super::origins::{OriginWriter, trace_back};
use super::spool::Spool;
use super::walk::{self, Named};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::sys::temporary;

/// Writes binary LRAT for a checker, which may stop reading once it has decided.
pub fn to_lrat(
    formula: Named<'_>,
    assumptions: &[i32],
    proof: Named<'_>,
    out: impl Write,
    control: &Control,
) -> Result<Translation> {
    // The checker warns of the formula.
    let mut formula = LiveClauses::read(formula, &control.share(1))?;
    for &literal in assumptions {
        formula.insert(formula.next_new_id(), [literal]);
    }
    let mut from_grit = FromGrit::new(&mut formula);
    let mut origins = OriginWriter::new(Spool::create_in(&temporary::folder())?);
    let mut writer = ProofWriter::new(out, Format::Lrat, Encoding::Binary);
    let mut is_being_read = true;
    let walked = walk::up_to_empty_clause(proof, Format::Grit, control, |step, origin| {
        from_grit.step(step, origin, &mut |step, origin| {
            origins.write(origin)?;
            is_being_read = is_being_read && writer.step(step).is_ok();
            Ok(())
        })
    });
    let _ = writer.finish();
    Ok(Translation {
        origins: origins.into_inner(),
        obstacle: walked.err(),
    })
}

/// What [`to_lrat`] leaves, so that a failure can be traced back to its step.
pub struct Translation {
    origins: Spool,
    obstacle: Option<Error>,
}

impl Translation {
    /// Moves the checker's failure to its step of the GRIT. If the checker blames no step, this
    /// returns what stopped the translation, which then takes the place of the checker's verdict.
    pub fn blame(mut self, failure: Option<&mut Failure>) -> Result<Option<Failure>> {
        if let Some(failure) = failure
            && trace_back(failure, self.origins.read_as("the origins")?)
        {
            failure.reason += " (the ids are those of the proof converted to LRAT)";
            return Ok(None);
        }
        match self.obstacle {
            Some(Error::InvalidProof(failure)) => Ok(Some(*failure)),
            Some(error) => Err(error),
            None => Ok(None),
        }
    }
}
