//! The checkers on a thread of their own, while untrusted code is still making the certificate.
//!
//! Formula and target are read once, and each side gets a copy that the other cannot touch. The
//! only thing that the untrusted side can give the checkers is the bytes of a proof and, if the user
//! has asked for trust, of the trusted clauses. The checkers count those, so a success shows them.

use std::io::{self, Write};
use std::panic;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use drat2lrat_elaborator::Format;

use super::input::pipe;
use super::input::source::Source;
use super::lrat::{Decision, Judge};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::sys::error::Context;
use crate::sys::thread::spawn;

/// What messages call the certificate.
const CERTIFICATE: &str = "the elaborated proof";

/// What messages call the trusted clauses that go with it.
const TRUSTED: &str = "the trusted clauses of the core";

/// A check that reads its certificate as it is written to this value. Dropping it ends the check.
pub struct RunningCheck {
    /// The pipes are dropped before `thread`, which makes the checkers' next read fail.
    trusted: Option<pipe::Writer>,
    certificate: pipe::Writer,
    thread: CheckerThread,
}

impl RunningCheck {
    /// Starts a judge on a claim whose proof, in `format`, is not yet a certificate. The caller
    /// works on the claim that is returned, and writes the certificate to the check. If the claim
    /// has no target, `unshared_target` may be one that the caller does not want to read.
    pub fn start(
        judge: &Judge,
        mut claim: Claim<Source>,
        unshared_target: Option<Source>,
        format: Format,
        control: &Control,
    ) -> Result<(Self, Claim<Source>)> {
        let fork = |source: Source| source.fork().context(|| "cannot start the checker");
        let (formula, judged_formula) = fork(claim.formula)?;
        let (target, judged_target) = claim.target.map(fork).transpose()?.unzip();
        let (certificate, judged_proof) = pipe::bounded();
        let judged = Claim {
            formula: judged_formula,
            proof: Source::new(CERTIFICATE, judged_proof),
            target: judged_target.or(unshared_target),
            assumptions: claim.assumptions.clone(),
            trusted: claim.trusted.take(),
        };
        let (judge, control) = (judge.clone(), control.clone());
        let thread = spawn(move || match format {
            // The translation of GRIT keeps the user's steps, and so their faults.
            Format::Grit => judge.decide(judged, format, &control),
            _ => judge.decide_elaborated(judged, format, &control),
        });
        let check = RunningCheck {
            trusted: None,
            certificate,
            thread: CheckerThread(Some(thread.context(|| "cannot start the checker")?)),
        };
        let claim = Claim {
            formula,
            target,
            ..claim
        };
        Ok((check, claim))
    }

    /// Like [`start`](Self::start), for a refutation that may need trusted clauses. The caller must
    /// [give](Self::give_trusted) them before it writes the certificate.
    pub fn start_trusting(
        judge: &Judge,
        mut claim: Claim<Source>,
        format: Format,
        control: &Control,
    ) -> Result<(Self, Claim<Source>)> {
        let (trusted, judged_trusted) = pipe::bounded();
        claim.trusted = Some(Source::new(TRUSTED, judged_trusted));
        let (mut check, claim) = Self::start(judge, claim, None, format, control)?;
        check.trusted = Some(trusted);
        Ok((check, claim))
    }

    /// Hands the checkers a DIMACS file of trusted clauses, if they are waiting for one.
    pub fn give_trusted(&mut self, dimacs: &[u8]) {
        // A checker that has stopped reading says why in its decision.
        if let Some(mut pipe) = self.trusted.take()
            && pipe.write_all(dimacs).is_ok()
        {
            pipe.finish();
        }
    }

    /// Ends the certificate, and waits for the decision.
    pub fn finish(mut self) -> Result<Decision> {
        drop(self.trusted);
        self.certificate.finish();
        let thread = self.thread.0.take().expect("it is joined only here");
        thread
            .join()
            .unwrap_or_else(|bug| panic::resume_unwind(bug))
    }

    /// Like [`finish`](Self::finish), for a certificate that the elaborator wrote. Any fault in it
    /// is reported as a bug in drat2lrat. Warnings are dropped, since the elaborator gave them too.
    pub fn finish_elaborated(self) -> Result<Decision> {
        let (outcome, statistics) = match self.finish() {
            Ok(decision) => {
                let statistics = decision.statistics.filter(|_| decision.outcome.is_ok());
                (decision.outcome, statistics)
            }
            Err(Error::Malformed { name, problem }) if name == CERTIFICATE || name == TRUSTED => {
                (Err(Failure::general(problem)), None)
            }
            Err(error) => return Err(error),
        };
        let as_bug = |refusal| {
            Failure::general(format_args!(
                "the checker refused the LRAT proof that the elaborator wrote: {refusal}; this is \
                 a bug in drat2lrat and says nothing about your proof, please report it"
            ))
        };
        Ok(Decision {
            outcome: outcome.map_err(as_bug),
            warnings: Vec::new(),
            statistics,
        })
    }
}

