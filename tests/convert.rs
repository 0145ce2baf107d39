//! `convert`, and `check` on GRIT.

mod support;

use std::fs;

use support::{Runnable, Sandbox, case, cases, expected};

// The first figure of "Efficient Certified RAT Verification", spacing aside.
const GRIT: &str = "\
1 1 2 -3 0 0
2 -1 -2 3 0 0
3 2 3 -4 0 0
4 -2 -3 4 0 0
5 -1 -3 -4 0 0
6 1 3 4 0 0
7 -1 2 4 0 0
8 1 -2 -4 0 0
9 1 2 0 1 6 3 0
0 1 0
10 1 3 0 9 8 6 0
0 6 0
11 1 0 10 9 4 8 0
0 10 9 8 0
12 2 0 11 7 5 3 0
0 7 3 0
13 0 11 12 2 4 5 0
";
const LRAT: &str = "\
9 1 2 0 1 6 3 0
9 d 1 0
10 1 3 0 9 8 6 0
10 d 6 0
11 1 0 10 9 4 8 0
11 d 10 9 8 0
12 2 0 11 7 5 3 0
12 d 7 3 0
13 0 11 12 2 4 5 0
";

const SQUARE: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

/// A sandbox with a case of `tests/cases/lrat` as `f.cnf` and `p.lrat`.
fn with_lrat_case(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", fs::read(case("lrat", name, "cnf")).unwrap());
    sandbox.write("p.lrat", fs::read(case("lrat", name, "lrat")).unwrap());
    sandbox
}

fn with_square(name: &str, proof: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", SQUARE);
    sandbox.write(name, proof);
    sandbox
}

/// What `convert` writes to standard output.
#[track_caller]
fn converted(sandbox: &Sandbox, input: &str, to: &str) -> String {
    let run = sandbox.run(&format!("convert {input} - --to {to} --cnf f.cnf"));
    run.exits(0).stdout.clone()
}

#[test]
fn the_papers_figure_converts_exactly() {
    let sandbox = with_lrat_case("paper-rup");
    sandbox.write("p.grit", GRIT);
    sandbox.write("p.lrat", LRAT);
    assert_eq!(converted(&sandbox, "p.grit", "lrat"), LRAT);
    assert_eq!(converted(&sandbox, "p.lrat", "grit"), GRIT);
    assert_eq!(converted(&sandbox, "p.grit", "grit"), GRIT);
    let drat = "1 2 0\nd 1 2 -3 0\n1 3 0\nd 1 3 4 0\n1 0\nd 1 3 0\nd 1 2 0\nd 1 -2 -4 0\n\
                2 0\nd -1 2 4 0\nd 2 3 -4 0\n0\n";
    assert_eq!(converted(&sandbox, "p.lrat", "drat"), drat);
    assert_eq!(converted(&sandbox, "p.grit", "drat"), drat);
}

#[test]
fn text_survives_a_trip_through_compressed_binary() {
    let lrat = format!("8 d 2 0\n{LRAT}13 d 11 0\n");
    for (format, text) in [("lrat", &*lrat), ("drat", "1 -2 0\nd 300 1 0\n0\n1 0\n")] {
        let sandbox = Sandbox::new();
        let there = format!("convert - p.{format}.gz --from {format} --to {format} --binary");
        (sandbox.command(&there).run_with_input(text.as_bytes())).ends(None, 0);
        let back = sandbox.run(&format!("convert p.{format}.gz - --to {format}"));
        assert_eq!(back.exits(0).stdout, text);
    }
}

#[test]
fn binary_is_what_other_tools_write() {
    for format in ["drat", "lrat"] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&format!("convert --binary --to {format}"));
        let text = case(format, "paper-rat", format);
        command.arg(text).arg("out").run().exits(0);
        let binary = fs::read(case(format, "paper-rat-binary", format)).unwrap();
        assert_eq!(sandbox.read("out"), binary, "{format}");
    }
}

