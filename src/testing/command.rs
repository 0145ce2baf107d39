//! The user's solver as a command: its arguments, and one run of it.
//!
//! The solver runs without a shell and with no standard input, and nothing that it starts in its
//! process group outlives the run. What it prints goes to files, so that no pipe can fill up.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::ops::ControlFlow;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use bstr::ByteSlice;

use super::fault::{Fault, FaultKind};
use crate::error::{Error, Result};
use crate::sys::child::{Child, Exit};
use crate::sys::error::Context;
use crate::sys::stop::Stop;
use crate::sys::temporary::cannot_write;

/// The names of the files that receive what the solver prints.
pub const STDOUT: &str = "stdout.txt";
pub const STDERR: &str = "stderr.txt";

/// A solver that prints in a loop is stopped after this many bytes, plus the room for its model.
const MOST_OUTPUT: u64 = 256 << 20;
const MODEL_BYTES_PER_VARIABLE: u64 = 16;

/// A program and its arguments, in which `{cnf}` and `{proof}` stand for two files.
pub struct SolverCommand {
    pub words: Vec<OsString>,
}

/// What one run of a solver works on.
pub struct Invocation<'a> {
    /// The file that stands for `{cnf}`.
    pub formula: &'a Path,
    /// The file that stands for `{proof}`.
    pub proof: &'a Path,
    /// The folder for [`STDOUT`] and [`STDERR`].
    pub folder: &'a Path,
    /// The number of variables of the formula, which bounds the length of a model.
    pub variables: u32,
    /// The wall-clock time after which the solver is killed.
    pub timeout: Duration,
}

impl SolverCommand {
    /// Refuses a command that could not be given both of its files.
    pub fn new(words: &[impl AsRef<OsStr>]) -> Result<Self> {
        let words = Vec::from_iter(words.iter().map(OsString::from));
        for (mark, file) in [("{cnf}", "formula"), ("{proof}", "proof")] {
            if !words.iter().any(|word| word.as_bytes().contains_str(mark)) {
                return Err(Error::Usage(format!(
                    "the solver's arguments need {mark} where the name of the {file} goes, \
                     as in: -- cadical {{cnf}} {{proof}}"
                )));
            }
        }
        Ok(SolverCommand { words })
    }

    /// The program and its arguments, with the two files put in.
    pub fn with_files(&self, formula: &Path, proof: &Path) -> Vec<OsString> {
        let [formula, proof] = [formula, proof].map(|path| path.as_os_str().as_bytes());
        let fill = |word: &OsString| {
            // Piece by piece, so that a path that itself holds `{proof}` or `{cnf}` is left alone.
            let pieces = word.as_bytes().split_str("{cnf}");
            let pieces = pieces.map(|piece| piece.replace("{proof}", proof));
            OsString::from_vec(bstr::join(formula, pieces))
        };
        self.words.iter().map(fill).collect()
    }

    /// Runs the solver, and returns how it ended, or the fault for which it was killed: a timeout,
    /// or too much output. It is an error if the solver cannot be started, or `stop` is raised.
    pub fn run(&self, call: &Invocation<'_>, stop: &Stop) -> Result<Result<Exit, Fault>> {
        let create = |name| File::create(call.folder.join(name)).map_err(cannot_write);
        let words = self.with_files(call.formula, call.proof);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::null());
        command.stdout(create(STDOUT)?).stderr(create(STDERR)?);
        let cannot = |what| move || format!("cannot {what} the solver {}", self.words[0].display());
        let child = Child::spawn(&mut command, stop).context(cannot("start"))?;

        let start = Instant::now();
        let most_output = MOST_OUTPUT + MODEL_BYTES_PER_VARIABLE * u64::from(call.variables);
        let size = |name| (call.folder.join(name).metadata()).map_or(0, |file| file.len());
        let ending = child.wait_until(|| {
            if start.elapsed() >= call.timeout {
                let seconds = call.timeout.as_secs_f64();
                let reason = format!("the solver was still running after {seconds} seconds");
                ControlFlow::Break(FaultKind::Timeout.because(reason))
            } else if size(STDOUT) + size(STDERR) > most_output {
                let reason = format!("the solver printed more than {} MiB", most_output >> 20);
                ControlFlow::Break(FaultKind::BadOutput.because(reason))
            } else {
                ControlFlow::Continue(())
            }
        });
        Ok(ending.context(cannot("wait for"))?)
    }
}
