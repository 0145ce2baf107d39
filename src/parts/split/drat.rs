//! The two passes over DRAT, DPR, DSR or FRAT.
//!
//! The first is the elaborator's forward pass, and drops what a whole run would not act on: ignored
//! and absent deletions, and all that follows the first conflict. What is left means the same under
//! the paper's strict reading, so the parts are checked by that.
//!
//! The spool is binary DRAT that starts with the formula. Before its literals each step has the key
//! of its clause, so the second pass need not match deletions again.

use std::io::{self, BufRead, BufReader, Write};
use std::mem;

use drat2lrat_elaborator::{
    self as elaborator, DratWriter, Encoding, Format, Input, Options, StepKind, Witnesses,
};

use super::cutter::{Cutter, PartWriter, unreadable};
use super::lines::Lines;
use super::plan::work_of_search;
use super::survey::Survey;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::output::Finished;
use crate::rewrite::origins::Origin;
use crate::rewrite::spool::Draft;
use crate::rewrite::walk::Named;

/// The first pass: spools the formula and the steps that count.
pub fn survey(
    formula: Named<'_>,
    proof: Named<'_>,
    options: &Options,
    survey: &mut Survey,
    control: &Control,
) -> Result<()> {
    let names = [formula.name.clone(), proof.name.clone()];
    let (mut writer, mut keyed) = (
        DratWriter::new(&mut survey.steps, Encoding::Binary),
        Vec::new(),
    );
    let (witnesses, mut has_witness, mut live) = (options.format.witnesses(), false, 0);
    let replayed = elaborator::replay(formula, proof, options, control, |step| {
        let (number, position) = (step.step, step.position);
        if number > 0 {
            survey.split.count(step.kind);
            survey.origins.write(Origin { number, position })?;
        }
        if number > 0 && step.kind == StepKind::Add {
            survey.plan.add_search(live);
            has_witness =
                has_witness || witnesses.clause(step.literals).len() < step.literals.len();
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
    survey.originals = summary.clauses;
    Ok(())
}

/// The second pass, over a spool that starts with so many `originals`. It copies the bytes of the
/// literals as they are.
pub fn cut(
    spool: Named<'_>,
    originals: u64,
    (mut cutter, proof): (Cutter<'_>, Draft<'static>),
) -> Result<Vec<Finished>> {
    let mut writer = DratPart {
        live: Lines::default(),
        originals,
        witnesses: cutter.directory.format.witnesses(),
        proof,
    };
    let (mut spool, mut step) = (BufReader::with_capacity(64 << 10, spool), Vec::new());
    for number in 1.. {
        step.clear();
        spool.read_until(0, &mut step).map_err(unreadable)?;
        let Some((&letter, mut literals)) = step.split_first() else {
            break;
        };
        let code = leb128::read::unsigned(&mut literals);
        let key = code.map_err(|cause| unreadable(io::Error::other(cause)))? as u32 / 2;
        let is_addition = letter == b'a';
        if number > originals {
            let work = is_addition.then(|| work_of_search(writer.live.count()));
            cutter.before_step(work.unwrap_or(0), &mut writer)?;
            writer.proof.write_all(&[letter])?;
            writer.proof.write_all(literals)?;
        }
        match is_addition {
            true => writer.live.add(key, literals),
            false => writer.live.delete(key),
        }
    }
    cutter.finish(writer)
}

struct DratPart {
    live: Lines,
    originals: u64,
    witnesses: Witnesses,
    proof: Draft<'static>,
}

impl PartWriter for DratPart {
    fn cut(&mut self, formula: &mut Draft<'_>, next: Draft<'static>) -> Result<Draft<'static>> {
        self.live.write(self.originals, self.witnesses, formula)?;
        Ok(mem::replace(&mut self.proof, next))
    }

    fn finish(self) -> io::Result<Draft<'static>> {
        Ok(self.proof)
    }
}
