//! The finished core, which is all that the writers see.

mod clauses;
mod drat;
pub(crate) mod hints;
mod lrat;
mod numerals;
mod schedule;
mod tracecheck;

pub use clauses::Moment;
pub use drat::{Literals, TrimmedDrat};

use crate::monitor::proceed;
use crate::store::{ClauseId, ClauseSet};
use crate::{Error, Monitor, Phase, Proof};
use hints::{Hints, Record};

/// The clauses and lemmas that a verified proof needs, with their hints.
#[derive(Debug)]
pub struct Core<'a> {
    pub(crate) proof: &'a Proof,
    pub(crate) members: ClauseSet,
    hints: Hints,
    /// The LRAT id under which each member serves as a hint.
    ids: Vec<u32>,
    statistics: Statistics,
    threads: usize,
}

/// The size of a core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The formula's clauses in it.
    pub clauses: u64,
    /// The proof's lemmas in it. The units that propagation derives are not counted.
    pub lemmas: u64,
    /// Its hints.
    pub resolutions: u64,
    /// Its RAT steps.
    pub rat_lemmas: u64,
}

impl<'a> Core<'a> {
    /// Numbers the members: the formula's clauses keep their ids, the copies of those that repeat a
    /// literal come next, and then the lemmas, without gaps.
    pub(crate) fn new(
        proof: &'a Proof,
        members: ClauseSet,
        hints: Hints,
        mut statistics: Statistics,
        threads: usize,
    ) -> Result<Self, Error> {
        let mut ids = vec![0; proof.store.end().index()];
        let mut fresh = proof.lemmas.start.0..u32::MAX;
        for clause in members.iter() {
            statistics.clauses += u64::from(clause < proof.lemmas.start);
            statistics.lemmas +=
                u64::from(proof.lemmas.contains(&clause) && !proof.derived.contains(clause));
            ids[clause.index()] = match proof.keeps_id(clause) {
                true => clause.0,
                false => fresh.next().ok_or(Error::TooManyClauses)?,
            };
        }
        Ok(Core {
            proof,
            members,
            hints,
            ids,
            statistics,
            threads,
        })
    }

    /// The size of the core.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// A member's id in the LRAT proof.
    #[inline]
    pub(crate) fn id(&self, clause: ClauseId) -> u32 {
        self.ids[clause.index()]
    }

    /// Shows `visit` each lemma of the core, in the order of the proof.
    pub(crate) fn for_each_lemma(
        &self,
        monitor: &dyn Monitor,
        mut visit: impl FnMut(Record) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut words = Vec::new();
        for block in 0..self.hints.blocks() {
            self.report(block, monitor)?;
            self.hints
                .read(block, &mut words)?
                .try_for_each(&mut visit)?;
        }
        Ok(())
    }

    fn report(&self, block: usize, monitor: &dyn Monitor) -> Result<(), Error> {
        proceed(monitor.progress(
            Phase::Writing,
            block as u64,
            Some(self.hints.blocks() as u64),
        ))
    }
}