#[test]
fn no_conversion_changes_the_verdict_of_a_case() {
    for row in expected(&cases("lrat")).iter().filter(|r| r[1] != "error") {
        let sandbox = with_lrat_case(&row[0]);
        sandbox.run("convert p.lrat b --to lrat --binary").exits(0);
        sandbox.run("check f.cnf b").gives(&row[1]);
        let grit = sandbox.run("convert p.lrat p.grit --to grit --cnf f.cnf");
        if grit.status.success() {
            sandbox.run("check f.cnf p.grit").gives(&row[1]);
        } else if row[1] == "verified" {
            grit.fails("GRIT has no RAT steps");
        }
    }
}

#[test]
fn a_rat_step_is_named_and_leaves_no_grit() {
    let sandbox = with_lrat_case("paper-rat");
    let run = sandbox.run("convert p.lrat p.grit --to grit --cnf f.cnf");
    run.fails("p.lrat: step 1 (line 1), \"1 0\": this is a RAT step on 1");
    assert_eq!(sandbox.listing(), ["f.cnf", "p.lrat"]);
}

#[test]
fn steps_that_cannot_become_grit_say_why() {
    for (lrat, message) in [
        ("5 3 0 0", "this is a RAT step on 3"),
        ("5 3 1 0 1 0", "this is a RAT step on 3"),
        ("5 0 0", "the empty clause's hints reach no conflict"),
        ("5 3 0 1 0", "hint 1 is not unit"),
        ("5 1 0 9 0", "hint 9 is not a live clause"),
        ("4 2 0 1 2 0", "id 4 already belongs to a live clause"),
    ] {
        let run = with_square("p.lrat", lrat).run("convert p.lrat - --to grit --cnf f.cnf");
        run.fails(message);
    }
}

#[test]
fn grit_gets_only_the_hints_that_propagate_and_no_tautology() {
    let lrat = "5 1 -1 0 0\n6 2 0 3 1 2 4 -1 0\n6 d 5 99 0\n7 0 6 3 4 0\n";
    let sandbox = with_square("p.lrat", lrat);
    let grit = converted(&sandbox, "p.lrat", "grit");
    assert!(grit.ends_with(" 0 0\n6 2 0 1 2 0\n7 0 6 3 4 0\n"), "{grit}");
    assert_eq!(grit.lines().count(), 6);
}

#[test]
fn originals_are_matched_by_their_literals_and_may_come_back() {
    let grit = "1 2 -1 0 0\n2 2 1 1 0 0\n3 2 0 1 2 0\n0 1 2 0\n\
                1 -2 -1 0 0\n2 -2 1 0 0\n4 1 2 0 0\n5 1 0 4 2 0\n0 4 0\n6 0 3 5 1 0\n";
    let sandbox = with_square("p.grit", grit);
    let lrat = "5 2 0 2 1 0\n5 d 2 0\n6 1 0 1 3 0\n6 d 1 0\n7 0 5 6 4 0\n";
    assert_eq!(converted(&sandbox, "p.grit", "lrat"), lrat);
    sandbox.run("check f.cnf p.grit").verified();
}

#[test]
fn check_reads_grit_only_when_told() {
    let sandbox = with_lrat_case("paper-rup");
    sandbox.write("proof", GRIT);
    sandbox.run("check f.cnf proof --from grit").verified();
    assert!(!sandbox.run("check f.cnf proof").status.success());
    let pack = "convert proof p.grit.xz --from grit --to grit";
    sandbox.run(pack).exits(0);
    sandbox.run("check f.cnf p.grit.xz").verified();
    sandbox.write("t.cnf", "p cnf 9 1\n9 0\n");
    (sandbox.run("check f.cnf p.grit.xz --target t.cnf")).transformed();
    (sandbox.run("check f.cnf proof --from drat")).fails("proof looks like DRAT");
}

