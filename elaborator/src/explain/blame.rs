//! Finds deleted clauses with which an invalid lemma would hold.
//!
//! A proof may have deleted millions, so none of the searches starts afresh for each of them.

use std::ops::Range;

use super::propagator::{Propagator, Sleeper};
use super::trial::{Case, Trial};
use crate::clause::ClauseId;
use crate::error::Error;
use crate::lit::PerLit;

/// One of `deleted` that is enough, or else a minimal set, or none. Earlier ones are preferred.
pub(super) fn find(case: &Case, deleted: &[ClauseId]) -> Result<Vec<ClauseId>, Error> {
    let useful = useful(case, deleted)?;
    if useful.is_empty() {
        return Ok(useful);
    }
    if let Some(clause) = single(case, deleted)? {
        return Ok(vec![clause]);
    }
    let mut needed = Vec::new();
    minimise(&mut case.trial(&useful), 0..useful.len(), &mut needed)?;
    Ok(needed.into_iter().map(|sleeper| useful[sleeper]).collect())
}

/// The clauses that fire when all are restored, or none if the lemma fails even then.
fn useful(case: &Case, deleted: &[ClauseId]) -> Result<Vec<ClauseId>, Error> {
    let mut trial = case.trial(deleted);
    (0..deleted.len()).for_each(|sleeper| trial.propagator.wake(sleeper));
    if !trial.holds()? {
        return Ok(Vec::new());
    }
    Ok(trial
        .propagator
        .fired()
        .map(|sleeper| deleted[sleeper])
        .collect())
}

/// A clause that is enough alone. One that makes the lemma RUP is preferred.
fn single(case: &Case, deleted: &[ClauseId]) -> Result<Option<ClauseId>, Error> {
    let mut trial = case.trial(&[]);
    if let Some(&clause) = breaking(case, &mut trial.propagator, deleted, 1)?.first() {
        return Ok(Some(clause));
    }
    for (place, &(pivot, _)) in case.pivots.iter().enumerate() {
        let Some(candidate) = trial.failing_candidate(place)? else {
            continue;
        };
        let checkpoint = trial.propagator.checkpoint();
        trial.refute(pivot, candidate);
        let suspects = breaking(case, &mut trial.propagator, deleted, usize::MAX)?;
        trial.propagator.restore(checkpoint);
        if suspects.is_empty() {
            continue;
        }
        // Each of them mends this candidate, but there may be others.
        let mut retrial = case.trial(&suspects);
        let checkpoint = retrial.propagator.checkpoint();
        for (sleeper, &clause) in suspects.iter().enumerate() {
            retrial.propagator.wake(sleeper);
            if retrial.failing_candidate(place)?.is_none() {
                return Ok(Some(clause));
            }
            retrial.propagator.restore(checkpoint);
        }
    }
    Ok(None)
}

/// Up to `limit` clauses, each of which would take a propagator at rest to a conflict.
///
/// Such a clause is falsified or unit now, so it is enough to try each literal once.
fn breaking(
    case: &Case,
    propagator: &mut Propagator,
    deleted: &[ClauseId],
    limit: usize,
) -> Result<Vec<ClauseId>, Error> {
    let mut conflicts = PerLit::new(case.proof.variables(), None);
    let (checkpoint, assigned) = (propagator.checkpoint(), propagator.trail().len());
    let mut found = Vec::new();
    for &clause in deleted {
        let Some(unit) = propagator.effect(&case.store[clause]) else {
            continue;
        };
        if let Some(lit) = unit
            && conflicts[lit].is_none()
        {
            case.proceed()?;
            propagator.assume([lit]);
            if propagator.has_conflict() {
                conflicts[lit] = Some(true);
            } else {
                // What a harmless literal implies is harmless too.
                for &implied in &propagator.trail()[assigned..] {
                    conflicts[implied] = Some(false);
                }
            }
            propagator.restore(checkpoint);
        }
        if unit.is_none_or(|lit| conflicts[lit] == Some(true)) {
            found.push(clause);
            if found.len() == limit {
                break;
            }
        }
    }
    Ok(found)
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
