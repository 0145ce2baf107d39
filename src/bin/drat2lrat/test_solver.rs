//! `test-solver`: a fuzzer, a checker and a delta debugger for SAT solvers, in one command.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use drat2lrat::sys::orphans;
use drat2lrat::testing::{Finding, TestOptions, test_solver};
use drat2lrat::{Deletions, Format, Input};
use serde_json::{Value, json};

use crate::common::{Common, format, parse_seconds};
use crate::report::{self, Verdict};

const EXAMPLES: &str = "\
Examples:
  drat2lrat test-solver --runs 500 -- cadical -q {cnf} {proof}
  drat2lrat test-solver regressions/*.cnf --strict -- ./solver --proof={proof} {cnf}
  drat2lrat test-solver --from frat -- cryptominisat5 {cnf} {proof}
  drat2lrat test-solver --from lrat --all-lemmas --check-hints -W -- ./solver {cnf} {proof}

Exit codes:
  0 all is well, 1 a finding, 2 the solver cannot be started, or another error";

/// The help for `-W`, which means something else here than in the other commands.
const FATAL_WARNINGS: &str = "Take a warning about the solver's proof for a finding";

/// The arguments of `test-solver`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("fatal_warnings", |arg| arg.help(FATAL_WARNINGS)))]
pub struct TestSolver {
    /// The formulas to solve [default: generated ones]
    #[arg(value_name = "CNF")]
    formulas: Vec<PathBuf>,

    /// The solver and its arguments, in which {cnf} and {proof} stand for its two files
    #[arg(last = true, required = true, value_name = "SOLVER")]
    solver: Vec<OsString>,

    /// The format of its proofs
    #[arg(long, value_name = "FORMAT", default_value = "drat")]
    #[arg(value_parser = format(|format| format != Format::Grit))]
    from: Format,

    /// Try N formulas. Each CNF is tried as it is, and any further runs get scrambled
    /// copies [default: 100, or the number of CNFs]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    runs: Option<u64>,

    /// Run the solver up to N times on each formula, also while shrinking: for a solver that is
    /// not deterministic
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    repeat: u32,

    /// The same seed gives the same formulas
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Save each finding in a new folder under DIR
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,

    /// Take the solver for hung after this long on one formula [default: 10, or 60 for a CNF]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Stop shrinking a finding after this long
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = parse_seconds)]
    shrink_time: Duration,

    /// Go on after a finding, and report the first of each kind
    #[arg(long)]
    keep_going: bool,

    /// Honour every deletion in the proofs, of units and reasons too
    #[arg(long)]
    strict: bool,

    /// Check every lemma of a proof, needed or not
    #[arg(short = 'B', long)]
    all_lemmas: bool,

    /// Take a wrong hint in LRAT, LPR, LSR or FRAT for a finding, even if its lemma is valid
    #[arg(long)]
    check_hints: bool,

    #[command(flatten)]
    common: Common,
}

impl TestSolver {
    /// Tests the solver.
    pub fn run(self) -> Result<Verdict> {
        let control = self.common.start();
        let mut options = TestOptions::default();
        (options.runs, options.seed, options.format) = (self.runs, self.seed, self.from);
        (options.timeout, options.shrink_time) = (self.timeout, self.shrink_time);
        (options.keep_going, options.out) = (self.keep_going, self.out);
        options.repeat = self.repeat;
        options.all_lemmas = self.all_lemmas;
        options.check_hints = self.check_hints;
        options.fatal_warnings = self.common.reporting.fatal_warnings;
        options.program =
            std::env::current_exe().context("cannot find the path of this program")?;
        if self.strict {
            options.deletions = Deletions::Strict;
        }
        let formulas = self.formulas.iter().map(|path| Input::from_argument(path));

        let _orphans = orphans::adopt().context("cannot adopt the solver's children")?;
        let findings = test_solver(&self.solver, formulas.collect(), &options, &control)?.findings;
        report::field("findings", Vec::from_iter(findings.iter().map(to_json)));
        Ok(findings.first().map_or(Verdict::Verified, |first| {
            report::field("failure", report::failure_as_json(&first.failure, None));
            Verdict::NotVerified
        }))
    }
}

fn to_json(finding: &Finding) -> Value {
    json!({
        "kind": finding.kind.to_string(),
        "run": finding.run,
        "source": finding.source,
        "original_clauses": finding.original.clauses.len(),
        "clauses": finding.formula.clauses.len(),
        "variables": finding.formula.variables,
        "failure": report::failure_as_json(&finding.failure, None),
        "explanation": finding.explanation.as_ref().map(ToString::to_string),
        "folder": finding.folder.to_string_lossy(),
        "command": finding.command,
    })
}
