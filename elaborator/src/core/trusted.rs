//! The trusted clauses that a core needs.
//!
//! In the LRAT proof they are no lemmas. They extend the formula, and have the ids after it and the
//! assumptions.

use std::io::{self, BufWriter, Write};

use hashbrown::HashSet;

use super::{Core, CoreClause};
use crate::data::clause::ClauseId;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;

impl Core<'_> {
    /// Shows `visit` the trusted clauses that are in the core, in their order. The `id` of each is
    /// its number among the proof's `t` steps, counted from 1.
    pub fn visit_trusted(&self, mut visit: impl FnMut(CoreClause<'_>)) -> Result<(), Error> {
        self.for_each_trusted(|id, literals| {
            visit(CoreClause {
                id,
                literals,
                witness: &[],
            });
            Ok(())
        })
    }

    /// Writes the trusted clauses that are in the core, in their order, as DIMACS. Before each
    /// stands the comment `c trusted step N`, with its number among the proof's `t` steps.
    pub fn write_trusted(&self, out: impl Write) -> Result<(), Error> {
        let mut variables = self.proof.summary.variables;
        self.visit_trusted(|clause| {
            let names = clause.literals.iter().map(|it| it.unsigned_abs().into());
            variables = names.fold(variables, u64::max);
        })?;
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let clauses = self.statistics.trusted_clauses;
        writeln!(out, "p cnf {variables} {clauses}").map_err(Error::Write)?;
        self.for_each_trusted(|number, literals| {
            writeln!(out, "c trusted step {number}")?;
            (literals.iter()).try_for_each(|literal| write!(out, "{literal} "))?;
            writeln!(out, "0")
        })?;
        out.flush().map_err(Error::Write)
    }

    fn for_each_trusted(
        &self,
        mut visit: impl FnMut(u64, &[i32]) -> io::Result<()>,
    ) -> Result<(), Error> {
        let mut numbers = self.trusted_numbers();
        self.proof.each_named(self.trusted(), |_, literals| {
            let number = numbers.next().expect("each trusted clause has a number");
            visit(number, literals).map_err(Error::Write)
        })
    }

    /// The trusted clauses that are in the core, ascending.
    pub(crate) fn trusted(&self) -> impl Iterator<Item = ClauseId> {
        (self.proof.trusted.iter()).filter(|&clause| self.members.contains(clause))
    }

    /// Their numbers among the `t` steps.
    pub(crate) fn trusted_numbers(&self) -> impl Iterator<Item = u64> {
        let numbered = self.proof.trusted.numbered();
        numbered.filter_map(|(clause, number)| self.members.contains(clause).then_some(number))
    }

    /// Whether a trusted clause of the core holds a literal that an earlier RAT, PR or SR step of the
    /// core touches, so that it could be a candidate of that step.
    pub(crate) fn touches_later_trusted_clause(
        &self,
        monitor: &dyn Monitor,
    ) -> Result<bool, Error> {
        if self.statistics.rat_lemmas == 0 || self.statistics.trusted_clauses == 0 {
            return Ok(false);
        }
        // A variable may be freed and numbered anew in between, so the literals go by their names.
        let (mut names, mut touched) = (self.proof.clause_names(), HashSet::new());
        let mut is_found = false;
        self.for_each_lemma(monitor, |record| {
            let names = names.at(record.lemma)?;
            touched.extend(record.justification.touched().map(|lit| names.of(lit)));
            is_found |= self.proof.trusted.contains(record.lemma)
                && (names.of_all(record.literals)).any(|literal| touched.contains(&literal));
            Ok(())
        })?;
        Ok(is_found)
    }
}
