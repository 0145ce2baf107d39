//! The scalar engine's assignment: the top-level units first, then those of the check at hand.

use crate::engine::arena::Place;
use crate::lit::{Lit, PerLit, PerVar};

/// Where and why a variable was assigned.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
pub(super) struct Origin {
    pub(super) index: u32,
    /// [`Place::NONE`] for assumptions and top-level units.
    pub(super) reason: Place,
}

#[derive(Debug)]
pub(super) struct Trail {
    /// 1 for true, -1 for false.
    values: PerLit<i8>,
    pub(super) origins: PerVar<Origin>,
    /// The true literals, in order.
    pub(super) literals: Vec<Lit>,
}

impl Trail {
    pub(super) fn new(variables: usize) -> Self {
        Trail {
            values: PerLit::zeroed(variables),
            origins: PerVar::zeroed(variables),
            literals: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.literals.len()
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > 0
    }

    #[inline]
    pub(super) fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < 0
    }

    /// Where an assigned literal's variable stands on the trail.
    #[inline]
    pub(super) fn index(&self, lit: Lit) -> usize {
        self.origins[lit.var()].index as usize
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Place) {
        self.values[lit] = 1;
        self.values[!lit] = -1;
        self.origins[lit.var()] = Origin {
            index: self.literals.len() as u32,
            reason,
        };
        self.literals.push(lit);
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        for lit in self.literals.drain(len..) {
            self.values[lit] = 0;
            self.values[!lit] = 0;
        }
    }
}