#[test]
fn wrong_grit_is_refused_at_its_own_line() {
    for (last, reason) in [
        ("3 1 0 0", "a clause without hints must be in the formula"),
        ("3 0 0", "a clause without hints must be in the formula"),
        ("2 1 -2 0 0", "id 2 already belongs to a live clause"),
        ("3 2 0 1 4 0", "hint 4 is not a live clause"),
        ("3 0 1 2 0", "the ids are those of the proof converted"),
    ] {
        let sandbox = with_square("p.grit", &format!("c\n1 1 2 0 0\n2 -1 2 0 0\n{last}\n"));
        let run = sandbox.run("check f.cnf p.grit");
        run.not_verified().says("step 3 (line 4)").says(reason);
    }
    let cut = with_square("p.grit", "1 1 2 0 0\n2 -1").run("check f.cnf p.grit");
    cut.not_verified().says("cut off at line 2");
    let rat = with_square("p.grit", "1 1 0 -2 0").run("check f.cnf p.grit");
    rat.fails("p.grit: line 1: expected a positive hint");
}

#[test]
fn impossible_requests_are_refused() {
    let sandbox = with_lrat_case("paper-rup");
    for (arguments, message) in [
        ("p.lrat o --to drat", "LRAT to DRAT needs the formula"),
        ("p.lrat o --to lrat --from drat", "DRAT has no hints for"),
        ("p.lrat o --to grit --binary --cnf f.cnf", "no binary"),
        ("p.lrat o --to frat", "only FRAT is written as FRAT"),
        ("p.lrat o --to lrat --from frat", "FRAT may lack hints"),
        ("p.lrat p.lrat --to lrat", "it is an input of this run"),
        ("p.lrat o --to drat --cnf p.lrat", "p.lrat: line 1: the"),
    ] {
        sandbox.run(&format!("convert {arguments}")).fails(message);
    }
    #[cfg(target_os = "linux")]
    (sandbox.run("convert p.lrat /dev/full --to lrat")).fails("cannot write /dev/full: No");
    assert_eq!(sandbox.listing(), ["f.cnf", "p.lrat"]);
}

#[test]
fn leading_deletions_take_no_memory_whether_they_are_many_or_one() {
    let ids = " 1".repeat(6_000_000);
    for deletions in ["4 d 1 0\n".repeat(1_000_000), format!("4 d{ids} 0\n")] {
        let proof = deletions + "5 2 0 1 2 0\n";
        let sandbox = with_square("p.lrat", &proof);
        let convert = "convert p.lrat out --to lrat --memory-limit 32M";
        sandbox.run(convert).exits(0);
        assert!(sandbox.text("out") == proof);
    }
}

#[test]
fn what_follows_a_refutation_is_forgiven_only_with_the_formula() {
    let frat = "o 1 1 2 0\na 5 2 0\n";
    for (name, start, end, formats) in [
        ("p.drat", "3 2 0\n", "2 0\n", ["drat", "dpr"]),
        ("p.lrat", "5 2 0 1 2 0\n", "6 0 5 3 4 0\n", ["lrat", "drat"]),
        ("p.frat", frat, "a 6 0\nf 6 0\n", ["frat", "drat"]),
    ] {
        for to in formats {
            let convert = format!("convert {name} out --to {to} --cnf f.cnf");
            let sandbox = with_square(name, &format!("{start}{end}! exit 20\n"));
            sandbox.run(&convert).exits(0).says("WARNING");
            let without = format!("convert {name} out --to {}", formats[0]);
            sandbox.run(&without).fails("exit 20");
            sandbox.write(name, format!("{start}! exit 20\n"));
            sandbox.run(&convert).fails("exit 20");
        }
    }
}

#[test]
fn the_start_of_a_file_overrules_its_name_only_where_drat_would_do() {
    let drat = with_square("p.lrat", "2 0\nd 1 2 0\n0\n");
    assert_eq!(converted(&drat, "p.lrat", "drat"), "2 0\nd 1 2 0\n0\n");
    assert_eq!(converted(&with_square("p.lrat", ""), "p.lrat", "lrat"), "");
}

