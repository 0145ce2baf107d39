//! The firings of a window, and the walk back through them that yields each lane's hints.

use super::mask::Mask;
use crate::clause::ClauseId;
use crate::engine::arena::{Arena, Place};
use crate::engine::findings::Findings;
use crate::lit::{Lit, PerLit};
use crate::units::Unit;

/// The work of passing a firing in the analysis, and of one that some lane needs.
const PASSED: u64 = 8;
const NEEDED: u64 = 50;

#[derive(Debug)]
pub(super) struct Log<M> {
    units: Vec<(M, Unit)>,
    /// A clause made a literal true, or was falsified if that is [`Lit::NONE`].
    firings: Vec<(Lit, Place)>,
    /// The lanes in which it did.
    lanes: Vec<M>,
    /// How many firings count. The rest is room.
    len: usize,
    /// Each lane's hints, from the conflict backward.
    hints: Vec<Vec<ClauseId>>,
}

impl<M: Mask> Log<M> {
    pub(super) fn new() -> Self {
        Log {
            units: Vec::new(),
            firings: Vec::new(),
            lanes: Vec::new(),
            len: 0,
            hints: vec![Vec::new(); M::LANES],
        }
    }

    pub(super) fn clear(&mut self) {
        self.units.clear();
        self.len = 0;
    }

    #[inline(always)]
    pub(super) fn unit(&mut self, unit: &Unit, lanes: M) {
        self.units.push((lanes, *unit));
    }

    /// Notes a firing, unless it has no lanes. Nothing branches on that.
    #[inline(always)]
    pub(super) fn firing(&mut self, lit: Lit, clause: Place, lanes: M) {
        if self.len >= self.lanes.len() {
            self.grow();
        }
        self.lanes[self.len] = lanes;
        self.firings[self.len] = (lit, clause);
        self.len += usize::from(lanes.any());
    }

    #[cold]
    fn grow(&mut self) {
        let room = self.len + 1024;
        self.lanes.resize(room, M::zeroed());
        self.firings.resize(room, (Lit::NONE, Place::NONE));
    }

    /// Records the hints for the `refuted` lanes, of which lane 0 belongs to the lemma `first`.
    /// Returns the work that took. `needed` is scratch space, for the lanes whose hints must make
    /// each literal true.
    #[inline(always)]
    pub(super) fn analyse(
        &mut self,
        first: ClauseId,
        refuted: M,
        needed: &mut PerLit<M>,
        arena: &Arena,
        findings: &mut Findings,
    ) -> u64 {
        let mut work = PASSED * self.len as u64;
        bytemuck::fill_zeroes(&mut needed.0);
        needed[Lit::NONE] = refuted;
        let firings = self.firings[..self.len].iter().zip(&self.lanes[..self.len]);
        for (&(lit, clause), &lanes) in firings.rev() {
            let lanes = lanes & needed[lit];
            if lanes.any() {
                for &lit in arena.literals(clause) {
                    needed[!lit] = needed[!lit] | lanes;
                }
                let id = arena.header(clause).id;
                lanes.for_each(|lane| self.hints[lane].push(id));
                work += NEEDED;
            }
        }
        for &(lanes, unit) in &self.units {
            (lanes & needed[unit.lit]).for_each(|lane| self.hints[lane].push(unit.clause));
        }
        refuted.for_each(|lane| {
            findings.hints.extend(self.hints[lane].iter().rev());
            self.hints[lane].clear();
            findings.record(ClauseId(first.0 + lane as u32), None);
        });
        work
    }
}
