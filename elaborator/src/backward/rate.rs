//! Running estimates, in whole numbers so that they are the same on every machine.

/// The ratio of two sums in which older terms fade.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rate {
    amount: u64,
    base: u64,
}

impl Rate {
    /// Adds a term, and keeps this many eighths of the earlier ones.
    pub(super) fn add(&mut self, amount: u64, base: u64, eighths: u64) {
        self.amount = self.amount * eighths / 8 + amount;
        self.base = self.base * eighths / 8 + base;
    }

    /// Adds a term, and keeps no more of the earlier ones than has a base of `span`.
    pub(super) fn add_over(&mut self, amount: u64, base: u64, span: u64) {
        if self.base > span {
            (self.amount, self.base) = (self.amount * span / self.base, span);
        }
        self.add(amount, base, 8);
    }

    /// The amount that is expected for this `base`, once there is a term.
    pub(super) fn times(self, base: u64) -> Option<u64> {
        self.amount.saturating_mul(base).checked_div(self.base)
    }
}
