//! What the forward pass leaves behind, on three tapes.
//!
//! The *additions* hold every clause in the order of its id. The *deletions* hold every clause
//! again, in the order in which they stop being live: that is where the backward pass first meets
//! each, so it never looks back. The [`steps`] say where in the file all that was written.

pub(crate) mod names;
pub(crate) mod proof;
pub(crate) mod records;
pub(crate) mod steps;
pub(crate) mod stored_steps;

use std::sync::Arc;

use bytemuck::cast_slice;

use crate::data::clause::{ClauseId, Lifetime};
use crate::data::lit::Lit;
use crate::data::substitution::Mapping;
use crate::interface::error::Error;
use crate::tape::{Budget, Reader, Tape, Writer};
use steps::{StepReader, StepWriter};

/// The size of the live formula is noted once for so many ids.
const CENSUS: usize = 256;

#[derive(Debug)]
pub(crate) struct ProofLog {
    additions: Tape<3>,
    /// A record has the clause's id, how much later than the one before it ends, and its literals.
    deletions: Tape<3>,
    last_end: ClauseId,
    steps: Tape<3>,
    census: Vec<u32>,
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
    /// The hints of a derived lemma, or the solver's advice on one of its own.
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
    /// The id after the last.
    pub(crate) fn end(&self) -> ClauseId {
        ClauseId(self.additions.len() as u32 + 1)
    }

    /// About how many clauses are live at a moment.
    pub(crate) fn live_around(&self, moment: ClauseId) -> usize {
        let count = self.census.get(moment.index() / CENSUS);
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

/// The deletions from last to first: going back in time, a clause arrives where it was deleted.
#[derive(Debug)]
pub(crate) struct Revived<'a> {
    reader: Reader<'a, 3>,
    waiting: u64,
    /// When the last of those ends.
    next: ClauseId,
}

impl Revived<'_> {
    /// How many clauses have not arrived.
    pub(crate) fn waiting(&self) -> usize {
        self.waiting as usize
    }

    /// Shows `arrive` the clauses that are live at or after `moment`, but for those shown before.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        moment: ClauseId,
        mut arrive: impl FnMut(Lifetime, &[Lit]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while self.next > moment && self.waiting > 0 {
            let [id, gap, literals] = self.reader.get(self.waiting - 1)?;
            let (clause, until) = (ClauseId(id[0]), self.next);
            self.next.0 -= gap.first().unwrap_or(&0);
            self.waiting -= 1;
            arrive(Lifetime { clause, until }, cast_slice(literals))?;
        }
        Ok(())
    }
}

/// Keeps the clock of the forward pass, and writes its proof log if one is wanted.
#[derive(Debug)]
pub(crate) struct LogWriter {
    now: ClauseId,
    tapes: Option<Tapes>,
}

#[derive(Debug)]
struct Tapes {
    additions: Writer<3>,
    deletions: Writer<3>,
    last_end: ClauseId,
    steps: StepWriter,
    census: Vec<u32>,
    live: Size,
    peak: Size,
    budget: Arc<Budget>,
}

impl LogWriter {
    /// Without a budget, nothing is written.
    pub(crate) fn new(budget: Option<Arc<Budget>>) -> Self {
        let tapes = budget.map(|budget| Tapes {
            additions: Writer::new(&budget),
            deletions: Writer::new(&budget),
            last_end: ClauseId::NONE,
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
            if id.index() % CENSUS == CENSUS - 1 {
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

    /// Notes that a clause serves no lemma from `until` on. Calls must ascend by that.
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
        let (id, literals) = (&[clause.0], cast_slice(literals));
        match until.0 - std::mem::replace(&mut tapes.last_end, until).0 {
            0 => tapes.deletions.push([id, &[], literals]),
            gap => tapes.deletions.push([id, &[gap], literals]),
        }
    }

    /// The writer of the steps, if a proof log is wanted.
    #[inline]
    pub(crate) fn steps(&mut self) -> Option<&mut StepWriter> {
        self.tapes.as_mut().map(|tapes| &mut tapes.steps)
    }

    pub(crate) fn finish(self) -> Result<ProofLog, Error> {
        let tapes = self.tapes.ok_or(Error::Internal("no proof log was kept"))?;
        Ok(ProofLog {
            additions: tapes.additions.finish()?,
            deletions: tapes.deletions.finish()?,
            last_end: tapes.last_end,
            steps: tapes.steps.finish()?,
            census: tapes.census,
            peak: tapes.peak,
            budget: tapes.budget,
        })
    }
}
