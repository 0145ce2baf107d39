//! From receipts to a verdict.
//!
//! A receipt counts only if each of its premises is the cube of a receipt that has counted before.
//! So no cube can rest on itself, and by induction the formula implies the negation of every cube
//! that is held here.

use std::collections::HashSet;

use super::cube::Cube;
use super::receipt::{CubeReceipt, HashedFormula};
use crate::judge::certified::certifier::Certifier;
use crate::judge::chain::digest::Digest;
use crate::judge::success::Success;

/// What the receipts so far prove about the caller's formula.
pub struct ProvedCubes {
    formula: Digest,
    /// The formula that the cubes belong to: the target if there is one, and else `formula`.
    cubed: Digest,
    /// Whether `cubed` is known to be satisfiable if `formula` is.
    is_reached: bool,
    cubes: HashSet<Digest>,
}

impl ProvedCubes {
    pub fn new(formula: &HashedFormula, target: Option<&HashedFormula>) -> Self {
        ProvedCubes {
            formula: formula.digest().clone(),
            cubed: target.unwrap_or(formula).digest().clone(),
            is_reached: target.is_none(),
            cubes: HashSet::new(),
        }
    }

    /// Takes the next receipt, and returns whether it counts.
    pub fn add(&mut self, receipt: &CubeReceipt) -> bool {
        let is_proved = |premise| self.cubes.contains(premise);
        if !receipt.is_intact() || !receipt.premises().iter().all(is_proved) {
            return false;
        }
        match receipt.target() {
            Some(target) if (receipt.formula(), target) == (&self.formula, &self.cubed) => {
                self.is_reached = true;
            }
            None if receipt.formula() == &self.cubed => {
                self.cubes.insert(receipt.cube().digest());
            }
            _ => return false,
        }
        true
    }

    /// Whether the cube with this digest is proved.
    pub fn contains(&self, cube: &Digest) -> bool {
        self.cubes.contains(cube)
    }

    /// Whether there is a target, and no receipt for the transformation into it.
    pub fn lacks_transformation(&self) -> bool {
        !self.is_reached
    }

    /// The verdict that the caller's formula is unsatisfiable, once the receipts show that.
    pub fn success(&self) -> Option<Success> {
        let is_refuted = self.is_reached && self.contains(&Cube::default().digest());
        is_refuted.then(|| Success::new(false, Some(Certifier::Coq)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::cube::Subproblem;
    use super::*;
    use crate::judge::input::held::HeldInput;

    fn formula(text: &str) -> HashedFormula {
        HashedFormula::new(HeldInput::new("formula", text.into()))
    }

    fn receipt(formula: &HashedFormula, cube: &[i32], premises: &[&[i32]]) -> CubeReceipt {
        let cube_of = |literals: &[i32]| Cube::try_from(literals.to_vec()).unwrap();
        let problem = Subproblem {
            cube: cube_of(cube),
            premises: premises.iter().map(|premise| cube_of(premise)).collect(),
        };
        CubeReceipt::new(formula, None, &problem)
    }

    #[test]
    fn a_receipt_counts_only_after_its_premises_and_for_its_own_formula() {
        let (ours, other) = (formula("ours"), formula("other"));
        let mut proved = ProvedCubes::new(&ours, None);
        let cover = receipt(&ours, &[], &[&[1, 2], &[-1]]);
        assert!(proved.add(&receipt(&ours, &[2, 1, 2], &[])));
        for uncounted in [
            receipt(&other, &[-1], &[]),
            receipt(&ours, &[-1], &[&[-1]]),
            receipt(&ours, &[-1], &[&[]]),
            cover.clone(),
        ] {
            assert!(!proved.add(&uncounted), "{uncounted:?}");
        }
        assert!(proved.add(&receipt(&ours, &[-1], &[])) && proved.success().is_none());
        assert!(proved.add(&cover) && proved.success().is_some());
    }

    #[test]
    fn a_damaged_receipt_does_not_count() {
        let ours = formula("ours");
        let text = serde_json::to_string(&receipt(&ours, &[1], &[])).unwrap();
        let damaged = serde_json::from_str(&text.replace("[1]", "[]")).unwrap();
        assert!(!ProvedCubes::new(&ours, None).add(&damaged));
    }

    #[test]
    fn a_refuted_target_needs_the_transformation_of_this_formula_into_it() {
        let (ours, target, other) = (formula("ours"), formula("target"), formula("other"));
        let transformation = |from, to| CubeReceipt::new(from, Some(to), &Subproblem::default());
        let mut proved = ProvedCubes::new(&ours, Some(&target));
        assert!(proved.add(&receipt(&target, &[], &[])));
        for (from, to) in [(&other, &target), (&ours, &other), (&target, &ours)] {
            assert!(!proved.add(&transformation(from, to)) && proved.success().is_none());
        }
        assert!(proved.add(&transformation(&ours, &target)) && proved.success().is_some());

        // The receipt of a transformation has the empty cube, and must not prove it.
        assert!(!ProvedCubes::new(&ours, None).add(&transformation(&ours, &target)));
    }
}
