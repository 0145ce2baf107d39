//! `join`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat::parts::{self, Trust};
use drat2lrat::{Certifier, Input};

use super::outcome;
use crate::common::{Common, certifier};
use crate::report::Verdict;

const EXAMPLES: &str = "\
Examples:
  drat2lrat join formula.cnf parts
  drat2lrat join formula.cnf parts --target simplified.cnf --certified";

/// The arguments of `join`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Join {
    /// The formula that was split
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The directory of parts
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    /// Count only the receipts of a formally verified checker: of any, unless one is named
    #[arg(long, value_name = "CHECKER", require_equals = true, value_parser = certifier())]
    certified: Option<Option<Certifier>>,

    #[command(flatten)]
    common: Common,
}

impl Join {
    /// Judges the receipts.
    pub fn run(self) -> Result<Verdict> {
        let control = self.common.start();
        let formula = Input::from_argument(&self.formula);
        let target = self.target.as_deref().map(Input::from_argument);
        let trust = match self.certified {
            None => Trust::AnyChecker,
            Some(None) => Trust::AnyCertified,
            Some(Some(certifier)) => Trust::Only(certifier),
        };
        let joined = parts::join(formula, target, &self.directory, trust, &control)?;
        Ok(outcome::joined(&joined))
    }
}
