//! One run of a solver, whose proof is checked while it is written.
//!
//! Two threads take part. One starts the solver and reads what it prints. The calling thread reads
//! the proof from a named pipe. Each can end the other's work:
//!
//! - The proof ends when the solver's process does, and only if the solver then claims that the
//!   formula is unsatisfiable. After any other ending the check is cancelled. So a proof that a
//!   crash has cut off is never blamed, and nobody waits for the proof of a satisfiable formula.
//! - If the check fails first, the solver is killed.

use std::fs::File;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{panic, thread};

use super::command::{Invocation, MODEL_BYTES_PER_VARIABLE, SolverCommand};
use super::fault::{Fault, FaultKind};
use super::output::{self, Claimed, PrintedModel};
use super::plain::PlainFormula;
use super::proof_monitor::ProofMonitor;
use super::solution::{Answer, Solution, SolveOptions};
use super::transcript::Transcript;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::input::source::Source;
use crate::report::Report;
use crate::sys::error::Context;
use crate::sys::named_pipe::NamedPipe;
use crate::sys::stop::{Reason, Stop};
use crate::sys::temporary::{Folder, cannot_write};
use crate::sys::thread::spawn_scoped;

/// What messages call the proof.
const PROOF: &str = "the solver's proof";

/// A solver that prints in a loop is stopped after this many bytes, plus the room for its model.
const MOST_OUTPUT: u64 = 2 << 30;

/// The same for its `s` and `v` lines, which are held in memory.
const LONGEST_ANSWER: u64 = 64 << 20;

/// How long a solver whose proof has failed may take to end by itself. It may be about to print a
/// model, which needs no proof.
const TIME_TO_END: Duration = Duration::from_millis(200);

/// A solver, and what it is to solve.
pub struct SolverRun<'a> {
    pub command: &'a SolverCommand,
    pub formula: &'a PlainFormula,
    /// The clauses that the solver gets after those of the formula, such as a unit for each
    /// assumption.
    pub extra: &'a [Vec<i32>],
    /// Only the format and `echo` count here.
    pub options: &'a SolveOptions,
    /// The wall-clock time after which the solver is killed.
    pub timeout: Duration,
}

/// How a run of a solver has ended.
pub enum RunEnding {
    /// The solver claims this model, which nobody has checked yet.
    Model(PrintedModel),
    /// The solver claims that there is no model, and the check has found no fault in its proof.
    Refuted(Report),
    /// The answer is unknown.
    Failed(Solution),
}

/// A solver's claim, with its model if it has one.
enum SolverEnding {
    Satisfiable(PrintedModel),
    Unsatisfiable,
    Failed(Fault),
}

/// A solver's proof, while the solver writes it.
#[derive(Clone)]
pub struct LiveProof {
    pipe: NamedPipe,
    /// The control for the work on this proof. It is stopped once the proof is of no use.
    pub control: Control,
}

impl LiveProof {
    /// The bytes of the proof. They can be read only once.
    pub fn source(&self) -> Source {
        Source::new(PROOF, self.pipe.clone())
    }

    /// Throws the rest of the proof away, and returns when the solver has ended.
    pub fn wait_for_solver(&self) {
        self.pipe.drain();
    }
}

