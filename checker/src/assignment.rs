//! The partial assignment of unit propagation.

use std::hint::select_unpredictable;

use crate::literal::Lit;
use crate::memory::{Grow, OutOfMemory};

/// The literals that are false. A literal is true when its negation is false.
#[derive(Default)]
pub struct Assignment {
    /// By literal.
    is_false: Vec<bool>,
    /// The false literals, oldest first. It has room for all literals, and so never allocates.
    trail: Vec<Lit>,
}

impl Assignment {
    /// Makes room for this many literals. The other methods take no literal beyond them.
    pub fn make_room(&mut self, literals: usize) -> Result<(), OutOfMemory> {
        self.trail.try_reserve(literals - self.trail.len())?;
        self.is_false.try_pad(literals)
    }

    pub fn is_false(&self, lit: Lit) -> bool {
        self.is_false[lit.index()]
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.is_false(!lit)
    }

    /// Makes `lit` false, even if it is true.
    #[inline(always)]
    pub fn falsify(&mut self, lit: Lit) {
        if !self.is_false(lit) {
            self.is_false[lit.index()] = true;
            self.trail.push(lit);
        }
    }

    /// How many literals of `clause` are not false, and the last of those if there is one.
    #[inline(always)]
    pub fn not_false(&self, clause: &[Lit]) -> (usize, Lit) {
        let (mut count, mut last) = (0, Lit::default());
        // No branch on the values: the processor cannot guess which literal is the unit.
        for &lit in clause {
            let open = !self.is_false(lit);
            count += usize::from(open);
            last = select_unpredictable(open, lit, last);
        }
        (count, last)
    }

    /// How many literals are false.
    pub fn trail_len(&self) -> usize {
        self.trail.len()
    }

    /// Keeps the oldest `len` assignments.
    #[inline(always)]
    pub fn backtrack(&mut self, len: usize) {
        for lit in &self.trail[len..] {
            self.is_false[lit.index()] = false;
        }
        self.trail.truncate(len);
    }
}
