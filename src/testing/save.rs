//! The folder of a finding.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use drat2lrat_elaborator::{Deletions, Format};

use super::solver::{Evidence, FORMULA, STDERR, STDOUT, Solver};
use crate::formula::Formula;
use crate::sys::cleanup::{self, Cleanup};
use crate::sys::error::{Context, IoError};

const ORIGINAL: &str = "original.cnf";
const SCRIPT: &str = "repeat.sh";

/// Makes sure that findings can be saved. The cleanup removes the folders that were made for
/// nothing.
pub fn prepare(out: &Path) -> Result<Cleanup, IoError> {
    let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let new = Vec::from_iter(out.ancestors().take_while(is_new).map(Path::to_owned));
    let removal = cleanup::on_end(move || new.iter().for_each(|new| drop(fs::remove_dir(new))));
    cleanup::uninterrupted(|| fs::create_dir_all(out).and_then(|()| tempfile::tempfile_in(out)))
        .context(|| format!("cannot write to the folder {}", out.display()))?;
    Ok(removal)
}

/// Saves in `KIND`, or else in `KIND-2` and so on: earlier findings are never overwritten.
pub fn in_new_folder(evidence: &Evidence, solver: &Solver) -> Result<PathBuf, IoError> {
    let (out, kind) = (&solver.options.out, evidence.fault.kind);
    let (mut folder, mut number) = (out.join(kind.to_string()), 1);
    while let Err(error) = fs::create_dir(&folder) {
        if error.kind() != io::ErrorKind::AlreadyExists {
            return Err(cannot_save(solver, error));
        }
        number += 1;
        folder = out.join(format!("{kind}-{number}"));
    }
    let saved = replace(&folder, &evidence.formula, evidence, solver);
    saved.inspect_err(|_| drop(fs::remove_dir(&folder)))?;
    Ok(folder)
}

/// Replaces the folder's contents as a whole, so that its files always belong together.
pub fn replace(
    folder: &Path,
    original: &Formula,
    evidence: &Evidence,
    solver: &Solver,
) -> Result<(), IoError> {
    let (original, formula) = (original.to_dimacs(), evidence.formula.to_dimacs());
    let write = || {
        let script = script(solver, &std::path::absolute(folder)?)?;
        let draft = tempfile::tempdir_in(folder.with_file_name("."))?;
        for (name, content) in [(ORIGINAL, original), (FORMULA, formula), (SCRIPT, script)] {
            fs::write(draft.path().join(name), content)?;
        }
        for name in [&solver.proof, STDOUT, STDERR] {
            let file = evidence.folder.path().join(name);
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

/// A script that tests the solver again on the saved formula, as we did.
fn script(solver: &Solver, folder: &Path) -> io::Result<Vec<u8>> {
    let (format, deletions) = (solver.options.format, solver.options.deletions);
    let mut again: Vec<OsString> = vec![
        solver.options.program.clone().into(),
        "test-solver".into(),
        folder.join(FORMULA).into(),
        format!("--timeout={}", solver.timeout.as_secs_f64()).into(),
        "--shrink-time=0".into(),
        "--out".into(),
        folder.join("again").into(),
    ];
    again.extend((format != Format::Drat).then(|| format!("--from={}", format.name()).into()));
    again.extend((deletions == Deletions::Strict).then(|| "--strict".into()));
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
pub fn shell_line(words: &[OsString]) -> Vec<u8> {
    let quoter = shlex::bytes::Quoter::new().allow_nul(true);
    let line = quoter.join(words.iter().map(|word| word.as_bytes()));
    line.expect("only a zero byte cannot be quoted")
}
