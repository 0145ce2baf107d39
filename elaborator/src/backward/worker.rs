//! A walk backward over a proof or a segment, which checks the lemmas that the core needs.
//!
//! The worker has one engine of each kind. Before each window of lemmas it asks the [`Chooser`]
//! whether the lane engine should try them all at once. The scalar engine checks each needed lemma
//! that has no hints by then.
//!
//! Invariant: the worker's position only falls, and all lemmas from there on are settled. The
//! engines rely on that. They catch up by themselves with lemmas that they were not asked about.

use super::choice::Chooser;
use super::core_builder::CoreBuilder;
use super::rate::Rate;
use super::task::Task;
use crate::data::clause::ClauseId;
use crate::data::justification::Justification;
use crate::data::lit::Lit;
use crate::engine::hint_batch::HintBatch;
use crate::engine::lanes::{self, Lanes};
use crate::engine::scalar::{CandidatePool, Scalar};
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::options::{LaneWidth, Scope};
use crate::interface::tuning::cost;
use crate::proof_log::Additions;

pub(super) struct Worker<'a> {
    task: &'a Task<'a>,
    ticks: &'a Ticks,
    /// The lemmas from here on are settled.
    pub(super) position: ClauseId,
    pub(super) builder: CoreBuilder<'a>,
    additions: Additions<'a>,
    scalar: Scalar<'a>,
    /// The ticks of the scalar engine's checks so far, without those for keeping up with the clauses.
    scalar_ticks: u64,
    lanes: Box<dyn Lanes + 'a>,
    /// The first lemma of the lane engine's latest window, or [`ClauseId::NEVER`].
    window_start: ClauseId,
    chooser: Chooser<'a>,
    /// The fraction of the recent lemmas that had to be checked.
    density: Rate,
}

/// The hints that a worker's engines have found, and that are not yet entered in the core.
pub(super) struct FoundHints {
    /// For the lane engine's latest window.
    window: HintBatch,
    /// For the lemma that the scalar engine checked last.
    lemma: HintBatch,
}

impl FoundHints {
    pub(super) fn new() -> Self {
        FoundHints {
            window: HintBatch::new(ClauseId::NEVER),
            lemma: HintBatch::new(ClauseId::NEVER),
        }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(task: &'a Task<'a>, builder: CoreBuilder<'a>, ticks: &'a Ticks) -> Self {
        let Task { proof, options, .. } = task;
        let pool = match options.scope {
            Scope::Core if !proof.wants_all_live => CandidatePool::Core,
            _ => CandidatePool::All,
        };
        Worker {
            task,
            ticks,
            position: proof.log.end(),
            builder,
            additions: proof.log.additions(),
            scalar: Scalar::new(proof, options, pool, ticks),
            scalar_ticks: 0,
            lanes: lanes::widest(proof, &options.tuning, task.lane_width, ticks),
            window_start: ClauseId::NEVER,
            chooser: Chooser::new(options.engine, &options.tuning),
            density: Rate::default(),
        }
    }

    /// Drops the engines.
    pub(super) fn into_builder(self) -> CoreBuilder<'a> {
        self.builder
    }

    /// Whether there are lemmas left from `first` on that can still change the verdict.
    pub(super) fn has_work_down_to(&self, first: ClauseId) -> bool {
        self.position > first && self.builder.can_change_verdict(self.position.previous())
    }

    /// The instructions of the lane engine, if that has run.
    pub(super) fn lane_width(&self) -> Option<LaneWidth> {
        (self.window_start != ClauseId::NEVER).then(|| self.lanes.instructions())
    }

    /// Settles some more lemmas, but none before `first`. It returns after about a millisecond.
    pub(super) fn advance(&mut self, first: ClauseId, found: &mut FoundHints) -> Result<(), Error> {
        debug_assert!(first < self.position);
        if self.position <= self.window_start {
            self.try_lanes(first, &mut found.window)?;
        }
        self.scalar.tidy()?;

        let tuning = &self.task.options.tuning;
        let (end, is_in_window) = (self.position, self.window_start < self.position);
        let first = if is_in_window {
            self.window_start
        } else {
            first
        };
        let deadline = self.ticks.now() + tuning.report_ticks;
        let ticks_before = self.scalar_ticks;
        let (mut checked, mut searched) = (0, 0);
        for lemma in ClauseId::each(first.max(end.back(tuning.report_lemmas))..end).rev() {
            self.position = lemma;
            if !self.must_check(lemma) {
                continue;
            }
            checked += 1;
            match is_in_window.then(|| found.window.get(lemma)).flatten() {
                Some(justification) => self.accept(lemma, justification)?,
                None => {
                    searched += 1;
                    self.search(lemma, &mut found.lemma)?;
                }
            }
            if self.ticks.now() >= deadline {
                break;
            }
        }

        let passed = u64::from(end.0 - self.position.0);
        self.ticks.add(cost::PASS_LEMMA * passed);
        self.density
            .add_over(checked, passed, tuning.density_lemmas);
        match is_in_window {
            true => self.chooser.charge_lanes(self.scalar_ticks - ticks_before),
            false => (self.chooser).learn_scalar(self.scalar_ticks - ticks_before, searched),
        }
        Ok(())
    }

