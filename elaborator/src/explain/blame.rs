//! Finds deleted clauses with which an invalid lemma would hold.
//!
//! A proof may have deleted millions. So no search starts afresh for each of them, and none holds
//! more of them in memory than one chunk, besides those that have propagated something.
//!
//! A set of clauses is made minimal as in Junker, "QuickXplain: Preferred Explanations and
//! Relaxations for Over-Constrained Problems" (AAAI 2004).

use std::cmp::Reverse;
use std::ops::Range;

use super::propagator::{Effect, OptionalIndex, SearchPropagator};
use super::query::{Attempt, Query};
use super::snapshot::Restored;
use crate::data::lit::{Lit, PerLit};
use crate::interface::error::Error;

/// One deleted clause with which the lemma holds, or else a minimal set of them, or none. Recently
/// deleted clauses are preferred.
pub(super) fn find(query: &mut Query) -> Result<Vec<Restored>, Error> {
    let mut useful = useful(query)?;
    if useful.is_empty() && query.witness().is_some() {
        // Clauses that would fail as candidates of the witness may still make the lemma RUP.
        query.rules.clear();
        useful = self::useful(query)?;
    }
    if useful.is_empty() {
        return Ok(useful);
    }
    if let Some(clause) = single(query)? {
        return Ok(vec![clause]);
    }
    useful.sort_unstable_by_key(|clause| Reverse(clause.number));
    let mut needed = Vec::new();
    minimise(
        &mut query.attempt(&[], &useful),
        0..useful.len(),
        &mut needed,
    )?;
    needed.sort_unstable();
    Ok(needed
        .iter()
        .rev()
        .map(|&choice| useful.swap_remove(choice))
        .collect())
}

