//! What the backward pass has settled: the core so far, and its hints.

use crate::core::hints::{HintWriter, Record};
use crate::engine::{CANDIDATE, Justification, Window};
use crate::options::Claim;
use crate::store::{ClauseId, ClauseSet};
use crate::{Error, Options, Proof, Scope, Statistics};

#[derive(Debug)]
pub(super) struct Ledger<'a> {
    proof: &'a Proof,
    /// Whether to go on after a failure, in search of the first.
    seeks_first: bool,
    /// The lemmas that no worker has claimed.
    pub(super) unclaimed: Window,
    pub(super) core: ClauseSet,
    /// The core in the order it grew, so that each worker can catch up.
    pub(super) joined: Vec<ClauseId>,
    pub(super) hints: HintWriter,
    pub(super) statistics: Statistics,
    /// The earliest lemma found invalid.
    pub(super) failure: Option<ClauseId>,
    kept: Vec<ClauseId>,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(proof: &'a Proof, options: &Options) -> Self {
        let mut core = ClauseSet::default();
        let joined = proof
            .goals
            .iter()
            .flatten()
            .copied()
            .filter(|&goal| core.insert(goal))
            .collect();
        Ledger {
            proof,
            seeks_first: options.scope == Scope::All && options.claim == Claim::Derivable,
            unclaimed: proof.lemmas.start..proof.store.end(),
            core,
            joined,
            hints: HintWriter::new(options.hint_memory),
            statistics: Statistics::default(),
            failure: None,
            kept: Vec::new(),
        }
    }

    /// Whether a lemma can still change the verdict. After a failure, only an earlier one of its
    /// kind can, where the first is asked for: among all lemmas, or among the clauses of the target.
    #[inline]
    pub(super) fn cares_for(&self, lemma: ClauseId) -> bool {
        self.failure.is_none() || self.seeks_first || lemma >= self.proof.lemmas.end
    }

    /// Hands out the latest lemmas that are left, at most `size` of them.
    pub(super) fn claim(&mut self, size: usize) -> Option<Window> {
        let Window { start: first, end } = self.unclaimed;
        if first == end || !self.cares_for(ClauseId(end.0 - 1)) {
            return None;
        }
        self.unclaimed.end = first.max(ClauseId(end.0.saturating_sub(size as u32)));
        Some(self.unclaimed.end..end)
    }

    /// Enters a core lemma, and marks the clauses that its hints name.
    #[inline]
    pub(super) fn enter(
        &mut self,
        lemma: ClauseId,
        justification: Justification,
    ) -> Result<(), Error> {
        let mut justification = Justification { ..justification };
        if justification.pivot.is_some() {
            keep_core_candidates(justification, self.proof, &self.core, &mut self.kept);
            justification.hints = &self.kept;
            self.statistics.rat_lemmas += 1;
        }
        let before = self.joined.len();
        let hints = justification.hints.iter().copied();
        self.joined
            .extend(hints.filter(|&hint| hint != CANDIDATE && self.core.insert(hint)));
        self.statistics.resolutions += justification.hints.len() as u64;
        // Going backward, a clause's first use is its last.
        self.hints.push(Record {
            lemma,
            justification,
            released: &self.joined[before..],
        })
    }
}

/// Copies a RAT step's hints without the candidates that the LRAT proof will have deleted.
fn keep_core_candidates(
    justification: Justification,
    proof: &Proof,
    core: &ClauseSet,
    kept: &mut Vec<ClauseId>,
) {
    let (shared, candidates) = justification.parts();
    let candidates = candidates.filter(|candidate| core.contains(candidate[0]));
    // They must ascend by LRAT id, and clauses that get a new one come after all that keep theirs.
    let early = candidates
        .clone()
        .filter(|candidate| proof.keeps_id(candidate[0]));
    let late = candidates.filter(|candidate| !proof.keeps_id(candidate[0]));
    kept.clear();
    for candidate in early.chain(late) {
        if kept.is_empty() {
            kept.extend_from_slice(shared);
        }
        kept.push(CANDIDATE);
        kept.extend_from_slice(candidate);
    }
}
