//! `--explain`: the first invalid step and its cause, shortened on screen and whole in JSON.

use anyhow::Result;
use drat2lrat_elaborator::{Deletion, Explanation, Options, Proof, Witness};
use serde_json::{Value, json};

use super::{Narrator, elaboration};
use crate::report::{self, Failure, Step, comment, timed};

/// Reports why a proof failed. An earlier invalid step takes the place of the `failure` at hand.
pub(super) fn report(proof: &Proof, options: &Options, failure: Failure) -> Result<()> {
    let explanation =
        timed("explaining", || proof.explain(options, &Narrator)).map_err(elaboration::error)?;
    let failure = match &explanation.invalid {
        Some(invalid) => invalid.failure.clone().into(),
        None => {
            comment(&failure);
            failure
        }
    };
    failure.report_line();
    explanation.to_string().lines().for_each(comment);
    report::field("failure", to_json(&failure, &explanation));
    Ok(())
}

fn to_json(failure: &Failure, explanation: &Explanation) -> Value {
    let mut object = failure.to_json();
    if let Some(invalid) = &explanation.invalid {
        object["witness"] = witness(&invalid.witness);
        if let Some(first) = invalid.deletions.first() {
            object["deletion"] = deletion(first);
            object["deletions"] = invalid.deletions.iter().map(deletion).collect();
        }
    }
    object["conflict"] = explanation.conflict.into();
    object["cut_off"] = explanation.cut_off.is_some().into();
    object["absent_deletions"] = explanation.absent_deletions.iter().map(deletion).collect();
    object
}

fn witness(witness: &Witness) -> Value {
    let pivots = witness.pivots.iter().map(|failed| {
        json!({
            "pivot": failed.pivot,
            "candidate": failed.candidate,
            "assignment": failed.assignment,
        })
    });
    json!({"assignment": witness.assignment, "pivots": pivots.collect::<Value>()})
}

fn deletion(deletion: &Deletion) -> Value {
    let step = Step {
        number: deletion.step,
        position: deletion.position,
        literals: deletion.clause.clone(),
    };
    step.to_json("clause")
}
