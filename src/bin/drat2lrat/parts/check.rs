//! `check-part`: one part goes to a judge, and the verdict into a receipt.

use std::fs::File;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;
use drat2lrat_elaborator::{Deletions, Options};

use super::digest::{Digest, Tap};
use super::directory::{Directory, Steps, VERSION, parse_count};
use super::receipt::{Digests, Outcome, Receipt, checker_name};
use crate::args::Common;
use crate::certified::Certification;
use crate::convert::trace_back;
use crate::drat::{default_options, elaborate_and_judge};
use crate::files::{Claim, Destination, Input};
use crate::judge::{Decision, Judge};
use crate::report::{self, Failure, Verdict};

const EXAMPLES: &str = "\
Examples:
  drat2lrat check-part parts 3
  seq 8 | xargs -P 4 -n 1 drat2lrat check-part parts -j 1 --certified";

/// The arguments of `check-part`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CheckPart {
    /// The directory of parts
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// The part, counted from 1
    #[arg(value_name = "I", value_parser = parse_count)]
    part: u32,

    #[command(flatten)]
    certification: Certification,
    #[command(flatten)]
    common: Common,
}

impl CheckPart {
    /// Checks the part.
    pub fn run(self) -> Result<Verdict> {
        self.common.start();
        let judge = self.certification.judge(true)?;
        let directory = Directory::open(&self.directory)?;
        let (part, parts) = (self.part, directory.manifest.parts);
        let name = self.directory.display();
        ensure!(
            part <= parts,
            "there is no part {part}: {name} holds {parts}"
        );
        report::comment(format_args!("checking part {part} of {parts}"));
        report::field("part", part);

        let options = default_options(&self.common.resources)?;
        let decision = report::timed("checking", || check(&directory, part, &judge, &options))?;
        let failure = decision.outcome.clone().err();
        let verdict = decision.report();
        failure.inspect(|failure| qualify(failure, &directory));
        Ok(verdict)
    }
}

/// Has a part judged and writes its receipt. A run that ends in an error writes none.
pub fn check(
    directory: &Directory,
    part: u32,
    judge: &Judge,
    options: &Options,
) -> Result<Decision> {
    let start = Instant::now();
    let open = |path: PathBuf| anyhow::Ok(Tap::on(Input::open(&path)?.into()));
    let (formula, formula_tap) = open(directory.formula(part - 1))?;
    let (proof, proof_tap) = open(directory.proof(part))?;
    let (target, target_tap) = open(directory.formula(part))?;
    // Hours of work should not end in a directory that cannot be written.
    Destination::prepare(&directory.receipt(part))?;

    let claim = Claim {
        formula,
        proof,
        target: Some(target),
    };
    let mut decision = match directory.manifest.format {
        Steps::Lrat => judge.decide(claim)?,
        Steps::Drat => {
            let mut options = options.clone();
            options.deletions = Deletions::Strict;
            elaborate_and_judge(claim, &options, judge)?
        }
    };
    let sha256 = Digests {
        formula: formula_tap.finish()?,
        proof: proof_tap.finish()?,
        target: target_tap.finish()?,
    };
    match &mut decision.outcome {
        Err(failure) if failure.step.is_some() => {
            let origins = File::open(directory.origins(part));
            if !origins.is_ok_and(|origins| trace_back(failure, origins)) {
                failure.reason += " (step and position count within the part)";
            }
        }
        // The user has named no target, so a message about one needs this introduction.
        Err(failure) if sha256.target == Digest::of_refuted() => {
            let introduction = "the last part does not reach the empty clause: ";
            failure.reason.insert_str(0, introduction);
        }
        _ => {}
    }

    let receipt = Receipt {
        version: VERSION,
        part,
        outcome: match decision.outcome.clone() {
            Ok(_) => Outcome::VerifiedTransformation,
            Err(failure) => Outcome::NotVerified {
                failure: failure.into(),
            },
        },
        checker: checker_name(decision.certified_by),
        sha256,
        seconds: start.elapsed().as_secs_f64(),
    };
    receipt.write(directory)?;
    Ok(decision)
}

/// Says how a failing step of a part differs from one of a whole run.
pub fn qualify(failure: &Failure, directory: &Directory) {
    let note = match directory.manifest.format {
        Steps::Drat => {
            "parts check lemmas and RAT candidates that a whole run would skip, \
             so the proof may still verify without --parts"
        }
        Steps::Lrat => "the ids are those of the part, which numbers its clauses afresh",
    };
    if failure.step.is_some() {
        report::comment(note);
        report::field("note", note);
    }
}
