//! The backward pass: from the goals to the start of the proof.
//!
//! The [`main_worker`] marks the core, latest lemma first, and finds hints for each lemma in it. With
//! more than one thread, the forward pass cuts the proof into segments, and helper threads run a
//! [`job`] for each. Jobs exchange nothing with each other or with the main worker. Where it comes to
//! lemmas that a job has checked, it only follows their hints. The [`schedule`] runs on counted work,
//! so the result is the same on every run.

mod choice;
mod core_builder;
mod job;
mod main_worker;
mod outcome;
mod plan;
mod rate;
mod schedule;
mod task;
mod trusted;
mod worker;

use crate::data::clause::ClauseId;
use crate::interface::error::Error;
use crate::interface::failure::{Failure, Reason};
use crate::interface::monitor::Monitor;
use crate::interface::options::{Options, Redundancy, Scope};
use crate::proof_log::proof::Proof;
use crate::proof_log::steps::Action;
pub use outcome::Outcome;
pub use plan::MemoryPlan;
pub(crate) use plan::lane_width_of_job;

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
        let (_, outcome) = self.elaborate_reading(options, monitor)?;
        if let Outcome::Invalid(_) = outcome
            && let Some(strict) = self.read_again(options, monitor)?
            && let valid @ (Outcome::Verified(_) | Outcome::Derivation) =
                strict.elaborate_reading(options, monitor)?.1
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
            drop(self.segments.take_jobs());
            return Ok(Outcome::NoConflict);
        }
        match main_worker::find_core(self, options, monitor)? {
            Err(lemma) => self.blame(lemma, options),
            Ok(_) if self.goals.is_none() => Ok(Outcome::Derivation),
            Ok(core) => Ok(Outcome::Verified(core)),
        }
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
