//! DRAT, DPR and DSR by their definitions, with every deletion honoured and no thought for speed.

use std::collections::BTreeSet;

use drat2lrat_elaborator::{Format, StepKind};

use super::witness::{Witness, split};
use super::{Case, Clause};

pub fn set(clause: &[i32]) -> BTreeSet<i32> {
    clause.iter().copied().collect()
}

/// The true literals after assuming `clause` false and propagating, or `None` on a conflict.
pub fn propagate(formula: &[Clause], clause: &[i32]) -> Option<Vec<i32>> {
    let mut truth: Vec<i32> = clause.iter().map(|lit| -lit).collect();
    if clause.iter().any(|lit| truth.contains(lit)) {
        return None;
    }
    loop {
        let before = truth.len();
        for clause in formula {
            let mut open = clause.iter().copied().filter(|lit| !truth.contains(&-lit));
            let unit = open.next()?;
            if open.all(|other| other == unit) && !truth.contains(&unit) {
                truth.push(unit);
            }
        }
        if truth.len() == before {
            return Some(truth);
        }
    }
}

pub fn is_rup(formula: &[Clause], lemma: &[i32]) -> bool {
    propagate(formula, lemma).is_none()
}

pub fn is_rat_on(formula: &[Clause], lemma: &[i32], pivot: i32) -> bool {
    formula
        .iter()
        .filter(|candidate| candidate.contains(&-pivot))
        .all(|candidate| has_rup_resolvent(formula, lemma, pivot, candidate))
}

fn has_rup_resolvent(formula: &[Clause], lemma: &[i32], pivot: i32, candidate: &[i32]) -> bool {
    let rest = candidate.iter().filter(|&&lit| lit != -pivot);
    is_rup(
        formula,
        &lemma.iter().chain(rest).copied().collect::<Clause>(),
    )
}

pub fn is_valid(formula: &[Clause], lemma: &[i32]) -> bool {
    is_rup(formula, lemma) || lemma.iter().any(|&pivot| is_rat_on(formula, lemma, pivot))
}

/// The candidates of a step whose images do not follow. The lemma may be among them.
pub fn failing_candidates(formula: &[Clause], lemma: &[i32], witness: &Witness) -> Vec<Clause> {
    let changed = formula.iter().filter(|clause| witness.changes(clause));
    let candidates = changed.cloned().chain([lemma.to_vec()]);
    let fails = |image: Clause| !is_rup(formula, &[lemma, &image].concat());
    candidates
        .filter(|clause| witness.image(clause).is_some_and(fails))
        .collect()
}

/// Whether an addition is valid, as it is written in this format.
pub fn is_valid_step(formula: &[Clause], written: &[i32], format: Format) -> bool {
    match split(written, format) {
        (lemma, None) if format == Format::Drat => is_valid(formula, lemma),
        // RAT is then PR with the pivot as its witness, which satisfies a tautology on the pivot.
        (lemma, None) => {
            let is_pivot = |&pivot: &i32| {
                let unsatisfied = formula.iter().filter(|clause| !clause.contains(&pivot));
                let mut candidates = unsatisfied.filter(|clause| clause.contains(&-pivot));
                candidates.all(|candidate| has_rup_resolvent(formula, lemma, pivot, candidate))
            };
            is_rup(formula, lemma) || lemma.iter().any(is_pivot)
        }
        (lemma, Some(witness)) => {
            is_rup(formula, lemma)
                || (witness.two_values.is_empty()
                    && failing_candidates(formula, lemma, &witness).is_empty())
        }
    }
}

/// The clauses that are live after the given number of steps.
pub fn live_after(case: &Case, steps: usize, format: Format) -> Vec<Clause> {
    let mut live = case.formula.clone();
    for (kind, written) in &case.steps[..steps] {
        apply(&mut live, *kind, split(written, format).0);
    }
    live
}

pub fn apply(formula: &mut Vec<Clause>, kind: StepKind, clause: &[i32]) {
    let same = |other: &Clause| {
        other.iter().all(|lit| clause.contains(lit)) && clause.iter().all(|lit| other.contains(lit))
    };
    match kind {
        StepKind::Add => formula.push(clause.to_vec()),
        StepKind::Delete => {
            if let Some(copy) = formula.iter().rposition(same) {
                formula.remove(copy);
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Refutation,
    Derivation,
    /// The first invalid step, counted from 1.
    Invalid(u64),
}

/// Checks every lemma of a DRAT proof, in order.
pub fn check(case: &Case) -> Verdict {
    check_as(case, Format::Drat)
}

pub fn check_as(case: &Case, format: Format) -> Verdict {
    let mut formula = case.formula.clone();
    if is_rup(&formula, &[]) {
        return Verdict::Refutation;
    }
    for ((kind, clause), step) in case.steps.iter().zip(1..) {
        if *kind == StepKind::Add && !is_valid_step(&formula, clause, format) {
            return Verdict::Invalid(step);
        }
        apply(&mut formula, *kind, split(clause, format).0);
        if *kind == StepKind::Add && is_rup(&formula, &[]) {
            return Verdict::Refutation;
        }
    }
    Verdict::Derivation
}

/// Tries every assignment, leaving a branch once it falsifies a clause.
pub fn is_satisfiable(formula: &[Clause]) -> bool {
    /// `truth` has the literal `lit` at `lit + middle`.
    fn search(formula: &[Clause], truth: &mut [bool], middle: i32) -> bool {
        let at = |lit: i32| (lit + middle) as usize;
        // How many literals are open in the shortest clause that is not satisfied, and one of them.
        let mut shortest = (usize::MAX, 0);
        'clauses: for clause in formula {
            let mut open = (0, 0);
            for &lit in clause {
                if truth[at(lit)] {
                    continue 'clauses;
                } else if !truth[at(-lit)] {
                    open = (open.0 + 1, lit);
                }
            }
            if open.0 < shortest.0 {
                shortest = open;
            }
        }
        match shortest {
            (usize::MAX, _) => true,
            (0, _) => false,
            (_, lit) => [lit, -lit].into_iter().any(|lit| {
                truth[at(lit)] = true;
                let found = search(formula, truth, middle);
                truth[at(lit)] = false;
                found
            }),
        }
    }
    let largest = formula
        .iter()
        .flatten()
        .fold(0, |most, lit| lit.abs().max(most));
    search(formula, &mut vec![false; 2 * largest as usize + 1], largest)
}
