use std::io::{self, ErrorKind, Read};

use drat2lrat_elaborator::Position::Line;
use drat2lrat_elaborator::{DimacsReader, DimacsWriter, DratReader, Header, Input};

use crate::{Failing, assert_refused, collect, formula, read_formula};

#[test]
fn layout_comments_and_line_ends_change_no_clause() {
    for text in [
        &b"p cnf 3 3\n1 -2 0\n0\n3 3 0\n"[..],
        b"\xef\xbb\xbfp cnf 3 3\r\n1 -2 0\r\n0\r\n3 3 0\r\n",
        b"p cnf 3 3\r1 -2 0\r0\r3 3 0\r",
        b"\n\t p\ncnf\t3\n3\n1\n-2 0 0   3\t03 00",
        b"c p cnf 1 1\nc\xff\0\r9 0\np cnf 3 c\n3\n1 c 5 0\n-2 0c 7 0\n0\n3 3 0\nc",
        b"p cnf 3 3\n1 -2 0\n0\n3 3 0\n %  \r\n0\n\nc the end",
    ] {
        let contents = formula(text).unwrap();
        assert_eq!(contents.clauses(), [vec![1, -2], vec![], vec![3, 3]]);
        assert_eq!(contents.warnings, []);
    }
}

#[test]
fn a_clause_is_placed_on_the_line_where_it_starts() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = ["p cnf 2 3", "", "1", "2 0 -1 0", "-2 0", ""].join(end);
        let positions = formula(text).unwrap().positions();
        assert_eq!(positions, [Line(3), Line(4), Line(5)], "{end:?}");
    }
}

#[test]
fn a_long_comment_hides_all_that_is_in_it() {
    let comment = io::repeat(b' ').take(20_000_000);
    let text = b"p cnf 1 1\nc".chain(comment).chain(&b"-1 0\n1 0\n"[..]);
    assert_eq!(read_formula(text, Input::Formula).unwrap().clauses(), [[1]]);
}

#[test]
fn a_comment_among_lone_carriage_returns_is_refused() {
    let cause = "the lines end in CR alone";
    assert_refused(
        formula("c x\rp cnf 1 1\r1 0\r"),
        &format!("line 1: {cause}"),
    );
    assert_refused(formula("p cnf 1 1\r1 0\rc x"), &format!("line 3: {cause}"));
}

#[test]
fn wrong_counts_are_warnings() {
    let messages = |text| -> Vec<String> {
        let warnings = formula(text).unwrap().warnings;
        warnings.iter().map(ToString::to_string).collect()
    };
    assert_eq!(
        messages("p cnf 1 1\n1 -7 0\n2 0\n"),
        [
            "the header of the formula says 1 variables, but variable 7 occurs",
            "the header of the formula says 1 clauses, but there are 2"
        ]
    );
    assert_eq!(
        messages("p cnf 9000000000 2000000000\n1 0\n"),
        ["the header of the formula says 2000000000 clauses, but there are 1"]
    );
}

#[test]
fn a_target_may_have_more_clauses_than_it_says_but_not_fewer() {
    let target = |text: &str| read_formula(text.as_bytes(), Input::Target);
    let warning = &target("p cnf 1 0\n1 0\n").unwrap().warnings[0];
    assert!(warning.to_string().starts_with("the header of the target"));
    let message = "line 2: the target has 1 clauses, but its header says 2";
    assert_refused(target("p cnf 1 2\n1 0\n"), message);
    assert_refused(target("p cnf 1 2\n1 0 \nc\n"), message);
}

#[test]
fn a_missing_header_is_named() {
    let missing = "the header \"p cnf VARIABLES CLAUSES\" is missing";
    assert_refused(
        formula("c\n1 2 0\n"),
        &format!("line 2: {missing}: found \"1 2 0\""),
    );
    for text in ["", "c nothing\n"] {
        assert_refused(
            formula(text),
            &format!("line 1: {missing}: the file holds no"),
        );
    }
}

#[test]
fn a_malformed_header_is_quoted() {
    for header in [
        "p",
        "p cnf 1",
        "p wcnf 1 1",
        "p cnf1 1",
        "p cnf -1 1",
        "p cnf x 1",
        "p cnf 1 18446744073709551617",
    ] {
        let message = formula(format!("c\n{header}\n")).unwrap_err();
        assert!(
            message.starts_with("line 2: the header must read"),
            "{message}"
        );
        assert!(
            message.ends_with(&format!("found \"{header}\"")),
            "{message}"
        );
    }
}

