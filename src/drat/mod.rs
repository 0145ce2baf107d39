//! The first form: check a DRAT proof, as DRAT-trim does.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use crate::args::Common;
use crate::files::Files;
use crate::report::Verdict;

/// Checks a DRAT proof, with the options and lines of DRAT-trim
#[derive(Args)]
pub struct FirstForm {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,
    /// The DRAT proof, in text or binary
    #[arg(value_name = "PROOF", default_value = "-")]
    proof: PathBuf,
    #[command(flatten)]
    common: Common,
}

impl FirstForm {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        self.common.start();
        let mut files = Files::default();
        files.input(&self.formula)?;
        files.input(&self.proof)?;
        bail!("this build has no elaborator")
    }
}
