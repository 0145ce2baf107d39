//! Calls of the elaborator, with its errors and outcomes in the terms of the command line.
//!
//! Nothing here prints, so several proofs can be elaborated at once.

use std::io::{self, Write};

use anyhow::{Result, anyhow};
use drat2lrat_elaborator::{Core, Encoding, Error, Input, Monitor, Options, Outcome, Proof};

use crate::files::{Claim, Output, Source, pipe};
use crate::judge::{Decision, Hearing, Judge};
use crate::report::{Clause, Failure, Step};

/// Elaborates a DRAT proof and has the judge decide, with no report and no file.
pub fn elaborate_and_judge(claim: Claim, options: &Options, judge: &Judge) -> Result<Decision> {
    let (claim, hearing) = judge.sit_beside(claim);
    let proof = read(claim, |formula, drat, target| {
        Proof::read(formula, drat, target, options, &())
    })?;
    match proof.elaborate(options, &()).map_err(error)? {
        Outcome::Verified(core) => submit(&core, hearing, None, &()),
        outcome => Ok(Decision::against(failure(outcome, &proof))),
    }
}

/// Hands formula, proof and target to a function of the elaborator, and names the file in its error.
pub(super) fn read<T>(
    claim: Claim,
    reader: impl FnOnce(Source, Source, Option<Source>) -> Result<T, Error>,
) -> Result<T> {
    let (formula, proof) = (claim.formula.name.clone(), claim.proof.name.clone());
    let target = claim.target.as_ref().map(|target| target.name.clone());
    let name = |input| match input {
        Input::Formula => formula,
        Input::Proof => proof,
        _ => target.unwrap_or_default(),
    };
    reader(claim.formula, claim.proof, claim.target).map_err(|cause| match cause {
        Error::Read { input, source } => {
            anyhow!(source).context(format!("cannot read {}", name(input)))
        }
        Error::Syntax { input, .. } => anyhow!("{}: {cause}", name(input)),
        _ => error(cause),
    })
}

/// An error that is no input's fault.
pub(super) fn error(cause: Error) -> anyhow::Error {
    match cause {
        Error::TooManyClauses | Error::TooManyLiterals => {
            let message = format!("{cause}; verify --parts checks a proof in smaller pieces");
            io::Error::new(io::ErrorKind::OutOfMemory, message).into()
        }
        _ => anyhow!("{cause}"),
    }
}

/// An error that came up while the elaborator wrote to `output`.
pub(super) fn output_error(cause: Error, output: &Output) -> anyhow::Error {
    match cause {
        Error::Write(source) => anyhow!(source).context(output.cannot_write()),
        _ => error(cause),
    }
}

/// Why an outcome other than `Verified` is no refutation.
pub(super) fn failure(outcome: Outcome<'_>, proof: &Proof) -> Failure {
    match outcome {
        Outcome::Invalid(failure) => failure.into(),
        Outcome::TargetMissing {
            index,
            position,
            clause,
            ..
        } => Failure::general(format_args!(
            "clause {index} of the target ({position}), \"{}\", is neither live at the end of the \
             proof nor implied by propagation",
            Clause(&clause)
        )),
        _ => match proof.summary().cut_off {
            Some(position) => Failure::general(format_args!(
                "no conflict: the proof ends inside a step, at {position}"
            )),
            None => Failure::general("no conflict: the proof ends before it refutes the formula"),
        },
    }
}

impl From<drat2lrat_elaborator::Failure> for Failure {
    fn from(failure: drat2lrat_elaborator::Failure) -> Self {
        Failure {
            step: Some(Step {
                number: failure.step,
                position: failure.position,
                literals: failure.lemma,
            }),
            reason: failure.reason.to_string(),
        }
    }
}

/// Streams the core's LRAT to the judge, and the very same bytes into `copy`.
pub(super) fn submit(
    core: &Core<'_>,
    mut hearing: Hearing,
    copy: Option<(&mut Output, Encoding)>,
    monitor: &dyn Monitor,
) -> Result<Decision> {
    let (mut copy, encoding) = copy.unzip();
    let both = Both {
        judge: hearing.lrat(),
        copy: copy.as_deref_mut(),
    };
    // Binary is quicker to write and to read.
    core.write_lrat(both, encoding.unwrap_or(Encoding::Binary), monitor)
        .map_err(|cause| match &copy {
            Some(output) => output_error(cause, output),
            None => error(cause),
        })?;
    hearing.close_elaborated()
}

struct Both<'a> {
    judge: &'a mut pipe::Writer,
    copy: Option<&'a mut Output>,
}

impl Write for Both<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A judge that has stopped listening says why when the hearing is closed.
        let _ = self.judge.write_all(bytes);
        if let Some(copy) = &mut self.copy {
            copy.write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
