//! One trial: write the formula, run the solver on it, and judge all that it says.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Cursor};
use std::ops::ControlFlow;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use bstr::ByteSlice;
use drat2lrat_elaborator::{Explanation, Format};

use super::answer::{self, Answer};
use super::fault::{Fault, FaultKind};
use super::options::TestOptions;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::io::files::Files;
use crate::judge::input::source::Source;
use crate::judge::lrat::Judge;
use crate::report::Report;
use crate::sys::child::{Child, Exit};
use crate::sys::error::Context;
use crate::sys::temporary::{Folder, cannot_write};
use crate::verify::{self, options::Options};

/// The files of a trial, but for the proof.
pub const FORMULA: &str = "formula.cnf";
pub const STDOUT: &str = "stdout.txt";
pub const STDERR: &str = "stderr.txt";

/// A solver that prints in a loop is stopped here, beyond the room for its model.
const MOST_OUTPUT: u64 = 256 << 20;
const BYTES_FOR_A_LITERAL: u64 = 16;

/// The solver under test.
pub struct Solver<'a> {
    /// The program and its arguments, with `{cnf}` and `{proof}` still in them.
    pub words: Vec<OsString>,
    pub timeout: Duration,
    pub options: &'a TestOptions,
    /// The name of the proof's file.
    pub proof: String,
    /// For one trial, and silent. The threads go to running several solvers at once.
    pub control: Control,
}

/// A formula on which the solver failed. The files of that trial last as long as this does.
pub struct Evidence {
    pub formula: Formula,
    pub fault: Fault,
    pub folder: Folder,
}

impl<'a> Solver<'a> {
    /// Refuses a command that could not be given its files, and a format that is not elaborated.
    pub fn new(
        words: &[impl AsRef<OsStr>],
        timeout: Duration,
        options: &'a TestOptions,
        control: &Control,
    ) -> Result<Self> {
        if options.format == Format::Grit {
            return Err(Error::Usage("a solver's proofs cannot be GRIT".into()));
        }
        let words = Vec::from_iter(words.iter().map(OsString::from));
        for (mark, file) in [("{cnf}", "formula"), ("{proof}", "proof")] {
            if !words.iter().any(|word| word.as_bytes().contains_str(mark)) {
                return Err(Error::Usage(format!(
                    "the solver's arguments need {mark} where the name of the {file} goes, \
                     as in: -- cadical {{cnf}} {{proof}}"
                )));
            }
        }
        Ok(Solver {
            words,
            timeout,
            options,
            proof: format!("proof.{}", options.format.name()),
            control: control.share(control.threads()),
        })
    }

    /// `control` hears of the proof. An error is our own trouble, or a solver that cannot start.
    pub fn try_on(
        &self,
        formula: &Formula,
        timeout: Duration,
        control: &Control,
    ) -> Result<Result<Answer, Box<Evidence>>> {
        let folder = Folder::create()?;
        let path = folder.path();
        let file = File::create(path.join(FORMULA));
        file.and_then(|file| formula.write(file))
            .map_err(cannot_write)?;
        let room = MOST_OUTPUT + BYTES_FOR_A_LITERAL * u64::from(formula.variables.unsigned_abs());
        let exit = self.run(path, timeout, room)?;
        let mut outcome = match exit {
            Ok(exit) => {
                let output = fs::read(path.join(STDOUT));
                let output = output.context(|| "cannot read what the solver printed")?;
                answer::examine(formula, exit, &output.to_str_lossy())
            }
            Err(fault) => Err(fault),
        };
        if matches!(outcome, Ok(Answer::Unsatisfiable))
            && let Some(fault) = self.fault_of_proof(formula, path, control)?
        {
            outcome = Err(fault);
        }
        Ok(outcome.map_err(|fault| {
            Box::new(Evidence {
                formula: formula.clone(),
                fault,
                folder,
            })
        }))
    }

