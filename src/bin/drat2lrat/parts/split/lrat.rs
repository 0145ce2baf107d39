//! The two passes over an LRAT or GRIT proof.
//!
//! The clauses of a part's formula have the ids 1, 2, …, so each part is renumbered. A step that
//! is invalid stays invalid in the same way, and is left for the part's checker to refuse.

use std::io;
use std::mem;

use anyhow::Result;
use drat2lrat_elaborator::{Encoding, Input, LratStep, LratWriter, StepKind};
use hashbrown::HashMap;

use super::Survey;
use super::cutter::{Cutter, Replay};
use crate::convert::{
    Format, Sink, Spool, Until, for_each_clause, for_each_hinted_step, from_grit, read_formula,
    warn, write_formula,
};
use crate::files::{Finished, Source};

/// What checking a step costs: a little for each of its numbers.
fn work(step: LratStep<'_>) -> u64 {
    match step {
        LratStep::Add {
            literals, hints, ..
        } => (1 + literals.len() + hints.len()) as u64,
        LratStep::Delete { .. } => 0,
    }
}

/// The first pass: spools the steps up to the empty clause as LRAT, and adds up their work.
pub fn survey(
    formula: Source,
    proof: Source,
    format: Format,
    spool: &mut Spool,
    survey: &mut Survey,
) -> Result<()> {
    let mut writer = LratWriter::new(spool, Encoding::Binary, 0);
    let visit = |step: LratStep<'_>, origin| {
        let kind = match step {
            LratStep::Add { .. } => StepKind::Add,
            LratStep::Delete { .. } => StepKind::Delete,
        };
        survey.tally.refutes |= matches!(step, LratStep::Add { literals: [], .. });
        writer.step(step)?;
        Ok(survey.count(kind, work(step), origin)?)
    };
    if format == Format::Grit {
        let (formula, warnings) = read_formula(formula)?;
        warn(warnings);
        from_grit::for_each_step_keeping_originals(&formula, proof, visit)?;
    } else {
        warn(for_each_clause(formula, Input::Formula, |_| {})?);
        for_each_hinted_step(proof, format, Until::EmptyClause, visit)?;
    }
    writer.finish()?;
    Ok(())
}

/// The second pass: cuts the spooled steps into parts.
pub fn cut(
    formula: Source,
    steps: Source,
    (mut cutter, first): (Cutter, Sink),
) -> Result<Vec<Finished>> {
    let mut replay = LratReplay {
        live: HashMap::new(),
        last_id: 0,
        writer: LratWriter::new(first, Encoding::Binary, 0),
    };
    for_each_clause(formula, Input::Formula, |clause| {
        replay.enter(replay.last_id + 1, clause);
    })?;
    for_each_hinted_step(steps, Format::Lrat, Until::End, |step, _| {
        cutter.before_step(work(step), &mut replay)?;
        Ok(replay.apply(step)?)
    })?;
    cutter.finish(replay)
}

struct Clause {
    /// Its id in the current part.
    id: u64,
    literals: Box<[i32]>,
}

struct LratReplay {
    /// By their ids in the whole proof.
    live: HashMap<u64, Clause>,
    /// The last id that the current part has given out.
    last_id: u64,
    writer: LratWriter<Sink>,
}

impl LratReplay {
    fn apply(&mut self, step: LratStep<'_>) -> io::Result<()> {
        match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                let hints = &self.renumber(hints);
                let id = self.enter(id, literals);
                self.writer.step(LratStep::Add {
                    id,
                    literals,
                    hints,
                })
            }
            LratStep::Delete { ids } => {
                let deleted = ids.iter().filter_map(|id| self.live.remove(id));
                let ids = &Vec::from_iter(deleted.map(|clause| clause.id));
                self.writer.step(LratStep::Delete { ids })
            }
        }
    }

    /// Returns the part's id for a new clause. An id that is in use gets one that is in use.
    fn enter(&mut self, id: u64, literals: &[i32]) -> u64 {
        let clause = self.live.entry(id).or_insert_with(|| {
            self.last_id += 1;
            Clause {
                id: self.last_id,
                literals: literals.into(),
            }
        });
        clause.id
    }

    /// The hints under the part's ids. One that is not live gets an id that is not yet live.
    fn renumber(&self, hints: &[i64]) -> Vec<i64> {
        let renumber = |hint: &i64| {
            let clause = self.live.get(&hint.unsigned_abs());
            let id = clause.map_or(self.last_id + 1, |clause| clause.id);
            hint.signum() * id.cast_signed()
        };
        let units = hints.iter().take_while(|&&hint| hint > 0).count();
        let (units, rest) = hints.split_at(units);

        // Ids may come in any order, so the new ones may order the RAT candidates differently.
        let mut candidates = Vec::from_iter(rest.chunk_by(|_, &next| next > 0));
        let ascended = candidates.is_sorted_by(|one, next| -one[0] < -next[0]);
        candidates.sort_by_key(|candidate| -renumber(&candidate[0]));
        if !ascended {
            candidates.reverse();
        }
        let reordered = units.iter().chain(candidates.into_iter().flatten());
        reordered.map(renumber).collect()
    }
}

impl Replay for LratReplay {
    fn cut(&mut self, formula: &mut Sink, next: Sink) -> io::Result<Sink> {
        let mut clauses = Vec::from_iter(self.live.values_mut());
        clauses.sort_unstable_by_key(|clause| clause.id);
        for (clause, id) in clauses.iter_mut().zip(1..) {
            clause.id = id;
        }
        self.last_id = clauses.len() as u64;
        write_formula(clauses.iter().map(|clause| &*clause.literals), formula)?;
        let next = LratWriter::new(next, Encoding::Binary, self.last_id);
        mem::replace(&mut self.writer, next).finish()
    }

    fn finish(self) -> io::Result<Sink> {
        self.writer.finish()
    }
}
