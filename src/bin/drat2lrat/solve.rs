//! `solve`: runs a SAT solver, and answers as a solver does, but only with what is certified.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use drat2lrat::cubes::{CubeClaim, CubeOptions};
use drat2lrat::io::files::is_standard_output;
use drat2lrat::sys::orphans;
use drat2lrat::testing::FaultKind;
use drat2lrat::{
    Answer, Deletions, Encoding, Format, Input, Output, Outputs, Solution, SolveOptions, solve,
};

use crate::common::{Assumptions, Common, format};
use crate::cubes::InCubes;
use crate::report::{self, Dialect, Verdict};

const EXAMPLES: &str = "\
Examples:
  drat2lrat solve formula.cnf.xz -- kissat
  drat2lrat solve formula.cnf --assume \"3 -5\" -L proof.lrat -- cadical
  drat2lrat solve formula.cnf -- glucose -model -certified -certified-output={proof} {cnf}
  drat2lrat solve formula.cnf --cubes formula.cubes --work DIR --keep -- kissat

Exit codes:
  10 satisfiable, 20 unsatisfiable, 1 the solver crashed or its model or proof is wrong,
  3 the solver gave up, cubes are open or a limit was reached, 2 usage, I/O or syntax error";

/// The arguments of `solve`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("verbose", |arg| arg.help("Say more, and show what the solver prints")))]
#[command(mut_arg("time_limit", |arg| arg.help("Give up after this much wall-clock time")))]
#[command(mut_arg("memory_limit", |arg| arg.help(MEMORY_LIMIT)))]
pub struct Solve {
    /// The formula, in DIMACS
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The solver and its arguments, in which {cnf} and {proof} stand for its two files. One that
    /// is not mentioned is appended
    #[arg(last = true, value_name = "SOLVER")]
    #[arg(required_unless_present = "proofs")]
    solver: Vec<OsString>,

    /// The format of its proof [default: drat]
    #[arg(long, value_name = "FORMAT")]
    #[arg(value_parser = format(|format| format != Format::Grit))]
    from: Option<Format>,

    /// Honour every deletion in the proof, of units and reasons too
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    assumptions: Assumptions,

    /// Do not print the model
    #[arg(short = 'n', long)]
    no_model: bool,

    #[command(flatten)]
    kept: KeptFiles,

    #[command(flatten)]
    in_cubes: InCubes,

    #[command(flatten)]
    common: Common,
}

/// The help for `--memory-limit`.
const MEMORY_LIMIT: &str = "Give up if checking needs more than this, such as 500M or 8G. The \
                            solver's own memory does not count [default: what the machine or \
                            cgroup offers]";

/// The outputs that the user asks for.
#[derive(Args)]
#[command(next_help_heading = "Outputs of an unsatisfiable answer (these keep the whole proof)")]
struct KeptFiles {
    /// Write the certificate: LRAT, or LPR or LSR for a proof with witnesses
    #[arg(short = 'L', long, value_name = "FILE")]
    lrat: Option<PathBuf>,

    /// Write the lemmas of the core as DRAT, with deletions as early as possible
    #[arg(short = 'l', long, value_name = "FILE")]
    lemmas: Option<PathBuf>,

    /// Write the unsatisfiable core as DIMACS
    #[arg(short = 'c', long, value_name = "FILE")]
    core: Option<PathBuf>,

    /// Write -L and -l in binary
    #[arg(short = 'C', long)]
    binary: bool,
}

impl KeptFiles {
    fn outputs(&self) -> Outputs<'static> {
        let output = |path: &Option<PathBuf>| path.as_deref().map(Output::from_argument);
        let mut outputs = Outputs::default();
        outputs.lrat = output(&self.lrat);
        outputs.lemmas = output(&self.lemmas);
        outputs.core = output(&self.core);
        if self.binary {
            outputs.encoding = Some(Encoding::Binary);
        }
        outputs
    }
}

impl Solve {
    /// Runs the solver, and certifies its answer.
    pub fn run(self) -> Result<Verdict> {
        let outputs = self.kept.outputs();
        let files = [&outputs.lrat, &outputs.lemmas, &outputs.core];
        if files.into_iter().flatten().any(is_standard_output) {
            report::leave_stdout();
        }
        let control = match self.in_cubes.cubes {
            Some(_) => self.common.start_with_time_to_end(Dialect::Solver),
            None => self.common.start_in(Dialect::Solver),
        };
        let mut options = SolveOptions::default();
        options.format = self.from.unwrap_or_default();
        options.assumptions = self.assumptions.announce();
        options.echo = self.common.reporting.verbose;
        if self.strict {
            options.deletions = Deletions::Strict;
        }

        let _orphans = orphans::adopt().context("cannot adopt the solver's children")?;
        let formula = Input::from_argument(&self.formula);
        let solution = if let Some(cubes) = &self.in_cubes.cubes {
            let claim = CubeClaim::new(formula, Input::from_argument(cubes));
            let mut chosen = CubeOptions::new(&self.solver);
            chosen.format = self.from;
            (chosen.deletions, chosen.echo) = (options.deletions, options.echo);
            (self.in_cubes).run(claim, chosen, &self.common.resources, &control)?
        } else {
            solve(formula, &self.solver, &options, outputs, &control)?
        };
        Ok(self.conclude(solution))
    }

    /// Prints the report, and returns its verdict. Only a checker's success makes that an answer.
    fn conclude(&self, solution: Solution) -> Verdict {
        let verdict = report::outcome(&solution.report);
        match solution.answer {
            Answer::Satisfiable(model) if !self.no_model => report::model(model),
            Answer::Unknown(cause) => {
                report::field("cause", cause.to_string());
                use FaultKind::{NoAnswer, OpenCubes, SatisfiableTarget, Timeout};
                if matches!(cause, NoAnswer | Timeout | OpenCubes | SatisfiableTarget) {
                    return Verdict::GaveUp;
                }
            }
            _ => {}
        }
        verdict
    }
}
