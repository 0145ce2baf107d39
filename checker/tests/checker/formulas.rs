//! What is read as a formula or a target, and the message for each thing that is not.

use crate::subject::check_with;
use crate::support::{FULL, REFUTATION, describe, run, run_to};
use drat2lrat_checker::{Format, Input, Options, Problem, Verdict, validate};

/// The warnings, or else the error.
fn messages(text: impl AsRef<[u8]>, input: Input) -> Vec<String> {
    match validate(text.as_ref(), input) {
        Ok(warnings) => {
            assert!(warnings.iter().all(|warning| warning.input == input));
            let warnings = warnings.iter();
            warnings
                .map(|w| format!("warning: {}", w.message))
                .collect()
        }
        Err(error) => {
            assert_eq!(error.input, input);
            vec![error.to_string()]
        }
    }
}

/// As a formula and as a target, alone and in a check.
#[track_caller]
fn is_refused(text: &str, message: &str) {
    assert_eq!(messages(text, Input::Formula), [message], "{text:?}");
    assert_eq!(messages(text, Input::Target), [message], "{text:?}");
    assert_eq!(describe(run(text, "")), format!("Formula, {message}"));
    assert_eq!(
        describe(run_to(FULL, "", text)),
        format!("Target, {message}")
    );
}

#[test]
fn layout_changes_nothing() {
    for formula in [
        format!("\u{feff}{FULL}"),
        FULL.replace('\n', "\r\n"),
        FULL.replace('\n', "\r"),
        FULL.replace('\n', " "),
        FULL.replace('\n', " ") + "c no line ends",
        FULL.replace(' ', "\n\t "),
        FULL.replace("4\n", "4 "),
        FULL.replace(" 0\n", " 00c é \0 \r 1 0\n"),
        format!("{FULL}c\r1 0\r"),
        format!("c p cnf 1 1\n{FULL}%\n0\n\n"),
        format!("{FULL} \t% \t\r\nc 1 0\n0 00c\n0"),
        format!("{FULL}%\t\t  \n"),
        format!("{FULL}%").replace('\n', "\r"),
        FULL.trim_end().into(),
    ] {
        let report = run_to(&formula, REFUTATION, &formula).unwrap();
        assert_eq!(report.verdict, Verdict::Transformed, "{formula:?}");
        assert_eq!((report.statistics.clauses, report.warnings), (4, vec![]));
    }
}

#[test]
fn a_file_starts_with_its_header() {
    let missing = "line 2: the header `p cnf` is missing; are the files swapped?";
    for start in [
        "",
        "1 2 0",
        REFUTATION,
        "p dnf 2 4",
        "pcnf 2 4",
        "p\ncnfc\n2 4",
        "a\x04\0",
    ] {
        is_refused(&format!("c\n{start}"), missing);
    }
    let count = "line 1: expected a count, as in `p cnf VARIABLES CLAUSES`, found";
    for word in ["-4", "-0", "4x", "9223372036854775808"] {
        is_refused(&format!("p cnf 2\n{word}\n"), &format!("{count} `{word}`"));
    }
}

#[test]
fn a_clause_must_be_whole() {
    let cut = "line 2: the file ends inside the header or a clause; was it cut off?";
    for text in [
        "\np cnf\n2",
        "p cnf 2 1\n1\n2",
        "p cnf 2 1\n1 -",
        "p cnf 2 1\n-\n",
    ] {
        is_refused(text, cut);
    }
    let open = "line 2: the clause has no 0 before the line `%`";
    is_refused("p cnf 2 1\n1 2\n%\n0\n", open);
    for (text, word) in [("1 2 0\np cnf", "p"), ("1\n2 %\n", "%"), ("1\n%%\n", "%%")] {
        let message = format!("line 3: expected a literal up to 2147483647, found `{word}`");
        is_refused(&format!("p cnf 2 1\n{text}"), &message);
    }
}

#[test]
fn a_stray_number_on_the_line_of_the_header_is_an_error() {
    let empty = "line 1: an empty clause on the header's line; is its 0 a stray one?";
    for text in [
        "p cnf 2 1 0\n1 2 0\n",
        "p cnf 2 2 0\n1 2 0\n",
        "p cnf 1 2 1 0 0",
    ] {
        is_refused(text, empty);
    }
    let third = "line 1: a clause starts on the header's line and ends on a later one; \
                 has the header a third number?";
    for text in [
        "p cnf 2 1 2\n1 0",
        "p cnf 2 1 2\r1 0",
        "p cnf 2 2 1 0 2 c\n0",
    ] {
        is_refused(text, third);
    }
}

