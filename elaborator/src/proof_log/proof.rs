//! A formula and its proof, with the forward pass done.
//!
//! Every clause has a lifetime, so that any lemma can be checked without replaying those before
//! it. All that grows with the proof is in the [`ProofLog`], but for a bit for each lemma.

use std::ops::Range;
use std::sync::OnceLock;

use crate::data::clause::{ClauseId, ClauseSet};
use crate::data::lit::{Lit, Names, Var};
use crate::data::table::ById;
use crate::data::units::Units;
use crate::interface::error::Error;
use crate::problem::Suspicion;
use crate::proof_log::ProofLog;
use crate::proof_log::names::{NameReader, PastNames};
use crate::proof_log::segment::{Segment, Segments};
use crate::proof_log::steps::{Action, Entry};
use crate::proof_log::stored_steps::StoredSteps;
use crate::proof_log::trusted::TrustedClauses;
use crate::step::Format;
use crate::step::{Encoding, Position};

/// A formula, a proof and perhaps a target, ready for [`Proof::elaborate`].
#[derive(Debug)]
pub struct Proof {
    /// The formula's clauses and the assumptions; then the lemmas, each followed by the top-level
    /// units that it brings about; then the clauses of the target that are not live; then the
    /// empty clause.
    pub(crate) log: ProofLog,
    /// The names for the formula, the target and the clauses that are live at the end. Any other
    /// clause needs [`Proof::clause_names`].
    pub(crate) names: Names,
    pub(crate) past_names: PastNames,
    /// The first variable that the formula lacks.
    pub(crate) first_new_variable: Var,
    /// The ids of the lemmas and of the units between them.
    pub(crate) lemmas: Range<ClauseId>,
    /// The assumptions. Their unit clauses follow the formula's clauses.
    pub(crate) assumptions: Vec<i32>,
    /// The formula's clauses that were written with a repeated literal.
    pub(crate) repeating: ClauseSet,
    /// The lemmas whose hints are known from the start: those that the forward pass derived itself,
    /// and the trusted clauses, which have none.
    pub(crate) derived: ClauseSet,
    /// The clauses that a FRAT proof calls original, and the formula lacks.
    pub(crate) foreign: ClauseSet,
    pub(crate) trusted: TrustedClauses,
    /// The same proof with the trusted clauses before all lemmas, once that was needed.
    pub(crate) hoisted: OnceLock<Box<Proof>>,
    pub(crate) units: Units,
    /// The clauses that must be live at the end, or `None` with neither conflict nor target.
    pub(crate) goals: Option<Vec<ClauseId>>,
    /// Whether the goals are simply all clauses that are live at the end, as those of a segment are.
    pub(crate) wants_all_live: bool,
    /// Where the target has each clause that propagation must derive, from `lemmas.end` on.
    pub(crate) wanted: Vec<(u64, Position)>,
    pub(crate) second_reading: Option<SecondReading>,
    pub(crate) segments: Segments,
    pub(crate) summary: Summary,
}

/// A DPR or DSR proof that fails with some deletions ignored may hold with all honoured.
#[derive(Debug)]
pub(crate) struct SecondReading {
    /// The steps after the first conflict, which the proof log lacks.
    pub(crate) after_conflict: StoredSteps,
    pub(crate) target: Option<StoredSteps>,
    /// The proof with every deletion honoured, once it has been needed.
    pub(crate) proof: OnceLock<Box<Proof>>,
}

/// What reading a proof found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The formula's variable count: its header's, or its largest variable if that is more.
    pub variables: u64,
    /// The formula's clauses, without the assumptions.
    pub clauses: u64,
    /// The proof's additions, with those after the conflict.
    pub lemmas: u64,
    /// The proof's `t` steps, with those after the conflict. They do not count as additions.
    pub trusted_clauses: u64,
    /// The proof's deletions, with those after the conflict.
    pub deletions: u64,
    /// The deletions that [`Deletions`](crate::Deletions) set aside.
    pub ignored_deletions: u64,
    /// The deletions of clauses that were not live.
    pub absent_deletions: u64,
    /// The size of the proof.
    pub bytes_read: u64,
    /// Where the proof's last step starts, if it is incomplete.
    pub cut_off: Option<Position>,
    /// Where propagation first conflicts.
    pub conflict: Conflict,
    /// The format that the proof was read in.
    pub format: Format,
    /// The proof's encoding, if it came as bytes.
    pub encoding: Option<Encoding>,
    /// What is likely to be wrong with the proof's file, should the proof fail.
    pub suspicion: Option<Suspicion>,
    /// In a stream, the steps before the current segment.
    pub(crate) forgotten_steps: u64,
}

