//! The live clauses of a proof whose steps name them by ids.

use drat2lrat_elaborator::Input;
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::walk::{self, Named};
use crate::control::Control;
use crate::error::Result;

/// A live clause.
pub struct LiveClause {
    /// Its id in a proof that numbers the clauses 1, 2, … as they come.
    pub new_id: u64,
    pub literals: Box<[i32]>,
}

/// Clauses by their ids.
#[derive(Default)]
pub struct LiveClauses {
    by_id: HashMap<u64, LiveClause>,
    last_new_id: u64,
}

impl LiveClauses {
    /// The clauses of a formula, under the ids 1, 2, ….
    pub fn read(formula: Named<'_>, control: &Control) -> Result<Self> {
        let mut live = LiveClauses::default();
        walk::clauses(formula, Input::Formula, control, |clause| {
            live.insert(live.last_new_id + 1, clause);
            Ok(())
        })?;
        Ok(live)
    }

    pub fn count(&self) -> u64 {
        self.by_id.len() as u64
    }

    /// The new id that the next clause will get.
    pub fn next_new_id(&self) -> u64 {
        self.last_new_id + 1
    }

    pub fn get(&self, id: u64) -> Option<&LiveClause> {
        self.by_id.get(&id)
    }

    /// Adds a clause and returns its new id, unless `id` is in use.
    pub fn insert(&mut self, id: u64, literals: impl Into<Box<[i32]>>) -> Option<u64> {
        let Entry::Vacant(entry) = self.by_id.entry(id) else {
            return None;
        };
        self.last_new_id += 1;
        let (new_id, literals) = (self.last_new_id, literals.into());
        Some(entry.insert(LiveClause { new_id, literals }).new_id)
    }

    pub fn remove(&mut self, id: u64) -> Option<LiveClause> {
        self.by_id.remove(&id)
    }

    /// Gives the clauses the new ids 1, 2, …, oldest first, and returns them in that order.
    pub fn renumber(&mut self) -> Vec<&[i32]> {
        let mut clauses = Vec::from_iter(self.by_id.values_mut().map(|c| (c.new_id, c)));
        clauses.sort_unstable_by_key(|&(age, _)| age);
        self.last_new_id = clauses.len() as u64;
        let renumbered = clauses.into_iter().zip(1..).map(|((_, clause), id)| {
            clause.new_id = id;
            &*clause.literals
        });
        renumbered.collect()
    }
}
