//! Steps as files write them, on a tape, for a proof that is to be read again.

use std::sync::Arc;

use crate::interface::error::Error;
use crate::step::{Position, Step, StepKind};
use crate::tape::{Budget, Tape, Writer};

#[derive(Debug)]
pub(crate) struct Script(Tape<2>);

#[derive(Debug)]
pub(crate) struct ScriptWriter {
    tape: Writer<2>,
    codes: Vec<u32>,
}

impl ScriptWriter {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        ScriptWriter {
            tape: Writer::new(budget),
            codes: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, step: Step) -> Result<(), Error> {
        let (in_bytes, offset) = match step.position {
            Position::Line(line) => (0, line),
            Position::Byte(byte) => (2, byte),
        };
        let tag = in_bytes | u32::from(step.kind == StepKind::Delete);
        let head = [tag, offset as u32, (offset >> 32) as u32];
        // The sign goes last, so that small variables pack into few bits.
        let code = |&lit: &i32| lit.unsigned_abs() << 1 | u32::from(lit < 0);
        self.codes.clear();
        self.codes.extend(step.literals.iter().map(code));
        self.tape.push([&head, &self.codes])
    }

    pub(crate) fn finish(self) -> Result<Script, Error> {
        self.tape.finish().map(Script)
    }
}

impl Script {
    pub(crate) fn len(&self) -> u64 {
        self.0.len()
    }

    /// Shows `visit` the steps with these numbers, counted from 0.
    pub(crate) fn play(
        &self,
        numbers: impl Iterator<Item = u64>,
        mut visit: impl FnMut(Step) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut reader, mut literals) = (self.0.reader(), Vec::new());
        for number in numbers {
            let [head, codes] = reader.get(number)?;
            let literal = |&code: &u32| (code >> 1) as i32 * [1, -1][code as usize & 1];
            literals.clear();
            literals.extend(codes.iter().map(literal));
            let offset = u64::from(head[1]) | u64::from(head[2]) << 32;
            visit(Step {
                kind: [StepKind::Add, StepKind::Delete][head[0] as usize & 1],
                literals: &literals,
                position: [Position::Line, Position::Byte][head[0] as usize >> 1](offset),
            })?;
        }
        Ok(())
    }
}
