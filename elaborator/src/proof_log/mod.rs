//! The proof log: what the forward pass records for the backward pass, on three tapes.
//!
//! The *additions* hold every clause in the order of its id. The *deletions* hold every clause
//! again, in the order in which they stop being live: that is where the backward pass first meets
//! each, so it never looks back. The [`steps`] say where in the file all that was written.

pub(crate) mod names;
pub(crate) mod proof;
pub(crate) mod records;
pub(crate) mod segment;
pub(crate) mod steps;
pub(crate) mod stored_steps;
pub(crate) mod trusted;

use std::sync::Arc;

use bytemuck::cast_slice;

use crate::data::clause::{ClauseId, Lifetime};
use crate::data::lit::Lit;
use crate::data::substitution::Mapping;
use crate::interface::error::Error;
use crate::interface::tuning::fixed::CENSUS_INTERVAL;
use crate::tape::{Budget, Reader, Tape, Writer};
use steps::{Entry, StepReader, StepWriter};

#[derive(Clone, Debug)]
pub(crate) struct ProofLog {
    additions: Tape<3>,
    /// A record has the clause's id, how much later than the one before it ends, and its literals.
    deletions: Tape<3>,
    last_end: ClauseId,
    steps: Tape<3>,
    /// The number of live clauses, once for every `CENSUS_INTERVAL` clause ids.
    census: Vec<u32>,
    /// How many such counts the proof has before these. It is 0 except in the log of a segment.
    earlier_counts: usize,
    pub(crate) peak: Size,
    pub(crate) budget: Arc<Budget>,
}

/// The size of a set of clauses.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub(crate) clauses: usize,
    pub(crate) literals: usize,
}

/// A clause as it was added.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Addition<'a> {
    /// In the order they were written, without repeats.
    pub(crate) literals: &'a [Lit],
    pub(crate) witness: &'a [Mapping],
    /// For a lemma that the forward pass derived, its hints. For any other, the solver's hints.
    pub(crate) hints: &'a [ClauseId],
}

impl<'a> Addition<'a> {
    pub(crate) fn of(literals: &'a [Lit]) -> Self {
        Addition {
            literals,
            ..Addition::default()
        }
    }
}

impl ProofLog {
    /// The id after the last clause's.
    pub(crate) fn end(&self) -> ClauseId {
        ClauseId(self.additions.len() as u32 + 1)
    }

    /// About how many clauses are live at a moment.
    pub(crate) fn live_around(&self, moment: ClauseId) -> usize {
        let count = (self.census)
            .get((moment.index() / CENSUS_INTERVAL).saturating_sub(self.earlier_counts));
        count.or(self.census.last()).map_or(0, |&n| n as usize)
    }

    pub(crate) fn additions(&self) -> Additions<'_> {
        Additions(self.additions.reader())
    }

    pub(crate) fn revived(&self) -> Revived<'_> {
        Revived {
            reader: self.deletions.reader(),
            waiting: self.deletions.len(),
            next: self.last_end,
        }
    }

    pub(crate) fn steps(&self) -> StepReader<'_> {
        StepReader::new(&self.steps)
    }
}

/// Reads clauses by id. Neighbours are cheapest.
#[derive(Debug)]
pub(crate) struct Additions<'a>(Reader<'a, 3>);

impl Additions<'_> {
    #[inline(always)]
    pub(crate) fn get(&mut self, id: ClauseId) -> Result<Addition<'_>, Error> {
        let [literals, witness, hints] = self.0.get(u64::from(id) - 1)?;
        Ok(Addition {
            literals: cast_slice(literals),
            witness: cast_slice(witness),
            hints: cast_slice(hints),
        })
    }
}

/// Reads the deletions from last to first. Going that way, a clause is revived where the proof
/// deleted it.
#[derive(Debug)]
pub(crate) struct Revived<'a> {
    reader: Reader<'a, 3>,
    /// The number of clauses that have not been revived yet.
    waiting: u64,
    /// The lemma before which the next of those clauses was deleted.
    next: ClauseId,
}

impl Revived<'_> {
    /// The number of clauses that have not been revived yet.
    pub(crate) fn waiting(&self) -> usize {
        self.waiting as usize
    }

    /// Calls `revive` for each clause that is live at or after `moment`, unless an earlier call has.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        moment: ClauseId,
        mut revive: impl FnMut(Lifetime, &[Lit]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while self.next > moment && self.waiting > 0 {
            let [id, gap, literals] = self.reader.get(self.waiting - 1)?;
            let (clause, until) = (ClauseId(id[0]), self.next);
            self.next.0 -= gap.first().unwrap_or(&0);
            self.waiting -= 1;
            revive(Lifetime { clause, until }, cast_slice(literals))?;
        }
        Ok(())
    }
}

/// Gives each clause of the forward pass its id, and writes the proof log if one is wanted.
#[derive(Debug)]
pub(crate) struct LogWriter {
    now: ClauseId,
    tapes: Option<Tapes>,
}

#[derive(Debug)]
struct Tapes {
    additions: Writer<3>,
    deletions: DeletionWriter,
    steps: StepWriter,
    census: Vec<u32>,
    live: Size,
    peak: Size,
    budget: Arc<Budget>,
}