/// Once the checkers have reached their verdict, a write fails with `BrokenPipe`.
impl Write for RunningCheck {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.certificate.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The checkers' thread. Dropping it waits until the thread has stopped any certified program and
/// removed its temporary files.
struct CheckerThread(Option<JoinHandle<Result<Decision>>>);

impl Drop for CheckerThread {
    fn drop(&mut self) {
        // The wait is bounded, because the thread may be blocked on a target that nobody writes.
        let deadline = Instant::now() + Duration::from_millis(500);
        while self.0.as_ref().is_some_and(|it| !it.is_finished()) && Instant::now() < deadline {
            thread::sleep(Duration::from_micros(200));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judge::certified::certifier::Certifier;

    fn judged(formula: &'static str, certificate: &str) -> Result<Decision> {
        let formula = Source::new("formula", formula.as_bytes());
        let claim = Claim::of(formula, Source::new("proof", io::empty()), None);
        let (judge, control) = (Judge::default(), Control::default());
        let (mut check, _) = RunningCheck::start(&judge, claim, None, Format::Drat, &control)?;
        // A judge that refuses the formula does not wait for the rest.
        let _ = check.write_all(certificate.as_bytes());
        check.finish_elaborated()
    }

    const MISCOUNTED: &str = "p cnf 1 3\n1 0\n-1 0\n";

    #[test]
    fn a_formula_that_only_the_judge_refuses_is_an_error() {
        let error = judged("p cnf 1 2\n1 0\n-1 x 0\n", "3 0 1 2 0\n").unwrap_err();
        assert!(error.to_string().starts_with("formula: line 3"), "{error}");
    }

    #[test]
    fn a_valid_certificate_of_our_own_is_counted_and_brings_no_warning() {
        let decision = judged(MISCOUNTED, "3 0 1 2 0\n").unwrap();
        assert!(!decision.outcome.unwrap().is_transformation());
        assert_eq!(decision.statistics.unwrap().lemmas, 1);
        assert!(decision.warnings.is_empty());
    }

    #[test]
    fn a_success_counts_the_trusted_clauses_that_the_checkers_were_given() {
        for certified in [None, Some(Certifier::Coq)] {
            let judged = |formula: &'static str, trusted: &str| {
                let formula = Source::new("formula", formula.as_bytes());
                let claim = Claim::of(formula, Source::new("proof", io::empty()), None);
                let judge = Judge::new(certified, Format::Drat, false).unwrap();
                let control = Control::default();
                let (mut check, _) =
                    RunningCheck::start_trusting(&judge, claim, Format::Drat, &control).unwrap();
                check.give_trusted(trusted.as_bytes());
                let _ = check.write_all(b"4 0 1 2 0\n");
                let outcome = check.finish_elaborated().unwrap().outcome;
                outcome.map(|success| success.trusted_clauses()).ok()
            };
            let (satisfiable, refuted) = ("p cnf 1 1\n1 0\n", "p cnf 1 2\n1 0\n-1 0\n");
            assert_eq!(judged(satisfiable, "p cnf 1 1\n-1 0\n"), Some(1));
            // The count in the header is not believed.
            assert_eq!(judged(satisfiable, "p cnf 1 0\n-1 0\n"), Some(1));
            assert_eq!(judged(satisfiable, "p cnf 1 0\n"), None);
            assert_eq!(judged(satisfiable, "p cnf 1 1\nx 0\n"), None);
            assert_eq!(judged(refuted, "p cnf 1 0\n"), Some(0));
        }
    }

    #[test]
    fn a_wrong_or_malformed_certificate_of_our_own_is_called_a_bug() {
        for certificate in ["3 0 1 0\n", "3 0 one 0\n", ""] {
            let decision = judged(MISCOUNTED, certificate).unwrap();
            assert!(decision.statistics.is_none());
            let reason = decision.outcome.unwrap_err().reason;
            assert!(reason.contains("this is a bug in drat2lrat"), "{reason}");
        }
    }
}
