//! From a conflict to hints: the reasons of the literals that it needs, in the order of the trail.

use super::trail::Trail;
use super::watches::Reference;
use crate::clause::ClauseId;
use crate::engine::arena::Arena;
use crate::lit::{Lit, LitSet};
use crate::units::Unit;

#[derive(Debug)]
pub(super) struct Analysis {
    /// The literals of the lemma at hand. They are false without any hint.
    pub(super) assumed: LitSet,
    /// A bit for each index of the trail whose literal the hints must derive. The trail is several
    /// times as long as the hints, and bits let the walk leap over the rest.
    needed: Vec<u64>,
    /// The needed indices among the top-level units, which are too many to walk.
    needed_units: Vec<usize>,
}

impl Analysis {
    pub(super) fn new(variables: usize) -> Self {
        Analysis {
            assumed: LitSet::new(variables),
            needed: vec![0; variables / 64 + 1],
            needed_units: Vec::new(),
        }
    }

    /// Notes that the hints must assign these literals' variables as the trail has them.
    #[inline]
    pub(super) fn need(&mut self, trail: &Trail, literals: &[Lit]) {
        let units = trail.units.len();
        for &lit in literals {
            let index = trail.index(lit);
            let (word, bit) = (&mut self.needed[index / 64], 1 << (index % 64));
            if index < units && *word & bit == 0 {
                if self.assumed.contains(lit) {
                    continue;
                }
                self.needed_units.push(index);
            }
            *word |= bit;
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
        for word in (start / 64..trail.len().div_ceil(64)).rev() {
            let within = u64::MAX << start.saturating_sub(64 * word);
            while let Some(bit) = (self.needed[word] & within).checked_ilog2() {
                let index = 64 * word + bit as usize;
                trail.note_use(index);
                let (reason, antecedent) = trail.reason(index);
                if let Some(binary) = reason.binary() {
                    self.need(trail, &[antecedent]);
                    hints.push(binary);
                } else if reason != Reference::NONE {
                    self.need(trail, arena.literals(reason.place()));
                    hints.push(arena.header(reason.place()).id);
                }
                self.needed[word] &= !(1 << bit);
            }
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
            self.needed[index / 64] = 0;
            hints.push(clause);
        }
        hints[first..].rotate_right(units);
    }
}
