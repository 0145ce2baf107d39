//! Why a proof fails.
//!
//! The backward pass over every lemma finds the first invalid one. The clauses that are live at
//! that step then go to a small [`propagator`] of their own, which finds a [`witness`], and
//! searches the deleted clauses for some to [`blame`].

mod blame;
mod propagator;
mod report;
mod store;
mod trial;
mod witness;

use crate::clause::ClauseId;
use crate::error::Error;
use crate::journal::steps::Action;
use crate::monitor::Monitor;
use crate::options::{Options, Scope};
use crate::outcome::{Failure, Outcome};
use crate::proof::{Conflict, Proof};
use crate::step::Position;
use store::Store;
use trial::Case;
pub use witness::{FailedPivot, Witness};

/// What is wrong with a proof. It prints as a few lines for a person, with long lists shortened.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The first invalid lemma, whether or not a refutation needs it.
    pub invalid: Option<InvalidLemma>,
    /// Whether propagation conflicts somewhere, if the lemmas are taken on trust.
    pub conflict: bool,
    /// Where the proof's last step starts, if it is incomplete.
    pub cut_off: Option<Position>,
    /// The deletions of clauses that were not live, up to the invalid lemma.
    pub absent_deletions: Vec<Deletion>,
}

/// An invalid lemma, with the evidence and perhaps the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidLemma {
    /// The lemma and its place.
    pub failure: Failure,
    /// Shows that it is invalid.
    pub witness: Witness,
    /// Deletions without which it would hold, in proof order. If one is enough, there is one.
    /// Otherwise none of them can be spared. Empty if no deleted clauses would help.
    pub deletions: Vec<Deletion>,
}

/// A deletion step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Deletion {
    /// Its number among the proof's additions and deletions, counted from 1.
    pub step: u64,
    /// Where it starts.
    pub position: Position,
    /// The clause: as it was added, or as the deletion writes it if it was not live.
    pub clause: Vec<i32>,
}

impl Proof {
    /// Checks every lemma, and says what is wrong with the proof. [`Options::scope`] is ignored.
    ///
    /// ```
    /// use drat2lrat_elaborator::{Options, Position, Proof};
    ///
    /// let formula = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
    /// let drat = "d 1 2 0\n1 0\n0\n";
    /// let options = Options::default();
    /// let proof = Proof::read(formula.as_bytes(), drat.as_bytes(), None::<&[u8]>, &options, &())?;
    /// let invalid = proof.explain(&options, &())?.invalid.unwrap();
    /// assert_eq!(invalid.failure.position, Position::Line(2));
    /// assert_eq!(invalid.deletions[0].clause, [1, 2]);
    /// # Ok::<(), drat2lrat_elaborator::Error>(())
    /// ```
    pub fn explain(&self, options: &Options, monitor: &dyn Monitor) -> Result<Explanation, Error> {
        let options = Options {
            scope: Scope::All,
            ..options.clone()
        };
        let invalid = match self.elaborate(&options, monitor)? {
            Outcome::Invalid(failure) => Some(self.examine(failure, &options, monitor)?),
            _ => None,
        };
        let end = invalid
            .as_ref()
            .map_or(u64::MAX, |lemma| lemma.failure.step);
        let (mut steps, mut absent_deletions) = (self.journal.steps(), Vec::new());
        while let Some(entry) = steps.next()?.filter(|entry| entry.step < end) {
            if entry.action == Action::Absent {
                absent_deletions.push(Deletion {
                    step: entry.step,
                    position: entry.position,
                    clause: entry.spelling.to_vec(),
                });
            }
        }
        Ok(Explanation {
            invalid,
            conflict: self.summary.conflict != Conflict::None,
            cut_off: self.summary.cut_off,
            absent_deletions,
        })
    }

    fn examine(
        &self,
        failure: Failure,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<InvalidLemma, Error> {
        let (mut store, mut deletions) = (Store::new(), Vec::new());
        let live = self.retrace(failure.step, |entry, clause| {
            if let Action::Delete(_) = entry.action {
                store.push(clause);
                deletions.push((entry.step, entry.position));
            }
            Ok(())
        })?;
        let live = live.clauses().map(|clause| store.push(clause)).collect();
        let (mut steps, mut id) = (self.journal.steps(), ClauseId::NONE);
        while let Some(entry) = steps.next()?.filter(|entry| entry.step <= failure.step) {
            if let Action::Add(lemma) = entry.action {
                id = lemma;
            }
        }
        let mut additions = self.journal.additions();
        let lemma = additions.get(id)?.literals;
        let case = Case::new(self, &store, live, lemma, options.redundancy, monitor);
        let witness = witness::find(&case)?;
        // Of several explanations, the one with recent deletions is the likeliest to be the cause.
        let deleted: Vec<_> = (1..=deletions.len() as u32).rev().map(ClauseId).collect();
        let mut blamed = blame::find(&case, &deleted)?;
        blamed.sort_unstable();
        let deletion = |clause: ClauseId| Deletion {
            step: deletions[clause.index() - 1].0,
            position: deletions[clause.index() - 1].1,
            clause: self.names.of_all(&store[clause]).collect(),
        };
        Ok(InvalidLemma {
            failure,
            witness,
            deletions: blamed.into_iter().map(deletion).collect(),
        })
    }
}
