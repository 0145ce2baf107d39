//! A report as JSON, with the fields of the classes in `_report.py`.

use drat2lrat::text::escaped;
use drat2lrat::{Explanation, Failure, Outcome, Position, Report};
use drat2lrat_elaborator::Deletion;
use serde_json::{Value, json};

pub fn facts(report: &Report, assumptions: &[i32], warnings: &[String]) -> String {
    let (verdict, certifier) = match &report.outcome {
        Outcome::Verified(success) if success.is_transformation() => {
            ("verified-transformation", success.certified_by())
        }
        Outcome::Verified(success) => ("verified", success.certified_by()),
        _ => ("not-verified", None),
    };
    let failed = report.failed_assumptions.as_deref().unwrap_or_default();
    let facts = json!({
        "verified": report.is_verified(),
        "verdict": verdict,
        "assumptions": assumptions,
        "failed_assumptions": report.core.map(|_| failed),
        "certified": certifier.map(|certifier| certifier.name()),
        "counts": counts(report),
        "warnings": warnings.iter().map(escaped).collect::<Vec<_>>(),
        "failure": report.failure().map(failure),
        "explanation": report.explanation.as_ref().map(explanation),
    });
    facts.to_string()
}

/// Without the elaborator's summary, the sizes are those that the checker accepted.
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
    })
}

fn failure(failure: &Failure) -> Value {
    let step = failure.step.as_ref();
    let (line, byte) = step.map_or((None, None), |step| line_or_byte(step.position));
    json!({
        "reason": escaped(&failure.reason),
        "likely_cause": failure.likely_cause.as_ref().map(escaped),
        "text": escaped(failure),
        "step": step.map(|step| step.number),
        "line": line,
        "byte": byte,
        "lemma": step.map(|step| &step.literals),
    })
}

fn explanation(explanation: &Explanation) -> Value {
    let invalid = explanation.invalid.iter();
    let witness = invalid.clone().map(|invalid| &invalid.witness);
    let pivots = witness.clone().flat_map(|it| &it.pivots).map(|failed| {
        json!({
            "pivot": failed.pivot,
            "candidate": failed.candidate,
            "assignment": failed.assignment,
        })
    });
    let candidate = witness
        .clone()
        .find_map(|it| it.candidate.as_ref())
        .map(|failed| {
            json!({
                "clause": failed.clause,
                "is_lemma": failed.is_lemma,
                "image": failed.image,
                "assignment": failed.assignment,
            })
        });
    let missing = explanation.missing.as_ref().map(|missing| {
        json!({
            "index": missing.index,
            "clause": missing.clause,
            "assignment": missing.assignment,
            "deletions": missing.deletions.iter().map(deletion).collect::<Value>(),
        })
    });
    json!({
        "candidate": candidate,
        "two_values": witness.clone().find_map(|it| it.two_values),
        "missing": missing,
        "assignment": witness.flat_map(|it| &it.assignment).collect::<Vec<_>>(),
        "pivots": pivots.collect::<Value>(),
        "deletions": invalid.flat_map(|it| &it.deletions).map(deletion).collect::<Value>(),
        "absent_deletions": explanation.absent_deletions.iter().map(deletion).collect::<Value>(),
        "conflict": explanation.conflict,
        "cut_off": explanation.cut_off.is_some(),
        "text": explanation.to_string().trim_end(),
    })
}

fn deletion(deletion: &Deletion) -> Value {
    let (line, byte) = line_or_byte(deletion.position);
    json!({ "step": deletion.step, "line": line, "byte": byte, "clause": deletion.clause })
}

fn line_or_byte(position: Position) -> (Option<u64>, Option<u64>) {
    match position {
        Position::Line(line) => (Some(line), None),
        Position::Byte(byte) => (None, Some(byte)),
    }
}
