//! Evaluates clauses and assigns literals in all lanes at once.
//!
//! A clause is evaluated literal by literal, with two masks: the lanes in which all literals so far
//! are false, and those in which at most one is not. Where the second mask survives and no literal
//! is true, the clause is unit or falsified.
//!
//! Invariant: in an open lane, no variable has both of its literals false.
//!
//! Every function here is inlined, so that it is compiled for the instructions of its mask.

use super::implications::ImplicationLog;
use super::mask::{Mask, ones};
use super::rows::{Row, RowSet, Rows};
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, PerLit};
use crate::engine::arena::{Arena, ArenaRef};
use crate::engine::hint_batch::{HintBatch, Window};
use crate::interface::error::Error;
use crate::interface::tuning::cost;
use crate::interface::tuning::fixed::ROW_LITERALS;
use crate::proof_log::Additions;
use crate::proof_log::proof::Proof;

/// An assignment in each lane. Lane `i` belongs to the lemma `first + i`.
pub(super) struct Assignments<M> {
    first: ClauseId,
    /// The lanes in which each literal is false. [`Lit::NONE`] is false in all.
    falsity: PerLit<M>,
    /// The lanes that have no conflict yet.
    pub(super) open: M,
    /// The lanes in which the current sweep has assigned something.
    changed: M,
    /// `below[i]` holds the lanes before `i`.
    below: Vec<M>,
    /// The index in a head whose literal was last replaced. It goes round.
    next_replaced: usize,
    log: ImplicationLog<M>,
    /// The ticks that have not been added to the worker's count yet.
    pub(super) ticks: u64,
}

/// The state of a clause after some of its literals, in each lane.
#[derive(Clone, Copy)]
struct Evaluation<M> {
    /// The lanes in which all are false.
    falsified: M,
    /// The lanes in which at most one is not.
    tight: M,
    /// The lanes in which one is true.
    satisfied: M,
}

impl<M: Mask> Evaluation<M> {
    #[inline(always)]
    fn new(lanes: M) -> Self {
        Evaluation {
            falsified: lanes,
            tight: lanes,
            satisfied: M::zeroed(),
        }
    }

    /// The lanes in which the clause is unit or falsified, unless it has more literals.
    #[inline(always)]
    fn unit_or_falsified(&self) -> M {
        self.tight.without(self.satisfied)
    }

    #[inline(always)]
    fn restrict(&mut self, lanes: M) {
        (self.falsified, self.tight) = (self.falsified & lanes, self.tight & lanes);
    }
}

impl<M: Mask> Assignments<M> {
    pub(super) fn new(variables: usize) -> Self {
        let mut below = vec![M::zeroed(); M::LANES + 1];
        for lane in 0..M::LANES {
            below[lane + 1] = below[lane];
            below[lane + 1].insert(lane);
        }
        Assignments {
            first: ClauseId::NONE,
            falsity: PerLit::zeroed(variables),
            open: M::zeroed(),
            changed: M::zeroed(),
            below,
            next_replaced: 0,
            log: ImplicationLog::new(),
            ticks: 0,
        }
    }

    /// Starts each lane with its lemma's literals false, and the top-level units of its time true.
    #[inline(always)]
    pub(super) fn assume(
        &mut self,
        proof: &Proof,
        additions: &mut Additions,
        window: &Window,
    ) -> Result<(), Error> {
        (self.first, self.open) = (window.start, M::zeroed());
        self.log.clear();
        bytemuck::fill_zeroes(&mut self.falsity.0);
        self.falsity[Lit::NONE] = self.below[M::LANES];
        for (lane, lemma) in ClauseId::each(window.clone()).enumerate() {
            if !proof.derived.contains(lemma) && !proof.foreign.contains(lemma) {
                self.open.insert(lane);
                for &lit in additions.get(lemma)?.literals {
                    self.falsity[lit].insert(lane);
                }
            }
        }
        for unit in proof.units.before(window.end) {
            let lanes = self.between(unit.clause, unit.until);
            self.log.unit(unit, lanes.without(self.falsity[!unit.lit]));
            self.falsity[!unit.lit] = self.falsity[!unit.lit] | lanes;
        }
        // A lemma that is satisfied from the start is left to the scalar engine.
        for &[positive, negative] in self.falsity.0.as_chunks().0 {
            self.open = self.open.without(positive & negative);
        }
        Ok(())
    }

    /// The lanes of the lemmas after `clause` and before `until`.
    #[inline(always)]
    fn between(&self, clause: ClauseId, until: ClauseId) -> M {
        let below =
            |id: ClauseId| &self.below[id.index().saturating_sub(self.first.index()).min(M::LANES)];
        below(until).without(*below(clause.next()))
    }

    /// Takes one more literal into an evaluation.
    #[inline(always)]
    fn count(&self, evaluation: &mut Evaluation<M>, lit: Lit) {
        debug_assert!(lit.index() < self.falsity.0.len());
        // SAFETY: every literal of a row or of the arena is one of the proof's, or `Lit::NONE`, and
        // the table has both signs of each.
        let (falsity, truth) = unsafe {
            (
                *self.falsity.0.get_unchecked(lit.index()),
                *self.falsity.0.get_unchecked((!lit).index()),
            )
        };
        evaluation.tight = evaluation.tight & falsity | evaluation.falsified;
        evaluation.falsified = evaluation.falsified & falsity;
        evaluation.satisfied = evaluation.satisfied | truth;
    }

    #[inline(always)]
    fn evaluate<const K: usize>(&self, row: &Row<K>, lanes: M) -> Evaluation<M> {
        let mut evaluation = Evaluation::new(lanes);
        for lit in row.head {
            self.count(&mut evaluation, lit);
        }
        evaluation
    }

