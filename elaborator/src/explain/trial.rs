//! One lemma against the clauses that are live at its step, and perhaps some deleted ones.
//!
//! Only live clauses count as RAT candidates here. A deleted clause with the negated pivot is
//! satisfied once the lemma is assumed false, so it never helps and need not be restored. That
//! makes the question monotone: restoring more clauses never breaks a lemma.

use hashbrown::HashMap;

use super::propagator::Propagator;
use super::store::Store;
use crate::clause::ClauseId;
use crate::error::Error;
use crate::lit::Lit;
use crate::monitor::proceed;
use crate::monitor::{Monitor, Phase};
use crate::options::Redundancy;
use crate::proof::Proof;

/// A lemma, and what is live when it is added.
pub(super) struct Case<'a> {
    pub(super) proof: &'a Proof,
    pub(super) store: &'a Store,
    pub(super) lemma: &'a [Lit],
    pub(super) live: Vec<ClauseId>,
    /// Each literal that may serve as the pivot, with its candidates.
    pub(super) pivots: Vec<(Lit, Vec<ClauseId>)>,
    monitor: &'a dyn Monitor,
}

impl<'a> Case<'a> {
    pub(super) fn new(
        proof: &'a Proof,
        store: &'a Store,
        live: Vec<ClauseId>,
        lemma: &'a [Lit],
        redundancy: Redundancy,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let mut pivots: Vec<_> = match redundancy {
            Redundancy::Rat => lemma.iter().map(|&pivot| (pivot, Vec::new())).collect(),
            Redundancy::Rup => Vec::new(),
        };
        let places: HashMap<Lit, usize> =
            pivots.iter().map(|&(pivot, _)| !pivot).zip(0..).collect();
        for &clause in &live {
            for &place in store[clause].iter().filter_map(|lit| places.get(lit)) {
                pivots[place].1.push(clause);
            }
        }
        Case {
            proof,
            store,
            lemma,
            live,
            pivots,
            monitor,
        }
    }

    /// Starts a trial in which the `deleted` clauses can be woken.
    pub(super) fn trial(&self, deleted: &[ClauseId]) -> Trial<'_> {
        Trial {
            case: self,
            propagator: Propagator::new(
                self.store,
                self.proof.variables(),
                &self.live,
                deleted,
                self.lemma,
            ),
            last_failed: vec![0; self.pivots.len()],
        }
    }

    /// Gives the monitor a chance to cancel.
    pub(super) fn proceed(&self) -> Result<(), Error> {
        proceed(self.monitor.progress(Phase::Explaining, 0, None))
    }
}

/// A propagator with the lemma assumed false.
pub(super) struct Trial<'a> {
    case: &'a Case<'a>,
    pub(super) propagator: Propagator<'a>,
    /// For each pivot, the place of the candidate that failed last. It is likely to fail again.
    last_failed: Vec<usize>,
}

impl Trial<'_> {
    /// Whether the lemma is valid, with the clauses that are awake.
    pub(super) fn holds(&mut self) -> Result<bool, Error> {
        if self.propagator.has_conflict() {
            return Ok(true);
        }
        for pivot in 0..self.case.pivots.len() {
            if self.failing_candidate(pivot)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A candidate whose resolvent is not RUP, for the pivot at this place in the lemma.
    pub(super) fn failing_candidate(&mut self, place: usize) -> Result<Option<ClauseId>, Error> {
        let (pivot, candidates) = &self.case.pivots[place];
        let start = self.last_failed[place];
        for index in (start..candidates.len()).chain(0..start) {
            self.case.proceed()?;
            let checkpoint = self.propagator.checkpoint();
            self.refute(*pivot, candidates[index]);
            let fails = !self.propagator.has_conflict();
            self.propagator.restore(checkpoint);
            if fails {
                self.last_failed[place] = index;
                return Ok(Some(candidates[index]));
            }
        }
        Ok(None)
    }

    /// Assumes false what the resolvent with a candidate adds to the lemma.
    pub(super) fn refute(&mut self, pivot: Lit, candidate: ClauseId) {
        let rest = self.case.store[candidate]
            .iter()
            .filter(|&&lit| lit != !pivot);
        self.propagator.assume(rest.map(|&lit| !lit));
    }
}
