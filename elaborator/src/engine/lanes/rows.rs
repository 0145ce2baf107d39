//! The clauses of a window as rows of equal length, so that a sweep has no branch on their size.
//!
//! A row holds all literals of a short clause, or the first few of a long one, which are called its
//! head.
//!
//! Invariant: each clause of two or more literals that is live for some lemma of the window has
//! exactly one row, and the row's head equals the clause's first literals in the arena.

use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::Lit;
use crate::engine::arena::{Arena, ArenaRef};
use crate::engine::hint_batch::Window;
use crate::engine::ticks::Ticks;
use crate::interface::error::Error;
use crate::interface::tuning::fixed::ROW_LITERALS;
use crate::interface::tuning::{Tuning, cost};
use crate::proof_log::Revived;
use crate::proof_log::proof::Proof;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<const K: usize> {
    /// The clause's first literals in the arena. A shorter clause is filled up with [`Lit::NONE`].
    pub(super) head: [Lit; K],
    pub(super) place: ArenaRef,
    id: ClauseId,
}

#[derive(Debug, Default)]
pub(super) struct Rows<const K: usize> {
    pub(super) rows: Vec<Row<K>>,
    /// For long clauses, a bit for each row that is not yet known to be satisfied in every open
    /// lane.
    pub(super) active: Vec<u64>,
}

impl<const K: usize> Rows<K> {
    fn push(&mut self, arena: &Arena, place: ArenaRef) {
        let literals = arena.literals(place);
        let head = std::array::from_fn(|index| literals.get(index).copied().unwrap_or(Lit::NONE));
        self.rows.push(Row {
            head,
            place,
            id: arena.header(place).id,
        });
    }

    /// Drops the rows with ids from `end` on, and takes over the rows of `other` that are `likely`
    /// to be needed.
    fn update(&mut self, other: &mut Self, end: ClauseId, likely: impl Fn(ClauseId) -> bool) {
        self.rows.retain(|row| row.id < end);
        other.rows.retain(|row| {
            if row.id < end && likely(row.id) {
                self.rows.push(*row);
                return false;
            }
            row.id < end
        });
    }
}

/// A set of clauses, grouped by their length.
#[derive(Debug, Default)]
pub(super) struct RowSet {
    pub(super) binary: Rows<2>,
    pub(super) ternary: Rows<3>,
    pub(super) quaternary: Rows<4>,
    pub(super) long: Rows<ROW_LITERALS>,
}

impl RowSet {
    fn push(&mut self, arena: &Arena, place: ArenaRef) {
        match arena.literals(place).len() {
            2 => self.binary.push(arena, place),
            3 => self.ternary.push(arena, place),
            4 => self.quaternary.push(arena, place),
            _ => self.long.push(arena, place),
        }
    }

    fn update(&mut self, other: &mut Self, end: ClauseId, likely: impl Fn(ClauseId) -> bool) {
        self.binary.update(&mut other.binary, end, &likely);
        self.ternary.update(&mut other.ternary, end, &likely);
        self.quaternary.update(&mut other.quaternary, end, &likely);
        self.long.update(&mut other.long, end, &likely);
    }

    fn len(&self) -> usize {
        self.binary.rows.len()
            + self.ternary.rows.len()
            + self.quaternary.rows.len()
            + self.long.rows.len()
    }
}

/// Every clause that is live for some lemma of the window.
#[derive(Debug)]
pub(super) struct WindowClauses<'a> {
    revived: Revived<'a>,
    tuning: Tuning,
    first_lemma: ClauseId,
    pub(super) arena: Arena,
    /// How many clauses the arena holds, garbage included.
    stored: usize,
    /// The clauses of the core and the recent lemmas.
    pub(super) core: RowSet,
    pub(super) other: RowSet,
}

impl<'a> WindowClauses<'a> {
    pub(super) fn new(proof: &'a Proof, tuning: Tuning) -> Self {
        WindowClauses {
            revived: proof.log.revived(),
            tuning,
            first_lemma: proof.lemmas.start,
            arena: Arena::new(),
            stored: 0,
            core: RowSet::default(),
            other: RowSet::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.core.len() + self.other.len()
    }

    /// Moves on to an earlier window. A revived clause joins `other`, and moves from there if it is
    /// in the core or recent.
    pub(super) fn advance(
        &mut self,
        window: &Window,
        core: &ClauseSet,
        ticks: &Ticks,
    ) -> Result<(), Error> {
        if self.stored > self.len() * self.tuning.lane_arena_percent / 100 {
            (self.core, self.other) = Default::default();
            self.arena.compact(window.end, |_, _| {});
            (self.arena.places()).for_each(|place| self.other.push(&self.arena, place));
            self.stored = self.len();
            ticks.add(cost::REBUILD_ROW * self.stored as u64);
        }
        self.revived.advance(window.start, |life, literals| {
            // The top-level units stand in for clauses with fewer literals.
            if life.clause < window.end && literals.len() > 1 {
                let place = self.arena.push(life.clause, life.until.0, literals)?;
                ticks.add(cost::LOAD_CLAUSE);
                self.other.push(&self.arena, place);
                self.stored += 1;
            }
            Ok(())
        })?;
        let recent = window
            .start
            .back(self.tuning.recent_lemmas)
            .max(self.first_lemma);
        let likely = |id| id >= recent || core.contains(id);
        self.core.update(&mut self.other, window.end, likely);
        for long in [&mut self.core.long, &mut self.other.long] {
            long.active.clear();
            long.active.extend(
                long.rows
                    .chunks(64)
                    .map(|rows| u64::MAX >> (64 - rows.len())),
            );
        }
        Ok(())
    }
}
