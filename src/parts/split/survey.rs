//! What the first pass leaves for the second.

use std::path::Path;

use drat2lrat_elaborator::{Format, StepKind};

use super::plan::Plan;
use crate::error::Result;
use crate::rewrite::origins::{Origin, OriginWriter, read_origins};
use crate::rewrite::spool::Spool;
use crate::rewrite::walk::Named;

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

impl Split {
    pub(super) fn count(&mut self, kind: StepKind) {
        match kind {
            StepKind::Add => self.lemmas += 1,
            StepKind::Delete => self.deletions += 1,
        }
    }
}

/// The steps that go into parts, and the notes on them.
pub struct Survey {
    pub steps: Spool,
    /// How many clauses of the formula are spooled before them.
    pub originals: u64,
    pub origins: OriginWriter<Spool>,
    pub plan: Plan,
    pub split: Split,
}

impl Survey {
    pub fn start(folder: &Path) -> Result<Self> {
        Ok(Survey {
            steps: Spool::create_in(folder)?,
            originals: 0,
            origins: OriginWriter::new(Spool::create_in(folder)?),
            plan: Plan::default(),
            split: Split::default(),
        })
    }

    /// The steps and their origins, from the start.
    pub fn read(&mut self) -> Result<(Named<'static>, impl Iterator<Item = Origin> + use<>)> {
        let origins = read_origins(self.origins.get_mut().read_as("the origins")?);
        Ok((self.steps.read_as("the spooled proof")?, origins))
    }
}
