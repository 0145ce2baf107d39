//! A report as JSON, from which `_report.py` builds its classes.
//!
//! The failure and its explanation are in the form that the command prints under `--json`.

use drat2lrat::json::failure_as_json;
use drat2lrat::text::escaped;
use drat2lrat::{Failure, Outcome, Report};
use serde_json::{Value, json};

/// The report, with the `assumptions` that it is under and the `warnings` of its call.
pub fn as_json(report: &Report, assumptions: &[i32], warnings: &[String]) -> String {
    let (verdict, certifier) = match &report.outcome {
        Outcome::Verified(success) if success.is_transformation() => {
            ("verified-transformation", success.certified_by())
        }
        Outcome::Verified(success) if success.is_model() => {
            ("verified-sat", success.certified_by())
        }
        Outcome::Verified(success) => ("verified", success.certified_by()),
        Outcome::VerifiedWithTrustedClauses(success) => {
            ("verified-with-trusted-clauses", success.certified_by())
        }
        _ => ("not-verified", None),
    };
    let explanation = report.explanation.as_ref();
    let failed = report.failed_assumptions.as_deref().unwrap_or_default();
    let object = json!({
        "verified": report.is_verified(),
        "verdict": verdict,
        "assumptions": assumptions,
        "failed_assumptions": report.core.map(|_| failed),
        "certified": certifier.map(|certifier| certifier.name()),
        "counts": counts(report),
        "warnings": warnings.iter().map(escaped).collect::<Vec<_>>(),
        "failure": report.failure().map(|it| failure_as_json(&with_escapes(it), explanation)),
        "failure_text": report.failure().map(escaped),
        "explanation_text": explanation.map(|it| it.to_string().trim_end().to_owned()),
    });
    object.to_string()
}

/// The fields of `Counts`. If no elaborator ran, the sizes are what the checker accepted.
fn counts(report: &Report) -> Value {
    let (read, core, checked) = (report.summary.as_ref(), report.core, report.checked);
    json!({
        "variables": read.map(|it| it.variables),
        "clauses": read.map(|it| it.clauses).or(checked.map(|it| it.clauses)),
        "lemmas": read.map(|it| it.lemmas).or(checked.map(|it| it.lemmas)),
        "deletions": read.map(|it| it.deletions).or(checked.map(|it| it.deletions)),
        "ignored_deletions": read.map(|it| it.ignored_deletions),
        "absent_deletions": read.map(|it| it.absent_deletions),
        "core_clauses": core.map(|it| it.clauses),
        "core_lemmas": core.map(|it| it.lemmas),
        "rat_lemmas": core.map(|it| it.rat_lemmas),
        "resolutions": core.map(|it| it.resolutions),
        "checked_lemmas": checked.map(|it| it.lemmas),
        "trusted_clauses": read.map(|it| it.trusted_clauses).or(checked.map(|it| it.extra_clauses)),
        "core_trusted_clauses": core.map(|it| it.trusted_clauses),
    })
}

/// A copy whose sentences, which may quote a file, are safe to print.
fn with_escapes(failure: &Failure) -> Failure {
    let mut safe = failure.clone();
    safe.reason = escaped(&failure.reason);
    safe.likely_cause = failure.likely_cause.as_ref().map(escaped);
    safe
}