    /// Has the lane engine try the next window, if that is cheaper than the scalar engine's checks.
    fn try_lanes(&mut self, first: ClauseId, hints: &mut HintBatch) -> Result<(), Error> {
        let window = self.position.back(self.lanes.width() as u32).max(first)..self.position;
        let per_thousand = self.density.times(1000).unwrap_or(0);
        let checks = u64::from(window.end.0 - window.start.0) * per_thousand / 1000;
        let least = lanes::least_ticks(self.task.proof, &self.task.options.tuning, window.end);
        let Some(budget) = self.chooser.choose(checks, least) else {
            return Ok(());
        };
        hints.reset(window.end);
        let preferred = self.task.preferred(&self.builder);
        let ticks = (self.lanes).run(&window, &mut self.additions, preferred, budget, hints)?;
        self.chooser.learn_lanes(ticks);
        self.window_start = window.start;
        Ok(())
    }

    /// Whether a lemma needs a check, given the core so far and the failures.
    #[inline]
    pub(super) fn must_check(&self, lemma: ClauseId) -> bool {
        self.task.checks(lemma, &self.builder.core) && self.builder.can_change_verdict(lemma)
    }

    /// Checks a lemma with the scalar engine, and enters the result.
    #[inline]
    pub(super) fn search_one(
        &mut self,
        lemma: ClauseId,
        found: &mut FoundHints,
    ) -> Result<(), Error> {
        self.search(lemma, &mut found.lemma)
    }

    #[inline]
    fn search(&mut self, lemma: ClauseId, hints: &mut HintBatch) -> Result<(), Error> {
        let (task, core) = (self.task, &self.builder.core);
        hints.reset(lemma.next());
        if task.proof.derived.contains(lemma) {
            hints.record_known(lemma, self.additions.get(lemma)?.hints);
        } else if !task.proof.foreign.contains(lemma) {
            let before = self.ticks.now() - self.scalar.upkeep;
            (self.scalar).prepare(lemma, task.preferred(&self.builder))?;
            let among = task.candidates(lemma, core);
            (self.scalar).check(self.additions.get(lemma)?, among, hints)?;
            self.scalar_ticks += self.ticks.now() - self.scalar.upkeep - before;
        }
        match hints.get(lemma) {
            Some(justification) => self.accept(lemma, justification),
            None => {
                self.builder.fail(lemma);
                Ok(())
            }
        }
    }

    /// Whether a justification that was found for another core has a group for each candidate in
    /// this one.
    pub(super) fn covers(&mut self, lemma: ClauseId, found: Justification) -> Result<bool, Error> {
        if found.pivot.is_none() {
            return Ok(true);
        }
        (self.scalar).prepare(lemma, self.task.preferred(&self.builder))?;
        self.scalar.covers(found, &self.builder.core)
    }

    /// Enters a valid lemma, if it is in the core.
    #[inline]
    fn accept(&mut self, lemma: ClauseId, found: Justification) -> Result<(), Error> {
        if self.builder.core.contains(lemma) {
            (self.builder).enter(lemma, self.additions.get(lemma)?.literals, found)?;
            self.after_entry(found);
        }
        Ok(())
    }

    /// Enters a lemma of the core with hints from elsewhere.
    #[inline]
    pub(super) fn enter(
        &mut self,
        lemma: ClauseId,
        literals: &[Lit],
        found: Justification,
    ) -> Result<(), Error> {
        self.builder.enter(lemma, literals, found)?;
        self.after_entry(found);
        Ok(())
    }

    #[inline]
    fn after_entry(&mut self, found: Justification) {
        self.scalar.promote(&self.builder.promoted);
        (self.ticks).add(cost::ENTER_LEMMA + cost::MARK_HINT * found.hints.len() as u64);
    }

    /// Moves past the lemmas from `position` on, which were settled with hints from elsewhere.
    pub(super) fn skip_to(&mut self, position: ClauseId) -> Result<(), Error> {
        debug_assert!(position <= self.position && self.position <= self.window_start);
        (self.ticks).add(cost::PASS_LEMMA * u64::from(self.position.0 - position.0));
        self.position = position;
        self.scalar.tidy()
    }
}
