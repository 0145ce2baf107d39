//! The firings of a window, and the walk back through them that yields each lane's hints.

use bytemuck::Zeroable;

use super::mask::Mask;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, PerLit};
use crate::data::units::Unit;
use crate::engine::arena::{Arena, Place};
use crate::engine::hint_batch::HintBatch;
use crate::interface::tuning::cost;
use crate::interface::tuning::fixed::LOG_GROWTH;

/// A clause made a literal true, or was falsified if that is [`Lit::NONE`].
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct Firing {
    lit: Lit,
    clause: Place,
    /// Which words of its mask are in the log.
    counted: u8,
}

#[derive(Debug)]
pub(super) struct Log<M> {
    units: Vec<(M, Unit)>,
    firings: Vec<Firing>,
    /// The lanes of each firing, packed, since most have few.
    words: Vec<u64>,
    /// How many firings and words count. The rest is room.
    len: usize,
    filled: usize,
    /// Each lane's hints, from the conflict backward.
    hints: Vec<Vec<ClauseId>>,
}

impl<M: Mask> Log<M> {
    pub(super) fn new() -> Self {
        Log {
            units: Vec::new(),
            firings: Vec::new(),
            words: Vec::new(),
            len: 0,
            filled: 0,
            hints: vec![Vec::new(); M::LANES],
        }
    }

    pub(super) fn clear(&mut self) {
        self.units.clear();
        (self.len, self.filled) = (0, 0);
    }

    #[inline(always)]
    pub(super) fn unit(&mut self, unit: &Unit, lanes: M) {
        self.units.push((lanes, *unit));
    }

    /// Notes a firing, unless it has no lanes. Nothing branches on that.
    #[inline(always)]
    pub(super) fn firing(&mut self, lit: Lit, clause: Place, lanes: M) {
        if self.len >= self.firings.len() || self.filled + M::WORDS > self.words.len() {
            self.grow();
        }
        let counted = lanes.pack(&mut self.words[self.filled..]);
        self.firings[self.len] = Firing {
            lit,
            clause,
            counted,
        };
        self.len += usize::from(counted != 0);
        self.filled += counted.count_ones() as usize;
    }

    #[cold]
    fn grow(&mut self) {
        self.words.resize(self.filled + LOG_GROWTH * M::WORDS, 0);
        self.firings.resize(self.len + LOG_GROWTH, Firing::zeroed());
    }

    /// Records the hints for the `refuted` lanes, of which lane 0 belongs to the lemma `first`.
    /// Returns the ticks that took. `needed` is scratch space, for the lanes whose hints must make
    /// each literal true.
    #[inline(always)]
    pub(super) fn analyse(
        &mut self,
        first: ClauseId,
        refuted: M,
        needed: &mut PerLit<M>,
        arena: &Arena,
        batch: &mut HintBatch,
    ) -> u64 {
        let mut ticks = cost::PASS_IMPLICATION * self.len as u64;
        bytemuck::fill_zeroes(&mut needed.0);
        needed[Lit::NONE] = refuted;
        let mut start = self.filled;
        for &Firing {
            lit,
            clause,
            counted,
        } in self.firings[..self.len].iter().rev()
        {
            start -= counted.count_ones() as usize;
            let lanes = M::unpack(&self.words[start..], counted) & needed[lit];
            if lanes.any() {
                for &lit in arena.literals(clause) {
                    needed[!lit] = needed[!lit] | lanes;
                }
                let id = arena.header(clause).id;
                lanes.for_each(|lane| self.hints[lane].push(id));
                ticks += cost::USE_IMPLICATION;
            }
        }
        for &(lanes, unit) in &self.units {
            (lanes & needed[unit.lit]).for_each(|lane| self.hints[lane].push(unit.clause));
        }
        refuted.for_each(|lane| {
            batch.hints.extend(self.hints[lane].iter().rev());
            self.hints[lane].clear();
            batch.record(ClauseId(first.0 + lane as u32), None);
        });
        ticks
    }
}
