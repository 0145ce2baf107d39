//! The clauses of a window as rows of equal length, so that a sweep has no branch on their size.

use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::Lit;
use crate::engine::arena::{Arena, Place};
use crate::engine::clock::Clock;
use crate::engine::findings::Window;
use crate::interface::error::Error;
use crate::proof_log::Arrivals;
use crate::proof_log::proof::Proof;

/// How many literals of a long clause are in its row. With them a row is half a cache line.
pub(super) const HEAD: usize = 6;

/// The lemmas of a window, and so many before it, are swept with the core. Most lanes need one of
/// them, and would otherwise wait for a sweep of all other clauses.
const RECENT: u32 = 512;

/// The work of taking in a clause, and of moving it in a collection.
const ARRIVAL: u64 = 25;
const MOVE: u64 = 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<const K: usize> {
    /// The clause's first literals in the arena. A shorter clause is filled up with [`Lit::NONE`].
    pub(super) head: [Lit; K],
    pub(super) place: Place,
    id: ClauseId,
}

#[derive(Debug, Default)]
pub(super) struct Rows<const K: usize> {
    pub(super) rows: Vec<Row<K>>,
    /// For long clauses, a bit for each row that is not yet known to be satisfied in every open lane.
    pub(super) awake: Vec<u64>,
}

impl<const K: usize> Rows<K> {
    fn push(&mut self, arena: &Arena, place: Place) {
        let literals = arena.literals(place);
        let head = std::array::from_fn(|index| literals.get(index).copied().unwrap_or(Lit::NONE));
        self.rows.push(Row {
            head,
            place,
            id: arena.header(place).id,
        });
    }

    /// Drops the rows from `end` on, and takes those of `other` that are `likely` to be needed.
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

/// The core with the recent lemmas, or the other clauses.
#[derive(Debug, Default)]
pub(super) struct Tier {
    pub(super) binary: Rows<2>,
    pub(super) ternary: Rows<3>,
    pub(super) quaternary: Rows<4>,
    pub(super) long: Rows<HEAD>,
}

impl Tier {
    fn push(&mut self, arena: &Arena, place: Place) {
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

/// Every clause that serves some lemma of the window.
#[derive(Debug)]
pub(super) struct Clauses<'a> {
    arrivals: Arrivals<'a>,
    first_lemma: ClauseId,
    pub(super) arena: Arena,
    /// How many clauses the arena holds, with those that the window has left behind.
    stored: usize,
    pub(super) core: Tier,
    pub(super) other: Tier,
}

impl<'a> Clauses<'a> {
    pub(super) fn new(proof: &'a Proof) -> Self {
        Clauses {
            arrivals: proof.journal.arrivals(),
            first_lemma: proof.lemmas.start,
            arena: Arena::new(),
            stored: 0,
            core: Tier::default(),
            other: Tier::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.core.len() + self.other.len()
    }

    /// Moves on to an earlier window. Every clause starts outside the core.
    pub(super) fn advance(
        &mut self,
        window: &Window,
        core: &ClauseSet,
        clock: &Clock,
    ) -> Result<(), Error> {
        if self.stored > self.len() * 3 / 2 {
            (self.core, self.other) = Default::default();
            self.arena.compact(window.end, |_, _| {});
            (self.arena.places()).for_each(|place| self.other.push(&self.arena, place));
            self.stored = self.len();
            clock.add(MOVE * self.stored as u64);
        }
        self.arrivals.advance(window.start, |life, literals| {
            // The top-level units stand for the shorter ones.
            if life.clause < window.end && literals.len() > 1 {
                let place = self.arena.push(life.clause, life.until.0, literals)?;
                clock.add(ARRIVAL);
                self.other.push(&self.arena, place);
                self.stored += 1;
            }
            Ok(())
        })?;
        let recent = window.start.back(RECENT).max(self.first_lemma);
        let likely = |id| id >= recent || core.contains(id);
        self.core.update(&mut self.other, window.end, likely);
        for long in [&mut self.core.long, &mut self.other.long] {
            long.awake.clear();
            long.awake.extend(
                long.rows
                    .chunks(64)
                    .map(|rows| u64::MAX >> (64 - rows.len())),
            );
        }
        Ok(())
    }
}
