//! A run that went wrong: shrinking it, saving it and reporting it.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use anyhow::{Context, Result};
use drat2lrat_elaborator::Deletions;
use serde_json::{Value, json};

use super::fault::{Fault, Kind};
use super::formula::Formula;
use super::shrink::shrink;
use super::solver::{FORMULA, PROOF, STDERR, STDOUT, Solver, Trial};
use crate::process::cleanup;
use crate::report::{comment, progress};

const ORIGINAL: &str = "original.cnf";
const SCRIPT: &str = "repeat.sh";

/// While a hang is shrunk, the solver gets this share of its time, or the least time if that is more.
const HASTE: u32 = 20;
const LEAST_TIME: Duration = Duration::from_millis(250);

/// A formula, and the trial in which the solver failed on it.
pub struct Evidence {
    pub formula: Formula,
    pub fault: Fault,
    pub trial: Trial,
}

pub struct Finding {
    /// Counted from 1.
    pub run: u64,
    /// The file or the shape that the formula came from.
    pub source: String,
    pub original: Evidence,
}

/// Why shrinking ends early.
enum Stop {
    OutOfTime,
    Error(anyhow::Error),
}

impl Evidence {
    /// There is none if the trial went well.
    pub fn of(formula: &Formula, trial: Trial) -> Option<Self> {
        Some(Evidence {
            fault: trial.outcome.clone().err()?,
            formula: formula.clone(),
            trial,
        })
    }

    /// The smallest formula with this kind of fault that can be found in time, if any is smaller.
    fn shrunk(&self, solver: &Solver, budget: Duration) -> Result<Option<Evidence>> {
        let start = Instant::now();
        let out_of_time = || start.elapsed() >= budget;
        let hasty = (solver.time_limit / HASTE).max(LEAST_TIME);
        if self.fault.kind == Kind::Timeout && hasty < solver.time_limit {
            // Each step forward costs a whole time limit. So take a short one, and then make sure
            // that the result is a hang under the real one too.
            if let Some(guess) = self.shrunk_under(solver, hasty, &out_of_time)? {
                let trial = solver.try_on(&guess.formula, solver.time_limit)?;
                if trial.fault() == Some(Kind::Timeout) {
                    return Ok(Evidence::of(&guess.formula, trial));
                }
            }
        }
        self.shrunk_under(solver, solver.time_limit, &out_of_time)
    }

    /// Keeps the trial that failed, since a solver may not fail the same way twice.
    fn shrunk_under(
        &self,
        solver: &Solver,
        time_limit: Duration,
        out_of_time: &dyn Fn() -> bool,
    ) -> Result<Option<Evidence>> {
        let (mut smallest, mut trials) = (None, 0);
        let result = shrink(&mut self.formula.clone(), |formula| {
            if out_of_time() {
                return Err(Stop::OutOfTime);
            }
            trials += 1;
            progress::show("shrinking, solver runs", trials, None);
            let trial = solver.try_on(formula, time_limit).map_err(Stop::Error)?;
            let same = trial.fault() == Some(self.fault.kind);
            if same {
                smallest = Evidence::of(formula, trial);
            }
            Ok(same)
        });
        match result {
            Ok(()) => {}
            Err(Stop::OutOfTime) => comment("shrinking ran out of time; --shrink-time sets it"),
            Err(Stop::Error(error)) => return Err(error),
        }
        Ok(smallest)
    }
}