    /// Evaluates each clause of a set once in these lanes. Returns the open lanes that changed.
    #[inline(always)]
    pub(super) fn sweep(&mut self, rows: &mut RowSet, arena: &mut Arena, lanes: M) -> M {
        self.changed = M::zeroed();
        self.sweep_short(&rows.binary, arena, lanes);
        self.sweep_short(&rows.ternary, arena, lanes);
        self.sweep_short(&rows.quaternary, arena, lanes);
        self.sweep_long(&mut rows.long, arena, lanes);
        self.changed & self.open
    }

    #[inline(always)]
    fn sweep_short<const K: usize>(&mut self, group: &Rows<K>, arena: &Arena, lanes: M) {
        let mut lanes = lanes & self.open;
        self.ticks += M::ticks(K * group.rows.len());
        for row in &group.rows {
            let mut evaluation = self.evaluate(row, lanes);
            if !evaluation.unit_or_falsified().any() {
                continue;
            }
            evaluation.restrict(self.live_lanes(arena, row.place));
            let unit = self.close(row.place, evaluation);
            // Which literal is the unit cannot be predicted, so each is assigned, possibly in no
            // lane.
            for lit in row.head {
                self.assign(lit, row.place, unit);
            }
            self.ticks += cost::ASSIGN_LANES;
            lanes = lanes & self.open;
        }
    }

    /// Sweeps the long clauses. Most are ruled out by their head, and one that is satisfied in
    /// every open lane is skipped for the rest of the window.
    #[inline(always)]
    fn sweep_long(&mut self, group: &mut Rows<ROW_LITERALS>, arena: &mut Arena, lanes: M) {
        for (rows, active) in group.rows.chunks_mut(64).zip(&mut group.active) {
            self.ticks += M::ticks(ROW_LITERALS * active.count_ones() as usize);
            let (open, lanes) = (self.open, lanes & self.open);
            let (mut undecided, mut unsatisfied) = (0, 0);
            for index in ones(*active) {
                let evaluation = self.evaluate(&rows[index], lanes);
                undecided |= u64::from(evaluation.unit_or_falsified().any()) << index;
                unsatisfied |= u64::from(open.without(evaluation.satisfied).any()) << index;
            }
            *active = unsatisfied;
            ones(undecided).for_each(|index| arena.prefetch(rows[index].place));
            for index in ones(undecided) {
                let evaluation = self.evaluate(&rows[index], lanes & self.open);
                self.examine(&mut rows[index], arena, evaluation);
            }
        }
    }

    /// Goes on through a long clause, and moves the literals that decide the matter into its head.
    #[inline(always)]
    fn examine(
        &mut self,
        row: &mut Row<ROW_LITERALS>,
        arena: &mut Arena,
        mut evaluation: Evaluation<M>,
    ) {
        evaluation.restrict(self.live_lanes(arena, row.place));
        if !evaluation.unit_or_falsified().any() {
            return;
        }
        let literals = arena.clause_mut(row.place).1;
        for index in ROW_LITERALS..literals.len() {
            self.count(&mut evaluation, literals[index]);
            if !evaluation.unit_or_falsified().any() {
                self.ticks += M::ticks(index);
                return self.bring_forward(row, literals, index);
            }
        }
        self.ticks += M::ticks(2 * literals.len());
        let mut unit = self.close(row.place, evaluation);
        for index in 0..literals.len() {
            let falsity = self.falsity[literals[index]];
            if unit.without(falsity).any() {
                self.assign(literals[index], row.place, unit);
                self.ticks += cost::ASSIGN_LANES;
                if index >= ROW_LITERALS {
                    self.bring_forward(row, literals, index);
                }
                unit = unit & falsity;
                if !unit.any() {
                    break;
                }
            }
        }
    }

    /// Swaps the literal at `index` into the clause's head.
    #[inline(always)]
    fn bring_forward(&mut self, row: &mut Row<ROW_LITERALS>, literals: &mut [Lit], index: usize) {
        self.next_replaced = (self.next_replaced + 1) % ROW_LITERALS;
        row.head[self.next_replaced] = literals[index];
        literals.swap(self.next_replaced, index);
    }

    /// The lanes in which a clause is live. Few clauses come or go within a window, so this is
    /// asked only about those that are unit or falsified somewhere.
    #[inline(always)]
    fn live_lanes(&mut self, arena: &Arena, place: ArenaRef) -> M {
        self.ticks += cost::FETCH_ROW;
        let header = arena.header(place);
        self.between(header.id, header.until())
    }

    /// Closes the lanes in which a whole clause is falsified, and returns those in which it is
    /// unit.
    #[inline(always)]
    fn close(&mut self, clause: ArenaRef, evaluation: Evaluation<M>) -> M {
        self.log
            .implication(Lit::NONE, clause, evaluation.falsified);
        self.open = self.open.without(evaluation.falsified);
        evaluation.unit_or_falsified().without(evaluation.falsified)
    }

    /// Makes a literal true in those lanes of `unit` where it is the one that is left.
    #[inline(always)]
    fn assign(&mut self, lit: Lit, reason: ArenaRef, unit: M) {
        let lanes = unit.without(self.falsity[lit]);
        debug_assert!(!(lanes & self.falsity[!lit]).any());
        self.falsity[!lit] = self.falsity[!lit] | lanes;
        self.changed = self.changed | lanes;
        self.log.implication(lit, reason, lanes);
    }

    /// Records the hints of the lanes that have been closed since `started`, and returns the ticks
    /// that took. The assignments are lost.
    #[inline(always)]
    pub(super) fn analyse(&mut self, started: M, arena: &Arena, batch: &mut HintBatch) -> u64 {
        let refuted = started.without(self.open);
        (self.log).analyse(self.first, refuted, &mut self.falsity, arena, batch)
    }
}