#[test]
fn a_repeated_pivot_never_becomes_a_witness_or_a_pair() {
    for (name, proof, to, expected) in [
        ("p.drat", "1 2 1 0\nd 1 1 2 0\n", "dpr", "1 2 0\nd 1 2 0\n"),
        ("p.dpr", "1 1 -2 1 3 0\n", "dsr", "1 1 -2 3 0\n"),
        ("p.dpr", "1 2 0\nd 1 2 1 3 0\n", "drat", "1 2 0\nd 1 2 0\n"),
        ("p.dsr", "1 1 -2 1 0\n", "dpr", "1 1 -2 0\n"),
        ("p.lrat", "5 2 2 0 1 2 0\n", "lsr", "5 2 0 1 2 0\n"),
        ("p.lrat", "5 2 2 0 1 2 0\n5 d 5 0\n", "dpr", "2 0\nd 2 0\n"),
        (
            "p.grit",
            "1 1 2 0 0\n2 1 1 2 0 1 0\n",
            "lpr",
            "5 1 2 0 1 0\n",
        ),
    ] {
        let sandbox = with_square(name, proof);
        assert_eq!(converted(&sandbox, name, to), expected, "{proof}");
    }
}

#[test]
fn a_witness_that_the_new_format_cannot_hold_is_an_error() {
    for (name, proof, to, message) in [
        (
            "p.dpr",
            "1 1 -2 0",
            "drat",
            "a witness, which DRAT cannot hold; DPR can",
        ),
        ("p.dsr", "1 1 1 3 4 0", "dpr", "a substitution, which DPR"),
        (
            "p.lsr",
            "5 1 1 1 3 4 0 0",
            "lpr",
            "LPR cannot hold; LSR can",
        ),
        ("p.lpr", "5 1 1 -2 0 0", "grit", "a witness, which GRIT"),
        (
            "p.frat",
            "a 5 1 1 -2 0\n",
            "drat",
            "DRAT cannot hold; DPR can",
        ),
    ] {
        let convert = format!("convert {name} out --to {to} --cnf f.cnf");
        let run = with_square(name, proof).run(&convert);
        run.fails(&format!("{name}: step 1 (line 1)"))
            .fails(message);
    }
}

#[test]
fn witnesses_outlive_the_hints_and_are_not_deleted() {
    let lsr = "5 1 1 -2 1 3 4 0 1 -3 4 -5 0\n5 d 5 2 0\n";
    let dsr = converted(&with_square("p.lsr", lsr), "p.lsr", "dsr");
    assert_eq!(dsr, "1 1 -2 1 3 4 0\nd 1 0\nd -1 2 0\n");
    let dpr = converted(&with_square("p.lpr", "5 1 1 -2 0 0\n"), "p.lpr", "dpr");
    assert_eq!(dpr, "1 1 -2 0\n");
}

const FRAT: &str = "\
o 7 2 1 0
o 8 -1 2 0
a 5 2 0 l 7 8 0
r 7 8 8 7 0
d 8 1 2 0
a 6 0
f 6 0
";

#[test]
fn every_format_survives_a_trip_through_binary() {
    for (format, text) in [
        ("dpr", "1 1 -2 0\nd 1 1 -2 0\n"),
        ("dsr", "1 1 -2 1 3 4 0\nd 1 0\n"),
        ("lpr", "4 d 1 0\n5 1 1 -2 0 1 -3 4 0\n5 d 5 0\n"),
        ("lsr", "4 d 1 0\n5 1 1 1 3 4 0 1 -3 4 -5 0\n5 d 5 0\n"),
        ("frat", FRAT),
    ] {
        let sandbox = with_square("p", text);
        let there = format!("convert p b.{format} --from {format} --to {format} --binary");
        sandbox.run(&there).exits(0);
        assert!(sandbox.read(&format!("b.{format}")).contains(&0));
        assert_eq!(converted(&sandbox, &format!("b.{format}"), format), text);
    }
}

#[test]
fn frat_becomes_drat_without_the_formula() {
    let run = with_square("p.frat", FRAT).run("convert p.frat - --to drat");
    assert_eq!(run.exits(0).stdout, "2 0\nd 2 1 0\n0\n");
    let taken = with_square("p.frat", "o 1 1 2 0\no 2 -1 2 0\nr 1 2 0\n");
    (taken.run("convert p.frat - --to drat")).fails("id 2 already belongs to a live clause");
}
