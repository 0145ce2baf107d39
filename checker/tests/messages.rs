//! Each refusal, error and warning, provoked by a tiny input, and the layouts that are accepted.

mod support;

use std::io::{self, ErrorKind, Read};

use drat2lrat_checker::{Input, Position, Reason, Refusal, Verdict, check};
use support::{FULL, REFUTATION, describe, run, run_to};

#[track_caller]
fn proof_gives(proof: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(describe(run(FULL, proof)), expected);
}

#[track_caller]
fn formula_gives(formula: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(describe(run(formula, REFUTATION)), expected);
}

#[test]
fn each_broken_rule_is_named_with_its_hint() {
    for (step, reason) in [
        ("4 2 0 1 2 0", "id 4 already belongs to a live clause"),
        ("5 0 0", "the empty clause's hints reach no conflict"),
        ("5 2 0 1 9 0", "hint 9 is not a live clause"),
        ("5 2 0 -9 0", "hint -9 is not a live clause"),
        (
            "5 0 1 0",
            "hint 1 is not unit: several of its literals are unassigned",
        ),
        (
            "5 2 0 -1 0",
            "hint -1 is no RAT candidate: it lacks the negated pivot",
        ),
        (
            "5 2 0 -3 0",
            "hint -3 is a RAT candidate whose hints reach no conflict",
        ),
        (
            "5 2 0 -3 1 0",
            "no conflict, and RAT candidate 4 is left out",
        ),
        (
            "5 2 0 -4 2 -3 1 0",
            "hint -3 is out of order: RAT candidates must ascend strictly",
        ),
    ] {
        proof_gives(step, &format!("step 1 (line 1): {reason}"));
    }
}

#[test]
fn a_refusal_holds_the_step_its_start_and_the_lemma_as_written() {
    let text = &b"c first\n4 d 1 0\n\n5 2\n2 0 1 2 0\n"[..];
    let binary = &b"d\x02\0a\x0a\x04\x04\0\x02\x04\0"[..];
    for (proof, start) in [(text, Position::Line(4)), (binary, Position::Byte(3))] {
        let verdict = run(FULL, proof).unwrap().verdict;
        let Verdict::Refused(Refusal::InvalidStep {
            step,
            position,
            lemma,
            reason,
            ..
        }) = verdict
        else {
            panic!("{verdict:?}");
        };
        assert_eq!(
            (step, position, lemma, reason),
            (2, start, vec![2, 2], Reason::NotLive(1))
        );
    }
}

#[test]
fn what_follows_a_conflict_or_the_empty_clause_is_not_judged() {
    proof_gives("5 2 0 1 2 99 -98 0\n6 0 5 3 4 0\nrubbish", "refuted");
}

#[test]
fn a_proof_cut_anywhere_is_refused_and_says_where() {
    proof_gives("", "the proof does not add the empty clause");
    proof_gives("5 2 0 1 2 0\n", "the proof does not add the empty clause");
    let text = "5 2 0 1 2 0\n6 -1 0 -1 5 -3 5 0";
    for end in 13..text.len() {
        proof_gives(&text[..end], "the proof ends inside a step, at line 2");
    }
    let binary = b"d\0a\x80\x01\x04\0\x02\x04\0";
    for end in 3..binary.len() {
        proof_gives(&binary[..end], "the proof ends inside a step, at byte 2");
    }
}

#[test]
fn malformed_proofs_are_errors_that_quote_the_text() {
    let id = "expected a clause id up to 9223372036854775807";
    let literal = "expected a literal up to 2147483647";
    let hint = "expected a hint up to 9223372036854775807";
    for (step, wanted, found) in [
        ("hello", id, "hello"),
        ("-6 0 1 0", id, "-6"),
        ("9223372036854775808 0 1 0", id, "9223372036854775808"),
        ("6 d -1 0", id, "-1"),
        ("6 delete 1 0", "expected `d` or a literal", "delete"),
        ("6 2147483648 0 0", literal, "2147483648"),
        ("6 -2147483648 0 0", literal, "-2147483648"),
        ("6 -0 1 0 and more", literal, "-0"),
        ("6 +1 0 0 and more", literal, "+1"),
        ("6 - 1 0 0 and more", literal, "-"),
        ("6 1-2 0 0 and more", literal, "1-2"),
        ("6 0 1\x1b[2Jé 0", hint, "1\\x1b[2J\\xc3\\xa9"),
        ("6 0 18446744073709551617 0", hint, "18446744073709551617"),
    ] {
        let expected = format!("Proof, line 2: {wanted}, found `{found}`");
        proof_gives(format!("5 2 0 1 2 0\n{step}\n"), &expected);
    }
    proof_gives(
        "0 2 0 1 2 0\n",
        "Proof, line 1: a lemma cannot have the id 0",
    );
    proof_gives(b"d\0x", "Proof, byte 2: expected `a` or `d`, found `x`");
    proof_gives(
        b"a\x0a\x01\0",
        &format!("Proof, byte 2: {literal}, found `-0`"),
    );
    let too_large = format!("Proof, byte 2: {literal}, found `2147483648`");
    proof_gives(b"a\x0a\x80\x80\x80\x80\x10\0", &too_large);
    let endless = describe(run(FULL, [&b"a"[..], &[0xff; 99]].concat()));
    assert!(endless.starts_with(&format!("Proof, byte 1: {id}")));
}

