//! For each literal, the slots of the clauses that hold it.
//!
//! Only steps with a witness ask for these lists, so they are built on demand and brought up to date
//! when asked for. A deletion leaves stale entries, which the program passes over.

use drat2lrat_checker::internal::{Grow, LONG, OutOfMemory};

use super::slots::top;
use crate::generated::Memory;

#[derive(Default)]
pub struct Occurrences {
    /// By literal.
    lists: Vec<Vec<u32>>,
    /// The slots that were filled since the lists were last brought up to date.
    unlisted: Vec<u32>,
    /// The slot of the lemma that is being checked, which the program has not filled yet.
    next: Option<u32>,
    /// How much more upkeep the lists may cost before they are dropped, or 0 if there are none.
    /// That bounds the stale entries. It starts at the cost of building the lists, so that
    /// the upkeep pays for building them again.
    budget: usize,
}

impl Occurrences {
    /// Notes that the program will fill a slot before the next one is noted.
    #[inline(always)]
    pub fn note_next(&mut self, slot: u32) -> Result<(), OutOfMemory> {
        let filled = self.next.replace(slot);
        if let (Some(filled), 1..) = (filled, self.budget) {
            self.unlisted.try_push(filled)?;
            self.spend(1);
        }
        Ok(())
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.saturating_sub(cost);
        if self.budget == 0 {
            self.lists = Vec::new();
            self.unlisted.clear();
        }
    }

    /// Appends slots, among which is that of every live clause with one of the literals.
    pub fn gather(
        &mut self,
        memory: &Memory,
        literals: impl Iterator<Item = u32>,
        slots: &mut Vec<u32>,
    ) -> Result<(), OutOfMemory> {
        self.update(memory)?;
        for literal in literals {
            let Some(list) = self.lists.get_mut(literal as usize) else {
                continue;
            };
            // Once a fifth of the list is stale, removing those entries pays for itself.
            if 4 * list.len() as u64 > 5 * memory.counts.lookup(literal.into()) {
                let may_hold = |clause: &[u32]| clause.len() > LONG || clause.contains(&literal);
                list.retain(|&slot| may_hold(memory.clauses.row(slot.into())));
                // A slot that was used again may be there twice.
                list.sort_unstable();
                list.dedup();
            }
            slots.try_reserve(list.len())?;
            slots.extend_from_slice(list);
        }
        Ok(())
    }

    fn update(&mut self, memory: &Memory) -> Result<(), OutOfMemory> {
        while let Some(slot) = self.unlisted.pop() {
            let cost = self.list(memory, slot)?;
            self.spend(cost);
        }
        if self.budget == 0 {
            for slot in 0..top(memory) {
                self.budget += 1 + self.list(memory, slot)?;
            }
            self.budget += self.lists.len();
        }
        Ok(())
    }

    /// Lists the clause of a slot, and returns its length.
    fn list(&mut self, memory: &Memory, slot: u32) -> Result<usize, OutOfMemory> {
        let clause = memory.clauses.row(slot.into());
        for &literal in clause {
            self.lists.try_pad(literal as usize + 1)?;
            self.lists[literal as usize].try_push(slot)?;
        }
        Ok(clause.len())
    }
}
