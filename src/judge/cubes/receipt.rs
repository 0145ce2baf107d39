//! The record that the proved checker has accepted a refutation of a cube, or a transformation.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::cube::{Cube, Subproblem};
use crate::judge::chain::digest::Digest;
use crate::judge::input::held::HeldInput;

/// The bytes of a formula, with their digest.
pub struct HashedFormula {
    input: HeldInput,
    digest: Digest,
}

impl HashedFormula {
    pub fn new(input: HeldInput) -> Self {
        let digest = Digest::of_bytes(&input);
        HashedFormula { input, digest }
    }

    pub fn input(&self) -> &HeldInput {
        &self.input
    }

    pub fn digest(&self) -> &Digest {
        &self.digest
    }
}

/// Without a target: the formula, the units of the cube and the negations of the premises are
/// unsatisfiable together. With one: the target is satisfiable if the formula is.
///
/// A receipt is made by the judge, or read from a file. It is not signed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CubeReceipt {
    formula: Digest,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<Digest>,
    cube: Cube,
    premises: Vec<Digest>,
    /// The digest of the other fields, so that damage cannot turn one receipt into another.
    digest: Digest,
}

impl CubeReceipt {
    pub(super) fn new(
        formula: &HashedFormula,
        target: Option<&HashedFormula>,
        problem: &Subproblem,
    ) -> Self {
        let (formula, target) = (formula.digest.clone(), target.map(|it| it.digest.clone()));
        let premises = Vec::from_iter(problem.premises.iter().map(Cube::digest));
        CubeReceipt {
            digest: digest_of(&formula, target.as_ref(), &problem.cube, &premises),
            formula,
            target,
            cube: problem.cube.clone(),
            premises,
        }
    }

    /// The digest that the receipt for a subproblem would have.
    pub fn digest_for(formula: &HashedFormula, problem: &Subproblem) -> Digest {
        CubeReceipt::new(formula, None, problem).digest
    }

    /// Whether its fields still have its digest.
    pub fn is_intact(&self) -> bool {
        self.digest == digest_of(&self.formula, self.target(), &self.cube, &self.premises)
    }

    pub fn formula(&self) -> &Digest {
        &self.formula
    }

    pub fn target(&self) -> Option<&Digest> {
        self.target.as_ref()
    }

    pub fn cube(&self) -> &Cube {
        &self.cube
    }

    pub fn premises(&self) -> &[Digest] {
        &self.premises
    }

    pub fn digest(&self) -> &Digest {
        &self.digest
    }
}

fn digest_of(
    formula: &Digest,
    target: Option<&Digest>,
    cube: &Cube,
    premises: &[Digest],
) -> Digest {
    let mut text = format!("formula {formula}\n{cube}\n");
    let target = target.map(|digest| ("target", digest));
    for (word, digest) in (premises.iter().map(|digest| ("premise", digest))).chain(target) {
        writeln!(text, "{word} {digest}").expect("a string takes any text");
    }
    Digest::of_bytes(text)
}
