//! The core so far, and the hints of its lemmas.
//!
//! Lemmas are entered from last to first, and each marks the clauses that its hints name. So when the
//! backward pass comes to a lemma, it is known whether the core needs it.

use crate::core::Statistics;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::{CANDIDATE, Justification};
use crate::data::lit::Lit;
use crate::interface::error::Error;
use crate::interface::options::Options;
use crate::proof_log::proof::Proof;
use crate::proof_log::records::{Record, RecordWriter};

/// What the backward pass does after a lemma has failed its check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AfterFailure {
    /// It checks no earlier lemma. It does check the rest of the target, to name its first clause
    /// that is missing.
    Stop,
    /// It goes on, in search of the earliest invalid lemma.
    SeekFirst,
    /// It goes on, and notes every invalid lemma.
    NoteAll,
}

#[derive(Debug)]
pub(super) struct CoreBuilder<'a> {
    proof: &'a Proof,
    after_failure: AfterFailure,
    pub(super) core: ClauseSet,
    /// The clauses of the core that propagation tries first: those that hints have named, and the
    /// goals unless they are all live clauses. To prefer all of those would be to prefer none.
    pub(super) preferred: ClauseSet,
    pub(super) records: RecordWriter,
    pub(super) statistics: Statistics,
    /// The invalid lemmas, latest first. Without [`AfterFailure::NoteAll`], only the earliest is kept.
    pub(super) failures: Vec<ClauseId>,
    /// The clauses that the last entry brought into the core, and those that it made preferred.
    joined: Vec<ClauseId>,
    pub(super) promoted: Vec<ClauseId>,
    /// The hints of the last entry that was not RUP, without the groups that it does not need.
    kept: Vec<ClauseId>,
}

impl<'a> CoreBuilder<'a> {
    /// The core starts as the proof's goals.
    pub(super) fn new(proof: &'a Proof, options: &Options, after_failure: AfterFailure) -> Self {
        let core = ClauseSet::of(proof.goals.iter().flatten().copied());
        CoreBuilder {
            proof,
            after_failure,
            preferred: match proof.wants_all_live {
                true => ClauseSet::default(),
                false => core.clone(),
            },
            core,
            records: RecordWriter::new(&proof.log.budget, options.hint_memory),
            statistics: Statistics::default(),
            failures: Vec::new(),
            joined: Vec::new(),
            promoted: Vec::new(),
            kept: Vec::new(),
        }
    }

    /// Notes that a lemma has failed its check.
    pub(super) fn fail(&mut self, lemma: ClauseId) {
        debug_assert!(self.failures.last().is_none_or(|&later| later > lemma));
        if self.after_failure != AfterFailure::NoteAll {
            self.failures.clear();
        }
        self.failures.push(lemma);
    }

    /// Whether the check of a lemma can still change the verdict, after the failures so far.
    #[inline]
    pub(super) fn can_change_verdict(&self, lemma: ClauseId) -> bool {
        self.failures.is_empty()
            || self.after_failure != AfterFailure::Stop
            || lemma >= self.proof.lemmas.end
    }

    /// Enters a core lemma, and marks the clauses that its hints name.
    #[inline]
    pub(super) fn enter(
        &mut self,
        lemma: ClauseId,
        literals: &[Lit],
        justification: Justification,
    ) -> Result<(), Error> {
        debug_assert!(self.core.contains(lemma));
        let mut justification = Justification { ..justification };
        self.joined.clear();
        self.promoted.clear();
        if justification.pivot.is_some() {
            self.keep_core_groups(justification);
            justification.hints = &self.kept;
            self.statistics.rat_lemmas += 1;
        } else {
            self.mark(justification.hints);
        }
        self.statistics.resolutions += justification.hints.len() as u64;
        // Going backward, a clause's first use is its last.
        self.records.push(Record {
            lemma,
            literals,
            justification,
            released: &self.joined,
        })
    }

    /// Copies and marks a step's hints, without the groups of the candidates that the output will
    /// have deleted. A hint that is kept can be such a candidate, and then its group stays too.
    fn keep_core_groups(&mut self, justification: Justification) {
        let (prefix, groups) = justification.parts();
        let mut waiting = Vec::new();
        let mut is_empty = true;
        for group in groups.clone() {
            if !self.core.contains(group[0]) {
                waiting.push(group);
                continue;
            }
            if std::mem::take(&mut is_empty) {
                self.mark(prefix);
            }
            self.mark(&group[1..]);
        }
        let mut next = 0;
        while let (Some(hint), false) = (self.joined.get(next), waiting.is_empty()) {
            next += 1;
            if let Ok(found) = waiting.binary_search_by_key(hint, |group| group[0]) {
                self.mark(&waiting[found][1..]);
            }
        }

        let (proof, core, kept) = (self.proof, &self.core, &mut self.kept);
        kept.clear();
        if is_empty {
            return;
        }
        kept.extend_from_slice(prefix);
        if waiting.is_empty() && proof.repeating.words().is_empty() && proof.trusted.is_empty() {
            return kept.extend_from_slice(&justification.hints[prefix.len()..]);
        }
        // They must ascend by LRAT id: first the clauses that keep theirs, then the trusted ones.
        let mut groups = Vec::from_iter(groups.filter(|group| core.contains(group[0])));
        groups.sort_by_key(|group| (!proof.keeps_id(group[0]), !proof.trusted.contains(group[0])));
        for group in groups {
            kept.push(CANDIDATE);
            kept.extend_from_slice(group);
        }
    }

    #[inline]
    fn mark(&mut self, hints: &[ClauseId]) {
        for &hint in hints {
            if self.preferred.insert(hint) {
                self.promoted.push(hint);
                if self.core.insert(hint) {
                    self.joined.push(hint);
                }
            }
        }
    }
}
