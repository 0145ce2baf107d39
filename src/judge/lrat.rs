//! Runs the checkers on a certificate in LRAT, LPR or LSR, and turns their verdicts into one.
//!
//! The checker crate always runs. If a formally verified program is asked for too, a success needs
//! both.

use std::io::Read;

use drat2lrat_checker::{self as checker, Statistics, Verdict};
use drat2lrat_elaborator::Format;

use super::certified::certifier::Certifier;
use super::certified::program::{Answer, Program};
use super::certified::run::check_with_both;
use super::input::source::Source;
use super::success::Success;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;

/// The checkers that must accept a proof: the checker crate, and perhaps a certified program.
#[derive(Clone, Debug, Default)]
pub struct Judge {
    certified: Option<Program>,
}

/// The joint verdict of the checkers.
#[derive(Debug)]
pub struct Decision {
    pub outcome: Result<Success, Failure>,
    pub warnings: Vec<String>,
    /// How much the checker crate accepted.
    pub statistics: Option<Statistics>,
}

impl Judge {
    /// Finds the `certified` program. Call this before the work starts, so that a program that is
    /// missing, or cannot take the certificate of a proof in `format`, costs no time.
    pub fn new(certified: Option<Certifier>, format: Format, has_target: bool) -> Result<Self> {
        let find = |certifier: Certifier| {
            certifier.admit(format, has_target)?;
            Program::find(certifier)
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
        let rules = match format.certificate() {
            Format::Lpr => checker::Format::Lpr,
            Format::Lsr => checker::Format::Lsr,
            _ => checker::Format::Lrat,
        };
        let options = checker::Options::new(rules).assuming(claim.assumptions.iter().copied());
        let Some(program) = &self.certified else {
            let target = claim.target.as_mut().map(|target| target as &mut dyn Read);
            let report =
                checker::check_with(&mut claim.formula, &mut claim.proof, target, &options);
            return decision_of(report, &claim);
        };

        let (report, answer) = check_with_both(program, &mut claim, &options, control)?;
        let mut decision = decision_of(report, &claim)?;
        decision.outcome = decision.outcome.and_then(|ours| match answer {
            Some(Answer::Accepted) => Ok(Success::new(
                ours.is_transformation(),
                Some(program.certifier()),
            )),
            Some(Answer::Refused(reason)) => Err(Failure::general(reason)),
            None => Err(Failure::general("the certified checker was not asked")),
        });
        Ok(decision)
    }
}

/// Translates the checker crate's report, and adds the names of the files to its messages.
fn decision_of(
    report: Result<checker::Report, checker::Error>,
    claim: &Claim<Source>,
) -> Result<Decision> {
    let name = |input| match (input, &claim.target) {
        (checker::Input::Proof, _) => &claim.proof.name,
        (checker::Input::Target, Some(target)) => &target.name,
        _ => &claim.formula.name,
    };
    let report = report.map_err(|error| {
        let name = name(error.input);
        Error::of_checker(error, name)
    })?;
    Ok(Decision {
        outcome: match report.verdict {
            Verdict::Refuted => Ok(Success::new(false, None)),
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
