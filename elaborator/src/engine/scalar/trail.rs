//! The scalar engine's assignment, as a stack of true literals.
//!
//! The top-level units come first, and then the assumptions and implications of the current check.
//!
//! Invariant: a literal is true exactly if it is on the trail, and the other literals of its reason
//! are false and stand earlier.

use super::watches::ClauseRef;
use crate::data::lit::{Lit, PerLit, PerVar};
use crate::data::units::Unit;

#[derive(Debug)]
pub(super) struct Trail {
    /// 1 for true, -1 for false.
    values: PerLit<i8>,
    variables: PerVar<Variable>,
    /// The true literals, each with its reason and a false literal of that. Assumptions and units
    /// have [`ClauseRef::NONE`].
    entries: Vec<(Lit, ClauseRef, Lit)>,
    /// The top-level units, which are the first entries.
    pub(super) units: Vec<Unit>,
    /// Counts the checks, and may wrap.
    pub(super) checks: u32,
}

/// What is known of a variable. Both fields are touched when it is assigned, so they share a cache
/// line.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct Variable {
    /// Its index on the trail, while it is assigned.
    index: u32,
    /// The last check whose hints assigned it.
    used: u32,
}

impl Trail {
    pub(super) fn new(variables: usize) -> Self {
        Trail {
            values: PerLit::zeroed(variables),
            variables: PerVar::zeroed(variables),
            entries: Vec::new(),
            units: Vec::new(),
            checks: 1 << 16,
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(super) fn literal(&self, index: usize) -> Option<Lit> {
        self.entries.get(index).map(|&(lit, ..)| lit)
    }

    #[inline]
    pub(super) fn reason(&self, index: usize) -> (ClauseRef, Lit) {
        let (_, reason, antecedent) = self.entries[index];
        (reason, antecedent)
    }

    #[inline]
    fn value(&self, lit: Lit) -> i8 {
        debug_assert!(lit.index() < self.values.0.len());
        // SAFETY: the table has both signs of every variable of the proof, and literals come from
        // there.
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

    /// How many literals of a clause are not false, and the last such literal.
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
        self.variables[lit.var()].index as usize
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: ClauseRef) {
        self.imply(lit, reason, Lit::NONE);
    }

    /// Makes a literal true. `antecedent` is the false literal of a binary reason, which spares the
    /// analysis a look at the clause.
    #[inline]
    pub(super) fn imply(&mut self, lit: Lit, reason: ClauseRef, antecedent: Lit) {
        debug_assert_eq!(self.value(lit), 0);
        self.values.0.as_chunks_mut().0[lit.index() / 2] =
            if lit.is_negative() { [-1, 1] } else { [1, -1] };
        self.variables[lit.var()].index = self.entries.len() as u32;
        self.entries.push((lit, reason, antecedent));
    }

    /// Notes that the hints of this check assign the variable at an index.
    #[inline]
    pub(super) fn note_use(&mut self, index: usize) {
        self.variables[self.entries[index].0.var()].used = self.checks;
    }

    /// How many checks ago the hints last assigned a literal's variable.
    #[inline]
    pub(super) fn age(&self, lit: Lit) -> u32 {
        self.checks.wrapping_sub(self.variables[lit.var()].used)
    }

    /// Makes a literal false, unless it is already.
    #[inline]
    pub(super) fn assume_false(&mut self, lit: Lit) {
        if !self.is_false(lit) {
            self.assign(!lit, ClauseRef::NONE);
        }
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        let pairs = self.values.0.as_chunks_mut().0;
        for (lit, ..) in self.entries.drain(len..) {
            pairs[lit.index() / 2] = [0, 0];
        }
    }
}
