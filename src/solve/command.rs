//! The user's solver as a command: its arguments, and one run of it.
//!
//! The solver runs without a shell and with no standard input, and nothing that it starts in its
//! process group outlives the run. What it prints is read as it comes, so no pipe can fill up.

use std::ffi::{OsStr, OsString};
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
use crate::sys::stdio::Stream;
use crate::sys::stop::Stop;

/// What stands for each file in a solver's arguments, and what that file holds.
const MARKS: [(&str, &str); 2] = [("{cnf}", "formula"), ("{proof}", "proof")];

/// The room that a model needs in a solver's output, for each variable.
pub const MODEL_BYTES_PER_VARIABLE: u64 = 16;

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
    /// The wall-clock time after which the solver is killed.
    pub timeout: Duration,
    /// The number of printed bytes after which it is killed, as it must be printing in a loop.
    pub most_output: u64,
}

impl SolverCommand {
    /// Refuses a command that could not be given both of its files.
    pub fn new(words: &[impl AsRef<OsStr>]) -> Result<Self> {
        let words = Vec::from_iter(words.iter().map(OsString::from));
        match MARKS.iter().find(|(mark, _)| !has_mark(&words, mark)) {
            Some((mark, file)) => Err(Error::Usage(format!(
                "the solver's arguments need {mark} where the name of the {file} goes, \
                 as in: -- cadical {{cnf}} {{proof}}"
            ))),
            None => Ok(SolverCommand { words }),
        }
    }

    /// Appends each of the two files that the arguments do not mention.
    pub fn completed(words: &[impl AsRef<OsStr>]) -> Result<Self> {
        let mut words = Vec::from_iter(words.iter().map(OsString::from));
        if words.is_empty() {
            return Err(Error::Usage("name a solver, such as kissat".into()));
        }
        append_missing(&mut words, MARKS.map(|(mark, _)| mark));
        Ok(SolverCommand { words })
    }

    /// The program and its arguments, with the two files put in.
    pub fn with_files(&self, formula: &Path, proof: &Path) -> Vec<OsString> {
        with_paths(&self.words, [("{cnf}", formula), ("{proof}", proof)])
    }

    /// Runs the solver, and returns how it ended, or the fault for which it was killed: a timeout,
    /// too much output, or whatever `listen` breaks with. `listen` gets what the solver prints, and
    /// `None` every few milliseconds.
    ///
    /// It is an error if the solver cannot be started, or `stop` is raised.
    pub fn run(
        &self,
        call: &Invocation<'_>,
        stop: &Stop,
        mut listen: impl FnMut(Option<(Stream, &[u8])>) -> ControlFlow<Result<Fault>>,
    ) -> Result<Result<Exit, Fault>> {
        let words = self.with_files(call.formula, call.proof);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::null());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let cannot = |what| move || format!("cannot {what} the solver {}", self.words[0].display());
        let mut child = Child::spawn(&mut command, stop).context(cannot("start"))?;

        let (start, mut output) = (Instant::now(), 0);
        let ending = child.follow(|printed| {
            listen(printed)?;
            output += printed.map_or(0, |(_, bytes)| bytes.len() as u64);
            if output > call.most_output {
                let reason = format!(
                    "the solver printed more than {} MiB",
                    call.most_output >> 20
                );
                ControlFlow::Break(Ok(FaultKind::BadOutput.because(reason)))
            } else if printed.is_none() && start.elapsed() >= call.timeout {
                let seconds = call.timeout.as_secs_f64();
                let reason = format!("the solver was still running after {seconds} seconds");
                ControlFlow::Break(Ok(FaultKind::Timeout.because(reason)))
            } else {
                ControlFlow::Continue(())
            }
        });
        match ending.context(cannot("wait for"))? {
            Ok(exit) => Ok(Ok(exit)),
            Err(fault) => fault.map(Err),
        }
    }
}

/// Appends each of the `marks` that no word holds.
pub fn append_missing(words: &mut Vec<OsString>, marks: [&str; 2]) {
    for mark in marks {
        if !has_mark(words, mark) {
            words.push(mark.into());
        }
    }
}

/// The words of a command, with a path in the place of each of two marks.
pub fn with_paths(words: &[OsString], paths: [(&str, &Path); 2]) -> Vec<OsString> {
    let [first, second] = paths.map(|(mark, path)| (mark, path.as_os_str().as_bytes()));
    let fill = |word: &OsString| {
        // Piece by piece, so that a path that itself holds a mark is left alone.
        let pieces = word.as_bytes().split_str(first.0);
        let pieces = pieces.map(|piece| piece.replace(second.0, second.1));
        OsString::from_vec(bstr::join(first.1, pieces))
    };
    words.iter().map(fill).collect()
}

fn has_mark(words: &[OsString], mark: &str) -> bool {
    words.iter().any(|word| word.as_bytes().contains_str(mark))
}
