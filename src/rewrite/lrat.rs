//! LRAT, LPR and LSR without their hints, and LRAT as GRIT.

use std::io::{self, Write};

use drat2lrat_elaborator::{DratWriter, Encoding, Format, LratStep, LratWriter, StepKind};
use hashbrown::HashSet;

use super::clauses::LiveClauses;
use super::hints::{self, Assignment, Effect};
use super::origins::Origin;
use super::witness;
use crate::error::Result;

/// Drops the hints, and names deleted clauses by their literals.
pub struct ToDrat<W> {
    pub live: LiveClauses,
    /// That of the steps, and the one to write.
    formats: (Format, Format),
    writer: DratWriter<W>,
}

impl<W: Write> ToDrat<W> {
    pub fn new(live: LiveClauses, formats: (Format, Format), out: W, encoding: Encoding) -> Self {
        let writer = DratWriter::new(out, encoding);
        ToDrat {
            live,
            formats,
            writer,
        }
    }

    pub fn step(&mut self, step: LratStep<'_>, origin: Origin) -> Result<()> {
        match step {
            LratStep::Add { id, literals, .. } => self.add(id, literals, origin),
            LratStep::Delete { ids } => ids.iter().try_for_each(|&id| self.delete(id)),
        }
    }

    pub fn add(&mut self, id: u64, literals: &[i32], origin: Origin) -> Result<()> {
        let clause = self.formats.0.witnesses().clause(literals);
        (self.live.insert(id, clause)).ok_or_else(|| origin.id_in_use(literals, id))?;
        let lemma = witness::lemma(literals, self.formats, origin)?;
        Ok(self.writer.step(StepKind::Add, &lemma)?)
    }

    pub fn delete(&mut self, id: u64) -> Result<()> {
        if let Some(clause) = self.live.remove(id) {
            let literals = witness::clause(&clause.literals, self.formats.1);
            self.writer.step(StepKind::Delete, &literals)?;
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        self.writer.finish().map(drop)
    }
}

/// Repeats the originals, and keeps of each lemma's hints the units and the conflict.
///
/// A RAT step without candidates has no negative hint, so only following the hints can tell it
/// from a RUP step. Tautologies are left out: they are never unit, and without hints they would
/// read as originals.
pub struct ToGrit<W> {
    live: LiveClauses,
    from: Format,
    tautologies: HashSet<u64>,
    assignment: Assignment,
    writer: LratWriter<W>,
}

impl<W: Write> ToGrit<W> {
    pub fn new(mut formula: LiveClauses, from: Format, out: W) -> io::Result<Self> {
        let mut writer = LratWriter::grit(out);
        for (literals, id) in formula.renumber().into_iter().zip(1..) {
            writer.step(LratStep::Add {
                id,
                literals,
                hints: &[],
            })?;
        }
        Ok(ToGrit {
            live: formula,
            from,
            tautologies: HashSet::new(),
            assignment: Assignment::default(),
            writer,
        })
    }

    pub fn step(&mut self, step: LratStep<'_>, origin: Origin) -> Result<()> {
        match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                let literals = &witness::lemma(literals, (self.from, Format::Grit), origin)?;
                if self.assignment.start(literals) {
                    let hints = &self.chain(literals, hints, origin)?;
                    self.writer.step(LratStep::Add {
                        id,
                        literals,
                        hints,
                    })?;
                } else {
                    self.tautologies.insert(id);
                }
                let added = self.live.insert(id, &**literals).map(drop);
                added.ok_or_else(|| origin.id_in_use(literals, id))
            }
            LratStep::Delete { ids } => {
                let is_written =
                    |id: &u64| self.live.remove(*id).is_some() && !self.tautologies.remove(id);
                match &Vec::from_iter(ids.iter().copied().filter(is_written))[..] {
                    [] => Ok(()),
                    ids => Ok(self.writer.step(LratStep::Delete { ids })?),
                }
            }
        }
    }

    pub fn finish(self) -> io::Result<()> {
        self.writer.finish().map(drop)
    }

    /// The hints that are unit in their turn, then the conflict.
    fn chain(&mut self, lemma: &[i32], hints: &[i64], origin: Origin) -> Result<Vec<i64>> {
        let mut chain = Vec::new();
        for &hint in hints::groups(hints).0 {
            let clause = self.live.get(hint.unsigned_abs());
            let clause = clause.ok_or_else(|| origin.dead_hint(lemma, hint))?;
            match self.assignment.follow(&clause.literals) {
                Effect::Satisfied => {}
                Effect::Unit => chain.push(hint),
                Effect::Conflict => {
                    chain.push(hint);
                    return Ok(chain);
                }
                Effect::NotUnit => {
                    return Err(origin.refuse(lemma, format!("hint {hint} is not unit")));
                }
            }
        }
        let reason = match lemma.first() {
            Some(pivot) => format!("this is a RAT step on {pivot}, and GRIT has no RAT steps"),
            None => "the empty clause's hints reach no conflict".to_owned(),
        };
        Err(origin.refuse(lemma, reason))
    }
}
