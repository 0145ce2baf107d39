//! The flaws that `verify` passes over in a proof that names clauses by ids: the deletion of an id
//! that is not live, and in FRAT a wrong hint. No verdict on a formula rests on this module.
//!
//! FRAT lets a solver leave a lemma without hints, and a checker can search for those that are
//! wrong. But a wrong hint often points to a bug in the solver. Here the hints of a lemma are right
//! if each names a live clause, and unit propagation on those clauses alone, in any order, shows
//! the lemma.

use std::collections::{HashMap, HashSet};

use drat2lrat_elaborator::{Format, Operation, ProofReader, ProofStep, StepBatch, Witnesses};

use crate::control::Control;
use crate::error::Result;
use crate::failure::{Failure, InvalidStep};
use crate::formula::Formula;
use crate::judge::input::source::Source;

/// Finds the first lemma with wrong hints, in a FRAT proof that `verify` has accepted.
pub fn first_wrong_hint(proof: Source, control: &Control) -> Result<Option<Failure>> {
    let mut failure = None;
    let no_ids = ClausesById::default();
    visit_steps(
        proof,
        Format::Frat,
        no_ids,
        control,
        |step, number, live| {
            if failure.is_none()
                && step.kind == Operation::Add
                && let Err(reason) = live.check(step.literals, step.hints)
            {
                let step = InvalidStep {
                    number,
                    position: step.position,
                    literals: step.literals.to_vec(),
                };
                failure = Some(Failure::at(step, reason));
            }
        },
    )?;
    Ok(failure)
}

/// Warns of each deletion of an id that is not live, in a proof that `verify` has accepted.
pub fn warn_of_absent_ids(
    formula: &Formula,
    proof: Source,
    format: Format,
    control: &Control,
) -> Result<()> {
    let originals = match format {
        // FRAT gives the clauses of the formula their ids itself.
        Format::Frat => ClausesById::default(),
        _ => ClausesById((1..).zip(formula.clauses.iter().cloned()).collect()),
    };
    visit_steps(proof, format, originals, control, |step, _, live| {
        if step.kind != Operation::DeleteIds {
            return;
        }
        let mut deleted = HashSet::new();
        for &id in step.ids() {
            if !live.0.contains_key(&id) || !deleted.insert(id) {
                let place = step.position;
                let message = format!("clause {id} is deleted at {place}, but is not live");
                control.warn("deletions of absent clauses", message);
            }
        }
    })
}

