//! The live clauses, by id and by literal.

use crate::literal::Lit;
use crate::memory::{Grow, OutOfMemory, try_copy};
use crate::table::Table;

/// A clause with more literals than this is *long*. Walking one for each of its literals would take
/// quadratic time, so code that goes by the occurrence lists avoids that.
pub const LONG: usize = 32;

/// The live clauses. None holds a literal twice.
#[derive(Default)]
pub struct Clauses {
    by_id: Table<Box<[Lit]>>,
    /// For each literal, how many live clauses hold it.
    occurrences: Vec<u64>,
    /// Built when they are first asked for. A valid LRAT proof never asks.
    lists: Option<OccurrenceLists>,
}

/// For each literal, the id of every live clause that holds it, and perhaps other ids: a deletion
/// leaves stale entries.
struct OccurrenceLists {
    by_literal: Vec<Vec<u64>>,
    /// How many more literals may be added or deleted before the lists are dropped. That bounds
    /// the stale entries, and the cost of keeping the lists once no step needs them. It starts at
    /// the cost of building the lists, so building them again takes amortised constant time.
    budget: usize,
}

impl Clauses {
    /// Makes room for this many literals. The other methods take no literal beyond them.
    pub fn make_room(&mut self, literals: usize) -> Result<(), OutOfMemory> {
        if let Some(lists) = &mut self.lists {
            lists.by_literal.try_pad(literals)?;
        }
        self.occurrences.try_pad(literals)
    }

    #[inline(always)]
    pub fn get(&self, id: u64) -> Option<&[Lit]> {
        Some(self.by_id.get(id)?)
    }

    /// The live clauses with their ids, in no order.
    pub fn into_entries(self) -> impl Iterator<Item = (u64, Box<[Lit]>)> {
        self.by_id.into_entries()
    }

    /// How many live clauses hold `lit`.
    pub fn occurrences(&self, lit: Lit) -> u64 {
        self.occurrences[lit.index()]
    }

    /// Adds a clause under an id that is not live.
    #[inline(always)]
    pub fn insert(&mut self, id: u64, clause: &[Lit]) -> Result<(), OutOfMemory> {
        for lit in clause {
            self.occurrences[lit.index()] += 1;
        }
        self.spend_budget(clause.len());
        if let Some(lists) = &mut self.lists {
            lists.add(id, clause)?;
        }
        self.by_id.insert(id, try_copy(clause)?.into_boxed_slice())
    }

    /// Removes a clause, if it is live.
    pub fn remove(&mut self, id: u64) {
        let Some(clause) = self.by_id.remove(id) else {
            return;
        };
        for lit in &clause {
            self.occurrences[lit.index()] -= 1;
        }
        self.spend_budget(clause.len());
    }

    #[inline(always)]
    fn spend_budget(&mut self, literals: usize) {
        if let Some(lists) = &mut self.lists {
            match lists.budget.checked_sub(literals) {
                Some(budget) => lists.budget = budget,
                None => self.lists = None,
            }
        }
    }

    /// Live clauses with their ids, among which is every one that holds `lit`.
    pub fn holding(
        &mut self,
        lit: Lit,
    ) -> Result<impl Iterator<Item = (u64, &[Lit])>, OutOfMemory> {
        let lists = match self.lists.take() {
            Some(lists) => lists,
            None => self.build_lists()?,
        };
        let ids = &mut self.lists.insert(lists).by_literal[lit.index()];
        let by_id = &self.by_id;

        // Once a fifth of the list is stale, removing those entries pays for itself.
        if 4 * ids.len() as u64 > 5 * self.occurrences[lit.index()] {
            let may_hold = |clause: &[Lit]| clause.len() > LONG || clause.contains(&lit);
            ids.retain(|&id| by_id.get(id).is_some_and(|clause| may_hold(clause)));
            // An id that was used again may be there twice.
            ids.sort_unstable();
            ids.dedup();
        }
        Ok(ids.iter().filter_map(|&id| Some((id, &by_id.get(id)?[..]))))
    }

    fn build_lists(&self) -> Result<OccurrenceLists, OutOfMemory> {
        let mut lists = OccurrenceLists {
            by_literal: Vec::new(),
            budget: self.by_id.capacity() + self.occurrences.len(),
        };
        lists.by_literal.try_pad(self.occurrences.len())?;
        for (id, clause) in self.by_id.iter() {
            lists.add(id, clause)?;
            lists.budget += clause.len();
        }
        Ok(lists)
    }
}

impl OccurrenceLists {
    fn add(&mut self, id: u64, clause: &[Lit]) -> Result<(), OutOfMemory> {
        for lit in clause {
            self.by_literal[lit.index()].try_push(id)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The clauses 1 to 100, each of the one literal that is returned, with their lists built.
    fn hundred_units() -> (Clauses, Lit) {
        let (mut clauses, lit) = (Clauses::default(), Lit::default());
        clauses.make_room(2).unwrap();
        (1..=100).for_each(|id| clauses.insert(id, &[lit]).unwrap());
        assert_eq!(clauses.holding(lit).unwrap().count(), 100);
        (clauses, lit)
    }

    #[test]
    fn a_list_is_swept_once_more_than_a_fifth_of_it_is_stale() {
        for (deleted, listed) in [(20, 100), (21, 79)] {
            let (mut clauses, lit) = hundred_units();
            (1..=deleted).for_each(|id| clauses.remove(id));
            assert_eq!(clauses.occurrences(lit), 100 - deleted);
            assert_eq!(clauses.holding(lit).unwrap().count() as u64, 100 - deleted);
            assert_eq!(clauses.lists.unwrap().by_literal[lit.index()].len(), listed);
        }
    }

    #[test]
    fn the_lists_last_until_the_steps_have_cost_as_much_as_new_ones() {
        let (mut clauses, lit) = hundred_units();
        // Building them looks at 128 slots, 2 lists and 100 literals.
        for _ in 0..230 / 2 {
            clauses.remove(1);
            clauses.insert(1, &[lit]).unwrap();
        }
        assert!(clauses.lists.is_some());
        clauses.remove(1);
        assert!(clauses.lists.is_none());
        assert_eq!(clauses.holding(lit).unwrap().count(), 99);
    }
}
