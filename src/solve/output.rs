//! What a solver says, in the format of the SAT competitions: an `s` line, `v` lines, an exit code.
//!
//! Nothing here is trusted. An answer counts only once a checker has accepted its model or proof.

use bstr::ByteSlice;
use drat2lrat_checker::{Problem, read_model};

use super::fault::{Fault, FaultKind};
use crate::failure::Failure;
use crate::sys::child::{Exit, signal_name};

/// How many characters of a word in the solver's output a message quotes.
const MOST_QUOTED: usize = 40;

/// What a solver claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claimed {
    /// The formula has a model.
    Satisfiable,
    /// It has none.
    Unsatisfiable,
}

/// The claim of a solver that has ended, if its `s` line and its exit code are in order.
pub fn claimed(exit: Exit, output: &[u8]) -> Result<Claimed, Fault> {
    let code = match exit {
        Exit::Code(code) => code,
        Exit::Signal(number) => {
            let name = signal_name(number);
            return Err(FaultKind::Crash.because(format!("the solver died of {name}")));
        }
    };
    if ![0, 10, 20].contains(&code) {
        return Err(FaultKind::Crash.because(format!("the solver ended with exit code {code}")));
    }
    let silence = || Err(FaultKind::NoAnswer.because("the solver printed no s line"));
    match (stated(output).unwrap_or_else(silence)?, code) {
        (Claimed::Satisfiable, 20) => Err(FaultKind::WrongExitCode
            .because("the solver says satisfiable, but its exit code 20 means unsatisfiable")),
        (Claimed::Unsatisfiable, 10) => Err(FaultKind::WrongExitCode
            .because("the solver says unsatisfiable, but its exit code 10 means satisfiable")),
        (claimed, _) => Ok(claimed),
    }
}

/// Like [`claimed`], but takes solvers as they are: some answer with their exit code alone, and
/// some give up with an exit code of their own.
pub fn best_guess(exit: Exit, output: &[u8]) -> Result<Claimed, Fault> {
    match (exit, stated(output)) {
        (Exit::Code(10), None) => Ok(Claimed::Satisfiable),
        (Exit::Code(20), None) => Ok(Claimed::Unsatisfiable),
        (Exit::Code(_), Some(Err(fault))) if fault.kind == FaultKind::NoAnswer => Err(fault),
        _ => claimed(exit, output),
    }
}

/// What the `s` lines say, if there are any.
fn stated(output: &[u8]) -> Option<Result<Claimed, Fault>> {
    let words = lines_of(output, "s").flat_map(|line| words(line).skip(1));
    let mut words = words.map(|word| word.to_str_lossy());
    let first = words.next()?;
    Some(match (&*first, words.find(|other| *other != first)) {
        (_, Some(other)) => Err(FaultKind::BadOutput.because(format!(
            "the solver says both {first:.MOST_QUOTED$} and {other:.MOST_QUOTED$}"
        ))),
        ("SATISFIABLE", _) => Ok(Claimed::Satisfiable),
        ("UNSATISFIABLE", _) => Ok(Claimed::Unsatisfiable),
        _ => Err(FaultKind::NoAnswer.because(format!("the solver says {first:.MOST_QUOTED$}"))),
    })
}

/// The literals on a solver's `v` lines.
#[derive(Debug)]
pub struct PrintedModel {
    pub literals: Vec<i32>,
    /// Whether there is no `v` line. The empty model is still right for some formulas.
    is_missing: bool,
}

impl PrintedModel {
    /// The literals that a solver has printed earlier.
    pub fn of(literals: &[i32]) -> Self {
        PrintedModel {
            literals: literals.to_vec(),
            is_missing: literals.is_empty(),
        }
    }

    /// Reads the `v` lines among all that a solver has printed.
    pub fn read(output: &[u8]) -> Result<Self, Fault> {
        let lines = bstr::join("\n", lines_of(output, "v"));
        let literals = read_model(&lines[..]).map_err(|error| {
            FaultKind::BadOutput.because(match error.problem {
                Problem::Syntax(problem) => format!("a v line holds what is no literal: {problem}"),
                _ => format!("the v lines cannot be read: {error}"),
            })
        })?;
        Ok(PrintedModel {
            literals,
            is_missing: lines.is_empty(),
        })
    }

    /// Orders the literals, and drops repeats and the variables that the solver has introduced
    /// after the formula's last one.
    pub fn up_to(mut self, last_variable: u64) -> Self {
        let literals = &mut self.literals;
        literals.retain(|literal| u64::from(literal.unsigned_abs()) <= last_variable);
        literals.sort_unstable_by_key(|&literal| (literal.unsigned_abs(), literal));
        literals.dedup();
        self
    }

    /// The solver's fault, if a checker has refused this model with `failure`.
    pub fn fault(&self, failure: Failure) -> Fault {
        let kind = FaultKind::WrongModel;
        match self.is_missing {
            true => {
                FaultKind::NoModel.because("the solver says satisfiable, but printed no v line")
            }
            false => Fault { kind, failure },
        }
    }
}

/// Whether the first word of a line is `tag`.
pub(super) fn has_tag(line: &[u8], tag: &str) -> bool {
    let rest = line.trim_ascii_start().strip_prefix(tag.as_bytes());
    rest.is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace))
}

fn lines_of<'a>(output: &'a [u8], tag: &'a str) -> impl Iterator<Item = &'a [u8]> {
    output.lines().filter(move |line| has_tag(line, tag))
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    (line.split(u8::is_ascii_whitespace)).filter(|word| !word.is_empty())
}
