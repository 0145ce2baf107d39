//! The second pass: it deals the steps out to the parts, and writes the formulas between them.
//!
//! The clauses of a part's formula have the ids 1, 2, …, so each part of a certificate is
//! renumbered. A step that is invalid stays invalid in the same way, and is left for the part's
//! checker to refuse.

use std::{io, mem};

use drat2lrat_elaborator::{Encoding, Operation, ProofStep, ProofWriter};

use super::balance::{Balancer, cost_of};
use super::formula::LiveFormula;
use super::survey::Survey;
use crate::control::Control;
use crate::error::Result;
use crate::io::output::Finished;
use crate::parts::directory::Directory;
use crate::rewrite::hints::sort_groups;
use crate::rewrite::origins::{Origin, OriginWriter};
use crate::rewrite::spool::Draft;

/// Writes the files of all parts, except the first formula and the last.
pub fn cut(survey: &mut Survey, directory: &Directory, control: &Control) -> Result<Vec<Finished>> {
    let mut cutter = Cutter {
        directory,
        control,
        live: LiveFormula::new(directory.format),
        part: PartFiles::create(directory, 1, control)?,
        balancer: Balancer::new(directory.format, survey.cost, directory.count),
        total_cost: survey.cost,
        ids: Vec::new(),
        finished: Vec::new(),
    };
    survey.visit(control, |step, origin| match origin {
        Some(origin) => cutter.step(step, origin),
        None => {
            cutter.live.add(step.id, step.literals);
            cutter.part.proof.set_last_id(step.id);
            Ok(())
        }
    })?;
    while cutter.part.number < directory.count {
        cutter.start_next_part()?;
    }
    cutter.finished.extend(cutter.part.finish()?);
    Ok(cutter.finished)
}

struct Cutter<'a> {
    directory: &'a Directory,
    control: &'a Control,
    live: LiveFormula,
    /// The part that is being written.
    part: PartFiles,
    balancer: Balancer,
    /// The estimated cost of checking all lemmas.
    total_cost: u64,
    /// The buffer for the renumbered ids of a step.
    ids: Vec<i64>,
    finished: Vec<Finished>,
}

impl Cutter<'_> {
    /// Writes a step to its part. Deletions stay with the lemma before them.
    fn step(&mut self, step: ProofStep<'_>, origin: Origin) -> Result<()> {
        if step.kind == Operation::Add {
            let live = self.live.count();
            let cost = cost_of(step, self.directory.format, live);
            for _ in self.part.number..self.balancer.part_for(cost, live) {
                self.start_next_part()?;
            }
        }
        if origin.number.is_multiple_of(1 << 12) {
            let done = self.total_cost - self.balancer.cost_left;
            (self.control).progress("writing the parts", done, Some(self.total_cost))?;
        }
        self.part.origins.write(origin)?;
        match step.kind {
            Operation::Add => Ok(self.add(step)?),
            _ => Ok(self.delete(step)?),
        }
    }

    fn add(&mut self, step: ProofStep<'_>) -> io::Result<()> {
        // In LSR a lemma may be its own candidate. Any other id that is not live must stay so, and
        // gets the one after the lemma's.
        let renumber = |hint: &i64| {
            let id = hint.unsigned_abs();
            let unused = self.live.next_new_id() + u64::from(id != step.id);
            hint.signum() * self.live.new_id(id).unwrap_or(unused).cast_signed()
        };
        self.ids.clear();
        self.ids.extend(step.hints.iter().map(renumber));
        sort_groups(&mut self.ids);
        let clause = self.directory.format.witnesses().clause(step.literals);
        let new_id = self.live.add(step.id, clause);
        (self.part.proof).step(step.with_id(new_id).with_hints(&self.ids))
    }

    fn delete(&mut self, step: ProofStep<'_>) -> io::Result<()> {
        let deleted = step.ids().iter().filter_map(|&id| self.live.delete(id));
        self.ids.clear();
        self.ids.extend(deleted.map(u64::cast_signed));
        self.part.proof.step(match self.directory.format.has_ids() {
            true => step.with_id(0).with_hints(&self.ids),
            false => ProofStep::delete(step.literals),
        })
    }

    fn start_next_part(&mut self) -> Result<()> {
        self.control.proceed()?;
        let (directory, number) = (self.directory, self.part.number);
        let mut formula = Draft::create(&directory.formula(number), self.control)?;
        self.live.write_and_renumber(&mut formula)?;
        self.finished.push(formula.finish()?);

        let mut next = PartFiles::create(directory, number + 1, self.control)?;
        next.proof.set_last_id(self.live.count());
        self.finished
            .extend(mem::replace(&mut self.part, next).finish()?);
        Ok(())
    }
}

/// The open files of a part.
struct PartFiles {
    number: u32,
    proof: ProofWriter<Draft<'static>>,
    origins: OriginWriter<Draft<'static>>,
}

impl PartFiles {
    fn create(directory: &Directory, number: u32, control: &Control) -> Result<Self> {
        let proof = Draft::create(&directory.proof(number), control)?;
        Ok(PartFiles {
            number,
            proof: ProofWriter::new(proof, directory.format, Encoding::Binary),
            origins: OriginWriter::new(Draft::create(&directory.origins(number), control)?),
        })
    }

    fn finish(self) -> Result<[Finished; 2]> {
        let (proof, origins) = (self.proof.finish()?, self.origins.into_inner());
        Ok([proof.finish()?, origins.finish()?])
    }
}
