//! Proofs that a formula is satisfiable.
//!
//! Such a proof may add any clause, which only makes the formula harder to satisfy, and must delete
//! all clauses, each while it is RAT in the rest. Read from its end it is a DRAT derivation of the
//! formula from nothing, and that is how it is checked.

use std::fmt;
use std::io::Read;
use std::sync::Arc;

use crate::backward::Outcome;
use crate::interface::error::{Error, Input};
use crate::interface::failure::{Failure, Reason};
use crate::interface::monitor::Monitor;
use crate::interface::options::{Claim, Deletions, Goal, Options, Redundancy, Scope};
use crate::proof_log::proof::{Conflict, Proof};
use crate::proof_log::steps::Action;
use crate::proof_log::stored_steps::StoredStepsWriter;
use crate::step::{Format, Operation, Position, ProofStep};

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
    /// Every step is valid, but this number of clauses is left.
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
    /// The options for the format, the goal, the assumptions, the deletions and the scope are ignored.
    /// Any clause may be added, so a trusted one that the options allow is an ordinary addition.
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
            format: Format::Drat,
            goal: Goal::Conflict,
            assumptions: Vec::new(),
            ..options.clone()
        };
        let proof = Proof::read(formula, drat, None::<&[u8]>, &options, monitor)?;
        let verdict = judge(&proof, &options, monitor)?;
        Ok(Satisfiability { proof, verdict })
    }
}

fn judge(proof: &Proof, options: &Options, monitor: &dyn Monitor) -> Result<SatVerdict, Error> {
    if proof.summary.conflict == Conflict::Formula {
        return Ok(SatVerdict::FormulaConflicts);
    }
    let conflicting = (proof.summary.conflict == Conflict::Proof).then(|| last_step(proof));
    let conflicting = conflicting.transpose()?;
    let (reversed, left) = reverse(proof, conflicting.unwrap_or(u64::MAX), options, monitor)?;
    match (reversed.elaborate(options, monitor)?, conflicting) {
        (Outcome::Invalid(Failure { position, .. }), _) => {
            let Position::Line(step) = position else {
                return Err(MISMATCH);
            };
            let reason = match options.redundancy {
                Redundancy::Rat => Reason::DeletionNotRat,
                Redundancy::Rup => Reason::DeletionNotRup,
            };
            invalid(proof, step, reason)
        }
        (Outcome::Derivation, Some(step)) => invalid(proof, step, Reason::UnwantedConflict),
        (Outcome::Derivation, None) if left == 0 => Ok(SatVerdict::Satisfiable),
        (Outcome::Derivation, None) => Ok(SatVerdict::ClausesLeft(left as u64)),
        _ => Err(MISMATCH),
    }
}

const MISMATCH: Error = Error::Internal("a proof of satisfiability differs when read backward");

fn last_step(proof: &Proof) -> Result<u64, Error> {
    let (mut steps, mut last) = (proof.log.steps(), 0);
    while let Some(entry) = steps.next()? {
        last = entry.step;
    }
    Ok(last)
}

/// The proof that undoes the steps before `end`, and how many clauses it starts from. The line of
/// each of its steps is the number of the step that it undoes.
fn reverse(
    proof: &Proof,
    end: u64,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<(Proof, usize), Error> {
    let budget = &proof.log.budget;
    let mut undoing = StoredStepsWriter::new(budget);
    let mut names = proof.clause_names();
    let left = proof.retrace(end, |entry, clause| {
        let kind = match entry.action {
            Action::Add(_) => Operation::Delete,
            Action::Delete(_) => Operation::Add,
            Action::Keep(_) | Action::Absent => return Ok(()),
        };
        // A deletion's first literal is the pivot to try first.
        let literals = names.written(entry, clause)?;
        undoing.push(ProofStep::new(kind, &literals).at(Position::Line(entry.step)))
    })?;
    let undoing = undoing.finish()?;
    let reversed = Proof::build(options, Arc::clone(budget), monitor, |feed| {
        for clause in left.clauses() {
            feed.step(ProofStep::add(&Vec::from_iter(proof.names.of_all(clause))))?;
        }
        feed.start(Input::Proof)?;
        undoing.visit((0..undoing.len()).rev(), |step| feed.step(step))
    })?;
    Ok((reversed, left.clauses().len()))
}

fn invalid(proof: &Proof, step: u64, reason: Reason) -> Result<SatVerdict, Error> {
    let mut failure = None;
    proof.retrace(step + 1, |entry, clause| {
        if entry.step == step {
            failure = Some(Failure {
                step,
                position: entry.position,
                lemma: proof.written(entry, clause)?,
                reason,
            });
        }
        Ok(())
    })?;
    failure.map(SatVerdict::Invalid).ok_or(MISMATCH)
}
