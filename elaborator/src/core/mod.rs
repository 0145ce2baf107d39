//! The finished core, and all that is written from it. The writers never see an engine.

mod clauses;
pub(crate) mod drat;
mod lrat;
mod numbering;
mod schedule;
mod streamed;
mod tracecheck;
mod trusted;
mod twins;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::interface::error::Error;
use crate::interface::monitor::{Monitor, Phase, proceed};
use crate::interface::options::LaneWidth;
use crate::proof_log::proof::Proof;
use crate::proof_log::records::{Record, Records};
use numbering::Numbering;

pub use clauses::{CoreClause, Moment};
pub use drat::{Literals, TrimmedDrat};
pub(crate) use streamed::StreamIds;

/// The clauses and lemmas that a verified proof needs, with their hints.
#[derive(Debug)]
pub struct Core<'a> {
    pub(crate) proof: &'a Proof,
    members: ClauseSet,
    records: Records,
    numbering: Numbering,
    statistics: Statistics,
    work: Work,
    threads: usize,
}

/// A core without its borrow of the proof, so that one value can own both.
#[derive(Clone, Debug)]
pub(crate) struct DetachedCore {
    pub(crate) members: ClauseSet,
    pub(crate) records: Records,
    pub(crate) statistics: Statistics,
    pub(crate) work: Work,
    /// How many threads may write it.
    pub(crate) threads: usize,
}

/// The size of a core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The formula's clauses in it, with the assumptions that it needs.
    pub clauses: u64,
    /// The proof's lemmas in it. The units that propagation derives are not counted.
    pub lemmas: u64,
    /// The number of hints of all its lemmas.
    pub resolutions: u64,
    /// The number of its lemmas that are not RUP.
    pub rat_lemmas: u64,
    /// The trusted clauses in it. If there are any, it says nothing about the formula alone.
    pub trusted_clauses: u64,
}

/// What the backward pass took, in ticks, each of which is about a nanosecond. The counts
/// do not depend on the machine's cores or its load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// How many workers ran.
    pub workers: usize,
    /// The ticks of all workers. Jobs whose hints came too late to be used are not counted.
    pub total: u64,
    /// How long the pass would go on after the proof is read, if each worker had a core.
    pub critical_path: u64,
    /// How many lemmas of the core have the hints that a helper found.
    pub followed: u64,
    /// How many lemmas the main worker had to check although a helper had passed them.
    pub checked_again: u64,
    /// The instructions of the lane engine, if it ran.
    pub lane_width: Option<LaneWidth>,
}

impl<'a> Core<'a> {
    /// The core that a backward pass has found in `proof`.
    pub(crate) fn new(proof: &'a Proof, found: DetachedCore) -> Result<Self, Error> {
        let DetachedCore {
            members,
            records,
            mut statistics,
            work,
            threads,
        } = found;
        (statistics.clauses, statistics.lemmas) = (0, 0);
        let trusted = proof.trusted.iter().filter(|&it| members.contains(it));
        statistics.trusted_clauses = trusted.count() as u64;
        for clause in members.iter() {
            statistics.clauses += u64::from(clause < proof.lemmas.start);
            statistics.lemmas +=
                u64::from(proof.lemmas.contains(&clause) && !proof.derived.contains(clause));
        }
        Ok(Core {
            proof,
            numbering: Numbering::new(proof, &members)?,
            members,
            records,
            statistics,
            work,
            threads,
        })
    }

    /// Lets go of the proof. [`Core::new`] makes the same core again.
    pub(crate) fn detach(self) -> DetachedCore {
        DetachedCore {
            members: self.members,
            records: self.records,
            statistics: self.statistics,
            work: self.work,
            threads: self.threads,
        }
    }

    /// The size of the core.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The counted work of finding the core.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The assumptions that the core needs, in the order they were given.
    pub fn failed_assumptions(&self) -> Vec<i32> {
        let Proof {
            assumptions,
            lemmas,
            ..
        } = self.proof;
        let ids = (lemmas.start.0 - assumptions.len() as u32..).map(ClauseId);
        let needed = ids
            .zip(assumptions)
            .filter(|&(id, _)| self.members.contains(id));
        needed.map(|(_, &literal)| literal).collect()
    }

    /// The id in the LRAT proof of a clause of the core.
    #[inline]
    fn id(&self, clause: ClauseId) -> u32 {
        self.numbering.id(clause)
    }

    /// The formula's clauses that are outside the core, ascending.
    pub(crate) fn unused(&self) -> impl Iterator<Item = ClauseId> {
        ClauseId::each(self.proof.originals()).filter(|&clause| !self.members.contains(clause))
    }

    /// The formula's clauses that are in the core, ascending.
    fn originals(&self) -> impl Iterator<Item = ClauseId> {
        (self.members.iter()).take_while(|&clause| clause < self.proof.lemmas.start)
    }

    /// Shows `visit` each lemma of the core, in the order of the proof.
    fn for_each_lemma(
        &self,
        monitor: &dyn Monitor,
        mut visit: impl FnMut(Record) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut reader = self.records.reader();
        for block in 0..self.records.blocks() {
            self.report(block, monitor)?;
            reader.read(block, &mut visit)?;
        }
        Ok(())
    }

    fn report(&self, block: usize, monitor: &dyn Monitor) -> Result<(), Error> {
        let total = Some(self.records.blocks() as u64);
        proceed(monitor.progress(Phase::Writing, block as u64, total))
    }
}
