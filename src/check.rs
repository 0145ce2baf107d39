//! `check`: an LRAT proof goes straight to the judge.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::args::Common;
use crate::certified::Certification;
use crate::files::Files;
use crate::report::{self, Verdict};

const EXAMPLES: &str = "\
Examples:
  drat2lrat check formula.cnf proof.lrat
  drat2lrat check formula.cnf.xz proof.lrat.zst --target simplified.cnf";

/// The arguments of `check`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The LRAT proof, in text or binary
    #[arg(value_name = "LRAT", default_value = "-")]
    proof: PathBuf,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    #[command(flatten)]
    certification: Certification,

    #[command(flatten)]
    common: Common,
}

impl Check {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        self.common.start();
        let judge = self.certification.judge(self.target.is_some())?;
        let claim = Files::default().claim(&self.formula, &self.proof, self.target.as_deref())?;
        Ok(report::timed("checking", || judge.decide(claim))?.report())
    }
}
