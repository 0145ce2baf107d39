//! Sets of clauses as text: the unsatisfiable core, and the clauses that are live.

use std::io::{self, Write};

use crate::store::ClauseId;
use crate::{Core, Encoding, Error, Header, Proof, StepKind};
use crate::{DimacsWriter, DratWriter};

/// A point in a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// Before the first step.
    Start,
    /// After the step that brings the first conflict, or else after the last one.
    End,
}

impl Core<'_> {
    /// Writes the formula's clauses that are in the core, in their order, as DIMACS.
    pub fn write_formula(&self, out: impl Write) -> Result<(), Error> {
        let header = Header {
            variables: self.proof.summary.variables,
            clauses: self.statistics().clauses,
        };
        let mut writer = DimacsWriter::new(out, header);
        self.proof
            .each_named(self.originals(), |clause| writer.clause(clause))
            .and_then(|()| writer.finish().map(drop))
            .map_err(Error::Write)
    }

    /// The formula's clauses that are outside the core, ascending.
    pub(crate) fn unused(&self) -> impl Iterator<Item = ClauseId> {
        ClauseId::each(self.proof.originals()).filter(|&clause| !self.members.contains(clause))
    }

    /// The formula's clauses that are in the core, ascending.
    pub(crate) fn originals(&self) -> impl Iterator<Item = ClauseId> {
        self.members
            .iter()
            .take_while(|&clause| clause < self.proof.lemmas.start)
    }
}

impl Proof {
    /// Writes the clauses that are live at `moment`, a clause a line and with no header.
    /// A clause whose deletion is ignored stays live.
    pub fn write_active(&self, out: impl Write, moment: Moment) -> Result<(), Error> {
        let live = match moment {
            Moment::Start => ClauseId::each(self.originals()).collect(),
            Moment::End => self.live_at(self.store.end()),
        };
        let mut writer = DratWriter::new(out, Encoding::Text);
        self.each_named(live, |clause| writer.step(StepKind::Add, clause))
            .and_then(|()| writer.finish().map(drop))
            .map_err(Error::Write)
    }

    /// The clauses of the formula and the proof that are live just before `moment` is added.
    pub(crate) fn live_at(&self, moment: ClauseId) -> Vec<ClauseId> {
        let deaths = self.deaths();
        ClauseId::each(ClauseId(1)..moment)
            .filter(|clause| deaths[clause.index()] > moment)
            .collect()
    }

    fn each_named(
        &self,
        clauses: impl IntoIterator<Item = ClauseId>,
        mut visit: impl FnMut(&[i32]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut literals = Vec::new();
        clauses.into_iter().try_for_each(|clause| {
            literals.clear();
            literals.extend(self.named(clause));
            visit(&literals)
        })
    }
}