impl SolverRun<'_> {
    /// Runs the solver, and meanwhile `check` on this thread. When this returns, the solver and its
    /// process group have ended, and its files are removed.
    pub fn run(
        &self,
        control: &Control,
        check: impl FnOnce(&LiveProof) -> Result<Report>,
    ) -> Result<RunEnding> {
        let folder = Folder::create()?;
        let formula_path = folder.path().join("formula.cnf");
        let file = File::create(&formula_path).map_err(cannot_write)?;
        let variables = self.formula.write(self.extra, file, control)?.variables;
        let call = Invocation {
            formula: &formula_path,
            proof: &(folder.path().join("proof")).with_extension(self.options.format.name()),
            timeout: self.timeout,
            most_output: MOST_OUTPUT + MODEL_BYTES_PER_VARIABLE * variables,
        };
        let monitor = Arc::new(ProofMonitor::new(control, &self.formula.warnings));
        let nested = control.nested(monitor.clone());
        let proof = LiveProof {
            pipe: NamedPipe::create(call.proof, nested.stop()).map_err(cannot_write)?,
            control: nested,
        };

        // When the solver is to be killed because the check has failed.
        let deadline = OnceLock::new();
        let tick = || {
            monitor.solving(proof.pipe.bytes_read());
            let is_over = deadline.get().is_some_and(|&end| Instant::now() >= end);
            is_over.then(|| FaultKind::WrongProof.because("the solver was stopped"))
        };
        let supervise = || {
            let _guard = StopOnPanic(control.stop());
            let ending = control.timed("solving", || self.follow(&call, variables, tick, control));
            monitor.solver_has_ended();
            if !matches!(ending, Ok(SolverEnding::Unsatisfiable)) {
                proof.control.stop().raise(Reason::Cancelled);
            }
            let finished = proof
                .pipe
                .finish()
                .context(|| format!("cannot read {PROOF}"));
            finished.inspect_err(|_| proof.control.stop().raise(Reason::Cancelled))?;
            ending
        };
        let (ending, checked) = thread::scope(|scope| {
            let _guard = StopOnPanic(control.stop());
            let solver = spawn_scoped(scope, supervise).context(|| "cannot start the solver")?;
            let checked = check(&proof);
            // The error of a check that was cancelled says nothing.
            let is_cancelled = checked.is_err() && proof.control.proceed().is_err();
            if !checked.as_ref().is_ok_and(|it| it.failure().is_none()) {
                deadline.get_or_init(|| Instant::now() + TIME_TO_END);
            }
            proof.wait_for_solver();
            let ending = (solver.join()).unwrap_or_else(|bug| panic::resume_unwind(bug))?;
            Ok::<_, Error>((ending, (!is_cancelled).then_some(checked)))
        })?;
        conclude(ending, checked, proof.pipe.bytes_read())
    }

    /// Starts the solver, and reads its output until it has ended or is killed. `tick` is called
    /// every few milliseconds, and may return a fault for which to kill it.
    fn follow(
        &self,
        call: &Invocation<'_>,
        variables: u64,
        tick: impl Fn() -> Option<Fault>,
        control: &Control,
    ) -> Result<SolverEnding> {
        let longest_answer = LONGEST_ANSWER + MODEL_BYTES_PER_VARIABLE * variables;
        let mut transcript = Transcript::new(longest_answer, self.options.echo.then_some(control));
        let exit = self.command.run(call, control.stop(), |printed| {
            let fault = match printed {
                Some((stream, bytes)) => transcript.take(stream, bytes).err(),
                None => tick(),
            };
            fault.map_or(ControlFlow::Continue(()), |it| ControlFlow::Break(Ok(it)))
        })?;
        transcript.finish();

        let output = &transcript.answer;
        let ending = match exit.and_then(|exit| output::best_guess(exit, output)) {
            Ok(Claimed::Unsatisfiable) => Ok(SolverEnding::Unsatisfiable),
            Ok(Claimed::Satisfiable) => PrintedModel::read(output)
                .map(|model| SolverEnding::Satisfiable(model.up_to(variables))),
            Err(fault) => Err(transcript.with_last_message(fault)),
        };
        Ok(ending.unwrap_or_else(SolverEnding::Failed))
    }
}

/// Stops the run if its thread panics, as a caller's monitor may. The other thread would otherwise
/// wait for this one for ever.
struct StopOnPanic<'a>(&'a Stop);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.raise(Reason::Cancelled);
        }
    }
}

/// Joins what the solver has said with what the check has found, if that was not cancelled. A model
/// needs no proof. Otherwise a failure of the check came first, and is the cause.
fn conclude(
    ending: SolverEnding,
    checked: Option<Result<Report>>,
    proof_bytes: u64,
) -> Result<RunEnding> {
    let fault = match (ending, checked) {
        (SolverEnding::Satisfiable(model), _) => return Ok(RunEnding::Model(model)),
        (_, Some(Err(error))) => match &error {
            Error::Malformed { name, .. } if name == PROOF => {
                FaultKind::UnreadableProof.because(error)
            }
            _ => return Err(error),
        },
        (_, Some(Ok(mut report))) if report.failure().is_some() && proof_bytes > 0 => {
            // A stream that has failed has not counted its bytes.
            (report.summary.iter_mut()).for_each(|summary| summary.bytes_read = proof_bytes);
            let answer = Answer::Unknown(FaultKind::WrongProof);
            return Ok(RunEnding::Failed(Solution { answer, report }));
        }
        (SolverEnding::Failed(fault), _) => fault,
        (SolverEnding::Unsatisfiable, Some(Ok(report))) => match report.failure() {
            None => return Ok(RunEnding::Refuted(report)),
            Some(_) => {
                FaultKind::NoProof.because("the solver says unsatisfiable, but wrote no proof")
            }
        },
        (SolverEnding::Unsatisfiable, None) => return Err(Error::Cancelled),
    };
    Ok(RunEnding::Failed(Solution::of_fault(fault)))
}
