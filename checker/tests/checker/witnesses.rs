//! The rules of LPR and LSR, each shown by a tiny step.

use crate::support::{FULL, describe, run_as};
use drat2lrat_checker::Format::{self, Lpr, Lrat, Lsr};
use drat2lrat_checker::{Refusal, Verdict};

/// The lemma `1` is not RAT here, but PR.
const FORMULA: &str = "p cnf 4 5\n1 2 0\n-1 -2 0\n-1 3 0\n-2 4 0\n-3 4 0\n";
const VALID: &str = "valid";

/// What is wrong with a proof that adds no empty clause.
fn fault(format: Format, formula: &str, proof: &str) -> String {
    match run_as(format, formula, proof).unwrap().verdict {
        Verdict::Refused(Refusal::NoEmptyClause) => VALID.into(),
        Verdict::Refused(Refusal::InvalidStep { reason, .. }) => reason.to_string(),
        verdict => panic!("{verdict:?}"),
    }
}

#[track_caller]
fn gives(format: Format, step: &str, expected: &str) {
    assert_eq!(fault(format, FORMULA, step), expected, "{step}");
}

fn left_out(id: u64) -> String {
    format!("no conflict, and RAT candidate {id} is left out")
}

#[test]
fn each_candidate_needs_a_group_that_conflicts() {
    for format in [Lpr, Lsr] {
        gives(format, "6 1 1 -2 3 0 1 -5 4 0", VALID);
        gives(format, "6 1 1 -2 3 0 1 0", &left_out(5));
        let fails = "hint -5 is a RAT candidate whose hints reach no conflict";
        gives(format, "6 1 1 -2 3 0 1 -5 0", fails);
    }
}

#[test]
fn the_witness_is_no_part_of_the_lemma() {
    gives(Lpr, "6 1 1 -2 3 0 1 -5 4 0 7 3 0 6 3 0", VALID);
    let report = run_as(Lpr, FORMULA, "6 1 4 1 -2 3 0 9 0").unwrap();
    let Verdict::Refused(Refusal::InvalidStep { lemma, .. }) = report.verdict else {
        panic!("{report:?}");
    };
    assert_eq!(lemma, [1, 4]);
}

#[test]
fn an_image_that_is_a_tautology_needs_a_group_but_no_hints() {
    gives(Lsr, "6 1 1 -2 1 3 4 0 1 -3 4 -5 0", VALID);
    gives(Lsr, "6 1 1 -2 1 3 4 0 1 -5 99 -3 4 0", VALID);
    gives(Lsr, "6 1 1 -2 1 -3 -4 0 1 -3 4 -5 0", VALID);
    gives(Lsr, "6 1 1 -2 1 3 4 0 1 -3 4 0", &left_out(5));
}

#[test]
fn a_clause_that_is_mapped_onto_itself_is_a_candidate() {
    let formula = "p cnf 4 1\n3 4 0\n";
    assert_eq!(fault(Lsr, formula, "2 1 1 1 3 4 4 3 0 0"), left_out(1));
    assert_eq!(fault(Lsr, formula, "2 1 1 1 3 4 4 3 0 -1 1 0"), VALID);
    assert_eq!(fault(Lsr, formula, "2 1 1 1 3 3 0 0"), VALID);
}

#[test]
fn a_group_for_a_live_clause_that_is_no_candidate_is_ignored_once() {
    gives(Lpr, "6 1 1 -2 3 0 1 -4 99 -2 -5 4 0", VALID);
    gives(Lpr, "6 1 1 -2 3 0 1 -4 -2 -3 0", &left_out(5));
    let twice = "hint -2 is there twice: a candidate has one group";
    gives(Lpr, "6 1 1 -2 3 0 1 -2 -5 4 -2 0", twice);
    gives(
        Lpr,
        "6 1 1 -2 3 0 1 -5 4 -9 0",
        "hint -9 is not a live clause",
    );
    gives(
        Lpr,
        "6 1 1 -2 3 0 1 -5 4 -6 0",
        "hint -6 is not a live clause",
    );
    let without_witness = "hint -4 is no RAT candidate: it lacks the negated pivot";
    gives(Lpr, "6 5 0 -4 0", without_witness);
    gives(Lpr, "6 5 5 0 -4 0", VALID);
}

