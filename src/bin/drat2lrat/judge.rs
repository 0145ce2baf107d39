//! The last word on an LRAT proof. Every command that needs one asks a [`Judge`].
//!
//! Nothing here prints until [`Decision::report`], so several claims can be judged at once.

use std::io::Read;
use std::thread;

use anyhow::{Result, anyhow};
use drat2lrat_checker::{self as checker, Refusal, Statistics};
use drat2lrat_elaborator::Position;
use serde_json::json;

use crate::certified::{Answer, Certifier, Kind, Opinions};
use crate::files::{Claim, Source, pipe};
use crate::report::{self, Clause, Failure, Step, Verdict};

/// A checker whose verdict counts.
#[derive(Clone, Debug)]
pub enum Judge {
    /// The checker crate.
    Trusted,
    /// A formally verified program, with the checker crate beside it.
    Certified(Certifier),
}

/// What a judge found.
#[derive(Debug)]
pub struct Decision {
    /// The verdict for a valid proof, or why it is not valid.
    pub outcome: Result<Verdict, Failure>,
    pub warnings: Vec<String>,
    /// How much was checked, if the judge tells.
    pub statistics: Option<Statistics>,
    /// The certified checker that accepted the proof, if one did.
    pub certified_by: Option<Kind>,
}

impl Judge {
    /// Decides a claim whose proof is LRAT.
    pub fn decide(&self, mut claim: Claim) -> Result<Decision> {
        let (formula, proof) = (&mut claim.formula, &mut claim.proof);
        let target = claim.target.as_mut().map(|target| target as &mut dyn Read);
        let Judge::Certified(certifier) = self else {
            return decision_of(checker::check(formula, proof, target), &claim);
        };
        let Opinions { ours, certified } = certifier.check(formula, proof, target)?;
        let mut decision = decision_of(ours, &claim)?;
        match certified {
            Some(Answer::Accepted) => decision.certified_by = Some(certifier.kind()),
            Some(Answer::Refused(reason)) => decision.outcome = Err(Failure::general(reason)),
            None => assert!(decision.outcome.is_err(), "a success without a certificate"),
        }
        Ok(decision)
    }

    /// Starts on a claim whose proof is not yet LRAT. The judge reads formula and target for itself
    /// while the caller works on the claim that is returned, and then hears the caller's LRAT.
    pub fn sit_beside(&self, claim: Claim) -> (Claim, Hearing) {
        let (formula, judged_formula) = claim.formula.fork().unwrap();
        let (target, judged_target) = claim.target.map(|t| t.fork().unwrap()).unzip();
        let (lrat, proof) = pipe::bounded();
        let judged = Claim {
            formula: judged_formula,
            proof: Source::new("the elaborated proof", proof),
            target: judged_target,
        };
        let judge = self.clone();
        let thread = thread::spawn(move || judge.decide(judged));
        let claim = Claim {
            formula,
            proof: claim.proof,
            target,
        };
        (claim, Hearing { lrat, thread })
    }
}

/// A judge that waits for an LRAT proof. Dropping this dismisses it.
pub struct Hearing {
    lrat: pipe::Writer,
    thread: thread::JoinHandle<Result<Decision>>,
}

impl Hearing {
    /// Where the proof goes. Once the judge has made up its mind, writes are a `BrokenPipe`.
    pub fn lrat(&mut self) -> &mut pipe::Writer {
        &mut self.lrat
    }

    /// Ends the proof, and waits for the decision.
    pub fn close(self) -> Result<Decision> {
        self.lrat.finish();
        self.thread.join().expect("a panic ends the process")
    }

    /// The same for a proof that the elaborator wrote, so that whatever the judge finds wrong with
    /// it is our fault. The judge's warnings are dropped, since the elaborator gave them too.
    pub fn close_elaborated(self) -> Result<Decision> {
        let refusal = match self.close() {
            Ok(decision) => match decision.outcome {
                Ok(_) => {
                    let warnings = Vec::new();
                    return Ok(Decision {
                        warnings,
                        ..decision
                    });
                }
                Err(failure) => failure.to_string(),
            },
            Err(error) => error.downcast::<MalformedProof>()?.0,
        };
        Ok(Decision::against(Failure::general(format_args!(
            "the checker refused the LRAT proof that the elaborator wrote: {refusal}; this is a \
             bug in drat2lrat and says nothing about your proof, please report it"
        ))))
    }
}

