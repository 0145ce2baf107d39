//! The folder of a finding.
//!
//! Its files always belong together, and nothing that we write or suggest overwrites them later.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use drat2lrat_elaborator::{Deletions, Format};

use super::solver::{FORMULA, FailedTrial, Solver};
use super::solver::{STDERR, STDOUT};
use crate::formula::Formula;
use crate::sys::cleanup::{self, Cleanup};
use crate::sys::error::{Context, IoError};

const ORIGINAL: &str = "original.cnf";
const SCRIPT: &str = "repeat.sh";

/// A copy of the formula, for repeating the run of a solver that changes its input.
const FORMULA_AGAIN: &str = "formula-again.cnf";

/// Makes sure that findings can be saved. The cleanup removes the folders that this has
/// created, if they have stayed empty.
pub fn prepare(out: &Path) -> Result<Cleanup, IoError> {
    let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let new = Vec::from_iter(out.ancestors().take_while(is_new).map(Path::to_owned));
    let removal = cleanup::on_end(move || new.iter().for_each(|new| drop(fs::remove_dir(new))));
    cleanup::uninterrupted(|| fs::create_dir_all(out).and_then(|()| tempfile::tempfile_in(out)))
        .context(|| format!("cannot write to the folder {}", out.display()))?;
    Ok(removal)
}

/// Saves in `KIND`, or else in `KIND-2` and so on: earlier findings are never overwritten.
pub fn in_new_folder(trial: &FailedTrial, solver: &Solver) -> Result<PathBuf, IoError> {
    let (out, kind) = (&solver.options.out, trial.fault.kind);
    let (mut folder, mut number) = (out.join(kind.to_string()), 1);
    while let Err(error) = fs::create_dir(&folder) {
        if error.kind() != io::ErrorKind::AlreadyExists {
            return Err(cannot_save(solver, error));
        }
        number += 1;
        folder = out.join(format!("{kind}-{number}"));
    }
    let saved = replace(&folder, &trial.formula, trial, solver);
    saved.inspect_err(|_| drop(fs::remove_dir(&folder)))?;
    Ok(folder)
}

/// Replaces the folder's contents as a whole, so that its files always belong together.
pub fn replace(
    folder: &Path,
    original: &Formula,
    trial: &FailedTrial,
    solver: &Solver,
) -> Result<(), IoError> {
    let (original, formula) = (original.to_dimacs(), trial.formula.to_dimacs());
    let write = || {
        let script = script(solver, &std::path::absolute(folder)?)?;
        let draft = tempfile::tempdir_in(folder.with_file_name("."))?;
        if has_changed_formula(trial) {
            fs::write(draft.path().join(FORMULA_AGAIN), &formula)?;
        }
        for (name, content) in [(ORIGINAL, original), (FORMULA, formula), (SCRIPT, script)] {
            fs::write(draft.path().join(name), content)?;
        }
        for name in [&solver.proof, STDOUT, STDERR] {
            let file = trial.folder.path().join(name);
            if file.is_file() {
                fs::copy(file, draft.path().join(name))?;
            }
        }
        fs::remove_dir_all(folder)?;
        fs::rename(&draft, folder)
    };
    cleanup::uninterrupted(write).map_err(|cause| cannot_save(solver, cause))
}

fn cannot_save(solver: &Solver, cause: io::Error) -> IoError {
    let out = solver.options.out.display();
    IoError::new(format_args!("cannot save the finding in {out}"), cause)
}

/// A line for a shell that runs the solver on the formula that is saved in `folder`. The solver
/// writes to other files than those of the finding.
pub fn command_to_repeat(folder: &Path, trial: &FailedTrial, solver: &Solver) -> Vec<u8> {
    let formula = match has_changed_formula(trial) {
        true => folder.join(FORMULA_AGAIN),
        false => folder.join(FORMULA),
    };
    let proof = folder.join(format!("proof-again.{}", solver.options.format.name()));
    shell_line(&solver.command.with_files(&formula, &proof))
}

/// Whether the solver has changed or removed the file of the formula that it was given.
fn has_changed_formula(trial: &FailedTrial) -> bool {
    let file = trial.folder.path().join(FORMULA);
    !(file.is_file() && fs::read(file).is_ok_and(|bytes| bytes == trial.formula.to_dimacs()))
}

/// A script that tests the solver again on the saved formula, with the same options. What that
/// test finds goes to a subfolder.
fn script(solver: &Solver, folder: &Path) -> io::Result<Vec<u8>> {
    let (options, format) = (solver.options, solver.options.format);
    let mut again: Vec<OsString> = vec![
        options.program.clone().into(),
        "test-solver".into(),
        folder.join(FORMULA).into(),
        format!("--timeout={}", solver.timeout.as_secs_f64()).into(),
        "--shrink-time=0".into(),
        "--out".into(),
        folder.join("again").into(),
    ];
    again.extend((format != Format::Drat).then(|| format!("--from={}", format.name()).into()));
    again.extend((options.repeat > 1).then(|| format!("--repeat={}", options.repeat).into()));
    for (flag, is_set) in [
        ("--strict", options.deletions == Deletions::Strict),
        ("--all-lemmas", options.all_lemmas),
        ("--check-hints", options.check_hints),
        ("--fatal-warnings", options.fatal_warnings),
    ] {
        again.extend(is_set.then(|| flag.into()));
    }
    again.push("--".into());
    again.extend(solver.command.words.iter().cloned());
    let lines = [
        &b"#!/bin/sh\n# Exits with 1 for as long as the solver fails on this formula.\n"[..],
        &shell_line(&["cd".into(), std::env::current_dir()?.into()]),
        b" || exit 2\nexec ",
        &shell_line(&again),
        b"\n",
    ];
    Ok(lines.concat())
}

/// The words, quoted for a shell. The line is only ever shown or saved, never run by us.
fn shell_line(words: &[OsString]) -> Vec<u8> {
    let quoter = shlex::bytes::Quoter::new().allow_nul(true);
    let line = quoter.join(words.iter().map(|word| word.as_bytes()));
    line.expect("only a zero byte cannot be quoted")
}
