//! `check`: runs the trusted checker on a certificate as it is written, with no elaborator.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat::{CheckOptions, Claim, Format, Input, check_claim};

use crate::common::{Assumptions, Certification, Common};
use crate::report::{self, Verdict};

const EXAMPLES: &str = "\
Examples:
  drat2lrat check formula.cnf proof.lrat
  drat2lrat check formula.cnf.xz proof.lrat.zst --target simplified.cnf
  drat2lrat check formula.cnf proof.lrat --assume \"3 4 -5\"";

/// The arguments of `check`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The certificate, in text or binary
    #[arg(value_name = "LRAT", default_value = "-")]
    proof: PathBuf,

    /// The format of the certificate: lrat, lpr, lsr or grit [default: what its name ends in, or
    /// else lrat]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    #[command(flatten)]
    assumptions: Assumptions,

    #[command(flatten)]
    certification: Certification,

    #[command(flatten)]
    common: Common,
}

impl Check {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        let control = self.common.start();
        let mut claim = Claim::new(
            Input::from_argument(&self.formula),
            Input::from_argument(&self.proof),
        );
        claim.target = self.target.as_deref().map(Input::from_argument);
        claim.assumptions = self.assumptions.announce();
        let mut options = CheckOptions::default();
        options.format = self.from;
        options.certified = self.certification.certified;
        Ok(report::outcome(&check_claim(claim, &options, &control)?))
    }
}
