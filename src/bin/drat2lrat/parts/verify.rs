//! `verify --parts`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat::parts::{self, VerifyOptions};
use drat2lrat::{Claim, Control, Error, Options};

use super::count::parse_count;
use super::outcome;
use crate::common::{Resources, SlurmFlags};
use crate::report::{self, Verdict};

/// The options of `verify` that need the proof in one piece.
const WHOLE_RUN_ONLY: [&str; 11] = [
    "explain",
    "delete_proof",
    "ignore_deletions",
    "forward",
    "all_lemmas",
    "rup_only",
    "no_core_first",
    "binary_proof",
    "text_proof",
    "Outputs",
    "assume",
];

/// The options of `verify` for a check in parts.
#[derive(Args)]
#[command(next_help_heading = "Parts")]
pub struct InParts {
    /// Split the proof into K parts, check each on its own, and join their receipts
    #[arg(long, value_name = "K", value_parser = parse_count)]
    #[arg(conflicts_with_all = WHOLE_RUN_ONLY)]
    pub parts: Option<u32>,

    /// Keep parts and receipts here, so that a second run checks only what is left
    #[arg(long, value_name = "DIR", requires = "parts")]
    work: Option<PathBuf>,

    #[command(flatten)]
    slurm: SlurmFlags,
}

impl InParts {
    /// Checks the proof in this number of `parts`.
    pub fn run(
        self,
        parts: u32,
        claim: Claim,
        whole: &Options,
        resources: &Resources,
        control: &Control,
    ) -> Result<Verdict> {
        let mut options = VerifyOptions::new(parts);
        (options.split.format, options.split.deletions) = (whole.format, whole.deletions);
        (options.certified, options.work) = (whole.certified, self.work);
        options.slurm = self.slurm.settings(resources)?;
        match parts::verify(claim, &options, control) {
            Err(Error::InvalidProof(failure)) => {
                report::failure(&failure);
                Ok(Verdict::NotVerified)
            }
            run => Ok(outcome::joined(&run?.joined)),
        }
    }
}
