//! `check`: an LRAT proof goes straight to the judge.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use crate::args::Common;
use crate::certified::Certification;
use crate::convert::{Format, from_grit};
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

    /// The format of the proof, lrat or grit [default: grit if the name ends so, or else lrat]
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    from: Option<Format>,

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
        let decide = || match self.from.or(Format::of_name(&self.proof)) {
            Some(Format::Grit) => from_grit::decide(&judge, claim),
            Some(Format::Lrat) | None => judge.decide(claim),
            Some(Format::Drat) => bail!(
                "check takes LRAT or GRIT, and {} looks like DRAT: verify checks that, \
                 and --from lrat overrules the name",
                self.proof.display()
            ),
        };
        Ok(report::timed("checking", decide)?.report())
    }
}
