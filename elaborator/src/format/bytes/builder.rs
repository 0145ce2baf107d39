//! Gathers literals into steps without ids. Such a step may start in one batch and end in a later one.

use crate::step::{Operation, Position, StepBatch};

/// A batch of this [size](StepBatch::size) is handed on, even if more input is buffered.
pub(crate) const FULL: usize = 1 << 15;

/// The batch that is being filled, and the step that is open at its end.
#[derive(Default)]
pub(crate) struct BatchBuilder {
    pub(crate) batch: StepBatch,
    /// The kind and the start of the open step, whose literals so far end the batch.
    pub(crate) open: Option<(Operation, Position)>,
    /// Whether a `t` starts a step. If not, it is an error.
    pub(crate) takes_trusted: bool,
    /// Whether the encoding may change at any step. The fast paths then leave a `d` to the careful
    /// one, if it could start a step in the other encoding.
    pub(crate) encoding_may_change: bool,
}

impl BatchBuilder {
    /// Takes a literal, or the 0 that closes a step. If no step is open, an addition starts at
    /// `position`.
    #[inline]
    pub(crate) fn push(&mut self, literal: i32, position: Position) {
        let (kind, position) = *self.open.get_or_insert((Operation::Add, position));
        if literal == 0 {
            self.open = None;
            self.batch.close(kind, 0, position);
        } else {
            self.batch.literals.push(literal);
        }
    }

    /// Whether to hand the batch on: it is full, or it has steps and reading on may have to wait.
    pub(crate) fn is_due(&self, buffer_is_used_up: bool) -> bool {
        !self.batch.is_empty() && (buffer_is_used_up || self.batch.size() >= FULL)
    }
}
