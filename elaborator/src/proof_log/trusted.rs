//! The trusted clauses of a proof: those that its `t` steps add without a justification.
//!
//! They stand among the lemmas in the proof log, where the proof has them. To the backward pass each
//! is a derived lemma whose list of hints is empty, so no engine ever checks one.

use crate::data::clause::{ClauseId, ClauseSet};

#[derive(Debug, Default)]
pub(crate) struct TrustedClauses {
    /// Whether the caller has asked for trust. A later reading of the proof asks for no more.
    pub(crate) are_allowed: bool,
    ids: ClauseSet,
    count: u64,
    /// The number of each among the `t` steps of the user's proof, if this proof lacks some of those.
    pub(crate) numbers: Option<Vec<u64>>,
}

impl TrustedClauses {
    pub(crate) fn new(are_allowed: bool) -> Self {
        TrustedClauses {
            are_allowed,
            ..TrustedClauses::default()
        }
    }

    pub(crate) fn insert(&mut self, clause: ClauseId) {
        self.count += u64::from(self.ids.insert(clause));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub(crate) fn contains(&self, clause: ClauseId) -> bool {
        self.ids.contains(clause)
    }

    /// The clauses in the order of the proof.
    pub(crate) fn iter(&self) -> impl Iterator<Item = ClauseId> {
        self.ids.iter()
    }

    /// The clauses in the order of the proof, each with its number among the `t` steps, from 1.
    pub(crate) fn numbered(&self) -> impl Iterator<Item = (ClauseId, u64)> {
        let number = |index: usize| match &self.numbers {
            Some(numbers) => numbers[index],
            None => index as u64 + 1,
        };
        let clauses = self.iter().enumerate();
        clauses.map(move |(index, clause)| (clause, number(index)))
    }
}
