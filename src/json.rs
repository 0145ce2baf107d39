//! A failure and its explanation in JSON, as `docs/commands.md` describes it, and the state of cubes.
//!
//! This is the only place that turns them into fields. The command prints the object, and the
//! Python package builds its classes from it.

use drat2lrat_elaborator::{Deletion, Explanation, Position, Witness};
use serde_json::{Value, json};

use crate::cube_status::{CubeCounts, OpenCube};
use crate::failure::Failure;

/// The fields `cubes` and `open_cubes` of the command's report.
pub fn cubes_as_json(counts: CubeCounts, open: &[OpenCube]) -> [(&'static str, Value); 2] {
    let as_json = |cube: &OpenCube| {
        json!({
            "literals": cube.literals,
            "index": cube.index,
            "is_cover": cube.is_cover,
            "reason": cube.reason,
        })
    };
    let counts = json!({
        "done": counts.done,
        "open": counts.open,
        "split": counts.split,
        "resumed": counts.resumed,
        "total": counts.total,
    });
    [
        ("cubes", counts),
        ("open_cubes", open.iter().map(as_json).collect()),
    ]
}

/// The object that the command's report has under the key `failure`.
pub fn failure_as_json(failure: &Failure, explanation: Option<&Explanation>) -> Value {
    let mut object = match &failure.step {
        Some(step) => step_as_json(step.number, step.position, "lemma", &step.literals),
        None => json!({"step": null, "line": null, "lemma": null}),
    };
    object["reason"] = failure.reason.as_str().into();
    if let Some(cause) = &failure.likely_cause {
        object["likely_cause"] = cause.as_str().into();
    }
    if let Some(explanation) = explanation {
        add_evidence(&mut object, explanation);
    }
    object
}

/// A step of the proof, with its literals under `key`. In a binary file `line` is null, and `byte`
/// is set.
fn step_as_json(step: u64, position: Position, key: &str, literals: &[i32]) -> Value {
    match position {
        Position::Line(line) => json!({"step": step, "line": line, key: literals}),
        Position::Byte(byte) => json!({"step": step, "line": null, "byte": byte, key: literals}),
    }
}

fn add_evidence(failure: &mut Value, explanation: &Explanation) {
    if let Some(invalid) = &explanation.invalid {
        failure["witness"] = counterexample(&invalid.witness);
        if let Some(first) = invalid.deletions.first() {
            failure["deletion"] = deletion(first);
            failure["deletions"] = invalid.deletions.iter().map(deletion).collect();
        }
    }
    if let Some(missing) = &explanation.missing {
        failure["missing"] = json!({
            "index": missing.index,
            "clause": missing.clause,
            "assignment": missing.assignment,
            "deletions": missing.deletions.iter().map(deletion).collect::<Value>(),
        });
    }
    if let Some(unwanted) = &explanation.unwanted {
        failure["falsified"] =
            json!({"clause": unwanted.clause, "assignment": unwanted.assignment});
    }
    if let Some(left) = &explanation.left {
        failure["left"] = json!({"count": left.count, "clauses": left.clauses});
    }
    if explanation.trusted_first {
        failure["trusted_first"] = true.into();
    }
    failure["conflict"] = explanation.conflict.into();
    failure["cut_off"] = explanation.cut_off.is_some().into();
    failure["absent_deletions"] = explanation.absent_deletions.iter().map(deletion).collect();
}

/// The assignments that show a lemma to be invalid.
fn counterexample(witness: &Witness) -> Value {
    let pivots = witness.pivots.iter().map(|failed| {
        json!({
            "pivot": failed.pivot,
            "candidate": failed.candidate,
            "assignment": failed.assignment,
        })
    });
    let mut object = json!({"assignment": witness.assignment, "pivots": pivots.collect::<Value>()});
    if let Some(failed) = &witness.candidate {
        object["candidate"] = json!({
            "clause": failed.clause,
            "is_lemma": failed.is_lemma,
            "image": failed.image,
            "assignment": failed.assignment,
        });
    }
    if let Some(variable) = witness.two_values {
        object["two_values"] = variable.into();
    }
    object
}

fn deletion(deletion: &Deletion) -> Value {
    step_as_json(deletion.step, deletion.position, "clause", &deletion.clause)
}
