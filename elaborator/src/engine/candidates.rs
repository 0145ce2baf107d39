//! RAT candidates, from occurrence lists instead of a scan of the formula.
//!
//! A clause that a later lemma needs is live from its addition until then. So the candidates of a
//! lemma are simply the core clauses before it that hold the negated pivot. The lists are built at
//! the first RAT step, and a proof without one never pays for them.

use crate::Proof;
use crate::lit::{Lit, PerLit};
use crate::store::{ClauseId, ClauseSet, Store};

/// The clauses that may count as candidates, by their literals.
#[derive(Debug)]
pub(crate) struct Occurrences<'a> {
    proof: &'a Proof,
    members: ClauseSet,
    /// No lemma from here on will be asked about.
    end: ClauseId,
    lists: Option<PerLit<List>>,
}

#[derive(Clone, Debug, Default)]
struct List {
    clauses: Vec<ClauseId>,
    /// How many of them were ascending when last read. A run of steps on one pivot sorts once.
    sorted: usize,
}

impl<'a> Occurrences<'a> {
    pub(crate) fn new(proof: &'a Proof) -> Self {
        Occurrences {
            proof,
            members: ClauseSet::default(),
            end: proof.store.end(),
            lists: None,
        }
    }

    pub(crate) fn forget_from(&mut self, end: ClauseId) {
        self.end = end;
    }

    #[inline]
    pub(crate) fn insert(&mut self, clause: ClauseId) {
        if clause < self.end
            && self.members.insert(clause)
            && let Some(lists) = &mut self.lists
        {
            enlist(lists, &self.proof.store, clause);
        }
    }

    /// The members that hold `lit`, ascending.
    fn of(&mut self, lit: Lit) -> &[ClauseId] {
        let lists = self.lists.get_or_insert_with(|| {
            let mut lists = PerLit::new(self.proof.variables(), List::default());
            for clause in self.members.iter().take_while(|&clause| clause < self.end) {
                enlist(&mut lists, &self.proof.store, clause);
            }
            lists
        });
        let List { clauses, sorted } = &mut lists[lit];
        if *sorted < clauses.len() {
            // The stable sort merges a short tail into a sorted list in one pass.
            clauses.sort();
        }
        clauses.truncate(clauses.partition_point(|&clause| clause < self.end));
        *sorted = clauses.len();
        clauses
    }
}

fn enlist(lists: &mut PerLit<List>, store: &Store, clause: ClauseId) {
    for &lit in &store[clause] {
        lists[lit].clauses.push(clause);
    }
}

/// What a RAT check is made against.
pub(crate) struct Rat<'a, 'b> {
    pub(crate) occurrences: &'a mut Occurrences<'b>,
    /// Which of their members are candidates for the lemma at hand.
    pub(crate) counts: &'a dyn Fn(ClauseId) -> bool,
}

impl Rat<'_, '_> {
    /// The candidates of `lemma` on `pivot`, ascending.
    pub(crate) fn candidates(
        &mut self,
        pivot: Lit,
        lemma: ClauseId,
    ) -> impl Iterator<Item = ClauseId> + Clone {
        let counts = self.counts;
        let earlier = self
            .occurrences
            .of(!pivot)
            .iter()
            .copied()
            .take_while(move |&clause| clause < lemma);
        earlier.filter(move |&clause| counts(clause))
    }
}
