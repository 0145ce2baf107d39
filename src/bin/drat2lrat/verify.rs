//! `verify`: the job of the first form, with the last word left to a judge.

use anyhow::Result;
use clap::Args;

use crate::certified::Certification;
use crate::drat::Job;
use crate::parts::InParts;
use crate::report::Verdict;

const EXAMPLES: &str = "\
Examples:
  drat2lrat verify formula.cnf proof.drat
  drat2lrat verify formula.cnf.xz proof.drat.zst -L proof.lrat.zst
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
        self.job.common.start();
        if let Some(parts) = self.in_parts.parts {
            return self.in_parts.run(parts, &self.job, self.certification);
        }
        let judge = self.certification.judge(self.job.target.is_some())?;
        self.job.run(Some(&judge))
    }
}
