//! The options that DRAT-trim mode and `verify` share. The letters are DRAT-trim's.

use std::path::PathBuf;

use clap::Args;
use drat2lrat::io::files::is_standard_output;
use drat2lrat::{
    Claim, Control, Deletions, Encoding, Format, Input, Literals, Mode, Options, Output,
    Propagation, Redundancy, Report,
};

use crate::common::{self, Assumptions, Common};
use crate::report::{self, Verdict};

/// A proof, how to check it, and what to keep.
#[derive(Args)]
pub struct Job {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    pub formula: PathBuf,

    /// The proof, in text or binary
    #[arg(value_name = "PROOF", default_value = "-")]
    pub proof: PathBuf,

    /// The format of the proof [default: what its name ends in, or else drat]
    #[arg(long, value_name = "FORMAT", value_parser = common::format(|_| true))]
    from: Option<Format>,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    pub target: Option<PathBuf>,

    #[command(flatten)]
    assumptions: Assumptions,

    /// On failure, find the first invalid step and its cause
    #[arg(long)]
    explain: bool,

    /// Delete the proof file once it is verified, and the outputs and the verdict are written
    #[arg(short = 'D', long)]
    delete_proof: bool,

    #[command(flatten)]
    pub rules: Rules,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    pub common: Common,
}

/// How the proof is read and checked.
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
    forward: bool,

    /// Check every lemma, backward
    #[arg(short = 'B', long)]
    all_lemmas: bool,

    /// Let each "t" step add a trusted clause. If the core needs one, the verdict is
    /// "s VERIFIED WITH TRUSTED CLAUSES"
    #[arg(long, conflicts_with = "target")]
    pub trust: bool,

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

/// The outputs that the user asks for.
#[derive(Args)]
#[command(next_help_heading = "Outputs (compressed if named .gz, .xz, .lzma, .zst, .bz2 or .lz4)")]
struct Outputs {
    /// Write the certificate: LRAT, or LPR or LSR for a proof with witnesses
    #[arg(short = 'L', long, value_name = "FILE")]
    lrat: Option<PathBuf>,

    /// Write the lemmas of the core as DRAT, with deletions as early as possible
    #[arg(short = 'l', long, value_name = "FILE")]
    lemmas: Option<PathBuf>,

    /// Write the unsatisfiable core as DIMACS
    #[arg(short = 'c', long, value_name = "FILE")]
    core: Option<PathBuf>,

    /// With --trust, write the trusted clauses of the core as DIMACS; these remain to be checked
    #[arg(long, value_name = "FILE")]
    trusted_out: Option<PathBuf>,

    /// Write the clauses that are live where the check ends: after the proof with -f or -S,
    /// otherwise the formula
    #[arg(short = 'a', long, value_name = "FILE")]
    active: Option<PathBuf>,

    /// Write the resolution graph as TraceCheck
    #[arg(short = 'r', long, value_name = "FILE")]
    trace: Option<PathBuf>,

    /// Write -L and -l in binary
    #[arg(short = 'C', long = "binary")]
    binary_output: bool,

    /// Trim again and again until the proof stops shrinking, then write the outputs
    #[arg(short = 'O', long)]
    optimise: bool,

    /// In -l and -O, keep the literals that a lemma's own check did not use
    #[arg(short = 'R', long)]
    keep_literals: bool,
}

impl Job {
    /// Sets up the report and the limits, and returns the claim.
    pub fn start(&self) -> (Claim, Control) {
        let outputs = self.outputs();
        let files = [
            outputs.lrat,
            outputs.lemmas,
            outputs.core,
            outputs.trusted,
            outputs.active,
            outputs.trace,
        ];
        if files.iter().flatten().any(is_standard_output) {
            report::leave_stdout();
        }
        let control = self.common.start();
        let mut claim = Claim::new(
            Input::from_argument(&self.formula),
            Input::from_argument(&self.proof),
        );
        claim.target = self.target.as_deref().map(Input::from_argument);
        claim.assumptions = self.assumptions.announce();
        (claim, control)
    }

    /// The library's options.
    pub fn options(&self) -> Options {
        let (rules, mut options) = (&self.rules, Options::default());
        options.format = self.from;
        options.explain = self.explain;
        options.trust = rules.trust;
        if rules.strict {
            options.deletions = Deletions::Strict;
        } else if rules.ignore_deletions {
            options.deletions = Deletions::Ignored;
        }
        if rules.forward {
            options.mode = Mode::Forward;
        } else if rules.all_lemmas {
            options.mode = Mode::AllLemmas;
        }
        if rules.rup_only {
            options.redundancy = Redundancy::Rup;
        }
        if rules.no_core_first {
            options.propagation = Propagation::Plain;
        }
        if rules.binary_proof {
            options.encoding = Some(Encoding::Binary);
        } else if rules.text_proof {
            options.encoding = Some(Encoding::Text);
        }
        options
    }

    /// What the library is to write.
    pub fn outputs(&self) -> drat2lrat::Outputs<'static> {
        let (asked, mut outputs) = (&self.outputs, drat2lrat::Outputs::default());
        let output = |path: &Option<PathBuf>| path.as_deref().map(Output::from_argument);
        outputs.lrat = output(&asked.lrat);
        outputs.lemmas = output(&asked.lemmas);
        outputs.core = output(&asked.core);
        outputs.trusted = output(&asked.trusted_out);
        outputs.active = output(&asked.active);
        outputs.trace = output(&asked.trace);
        outputs.optimise = asked.optimise;
        outputs.sync = self.delete_proof;
        if asked.binary_output {
            outputs.encoding = Some(Encoding::Binary);
        }
        if asked.keep_literals {
            outputs.literals = Literals::Keep;
        }
        outputs
    }

    /// Says where the proof comes from, if that is no file.
    pub fn announce(claim: &Claim) {
        if matches!(claim.proof, Input::Stdin) {
            report::comment("reading proof from stdin");
        }
    }

    /// Prints the report, and arranges for `-D`. `if_elaborated` is the verdict if the elaborator
    /// has accepted the proof and no checker was asked.
    pub fn conclude(&self, found: &Report, if_elaborated: Verdict) -> Verdict {
        if let (true, Input::Path(proof)) = (self.delete_proof, Input::from_argument(&self.proof)) {
            report::delete_after_success(proof);
        }
        report::elaboration(found, if_elaborated)
    }
}
