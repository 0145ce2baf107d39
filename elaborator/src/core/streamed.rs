//! Writes the cores of a stream's segments as one certificate.
//!
//! The formula's clauses keep their ids. A lemma takes the id that a lemma has freed last, so the
//! ids follow the number of live clauses, and a checker's table of them stays dense and small.

use std::io::Write;

use super::Core;
use super::lrat::Printer;
use crate::data::clause::ClauseId;
use crate::interface::error::Error;
use crate::step::Encoding;

/// The ids that the clauses of the current segment have in the certificate.
#[derive(Debug)]
pub(crate) struct StreamIds {
    /// By a clause's id in the segment. Only those of its formula and of its core are valid.
    ids: Vec<u32>,
    /// The first id after the formula.
    first_lemma: u32,
    /// The first id that no lemma has had.
    fresh: u32,
    freed: Vec<u32>,
}

impl StreamIds {
    /// Starts with a formula whose clauses have the ids before `first_lemma`.
    pub(crate) fn new(first_lemma: ClauseId) -> Self {
        StreamIds {
            ids: Vec::from_iter(0..first_lemma.0),
            first_lemma: first_lemma.0,
            fresh: first_lemma.0,
            freed: Vec::new(),
        }
    }

    /// Gives a lemma an id, and returns it.
    #[inline]
    fn add(&mut self, lemma: ClauseId) -> u32 {
        let id = self.freed.pop().unwrap_or(self.fresh);
        self.fresh = self.fresh.max(id + 1);
        self.ids[lemma.index()] = id;
        id
    }

    /// Frees the id of a clause, and returns it.
    #[inline]
    fn delete(&mut self, clause: ClauseId) -> u32 {
        let id = self.ids[clause.index()];
        if id >= self.first_lemma {
            self.freed.push(id);
        }
        id
    }
}

impl Core<'_> {
    /// Writes the core of a segment, after which just its goals are live. `ids` must come from the
    /// segment before, and goes on to the next.
    pub(crate) fn write_segment(
        &self,
        ids: &mut StreamIds,
        out: &mut dyn Write,
        encoding: Encoding,
    ) -> Result<(), Error> {
        let proof = self.proof;
        debug_assert_eq!(ids.ids.len(), proof.lemmas.start.index());
        ids.ids.resize(proof.log.end().index(), 0);
        let mut printer = Printer::new(self, encoding);
        printer.deletion(ids.fresh - 1, self.unused().map(|it| ids.delete(it)))?;

        let (mut records, mut names) = (self.records.reader(), proof.clause_names());
        for block in 0..self.records.blocks() {
            records.read(block, |record| {
                let (id, names) = (ids.add(record.lemma), names.at(record.lemma)?);
                let hint = |clause: ClauseId| ids.ids[clause.index()];
                printer.addition(id, names, record.literals, record.justification, hint)?;
                // The empty clause ends the certificate.
                if record.literals.is_empty() {
                    return Ok(());
                }
                printer.deletion(id, record.released.iter().map(|&it| ids.delete(it)))
            })?;
            printer.drain(out)?;
        }
        printer.drain(out)?;

        let live = std::iter::once(&ClauseId::NONE).chain(proof.goals.iter().flatten());
        ids.ids = live.map(|clause| ids.ids[clause.index()]).collect();
        out.flush().map_err(Error::Write)
    }
}
