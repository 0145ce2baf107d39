//! Checking a DRAT proof: read it, elaborate it, write what was asked for.
//!
//! The first form takes the elaborator's word, as DRAT-trim's users take DRAT-trim's. `verify` runs
//! the same [`Job`] with a judge beside it, and then only the judge can say that a proof is valid.

mod args;
mod elaboration;
mod explanation;
mod narrator;
mod outputs;

use std::fs;
use std::mem::ManuallyDrop;

use anyhow::Result;
use clap::Args;
use drat2lrat_elaborator::{
    Conflict, Core, Deletions, Moment, Optimised, Options, Outcome, Proof, SatVerdict,
    Satisfiability, Summary, TrimmedDrat,
};

use crate::files::{self, Claim, Files, Finished, is_standard_stream};
use crate::judge::{Hearing, Judge};
use crate::process;
use crate::report::{Failure, Verdict, comment, timed};
pub use args::{Job, default_options};
pub use elaboration::elaborate_and_judge;
pub use narrator::Narrator;
use outputs::Writer;

/// Checks a DRAT proof, with the options and lines of DRAT-trim
#[derive(Args)]
pub struct FirstForm {
    /// Check a proof of satisfiability: additions are free, each deletion must be RAT in what
    /// remains, and no clause may be left
    #[arg(short = 'S', long, help_heading = "Checking")]
    #[arg(conflicts_with_all = ["lrat", "ignore_deletions", "target"])]
    satisfiable: bool,

    #[command(flatten)]
    job: Job,
}

impl FirstForm {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        self.job.common.start();
        if self.satisfiable {
            self.job.satisfy()
        } else {
            self.job.run(None)
        }
    }
}

impl Job {
    /// Checks the proof and reports on it. With a judge, success is the judge's to declare.
    pub fn run(&self, judge: Option<&Judge>) -> Result<Verdict> {
        let (claim, mut writer, options) = self.open()?;
        let (claim, hearing) = match judge {
            Some(judge) => {
                let (claim, hearing) = judge.sit_beside(claim);
                (claim, Some(hearing))
            }
            None => (claim, None),
        };
        // The process ends soon after, and the system frees the proof faster than we could.
        let proof = ManuallyDrop::new(timed("reading", || {
            elaboration::read(claim, |formula, drat, target| {
                Proof::read(formula, drat, target, &options, &Narrator)
            })
        })?);
        self.announce(proof.summary(), &options);

        let outcome = timed("checking", || proof.elaborate(&options, &Narrator));
        let verdict = match outcome.map_err(elaboration::error)? {
            Outcome::Verified(core) => {
                self.deliver(&proof, core, &options, &mut writer, hearing)?
            }
            Outcome::Derivation => {
                comment("every lemma is valid, but there is no conflict: this is no refutation");
                Verdict::Derivation
            }
            outcome => {
                if matches!(outcome, Outcome::NoConflict) {
                    comment("ERROR: no conflict");
                }
                let failure = elaboration::failure(outcome, &proof);
                if self.explain {
                    explanation::report(&proof, &options, failure)?;
                } else {
                    failure.report();
                }
                Verdict::NotVerified
            }
        };
        if verdict != Verdict::NotVerified {
            let moment = if self.rules.forward {
                Moment::End
            } else {
                Moment::Start
            };
            writer.active(&proof, moment)?;
            self.conclude(verdict, writer)?;
        }
        Ok(verdict)
    }

    /// `-S`. There is no core, so `-a` is the only output.
    fn satisfy(&self) -> Result<Verdict> {
        let (claim, mut writer, options) = self.open()?;
        let checked = timed("checking", || {
            elaboration::read(claim, |formula, drat, _| {
                Satisfiability::check(formula, drat, &options, &Narrator)
            })
        })?;
        narrator::read(checked.proof.summary());
        let failure = match checked.verdict {
            SatVerdict::Satisfiable => {
                comment(SatVerdict::Satisfiable);
                writer.active(&checked.proof, Moment::End)?;
                self.conclude(Verdict::VerifiedSatisfiable, writer)?;
                return Ok(Verdict::VerifiedSatisfiable);
            }
            SatVerdict::Invalid(failure) => failure.into(),
            other => Failure::general(other),
        };
        failure.report();
        Ok(Verdict::NotVerified)
    }

    /// Everything that can be refused before the work starts.
    fn open(&self) -> Result<(Claim, Writer, Options)> {
        let options = self.rules.options(&self.common.resources)?;
        let mut files = Files::default();
        let claim = files.claim(&self.formula, &self.proof, self.target.as_deref())?;
        let writer = self.outputs.prepare(&mut files)?;
        if is_standard_stream(&self.proof) {
            comment("reading proof from stdin");
        }
        Ok((claim, writer, options))
    }

    /// Says what has been read, and what comes next.
    fn announce(&self, summary: &Summary, options: &Options) {
        narrator::read(summary);
        let ignored = summary.ignored_deletions;
        if ignored > 0 && options.deletions == Deletions::Lenient {
            comment(format_args!(
                "ignored {ignored} deletions of unit clauses and reasons; --strict honours them"
            ));
        }
        if self.rules.forward {
            comment("start forward verification");
        }
        match summary.conflict {
            Conflict::Formula => comment("trivial UNSAT"),
            Conflict::Proof if !self.rules.forward => {
                comment("detected empty clause; start verification via backward checking");
            }
            _ => {}
        }
    }

    /// Writes the outputs of a core, and hears the judge if there is one.
    fn deliver(
        &self,
        proof: &Proof,
        core: Core<'_>,
        options: &Options,
        writer: &mut Writer,
        hearing: Option<Hearing>,
    ) -> Result<Verdict> {
        let optimise = || core.optimise(self.outputs.literals(), options, &Narrator);
        let best = (self.outputs.optimise).then(|| timed("optimising", optimise));
        let best = best.transpose().map_err(elaboration::error)?.flatten();
        let core = ManuallyDrop::new(match &best {
            Some(best) => best.core(&Narrator).map_err(elaboration::error)?,
            None => core,
        });
        let drat = self.outputs.trimmed(&core)?;
        let dropped = best.as_ref().map_or(0, Optimised::dropped_literals)
            + drat.as_ref().map_or(0, TrimmedDrat::dropped_literals);
        narrator::core(proof.summary(), &core.statistics(), dropped);
        timed("writing", || {
            writer.core(&core, drat)?;
            match hearing {
                Some(hearing) => Ok(writer.judged_lrat(&core, hearing)?.report()),
                None => (writer.lrat(&core)).map(|()| Verdict::success(self.target.is_some())),
            }
        })
    }

    /// Puts the outputs in place, and carries out `-D`.
    fn conclude(&self, verdict: Verdict, writer: Writer) -> Result<()> {
        let finished = writer.into_finished();
        // A link does not count: `/dev/stdin` is one.
        let is_file =
            !is_standard_stream(&self.proof) && !self.proof.is_symlink() && self.proof.is_file();
        let deletes = self.delete_proof && is_file && verdict != Verdict::Derivation;
        if deletes {
            finished.iter().try_for_each(Finished::sync)?;
        }
        // A run that has replaced files must not go on to say that it timed out.
        process::claim_end();
        files::commit(finished)?;
        if deletes {
            let name = self.proof.display();
            match fs::remove_file(&self.proof) {
                Ok(()) => comment(format_args!("deleted proof {name}")),
                Err(error) => comment(format_args!("cannot delete proof {name}: {error}")),
            }
        }
        Ok(())
    }
}
