//! The names that variables had at earlier moments of the proof.
//!
//! A proof can bring in any number of variables and drop them again. So that tables by variable
//! follow the live formula, the forward pass now and then frees the variables that no live clause
//! holds, and reuses them for other names. That ends an epoch, and the table of names as it was
//! goes to a tape. Most proofs have a single epoch.
//!
//! Invariant: a variable keeps its name while a live clause holds it. So the table of any epoch in
//! which a clause is live names it rightly. The variables of the formula are never freed.

use std::sync::Arc;

use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, Names};
use crate::interface::error::Error;
use crate::proof_log::steps::{Action, Entry};
use crate::tape::{Budget, Reader, Tape, Writer};

/// The tables of names of all epochs but the last.
#[derive(Debug, Default)]
pub(crate) struct PastNames {
    /// For each of those epochs, the id of the first clause after it.
    ends: Vec<ClauseId>,
    tables: Option<Tape<1>>,
}

impl PastNames {
    /// Whether no variable was ever freed.
    pub(crate) fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The first moment of the epoch that a moment lies in.
    pub(crate) fn epoch_start(&self, moment: ClauseId) -> ClauseId {
        let ended = &self.ends[..self.epoch(moment)];
        ended.last().copied().unwrap_or(ClauseId::NONE)
    }

    /// A reader of all epochs, given the names of the last.
    pub(crate) fn reader<'a>(&'a self, latest: &'a Names) -> NameReader<'a> {
        NameReader {
            past: self,
            latest,
            tables: self.tables.as_ref().map(Tape::reader),
            held_epoch: None,
            held: Names::new(),
            latest_clause: ClauseId::NONE,
        }
    }

    #[inline]
    fn epoch(&self, moment: ClauseId) -> usize {
        self.ends.partition_point(|&end| end <= moment)
    }
}

/// Finds the names for any clause. It holds one table, so clauses should come in order.
#[derive(Debug)]
pub(crate) struct NameReader<'a> {
    past: &'a PastNames,
    latest: &'a Names,
    tables: Option<Reader<'a, 1>>,
    held_epoch: Option<usize>,
    held: Names,
    /// The largest id that [`NameReader::written`] has seen.
    latest_clause: ClauseId,
}

impl NameReader<'_> {
    /// The names for the clause with this id, and for all clauses that are live when it is added.
    #[inline]
    pub(crate) fn at(&mut self, clause: ClauseId) -> Result<&Names, Error> {
        let epoch = self.past.epoch(clause);
        let (Some(tables), true) = (&mut self.tables, epoch < self.past.ends.len()) else {
            return Ok(self.latest);
        };
        if self.held_epoch != Some(epoch) {
            let [table] = tables.get(epoch as u64)?;
            self.held = Names::from_table(table);
            self.held_epoch = Some(epoch);
        }
        Ok(&self.held)
    }

    /// A step's literals as they were written, given its clause. Steps must come in order.
    pub(crate) fn written(&mut self, entry: Entry, clause: &[Lit]) -> Result<Vec<i32>, Error> {
        match (entry.action, entry.spelling) {
            (Action::Add(id) | Action::Delete(id) | Action::Keep(id), []) if !clause.is_empty() => {
                // A deleted clause was live at the latest addition, whose table is held already.
                self.latest_clause = self.latest_clause.max(id);
                Ok(self.at(self.latest_clause)?.of_all(clause).collect())
            }
            (_, spelling) => Ok(spelling.to_vec()),
        }
    }
}

/// Collects the [`PastNames`] in the forward pass.
#[derive(Debug)]
pub(crate) struct PastNamesWriter {
    ends: Vec<ClauseId>,
    tables: Option<Writer<1>>,
}

impl PastNamesWriter {
    /// Without a budget, nothing is written.
    pub(crate) fn new(budget: Option<&Arc<Budget>>) -> Self {
        PastNamesWriter {
            ends: Vec::new(),
            tables: budget.map(Writer::new),
        }
    }

    /// Ends the current epoch, which has these names, before the clause with the id `end`.
    pub(crate) fn end_epoch(&mut self, end: ClauseId, names: &Names) -> Result<(), Error> {
        debug_assert!(self.ends.last().is_none_or(|&last| last <= end));
        // An epoch in which no clause was added is never asked for.
        if let Some(tables) = &mut self.tables
            && self.ends.last() != Some(&end)
        {
            tables.push([names.as_table()])?;
            self.ends.push(end);
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<PastNames, Error> {
        Ok(PastNames {
            ends: self.ends,
            tables: self.tables.map(Writer::finish).transpose()?,
        })
    }
}
