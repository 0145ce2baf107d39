//! `check-part`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use drat2lrat::parts;

use super::count::parse_count;
use super::outcome;
use crate::common::{Certification, Common};
use crate::report::{self, Verdict};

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
        let control = self.common.start();
        report::field("part", self.part);
        let certified = self.certification.certified;
        let checked = parts::check_part(&self.directory, self.part, certified, &control)?;
        let verdict = report::outcome(&checked.report);
        if let Some(failure) = checked.report.failure() {
            outcome::qualify(failure, checked.format);
        }
        Ok(verdict)
    }
}
