//! What the backward pass has settled: the core so far, and its hints.

use super::task::Task;
use crate::core::Statistics;
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::justification::{CANDIDATE, Justification};
use crate::data::lit::Lit;
use crate::interface::error::Error;
use crate::interface::options::{Claim, Scope};
use crate::proof_log::proof::Proof;
use crate::proof_log::records::{Record, RecordWriter};

#[derive(Debug)]
pub(super) struct Ledger<'a> {
    proof: &'a Proof,
    /// Whether to go on after a failure, in search of the first.
    seeks_first: bool,
    pub(super) core: ClauseSet,
    pub(super) records: RecordWriter,
    pub(super) statistics: Statistics,
    /// The earliest lemma found invalid.
    pub(super) failure: Option<ClauseId>,
    /// The clauses that the last entry brought into the core.
    pub(super) joined: Vec<ClauseId>,
    kept: Vec<ClauseId>,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(task: &Task<'a>) -> Self {
        let Task { proof, options, .. } = task;
        Ledger {
            proof,
            seeks_first: options.scope == Scope::All && options.claim == Claim::Derivable,
            core: task.goals(),
            records: RecordWriter::new(&proof.log.budget, options.hint_memory),
            statistics: Statistics::default(),
            failure: None,
            joined: Vec::new(),
            kept: Vec::new(),
        }
    }

    /// Whether a lemma can still change the verdict. After a failure, only an earlier one of its
    /// kind can, where the first is asked for: among all lemmas, or among the clauses of the target.
    #[inline]
    pub(super) fn cares_for(&self, lemma: ClauseId) -> bool {
        lemma >= self.proof.lemmas.start
            && (self.failure.is_none() || self.seeks_first || lemma >= self.proof.lemmas.end)
    }

    /// Enters a core lemma, and marks the clauses that its hints name.
    #[inline]
    pub(super) fn enter(
        &mut self,
        lemma: ClauseId,
        literals: &[Lit],
        justification: Justification,
    ) -> Result<(), Error> {
        let mut justification = Justification { ..justification };
        self.joined.clear();
        if justification.pivot.is_some() {
            self.keep_core_groups(justification);
            justification.hints = &self.kept;
            self.statistics.rat_lemmas += 1;
        } else {
            mark(justification.hints, &mut self.core, &mut self.joined);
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
        let Ledger {
            proof,
            core,
            joined,
            kept,
            ..
        } = self;
        let (prefix, groups) = justification.parts();
        let mut waiting = Vec::new();
        let mut is_empty = true;
        for group in groups.clone() {
            if !core.contains(group[0]) {
                waiting.push(group);
                continue;
            }
            if std::mem::take(&mut is_empty) {
                mark(prefix, core, joined);
            }
            mark(&group[1..], core, joined);
        }
        let mut next = 0;
        while let (Some(hint), false) = (joined.get(next), waiting.is_empty()) {
            next += 1;
            if let Ok(found) = waiting.binary_search_by_key(hint, |group| group[0]) {
                mark(&waiting[found][1..], core, joined);
            }
        }

        kept.clear();
        if is_empty {
            return;
        }
        kept.extend_from_slice(prefix);
        if waiting.is_empty() && proof.repeating.words().is_empty() {
            return kept.extend_from_slice(&justification.hints[prefix.len()..]);
        }
        // They must ascend by LRAT id, and clauses that get a new one come after all that keep theirs.
        let groups = groups.filter(|group| core.contains(group[0]));
        let early = groups.clone().filter(|group| proof.keeps_id(group[0]));
        for group in early.chain(groups.filter(|group| !proof.keeps_id(group[0]))) {
            kept.push(CANDIDATE);
            kept.extend_from_slice(group);
        }
    }
}

#[inline]
fn mark(hints: &[ClauseId], core: &mut ClauseSet, joined: &mut Vec<ClauseId>) {
    joined.extend(hints.iter().filter(|&&hint| core.insert(hint)));
}