#[derive(Debug)]
struct DeletionWriter {
    tape: Writer<3>,
    /// The lemma before which the clause of the last record was deleted.
    last_end: ClauseId,
}

impl DeletionWriter {
    #[inline]
    fn push(&mut self, clause: ClauseId, until: ClauseId, literals: &[Lit]) -> Result<(), Error> {
        let (id, literals) = (&[clause.0], cast_slice(literals));
        match until.0 - std::mem::replace(&mut self.last_end, until).0 {
            0 => self.tape.push([id, &[], literals]),
            gap => self.tape.push([id, &[gap], literals]),
        }
    }
}

impl LogWriter {
    /// Without a budget, nothing is written.
    pub(crate) fn new(budget: Option<Arc<Budget>>) -> Self {
        let tapes = budget.map(|budget| Tapes {
            additions: Writer::new(&budget),
            deletions: DeletionWriter {
                tape: Writer::new(&budget),
                last_end: ClauseId::NONE,
            },
            steps: StepWriter::new(&budget),
            census: Vec::new(),
            live: Size::default(),
            peak: Size::default(),
            budget,
        });
        LogWriter {
            now: ClauseId(1),
            tapes,
        }
    }

    /// The id that the next clause will get.
    #[inline]
    pub(crate) fn now(&self) -> ClauseId {
        self.now
    }

    #[inline]
    pub(crate) fn add(&mut self, clause: Addition) -> Result<ClauseId, Error> {
        let id = self.now;
        if id == ClauseId::NEVER {
            return Err(Error::TooManyClauses);
        }
        self.now = id.next();
        if let Some(tapes) = &mut self.tapes {
            let Tapes { live, peak, .. } = tapes;
            live.clauses += 1;
            live.literals += clause.literals.len();
            peak.clauses = peak.clauses.max(live.clauses);
            peak.literals = peak.literals.max(live.literals);
            if id.index() % CENSUS_INTERVAL == CENSUS_INTERVAL - 1 {
                tapes.census.push(live.clauses as u32);
            }
            tapes.additions.push([
                cast_slice(clause.literals),
                cast_slice(clause.witness),
                cast_slice(clause.hints),
            ])?;
        }
        Ok(id)
    }

    /// Notes that a clause serves no lemma from `until` on. `until` must not fall between calls.
    #[inline]
    pub(crate) fn end(
        &mut self,
        clause: ClauseId,
        until: ClauseId,
        literals: &[Lit],
    ) -> Result<(), Error> {
        let Some(tapes) = &mut self.tapes else {
            return Ok(());
        };
        tapes.live.clauses -= 1;
        tapes.live.literals -= literals.len();
        tapes.deletions.push(clause, until, literals)
    }

    /// The size of the live clauses.
    #[inline]
    pub(crate) fn live(&self) -> Size {
        self.tapes.as_ref().map_or(Size::default(), |it| it.live)
    }

    /// The largest size that the live clauses have had.
    pub(crate) fn peak(&self) -> Size {
        self.tapes.as_ref().map_or(Size::default(), |it| it.peak)
    }

    /// Returns the log of the lemmas from `start` on, which must be where the last such log ended.
    /// The `live` clauses end it, as they would end the whole proof.
    pub(crate) fn cut<'a>(
        &mut self,
        start: ClauseId,
        live: impl Iterator<Item = (ClauseId, &'a [Lit])>,
    ) -> Result<ProofLog, Error> {
        let tapes = (self.tapes.as_mut()).ok_or(Error::Internal("no log was kept"))?;
        let mut deletions = DeletionWriter {
            tape: Writer::after(tapes.deletions.tape.cut()?, &tapes.budget),
            last_end: tapes.deletions.last_end,
        };
        for (clause, literals) in live {
            deletions.push(clause, ClauseId::NEVER, literals)?;
        }
        let earlier_counts = start.index() / CENSUS_INTERVAL;
        Ok(ProofLog {
            additions: tapes.additions.cut()?,
            deletions: deletions.tape.finish()?,
            last_end: deletions.last_end,
            steps: StepWriter::new(&tapes.budget).finish()?,
            census: [
                &tapes.census[earlier_counts..],
                &[tapes.live.clauses as u32],
            ]
            .concat(),
            earlier_counts,
            peak: tapes.peak,
            budget: Arc::clone(&tapes.budget),
        })
    }

    /// Notes what a step of the input did.
    #[inline(always)]
    pub(crate) fn add_step(&mut self, entry: Entry) -> Result<(), Error> {
        (self.tapes.as_mut()).map_or(Ok(()), |tapes| tapes.steps.push(entry))
    }

    pub(crate) fn finish(self) -> Result<ProofLog, Error> {
        let tapes = self.tapes.ok_or(Error::Internal("no proof log was kept"))?;
        Ok(ProofLog {
            additions: tapes.additions.finish()?,
            deletions: tapes.deletions.tape.finish()?,
            last_end: tapes.deletions.last_end,
            steps: tapes.steps.finish()?,
            census: tapes.census,
            earlier_counts: 0,
            peak: tapes.peak,
            budget: tapes.budget,
        })
    }
}
