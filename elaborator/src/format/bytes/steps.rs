//! Gathers literals into steps. A step may start in one batch and end in a later one.

use crate::step::{Batch, Entry, Position, StepKind};

/// A batch with this many numbers and steps is handed on, even if more input is at hand.
pub(crate) const FULL: usize = 1 << 15;

/// The batch being filled, and the step that is open at its end.
#[derive(Default)]
pub(crate) struct Steps {
    pub(crate) batch: Batch,
    /// The kind and the start of the open step. Its literals follow the last entry's.
    pub(crate) open: Option<(StepKind, Position)>,
}

impl Steps {
    /// Takes a literal, or the 0 that closes a step. Either may open an addition at `position`.
    #[inline]
    pub(crate) fn push(&mut self, literal: i32, position: Position) {
        let (kind, position) = *self.open.get_or_insert((StepKind::Add, position));
        if literal == 0 {
            self.open = None;
            self.batch.entries.push(Entry {
                kind,
                end: self.batch.literals.len(),
                position,
            });
        } else {
            self.batch.literals.push(literal);
        }
    }

    /// Whether to hand the batch on. It is, rather than wait for input with steps in hand.
    pub(crate) fn is_due(&self, input_ran_dry: bool) -> bool {
        let Batch { literals, entries } = &self.batch;
        !entries.is_empty() && (input_ran_dry || literals.len() + entries.len() >= FULL)
    }

    /// Moves the complete steps to `out`, and tells whether there are any.
    pub(crate) fn hand_on(&mut self, out: &mut Batch) -> bool {
        out.literals.clear();
        out.entries.clear();
        let Some(&Entry { end, .. }) = self.batch.entries.last() else {
            return false;
        };
        std::mem::swap(&mut self.batch, out);
        self.batch.literals.extend(out.literals.drain(end..));
        true
    }
}
