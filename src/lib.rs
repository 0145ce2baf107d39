//! Checks a DRAT proof in memory, for the tests of a SAT solver that is written in Rust.
//!
//! Hand [`verify`] the clauses and the steps that the solver logged. It elaborates the proof, and
//! only the trusted LRAT checker can then say [`Verdict::Verified`]. For a wrong proof it returns
//! the first invalid step and its cause. No file is written.
//!
//! ```
//! use drat2lrat::{Deletions, Step, Verdict, verify};
//!
//! let formula = [[1, 2], [-1, 2], [1, -2], [-1, -2]];
//! let proof = [Step::Add(vec![2]), Step::Delete(vec![1, 2]), Step::Add(vec![])];
//! assert_eq!(verify(&formula, &proof, Deletions::Strict)?, Verdict::Verified);
//!
//! // This solver deletes a clause one step too early.
//! let proof = [Step::Delete(vec![1, 2]), Step::Add(vec![2]), Step::Add(vec![])];
//! let Verdict::NotVerified(explanation) = verify(&formula, &proof, Deletions::Strict)? else {
//!     panic!("what is left after the deletion is satisfiable");
//! };
//! println!("{explanation}");
//! let invalid = explanation.invalid.unwrap();
//! assert_eq!(invalid.failure.step, 2);
//! assert_eq!(invalid.deletions[0].clause, [1, 2]);
//! # Ok::<(), drat2lrat::Error>(())
//! ```
//!
//! For files, threads and LRAT output there are the `drat2lrat` program and the crates behind it,
//! `drat2lrat-elaborator` and `drat2lrat-checker`.

#[doc(hidden)]
pub mod claim;
#[doc(hidden)]
pub mod control;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod failure;
#[doc(hidden)]
pub mod io;
#[doc(hidden)]
pub mod judge;
#[doc(hidden)]
pub mod monitor;
pub mod parts;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod sys;
pub mod testing;

use drat2lrat_checker as checker;
use drat2lrat_elaborator as elaborator;
use drat2lrat_elaborator::{Encoding, Options, Outcome, Position, Proof, StepKind};

pub use drat2lrat_elaborator::{Deletions, Explanation};

#[doc(inline)]
pub use crate::{
    claim::{Claim, Input, Output},
    control::{Control, Limits},
    error::Error,
    failure::{Failure, InvalidStep},
    monitor::{Event, Monitor},
};

/// A step of a DRAT proof. Literals are numbers as in DIMACS, with no closing 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Adds a lemma.
    Add(Vec<i32>),
    /// Deletes one copy of a clause.
    Delete(Vec<i32>),
}

/// Whether a proof refutes its formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the proof may be wrong"]
pub enum Verdict {
    /// It does.
    Verified,
    /// It does not. In the explanation, the proof counts as one step a line.
    NotVerified(Box<Explanation>),
}

/// Checks that `proof` refutes `formula`.
///
/// [`Deletions::Strict`] holds the solver to the definition of DRAT, and [`Deletions::Lenient`] to
/// what DRAT-trim accepts. As there, lemmas that the refutation does not need may be wrong.
///
/// # Errors
///
/// If a clause holds 0 or `i32::MIN`. A wrong proof is a verdict, not an error.
pub fn verify<C: AsRef<[i32]>>(
    formula: &[C],
    proof: &[Step],
    deletions: Deletions,
) -> Result<Verdict, Error> {
    let mut options = Options::default();
    options.deletions = deletions;
    let steps = proof.iter().zip(1..).map(|(step, line)| {
        let (kind, literals) = match step {
            Step::Add(literals) => (StepKind::Add, literals),
            Step::Delete(literals) => (StepKind::Delete, literals),
        };
        elaborator::Step {
            kind,
            literals,
            position: Position::Line(line),
        }
    });
    let proof = Proof::from_steps(formula, steps, None, &options, &())?;
    let Outcome::Verified(core) = proof.elaborate(&options, &())? else {
        return Ok(Verdict::NotVerified(proof.explain(&options, &())?.into()));
    };

    let mut lrat = Vec::new();
    core.write_lrat(&mut lrat, Encoding::Binary, &())?;
    match checker::check(dimacs(formula).as_bytes(), &lrat[..], None).map(|report| report.verdict) {
        Ok(checker::Verdict::Refused(refusal)) => Err(Error::Bug(refusal.to_string())),
        Ok(_) => Ok(Verdict::Verified),
        Err(error) => Err(Error::Bug(error.to_string())),
    }
}

/// The formula for the checker, written without the help of the elaborator, which is not trusted.
fn dimacs(formula: &[impl AsRef<[i32]>]) -> String {
    let mut text = format!("p cnf {} {}\n", i32::MAX, formula.len());
    for clause in formula {
        text.extend(clause.as_ref().iter().map(|literal| format!("{literal} ")));
        text.push_str("0\n");
    }
    text
}
