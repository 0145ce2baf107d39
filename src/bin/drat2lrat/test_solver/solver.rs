//! One trial: write the formula, run the solver on it, and judge all that it says.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use anyhow::{Context, Result, ensure};
use bstr::ByteSlice;
use drat2lrat_elaborator::{Explanation, Options, Proof};
use tempfile::TempDir;

use super::answer::{self, Answer};
use super::children::{Exit, Group};
use super::fault::{Fault, Kind};
use super::formula::Formula;
use crate::drat::elaborate_and_judge;
use crate::files::{Claim, Input, Source};
use crate::judge::Judge;

/// The files of a trial.
pub const FORMULA: &str = "formula.cnf";
pub const PROOF: &str = "proof.drat";
pub const STDOUT: &str = "stdout.txt";
pub const STDERR: &str = "stderr.txt";

/// A solver that prints in a loop is stopped here, beyond the room for its model.
const MOST_OUTPUT: u64 = 256 << 20;
const BYTES_FOR_A_LITERAL: u64 = 16;

/// How often a solver is looked at. A long run is looked at less often.
const PAUSES: (Duration, Duration) = (Duration::from_micros(500), Duration::from_millis(20));

const CANNOT_WRITE: &str = "cannot write a temporary file; set TMPDIR to a folder with more room";

/// The solver under test, and how its proofs are checked.
pub struct Solver {
    /// The program and its arguments, with `{cnf}` and `{proof}` still in them.
    pub words: Vec<OsString>,
    pub time_limit: Duration,
    pub options: Options,
    /// Where the trials keep their files.
    pub scratch: PathBuf,
}

/// A finished trial. Its files last as long as it does.
pub struct Trial {
    pub folder: TempDir,
    pub outcome: Result<Answer, Fault>,
}

impl Trial {
    pub fn fault(&self) -> Option<Kind> {
        self.outcome.as_ref().err().map(|fault| fault.kind)
    }
}

/// Refuses a command that could not be given its files.
pub fn check_command(words: &[OsString]) -> Result<()> {
    for (mark, file) in [("{cnf}", "formula"), ("{proof}", "proof")] {
        ensure!(
            words.iter().any(|word| word.as_bytes().contains_str(mark)),
            "the solver's arguments need {mark} where the name of the {file} goes, \
             as in: -- cadical {{cnf}} {{proof}}"
        );
    }
    Ok(())
}

impl Solver {
    /// An error is our own trouble, or a solver that cannot be started.
    pub fn try_on(&self, formula: &Formula, time_limit: Duration) -> Result<Trial> {
        let folder = TempDir::new_in(&self.scratch).context(CANNOT_WRITE)?;
        let path = folder.path();
        fs::write(path.join(FORMULA), formula.to_dimacs()?).context(CANNOT_WRITE)?;
        let room = MOST_OUTPUT + BYTES_FOR_A_LITERAL * u64::from(formula.variables.unsigned_abs());
        let mut outcome = match self.run(path, time_limit, room)? {
            Ok(exit) => {
                let output = fs::read(path.join(STDOUT))?;
                answer::examine(formula, exit, &output.to_str_lossy())
            }
            Err(fault) => Err(fault),
        };
        if matches!(outcome, Ok(Answer::Unsatisfiable))
            && let Some(fault) = self.verify(formula, path)?
        {
            outcome = Err(fault);
        }
        Ok(Trial { folder, outcome })
    }

    /// The command for the files in `folder`.
    pub fn command_in(&self, folder: &Path) -> Vec<OsString> {
        let path = |name| folder.join(name).into_os_string().into_vec();
        let fill = |word: &OsString| {
            // Piece by piece, so that a path that holds a mark is left alone.
            let pieces = word.as_bytes().split_str("{cnf}");
            let pieces = pieces.map(|piece| piece.replace("{proof}", path(PROOF)));
            OsString::from_vec(bstr::join(path(FORMULA), pieces))
        };
        self.words.iter().map(fill).collect()
    }

    fn run(&self, folder: &Path, limit: Duration, room: u64) -> Result<Result<Exit, Fault>> {
        let create = |name| File::create(folder.join(name)).context(CANNOT_WRITE);
        let (stdout, stderr) = (create(STDOUT)?, create(STDERR)?);
        let words = self.command_in(folder);
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::null());
        command
            .stdout(stdout.try_clone()?)
            .stderr(stderr.try_clone()?);
        let group = Group::spawn(&mut command)
            .with_context(|| format!("cannot start the solver {}", OsStr::display(&words[0])))?;

        let start = Instant::now();
        loop {
            if let Some(exit) = group.exit()? {
                return Ok(Ok(exit));
            } else if start.elapsed() >= limit {
                let seconds = limit.as_secs_f64();
                let reason = format!("the solver was still running after {seconds} seconds");
                return Ok(Err(Kind::Timeout.because(reason)));
            } else if stdout.metadata()?.len() + stderr.metadata()?.len() > room {
                let reason = format!("the solver printed more than {} MiB", room >> 20);
                return Ok(Err(Kind::BadOutput.because(reason)));
            }
            thread::sleep((start.elapsed() / 8).clamp(PAUSES.0, PAUSES.1));
        }
    }

    /// Does what `verify` does.
    fn verify(&self, formula: &Formula, folder: &Path) -> Result<Option<Fault>> {
        if !folder.join(PROOF).is_file() {
            let reason = "the solver says unsatisfiable, but wrote no proof";
            return Ok(Some(Kind::NoProof.because(reason)));
        }
        // The formula comes from memory, in case the solver has changed its file.
        let claim = Claim {
            formula: Source::new(FORMULA, io::Cursor::new(formula.to_dimacs()?)),
            proof: Source::new(PROOF, Input::open(&folder.join(PROOF))?),
            target: None,
        };
        match elaborate_and_judge(claim, &self.options, &Judge::Trusted) {
            Ok(decision) => Ok(decision.outcome.err().map(|failure| Fault {
                kind: Kind::WrongProof,
                failure,
            })),
            Err(error) if is_about_the_proof(&error) => {
                Ok(Some(Kind::UnreadableProof.because(format!("{error:#}"))))
            }
            Err(error) => Err(error),
        }
    }

    /// Does what `--explain` does, for a trial with a wrong proof.
    pub fn explain(&self, formula: &Formula, trial: &Trial) -> Result<Explanation> {
        let (formula, drat) = (
            formula.to_dimacs()?,
            Input::open(&trial.folder.path().join(PROOF))?,
        );
        let proof = Proof::read(&formula[..], drat, None::<&[u8]>, &self.options, &())?;
        Ok(proof.explain(&self.options, &())?)
    }
}

/// Errors in a file name it, unlike a lack of memory or threads.
fn is_about_the_proof(error: &anyhow::Error) -> bool {
    error.to_string().contains(PROOF)
}
