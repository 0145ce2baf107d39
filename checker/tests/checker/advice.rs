//! Each guess at the cause of a failure, and that no guess changes a verdict.

use crate::support::{FULL, REFUTATION, describe, run, run_as, run_to};
use drat2lrat_checker::Format::{self, Lpr, Lrat, Lsr};
use drat2lrat_checker::{Refusal, Verdict};

const BINARY_REFUTATION: &[u8] = b"a\x0a\x04\0\x02\x04\0a\x0c\0\x0a\x06\x08\0";

/// The advice on a proof of [`FULL`] that fails, whether by an error or a refusal.
fn advice(format: Format, proof: impl AsRef<[u8]>) -> String {
    match run_as(format, FULL, proof) {
        Ok(report) => {
            assert!(matches!(report.verdict, Verdict::Refused(_)));
            report.advice.unwrap_or_default()
        }
        Err(error) => {
            let advice = error.advice.clone().unwrap_or_default();
            assert!(error.to_string().ends_with(&advice));
            advice
        }
    }
}

#[track_caller]
fn each_gets(proofs: &[&[u8]], expected: &str) {
    for proof in proofs {
        assert_eq!(advice(Lrat, proof), expected, "{}", proof.escape_ascii());
    }
}

#[test]
fn a_proof_without_hints_is_named() {
    let proofs: [&[u8]; 7] = [
        b"2 0\n0\n",
        b"-2 0\r\n0\r\n",
        b"c comment\n1 2 0\n\nd 1 2 0\ns UNSATISFIABLE\n",
        b"d 1 2 0\n0\n",
        b"0\n",
        b"a\x04\0d\x02\x04\0a\0",
        b"c banner\na\x04\0a\0",
    ];
    each_gets(
        &proofs,
        "this looks like DRAT, not LRAT; try `drat2lrat verify`",
    );
    assert!(advice(Lpr, proofs[0]).starts_with("this looks like DPR, not LPR"));
    assert!(advice(Lsr, proofs[0]).starts_with("this looks like DSR, not LSR"));
}

#[test]
fn a_guess_changes_no_verdict() {
    let like_drat: [&[u8]; 2] = [
        b"5 2 0\n1 2 0\n6 0\n5 3 4 0\n",
        &[b"d 0\n\0", BINARY_REFUTATION].concat(),
    ];
    for proof in like_drat {
        let report = run(FULL, proof).unwrap();
        assert_eq!((report.verdict, report.advice), (Verdict::Refuted, None));
    }
    let invalid = "step 1 (line 1): id 2 already belongs to a live clause";
    assert_eq!(describe(run(FULL, "2 0\n0\n")), invalid);
    assert_eq!(describe(run_to(FULL, "5 2 0\n", FULL)), "transformed");
}

#[test]
fn an_ordinary_failure_gets_no_advice() {
    let proofs: [&[u8]; 11] = [
        b"5 2 0 1 9 0\n",
        b"5 2 0 1 2 0\n",
        b"5 d 1 0\n",
        b"5 2",
        b"5 2 0 1 2 0\nx\0",
        b"5 2 0 1 2 0\nand so on",
        b"o 0\n5 2 0 1 9 0\n",
        b"o 17 seconds\n5 2 0 1 9 0\n",
        b"5 2 0 1 9 0\r\n",
        b"d\x02\0d\x04\0",
        b"a\x0a\x04\0\x02\x04\0d\r\n\x01a\0",
    ];
    each_gets(&proofs, "");
}

#[test]
fn the_undoubled_ids_of_old_cadical_are_named() {
    let advice = "the ids of the additions are not doubled, as in the binary LRAT of CaDiCaL 1.7 and \
                  1.8; run CaDiCaL with `--no-binary`, or use a later version";
    // The first id is odd, and so an error, or even, and so that of a live clause.
    let proofs: [&[u8]; 3] = [
        b"a\x05\x04\0\x02\x04\0d\x02\0a\x06\0\x0a\x06\x08\0",
        b"a\x06\x04\0\x02\x04\0a\x07\0\x0c\x06\x08\0",
        b"a\x05\0\x02\x04\0",
    ];
    each_gets(&proofs, advice);
}

#[test]
fn tracecheck_is_named() {
    each_gets(
        &[b"1 1 2 0 0\n2 -1 2 0 0\n5 2 0 1 2 0\n"],
        "this starts with a clause of the formula, as TraceCheck and GRIT do; it is not LRAT",
    );
}

