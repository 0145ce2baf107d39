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

use std::io::Read;

pub use error::{Error, Input, Position, Problem};
pub use report::{Reason, Refusal, Report, Statistics, Verdict, Warning};

use crate::{error::Result, lrat::Step, rules::Checker, scanner::Scanner};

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
    let (has_target, mut wanted) = (target.is_some(), Vec::new());
    if let Some(target) = target {
        let add = |position, clause: &[i64]| wanted.push((position, clause.to_vec()));
        warnings.extend(dimacs::read(target, Input::Target, add)?);
    }

    let mut proof = Scanner::open(&mut proof, Input::Proof)?;
    let drat = lrat::looks_like_drat(proof.ahead());
    let outcome = replay(&mut proof, &mut checker, &mut statistics);
    if drat && statistics.lemmas == 0 && !matches!(outcome, Ok(Verdict::Refuted)) {
        return Err(proof.malformed("this looks like DRAT, not LRAT; try `drat2lrat verify`"));
    }
    let verdict = match outcome? {
        Verdict::Refuted if has_target => Verdict::Transformed,
        Verdict::Refused(end @ (Refusal::NoEmptyClause | Refusal::CutOff(_))) if has_target => {
            // The complete steps are all valid, so they may still reach the target.
            let (input, message) = (Input::Proof, end.to_string());
            warnings.extend((end != Refusal::NoEmptyClause).then_some(Warning { input, message }));
            let missing = checker.first_missing(wanted);
            missing.map_or(Verdict::Transformed, |(position, clause)| {
                let clause = narrow(&clause);
                Verdict::Refused(Refusal::TargetMissing { position, clause })
            })
        }
        verdict => verdict,
    };
    Ok(Report {
        verdict,
        warnings,
        statistics,
    })
}

/// Applies the steps in order, and judges them as a refutation.
fn replay(proof: &mut Scanner, checker: &mut Checker, done: &mut Statistics) -> Result<Verdict> {
    // Text starts with an id, white space or a comment.
    if let [b'a' | b'd', ..] = proof.ahead() {
        proof.position = Position::Byte(0);
    }
    let (mut lemma, mut ids) = (Vec::new(), Vec::new());
    let refusal = loop {
        proof.peek_token()?;
        let position = proof.position;
        match lrat::read_step(proof, &mut lemma, &mut ids) {
            Ok(Step::Add(id)) => {
                if let Err(reason) = checker.add_lemma(id, &lemma, &ids) {
                    break Refusal::InvalidStep {
                        step: done.lemmas + done.deletions + 1,
                        position,
                        lemma: narrow(&lemma),
                        reason,
                    };
                }
                done.lemmas += 1;
                if lemma.is_empty() {
                    return Ok(Verdict::Refuted);
                }
            }
            Ok(Step::Delete) => {
                checker.delete(&ids);
                done.deletions += 1;
            }
            Ok(Step::End) => break Refusal::NoEmptyClause,
            Err(cut) if matches!(cut.problem, Problem::CutOff) => break Refusal::CutOff(position),
            Err(error) => return Err(error),
        }
    };
    Ok(Verdict::Refused(refusal))
}

/// The scanner lets no literal through that would not fit.
fn narrow(literals: &[i64]) -> Vec<i32> {
    literals.iter().map(|&literal| literal as i32).collect()
}
