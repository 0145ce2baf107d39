//! One task, from its subproblem to its ending.
//!
//! Nothing here is trusted. The solver and the elaborator get a plain copy of the subproblem, and
//! only the judge's `CubeChecker` can make a receipt.

use std::io::Cursor;
use std::path::Path;
use std::time::Duration;

use drat2lrat_elaborator::{Deletions, Format};

use super::certify::{Certification, Certified, LabelledMonitor};
use super::cover::proof_of_cover;
use super::cuber::{extra_clauses, split};
use super::log::LogEntry;
use super::task::{CubeTask, Method, TaskEnding};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::cubes::checker::CubeChecker;
use crate::judge::cubes::cube::{Cube, Subproblem};
use crate::judge::cubes::receipt::{CubeReceipt, HashedFormula};
use crate::judge::input::source::Source;
use crate::proof_format::FormatChoice;
use crate::report::Outcome;
use crate::solve::command::SolverCommand;
use crate::solve::fault::FaultKind;
use crate::solve::plain::PlainFormula;
use crate::solve::run::{LiveProof, RunEnding, SolverRun};
use crate::solve::solution::{Answer, Solution, SolveOptions};
use crate::verify::options::Options;

/// What all workers of a process share.
pub struct SharedWork<'a> {
    /// The formula that the cubes belong to.
    pub formula: &'a HashedFormula,
    plain: PlainFormula,
    pub method: Method,
    solver: Option<SolverCommand>,
    /// How a stored proof is read.
    reading: Options,
    /// Gets the warnings and the details.
    control: &'a Control,
}

impl<'a> SharedWork<'a> {
    /// Reads the formula, and fails if it is malformed.
    pub fn new(formula: &'a HashedFormula, method: Method, control: &'a Control) -> Result<Self> {
        let has_solver = !method.solver.is_empty();
        let solver = has_solver.then(|| SolverCommand::completed(&method.solver));
        let format = method.format.as_deref().map(str::parse).transpose();
        let reading = Options {
            format: format.map_err(|why| Error::Usage(format!("{why}")))?,
            deletions: match method.is_strict {
                true => Deletions::Strict,
                false => Deletions::Lenient,
            },
            explain: true,
            ..Options::default()
        };
        Ok(SharedWork {
            formula,
            plain: PlainFormula::new(formula.input(), control)?,
            solver: solver.transpose()?,
            method,
            reading,
            control,
        })
    }

    /// The claim that `proof` refutes a subproblem, with the ids that the checker gives its clauses.
    fn claim(&self, problem: &Subproblem, proof: Source) -> Claim<Source> {
        Claim::of(self.plain.source(&extra_clauses(problem)), proof, None)
    }
}

/// Does tasks one after the other.
pub struct CubeWorker<'a> {
    shared: &'a SharedWork<'a>,
    checker: CubeChecker<'a>,
    /// Its share of the threads and the memory.
    control: &'a Control,
}

impl<'a> CubeWorker<'a> {
    pub fn new(shared: &'a SharedWork<'a>, control: &'a Control) -> Self {
        CubeWorker {
            shared,
            checker: CubeChecker::new(shared.formula, control),
            control,
        }
    }

    pub fn run(&mut self, task: &CubeTask) -> Result<TaskEnding> {
        let (shared, problem) = (self.shared, &task.problem);
        let control = &self.control.reporting_to(LabelledMonitor {
            outer: shared.control.clone(),
            label: task.label.clone(),
            passes_details: shared.method.echo,
            passes_progress: false,
        });
        let ending = match (&task.proof, &shared.solver) {
            (Some(path), _) => self.check_file(problem, Path::new(path), control),
            (None, Some(solver)) => self.solve(problem, solver, control),
            (None, None) => self.do_without_solver(problem, control),
        };
        ending.map_err(|error| error.within(&task.label))
    }