#[test]
fn a_long_word_is_quoted_in_part() {
    for letter in ["7", "x"] {
        assert!(describe(run(FULL, letter.repeat(1 << 20))).len() < 150);
    }
}

#[test]
fn drat_in_place_of_lrat_is_recognised() {
    let proofs: [&[u8]; 6] = [
        b"2 0\n0\n",
        b"-2 0\r\n0\r\n",
        b"c comment\n1 2 0\nd 1 2 0\n",
        b"d 1 2 0\n0\n",
        b"0\n",
        b"a\x04\0d\x02\x04\0a\0",
    ];
    for proof in proofs {
        let message = describe(run(FULL, proof));
        let advice = "this looks like DRAT, not LRAT; try `drat2lrat verify`";
        assert!(message.ends_with(advice), "{message}");
    }
}

#[test]
fn lrat_that_resembles_drat_is_still_judged() {
    proof_gives("5 2 0\n1 2 0\n6 0\n5 3 4 0\n", "refuted");
    proof_gives(
        b"d 0\n\0a\x0a\x04\0\x02\x04\0a\x0c\0\x0a\x06\x08\0",
        "refuted",
    );
}

#[test]
fn malformed_formulas_are_errors() {
    let no_header = "Formula, line 1: the header `p cnf` is missing; are the files swapped?";
    for formula in [
        "",
        "1 2 0\n",
        REFUTATION,
        "p dnf 2 4",
        "pcnf 2 4",
        "a\x04\0",
    ] {
        formula_gives(formula, no_header);
    }
    let cut = "Formula, line 1: the file ends inside the header or a clause; was it cut off?";
    for formula in ["p cnf 2", "p cnf 2 1 1 2", "p cnf 2 1 1 -"] {
        formula_gives(formula, cut);
    }
    let count = "expected a count, as in `p cnf VARIABLES CLAUSES`, found `-4`";
    formula_gives("p cnf 2 -4\n", &format!("Formula, line 1: {count}"));
    let literal = "Formula, line 3: expected a literal up to 2147483647";
    formula_gives("p cnf 2 1\n1 2\n%\n0\n", &format!("{literal}, found `%`"));
    formula_gives(
        "p cnf 2 1\n1 2 0\np cnf 2 1\n",
        &format!("{literal}, found `p`"),
    );
    let percent = "Formula, line 2: expected the end of the line after `%`, found `remark`";
    formula_gives("p cnf 2 1\n% remark\n1 2 0\n", percent);
}

#[test]
fn layout_changes_nothing() {
    for formula in [
        format!("\u{feff}{FULL}"),
        FULL.replace('\n', "\r\n"),
        FULL.replace('\n', "\r"),
        FULL.replace(' ', "\n\t "),
        FULL.replace(" 0\n", " 00c é \0 \r 1 0\n"),
        format!("c p cnf 1 1\n{FULL}%\n0\n\n"),
        FULL.trim_end().into(),
    ] {
        let report = run(&formula, REFUTATION).unwrap();
        assert_eq!(report.verdict, Verdict::Refuted, "{formula:?}");
        assert_eq!((report.statistics.clauses, report.warnings), (4, vec![]));
    }
    proof_gives(
        "\u{feff}c \0\n0 dc\n9 0 5 2 c 0\n0 1 2 0 6 0 5 3 4 0",
        "refuted",
    );
}

#[test]
fn a_comment_in_a_file_without_line_feeds_names_the_cause() {
    let message = "Formula, line 1: lines end in CR alone, so a comment never ends";
    formula_gives(format!("c first\n{FULL}").replace('\n', "\r"), message);
    formula_gives(FULL.replace("\n-", "\nc\n-").replace('\n', "\r"), message);
}

#[test]
fn encoded_files_point_to_the_program_that_reads_them() {
    let starts: [&[u8]; 7] = [
        b"\xff\xfe",
        b"\xfe\xff",
        b"\x1f\x8b",
        b"\xfd7zXZ",
        b"(\xb5/\xfd",
        b"\x04\"M\x18",
        b"BZh9",
    ];
    let message = "line 1: compressed or UTF-16? Use `drat2lrat check`";
    for start in starts {
        formula_gives(start, &format!("Formula, {message}"));
        proof_gives(start, &format!("Proof, {message}"));
    }
}

