//! The messages around the refutation of each cube. `Claims.v` calls that a round.
//!
//! In a round, the ids run through the clauses of the files, the units of the cube, and the
//! negations of the earlier cubes that it names as premises.

use drat2lrat_checker::internal::{Grow, OutOfMemory};

use super::slots::Slots;
use super::variables::Variables;

/// The kinds of message that set up a round.
const RESTORE: u32 = 0;
const UNIT: u32 = 1;

#[derive(Default)]
pub struct Rounds {
    /// The first slot after those of the files. The program keeps the negation of the first cube
    /// under this index, and the others after it.
    base: u32,
    /// How many cubes have been refuted.
    proved: usize,
    /// The messages that the program has yet to take.
    setup: Vec<[u32; 3]>,
}

impl Rounds {
    pub fn has_cubes(&self) -> bool {
        self.base != 0
    }

    /// Where the program keeps the negation of a cube, counted from 0.
    fn index_of(&self, cube: usize) -> Result<u32, OutOfMemory> {
        u32::try_from(self.base as usize + cube).map_err(|_| OutOfMemory)
    }

    /// Starts a run with cubes, for which the program keeps a second copy of the files' clauses.
    /// Returns the first slot after those.
    pub fn begin(&mut self, slots: &mut Slots) -> u32 {
        self.base = slots.keep_originals();
        self.base
    }

    /// Starts a round, and returns the slots that the program will fill for it. A premise is the
    /// number, from 0, of an earlier round. Any other number gets an id that is not live.
    pub fn start(
        &mut self,
        literals: &[i32],
        premises: &[usize],
        slots: &mut Slots,
        variables: &mut Variables,
    ) -> Result<impl Iterator<Item = u32>, OutOfMemory> {
        for slot in slots.restart()? {
            self.setup.try_push([RESTORE, slot, slot])?;
        }
        let mut ids = u64::from(self.base)..;
        for (&name, id) in literals.iter().zip(&mut ids) {
            let (slot, literal) = (slots.add(id)?, variables.literal(name)?);
            self.setup.try_push([UNIT, slot, literal])?;
        }
        for (&cube, id) in premises.iter().zip(ids) {
            if cube < self.proved {
                let (slot, index) = (slots.add(id)?, self.index_of(cube)?);
                self.setup.try_push([RESTORE, slot, index])?;
            }
        }
        Ok(self.setup.iter().map(|&[_, slot, _]| slot))
    }

    /// The message that fills the next slot before the round starts, if there is one.
    pub fn next_setup(&mut self) -> Option<[u32; 3]> {
        self.setup.pop()
    }

    /// Ends a round that was accepted. Returns where the program is to keep its result.
    pub fn finish(&mut self) -> Result<u32, OutOfMemory> {
        self.proved += 1;
        self.index_of(self.proved - 1)
    }
}