/// Visits each step with its number, and with the clauses that are live before it.
fn visit_steps(
    proof: Source,
    format: Format,
    mut live: ClausesById,
    control: &Control,
    mut visit: impl FnMut(ProofStep<'_>, u64, &ClausesById),
) -> Result<()> {
    let mut reader = ProofReader::new(proof, format, None);
    let (mut batch, mut numbers) = (StepBatch::default(), 1..);
    // Text that cannot be read comes after the refutation, and `verify` has warned of it.
    while let Ok(true) = reader.read_batch(&mut batch) {
        for (step, number) in batch.steps().zip(&mut numbers) {
            control.proceed()?;
            visit(step, number, &live);
            live.apply(step);
        }
    }
    control.proceed()
}

/// The literals that are true.
type TrueLiterals = HashSet<i32>;

/// The clauses that have an id, and that the proof has not deleted.
#[derive(Default)]
struct ClausesById(HashMap<u64, Vec<i32>>);

impl ClausesById {
    fn apply(&mut self, step: ProofStep<'_>) {
        match step.kind {
            Operation::Original => _ = self.0.insert(step.id, step.literals.to_vec()),
            Operation::Add => {
                let lemma = Witnesses::Assignment.clause(step.literals);
                self.0.insert(step.id, lemma.to_vec());
            }
            Operation::DeleteIds => {
                for id in step.ids() {
                    self.0.remove(id);
                }
            }
            Operation::Relocate => {
                // All ids change at once, so two clauses may trade theirs.
                let take = |&[from, to]: &[i64; 2]| {
                    Some((to.unsigned_abs(), self.0.remove(&from.unsigned_abs())?))
                };
                let moved = Vec::from_iter(step.hints.as_chunks().0.iter().filter_map(take));
                self.0.extend(moved);
            }
            _ => {}
        }
    }

    /// Checks the hints of a lemma, which may be followed by a witness. The error is the reason.
    fn check(&self, literals: &[i32], hints: &[i64]) -> Result<(), String> {
        if hints.is_empty() {
            return Ok(());
        }
        let mut ids = hints.iter().map(|hint| hint.unsigned_abs());
        if let Some(id) = ids.find(|id| !self.0.contains_key(id)) {
            return Err(format!("hint {id} is not a live clause"));
        }
        let (lemma, witness) = literals.split_at(Witnesses::Assignment.clause(literals).len());
        // A negative hint names a candidate, and starts the group of hints for that candidate.
        let prefix = hints.iter().take_while(|&&hint| hint > 0).count();
        let (prefix, groups) = hints.split_at(prefix);
        let mut assignment = TrueLiterals::new();
        if self.conflicts(&mut assignment, lemma, prefix) {
            return Ok(());
        }

        // The lemma is then meant to be RAT on its first literal, or PR with its witness.
        let witness = match witness {
            [] => lemma.get(..1).unwrap_or_default(),
            _ => witness,
        };
        let is_candidate = |clause: &[i32]| {
            clause.iter().any(|lit| witness.contains(&-lit))
                && !clause.iter().any(|lit| witness.contains(lit))
        };
        let has_candidates = || self.0.values().any(|clause| is_candidate(clause));
        if lemma.is_empty() || (groups.is_empty() && has_candidates()) {
            return Err("unit propagation on the hints reaches no conflict".to_owned());
        }
        for group in groups.chunk_by(|_, &next| next > 0) {
            let id = group[0].unsigned_abs();
            let mut image = self.0[&id].clone();
            image.retain(|lit| !witness.contains(&-lit));
            if is_candidate(&self.0[&id])
                && !self.conflicts(&mut assignment.clone(), &image, &group[1..])
            {
                return Err(format!("the hints for candidate {id} reach no conflict"));
            }
        }
        Ok(())
    }

    /// Assumes `clause` false, and propagates on the clauses that `hints` name, which are live.
    /// Returns whether that ends in a conflict.
    fn conflicts(&self, assignment: &mut TrueLiterals, clause: &[i32], hints: &[i64]) -> bool {
        for &lit in clause {
            if assignment.contains(&lit) {
                return true;
            }
            assignment.insert(-lit);
        }
        loop {
            let assigned = assignment.len();
            for hint in hints {
                let clause = self.0[&hint.unsigned_abs()].iter();
                let mut not_false = clause.filter(|&&lit| !assignment.contains(&-lit));
                let Some(&first) = not_false.next() else {
                    return true;
                };
                if not_false.all(|&other| other == first) {
                    assignment.insert(first);
                }
            }
            if assignment.len() == assigned {
                return false;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The reason why the hints are wrong in `steps`, which follow four original clauses.
    fn reason(steps: &str) -> Option<String> {
        let proof = format!("o 1 1 2 0\no 2 -2 3 0\no 3 -3 1 0\no 4 -4 1 0\n{steps}\n");
        let proof = Source::new("proof", std::io::Cursor::new(proof));
        let failure = first_wrong_hint(proof, &Control::default()).unwrap();
        failure.map(|failure| failure.reason)
    }

    #[test]
    fn hints_may_be_absent_or_in_any_order() {
        for steps in [
            "a 5 1 0",
            "a 5 1 0 l 1 2 3 0",
            "a 5 1 0 l 2 4 3 1 0",
            "r 1 2 2 9 0\na 5 1 0 l 2 9 3 0",
            "a 5 4 0 l -4 1 2 3 0",
            "a 5 4 4 -7 0 l -4 1 2 3 0",
            "a 5 7 -2 0 l 2 0",
        ] {
            assert_eq!(reason(steps), None, "{steps}");
        }
    }

    #[test]
    fn hints_that_are_dead_or_fall_short_are_wrong() {
        for (steps, expected) in [
            ("a 5 1 0 l 1 2 3 8 0", "hint 8 is not a live clause"),
            ("d 2 -2 3 0\na 5 1 0 l 1 2 3 0", "hint 2 is not a live"),
            ("r 2 9 0\na 5 1 0 l 1 2 3 0", "hint 2 is not a live"),
            ("a 5 3 1 0 l 1 0", "unit propagation on the hints"),
            ("a 5 0 l 1 0", "unit propagation on the hints"),
            ("a 5 4 0 l -4 1 2 0", "the hints for candidate 4"),
        ] {
            let reason = reason(steps).unwrap_or_default();
            assert!(reason.starts_with(expected), "{steps}: {reason}");
        }
    }
}