#[test]
fn wrong_counts_are_warnings() {
    let warnings = |header| {
        let report = run(FULL.replace("2 4", header), REFUTATION).unwrap();
        assert_eq!(report.verdict, Verdict::Refuted);
        Vec::from_iter(report.warnings.into_iter().map(|warning| warning.message))
    };
    let low = [
        "variable 2 is above the header's count",
        "the header says 3 clauses, but there are 4",
    ];
    assert_eq!(warnings("1 3"), low);
    let high = ["the header says 2000000000 clauses, but there are 4"];
    assert_eq!(warnings("2000000000 2000000000"), high);
}

#[test]
fn a_target_must_be_whole_and_live() {
    let gives = |proof, target| describe(run_to(FULL, proof, target));
    assert_eq!(
        gives("5 2 0 1 2 0", "p cnf 2 2\n2 0\n-2 1 1 0"),
        "transformed"
    );
    assert_eq!(gives(REFUTATION, "p cnf 9 1\n9 0"), "transformed");
    let missing = "the target's clause at line 3 is missing at the end";
    assert_eq!(
        gives("5 2 0 1 2 0 5 d 3 0", "p cnf 2 2\n2 0\n1 -2 0"),
        missing
    );
    assert_eq!(gives("", "p cnf 9 2\n1 2 0\n1 2 9 0"), missing);
    assert_eq!(gives("", "p cnf 9 2\n1 2 0\n0"), missing);
    assert_eq!(
        gives("5 2 0 9 0", FULL),
        "step 1 (line 1): hint 9 is not a live clause"
    );
    assert_eq!(
        gives(REFUTATION, "p cnf 2 2\n1 2 0"),
        "Target, line 2: the header says 2 clauses, but there are 1; \
         a target that lost clauses proves too little"
    );
}

#[test]
fn the_complete_steps_of_a_cut_proof_can_reach_a_target() {
    let report = run_to(FULL, "5 2 0 1 2 0\n5 d 1", "p cnf 2 1\n2 0").unwrap();
    assert_eq!(report.verdict, Verdict::Transformed);
    assert_eq!(report.warnings[0].input, Input::Proof);
    assert_eq!(
        report.warnings[0].message,
        "the proof ends inside a step, at line 2"
    );
}

/// Hands out its text a byte at a time, with interruptions, and then fails.
struct Failing<'a>(&'a [u8], ErrorKind, bool);

fn failing(text: &str, kind: ErrorKind) -> Failing<'_> {
    Failing(text.as_bytes(), kind, false)
}

impl Read for Failing<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Failing(text, kind, interrupted) = self;
        *interrupted = !*interrupted;
        match text {
            _ if *interrupted => Err(ErrorKind::Interrupted.into()),
            [] => Err(io::Error::new(*kind, "it broke")),
            _ => text.read(&mut buffer[..1]),
        }
    }
}

#[test]
fn a_formula_whose_reader_fails_anywhere_is_an_error() {
    let text = format!("c comment\n{FULL}%\n0\n");
    for end in 0..=text.len() {
        let broken = || failing(&text[..end], ErrorKind::UnexpectedEof);
        let as_formula = check(broken(), REFUTATION.as_bytes(), None);
        let as_target = check(FULL.as_bytes(), REFUTATION.as_bytes(), Some(&mut broken()));
        for message in [as_formula, as_target].map(describe) {
            assert!(message.ends_with(": it broke"), "{end}: {message}");
        }
    }
}

#[test]
fn a_proof_whose_stream_is_cut_is_a_cut_proof_and_other_failures_are_errors() {
    let gives = |text, kind| describe(check(FULL.as_bytes(), failing(text, kind), None));
    for start in [&REFUTATION[..12], &REFUTATION[..15]] {
        let cut = "the proof ends inside a step, at line 2";
        assert_eq!(gives(start, ErrorKind::UnexpectedEof), cut);
        assert_eq!(gives(start, ErrorKind::Other), "Proof, line 2: it broke");
    }
    assert_eq!(
        gives(REFUTATION.trim(), ErrorKind::UnexpectedEof),
        "refuted"
    );
}

#[test]
fn the_end_of_the_buffer_may_fall_anywhere() {
    let proof = "1234567 2 0 1 2 0\nc note\n1 d 1 0\n123456789012 0 1234567 3 -45 0\n";
    for buffer in [1 << 16, 1 << 17, 1 << 18] {
        for padding in buffer - proof.len()..=buffer {
            let expected = "step 3 (line 4): the empty clause's hints reach no conflict";
            proof_gives(" ".repeat(padding) + proof, expected);
        }
    }
}
