//! Steps without ids on a tape, as their file writes them, to be read again in any order.

use std::sync::Arc;

use crate::interface::error::Error;
use crate::step::{Operation, Position, ProofStep};
use crate::tape::{Budget, Tape, Writer};

// The flags in the first word of a record. The next two words hold the position.
const IS_DELETION: u32 = 1;
const IS_IN_BYTES: u32 = 2;
const IS_TRUSTED: u32 = 4;

#[derive(Debug)]
pub(crate) struct StoredSteps(Tape<2>);

#[derive(Debug)]
pub(crate) struct StoredStepsWriter {
    tape: Writer<2>,
    codes: Vec<u32>,
}

impl StoredStepsWriter {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        StoredStepsWriter {
            tape: Writer::new(budget),
            codes: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, step: ProofStep) -> Result<(), Error> {
        let (mut flags, offset) = match step.position {
            Position::Line(line) => (0, line),
            Position::Byte(byte) => (IS_IN_BYTES, byte),
        };
        match step.kind {
            Operation::Delete => flags |= IS_DELETION,
            Operation::Trust => flags |= IS_TRUSTED,
            kind => debug_assert_eq!(kind, Operation::Add),
        }
        let head = [flags, offset as u32, (offset >> 32) as u32];
        // The sign goes into the lowest bit, so that the tape packs small variables into few bits.
        let code = |&lit: &i32| lit.unsigned_abs() << 1 | u32::from(lit < 0);
        self.codes.clear();
        self.codes.extend(step.literals.iter().map(code));
        self.tape.push([&head, &self.codes])
    }

    pub(crate) fn finish(self) -> Result<StoredSteps, Error> {
        self.tape.finish().map(StoredSteps)
    }
}

impl StoredSteps {
    pub(crate) fn len(&self) -> u64 {
        self.0.len()
    }

    /// Shows `visit` the steps with these numbers, counted from 0.
    pub(crate) fn visit(
        &self,
        numbers: impl Iterator<Item = u64>,
        mut visit: impl FnMut(ProofStep) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut reader, mut literals) = (self.0.reader(), Vec::new());
        for number in numbers {
            let [head, codes] = reader.get(number)?;
            let literal = |&code: &u32| (code >> 1) as i32 * [1, -1][code as usize & 1];
            literals.clear();
            literals.extend(codes.iter().map(literal));
            let kind = match head[0] & (IS_DELETION | IS_TRUSTED) {
                IS_DELETION => Operation::Delete,
                IS_TRUSTED => Operation::Trust,
                _ => Operation::Add,
            };
            let offset = u64::from(head[1]) | u64::from(head[2]) << 32;
            let position = match head[0] & IS_IN_BYTES {
                0 => Position::Line(offset),
                _ => Position::Byte(offset),
            };
            visit(ProofStep::new(kind, &literals).at(position))?;
        }
        Ok(())
    }
}
