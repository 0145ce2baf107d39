//! Checking a proof while it is written, without keeping it.
//!
//! The elaborator writes the certificate segment by segment, and forgets each. So there is no core
//! and no output besides the certificate, and any invalid lemma that outlives its segment is a failure.

use std::env;
use std::io::Write;

use drat2lrat_elaborator::{self as elaborator, Encoding, Streamed};

use super::elaborate::{failure_report, no_conflict, with_names};
use super::options::{Options, for_elaborator};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::judge::input::source::Source;
use crate::judge::lrat::Judge;
use crate::judge::running_check::RunningCheck;
use crate::monitor::Event;
use crate::proof_format::FormatChoice;
use crate::report::{Outcome, Report};
use crate::text::shortened;

/// Has the checkers of `judge` check a refutation while it is read. Only they can declare success.
pub fn stream_checked(
    claim: Claim<Source>,
    options: &Options,
    judge: &Judge,
    control: &Control,
) -> Result<Report> {
    let format = FormatChoice::new(options.format, &claim.proof.name).format;
    let (check, claim) = RunningCheck::start(judge, claim, None, format, control)?;
    let mut out = CheckerInput {
        check,
        is_closed: false,
    };
    let summary = match stream(claim, options, &mut out, control) {
        Ok(report) if report.failure().is_some() => return Ok(report),
        Ok(report) => report.summary,
        // The checkers have stopped reading, and will say why.
        Err(_) if out.is_closed => None,
        Err(error) => return Err(error),
    };
    let decision = out.check.finish_elaborated()?;
    Ok(Report {
        summary,
        ..Report::of_decision(decision)
    })
}

/// Writes the binary certificate of a refutation to `out` while the proof is read. The report is
/// [`Outcome::Elaborated`] at best. An invalid lemma ends the call even if the proof's reader is
/// blocked. The claim must have no target.
pub fn stream(
    claim: Claim<Source>,
    options: &Options,
    out: &mut (dyn Write + Send),
    control: &Control,
) -> Result<Report> {
    debug_assert!(claim.target.is_none());
    let format = FormatChoice::new(options.format, &claim.proof.name).format;
    let mut settings = for_elaborator(options, format, control)?;
    settings.assumptions.clone_from(&claim.assumptions);
    limit_segments(&mut settings)?;
    let Streamed {
        summary,
        segments,
        fault,
        ..
    } = with_names(claim, |Claim { formula, proof, .. }| {
        elaborator::stream(formula, proof, out, Encoding::Binary, &settings, control)
    })?;
    // An invalid lemma ends the reading in the middle of the proof.
    if fault.as_ref().is_none_or(|it| it.failure().is_none()) {
        control.event(Event::Read(&summary));
    }
    control.detail(format_args!("segments elaborated: {segments}"));

    let mut report = match fault {
        None => Report::new(Outcome::Elaborated),
        Some(fault) => {
            let failure = fault.failure().cloned();
            let failure = failure.map_or_else(|| no_conflict(&summary), Failure::from);
            let explain = || fault.explain(&settings, control);
            failure_report(failure, options.explain.then_some(explain), control)?
        }
    };
    if let Outcome::NotVerified(failure) = &mut report.outcome {
        failure.likely_cause = summary.suspicion.map(|it| it.to_string());
    }
    report.summary = Some(summary);
    Ok(report)
}

/// Applies `DRAT2LRAT_SEGMENT`, the most lemmas in a segment. Tests use it to cut small proofs.
fn limit_segments(settings: &mut elaborator::Options) -> Result<()> {
    let Some(value) = env::var_os("DRAT2LRAT_SEGMENT").filter(|it| !it.is_empty()) else {
        return Ok(());
    };
    let Some(lemmas @ 1..) = value.to_str().and_then(|it| it.parse().ok()) else {
        return Err(Error::Usage(format!(
            "DRAT2LRAT_SEGMENT is {:?}; expected a positive number of lemmas",
            shortened(value.display())
        )));
    };
    settings.tuning.stream_segment_lemmas = [lemmas; 2];
    settings.tuning.stream_live_divisor = u64::MAX;
    settings.tuning.overdue_percent = 100;
    Ok(())
}

/// Passes the certificate to the checkers, and notes if they no longer read it.
struct CheckerInput {
    check: RunningCheck,
    is_closed: bool,
}

impl Write for CheckerInput {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        (self.check.write(bytes)).inspect_err(|_| self.is_closed = true)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.check.flush()
    }
}
