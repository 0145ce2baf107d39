//! Propagation under assumptions, which are taken back afterwards and make no top-level units.

use super::{Propagator, Recording};
use crate::data::lit::Lit;
use crate::data::table::Slot;
use crate::interface::error::Error;

impl Propagator {
    /// Lets literals be assumed, until [`Propagator::end_probing`]. No clause may come or go meanwhile.
    pub(in crate::forward) fn start_probing(&mut self) -> Result<(), Error> {
        self.resume()?;
        debug_assert!(self.conflict.is_none() && self.unsupported.is_empty());
        self.recording = Recording::Probing;
        Ok(())
    }

    /// Assumes these literals false and propagates. Returns whether that conflicts, after which only
    /// backtracking may follow.
    pub(in crate::forward) fn assume_false(&mut self, literals: &[Lit]) -> Result<bool, Error> {
        debug_assert!(self.recording == Recording::Probing && self.conflict.is_none());
        for &lit in literals {
            if self.truth[lit] {
                return Ok(true);
            }
            if !self.truth[!lit] {
                self.assign(!lit, Slot::NONE)?;
            }
        }
        self.propagate()?;
        Ok(self.conflict.is_some())
    }

    /// How many literals the assumptions have made true.
    pub(in crate::forward) fn probed(&self) -> usize {
        self.probed.len()
    }

    /// Takes back all but the first `kept` of those literals.
    pub(in crate::forward) fn backtrack(&mut self, kept: usize) {
        (self.probed.drain(kept..)).for_each(|lit| self.truth[lit] = false);
        self.queue.clear();
        self.conflict = None;
    }

    /// Takes back all assumptions.
    pub(in crate::forward) fn end_probing(&mut self) {
        self.backtrack(0);
        self.recording = Recording::On;
    }
}
