//! The resolution graph of a core, in the TraceCheck format.

use std::io::Write;

use hashbrown::HashSet;

use super::drat::pivot_first;
use crate::format::{CHUNK, push_decimal};
use crate::lit::Lit;
use crate::store::ClauseId;
use crate::{Core, Error, Monitor};

impl Core<'_> {
    /// Writes a line `id literals 0 antecedents 0` for each clause and lemma of the core, with
    /// the ids of the LRAT proof. A RAT step's antecedents are its hints without the candidates.
    pub fn write_tracecheck(
        &self,
        mut out: impl Write,
        monitor: &dyn Monitor,
    ) -> Result<(), Error> {
        let mut buffer = Vec::new();
        let mut line = |id: u32, clause: ClauseId, pivot: Option<Lit>, antecedents: &[u32]| {
            push_decimal(&mut buffer, id);
            for lit in pivot_first(&self.proof.store[clause], pivot) {
                push_decimal(&mut buffer, self.proof.name(lit));
            }
            buffer.extend_from_slice(b"0 ");
            antecedents
                .iter()
                .for_each(|&id| push_decimal(&mut buffer, id));
            buffer.extend_from_slice(b"0\n");
            if buffer.len() >= CHUNK {
                out.write_all(&buffer).map_err(Error::Write)?;
                buffer.clear();
            }
            Ok(())
        };

        for clause in self.originals() {
            line(clause.0, clause, None, &[])?;
        }
        // The LRAT proof derives a clause again if it repeats a literal.
        for clause in self
            .originals()
            .filter(|&clause| self.id(clause) != clause.0)
        {
            line(self.id(clause), clause, None, &[clause.0])?;
        }
        let mut antecedents = Vec::new();
        self.for_each_lemma(monitor, |record| {
            let (shared, candidates) = record.justification.parts();
            let hints = shared
                .iter()
                .chain(candidates.flat_map(|candidate| &candidate[1..]));
            antecedents.clear();
            antecedents.extend(hints.map(|&hint| self.id(hint)));
            if record.justification.pivot.is_some() {
                let mut seen = HashSet::new();
                antecedents.retain(|&id| seen.insert(id));
            }
            line(
                self.id(record.lemma),
                record.lemma,
                record.justification.pivot,
                &antecedents,
            )
        })?;
        out.write_all(&buffer)
            .and_then(|()| out.flush())
            .map_err(Error::Write)
    }
}
