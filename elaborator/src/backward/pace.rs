//! How far apart the workers are, in counted work and in lemmas.

/// The most work between two looks at the post.
const LONGEST_LEG: u64 = 1_000_000;

/// With a delay as long as two time slices, a worker outlasts another's loss of its core.
const LONGEST_DELAY: u64 = 8_000_000;

/// A stride is the work of so many delays: marks go out and hints come back, with room for error.
const DELAYS: u64 = 4;

/// No stride has more lemmas than this, so that their findings take little room.
const LONGEST_STRIDE: u64 = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    pub(super) workers: usize,
    lemmas: u64,
}

impl Pace {
    pub(super) fn new(lemmas: u64, workers: usize) -> Self {
        Pace { workers, lemmas }
    }

    /// How long a letter takes. That is a small part of the whole pass, as far as one can tell.
    /// More workers get through it sooner.
    pub(super) fn delay(&self, now: u64) -> u64 {
        ((10 * self.lemmas).max(now / 64) / self.workers as u64).min(LONGEST_DELAY)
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
        // The cost of lemmas changes by orders of magnitude along a proof, and a scout cannot turn
        // back. So all the workers together cover only a small part of it.
        let fewest_strides = 32 * self.workers as u64 * u64::from(self.workers.max(2).ilog2());
        let most = (self.lemmas / fewest_strides).min(LONGEST_STRIDE);
        let lemmas = (DELAYS * self.delay(now) / cost.max(1)).min(most);
        (lemmas as u32).max(2 * grain)
    }

    /// How far ahead of its follower a scout goes. Further on, too few of the marks have been set.
    /// One that `finds_work` all the same goes further: the others are only held up for a while.
    pub(super) fn reach(&self, stride: u32, finds_work: bool) -> u32 {
        let boldness = if finds_work {
            (32 / self.workers).max(2)
        } else {
            1
        };
        stride.saturating_mul(((6 + self.workers) * boldness) as u32)
    }

    /// Where the keeper needs so many lemmas in a thousand, a scout checks all without waiting for
    /// their marks. It is less choosy if it `is_idle`, or if there are many like it.
    pub(super) fn dense(&self, is_idle: bool) -> u64 {
        match is_idle {
            true => 1000 / self.workers as u64,
            false => 9000 / (8 + self.workers as u64),
        }
    }
}
