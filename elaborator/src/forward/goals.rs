//! The goals of a proof: the clauses of a target, or the empty clause.
//!
//! The backward pass starts with the goals as its core. A goal that is not a live clause at the end
//! of the proof is added as a last lemma, which must be RUP.

use super::propagator::Propagator;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, LitSet};
use crate::data::table::Slot;
use crate::interface::error::Error;
use crate::proof_log::Addition;
use crate::step::Position;

pub(super) struct Goals {
    /// The clauses that must be live at the end, or `None` with neither conflict nor target.
    pub(super) clauses: Option<Vec<ClauseId>>,
    /// For each goal that is a new lemma, its number and its position in the target.
    pub(super) wanted: Vec<(u64, Position)>,
    target_clauses: u64,
    /// The literals of the current clause.
    members: LitSet,
}

impl Goals {
    pub(super) fn new() -> Self {
        Goals {
            clauses: None,
            wanted: Vec::new(),
            target_clauses: 0,
            members: LitSet::new(0),
        }
    }

    /// Notes that there is a target, even if it has no clause.
    pub(super) fn expect_some(&mut self) -> &mut Vec<ClauseId> {
        self.clauses.get_or_insert_default()
    }

    /// Makes a clause of the target a goal: its live `copy`, or else a new lemma.
    pub(super) fn want(
        &mut self,
        propagator: &mut Propagator,
        literals: &[Lit],
        copy: Option<Slot>,
        position: Position,
    ) -> Result<(), Error> {
        self.target_clauses += 1;
        self.members.grow(propagator.variables());
        self.members.assign(literals);
        let goal = if literals.iter().any(|&lit| self.members.contains(!lit)) {
            // A live copy of a tautology would be a RAT candidate of every step before it. A new
            // one needs no hints.
            propagator.derive(literals, &[])?
        } else if let Some(conflict) = propagator.conflict {
            // The empty clause would do for us, but other checkers look for the target itself.
            if literals.is_empty() {
                return Ok(());
            }
            propagator.conclude(literals, &self.members, conflict)?
        } else if let Some(slot) = copy {
            self.expect_some().push(propagator.table.id(slot));
            return Ok(());
        } else {
            propagator.log.add(Addition::of(literals))?
        };
        self.wanted.push((self.target_clauses, position));
        self.expect_some().push(goal);
        Ok(())
    }

    /// Takes the live clauses for the target, unless there is a conflict.
    pub(super) fn want_all_live(&mut self, propagator: &mut Propagator) -> Result<(), Error> {
        if propagator.conflict.is_some() {
            return Ok(());
        }
        self.expect_some();
        let mut literals = Vec::new();
        for slot in propagator.table.slots().collect::<Vec<_>>() {
            literals.clear();
            literals.extend_from_slice(propagator.table.literals(slot));
            self.want(propagator, &literals, Some(slot), Position::Line(0))?;
        }
        Ok(())
    }

    /// Makes the empty clause the last goal, if there is a conflict.
    pub(super) fn want_conflict(&mut self, propagator: &mut Propagator) -> Result<(), Error> {
        if let Some(conflict) = propagator.conflict {
            self.members.grow(propagator.variables());
            self.members.clear();
            let empty = propagator.conclude(&[], &self.members, conflict)?;
            self.expect_some().push(empty);
        }
        Ok(())
    }
}
