//! `check`: runs the trusted checker on a certificate as it is written, or on a model.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use drat2lrat::{
    Certifier, CheckOptions, Claim, Format, Input, ModelOptions, check_claim, check_model,
};

use crate::common::{Assumptions, Certification, Common};
use crate::cubes::check_directory;
use crate::report::{self, Verdict};

const EXAMPLES: &str = "\
Examples:
  drat2lrat check formula.cnf proof.lrat
  drat2lrat check formula.cnf.xz proof.lrat.zst --target simplified.cnf
  drat2lrat check formula.cnf proof.lrat --assume \"3 4 -5\"
  drat2lrat check formula.cnf work-directory
  drat2lrat check formula.cnf proof.lrat --with trusted.cnf
  kissat formula.cnf | drat2lrat check formula.cnf --model -";

/// The arguments of `check`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The certificate, in text or binary, or a directory of "solve --cubes --keep"
    #[arg(value_name = "LRAT", default_value = "-")]
    proof: PathBuf,

    /// The format of the certificate: lrat, lpr, lsr or grit [default: what its name ends in, or
    /// else lrat]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    /// Add these trusted clauses to the formula, as "verify --trusted-out" writes them
    #[arg(long, value_name = "CNF", conflicts_with_all = ["target", "model"])]
    with: Option<PathBuf>,

    /// Check this model instead of a certificate: a solver's output, or a list of literals
    #[arg(long, value_name = "FILE", conflicts_with_all = ["proof", "from", "target"])]
    model: Option<PathBuf>,

    #[command(flatten)]
    assumptions: Assumptions,

    #[command(flatten)]
    certification: Certification,

    #[command(flatten)]
    common: Common,
}

impl Check {
    /// Checks the certificate or the model.
    pub fn run(self) -> Result<Verdict> {
        let control = self.common.start();
        let formula = Input::from_argument(&self.formula);
        if let Some(model) = &self.model {
            let mut options = ModelOptions::default();
            options.assumptions = self.assumptions.announce();
            options.certified = self.certification.certified;
            let found = check_model(formula, Input::from_argument(model), &options, &control)?;
            return Ok(report::outcome(&found));
        }
        if self.proof != Path::new("-") && self.proof.is_dir() {
            let has_second_file = self.target.is_some() || self.with.is_some();
            let has_plain_claim = !has_second_file && self.assumptions.announce().is_empty();
            let is_for_coq = matches!(self.certification.certified, None | Some(Certifier::Coq));
            ensure!(
                has_plain_claim && is_for_coq && self.from.is_none(),
                "a directory of cubes is checked by the Coq checker, against the formula alone; \
                 leave out the options that name another checker, format or claim"
            );
            return check_directory(formula, &self.proof, &control);
        }
        let mut claim = Claim::new(formula, Input::from_argument(&self.proof));
        claim.target = self.target.as_deref().map(Input::from_argument);
        claim.trusted = self.with.as_deref().map(Input::from_argument);
        claim.assumptions = self.assumptions.announce();
        let mut options = CheckOptions::default();
        options.format = self.from;
        options.certified = self.certification.certified;
        Ok(report::outcome(&check_claim(claim, &options, &control)?))
    }
}
