//! What a worker does at its turn: hand in, move the frontier, and claim the next job.
//!
//! Invariant: after each turn, the lemma at the frontier is claimed. The window of the worker that
//! has it ends at the frontier, so that worker can check any lemma that turns out to be missing.
//! All other claims are guesses, however likely.

use std::collections::VecDeque;
use std::sync::Arc;

use super::agenda::{Agenda, State};
use super::choice::{Chooser, Costs, Rate};
use super::clock::Clock;
use super::ledger::Ledger;
use super::task::Task;
use super::worker::{QUANTUM, Results, Share, Worker};
use crate::clause::ClauseId;
use crate::engine::findings::Findings;
use crate::engine::lanes;
use crate::error::Error;
use crate::relay::Runner;

/// The most lemmas that a job looks at beyond the horizon. Its engine has to carry them all.
const SPAN: u32 = 1024;

/// The work of passing a lemma at a turn, and of each hint that is entered.
const PASSING: u64 = 3;
const ENTERING: u64 = 3;

/// What the workers take turns at.
pub(super) struct Shared<'a> {
    pub(super) ledger: Ledger<'a>,
    pub(super) clock: Clock,
    agenda: Agenda,
    chooser: Chooser,
    /// Work for each claimed lemma, with that for the lemmas which its hints bring in.
    pace: Rate,
    /// For each worker, the clauses that others have marked since its last turn.
    news: Vec<Vec<ClauseId>>,
    /// For how many more turns workers collect their garbage. They do it side by side.
    collecting: usize,
}

impl<'a> Shared<'a> {
    pub(super) fn new(task: &Task<'a>, workers: usize) -> Self {
        Shared {
            ledger: Ledger::new(task.proof, task.options),
            clock: Clock::new(workers),
            agenda: Agenda::new(task.proof.journal.end()),
            chooser: Chooser::new(task.options.engine),
            pace: Rate::default(),
            news: vec![Vec::new(); workers],
            collecting: 0,
        }
    }
}

/// A worker at its place in the relay.
pub(super) struct Seat<'a> {
    task: &'a Task<'a>,
    number: usize,
    worker: Worker<'a>,
    /// The findings of earlier jobs. Their buffers serve again once the agenda is done with them.
    handed_in: VecDeque<Arc<Findings>>,
    /// The scalar engine's work and upkeep at the end of the last turn.
    counted: (u64, u64),
}

impl<'a> Runner<Shared<'a>> for Seat<'a> {
    fn take_turn(&mut self, shared: &mut Shared<'a>) -> Result<bool, Error> {
        let before = self.hand_in(shared);
        let (frontier, hints) = (shared.agenda.frontier, shared.ledger.statistics.resolutions);
        self.commit(shared)?;
        self.spread_marks(shared);
        let goes_on = shared.ledger.cares_for(shared.agenda.frontier.previous());
        if goes_on {
            self.claim(shared);
        }
        let (work, upkeep) = self.count();
        let passed = u64::from(frontier.0 - shared.agenda.frontier.0);
        let entered = shared.ledger.statistics.resolutions - hints;
        let during = work + upkeep + PASSING * passed + ENTERING * entered;
        shared.clock.turn(self.number, before, during);
        Ok(goes_on)
    }

    fn work(&mut self) -> Result<(), Error> {
        let is_spare = |findings: &Arc<Findings>| Arc::strong_count(findings) == 1;
        let spare = self.handed_in.front().is_some_and(is_spare);
        let spare = spare.then(|| self.handed_in.pop_front()).flatten();
        let mut findings = spare.and_then(Arc::into_inner).unwrap_or_default();
        self.worker.work(&mut findings)?;
        self.worker.results.findings = Arc::new(findings);
        Ok(())
    }
}

impl<'a> Seat<'a> {
    pub(super) fn new(task: &'a Task<'a>, number: usize, workers: usize) -> Self {
        Seat {
            task,
            number,
            worker: Worker::new(task, workers == 1),
            handed_in: VecDeque::new(),
            counted: (0, 0),
        }
    }

    /// The scalar engine's work and upkeep since the last call.
    fn count(&mut self) -> (u64, u64) {
        let now = (self.worker.scalar.work, self.worker.scalar.upkeep);
        let before = std::mem::replace(&mut self.counted, now);
        (now.0 - before.0, now.1 - before.1)
    }

