//! `verify`, for a solver's own tests.

use drat2lrat::Step::{Add, Delete};
use drat2lrat::{Deletions, Explanation, Step, Verdict, verify};

const FULL: [[i32; 2]; 4] = [[1, 2], [-1, 2], [1, -2], [-1, -2]];

#[track_caller]
fn explained(formula: &[impl AsRef<[i32]>], proof: &[Step], deletions: Deletions) -> Explanation {
    match verify(formula, proof, deletions).unwrap() {
        Verdict::NotVerified(explanation) => *explanation,
        Verdict::Verified => panic!("verified"),
    }
}

#[test]
fn rat_steps_on_fresh_variables_verify() {
    // The conflict comes only by way of the unit, which nothing implies.
    let fresh = i32::MAX;
    let proof = [Add(vec![fresh]), Add(vec![-fresh, 1])];
    let verdict = verify(&FULL, &proof, Deletions::Lenient).unwrap();
    assert_eq!(verdict, Verdict::Verified);
    assert!(!explained(&FULL, &proof[1..], Deletions::Lenient).conflict);
}

#[test]
fn a_formula_with_the_empty_clause_needs_no_proof() {
    let verdict = verify(&[vec![1], vec![]], &[], Deletions::Strict).unwrap();
    assert_eq!(verdict, Verdict::Verified);
}

#[test]
fn a_wrong_lemma_comes_with_a_witness() {
    let proof = [Add(vec![2]), Add(vec![-1]), Add(vec![])];
    let explanation = explained(&FULL[..3], &proof, Deletions::Lenient);
    let invalid = explanation.invalid.unwrap();
    assert_eq!((invalid.failure.step, invalid.failure.lemma), (2, vec![-1]));
    assert!(invalid.witness.assignment.contains(&1));
}

#[test]
fn a_proof_that_stops_short_lists_its_odd_deletions() {
    let explanation = explained(&FULL, &[Delete(vec![1, 3])], Deletions::Lenient);
    assert!(explanation.invalid.is_none());
    assert_eq!(explanation.absent_deletions[0].clause, [1, 3]);
}

#[test]
fn only_strict_honours_the_deletion_of_a_unit() {
    let formula = [&[3][..], &[-3, 1, 2], &[-1, 2], &[1, -2], &[-1, -2]];
    let proof = [Delete(vec![3]), Add(vec![2]), Add(vec![])];
    let verdict = verify(&formula, &proof, Deletions::Lenient).unwrap();
    assert_eq!(verdict, Verdict::Verified);
    let invalid = explained(&formula, &proof, Deletions::Strict).invalid;
    assert_eq!(invalid.unwrap().deletions[0].clause, [3]);
}

#[test]
fn a_number_that_is_no_literal_is_an_error() {
    for number in [0, i32::MIN] {
        let in_formula = verify(&[[1, number, -1]], &[], Deletions::Lenient);
        let in_proof = verify(
            &FULL,
            &[Add(vec![2]), Add(vec![number])],
            Deletions::Lenient,
        );
        for result in [in_formula, in_proof] {
            assert!(result.unwrap_err().to_string().contains("is no literal"));
        }
    }
}
