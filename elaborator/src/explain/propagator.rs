//! Unit propagation over fixed clauses, some of which sleep until they are woken.
//!
//! A sleeping clause moves its watches like any other, and only never fires. So it can be woken
//! under any assignment, and a search over sets of clauses shares the propagation between them.

use super::store::Store;
use crate::clause::ClauseId;
use crate::lit::{Lit, PerLit};

/// A clause's place in the list of sleepers that the propagator was made with.
pub(super) type Sleeper = usize;

/// A state to come back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    trail: usize,
    woken: usize,
    conflict: bool,
}

struct Watched {
    id: ClauseId,
    watches: [Lit; 2],
    /// Where the last search for a watch ended. Going on from there keeps long clauses linear.
    cursor: u32,
    awake: bool,
}

pub(super) struct Propagator<'a> {
    store: &'a Store,
    /// The sleepers, then the others.
    clauses: Vec<Watched>,
    watchers: PerLit<Vec<u32>>,
    truth: PerLit<bool>,
    trail: Vec<Lit>,
    woken: Vec<Sleeper>,
    conflict: bool,
    /// For each sleeper, whether it has ever been unit or falsified while awake.
    fired: Vec<bool>,
}

impl<'a> Propagator<'a> {
    /// A propagator at rest, with `falsified` assumed false.
    pub(super) fn new(
        store: &'a Store,
        variables: usize,
        awake: &[ClauseId],
        sleepers: &[ClauseId],
        falsified: &[Lit],
    ) -> Self {
        let mut propagator = Propagator {
            store,
            clauses: Vec::with_capacity(sleepers.len() + awake.len()),
            watchers: PerLit::new(variables, Vec::new()),
            truth: PerLit::new(variables, false),
            trail: Vec::new(),
            woken: Vec::new(),
            conflict: false,
            fired: vec![false; sleepers.len()],
        };
        for (index, &id) in sleepers.iter().chain(awake).enumerate() {
            let watches = store[id].first_chunk().copied();
            for lit in watches.into_iter().flatten() {
                propagator.watchers[lit].push(index as u32);
            }
            propagator.clauses.push(Watched {
                id,
                watches: watches.unwrap_or([Lit::NONE; 2]),
                cursor: 0,
                awake: index >= sleepers.len(),
            });
        }
        propagator.assume(falsified.iter().map(|&lit| !lit));
        for &id in awake.iter().filter(|&&id| store[id].len() < 2) {
            propagator.apply(&store[id]);
        }
        propagator
    }

    pub(super) fn has_conflict(&self) -> bool {
        self.conflict
    }

    /// The true literals, in the order they became so.
    pub(super) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// The sleepers that took part in some propagation.
    pub(super) fn fired(&self) -> impl Iterator<Item = Sleeper> {
        (0..self.fired.len()).filter(|&sleeper| self.fired[sleeper])
    }

    /// What a clause would do now: `Some(None)` if falsified, `Some(Some(literal))` if unit.
    pub(super) fn effect(&self, clause: &[Lit]) -> Option<Option<Lit>> {
        let mut open = clause.iter().copied().filter(|&lit| !self.truth[!lit]);
        let first = open.next();
        (open.next().is_none() && first.is_none_or(|lit| !self.truth[lit])).then_some(first)
    }

    /// Makes literals true and propagates.
    pub(super) fn assume(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let mut next = self.trail.len();
        literals.into_iter().for_each(|lit| self.assign(lit));
        while !self.conflict && next < self.trail.len() {
            self.visit(!self.trail[next]);
            next += 1;
        }
    }

    /// Wakes a clause and propagates.
    pub(super) fn wake(&mut self, sleeper: Sleeper) {
        if !self.conflict {
            self.clauses[sleeper].awake = true;
            self.woken.push(sleeper);
            let store = self.store;
            self.fired[sleeper] |= self.apply(&store[self.clauses[sleeper].id]);
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            trail: self.trail.len(),
            woken: self.woken.len(),
            conflict: self.conflict,
        }
    }

    /// Undoes all that was assumed or woken since.
    pub(super) fn restore(&mut self, checkpoint: Checkpoint) {
        for lit in self.trail.drain(checkpoint.trail..) {
            self.truth[lit] = false;
        }
        for sleeper in self.woken.drain(checkpoint.woken..) {
            self.clauses[sleeper].awake = false;
        }
        self.conflict = checkpoint.conflict;
    }

    /// Lets a clause fire once, and tells whether it did.
    fn apply(&mut self, clause: &[Lit]) -> bool {
        let effect = self.effect(clause);
        match effect {
            Some(Some(lit)) => self.assume([lit]),
            Some(None) => self.conflict = true,
            None => {}
        }
        effect.is_some()
    }

    fn assign(&mut self, lit: Lit) {
        if self.truth[!lit] {
            self.conflict = true;
        } else if !std::mem::replace(&mut self.truth[lit], true) {
            self.trail.push(lit);
        }
    }

    /// Visits the clauses that watch a literal which has become false.
    fn visit(&mut self, falsified: Lit) {
        let mut watchers = std::mem::take(&mut self.watchers[falsified]);
        watchers.retain(|&index| {
            let clause = &mut self.clauses[index as usize];
            let side = usize::from(clause.watches[1] == falsified);
            let other = clause.watches[1 - side];
            if self.conflict || self.truth[other] {
                return true;
            }
            let literals = &self.store[clause.id];
            let cursor = clause.cursor as usize;
            let mut places = (cursor..literals.len()).chain(0..cursor);
            let found =
                places.find(|&place| literals[place] != other && !self.truth[!literals[place]]);
            if let Some(place) = found {
                (clause.watches[side], clause.cursor) = (literals[place], place as u32);
                self.watchers[literals[place]].push(index);
            } else if clause.awake {
                self.assign(other);
                if let Some(fired) = self.fired.get_mut(index as usize) {
                    *fired = true;
                }
            }
            found.is_none()
        });
        self.watchers[falsified] = watchers;
    }
}
