//! `convert`: a proof in another format or encoding.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat::io::files::is_standard_output;
use drat2lrat::{ConvertOptions, Encoding, Error, Format, Input, Output};

use crate::common::{self, Common};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  drat2lrat convert proof.drat proof.bin.drat --to drat --binary
  drat2lrat convert proof.lrat.xz proof.drat --to drat --cnf formula.cnf
  drat2lrat convert proof.grit - --to lrat --cnf formula.cnf";

/// The arguments of `convert`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// The proof to read, in text or binary
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The proof to write
    #[arg(value_name = "OUT")]
    output: PathBuf,

    /// The format to read [default: what the name of IN ends in, or else drat]
    #[arg(long, value_name = "FORMAT", value_parser = common::format(|_| true))]
    from: Option<Format>,

    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = common::format(|_| true))]
    to: Format,

    /// Write binary instead of text
    #[arg(long)]
    binary: bool,

    /// The formula, without which the ids of LRAT, LPR, LSR and GRIT cannot be translated
    #[arg(long, value_name = "CNF")]
    cnf: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

impl Convert {
    /// Converts the proof.
    pub fn run(self) -> Result<()> {
        let output = Output::from_argument(&self.output);
        if is_standard_output(&output) {
            report::leave_stdout();
        }
        let control = self.common.start();
        let mut options = ConvertOptions::new(self.to);
        options.from = self.from;
        if self.binary {
            options.encoding = Encoding::Binary;
        }
        let proof = Input::from_argument(&self.input);
        let (name, formula) = (proof.name(), self.cnf.as_deref().map(Input::from_argument));
        match drat2lrat::convert(proof, formula, output, &options, &control) {
            Err(step @ Error::InvalidProof(_)) => Err(anyhow::Error::new(step).context(name)),
            done => Ok(done?),
        }
    }
}
