//! The formula as a solver gets it: DIMACS with a true header, a clause a line, and nothing else.
//!
//! Clauses keep their order and their literals, so the ids in a solver's proof stay valid.

use std::io::Write;

use drat2lrat_elaborator::{DimacsReader, DimacsWriter, Header, Input, StepBatch, Warning};

use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use crate::judge::input::held::HeldInput;
use crate::sys::temporary::cannot_write;

/// A solver allocates for every variable that a header claims. So a header that claims more unused
/// ones than this is not passed on.
const MOST_UNUSED_VARIABLES: u64 = 1 << 20;

/// A formula that is known to be well-formed.
pub struct PlainFormula {
    input: HeldInput,
    /// Its true number of clauses, and a number of variables that covers them.
    header: Header,
    /// The warnings about it, which `control` has been given.
    pub warnings: Vec<String>,
}

impl PlainFormula {
    /// Reads the formula once, to find its errors, its oddities and its true size.
    pub fn new(input: &HeldInput, control: &Control) -> Result<Self> {
        let mut found = Header::default();
        let (declared, warnings) = for_each_clause(input, control, |clause| {
            found = with_clause(found, clause);
            Ok(())
        })?;
        if declared.variables <= found.variables + MOST_UNUSED_VARIABLES {
            found.variables = found.variables.max(declared.variables);
        }
        let warnings = Vec::from_iter(warnings.iter().map(Warning::to_string));
        (warnings.iter()).for_each(|warning| control.warn(ODDITIES, warning));
        Ok(PlainFormula {
            input: input.clone(),
            header: found,
            warnings,
        })
    }

    /// Writes the formula to a temporary file, with the clauses of `extra` after its own. Returns
    /// the header that it has written.
    pub fn write(&self, extra: &[Vec<i32>], file: impl Write, control: &Control) -> Result<Header> {
        let header = (extra.iter()).fold(self.header, |header, it| with_clause(header, it));
        let mut writer = DimacsWriter::new(file, header);
        let mut write = |clause: &[i32]| Ok(writer.clause(clause).map_err(cannot_write)?);
        for_each_clause(&self.input, control, &mut write)?;
        extra.iter().try_for_each(|clause| write(clause))?;
        writer.finish().map_err(cannot_write)?;
        Ok(header)
    }
}

/// The header of a formula that has one more clause.
fn with_clause(header: Header, clause: &[i32]) -> Header {
    let variables = clause.iter().map(|literal| literal.unsigned_abs().into());
    Header {
        variables: variables.fold(header.variables, u64::max),
        clauses: header.clauses + 1,
    }
}

/// Returns the header as it was written, and the warnings.
fn for_each_clause(
    input: &HeldInput,
    control: &Control,
    mut visit: impl FnMut(&[i32]) -> Result<()>,
) -> Result<(Header, Vec<Warning>)> {
    let named = |error| Error::of_elaborator(error, |_| input.name().to_owned());
    let mut reader = DimacsReader::new(input.as_ref(), Input::Formula);
    let mut batch = StepBatch::default();
    while reader.read_clauses(&mut batch).map_err(named)? {
        control.proceed()?;
        batch.steps().try_for_each(|step| visit(step.literals))?;
    }
    Ok((reader.header().map_err(named)?, reader.warnings()))
}
