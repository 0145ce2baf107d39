//! From a run that went wrong to a finding: shrunk, explained and saved.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use drat2lrat_elaborator::Explanation;

use super::fault::FaultKind;
use super::save;
use super::shrink::shrink;
use super::solver::{Evidence, Solver};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::formula::Formula;

/// While a hang is shrunk, the solver gets this share of its time, or the least time if that is more.
const HASTE: u32 = 20;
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
    /// That formula.
    pub original: Formula,
    /// The formula after shrinking.
    pub formula: Formula,
    /// What goes wrong on it.
    pub failure: Failure,
    /// For a wrong proof, its first invalid step and the cause.
    pub explanation: Option<Explanation>,
    /// Where the formulas, the proof and the solver's output are saved.
    pub folder: PathBuf,
    /// A line for a shell that runs the solver on the saved formula.
    pub command: String,
}

pub struct FailedRun {
    pub run: u64,
    pub source: String,
    pub original: Box<Evidence>,
}

impl FailedRun {
    pub fn pursue(&self, solver: &Solver, control: &Control) -> Result<Finding> {
        let (run, source, original) = (self.run, self.source.clone(), &*self.original);
        let (kind, clauses) = (original.fault.kind, original.formula.clauses.len());
        control.note(format_args!(
            "run {run} ({source}, {clauses} clauses): {kind}: {}",
            original.fault.failure
        ));

        // Saved at once, so that an interruption of the shrinking loses nothing.
        let folder = save::in_new_folder(original, solver)?;
        let shrunk = shrunk(original, solver, control)?;
        let evidence = shrunk.as_deref().unwrap_or(original);
        let (formula, failure) = (evidence.formula.clone(), evidence.fault.failure.clone());
        if shrunk.is_some() {
            save::replace(&folder, &original.formula, evidence, solver)?;
            let (clauses, variables) = (formula.clauses.len(), formula.variables);
            control.note(format_args!(
                "shrunk to {clauses} clauses over {variables} variables: {failure}"
            ));
        }

        let explanation = solver.explain(evidence)?;
        let text = explanation.as_ref().map(Explanation::to_string);
        let lines = text.iter().flat_map(|text| text.lines());
        for line in lines.chain(failure.likely_cause.as_deref()) {
            control.note(format_args!("  {line}"));
        }
        let command = save::shell_line(&solver.command_in(&folder));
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
    original: &Evidence,
    solver: &Solver,
    control: &Control,
) -> Result<Option<Box<Evidence>>> {
    let (start, kind) = (Instant::now(), original.fault.kind);
    let same_fault = |formula: &Formula, timeout| {
        let evidence = solver.try_on(formula, timeout, &solver.control)?.err();
        Ok::<_, Error>(evidence.filter(|evidence| evidence.fault.kind == kind))
    };
    let shrunk_under = |timeout| {
        // The trial that failed is kept, since a solver may not fail the same way twice.
        let (mut smallest, mut gain) = (None, 0);
        let total = original.formula.clauses.len() as u64;
        // It ends early with an error, or with none when the time is up.
        let ending = shrink(&mut original.formula.clone(), |formula| {
            if start.elapsed() >= solver.options.shrink_time {
                return Err(None);
            }
            control.progress("shrinking", gain, Some(total))?;
            let Some(evidence) = same_fault(formula, timeout)? else {
                return Ok(false);
            };
            (smallest, gain) = (Some(evidence), total - formula.clauses.len() as u64);
            Ok(true)
        });
        match ending {
            Ok(()) => {}
            Err(None) => control.note("shrinking ran out of time; --shrink-time sets it"),
            Err(Some(error)) => return Err(error),
        }
        Ok(smallest)
    };

    // Each step forward on a hang costs a whole time limit. So take a short one, and then make sure
    // that the result is a hang under the real one too.
    let hasty = (solver.timeout / HASTE).max(LEAST_TIME);
    if kind == FaultKind::Timeout
        && hasty < solver.timeout
        && let Some(guess) = shrunk_under(hasty)?
        && let Some(confirmed) = same_fault(&guess.formula, solver.timeout)?
    {
        return Ok(Some(confirmed));
    }
    shrunk_under(solver.timeout)
}
