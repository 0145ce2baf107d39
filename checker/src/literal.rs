//! Literals, and the names that the files have for them.

use std::ops::Not;

use crate::memory::{Grow, OutOfMemory};
use crate::table::Table;

/// A literal: twice its variable, plus 1 if it is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// Its place in a vector with an entry for each literal.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Negates a positive literal if `name` is negative.
    fn with_sign_of(self, name: i32) -> Lit {
        Lit(self.0 + u32::from(name < 0))
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Unused variables are looked for after at least this many new ones.
const LEAST_BETWEEN_SEARCHES: u32 = 1 << 10;

/// Numbers the variables from 0 as they occur, and gives the number of one that is no longer used to
/// a later one. So memory follows the variables in use, not their names or how many there have been.
#[derive(Default)]
pub struct Variables {
    /// For each variable's name, its positive literal. No two names have the same.
    by_name: Table<Lit>,
    /// There are fewer than 2^31 names, so this does not overflow.
    literals: u32,
    /// The positive literals that have no name.
    free: Vec<Lit>,
    /// How many variables were added since the last search for unused ones.
    added: u32,
}

impl Variables {
    /// The literal that the files call `name`, if its variable is known. A name is never 0.
    #[inline(always)]
    pub fn get(&self, name: i32) -> Option<Lit> {
        let positive = self.by_name.get(name.unsigned_abs().into())?;
        Some(positive.with_sign_of(name))
    }

    /// Adds the variable of `name`, which is neither known nor `i32::MIN`. Returns the literal.
    pub fn add(&mut self, name: i32) -> Result<Lit, OutOfMemory> {
        let positive = self.free.pop().unwrap_or_else(|| {
            self.literals += 2;
            Lit(self.literals - 2)
        });
        self.by_name.insert(name.unsigned_abs().into(), positive)?;
        self.added += 1;
        Ok(positive.with_sign_of(name))
    }

    /// Forgets the variables that are not in use. It only searches once the new variables are half
    /// as many as all, so this takes amortised constant time.
    #[inline(always)]
    pub fn forget_unused(&mut self, is_in_use: impl Fn(Lit) -> bool) -> Result<(), OutOfMemory> {
        if self.added < LEAST_BETWEEN_SEARCHES.max(self.literals / 4) {
            return Ok(());
        }
        self.added = 0;
        let mut unused = Vec::new();
        for (name, &positive) in self.by_name.iter() {
            if !is_in_use(positive) {
                unused.try_push(name)?;
                self.free.try_push(positive)?;
            }
        }
        for name in unused {
            self.by_name.remove(name);
        }
        Ok(())
    }

    /// How many literals there are so far. The index of each is less than this.
    pub fn literal_count(&self) -> usize {
        self.literals as usize
    }
}
