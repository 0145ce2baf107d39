//! What a solver says, in the format of the SAT competitions: an `s` line, `v` lines, an exit code.

use std::collections::HashSet;

use super::fault::{Fault, FaultKind};
use crate::formula::Formula;
use crate::sys::child::{Exit, signal_name};
use crate::text::QuotedClause;

/// How many characters of a word in the solver's output a message quotes.
const MOST_QUOTED: usize = 40;

/// What a solver's `s` line says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
}

/// The solver's answer, if it is in order as far as can be told without the proof.
pub fn examine(formula: &Formula, exit: Exit, output: &str) -> Result<Answer, Fault> {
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
    match (answer(output)?, code) {
        (Answer::Satisfiable, 20) => Err(FaultKind::WrongExitCode
            .because("the solver says satisfiable, but its exit code 20 means unsatisfiable")),
        (Answer::Unsatisfiable, 10) => Err(FaultKind::WrongExitCode
            .because("the solver says unsatisfiable, but its exit code 10 means satisfiable")),
        (Answer::Satisfiable, _) => check_model(formula, output).map(|()| Answer::Satisfiable),
        (Answer::Unsatisfiable, _) => Ok(Answer::Unsatisfiable),
    }
}

/// The words on the lines whose first word is `tag`.
fn words<'a>(output: &'a str, tag: &'a str) -> impl Iterator<Item = &'a str> {
    let lines = output.lines().map(str::split_ascii_whitespace);
    (lines.filter_map(move |mut words| (words.next() == Some(tag)).then_some(words))).flatten()
}

fn answer(output: &str) -> Result<Answer, Fault> {
    let mut words = words(output, "s");
    let Some(first) = words.next() else {
        return Err(FaultKind::NoAnswer.because("the solver printed no s line"));
    };
    if let Some(other) = words.find(|&other| other != first) {
        let reason =
            format!("the solver says both {first:.MOST_QUOTED$} and {other:.MOST_QUOTED$}");
        return Err(FaultKind::BadOutput.because(reason));
    }
    match first {
        "SATISFIABLE" => Ok(Answer::Satisfiable),
        "UNSATISFIABLE" => Ok(Answer::Unsatisfiable),
        _ => Err(FaultKind::NoAnswer.because(format!("the solver says {first:.MOST_QUOTED$}"))),
    }
}

/// A model may leave variables out, if every way to complete it satisfies the formula.
fn check_model(formula: &Formula, output: &str) -> Result<(), Fault> {
    let mut model = HashSet::new();
    for word in words(output, "v") {
        let Some(lit) = word.parse::<i32>().ok().filter(|&lit| lit != i32::MIN) else {
            let reason = format!("a v line holds \"{word:.MOST_QUOTED$}\", which is no literal");
            return Err(FaultKind::BadOutput.because(reason));
        };
        if lit != 0 && model.contains(&-lit) {
            let reason = format!("the model holds both {} and {lit}", -lit);
            return Err(FaultKind::WrongModel.because(reason));
        }
        model.insert(lit);
    }

    let holds = |clause: &[i32]| {
        let mut earlier = HashSet::new();
        clause.iter().any(|lit| model.contains(lit))
            || (clause.iter()).any(|&lit| earlier.insert(lit) && earlier.contains(&-lit))
    };
    let Some(index) = formula.clauses.iter().position(|clause| !holds(clause)) else {
        return Ok(());
    };
    if model.is_empty() {
        return Err(
            FaultKind::NoModel.because("the solver says satisfiable, but printed no v line")
        );
    }
    let (number, clause) = (index + 1, QuotedClause(&formula.clauses[index]));
    let reason = format!("the model does not satisfy clause {number}, \"{clause}\"");
    Err(FaultKind::WrongModel.because(reason))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn examined(exit: Exit, output: &str) -> String {
        let formula = Formula::new(vec![vec![1, 2], vec![-1, 3], vec![4, -4]]);
        match examine(&formula, exit, output) {
            Ok(answer) => format!("{answer:?}"),
            Err(fault) => format!("{}: {}", fault.kind, fault.failure),
        }
    }

    #[test]
    fn partial_models_any_layout_and_exit_code_0_are_in_order() {
        for (code, output, answer) in [
            (
                10,
                "c s UNKNOWN\ns SATISFIABLE\nv 1 -2\nv 3 4 0\n",
                "Satisfiable",
            ),
            (0, "v\t-1 2 0\r\nsolved\r\ns SATISFIABLE\r\n", "Satisfiable"),
            (20, "s UNSATISFIABLE", "Unsatisfiable"),
            (0, "s UNSATISFIABLE\ns UNSATISFIABLE\n", "Unsatisfiable"),
        ] {
            assert_eq!(examined(Exit::Code(code), output), answer);
        }
    }

    #[test]
    fn each_fault_is_named() {
        let yes = |model| format!("s SATISFIABLE\n{model}");
        let no = || "s UNSATISFIABLE\n".to_owned();
        for (code, output, start) in [
            (1, no(), "crash: the solver ended with exit code 1"),
            (20, String::new(), "no-answer: the solver printed no s line"),
            (0, "s UNKNOWN".into(), "no-answer: the solver says UNKNOWN"),
            (
                10,
                no(),
                "wrong-exit-code: the solver says unsatisfiable, but",
            ),
            (
                20,
                yes("v 1 3 0"),
                "wrong-exit-code: the solver says satisfiable, but",
            ),
            (
                10,
                no() + &yes(""),
                "bad-output: the solver says both UNSAT",
            ),
            (10, yes("v 1 x"), "bad-output: a v line holds \"x\""),
            (10, yes("v -2147483648"), "bad-output: a v line holds"),
            (10, yes(""), "no-model: the solver says satisfiable, but"),
            (
                10,
                yes("v 1 -1 3 0"),
                "wrong-model: the model holds both 1 and -1",
            ),
            (
                10,
                yes("v 1 2 0"),
                "wrong-model: the model does not satisfy clause 2",
            ),
        ] {
            let message = examined(Exit::Code(code), &output);
            assert!(message.starts_with(start), "{message}");
        }
        let crash = examined(Exit::Signal(libc::SIGSEGV), &no());
        assert_eq!(crash, "crash: the solver died of SIGSEGV");
    }
}
