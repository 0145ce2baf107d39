//! Proofs that a formula is satisfiable.
//!
//! Such a proof may add any clause, which only makes the formula harder to satisfy, and must delete
//! all clauses, each while it is RAT in the rest. Read from its end it is a DRAT derivation of the
//! formula from nothing, and that is how it is checked.

use std::fmt;
use std::io::Read;

use crate::options::Claim;
use crate::proof::journal::{Action, Entry};
use crate::proof::load::build_here;
use crate::store::ClauseId;
use crate::{
    Conflict, Deletions, Error, Failure, Input, Monitor, Options, Outcome, Position, Proof, Reason,
    Redundancy, Scope, StepKind,
};

/// A checked proof of satisfiability.
#[derive(Debug)]
#[non_exhaustive]
pub struct Satisfiability {
    /// The proof as it was read.
    pub proof: Proof,
    /// What it shows.
    pub verdict: SatVerdict,
}

/// What a proof of satisfiability shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SatVerdict {
    /// Every deletion is valid, and no clause is left.
    Satisfiable,
    /// The first deletion that is not redundant, or addition that brings a conflict.
    Invalid(Failure),
    /// Every step is valid, but so many clauses are left.
    ClausesLeft(u64),
    /// Propagation refutes the formula itself.
    FormulaConflicts,
}

impl fmt::Display for SatVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SatVerdict::Satisfiable => write!(f, "no clause is left: the formula is satisfiable"),
            SatVerdict::Invalid(failure) => failure.reason.fmt(f),
            SatVerdict::ClausesLeft(count) => {
                write!(f, "the proof must delete every clause, and leaves {count}")
            }
            SatVerdict::FormulaConflicts => write!(
                f,
                "propagation conflicts on the formula: it is unsatisfiable"
            ),
        }
    }
}

impl Satisfiability {
    /// Reads a DIMACS formula and a DRAT proof, and checks every deletion.
    /// [`Options::deletions`] and [`Options::scope`] are ignored.
    ///
    /// ```
    /// use drat2lrat_elaborator::{Options, SatVerdict, Satisfiability};
    ///
    /// let formula = "p cnf 2 2\n1 2 0\n-1 2 0\n".as_bytes();
    /// let drat = "2 0\nd 1 2 0\nd -1 2 0\nd 2 0\n".as_bytes();
    /// let checked = Satisfiability::check(formula, drat, &Options::default(), &())?;
    /// assert_eq!(checked.verdict, SatVerdict::Satisfiable);
    /// # Ok::<(), drat2lrat_elaborator::Error>(())
    /// ```
    pub fn check(
        formula: impl Read + Send,
        drat: impl Read + Send,
        options: &Options,
        monitor: &dyn Monitor,
    ) -> Result<Self, Error> {
        let options = Options {
            deletions: Deletions::Strict,
            scope: Scope::All,
            claim: Claim::Satisfiable,
            ..options.clone()
        };
        let proof = Proof::read(formula, drat, None::<&[u8]>, &options, monitor)?;
        let verdict = judge(&proof, &options, monitor)?;
        Ok(Satisfiability { proof, verdict })
    }
}

fn judge(proof: &Proof, options: &Options, monitor: &dyn Monitor) -> Result<SatVerdict, Error> {
    let mut entries: Vec<Entry> = proof.journal.entries().collect();
    let conflicting = match proof.summary.conflict {
        Conflict::Formula => return Ok(SatVerdict::FormulaConflicts),
        Conflict::Proof => entries.pop(),
        Conflict::None => None,
    };
    let left = proof.live_at(match conflicting {
        Some(Entry {
            action: Action::Add(lemma),
            ..
        }) => lemma,
        _ => proof.store.end(),
    });

    let reversed = reverse(proof, &left, &entries, options, monitor)?;
    Ok(match (reversed.elaborate(options, monitor)?, conflicting) {
        (Outcome::Invalid(failure), _) => {
            let mut steps = entries
                .iter()
                .rev()
                .filter(|entry| entry.action != Action::Absent);
            let entry = steps.nth(failure.step as usize - 1).ok_or(MISMATCH)?;
            let reason = match options.redundancy {
                Redundancy::Rat => Reason::DeletionNotRat,
                Redundancy::Rup => Reason::DeletionNotRup,
            };
            invalid(proof, entry, reason)
        }
        (Outcome::Derivation, Some(entry)) => invalid(proof, &entry, Reason::UnwantedConflict),
        (Outcome::Derivation, None) if left.is_empty() => SatVerdict::Satisfiable,
        (Outcome::Derivation, None) => SatVerdict::ClausesLeft(left.len() as u64),
        _ => return Err(MISMATCH),
    })
}

const MISMATCH: Error = Error::Internal("a proof of satisfiability differs when read backward");

/// The proof that starts from the clauses that are `left`, and undoes each of `entries`.
fn reverse(
    proof: &Proof,
    left: &[ClauseId],
    entries: &[Entry],
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Proof, Error> {
    build_here(options, monitor, |feed| {
        let formula = left
            .iter()
            .map(|&clause| (StepKind::Add, proof.named(clause), Position::Line(0)));
        feed.spelled(Input::Formula, formula)?;
        let steps = entries.iter().rev().filter_map(|entry| {
            let kind = match entry.action {
                Action::Add(_) => StepKind::Delete,
                Action::Delete(_) => StepKind::Add,
                Action::Keep(_) | Action::Absent => return None,
            };
            Some((kind, written(proof, entry), entry.position))
        });
        feed.spelled(Input::Proof, steps)?;
        Ok(0)
    })
}

/// A step's literals as written. A deletion's first one is the pivot to try first.
fn written(proof: &Proof, entry: &Entry) -> Vec<i32> {
    match (proof.journal.spelling(entry.step), entry.action) {
        (None, Action::Add(lemma)) => proof.named(lemma).collect(),
        (spelling, _) => spelling.unwrap_or_default().to_vec(),
    }
}

fn invalid(proof: &Proof, entry: &Entry, reason: Reason) -> SatVerdict {
    SatVerdict::Invalid(Failure {
        step: entry.step,
        position: entry.position,
        lemma: written(proof, entry),
        reason,
    })
}
