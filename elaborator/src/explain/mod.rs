//! Why a proof fails.
//!
//! The backward pass over every lemma finds the first invalid one. The clauses that are live at
//! that step then go to a small [`propagator`] of their own, which finds a [`witness`], and
//! searches the deleted clauses for some to [`blame`].

mod blame;
mod propagator;
mod report;
mod trial;
mod witness;

use hashbrown::HashSet;

use crate::proof::journal::{Action, Entry};
use crate::store::ClauseId;
use crate::{Conflict, Error, Failure, Monitor, Options, Outcome, Position, Proof, Scope};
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
        let absent = self
            .journal
            .entries()
            .filter(|entry| entry.action == Action::Absent && entry.step < end);
        Ok(Explanation {
            invalid,
            conflict: self.summary.conflict != Conflict::None,
            cut_off: self.summary.cut_off,
            absent_deletions: absent.map(|entry| self.deletion(entry)).collect(),
        })
    }

    fn examine(
        &self,
        failure: Failure,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<InvalidLemma, Error> {
        let (mut lemma, mut deleted) = (ClauseId::NONE, Vec::new());
        for entry in self
            .journal
            .entries()
            .take_while(|entry| entry.step <= failure.step)
        {
            match entry.action {
                Action::Add(clause) => lemma = clause,
                Action::Delete(clause) => deleted.push(clause),
                Action::Keep(_) | Action::Absent => {}
            }
        }
        let case = Case::new(self, lemma, options.redundancy, monitor);
        let witness = witness::find(&case)?;
        // Of several explanations, the one with recent deletions is the likeliest to be the cause.
        deleted.reverse();
        let blamed: HashSet<_> = blame::find(&case, &deleted)?.into_iter().collect();
        let deletions = self.journal.entries().filter(
            |entry| matches!(entry.action, Action::Delete(clause) if blamed.contains(&clause)),
        );
        Ok(InvalidLemma {
            failure,
            witness,
            deletions: deletions.map(|entry| self.deletion(entry)).collect(),
        })
    }

    fn deletion(&self, entry: Entry) -> Deletion {
        let clause = match entry.action {
            Action::Delete(clause) => self.named(clause).collect(),
            _ => self
                .journal
                .spelling(entry.step)
                .unwrap_or_default()
                .to_vec(),
        };
        Deletion {
            step: entry.step,
            position: entry.position,
            clause,
        }
    }
}
