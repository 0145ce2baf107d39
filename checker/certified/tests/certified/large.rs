//! Inputs that outgrow what the translator sets aside at first.

use drat2lrat_checker::{Format, Options};

use crate::subject::check_with;
use crate::support::describe;

fn transforms(formula: &str, proof: &str, format: Format) -> String {
    let (mut target, options) = (formula.as_bytes(), Options::new(format));
    describe(check_with(
        formula.as_bytes(),
        proof.as_bytes(),
        Some(&mut target),
        &options,
    ))
}

/// The occurrence lists are dropped and built anew, and must still list the clause that came last.
#[test]
fn candidates_are_found_after_any_number_of_steps() {
    let long = String::from_iter((10..1010).map(|variable| format!("{variable} ")));
    let churn = format!("3 1 {long}0 1 0\n3 d 3 0\n").repeat(400);
    let gives = |last: &str| {
        let proof = format!("2 5 5 6 0 0\n{churn}3 1 7 0 1 0\n4 -7 -7 8 0 {last}0\n");
        transforms("p cnf 1 1\n1 0\n", &proof, Format::Lpr)
    };
    assert_eq!(gives("-3 1 "), "transformed");
    assert!(gives("").ends_with("candidate 3 is left out"));
}

#[test]
fn a_clause_and_a_witness_may_have_any_number_of_literals() {
    let long = String::from_iter((1..=300_000).map(|variable| format!("{variable} ")));
    let formula = format!("p cnf 300000 1\n{long}0\n");
    let rat = format!("2 {long}0 1 0\n2 d 1 0\n3 -300000 -1 0 -2 0\n");
    assert_eq!(transforms(&formula, &rat, Format::Lrat), "transformed");
    let pr = format!("2 300001 300001 {long}0 0\n");
    assert_eq!(transforms(&formula, &pr, Format::Lpr), "transformed");
}
