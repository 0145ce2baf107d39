//! Top-level propagation over the live clauses, up to the first conflict.
//!
//! Invariant: once propagation rests, a live clause with a false watch has a true watch too. Watch
//! lists are cleaned only now and then, so an entry counts only while its slot holds a clause that
//! watches that literal.

mod lifetimes;
mod probing;
mod retraction;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lists::Lists;
use crate::data::lit::{Lit, LitSet, PerLit, PerVar, Var};
use crate::data::table::{Slot, Table};
use crate::data::units::{Unit, Units};
use crate::interface::error::Error;
use crate::interface::tuning::Tuning;
use crate::proof_log::{Addition, LogWriter};

/// What becomes of a literal that propagation makes true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Recording {
    /// It becomes a top-level unit.
    On,
    /// It was retracted a moment ago, and keeps the unit that it has.
    Restoring,
    /// It becomes no unit, and is not retracted when its reason is deleted.
    Paused,
    /// It becomes a unit with a clause of its own, even if a unit clause states it. The id of that
    /// older clause would date the unit back into the pause.
    Resuming,
    /// It rests on assumptions, and is taken back with them.
    Probing,
}

#[derive(Debug)]
pub(super) struct Propagator {
    /// The live clauses. A unit clause watches its literal twice.
    pub(super) table: Table,
    pub(super) log: LogWriter,
    tuning: Tuning,
    /// Whether reasons can be removed.
    strict: bool,
    truth: PerLit<bool>,
    /// Whether each variable has ever been assigned.
    was_assigned: PerVar<bool>,
    /// The reason of each assigned variable. Strict deletions can change it.
    reasons: PerVar<Slot>,
    /// Each assigned variable's index in `units.by_start`.
    unit_of: PerVar<u32>,
    /// The literals that became false and are not yet propagated.
    queue: Vec<Lit>,
    watches: Lists<Slot>,
    /// With strict deletions, for each false literal, the reasons that hold it.
    dependents: Lists<Slot>,
    /// The true literals whose reasons were deleted since the last lemma.
    unsupported: Vec<Lit>,
    recording: Recording,
    /// The literals that are true only for the current probe, in their order.
    probed: Vec<Lit>,
    /// How many lemmas of the input have come since the last pause began or ended.
    period: usize,
    /// How many literals have been retracted since the last pause.
    retractions: usize,
    /// The first clause that was falsified.
    pub(super) conflict: Option<Slot>,
    pub(super) units: Units,
    /// The lemmas that are ours and not the solver's.
    pub(super) derived: ClauseSet,
}

impl Propagator {
    pub(super) fn new(log: LogWriter, tuning: Tuning) -> Self {
        Propagator {
            table: Table::new(),
            log,
            tuning,
            strict: false,
            truth: PerLit::new(0, false),
            was_assigned: PerVar::new(0, false),
            reasons: PerVar::new(0, Slot::NONE),
            unit_of: PerVar::new(0, 0),
            queue: Vec::new(),
            watches: Lists::new(0),
            dependents: Lists::new(0),
            unsupported: Vec::new(),
            recording: Recording::On,
            probed: Vec::new(),
            period: 0,
            retractions: 0,
            conflict: None,
            units: Units::default(),
            derived: ClauseSet::default(),
        }
    }

    pub(super) fn grow(&mut self, variables: usize) {
        self.truth.grow(variables, false);
        self.was_assigned.grow(variables, false);
        self.reasons.grow(variables, Slot::NONE);
        self.unit_of.grow(variables, 0);
        self.watches.grow(variables);
        if self.strict {
            self.dependents.grow(variables);
        }
    }

    /// Gives a clause its id and a slot. It takes no part in propagation until it is attached.
    #[inline]
    pub(super) fn store(&mut self, clause: Addition) -> Result<Slot, Error> {
        let id = self.log.add(clause)?;
        self.table.insert(id, clause.literals)
    }

    pub(super) fn variables(&self) -> usize {
        self.reasons.0.len() - 1
    }

    /// The variables that are in no live clause and were never assigned. An output can keep a
    /// top-level unit or its reason for longer than the input did, so their variables stay in use.
    pub(super) fn unused_variables(&self) -> impl Iterator<Item = Var> + use<> {
        let mut is_used = self.was_assigned.clone();
        for slot in self.table.slots() {
            (self.table.literals(slot).iter()).for_each(|&lit| is_used[lit.var()] = true);
        }
        let variables = (1..=self.variables() as u32).map(Var);
        variables.filter(move |&var| !is_used[var])
    }

