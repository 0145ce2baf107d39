//! Which engine takes a window.
//!
//! The engines count their work, in units of about a nanosecond on a current processor. The clock
//! is never read, so the choice is the same on every run. The engine that has been cheaper gets the
//! window. The other one is tried again whenever that costs a small part of the work done since.

use crate::Engine;

/// A trial may cost one part in this many.
const THRIFT: u64 = 40;

/// What one window took.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    /// The lemmas that needed a check.
    pub(super) checks: u64,
    /// The work of the lane engine, if it ran.
    pub(super) lanes: Option<u64>,
    pub(super) scalar: u64,
}

#[derive(Debug, Default)]
pub(super) struct Chooser {
    engine: Engine,
    /// The checks that a recent window needed.
    checks: u64,
    /// The work and the checks of recent scalar windows, with older ones fading.
    scalar_work: u64,
    scalar_checks: u64,
    /// The work of a recent lane window, with what it left to the scalar engine.
    lane_work: Option<u64>,
    last_in_lanes: bool,
    /// The work done before the last change of engine, and since.
    earlier: u64,
    streak: u64,
}

impl Chooser {
    pub(super) fn new(engine: Engine) -> Self {
        Chooser {
            engine,
            ..Chooser::default()
        }
    }

    /// The lane engine's budget, if it gets a window in which `marked` lemmas are known to need a
    /// check. It takes at least `least` work.
    pub(super) fn choose(&self, marked: u64, least: u64) -> Option<u64> {
        match self.engine {
            Engine::Scalar => return None,
            Engine::Lanes => return Some(u64::MAX),
            Engine::Auto => {}
        }
        // The marked lemmas bring others with them.
        let checks = self.checks.clamp(marked, 32 * marked);
        let scalar = (checks * self.scalar_work).checked_div(self.scalar_checks)?;
        if scalar <= least {
            return None;
        }
        // Lanes make the core a little larger, so they must win clearly.
        let lanes = self.lane_work.map_or(least, |work| work + work / 8);
        let prefer_lanes = lanes < scalar;
        // A trial costs the difference, and the idle engine must catch up with the clauses. But the
        // start of the pass says little about the rest, so an estimate also expires with age.
        let wait = (THRIFT * (lanes.abs_diff(scalar) + least)).min(2 * self.earlier);
        let trial = self.streak > wait && self.last_in_lanes == prefer_lanes;
        (prefer_lanes != trial).then_some(2 * scalar)
    }

    pub(super) fn learn(&mut self, tally: Tally) {
        if tally.checks == 0 {
            return;
        }
        self.checks = (self.checks + tally.checks) / 2;
        let work = tally.scalar + tally.lanes.unwrap_or(0);
        let in_lanes = tally.lanes.is_some();
        let changed = std::mem::replace(&mut self.last_in_lanes, in_lanes) != in_lanes;
        if changed {
            self.earlier += std::mem::take(&mut self.streak);
        }
        self.streak += work;
        // After a pause, little of what was known of an engine still holds.
        let kept = if changed { 1 } else { 6 };
        if in_lanes {
            self.lane_work = Some((kept * self.lane_work.unwrap_or(work) + (8 - kept) * work) / 8);
        } else {
            self.scalar_work = self.scalar_work * kept / 8 + work;
            self.scalar_checks = self.scalar_checks * kept / 8 + tally.checks;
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
            let finished = budget.is_some_and(|budget| lanes <= budget);
            chooser.learn(Tally {
                checks: 100,
                lanes: budget.map(|budget| lanes.min(budget)),
                scalar: if finished { 0 } else { scalar },
            });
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
