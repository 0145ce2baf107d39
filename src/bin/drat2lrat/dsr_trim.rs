//! The arguments of dsr-trim, for a link of that name. As in DRAT-trim mode, the verdict is the
//! elaborator's.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;
use drat2lrat::io::files::is_standard_output;
use drat2lrat::{
    Claim, Deletions, Encoding, Format, Input, Mode, Options, Output, Outputs, Redundancy,
    elaborate_claim,
};

use crate::common::{self, Resources};
use crate::report::{self, Dialect, Style, Verdict};

/// Checks a DSR proof and turns it into LSR, with the arguments of dsr-trim
#[derive(Parser)]
#[command(name = "dsr-trim", version, disable_version_flag = true)]
#[command(args_override_self = true, arg_required_else_help = true)]
pub struct DsrTrim {
    /// The formula, the DSR proof [default: standard input], and the LSR to write
    #[arg(value_name = "FILE", num_args = 1..=3, required_unless_present = "name")]
    files: Vec<OsString>,

    /// Look for the files in this folder
    #[arg(short = 'd', long, value_name = "DIR", conflicts_with = "name")]
    dir: Option<PathBuf>,

    /// Use NAME.cnf, NAME.sr and NAME.lsr. One FILE replaces the suffix .sr, two also .lsr, three
    /// all
    #[arg(short = 'n', long)]
    name: Option<OsString>,

    /// The format of the proof [default: dsr]
    #[arg(long, value_name = "FORMAT", value_parser = common::format(|_| true))]
    from: Option<Format>,

    /// Check every lemma
    #[arg(short = 'f', long)]
    forward: bool,

    /// Allow RUP lemmas only
    #[arg(short = 'U', long)]
    rup_only: bool,

    /// Honour every deletion
    #[arg(long, visible_aliases = ["delete-implied-units", "strict"])]
    delete_units: bool,

    /// Write binary LSR [default: if the proof is binary]
    #[arg(short = 'c', long, overrides_with = "ascii")]
    compress: bool,

    /// Write LSR as text
    #[arg(short = 'A', long)]
    ascii: bool,

    /// Write the unsatisfiable core as DIMACS
    #[arg(short = 'C', long, value_name = "FILE")]
    unsat_core: Option<PathBuf>,

    /// Check every lemma, and write the clauses that are live at the end as DIMACS
    #[arg(long, value_name = "FILE")]
    emit_valid_formula_to: Option<PathBuf>,

    /// Delete the proof file once it is verified, and the outputs and the verdict are written
    #[arg(short = 'D')]
    delete_proof: bool,

    /// Print the verdict alone
    #[arg(short = 'q', overrides_with = "verbose")]
    quiet: bool,

    /// Say more, such as the time of each phase
    #[arg(short = 'v')]
    verbose: bool,

    /// On failure, find the first invalid step and its cause
    #[arg(short = 'V', long)]
    explain: bool,

    /// No effect: the memory limit decides how much of the proof is held
    #[arg(
        short = 'e',
        long,
        visible_short_alias = 's',
        visible_alias = "streaming"
    )]
    eager: bool,

    #[command(flatten)]
    resources: Resources,
}

impl DsrTrim {
    /// Checks the proof.
    pub fn run(self) -> Result<Verdict> {
        let mut paths = self.paths().into_iter();
        let mut input = || {
            paths
                .next()
                .map_or(Input::Stdin, |it| Input::from_argument(&it))
        };
        let claim = Claim::new(input(), input());
        let outputs = self.outputs(paths.next().as_deref());
        let files = [&outputs.lrat, &outputs.core, &outputs.final_formula];
        if files.into_iter().flatten().any(is_standard_output) {
            report::leave_stdout();
        }
        report::start(Style {
            verbose: self.verbose,
            quiet: self.quiet,
            dialect: Dialect::DsrTrim,
            ..Style::default()
        });
        self.resources.enforce();
        if let (true, Input::Path(proof)) = (self.delete_proof, &claim.proof) {
            report::delete_after_success(proof.clone());
        }
        let found = elaborate_claim(claim, &self.options(), outputs, &self.resources.control())?;
        Ok(report::elaboration(&found, Verdict::Verified))
    }

    /// The paths of formula, proof and output, in that order. The last two may be missing.
    fn paths(&self) -> Vec<PathBuf> {
        let Some(name) = &self.name else {
            let folder = self.dir.as_deref().unwrap_or(Path::new(""));
            return self.files.iter().map(|file| folder.join(file)).collect();
        };
        let mut suffixes = [".cnf", ".sr", ".lsr"].map(OsString::from);
        let first = usize::from(self.files.len() < suffixes.len());
        for (suffix, given) in suffixes[first..].iter_mut().zip(&self.files) {
            suffix.clone_from(given);
        }
        let path = |suffix: &OsString| OsString::from_iter([&**name, suffix]).into();
        suffixes.iter().map(path).collect()
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.format = self.from.or(Some(Format::Dsr));
        options.explain = self.explain;
        if self.forward || self.emit_valid_formula_to.is_some() {
            options.mode = Mode::Forward;
        }
        if self.rup_only {
            options.redundancy = Redundancy::Rup;
        }
        if self.delete_units {
            options.deletions = Deletions::Strict;
        }
        options
    }

    fn outputs(&self, lsr: Option<&Path>) -> Outputs<'static> {
        let mut outputs = Outputs::default();
        outputs.lrat = lsr.map(Output::from_argument);
        outputs.core = self.unsat_core.as_deref().map(Output::from_argument);
        outputs.final_formula = (self.emit_valid_formula_to.as_deref()).map(Output::from_argument);
        outputs.sync = self.delete_proof;
        outputs.encoding = match (self.compress, self.ascii) {
            (true, _) => Some(Encoding::Binary),
            (_, true) => Some(Encoding::Text),
            _ => None,
        };
        outputs
    }
}