#[test]
fn a_pair_on_the_pivot_makes_the_lemma_a_candidate() {
    let formula = "p cnf 2 1\n2 0\n";
    let own = "the witness does not satisfy the lemma, and the lemma's own group is left out";
    for pair in ["1 2", "-1 -2", "1 1"] {
        assert_eq!(fault(Lsr, formula, &format!("2 1 1 1 {pair} 0 0")), own);
    }
    assert_eq!(fault(Lsr, formula, "2 1 1 1 1 2 0 -2 1 0"), VALID);
    let not_live = "hint 2 is not a live clause";
    assert_eq!(fault(Lsr, formula, "2 1 1 1 1 1 0 -2 2 0"), not_live);
    assert_eq!(fault(Lsr, formula, "2 1 3 1 3 1 1 2 0 0"), VALID);
}

#[test]
fn a_variable_has_one_value_even_if_the_lemma_is_rup() {
    let step = |witness| format!("6 1 2 {witness} 0 1 0");
    for witness in [
        "1 3 3",
        "1 1 3 4 3 4",
        "1 1 3 4 -3 -4",
        "1 1",
        "1 1 3 9 4 9",
    ] {
        gives(Lsr, &step(witness), VALID);
    }
    gives(Lpr, &step("1 3 1 3 1"), VALID);
    for (witness, variable) in [
        ("1 3 -3", 3),
        ("1 -1", 1),
        ("1 -1 1 1 2", 1),
        ("1 1 1 2 1 3", 1),
        ("1 3 1 3 3", 3),
        ("1 1 3 4 -3 4", 3),
    ] {
        let message = format!("the witness gives variable {variable} two values");
        gives(Lsr, &step(witness), &message);
    }
}

#[test]
fn a_witness_ends_with_its_step() {
    let formula = "p cnf 2 1\n-1 2 0\n";
    assert_eq!(fault(Lpr, formula, "2 1 1 2 0 0  0 d 2 0"), VALID);
    assert_eq!(fault(Lpr, formula, "2 1 1 2 0 0  3 1 1 0 0"), left_out(1));
}

#[test]
fn half_a_pair_is_a_syntax_error() {
    assert_eq!(
        describe(run_as(Lsr, FORMULA, "c\n6 1 2 1 1\n3 0 1 0")),
        "Proof, line 2: the witness ends in half a pair"
    );
}

#[test]
fn only_lrat_counts_a_tautology_on_the_pivot_as_a_candidate() {
    let formula = "p cnf 1 1\n1 -1 0\n";
    assert_eq!(fault(Lrat, formula, "2 1 0 0"), left_out(1));
    assert_eq!(fault(Lpr, formula, "2 1 0 0"), VALID);
    assert_eq!(fault(Lpr, formula, "2 1 0 -1 0"), VALID);
}

#[test]
fn candidates_are_found_after_deletions_and_under_ids_that_are_used_again() {
    // The first step has the checker list its clauses by literal.
    let start = "6 1 1 -2 3 0 1 -5 4 0  0 d 6 0\n";
    for rounds in [0, 1, 2, 50] {
        let churn = "0 d 7 0  7 -3 4 0 5 0  0 d 7 0  7 1 2 0 1 0  0 d 7 0\n".repeat(rounds);
        let last = "9 1 1 -2 3 0 1 -5 4 0";
        gives(Lpr, &format!("{start}{churn}{last}"), VALID);
        gives(
            Lpr,
            &format!("{start}{churn}7 -3 4 8 0 5 0 {last}"),
            &left_out(7),
        );
    }
}

#[test]
fn binary_lsr_has_markers_of_its_own_and_takes_those_of_lrat_too() {
    let own = b"\x04\x06\x02\0\x03\x0a\x04\0\x02\x04\0";
    let deleted = "step 2 (byte 4): hint 1 is not a live clause";
    assert_eq!(describe(run_as(Lsr, FULL, own)), deleted);
    let mixed = b"a\x0a\x04\0\x02\x04\0d\x02\0\x04\x0a\x04\0\x03\x0c\0\x0a\x06\x08\0";
    assert_eq!(describe(run_as(Lsr, FULL, mixed)), "refuted");
    assert_eq!(
        describe(run_as(Lpr, FULL, mixed)),
        r"Proof, byte 10: expected `a` or `d`, found `\x04`"
    );
    assert_eq!(
        describe(run_as(Lsr, FULL, b"\x04\0\0x")),
        "Proof, byte 3: expected `a`, `d` or the byte 3 or 4, found `x`"
    );
}
