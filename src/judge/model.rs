//! Runs the checkers on a model.
//!
//! The model may come from anywhere, since a formula is satisfiable whichever literals satisfy it.
//! The formula and the assumptions must be the caller's.

use drat2lrat_checker as checker;

use super::certified::certifier::Certifier;
use super::input::source::Source;
use super::lrat::Decision;
use super::success::Success;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;

/// Checks that `model` satisfies the formula and the assumptions. It is an error if the formula
/// may have lost clauses.
pub fn decide_model(
    formula: Source,
    model: &[i32],
    assumptions: &[i32],
    certified: Option<Certifier>,
    control: &Control,
) -> Result<Decision> {
    control.proceed()?;
    match certified {
        None => decide_by_checker_crate(formula, model, assumptions),
        Some(other) => Err(Error::Usage(format!(
            "--certified={other} cannot take a model"
        ))),
    }
}

fn decide_by_checker_crate(
    mut formula: Source,
    model: &[i32],
    assumptions: &[i32],
) -> Result<Decision> {
    let report = checker::check_model(&mut formula, model, assumptions);
    let report = report.map_err(|error| Error::of_checker(error, &formula.name))?;
    Ok(Decision {
        outcome: match report.outcome {
            Ok(()) => Ok(Success::of_model(None)),
            Err(refusal) => Err(Failure::of_refusal(refusal)),
        },
        warnings: (report.warnings.iter())
            .map(|warning| format!("{}: {}", formula.name, warning.message))
            .collect(),
        statistics: None,
    })
}
