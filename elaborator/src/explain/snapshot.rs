//! The clauses that are live at one step, and those that were deleted before it.
//!
//! The deleted ones are most of the proof. They stay on a tape, and are read in chunks.

use std::iter::Rev;
use std::ops::Range;

use bytemuck::cast_slice;

use super::explanation::Deletion;
use super::renumbering::Renumbering;
use crate::data::clause::ClauseId;
use crate::data::lit::{Lit, LitSet, Names};
use crate::data::table::ById;
use crate::interface::error::Error;
use crate::interface::monitor::{Monitor, Phase, proceed};
use crate::interface::options::Options;
use crate::proof_log::proof::Proof;
use crate::proof_log::steps::Action;
use crate::step::Position;
use crate::tape::{Reader, Tape, Writer};

/// The bytes that a restored clause takes besides its literals, with its watches.
const RESTORED: u64 = 96;

/// The state of the proof just before one step.
pub(super) struct Snapshot<'a> {
    pub(super) proof: &'a Proof,
    /// The clause that the step adds or deletes. It is neither live nor deleted here.
    pub(super) subject: ClauseId,
    pub(super) live: ById,
    /// The names for the live and the deleted clauses.
    pub(super) names: Names,
    /// The id and the literals of each deleted clause.
    deleted: Tape<2>,
    /// The live clauses whose deletions were ignored, with those steps.
    ignored: Vec<(ClauseId, u64, Position)>,
    options: &'a Options,
    monitor: &'a dyn Monitor,
}

/// A deleted clause, back in memory.
#[derive(Debug)]
pub(super) struct Restored {
    /// How many clauses were deleted before it.
    pub(super) number: u64,
    pub(super) literals: Box<[Lit]>,
}

impl<'a> Snapshot<'a> {
    /// The snapshot of the step with this number, or of the proof's end if there is none.
    pub(super) fn at(
        proof: &'a Proof,
        step: u64,
        options: &'a Options,
        monitor: &'a dyn Monitor,
    ) -> Result<Self, Error> {
        let (mut deleted, mut ignored) = (Writer::new(&proof.log.budget), Vec::new());
        let (mut action, mut latest) = (Action::Absent, ClauseId::NONE);
        let mut renumbering = Renumbering::at(proof, step)?;
        let mut live = proof.retrace(step.saturating_add(1), |entry, clause| {
            match entry.action {
                _ if entry.step == step => action = entry.action,
                Action::Delete(id) => {
                    let clause = renumbering.translate(clause, latest)?;
                    deleted.push([&[id.0], cast_slice(clause)])?;
                }
                Action::Keep(id) => ignored.push((id, entry.step, entry.position)),
                Action::Add(id) => latest = id,
                Action::Absent => {}
            }
            match entry.step % options.tuning.cancel_interval {
                0 => report_progress(monitor),
                _ => Ok(()),
            }
        })?;
        let subject = match action {
            Action::Add(id) => {
                live.remove(id);
                id
            }
            Action::Delete(id) => id,
            Action::Keep(_) | Action::Absent => ClauseId::NONE,
        };
        Ok(Snapshot {
            proof,
            subject,
            live,
            names: renumbering.names,
            deleted: deleted.finish()?,
            ignored,
            options,
            monitor,
        })
    }

    /// Gives the monitor a chance to cancel.
    pub(super) fn proceed(&self) -> Result<(), Error> {
        report_progress(self.monitor)
    }

    /// How many variables the live and the deleted clauses have.
    pub(super) fn variables(&self) -> usize {
        self.names.len()
    }

    /// Literals as the files write them.
    pub(super) fn named(&self, literals: &[Lit]) -> Vec<i32> {
        self.names.of_all(literals).collect()
    }

