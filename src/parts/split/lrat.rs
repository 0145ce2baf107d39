//! The two passes over LRAT, LPR, LSR or GRIT.
//!
//! The clauses of a part's formula have the ids 1, 2, …, so each part is renumbered. A step that
//! is invalid stays invalid in the same way, and is left for the part's checker to refuse.

use std::{io, mem};

use drat2lrat_elaborator::{
    DimacsWriter, Encoding, Format, Header, Input, LratStep, LratWriter, StepKind,
};

use super::cutter::{Cutter, PartWriter};
use super::survey::Survey;
use crate::control::Control;
use crate::error::Result;
use crate::io::output::Finished;
use crate::rewrite::clauses::LiveClauses;
use crate::rewrite::grit::Translator;
use crate::rewrite::hints;
use crate::rewrite::spool::Draft;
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
    survey: &mut Survey,
    control: &Control,
) -> Result<()> {
    survey.split.format = format.certificate();
    let mut writer =
        LratWriter::new(&mut survey.steps, Encoding::Binary, 0).with_format(format.certificate());
    let visit = |step: LratStep<'_>, origin| {
        survey.split.count(match step {
            LratStep::Add { .. } => StepKind::Add,
            LratStep::Delete { .. } => StepKind::Delete,
        });
        survey.split.reaches_conflict |= matches!(step, LratStep::Add { literals: [], .. });
        survey.plan.add_work(work(step));
        writer.step(step)?;
        Ok(survey.origins.write(origin)?)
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
        let suspicion = if has_empty_clause {
            // The refutation is complete before its first step.
            survey.split.reaches_conflict = true;
            walk::lrat_in_pieces(proof, format, control, |_, _, _| Ok(()))?.accept(true, control)?
        } else {
            walk::lrat(proof, format, control, visit)?
        };
        survey.split.likely_cause = suspicion.map(|suspicion| suspicion.to_string());
    }
    writer.finish()?;
    Ok(())
}

/// The second pass.
pub fn cut(
    formula: Named<'_>,
    spool: Named<'_>,
    (mut cutter, proof): (Cutter<'_>, Draft<'static>),
) -> Result<Vec<Finished>> {
    let (format, control) = (cutter.directory.format, cutter.control);
    // The first pass has given the warnings.
    let live = LiveClauses::read(formula, &control.share(1))?;
    let mut part = LratPart {
        writer: LratWriter::new(proof, Encoding::Binary, live.count()).with_format(format),
        live,
        format,
    };
    walk::lrat(spool, format, control, |step, _| {
        cutter.before_step(work(step), &mut part)?;
        Ok(part.step(step)?)
    })?;
    cutter.finish(part)
}

struct LratPart {
    live: LiveClauses,
    format: Format,
    writer: LratWriter<Draft<'static>>,
}

impl LratPart {
    fn step(&mut self, step: LratStep<'_>) -> io::Result<()> {
        let LratPart { live, writer, .. } = self;
        match step {
            LratStep::Add {
                id,
                literals,
                hints,
            } => {
                let hints = &renumber(hints, id, live);
                // An id that is in use gets one that is in use.
                let new_id = live
                    .get(id)
                    .map_or(live.next_new_id(), |clause| clause.new_id);
                live.insert(id, self.format.witnesses().clause(literals));
                writer.step(LratStep::Add {
                    id: new_id,
                    literals,
                    hints,
                })
            }
            LratStep::Delete { ids } => {
                let deleted = ids.iter().filter_map(|&id| live.remove(id));
                let ids = &Vec::from_iter(deleted.map(|clause| clause.new_id));
                writer.step(LratStep::Delete { ids })
            }
        }
    }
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

impl PartWriter for LratPart {
    fn cut(&mut self, formula: &mut Draft<'_>, next: Draft<'static>) -> Result<Draft<'static>> {
        let clauses = self.live.renumber();
        let variables = clauses
            .iter()
            .copied()
            .flatten()
            .map(|lit| lit.unsigned_abs());
        let header = Header {
            variables: variables.max().unwrap_or(0).into(),
            clauses: clauses.len() as u64,
        };
        let mut dimacs = DimacsWriter::new(formula, header);
        clauses
            .iter()
            .try_for_each(|clause| dimacs.clause(clause))?;
        dimacs.finish()?;
        let next = LratWriter::new(next, Encoding::Binary, header.clauses).with_format(self.format);
        Ok(mem::replace(&mut self.writer, next).finish()?)
    }

    fn finish(self) -> io::Result<Draft<'static>> {
        self.writer.finish()
    }
}
