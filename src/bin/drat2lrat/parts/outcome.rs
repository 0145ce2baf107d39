//! What is printed of a chain of receipts, and of a part that has failed.

use drat2lrat::parts::Joined;
use drat2lrat::{Failure, Format};
use serde_json::json;

use crate::report::{self, Verdict};

/// The text report lists at most this number of gaps. JSON lists all.
const GAPS_SHOWN: usize = 100;

/// Lists every gap, and gives the verdict.
pub fn joined(joined: &Joined) -> Verdict {
    let (parts, valid) = (joined.parts, joined.valid_receipts);
    report::comment(format_args!(
        "{valid} of {parts} parts have a valid receipt"
    ));
    report::field("parts", parts);
    report::field("valid_receipts", valid);

    let mut listed = Vec::new();
    for (index, gap) in joined.gaps.iter().enumerate() {
        let (part, status, reason) = (gap.part, gap.status.to_string(), gap.failure.to_string());
        if index < GAPS_SHOWN {
            report::comment(format_args!("part {part}: {status}: {reason}"));
        } else if index == GAPS_SHOWN {
            let more = joined.gaps.len() - index;
            report::comment(format_args!("and {more} more, which --json lists"));
        }
        listed.push(json!({"part": part, "status": status, "reason": reason}));
    }
    report::field("gaps", listed);

    match &joined.outcome {
        Ok(success) => report::success(success),
        Err(failure) => {
            report::failure(failure);
            qualify(failure, joined.format);
            Verdict::NotVerified
        }
    }
}

/// Says how a failing step of a part differs from one of a whole run.
pub fn qualify(failure: &Failure, format: Format) {
    const CHECK_MORE: &str = "parts check lemmas and RAT candidates that a whole run would skip, \
                              so the proof may still verify without --parts";
    if failure.step.is_none() {
        return;
    }
    let note = match format {
        Format::Drat => CHECK_MORE.to_owned(),
        Format::Dpr | Format::Dsr => format!(
            "{CHECK_MORE}; and only a whole run tries again with every deletion honoured: if the \
             proof was split without --strict, try that"
        ),
        _ => "the ids are those of the part, which numbers its clauses afresh".to_owned(),
    };
    report::comment(&note);
    report::field("note", note);
    if !format.is_certificate() {
        report::comment(
            "without --parts, --explain finds the first invalid step and its cause, \
             if verify is also given --all-lemmas",
        );
    }
}
