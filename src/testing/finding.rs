//! From a run that went wrong to a finding: shrunk, explained and saved.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use drat2lrat_elaborator::Explanation;

use super::save;
use super::shrink::shrink;
use super::solver::{FailedTrial, Solver};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::formula::Formula;
use crate::solve::fault::FaultKind;

/// While a timeout is shrunk, the solver's time is divided by this, down to [`LEAST_TIME`].
const TIME_DIVISOR: u32 = 20;
const LEAST_TIME: Duration = Duration::from_millis(250);

/// A fault of the solver, on the smallest formula that was found to show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What kind of fault it is.
    pub kind: FaultKind,
    /// The run that first showed it, counted from 1.
    pub run: u64,
    /// The file or the shape that the formula of that run came from.
    pub source: String,
    /// The formula of that run.
    pub original: Formula,
    /// The formula after shrinking.
    pub formula: Formula,
    /// What goes wrong on the shrunk formula.
    pub failure: Failure,
    /// For a wrong proof, its first invalid step and the cause.
    pub explanation: Option<Explanation>,
    /// Where the formulas, the proof and the solver's output are saved.
    pub folder: PathBuf,
    /// A line for a shell that runs the solver on the saved formula. It leaves the saved files as
    /// they are.
    pub command: String,
}

/// A run on which the solver failed, before its formula is shrunk.
pub struct FailedRun {
    pub run: u64,
    pub source: String,
    pub original: Box<FailedTrial>,
}

impl FailedRun {
    /// Shrinks the formula, explains the fault, and saves both.
    pub fn investigate(&self, solver: &Solver, control: &Control) -> Result<Finding> {
        let (run, source, original) = (self.run, self.source.clone(), &*self.original);
        let (kind, clauses) = (original.fault.kind, original.formula.clauses.len());
        control.note(format_args!(
            "run {run} ({source}, {clauses} clauses): {kind}: {}",
            original.fault.failure
        ));

        // Saved at once, so that an interruption of the shrinking loses nothing.
        let folder = save::in_new_folder(original, solver)?;
        let shrunk = shrunk(original, solver, control)?;
        let trial = shrunk.as_deref().unwrap_or(original);
        let (formula, failure) = (trial.formula.clone(), trial.fault.failure.clone());
        if shrunk.is_some() {
            save::replace(&folder, &original.formula, trial, solver)?;
            let (clauses, variables) = (formula.clauses.len(), formula.variables);
            control.note(format_args!(
                "shrunk to {clauses} clauses over {variables} variables: {failure}"
            ));
        }

        let explanation = solver.explain(trial)?;
        let text = explanation.as_ref().map(Explanation::to_string);
        let lines = text.iter().flat_map(|text| text.lines());
        for line in lines.chain(failure.likely_cause.as_deref()) {
            control.note(format_args!("  {line}"));
        }
        let command = save::command_to_repeat(&folder, trial, solver);
        let (place, command) = (
            folder.display(),
            String::from_utf8_lossy(&command).into_owned(),
        );
        control.note(format_args!("saved in {place}; to repeat: {command}"));
        Ok(Finding {
            kind,
            run,
            source,
            original: original.formula.clone(),
            formula,
            failure,
            explanation,
            folder,
            command,
        })
    }
}

/// The smallest formula with the same kind of fault that can be found in time, if any is smaller.
fn shrunk(
    original: &FailedTrial,
    solver: &Solver,
    control: &Control,
) -> Result<Option<Box<FailedTrial>>> {
    let (start, kind) = (Instant::now(), original.fault.kind);
    let is_time_up = || start.elapsed() >= solver.options.shrink_time;
    let same_fault = |formula: &Formula, timeout| {
        for _ in 0..solver.options.repeat {
            match solver.try_on(formula, timeout, &solver.control)? {
                Err(trial) if trial.fault.kind == kind => return Ok(Some(trial)),
                _ if is_time_up() => break,
                _ => {}
            }
        }
        Ok::<_, Error>(None)
    };
    let shrunk_under = |timeout| {
        // The trial that failed is kept, since a solver may not fail the same way twice.
        let (mut smallest, mut gain) = (None, 0);
        let total = original.formula.clauses.len() as u64;
        // The search ends early with `Err(Some(error))`, or with `Err(None)` when the time is up.
        let ending = shrink(&mut original.formula.clone(), |formula| {
            if is_time_up() {
                return Err(None);
            }
            control.progress("shrinking", gain, Some(total))?;
            let Some(trial) = same_fault(formula, timeout)? else {
                return Ok(false);
            };
            (smallest, gain) = (Some(trial), total - formula.clauses.len() as u64);
            Ok(true)
        });
        match ending {
            Ok(()) => {}
            Err(None) => control.note("shrinking ran out of time; --shrink-time sets it"),
            Err(Some(error)) => return Err(error),
        }
        Ok(smallest)
    };

    // Each change that keeps a timeout costs a whole time limit. So shrink under a short limit, and
    // then make sure that the solver also times out on the result under the real one.
    let short = (solver.timeout / TIME_DIVISOR).max(LEAST_TIME);
    if kind == FaultKind::Timeout
        && short < solver.timeout
        && let Some(guess) = shrunk_under(short)?
        && let Some(confirmed) = same_fault(&guess.formula, solver.timeout)?
    {
        return Ok(Some(confirmed));
    }
    shrunk_under(solver.timeout)
}
