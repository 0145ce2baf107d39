//! How far apart the workers are, in counted work and in lemmas.

use crate::proof::Proof;

/// The most work between two looks at the post.
const LONGEST_LEG: u64 = 1_000_000;

/// With a delay as long as two time slices, a worker outlasts another's loss of its core.
const LONGEST_DELAY: u64 = 8_000_000;

/// A stride is the work of so many delays: marks go out and hints come back, with room for error.
const DELAYS: u64 = 4;

/// The cost of lemmas changes by orders of magnitude along a proof, and a scout cannot turn back.
/// So a stride is at most one in so many lemmas, and never more than its findings fit in cache.
const FEWEST_STRIDES: u64 = 64;
const LONGEST_STRIDE: u64 = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    pub(super) workers: usize,
    lemmas: u64,
}

impl Pace {
    pub(super) fn new(proof: &Proof, workers: usize) -> Self {
        Pace {
            workers,
            lemmas: (proof.journal.end().0 - proof.lemmas.start.0).into(),
        }
    }

    /// How long a letter takes. That is a small part of the whole pass, as far as one can tell.
    pub(super) fn delay(&self, now: u64) -> u64 {
        (5 * self.lemmas).max(now / 128).min(LONGEST_DELAY)
    }

    /// The work after which a worker reports.
    pub(super) fn leg(&self, now: u64) -> u64 {
        match self.workers {
            1 => LONGEST_LEG,
            _ => (self.delay(now) / 2).clamp(1, LONGEST_LEG),
        }
    }

    /// How many lemmas a scout leaves to each worker behind it, if each takes so much work and they
    /// go `grain` at a time.
    pub(super) fn stride(&self, now: u64, cost: u64, grain: u32) -> u32 {
        let most = (self.lemmas / FEWEST_STRIDES).min(LONGEST_STRIDE);
        let lemmas = (DELAYS * self.delay(now) / cost.max(1)).min(most);
        (lemmas as u32).max(2 * grain)
    }

    /// How far ahead a scout goes. Further on, too few of the marks have been set.
    pub(super) fn reach(&self, stride: u32) -> u32 {
        stride.saturating_mul(4 * self.workers as u32)
    }
}
