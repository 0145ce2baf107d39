//! Whether more than one worker should claim lemmas.
//!
//! In a run of steps with candidates, each may mark the candidates of the one before it. Then what
//! is found ahead of the frontier is stale, and has to be found again during a turn, while all others
//! wait. One worker alone is faster there.
//!
//! And where there is little to check, the time goes into keeping up with the clauses, which each
//! worker has to do in full. One alone is as fast there, in a fraction of the memory.

use super::worker::QUANTUM;

/// The work over which that is judged.
const STRETCH: u64 = 16 * QUANTUM;

/// Sharing the checks does not pay if the upkeep is more than so many times as much.
const UPKEEP: u64 = 2;

#[derive(Debug, Default)]
pub(super) struct Teamwork {
    /// The checks in jobs, those in turns, and the upkeep, so far in this stretch.
    in_jobs: u64,
    in_turns: u64,
    upkeep: u64,
    /// How many stretches the frontier's worker has left to do alone, and how many it last had.
    alone: u32,
    last_pause: u32,
}

impl Teamwork {
    pub(super) fn pays(&self) -> bool {
        self.alone == 0
    }

    /// Notes the checks of a job and of the turn after it, and one worker's share of their upkeep.
    pub(super) fn learn(&mut self, in_job: u64, in_turn: u64, upkeep: u64) {
        self.in_jobs += in_job;
        self.in_turns += in_turn;
        self.upkeep += upkeep;
        if self.in_jobs + self.in_turns + self.upkeep < STRETCH {
            return;
        }
        if self.upkeep > UPKEEP * self.in_jobs {
            self.alone = self.alone.max(1);
        } else if self.alone > 0 {
            self.alone -= 1;
        } else if self.in_turns > self.in_jobs / 4 {
            self.last_pause = (2 * self.last_pause).clamp(2, 32);
            self.alone = self.last_pause;
        } else {
            self.last_pause /= 2;
        }
        (self.in_jobs, self.in_turns, self.upkeep) = (0, 0, 0);
    }
}
