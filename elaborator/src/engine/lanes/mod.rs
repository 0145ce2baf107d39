//! The lane engine: the RUP checks of a whole window at once, one in each bit of a vector register.
//!
//! Watches spend their time on mispredicted branches. Here a clause is simply evaluated, with a few
//! ANDs and ORs, under hundreds of assignments. That wins where neighbouring lemmas propagate over
//! the same few variables, and loses on wide formulas.
//!
//! The [`rows`] of the core and of the recent lemmas are swept until lanes get stuck, and the other
//! clauses only for those lanes. The [`log`] of firings then yields the hints. A lane that finds no
//! conflict is RAT or invalid, and is left to the scalar engine.

mod log;
mod mask;
mod rows;
mod sweep;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::engine::clock::Clock;
use crate::engine::findings::{Findings, Window};
use crate::interface::error::Error;
use crate::interface::options::LaneWidth;
use crate::proof_log::Additions;
use crate::proof_log::proof::Proof;
use mask::{ForAnyMask, Mask};
use rows::Clauses;
use sweep::Assignments;

/// The masks of up to so many variables stay in cache.
const CACHED: usize = 1 << 14;

/// The engine, whatever its width.
pub(crate) trait Lanes: Send {
    /// The most lemmas that a window may hold.
    fn width(&self) -> usize;

    /// The instructions that it uses.
    fn instructions(&self) -> LaneWidth;

    /// Records hints for the lemmas of the window that are RUP, and returns the work that took.
    /// It gives up on the rest once the work exceeds `budget`. Windows must come in descending order.
    fn run(
        &mut self,
        window: &Window,
        additions: &mut Additions,
        core: &ClauseSet,
        budget: u64,
        findings: &mut Findings,
    ) -> Result<u64, Error>;
}

/// The widest engine that both `limit` and the processor allow. It allocates once it is used.
pub(crate) fn widest<'a>(
    proof: &'a Proof,
    limit: LaneWidth,
    clock: &'a Clock,
) -> Box<dyn Lanes + 'a> {
    struct Maker<'a>(&'a Proof, &'a Clock);

    impl<'a> ForAnyMask for Maker<'a> {
        type Output = Box<dyn Lanes + 'a>;

        fn make<M: Mask>(self) -> Self::Output {
            Box::new(Engine::<M> {
                proof: self.0,
                clock: self.1,
                clauses: Clauses::new(self.0),
                assignments: None,
            })
        }
    }

    mask::with_widest(limit, Maker(proof, clock))
}

/// Whether the masks of its variables are too many for the cache.
pub(crate) fn is_wide(proof: &Proof) -> bool {
    proof.variables() > CACHED
}

/// About the least work that [`Lanes::run`] can take on a window that ends here.
pub(crate) fn least_work(proof: &Proof, end: ClauseId) -> u64 {
    let each = if is_wide(proof) { 80 } else { 20 };
    each * (proof.journal.live_around(end) + proof.variables()) as u64
}

struct Engine<'a, M> {
    proof: &'a Proof,
    clock: &'a Clock,
    clauses: Clauses<'a>,
    assignments: Option<Assignments<M>>,
}

impl<M: Mask> Lanes for Engine<'_, M> {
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
        findings: &mut Findings,
    ) -> Result<u64, Error> {
        let Engine {
            proof,
            clock,
            clauses,
            assignments,
        } = self;
        clauses.advance(window, core, clock)?;
        let start = clock.now();
        clock.add(2 * clauses.len() as u64 + 20 * proof.variables() as u64);
        let assignments = assignments.get_or_insert_with(|| Assignments::new(proof.variables()));
        M::compiled(
            #[inline(always)]
            || {
                assignments.assume(proof, additions, window)?;
                let started = assignments.open;
                propagate(assignments, clauses, clock, budget);
                clock.add(assignments.analyse(started, &clauses.arena, findings));
                Ok::<_, Error>(())
            },
        )?;
        Ok(clock.now() - start)
    }
}

/// Sweeps until every lane has its conflict or is stuck for good, or the budget is spent.
#[inline(always)]
fn propagate<M: Mask>(
    assignments: &mut Assignments<M>,
    clauses: &mut Clauses,
    clock: &Clock,
    budget: u64,
) {
    let Clauses {
        arena, core, other, ..
    } = clauses;
    // The lanes that have changed since the core, and since the other clauses, were last swept.
    let mut busy = assignments.open;
    let mut unseen = busy;
    let deadline = clock.now().saturating_add(budget);
    while busy.any() && clock.now() <= deadline {
        busy = assignments.sweep_tier(core, arena, busy);
        let stuck = unseen.without(busy) & assignments.open;
        // One sweep of the many other clauses should serve many lanes, but a few deep lanes should
        // not keep all others waiting.
        if stuck.count() > busy.count() {
            let freed = assignments.sweep_tier(other, arena, stuck);
            unseen = unseen.without(stuck) | freed;
            busy = (busy | freed) & assignments.open;
        }
        clock.add(std::mem::take(&mut assignments.work));
    }
}
