//! What is wrong with the answer that a solver has printed, and with its model.

use std::io::Cursor;

use crate::control::Control;
use crate::error::Result;
use crate::formula::Formula;
use crate::judge::input::source::Source;
use crate::judge::model::decide_model;
use crate::solve::fault::Fault;
pub use crate::solve::output::Claimed;
use crate::solve::output::{self, PrintedModel};
use crate::sys::child::Exit;

/// The solver's answer, if it is in order as far as can be told without the proof.
pub fn examine(
    formula: &Formula,
    exit: Exit,
    output: &[u8],
    control: &Control,
) -> Result<Result<Claimed, Fault>> {
    let model = match output::claimed(exit, output) {
        Ok(Claimed::Satisfiable) => PrintedModel::read(output),
        other => return Ok(other),
    };
    let model = match model {
        Ok(model) => model,
        Err(fault) => return Ok(Err(fault)),
    };
    let formula = Source::new("the formula", Cursor::new(formula.to_dimacs()));
    let decision = decide_model(formula, &model.literals, &[], None, control)?;
    Ok(match decision.outcome {
        Ok(_) => Ok(Claimed::Satisfiable),
        Err(failure) => Err(model.fault(failure)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn examined(exit: Exit, output: &str) -> String {
        let formula = Formula::new(vec![vec![1, 2], vec![-1, 3], vec![4, -4]]);
        match examine(&formula, exit, output.as_bytes(), &Control::default()).unwrap() {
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
            (10, yes("v 1 x"), "bad-output: a v line holds"),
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
