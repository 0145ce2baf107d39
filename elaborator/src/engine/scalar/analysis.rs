//! Conflict analysis: from a conflict to the hints that lead to it.
//!
//! The literals of the falsified clause are marked as needed. A walk down the trail then takes the
//! reason of each needed literal as a hint, and marks that reason's literals in turn. Reversed, the
//! hints are in the order of the trail, in which each is unit when a checker comes to it.
//!
//! Invariant: between two checks, no literal is marked as needed.

use super::trail::Trail;
use super::watches::ClauseRef;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, LitSet};
use crate::data::units::Unit;
use crate::engine::arena::Arena;

#[derive(Debug)]
pub(super) struct Analysis {
    /// The literals of the current lemma. They are false without any hint.
    pub(super) assumed: LitSet,
    /// For each index of the trail, whether the hints must derive its literal. These are bytes,
    /// since with bits each store would have to wait for the one before it.
    needed: Vec<bool>,
    /// The needed indices among the top-level units, which are too many to walk.
    needed_units: Vec<usize>,
}

impl Analysis {
    pub(super) fn new(variables: usize) -> Self {
        Analysis {
            assumed: LitSet::new(variables),
            needed: vec![false; variables + 1],
            needed_units: Vec::new(),
        }
    }

    /// Notes that the hints must assign these literals' variables as the trail has them.
    #[inline]
    pub(super) fn need(&mut self, trail: &Trail, literals: &[Lit]) {
        let (units, needed) = (trail.units.len(), &mut self.needed[..]);
        for &lit in literals {
            let index = trail.index(lit);
            if index < units && !needed[index] {
                if self.assumed.contains(lit) {
                    continue;
                }
                self.needed_units.push(index);
            }
            needed[index] = true;
        }
    }

    /// Appends the reasons of the needed literals from the index `start` on.
    pub(super) fn derive_from(
        &mut self,
        trail: &mut Trail,
        arena: &Arena,
        start: usize,
        hints: &mut Vec<ClauseId>,
    ) {
        let first = hints.len();
        for index in (start..trail.len()).rev() {
            if !self.needed[index] {
                continue;
            }
            trail.note_use(index);
            let (reason, antecedent) = trail.reason(index);
            if let Some(binary) = reason.binary() {
                self.need(trail, &[antecedent]);
                hints.push(binary);
            } else if reason != ClauseRef::NONE {
                self.need(trail, arena.literals(reason.place()));
                hints.push(arena.header(reason.place()).id);
            }
            self.needed[index] = false;
        }
        hints[first..].reverse();
    }

    /// Appends the hints for all needed literals, top-level units first.
    pub(super) fn derive_all(
        &mut self,
        trail: &mut Trail,
        arena: &Arena,
        hints: &mut Vec<ClauseId>,
    ) {
        let first = hints.len();
        self.derive_from(trail, arena, trail.units.len(), hints);
        let units = self.needed_units.len();
        for index in self.needed_units.drain(..) {
            let Unit { clause, .. } = trail.units[index];
            self.needed[index] = false;
            hints.push(clause);
        }
        hints[first..].rotate_right(units);
    }
}