    /// The command for the files in `folder`.
    pub fn command_in(&self, folder: &Path) -> Vec<OsString> {
        let path = |name| folder.join(name).into_os_string().into_vec();
        let fill = |word: &OsString| {
            // Piece by piece, so that a path that holds a mark is left alone.
            let pieces = word.as_bytes().split_str("{cnf}");
            let pieces = pieces.map(|piece| piece.replace("{proof}", path(&*self.proof)));
            OsString::from_vec(bstr::join(path(FORMULA), pieces))
        };
        self.words.iter().map(fill).collect()
    }

    fn run(&self, folder: &Path, timeout: Duration, room: u64) -> Result<Result<Exit, Fault>> {
        let create = |name| File::create(folder.join(name)).map_err(cannot_write);
        let words = self.command_in(folder);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::null());
        command.stdout(create(STDOUT)?).stderr(create(STDERR)?);
        let cannot = |what| move || format!("cannot {what} the solver {}", self.words[0].display());
        let child = Child::spawn(&mut command, self.control.stop()).context(cannot("start"))?;

        let start = Instant::now();
        let size = |name| folder.join(name).metadata().map_or(0, |file| file.len());
        let ending = child.wait_until(|| {
            if start.elapsed() >= timeout {
                let seconds = timeout.as_secs_f64();
                let reason = format!("the solver was still running after {seconds} seconds");
                ControlFlow::Break(FaultKind::Timeout.because(reason))
            } else if size(STDOUT) + size(STDERR) > room {
                let reason = format!("the solver printed more than {} MiB", room >> 20);
                ControlFlow::Break(FaultKind::BadOutput.because(reason))
            } else {
                ControlFlow::Continue(())
            }
        });
        Ok(ending.context(cannot("wait for"))?)
    }

    fn fault_of_proof(
        &self,
        formula: &Formula,
        folder: &Path,
        control: &Control,
    ) -> Result<Option<Fault>> {
        if !folder.join(&self.proof).is_file() {
            let reason = "the solver says unsatisfiable, but wrote no proof";
            return Ok(Some(FaultKind::NoProof.because(reason)));
        }
        match self.verify(formula, folder, Options::default(), control) {
            Ok(report) => Ok(report.failure().map(|failure| Fault {
                kind: FaultKind::WrongProof,
                failure: failure.clone(),
            })),
            Err(error) if is_about_content(&error) => {
                Ok(Some(FaultKind::UnreadableProof.because(error)))
            }
            Err(error) => Err(error),
        }
    }

    /// Does what `--explain` does, if the fault is a wrong proof.
    pub fn explain(&self, evidence: &Evidence) -> Result<Option<Explanation>> {
        if evidence.fault.kind != FaultKind::WrongProof {
            return Ok(None);
        }
        let options = Options {
            explain: true,
            ..Default::default()
        };
        let (formula, folder) = (&evidence.formula, evidence.folder.path());
        Ok((self.verify(formula, folder, options, &self.control)?).explanation)
    }

    fn verify(
        &self,
        formula: &Formula,
        folder: &Path,
        mut options: Options,
        control: &Control,
    ) -> Result<Report> {
        (options.format, options.deletions) = (Some(self.options.format), self.options.deletions);
        // The formula comes from memory, in case the solver has changed its file.
        let formula = Source::new(FORMULA, Cursor::new(formula.to_dimacs()));
        let mut proof = Source::open(
            folder.join(&self.proof),
            &mut Files::new(self.control.stop()),
        )?;
        proof.name.clone_from(&self.proof);
        let claim = Claim::of(formula, proof, None);
        verify::decide(claim, &options, &Judge::default(), control)
    }
}

/// The formula is ours, so only the proof can be malformed, damaged or cut off.
fn is_about_content(error: &Error) -> bool {
    use io::ErrorKind::{InvalidData, UnexpectedEof};
    match error {
        Error::Io { cause, .. } => matches!(cause.kind(), InvalidData | UnexpectedEof),
        _ => matches!(error, Error::Malformed { .. }),
    }
}
