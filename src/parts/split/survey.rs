//! What the first pass leaves for the second.

use std::io;
use std::path::Path;

use drat2lrat_elaborator::{Format, StepKind};

use super::plan::Plan;
use crate::error::Result;
use crate::rewrite::origins::{Origin, OriginWriter};
use crate::rewrite::spool::Spool;

/// What was split.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// The format of the parts.
    pub format: Format,
    /// The additions in them.
    pub lemmas: u64,
    /// The deletion steps in them.
    pub deletions: u64,
    /// The deletions of units and their reasons that were left out.
    pub ignored_deletions: u64,
    /// Whether the proof claims to refute the formula.
    pub reaches_conflict: bool,
    /// What may be wrong with the proof if a part fails, such as its format.
    pub likely_cause: Option<String>,
}

/// The notes on the steps that go into parts.
pub struct Survey {
    pub split: Split,
    pub plan: Plan,
    pub origins: OriginWriter<Spool>,
}

impl Survey {
    pub fn start(folder: &Path) -> Result<Self> {
        Ok(Survey {
            split: Split::default(),
            plan: Plan::default(),
            origins: OriginWriter::new(Spool::create_in(folder)?),
        })
    }

    pub fn count(&mut self, kind: StepKind, origin: Origin) -> io::Result<()> {
        match kind {
            StepKind::Add => self.split.lemmas += 1,
            StepKind::Delete => self.split.deletions += 1,
        }
        self.origins.write(origin)
    }
}
