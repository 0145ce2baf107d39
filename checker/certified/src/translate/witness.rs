//! A written witness, in the form that the program takes.
//!
//! The program keeps one word for each variable, its *delta*. The image of a literal is the
//! literal xor that word.

use drat2lrat_checker::internal::{Grow, OutOfMemory, WrittenWitness};

use super::variables::Variables;
use crate::generated::Memory;

/// The literal that is always true.
const TRUE: u32 = 1;

#[derive(Default)]
pub struct Witness {
    /// The variables that have an image, each once.
    pub domain: Vec<u32>,
    /// The delta of each of them.
    pub deltas: Vec<u32>,
    /// For each variable of `domain`, its position there. The other entries mean nothing.
    positions: Vec<u32>,
}

impl Witness {
    /// Makes the pivot true, unless a pair says otherwise, and does what is written. Returns the
    /// name of a variable that is given two different images, if there is one.
    pub fn set(
        &mut self,
        variables: &mut Variables,
        pivot: i32,
        written: WrittenWitness,
    ) -> Result<Option<u32>, OutOfMemory> {
        self.domain.clear();
        self.deltas.clear();
        for &[from, to] in written.pairs {
            if !self.give(variables.literal(from)?, variables.literal(to)?)? {
                return Ok(Some(from.unsigned_abs()));
            }
        }
        self.give(variables.literal(pivot)?, TRUE)?;
        for &name in written.trues {
            if !self.give(variables.literal(name)?, TRUE)? {
                return Ok(Some(name.unsigned_abs()));
            }
        }
        Ok(None)
    }

    /// Gives a literal an image, unless it has one. Returns whether it now has this one.
    fn give(&mut self, literal: u32, image: u32) -> Result<bool, OutOfMemory> {
        let (variable, delta) = (literal / 2, literal ^ image);
        self.positions.try_pad(variable as usize + 1)?;
        let position = &mut self.positions[variable as usize];
        if self.domain.get(*position as usize) == Some(&variable) {
            return Ok(self.deltas[*position as usize] == delta);
        }
        *position = self.domain.len() as u32;
        self.domain.try_push(variable)?;
        self.deltas.try_push(delta)?;
        Ok(true)
    }
}

/// The image of a literal under the witness that the program has set.
fn image(memory: &Memory, literal: u32) -> u32 {
    literal ^ memory.delta.lookup((literal / 2).into()) as u32
}

/// The literals that the program's witness makes false or replaces by others.
pub fn endangered_literals(memory: &Memory) -> impl Iterator<Item = u32> {
    let literals = memory
        .domain
        .iter()
        .flat_map(|variable| [2 * variable, 2 * variable + 1]);
    literals.filter(|&literal| is_endangered(memory, literal))
}

pub fn is_endangered(memory: &Memory, literal: u32) -> bool {
    ![literal, TRUE].contains(&image(memory, literal))
}

/// Whether the program's witness makes a literal of its lemma true.
pub fn satisfies_lemma(memory: &Memory) -> bool {
    (memory.lemma.iter()).any(|&literal| image(memory, literal) == TRUE)
}
