//! Why a lemma is valid: what the engines find and the writers print.

use crate::data::clause::ClauseId;
use crate::data::lit::Lit;
use crate::data::substitution::Mapping;

/// Stands before each candidate in a list of hints.
pub(crate) const CANDIDATE: ClauseId = ClauseId::NONE;

/// The hints of a valid lemma, with its pivot and witness if it needs them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Justification<'a> {
    /// The pivot of a step that is not RUP.
    pub(crate) pivot: Option<Lit>,
    /// The witness of a step that is not RAT either.
    pub(crate) witness: &'a [Mapping],
    /// First the prefix: the clauses that become unit under the negated lemma, in order. A RUP step
    /// ends it with the falsified clause. Any other step goes on with a group for each candidate,
    /// ascending: [`CANDIDATE`], the candidate and its hints.
    pub(crate) hints: &'a [ClauseId],
}

impl<'a> Justification<'a> {
    pub(crate) fn rup(hints: &'a [ClauseId]) -> Self {
        Justification {
            hints,
            ..Justification::default()
        }
    }

    /// The prefix, and each candidate followed by its own hints.
    pub(crate) fn parts(
        &self,
    ) -> (
        &'a [ClauseId],
        impl Iterator<Item = &'a [ClauseId]> + Clone + use<'a>,
    ) {
        let mut parts = self.hints.split(|&hint| hint == CANDIDATE);
        (parts.next().unwrap_or_default(), parts)
    }

    /// The literals whose clauses can be candidates.
    pub(crate) fn touched(&self) -> impl Iterator<Item = Lit> + use<'a> {
        let negated_pivot = self.pivot.filter(|_| self.witness.is_empty());
        let mapped = self.witness.iter().flat_map(|mapping| mapping.touched());
        negated_pivot.map(|pivot| !pivot).into_iter().chain(mapped)
    }
}
