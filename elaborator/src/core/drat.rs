//! A core as a DRAT proof again: its lemmas, perhaps shortened, and early deletions.
//!
//! A RUP lemma loses the literals that none of its hints holds, since the same hints refute what
//! is left. A shorter clause propagates whenever the longer one did, so later lemmas stay RUP.
//! What RAT steps add to this is the business of the [`Schedule`].

use std::io::Write;

use super::schedule::Schedule;
use crate::DratWriter;
use crate::lit::{Lit, LitSet};
use crate::store::{ClauseId, Store};
use crate::{Core, Encoding, Error, Monitor, Proof, StepKind};

/// What to do with the literals that a lemma's own check did not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literals {
    /// Drop them, unless a RAT step or the target could suffer.
    Drop,
    /// Keep every lemma as it is.
    Keep,
}

/// The core lemmas as a DRAT proof of the same formula.
#[derive(Debug)]
pub struct TrimmedDrat<'a> {
    proof: &'a Proof,
    /// The lemmas that are written, each with its pivot first.
    rewritten: Store,
    /// Each clause's place in `rewritten`, if it has one.
    places: Vec<ClauseId>,
    steps: Vec<(StepKind, ClauseId)>,
    dropped: u64,
}

impl<'a> Core<'a> {
    /// Turns the core into DRAT, with each clause deleted right after its last use.
    pub fn to_drat(
        &self,
        literals: Literals,
        monitor: &dyn Monitor,
    ) -> Result<TrimmedDrat<'a>, Error> {
        let proof = self.proof;
        let schedule = Schedule::new(self, monitor)?;
        let mut drat = TrimmedDrat {
            proof,
            rewritten: Store::new(),
            places: vec![ClauseId::NONE; proof.store.end().index()],
            steps: Vec::new(),
            dropped: 0,
        };
        // Each step with the lemma that it is, or follows.
        let mut timeline = Vec::new();
        let (mut used, mut kept) = (LitSet::new(proof.variables()), Vec::new());
        self.for_each_lemma(monitor, |record| {
            let (lemma, hints, pivot) = (
                record.lemma,
                record.justification.hints,
                record.justification.pivot,
            );
            if schedule.is_implicit(lemma) {
                return Ok(());
            }
            kept.clear();
            kept.extend(pivot_first(&proof.store[lemma], pivot));
            // A lemma with neither pivot nor hints is a tautology.
            if literals == Literals::Drop
                && pivot.is_none()
                && !hints.is_empty()
                && schedule.may_shorten(lemma)
            {
                drat.shorten(&mut kept, hints, &mut used);
            }
            drat.places[lemma.index()] = drat.rewritten.push(&kept)?;
            timeline.push((lemma, StepKind::Add, lemma));
            Ok(())
        })?;

        let clearing = schedule.clearing(self).into_iter();
        timeline.extend(clearing.map(|(after, clause)| (after, StepKind::Delete, clause)));
        timeline.extend(self.members.iter().filter_map(|clause| {
            let after = schedule.deletion(clause, drat.clause(clause).len())?;
            Some((after, StepKind::Delete, clause))
        }));
        timeline.sort_by_key(|&(lemma, ..)| lemma);
        for (_, kind, clause) in timeline {
            drat.steps.push((kind, clause));
            if kind == StepKind::Add && drat.clause(clause).is_empty() {
                break;
            }
        }
        Ok(drat)
    }
}

impl TrimmedDrat<'_> {
    /// How many literals the lemmas have lost.
    pub fn dropped_literals(&self) -> u64 {
        self.dropped
    }

    /// Writes the proof in large pieces, so `out` needs no buffer, and flushes it.
    pub fn write(&self, out: impl Write, encoding: Encoding) -> Result<(), Error> {
        let mut writer = DratWriter::new(out, encoding);
        let mut literals = Vec::new();
        for (kind, clause, _) in self.steps() {
            literals.clear();
            literals.extend(clause.iter().map(|&lit| self.proof.name(lit)));
            writer.step(kind, &literals).map_err(Error::Write)?;
        }
        writer.finish().map(drop).map_err(Error::Write)
    }

    /// Each step, with the id that its clause has in the source.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (StepKind, &[Lit], ClauseId)> {
        self.steps
            .iter()
            .map(|&(kind, id)| (kind, self.clause(id), id))
    }

    /// A clause as this proof has it.
    fn clause(&self, clause: ClauseId) -> &[Lit] {
        match self.places[clause.index()] {
            ClauseId::NONE => &self.proof.store[clause],
            place => &self.rewritten[place],
        }
    }

    /// Drops the literals of a RUP lemma that none of its hints holds.
    fn shorten(&mut self, lemma: &mut Vec<Lit>, hints: &[ClauseId], used: &mut LitSet) {
        used.clear();
        for &lit in hints.iter().flat_map(|&hint| self.clause(hint)) {
            used.insert(lit);
        }
        let length = lemma.len();
        lemma.retain(|&lit| used.contains(lit));
        self.dropped += (length - lemma.len()) as u64;
    }
}

/// The literals in their order, but for the pivot.
pub(super) fn pivot_first(literals: &[Lit], pivot: Option<Lit>) -> impl Iterator<Item = Lit> {
    let others = literals
        .iter()
        .copied()
        .filter(move |&lit| Some(lit) != pivot);
    pivot.into_iter().chain(others)
}
