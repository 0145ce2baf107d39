//! The forward pass: top-level propagation over the live clauses, up to the first conflict.
//!
//! Invariant: once propagation rests, a live clause with a false watch has a true watch too.
//! Watch lists are cleaned only when read, so an entry counts only while its clause is live and
//! still watches that literal.
//!
//! A strict deletion of a reason retracts its literal and all that rests on it. By the invariant,
//! the clauses that may then be unit are in the watch lists of the retracted literals.

use super::units::{Derived, Unit, Units};
use crate::lists::Lists;
use crate::lit::{Lit, LitSet, PerLit, PerVar};
use crate::store::{ClauseId, ClauseSet, Store};
use crate::{Deletions, Error};

#[derive(Debug)]
pub(super) struct Forward {
    strict: bool,
    truth: PerLit<bool>,
    /// The clause that makes each assigned variable so. Strict deletions can change it.
    reasons: PerVar<ClauseId>,
    reason_set: ClauseSet,
    /// Each assigned variable's place in `units.by_start`.
    unit_of: PerVar<u32>,
    /// The literals that became false and are not yet propagated.
    queue: Vec<Lit>,
    watches: Lists,
    /// The places of each clause's watches among its literals. A unit clause watches one twice.
    watched: Vec<[u32; 2]>,
    removed: ClauseSet,
    /// Strict only: for each false literal, the reasons that rely on its being so.
    dependents: Lists,
    /// The literals whose reasons were deleted since the last lemma.
    orphans: Vec<Lit>,
    /// Whether propagation is only finding again what was retracted.
    restoring: bool,
    pub(super) conflict: Option<ClauseId>,
    pub(super) units: Units,
    pub(super) derived: Derived,
}

impl Forward {
    pub(super) fn new(deletions: Deletions) -> Self {
        Forward {
            strict: deletions == Deletions::Strict,
            truth: PerLit::new(0, false),
            reasons: PerVar::new(0, ClauseId::NONE),
            reason_set: ClauseSet::default(),
            unit_of: PerVar::new(0, 0),
            queue: Vec::new(),
            watches: Lists::new(0),
            watched: Vec::new(),
            removed: ClauseSet::default(),
            dependents: Lists::new(0),
            orphans: Vec::new(),
            restoring: false,
            conflict: None,
            units: Units::default(),
            derived: Derived::default(),
        }
    }

    pub(super) fn grow(&mut self, variables: usize) {
        self.truth.grow(variables, false);
        self.reasons.grow(variables, ClauseId::NONE);
        self.unit_of.grow(variables, 0);
        self.watches.grow(variables);
        if self.strict {
            self.dependents.grow(variables);
        }
    }

    /// Adds a stored clause and propagates. The units that follow are appended to the store.
    #[inline]
    pub(super) fn add(&mut self, store: &mut Store, id: ClauseId) -> Result<(), Error> {
        if self.watched.len() <= id.index() {
            self.watched.resize(id.index() + 1024, [0; 2]);
        }
        let clause = &store[id];
        let mut open = (0..clause.len()).filter(|&place| !self.truth[!clause[place]]);
        let Some(first) = open.next() else {
            self.conflict = Some(id);
            return Ok(());
        };
        let second = open.next();
        let other = second.unwrap_or((first + 1) % clause.len());
        self.watched[id.index()] = [first as u32, other as u32];
        let lit = clause[first];
        self.watches.push(lit, id)?;
        if other != first {
            self.watches.push(clause[other], id)?;
        } else if self.strict && self.truth[lit] {
            // Solvers add a unit before they delete its reason. Then nothing need be retracted.
            self.set_reason(lit, id);
        }
        if second.is_none() && !self.truth[lit] {
            self.assign(store, lit, id)?;
            self.propagate(store)?;
        }
        Ok(())
    }

    /// The literal that this clause is the reason of.
    #[inline]
    pub(super) fn implied_by(&self, store: &Store, id: ClauseId) -> Option<Lit> {
        if !self.reason_set.contains(id) {
            return None;
        }
        let watches = self.watched[id.index()].map(|place| store[id][place as usize]);
        watches
            .into_iter()
            .find(|&lit| self.truth[lit] && self.reasons[lit.var()] == id)
    }

    /// Removes a clause. If it is a reason, [`Forward::settle`] deals with that.
    #[inline]
    pub(super) fn remove(&mut self, store: &Store, id: ClauseId) {
        self.removed.insert(id);
        self.orphans.extend(self.implied_by(store, id));
    }

    /// Ends the units that no longer follow after the latest deletions.
    #[inline]
    pub(super) fn settle(&mut self, store: &mut Store) -> Result<(), Error> {
        if self.orphans.is_empty() {
            return Ok(());
        }
        let retracted = self.retract(store);
        self.restoring = true;
        for &lit in &retracted {
            self.visit(store, lit)?;
            self.propagate(store)?;
        }
        self.restoring = false;
        for lit in retracted.into_iter().filter(|&lit| !self.truth[lit]) {
            let unit = &mut self.units.by_start[self.unit_of[lit.var()] as usize];
            unit.until = store.end();
            self.units.by_end.push(*unit);
        }
        Ok(())
    }

