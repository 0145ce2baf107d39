//! The formula that a transformation must reach.
//!
//! A target is reached if each of its clauses is live, as a set of literals. Then every model of
//! the live clauses is a model of the target.

use std::collections::HashSet;

use crate::clauses::Clauses;
use crate::error::Position;
use crate::literal::{Lit, Variables};
use crate::memory::{Grow, OutOfMemory, try_copy};
use crate::report::Refusal;

/// The clauses as they are written.
#[derive(Default)]
pub struct Target {
    /// The literals of all clauses, one after the other.
    literals: Vec<i32>,
    /// For each clause, where it starts in the file and how many literals it has.
    clauses: Vec<(Position, usize)>,
}

impl Target {
    /// Appends a clause that starts at `position`.
    pub fn push(&mut self, position: Position, clause: &[i32]) -> Result<(), OutOfMemory> {
        self.literals.try_reserve(clause.len())?;
        self.literals.extend_from_slice(clause);
        self.clauses.try_push((position, clause.len()))
    }

    /// The refusal for the clause with this index, from 0, if there is such a clause.
    pub fn refuse(&self, index: u64) -> Option<Result<Refusal, OutOfMemory>> {
        let index = usize::try_from(index).ok()?;
        let &(position, len) = self.clauses.get(index)?;
        let start: usize = self.clauses[..index].iter().map(|&(_, len)| len).sum();
        Some(missing(position, &self.literals[start..start + len]))
    }

    /// The refusal for the first clause that is not live.
    pub(crate) fn first_missing(
        &self,
        variables: &Variables,
        clauses: Clauses,
    ) -> Result<Option<Refusal>, OutOfMemory> {
        let mut live = Vec::new();
        for (id, mut clause) in clauses.into_entries() {
            clause.sort_unstable();
            live.try_push((id, clause))?;
        }
        live.sort_unstable_by_key(|&(id, _)| id);
        let live = live.iter().map(|(_, clause)| &clause[..]);

        // Most targets list their clauses in the order of the ids. One pass over the live clauses
        // finds those. The hash set is filled only if that pass runs out.
        let mut in_order = live.clone();
        let mut in_any_order: HashSet<&[Lit]> = HashSet::new();

        let (mut rest, mut set) = (&self.literals[..], Vec::new());
        for &(position, len) in &self.clauses {
            let clause;
            (clause, rest) = rest.split_at(len);
            set.clear();
            for &name in clause {
                let Some(lit) = variables.get(name) else {
                    return missing(position, clause).map(Some);
                };
                set.try_push(lit)?;
            }
            set.sort_unstable();
            set.dedup();

            if in_order.any(|live| live == set) {
                continue;
            }
            if in_any_order.is_empty() {
                in_any_order.try_reserve(live.len())?;
                in_any_order.extend(live.clone());
            }
            if !in_any_order.contains(&set[..]) {
                return missing(position, clause).map(Some);
            }
        }
        Ok(None)
    }
}

fn missing(position: Position, clause: &[i32]) -> Result<Refusal, OutOfMemory> {
    let clause = try_copy(clause)?;
    Ok(Refusal::TargetMissing { position, clause })
}
