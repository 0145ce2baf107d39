//! One trial: write the formula, run the solver on it, and check its answer, model and proof.
//!
//! Each trial has a temporary folder of its own. That of a failed trial is kept until the finding
//! has been saved, since a solver may not fail in the same way twice.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::time::Duration;

use bstr::ByteSlice;
use drat2lrat_elaborator::{Explanation, Format};

use super::answer::{self, Answer};
use super::command::{Invocation, STDOUT, SolverCommand};
use super::fault::{Fault, FaultKind};
use super::options::TestOptions;
use super::proof::WrittenProof;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::sys::error::Context;
use crate::sys::temporary::{Folder, cannot_write};

/// The name of the formula's file in the folder of a trial or a finding.
pub const FORMULA: &str = "formula.cnf";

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
    ) -> Result<Result<Answer, Box<FailedTrial>>> {
        let folder = Folder::create()?;
        let call = Invocation {
            formula: &folder.path().join(FORMULA),
            proof: &folder.path().join(&self.proof),
            folder: folder.path(),
            variables: formula.variables.unsigned_abs(),
            timeout,
        };
        let file = File::create(call.formula);
        file.and_then(|file| formula.write(file))
            .map_err(cannot_write)?;
        let mut outcome = match self.command.run(&call, control.stop())? {
            Ok(exit) => {
                let output = fs::read(call.folder.join(STDOUT));
                let output = output.context(|| "cannot read what the solver printed")?;
                answer::examine(formula, exit, &output.to_str_lossy())
            }
            Err(fault) => Err(fault),
        };
        if matches!(outcome, Ok(Answer::Unsatisfiable))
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

    fn proof_in<'b>(&'b self, folder: &'b Folder, formula: &'b Formula) -> WrittenProof<'b> {
        WrittenProof {
            formula,
            folder: folder.path(),
            name: &self.proof,
            options: self.options,
        }
    }
}
