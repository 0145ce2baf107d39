//! The library's report on a proof as lines and as JSON fields.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use drat2lrat::json::failure_as_json;
use drat2lrat::{Checked, Explanation, Failure, Outcome, Position, Report, Success};
use serde_json::json;

use super::lines::comment;
use super::record::field;
use super::verdict::Verdict;

static HAS_ASSUMPTIONS: AtomicBool = AtomicBool::new(false);

/// Says that the verdict will be under these assumptions.
pub fn assumptions(literals: &[i32]) {
    HAS_ASSUMPTIONS.store(true, Relaxed);
    comment(format_args!(
        "the verdict is under assumptions: {}",
        listed(literals)
    ));
    field("assumptions", literals);
}

fn listed(literals: &[i32]) -> String {
    match literals {
        [] => "none".to_owned(),
        _ => Vec::from_iter(literals.iter().map(i32::to_string)).join(" "),
    }
}

/// Prints the report of a call that asked a checker, and returns its verdict.
pub fn outcome(report: &Report) -> Verdict {
    outcome_or(report, Verdict::NotVerified)
}

/// Prints the report of a command that has `--explain`, and returns its verdict. That is
/// `if_elaborated` if the elaborator has accepted the proof and no checker was asked.
pub fn elaboration(report: &Report, if_elaborated: Verdict) -> Verdict {
    let verdict = outcome_or(report, if_elaborated);
    if report.failure().is_some() && report.explanation.is_none() && report.core.is_none() {
        comment("--explain finds the first invalid step and its cause");
    }
    verdict
}

fn outcome_or(report: &Report, if_elaborated: Verdict) -> Verdict {
    if HAS_ASSUMPTIONS.load(Relaxed) && report.core.is_some() {
        let failed = report.failed_assumptions.as_deref().unwrap_or_default();
        comment(format_args!("failed assumptions: {}", listed(failed)));
        field("failed_assumptions", failed);
    }
    if let Some(Checked {
        clauses,
        lemmas,
        deletions,
        extra_clauses,
        ..
    }) = report.checked
    {
        comment(format_args!(
            "the checker accepted {lemmas} lemmas and {deletions} deletion steps on {clauses} clauses"
        ));
        let mut counts = json!({"clauses": clauses, "lemmas": lemmas, "deletions": deletions});
        if extra_clauses > 0 {
            comment(format_args!(
                "the checker took {extra_clauses} more clauses on trust"
            ));
            counts["trusted_clauses"] = extra_clauses.into();
        }
        field("checked", counts);
    }
    match &report.outcome {
        Outcome::Verified(it) | Outcome::VerifiedWithTrustedClauses(it) => success(it),
        Outcome::ElaboratedWithTrustedClauses => Verdict::VerifiedWithTrustedClauses,
        Outcome::Elaborated => if_elaborated,
        Outcome::Derivation => Verdict::Derivation,
        Outcome::NotVerified(failure) => {
            explained_failure(failure, report.explanation.as_ref());
            Verdict::NotVerified
        }
        _ => Verdict::NotVerified,
    }
}

/// Names the certified checker if there was one, and returns the verdict.
pub fn success(success: &Success) -> Verdict {
    if let Some(certifier) = success.certified_by() {
        comment(format_args!("certified by {certifier}"));
        field("certified", certifier.name());
    }
    match success.is_model() {
        true => Verdict::VerifiedModel,
        false if success.trusted_clauses() > 0 => Verdict::VerifiedWithTrustedClauses,
        false => Verdict::success(success.is_transformation()),
    }
}

/// Prints a failure, and sets `failure` in JSON.
pub fn failure(failure: &Failure) {
    explained_failure(failure, None);
}

/// Prints a failure with its explanation. Long lists are shortened on screen, and whole in JSON.
fn explained_failure(failure: &Failure, explanation: Option<&Explanation>) {
    if let Some(step) = &failure.step {
        // DRAT-trim's wording. For a binary proof it gives the number of the step as the line.
        let line = match step.position {
            Position::Line(line) => line,
            Position::Byte(_) => step.number,
        };
        comment(format_args!("failed at proof line {line}"));
    }
    if explanation.is_none_or(|it| it.invalid.is_none()) {
        comment(failure);
    }
    if let Some(explanation) = explanation {
        explanation.to_string().lines().for_each(comment);
    }
    failure.likely_cause.iter().for_each(comment);
    field("failure", failure_as_json(failure, explanation));
}
