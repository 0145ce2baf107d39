//! The backward pass: from the goals to the start of the proof, a window of lemmas at a time.
//!
//! Each [`worker`] finds hints for its own window while the others work on theirs. Then, in turn,
//! it enters the lemmas that are really needed into the [`ledger`], which marks the core. What the
//! worker could not know ahead, it checks at that point. So threads only ever add guesses: the
//! ledger is filled in the order of a single thread, latest lemma first.

mod choice;
mod ledger;
mod worker;

use crate::proof::Departure;
use crate::proof::journal::Action;
use crate::relay::relay;
use crate::store::{ClauseId, ClauseSet};
use crate::{
    Core, Error, Failure, Monitor, Options, Outcome, Proof, Propagation, Reason, Redundancy, Scope,
};
use choice::Chooser;
use ledger::Ledger;
use worker::Worker;

/// Each worker has tables of its own. Beyond two workers, these may together take this much or four
/// times the proof's literals, whichever is more. So more threads never mean many copies of a proof.
const WORKER_BYTES: usize = 64 << 20;

impl Proof {
    /// Checks the proof backward and collects the hints of its core.
    pub fn elaborate(
        &self,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Outcome<'_>, Error> {
        if self.goals.is_none() && options.scope == Scope::Core {
            return Ok(Outcome::NoConflict);
        }
        let task = Task::new(self, options, monitor);
        let mut shared = Shared {
            ledger: Ledger::new(self, options),
            chooser: Chooser::new(options.engine),
        };
        relay(task.workers, &mut shared, || Worker::new(&task))?;
        let ledger = shared.ledger;
        Ok(match (ledger.failure, &self.goals) {
            (Some(lemma), _) => self.blame(lemma, options),
            (None, None) => Outcome::Derivation,
            (None, Some(_)) => {
                let Ledger {
                    core,
                    hints,
                    statistics,
                    ..
                } = ledger;
                Outcome::Verified(Core::new(
                    self,
                    core,
                    hints.finish()?,
                    statistics,
                    options.threads,
                )?)
            }
        })
    }

    fn blame(&self, lemma: ClauseId, options: &Options) -> Outcome<'_> {
        let Some(entry) = self
            .journal
            .entries()
            .find(|entry| entry.action == Action::Add(lemma))
        else {
            let (index, position) = self.wanted[lemma.index() - self.lemmas.end.index()];
            return Outcome::TargetMissing {
                index,
                position,
                clause: self.named(lemma).collect(),
            };
        };
        let spelling = self.journal.spelling(entry.step);
        Outcome::Invalid(Failure {
            step: entry.step,
            position: entry.position,
            lemma: spelling.map_or_else(|| self.named(lemma).collect(), <[i32]>::to_vec),
            reason: match options.redundancy {
                _ if self.store[lemma].is_empty() => Reason::NoConflict,
                Redundancy::Rat => Reason::NotRat,
                Redundancy::Rup => Reason::NotRup,
            },
        })
    }

    /// About how many bytes a worker needs: its engines copy the clauses that are live at one time.
    fn worker_bytes(&self) -> usize {
        let clauses = self.store.end().index();
        let departed = self.departures.iter().enumerate();
        let live = departed
            .map(|(gone, departure)| departure.until.index().min(clauses) - gone)
            .max();
        let clause_bytes = 48 + 4 * self.store.literal_count() / clauses;
        4 * clauses + 100 * self.variables() + live.unwrap_or(0) * clause_bytes
    }
}

/// What the workers take turns at.
struct Shared<'a> {
    ledger: Ledger<'a>,
    chooser: Chooser,
}

/// What all workers read and none changes.
struct Task<'a> {
    proof: &'a Proof,
    options: &'a Options,
    monitor: &'a dyn Monitor,
    workers: usize,
    /// Without core-first propagation, the set that the engines take for the core.
    everything: Option<ClauseSet>,
    /// For [`Scope::All`]: when each clause is deleted, by clause and in order of time.
    deaths: Vec<ClauseId>,
    deletions: Vec<Departure>,
}

impl<'a> Task<'a> {
    fn new(proof: &'a Proof, options: &'a Options, monitor: &'a dyn Monitor) -> Self {
        let deaths = match options.scope {
            Scope::All => proof.deaths(),
            Scope::Core => Vec::new(),
        };
        let lives = deaths.iter().zip(0..).map(|(&until, id)| Departure {
            clause: ClauseId(id),
            until,
        });
        let mut deletions: Vec<_> = lives.collect();
        deletions.sort_by_key(|departure| departure.until);
        let workers = match options.threads {
            few @ ..=2 => few,
            many => (WORKER_BYTES.max(16 * proof.store.literal_count()) / proof.worker_bytes())
                .clamp(2, many),
        };
        let plain = options.propagation == Propagation::Plain || proof.goals.is_none();
        let everything = plain.then(|| ClauseSet::all(proof.store.end()));
        Task {
            proof,
            options,
            monitor,
            workers,
            everything,
            deaths,
            deletions,
        }
    }

    /// Whether a lemma must be checked, given the core.
    #[inline]
    fn checks(&self, lemma: ClauseId, core: &ClauseSet) -> bool {
        core.contains(lemma)
            || (self.options.scope == Scope::All && !self.proof.derived.contains(lemma))
    }

    /// Whether an earlier clause counts as a RAT candidate of a lemma, given the core.
    #[inline]
    fn counts(&self, clause: ClauseId, lemma: ClauseId, core: &ClauseSet) -> bool {
        core.contains(clause)
            || self
                .deaths
                .get(clause.index())
                .is_some_and(|&death| lemma < death)
    }
}
