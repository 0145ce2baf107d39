//! Which engine takes the next window of lemmas.
//!
//! The engine that has recently counted fewer ticks gets it. Costs change along a proof, so the other
//! engine gets a trial whenever that costs only a small part of the ticks since the last one.

use super::rate::Rate;
use crate::interface::options::Engine;
use crate::interface::tuning::Tuning;

/// The base of the lane engine's rate for one window. It leaves room for the rounding in a [`Rate`].
const WINDOW: u64 = 1024;

/// The weights, in eighths, that a rate keeps of its past when it learns something new.
const KEEP_ALL: u64 = 8;
const KEEP_MOST: u64 = 7;
const KEEP_IN_TRIAL: u64 = 5;
const KEEP_AFTER_PAUSE: u64 = 2;

#[derive(Debug)]
pub(super) struct Chooser<'a> {
    engine: Engine,
    tuning: &'a Tuning,
    /// The scalar engine's ticks for each check.
    scalar: Rate,
    /// The lane engine's ticks for each window, with those for the lemmas that it left over.
    lanes: Rate,
    was_last_in_lanes: bool,
    ticks_before_trial: u64,
    ticks_since_trial: u64,
    /// The ticks that are left in a trial of the scalar engine. It starts with cold heuristics, so
    /// its trial lasts as long as a window of the lane engine takes.
    scalar_trial: u64,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(engine: Engine, tuning: &'a Tuning) -> Self {
        Chooser {
            engine,
            tuning,
            scalar: Rate::default(),
            lanes: Rate::default(),
            was_last_in_lanes: false,
            ticks_before_trial: 0,
            ticks_since_trial: 0,
            scalar_trial: 0,
        }
    }

    /// Returns the ticks that the lane engine may spend on a window, or `None` if the scalar engine
    /// is to take it. The window has about this number of `checks`, and would cost the lane engine
    /// at least `least` ticks.
    pub(super) fn choose(&mut self, checks: u64, least: u64) -> Option<u64> {
        match self.engine {
            Engine::Scalar => return None,
            Engine::Lanes => return Some(u64::MAX),
            Engine::Auto => {}
        }
        let tuning = self.tuning;
        let scalar = self
            .scalar
            .times(checks)
            .filter(|_| self.scalar_trial == 0)?;
        let lanes = self
            .lanes
            .times(WINDOW + WINDOW / tuning.lane_margin_divisor);
        let lanes = lanes.unwrap_or(scalar).max(least);
        // A trial costs the difference, and the idle engine must catch up with the clauses. But the
        // start of the pass says little about the rest, so an estimate also expires with age.
        let trial = lanes.abs_diff(scalar) + least;
        let wait = (tuning.trial_interval * trial).min(2 * self.ticks_before_trial);
        let wait = wait.max(tuning.least_trial_interval * least);
        let is_trial = least < scalar && self.ticks_since_trial > wait;
        if is_trial {
            self.ticks_before_trial += std::mem::take(&mut self.ticks_since_trial);
            if lanes < scalar {
                self.scalar_trial = lanes;
            }
        }
        ((lanes < scalar) != is_trial).then_some(tuning.lane_budget_factor * scalar)
    }

    /// Notes the scalar engine's ticks on lemmas that the lane engine has left over.
    pub(super) fn charge_lanes(&mut self, ticks: u64) {
        self.lanes.add(ticks, 0, KEEP_ALL);
        self.ticks_since_trial += ticks;
    }

    /// Notes the lane engine's ticks for a window.
    pub(super) fn learn_lanes(&mut self, ticks: u64) {
        let keep = self.note(ticks, true);
        self.lanes.add(ticks, WINDOW, keep);
    }

    /// Notes the scalar engine's ticks for a number of checks outside any window.
    pub(super) fn learn_scalar(&mut self, ticks: u64, checks: u64) {
        if ticks > 0 {
            let most = if self.scalar_trial > 0 {
                KEEP_IN_TRIAL
            } else {
                KEEP_ALL
            };
            let keep = self.note(ticks, false).min(most);
            self.scalar_trial = self.scalar_trial.saturating_sub(ticks);
            self.scalar.add(ticks, checks, keep);
        }
    }

    /// Notes which engine has counted some ticks. Returns how much of its earlier rate still holds.
    fn note(&mut self, ticks: u64, is_in_lanes: bool) -> u64 {
        self.ticks_since_trial += ticks;
        let has_paused = std::mem::replace(&mut self.was_last_in_lanes, is_in_lanes) != is_in_lanes;
        if has_paused {
            KEEP_AFTER_PAUSE
        } else {
            KEEP_MOST
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Plays windows with these costs, and returns how many of them went to the lanes.
    fn play(chooser: &mut Chooser, windows: usize, scalar: u64, lanes: u64, least: u64) -> usize {
        let window = |_: &usize| {
            let budget = chooser.choose(100, least);
            match budget {
                Some(budget) => {
                    chooser.learn_lanes(lanes.min(budget));
                    chooser.charge_lanes(if lanes <= budget { 0 } else { scalar });
                }
                None => chooser.learn_scalar(scalar, 100),
            }
            budget.is_some()
        };
        (0..windows).filter(window).count()
    }

    #[test]
    fn the_cheaper_engine_gets_nearly_all_windows_also_when_that_changes() {
        let mut chooser = Chooser::new(Engine::Auto, &Tuning::DEFAULT);
        assert!(play(&mut chooser, 1000, 4_000_000, 1_000_000, 100_000) > 970);
        assert!(play(&mut chooser, 1000, 4_000_000, 50_000_000, 100_000) < 30);
        assert!(play(&mut chooser, 1000, 4_000_000, 1_000_000, 100_000) > 880);
    }

    #[test]
    fn lanes_are_never_tried_where_one_sweep_outweighs_the_checks() {
        assert_eq!(
            play(
                &mut Chooser::new(Engine::Auto, &Tuning::DEFAULT),
                1000,
                200_000,
                1,
                30_000_000
            ),
            0
        );
    }
}
