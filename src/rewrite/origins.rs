//! Where the steps of a rewritten proof came from, so that a failure can name the user's line.
//!
//! For each step there are two numbers in LEB128, each as the difference to the step before: its
//! number in the user's proof, and its position there, which is twice the line or twice the byte
//! plus one. No verdict depends on them.

use std::fmt::Display;
use std::io::{self, BufReader, Read, Write};
use std::iter;

use drat2lrat_elaborator::Position;

use crate::error::Error;
use crate::failure::{Failure, InvalidStep};

/// A step of the user's proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// Counted from 1, over additions and deletions.
    pub number: u64,
    pub position: Position,
}

impl Origin {
    /// The origin of what comes from the formula, and from no step.
    pub const FORMULA: Origin = Origin {
        number: 0,
        position: Position::Line(0),
    };

    /// Says that this step, which has these literals, cannot be rewritten.
    pub fn refuse(self, literals: &[i32], reason: impl Display) -> Error {
        let step = InvalidStep {
            number: self.number,
            position: self.position,
            literals: literals.to_vec(),
        };
        Error::InvalidProof(Failure::at(step, reason).into())
    }

    pub fn id_in_use(self, literals: &[i32], id: u64) -> Error {
        self.refuse(
            literals,
            format!("id {id} already belongs to a live clause"),
        )
    }

    pub fn dead_hint(self, literals: &[i32], hint: i64) -> Error {
        self.refuse(literals, format!("hint {hint} is not a live clause"))
    }
}

/// Writes origins to an output that does the buffering.
pub struct OriginWriter<W> {
    out: W,
    last: [u64; 2],
}

impl<W: Write> OriginWriter<W> {
    pub fn new(out: W) -> Self {
        OriginWriter { out, last: [0; 2] }
    }

    pub fn write(&mut self, origin: Origin) -> io::Result<()> {
        let position = match origin.position {
            Position::Line(line) => 2 * line,
            Position::Byte(byte) => 2 * byte + 1,
        };
        for (last, number) in self.last.iter_mut().zip([origin.number, position]) {
            leb128::write::unsigned(&mut self.out, number.wrapping_sub(*last))?;
            *last = number;
        }
        Ok(())
    }

    pub fn into_inner(self) -> W {
        self.out
    }
}

/// The origins in a stream, up to its end or its first fault.
pub fn read_origins<R: Read>(read: R) -> impl Iterator<Item = Origin> {
    let (mut read, mut last) = (BufReader::new(read), [0_u64; 2]);
    iter::from_fn(move || {
        for sum in &mut last {
            *sum = sum.wrapping_add(leb128::read::unsigned(&mut read).ok()?);
        }
        let [number, position] = last;
        let position = match position % 2 {
            0 => Position::Line(position / 2),
            _ => Position::Byte(position / 2),
        };
        Some(Origin { number, position })
    })
}

/// Moves a failure in a rewritten proof to its step in the user's, and tells whether it could.
pub fn trace_back(failure: &mut Failure, origins: impl Read) -> bool {
    let Some(step) = &mut failure.step else {
        return false;
    };
    let mut numbered = (1..).zip(read_origins(origins));
    let found = numbered.find(|&(number, _)| number == step.number);
    if let Some((_, origin)) = found {
        (step.number, step.position) = (origin.number, origin.position);
    }
    found.is_some()
}
