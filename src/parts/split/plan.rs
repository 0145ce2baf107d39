//! Where the parts end.
//!
//! The parts get similar work. But a part must check every lemma that is live at its end, needed or not,
//! and solvers delete their lemmas in bursts. So a cut in a proof without hints moves a little, to
//! where the fewest clauses are live.

use drat2lrat_elaborator::{Operation, ProofStep};

/// A cut may move by a part's work divided by this.
const LEEWAY: u64 = 4;

/// The proof is divided into stretches, at first of this much work, and the best place for a cut
/// is kept for each. Parts that are only a few stretches long are cut evenly.
const FIRST_STRETCH: u64 = 1 << 14;

/// When there are this many stretches, neighbours are merged in pairs.
const MOST_STRETCHES: usize = 1 << 14;

/// What checking a lemma without hints is likely to cost. Propagation costs more as the formula
/// grows, but far from every clause takes part in it.
pub fn work_of_search(live_clauses: u64) -> u64 {
    1 + (live_clauses as f64).sqrt() as u64
}

/// What checking a step of a certificate costs: a little for each number of a lemma.
pub fn work_of_hints(step: ProofStep<'_>) -> u64 {
    match step.kind {
        Operation::Add => (1 + step.literals.len() + step.hints.len()) as u64,
        _ => 0,
    }
}

/// A place before a lemma. The smaller one makes the better cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct CutPoint {
    live_clauses: u64,
    work_done: u64,
}

/// The work of a proof, and the good places to cut it.
#[derive(Default)]
pub struct Plan {
    work: u64,
    /// The best place in each stretch.
    places: Vec<CutPoint>,
    /// How often the stretches have doubled.
    doublings: u32,
}

impl Plan {
    /// Counts a lemma that costs the same wherever the cuts are.
    pub fn add_work(&mut self, work: u64) {
        self.work += work;
    }

    /// Counts a lemma without hints.
    pub fn add_search(&mut self, live_clauses: u64) {
        if self.places.len() == MOST_STRETCHES {
            let better = |&[one, other]: &[CutPoint; 2]| one.min(other);
            self.places = self.places.as_chunks().0.iter().map(better).collect();
            self.doublings += 1;
        }
        let place = CutPoint {
            live_clauses,
            work_done: self.work,
        };
        let stretch = (self.work / FIRST_STRETCH) >> self.doublings;
        match self.places.get_mut(stretch as usize) {
            Some(best) => *best = place.min(*best),
            None => self.places.push(place),
        }
        self.work += work_of_search(live_clauses);
    }

    /// The work that is done at the end of each part.
    pub fn ends(&self, parts: u32) -> Vec<u64> {
        let leeway = self.work / u64::from(parts) / LEEWAY;
        let may_move = leeway >= FIRST_STRETCH << self.doublings;
        let end = |part: u32| {
            let even = (u128::from(self.work) * u128::from(part) / u128::from(parts)) as u64;
            let index = |work| self.places.partition_point(|place| place.work_done < work);
            let near = &self.places[index(even - leeway)..index(even + leeway)];
            let best = near.iter().min().filter(|_| may_move && part < parts);
            best.map_or(even, |place| place.work_done)
        };
        (1..=parts).map(end).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A solver that deletes all its lemmas after every `burst` of them. Returns how many are live
    /// at each cut.
    fn lemmas_at_cuts(burst: u64, parts: u32) -> Vec<u64> {
        let (mut plan, mut starts) = (Plan::default(), Vec::new());
        for lemma in 0..100_000 {
            starts.push(plan.work);
            plan.add_search(1_000_000 + lemma % burst);
        }
        let mut ends = plan.ends(parts);
        assert!(ends.is_sorted() && ends.pop() == Some(plan.work));
        let next_lemma = |end| starts.partition_point(|&start| start <= end) as u64 - 1;
        ends.into_iter()
            .map(|end| next_lemma(end) % burst)
            .collect()
    }

    #[test]
    fn cuts_move_to_a_burst_of_deletions_nearby() {
        assert_eq!(lemmas_at_cuts(7001, 4), [0; 3]);
    }

    #[test]
    fn cuts_do_not_move_far() {
        let cut = lemmas_at_cuts(100_000, 2)[0];
        assert!((37_000..39_000).contains(&cut), "{cut}");
    }

    #[test]
    fn the_survey_of_a_long_proof_stays_small() {
        let mut plan = Plan::default();
        (0..100_000).for_each(|_| plan.add_search(100_000_000));
        assert!(plan.places.len() <= MOST_STRETCHES && plan.doublings > 1);
        assert!(plan.ends(8).is_sorted());
    }
}
