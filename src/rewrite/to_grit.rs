//! LRAT as GRIT, which restates the formula, and takes only hints that are unit in their turn.
//!
//! A RAT step without candidates has no negative hint, so only following the hints can tell it from
//! a RUP step. Tautologies are left out: they are never unit, and without hints they would read as
//! clauses of the formula.

use drat2lrat_elaborator::{Operation, ProofStep};
use hashbrown::HashSet;

use super::clauses::LiveClauses;
use super::filter::{Filter, NextStage, delete_any};
use super::hints::{self, Assignment, Effect};
use super::origins::Origin;
use crate::error::Result;

/// Restates the formula, and keeps of each lemma's hints the units and the conflict.
pub struct ToGrit {
    live: LiveClauses,
    tautologies: HashSet<u64>,
    assignment: Assignment,
}

impl Filter for ToGrit {
    fn start(&mut self, next: &mut NextStage) -> Result<()> {
        let mut formula = self.live.renumber().into_iter().zip(1..);
        formula
            .try_for_each(|(clause, id)| next(ProofStep::add(clause).with_id(id), Origin::FORMULA))
    }

    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        if step.kind == Operation::DeleteIds {
            let was_written =
                |id: &u64| self.live.remove(*id).is_some() && !self.tautologies.remove(id);
            let ids = Vec::from_iter(step.ids().iter().copied().filter(was_written));
            return delete_any(&ids, origin, next);
        }
        if self.assignment.start(step.literals) {
            let hints = self.chain(step.literals, step.hints, origin)?;
            next(step.with_hints(&hints), origin)?;
        } else {
            self.tautologies.insert(step.id);
        }
        let added = self.live.insert(step.id, step.literals).map(drop);
        added.ok_or_else(|| origin.id_in_use(step.literals, step.id))
    }
}

impl ToGrit {
    pub fn new(formula: LiveClauses) -> Self {
        ToGrit {
            live: formula,
            tautologies: HashSet::new(),
            assignment: Assignment::default(),
        }
    }

    /// The hints that are unit in their turn, then the conflict.
    fn chain(&mut self, lemma: &[i32], hints: &[i64], origin: Origin) -> Result<Vec<i64>> {
        let mut chain = Vec::new();
        for &hint in hints::groups(hints).0 {
            let clause = self.live.get(hint.unsigned_abs());
            let clause = clause.ok_or_else(|| origin.dead_hint(lemma, hint))?;
            match self.assignment.follow(&clause.literals) {
                Effect::Satisfied => {}
                Effect::Unit => chain.push(hint),
                Effect::Conflict => {
                    chain.push(hint);
                    return Ok(chain);
                }
                Effect::NotUnit => {
                    return Err(origin.refuse(lemma, format!("hint {hint} is not unit")));
                }
            }
        }
        let reason = match lemma.first() {
            Some(pivot) => format!("this is a RAT step on {pivot}, and GRIT has no RAT steps"),
            None => "the empty clause's hints reach no conflict".to_owned(),
        };
        Err(origin.refuse(lemma, reason))
    }
}
