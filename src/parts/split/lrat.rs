//! The two passes over LRAT, LPR, LSR or GRIT.
//!
//! The clauses of a part's formula have the ids 1, 2, …, so each part is renumbered. A step that
//! is invalid stays invalid in the same way, and is left for the part's checker to refuse.

use std::io;

use drat2lrat_elaborator::{Encoding, Format, Input, LratStep, LratWriter, StepKind};

use super::cutter::{Cutter, PartWriter};
use super::survey::Survey;
use crate::control::Control;
use crate::error::Result;
use crate::rewrite::clauses::LiveClauses;
use crate::rewrite::grit::Translator;
use crate::rewrite::hints;
use crate::rewrite::origins::Origin;
use crate::rewrite::spool::{Draft, Spool};
use crate::rewrite::walk::{self, Named};

/// What checking a step costs: a little for each of its numbers.
fn work(step: LratStep<'_>) -> u64 {
    match step {
        LratStep::Add {
            literals, hints, ..
        } => (1 + literals.len() + hints.len()) as u64,
        LratStep::Delete { .. } => 0,
    }
}

/// The first pass: spools the steps up to the empty clause.
pub fn survey(
    formula: Named<'_>,
    proof: Named<'_>,
    format: Format,
    spool: &mut Spool,
    survey: &mut Survey,
    control: &Control,
) -> Result<()> {
    survey.split.format = format.certificate();
    let mut writer = LratWriter::new(spool, Encoding::Binary, 0).with_format(format.certificate());
    let visit = |step: LratStep<'_>, origin| {
        let kind = match step {
            LratStep::Add { .. } => StepKind::Add,
            LratStep::Delete { .. } => StepKind::Delete,
        };
        survey.split.reaches_conflict |= matches!(step, LratStep::Add { literals: [], .. });
        survey.plan.add_work(work(step));
        writer.step(step)?;
        Ok(survey.count(kind, origin)?)
    };
    if format == Format::Grit {
        let translator = Translator::new(&mut LiveClauses::read(formula, control)?);
        translator.keeping_originals(proof, control, visit)?;
    } else {
        let mut has_empty_clause = false;
        walk::clauses(formula, Input::Formula, control, |clause| {
            has_empty_clause |= clause.is_empty();
            Ok(())
        })?;
        let suspicion = walk::lrat(proof, format, control, visit)?;
        survey.split.likely_cause = suspicion.map(|suspicion| suspicion.to_string());
        survey.split.reaches_conflict |= has_empty_clause;
    }
    writer.finish()?;
    Ok(())
}

/// The second pass.
pub fn cut(
    spool: Named<'_>,
    format: Format,
    cutter: &mut Cutter<LratWriter<Draft<'static>>, impl Iterator<Item = Origin>>,
    control: &Control,
) -> Result<()> {
    let walked = walk::lrat(spool, format, control, |step, _| {
        cutter.before_step(work(step))?;
        let Cutter { live, writer, .. } = cutter;
        Ok(match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                let hints = &renumber(hints, id, live);
                // An id that is in use gets one that is in use.
                let new_id = live.insert(id, format.witnesses().clause(literals));
                let id = new_id.or_else(|| Some(live.get(id)?.new_id));
                writer.step(LratStep::Add {
                    id: id.expect("the id is live"),
                    literals,
                    hints,
                })
            }
            LratStep::Delete { ids } => {
                let deleted = ids.iter().filter_map(|&id| live.remove(id));
                let ids = &Vec::from_iter(deleted.map(|clause| clause.new_id));
                writer.step(LratStep::Delete { ids })
            }
        }?)
    });
    walked.map(drop)
}

/// The hints of the lemma `own_id` under the part's ids. In LSR a lemma may be its own candidate.
/// Any other id that is not live gets one that is not yet.
fn renumber(hints: &[i64], own_id: u64, live: &LiveClauses) -> Vec<i64> {
    let mut renumbered = Vec::from_iter(hints.iter().map(|hint| {
        let id = hint.unsigned_abs();
        let unused = live.next_new_id() + u64::from(id != own_id);
        hint.signum() * (live.get(id).map_or(unused, |clause| clause.new_id)).cast_signed()
    }));
    hints::sort_groups(&mut renumbered);
    renumbered
}

impl PartWriter for LratWriter<Draft<'static>> {
    const SORTS_CLAUSES: bool = false;

    fn start(file: Draft<'static>, format: Format, clauses: u64) -> Self {
        LratWriter::new(file, Encoding::Binary, clauses).with_format(format)
    }

    fn finish(self) -> io::Result<Draft<'static>> {
        LratWriter::finish(self)
    }
}