    fn start(&mut self, problem: &Subproblem, format: Format) -> Result<Certification<'_>> {
        let folder = self.shared.method.certificates.as_ref().map(Path::new);
        let check = self.checker.start(problem, format)?;
        Certification::new(check, format, folder, self.control)
    }

    /// Checks a proof that is complete, as `verify` does.
    fn check(
        &mut self,
        problem: &Subproblem,
        proof: Source,
        options: &Options,
        control: &Control,
    ) -> Result<Certified> {
        let format = FormatChoice::new(options.format, &proof.name).format;
        let claim = self.shared.claim(problem, proof);
        let mut certification = self.start(problem, format)?;
        let report = certification.take_core(claim, options, control)?;
        certification.finish(report)
    }

    fn check_file(
        &mut self,
        problem: &Subproblem,
        path: &Path,
        control: &Control,
    ) -> Result<TaskEnding> {
        let proof = Source::open(path, &mut Files::new(control.stop()))?;
        let name = proof.name.clone();
        match self.check(problem, proof, &self.shared.reading, control) {
            Err(error) if is_damage_in(&name, &error) => {
                Ok(Solution::of_fault(FaultKind::UnreadableProof.because(error)).into())
            }
            certified => certified.map(ending_of),
        }
    }

    /// Without a solver, only a cover can be refuted, and only from its premises.
    fn do_without_solver(&mut self, problem: &Subproblem, control: &Control) -> Result<TaskEnding> {
        let mut reason = "it has no proof, and there is no solver";
        if !problem.premises.is_empty() {
            let proof = Source::new("the cover's proof", Cursor::new(proof_of_cover(problem)));
            if let Ok(receipt) = self.check(problem, proof, &Options::default(), control)? {
                return Ok(TaskEnding::Found(LogEntry::Proved(receipt)));
            }
            reason = "the cubes may leave a gap, and there is no solver";
        }
        Ok(Solution::of_fault(FaultKind::NoAnswer.because(reason)).into())
    }

    fn solve(
        &mut self,
        problem: &Subproblem,
        solver: &SolverCommand,
        control: &Control,
    ) -> Result<TaskEnding> {
        let shared = self.shared;
        let options = SolveOptions {
            format: shared.reading.format.unwrap_or_default(),
            deletions: shared.reading.deletions,
            echo: shared.method.echo,
            ..SolveOptions::default()
        };
        let run = SolverRun {
            command: solver,
            formula: &shared.plain,
            extra: &extra_clauses(problem),
            options: &options,
            timeout: shared.method.cube_time.unwrap_or(Duration::MAX),
        };
        let reading = Options {
            format: Some(options.format),
            encoding_may_change: true,
            ..shared.reading.clone()
        };
        let mut certification = self.start(problem, options.format)?;
        let elaborate = |proof: &LiveProof| {
            let claim = shared.claim(problem, proof.source());
            certification.take_live(claim, &reading, &proof.control)
        };
        match run.run(control, elaborate)? {
            RunEnding::Refuted(report) => certification.finish(report).map(ending_of),
            RunEnding::Model(model) => Ok(TaskEnding::Found(LogEntry::Model {
                formula: shared.formula.digest().clone(),
                literals: model.up_to(shared.plain.header.variables).literals,
            })),
            RunEnding::Failed(unknown) => {
                drop(certification);
                self.split_if_hard(problem, unknown, control)
            }
        }
    }

    /// Hands a subproblem to the cuber, if the solver was stopped or has given up on it.
    fn split_if_hard(
        &self,
        problem: &Subproblem,
        mut unknown: Solution,
        control: &Control,
    ) -> Result<TaskEnding> {
        let (shared, cuber) = (self.shared, &self.shared.method.cuber);
        if !is_hard(&unknown) || cuber.is_empty() {
            return Ok(unknown.into());
        }
        let cubes: Vec<Cube> = match split(cuber, &shared.plain, problem, control)? {
            Ok(cubes) => cubes,
            Err(why) => {
                if let Outcome::NotVerified(failure) = &mut unknown.report.outcome {
                    failure.reason += &format!(", and {why}");
                }
                return Ok(unknown.into());
            }
        };
        let of = CubeReceipt::digest_for(shared.formula, problem);
        Ok(TaskEnding::Found(LogEntry::Split { of, cubes }))
    }
}

/// Whether an answer is unknown through nobody's fault.
pub fn is_hard(unknown: &Solution) -> bool {
    matches!(
        unknown.answer,
        Answer::Unknown(FaultKind::Timeout | FaultKind::NoAnswer)
    )
}

/// Whether an error says that the proof of this name is not in its format.
pub fn is_damage_in(proof: &str, error: &Error) -> bool {
    match error {
        Error::Malformed { name, .. } => name == proof,
        Error::Io { cause, .. } => cause.kind() == std::io::ErrorKind::InvalidData,
        _ => false,
    }
}

fn ending_of(certified: Certified) -> TaskEnding {
    certified.map_or_else(TaskEnding::Failed, |receipt| {
        TaskEnding::Found(LogEntry::Proved(receipt))
    })
}
