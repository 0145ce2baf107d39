//! The scalar engine's assignment: the top-level units first, then those of the check at hand.

use crate::engine::arena::Place;
use crate::lit::{Lit, PerLit, PerVar};
use crate::units::Unit;

#[derive(Debug)]
pub(super) struct Trail {
    /// 1 for true, -1 for false.
    values: PerLit<i8>,
    indices: PerVar<u32>,
    /// The true literals, each with its reason. Assumptions and units have [`Place::NONE`].
    entries: Vec<(Lit, Place)>,
    /// The top-level units, which are the first entries.
    pub(super) units: Vec<Unit>,
}

impl Trail {
    pub(super) fn new(variables: usize) -> Self {
        Trail {
            values: PerLit::zeroed(variables),
            indices: PerVar::zeroed(variables),
            entries: Vec::new(),
            units: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn literal(&self, index: usize) -> Option<Lit> {
        self.entries.get(index).map(|&(lit, _)| lit)
    }

    #[inline]
    pub(super) fn reason(&self, index: usize) -> Place {
        self.entries[index].1
    }

    #[inline]
    fn value(&self, lit: Lit) -> i8 {
        debug_assert!(lit.index() < self.values.0.len());
        // SAFETY: the table has both signs of every variable of the proof, and literals come from there.
        unsafe { *self.values.0.get_unchecked(lit.index()) }
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) > 0
    }

    #[inline]
    pub(super) fn is_false(&self, lit: Lit) -> bool {
        self.value(lit) < 0
    }

    /// How many literals of a clause are not false, and the last of those.
    #[inline]
    pub(super) fn not_false(&self, clause: &[Lit]) -> (usize, Lit) {
        clause.iter().fold((0, Lit::NONE), |(count, last), &lit| {
            let is_open = !self.is_false(lit);
            let last = std::hint::select_unpredictable(is_open, lit, last);
            (count + usize::from(is_open), last)
        })
    }

    /// Where an assigned literal's variable stands on the trail.
    #[inline]
    pub(super) fn index(&self, lit: Lit) -> usize {
        self.indices[lit.var()] as usize
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Place) {
        self.values.0.as_chunks_mut().0[lit.index() / 2] =
            if lit.is_negative() { [-1, 1] } else { [1, -1] };
        self.indices[lit.var()] = self.entries.len() as u32;
        self.entries.push((lit, reason));
    }

    /// Makes a literal false, unless it is already.
    #[inline]
    pub(super) fn assume_false(&mut self, lit: Lit) {
        if !self.is_false(lit) {
            self.assign(!lit, Place::NONE);
        }
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        let pairs = self.values.0.as_chunks_mut().0;
        for (lit, _) in self.entries.drain(len..) {
            pairs[lit.index() / 2] = [0, 0];
        }
    }
}
