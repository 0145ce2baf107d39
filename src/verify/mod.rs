//! Checking a proof: read it, elaborate it, write the outputs, and have the certificate checked.
//!
//! Under [`verify_claim`] this code is trusted only to hand the caller's claim to a [`Judge`]
//! unchanged. The checkers that it runs read the formula for themselves, and only their decision can
//! hold a success. [`elaborate_claim`] runs no checker, so like DRAT-trim it has only its own word for
//! the result.

pub mod elaborate;
pub mod options;
pub mod outputs;
pub mod stream;

use drat2lrat_elaborator::{Format, Timing};

use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::input::source::Source;
use crate::judge::lrat::Judge;
use crate::judge::open::{admit_trust, open};
use crate::proof_format::FormatChoice;
use crate::report::Report;
use elaborate::elaborate;
use options::{Mode, Options};
use outputs::{OutputWriter, Outputs};

/// Elaborates a proof, and has the trusted checker check the resulting certificate.
///
/// ```
/// use drat2lrat::{Claim, Control, Input, Options, Output, Outputs, verify_claim};
///
/// let formula = Input::bytes("formula", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
/// let claim = Claim::new(formula, Input::bytes("proof", "2 0\n0\n"));
/// let mut lrat = Vec::new();
/// let mut outputs = Outputs::default();
/// outputs.lrat = Some(Output::writer("certificate", &mut lrat));
///
/// let report = verify_claim(claim, &Options::default(), outputs, &Control::default())?;
/// assert!(report.is_verified());
/// assert!(lrat.starts_with(b"5 2 0 "));
/// # Ok::<(), drat2lrat::Error>(())
/// ```
///
/// # Errors
///
/// If an input cannot be read or is malformed, an output cannot be written, or `control` stops the
/// call. A wrong proof is a report, not an error.
pub fn verify_claim(
    claim: Claim,
    options: &Options,
    outputs: Outputs<'_>,
    control: &Control,
) -> Result<Report> {
    if options.mode == Mode::Satisfiability {
        return refuse("a proof of satisfiability has no certificate for a checker to verify");
    }
    let format = FormatChoice::new(options.format, &claim.proof.name()).format;
    let has_target = claim.target.is_some();
    let judge = Judge::new(options.certified, format, has_target)?;
    open_and_elaborate(claim, options, outputs, Some(&judge), control)
}

/// Like [`verify_claim`], but asks no checker. It is a little faster, and the best that it can
/// report is [`Outcome::Elaborated`](crate::report::Outcome::Elaborated).
///
/// # Errors
///
/// As for [`verify_claim`].
pub fn elaborate_claim(
    claim: Claim,
    options: &Options,
    outputs: Outputs<'_>,
    control: &Control,
) -> Result<Report> {
    if options.certified.is_some() {
        return refuse("a certified checker takes part only in verify and check");
    }
    let is_plain = claim.target.is_none() && claim.assumptions.is_empty();
    if options.mode == Mode::Satisfiability && !is_plain {
        return refuse("a proof of satisfiability takes neither a target nor assumptions");
    }
    if options.mode == Mode::Satisfiability && options.format.is_some_and(|it| it != Format::Drat) {
        return refuse("a proof of satisfiability must be DRAT");
    }
    open_and_elaborate(claim, options, outputs, None, control)
}

/// Does the work of [`verify_claim`] on inputs that are already open, and writes no output.
pub fn decide(
    claim: Claim<Source>,
    options: &Options,
    judge: &Judge,
    control: &Control,
) -> Result<Report> {
    let writer = OutputWriter::new(Outputs::default(), &mut Files::default(), control)?;
    elaborate(claim, options, writer, Some(judge), control)
}

fn open_and_elaborate(
    claim: Claim,
    options: &Options,
    outputs: Outputs<'_>,
    judge: Option<&Judge>,
    control: &Control,
) -> Result<Report> {
    claim.refuse_trusted_file()?;
    if options.trust {
        admit_trust(&claim)?;
    } else if outputs.trusted.is_some() {
        return refuse("--trusted-out needs --trust");
    }
    let mut options = options.clone();
    if claim.proof.is_pipe() {
        options.timing = Timing::Fastest;
    }
    control.run(|| {
        let mut files = Files::new(control.stop());
        let claim = open(claim, &mut files, control)?;
        let writer = OutputWriter::new(outputs, &mut files, control)?;
        elaborate(claim, &options, writer, judge, control)
    })
}

fn refuse(reason: &str) -> Result<Report> {
    Err(Error::Usage(reason.into()))
}
