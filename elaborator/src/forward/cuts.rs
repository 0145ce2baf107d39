//! Where a proof is cut into segments or parts.
//!
//! Whoever elaborates a piece of a proof must check each of its lemmas that is live at its end, needed
//! or not. Solvers delete most of their lemmas in bursts. So a good cut lies right after a burst, and
//! a cut that is due waits a while for one.

use crate::interface::tuning::fixed::{BURST_DIVISOR, LONGEST_COSTED_LEMMA};

/// An estimate of what checking a lemma without hints costs, in no particular unit. Propagation gets
/// dearer as the formula grows, but far from every clause takes part in it. A lemma with more
/// `literals` starts more of it, and the very short ones mostly come from cheap simplifications.
pub fn search_cost(live_clauses: u64, literals: usize) -> u64 {
    let literals = literals.clamp(1, LONGEST_COSTED_LEMMA) as u64;
    1 + ((live_clauses * literals) as f64).sqrt() as u64
}

/// Follows a proof lemma by lemma, and finds the places that make good cuts.
#[derive(Debug, Default)]
pub struct CutFinder {
    /// The number of live clauses before the previous lemma.
    live_before: u64,
    /// The lemmas since the last cut, and their cost.
    lemmas: u64,
    cost: u64,
}

impl CutFinder {
    /// Counts the next lemma, which has this `cost`, and returns whether to cut before it. Once the
    /// lemmas since the last cut have the cost `due`, a burst of deletions brings the cut. At the cost
    /// `overdue` it comes without one.
    pub fn cuts_before(&mut self, live_clauses: u64, cost: u64, due: u64, overdue: u64) -> bool {
        let deleted = self.live_before.saturating_sub(live_clauses);
        let is_burst = BURST_DIVISOR * deleted >= self.lemmas.min(live_clauses);
        let cuts = self.lemmas > 0 && self.cost >= if is_burst { due } else { overdue };
        if cuts {
            (self.lemmas, self.cost) = (0, 0);
        }
        self.live_before = live_clauses;
        self.lemmas += 1;
        self.cost += cost;
        cuts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cuts in a proof whose solver deletes all its lemmas after every `burst` of them.
    fn cuts(burst: u64) -> Vec<u64> {
        let (mut finder, due) = (CutFinder::default(), 10_000);
        let is_cut = |lemma: &u64| finder.cuts_before(1_000_000 + lemma % burst, 1, due, 2 * due);
        (0..50_000).filter(is_cut).collect()
    }

    #[test]
    fn a_cut_that_is_due_waits_for_a_burst_of_deletions() {
        assert_eq!(cuts(7001), [14_002, 28_004, 42_006]);
    }

    #[test]
    fn a_cut_does_not_wait_for_ever() {
        assert_eq!(cuts(1 << 20), [20_000, 40_000]);
    }
}