/// The message for a syntax error in an LRAT proof.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct MalformedProof(String);

impl Decision {
    /// The decision on a proof that never got as far as a judge's approval.
    pub fn against(failure: Failure) -> Self {
        Decision {
            outcome: Err(failure),
            warnings: Vec::new(),
            statistics: None,
            certified_by: None,
        }
    }

    /// Prints the warnings and any failure.
    pub fn report(self) -> Verdict {
        for warning in &self.warnings {
            report::warning("oddities in the input", warning);
        }
        if let Some(Statistics {
            clauses,
            lemmas,
            deletions,
            ..
        }) = self.statistics
        {
            report::comment(format_args!(
                "the checker accepted {lemmas} lemmas and {deletions} deletion steps on {clauses} clauses"
            ));
            let counts = json!({"clauses": clauses, "lemmas": lemmas, "deletions": deletions});
            report::field("checked", counts);
        }
        if let Some(kind) = self.certified_by {
            report::comment(format_args!("certified by {kind}"));
            report::field("certified", kind.to_string());
        }
        self.outcome.unwrap_or_else(|failure| {
            failure.report();
            Verdict::NotVerified
        })
    }
}

fn decision_of(result: Result<checker::Report, checker::Error>, claim: &Claim) -> Result<Decision> {
    let name = |input| match (input, &claim.target) {
        (checker::Input::Proof, _) => &claim.proof.name,
        (checker::Input::Target, Some(target)) => &target.name,
        _ => &claim.formula.name,
    };
    let found = result.map_err(|error| match error.problem {
        checker::Problem::Io(cause) => {
            anyhow!(cause).context(format!("cannot read {}", name(error.input)))
        }
        _ if error.input == checker::Input::Proof => {
            MalformedProof(format!("{}: {error}", name(error.input))).into()
        }
        _ => anyhow!("{}: {error}", name(error.input)),
    })?;
    Ok(Decision {
        outcome: match found.verdict {
            checker::Verdict::Refuted => Ok(Verdict::Verified),
            checker::Verdict::Transformed => Ok(Verdict::VerifiedTransformation),
            checker::Verdict::Refused(refusal) => Err(failure_of(refusal)),
        },
        warnings: (found.warnings.iter())
            .map(|warning| format!("{}: {}", name(warning.input), warning.message))
            .collect(),
        statistics: Some(found.statistics),
        certified_by: None,
    })
}

fn failure_of(refusal: Refusal) -> Failure {
    match refusal {
        Refusal::InvalidStep {
            step,
            position,
            lemma,
            reason,
            ..
        } => Failure {
            step: Some(Step {
                number: step,
                position: match position {
                    checker::Position::Line(line) => Position::Line(line),
                    checker::Position::Byte(byte) => Position::Byte(byte),
                },
                literals: lemma,
            }),
            reason: reason.to_string(),
        },
        Refusal::TargetMissing { ref clause, .. } => {
            Failure::general(format_args!("{refusal}: {}", Clause(clause)))
        }
        _ => Failure::general(refusal),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn hear(lrat: &str) -> Decision {
        let claim = Claim {
            formula: Source::new("formula", &b"p cnf 1 2\n1 0\n-1 0\n"[..]),
            proof: Source::new("proof", &b""[..]),
            target: None,
        };
        let (_, mut hearing) = Judge::Trusted.sit_beside(claim);
        hearing.lrat().write_all(lrat.as_bytes()).unwrap();
        hearing.close_elaborated().unwrap()
    }

    #[test]
    fn wrong_or_malformed_lrat_of_our_own_is_called_a_bug() {
        assert_eq!(hear("3 0 1 2 0\n").outcome.unwrap(), Verdict::Verified);
        for lrat in ["3 0 1 0\n", "3 0 one 0\n", ""] {
            let reason = hear(lrat).outcome.unwrap_err().reason;
            assert!(reason.contains("this is a bug in drat2lrat"), "{reason}");
        }
    }
}
