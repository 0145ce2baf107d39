//! Unit propagation over fixed clauses, some of which sleep until they are woken.
//!
//! A sleeping clause moves its watches like any other, and only never fires. So it can be woken
//! under any assignment, and a search over sets of clauses shares the propagation between them.
//! Once it is woken, it fires only when the other clauses have come to rest.

use crate::data::lit::{Lit, PerLit};

/// A clause's place in the list of sleepers that the propagator was made with.
pub(super) type Sleeper = usize;

/// A state to come back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    trail: usize,
    woken: usize,
    conflict: bool,
}

/// What a clause would do under the assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    None,
    Unit(Lit),
    Falsified,
}

struct Watched<'a> {
    literals: &'a [Lit],
    watches: [Lit; 2],
    /// Where the last search for a watch ended. Going on from there keeps long clauses linear.
    cursor: u32,
    awake: bool,
}

pub(super) struct Propagator<'a> {
    /// The sleepers, then the others.
    clauses: Vec<Watched<'a>>,
    watchers: PerLit<Vec<u32>>,
    truth: PerLit<bool>,
    trail: Vec<Lit>,
    woken: Vec<Sleeper>,
    /// The woken clauses that may be unit or falsified.
    waiting: Vec<Sleeper>,
    conflict: bool,
    /// For each sleeper, whether it has ever assigned a literal or brought a conflict.
    fired: Vec<bool>,
}

impl<'a> Propagator<'a> {
    /// A propagator at rest, with `falsified` assumed false.
    pub(super) fn new(
        variables: usize,
        awake: impl IntoIterator<Item = &'a [Lit]>,
        sleepers: impl IntoIterator<Item = &'a [Lit], IntoIter: ExactSizeIterator>,
        falsified: &[Lit],
    ) -> Self {
        let sleepers = sleepers.into_iter();
        let asleep = sleepers.len();
        let mut watchers = PerLit::new(variables, Vec::new());
        let watch = |(index, literals): (usize, &'a [Lit])| {
            let watches = literals.first_chunk().copied();
            for lit in watches.into_iter().flatten() {
                watchers[lit].push(index as u32);
            }
            Watched {
                literals,
                watches: watches.unwrap_or([Lit::NONE; 2]),
                cursor: 0,
                awake: index >= asleep,
            }
        };
        let mut propagator = Propagator {
            clauses: sleepers.chain(awake).enumerate().map(watch).collect(),
            watchers,
            truth: PerLit::new(variables, false),
            trail: Vec::new(),
            woken: Vec::new(),
            waiting: Vec::new(),
            conflict: false,
            fired: vec![false; asleep],
        };
        propagator.assume(falsified.iter().map(|&lit| !lit));
        for index in asleep..propagator.clauses.len() {
            if let short @ ([] | [_]) = propagator.clauses[index].literals {
                propagator.apply(short);
            }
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

    /// For each sleeper, whether it took part in some propagation.
    pub(super) fn into_fired(self) -> Vec<bool> {
        self.fired
    }

    pub(super) fn effect(&self, clause: &[Lit]) -> Effect {
        let mut open = clause.iter().copied().filter(|&lit| !self.truth[!lit]);
        match (open.next(), open.next()) {
            (None, _) => Effect::Falsified,
            (Some(lit), None) if !self.truth[lit] => Effect::Unit(lit),
            _ => Effect::None,
        }
    }

    /// Makes literals true and propagates.
    pub(super) fn assume(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let next = self.trail.len();
        literals.into_iter().for_each(|lit| self.assign(lit));
        self.propagate(next);
    }

    /// Lets any clause fire once, and propagates.
    pub(super) fn apply(&mut self, clause: &[Lit]) {
        let next = self.trail.len();
        if !self.conflict && self.fire(clause) {
            self.propagate(next);
        }
    }

    /// Wakes a clause and propagates.
    pub(super) fn wake(&mut self, sleeper: Sleeper) {
        if !self.conflict {
            self.clauses[sleeper].awake = true;
            self.woken.push(sleeper);
            self.waiting.push(sleeper);
            self.propagate(self.trail.len());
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

    /// Propagates the trail from this index on, and the waiting clauses whenever that is done.
    fn propagate(&mut self, mut next: usize) {
        while !self.conflict {
            if let Some(&lit) = self.trail.get(next) {
                self.visit(!lit);
                next += 1;
            } else if let Some(sleeper) = self.waiting.pop() {
                self.fired[sleeper] |= self.fire(self.clauses[sleeper].literals);
            } else {
                return;
            }
        }
        self.waiting.clear();
    }

    /// Does what a clause calls for, and tells whether that is anything.
    fn fire(&mut self, clause: &[Lit]) -> bool {
        match self.effect(clause) {
            Effect::None => return false,
            Effect::Unit(lit) => self.assign(lit),
            Effect::Falsified => self.conflict = true,
        }
        true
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
            let literals = clause.literals;
            let cursor = clause.cursor as usize;
            let mut places = (cursor..literals.len()).chain(0..cursor);
            let found =
                places.find(|&place| literals[place] != other && !self.truth[!literals[place]]);
            if let Some(place) = found {
                (clause.watches[side], clause.cursor) = (literals[place], place as u32);
                self.watchers[literals[place]].push(index);
            } else if index as usize >= self.fired.len() {
                self.assign(other);
            } else if clause.awake {
                self.waiting.push(index as usize);
            }
            found.is_none()
        });
        self.watchers[falsified] = watchers;
    }
}
