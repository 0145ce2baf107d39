//! Literals, and the names that the files have for them.

use std::ops::Not;

use crate::memory::OutOfMemory;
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

/// Numbers the variables from 0 in the order in which they first occur, so that a large name costs
/// no memory.
#[derive(Default)]
pub struct Variables {
    /// For each variable's name, its positive literal.
    by_name: Table<Lit>,
    /// There are fewer than 2^31 names, so this does not overflow.
    literals: u32,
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
        let positive = Lit(self.literals);
        self.by_name.insert(name.unsigned_abs().into(), positive)?;
        self.literals += 2;
        Ok(positive.with_sign_of(name))
    }

    /// How many literals there are so far. The index of each is less than this.
    pub fn literal_count(&self) -> usize {
        self.literals as usize
    }
}
