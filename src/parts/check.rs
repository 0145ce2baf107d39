//! `check-part`: one part goes to a judge, and the verdict into a receipt.

use std::fs::{self, File};
use std::path::Path;

use drat2lrat_elaborator::{Deletions, Format, Goal};

use super::directory::{Directory, open_file, write_json};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::failure::Failure;
use crate::io::output::{Destination, commit_durably};
use crate::judge::certified::certifier::Certifier;
use crate::judge::chain::digest::REFUTED;
use crate::judge::chain::receipt::PendingReceipt;
use crate::judge::lrat::Judge;
use crate::report::{Outcome, Report};
use crate::rewrite::origins::trace_back;
use crate::verify::options::Options;

/// What [`check_part`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the part may be wrong"]
pub struct CheckedPart {
    /// The verdict. A failure names its step in the whole proof.
    pub report: Report,
    /// The format of the part.
    pub format: Format,
}

/// Checks one part of a directory, counted from 1, and writes its receipt.
///
/// # Errors
///
/// If there is no such part, or one of its files cannot be read. Then no receipt is written.
pub fn check_part(
    directory: &Path,
    part: u32,
    certified: Option<Certifier>,
    control: &Control,
) -> Result<CheckedPart> {
    control.run(|| {
        let directory = Directory::open(directory)?;
        let (name, count, format) = (
            directory.path().display(),
            directory.count,
            directory.format,
        );
        let judge = Judge::new(certified, format, true)?;
        if !directory.parts().contains(&part) {
            let refusal = format!("there is no part {part}: {name} holds {count}");
            return Err(Error::Usage(refusal));
        }
        control.note(format_args!("checking part {part} of {count}"));
        let report = control.timed("checking", || check(&directory, part, &judge, control))?;
        Ok(CheckedPart { report, format })
    })
}

/// [`check_part`], for a directory that is open.
pub fn check(directory: &Directory, part: u32, judge: &Judge, control: &Control) -> Result<Report> {
    // Hours of work should not end in a directory that cannot be written.
    Destination::prepare(directory.receipt(part), control.stop())?;

    // The target of every part but the last is the clauses that are live at its end, so only the
    // checker needs to read it. If the checker then refuses, the files have changed since the
    // split. A second run, in which the elaborator reads the target too, finds what is missing.
    let is_inner = part < directory.count && !directory.format.is_certificate();
    let goal = match is_inner {
        true => Goal::LiveClauses,
        false => Goal::Conflict,
    };
    let (mut pending, mut report) = decide(directory, part, goal, judge, control)?;
    if is_inner && report.failure().is_some_and(|it| it.step.is_none()) {
        (pending, report) = decide(directory, part, Goal::Conflict, judge, &control.share(1))?;
    }

    let outcome = match &mut report.outcome {
        Outcome::Verified(success) => Ok(*success),
        Outcome::NotVerified(failure) => {
            place_in_whole_proof(failure, directory, part);
            Err(failure.clone())
        }
        _ => Err(Failure::general("no checker has judged the part")),
    };
    let receipt = pending.finish(outcome)?;
    commit_durably([write_json(&directory.receipt(part), &receipt, control)?])?;
    Ok(report)
}

/// Has a part judged. The receipt that is returned has the digests of the bytes that were judged.
fn decide(
    directory: &Directory,
    part: u32,
    goal: Goal,
    judge: &Judge,
    control: &Control,
) -> Result<(PendingReceipt, Report)> {
    let files = [
        open_file(&directory.formula(part - 1), control)?,
        open_file(&directory.proof(part), control)?,
        open_file(&directory.formula(part), control)?,
    ];
    let (pending, claim) = PendingReceipt::start(part, files);
    let report = if directory.format.is_certificate() {
        crate::check::decide(claim, directory.format, judge, control)?
    } else {
        let options = Options {
            format: Some(directory.format),
            deletions: Deletions::Strict,
            goal,
            ..Options::default()
        };
        crate::verify::decide(claim, &options, judge, control)?
    };
    Ok((pending, report))
}

/// Makes a failure name its step in the user's proof, instead of in the part.
fn place_in_whole_proof(failure: &mut Failure, directory: &Directory, part: u32) {
    // A likely cause would be a guess about the part's file, which the user has not written.
    failure.likely_cause = None;
    let target = directory.formula(part);
    if failure.step.is_some() {
        let origins = File::open(directory.origins(part));
        if !origins.is_ok_and(|origins| trace_back(failure, origins)) {
            failure.reason += " (step and position count within the part)";
        }
    } else if fs::metadata(&target).is_ok_and(|file| file.len() == REFUTED.len() as u64)
        && fs::read(&target).is_ok_and(|bytes| bytes == REFUTED.as_bytes())
    {
        // The user has named no target, so a message about one needs this introduction.
        let introduction = "the last part does not reach the empty clause: ";
        failure.reason.insert_str(0, introduction);
    }
}
