//! Unit propagation over a fixed set of clauses, some of which are optional.
//!
//! An optional clause starts disabled. It moves its watches like any other, but assigns nothing. So
//! it can be enabled under any assignment, and a search over sets of clauses shares the propagation
//! between them. An enabled optional clause propagates only when the other clauses have nothing
//! left to do, so that few optional ones get used.
//!
//! Invariant: between calls there is a conflict, or no enabled clause is unit or falsified.

use crate::data::lit::{Lit, PerLit};

/// A clause's index in the list of optional clauses that the propagator was made with.
pub(super) type OptionalIndex = usize;

/// A state to come back to.
#[derive(Clone, Copy)]
pub(super) struct SavedState {
    trail: usize,
    enabled: usize,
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
    is_enabled: bool,
}

pub(super) struct SearchPropagator<'a> {
    /// The optional clauses, then the others.
    clauses: Vec<Watched<'a>>,
    watchers: PerLit<Vec<u32>>,
    truth: PerLit<bool>,
    trail: Vec<Lit>,
    /// The optional clauses that are enabled, in the order they became so.
    enabled: Vec<OptionalIndex>,
    /// The enabled optional clauses that may be unit or falsified.
    waiting: Vec<OptionalIndex>,
    conflict: bool,
    /// For each optional clause, whether it has ever assigned a literal or been a conflict.
    used: Vec<bool>,
}

impl<'a> SearchPropagator<'a> {
    /// A propagator that has assumed the literals in `falsified` false, and propagated.
    pub(super) fn new(
        variables: usize,
        fixed: impl IntoIterator<Item = &'a [Lit]>,
        optional: impl IntoIterator<Item = &'a [Lit], IntoIter: ExactSizeIterator>,
        falsified: &[Lit],
    ) -> Self {
        let optional = optional.into_iter();
        let first_fixed = optional.len();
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
                is_enabled: index >= first_fixed,
            }
        };
        let mut propagator = SearchPropagator {
            clauses: optional.chain(fixed).enumerate().map(watch).collect(),
            watchers,
            truth: PerLit::new(variables, false),
            trail: Vec::new(),
            enabled: Vec::new(),
            waiting: Vec::new(),
            conflict: false,
            used: vec![false; first_fixed],
        };
        propagator.assume(falsified.iter().map(|&lit| !lit));
        for index in first_fixed..propagator.clauses.len() {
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

    /// For each optional clause, whether it took part in some propagation.
    pub(super) fn into_used(self) -> Vec<bool> {
        self.used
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

    /// Propagates with a clause that need not be one of the propagator's, if it is unit or
    /// falsified now.
    pub(super) fn apply(&mut self, clause: &[Lit]) {
        let next = self.trail.len();
        if !self.conflict && self.propagate_clause(clause) {
            self.propagate(next);
        }
    }

    /// Enables an optional clause and propagates.
    pub(super) fn enable(&mut self, choice: OptionalIndex) {
        if !self.conflict {
            self.clauses[choice].is_enabled = true;
            self.enabled.push(choice);
            self.waiting.push(choice);
            self.propagate(self.trail.len());
        }
    }

    pub(super) fn checkpoint(&self) -> SavedState {
        debug_assert!(self.waiting.is_empty());
        SavedState {
            trail: self.trail.len(),
            enabled: self.enabled.len(),
            conflict: self.conflict,
        }
    }

    /// Undoes all that was assumed or enabled since.
    pub(super) fn restore(&mut self, checkpoint: SavedState) {
        for lit in self.trail.drain(checkpoint.trail..) {
            self.truth[lit] = false;
        }
        for choice in self.enabled.drain(checkpoint.enabled..) {
            self.clauses[choice].is_enabled = false;
        }
        self.conflict = checkpoint.conflict;
    }

    /// Propagates the trail from this index on, and the waiting clauses whenever that is done.
    fn propagate(&mut self, mut next: usize) {
        while !self.conflict {
            if let Some(&lit) = self.trail.get(next) {
                self.visit(!lit);
                next += 1;
            } else if let Some(choice) = self.waiting.pop() {
                self.used[choice] |= self.propagate_clause(self.clauses[choice].literals);
            } else {
                return;
            }
        }
        self.waiting.clear();
    }

    /// Assigns a unit clause's literal, or notes a falsified clause as a conflict. Returns whether
    /// the clause was either.
    fn propagate_clause(&mut self, clause: &[Lit]) -> bool {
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
            } else if index as usize >= self.used.len() {
                self.assign(other);
            } else if clause.is_enabled {
                self.waiting.push(index as usize);
            }
            found.is_none()
        });
        self.watchers[falsified] = watchers;
    }
}
