//! The two passes over a DRAT proof.
//!
//! The first drops what a whole run would not act on: ignored and absent deletions, and all that
//! follows the first conflict. What is left means the same under the paper's strict reading, so
//! the parts are checked by that, and no part has to guess which deletions to ignore.

use std::io;
use std::mem;

use anyhow::Result;
use drat2lrat_elaborator::{DratWriter, Encoding, Input, StepKind, Warning};

use super::Survey;
use super::cutter::{Cutter, Replay};
use super::forward::{Deletion, Forward, Reasons};
use super::live::LiveFormula;
use crate::convert::{Sink, Spool, for_each_clause, for_each_drat_step, warn, write_formula};
use crate::files::{Finished, Source};

/// What checking a step is likely to cost. Propagation gets dearer as the formula grows, but far
/// from every clause takes part in it.
fn work(kind: StepKind, formula: &LiveFormula) -> u64 {
    match kind {
        StepKind::Add => 1 + formula.distinct().isqrt() as u64,
        StepKind::Delete => 0,
    }
}

/// The first pass: spools the steps that count, and adds up their work.
pub fn survey(
    formula: Source,
    proof: Source,
    reasons: Reasons,
    spool: &mut Spool,
    survey: &mut Survey,
) -> Result<()> {
    let mut forward = Forward::new(reasons);
    warn(for_each_clause(formula, Input::Formula, |clause| {
        forward.add(clause)
    })?);
    let mut writer = DratWriter::new(spool, Encoding::Binary);
    for_each_drat_step(proof, |step, origin| {
        if forward.has_conflict() {
            return Ok(());
        }
        let work = work(step.kind, forward.formula());
        match step.kind {
            StepKind::Add => forward.add(step.literals),
            StepKind::Delete => match forward.delete(step.literals) {
                Deletion::Honoured => {}
                Deletion::Ignored => {
                    survey.tally.ignored_deletions += 1;
                    return Ok(());
                }
                Deletion::Absent => {
                    warn([Warning::AbsentDeletion {
                        step: origin.step,
                        position: origin.position,
                        clause: step.literals.to_vec(),
                    }]);
                    return Ok(());
                }
            },
        }
        writer.step(step.kind, step.literals)?;
        Ok(survey.count(step.kind, work, origin)?)
    })?;
    writer.finish()?;
    survey.tally.refutes = forward.has_conflict();
    Ok(())
}

/// The second pass: cuts the spooled steps into parts.
pub fn cut(
    formula: Source,
    steps: Source,
    (mut cutter, first): (Cutter, Sink),
) -> Result<Vec<Finished>> {
    let mut replay = DratReplay {
        live: LiveFormula::default(),
        writer: DratWriter::new(first, Encoding::Binary),
    };
    for_each_clause(formula, Input::Formula, |clause| {
        replay.live.add(clause);
    })?;
    for_each_drat_step(steps, |step, _| {
        cutter.before_step(work(step.kind, &replay.live), &mut replay)?;
        let DratReplay { live, writer } = &mut replay;
        if step.kind == StepKind::Add {
            live.add(step.literals);
        } else if let Some(slot) = live.find(step.literals) {
            live.remove(slot);
            live.close_holes();
        }
        Ok(writer.step(step.kind, step.literals)?)
    })?;
    cutter.finish(replay)
}

struct DratReplay {
    live: LiveFormula,
    writer: DratWriter<Sink>,
}

impl Replay for DratReplay {
    fn cut(&mut self, formula: &mut Sink, next: Sink) -> io::Result<Sink> {
        write_formula(self.live.iter(), formula)?;
        mem::replace(&mut self.writer, DratWriter::new(next, Encoding::Binary)).finish()
    }

    fn finish(self) -> io::Result<Sink> {
        self.writer.finish()
    }
}
