//! A formula in memory.

use std::io::{self, Read, Write};

use drat2lrat_elaborator::{DimacsReader, DimacsWriter, Header, Input, StepBatch};

use crate::control::Control;
use crate::error::{Error, Result};

/// Clauses, under the header of a DIMACS file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The header's count. It is at least the largest variable.
    pub variables: i32,
    /// The literals of each clause, with no closing 0.
    pub clauses: Vec<Vec<i32>>,
}

impl Formula {
    /// The clauses under a header that fits them exactly.
    pub(crate) fn new(clauses: Vec<Vec<i32>>) -> Self {
        let largest = clauses.iter().flatten().map(|literal| literal.abs()).max();
        Formula {
            variables: largest.unwrap_or(0),
            clauses,
        }
    }

    /// Reads DIMACS that errors call `name`. Also returns the header as it was written.
    pub(crate) fn read(
        dimacs: impl Read,
        name: &str,
        input: Input,
        control: &Control,
    ) -> Result<(Header, Self)> {
        let named = |error| Error::of_elaborator(error, |_| name.to_owned());
        let mut reader = DimacsReader::new(dimacs, input);
        let header = reader.header().map_err(named)?;
        let (mut batch, mut clauses) = (StepBatch::default(), Vec::new());
        while reader.read_clauses(&mut batch).map_err(named)? {
            control.proceed()?;
            clauses.extend(batch.steps().map(|step| step.literals.to_vec()));
        }
        Ok((header, Formula::new(clauses)))
    }

    /// Writes the plainest DIMACS, which every program reads.
    pub(crate) fn write<W: Write>(&self, out: W) -> io::Result<W> {
        let header = Header {
            variables: self.variables.unsigned_abs().into(),
            clauses: self.clauses.len() as u64,
        };
        let mut writer = DimacsWriter::new(out, header);
        for clause in &self.clauses {
            writer.clause(clause)?;
        }
        writer.finish()
    }

    /// The DIMACS that [`Formula::write`] writes, in memory.
    pub(crate) fn to_dimacs(&self) -> Vec<u8> {
        self.write(Vec::new()).expect("a vector takes any write")
    }
}