    /// The deleted clauses from the latest to the first. Of several explanations, the one with
    /// recent deletions is the likeliest to be the cause.
    pub(super) fn deleted(&self) -> Deleted<'_> {
        let (tuning, memory) = (
            &self.options.tuning,
            self.options.memory.unwrap_or(u64::MAX),
        );
        let least =
            tuning.least_chunk_per_clause * (self.proof.log.peak.clauses + self.variables()) as u64;
        Deleted {
            reader: self.deleted.reader(),
            unread: (0..self.deleted.len()).rev(),
            room: (memory / tuning.chunk_divisor)
                .min(tuning.largest_chunk)
                .max(least),
            cancel_interval: tuning.cancel_interval,
            monitor: self.monitor,
        }
    }

    /// The latest deleted clause with just these literals and an id before `end`.
    pub(super) fn deleted_copy(
        &self,
        clause: &[Lit],
        end: ClauseId,
    ) -> Result<Option<Restored>, Error> {
        let mut members = LitSet::new(self.variables());
        members.assign(clause);
        self.deleted().find_by_id(|id, other| {
            let is_part = other.iter().all(|&lit| members.contains(lit));
            Ok(id < end && other.len() == clause.len() && is_part)
        })
    }

    /// The steps that deleted these clauses, in proof order.
    pub(super) fn deletions(&self, mut clauses: Vec<Restored>) -> Result<Vec<Deletion>, Error> {
        clauses.sort_unstable_by_key(|clause| clause.number);
        let (mut steps, mut passed, mut deletions) = (self.proof.log.steps(), 0, Vec::new());
        while let Some(clause) = clauses.get(deletions.len())
            && let Some(entry) = steps.next()?
        {
            if let Action::Delete(_) = entry.action {
                if passed == clause.number {
                    deletions.push(Deletion {
                        step: entry.step,
                        position: entry.position,
                        clause: self.named(&clause.literals),
                    });
                }
                passed += 1;
            }
        }
        Ok(deletions)
    }

    /// The deletions that were ignored, in proof order.
    pub(super) fn ignored(&self) -> impl Iterator<Item = Deletion> {
        self.ignored.iter().map(|&(id, step, position)| Deletion {
            step,
            position,
            clause: self.named(self.live.get(id)),
        })
    }
}

fn report_progress(monitor: &dyn Monitor) -> Result<(), Error> {
    proceed(monitor.progress(Phase::Explaining, 0, None))
}

/// One pass over the deleted clauses.
pub(super) struct Deleted<'a> {
    reader: Reader<'a, 2>,
    unread: Rev<Range<u64>>,
    /// The bytes of a chunk.
    room: u64,
    cancel_interval: u64,
    monitor: &'a dyn Monitor,
}

impl Deleted<'_> {
    /// The next clause that is `wanted`.
    pub(super) fn find(
        &mut self,
        mut wanted: impl FnMut(&[Lit]) -> Result<bool, Error>,
    ) -> Result<Option<Restored>, Error> {
        self.find_by_id(|_, clause| wanted(clause))
    }

    /// The next clauses that are `wanted`, as many as fit in a chunk, or `None` if there are no
    /// more.
    pub(super) fn chunk(
        &mut self,
        mut wanted: impl FnMut(&[Lit]) -> Result<bool, Error>,
    ) -> Result<Option<Vec<Restored>>, Error> {
        let (mut chunk, mut bytes) = (Vec::new(), 0);
        while bytes <= self.room
            && let Some(clause) = self.find(&mut wanted)?
        {
            bytes += RESTORED + 4 * clause.literals.len() as u64;
            chunk.push(clause);
        }
        Ok(Some(chunk).filter(|chunk| !chunk.is_empty()))
    }

    fn find_by_id(
        &mut self,
        mut wanted: impl FnMut(ClauseId, &[Lit]) -> Result<bool, Error>,
    ) -> Result<Option<Restored>, Error> {
        for number in &mut self.unread {
            if number % self.cancel_interval == 0 {
                report_progress(self.monitor)?;
            }
            let [id, literals] = self.reader.get(number)?;
            if wanted(ClauseId(id[0]), cast_slice(literals))? {
                let literals = cast_slice(literals).into();
                return Ok(Some(Restored { number, literals }));
            }
        }
        Ok(None)
    }
}