    /// Unassigns the orphans and all that depends on them, and returns those literals.
    fn retract(&mut self, store: &Store) -> Vec<Lit> {
        let mut retracted = Vec::new();
        while let Some(lit) = self.orphans.pop() {
            if !std::mem::take(&mut self.truth[lit]) {
                continue;
            }
            retracted.push(lit);
            let mut dependents = self.dependents.take(!lit);
            while let Some(reason) = self.dependents.pop(&mut dependents) {
                self.orphans.extend(self.implied_by(store, reason));
            }
        }
        retracted
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Error> {
        while let (Some(lit), None) = (self.queue.pop(), self.conflict) {
            self.visit(store, lit)?;
        }
        Ok(())
    }

    /// Restores the invariant for the clauses that watch `lit`.
    fn visit(&mut self, store: &mut Store, lit: Lit) -> Result<(), Error> {
        let mut list = self.watches.take(lit);
        while let (Some(id), None) = (self.watches.pop(&mut list), self.conflict) {
            if self.removed.contains(id) {
                continue;
            }
            let watches = |forward: &Self, store: &Store| {
                forward.watched[id.index()].map(|place| store[id][place as usize])
            };
            let before = watches(self, store);
            if !before.contains(&lit) {
                continue;
            }
            if !before.iter().any(|&watch| self.truth[watch]) {
                self.move_false_watches(&store[id], id)?;
            }
            let [a, b] = watches(self, store);
            if a == lit || b == lit {
                self.watches.push(lit, id)?;
            }
            match (self.truth[!a], self.truth[!b]) {
                (true, true) => self.conflict = Some(id),
                (false, false) if a != b => {}
                (false, _) if !self.truth[a] => self.assign(store, a, id)?,
                (_, false) if !self.truth[b] => self.assign(store, b, id)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Searches on from the later watch, so that a long clause is read about once in all.
    fn move_false_watches(&mut self, clause: &[Lit], id: ClauseId) -> Result<(), Error> {
        let places = &mut self.watched[id.index()];
        for side in 0..2 {
            if !self.truth[!clause[places[side] as usize]] {
                continue;
            }
            let from = places[0].max(places[1]);
            let mut circle = (from..clause.len() as u32).chain(0..from);
            if let Some(place) = circle
                .find(|&place| !self.truth[!clause[place as usize]] && place != places[1 - side])
            {
                places[side] = place;
                self.watches.push(clause[place as usize], id)?;
            }
        }
        Ok(())
    }

    fn set_reason(&mut self, lit: Lit, reason: ClauseId) {
        self.reasons[lit.var()] = reason;
        self.reason_set.insert(reason);
    }

    fn assign(&mut self, store: &mut Store, lit: Lit, reason: ClauseId) -> Result<(), Error> {
        self.truth[lit] = true;
        self.set_reason(lit, reason);
        self.queue.push(!lit);
        if self.strict {
            for &other in store[reason].iter().filter(|&&other| other != lit) {
                self.dependents.push(other, reason)?;
            }
        }
        if self.restoring {
            return Ok(());
        }
        let clause = match store[reason].len() {
            1 => reason,
            _ => self.derive(store, &[lit], reason, |other| other == lit)?,
        };
        self.unit_of[lit.var()] = self.units.by_start.len() as u32;
        self.units.by_start.push(Unit {
            lit,
            clause,
            until: ClauseId::NEVER,
        });
        Ok(())
    }

    /// Appends a lemma that follows from `last`, whose literals are each false or in the lemma.
    fn derive(
        &mut self,
        store: &mut Store,
        lemma: &[Lit],
        last: ClauseId,
        in_lemma: impl Fn(Lit) -> bool,
    ) -> Result<ClauseId, Error> {
        let id = store.push(lemma)?;
        let others = store[last].iter().filter(|&&lit| !in_lemma(lit));
        let units = others.map(|lit| self.units.by_start[self.unit_of[lit.var()] as usize].clause);
        self.derived.push(id, units.chain([last]));
        Ok(id)
    }

    /// Appends any clause as a lemma, once `conflict` is falsified. `members` holds its literals.
    pub(super) fn conclude(
        &mut self,
        store: &mut Store,
        lemma: &[Lit],
        members: &LitSet,
        conflict: ClauseId,
    ) -> Result<ClauseId, Error> {
        match lemma.iter().find(|&&lit| self.truth[lit]) {
            Some(lit) => {
                let unit = self.units.by_start[self.unit_of[lit.var()] as usize].clause;
                self.derive(store, lemma, unit, |_| true)
            }
            None => self.derive(store, lemma, conflict, |lit| members.contains(lit)),
        }
    }
}