    /// Enters the results of the job in the agenda, and returns the work that they took.
    fn hand_in(&mut self, shared: &mut Shared) -> u64 {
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
        let lemmas = ClauseId::each(worker.job.window.clone()).rev();
        for (lemma, &share) in lemmas.zip(&worker.job.shares) {
            if lemma >= agenda.frontier || share == Share::Taken {
                continue;
            }
            let state = agenda.state_mut(lemma);
            match (&*state, results.findings.get(lemma)) {
                (State::Found(_), _) => {}
                (_, Some(_)) => *state = State::Found(Arc::clone(&results.findings)),
                (State::Claimed, None) if share == Share::Mine => *state = State::Open,
                _ => {}
            }
        }
        for &lemma in &results.failures {
            if lemma < agenda.frontier {
                *agenda.state_mut(lemma) = State::Failed;
            }
        }

        let sweep = worker.job.sweep.as_ref().zip(results.lane_work);
        shared.chooser.learn(Costs {
            checks: results.checks,
            scalar: work,
            lanes: sweep
                .map(|((lemmas, _), work)| (u64::from(lemmas.end.0 - lemmas.start.0), work)),
        });
        if sweep.is_some() {
            shared.clock.work.lane_width = Some(worker.lanes.instructions());
        } else if results.claimed_checks > 0 {
            shared.pace.add(work, results.claimed_checks, 6);
        }
        self.handed_in.push_back(results.findings);
        work + upkeep + results.lane_work.unwrap_or(0)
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
                let mut found = match agenda.state(lemma) {
                    State::Open | State::Claimed => break,
                    State::Found(findings) => findings.get(lemma),
                    State::Failed => None,
                };
                // The worker's view may have lacked a candidate, or held one too many.
                let is_final = match (found, task.candidates(lemma, &ledger.core)) {
                    _ if worker.is_alone => true,
                    (Some(found), Some(among)) if found.pivot.is_some() => {
                        worker.prepare(lemma)?;
                        worker.scalar.covers(found, among)?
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
                        for &clause in &ledger.joined {
                            if worker.learn(clause) {
                                worker.results.marked.push(clause);
                            }
                        }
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

    /// Claims the latest open lemmas that are likely to be needed, about a quantum's worth of them.
    /// If the lane engine is to run, it gets the lemmas beyond the horizon instead.
    fn claim(&mut self, shared: &mut Shared) {
        let Shared {
            agenda, chooser, ..
        } = shared;
        let Seat { task, worker, .. } = self;
        let (job, workers) = (&mut worker.job, shared.news.len());
        // A worker that ran far ahead could not come back for the lemmas that turn out to be needed.
        let lead = agenda.frontier.0.saturating_sub(SPAN * workers as u32);
        let horizon = agenda.horizon();
        let floor = ClauseId(lead.max(horizon.0.saturating_sub(SPAN))).max(task.proof.lemmas.start);

        let width = worker.lanes.width() as u32;
        let lemmas = floor.max(ClauseId(horizon.0.saturating_sub(width)))..horizon;
        let fits = lemmas.start.0 + width == horizon.0 || floor == task.proof.lemmas.start;
        let least = lanes::least_work(task.proof, horizon);
        let budget = chooser.choose(width.into(), least);
        job.sweep = budget
            .filter(|_| fits && !lemmas.is_empty())
            .map(|budget| (lemmas, budget));
        let (floor, mut wanted) = match (&job.sweep, budget) {
            (Some((lemmas, _)), _) => (lemmas.start, u64::MAX),
            (None, Some(_)) => (horizon, u64::MAX),
            (None, None) => (
                floor,
                shared.pace.per(QUANTUM + QUANTUM / 8).unwrap_or(0) + 1,
            ),
        };

        let mut end = job.window.end.min(agenda.frontier);
        let mut start = end;
        job.shares.clear();
        while start > floor && wanted > 0 {
            start = start.previous();
            let is_swept = job.sweep.is_some() && start < horizon;
            let share = match agenda.state(start) {
                State::Open if is_swept || task.checks(start, &worker.view) => Share::Mine,
                State::Open => Share::Free,
                _ => Share::Taken,
            };
            if share == Share::Mine {
                agenda.extend_to(start);
                *agenda.state_mut(start) = State::Claimed;
                wanted = wanted.saturating_sub(1);
            } else if job.shares.is_empty() {
                continue;
            }
            if job.shares.is_empty() {
                end = start.next();
            }
            job.shares.push(share);
        }
        job.window = ClauseId(end.0 - job.shares.len() as u32)..end;
        agenda.extend_to(job.window.start);
        job.horizon = agenda.horizon();

        let clutter = worker.scalar.clutter();
        if clutter >= 100 {
            shared.collecting = workers;
        }
        job.collects_garbage = shared.collecting > 0 && clutter >= 50;
        shared.collecting = shared.collecting.saturating_sub(1);
    }
}
