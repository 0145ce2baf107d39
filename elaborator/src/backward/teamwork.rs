//! Whether more than one worker should claim lemmas.
//!
//! In a run of steps with candidates, each may mark the candidates of the one before it. Then what
//! is found ahead of the frontier is stale, and has to be found again during a turn, while all others
//! wait. One worker alone is faster there.
//!
//! And where there is little to check, the time goes into keeping up with the clauses, which each
//! worker has to do in full. One alone is as fast there, in a fraction of the memory.
//!
//! Last, where each lemma is marked only by the next, the others find no sure work, and only keep
//! the frontier's worker from taking long strides.

use super::worker::QUANTUM;

/// The work over which that is judged.
const STRETCH: u64 = 16 * QUANTUM;

/// Sharing the checks does not pay if the upkeep is more than so many times as much.
const UPKEEP: u64 = 2;

/// A stretch is slow if it takes more than so many hundredths of what one worker would count.
const SLOW: u64 = 85;

/// After so many slow stretches in a row, one worker goes on alone.
const PATIENCE: u32 = 3;

/// The counted work of some turns, and of the jobs before them.
#[derive(Debug, Default)]
pub(super) struct Effort {
    /// The checks in jobs, and those in turns.
    pub(super) in_jobs: u64,
    pub(super) in_turns: u64,
    /// One worker's share of the upkeep.
    pub(super) upkeep: u64,
    /// What all that adds to the critical path.
    pub(super) elapsed: u64,
}

#[derive(Debug, Default)]
pub(super) struct Teamwork {
    stretch: Effort,
    /// How many of the latest stretches of the whole team were slow.
    slow: u32,
    /// How many stretches the frontier's worker has left to do alone, and how many it last had.
    alone: u32,
    last_pause: u32,
}

impl Teamwork {
    pub(super) fn pays(&self) -> bool {
        self.alone == 0
    }

    pub(super) fn learn(&mut self, turn: Effort) {
        let sum = &mut self.stretch;
        sum.in_jobs += turn.in_jobs;
        sum.in_turns += turn.in_turns;
        sum.upkeep += turn.upkeep;
        sum.elapsed += turn.elapsed;
        let work = sum.in_jobs + sum.in_turns + sum.upkeep;
        if work < STRETCH {
            return;
        }
        let stretch = std::mem::take(sum);
        if stretch.upkeep > UPKEEP * stretch.in_jobs {
            self.alone = self.alone.max(1);
        } else if self.alone > 0 {
            self.alone -= 1;
        } else {
            let is_slow = 100 * stretch.elapsed > SLOW * work;
            self.slow = if is_slow { self.slow + 1 } else { 0 };
            if self.slow >= PATIENCE || stretch.in_turns > stretch.in_jobs / 4 {
                self.last_pause = (2 * self.last_pause).clamp(2, 32);
                self.alone = self.last_pause;
            } else {
                self.last_pause /= 2;
            }
        }
    }
}
