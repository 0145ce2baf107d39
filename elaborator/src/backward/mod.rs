//! The backward pass: from the goals to the start of the proof.
//!
//! The [`ledger`] marks the core, latest lemma first. For each thread, a [`worker`] walks the
//! proof in that direction. The [`keeper`] fills the ledger, and [`scout`]s go ahead to check lemmas
//! for it. They hear of each other by a [`post`] that runs on counted work, so the result is the
//! same on every run.

mod choice;
mod keeper;
mod lead;
mod ledger;
mod outcome;
mod pace;
mod post;
mod prover;
mod rate;
mod report;
mod rota;
mod scout;
mod stock;
mod task;
mod worker;

use crate::core::{Core, Work};
use crate::data::clause::ClauseId;
use crate::interface::error::Error;
use crate::interface::failure::{Failure, Reason};
use crate::interface::monitor::Monitor;
use crate::interface::options::{Options, Redundancy, Scope};
use crate::proof_log::proof::Proof;
use crate::proof_log::steps::Action;
use crate::threads::pool::ThreadPool;
use keeper::Keeper;
use ledger::Ledger;
pub use outcome::Outcome;
use pace::Pace;
use post::Post;
use rota::Walker;
use scout::Scout;
use task::Task;

impl Proof {
    /// Checks the proof backward and collects the hints of its core.
    ///
    /// If a DPR or DSR proof fails after some deletions were ignored, it is checked once more with
    /// all of them honoured. Should that fail too, the first failure is the outcome.
    pub fn elaborate(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Outcome<'_>, Error> {
        let outcome = self.elaborate_once(options, monitor)?;
        if let Outcome::Invalid(_) = outcome
            && let Some(strict) = self.read_again(options, monitor)?
            && let valid @ (Outcome::Verified(_) | Outcome::Derivation) =
                strict.elaborate_once(options, monitor)?
        {
            return Ok(valid);
        }
        Ok(outcome)
    }

    pub(crate) fn elaborate_once(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Outcome<'_>, Error> {
        if self.goals.is_none() && options.scope == Scope::Core {
            return Ok(Outcome::NoConflict);
        }
        let task = Task::new(self, options, monitor);
        let (ledger, work) = fill_ledger(&task)?;
        Ok(match (ledger.failure, &self.goals) {
            (Some(lemma), _) => self.blame(lemma, options)?,
            (None, None) => Outcome::Derivation,
            (None, Some(_)) => Outcome::Verified(Core::new(
                self,
                ledger.core,
                ledger.records.finish()?,
                ledger.statistics,
                work,
                options.threads,
            )?),
        })
    }

    fn blame(&self, lemma: ClauseId, options: &Options) -> Result<Outcome<'_>, Error> {
        let mut additions = self.log.additions();
        if let Some(place) = lemma.index().checked_sub(self.lemmas.end.index()) {
            let (index, position) = self.wanted[place];
            return Ok(Outcome::TargetMissing {
                index,
                position,
                clause: self.names.of_all(additions.get(lemma)?.literals).collect(),
            });
        }
        let mut steps = self.log.steps();
        while let Some(entry) = steps.next()? {
            // A bridge is no step. It fails only if the step after it does.
            if let Action::Add(id) = entry.action
                && id >= lemma
            {
                let lemma = additions.get(id)?;
                return Ok(Outcome::Invalid(Failure {
                    step: entry.step,
                    position: entry.position,
                    lemma: self.written(entry, lemma.literals)?,
                    reason: match options.redundancy {
                        _ if self.foreign.contains(id) => Reason::NotInFormula,
                        _ if lemma.literals.is_empty() => Reason::NoConflict,
                        Redundancy::Rup => Reason::NotRup,
                        Redundancy::Rat if lemma.witness.is_empty() => Reason::NotRat,
                        Redundancy::Rat => Reason::NotSr,
                    },
                }));
            }
        }
        Err(Error::Internal("an invalid lemma has no step"))
    }
}

fn fill_ledger<'a>(task: &Task<'a>) -> Result<(Ledger<'a>, Work), Error> {
    let crew = ThreadPool::new(task.workers());
    let workers = crew.seats();
    let post = Post::new(Pace::new(task.passed(task.proof.lemmas.start), workers));
    let (mut ledger, mut work) = (
        Ledger::new(task),
        Work {
            workers,
            ..Work::default()
        },
    );
    let keeper = Keeper::new(task, post.mailbox(0), &mut ledger, &mut work);
    let mut walkers: Vec<Box<dyn Walker>> = vec![Box::new(keeper)];
    for seat in 1..workers {
        walkers.push(Box::new(Scout::new(task, post.mailbox(seat))));
    }
    rota::run(&crew, walkers)?;
    Ok((ledger, work))
}
