//! Finds deleted clauses with which an invalid lemma would hold.
//!
//! A proof may have deleted millions. So none of the searches starts afresh for each of them, and
//! none holds more than a chunk of them besides those that have propagated something.

use std::cmp::Reverse;
use std::ops::Range;

use super::propagator::{Effect, Propagator, Sleeper};
use super::scene::Restored;
use super::trial::{Case, Trial};
use crate::data::lit::{Lit, PerLit};
use crate::interface::error::Error;

/// One deleted clause that is enough, or else a minimal set, or none. Recent ones are preferred.
pub(super) fn find(case: &mut Case) -> Result<Vec<Restored>, Error> {
    let mut useful = useful(case)?;
    if useful.is_empty() && case.witness().is_some() {
        // Clauses that the witness cannot bear may still make the lemma RUP.
        case.rules.clear();
        useful = self::useful(case)?;
    }
    if useful.is_empty() {
        return Ok(useful);
    }
    if let Some(clause) = single(case)? {
        return Ok(vec![clause]);
    }
    useful.sort_unstable_by_key(|clause| Reverse(clause.number));
    let mut needed = Vec::new();
    minimise(&mut case.trial(&[], &useful), 0..useful.len(), &mut needed)?;
    needed.sort_unstable();
    Ok(needed
        .iter()
        .rev()
        .map(|&sleeper| useful.swap_remove(sleeper))
        .collect())
}

/// Deleted clauses with which the lemma holds, or none if it fails even with all.
///
/// Each chunk is tried with the clauses that have fired so far. One that fires may wake a clause of
/// an earlier chunk, so the passes go on until none does.
fn useful(case: &Case) -> Result<Vec<Restored>, Error> {
    let (mut useful, mut gate) = (Vec::new(), Gate::new(case));
    loop {
        let (mut deleted, known, mut chunks) = (case.scene.deleted(), useful.len(), 0);
        while let Some(chunk) = deleted.chunk(|clause| Ok(gate.admits(clause)))? {
            let mut trial = case.trial(&useful, &chunk);
            (0..chunk.len()).for_each(|sleeper| trial.propagator.wake(sleeper));
            let holds = trial.holds()?;
            let fired = trial.propagator.into_fired();
            useful.extend(
                chunk
                    .into_iter()
                    .zip(fired)
                    .filter_map(|(it, fired)| fired.then_some(it)),
            );
            if holds {
                return Ok(useful);
            }
            chunks += 1;
        }
        if useful.len() == known || chunks == 1 {
            return Ok(Vec::new());
        }
    }
}

/// A clause that is enough alone. One that makes the lemma RUP is preferred.
fn single(case: &Case) -> Result<Option<Restored>, Error> {
    let (scene, mut trial) = (case.scene, case.trial(&[], &[]));
    let mut probe = Probe::new(case);
    let rup = scene
        .deleted()
        .find(|clause| probe.breaks(&mut trial.propagator, clause))?;
    if rup.is_some() {
        return Ok(rup);
    }
    let mut gate = Gate::new(case);
    for rule in 0..case.rules.len() {
        let Some(candidate) = trial.failing_candidate(rule)? else {
            continue;
        };
        let checkpoint = trial.propagator.checkpoint();
        trial.refute(rule, candidate);
        let (mut deleted, mut probe) = (scene.deleted(), Probe::new(case));
        let mut mends = |clause: &[Lit]| {
            Ok(probe.breaks(&mut trial.propagator, clause)? && gate.admits(clause))
        };
        // Each of them mends this candidate, but there may be others.
        while let Some(mut suspects) = deleted.chunk(&mut mends)? {
            if let Some(sleeper) = sufficient(case, rule, &suspects)? {
                return Ok(Some(suspects.swap_remove(sleeper)));
            }
        }
        trial.propagator.restore(checkpoint);
    }
    Ok(None)
}

