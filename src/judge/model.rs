//! Runs the checkers on a model.
//!
//! The model may come from anywhere, since a formula is satisfiable whichever literals satisfy it.
//! The formula and the assumptions must be the caller's.

use drat2lrat_certified::job::{self, Job, Kind, Reply};
use drat2lrat_checker as checker;

use super::certified::certifier::Certifier;
use super::certified::piped::out_of_turn;
use super::certified::proved::{NAME, ProvedChecker};
use super::input::held::HeldInput;
use super::input::source::Source;
use super::lrat::Decision;
use super::success::Success;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::sys::error::Context;

/// Checks that `model` satisfies the formula and the assumptions. It is an error if the formula
/// may have lost clauses.
pub fn decide_model(
    formula: Source,
    model: &[i32],
    assumptions: &[i32],
    certified: Option<Certifier>,
    control: &Control,
) -> Result<Decision> {
    match certified {
        None => decide_by_checker_crate(formula, model, assumptions),
        Some(Certifier::Coq) => {
            certify_model(&HeldInput::read(formula)?, model, assumptions, control)
        }
        Some(other) => Err(Error::Usage(format!(
            "--certified={other} cannot take a model; use --certified=coq"
        ))),
    }
}

/// Like [`decide_model`] with the proved checker. The checker crate goes first, since it words the
/// refusals and the warnings, and a success needs both.
pub fn certify_model(
    formula: &HeldInput,
    model: &[i32],
    assumptions: &[i32],
    control: &Control,
) -> Result<Decision> {
    let mut decision = decide_by_checker_crate(formula.source(), model, assumptions)?;
    if decision.outcome.is_err() {
        return Ok(decision);
    }
    let job = Job {
        kind: Kind::Model,
        format: checker::Format::Lrat,
    };
    let mut proved = ProvedChecker::start(job, assumptions, control)?;
    for section in [formula.as_ref(), &job::numbers(model)] {
        (proved.send_section(section)).context(|| format!("cannot write to {NAME}"))?;
    }
    decision.outcome = match proved.reply()? {
        Reply::Accepted(_) => Ok(Success::of_model(Some(Certifier::Coq))),
        Reply::Refused(why) | Reply::Malformed(_, why) => Err(Failure::general(format_args!(
            "{NAME} refuses the model: {why:?}"
        ))),
        other => return Err(out_of_turn(&other)),
    };
    Ok(decision)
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
