//! The ids of the core's clauses in the output.
//!
//! The formula's clauses keep their ids. The trusted clauses come next, then the copies of the
//! formula's clauses that repeat a literal, and then the lemmas, without gaps. So a new id is a rank
//! in a set, and takes a bit to know.

use std::ops::Range;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::interface::error::Error;
use crate::proof_log::proof::Proof;

#[derive(Debug)]
pub(super) struct Numbering {
    /// The runs of the trusted clauses. There are none if the proof has no such clause.
    trusted: Vec<Run>,
    lemmas: Vec<Run>,
}

/// 32 neighbouring clauses.
#[derive(Clone, Copy, Debug, Default)]
struct Run {
    /// A bit for each of the clauses that gets a new id.
    renumbered: u32,
    /// The new id of the first clause whose bit is set.
    first: u32,
}

impl Run {
    /// Whether a clause of this run gets a new id, and that id if so.
    #[inline]
    fn find(self, clause: ClauseId) -> (bool, u32) {
        let bit = 1 << (clause.0 % 32);
        let rank = (self.renumbered & (bit - 1)).count_ones();
        (self.renumbered & bit != 0, self.first + rank)
    }
}

impl Numbering {
    pub(super) fn new(proof: &Proof, members: &ClauseSet) -> Result<Self, Error> {
        let mut fresh = proof.lemmas.start.0..u32::MAX;
        let mut trusted = Vec::new();
        if !proof.trusted.is_empty() {
            let needed = proof.trusted.iter().filter(|&it| members.contains(it));
            trusted = renumber(proof, needed, &mut fresh)?;
        }
        let is_lemma = |&it: &ClauseId| !proof.keeps_id(it) && !proof.trusted.contains(it);
        let lemmas = renumber(proof, members.iter().filter(is_lemma), &mut fresh)?;
        Ok(Numbering { trusted, lemmas })
    }

    /// The id in the output of a clause of the core.
    #[inline]
    pub(super) fn id(&self, clause: ClauseId) -> u32 {
        let run = clause.index() / 32;
        if let Some((true, id)) = self.trusted.get(run).map(|run| run.find(clause)) {
            return id;
        }
        let (is_renumbered, id) = self.lemmas[run].find(clause);
        // Clauses of the formula and lemmas alternate unpredictably in the hints.
        std::hint::select_unpredictable(is_renumbered, id, clause.0)
    }
}

/// Gives the next of the `fresh` ids to each of the `clauses`, which ascend.
fn renumber(
    proof: &Proof,
    clauses: impl Iterator<Item = ClauseId>,
    fresh: &mut Range<u32>,
) -> Result<Vec<Run>, Error> {
    let mut runs = vec![Run::default(); proof.log.end().index() / 32 + 1];
    for clause in clauses {
        let id = fresh.next().ok_or(Error::TooManyClauses)?;
        let run = &mut runs[clause.index() / 32];
        if run.renumbered == 0 {
            run.first = id;
        }
        run.renumbered |= 1 << (clause.0 % 32);
    }
    Ok(runs)
}
