//! The formula as a solver gets it: DIMACS with a true header, a clause a line, and nothing else.
//!
//! Clauses keep their order and their literals, so the ids in a solver's proof stay valid.

use std::io::{self, Cursor, Read, Write};

use bstr::ByteSlice;
use drat2lrat_elaborator::{DimacsReader, DimacsWriter, Header, Input, StepBatch, Warning};

use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::sys::temporary::cannot_write;

/// A solver allocates for every variable that a header claims. So a header that claims more unused
/// ones than this is not passed on.
const MOST_UNUSED_VARIABLES: u64 = 1 << 20;

/// How many bytes are written between two looks at the limits.
const PIECE: usize = 1 << 22;

/// A formula that is known to be well-formed.
pub struct PlainFormula {
    /// Text that ends in the clauses, one on each line. For most files it is the caller's own.
    text: HeldInput,
    /// Where the clauses start in it.
    start: usize,
    /// Its true number of clauses, and a number of variables that covers them.
    pub header: Header,
    /// The warnings about it, which `control` has been given.
    pub warnings: Vec<String>,
}

impl PlainFormula {
    /// Reads the formula once, to find its errors, its oddities and its true size.
    pub fn new(input: &HeldInput, control: &Control) -> Result<Self> {
        let mut found = Header::default();
        let mut writer = DimacsWriter::new(Vec::new(), found);
        let (declared, warnings) = for_each_clause(input, control, |clause| {
            found = with_clause(found, clause);
            writer.clause(clause).expect("a vector takes every byte");
            Ok(())
        })?;
        if declared.variables <= found.variables + MOST_UNUSED_VARIABLES {
            found.variables = found.variables.max(declared.variables);
        }
        let warnings = Vec::from_iter(warnings.iter().map(Warning::to_string));
        (warnings.iter()).for_each(|warning| control.warn(ODDITIES, warning));

        let written = writer.finish().expect("a vector takes every byte");
        let (_, clauses) = written.split_once_str("\n").unwrap_or_default();
        let length = clauses.len();
        let text = match input.as_ref().ends_with(clauses) {
            true => input.clone(),
            false => HeldInput::new(input.name(), written),
        };
        Ok(PlainFormula {
            start: text.as_ref().len() - length,
            text,
            header: found,
            warnings,
        })
    }

    /// Writes the formula to a temporary file, with the clauses of `extra` after its own. Returns
    /// the header that it has written.
    pub fn write(
        &self,
        extra: &[Vec<i32>],
        mut file: impl Write,
        control: &Control,
    ) -> Result<Header> {
        let (header, before, after) = self.around(extra);
        let clauses = self.text.as_ref()[self.start..].chunks(PIECE);
        for piece in [&before[..]].into_iter().chain(clauses).chain([&after[..]]) {
            control.proceed()?;
            file.write_all(piece).map_err(cannot_write)?;
        }
        Ok(header)
    }

    /// The bytes that [`write`](Self::write) writes.
    pub fn source(&self, extra: &[Vec<i32>]) -> Source {
        let (_, before, after) = self.around(extra);
        let mut clauses = Cursor::new(self.text.clone());
        clauses.set_position(self.start as u64);
        let bytes = Cursor::new(before).chain(clauses).chain(Cursor::new(after));
        Source::new(self.text.name(), bytes)
    }

    /// The header for the formula with `extra`, and the text before and after its own clauses.
    fn around(&self, extra: &[Vec<i32>]) -> (Header, Vec<u8>, Vec<u8>) {
        let header = (extra.iter()).fold(self.header, |header, it| with_clause(header, it));
        let write = || -> io::Result<Vec<u8>> {
            let mut writer = DimacsWriter::new(Vec::new(), header);
            extra.iter().try_for_each(|clause| writer.clause(clause))?;
            writer.finish()
        };
        let mut before = write().expect("a vector takes every byte");
        let after = before.split_off(before.find_byte(b'\n').map_or(0, |end| end + 1));
        (header, before, after)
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
