//! Walks over formulas and proofs. Errors name the file, and warnings go to the monitor.

use std::io::{self, Read, Write};

use drat2lrat_elaborator::{
    self as elaborator, Batch, DimacsReader, DratReader, Format, HintedBatch, HintedReader,
    HintedStep, Input, LratReader, LratStep, Step, Suspicion, Warning,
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

    /// A fault is an error, or a warning if the steps before it were a refutation. Returns what
    /// the proof may be, if it turns out to be wrong.
    pub fn accept(mut self, is_refutation: bool, control: &Control) -> Result<Option<Suspicion>> {
        control.proceed()?;
        warn(self.warnings, control);
        match self.fault {
            Some(fault) if is_refutation => {
                let cause = fault.to_string();
                control.warn(ODDITIES, Warning::AfterRefutation { cause });
                // Or the writer of a pipe would die of it.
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
    let (mut reader, mut batch) = (DimacsReader::new(reader, input), Batch::default());
    let blame = |error| Error::of_elaborator(error, |_| name.clone());
    while reader.read_batch(&mut batch).map_err(blame)? {
        control.proceed()?;
        batch.steps().try_for_each(|step| visit(step.literals))?;
    }
    warn(reader.warnings(), control);
    Ok(())
}

/// Visits the steps of DRAT, DPR or DSR.
pub fn drat<'a>(
    mut proof: Named<'a>,
    format: Format,
    control: &Control,
    mut visit: impl FnMut(Step<'_>, Origin) -> Result<()>,
) -> Result<Ending<'a>> {
    let mut reader = DratReader::new(&mut proof, None).with_format(format);
    let (mut batch, mut numbers) = (Batch::default(), 1..);
    let fault = loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => control.proceed()?,
            end => break end.err(),
        }
        for (step, number) in batch.steps().zip(&mut numbers) {
            let position = step.position;
            visit(step, Origin { number, position })?;
        }
    };
    Ok(Ending {
        fault,
        warnings: reader.warnings(),
        suspicion: reader.suspicion(),
        rest: proof,
    })
}

/// Visits the steps of FRAT.
pub fn frat<'a>(
    mut proof: Named<'a>,
    control: &Control,
    mut visit: impl FnMut(HintedStep<'_>, Origin) -> Result<()>,
) -> Result<Ending<'a>> {
    let mut reader = HintedReader::new(&mut proof, Format::Frat, None);
    let (mut batch, mut numbers) = (HintedBatch::default(), 1..);
    let fault = loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => control.proceed()?,
            end => break end.err(),
        }
        for (step, number) in batch.steps().zip(&mut numbers) {
            let position = step.position;
            visit(step, Origin { number, position })?;
        }
    };
    Ok(Ending {
        fault,
        warnings: reader.warnings(),
        suspicion: reader.suspicion(),
        rest: proof,
    })
}

/// Visits the steps of LRAT, LPR, LSR or GRIT. A long deletion comes in pieces, and the last
/// argument of `visit` says whether the step ends with this one.
pub fn lrat_in_pieces<'a>(
    mut proof: Named<'a>,
    format: Format,
    control: &Control,
    mut visit: impl FnMut(LratStep<'_>, Origin, bool) -> Result<()>,
) -> Result<Ending<'a>> {
    let mut reader = LratReader::new(&mut proof).with_format(format).in_pieces();
    let (mut number, mut piece) = (1, Vec::new());
    let fault = loop {
        control.proceed()?;
        let (step, position, is_last) = match reader.next_step() {
            Ok(Some((LratStep::Delete { ids }, position))) => {
                ids.clone_into(&mut piece);
                (
                    LratStep::Delete { ids: &piece },
                    position,
                    !reader.is_unfinished(),
                )
            }
            Ok(Some((step, position))) => (step, position, true),
            end => break end.err(),
        };
        visit(step, Origin { number, position }, is_last)?;
        number += u64::from(is_last);
    };
    Ok(Ending {
        fault,
        warnings: reader.warnings(),
        suspicion: reader.suspicion(),
        rest: proof,
    })
}

/// Visits the whole steps of LRAT, LPR, LSR or GRIT up to the empty clause, and only parses the
/// rest. Returns what the proof may be, if it turns out to be wrong.
pub fn lrat(
    proof: Named<'_>,
    format: Format,
    control: &Control,
    mut visit: impl FnMut(LratStep<'_>, Origin) -> Result<()>,
) -> Result<Option<Suspicion>> {
    let (mut is_refutation, mut deleted) = (false, Vec::new());
    let ending = lrat_in_pieces(proof, format, control, |step, origin, is_last| match step {
        _ if is_refutation => Ok(()),
        LratStep::Add { literals, .. } => {
            is_refutation = literals.is_empty();
            visit(step, origin)
        }
        LratStep::Delete { ids } => {
            deleted.extend(ids);
            if is_last {
                visit(LratStep::Delete { ids: &deleted }, origin)?;
                deleted.clear();
            }
            Ok(())
        }
    });
    ending?.accept(is_refutation, control)
}
