//! `split`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat::parts::{self, SplitOptions};
use drat2lrat::{Claim, Deletions, Format, Input};

use super::count::parse_count;
use crate::common::{self, Common};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  drat2lrat split formula.cnf proof.drat --parts 3 --out parts
  for i in 1 2 3; do drat2lrat check-part parts $i; done
  drat2lrat join formula.cnf parts";

/// The arguments of `split`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Split {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The proof, in text or binary
    #[arg(value_name = "PROOF", default_value = "-")]
    proof: PathBuf,

    /// Cut the proof into K parts
    #[arg(long, value_name = "K", value_parser = parse_count)]
    parts: u32,

    /// Write the parts to this directory
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// The format of the proof [default: what its name ends in, or else drat]
    #[arg(long, value_name = "FORMAT", value_parser = common::format(|_| true))]
    from: Option<Format>,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    /// Honour every deletion, also of units and their reasons
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    common: Common,
}

impl Split {
    /// Writes the parts.
    pub fn run(self) -> Result<()> {
        let control = self.common.start();
        let [formula, proof] = [&self.formula, &self.proof].map(|path| Input::from_argument(path));
        let mut claim = Claim::new(formula, proof);
        claim.target = self.target.as_deref().map(Input::from_argument);
        let mut options = SplitOptions::new(self.parts);
        options.format = self.from;
        if self.strict {
            options.deletions = Deletions::Strict;
        }
        let split = parts::split(claim, &self.out, &options, &control)?;
        if let Some(cause) = split.likely_cause
            && !split.reaches_conflict
            && self.target.is_none()
        {
            report::comment(cause);
        }
        Ok(())
    }
}
