//! A core as a proof without hints again: its lemmas, perhaps shortened, and early deletions.
//!
//! A RUP lemma loses the literals that none of its hints holds, since the same hints refute what
//! is left. A shorter clause propagates whenever the longer one did, so later lemmas stay RUP.
//! RAT, PR and SR steps restrict both the shortening and the deletions, and the [`Schedule`] decides
//! what they allow.

use std::io::Write;

use bytemuck::cast_slice;

use super::Core;
use super::schedule::Schedule;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, LitSet};
use crate::data::substitution::{Mapping, spell};
use crate::data::table::ById;
use crate::format::ProofWriter;
use crate::interface::error::Error;
use crate::interface::monitor::Monitor;
use crate::proof_log::proof::Proof;
use crate::step::{Encoding, Format, Operation, ProofStep};
use crate::tape::{Tape, Writer};

/// What to do with the literals that a lemma's own check did not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literals {
    /// Drop them, unless a RAT step or the target could suffer.
    Drop,
    /// Keep every lemma as it is.
    Keep,
}

/// The core lemmas as a DRAT proof of the same formula, or as DPR or DSR if they have witnesses.
#[derive(Debug)]
pub struct TrimmedDrat<'a> {
    proof: &'a Proof,
    /// Each step's [`Role`] and epoch of names, its literals with any pivot first, and its witness.
    steps: Tape<3>,
    dropped: u64,
    /// How many lemmas there are, and how many literals in all steps.
    pub(crate) size: (u64, u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Lemma,
    /// The deletion of a clause of the core.
    Release,
    /// The deletion of a clause of the formula that is outside it.
    Clearing,
    Trusted,
}

impl Role {
    pub(crate) fn kind(self) -> Operation {
        match self {
            Role::Lemma => Operation::Add,
            Role::Trusted => Operation::Trust,
            Role::Release | Role::Clearing => Operation::Delete,
        }
    }
}

struct TrimmedSteps {
    tape: Writer<3>,
    /// A moment whose names hold for the steps that are pushed now.
    epoch: ClauseId,
    size: (u64, u64),
    /// Whether the empty clause has been written. Nothing follows it.
    is_complete: bool,
}

impl TrimmedSteps {
    fn push(&mut self, role: Role, literals: &[Lit], witness: &[Mapping]) -> Result<(), Error> {
        if self.is_complete {
            return Ok(());
        }
        self.is_complete = role == Role::Lemma && literals.is_empty();
        self.size.0 += u64::from(role == Role::Lemma);
        self.size.1 += literals.len() as u64;
        (self.tape).push([
            &[role as u32, self.epoch.0],
            cast_slice(literals),
            cast_slice(witness),
        ])
    }
}

impl<'a> Core<'a> {
    /// Turns the core into DRAT, with each clause deleted right after its last use.
    pub fn to_drat(
        &self,
        literals: Literals,
        monitor: &dyn Monitor,
    ) -> Result<TrimmedDrat<'a>, Error> {
        let proof = self.proof;
        let mut schedule = Schedule::new(self, monitor)?;
        let mut live = proof.table_of(self.originals())?;
        let mut steps = TrimmedSteps {
            tape: Writer::new(&proof.log.budget),
            epoch: ClauseId::NONE,
            size: (0, 0),
            is_complete: false,
        };
        let mut twins = schedule.clear(self, &live, |clause| {
            steps.push(Role::Clearing, clause, &[])
        })?;

        let (mut used, mut kept, mut dropped) = (LitSet::new(proof.variables()), Vec::new(), 0);
        self.for_each_lemma(monitor, |record| {
            let (lemma, justification) = (record.lemma, record.justification);
            steps.epoch = proof.past_names.epoch_start(lemma);
            kept.clear();
            kept.extend(record.pivot_first());
            if !schedule.is_implicit(lemma) {
                // A lemma with neither pivot nor hints is a tautology or a trusted clause.
                if literals == Literals::Drop
                    && justification.pivot.is_none()
                    && !justification.hints.is_empty()
                    && schedule.may_shorten(lemma)
                {
                    shorten(&mut kept, justification.hints, &live, &mut used);
                    dropped += (record.literals.len() - kept.len()) as u64;
                }
                let role = match proof.trusted.contains(lemma) {
                    true => Role::Trusted,
                    false => Role::Lemma,
                };
                steps.push(role, &kept, justification.witness)?;
                twins.add(&kept);
            }
            live.insert(lemma, &kept)?;
            for clause in schedule.released(record) {
                if schedule.deletes(clause, live.get(clause), lemma) {
                    for _ in 0..twins.delete(live.get(clause)) {
                        steps.push(Role::Clearing, live.get(clause), &[])?;
                    }
                    steps.push(Role::Release, live.get(clause), &[])?;
                }
                live.remove(clause);
            }
            Ok(())
        })?;
        Ok(TrimmedDrat {
            proof,
            steps: steps.tape.finish()?,
            dropped,
            size: steps.size,
        })
    }
}

/// Drops the literals of a RUP lemma that none of its hints holds.
fn shorten(lemma: &mut Vec<Lit>, hints: &[ClauseId], live: &ById, used: &mut LitSet) {
    used.clear();
    for &lit in hints.iter().flat_map(|&hint| live.get(hint)) {
        used.insert(lit);
    }
    lemma.retain(|&lit| used.contains(lit));
}

impl TrimmedDrat<'_> {
    /// How many literals the lemmas have lost.
    pub fn dropped_literals(&self) -> u64 {
        self.dropped
    }

    /// Writes the proof in large pieces, so `out` needs no buffer, and flushes it.
    pub fn write(&self, out: impl Write, encoding: Encoding) -> Result<(), Error> {
        let mut writer = ProofWriter::new(out, Format::Drat, encoding);
        self.for_each_step(|role, literals| {
            writer
                .step(ProofStep::new(role.kind(), literals))
                .map_err(Error::Write)
        })?;
        writer.finish().map(drop).map_err(Error::Write)
    }

    /// Shows `visit` each step as it is written.
    pub(crate) fn for_each_step(
        &self,
        mut visit: impl FnMut(Role, &[i32]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut names, mut reader, mut written) =
            (self.proof.clause_names(), self.steps.reader(), Vec::new());
        for step in 0..self.steps.len() {
            let [header, literals, witness] = reader.get(step)?;
            let (role, names) = (header[0], names.at(ClauseId(header[1]))?);
            let literals: &[Lit] = cast_slice(literals);
            written.clear();
            written.extend(names.of_all(literals));
            if let Some(&pivot) = literals.first() {
                spell(cast_slice(witness), pivot, names, &mut written);
            }
            let roles = [Role::Lemma, Role::Release, Role::Clearing, Role::Trusted];
            visit(roles[role as usize], &written)?;
        }
        Ok(())
    }
}