/// Deleted clauses with which the lemma holds, or none if it fails even with all.
///
/// Each chunk is tried together with the clauses that have propagated so far. One that propagates
/// may make a clause of an earlier chunk unit, so the passes go on until no new clause is used.
fn useful(query: &Query) -> Result<Vec<Restored>, Error> {
    let (mut useful, mut filter) = (Vec::new(), WitnessFilter::new(query));
    loop {
        let (mut deleted, known, mut chunks) = (query.snapshot.deleted(), useful.len(), 0);
        while let Some(chunk) = deleted.chunk(|clause| Ok(filter.admits(clause)))? {
            let mut attempt = query.attempt(&useful, &chunk);
            (0..chunk.len()).for_each(|choice| attempt.propagator.enable(choice));
            let holds = attempt.holds()?;
            let used = attempt.propagator.into_used();
            useful.extend(
                chunk
                    .into_iter()
                    .zip(used)
                    .filter_map(|(it, used)| used.then_some(it)),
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

/// A deleted clause that is enough alone. One that makes the lemma RUP is preferred.
fn single(query: &Query) -> Result<Option<Restored>, Error> {
    let (snapshot, mut attempt) = (query.snapshot, query.attempt(&[], &[]));
    let mut probe = Probe::new(query);
    let rup = snapshot
        .deleted()
        .find(|clause| probe.leads_to_conflict(&mut attempt.propagator, clause))?;
    if rup.is_some() {
        return Ok(rup);
    }
    let mut filter = WitnessFilter::new(query);
    for rule in 0..query.rules.len() {
        let Some(candidate) = attempt.failing_candidate(rule)? else {
            continue;
        };
        let checkpoint = attempt.propagator.checkpoint();
        attempt.refute(rule, candidate);
        let (mut deleted, mut probe) = (snapshot.deleted(), Probe::new(query));
        let mut helps = |clause: &[Lit]| {
            Ok(probe.leads_to_conflict(&mut attempt.propagator, clause)? && filter.admits(clause))
        };
        // Each of these clauses makes this candidate hold, but other candidates may still fail.
        while let Some(mut clauses) = deleted.chunk(&mut helps)? {
            if let Some(choice) = sufficient(query, rule, &clauses)? {
                return Ok(Some(clauses.swap_remove(choice)));
            }
        }
        attempt.propagator.restore(checkpoint);
    }
    Ok(None)
}

/// The index of the first of these clauses with which the lemma holds by this rule.
fn sufficient(
    query: &Query,
    rule: usize,
    clauses: &[Restored],
) -> Result<Option<OptionalIndex>, Error> {
    let mut attempt = query.attempt(&[], clauses);
    let checkpoint = attempt.propagator.checkpoint();
    for choice in 0..clauses.len() {
        attempt.propagator.enable(choice);
        if attempt.failing_candidate(rule)?.is_none() {
            return Ok(Some(choice));
        }
        attempt.propagator.restore(checkpoint);
    }
    Ok(None)
}

/// Finds the clauses that would lead to a conflict if one of them were added to a propagator.
///
/// Such a clause is falsified or unit now, so it is enough to try each literal once. The propagator
/// must be in the same state at every call.
struct Probe<'a> {
    query: &'a Query<'a>,
    /// Whether assuming each literal leads to a conflict, if that is known.
    conflicts: PerLit<Option<bool>>,
}

impl<'a> Probe<'a> {
    fn new(query: &'a Query<'a>) -> Self {
        let conflicts = PerLit::new(query.snapshot.variables(), None);
        Probe { query, conflicts }
    }

    /// Whether adding this clause leads to a conflict.
    fn leads_to_conflict(
        &mut self,
        propagator: &mut SearchPropagator,
        clause: &[Lit],
    ) -> Result<bool, Error> {
        let lit = match propagator.effect(clause) {
            Effect::Unit(lit) => lit,
            effect => return Ok(effect == Effect::Falsified),
        };
        if self.conflicts[lit].is_none() {
            self.query.snapshot.proceed()?;
            let (checkpoint, assigned) = (propagator.checkpoint(), propagator.trail().len());
            propagator.assume([lit]);
            if propagator.has_conflict() {
                self.conflicts[lit] = Some(true);
            } else {
                // If a literal leads to no conflict, neither does any that it implies.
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
struct WitnessFilter<'a> {
    query: &'a Query<'a>,
    attempt: Option<Attempt<'a>>,
    image: Vec<Lit>,
}

impl<'a> WitnessFilter<'a> {
    fn new(query: &'a Query<'a>) -> Self {
        WitnessFilter {
            query,
            attempt: None,
            image: Vec::new(),
        }
    }

    /// Whether a clause is no candidate, or its image follows from it and the live clauses.
    fn admits(&mut self, clause: &[Lit]) -> bool {
        let witness = self.query.witness();
        if !witness.is_some_and(|witness| witness.apply(clause, &mut self.image)) {
            return true;
        }
        let attempt = self
            .attempt
            .get_or_insert_with(|| self.query.attempt(&[], &[]));
        let (checkpoint, propagator) = (attempt.propagator.checkpoint(), &mut attempt.propagator);
        propagator.assume(self.image.iter().map(|&lit| !lit));
        propagator.apply(clause);
        let is_implied = propagator.has_conflict();
        propagator.restore(checkpoint);
        is_implied
    }
}

/// Appends a minimal part of `among` with which the lemma holds, given that it does with all.
///
/// This is QuickXplain: minimise one half with the other enabled, then the other with what is left
/// of the first. Each clause is enabled a logarithmic number of times.
fn minimise(
    attempt: &mut Attempt,
    among: Range<OptionalIndex>,
    needed: &mut Vec<OptionalIndex>,
) -> Result<(), Error> {
    if attempt.holds()? {
        return Ok(());
    }
    if among.len() <= 1 {
        needed.extend(among);
        return Ok(());
    }
    let middle = among.start + among.len() / 2;
    let (checkpoint, known) = (attempt.propagator.checkpoint(), needed.len());
    (among.start..middle).for_each(|choice| attempt.propagator.enable(choice));
    minimise(attempt, middle..among.end, needed)?;
    attempt.propagator.restore(checkpoint);
    needed[known..]
        .iter()
        .for_each(|&choice| attempt.propagator.enable(choice));
    minimise(attempt, among.start..middle, needed)?;
    attempt.propagator.restore(checkpoint);
    Ok(())
}
