//! `drat2lrat-check`: the checker alone, with nothing between it and the files.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use drat2lrat_checker::internal::Program;
use drat2lrat_checker::{check_model, check_with, check_with_extra};

fn main() -> ExitCode {
    let program = Program {
        name: "drat2lrat-check",
        check: |formula, proof, target, options| check_with(formula, proof, target, options),
        check_with_extra: |formula, extra, proof, options| {
            check_with_extra(formula, extra, proof, options)
        },
        check_model: |formula, model, assumptions| check_model(formula, model, assumptions),
    };
    program.main()
}
