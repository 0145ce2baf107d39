//! What is read as an LRAT proof, and each refusal, error and warning, provoked by a tiny input.

use std::io::{self, ErrorKind, Read};

use crate::subject::check;
use crate::support::{FULL, REFUTATION, describe, run, run_to};
use drat2lrat_checker::{Input, Position, Reason, Refusal, Verdict};

#[track_caller]
fn proof_gives(proof: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(describe(run(FULL, proof)), expected);
}

/// The warnings about a proof that refutes [`FULL`].
#[track_caller]
fn warnings(proof: impl Read) -> Vec<String> {
    let report = check(FULL.as_bytes(), proof, None).unwrap();
    assert_eq!(report.verdict, Verdict::Refuted);
    assert!(report.warnings.iter().all(|w| w.input == Input::Proof));
    report.warnings.into_iter().map(|w| w.message).collect()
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
        ("5 2 0 0", "no conflict, and RAT candidate 3 is left out"),
        (
            "5 2 0 -3 1 0",
            "no conflict, and RAT candidate 4 is left out",
        ),
        (
            "5 2 0 -3 1 -3 1 0",
            "hint -3 is there twice: a candidate has one group",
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
fn a_tautology_needs_no_hints_and_a_satisfied_hint_is_passed_over() {
    let valid = "the proof does not add the empty clause";
    proof_gives("5 1 -1 2 0 0", valid);
    proof_gives("5 1 2 7 8 0 1 0 6 -1 0 5 2 4 0", valid);
}

#[test]
fn candidates_may_come_in_any_order() {
    proof_gives("5 2 0 -4 2 -3 1 0\n6 0 5 3 4 0\n", "refuted");
}

#[test]
fn layout_and_solver_output_change_nothing() {
    let proofs: [&[u8]; 4] = [
        b"\xef\xbb\xbfc \0\n0 dc\n9 0 5 2 c 0\n0 1 2 0 6 0 5 3 4 0",
        b"comment\no 3\n5 2 0 1 2 0\ns\tx\n6 0 5 3 4 0\ns UNSATISFIABLE\nc exit 20\ns",
        b"comment\n\no 3\na\x0a\x04\0\x02\x04\0c\n\nc a\0\r\na\x0c\0\x0a\x06\x08\0s UNSAT\nc",
        b"a\x0e\x04\0\x02\x04\0a\x0c\0\x0e\x06\x08\0c no LF\r",
    ];
    for proof in proofs {
        assert_eq!(warnings(proof), [""; 0]);
    }
    let counted_from_the_start = "Proof, byte 8: expected `a` or `d`, found `cx`";
    proof_gives("c 1\nd\0c\ncx\n", counted_from_the_start);
}

#[test]
fn what_follows_a_conflict_or_the_empty_clause_is_not_judged() {
    let proof = "5 2 0 1 2 99 -98 0\n6 0 5 3 4 0\n6 1 0 99 0\n";
    assert_eq!(warnings(proof.as_bytes()), [""; 0]);
}

#[test]
fn what_cannot_be_parsed_after_the_empty_clause_is_a_warning() {
    let id = "expected a clause id up to 9223372036854775807";
    for (end, problem) in [
        ("6 d 5 0\nreal 0m1s", format!("line 4: {id}, found `real`")),
        ("7 1\n2", "the proof ends inside a step, at line 3".into()),
    ] {
        let warning = format!("ignored after the empty clause: {problem}");
        assert_eq!(warnings(format!("{REFUTATION}{end}").as_bytes()), [warning]);
    }
    let broken = warnings(failing(REFUTATION, ErrorKind::Other));
    assert_eq!(broken, ["ignored after the empty clause: line 3: it broke"]);
}

#[test]
fn a_formula_that_holds_the_empty_clause_needs_no_step_to_add_it() {
    let formula = "p cnf 3 3\n1 0\n0\n-1 2 3 0\n";
    for proof in ["", "s UNSATISFIABLE\n", "4 2 3 0 1 3 0\n"] {
        assert_eq!(describe(run(formula, proof)), "refuted");
        assert_eq!(describe(run_to(formula, proof, FULL)), "transformed");
    }
    let invalid = "step 1 (line 1): hint 9 is not a live clause";
    assert_eq!(describe(run(formula, "4 2 0 9 0")), invalid);
    let report = run(formula, "4 2 0").unwrap();
    assert_eq!(report.verdict, Verdict::Refuted);
    let cut = "the proof ends inside a step, at line 1";
    assert_eq!(report.warnings[0].message, cut);
}

#[test]
fn a_proof_cut_anywhere_is_refused_and_says_where() {
    proof_gives("", "the proof does not add the empty clause");
    proof_gives("5 2 0 1 2 0\n", "the proof does not add the empty clause");
    for step in ["6 -1 0 -1 5 -3 5 0", "0 d 1 2 0"] {
        for (end, saved) in (1..step.len()).flat_map(|end| ["", "\n", "\r\n"].map(|s| (end, s))) {
            let proof = format!("5 2 0 1 2 0\n{}{saved}", &step[..end]);
            proof_gives(proof, "the proof ends inside a step, at line 2");
        }
    }
    // The refusal says it, so no warning does.
    assert_eq!(run(FULL, "5 2").unwrap().warnings, []);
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
        ("solved", id, "solved"),
        ("6 -x", literal, "-x"),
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
fn the_clauses_of_a_target_must_be_live() {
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
    let text = format!("c comment\n{FULL}%\n0\nthe end\n");
    for end in 0..=text.len() {
        let broken = || failing(&text[..end], ErrorKind::UnexpectedEof);
        let as_formula = check(broken(), REFUTATION.as_bytes(), None);
        let as_target = check(FULL.as_bytes(), REFUTATION.as_bytes(), Some(&mut broken()));
        assert!(describe(as_formula).ends_with(": it broke"), "{end}");
        let message = describe(as_target);
        let is_after_zero = text[..end].contains("\nt");
        assert!(
            message.ends_with(": it broke") || is_after_zero,
            "{end}: {message}"
        );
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
        let binary = b"a\x80\x80\x01\x04\0\x02\x04\0c note\nd\x02\0";
        for padding in buffer - binary.len()..=buffer {
            let at = padding + binary.len();
            let expected = format!("Proof, byte {at}: expected `a` or `d`, found `x`");
            proof_gives(
                [&b" ".repeat(padding), &binary[..], b"x"].concat(),
                &expected,
            );
        }
    }
}

#[test]
fn a_line_with_the_word_c_after_its_id_is_a_comment() {
    for proof in [
        "4 c hello\n5 2 0 1 2 0\n5\tc\n6 0 5 3 4 0\n6 c",
        // Any other comment may stand inside a step.
        "5c hello\n2 0 1 2 0\n6 comment\n0 5 3 4 0\n",
        "5\nc hello\n2 0 1 2 0\n6 0 5 3 4 0\n",
    ] {
        let report = run(FULL, proof).unwrap();
        assert_eq!((report.statistics.lemmas, report.warnings.len()), (2, 0));
        assert_eq!(describe(Ok(report)), "refuted");
    }
    // The `c` falls on each side of the end of the reader's buffer.
    for padding in (1 << 17) - 6..=1 << 17 {
        let proof = " ".repeat(padding) + "4 c hello\n5 2 0 1 2 0\n6 0 5 3 4 0\n";
        assert_eq!(describe(run(FULL, proof)), "refuted");
    }
}

#[test]
fn a_variable_that_is_forgotten_is_not_confused_with_a_later_one() {
    let mut proof = String::from("7 9 0 0\n");
    for variable in 10..5000 {
        proof += &format!("8 {variable} 0 0\n8 d 8 0\n");
    }
    proof += "8 -10 0 0\n9 6000 0 0\n";
    let target = "p cnf 6000 3  9 0  -10 0  6000 0";
    assert_eq!(describe(run_to(FULL, &proof, target)), "transformed");
    assert!(describe(run(FULL, proof + "10 -9 0 0\n")).ends_with("candidate 7 is left out"));
}
