//! Reads a formula or a proof for a visitor. Errors name the file, and warnings go to the monitor.

use std::io::{self, Read, Write};

use drat2lrat_elaborator::{
    self as elaborator, DimacsReader, Encoding, Format, Input, Operation, ProofReader, ProofStep,
    StepBatch, Suspicion, Warning,
};

use super::origins::Origin;
use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};

/// Plain bytes, with what messages call them.
pub struct Named<'a> {
    pub name: String,
    reader: Box<dyn Read + Send + 'a>,
}

impl<'a> Named<'a> {
    pub fn new(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        let (name, reader) = (name.into(), Box::new(reader));
        Named { name, reader }
    }

    /// Copies the bytes to a writer that labels its own errors.
    pub fn copy_to(mut self, out: &mut impl Write) -> Result<()> {
        let mut buffer = vec![0; 64 << 10];
        loop {
            match self.read(&mut buffer) {
                Ok(0) => return Ok(()),
                Ok(count) => out.write_all(&buffer[..count])?,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(Error::io(format!("cannot read {}", self.name), cause)),
            }
        }
    }
}

impl Read for Named<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

/// How a proof ended. Whether a fault in it is an error depends on the steps before it.
#[must_use = "the proof may be malformed"]
pub struct Ending<'a> {
    fault: Option<elaborator::Error>,
    warnings: Vec<Warning>,
    suspicion: Option<Suspicion>,
    rest: Named<'a>,
}

impl Ending<'_> {
    pub fn has_fault(&self) -> bool {
        self.fault.is_some()
    }

    /// A fault is an error, or a warning if the steps before it were a refutation. Returns the
    /// likely cause, should the proof fail.
    pub fn accept(mut self, is_refutation: bool, control: &Control) -> Result<Option<Suspicion>> {
        control.proceed()?;
        warn(self.warnings, control);
        match self.fault {
            Some(fault) if is_refutation => {
                let cause = fault.to_string();
                control.warn(ODDITIES, Warning::AfterRefutation { cause });
                // If the proof comes through a pipe, its writer would be killed by an early close.
                let _ = io::copy(&mut self.rest, &mut io::sink());
            }
            Some(fault) => return Err(Error::of_elaborator(fault, |_| self.rest.name)),
            None => {}
        }
        Ok(self.suspicion)
    }
}

fn warn(warnings: Vec<Warning>, control: &Control) {
    for warning in warnings {
        control.warn(ODDITIES, warning);
    }
}

/// Visits the clauses of a formula or a target.
pub fn clauses(
    Named { name, reader }: Named<'_>,
    input: Input,
    control: &Control,
    mut visit: impl FnMut(&[i32]) -> Result<()>,
) -> Result<()> {
    let (mut reader, mut batch) = (DimacsReader::new(reader, input), StepBatch::default());
    let blame = |error| Error::of_elaborator(error, |_| name.clone());
    while reader.read_clauses(&mut batch).map_err(blame)? {
        control.proceed()?;
        batch.steps().try_for_each(|step| visit(step.literals))?;
    }
    warn(reader.warnings(), control);
    Ok(())
}

/// How a deletion of very many ids is visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DeletionSize {
    Whole,
    /// As several steps with the same origin, so that memory stays constant.
    Pieces,
}

/// Visits the steps of a proof, up to its end or its first fault.
pub fn steps<'a>(
    proof: Named<'a>,
    format: Format,
    deletions: DeletionSize,
    control: &Control,
    visit: impl FnMut(ProofStep<'_>, Origin) -> Result<()>,
) -> Result<Ending<'a>> {
    steps_in(proof, (format, None), deletions, control, visit)
}

/// Visits the steps of a binary proof that this run has written for itself.
pub fn spooled(
    spool: Named<'_>,
    format: Format,
    deletions: DeletionSize,
    control: &Control,
    visit: impl FnMut(ProofStep<'_>, Origin) -> Result<()>,
) -> Result<()> {
    let syntax = (format, Some(Encoding::Binary));
    let ending = steps_in(spool, syntax, deletions, control, visit)?;
    ending.accept(false, control).map(drop)
}

/// Visits the steps up to the empty clause, and only parses the rest. Returns the likely cause,
/// should the proof fail.
pub fn up_to_empty_clause(
    proof: Named<'_>,
    format: Format,
    control: &Control,
    mut visit: impl FnMut(ProofStep<'_>, Origin) -> Result<()>,
) -> Result<Option<Suspicion>> {
    let mut is_refutation = false;
    let ending = steps(
        proof,
        format,
        DeletionSize::Whole,
        control,
        |step, origin| {
            if is_refutation {
                return Ok(());
            }
            is_refutation = brings_empty_clause(step);
            visit(step, origin)
        },
    );
    ending?.accept(is_refutation, control)
}

pub fn brings_empty_clause(step: ProofStep<'_>) -> bool {
    matches!(step.kind, Operation::Add | Operation::Original) && step.literals.is_empty()
}

fn steps_in<'a>(
    mut proof: Named<'a>,
    (format, encoding): (Format, Option<Encoding>),
    deletions: DeletionSize,
    control: &Control,
    mut visit: impl FnMut(ProofStep<'_>, Origin) -> Result<()>,
) -> Result<Ending<'a>> {
    let mut reader = ProofReader::new(&mut proof, format, encoding);
    if deletions == DeletionSize::Pieces {
        reader = reader.in_pieces();
    }
    let (mut batch, mut number) = (StepBatch::default(), 1);
    let fault = loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => control.proceed()?,
            end => break end.err(),
        }
        for step in batch.steps() {
            let position = step.position;
            visit(step, Origin { number, position })?;
            number += u64::from(!step.is_partial);
        }
    };
    Ok(Ending {
        fault,
        warnings: reader.warnings(),
        suspicion: reader.suspicion(),
        rest: proof,
    })
}
