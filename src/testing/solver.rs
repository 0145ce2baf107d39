//! One trial: write the formula, run the solver on it, and check its answer, model and proof.
//!
//! Each trial has a temporary folder of its own. That of a failed trial is kept until the finding
//! has been saved, since a solver may not fail in the same way twice.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Write;
use std::ops::ControlFlow;
use std::time::Duration;

use drat2lrat_elaborator::{Explanation, Format};

use super::answer;
use super::options::TestOptions;
use super::proof::WrittenProof;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::solve::command::{Invocation, MODEL_BYTES_PER_VARIABLE, SolverCommand};
use crate::solve::fault::{Fault, FaultKind};
use crate::solve::output::Claimed;
use crate::sys::child::Exit;
use crate::sys::error::Context;
use crate::sys::stdio::Stream;
use crate::sys::temporary::{Folder, cannot_write};

/// The name of the formula's file in the folder of a trial or a finding.
pub const FORMULA: &str = "formula.cnf";

/// The names of the files that receive what the solver prints.
pub const STDOUT: &str = "stdout.txt";
pub const STDERR: &str = "stderr.txt";

/// A solver that prints in a loop is stopped after this many bytes, plus the room for its model.
const MOST_OUTPUT: u64 = 256 << 20;

/// The solver under test.
pub struct Solver<'a> {
    pub command: SolverCommand,
    /// The solver's time for one formula.
    pub timeout: Duration,
    pub options: &'a TestOptions,
    /// The name of the proof's file.
    pub proof: String,
    /// The control for one trial. It reports nothing and has one thread, since the threads go to
    /// running several solvers at once.
    pub control: Control,
}

/// A formula on which the solver failed. The files of the trial last as long as this does.
pub struct FailedTrial {
    pub formula: Formula,
    pub fault: Fault,
    pub folder: Folder,
}

impl<'a> Solver<'a> {
    /// Refuses a command that could not be given its files, and options that do not go together.
    pub fn new(
        words: &[impl AsRef<OsStr>],
        timeout: Duration,
        options: &'a TestOptions,
        control: &Control,
    ) -> Result<Self> {
        let format = options.format;
        if format == Format::Grit {
            return Err(Error::Usage("a solver's proofs cannot be GRIT".into()));
        } else if options.check_hints && !format.has_ids() {
            return Err(Error::Usage(format!(
                "{format} has no hints to check: drop --check-hints, or name the solver's format, \
                 as in --from lrat or --from frat"
            )));
        } else if options.repeat == 0 {
            return Err(Error::Usage("--repeat must be at least 1".into()));
        }
        Ok(Solver {
            command: SolverCommand::new(words)?,
            timeout,
            options,
            proof: format!("proof.{}", format.name()),
            control: control.share(control.threads()),
        })
    }

    /// Runs the solver once. Warnings about its proof go to `control`. A solver that fails is no
    /// error, unless it cannot even be started.
    pub fn try_on(
        &self,
        formula: &Formula,
        timeout: Duration,
        control: &Control,
    ) -> Result<Result<Claimed, Box<FailedTrial>>> {
        let folder = Folder::create()?;
        let mut outcome = match self.run_in(&folder, formula, timeout, control)? {
            Ok(exit) => {
                let output = fs::read(folder.path().join(STDOUT));
                let output = output.context(|| "cannot read what the solver printed")?;
                answer::examine(formula, exit, &output, control)?
            }
            Err(fault) => Err(fault),
        };
        if matches!(outcome, Ok(Claimed::Unsatisfiable))
            && let Some(fault) = self.proof_in(&folder, formula).fault(control)?
        {
            outcome = Err(fault);
        }
        Ok(outcome.map_err(|fault| {
            Box::new(FailedTrial {
                formula: formula.clone(),
                fault,
                folder,
            })
        }))
    }

    /// Does what `--explain` does, if the fault is a wrong proof.
    pub fn explain(&self, trial: &FailedTrial) -> Result<Option<Explanation>> {
        match trial.fault.kind {
            FaultKind::WrongProof => {
                let proof = self.proof_in(&trial.folder, &trial.formula);
                proof.explain(&self.control)
            }
            _ => Ok(None),
        }
    }

    /// Writes the formula into `folder` and runs the solver, whose output goes there too.
    fn run_in(
        &self,
        folder: &Folder,
        formula: &Formula,
        timeout: Duration,
        control: &Control,
    ) -> Result<Result<Exit, Fault>> {
        let create = |name| File::create(folder.path().join(name)).map_err(cannot_write);
        formula.write(create(FORMULA)?).map_err(cannot_write)?;
        let (mut stdout, mut stderr) = (create(STDOUT)?, create(STDERR)?);
        let variables = u64::from(formula.variables.unsigned_abs());
        let call = Invocation {
            formula: &folder.path().join(FORMULA),
            proof: &folder.path().join(&self.proof),
            timeout,
            most_output: MOST_OUTPUT + MODEL_BYTES_PER_VARIABLE * variables,
        };
        self.command.run(&call, control.stop(), |printed| {
            let saved = match printed {
                Some((Stream::Output, bytes)) => stdout.write_all(bytes),
                Some((Stream::Error, bytes)) => stderr.write_all(bytes),
                None => Ok(()),
            };
            let give_up = |cause| ControlFlow::Break(Err(cannot_write(cause).into()));
            saved.map_or_else(give_up, ControlFlow::Continue)
        })
    }

    fn proof_in<'b>(&'b self, folder: &'b Folder, formula: &'b Formula) -> WrittenProof<'b> {
        WrittenProof {
            formula,
            folder: folder.path(),
            name: &self.proof,
            options: self.options,
        }
    }
}
