//! The proof's steps in file order, up to the conflict, at a few bytes each.
//!
//! A run that succeeds rarely reads them again. One that fails needs a step's number and place.

use std::sync::Arc;

use bytemuck::cast_slice;

use crate::data::clause::ClauseId;
use crate::interface::error::Error;
use crate::step::Position;
use crate::tape::{Budget, Reader, Tape, Writer};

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
pub(crate) struct Entry<'a> {
    /// Counted from 1. A step that deletes several clauses has an entry for each.
    pub(crate) step: u64,
    pub(crate) position: Position,
    pub(crate) action: Action,
    /// The literals as written, where the clause does not show them: for a lemma with a repeat or a
    /// witness, the deletion of an absent clause, and any deletion in a proof of satisfiability.
    pub(crate) spelling: &'a [i32],
}

/// The entry before, from which the next one is coded as a difference.
#[derive(Clone, Copy, Debug, Default)]
struct Last {
    step: u64,
    offset: u64,
    clause: ClauseId,
}

// A record's first word has the action in its lowest two bits, then the unit of the position, and
// then how far that has moved. If it is too far, or the entry is not for the next step, four more
// words hold the position and the step. The clause is a difference too, and is left out if that is 1.
const IN_BYTES: u32 = 4;
const DISTANCE: u32 = 3;

#[derive(Debug)]
pub(crate) struct StepWriter {
    tape: Writer<3>,
    last: Last,
}

impl StepWriter {
    pub(super) fn new(budget: &Arc<Budget>) -> Self {
        StepWriter {
            tape: Writer::new(budget),
            last: Last::default(),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Entry) -> Result<(), Error> {
        let (unit, offset) = match entry.position {
            Position::Line(line) => (0, line),
            Position::Byte(byte) => (IN_BYTES, byte),
        };
        let Last { clause: latest, .. } = self.last;
        let (kind, clause) = match entry.action {
            Action::Add(clause) => (
                0,
                clause.0 - std::mem::replace(&mut self.last.clause, clause).0,
            ),
            Action::Delete(clause) => (1, clause.0 ^ latest.0),
            Action::Keep(clause) => (2, clause.0 ^ latest.0),
            Action::Absent => (3, 0),
        };
        let distance = offset.wrapping_sub(std::mem::replace(&mut self.last.offset, offset));
        let is_next = entry.step == std::mem::replace(&mut self.last.step, entry.step) + 1;
        let spelling = cast_slice(entry.spelling);
        let clause = &[clause][..usize::from(clause != 1)];
        if is_next && distance <= u64::from(u32::MAX >> DISTANCE) {
            let code = (distance as u32) << DISTANCE | unit | kind;
            return self.tape.push([&[code], clause, spelling]);
        }
        let [a, b, c, d] = bytemuck::cast([offset, entry.step]);
        (self.tape).push([&[unit | kind, a, b, c, d], clause, spelling])
    }

    pub(super) fn finish(self) -> Result<Tape<3>, Error> {
        self.tape.finish()
    }
}

/// Reads the steps from first to last.
pub(crate) struct StepReader<'a> {
    reader: Reader<'a, 3>,
    records: std::ops::Range<u64>,
    last: Last,
}

impl<'a> StepReader<'a> {
    pub(super) fn new(tape: &'a Tape<3>) -> Self {
        StepReader {
            reader: tape.reader(),
            records: 0..tape.len(),
            last: Last::default(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Option<Entry<'_>>, Error> {
        let Some(record) = self.records.next() else {
            return Ok(None);
        };
        let [codes, clause, spelling] = self.reader.get(record)?;
        let clause = clause.first().unwrap_or(&1);
        let (code, last) = (codes[0], &mut self.last);
        [last.offset, last.step] = match *codes {
            [_, a, b, c, d] => bytemuck::cast([a, b, c, d]),
            _ => [
                last.offset.wrapping_add((code >> DISTANCE).into()),
                last.step + 1,
            ],
        };
        let deleted = ClauseId(clause ^ last.clause.0);
        let action = match code % IN_BYTES {
            0 => {
                last.clause.0 += clause;
                Action::Add(last.clause)
            }
            1 => Action::Delete(deleted),
            2 => Action::Keep(deleted),
            _ => Action::Absent,
        };
        Ok(Some(Entry {
            step: last.step,
            position: match code & IN_BYTES {
                0 => Position::Line(last.offset),
                _ => Position::Byte(last.offset),
            },
            action,
            spelling: cast_slice(spelling),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interface::options::Options;

    #[test]
    fn steps_and_positions_beyond_32_bits_come_back() {
        let entries = [
            (1, Position::Byte(0), Action::Add(ClauseId(7))),
            (2, Position::Byte(5 << 32), Action::Delete(ClauseId(3))),
            (2, Position::Byte(5 << 32), Action::Keep(ClauseId(7))),
            (1 << 40, Position::Line(9), Action::Absent),
            ((1 << 40) + 1, Position::Line(10), Action::Add(ClauseId(9))),
        ];
        let mut writer = StepWriter::new(&Budget::new(&Options::default()));
        for (step, position, action) in entries {
            let spelling = &[-1, i32::MAX];
            let entry = Entry {
                step,
                position,
                action,
                spelling,
            };
            writer.push(entry).unwrap();
        }
        let tape = writer.finish().unwrap();
        let mut reader = StepReader::new(&tape);
        for expected in entries {
            let entry = reader.next().unwrap().unwrap();
            assert_eq!((entry.step, entry.position, entry.action), expected);
            assert_eq!(entry.spelling, [-1, i32::MAX]);
        }
        assert!(reader.next().unwrap().is_none());
    }
}