#[test]
fn a_suspect_clause_is_an_error_only_if_the_count_is_wrong() {
    let empty = "line 3: an empty clause, which may be a stray 0: the header says";
    for count in [2, 4] {
        let message = format!("{empty} {count} clauses, but there are 3");
        is_refused(&format!("p cnf 1 {count}\n1 0\n0\n0\n"), &message);
    }
    is_refused(
        "p cnf 2\n1 2 0\n-2 0\n",
        "line 2: a clause that may have lost a literal to the header: \
         the header says 1 clauses, but there are 2",
    );
    for text in ["p cnf 1 3\n1 0\n0\n0\n", "p cnf 2\n2 2 0\n-2 0\n"] {
        assert_eq!(messages(text, Input::Target), [""; 0]);
    }
}

#[test]
fn wrong_counts_alone_are_warnings() {
    let low = [
        "warning: variable 2 is above the header's count",
        "warning: the header says 3 clauses, but there are 4",
    ];
    for header in ["1 3\n", "1 3 ", "1\n3\n"] {
        let text = FULL.replace("2 4\n", header);
        assert_eq!(messages(&text, Input::Formula), low);
        assert_eq!(messages(&text, Input::Target), low);
        let report = run_to(&text, REFUTATION, &text).unwrap();
        assert_eq!(
            (report.verdict, report.warnings.len()),
            (Verdict::Transformed, 4)
        );
    }
    let high = FULL.replace("2 4", "9223372036854775807 9223372036854775807");
    let warning = "warning: the header says 9223372036854775807 clauses, but there are 4";
    assert_eq!(messages(&high, Input::Formula), [warning]);
    assert_eq!(describe(run(high, REFUTATION)), "refuted");
}

#[test]
fn a_target_must_not_have_lost_clauses() {
    let lost = "the header says 2 clauses, but there are 1; \
                a target that lost clauses proves too little";
    for (end, line) in [("c\n", 3), ("%\n\n", 4), ("%\n0\n\n", 5)] {
        let text = format!("p cnf 2 2\n1\n2 0\n{end}");
        assert_eq!(
            messages(text, Input::Target),
            [format!("line {line}: {lost}")]
        );
    }
}

#[test]
fn a_percent_sign_must_be_alone_on_its_line() {
    for line in [
        "1 0 %",
        "%%",
        "% %",
        "% 0",
        "%\t\t0",
        "%  0",
        "%c",
        "% comment",
    ] {
        let text = format!("p cnf 1 1\n{line}\n");
        is_refused(&text, "line 2: a `%` must be alone on its line");
    }
}

#[test]
fn text_after_the_percent_line_is_a_warning_in_a_formula_and_an_error_in_a_target() {
    for word in ["-1", "01", "-0", "%", "end"] {
        let text = format!("{FULL}%\n0\n{word} 0\n");
        let message = format!("line 8: expected only 0 after the line `%`, found `{word}`");
        let warning = format!("warning: {message}; the rest of the file is ignored");
        assert_eq!(messages(&text, Input::Formula), [warning]);
        assert_eq!(messages(&text, Input::Target), [message]);
        assert_eq!(run(text, "").unwrap().statistics.clauses, 4);
    }
}

#[test]
fn a_comment_in_a_file_without_line_feeds_names_the_cause() {
    let message = "line 1: lines end in CR alone, so a comment never ends";
    for text in [format!("c first\n{FULL}"), format!("{FULL}c last")] {
        is_refused(&text.replace('\n', "\r"), message);
    }
}

#[test]
fn assumptions_get_the_ids_after_the_last_clause() {
    let options = Options::new(Format::Lrat).assuming([1, 1, -2]);
    let formula = &b"p cnf 2 7\n-1 2 0\n"[..];
    let gives = |proof: &str| describe(check_with(formula, proof.as_bytes(), None, &options));
    assert_eq!(gives("5 0 3 1 4 0"), "refuted");
    let in_use = "step 1 (line 1): id 4 already belongs to a live clause";
    assert_eq!(gives("4 0 3 1 4 0"), in_use);
}

#[test]
fn assumptions_must_be_literals_and_exclude_a_target() {
    let message = |assumptions: [i32; 2], target: Option<&str>| {
        let options = Options::new(Format::Lrat).assuming(assumptions);
        let mut target = target.map(str::as_bytes);
        let target = target.as_mut().map(|target| target as _);
        let error = check_with(FULL.as_bytes(), REFUTATION.as_bytes(), target, &options);
        let error = error.unwrap_err();
        assert!(matches!(error.problem, Problem::Options(_)));
        error.to_string()
    };
    assert_eq!(message([1, 0], None), "cannot assume 0: it is no literal");
    let too_large = "cannot assume -2147483648: it is no literal";
    assert_eq!(message([i32::MIN, 1], None), too_large);
    let with_target = "a check with a target takes no assumptions";
    assert_eq!(message([1, 2], Some(FULL)), with_target);
}
