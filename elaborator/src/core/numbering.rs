//! The ids of the core's clauses in the output.
//!
//! The formula's clauses keep their ids. The copies of those that repeat a literal come next, and
//! then the lemmas, without gaps. So a new id is a rank in a set, and takes a bit to know.

use crate::data::clause::{ClauseId, ClauseSet};
use crate::interface::error::Error;
use crate::proof_log::proof::Proof;

#[derive(Debug)]
pub(super) struct Numbering(Vec<Run>);

/// 32 neighbouring clauses.
#[derive(Clone, Copy, Debug)]
struct Run {
    /// A bit for each of the clauses that gets a new id.
    renumbered: u32,
    /// The new id of the first clause whose bit is set.
    first: u32,
}

impl Numbering {
    pub(super) fn new(proof: &Proof, members: &ClauseSet) -> Result<Self, Error> {
        let empty = Run {
            renumbered: 0,
            first: 0,
        };
        let mut runs = vec![empty; proof.log.end().index() / 32 + 1];
        let mut fresh = proof.lemmas.start.0..u32::MAX;
        for clause in members.iter().filter(|&clause| !proof.keeps_id(clause)) {
            let id = fresh.next().ok_or(Error::TooManyClauses)?;
            let run = &mut runs[clause.index() / 32];
            if run.renumbered == 0 {
                run.first = id;
            }
            run.renumbered |= 1 << (clause.0 % 32);
        }
        Ok(Numbering(runs))
    }

    /// The id in the output of a clause of the core.
    #[inline]
    pub(super) fn id(&self, clause: ClauseId) -> u32 {
        let Run { renumbered, first } = self.0[clause.index() / 32];
        let bit = 1 << (clause.0 % 32);
        let rank = (renumbered & (bit - 1)).count_ones();
        // Clauses of the formula and lemmas alternate unpredictably in the hints.
        std::hint::select_unpredictable(renumbered & bit != 0, first + rank, clause.0)
    }
}
