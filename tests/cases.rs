//! The small cases of `tests/cases`: each verdict, and each message that a case's note asks for.

mod support;

use support::{FORMS, PROGRAM, Run, Runnable, Sandbox, case, cases, expected};

/// The cases that are verified with a warning.
const WARNED: [(&str, &str); 4] = [
    (
        "absent-clause-deleted",
        "deleted clause on proof line 1 does not occur: 1 2 3 4 0",
    ),
    ("binary-cut-after-conflict", "incomplete last step"),
    ("header-counts-high", "the header of the formula says"),
    ("header-counts-low", "the header of the formula says"),
];

fn in_both_forms(name: &str, options: &str, test: impl Fn(&Run)) {
    for form in FORMS {
        test(&Sandbox::with_case(name).run(&format!("{form} f.cnf p.drat {options}")));
    }
}

fn check(name: &str) -> Run {
    let files = ["cnf", "lrat"].map(|extension| case("lrat", name, extension));
    Sandbox::new().command("check").args(files).run()
}

#[test]
fn every_drat_case_gets_its_verdict_in_both_forms_on_any_number_of_threads() {
    let rows = expected(&cases("drat"));
    assert_eq!(rows.len(), 44);
    for row in rows {
        println!("{}", row[0]);
        for threads in ["-j 1", "-j 3"] {
            in_both_forms(&row[0], threads, |run| {
                run.gives(&row[1]);
            });
        }
    }
}

#[test]
fn a_verified_case_leaves_lrat_that_checks_and_any_other_leaves_none() {
    for row in expected(&cases("drat")) {
        for options in ["", "-C", "verify", "verify -C"] {
            println!("{} {options}", row[0]);
            let sandbox = Sandbox::with_case(&row[0]);
            let run = sandbox.run(&format!("{options} f.cnf p.drat -L out"));
            run.gives(&row[1]);
            if row[1] == "verified" {
                sandbox.run("check f.cnf out").verified();
                assert_eq!(sandbox.read("out").contains(&0), options.contains("-C"));
            } else {
                assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
            }
        }
    }
}

#[test]
fn odd_cases_get_a_warning_and_clean_ones_none() {
    let rows = expected(&cases("drat"));
    for row in rows.iter().filter(|row| row[1] == "verified") {
        println!("{}", row[0]);
        let warning = WARNED.iter().find(|(name, _)| *name == row[0]);
        in_both_forms(&row[0], "", |run| {
            run.never_says("ERROR");
            match warning {
                Some((_, text)) => run.says("c WARNING: ").says(text),
                None => run.never_says("WARNING"),
            };
        });
    }
}

#[test]
fn a_malformed_case_is_refused_with_file_line_and_cause() {
    for (name, place, cause) in [
        ("literal-too-large", "p.drat: line 1: ", "2147483647"),
        ("no-header", "f.cnf: line 1: ", "is missing"),
        ("arguments-swapped", "f.cnf: line 1: ", "look swapped"),
        ("stray-word", "p.drat: line 2: ", "\"Segmentation"),
    ] {
        in_both_forms(name, "", |run| {
            run.fails(place).fails(cause);
        });
    }
}

#[test]
fn a_proof_that_is_cut_before_its_conflict_says_so() {
    in_both_forms("binary-cut-before-conflict", "", |run| {
        run.says("c ERROR: no conflict")
            .says("the proof ends inside a step");
    });
}

#[test]
fn an_invalid_lemma_is_named_as_it_was_written() {
    in_both_forms("rat-after-ignored-deletion", "", |run| {
        run.says("c failed at proof line 2\n")
            .says("step 2 (line 2), \"-2 0\": the lemma is not RUP");
    });
}

#[test]
fn large_numbers_take_a_few_megabytes() {
    in_both_forms("sparse-variables", "--memory-limit 32M", |run| {
        run.verified();
    });
    let files = ["cnf", "lrat"].map(|extension| case("lrat", "large-ids", extension));
    let run = Sandbox::new().command("check --json").args(files).run();
    assert!(run.json()["peak_memory"].as_u64().unwrap() < 32 << 20);
}

#[test]
fn every_lrat_case_gets_its_verdict() {
    for row in expected(&cases("lrat")) {
        check(&row[0]).gives(&row[1]);
    }
}

#[test]
fn a_refused_lrat_proof_is_told_why() {
    check("cut-in-last-step").says("the proof ends inside a step");
    check("deleted-hint").says("step 3 (line 3), \"1 3 0\": hint 6 is not a live clause");
    check("drat-given-instead")
        .fails("drat-given-instead.lrat: line ")
        .fails("looks like DRAT");
}

#[test]
fn every_damaged_or_unusual_input_gets_its_verdict_and_its_message() {
    each_row_holds("inputs", 27);
}

#[test]
fn every_file_from_a_bug_report_gets_its_verdict_and_its_message() {
    each_row_holds("reports", 11);
}

/// A row has a name, the arguments, the verdicts that are allowed, and a pattern for the message.
fn each_row_holds(folder: &str, count: usize) {
    let folder = cases(folder);
    let rows = expected(&folder);
    assert_eq!(rows.len(), count);
    for row in rows {
        let [arguments, verdicts, patterns] = [&row[1], &row[2], &row[3]];
        // A backslash keeps a space inside an argument.
        let arguments = arguments.replace("\\ ", "\t");
        let words = || arguments.split(' ').map(|word| word.replace('\t', " "));
        let sandbox = Sandbox::new();
        let run = sandbox
            .program(PROGRAM)
            .args(words())
            .current_dir(&folder)
            .run();
        let code = run.status.code().unwrap() as usize;
        let verdict = ["verified", "not-verified", "error"][code];
        assert!(verdicts.split('|').any(|one| one == verdict), "{run}");
        run.gives(verdict);

        // The names of the files must not pass for the cause.
        let mut report = (run.stdout.clone() + &run.stderr).to_lowercase();
        for file in words().filter(|word| word.contains('.')) {
            report = report.replace(&file, "");
        }
        let patterns = patterns.to_lowercase();
        assert!(
            patterns.split('|').any(|pattern| matches(&report, pattern)),
            "{run}"
        );
    }
}

/// Searches for the regular expressions that the tables use: `.` alone, `A.*B`, and text that may
/// have `\b` at either end.
fn matches(text: &str, pattern: &str) -> bool {
    if pattern == "." {
        return !text.is_empty();
    }
    if let Some((first, rest)) = pattern.split_once(".*") {
        let mut tails = text.lines().filter_map(|line| line.split_once(first));
        return tails.any(|(_, tail)| matches(tail, rest));
    }
    let word = pattern.trim_start_matches("\\b").trim_end_matches("\\b");
    text.match_indices(word).any(|(start, _)| {
        let joins_before = text[..start].ends_with(char::is_alphanumeric);
        let joins_after = text[start + word.len()..].starts_with(char::is_alphanumeric);
        !(joins_before && pattern.starts_with("\\b") || joins_after && pattern.ends_with("\\b"))
    })
}
