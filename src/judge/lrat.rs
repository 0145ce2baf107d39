//! Runs the checkers on a certificate in LRAT, LPR or LSR, and turns their verdicts into one.
//!
//! If a formally verified checker is asked for, a success needs its word. The checker crate runs
//! too and can refuse, except beside the Coq checker on a certificate that the elaborator wrote.

use drat2lrat_checker::{self as checker, Statistics, Verdict};
use drat2lrat_elaborator::Format;

use super::certified::certifier::Certifier;
use super::certified::opinion::Opinion;
use super::certified::piped::{self, name_of};
use super::certified::program::Program;
use super::certified::run;
use super::files::CheckerFiles;
use super::input::source::Source;
use super::success::Success;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;

/// The checkers that must accept a proof: the checker crate, and perhaps a verified one.
#[derive(Clone, Debug, Default)]
pub struct Judge {
    certified: Option<Verified>,
}

/// A formally verified checker.
#[derive(Clone, Debug)]
enum Verified {
    Coq,
    Installed(Program),
}

/// The joint verdict of the checkers.
#[derive(Debug)]
pub struct Decision {
    pub outcome: Result<Success, Failure>,
    pub warnings: Vec<String>,
    /// How much was accepted.
    pub statistics: Option<Statistics>,
}

impl Judge {
    /// Finds the `certified` program. Call this before the work starts, so that a program that is
    /// missing, or cannot take the certificate of a proof in `format`, costs no time.
    pub fn new(certified: Option<Certifier>, format: Format, has_target: bool) -> Result<Self> {
        let find = |certifier: Certifier| {
            certifier.admit(format, has_target)?;
            match certifier {
                Certifier::Coq => Ok(Verified::Coq),
                _ => Program::find(certifier).map(Verified::Installed),
            }
        };
        let certified = certified.map(find).transpose()?;
        Ok(Judge { certified })
    }

    /// Checks a claim whose proof is a certificate. `format` is the format of the proof that it was
    /// made from, which selects the rules of LRAT, LPR or LSR.
    pub fn decide(
        &self,
        mut claim: Claim<Source>,
        format: Format,
        control: &Control,
    ) -> Result<Decision> {
        let options = options_for(&claim, format);
        let (certifier, (report, opinion)) = match &self.certified {
            None => {
                let report = CheckerFiles::of(&mut claim).check(&options);
                return decision_of(report, &claim);
            }
            Some(Verified::Coq) => (
                Certifier::Coq,
                piped::check_with_both(&mut claim, &options, control)?,
            ),
            Some(Verified::Installed(program)) => (
                program.certifier(),
                run::check_with_both(program, &mut claim, &options, control)?,
            ),
        };
        let mut decision = decision_of(report, &claim)?;
        decision.outcome = decision.outcome.and_then(|ours| match opinion {
            Some(Opinion::Accepted) => {
                let success = Success::new(ours.is_transformation(), Some(certifier));
                Ok(success.trusting(ours.trusted_clauses()))
            }
            Some(Opinion::Refused(reason)) => Err(Failure::general(reason)),
            None => Err(Failure::general("the certified checker was not asked")),
        });
        Ok(decision)
    }

    /// Like [`decide`](Self::decide), for a certificate that the elaborator wrote. No fault in that
    /// has to be explained to the user, so the Coq checker works alone, and there are no warnings.
    pub fn decide_elaborated(
        &self,
        mut claim: Claim<Source>,
        format: Format,
        control: &Control,
    ) -> Result<Decision> {
        let Some(Verified::Coq) = self.certified else {
            return self.decide(claim, format, control);
        };
        let options = options_for(&claim, format);
        let accepted = piped::check_alone(&mut claim, &options, control)?;
        let success = |counts: Statistics| {
            let success = Success::new(claim.target.is_some(), Some(Certifier::Coq));
            success.trusting(counts.extra_clauses)
        };
        Ok(Decision {
            statistics: accepted.as_ref().ok().copied(),
            outcome: accepted.map(success).map_err(Failure::general),
            warnings: Vec::new(),
        })
    }
}

fn options_for(claim: &Claim<Source>, format: Format) -> checker::Options {
    checker::Options::new(rules_for(format)).assuming(claim.assumptions.iter().copied())
}

/// The rules for the certificate of a proof in `format`.
pub(super) fn rules_for(format: Format) -> checker::Format {
    match format.certificate() {
        Format::Lpr => checker::Format::Lpr,
        Format::Lsr => checker::Format::Lsr,
        _ => checker::Format::Lrat,
    }
}

/// Translates the checker crate's report, and adds the names of the files to its messages.
fn decision_of(
    report: Result<checker::Report, checker::Error>,
    claim: &Claim<Source>,
) -> Result<Decision> {
    let name = |input| name_of(input, claim);
    let report = report.map_err(|error| {
        let name = name(error.input);
        Error::of_checker(error, name)
    })?;
    let trusted_clauses = report.statistics.extra_clauses;
    Ok(Decision {
        outcome: match report.verdict {
            Verdict::Refuted => Ok(Success::new(false, None).trusting(trusted_clauses)),
            Verdict::Transformed => Ok(Success::new(true, None)),
            Verdict::Refused(refusal) => Err(Failure {
                likely_cause: report.advice,
                ..Failure::of_refusal(refusal)
            }),
        },
        warnings: (report.warnings.iter())
            .map(|warning| format!("{}: {}", name(warning.input), warning.message))
            .collect(),
        statistics: Some(report.statistics),
    })
}
