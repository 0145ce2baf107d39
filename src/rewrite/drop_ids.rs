//! From a format with ids to one without: DRAT, DPR or DSR.

use drat2lrat_elaborator::{Format, Operation, ProofStep};

use super::clauses::LiveClauses;
use super::filter::{Filter, NextStage};
use super::origins::Origin;
use super::witness;
use crate::error::Result;

/// Turns the deletion of an id into that of the clause's literals, and drops the steps that only
/// deal with ids. The lemmas must already be spelled as `to` has them.
pub struct DropIds {
    /// At first the formula, or nothing for FRAT, which gives ids to the formula's clauses itself.
    pub live: LiveClauses,
    pub to: Format,
}

impl Filter for DropIds {
    fn step(&mut self, step: ProofStep<'_>, origin: Origin, next: &mut NextStage) -> Result<()> {
        match step.kind {
            Operation::Add => {
                let clause = self.to.witnesses().clause(step.literals);
                let added = self.live.insert(step.id, clause);
                added.ok_or_else(|| origin.id_in_use(step.literals, step.id))?;
                next(step, origin)?;
            }
            Operation::DeleteIds => {
                for clause in step.ids().iter().filter_map(|&id| self.live.remove(id)) {
                    let literals = witness::clause(&clause.literals, self.to);
                    next(ProofStep::delete(&literals), origin)?;
                }
            }
            Operation::Original => _ = self.live.insert(step.id, step.literals),
            Operation::Relocate => {
                // All ids change at once, so two clauses may trade theirs.
                let take = |&[from, to]: &[u64; 2]| Some((to, self.live.remove(from)?));
                let moved = Vec::from_iter(step.ids().as_chunks().0.iter().filter_map(take));
                for (id, clause) in moved {
                    let added = self.live.insert(id, clause.literals);
                    added.ok_or_else(|| origin.id_in_use(&[], id))?;
                }
            }
            Operation::Finalise => {}
            _ => next(step, origin)?,
        }
        Ok(())
    }
}
