//! Which engine takes a window.
//!
//! The engine that has counted less work gets the window. The other one is tried again whenever
//! that costs a small part of the work done since.

use super::rate::Rate;
use crate::interface::options::Engine;

/// A trial may cost one part in this many.
const TRIAL_SHARE: u64 = 40;

#[derive(Debug, Default)]
pub(super) struct Chooser {
    engine: Engine,
    /// Work for each check in scalar windows.
    scalar: Rate,
    /// Work for each sweep, with what it left to the scalar engine.
    lanes: Rate,
    last_in_lanes: bool,
    /// The work done before the last trial, and since.
    earlier: u64,
    streak: u64,
    /// The work left in a trial of the scalar engine. It starts cold, so it gets as much as a sweep.
    probation: u64,
}

impl Chooser {
    pub(super) fn new(engine: Engine) -> Self {
        Chooser {
            engine,
            ..Chooser::default()
        }
    }

    /// The lane engine's budget, if it gets a window with so many `checks`. It takes at least
    /// `least` work.
    pub(super) fn choose(&mut self, checks: u64, least: u64) -> Option<u64> {
        match self.engine {
            Engine::Scalar => return None,
            Engine::Lanes => return Some(u64::MAX),
            Engine::Auto => {}
        }
        let scalar = self.scalar.times(checks).filter(|_| self.probation == 0)?;
        // Lanes make the core a little larger, so they must win clearly.
        let lanes = self.lanes.times(1024 + 128).unwrap_or(scalar).max(least);
        // A trial costs the difference, and the idle engine must catch up with the clauses. But the
        // start of the pass says little about the rest, so an estimate also expires with age.
        let wait = (TRIAL_SHARE * (lanes.abs_diff(scalar) + least)).min(2 * self.earlier);
        let is_trial = least < scalar && self.streak > wait.max(16 * least);
        if is_trial {
            self.earlier += std::mem::take(&mut self.streak);
            if lanes < scalar {
                self.probation = lanes;
            }
        }
        ((lanes < scalar) != is_trial).then_some(2 * scalar)
    }

    pub(super) fn prefers_lanes(&self) -> bool {
        self.last_in_lanes
    }

    /// Notes the work on lemmas that the lanes have left over.
    pub(super) fn charge_lanes(&mut self, work: u64) {
        self.lanes.add(work, 0, 8);
        self.streak += work;
    }

    pub(super) fn learn_lanes(&mut self, work: u64) {
        let eighths = self.note(work, true);
        self.lanes.add(work, 1024, eighths);
    }

    pub(super) fn learn_scalar(&mut self, work: u64, checks: u64) {
        if work > 0 {
            let most = if self.probation > 0 { 5 } else { 8 };
            let eighths = self.note(work, false).min(most);
            self.probation = self.probation.saturating_sub(work);
            self.scalar.add(work, checks, eighths);
        }
    }

    /// Notes who did some work. Returns how many eighths of its earlier rate still hold, which after
    /// a pause is little.
    fn note(&mut self, work: u64, in_lanes: bool) -> u64 {
        self.streak += work;
        let paused = std::mem::replace(&mut self.last_in_lanes, in_lanes) != in_lanes;
        if paused { 2 } else { 7 }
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
        let mut chooser = Chooser::new(Engine::Auto);
        assert!(play(&mut chooser, 1000, 4_000_000, 1_000_000, 100_000) > 970);
        assert!(play(&mut chooser, 1000, 4_000_000, 50_000_000, 100_000) < 30);
        assert!(play(&mut chooser, 1000, 4_000_000, 1_000_000, 100_000) > 880);
    }

    #[test]
    fn lanes_are_never_tried_where_one_sweep_outweighs_the_checks() {
        assert_eq!(
            play(
                &mut Chooser::new(Engine::Auto),
                1000,
                200_000,
                1,
                30_000_000
            ),
            0
        );
    }
}
