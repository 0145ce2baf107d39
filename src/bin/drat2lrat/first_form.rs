//! The first form, which takes the elaborator's word as DRAT-trim's users take DRAT-trim's.

use anyhow::Result;
use clap::Args;
use drat2lrat::{Format, Mode, elaborate_claim};

use crate::job::Job;
use crate::report::Verdict;

/// Checks a DRAT proof, with the options and lines of DRAT-trim
#[derive(Args)]
pub struct FirstForm {
    /// Check a proof of satisfiability: additions are free, each deletion must be RAT in what
    /// remains, and no clause may be left
    #[arg(short = 'S', long, help_heading = "Checking")]
    #[arg(conflicts_with_all = ["lrat", "ignore_deletions", "target", "assume"])]
    satisfiable: bool,

    #[command(flatten)]
    job: Job,

    /// The format that the program's name stands for, whatever the proof is called.
    #[arg(skip)]
    pub implied_format: Option<Format>,
}

impl FirstForm {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        let (claim, control) = self.job.start();
        let mut options = self.job.options();
        let mut vouched = Verdict::success(claim.target.is_some());
        if self.satisfiable {
            (options.mode, vouched) = (Mode::Satisfiability, Verdict::VerifiedSatisfiable);
        } else {
            options.format = options.format.or(self.implied_format);
        }
        Job::announce(&claim);
        let found = elaborate_claim(claim, &options, self.job.outputs(), &control)?;
        Ok(self.job.conclude(&found, vouched))
    }
}
