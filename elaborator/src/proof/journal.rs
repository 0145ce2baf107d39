//! The proof's steps in file order, up to the conflict, at a few bytes each.
//!
//! A run that succeeds rarely reads them again. One that fails needs a step's number and place.

use crate::Position;
use crate::store::ClauseId;

/// What a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Add(ClauseId),
    Delete(ClauseId),
    /// A deletion that is ignored.
    Keep(ClauseId),
    /// A deletion of a clause that is not live.
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// Counted from 1.
    pub(crate) step: u64,
    pub(crate) position: Position,
    pub(crate) action: Action,
}

/// A step is a tag byte, a byte for its distance from the step before, and four bytes of clause id.
/// A long distance takes eight more.
#[derive(Debug, Default)]
pub(crate) struct Journal {
    bytes: Vec<u8>,
    steps: u64,
    offset: u64,
    /// The steps whose literals the store does not have as written, with their end in `literals`.
    spelled: Vec<(u64, usize)>,
    literals: Vec<i32>,
}

const IN_BYTES: u8 = 4;
const FAR: u8 = u8::MAX;

impl Journal {
    /// Records a step and returns its number.
    #[inline]
    pub(super) fn push(&mut self, position: Position, action: Action) -> u64 {
        let (unit, offset) = match position {
            Position::Line(line) => (0, line),
            Position::Byte(byte) => (IN_BYTES, byte),
        };
        let (kind, clause) = match action {
            Action::Add(clause) => (0, clause),
            Action::Delete(clause) => (1, clause),
            Action::Keep(clause) => (2, clause),
            Action::Absent => (3, ClauseId::NONE),
        };
        let distance = offset.wrapping_sub(std::mem::replace(&mut self.offset, offset));
        let near = u8::try_from(distance).unwrap_or(FAR);
        let [a, b, c, d] = clause.0.to_le_bytes();
        self.bytes
            .extend_from_slice(&[unit | kind, near, a, b, c, d]);
        if near == FAR {
            self.bytes.extend_from_slice(&distance.to_le_bytes());
        }
        self.steps += 1;
        self.steps
    }

    /// Keeps the literals of the last step as they were written.
    pub(super) fn spell(&mut self, literals: &[i32]) {
        self.literals.extend_from_slice(literals);
        self.spelled.push((self.steps, self.literals.len()));
    }

    /// The literals of a lemma with a repeat, of the deletion of an absent clause, or of any
    /// deletion in a proof of satisfiability.
    pub(crate) fn spelling(&self, step: u64) -> Option<&[i32]> {
        let found = self
            .spelled
            .binary_search_by_key(&step, |&(step, _)| step)
            .ok()?;
        let start = found
            .checked_sub(1)
            .map_or(0, |before| self.spelled[before].1);
        Some(&self.literals[start..self.spelled[found].1])
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> {
        let mut rest = self.bytes.as_slice();
        let mut offset = 0u64;
        (1..).map_while(move |step| {
            let (&[tag, near, ref clause @ ..], tail) = rest.split_first_chunk::<6>()?;
            rest = tail;
            let mut distance = u64::from(near);
            if near == FAR {
                let (far, tail) = rest.split_first_chunk()?;
                (distance, rest) = (u64::from_le_bytes(*far), tail);
            }
            offset = offset.wrapping_add(distance);
            let clause = ClauseId(u32::from_le_bytes(*clause));
            Some(Entry {
                step,
                position: match tag & IN_BYTES {
                    0 => Position::Line(offset),
                    _ => Position::Byte(offset),
                },
                action: match tag & !IN_BYTES {
                    0 => Action::Add(clause),
                    1 => Action::Delete(clause),
                    2 => Action::Keep(clause),
                    _ => Action::Absent,
                },
            })
        })
    }
}
