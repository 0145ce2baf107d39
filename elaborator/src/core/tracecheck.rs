//! The resolution graph of a core, in the TraceCheck format.

use std::io::Write;

use hashbrown::HashSet;

use super::Core;
use crate::format::ProofWriter;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;
use crate::step::{Encoding, Format, ProofStep};

impl Core<'_> {
    /// Writes a line `id literals 0 antecedents 0` for each clause and lemma of the core, with
    /// the ids of the LRAT proof. A RAT step's antecedents are its hints without the candidates.
    pub fn write_tracecheck(&self, out: impl Write, monitor: &dyn Monitor) -> Result<(), Error> {
        // Such a line is an addition of text LRAT.
        let mut writer = ProofWriter::new(out, Format::Lrat, Encoding::Text);
        let mut line = |id: u32, literals: &[i32], hints: &[i64]| {
            let step = ProofStep::add(literals)
                .with_id(id.into())
                .with_hints(hints);
            writer.step(step).map_err(Error::Write)
        };

        let proof = self.proof;
        proof.each_named(self.originals(), |clause, literals| {
            line(clause.0, literals, &[])
        })?;
        proof.each_named(self.trusted(), |clause, literals| {
            line(self.id(clause), literals, &[])
        })?;
        // The LRAT proof derives a clause again if it repeats a literal.
        let repeating = self.originals().filter(|&clause| !proof.keeps_id(clause));
        proof.each_named(repeating, |clause, literals| {
            line(self.id(clause), literals, &[clause.0.into()])
        })?;
        let (mut literals, mut antecedents) = (Vec::new(), Vec::new());
        let mut names = proof.clause_names();
        self.for_each_lemma(monitor, |record| {
            if proof.trusted.contains(record.lemma) {
                return Ok(());
            }
            let (prefix, groups) = record.justification.parts();
            let hints = prefix.iter().chain(groups.flat_map(|group| &group[1..]));
            antecedents.clear();
            antecedents.extend(hints.map(|&hint| i64::from(self.id(hint))));
            if record.justification.pivot.is_some() {
                let mut seen = HashSet::new();
                antecedents.retain(|&id| seen.insert(id));
            }
            literals.clear();
            let names = names.at(record.lemma)?;
            literals.extend(record.pivot_first().map(|lit| names.of(lit)));
            line(self.id(record.lemma), &literals, &antecedents)
        })?;
        writer.finish().map(drop).map_err(Error::Write)
    }
}
