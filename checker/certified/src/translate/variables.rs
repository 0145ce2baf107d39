//! Dense numbers for the variables, so that a large name costs no memory.

use drat2lrat_checker::internal::{Grow, OutOfMemory, Table};

use crate::generated::Memory;

/// How many files the program holds.
const FILES: u64 = 3;

/// Names up to the number of literals in the files, plus this many, are dense enough as they are.
const SPARE_NAMES: usize = 1 << 12;

/// Unused variables are looked for after at least this many new ones.
const LEAST_BETWEEN_SEARCHES: u32 = 1 << 10;

/// The number of each variable. 0 is the program's constant, and no variable's.
#[derive(Default)]
pub struct Variables {
    /// A name below this is its own number.
    own_below: u32,
    /// The numbers of the other names.
    others: Table<u32>,
    /// The next free number. Names are below 2^31, and so are numbers.
    next: u32,
    /// The first number after those of the variables of the files.
    first_new: u32,
    /// The numbers below `next` that have no name.
    free: Vec<u32>,
    /// How many variables were added since the last search for unused ones.
    added: u32,
}

impl Variables {
    /// Numbers the variables of the files, and lists their names by number. The list ascends.
    pub fn number(memory: &Memory, names: &mut Vec<u32>) -> Result<Self, OutOfMemory> {
        let files = || (0..FILES).map(|file| memory.files.row(file));
        let words: usize = files().map(<[u32]>::len).sum();
        let largest = files().filter_map(|file| file.iter().copied().max()).max();
        let largest = largest.unwrap_or(0) / 2;

        let mut variables = Variables::default();
        if largest as usize <= words + SPARE_NAMES {
            variables.own_below = largest + 1;
            names.try_reserve_exact(largest as usize + 1)?;
            names.extend(0..=largest);
        } else {
            names.try_reserve_exact(words + 1)?;
            names.push(0);
            names.extend(files().flatten().map(|literal| literal / 2));
            names.sort_unstable();
            names.dedup();
            names.shrink_to_fit();
            for (number, &name) in (0..).zip(&*names).skip(1) {
                variables.others.insert(name.into(), number)?;
            }
        }
        variables.next = names.len() as u32;
        variables.first_new = variables.next;
        Ok(variables)
    }

    /// The program's literal for the one that a proof calls `name`. Its variable may be new.
    #[inline(always)]
    pub fn literal(&mut self, name: i32) -> Result<u32, OutOfMemory> {
        let variable = name.unsigned_abs();
        let number = if variable < self.own_below {
            variable
        } else if let Some(&number) = self.others.get(variable.into()) {
            number
        } else {
            self.add(variable)?
        };
        Ok(2 * number + u32::from(name < 0))
    }

    #[cold]
    fn add(&mut self, variable: u32) -> Result<u32, OutOfMemory> {
        let number = self.free.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        });
        self.others.insert(variable.into(), number)?;
        self.added += 1;
        Ok(number)
    }

    /// Frees the numbers of the proof's own variables that no live clause holds. It only searches
    /// once the new variables are half as many as all, so this takes amortised constant time.
    #[inline(always)]
    pub fn forget_unused(&mut self, memory: &Memory) -> Result<(), OutOfMemory> {
        if self.added < LEAST_BETWEEN_SEARCHES.max(self.next / 2) {
            return Ok(());
        }
        self.added = 0;
        let count = |literal: u32| memory.counts.lookup(literal.into());
        let mut unused = Vec::new();
        for (name, &number) in self.others.iter() {
            if number >= self.first_new && count(2 * number) + count(2 * number + 1) == 0 {
                unused.try_push(name)?;
                self.free.try_push(number)?;
            }
        }
        for name in unused {
            self.others.remove(name);
        }
        Ok(())
    }
}
