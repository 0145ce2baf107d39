//! What the workers take turns at.

use super::agenda::Agenda;
use super::choice::{Chooser, Rate};
use super::clock::Clock;
use super::ledger::Ledger;
use super::task::Task;
use super::teamwork::Teamwork;
use crate::clause::ClauseId;

pub(super) struct Shared<'a> {
    pub(super) ledger: Ledger<'a>,
    pub(super) clock: Clock,
    pub(super) agenda: Agenda,
    pub(super) chooser: Chooser,
    /// How many lemmas that are unmarked at their claim get checked all the same.
    pub(super) surprises: Rate,
    /// For each worker, the clauses that others have marked since its last turn.
    pub(super) news: Vec<Vec<ClauseId>>,
    pub(super) teamwork: Teamwork,
    /// For how many more turns workers collect their garbage. They do it side by side.
    pub(super) collecting: usize,
}

impl<'a> Shared<'a> {
    pub(super) fn new(task: &Task<'a>, workers: usize) -> Self {
        Shared {
            ledger: Ledger::new(task.proof, task.options),
            clock: Clock::new(workers),
            agenda: Agenda::new(task.proof.journal.end()),
            chooser: Chooser::new(task.options.engine),
            surprises: Rate::default(),
            news: vec![Vec::new(); workers],
            teamwork: Teamwork::default(),
            collecting: 0,
        }
    }

    /// How many workers claim lemmas at present.
    pub(super) fn team(&self) -> usize {
        match self.teamwork.pays() {
            true => self.news.len(),
            false => 1,
        }
    }
}
