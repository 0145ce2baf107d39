//! Evidence that a lemma is invalid, which a reader can check without propagating.

use super::trial::Case;
use crate::clause::ClauseId;
use crate::error::Error;
use crate::lit::{Lit, PerLit};

/// Shows that a lemma is neither RUP nor RAT.
///
/// Under each of its assignments no live clause is falsified or unit. So propagation from any
/// part of one stays within it, and cannot conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The true literals when propagation stops, starting with the lemma's negated literals.
    pub assignment: Vec<i32>,
    /// One entry for each literal of the lemma, unless only RUP steps are allowed.
    pub pivots: Vec<FailedPivot>,
}

/// Shows that a lemma is not RAT on one of its literals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedPivot {
    /// That literal.
    pub pivot: i32,
    /// A live clause with the negated pivot, whose resolvent with the lemma is not RUP.
    pub candidate: Vec<i32>,
    /// What becomes true beyond [`Witness::assignment`] when the resolvent is assumed false.
    pub assignment: Vec<i32>,
}

const UNCONFIRMED: Error = Error::Internal("a lemma was refused, but no witness confirms that");

/// The checked witness of an invalid lemma.
pub(super) fn find(case: &Case) -> Result<Witness, Error> {
    let proof = case.proof;
    let named = |literals: &[Lit]| literals.iter().map(|&lit| proof.names.of(lit)).collect();
    let mut trial = case.trial(&[]);
    let shared = trial.propagator.trail().len();
    confirm(case, trial.propagator.trail(), case.lemma.iter())?;

    let mut pivots = Vec::new();
    for (place, &(pivot, _)) in case.pivots.iter().enumerate() {
        let candidate = trial.failing_candidate(place)?.ok_or(UNCONFIRMED)?;
        let checkpoint = trial.propagator.checkpoint();
        trial.refute(pivot, candidate);
        let rest = case.store[candidate].iter().filter(|&&lit| lit != !pivot);
        confirm(
            case,
            trial.propagator.trail(),
            case.lemma.iter().chain(rest),
        )?;
        pivots.push(FailedPivot {
            pivot: proof.names.of(pivot),
            candidate: named(&case.store[candidate]),
            assignment: named(&trial.propagator.trail()[shared..]),
        });
        trial.propagator.restore(checkpoint);
    }
    Ok(Witness {
        assignment: named(trial.propagator.trail()),
        pivots,
    })
}

/// Checks by the definition, with no watches, that `assignment` shows `clause` not to be RUP.
fn confirm<'a>(
    case: &Case,
    assignment: &[Lit],
    mut clause: impl Iterator<Item = &'a Lit>,
) -> Result<(), Error> {
    let mut truth = PerLit::new(case.proof.variables(), false);
    assignment.iter().for_each(|&lit| truth[lit] = true);
    let is_at_rest = |&id: &ClauseId| {
        let literals = &case.store[id];
        literals.iter().any(|&lit| truth[lit])
            || literals
                .iter()
                .filter(|&&lit| !truth[!lit])
                .nth(1)
                .is_some()
    };
    let confirmed = assignment.iter().all(|&lit| !truth[!lit])
        && clause.all(|&lit| truth[!lit])
        && case.live.iter().all(is_at_rest);
    confirmed.then_some(()).ok_or(UNCONFIRMED)
}
