//! `verify`: elaborates a proof as DRAT-trim mode does, and lets the trusted checker decide.

use anyhow::{Result, bail};
use clap::Args;
use drat2lrat::verify_claim;

use crate::common::Certification;
use crate::job::Job;
use crate::parts::InParts;
use crate::report::Verdict;

const EXAMPLES: &str = "\
Examples:
  drat2lrat verify formula.cnf proof.drat
  drat2lrat verify formula.cnf.xz proof.drat.zst -L proof.lrat.zst
  drat2lrat verify formula.cnf proof.drat --trust --trusted-out trusted.cnf
  cadical -q formula.cnf - | drat2lrat verify formula.cnf
  drat2lrat verify formula.cnf proof.drat --parts 100 --work /shared/run --slurm --sbatch=--mem=8G";

/// The arguments of `verify`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    #[command(flatten)]
    certification: Certification,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    in_parts: InParts,
}

impl Verify {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        let (claim, control) = self.job.start();
        let mut options = self.job.options();
        options.certified = self.certification.certified;
        if let Some(parts) = self.in_parts.parts {
            if options.trust {
                bail!("parts take no trusted clauses: run verify --trust without --parts");
            }
            let resources = &self.job.common.resources;
            return (self.in_parts).run(parts, claim, &options, resources, &control);
        }
        Job::announce(&claim);
        let found = verify_claim(claim, &options, self.job.outputs(), &control)?;
        Ok(self.job.conclude(&found, Verdict::NotVerified))
    }
}
