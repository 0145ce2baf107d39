//! What a worker does at its turn: hand in, move the frontier, and claim the next job.
//!
//! Invariant: after each turn, the lemma at the frontier is claimed. The window of the worker that
//! has it ends at the frontier, so that worker can check any lemma that turns out to be missing.
//! All other claims are guesses, however likely.

use super::agenda::State;
use super::choice::Costs;
use super::plan::plan;
use super::shared::Shared;
use super::task::Task;
use super::teamwork::Effort;
use super::worker::{Results, Share, Worker};
use crate::clause::ClauseId;
use crate::engine::findings::Findings;
use crate::error::Error;
use crate::relay::Runner;

/// The work of passing a lemma at a turn, and of each hint that is entered.
const PASSING: u64 = 3;
const ENTERING: u64 = 3;

/// A worker at its place in the relay.
pub(super) struct Seat<'a> {
    task: &'a Task<'a>,
    number: usize,
    worker: Worker<'a>,
    /// Those of the job at hand.
    findings: Findings,
    /// The scalar engine's work and upkeep at the end of the last turn.
    counted: (u64, u64),
}

impl<'a> Runner<Shared<'a>> for Seat<'a> {
    fn take_turn(&mut self, shared: &mut Shared<'a>) -> Result<bool, Error> {
        let (checking, keeping_up) = self.hand_in(shared);
        let (frontier, hints) = (shared.agenda.frontier, shared.ledger.statistics.resolutions);
        self.commit(shared)?;
        self.spread_marks(shared);
        let goes_on = shared.ledger.cares_for(shared.agenda.frontier.previous());
        if goes_on {
            plan(self.task, &mut self.worker, shared);
        }
        let (work, upkeep) = self.count();
        let passed = u64::from(frontier.0 - shared.agenda.frontier.0);
        let entered = shared.ledger.statistics.resolutions - hints;
        let during = work + upkeep + PASSING * passed + ENTERING * entered;
        let elapsed = (shared.clock).turn(self.number, checking + keeping_up, during);
        shared.teamwork.learn(Effort {
            in_jobs: checking,
            in_turns: work,
            upkeep: keeping_up / shared.team() as u64,
            elapsed,
        });
        Ok(goes_on)
    }

    fn work(&mut self) -> Result<(), Error> {
        self.worker.work(&mut self.findings)
    }
}

impl<'a> Seat<'a> {
    pub(super) fn new(task: &'a Task<'a>, number: usize, workers: usize) -> Self {
        Seat {
            task,
            number,
            worker: Worker::new(task, workers == 1),
            findings: Findings::default(),
            counted: (0, 0),
        }
    }

    /// The scalar engine's work and upkeep since the last call.
    fn count(&mut self) -> (u64, u64) {
        let now = (self.worker.scalar.work, self.worker.scalar.upkeep);
        let before = std::mem::replace(&mut self.counted, now);
        (now.0 - before.0, now.1 - before.1)
    }

    /// Enters the results of the job in the agenda, and returns its work and its upkeep.
    fn hand_in(&mut self, shared: &mut Shared) -> (u64, u64) {
        let (work, upkeep) = self.count();
        let (agenda, worker) = (&mut shared.agenda, &mut self.worker);
        for clause in shared.news[self.number].drain(..) {
            worker.learn(clause);
        }
        let marked = std::mem::take(&mut worker.results.marked);
        let results = std::mem::replace(
            &mut worker.results,
            Results {
                marked,
                ..Results::default()
            },
        );
        let (job, mut earliest) = (agenda.next_job(), None);
        let lemmas = ClauseId::each(worker.job.window.clone()).rev();
        for (lemma, &share) in lemmas.zip(&worker.job.shares) {
            if lemma >= agenda.frontier || share == Share::Taken {
                continue;
            }
            *agenda.state_mut(lemma) = match self.findings.get(lemma) {
                Some(_) => {
                    earliest = Some(lemma);
                    State::Found(job)
                }
                None => State::Open,
            };
        }
        if let Some(earliest) = earliest {
            agenda.keep(&mut self.findings, earliest);
        }
        for &lemma in &results.failures {
            if lemma < agenda.frontier {
                *agenda.state_mut(lemma) = State::Failed;
            }
        }

        let mut costs = Costs {
            checks: results.checks,
            scalar: results.scalar_work,
            lanes: None,
        };
        shared.chooser.charge_lanes(results.leftover_work);
        if let (Some((lemmas, _)), Some(sweep)) = (&worker.job.sweep, results.lane_work) {
            costs.scalar += results.postponed * shared.chooser.cost_of_a_check().unwrap_or(0);
            costs.lanes = Some(((lemmas.end.0 - lemmas.start.0).into(), sweep));
            shared.clock.work.lane_width = Some(worker.lanes.instructions());
        } else {
            shared.surprises.add(results.surprises, results.unmarked, 7);
        }
        shared.chooser.learn(costs);
        (work + results.lane_work.unwrap_or(0), upkeep)
    }

    /// Enters lemmas into the ledger, up to the first that is needed and not yet checked.
    fn commit(
        &mut self,
        Shared {
            ledger,
            agenda,
            chooser,
            ..
        }: &mut Shared,
    ) -> Result<(), Error> {
        let (task, worker) = (self.task, &mut self.worker);
        // Otherwise the lemma at the frontier is another worker's.
        if worker.job.window.end < agenda.frontier {
            return Ok(());
        }
        let (start, mut checks) = (agenda.frontier, 0);
        let mut second_try = Findings::default();
        while ledger.cares_for(agenda.frontier.previous()) {
            let lemma = agenda.frontier.previous();
            if task.checks(lemma, &ledger.core) {
                let (mut found, is_final) = match agenda.state(lemma) {
                    State::Open | State::Claimed => break,
                    State::Found(job) => {
                        let findings = agenda.findings(job);
                        (findings.get(lemma), findings.is_final(lemma))
                    }
                    State::Failed => (None, false),
                };
                // The worker's view may have lacked a candidate, or held one too many.
                let is_final = match found {
                    _ if worker.is_alone || is_final => true,
                    Some(found) if found.pivot.is_some() => {
                        worker.prepare(lemma)?;
                        worker.scalar.covers(found, &ledger.core)?
                    }
                    _ => found.is_some(),
                };
                if !is_final {
                    second_try.reset(&(lemma..lemma.next()));
                    worker.check(lemma, Some(&ledger.core), &mut second_try)?;
                    found = second_try.get(lemma);
                }
                match found {
                    None => ledger.failure = Some(lemma),
                    Some(found) if ledger.core.contains(lemma) => {
                        ledger.enter(lemma, worker.additions.get(lemma)?.literals, found)?;
                        worker.publish(&ledger.joined);
                    }
                    Some(_) => {}
                }
                checks += 1;
            }
            agenda.pass();
        }
        chooser.learn_density(checks, (start.0 - agenda.frontier.0).into());
        Ok(())
    }

    fn spread_marks(&mut self, shared: &mut Shared) {
        let marked = &mut self.worker.results.marked;
        for (seat, news) in shared.news.iter_mut().enumerate() {
            if seat != self.number {
                news.extend_from_slice(marked);
            }
        }
        marked.clear();
    }
}
