//! A proof in memory, for the tests of a solver.

use drat2lrat_elaborator::{Deletions, Encoding, Explanation};

use crate::claim::{Claim, Input};
use crate::control::{Control, Limits};
use crate::error::{Error, Result};
use crate::judge::open::write_clause;
use crate::report::Outcome;
use crate::verify::options::Options;
use crate::verify::outputs::Outputs;
use crate::verify::verify_claim;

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
    let formula = Input::clauses("the formula", formula)?;
    let mut text = Vec::new();
    for step in proof {
        let (Step::Add(literals) | Step::Delete(literals)) = step;
        if matches!(step, Step::Delete(_)) {
            text.extend(b"d ");
        }
        write_clause(&mut text, literals)?;
    }
    let claim = Claim::new(formula, Input::bytes("the proof", text));
    let options = Options {
        encoding: Some(Encoding::Text),
        deletions,
        explain: true,
        ..Options::default()
    };
    let limits = Limits {
        threads: Some(1),
        ..Limits::default()
    };
    let control = Control::new(limits, ()).unwatched();
    let report = verify_claim(claim, &options, Outputs::default(), &control)?;
    match (report.outcome, report.explanation) {
        (Outcome::Verified(_), _) => Ok(Verdict::Verified),
        (_, Some(explanation)) => Ok(Verdict::NotVerified(explanation.into())),
        (Outcome::NotVerified(refusal), None) => Err(Error::Bug(refusal.to_string())),
        (other, None) => Err(Error::Bug(format!("{other:?}"))),
    }
}
