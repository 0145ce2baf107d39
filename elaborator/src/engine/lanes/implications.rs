//! The implications of a window, and the conflict analysis that turns them into each lane's hints.
//!
//! The log is one trail for all lanes: each entry says that a clause made a literal true, or was
//! falsified, in some of them. The analysis walks it backward with a mask for each literal, which
//! holds the lanes that need it.
//!
//! Invariant: in each lane, the other literals of an entry's clause were false before that entry.

use bytemuck::Zeroable;

use super::mask::Mask;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, PerLit};
use crate::data::units::Unit;
use crate::engine::arena::{Arena, ArenaRef};
use crate::engine::hint_batch::HintBatch;
use crate::interface::tuning::cost;
use crate::interface::tuning::fixed::LOG_GROWTH;

/// A clause made a literal true, or was falsified if that is [`Lit::NONE`].
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
struct Implication {
    lit: Lit,
    clause: ArenaRef,
    /// A bit for each word of its mask that is stored in the log.
    stored_words: u8,
}

#[derive(Debug)]
pub(super) struct ImplicationLog<M> {
    /// The top-level units, each with the lanes in which it needs a hint.
    units: Vec<(M, Unit)>,
    implications: Vec<Implication>,
    /// The lanes of each implication, packed, since most have few.
    words: Vec<u64>,
    /// How many of `implications` are in use. The rest is spare room.
    len: usize,
    /// How many of `words` are in use.
    filled: usize,
    /// Each lane's hints, from the conflict backward.
    hints: Vec<Vec<ClauseId>>,
}

impl<M: Mask> ImplicationLog<M> {
    pub(super) fn new() -> Self {
        ImplicationLog {
            units: Vec::new(),
            implications: Vec::new(),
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

    /// Logs an implication, unless it has no lanes. That is decided without a branch.
    #[inline(always)]
    pub(super) fn implication(&mut self, lit: Lit, clause: ArenaRef, lanes: M) {
        if self.len >= self.implications.len() || self.filled + M::WORDS > self.words.len() {
            self.grow();
        }
        let stored_words = lanes.pack(&mut self.words[self.filled..]);
        self.implications[self.len] = Implication {
            lit,
            clause,
            stored_words,
        };
        self.len += usize::from(stored_words != 0);
        self.filled += stored_words.count_ones() as usize;
    }

    #[cold]
    fn grow(&mut self) {
        self.words.resize(self.filled + LOG_GROWTH * M::WORDS, 0);
        self.implications
            .resize(self.len + LOG_GROWTH, Implication::zeroed());
    }

    /// Records the hints for the `refuted` lanes, of which lane 0 belongs to the lemma `first`.
    /// Returns the ticks it took. `needed` is scratch space, for the lanes whose hints must make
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
        for &Implication {
            lit,
            clause,
            stored_words,
        } in self.implications[..self.len].iter().rev()
        {
            start -= stored_words.count_ones() as usize;
            let lanes = M::unpack(&self.words[start..], stored_words) & needed[lit];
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
