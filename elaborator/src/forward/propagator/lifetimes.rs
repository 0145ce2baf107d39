//! Tells the proof log how long each clause lives, also where the log is cut or begun anew.

use super::{Propagator, Recording};
use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::table::Slot;
use crate::data::units::Unit;
use crate::interface::error::Error;
use crate::proof_log::{Addition, ProofLog};

impl Propagator {
    /// Ends a clause's lifetime. One that states a top-level unit lives as long as that holds.
    #[inline]
    pub(super) fn end(&mut self, slot: Slot, until: ClauseId) -> Result<(), Error> {
        if self.states_unit(slot) {
            return Ok(());
        }
        (self.log).end(self.table.id(slot), until, self.table.literals(slot))
    }

    /// Whether a clause is the one that states a top-level unit.
    #[inline]
    fn states_unit(&self, slot: Slot) -> bool {
        matches!(*self.table.literals(slot),
            [lit] if self.is_true(lit) && self.unit_clause(lit) == self.table.id(slot))
    }

    /// Returns the log of the lemmas from `start` on, as if the proof ended here.
    pub(in crate::forward) fn cut_log(&mut self, start: ClauseId) -> Result<ProofLog, Error> {
        let mut slots = self.table.in_order();
        slots.retain(|&slot| !self.states_unit(slot));
        let clauses = slots.iter().rev();
        let clauses = clauses.map(|&slot| (self.table.id(slot), self.table.literals(slot)));
        let units = self.units.by_start.iter().rev();
        let units = units.filter(|unit| unit.until == ClauseId::NEVER);
        let units = units.map(|unit| (unit.clause, std::slice::from_ref(&unit.lit)));
        self.log.cut(start, units.chain(clauses))
    }

    /// Ends the lifetime of all that is live.
    pub(in crate::forward) fn end_all(&mut self) -> Result<(), Error> {
        for unit in self.units.by_start.iter().rev() {
            if unit.until == ClauseId::NEVER {
                self.log.end(unit.clause, unit.until, &[unit.lit])?;
            }
        }
        // The backward pass then meets the oldest first, and has the latest at the ends of its lists.
        let mut slots = self.table.in_order().into_iter().rev();
        slots.try_for_each(|slot| self.end(slot, ClauseId::NEVER))
    }

    /// Makes the live clauses the formula of the log, which must be empty, and numbers them from 1 in
    /// their order. Returns the ids that they had. This must not be called in a pause.
    pub(in crate::forward) fn renumber(&mut self) -> Result<Vec<ClauseId>, Error> {
        debug_assert!(self.log.now() == ClauseId(1) && self.recording == Recording::On);
        let mut units = std::mem::take(&mut self.units).by_start;
        units.retain(|unit| unit.until == ClauseId::NEVER);
        let mut units = units.into_iter().peekable();
        let mut slots = self.table.in_order().into_iter().peekable();
        let mut earlier_ids = Vec::new();
        self.derived = ClauseSet::default();
        loop {
            let next_clause = slots.peek().map(|&slot| self.table.id(slot));
            let next_unit = units.peek().map(|unit| unit.clause);
            let Some(earlier) = next_clause.into_iter().chain(next_unit).min() else {
                return Ok(earlier_ids);
            };
            earlier_ids.push(earlier);
            let id = self.log.now();
            let slot = slots.next_if(|_| next_clause == Some(earlier));
            if let Some(slot) = slot {
                self.log.add(Addition::of(self.table.literals(slot)))?;
                self.table.set_id(slot, id);
            }
            if let Some(unit) = units.next_if(|_| next_unit == Some(earlier)) {
                if slot.is_none() {
                    self.derive(&[unit.lit], &[])?;
                }
                self.unit_of[unit.lit.var()] = self.units.by_start.len() as u32;
                self.units.by_start.push(Unit { clause: id, ..unit });
            }
        }
    }
}
