//! Which engine takes a window.
//!
//! The engines count their work, in units of about a nanosecond on a current processor. The clock
//! is never read, so the choice is the same on every run. The engine that has been cheaper gets the
//! window. The other one is tried again whenever that costs a small part of the work done since.

use crate::options::Engine;

/// A trial may cost one part in this many.
const TRIAL_SHARE: u64 = 40;

/// What one job took.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Costs {
    /// The lemmas that the scalar engine checked, and its work.
    pub(super) checks: u64,
    pub(super) scalar: u64,
    /// The lemmas that the lane engine swept and its work, if it ran.
    pub(super) lanes: Option<(u64, u64)>,
}

/// The ratio of two sums in which older terms fade.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rate {
    amount: u64,
    base: u64,
}

impl Rate {
    /// Adds a term, and keeps this many eighths of the earlier ones.
    pub(super) fn add(&mut self, amount: u64, base: u64, eighths: u64) {
        self.amount = self.amount * eighths / 8 + amount;
        self.base = self.base * eighths / 8 + base;
    }

    pub(super) fn times(self, base: u64) -> Option<u64> {
        self.amount.saturating_mul(base).checked_div(self.base)
    }
}

#[derive(Debug, Default)]
pub(super) struct Chooser {
    engine: Engine,
    /// Checks for each lemma.
    density: Rate,
    /// Work for each check in scalar windows.
    scalar: Rate,
    /// Work for each lemma in lane windows, with what they left to the scalar engine.
    lanes: Rate,
    last_in_lanes: bool,
    /// The work done before the last trial, and since.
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

    /// The lane engine's budget, if it gets the next `lemmas`. It takes at least `least` work.
    pub(super) fn choose(&mut self, lemmas: u64, least: u64) -> Option<u64> {
        match self.engine {
            Engine::Scalar => return None,
            Engine::Lanes => return Some(u64::MAX),
            Engine::Auto => {}
        }
        let scalar = self.scalar.times(self.density.times(lemmas)?)?;
        // Lanes make the core a little larger, so they must win clearly.
        let lanes = self
            .lanes
            .times(lemmas + lemmas / 8)
            .unwrap_or(scalar)
            .max(least);
        // A trial costs the difference, and the idle engine must catch up with the clauses. But the
        // start of the pass says little about the rest, so an estimate also expires with age.
        let wait = (TRIAL_SHARE * (lanes.abs_diff(scalar) + least)).min(2 * self.earlier);
        let is_trial = least < scalar && self.streak > wait.max(4 * least);
        if is_trial {
            self.earlier += std::mem::take(&mut self.streak);
        }
        ((lanes < scalar) != is_trial).then_some(2 * scalar)
    }

    /// What the scalar engine has lately taken for a lemma.
    pub(super) fn cost_of_a_check(&self) -> Option<u64> {
        self.scalar.times(1)
    }

    /// About how many lemmas so much work would get the scalar engine past, if it is at work.
    pub(super) fn lemmas_in(&self, work: u64) -> Option<u64> {
        let thousand = self
            .density
            .times(1000)
            .and_then(|checks| self.scalar.times(checks));
        let lemmas = thousand.and_then(|cost| (1000 * work).checked_div(cost));
        lemmas.filter(|_| !self.last_in_lanes)
    }

    pub(super) fn nearly_all_are_needed(&self) -> bool {
        self.density.times(100) >= Some(90)
    }

    /// Notes that so many `checks` were needed among the latest `lemmas`.
    pub(super) fn learn_density(&mut self, checks: u64, lemmas: u64) {
        // Turns pass any number of lemmas, so what was known fades with those and not with turns.
        let eighths = if self.density.base > 1024 { 7 } else { 8 };
        self.density
            .add(checks, lemmas, if lemmas > 256 { 5 } else { eighths });
    }

    /// Notes the work on lemmas that the lanes left over, and that proved to be needed later.
    pub(super) fn charge_lanes(&mut self, work: u64) {
        self.lanes.amount += work;
    }

    pub(super) fn learn(&mut self, costs: Costs) {
        let work = costs.scalar + costs.lanes.map_or(0, |(_, work)| work);
        if work == 0 {
            return;
        }
        self.streak += work;
        let in_lanes = costs.lanes.is_some();
        // After a pause, little of what was known of an engine still holds.
        let paused = std::mem::replace(&mut self.last_in_lanes, in_lanes) != in_lanes;
        let eighths = if paused { 2 } else { 7 };
        match costs.lanes {
            Some((lemmas, _)) => self.lanes.add(work, lemmas, eighths),
            None => self.scalar.add(work, costs.checks, eighths),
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
            chooser.learn_density(100, 100);
            chooser.learn(Costs {
                checks: 100,
                lanes: budget.map(|budget| (100, lanes.min(budget))),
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