impl Finding {
    /// Shrinks it, saves it under `out`, and reports it. Returns its last fault and its JSON.
    pub fn pursue(&self, solver: &Solver, budget: Duration, out: &Path) -> Result<(Fault, Value)> {
        let Finding {
            run,
            source,
            original,
        } = self;
        let (kind, before) = (original.fault.kind, original.formula.clauses.len());
        comment(format_args!(
            "run {run} ({source}, {before} clauses): {kind}: {}",
            original.fault.failure
        ));

        // Saved at once, so that an interruption of the shrinking loses nothing.
        let cannot_save = || format!("cannot save the finding in {}", out.display());
        let folder = fresh_folder(out, kind).with_context(cannot_save)?;
        self.save(original, solver, &folder)
            .with_context(cannot_save)?;
        let shrunk = original.shrunk(solver, budget)?;
        let evidence = shrunk.as_ref().unwrap_or(original);
        let (variables, clauses) = (evidence.formula.variables, evidence.formula.clauses.len());
        if shrunk.is_some() {
            self.save(evidence, solver, &folder)
                .with_context(cannot_save)?;
            let failure = &evidence.fault.failure;
            comment(format_args!(
                "shrunk to {clauses} clauses over {variables} variables: {failure}"
            ));
        }

        let explanation = match kind {
            Kind::WrongProof => Some(
                solver
                    .explain(&evidence.formula, &evidence.trial)?
                    .to_string(),
            ),
            _ => None,
        };
        for line in explanation.iter().flat_map(|text| text.lines()) {
            comment(format_args!("  {line}"));
        }
        let command = shell_line(&solver.command_in(&folder));
        let command = String::from_utf8_lossy(&command);
        comment(format_args!(
            "saved in {}; to repeat: {command}",
            folder.display()
        ));

        let object = json!({
            "kind": kind.to_string(),
            "run": run,
            "source": source,
            "original_clauses": before,
            "clauses": clauses,
            "variables": variables,
            "failure": evidence.fault.failure.to_json(),
            "explanation": explanation,
            "folder": folder.to_string_lossy(),
            "command": command,
        });
        Ok((evidence.fault.clone(), object))
    }

    /// Replaces the folder's contents as a whole, so that its files always belong together.
    fn save(&self, evidence: &Evidence, solver: &Solver, folder: &Path) -> Result<()> {
        let script = script(solver, &std::path::absolute(folder)?)?;
        let (original, formula) = (
            self.original.formula.to_dimacs()?,
            evidence.formula.to_dimacs()?,
        );
        cleanup::uninterrupted(|| {
            let draft = tempfile::tempdir_in(folder.with_file_name("."))?;
            for (name, content) in [(ORIGINAL, original), (FORMULA, formula), (SCRIPT, script)] {
                fs::write(draft.path().join(name), content)?;
            }
            for name in [PROOF, STDOUT, STDERR] {
                let file = evidence.trial.folder.path().join(name);
                if file.is_file() {
                    fs::copy(file, draft.path().join(name))?;
                }
            }
            fs::remove_dir_all(folder)?;
            Ok(fs::rename(&draft, folder)?)
        })
    }
}

/// Makes `KIND` in `out`, or else `KIND-2` and so on: earlier findings are never overwritten.
fn fresh_folder(out: &Path, kind: Kind) -> io::Result<PathBuf> {
    let (mut folder, mut number) = (out.join(kind.to_string()), 1);
    loop {
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            result => return result.map(|()| folder),
        }
        folder = out.join(format!("{kind}-{number}"));
    }
}

/// A script that tests the solver again on the saved formula, as we did.
fn script(solver: &Solver, folder: &Path) -> io::Result<Vec<u8>> {
    let mut again: Vec<OsString> = vec![
        std::env::current_exe()?.into(),
        "test-solver".into(),
        folder.join(FORMULA).into(),
        format!("--timeout={}", solver.time_limit.as_secs_f64()).into(),
        "--shrink-time=0".into(),
        "--out".into(),
        folder.join("again").into(),
    ];
    again.extend((solver.options.deletions == Deletions::Strict).then(|| "--strict".into()));
    again.push("--".into());
    again.extend(solver.words.iter().cloned());
    let lines = [
        &b"#!/bin/sh\n# Exits with 1 for as long as the solver fails on this formula.\n"[..],
        &shell_line(&["cd".into(), std::env::current_dir()?.into()]),
        b" || exit 2\nexec ",
        &shell_line(&again),
        b"\n",
    ];
    Ok(lines.concat())
}

/// The words as a shell would need them. We never run this ourselves.
fn shell_line(words: &[OsString]) -> Vec<u8> {
    let quoter = shlex::bytes::Quoter::new().allow_nul(true);
    let line = quoter.join(words.iter().map(|word| word.as_bytes()));
    line.expect("only a zero byte cannot be quoted")
}
