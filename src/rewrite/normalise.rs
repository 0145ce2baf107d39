//! Rewrites valid LRAT or LPR in the narrow form that ACL2 and cake_lpr take.
//!
//! - Ids count up from the formula's last, and so do the variables that the proof introduces.
//! - No live clause repeats a literal or is a tautology. A valid proof can use a tautology only as
//!   a satisfied hint or as a candidate, so it loses nothing with them.
//! - Every hint is unit or the conflict, and nothing follows a conflict.
//! - The groups are exactly those of the candidates, ascending. One that needs no hints has none.
//! - A lemma that is RUP has no witness.
//!
//! Which hints to keep is found by following them. None of this needs trust: the certified checker
//! judges the result, and a mistake here can only lose a proof.

use std::io::{self, Write};

use drat2lrat_elaborator::{Encoding, Format, Operation, ProofStep, ProofWriter};
use hashbrown::{HashMap, HashSet};

use super::clauses::LiveClauses;
use super::hints::{self, Assignment, Effect};
use super::walk::{self, Named};
use super::witness;
use crate::control::Control;
use crate::error::Result;

/// The formula and the target, as the certified checker gets to see them.
pub struct Shown<'a> {
    /// Each clause of the user's formula, or `None` if it is left out.
    pub formula: &'a [Option<Vec<i32>>],
    pub target: &'a [Vec<i32>],
    /// Variables up to this one keep their numbers.
    pub largest_variable: i32,
}

/// Rewrites a proof that our checker has accepted.
pub fn normalise(
    shown: Shown<'_>,
    proof: Named<'_>,
    format: Format,
    out: impl Write,
    encoding: Encoding,
    control: &Control,
) -> Result<()> {
    let mut normaliser = Normaliser {
        live: LiveClauses::default(),
        assignment: Assignment::default(),
        largest_given: shown.largest_variable,
        introduced: HashMap::new(),
        empty_clause: None,
        writer: ProofWriter::new(out, Format::Lpr, encoding),
    };
    (normaliser.writer).set_last_id(shown.formula.iter().flatten().count() as u64);
    normaliser.load(shown.formula)?;
    if normaliser.empty_clause.is_none() {
        // Our checker has given the warnings.
        walk::up_to_empty_clause(proof, format, &control.share(1), |step, _| {
            Ok(normaliser.step(step, format)?)
        })?;
    }
    Ok(normaliser.finish(shown.target)?)
}

struct Normaliser<W> {
    live: LiveClauses,
    assignment: Assignment,
    largest_given: i32,
    /// The new number of each variable above `largest_given`.
    introduced: HashMap<i32, i32>,
    /// The new id of the empty clause, once it is derived.
    empty_clause: Option<u64>,
    writer: ProofWriter<W>,
}

impl<W: Write> Normaliser<W> {
    /// Deletes the tautologies, and derives a clause with a repeated literal again without it.
    fn load(&mut self, formula: &[Option<Vec<i32>>]) -> io::Result<()> {
        let shown = || {
            (1..)
                .zip(formula)
                .filter_map(|(id, c)| Some((id, c.as_deref()?)))
        };
        for (id, clause) in shown() {
            self.live.insert(id, clause);
        }
        let (mut unfit, mut empty_clause) = (Vec::new(), None);
        for ((id, clause), shown_id) in shown().zip(1_u64..) {
            let is_tautology = !self.assignment.start(clause);
            if clause.is_empty() {
                empty_clause = Some(shown_id.cast_signed());
            } else if is_tautology || self.assignment.trail().len() < clause.len() {
                unfit.push(shown_id);
                self.live.remove(id);
                if !is_tautology {
                    let set = self.assignment.trail().to_vec();
                    self.add(id, set, &[], &[shown_id.cast_signed()])?;
                }
            }
        }
        self.delete(&unfit)?;
        // The checkers want it derived, though the formula holds it. No step has the id 0.
        empty_clause.map_or(Ok(()), |hint| self.add(0, Vec::new(), &[], &[hint]))
    }

    fn step(&mut self, step: ProofStep<'_>, format: Format) -> io::Result<()> {
        if step.kind == Operation::DeleteIds {
            let deleted = step.ids().iter().filter_map(|&id| self.live.remove(id));
            let new_ids = Vec::from_iter(deleted.map(|clause| clause.new_id));
            return self.delete(&new_ids);
        }
        let parts = witness::split(step.literals, format);
        self.lemma(step.id, parts.lemma, parts.trues, step.hints)
    }

    fn lemma(&mut self, id: u64, lemma: &[i32], trues: &[i32], hints: &[i64]) -> io::Result<()> {
        if !self.assignment.start(lemma) {
            return Ok(());
        }
        let lemma = self.assignment.trail().to_vec();
        let (prefix, groups) = hints::groups(hints);
        let mut needed = Vec::new();
        if follow(prefix, &self.live, &mut self.assignment, &mut needed) {
            return self.add(id, lemma, &[], &needed);
        }

        let mut witness = HashSet::new();
        let trues = Vec::from_iter(trues.iter().copied().filter(|&lit| witness.insert(lit)));
        witness.extend(lemma.first());
        let shared = self.assignment.trail().len();
        for group in groups {
            let Some(clause) = self.live.get(group[0].unsigned_abs()) else {
                continue;
            };
            let literals = clause.literals.iter().copied();
            let image = literals.clone().filter(|lit| !witness.contains(&-lit));
            let is_satisfied = literals.clone().any(|lit| witness.contains(&lit));
            if is_satisfied || image.clone().count() == literals.len() {
                continue;
            }
            needed.push(-clause.new_id.cast_signed());
            if self.assignment.falsify(image) {
                follow(&group[1..], &self.live, &mut self.assignment, &mut needed);
            }
            self.assignment.backtrack(shared);
        }
        hints::sort_groups(&mut needed);
        self.add(id, lemma, &trues, &needed)
    }

