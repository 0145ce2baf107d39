//! Gathers the evidence for each kind of failure: an invalid step, a missing clause of the target,
//! and a conflict or clauses left in a proof of satisfiability.

use hashbrown::HashSet;

use super::explanation::{
    ClausesLeft, Counterexample, Deletion, Explanation, InvalidLemma, MissingClause, Purpose,
    UnwantedConflict,
};
use super::propagator::{Effect, SearchPropagator};
use super::query::{Query, Rules};
use super::snapshot::Snapshot;
use super::{blame, counterexample, report};
use crate::data::clause::ClauseId;
use crate::data::substitution::CONTRADICTORY;
use crate::interface::error::Error;
use crate::interface::failure::{Failure, Reason};
use crate::interface::monitor::Monitor;
use crate::interface::options::Options;
use crate::proof_log::proof::{Conflict, Proof};
use crate::proof_log::steps::Action;
use crate::step::Position;

/// The bytes that an item of a [`Shortlist`] takes besides its literals.
const ITEM: u64 = 64;

pub(super) struct Examiner<'a> {
    proof: &'a Proof,
    options: &'a Options,
    monitor: &'a dyn Monitor,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(proof: &'a Proof, options: &'a Options, monitor: &'a dyn Monitor) -> Self {
        Examiner {
            proof,
            options,
            monitor,
        }
    }

    /// An explanation with only the parts that every one has, for the steps before the invalid one.
    pub(super) fn outline(
        &self,
        purpose: Purpose,
        invalid: Option<u64>,
    ) -> Result<Explanation, Error> {
        let (mut steps, mut absent) = (self.proof.log.steps(), Shortlist::new(self.options));
        let end = invalid.unwrap_or(u64::MAX);
        while let Some(entry) = steps.next()?.filter(|entry| entry.step < end) {
            if entry.action == Action::Absent {
                absent.push(entry.spelling.len(), || Deletion {
                    step: entry.step,
                    position: entry.position,
                    clause: entry.spelling.to_vec(),
                });
            }
        }
        Ok(Explanation {
            invalid: None,
            missing: None,
            unwanted: None,
            left: None,
            conflict: self.proof.summary.conflict != Conflict::None,
            cut_off: self.proof.summary.cut_off,
            absent_deletions: absent.items,
            unlisted_absent_deletions: absent.unlisted,
            second_reading: false,
            trusted_first: false,
            purpose,
            first_known_step: None,
        })
    }

    /// Examines an invalid addition, or an invalid deletion in a proof of satisfiability.
    pub(super) fn invalid_step(&self, failure: Failure) -> Result<InvalidLemma, Error> {
        let snapshot = Snapshot::at(self.proof, failure.step, self.options, self.monitor)?;
        let mut additions = self.proof.log.additions();
        let lemma = additions.get(snapshot.subject)?;
        if failure.reason == Reason::NotInFormula {
            let original = snapshot.deleted_copy(lemma.literals, self.proof.lemmas.start)?;
            return Ok(InvalidLemma {
                failure,
                witness: Counterexample::default(),
                deletions: snapshot.deletions(Vec::from_iter(original))?,
                ignored_deletions: Vec::new(),
            });
        }

        let has_two_values = failure.reason == Reason::NotSr && lemma.witness == CONTRADICTORY;
        let rules = match failure.reason {
            Reason::NotRat | Reason::DeletionNotRat => Rules::Rat,
            Reason::NotSr if !has_two_values => Rules::Sr(lemma.witness),
            _ => Rules::Rup,
        };
        let mut query = Query::new(&snapshot, lemma.literals, rules);
        let mut counterexample = counterexample::find(&query)?;
        if has_two_values {
            counterexample.two_values =
                counterexample::two_values(&failure.lemma, self.proof.summary.format);
        }
        Ok(InvalidLemma {
            failure,
            ignored_deletions: ignored_candidates(&snapshot, &counterexample),
            deletions: snapshot.deletions(blame::find(&mut query)?)?,
            witness: counterexample,
        })
    }

    /// Examines the clause of the target that has this number.
    pub(super) fn missing_clause(
        &self,
        index: u64,
        position: Position,
    ) -> Result<MissingClause, Error> {
        let Proof { wanted, lemmas, .. } = self.proof;
        let place = wanted.partition_point(|&(other, _)| other < index);
        let mut additions = self.proof.log.additions();
        let clause = additions
            .get(ClauseId(lemmas.end.0 + place as u32))?
            .literals;

        let snapshot = Snapshot::at(self.proof, u64::MAX, self.options, self.monitor)?;
        let mut query = Query::new(&snapshot, clause, Rules::Rup);
        let assignment = counterexample::find(&query)?.assignment;
        let blamed = match snapshot.deleted_copy(clause, ClauseId::NEVER)? {
            Some(copy) => vec![copy],
            None => blame::find(&mut query)?,
        };
        Ok(MissingClause {
            index,
            position,
            clause: snapshot.named(clause),
            assignment,
            deletions: snapshot.deletions(blamed)?,
        })
    }

    /// Examines the conflict at which the forward pass has stopped.
    pub(super) fn conflict(&self, addition: Option<Failure>) -> Result<UnwantedConflict, Error> {
        let Proof { names, .. } = self.proof;
        let live = self.proof.retrace(u64::MAX, |_, _| Ok(()))?;
        let propagator = SearchPropagator::new(names.len(), live.clauses(), [], &[]);
        let falsified = live
            .clauses()
            .find(|clause| propagator.effect(clause) == Effect::Falsified);
        let falsified = falsified.ok_or(Error::Internal("a conflict is not found again"))?;
        Ok(UnwantedConflict {
            addition,
            assignment: names.of_all(propagator.trail()).collect(),
            clause: names.of_all(falsified).collect(),
        })
    }

    pub(super) fn clauses_left(&self) -> Result<ClausesLeft, Error> {
        let mut left = Shortlist::new(self.options);
        for clause in self.proof.retrace(u64::MAX, |_, _| Ok(()))?.clauses() {
            left.push(clause.len(), || self.proof.names.of_all(clause).collect());
        }
        Ok(ClausesLeft {
            count: left.items.len() as u64 + left.unlisted,
            clauses: left.items,
        })
    }
}

/// The deletions that were ignored, of the live candidates that a counterexample names.
fn ignored_candidates(snapshot: &Snapshot, counterexample: &Counterexample) -> Vec<Deletion> {
    let pivots = counterexample.pivots.iter().map(|failed| &failed.candidate);
    let live = counterexample
        .candidate
        .iter()
        .filter(|failed| !failed.is_lemma);
    let named: HashSet<_> = pivots.chain(live.map(|failed| &failed.clause)).collect();
    let ignored = snapshot.ignored().filter(|it| named.contains(&it.clause));
    ignored.collect()
}

/// The first items of a list that grows with the proof: those that fit in memory, but no fewer than
/// are printed.
struct Shortlist<T> {
    items: Vec<T>,
    unlisted: u64,
    room: u64,
}

impl<T> Shortlist<T> {
    fn new(options: &Options) -> Self {
        Shortlist {
            items: Vec::new(),
            unlisted: 0,
            room: options.memory.unwrap_or(u64::MAX) / options.tuning.explanation_list_divisor,
        }
    }

    fn push(&mut self, literals: usize, item: impl FnOnce() -> T) {
        self.room = self.room.saturating_sub(ITEM + 4 * literals as u64);
        if self.room > 0 || self.items.len() < report::ITEMS {
            self.items.push(item());
        } else {
            self.unlisted += 1;
        }
    }
}
