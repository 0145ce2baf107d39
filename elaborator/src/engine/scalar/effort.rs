//! Notices when checks cost far more than the hints that they find.
//!
//! The usual order of propagation suits what solvers write. But in some proofs every check
//! propagates through much of the formula and needs next to nothing of it, which takes quadratic
//! time. The engine has two remedies, which would slow down other proofs: it postpones huge watch
//! lists, and it tries the quick RAT check on every lemma. It uses them only while effort is
//! wasted.
//!
//! Each hint earns an allowance of ticks, and the ticks beyond the allowances add up as in a leaky
//! bucket. When it overflows, the remedies are on for a number of checks that doubles each time. So
//! where they work, the bucket overflows only a logarithmic number of times.

use crate::interface::tuning::Tuning;

#[derive(Debug)]
pub(super) struct Effort {
    ticks_per_hint: u64,
    limit: u64,
    /// The ticks of recent checks beyond their allowance.
    excess: u64,
    /// For how many more checks the remedies are on.
    remaining: u64,
    /// For how many checks they will be on after the next overflow.
    duration: u64,
}

impl Effort {
    pub(super) fn new(tuning: &Tuning) -> Self {
        Effort {
            ticks_per_hint: tuning.ticks_per_hint,
            limit: tuning.excess_ticks,
            excess: 0,
            remaining: 0,
            duration: tuning.remedy_checks,
        }
    }

    /// Notes what a check took, and how many hints it found. The lemma itself counts as one more.
    #[inline]
    pub(super) fn note_check(&mut self, ticks: u64, hints: usize) {
        let allowance = self.ticks_per_hint * (hints as u64 + 1);
        self.excess = (self.excess + ticks).saturating_sub(allowance);
        self.remaining = self.remaining.saturating_sub(1);
        if self.excess > self.limit {
            (self.excess, self.remaining) = (0, self.duration);
            self.duration = self.duration.saturating_mul(2);
        }
    }

    /// Whether the remedies are on.
    #[inline]
    pub(super) fn is_wasted(&self) -> bool {
        self.remaining > 0
    }
}