    /// Attaches all clauses that are stored. From here on, reasons can be removed if it is `strict`.
    pub(super) fn attach_formula(&mut self, strict: bool) -> Result<(), Error> {
        self.strict = strict;
        self.grow(self.variables());
        self.attach_all()
    }

    fn attach_all(&mut self) -> Result<(), Error> {
        let slots: Vec<_> = self.table.slots().collect();
        // The shortest go first, so that nothing is derived which the formula states.
        for lengths in [0..=0, 1..=1, 2..=usize::MAX] {
            for &slot in &slots {
                if self.conflict.is_none() && lengths.contains(&self.table.literals(slot).len()) {
                    self.watch(slot)?;
                }
            }
        }
        Ok(())
    }

    /// Watches a stored clause and propagates. The units that follow become lemmas.
    #[inline]
    pub(super) fn attach(&mut self, slot: Slot) -> Result<(), Error> {
        self.watch(slot)?;
        if self.conflict.is_some() {
            // In a pause, the conflict may rest on literals whose reasons are gone.
            self.resume()?;
        }
        Ok(())
    }

    #[inline]
    fn watch(&mut self, slot: Slot) -> Result<(), Error> {
        let clause = self.table.literals(slot);
        let mut open = (0..clause.len()).filter(|&place| !self.truth[!clause[place]]);
        let Some(first) = open.next() else {
            self.conflict = Some(slot);
            return Ok(());
        };
        let second = open.next();
        let other = second.unwrap_or((first + 1) % clause.len());
        let lit = clause[first];
        self.watches.push(lit, slot)?;
        if other != first {
            self.watches.push(clause[other], slot)?;
        } else if self.strict && self.truth[lit] {
            // Solvers add a unit before they delete its reason. Then nothing need be retracted.
            self.reasons[lit.var()] = slot;
        }
        self.table.set_watched(slot, [first as u32, other as u32]);
        if second.is_none() && !self.truth[lit] {
            self.assign(lit, slot)?;
            self.propagate()?;
        }
        Ok(())
    }

    #[inline]
    fn watched(&self, slot: Slot) -> [Lit; 2] {
        let clause = self.table.literals(slot);
        self.table.watched(slot).map(|place| clause[place as usize])
    }

    /// The literal that a live clause is the reason of.
    #[inline]
    pub(super) fn implied_by(&self, slot: Slot) -> Option<Lit> {
        let mut watches = self.watched(slot).into_iter();
        watches.find(|&lit| self.truth[lit] && self.reasons[lit.var()] == slot)
    }

