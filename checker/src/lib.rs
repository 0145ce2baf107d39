//! A small LRAT checker, meant to be read before it is trusted.
//!
//! [`check`] takes a DIMACS formula and a text or binary LRAT proof as bytes. It makes one pass
//! over the proof and keeps only the live clauses. The crate depends on nothing but the standard
//! library and has no unsafe code. Start reading at `rules.rs`, which says when a lemma is valid.
//!
//! ```
//! use drat2lrat_checker::{Verdict, check};
//!
//! let formula = "p cnf 2 4  1 2 0  -1 2 0  1 -2 0  -1 -2 0";
//! let proof = "5 2 0 1 2 0\n6 0 5 3 4 0\n";
//! let report = check(formula.as_bytes(), proof.as_bytes(), None)?;
//! assert_eq!(report.verdict, Verdict::Refuted);
//!
//! let report = check(formula.as_bytes(), "5 0 1 0\n".as_bytes(), None)?;
//! let Verdict::Refused(refusal) = report.verdict else { unreachable!() };
//! assert_eq!(
//!     refusal.to_string(),
//!     "step 1 (line 1): hint 1 is not unit: several of its literals are unassigned",
//! );
//! # Ok::<(), drat2lrat_checker::Error>(())
//! ```

#![forbid(unsafe_code)]

mod clauses;
mod dimacs;
mod error;
mod lrat;
mod report;
mod rules;
mod scanner;
mod table;

use std::collections::HashSet;
use std::io::Read;

pub use error::{Error, Input, Position, Problem};
pub use report::{Reason, Refusal, Report, Statistics, Verdict, Warning};

use lrat::{LratReader, Step};
use rules::Checker;
use scanner::{Scanner, narrow};

/// Checks that `proof` refutes `formula` or, given a `target`, transforms it into the target.
///
/// The inputs are plain bytes and need no buffering. The formula and then the target are read to
/// their ends. The proof is read up to its empty clause or its first invalid step. A proof whose
/// reader fails with [`UnexpectedEof`](std::io::ErrorKind::UnexpectedEof), as a decompressor does
/// on a cut stream, counts as cut off there. To cancel a check, let a reader fail.
///
/// # Errors
///
/// When an input cannot be read or is malformed. A wrong proof is not an error: its verdict is
/// [`Verdict::Refused`].
pub fn check(
    mut formula: impl Read,
    mut proof: impl Read,
    target: Option<&mut dyn Read>,
) -> Result<Report, Error> {
    let (mut checker, mut statistics) = (Checker::default(), Statistics::default());
    let mut warnings = dimacs::read(&mut formula, Input::Formula, |_, clause| {
        statistics.clauses += 1;
        checker.add_original(statistics.clauses, clause);
    })?;
    let (has_target, mut goal) = (target.is_some(), Vec::new());
    if let Some(target) = target {
        let add = |position, clause: &[i64]| goal.push((position, narrow(clause)));
        warnings.extend(dimacs::read(target, Input::Target, add)?);
    }

    let mut proof = LratReader::new(Scanner::open(&mut proof, Input::Proof)?);
    let refusal = match replay(&mut proof, &mut checker, &mut statistics) {
        Ok(Some(Refusal::NoEmptyClause)) if has_target => Ok(first_missing(&checker, goal)),
        Ok(Some(Refusal::CutOff(position))) if has_target => {
            let (input, message) = (Input::Proof, Refusal::CutOff(position).to_string());
            warnings.push(Warning { input, message });
            Ok(first_missing(&checker, goal))
        }
        refusal => refusal,
    };
    if statistics.lemmas == 0 && !matches!(refusal, Ok(None)) {
        proof.rule_out_drat()?;
    }
    let verdict = match refusal? {
        Some(refusal) => Verdict::Refused(refusal),
        None if has_target => Verdict::Transformed,
        None => Verdict::Refuted,
    };
    Ok(Report {
        verdict,
        warnings,
        statistics,
    })
}

/// Applies the steps in order. Returns `None` once the empty clause is added, or else why it is not.
fn replay(
    proof: &mut LratReader,
    checker: &mut Checker,
    statistics: &mut Statistics,
) -> Result<Option<Refusal>, Error> {
    loop {
        let (position, step) = proof.next_step()?;
        match step {
            Step::End => return Ok(Some(Refusal::NoEmptyClause)),
            Step::CutOff => return Ok(Some(Refusal::CutOff(position))),
            Step::Delete(ids) => {
                statistics.deletions += 1;
                checker.delete(ids);
            }
            Step::Add(id, lemma, hints) => {
                if let Err(reason) = checker.add_lemma(id, lemma, hints) {
                    return Ok(Some(Refusal::InvalidStep {
                        step: statistics.lemmas + statistics.deletions + 1,
                        position,
                        lemma: narrow(lemma),
                        reason,
                    }));
                }
                statistics.lemmas += 1;
                if lemma.is_empty() {
                    return Ok(None);
                }
            }
        }
    }
}

/// Finds the first clause of the target that is not live, as a set of literals.
fn first_missing(checker: &Checker, target: Vec<(Position, Vec<i32>)>) -> Option<Refusal> {
    let as_set = |mut clause: Vec<i32>| {
        clause.sort_unstable();
        clause.dedup();
        clause
    };
    let live: HashSet<_> = checker.clauses().live().map(as_set).collect();
    let is_missing = |(_, clause): &(_, Vec<i32>)| !live.contains(&as_set(clause.clone()));
    let (position, clause) = target.into_iter().find(is_missing)?;
    Some(Refusal::TargetMissing { position, clause })
}
