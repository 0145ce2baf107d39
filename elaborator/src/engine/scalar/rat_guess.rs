//! Guesses which lemmas are RAT, so that their RUP check can be skipped.
//!
//! A RUP check that fails is the most expensive kind, because it propagates everything. Most RAT
//! steps define a new variable, and can be confirmed with almost no propagation. That quick RAT
//! check is tried first in two situations:
//!
//! - The variable of the lemma's first literal was a pivot recently. Definitions come as runs of
//!   clauses on one variable.
//! - A recent lemma was RAT, and the engine is wasting its [`effort`](super::effort). Without this
//!   rule, a chain of definitions would take quadratic time, as the first check of each would
//!   propagate through the whole chain.
//!
//! A wrong guess costs time and nothing else.

use crate::data::lit::{Lit, PerVar};
use crate::interface::tuning::Tuning;

#[derive(Debug)]
pub(super) struct RatGuess {
    full_credit: u8,
    /// For each variable, how many more wrong guesses are allowed on lemmas that start with it.
    credits: PerVar<u8>,
    /// How many more wrong guesses are allowed on lemmas that start with any variable.
    general_credit: u8,
}

impl RatGuess {
    pub(super) fn new(variables: usize, tuning: &Tuning) -> Self {
        RatGuess {
            full_credit: tuning.rat_credit,
            credits: PerVar::zeroed(variables),
            general_credit: 0,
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

    /// Notes that a lemma needed this pivot, and whether the engine is wasting its effort.
    pub(super) fn note_pivot(&mut self, pivot: Lit, is_wasting: bool) {
        self.credits[pivot.var()] = self.full_credit;
        if is_wasting || self.general_credit > 0 {
            self.general_credit = self.full_credit;
        }
    }
}