#[test]
fn frat_is_named() {
    each_gets(
        &[b"o 1 1 2 0\na 5 2 0 l 1 2 0\n", b"o\x01\x02\x04\0"],
        "this looks like FRAT, not LRAT; try `drat2lrat verify --from frat`",
    );
}

#[test]
fn witnesses_under_the_wrong_format_are_named() {
    // In the second, the witness makes a valid tautology, and a later step fails.
    each_gets(
        &[b"5 3 3 4 0 -1 0\n", b"5 2 1 2 -1 0 1 0\n6 0 5 0\n"],
        "a lemma repeats its first literal, as a witness of LPR or LSR does; \
         try `--from lpr` or `--from lsr`",
    );
    assert_eq!(
        advice(Lpr, "5 3 3 3 1 2 0 0\n"),
        "a witness repeats its first literal, as the pairs of LSR do; try `--from lsr`"
    );
    assert_eq!(advice(Lpr, "5 3 3 1 0 0\n"), "");
    assert_eq!(advice(Lsr, "5 3 3 3 1 2 0 0\n"), "");

    let binary: [&[u8]; 2] = [b"\x03\x0a\x04\0\x12\0", b"\x04\x08\x02\0"];
    each_gets(
        &binary,
        "this looks like binary LSR, not LRAT; try `--from lsr`",
    );
    assert_eq!(advice(Lsr, binary[0]), "");
}

#[test]
fn a_model_is_named() {
    let late = "5 2 0 1 2 0 5 d 5 0\n".repeat(10_000) + "s SATISFIABLE\nv 1 0\n";
    each_gets(
        &[
            b"s SATISFIABLE\n",
            b"v 1 -2 0\n",
            b"SAT\n1 -2 0\n",
            late.as_bytes(),
        ],
        "this looks like a model, not a proof: the solver found the formula satisfiable",
    );
}

#[test]
fn a_formula_in_place_of_the_proof_is_named() {
    let advice = "this is a formula, not a proof; are the files swapped?";
    each_gets(&[FULL.as_bytes(), b"c\n\np cnf 0 0"], advice);
}

#[test]
fn a_proof_with_no_step_is_named() {
    let advice = "the proof is empty: it has no step. Was the solver told to write one?";
    each_gets(&[b"", b"c banner\ns UNSATISFIABLE\n"], advice);
    let report = run_to(FULL, "", "p cnf 1 1\n1 0\n").unwrap();
    assert!(matches!(
        report.verdict,
        Verdict::Refused(Refusal::TargetMissing { .. })
    ));
    assert_eq!(report.advice.as_deref(), Some(advice));
}

#[test]
fn text_followed_by_binary_is_named() {
    each_gets(
        &[&[b"9 2 0 1 2 0\n", BINARY_REFUTATION].concat()],
        "the text seems to be followed by a binary proof; write both in one encoding",
    );
}

#[test]
fn a_binary_proof_that_was_copied_as_text_is_named() {
    each_gets(
        &[b"a\r\n\x04\0\x02\x04\0a\x0c\0\r\n\x06\x08\0"],
        "each LF byte follows a CR: was this binary proof copied as text?",
    );
}

#[test]
fn files_that_are_not_plain_bytes_are_named() {
    let encoded = "compressed or UTF-16? Use `drat2lrat check`";
    let tar = [&b"full.cnf"[..], &[0; 249], b"ustar"].concat();
    let starts: [(&[u8], &str); 12] = [
        (b"\xff\xfe", encoded),
        (b"\xfe\xff", encoded),
        (b"\x1f\x8b", encoded),
        (b"\xfd7zXZ", encoded),
        (b"]\0\0\x80", encoded),
        (b"(\xb5/\xfd", encoded),
        (b"\x04\"M\x18", encoded),
        (b"\x02!L\x18", encoded),
        (b"BZh9", encoded),
        (b"PK\x03\x04", "this is a zip archive; unpack it first"),
        (b"7z\xbc\xaf", "this is a 7z archive; unpack it first"),
        (&tar, "this is a tar archive; unpack it first"),
    ];
    for (start, expected) in starts {
        let error = run(start, REFUTATION).unwrap_err();
        assert_eq!(error.advice.as_deref(), Some(expected));
        assert_eq!(advice(Lrat, start), expected);
        assert_eq!(advice(Lsr, start), expected);
    }
}
