//! The messages around the refutation of each cube. `Claims.v` calls that a round.
//!
//! In a round, the ids run through the clauses of the files, the units of the cube, and the
//! negations of the earlier cubes that it names as premises.

use drat2lrat_checker::internal::{Grow, OutOfMemory};

use super::Translator;
use crate::generated::Memory;
use crate::runtime::Stop;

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
}

impl Translator {
    /// Starts a run with cubes, for which the program keeps a second copy of the files' clauses.
    pub fn base(&mut self, memory: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        self.slots.start(memory)?;
        self.rounds.base = self.slots.keep_originals();
        Ok(message.try_push(self.rounds.base)?)
    }

    /// Starts a round, before its first [`setup`](Self::setup). A premise is the number, from 0, of
    /// an earlier round. Any other number gets an id that is not live.
    pub fn cube(&mut self, literals: &[i32], premises: &[usize]) -> Result<(), Stop> {
        for slot in self.slots.restart()? {
            self.fill(RESTORE, slot, slot)?;
        }
        let mut ids = u64::from(self.rounds.base)..;
        for (&name, id) in literals.iter().zip(&mut ids) {
            let (slot, literal) = (self.slots.add(id)?, self.variables.literal(name)?);
            self.fill(UNIT, slot, literal)?;
        }
        for (&cube, id) in premises.iter().zip(ids) {
            if cube < self.rounds.proved {
                let (slot, index) = (self.slots.add(id)?, self.rounds.index_of(cube)?);
                self.fill(RESTORE, slot, index)?;
            }
        }
        Ok(())
    }

    fn fill(&mut self, kind: u32, slot: u32, operand: u32) -> Result<(), OutOfMemory> {
        self.occurrences.note_next(slot)?;
        self.rounds.setup.try_push([kind, slot, operand])
    }

    /// The next slot to fill before the round starts, if there is one.
    pub fn setup(&mut self, _: &Memory, message: &mut Vec<u32>) -> Result<(), Stop> {
        for word in self.rounds.setup.pop().into_iter().flatten() {
            message.try_push(word)?;
        }
        Ok(())
    }

    /// The program has accepted the refutation of a cube that is not empty.
    pub fn cube_proved(&mut self, message: &mut Vec<u32>) -> Result<(), Stop> {
        message.try_push(self.rounds.index_of(self.rounds.proved)?)?;
        self.rounds.proved += 1;
        Ok(())
    }
}
