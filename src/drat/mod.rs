//! Checking a DRAT proof: read it, elaborate it, write what was asked for.
//!
//! The first form takes the elaborator's word, as DRAT-trim's users take DRAT-trim's. `verify` runs
//! the same [`Job`] with a judge beside it, and then only the judge can say that a proof is valid.

mod args;
mod elaboration;
mod narrator;
mod outputs;

use std::fs;
use std::mem::ManuallyDrop;

use anyhow::Result;
use clap::Args;
use drat2lrat_elaborator::{Conflict, Core, Deletions, Options, Outcome, Proof, Summary};

use crate::files::{self, Destination, Files, Finished, is_standard_stream};
use crate::judge::{Hearing, Judge};
use crate::process;
use crate::report::{self, Verdict, comment, timed};
pub use args::{Job, default_options};
pub use elaboration::elaborate_and_judge;
pub use narrator::Narrator;
use outputs::Pending;

/// Checks a DRAT proof, with the options and lines of DRAT-trim
#[derive(Args)]
pub struct FirstForm {
    #[command(flatten)]
    job: Job,
}

impl FirstForm {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        self.job.common.start();
        self.job.run(None)
    }
}

impl Job {
    /// Checks the proof and reports on it. With a judge, success is the judge's to declare.
    pub fn run(&self, judge: Option<&Judge>) -> Result<Verdict> {
        let options = self.rules.options(&self.common.resources)?;
        let mut files = Files::default();
        let claim = files.claim(&self.formula, &self.proof, self.target.as_deref())?;
        let pending = self.outputs.prepare(&mut files)?;
        if is_standard_stream(&self.proof) {
            comment("reading proof from stdin");
        }
        let (claim, hearing) = match judge {
            Some(judge) => {
                let (claim, hearing) = judge.sit_beside(claim);
                (claim, Some(hearing))
            }
            None => (claim, None),
        };

        // The process ends soon after, and the system frees proof and core faster than we could.
        let proof = ManuallyDrop::new(timed("reading", || {
            elaboration::read(claim, |formula, drat, target| {
                Proof::read(formula, drat, target, &options, &Narrator)
            })
        })?);
        self.announce(proof.summary(), &options);
        match timed("checking", || proof.elaborate(&options, &Narrator))
            .map_err(elaboration::error)?
        {
            Outcome::Verified(core) => {
                let core = ManuallyDrop::new(core);
                narrator::core(proof.summary(), &core.statistics(), 0);
                let (verdict, finished) = timed("writing", || self.write(&core, pending, hearing))?;
                if verdict != Verdict::NotVerified {
                    self.conclude(finished)?;
                }
                Ok(verdict)
            }
            Outcome::Derivation => {
                comment("every lemma is valid, but there is no conflict: this is no refutation");
                Ok(Verdict::Derivation)
            }
            outcome => {
                if matches!(outcome, Outcome::NoConflict) {
                    comment("ERROR: no conflict");
                }
                elaboration::failure(outcome, &proof).report();
                Ok(Verdict::NotVerified)
            }
        }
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
        match summary.conflict {
            Conflict::Formula => comment("trivial UNSAT"),
            _ if self.rules.forward => comment("start forward verification"),
            Conflict::Proof => {
                comment("detected empty clause; start verification via backward checking");
            }
            Conflict::None => {}
        }
    }

    /// Writes the outputs for a proof that the elaborator accepts, and hears the judge if there is one.
    fn write(
        &self,
        core: &Core<'_>,
        pending: Pending,
        hearing: Option<Hearing>,
    ) -> Result<(Verdict, Vec<Finished>)> {
        let encoding = self.outputs.encoding();
        let mut finished = Vec::new();
        let Some(hearing) = hearing else {
            finished.extend(outputs::write(pending.lrat, |out| {
                core.write_lrat(out, encoding, &Narrator)
            })?);
            return Ok((Verdict::success(self.target.is_some()), finished));
        };
        let mut lrat = pending.lrat.map(Destination::create).transpose()?;
        let copy = lrat.as_mut().map(|output| (output, encoding));
        let decision = elaboration::submit(core, hearing, copy, &Narrator)?;
        finished.extend(lrat.map(files::Output::finish).transpose()?);
        Ok((decision.report(), finished))
    }

    /// Puts the outputs of a verified proof in place, and carries out `-D`.
    fn conclude(&self, finished: Vec<Finished>) -> Result<()> {
        let is_file = !is_standard_stream(&self.proof) && self.proof.is_file();
        let deletes = self.delete_proof && is_file;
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
                Err(error) => report::warning(
                    "failed deletions",
                    format_args!("cannot delete {name}: {error}"),
                ),
            }
        }
        Ok(())
    }
}
