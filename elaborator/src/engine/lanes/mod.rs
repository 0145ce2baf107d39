//! The lane engine: the RUP checks of a whole window at once, one in each bit of a vector register.
//!
//! A lane is one bit position, and holds the assignment for one lemma. Propagation with watches
//! spends its time on mispredicted branches. Here a clause is simply evaluated, with a few ANDs and
//! ORs, under hundreds of assignments. One such pass over a set of clauses is a sweep. That wins
//! where neighbouring lemmas propagate over the same few variables, and loses on formulas with many
//! variables.
//!
//! The [`rows`] of the core and of the recent lemmas are swept until lanes get stuck, and the other
//! clauses only for those lanes. The logged [`implications`] then yield the hints. A lemma whose
//! lane finds no conflict is left to the scalar engine.
//!
//! Invariant: a clause assigns a literal only in the lanes of lemmas for which it is live.
//!
//! Propagating in the bits of a word goes back to Heule and van Maaren, "Parallel SAT Solving using
//! Bit-level Operations" (JSAT 2008).

mod implications;
mod mask;
mod rows;
mod sweep;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::engine::hint_batch::{HintBatch, Window};
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::options::LaneWidth;
use crate::interface::tuning::{Tuning, cost};
use crate::proof_log::Additions;
use crate::proof_log::proof::Proof;
use mask::{ForAnyMask, Mask};
use rows::WindowClauses;
use sweep::Assignments;

/// The engine, whatever its width.
pub(crate) trait Lanes {
    /// The most lemmas that a window may hold.
    fn width(&self) -> usize;

    /// The instructions that it uses.
    fn instructions(&self) -> LaneWidth;

    /// Records hints for the lemmas of the window that are RUP, and returns the ticks it took. It
    /// gives up on the rest once they exceed `budget`. Windows must come in descending order.
    fn run(
        &mut self,
        window: &Window,
        additions: &mut Additions,
        core: &ClauseSet,
        budget: u64,
        batch: &mut HintBatch,
    ) -> Result<u64, Error>;
}

/// The widest engine that both `limit` and the processor allow. It allocates once it is used.
pub(crate) fn widest<'a>(
    proof: &'a Proof,
    tuning: &Tuning,
    limit: LaneWidth,
    ticks: &'a Ticks,
) -> Box<dyn Lanes + 'a> {
    struct Maker<'a>(&'a Proof, &'a Ticks, Tuning);

    impl<'a> ForAnyMask for Maker<'a> {
        type Output = Box<dyn Lanes + 'a>;

        fn make<M: Mask>(self) -> Self::Output {
            Box::new(LaneEngine::<M> {
                proof: self.0,
                ticks: self.1,
                clauses: WindowClauses::new(self.0, self.2),
                assignments: None,
            })
        }
    }

    mask::with_widest(limit, Maker(proof, ticks, *tuning))
}

/// Whether the proof has too many variables for their masks to stay in cache.
pub(crate) fn is_wide(proof: &Proof, tuning: &Tuning) -> bool {
    proof.variables() > tuning.cached_variables
}

/// About the fewest ticks that [`Lanes::run`] can take on a window that ends at `end`.
pub(crate) fn least_ticks(proof: &Proof, tuning: &Tuning, end: ClauseId) -> u64 {
    let each = if is_wide(proof, tuning) {
        cost::LEAST_WIDE_SWEEP
    } else {
        cost::LEAST_SWEEP
    };
    each * (proof.log.live_around(end) + proof.variables()) as u64
}

struct LaneEngine<'a, M> {
    proof: &'a Proof,
    ticks: &'a Ticks,
    clauses: WindowClauses<'a>,
    assignments: Option<Assignments<M>>,
}

impl<M: Mask> Lanes for LaneEngine<'_, M> {
    fn width(&self) -> usize {
        M::LANES
    }

    fn instructions(&self) -> LaneWidth {
        M::INSTRUCTIONS
    }

    fn run(
        &mut self,
        window: &Window,
        additions: &mut Additions,
        core: &ClauseSet,
        budget: u64,
        batch: &mut HintBatch,
    ) -> Result<u64, Error> {
        let LaneEngine {
            proof,
            ticks,
            clauses,
            assignments,
        } = self;
        debug_assert!(window.end.index() - window.start.index() <= M::LANES);
        clauses.advance(window, core, ticks)?;
        let start = ticks.now();
        ticks.add(
            cost::SORT_ROW * clauses.len() as u64 + cost::RESET_VARIABLE * proof.variables() as u64,
        );
        ticks.add(cost::PASS_ENDED_UNIT * proof.units.by_end.len() as u64);
        let assignments = assignments.get_or_insert_with(|| Assignments::new(proof.variables()));
        M::compiled(
            #[inline(always)]
            || {
                assignments.assume(proof, additions, window)?;
                let started = assignments.open;
                propagate(assignments, clauses, ticks, budget);
                ticks.add(assignments.analyse(started, &clauses.arena, batch));
                Ok::<_, Error>(())
            },
        )?;
        Ok(ticks.now() - start)
    }
}

/// Sweeps until every lane has its conflict or is stuck for good, or the budget is spent.
#[inline(always)]
fn propagate<M: Mask>(
    assignments: &mut Assignments<M>,
    clauses: &mut WindowClauses,
    ticks: &Ticks,
    budget: u64,
) {
    let WindowClauses {
        arena, core, other, ..
    } = clauses;
    // The lanes that have changed since the core, and since the other clauses, were last swept.
    let mut busy = assignments.open;
    let mut unseen = busy;
    let deadline = ticks.now().saturating_add(budget);
    while busy.any() && ticks.now() <= deadline {
        busy = assignments.sweep(core, arena, busy);
        let stuck = unseen.without(busy) & assignments.open;
        // One sweep of the many other clauses should serve many lanes, but a few deep lanes should
        // not keep all others waiting.
        if stuck.count() > busy.count() {
            let freed = assignments.sweep(other, arena, stuck);
            unseen = unseen.without(stuck) | freed;
            busy = (busy | freed) & assignments.open;
        }
        ticks.add(std::mem::take(&mut assignments.ticks));
    }
}
