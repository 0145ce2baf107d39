//! DRAT-trim mode: the command without a subcommand.
//!
//! It takes DRAT-trim's options and prints its lines. Like DRAT-trim it runs no second checker, so
//! the verdict is the elaborator's.

use anyhow::Result;
use clap::Args;
use drat2lrat::{Format, Mode, elaborate_claim};

use crate::job::Job;
use crate::report::Verdict;

/// Checks a DRAT proof, with the options and lines of DRAT-trim
#[derive(Args)]
pub struct DratTrimMode {
    /// Check a proof of satisfiability: additions are free, each deletion must be RAT in what
    /// remains, and no clause may be left
    #[arg(short = 'S', long, help_heading = "Checking")]
    #[arg(conflicts_with_all = ["lrat", "ignore_deletions", "target", "assume"])]
    satisfiable: bool,

    #[command(flatten)]
    pub job: Job,

    /// The format that the name of a link implies, such as DPR for `dpr-trim`. It overrules the
    /// suffix of the proof.
    #[arg(skip)]
    pub implied_format: Option<Format>,
}

impl DratTrimMode {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        let (claim, control) = self.job.start();
        let mut options = self.job.options();
        let mut if_elaborated = Verdict::success(claim.target.is_some());
        if self.satisfiable {
            (options.mode, if_elaborated) = (Mode::Satisfiability, Verdict::VerifiedSatisfiable);
        } else {
            options.format = options.format.or(self.implied_format);
        }
        Job::announce(&claim);
        let found = elaborate_claim(claim, &options, self.job.outputs(), &control)?;
        Ok(self.job.conclude(&found, if_elaborated))
    }
}
