//! LRAT as DRAT and as GRIT. Both need the literals behind an id, so they keep the live clauses.

use std::io::{self, Write};

use anyhow::{Result, bail};
use drat2lrat_elaborator::{DratWriter, Encoding, LratStep, LratWriter, StepKind};
use hashbrown::{HashMap, HashSet};

use super::Origin;
use super::steps::{BadStep, Formula};

/// The live clauses, by id.
struct Clauses(HashMap<u64, Box<[i32]>>);

impl Clauses {
    fn new(formula: &Formula) -> Self {
        Clauses((1..).zip(formula.iter().cloned()).collect())
    }

    fn add(&mut self, id: u64, literals: &[i32], origin: Origin) -> Result<()> {
        if self.0.insert(id, literals.into()).is_some() {
            bail!(BadStep::id_in_use(origin, literals, id));
        }
        Ok(())
    }
}

/// Drops the hints, and names deleted clauses by their literals.
pub struct ToDrat<W> {
    live: Clauses,
    writer: DratWriter<W>,
}

impl<W: Write> ToDrat<W> {
    pub fn new(formula: &Formula, out: W, encoding: Encoding) -> Self {
        ToDrat {
            live: Clauses::new(formula),
            writer: DratWriter::new(out, encoding),
        }
    }

    pub fn step(&mut self, step: LratStep<'_>, origin: Origin) -> Result<()> {
        match step {
            LratStep::Add { id, literals, .. } => {
                self.live.add(id, literals, origin)?;
                self.writer.step(StepKind::Add, literals)?;
            }
            LratStep::Delete { ids } => {
                for clause in ids.iter().filter_map(|id| self.live.0.remove(id)) {
                    self.writer.step(StepKind::Delete, &clause)?;
                }
            }
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<W> {
        self.writer.finish()
    }
}

/// Repeats the originals, and keeps of each lemma's hints the units and the conflict.
///
/// A RAT step without candidates has no negative hint, so only following the hints can tell it
/// from a RUP step. Tautologies are left out: they are never unit, and without hints they would
/// read as originals.
pub struct ToGrit<W> {
    live: Clauses,
    tautologies: HashSet<u64>,
    /// The literals that are false while one lemma's hints are followed.
    falsified: HashSet<i32>,
    writer: LratWriter<W>,
}

impl<W: Write> ToGrit<W> {
    pub fn new(formula: &Formula, out: W) -> io::Result<Self> {
        let mut writer = LratWriter::grit(out);
        for (literals, id) in formula.iter().zip(1..) {
            writer.step(LratStep::Add {
                id,
                literals,
                hints: &[],
            })?;
        }
        Ok(ToGrit {
            live: Clauses::new(formula),
            tautologies: HashSet::new(),
            falsified: HashSet::new(),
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
                match &self.chain(literals, hints, origin)?[..] {
                    [] => drop(self.tautologies.insert(id)),
                    hints => self.writer.step(LratStep::Add {
                        id,
                        literals,
                        hints,
                    })?,
                }
                self.live.add(id, literals, origin)
            }
            LratStep::Delete { ids } => {
                let is_written =
                    |id: &u64| self.live.0.remove(id).is_some() && !self.tautologies.remove(id);
                match &Vec::from_iter(ids.iter().copied().filter(is_written))[..] {
                    [] => Ok(()),
                    ids => Ok(self.writer.step(LratStep::Delete { ids })?),
                }
            }
        }
    }

    pub fn finish(self) -> io::Result<W> {
        self.writer.finish()
    }

    /// The hints that are unit in their turn, then the conflict. A tautology has none.
    fn chain(&mut self, lemma: &[i32], hints: &[i64], origin: Origin) -> Result<Vec<i64>> {
        let Self { falsified, .. } = self;
        falsified.clear();
        // Or one long lemma would slow down the clearing for all that follow.
        falsified.shrink_to(4 * (lemma.len() + hints.len()).max(64));
        falsified.extend(lemma);
        let mut chain = Vec::new();
        if lemma.iter().any(|literal| falsified.contains(&-literal)) {
            return Ok(chain);
        }
        for &hint in hints.iter().take_while(|&&hint| hint > 0) {
            let Some(clause) = self.live.0.get(&hint.unsigned_abs()) else {
                bail!(BadStep::dead_hint(origin, lemma, hint));
            };
            if clause.iter().any(|literal| falsified.contains(&-literal)) {
                continue;
            }
            chain.push(hint);
            let mut open = clause.iter().filter(|&lit| !falsified.contains(lit));
            let Some(&unit) = open.next() else {
                return Ok(chain);
            };
            if open.any(|&literal| literal != unit) {
                let reason = format_args!("hint {hint} is not unit");
                bail!(BadStep::new(origin, lemma, reason));
            }
            falsified.insert(-unit);
        }
        let reason = match lemma.first() {
            Some(pivot) => format!("this is a RAT step on {pivot}, and GRIT has no RAT steps"),
            None => "the empty clause's hints reach no conflict".to_owned(),
        };
        bail!(BadStep::new(origin, lemma, reason))
    }
}
