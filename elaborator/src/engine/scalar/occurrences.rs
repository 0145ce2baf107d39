//! Occurrence lists: for each literal, the clauses that hold it and may be candidates.
//!
//! Few literals are ever asked about. So a clause is only pushed onto linked lists, which is cheap,
//! and a literal's list is moved to a sorted vector when a step needs it.

use hashbrown::HashMap;

use crate::data::clause::ClauseId;
use crate::data::lists::Lists;
use crate::data::lit::{Lit, Var};
use crate::engine::arena::{Arena, ArenaRef};
use crate::interface::error::Error;

#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) id: ClauseId,
    pub(super) place: ArenaRef,
}

/// The occurrence lists of all literals.
#[derive(Debug)]
pub(super) struct Occurrences {
    /// Earlier variables are not listed. Most pivots are variables that the proof brought in.
    first: Var,
    /// The clauses that were inserted since their literal was last asked about.
    unread: Lists<ArenaRef>,
    /// Ascending by id, so that a run of steps on one pivot sorts once.
    sorted: HashMap<Lit, Vec<Occurrence>>,
}

impl Occurrences {
    pub(super) fn new(first: Var, variables: usize) -> Self {
        Occurrences {
            first,
            unread: Lists::new(variables),
            sorted: HashMap::new(),
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, arena: &Arena, place: ArenaRef) -> Result<(), Error> {
        let mut listed = (arena.literals(place).iter()).filter(|lit| lit.var().0 >= self.first.0);
        listed.try_for_each(|&lit| self.unread.push(lit, place))
    }

    /// The clauses before `end` that hold `lit`, ascending. No later call may have a later end.
    pub(super) fn of(&mut self, lit: Lit, end: ClauseId, arena: &Arena) -> &[Occurrence] {
        let clauses = self.sorted.entry(lit).or_default();
        let (mut unread, known) = (self.unread.take(lit), clauses.len());
        while let Some(place) = self.unread.pop(&mut unread) {
            let id = arena.header(place).id;
            clauses.push(Occurrence { id, place });
        }
        if known < clauses.len() {
            // The stable sort merges a short tail into a sorted list in one pass.
            clauses.sort_by_key(|clause| clause.id);
        }
        clauses.truncate(clauses.partition_point(|clause| clause.id < end));
        clauses
    }
}
