//! The two passes over DRAT, DPR, DSR or FRAT.
//!
//! The first is the elaborator's forward pass, and drops what a whole run would not act on: ignored
//! and absent deletions, and all that follows the first conflict. What is left means the same under
//! the paper's strict reading, so the parts are checked by that.
//!
//! The spool is binary DRAT that starts with the formula. Before its literals each step has the key
//! of its clause, so the second pass need not match deletions again.

use std::io;

use drat2lrat_elaborator::{
    self as elaborator, DratWriter, Encoding, Format, Input, Options, Step, StepKind,
};

use super::cutter::{Cutter, PartWriter};
use super::plan::work_of_search;
use super::survey::Survey;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::rewrite::origins::Origin;
use crate::rewrite::spool::{Draft, Spool};
use crate::rewrite::walk::{self, Named};

/// The first pass: spools the formula and the steps that count. Returns the number of clauses.
pub fn survey(
    formula: Named<'_>,
    proof: Named<'_>,
    options: &Options,
    spool: &mut Spool,
    survey: &mut Survey,
    control: &Control,
) -> Result<u64> {
    let names = [formula.name.clone(), proof.name.clone()];
    let (mut writer, mut keyed) = (DratWriter::new(spool, Encoding::Binary), Vec::new());
    let (witnesses, mut has_witness, mut live) = (options.format.witnesses(), false, 0);
    let replayed = elaborator::replay(formula, proof, options, control, |step| {
        let (number, position) = (step.step, step.position);
        if number > 0 {
            survey.count(step.kind, Origin { number, position })?;
        }
        if number > 0 && step.kind == StepKind::Add {
            survey.plan.add_search(live);
            has_witness |= witnesses.clause(step.literals).len() < step.literals.len();
        }
        live = match step.kind {
            StepKind::Add => live + 1,
            StepKind::Delete => live - 1,
        };
        keyed.clear();
        keyed.push(i32::try_from(step.key + 1).or(Err(io::ErrorKind::OutOfMemory))?);
        keyed.extend(step.literals);
        writer.step(step.kind, &keyed)
    });
    let summary = replayed.map_err(|error| match error {
        elaborator::Error::Write(labelled) => labelled.into(),
        _ => Error::of_elaborator(error, |input| {
            names[usize::from(input == Some(Input::Proof))].clone()
        }),
    })?;
    writer.finish()?;

    survey.split.format = match options.format {
        Format::Frat if !has_witness => Format::Drat,
        format => format.without_ids(),
    };
    survey.split.ignored_deletions = summary.ignored_deletions;
    survey.split.reaches_conflict = summary.conflict != elaborator::Conflict::None;
    survey.split.likely_cause = summary.suspicion.map(|suspicion| suspicion.to_string());
    Ok(summary.clauses)
}

/// Visits what the first pass has spooled: each key with its step, and whether that is a clause of
/// the formula, which has so many.
pub fn walk_spool(
    spool: Named<'_>,
    clauses: u64,
    control: &Control,
    mut visit: impl FnMut(u64, Step<'_>, bool) -> Result<()>,
) -> Result<()> {
    let ending = walk::drat(spool, Format::Drat, control, |step, origin| {
        let (key, literals) = step.literals.split_first().unwrap_or((&0, &[]));
        let step = Step { literals, ..step };
        visit(key.unsigned_abs().into(), step, origin.number <= clauses)
    });
    ending?.accept(false, control).map(drop)
}

/// The second pass.
pub fn cut(
    spool: Named<'_>,
    (format, clauses): (Format, u64),
    cutter: &mut Cutter<DratWriter<Draft<'static>>, impl Iterator<Item = Origin>>,
    control: &Control,
) -> Result<()> {
    walk_spool(spool, clauses, control, |key, step, is_original| {
        if is_original {
            cutter.live.insert(key, step.literals);
            return Ok(());
        } else if step.kind == StepKind::Add {
            cutter.before_step(work_of_search(cutter.live.count()))?;
            (cutter.live).insert(key, format.witnesses().clause(step.literals));
        } else {
            cutter.before_step(0)?;
            cutter.live.remove(key);
        }
        Ok(cutter.writer.step(step.kind, step.literals)?)
    })
}

impl PartWriter for DratWriter<Draft<'static>> {
    const SORTS_CLAUSES: bool = true;

    fn start(file: Draft<'static>, _: Format, _: u64) -> Self {
        DratWriter::new(file, Encoding::Binary)
    }

    fn finish(self) -> io::Result<Draft<'static>> {
        DratWriter::finish(self)
    }
}