    /// Derives the target from the empty clause, if there is one. cake_lpr does not take the empty
    /// clause in place of the target.
    fn finish(mut self, target: &[Vec<i32>]) -> io::Result<()> {
        if let Some(empty_clause) = self.empty_clause {
            for (goal, id) in target.iter().zip(empty_clause + 1..) {
                self.assignment.start(goal);
                let goal = ProofStep::add(self.assignment.trail()).with_id(id);
                (self.writer).step(goal.with_hints(&[empty_clause.cast_signed()]))?;
            }
        }
        self.writer.finish().map(drop)
    }

    fn add(&mut self, id: u64, lemma: Vec<i32>, trues: &[i32], hints: &[i64]) -> io::Result<()> {
        let literals = &Vec::from_iter(lemma.iter().chain(trues).map(|&lit| self.rename(lit)));
        let new_id = self.live.next_new_id();
        if lemma.is_empty() {
            self.empty_clause = Some(new_id);
        }
        self.live.insert(id, lemma);
        (self.writer).step(ProofStep::add(literals).with_id(new_id).with_hints(hints))
    }

    fn delete(&mut self, ids: &[u64]) -> io::Result<()> {
        match ids {
            [] => Ok(()),
            _ => self.writer.step(ProofStep::delete_ids(ids)),
        }
    }

    fn rename(&mut self, literal: i32) -> i32 {
        if literal.abs() <= self.largest_given {
            return literal;
        }
        let latest = self.largest_given + self.introduced.len() as i32;
        let variable = self.introduced.entry(literal.abs());
        literal.signum() * *variable.or_insert_with(|| latest + 1)
    }
}

/// Notes the new ids of the hints that propagate, and returns whether they reach a conflict.
fn follow(
    hints: &[i64],
    live: &LiveClauses,
    assignment: &mut Assignment,
    needed: &mut Vec<i64>,
) -> bool {
    let mut clauses = hints.iter().filter_map(|id| live.get(id.unsigned_abs()));
    clauses.any(|clause| {
        let effect = assignment.follow(&clause.literals);
        if matches!(effect, Effect::Unit | Effect::Conflict) {
            needed.push(clause.new_id.cast_signed());
        }
        effect == Effect::Conflict
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The witness `1 -2 3` makes candidates of the clauses 5 and 6.
    const FORMULA: &[&[i32]] = &[
        &[1, 2],
        &[-1, -2],
        &[-1, 3],
        &[-2, 4],
        &[-3, 4],
        &[-3, 2, 4],
    ];

    fn normalised(formula: &[&[i32]], target: &[Vec<i32>], lpr: &str) -> String {
        let shown = Shown {
            formula: &Vec::from_iter(formula.iter().map(|clause| Some(clause.to_vec()))),
            target,
            largest_variable: 4,
        };
        let (proof, mut out) = (Named::new("proof", lpr.as_bytes()), Vec::new());
        let control = &Control::default();
        normalise(shown, proof, Format::Lpr, &mut out, Encoding::Text, control).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn the_groups_are_those_of_the_candidates_and_ascend() {
        let lpr = "20 1 1 -2 3 3 70 0 2 1 -6 4 5 -3 5 -5 3 4 0\n";
        let expected = "7 1 1 -2 3 5 0 1 -5 4 -6 4 0\n";
        assert_eq!(normalised(FORMULA, &[], lpr), expected);
    }

    #[test]
    fn a_group_that_needs_no_hints_gets_none() {
        let lpr = "7 1 1 -2 3 0 1 4 -5 3 -6 1 0\n";
        assert_eq!(normalised(FORMULA, &[], lpr), "7 1 1 -2 3 0 1 4 -5 -6 0\n");
    }

    #[test]
    fn a_lemma_that_is_rup_loses_its_witness() {
        let lpr = "7 1 4 1 -2 0 1 4 -5 0\n";
        assert_eq!(normalised(FORMULA, &[], lpr), "7 1 4 0 1 4 0\n");
    }

    #[test]
    fn a_tautology_is_deleted_first_and_gets_no_group() {
        let lpr = "2 1 1 -2 0 -1 0\n";
        assert_eq!(
            normalised(&[&[2, 4, -4]], &[], lpr),
            "1 d 1 0\n2 1 1 -2 0 0\n"
        );
    }

    #[test]
    fn an_empty_clause_of_the_formula_is_derived_and_then_the_target() {
        for lpr in ["", "2 d 2 0\n"] {
            let lrat = normalised(&[&[1], &[]], &[vec![2, 2]], lpr);
            assert_eq!(lrat, "3 0 2 0\n4 2 0 3 0\n");
        }
    }
}
