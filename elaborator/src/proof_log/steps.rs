//! The proof's steps in file order, up to the conflict, at a few bytes each.
//!
//! A run that succeeds rarely reads them again. One that fails needs a step's number and place.

use std::mem::replace;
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

// A record holds a run of entries in three lists. The first has a word for each entry: the action in
// its lowest two bits, then these flags, and then how far the position has moved.
const IN_BYTES: u32 = 1 << 2;
/// The entry belongs to the same step as the one before, and not to the next.
const SAME_STEP: u32 = 1 << 3;
/// The second list has the entry's clause, as a difference. Without the flag that difference is 1.
const HAS_CLAUSE: u32 = 1 << 4;
/// The third list has the entry's position and step in four words, and its spelling after its length.
const IN_FULL: u32 = 1 << 5;
const DISTANCE_SHIFT: u32 = 6;

/// A record ends once it has this many entries, or words in its third list.
const RUN: usize = 64;

#[derive(Debug)]
pub(crate) struct StepWriter {
    tape: Writer<3>,
    last: Last,
    /// The lists of the open record.
    lists: [Vec<u32>; 3],
}

impl StepWriter {
    pub(super) fn new(budget: &Arc<Budget>) -> Self {
        StepWriter {
            tape: Writer::new(budget),
            last: Last::default(),
            lists: Default::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, entry: Entry) -> Result<(), Error> {
        let [codes, clauses, details] = &mut self.lists;
        let (mut code, offset) = match entry.position {
            Position::Line(line) => (0, line),
            Position::Byte(byte) => (IN_BYTES, byte),
        };
        let Last { clause: latest, .. } = self.last;
        let (kind, clause) = match entry.action {
            Action::Add(clause) => (0, clause.0 - replace(&mut self.last.clause, clause).0),
            Action::Delete(clause) => (1, clause.0 ^ latest.0),
            Action::Keep(clause) => (2, clause.0 ^ latest.0),
            Action::Absent => (3, 1),
        };
        if clause != 1 {
            code |= HAS_CLAUSE;
            clauses.push(clause);
        }
        let distance = offset.wrapping_sub(replace(&mut self.last.offset, offset));
        let steps = (entry.step).wrapping_sub(replace(&mut self.last.step, entry.step));
        if steps <= 1 && distance >> (u32::BITS - DISTANCE_SHIFT) == 0 && entry.spelling.is_empty()
        {
            code |= (distance as u32) << DISTANCE_SHIFT | if steps == 0 { SAME_STEP } else { 0 };
        } else {
            code |= IN_FULL;
            details.extend_from_slice(cast_slice(&[offset, entry.step]));
            details.push((entry.spelling.len().try_into()).or(Err(Error::TooManyLiterals))?);
            details.extend_from_slice(cast_slice(entry.spelling));
        }
        codes.push(code | kind);
        if codes.len().max(details.len()) >= RUN {
            self.end_record()?;
        }
        Ok(())
    }

    fn end_record(&mut self) -> Result<(), Error> {
        self.tape.push(self.lists.each_ref().map(Vec::as_slice))?;
        self.lists.iter_mut().for_each(Vec::clear);
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Tape<3>, Error> {
        if !self.lists[0].is_empty() {
            self.end_record()?;
        }
        self.tape.finish()
    }
}

/// Reads the steps from first to last.
pub(crate) struct StepReader<'a> {
    reader: Reader<'a, 3>,
    /// The records that have entries left.
    records: std::ops::Range<u64>,
    /// How many words have been read of each list of the first of those.
    read: [usize; 3],
    last: Last,
}

impl<'a> StepReader<'a> {
    pub(super) fn new(tape: &'a Tape<3>) -> Self {
        StepReader {
            reader: tape.reader(),
            records: 0..tape.len(),
            read: [0; 3],
            last: Last::default(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Option<Entry<'_>>, Error> {
        if self.records.is_empty() {
            return Ok(None);
        }
        let lists = self.reader.get(self.records.start)?;
        let mut take = |list: usize, words: usize| {
            self.read[list] += words;
            &lists[list][self.read[list] - words..self.read[list]]
        };
        let (code, last, mut spelling) = (take(0, 1)[0], &mut self.last, &[][..]);
        let clause = match code & HAS_CLAUSE {
            0 => 1,
            _ => take(1, 1)[0],
        };
        if code & IN_FULL == 0 {
            last.offset = last.offset.wrapping_add((code >> DISTANCE_SHIFT).into());
            last.step = last.step.wrapping_add((code & SAME_STEP == 0).into());
        } else {
            [last.offset, last.step] = bytemuck::pod_read_unaligned(cast_slice(take(2, 4)));
            let len = take(2, 1)[0];
            spelling = cast_slice(take(2, len as usize));
        }
        if self.read[0] == lists[0].len() {
            (self.records.start, self.read) = (self.records.start + 1, [0; 3]);
        }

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
            spelling,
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
        let spelling = &[-1, i32::MAX];
        assert_come_back(&entries.map(|(step, position, action)| Entry {
            step,
            position,
            action,
            spelling,
        }));
    }

    #[test]
    fn entries_of_every_form_come_back_across_records() {
        let (mut rng, spelling) = (fastrand::Rng::with_seed(1), [-7; 2 * RUN]);
        let (mut step, mut offset, mut added) = (0, 0, 0);
        let entry = |_| {
            step += [0, 1, 1, 1, 1, 1, 1, 2][rng.usize(..8)];
            offset += rng.u64(..1 << 27) >> rng.u32(..28);
            let earlier = ClauseId(rng.u32(..=added));
            let action = match rng.u8(..4) {
                0 => {
                    added += rng.u32(1..3);
                    Action::Add(ClauseId(added))
                }
                1 => Action::Delete(earlier),
                2 => Action::Keep(earlier),
                _ => Action::Absent,
            };
            Entry {
                step,
                position: [Position::Line, Position::Byte][rng.usize(..2)](offset),
                action,
                spelling: &spelling[..rng.usize(..2 * RUN) * usize::from(rng.u8(..100) == 0)],
            }
        };
        assert_come_back(&Vec::from_iter((0..50_000).map(entry)));
    }

    fn assert_come_back(entries: &[Entry]) {
        let mut writer = StepWriter::new(&Budget::new(&Options::default()));
        entries.iter().for_each(|&it| writer.push(it).unwrap());
        let tape = writer.finish().unwrap();
        let mut reader = StepReader::new(&tape);
        for &expected in entries {
            assert_eq!(reader.next().unwrap(), Some(expected));
        }
        assert_eq!(reader.next().unwrap(), None);
    }
}
