//! The options that the first form and `verify` share. The letters are DRAT-trim's.

use std::env;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use drat2lrat_elaborator::{
    Deletions, Encoding, Engine, LaneWidth, Options, Propagation, Redundancy, Scope,
};

use super::outputs::Outputs;
use crate::args::{Common, Resources};

/// A DRAT proof, how to check it, and what to keep.
#[derive(Args)]
pub struct Job {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    pub formula: PathBuf,

    /// The DRAT proof, in text or binary
    #[arg(value_name = "PROOF", default_value = "-")]
    pub proof: PathBuf,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    pub target: Option<PathBuf>,

    /// On failure, find the first invalid step and its cause
    #[arg(long)]
    pub explain: bool,

    /// Delete the proof file once it is verified and all outputs are complete
    #[arg(short = 'D', long)]
    pub delete_proof: bool,

    #[command(flatten)]
    pub rules: Rules,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub common: Common,
}

/// How the proof is read and judged.
#[derive(Args)]
#[command(next_help_heading = "Checking")]
pub struct Rules {
    /// Honour every deletion, also of unit clauses and of the reasons of top-level units
    #[arg(long, conflicts_with = "ignore_deletions")]
    pub strict: bool,

    /// Ignore all deletions
    #[arg(short = 'p', long)]
    ignore_deletions: bool,

    /// Check every lemma, and report the first that is invalid
    #[arg(short = 'f', long)]
    pub forward: bool,

    /// Check every lemma, backward
    #[arg(short = 'B', long)]
    all_lemmas: bool,

    /// Allow RUP lemmas only
    #[arg(short = 'U', long)]
    rup_only: bool,

    /// Do not propagate on core clauses first
    #[arg(short = 'u', long)]
    no_core_first: bool,

    /// Read the proof as binary
    #[arg(short = 'i', long, overrides_with = "text_proof")]
    binary_proof: bool,

    /// Read the proof as text
    #[arg(short = 'I', long)]
    text_proof: bool,
}

impl Rules {
    /// The elaborator's options.
    pub fn options(&self, resources: &Resources) -> Result<Options> {
        let mut options = default_options(resources)?;
        if self.strict {
            options.deletions = Deletions::Strict;
        } else if self.ignore_deletions {
            options.deletions = Deletions::Ignored;
        }
        if self.forward || self.all_lemmas {
            options.scope = Scope::All;
        }
        if self.rup_only {
            options.redundancy = Redundancy::Rup;
        }
        if self.no_core_first {
            options.propagation = Propagation::Plain;
        }
        if self.binary_proof {
            options.encoding = Some(Encoding::Binary);
        } else if self.text_proof {
            options.encoding = Some(Encoding::Text);
        }
        Ok(options)
    }
}

/// The elaborator's default rules, with the threads, memory and lanes that this run may use.
pub fn default_options(resources: &Resources) -> Result<Options> {
    let mut options = Options::default();
    options.threads = resources.threads();
    // The rest is for the clauses, the engines and the checker.
    options.hint_memory = Some(resources.memory().0 / 4);
    let lanes = env::var_os("DRAT2LRAT_LANES").unwrap_or_default();
    match lanes.to_str() {
        Some("") => {}
        Some("avx512") => options.lane_width = LaneWidth::Avx512,
        Some("avx2") => options.lane_width = LaneWidth::Avx2,
        Some("portable") => options.lane_width = LaneWidth::Portable,
        Some("off") => options.engine = Engine::Scalar,
        _ => bail!("DRAT2LRAT_LANES is {lanes:?}; expected avx512, avx2, portable or off"),
    }
    Ok(options)
}