/// Where propagation first conflicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conflict {
    /// Nowhere.
    #[default]
    None,
    /// On the formula alone.
    Formula,
    /// After a lemma.
    Proof,
}

impl Proof {
    /// The proof as a job sees it. It ends with the segment, and its goals are the clauses that are
    /// live there. Only the segment's lemmas can be read or checked.
    pub(crate) fn of_segment(segment: &Segment) -> Result<Proof, Error> {
        let mut goals = Vec::new();
        (segment.log.revived()).advance(segment.lemmas.end, |life, _| {
            goals.push(life.clause);
            Ok(())
        })?;
        Ok(Proof {
            log: segment.log.clone(),
            names: segment.names.clone(),
            past_names: PastNames::default(),
            first_new_variable: segment.first_new_variable,
            lemmas: segment.first_lemma..segment.lemmas.end,
            assumptions: Vec::new(),
            repeating: ClauseSet::default(),
            derived: ClauseSet::of(segment.derived.iter().copied()),
            foreign: ClauseSet::of(segment.foreign.iter().copied()),
            trusted: TrustedClauses::default(),
            hoisted: OnceLock::new(),
            units: segment.units.clone(),
            goals: Some(goals),
            wants_all_live: true,
            wanted: Vec::new(),
            second_reading: None,
            segments: Segments::default(),
            summary: Summary {
                format: segment.format,
                ..Summary::default()
            },
        })
    }

    /// What reading found.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// A reader of the names for any clause.
    pub(crate) fn clause_names(&self) -> NameReader<'_> {
        self.past_names.reader(&self.names)
    }

    /// How many variables a table by variable must have room for.
    pub(crate) fn variables(&self) -> usize {
        self.names.len()
    }

    /// The ids of the formula's clauses and of the assumptions.
    pub(crate) fn originals(&self) -> Range<ClauseId> {
        ClauseId(1)..self.lemmas.start
    }

    /// Whether LRAT hints name a clause by its id here. One that repeats a literal is derived again.
    #[inline]
    pub(crate) fn keeps_id(&self, clause: ClauseId) -> bool {
        clause < self.lemmas.start && !self.repeating.contains(clause)
    }

    /// A table of these clauses of the formula.
    pub(crate) fn table_of(&self, ids: impl Iterator<Item = ClauseId>) -> Result<ById, Error> {
        let (mut table, mut additions) = (ById::new(self.lemmas.start), self.log.additions());
        for id in ids {
            table.insert(id, additions.get(id)?.literals)?;
        }
        Ok(table)
    }

    /// Goes through the steps before the one numbered `end`, and returns the clauses that are live
    /// then. `visit` sees each step with its clause. A clause whose deletion is ignored stays live.
    pub(crate) fn retrace(
        &self,
        end: u64,
        mut visit: impl FnMut(Entry, &[Lit]) -> Result<(), Error>,
    ) -> Result<ById, Error> {
        // The formula of a stream's segment has units that are ours, and that no step deletes.
        let stated = ClauseId::each(self.originals()).filter(|&id| !self.derived.contains(id));
        let mut live = self.table_of(stated)?;
        let (mut steps, mut additions) = (self.log.steps(), self.log.additions());
        while let Some(entry) = steps.next()?.filter(|entry| entry.step < end) {
            match entry.action {
                Action::Add(id) => {
                    live.insert(id, additions.get(id)?.literals)?;
                    visit(entry, live.get(id))?;
                }
                Action::Delete(id) => {
                    visit(entry, live.get(id))?;
                    live.remove(id);
                }
                Action::Keep(id) => visit(entry, live.get(id))?,
                Action::Absent => visit(entry, &[])?,
            }
        }
        Ok(live)
    }

    /// A step's literals as they were written, given its clause.
    pub(crate) fn written(&self, entry: Entry, clause: &[Lit]) -> Result<Vec<i32>, Error> {
        self.clause_names().written(entry, clause)
    }
}
