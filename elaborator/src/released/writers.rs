//! A writer for each family of formats. Each does its own buffering, so `finish` must be called.

use std::io::{self, Write};

use super::steps::{HintedStep, LratStep, StepKind};
use crate::format::ProofWriter;
use crate::step::{Encoding, Format, ProofStep};

/// A [`ProofWriter`] for DRAT, DPR or DSR.
pub struct DratWriter<W>(ProofWriter<W>);

impl<W: Write> DratWriter<W> {
    /// A writer for the given encoding.
    pub fn new(out: W, encoding: Encoding) -> Self {
        DratWriter(ProofWriter::new(out, Format::Drat, encoding))
    }

    /// Writes one step, with any witness among its literals. None may be 0 or `i32::MIN`.
    pub fn step(&mut self, kind: StepKind, literals: &[i32]) -> io::Result<()> {
        self.0.step(kind.with_literals(literals))
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}

/// A [`ProofWriter`] for FRAT.
pub struct FratWriter<W>(ProofWriter<W>);

impl<W: Write> FratWriter<W> {
    /// A writer for the given encoding.
    pub fn new(out: W, encoding: Encoding) -> Self {
        FratWriter(ProofWriter::new(out, Format::Frat, encoding))
    }

    /// Writes one step, without its position. A deletion is that of the clause `id`.
    pub fn step(&mut self, step: HintedStep<'_>) -> io::Result<()> {
        self.0.step(step.to_proof_step())
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}

/// A [`ProofWriter`] for LRAT, LPR, LSR or GRIT.
pub struct LratWriter<W>(ProofWriter<W>);

impl<W: Write> LratWriter<W> {
    /// A writer for LRAT. In text, deletions before the first addition carry the id `clauses`.
    pub fn new(out: W, encoding: Encoding, clauses: u64) -> Self {
        let mut writer = ProofWriter::new(out, Format::Lrat, encoding);
        writer.set_last_id(clauses);
        LratWriter(writer)
    }

    /// A writer for GRIT. An original clause goes in as an addition without hints.
    pub fn grit(out: W) -> Self {
        LratWriter::new(out, Encoding::Text, 0).with_format(Format::Grit)
    }

    /// Writes LPR, LSR or GRIT instead. Only binary LSR and GRIT differ from LRAT in their syntax.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.0.encoder.set_format(match format {
            Format::Lsr | Format::Grit => format,
            _ => Format::Lrat,
        });
        self
    }

    /// See [`ProofWriter::set_last_id`].
    pub fn set_last_id(&mut self, id: u64) {
        self.0.set_last_id(id);
    }

    /// Writes one step.
    pub fn step(&mut self, step: LratStep<'_>) -> io::Result<()> {
        self.0.step(match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => ProofStep::add(literals).with_id(id).with_hints(hints),
            LratStep::Delete { ids } => ProofStep::delete_ids(ids),
        })
    }

    /// Writes some ids of one deletion. No other step may come before its last piece.
    pub fn delete_piece(&mut self, ids: &[u64], is_last: bool) -> io::Result<()> {
        self.0.step(ProofStep {
            is_partial: !is_last,
            ..ProofStep::delete_ids(ids)
        })
    }

    /// Writes what is buffered, flushes the output and returns it.
    pub fn finish(self) -> io::Result<W> {
        self.0.finish()
    }
}
