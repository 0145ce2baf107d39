//! Sets of clauses, for a caller and as text: those of the core, and those that are live.

use std::io::Write;

use super::Core;
use crate::data::clause::ClauseId;
use crate::data::substitution::spell;
use crate::format::{DimacsWriter, Header, ProofWriter};
use crate::interface::error::Error;
use crate::proof_log::proof::Proof;
use crate::step::{Encoding, Format, ProofStep};

/// A point in a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// Before the first step.
    Start,
    /// After the step that brings the first conflict, or else after the last one.
    End,
}

/// A clause or a lemma of a core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CoreClause<'a> {
    /// Its number in the formula or among the trusted clauses, or for a lemma its id in the LRAT
    /// proof.
    pub id: u64,
    /// Its literals without repeats, any pivot first.
    pub literals: &'a [i32],
    /// The witness of a PR or SR step, as files write it after the lemma.
    pub witness: &'a [i32],
}

impl Core<'_> {
    /// Shows `visit` the formula's clauses that are in the core, in their order, and then the
    /// assumptions that are.
    pub fn visit_clauses(&self, mut visit: impl FnMut(CoreClause<'_>)) -> Result<(), Error> {
        self.proof.each_named(self.originals(), |id, literals| {
            visit(CoreClause {
                id: id.into(),
                literals,
                witness: &[],
            });
            Ok(())
        })
    }

    /// Shows `visit` the lemmas of the core, in their order, with the units that propagation derives.
    pub fn visit_lemmas(&self, mut visit: impl FnMut(CoreClause<'_>)) -> Result<(), Error> {
        let (mut names, mut written) = (self.proof.clause_names(), Vec::new());
        self.for_each_lemma(&(), |record| {
            if self.proof.trusted.contains(record.lemma) {
                return Ok(());
            }
            let names = names.at(record.lemma)?;
            written.clear();
            written.extend(record.pivot_first().map(|lit| names.of(lit)));
            if let Some(pivot) = record.justification.pivot {
                spell(record.justification.witness, pivot, names, &mut written);
            }
            let (literals, witness) = written.split_at(record.literals.len());
            visit(CoreClause {
                id: self.id(record.lemma).into(),
                literals,
                witness,
            });
            Ok(())
        })
    }

    /// Writes the formula's clauses that are in the core, in their order, as DIMACS.
    pub fn write_formula(&self, out: impl Write) -> Result<(), Error> {
        let header = Header {
            variables: self.proof.summary.variables,
            clauses: self.statistics().clauses,
        };
        let mut writer = DimacsWriter::new(out, header);
        let write = |_, clause: &[i32]| writer.clause(clause).map_err(Error::Write);
        self.proof.each_named(self.originals(), write)?;
        writer.finish().map(drop).map_err(Error::Write)
    }
}

impl Proof {
    /// Writes the clauses that are live at `moment`, a clause a line and with no header.
    /// A clause whose deletion is ignored stays live.
    pub fn write_active(&self, out: impl Write, moment: Moment) -> Result<(), Error> {
        let mut writer = ProofWriter::new(out, Format::Drat, Encoding::Text);
        let mut write = |clause: &[i32]| writer.step(ProofStep::add(clause)).map_err(Error::Write);
        match moment {
            Moment::Start => {
                self.each_named(ClauseId::each(self.originals()), |_, clause| write(clause))?;
            }
            Moment::End => {
                // There is a second reading only if the first has failed.
                let again = self.second_reading.as_ref();
                let proof = again.and_then(|again| again.proof.get().map(Box::as_ref));
                let proof = proof.unwrap_or(self);
                for clause in proof.retrace(u64::MAX, |_, _| Ok(()))?.clauses() {
                    write(&proof.names.of_all(clause).collect::<Vec<_>>())?;
                }
            }
        }
        writer.finish().map(drop).map_err(Error::Write)
    }

    /// Shows `visit` these clauses as the files write them, without repeats.
    pub(crate) fn each_named(
        &self,
        clauses: impl IntoIterator<Item = ClauseId>,
        mut visit: impl FnMut(ClauseId, &[i32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut additions, mut literals) = (self.log.additions(), Vec::new());
        let mut names = self.clause_names();
        clauses.into_iter().try_for_each(|clause| {
            literals.clear();
            literals.extend(names.at(clause)?.of_all(additions.get(clause)?.literals));
            visit(clause, &literals)
        })
    }
}
