//! From a formula and a solver to a certified answer.
//!
//! This file is trusted. The proved checker must get the formula as it was first read, with the
//! caller's assumptions, and an answer must come only from its success.

use std::ffi::OsStr;
use std::time::Duration;

use drat2lrat_elaborator::{Format, Timing};

use super::command::SolverCommand;
use super::output::PrintedModel;
use super::plain::PlainFormula;
use super::run::{LiveProof, RunEnding, SolverRun};
use super::solution::{Answer, Solution, SolveOptions, with_advice_to_keep};
use crate::claim::{Claim, Input};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::certified::certifier::Certifier;
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::judge::lrat::Judge;
use crate::judge::model::certify_model;
use crate::judge::open::{admit_assumptions, follow};
use crate::report::Report;
use crate::verify::elaborate::elaborate;
use crate::verify::options::Options;
use crate::verify::outputs::{OutputWriter, Outputs};
use crate::verify::stream::stream_checked;

/// Runs a SAT solver, and returns its answer only if the proved checker confirms it.
///
/// `solver` is a program and its arguments, in which `{cnf}` and `{proof}` stand for its two files.
/// One that is not mentioned is appended. The proof goes through a named pipe, and is checked while
/// the solver runs. The `outputs` are written only after an
/// unsatisfiable answer.
///
/// ```
/// use drat2lrat::{Answer, Control, Input, Outputs, SolveOptions, solve};
///
/// let formula = Input::clauses("formula", &[[1, 2], [-1, 2], [1, -2], [-1, -2]])?;
/// // This stands in for a real solver, such as ["kissat"].
/// let solver = ["sh", "-c", "echo 2 0 > {proof}; echo s UNSATISFIABLE"];
/// let options = SolveOptions::default();
/// let solution = solve(formula, &solver, &options, Outputs::default(), &Control::default())?;
/// assert_eq!(solution.answer, Answer::Unsatisfiable);
/// # Ok::<(), drat2lrat::Error>(())
/// ```
///
/// # Errors
///
/// If the formula cannot be read or is malformed, the solver cannot be started, an output cannot be
/// written, or `control` stops the call. Also if the solver finds a model of a formula that may
/// have lost clauses. A solver that fails or lies is an unknown answer, not an error.
pub fn solve(
    formula: impl Into<Input>,
    solver: &[impl AsRef<OsStr>],
    options: &SolveOptions,
    outputs: Outputs<'_>,
    control: &Control,
) -> Result<Solution> {
    let command = SolverCommand::completed(solver)?;
    if options.format == Format::Grit {
        return Err(Error::Usage("a solver's proof cannot be GRIT".into()));
    }
    let judge = Judge::new(Some(Certifier::Coq), options.format, false)?;
    control.run(|| {
        admit_assumptions(&options.assumptions, control)?;
        let mut files = Files::new(control.stop());
        let formula = Source::open(formula, &mut files)?;
        let writer = OutputWriter::new(outputs, &mut files, control)?;
        let formula = HeldInput::read(follow(formula, "reading the formula", control))?;
        let run = SolverRun {
            command: &command,
            formula: &PlainFormula::new(&formula, control)?,
            extra: &Vec::from_iter(options.assumptions.iter().map(|&literal| vec![literal])),
            options,
            timeout: Duration::MAX,
        };
        let check = |proof: &LiveProof| {
            let mut claim = Claim::of(formula.source(), proof.source(), None);
            claim.assumptions.clone_from(&options.assumptions);
            check_proof(claim, proof, options, writer, &judge)
        };
        match run.run(control, check)? {
            RunEnding::Model(model) => {
                solution_of_model(&formula, model, &options.assumptions, control)
            }
            RunEnding::Refuted(report) if report.is_verified() => {
                let answer = Answer::Unsatisfiable;
                Ok(Solution { answer, report })
            }
            RunEnding::Refuted(_) => Err(Error::Bug("it was not asked".into())),
            RunEnding::Failed(solution) => Ok(solution),
        }
    })
}

/// Checks the proof as a stream. If outputs are wanted, it is checked as `verify` does instead, which
/// keeps it until the core is known.
fn check_proof(
    mut claim: Claim<Source>,
    proof: &LiveProof,
    options: &SolveOptions,
    writer: OutputWriter<'_>,
    judge: &Judge,
) -> Result<Report> {
    let control = &proof.control;
    let options = Options {
        format: Some(options.format),
        deletions: options.deletions,
        encoding_may_change: true,
        explain: true,
        timing: Timing::Fastest,
        ..Options::default()
    };
    if !writer.needs_proof() {
        return stream_checked(claim, &options, judge, control).map(with_advice_to_keep);
    }
    claim.proof = follow(claim.proof, "reading the proof", control);
    // The outputs must not appear if the solver goes on to crash, or to claim a model.
    let live = proof.clone();
    let writer = writer.committing_after(move || live.wait_for_solver(), control);
    elaborate(claim, &options, writer, Some(judge), control)
}

/// Lets the proved checker decide whether a solver's model satisfies formula and assumptions.
pub fn solution_of_model(
    formula: &HeldInput,
    model: PrintedModel,
    assumptions: &[i32],
    control: &Control,
) -> Result<Solution> {
    let decide = || certify_model(formula, &model.literals, assumptions, control);
    let decision = control.timed("checking the model", decide)?;
    Ok(match decision.outcome {
        Ok(_) => Solution {
            answer: Answer::Satisfiable(model.literals),
            report: Report::of_decision(decision),
        },
        Err(failure) => Solution::of_fault(model.fault(failure)),
    })
}
