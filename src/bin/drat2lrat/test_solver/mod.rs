//! `test-solver`: a fuzzer, a checker and a delta debugger for SAT solvers, in one command.
//!
//! Workers take numbered runs in order. A run's formula depends only on the seed and its number,
//! and the finding with the lowest number is the one pursued, so the threads change no result.

mod answer;
mod children;
mod fault;
mod finding;
mod formula;
mod generate;
mod shrink;
mod solver;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result};
use clap::Args;
use drat2lrat_elaborator::Deletions;
use fastrand::Rng;

use crate::args::{Common, parse_seconds};
use crate::drat::default_options;
use crate::files::Files;
use crate::process::cleanup::{self, Cleanup};
use crate::report::{self, Verdict, comment, progress, timed};
use answer::Answer;
use fault::Kind;
use finding::{Evidence, Finding};
use formula::Formula;
use solver::Solver;

const EXAMPLES: &str = "\
Examples:
  drat2lrat test-solver --runs 500 -- cadical -q {cnf} {proof}
  drat2lrat test-solver regressions/*.cnf --strict -- ./solver --proof={proof} {cnf}

Exit codes:
  0 all is well, 1 a finding, 2 the solver cannot be started, or another error";

const DEFAULT_RUNS: u64 = 100;
const TIME_FOR_GENERATED: Duration = Duration::from_secs(10);
const TIME_FOR_GIVEN: Duration = Duration::from_secs(60);

/// The arguments of `test-solver`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct TestSolver {
    /// The formulas to solve [default: generated ones]
    #[arg(value_name = "CNF")]
    formulas: Vec<PathBuf>,

    /// The solver and its arguments, in which {cnf} and {proof} stand for its two files
    #[arg(last = true, required = true, value_name = "SOLVER")]
    solver: Vec<OsString>,

    /// Run the solver N times. Each CNF is run once as it is, and any further runs get scrambled
    /// copies [default: 100, or the number of CNFs]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    runs: Option<u64>,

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

    #[command(flatten)]
    common: Common,
}

impl TestSolver {
    /// Tests the solver.
    pub fn run(self) -> Result<Verdict> {
        self.common.start();
        solver::check_command(&self.solver)?;
        let given = self.read_formulas()?;
        let _unused_out = prepare_folder(&self.out)
            .with_context(|| format!("cannot write to the folder {}", self.out.display()))?;
        let (scratch, _scratch) = cleanup::temporary_folder()
            .context("cannot make a temporary folder; TMPDIR says where")?;
        let _orphans = children::adopt_orphans()?;

        let hunt = Hunt {
            solver: self.solver(scratch)?,
            runs: match given.len() as u64 {
                0 => self.runs.unwrap_or(DEFAULT_RUNS),
                files => self.runs.unwrap_or(files).max(files),
            },
            given,
            seed: self.seed,
            keep_going: self.keep_going,
            tally: Mutex::default(),
        };
        timed("testing", || hunt.run(self.common.resources.threads()))?;
        let tally = std::mem::take(&mut *hunt.tally());
        tally.report(self.seed);

        let mut findings: Vec<_> = tally.findings.into_values().collect();
        findings.sort_by_key(|finding| finding.run);
        if !self.keep_going {
            findings.truncate(1);
        }
        let pursue = |finding: &Finding| finding.pursue(&hunt.solver, self.shrink_time, &self.out);
        let pursued: Result<Vec<_>> = timed("shrinking", || findings.iter().map(pursue).collect());
        let (faults, objects): (Vec<_>, Vec<_>) = pursued?.into_iter().unzip();
        report::field("findings", objects);
        Ok(faults.first().map_or(Verdict::Verified, |fault| {
            report::field("failure", fault.failure.to_json());
            Verdict::NotVerified
        }))
    }

    fn read_formulas(&self) -> Result<Vec<(String, Formula)>> {
        let mut files = Files::default();
        let read = |path: &PathBuf| {
            let input = files.input(path)?;
            let name = input.name().to_owned();
            // The message of the elaborator's error already holds its cause.
            let formula =
                Formula::read(input).map_err(|error| anyhow::anyhow!("{name}: {error}"))?;
            Ok((name, formula))
        };
        self.formulas.iter().map(read).collect()
    }

    fn solver(&self, scratch: PathBuf) -> Result<Solver> {
        let mut options = default_options(&self.common.resources)?;
        // The threads go to running several solvers at once.
        options.threads = 1;
        if self.strict {
            options.deletions = Deletions::Strict;
        }
        let default_time = match self.formulas[..] {
            [] => TIME_FOR_GENERATED,
            _ => TIME_FOR_GIVEN,
        };
        Ok(Solver {
            words: self.solver.clone(),
            time_limit: self.timeout.unwrap_or(default_time),
            options,
            scratch,
        })
    }
}

/// Makes sure that findings can be saved. The cleanup removes the folders that were made for
/// nothing.
fn prepare_folder(out: &Path) -> Result<Cleanup> {
    let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let new: Vec<_> = out
        .ancestors()
        .take_while(is_new)
        .map(Path::to_owned)
        .collect();
    let ((), cleanup) = cleanup::guard(|| {
        fs::create_dir_all(out)?;
        tempfile::tempfile_in(out)?;
        Ok(((), move || drop(new.iter().try_for_each(fs::remove_dir))))
    })?;
    Ok(cleanup)
}

/// The search for a formula on which the solver fails.
struct Hunt {
    solver: Solver,
    /// The user's formulas, with their names.
    given: Vec<(String, Formula)>,
    runs: u64,
    seed: u64,
    keep_going: bool,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    started: u64,
    stopped: bool,
    satisfiable: u64,
    unsatisfiable: u64,
    failed: u64,
    /// The earliest of each kind.
    findings: BTreeMap<Kind, Finding>,
}

impl Hunt {
    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().expect("a panic ends the process")
    }

    fn run(&self, threads: usize) -> Result<()> {
        let work = || {
            let result = std::iter::from_fn(|| self.next_run()).try_for_each(|run| self.test(run));
            self.tally().stopped = true;
            result
        };
        thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            (workers.into_iter())
                .try_for_each(|worker| worker.join().expect("a panic ends the process"))
        })
    }

    /// The number of a run, from 1, unless the hunt is over.
    fn next_run(&self) -> Option<u64> {
        let mut tally = self.tally();
        if tally.stopped || tally.started == self.runs {
            return None;
        }
        progress::show("testing", tally.started, Some(self.runs));
        tally.started += 1;
        Some(tally.started)
    }

    fn test(&self, run: u64) -> Result<()> {
        let (source, formula) = self.formula(run);
        let trial = self.solver.try_on(&formula, self.solver.time_limit)?;
        let mut tally = self.tally();
        let (count, outcome) = match &trial.outcome {
            Ok(Answer::Satisfiable) => (&mut tally.satisfiable, "model checked".into()),
            Ok(Answer::Unsatisfiable) => (&mut tally.unsatisfiable, "proof verified".into()),
            Err(fault) => (&mut tally.failed, fault.kind.to_string()),
        };
        *count += 1;
        let clauses = formula.clauses.len();
        report::detail(format_args!(
            "run {run} ({source}, {clauses} clauses): {outcome}"
        ));

        if let Some(original) = Evidence::of(&formula, trial) {
            tally.stopped |= !self.keep_going;
            let kind = original.fault.kind;
            if tally
                .findings
                .get(&kind)
                .is_none_or(|other| run < other.run)
            {
                tally.findings.insert(
                    kind,
                    Finding {
                        run,
                        source,
                        original,
                    },
                );
            }
        }
        Ok(())
    }

    /// The formula of a run, and where it comes from.
    fn formula(&self, run: u64) -> (String, Formula) {
        let rng = &mut Rng::with_seed(self.seed.rotate_left(32) ^ run);
        let (index, files) = (run - 1, self.given.len() as u64);
        if files == 0 {
            let (shape, formula) = generate::generate(rng, index);
            return (shape.to_owned(), formula);
        }
        let (name, formula) = &self.given[(index % files) as usize];
        if index < files {
            (name.clone(), formula.clone())
        } else {
            (format!("{name}, scrambled"), formula.scrambled(rng))
        }
    }
}

impl Tally {
    fn report(&self, seed: u64) {
        let Tally {
            started,
            satisfiable,
            unsatisfiable,
            failed,
            ..
        } = *self;
        comment(format_args!(
            "{started} runs with seed {seed}: {satisfiable} models checked, \
             {unsatisfiable} proofs verified, {failed} failed"
        ));
        report::field("seed", seed);
        report::field("runs", started);
        report::field("satisfiable", satisfiable);
        report::field("unsatisfiable", unsatisfiable);
        report::field("failed", failed);
    }
}
