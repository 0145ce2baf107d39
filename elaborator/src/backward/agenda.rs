//! Where each lemma stands that a worker has looked at and the ledger has not passed.

use std::collections::VecDeque;

use crate::clause::ClauseId;
use crate::engine::findings::Findings;

#[derive(Clone, Copy, Debug)]
pub(super) enum State {
    /// Nobody is checking it.
    Open,
    Claimed,
    /// By the job with this number.
    Found(usize),
    Failed,
}

#[derive(Debug)]
pub(super) struct Agenda {
    /// The ledger is done with the lemmas from here on.
    pub(super) frontier: ClauseId,
    /// The lane engine has seen no lemma before this one.
    pub(super) swept: ClauseId,
    /// From the frontier backward. Earlier lemmas are all open.
    states: VecDeque<State>,
    /// The findings that states may name, each with its earliest lemma, and the number of the first.
    findings: VecDeque<(ClauseId, Findings)>,
    first_job: usize,
}

impl Agenda {
    pub(super) fn new(frontier: ClauseId) -> Self {
        Agenda {
            frontier,
            swept: frontier,
            states: VecDeque::new(),
            findings: VecDeque::new(),
            first_job: 0,
        }
    }

    /// No worker has looked at the lemmas before this one.
    pub(super) fn horizon(&self) -> ClauseId {
        ClauseId(self.frontier.0 - self.states.len() as u32)
    }

    /// Claims an open lemma, and moves the horizon back to it if need be.
    #[inline]
    pub(super) fn claim(&mut self, lemma: ClauseId) {
        while self.horizon() > lemma {
            self.states.push_back(State::Open);
        }
        *self.state_mut(lemma) = State::Claimed;
    }

    /// The state of a lemma before the frontier.
    #[inline]
    pub(super) fn state(&self, lemma: ClauseId) -> State {
        let state = self.states.get(self.frontier.index() - 1 - lemma.index());
        state.copied().unwrap_or(State::Open)
    }

    /// The same for one that is not before the horizon.
    #[inline]
    pub(super) fn state_mut(&mut self, lemma: ClauseId) -> &mut State {
        &mut self.states[self.frontier.index() - 1 - lemma.index()]
    }

    /// The number that the next findings will get.
    pub(super) fn next_job(&self) -> usize {
        self.first_job + self.findings.len()
    }

    /// Takes a job's findings, and leaves the buffers of some that the frontier has passed.
    pub(super) fn keep(&mut self, findings: &mut Findings, earliest: ClauseId) {
        let is_spare = self
            .findings
            .front()
            .is_some_and(|it| it.0 >= self.frontier);
        self.first_job += usize::from(is_spare);
        let spare = is_spare.then(|| self.findings.pop_front()).flatten();
        let kept = std::mem::replace(findings, spare.unwrap_or_default().1);
        self.findings.push_back((earliest, kept));
    }

    #[inline]
    pub(super) fn findings(&self, job: usize) -> &Findings {
        &self.findings[job - self.first_job].1
    }

    /// Moves the frontier past one lemma.
    #[inline]
    pub(super) fn pass(&mut self) {
        self.states.pop_front();
        self.frontier = self.frontier.previous();
    }
}