    /// Whether a literal is a top-level unit now.
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit] && self.recording != Recording::Paused
    }

    /// The true literal of a variable with its reason, if it has one.
    pub(super) fn unit_on(&self, var: Var) -> Option<(Lit, &[Lit])> {
        let lit = Lit::new(var, !self.truth[Lit::new(var, false)]);
        self.is_true(lit)
            .then(|| (lit, self.table.literals(self.reasons[var])))
    }

    /// The clause that states the top-level unit on a literal's variable.
    fn unit_clause(&self, lit: Lit) -> ClauseId {
        self.units.by_start[self.unit_of[lit.var()] as usize].clause
    }

    /// Removes a clause. If it is a reason, [`Propagator::settle`] deals with that.
    #[inline]
    pub(super) fn remove(&mut self, slot: Slot) -> Result<(), Error> {
        if self.recording != Recording::Paused {
            self.unsupported.extend(self.implied_by(slot));
        }
        self.end(slot, self.log.now())?;
        self.table.remove(slot);
        Ok(())
    }

    /// Builds the watch lists again, without their stale entries.
    #[cold]
    fn rewatch(&mut self) -> Result<(), Error> {
        self.watches.clear();
        // The clause of a conflict may have no watches.
        for slot in self.table.slots().filter(|_| self.conflict.is_none()) {
            let [first, second] = self.watched(slot);
            self.watches.push(first, slot)?;
            if second != first {
                self.watches.push(second, slot)?;
            }
        }
        Ok(())
    }

    fn propagate(&mut self) -> Result<(), Error> {
        while let (Some(lit), None) = (self.queue.pop(), self.conflict) {
            self.visit(lit)?;
        }
        Ok(())
    }

    /// Restores the invariant for the clauses that watch `lit`.
    fn visit(&mut self, lit: Lit) -> Result<(), Error> {
        let mut list = self.watches.take(lit);
        while let Some(slot) = self.watches.pop(&mut list) {
            if self.table.id(slot) == ClauseId::NONE {
                continue;
            }
            if self.conflict.is_some() {
                // The conflict of a probe is taken back, and then the rest of the list is needed.
                self.watches.push(lit, slot)?;
                continue;
            }
            let before = self.watched(slot);
            if !before.contains(&lit) {
                continue;
            }
            if !before.iter().any(|&watch| self.truth[watch]) {
                self.move_false_watches(slot)?;
            }
            let [a, b] = self.watched(slot);
            if a == lit || b == lit {
                self.watches.push(lit, slot)?;
            }
            match (self.truth[!a], self.truth[!b]) {
                (true, true) => self.conflict = Some(slot),
                (false, false) if a != b => {}
                (false, _) if !self.truth[a] => self.assign(a, slot)?,
                (_, false) if !self.truth[b] => self.assign(b, slot)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Replaces a clause's false watches where it can. The search goes round from the later watch,
    /// as in Gent's scheme, so that a long clause is read about once in all.
    fn move_false_watches(&mut self, slot: Slot) -> Result<(), Error> {
        let (clause, mut places) = (self.table.literals(slot), self.table.watched(slot));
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
                self.watches.push(clause[place as usize], slot)?;
            }
        }
        self.table.set_watched(slot, places);
        Ok(())
    }

    /// Makes a literal true, and records it as a top-level unit.
    fn assign(&mut self, lit: Lit, reason: Slot) -> Result<(), Error> {
        debug_assert!(!self.truth[lit] && !self.truth[!lit]);
        self.truth[lit] = true;
        self.queue.push(!lit);
        if self.recording == Recording::Probing {
            self.probed.push(lit);
            return Ok(());
        }
        self.was_assigned[lit.var()] = true;
        self.reasons[lit.var()] = reason;
        let literals = self.table.literals(reason);
        if self.strict {
            for &other in literals.iter().filter(|&&other| other != lit) {
                self.dependents.push(other, reason)?;
            }
        }
        let clause = match self.recording {
            Recording::Restoring | Recording::Paused => return Ok(()),
            Recording::On if literals.len() == 1 => self.table.id(reason),
            _ => self.derive_by(&[lit], reason, |other| other == lit)?,
        };
        self.unit_of[lit.var()] = self.units.by_start.len() as u32;
        self.units.by_start.push(Unit {
            lit,
            clause,
            until: ClauseId::NEVER,
        });
        Ok(())
    }

    /// Adds a lemma of our own, with its hints.
    pub(super) fn derive(&mut self, lemma: &[Lit], hints: &[ClauseId]) -> Result<ClauseId, Error> {
        let id = self.log.add(Addition {
            hints,
            ..Addition::of(lemma)
        })?;
        self.derived.insert(id);
        Ok(id)
    }

    /// Adds a lemma that follows from `last`, whose literals are each false or in the lemma.
    fn derive_by(
        &mut self,
        lemma: &[Lit],
        last: Slot,
        in_lemma: impl Fn(Lit) -> bool,
    ) -> Result<ClauseId, Error> {
        let others = self.table.literals(last).iter().copied();
        let units = others.filter(|&lit| !in_lemma(lit));
        let mut hints: Vec<_> = units.map(|lit| self.unit_clause(lit)).collect();
        hints.push(self.table.id(last));
        self.derive(lemma, &hints)
    }

    /// Adds any clause as a lemma, once `conflict` is falsified. `members` holds its literals.
    pub(super) fn conclude(
        &mut self,
        lemma: &[Lit],
        members: &LitSet,
        conflict: Slot,
    ) -> Result<ClauseId, Error> {
        match lemma.iter().find(|&&lit| self.truth[lit]) {
            Some(&lit) => self.derive(lemma, &[self.unit_clause(lit)]),
            None => self.derive_by(lemma, conflict, |lit| members.contains(lit)),
        }
    }
}
