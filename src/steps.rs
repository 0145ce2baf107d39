//! A proof in memory, for the tests of a solver.
//!
//! The steps go to the elaborator as they are. The checker gets the formula as DIMACS, and the LRAT
//! that the elaborator writes, and it alone can declare success.

use drat2lrat_elaborator::{
    self as elaborator, Deletions, Encoding, Explanation, Format, Position, Proof, ProofStep,
};

use crate::check::{CheckOptions, check_claim};
use crate::claim::{Claim, Input};
use crate::control::{Control, Limits};
use crate::error::{Error, Result};
use crate::report::Outcome;
use crate::verify::options::{Options, for_elaborator};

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
    let dimacs = Input::clauses("the formula", formula)?;
    let limits = Limits {
        threads: Some(1),
        ..Limits::default()
    };
    let control = Control::new(limits, ()).unwatched();
    let mut options = for_elaborator(&Options::default(), Format::Drat, &control)?;
    options.deletions = deletions;

    let mut certificate = Vec::new();
    let explanation = control.run(|| {
        elaborate(formula, proof, &options, &mut certificate, &control)
            .map_err(Error::of_computation)
    })?;
    if let Some(explanation) = explanation {
        return Ok(Verdict::NotVerified(explanation.into()));
    }
    let claim = Claim::new(dimacs, Input::bytes("the certificate", certificate));
    match check_claim(claim, &CheckOptions::default(), &control)?.outcome {
        Outcome::Verified(_) => Ok(Verdict::Verified),
        Outcome::NotVerified(refusal) => Err(Error::Bug(refusal.to_string())),
        other => Err(Error::Bug(format!("{other:?}"))),
    }
}

/// Writes the LRAT of a valid proof to `certificate`. Returns the explanation of an invalid one.
fn elaborate(
    formula: &[impl AsRef<[i32]>],
    steps: &[Step],
    options: &elaborator::Options,
    certificate: &mut Vec<u8>,
    control: &Control,
) -> Result<Option<Explanation>, elaborator::Error> {
    let steps = steps.iter().zip(1..).map(|(step, line)| {
        let step = match step {
            Step::Add(literals) => ProofStep::add(literals),
            Step::Delete(literals) => ProofStep::delete(literals),
        };
        step.at(Position::Line(line))
    });
    let proof = Proof::from_proof_steps(formula, steps, None, options, control)?;
    let elaborator::Outcome::Verified(core) = proof.elaborate(options, control)? else {
        return proof.explain(options, control).map(Some);
    };
    core.write_lrat(certificate, Encoding::Binary, control)?;
    Ok(None)
}
