//! Takes back the top-level units whose reasons were deleted.
//!
//! A strict deletion of a reason retracts its literal and all that was implied from it. A live clause
//! with a false watch has a true watch too, so the clauses that may then be unit are in the watch
//! lists of the retracted literals. Rebola-Pardo and Cruz-Filipe treat such deletions in "Complete and
//! Efficient DRAT Proof Checking" (FMCAD 2018).
//!
//! A proof can delete and add the root of a long chain of implications again and again, which would
//! take quadratic time and memory. So when retractions outgrow the input, the recording of units is
//! paused. In a pause nothing is retracted, so the assignment is a superset of the true one, and no
//! conflict is missed. The pause ends with a propagation from scratch: at a conflict, which may
//! then vanish, or once enough lemmas have passed to pay for it.

use hashbrown::HashSet;

use super::{Propagator, Recording};
use crate::data::clause::ClauseId;
use crate::data::lit::Lit;
use crate::interface::error::Error;

impl Propagator {
    /// Gets ready for a lemma: retracts what the deletions since the last one have taken away.
    #[inline]
    pub(in crate::forward) fn settle(&mut self) -> Result<(), Error> {
        self.period += 1;
        if !self.unsupported.is_empty() {
            self.end_units()?;
            let allowed = self.tuning.retractions_per_clause * (self.size() + self.period);
            if self.retractions > allowed + self.tuning.least_retractions {
                self.pause()?;
            }
        } else if self.recording == Recording::Paused
            && self.period > self.size() * self.tuning.pause_percent / 100
        {
            self.resume()?;
        }
        // Most entries are stale by now. The walk over all slots is paid by those that piled up.
        if self.watches.peak()
            > self.tuning.stale_watches_per_clause * self.table.len()
                + self.table.words() / 8
                + self.truth.0.len()
        {
            self.rewatch()?;
        }
        Ok(())
    }

    /// About how many clauses and variables a walk over all of them has to pass.
    fn size(&self) -> usize {
        self.table.words() / 8 + self.variables()
    }

    /// Ends all top-level units, and records no more.
    #[cold]
    fn pause(&mut self) -> Result<(), Error> {
        let now = self.log.now();
        // A unit clause of the input outlives its unit.
        let short = self
            .table
            .slots()
            .filter(|&slot| self.table.literals(slot).len() == 1);
        let stated: HashSet<_> = short.map(|slot| self.table.id(slot)).collect();
        for lit in (0..self.truth.0.len() as u32).map(Lit) {
            if self.truth[lit] {
                let unit = self.units.end(self.unit_of[lit.var()], now);
                if !stated.contains(&unit.clause) {
                    self.log.end(unit.clause, now, &[lit])?;
                }
            }
        }
        self.units.pauses.push(now..ClauseId::NEVER);
        (self.recording, self.period) = (Recording::Paused, 0);
        Ok(())
    }

    /// Ends the pause, if there is one: propagates from scratch, and records the units.
    #[cold]
    pub(in crate::forward) fn resume(&mut self) -> Result<(), Error> {
        let (Recording::Paused, Some(pause)) = (self.recording, self.units.pauses.last_mut())
        else {
            return Ok(());
        };
        pause.end = self.log.now();
        self.truth.0.fill(false);
        self.queue.clear();
        self.watches.clear();
        self.dependents.clear();
        (self.conflict, self.recording) = (None, Recording::Resuming);
        self.attach_all()?;
        (self.recording, self.period) = (Recording::On, 0);
        self.retractions = 0;
        Ok(())
    }

    /// Ends the units that no longer follow after the latest deletions.
    fn end_units(&mut self) -> Result<(), Error> {
        let retracted = self.retract();
        self.retractions += retracted.len();
        self.recording = Recording::Restoring;
        for &lit in &retracted {
            self.visit(lit)?;
            self.propagate()?;
        }
        self.recording = Recording::On;
        for lit in retracted.into_iter().filter(|&lit| !self.truth[lit]) {
            let unit = self.units.end(self.unit_of[lit.var()], self.log.now());
            self.log.end(unit.clause, unit.until, &[lit])?;
        }
        Ok(())
    }

    /// Unassigns the literals that have lost their reasons and all that depends on them, and returns those literals.
    fn retract(&mut self) -> Vec<Lit> {
        let mut retracted = Vec::new();
        while let Some(lit) = self.unsupported.pop() {
            if !std::mem::take(&mut self.truth[lit]) {
                continue;
            }
            retracted.push(lit);
            let mut dependents = self.dependents.take(!lit);
            while let Some(reason) = self.dependents.pop(&mut dependents) {
                if self.table.id(reason) != ClauseId::NONE {
                    self.unsupported.extend(self.implied_by(reason));
                }
            }
        }
        retracted
    }
}
