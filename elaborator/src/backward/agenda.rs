//! Where each lemma stands that a worker has looked at and the ledger has not passed.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::clause::ClauseId;
use crate::engine::findings::Findings;

#[derive(Clone, Debug)]
pub(super) enum State {
    /// Nobody is checking it.
    Open,
    Claimed,
    Found(Arc<Findings>),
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
}

impl Agenda {
    pub(super) fn new(frontier: ClauseId) -> Self {
        Agenda {
            frontier,
            swept: frontier,
            states: VecDeque::new(),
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
    pub(super) fn state(&self, lemma: ClauseId) -> &State {
        let state = self.states.get(self.frontier.index() - 1 - lemma.index());
        state.unwrap_or(&State::Open)
    }

    /// The same for one that is not before the horizon.
    #[inline]
    pub(super) fn state_mut(&mut self, lemma: ClauseId) -> &mut State {
        &mut self.states[self.frontier.index() - 1 - lemma.index()]
    }

    /// Moves the frontier past one lemma.
    #[inline]
    pub(super) fn pass(&mut self) {
        self.states.pop_front();
        self.frontier = self.frontier.previous();
    }
}