/// The first of the suspects with which the lemma holds by this rule.
fn sufficient(case: &Case, rule: usize, suspects: &[Restored]) -> Result<Option<Sleeper>, Error> {
    let mut trial = case.trial(&[], suspects);
    let checkpoint = trial.propagator.checkpoint();
    for sleeper in 0..suspects.len() {
        trial.propagator.wake(sleeper);
        if trial.failing_candidate(rule)?.is_none() {
            return Ok(Some(sleeper));
        }
        trial.propagator.restore(checkpoint);
    }
    Ok(None)
}

/// Tells the clauses that would take a propagator from one state of rest to a conflict.
///
/// Such a clause is falsified or unit now, so it is enough to try each literal once.
struct Probe<'a> {
    case: &'a Case<'a>,
    conflicts: PerLit<Option<bool>>,
}

impl<'a> Probe<'a> {
    fn new(case: &'a Case<'a>) -> Self {
        let conflicts = PerLit::new(case.scene.proof.variables(), None);
        Probe { case, conflicts }
    }

    fn breaks(&mut self, propagator: &mut Propagator, clause: &[Lit]) -> Result<bool, Error> {
        let lit = match propagator.effect(clause) {
            Effect::Unit(lit) => lit,
            effect => return Ok(effect == Effect::Falsified),
        };
        if self.conflicts[lit].is_none() {
            self.case.scene.proceed()?;
            let (checkpoint, assigned) = (propagator.checkpoint(), propagator.trail().len());
            propagator.assume([lit]);
            if propagator.has_conflict() {
                self.conflicts[lit] = Some(true);
            } else {
                // What a harmless literal implies is harmless too.
                for &implied in &propagator.trail()[assigned..] {
                    self.conflicts[implied] = Some(false);
                }
            }
            propagator.restore(checkpoint);
        }
        Ok(self.conflicts[lit] == Some(true))
    }
}

/// Keeps out the deleted clauses that would fail as candidates of the lemma's witness.
struct Gate<'a> {
    case: &'a Case<'a>,
    trial: Option<Trial<'a>>,
    image: Vec<Lit>,
}

impl<'a> Gate<'a> {
    fn new(case: &'a Case<'a>) -> Self {
        Gate {
            case,
            trial: None,
            image: Vec::new(),
        }
    }

    /// Whether a clause is no candidate, or its image follows from it and the live clauses.
    fn admits(&mut self, clause: &[Lit]) -> bool {
        let witness = self.case.witness();
        if !witness.is_some_and(|witness| witness.apply(clause, &mut self.image)) {
            return true;
        }
        let trial = self.trial.get_or_insert_with(|| self.case.trial(&[], &[]));
        let (checkpoint, propagator) = (trial.propagator.checkpoint(), &mut trial.propagator);
        propagator.assume(self.image.iter().map(|&lit| !lit));
        propagator.apply(clause);
        let is_implied = propagator.has_conflict();
        propagator.restore(checkpoint);
        is_implied
    }
}

/// Appends a minimal part of `among` with which the lemma holds, given that it does with all.
///
/// This is QuickXplain: minimise one half with the other awake, then the other with what is left
/// of the first. Each clause is woken a logarithmic number of times.
fn minimise(
    trial: &mut Trial,
    among: Range<Sleeper>,
    needed: &mut Vec<Sleeper>,
) -> Result<(), Error> {
    if trial.holds()? {
        return Ok(());
    }
    if among.len() <= 1 {
        needed.extend(among);
        return Ok(());
    }
    let middle = among.start + among.len() / 2;
    let (checkpoint, known) = (trial.propagator.checkpoint(), needed.len());
    (among.start..middle).for_each(|sleeper| trial.propagator.wake(sleeper));
    minimise(trial, middle..among.end, needed)?;
    trial.propagator.restore(checkpoint);
    needed[known..]
        .iter()
        .for_each(|&sleeper| trial.propagator.wake(sleeper));
    minimise(trial, among.start..middle, needed)?;
    trial.propagator.restore(checkpoint);
    Ok(())
}
