//! `drat2lrat-certified`: the proved checker alone, with nothing between it and the files.

#![forbid(unsafe_code)]

use std::process::ExitCode;

use drat2lrat_certified::{check_model, check_with, check_with_extra, job};
use drat2lrat_checker::internal::Program;

fn main() -> ExitCode {
    let program = Program {
        name: "drat2lrat-certified",
        check: |formula, proof, target, options| check_with(formula, proof, target, options),
        check_with_extra: |formula, extra, proof, options| {
            check_with_extra(formula, extra, proof, options)
        },
        check_model: |formula, model, assumptions| check_model(formula, model, assumptions),
    };
    job::serve_if_asked().unwrap_or_else(|| program.main())
}
