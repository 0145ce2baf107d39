//! Guesses which lemmas are RAT, so that their RUP check can be skipped.
//!
//! A RUP check that fails is the most expensive kind, because it propagates everything. Most RAT
//! steps define a new variable, and can be confirmed with almost no propagation. That quick RAT
//! check is tried first in two situations:
//!
//! - The variable of the lemma's first literal was a pivot recently. Definitions come as runs of
//!   clauses on one variable.
//! - Failed RUP checks have taken most of the time so far. Without this rule, a chain of definitions
//!   would take quadratic time, as the first check of each would propagate through the whole chain.
//!
//! A wrong guess costs time and nothing else.

use crate::data::lit::{Lit, PerVar};
use crate::interface::tuning::Tuning;

#[derive(Debug)]
pub(super) struct RatGuess {
    tuning: Tuning,
    /// For each variable, how many more wrong guesses are allowed on lemmas that start with it.
    credits: PerVar<u8>,
    /// How many more wrong guesses are allowed on lemmas that start with any variable.
    general_credit: u8,
    /// The ticks of all checks so far.
    total_ticks: u64,
    /// The part of `total_ticks` that went into RUP checks that failed.
    wasted_ticks: u64,
}

impl RatGuess {
    pub(super) fn new(variables: usize, tuning: Tuning) -> Self {
        RatGuess {
            tuning,
            credits: PerVar::zeroed(variables),
            general_credit: 0,
            total_ticks: 0,
            wasted_ticks: 0,
        }
    }

    /// Whether a lemma that starts with this literal should get the quick RAT check first.
    #[inline]
    pub(super) fn expects_rat(&self, first: Lit) -> bool {
        self.credits[first.var()] > 0 || self.general_credit > 0
    }

    /// Notes that the quick RAT check on this pivot has failed.
    pub(super) fn note_wrong_guess(&mut self, pivot: Lit) {
        let credit = &mut self.credits[pivot.var()];
        *credit = credit.saturating_sub(1);
        self.general_credit = self.general_credit.saturating_sub(1);
    }

    /// Notes the ticks of a failed RUP check, after which the lemma gets the full RAT check.
    pub(super) fn note_waste(&mut self, ticks: u64) {
        self.wasted_ticks += ticks;
        let useful = self.total_ticks.saturating_sub(self.wasted_ticks);
        let tolerated = useful.saturating_mul(self.tuning.wasted_rup_factor);
        if self.wasted_ticks > tolerated.max(self.tuning.least_wasted_rup_ticks) {
            self.general_credit = self.tuning.rat_credit;
        }
    }

    /// Notes the ticks of a whole check, and the pivot if the lemma needed one.
    #[inline]
    pub(super) fn note_check(&mut self, ticks: u64, pivot: Option<Lit>) {
        self.total_ticks += ticks;
        if let Some(pivot) = pivot {
            self.credits[pivot.var()] = self.tuning.rat_credit;
            if self.general_credit > 0 {
                self.general_credit = self.tuning.rat_credit;
            }
        }
    }
}
