//! The firings of a window, and the walk back through them that yields each lane's hints.
//!
//! Most firings concern a few neighbouring lanes. So each word of 64 lanes has a log of its own,
//! and its lanes are analysed together.

use super::mask::{Mask, ones};
use crate::clause::ClauseId;
use crate::engine::arena::{Arena, Place};
use crate::engine::findings::Findings;
use crate::lit::{Lit, PerLit};
use crate::units::Unit;

/// The work of passing a firing in the analysis, and of one that some lane needs.
const PASSED: u64 = 5;
const NEEDED: u64 = 30;

#[derive(Debug)]
pub(super) struct Log {
    words: Vec<Word>,
    /// The lanes whose hints must make each literal true.
    needed: PerLit<u64>,
    /// Each lane's hints, from the conflict backward.
    hints: [Vec<ClauseId>; 64],
}

#[derive(Clone, Debug, Default)]
struct Word {
    units: Vec<Firing<ClauseId>>,
    firings: Vec<Firing<Place>>,
}

/// A clause made `lit` true in these lanes, or was falsified there if that is [`Lit::NONE`].
#[derive(Clone, Copy, Debug)]
struct Firing<Clause> {
    lanes: u64,
    lit: Lit,
    clause: Clause,
}

impl Log {
    pub(super) fn new(variables: usize, words: usize) -> Self {
        Log {
            words: vec![Word::default(); words],
            needed: PerLit::zeroed(variables),
            hints: std::array::from_fn(|_| Vec::new()),
        }
    }

    pub(super) fn clear(&mut self) {
        for word in &mut self.words {
            word.units.clear();
            word.firings.clear();
        }
    }

    #[inline(always)]
    pub(super) fn unit(&mut self, unit: &Unit, lanes: impl Mask) {
        for (word, &lanes) in self.words.iter_mut().zip(lanes.words()) {
            word.units.push(Firing {
                lanes,
                lit: unit.lit,
                clause: unit.clause,
            });
        }
    }

    #[inline(always)]
    pub(super) fn firing(&mut self, lit: Lit, clause: Place, lanes: impl Mask) {
        for word in ones(lanes.occupied().into()) {
            self.words[word].firings.push(Firing {
                lanes: lanes.words()[word],
                lit,
                clause,
            });
        }
    }

    /// Records the hints for the `refuted` lanes of a word, whose lane 0 belongs to the lemma
    /// `first`. Returns the work that took.
    pub(super) fn analyse(
        &mut self,
        word: usize,
        first: ClauseId,
        refuted: u64,
        arena: &Arena,
        findings: &mut Findings,
    ) -> u64 {
        let Word { units, firings } = &self.words[word];
        let mut work = PASSED * firings.len() as u64;
        self.needed.0.fill(0);
        self.needed[Lit::NONE] = refuted;
        for firing in firings.iter().rev() {
            let lanes = firing.lanes & self.needed[firing.lit];
            if lanes != 0 {
                for &lit in arena.literals(firing.clause) {
                    self.needed[!lit] |= lanes;
                }
                let id = arena.header(firing.clause).id;
                ones(lanes).for_each(|lane| self.hints[lane].push(id));
                work += NEEDED;
            }
        }
        for unit in units {
            ones(unit.lanes & self.needed[unit.lit])
                .for_each(|lane| self.hints[lane].push(unit.clause));
        }
        for lane in ones(refuted) {
            findings.hints.extend(self.hints[lane].drain(..).rev());
            findings.record(ClauseId(first.0 + lane as u32), None);
        }
        work
    }
}