#[test]
fn swapped_files_are_recognised_whatever_the_proof_holds() {
    for proof in ["1 2 0\nd 1 0\n", "1 0\n0\n", "", "a\x02\0"] {
        let mut formula = DimacsReader::new(proof.as_bytes(), Input::Formula);
        let in_its_place = DratReader::new(&b"c hello\np cnf 1 0\n"[..], None);
        let message = in_its_place.blame_swap(formula.header().unwrap_err());
        assert!(message.to_string().contains("look swapped"), "{message}");
    }
}

#[test]
fn two_files_without_a_header_are_not_called_swapped() {
    let mut formula = DimacsReader::new(&b"1 0\n"[..], Input::Formula);
    let error = DratReader::new(&b"0\n"[..], None).blame_swap(formula.header().unwrap_err());
    assert!(error.to_string().ends_with("found \"1 0\" in its place"));
}

#[test]
fn a_last_clause_needs_its_zero() {
    for text in ["p cnf 2 1\n1\n2", "p cnf 2 1\n1 2\n%\n0\n"] {
        assert_refused(formula(text), "line 2: the last clause has no closing 0");
    }
}

#[test]
fn other_text_is_refused_and_quoted() {
    for line in [
        "d 1 0",
        "s SAT",
        "% 1 0",
        "p cnf 1 1",
        "-0",
        "+1 0",
        "1-2 0",
        "--1",
        "- 1",
        "1.5",
    ] {
        let result = formula(format!("p cnf 2 1\n{line}\n1 2 0\n1 2 0\n1 2 0\n"));
        assert_refused(
            result,
            &format!("line 2: expected a literal or 0, found \"{line}\""),
        );
    }
    assert_refused(formula("p cnf 1 1\n1 0 %\n"), "line 2: expected a literal");
}

#[test]
fn a_cut_stream_is_an_error_even_after_the_trailer() {
    for text in ["p cnf 1 1\n1 0\n", "p cnf 1 1\n1 0\n%\n0\n"] {
        let stream = text.as_bytes().chain(Failing(ErrorKind::UnexpectedEof));
        assert_refused(
            read_formula(stream, Input::Formula),
            "unexpected end of file",
        );
    }
}

#[test]
fn the_writer_puts_a_clause_on_each_line() {
    let header = Header {
        variables: 7,
        clauses: 2,
    };
    let mut writer = DimacsWriter::new(Vec::new(), header);
    writer.clause(&[-7, 1]).unwrap();
    writer.clause(&[]).unwrap();
    let text = writer.finish().unwrap();
    assert_eq!(text, b"p cnf 7 2\n-7 1 0\n0\n");
    assert_eq!(
        DimacsReader::new(&text[..], Input::Formula)
            .header()
            .unwrap(),
        header
    );
}

#[test]
fn damage_that_could_give_a_success_is_named() {
    for (text, message) in [
        (
            "p cnf 2 1 0\n1 2 0\n",
            "line 1: an empty clause stands on the header's line",
        ),
        (
            "p cnf 2 1 2\n1 0\n",
            "line 1: a clause starts on the header's line and ends",
        ),
        (
            "p cnf 2\n1 2 0\n-2 0\n",
            "line 2: the header ends on the line of a clause",
        ),
        (
            "p cnf 2 1\n1 2 0\n0\n",
            "line 3: this empty clause may be a stray 0",
        ),
    ] {
        assert_refused(formula(text), message);
    }
    let message = formula("p cnf 1 1\n1 0\n%%\n").unwrap_err();
    assert!(message.ends_with("found \"%%\": a \"%\" must be alone on its line"));
}

#[test]
fn damage_is_found_in_any_batch() {
    let clauses = "1 2 0\n".repeat(50_000);
    let text = format!("p cnf 2 100000\n{clauses}0\n{clauses}");
    let result = read_formula(text.as_bytes(), Input::Formula);
    assert_refused(result, "line 50002: this empty clause");
}

#[test]
fn a_formula_that_must_be_complete_is_read_like_a_target() {
    let complete = |text: &str| {
        let mut reader = DimacsReader::new(text.as_bytes(), Input::Formula).require_all_clauses();
        collect(|batch| reader.read_batch(batch)).unwrap_err()
    };
    let message = complete("p cnf 1 2\n1 0\n");
    assert!(message.starts_with("line 2: the formula has 1 clauses, but its header says 2"));

    let text = "p cnf 1 1\n1 0\n%\n0\n-1 0\n";
    assert!(complete(text).starts_with("line 5: found \"-1 0\" after the \"%\" line"));
    assert_eq!(
        formula(text).unwrap().warnings[0].to_string(),
        "the formula ends at its \"%\" line, so the text from line 5 on is ignored"
    );
}
