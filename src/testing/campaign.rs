//! The search for formulas on which a solver fails.
//!
//! Workers take numbered runs in order. A run's formula depends only on the seed and its number,
//! and the failure with the lowest number is the one reported, so the threads change no result.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use drat2lrat_elaborator as elaborator;
use fastrand::Rng;

use super::finding::{FailedRun, Finding};
use super::options::TestOptions;
use super::solver::Solver;
use super::{generate, save};
use crate::claim::Input;
use crate::control::Control;
use crate::error::Result;
use crate::formula::Formula;
use crate::io::files::Files;
use crate::judge::input::source::Source;
use crate::monitor::{Event, Monitor};
use crate::solve::fault::FaultKind;
use crate::solve::output::Claimed;
use crate::sys::thread;

const DEFAULT_RUNS: u64 = 100;
const TIME_FOR_GENERATED: Duration = Duration::from_secs(10);
const TIME_FOR_GIVEN: Duration = Duration::from_secs(60);

/// How a solver did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestReport {
    /// How many formulas were tried. Each is one run, however often the solver was repeated on it.
    pub runs: u64,
    /// The runs that ended in a correct model.
    pub satisfiable: u64,
    /// The runs that ended in a verified proof.
    pub unsatisfiable: u64,
    /// The runs that ended in a fault.
    pub failed: u64,
    /// The findings, in the order of their runs. There is none if all is well.
    pub findings: Vec<Finding>,
}

/// Tests a solver on `formulas` or, if there are none, on generated ones. Each thread of `control`
/// runs one solver at a time.
///
/// `solver` is the program and its arguments, in which `{cnf}` and `{proof}` stand for its files.
///
/// # Errors
///
/// If the solver cannot be started, a file cannot be read or written, or a limit of `control` is
/// reached. A solver that fails is a [`Finding`], not an error.
pub fn test_solver(
    solver: &[impl AsRef<OsStr>],
    formulas: Vec<Input>,
    options: &TestOptions,
    control: &Control,
) -> Result<TestReport> {
    control.run(|| {
        let timeout = options.timeout.unwrap_or(match formulas[..] {
            [] => TIME_FOR_GENERATED,
            _ => TIME_FOR_GIVEN,
        });
        let solver = Solver::new(solver, timeout, options, control)?;
        let given = read(formulas, control)?;
        let _unused_folders = save::prepare(&options.out)?;
        let campaign = Campaign {
            runs: match given.len() as u64 {
                0 => options.runs.unwrap_or(DEFAULT_RUNS),
                files => options.runs.unwrap_or(files).max(files),
            },
            solver: &solver,
            given,
            state: Mutex::default(),
            control,
        };
        control.timed("testing", || campaign.run())?;
        let (mut report, failures) = campaign.conclude();
        report.findings = control.timed("shrinking", || {
            let findings = failures.iter().map(|run| run.investigate(&solver, control));
            findings.collect::<Result<_>>()
        })?;
        Ok(report)
    })
}

fn read(formulas: Vec<Input>, control: &Control) -> Result<Vec<(String, Formula)>> {
    let mut files = Files::new(control.stop());
    let read = |input| {
        let source = Source::open(input, &mut files)?;
        let name = source.name.clone();
        let (_, formula) = Formula::read(source, &name, elaborator::Input::Formula, control)?;
        Ok((name, formula))
    };
    formulas.into_iter().map(read).collect()
}

/// All runs of one call, which its threads share.
struct Campaign<'a> {
    solver: &'a Solver<'a>,
    /// The caller's formulas, with their names.
    given: Vec<(String, Formula)>,
    runs: u64,
    state: Mutex<CampaignState>,
    control: &'a Control,
}

#[derive(Default)]
struct CampaignState {
    report: TestReport,
    is_over: bool,
    /// The earliest failed run for each kind of fault.
    failures: BTreeMap<FaultKind, FailedRun>,
}

/// Passes on the warnings about the proof of a run, with the number of that run.
struct RunWarnings {
    run: u64,
    control: Control,
}

impl Monitor for RunWarnings {
    fn event(&self, event: Event<'_>) {
        if let Event::Warning { topic, message } = event {
            self.control
                .warn(topic, format_args!("run {}: {message}", self.run));
        }
    }
}

impl Campaign<'_> {
    fn state(&self) -> MutexGuard<'_, CampaignState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self) -> Result<()> {
        let work = || {
            let result = std::iter::from_fn(|| self.next_run()).try_for_each(|run| self.test(run));
            self.state().is_over = true;
            result
        };
        thread::on_several(self.control.threads(), work)
            .into_iter()
            .collect()
    }

    /// The number of a run, from 1, unless the campaign is over.
    fn next_run(&self) -> Option<u64> {
        let mut state = self.state();
        (!state.is_over && state.report.runs < self.runs).then(|| {
            state.report.runs += 1;
            state.report.runs
        })
    }

    fn test(&self, run: u64) -> Result<()> {
        self.control.progress("testing", run - 1, Some(self.runs))?;
        let (source, formula) = self.formula(run);
        let clauses = formula.clauses.len();
        let (solver, control) = (self.solver, self.control.clone());
        let control = solver.control.reporting_to(RunWarnings { run, control });
        let mut outcome = solver.try_on(&formula, solver.timeout, &control)?;
        for _ in 1..solver.options.repeat {
            if outcome.is_err() {
                break;
            }
            outcome = solver.try_on(&formula, solver.timeout, &control)?;
        }
        let state = &mut *self.state();
        let (count, words) = match &outcome {
            Ok(Claimed::Satisfiable) => (&mut state.report.satisfiable, "model checked".into()),
            Ok(Claimed::Unsatisfiable) => {
                (&mut state.report.unsatisfiable, "proof verified".into())
            }
            Err(trial) => (&mut state.report.failed, trial.fault.kind.to_string()),
        };
        *count += 1;
        (self.control).detail(format_args!(
            "run {run} ({source}, {clauses} clauses): {words}"
        ));

        if let Err(original) = outcome {
            state.is_over |= !self.solver.options.keep_going;
            let kind = original.fault.kind;
            if state.failures.get(&kind).is_none_or(|old| run < old.run) {
                let failure = FailedRun {
                    run,
                    source,
                    original,
                };
                state.failures.insert(kind, failure);
            }
        }
        Ok(())
    }

    /// The formula of a run, and where it comes from.
    fn formula(&self, run: u64) -> (String, Formula) {
        let rng = &mut Rng::with_seed(self.solver.options.seed.rotate_left(32) ^ run);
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

    /// Reports the counts, and returns them with the failed runs that are to become findings.
    fn conclude(self) -> (TestReport, Vec<FailedRun>) {
        let (state, options) = (std::mem::take(&mut *self.state()), self.solver.options);
        let (seed, runs, failed) = (options.seed, state.report.runs, state.report.failed);
        let (satisfiable, unsatisfiable) = (state.report.satisfiable, state.report.unsatisfiable);
        self.control.note(format_args!(
            "{runs} runs with seed {seed}: {satisfiable} models checked, \
             {unsatisfiable} proofs verified, {failed} failed"
        ));
        self.control.event(Event::Tested {
            seed,
            runs,
            satisfiable,
            unsatisfiable,
            failed,
        });
        let mut failures = Vec::from_iter(state.failures.into_values());
        failures.sort_by_key(|failure| failure.run);
        if !options.keep_going {
            failures.truncate(1);
        }
        (state.report, failures)
    }
}
