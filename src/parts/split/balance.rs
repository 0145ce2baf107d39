//! Where the parts end.
//!
//! Each part gets an equal share of the estimated cost that the parts before it have left. In a proof
//! without hints, a cut may come a little early or late to follow a burst of deletions, by the same
//! rule as the elaborator's segments.

use drat2lrat_elaborator::{CutFinder, Format, ProofStep, search_cost};

/// A part without hints may differ from its share by the share divided by this.
const LEEWAY_DIVISOR: u64 = 12;

/// An estimate of what checking a lemma costs. With hints, that is a little for each of its numbers.
pub fn cost_of(lemma: ProofStep<'_>, format: Format, live_clauses: u64) -> u64 {
    match format.has_ids() {
        true => (1 + lemma.literals.len() + lemma.hints.len()) as u64,
        false => search_cost(live_clauses, lemma.literals.len()),
    }
}

/// Deals the lemmas of a proof out to a fixed number of parts.
pub struct Balancer {
    cuts: CutFinder,
    has_leeway: bool,
    parts: u32,
    /// The part that has the latest lemma, counted from 1, and its share of the cost.
    part: u32,
    share: u64,
    /// The cost of the lemmas that are still to come.
    pub cost_left: u64,
}

impl Balancer {
    /// `total_cost` is the sum of [`cost_of`] over all lemmas.
    pub fn new(format: Format, total_cost: u64, parts: u32) -> Self {
        Balancer {
            cuts: CutFinder::default(),
            has_leeway: !format.has_ids(),
            parts,
            part: 1,
            share: total_cost / u64::from(parts),
            cost_left: total_cost,
        }
    }

    /// The part for the next lemma. The last lemma is in the last part, which must refute the
    /// formula or reach the target.
    pub fn part_for(&mut self, cost: u64, live_clauses: u64) -> u32 {
        let leeway = u64::from(self.has_leeway) * self.share / LEEWAY_DIVISOR;
        let (due, overdue) = (self.share - leeway, self.share + leeway);
        if self.cuts.cuts_before(live_clauses, cost, due, overdue) && self.part < self.parts {
            self.share = self.cost_left / u64::from(self.parts - self.part);
            self.part += 1;
        }
        self.cost_left = self.cost_left.saturating_sub(cost);
        if self.cost_left == 0 {
            self.part = self.parts;
        }
        self.part
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lemmas in each part, for a solver that deletes all its lemmas after every `burst` of them.
    fn sizes(lemmas: u64, burst: u64, parts: u32) -> Vec<u64> {
        let mut balancer = Balancer::new(Format::Drat, lemmas, parts);
        let mut sizes = vec![0; parts as usize];
        for lemma in 0..lemmas {
            sizes[balancer.part_for(1, 1_000_000 + lemma % burst) as usize - 1] += 1;
        }
        sizes
    }

    #[test]
    fn cuts_move_to_a_burst_of_deletions_nearby() {
        assert_eq!(sizes(100_000, 8001, 4), [24_003, 24_003, 24_003, 27_991]);
    }

    #[test]
    fn without_bursts_no_part_is_far_beyond_its_share() {
        let sizes = sizes(120_000, 1 << 20, 12);
        assert!(
            sizes.iter().all(|size| (7000..=10_834).contains(size)),
            "{sizes:?}"
        );
    }

    #[test]
    fn the_last_lemma_is_in_the_last_part() {
        assert_eq!(sizes(3, 1 << 20, 5), [1, 1, 0, 0, 1]);
    }
}
