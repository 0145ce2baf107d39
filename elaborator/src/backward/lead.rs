//! What a scout has left to the workers behind it.

use std::collections::VecDeque;

use super::stock::Cover;
use super::worker::Worker;
use crate::data::clause::ClauseId;
use crate::engine::hint_batch::Window;

pub(super) struct Lead {
    /// How far the foremost of them is known to have come.
    pub(super) follower: ClauseId,
    /// The fresh lemmas that were skipped, latest first.
    gaps: VecDeque<Window>,
}

impl Lead {
    pub(super) fn new(follower: ClauseId) -> Self {
        Lead {
            follower,
            gaps: VecDeque::new(),
        }
    }

    /// Skips lemmas, half a stride at a time, until the follower has so many strides of fresh ones
    /// before it.
    pub(super) fn keep(&mut self, worker: &mut Worker, strides: u32, stride: u32) {
        worker.position = worker.position.min(self.follower);
        while (self.gaps.front()).is_some_and(|gap| gap.start >= self.follower) {
            self.gaps.pop_front();
        }
        let left = |gap: &Window| gap.end.min(self.follower).0 - gap.start.0;
        let backlog: u32 = self.gaps.iter().map(left).sum();
        let step = (stride / 2).next_multiple_of(worker.grain());
        let mut missing = (strides.saturating_mul(stride).saturating_sub(backlog))
            .checked_next_multiple_of(step)
            .unwrap_or(u32::MAX);
        while missing > 0 && !worker.has_arrived() {
            let (stretch, end) = (worker.stretch(), worker.position);
            worker.position = stretch.start;
            if stretch.cover == Cover::Fresh {
                worker.position = stretch.start.max(end.back(missing));
                missing -= end.0 - worker.position.0;
                self.gaps.push_back(worker.position..end);
            }
        }
    }
}
