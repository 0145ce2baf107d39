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
use super::teamwork::Teamwork;
use super::worker::{QUANTUM, Results, Share, Worker};
use crate::clause::ClauseId;
use crate::engine::findings::Findings;
use crate::engine::lanes;
use crate::error::Error;
use crate::relay::Runner;

/// The most lemmas that a job looks at beyond the horizon. Its engine has to carry them all.
const SPAN: u32 = 1024;

/// The work by which each worker may be ahead of the frontier.
const LEAD: u64 = 4 * QUANTUM;

/// The work of passing a lemma at a turn, and of each hint that is entered.
const PASSING: u64 = 3;
const ENTERING: u64 = 3;

/// What the workers take turns at.
pub(super) struct Shared<'a> {
    pub(super) ledger: Ledger<'a>,
    pub(super) clock: Clock,
    agenda: Agenda,
    chooser: Chooser,
    /// How many lemmas that are unmarked at their claim get checked all the same.
    surprises: Rate,
    /// For each worker, the clauses that others have marked since its last turn.
    news: Vec<Vec<ClauseId>>,
    teamwork: Teamwork,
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
            surprises: Rate::default(),
            news: vec![Vec::new(); workers],
            teamwork: Teamwork::default(),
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
        shared.teamwork.learn(before, work);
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
            *agenda.state_mut(lemma) = match results.findings.get(lemma) {
                Some(_) => State::Found(Arc::clone(&results.findings)),
                None => State::Open,
            };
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
                let (mut found, is_final) = match agenda.state(lemma) {
                    State::Open | State::Claimed => break,
                    State::Found(findings) => (findings.get(lemma), findings.is_final(lemma)),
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

    /// Claims the latest open lemmas, as many as are likely to take a quantum. If the lane engine is
    /// to run, it gets the lemmas beyond the horizon.
    fn claim(&mut self, shared: &mut Shared) {
        let Shared {
            agenda, chooser, ..
        } = shared;
        let Seat { task, worker, .. } = self;
        let (job, workers) = (&mut worker.job, shared.news.len());
        let horizon = agenda.horizon();
        let back = |lemma: ClauseId, steps: u32| {
            ClauseId(lemma.0.saturating_sub(steps)).max(task.proof.lemmas.start)
        };
        // The clauses that come and go between frontier and horizon weigh on every check there.
        let light = (task.proof.journal.live_around(horizon) as u64 / 16).max(64);
        let reach = match chooser.lemmas_in(LEAD) {
            Some(lemmas) if workers > 1 => lemmas.min(light).clamp(4, SPAN.into()) as u32,
            _ => SPAN,
        };
        // A worker that ran far ahead could not come back for the lemmas that turn out to be needed.
        let lead = back(agenda.frontier, reach * workers as u32);
        let mut floor = lead.max(back(horizon, reach)).min(horizon);

        (job.sweep, job.leftovers, job.swept) = (None, agenda.swept, agenda.swept);
        let lemmas = back(horizon, worker.lanes.width() as u32)..horizon;
        let is_at_frontier = job.window.end >= agenda.frontier
            && matches!(agenda.state(agenda.frontier.previous()), State::Open);
        if !is_at_frontier && !shared.teamwork.pays() {
            floor = agenda.frontier;
        } else if horizon >= lead && !lemmas.is_empty() {
            let least = lanes::least_work(task.proof, horizon);
            if let Some(budget) = chooser.choose(worker.lanes.width() as u64, least) {
                (floor, agenda.swept, job.leftovers) = (lemmas.start, lemmas.start, horizon);
                job.sweep = Some((lemmas, budget));
            }
        }
        // Where nearly all lemmas are needed, waiting for their marks would leave workers idle.
        job.checks_all = workers > 1 && shared.teamwork.pays() && chooser.nearly_all_are_needed();
        let marked_cost = chooser.cost_of_a_check().unwrap_or(QUANTUM);
        let unmarked_cost = shared.surprises.times(marked_cost).unwrap_or(0);

        let mut end = job.window.end.min(agenda.frontier);
        let (mut start, mut cost) = (end, 0);
        job.shares.clear();
        while start > floor && (cost < QUANTUM + QUANTUM / 8 || job.sweep.is_some()) {
            start = start.previous();
            let is_swept = job.sweep.is_some() && start < horizon;
            let share = match agenda.state(start) {
                State::Open if is_swept || job.checks_all => Share::Sure,
                State::Open if task.checks(start, &worker.view) => Share::Sure,
                State::Open => Share::Unmarked,
                _ => Share::Taken,
            };
            if job.shares.is_empty() {
                if share != Share::Sure {
                    continue;
                }
                end = start.next();
            }
            job.shares.push(share);
            if share != Share::Taken {
                agenda.claim(start);
                cost += if share == Share::Sure {
                    marked_cost
                } else {
                    unmarked_cost
                };
            }
        }
        job.window = ClauseId(end.0 - job.shares.len() as u32)..end;
        job.horizon = agenda.horizon();
        job.knows_all_marks = is_at_frontier && !job.shares.contains(&Share::Taken);

        let clutter = worker.scalar.clutter();
        if clutter >= 100 {
            shared.collecting = workers;
        }
        job.collects_garbage = shared.collecting > 0 && clutter >= 50;
        shared.collecting = shared.collecting.saturating_sub(1);
    }
}
