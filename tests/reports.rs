//! Files that real solvers write and that are hard to recognise. The readers take them, or name the
//! cause with advice that works when it is followed.

mod support;

use std::fs;

use support::{Sandbox, cases};

const SQUARE: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
/// The eight clauses over three variables. Its proof needs a lemma of two literals.
const CUBE: &str = "p cnf 3 8\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n\
                    -1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n";
const LRAT: &str = "4 d 9 0\n5 2 0 1 2 0\n5 d 1 0\n6 0 5 3 4 0\n";

/// A sandbox with these files of `tests/cases/reports` as `f.cnf` and `proof`.
fn with_report(formula: &str, proof: &str) -> Sandbox {
    let read = |name| fs::read(cases("reports").join(name)).unwrap();
    with_proof(read(formula), read(proof))
}

fn with_proof(formula: impl AsRef<[u8]>, proof: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", formula);
    sandbox.write("proof", proof);
    sandbox
}

/// Runs a command that fails, and returns the last `--from FORMAT` that it advises.
#[track_caller]
fn advised_format(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.run(arguments);
    assert!(!run.status.success(), "{run}");
    let report = run.stdout.clone() + &run.stderr;
    let (_, advice) = report.rsplit_once("--from ").expect(&report);
    format!(
        "--from {}",
        &advice[..advice.find(|c: char| !c.is_alphabetic()).unwrap()]
    )
}

#[test]
fn the_format_that_a_message_advises_verifies_the_proof() {
    let grit = "1 1 2 0 0\n2 -1 2 0 0\n3 1 -2 0 0\n4 -1 -2 0 0\n5 2 0 1 2 0\n0 1 0\n6 0 5 3 4 0\n";
    let frat = "o 1 1 2 0\no 2 -1 2 0\na 5 2 0 l 1 2 0\na 6 0\n";
    for (format, text) in [("lrat", LRAT), ("grit", grit), ("frat", frat)] {
        for encoding in ["", "--binary"]
            .iter()
            .take(2 - usize::from(format == "grit"))
        {
            let sandbox = with_proof(SQUARE, "");
            sandbox.write("text", text);
            let convert = format!("convert text proof --from {format} --to {format} {encoding}");
            sandbox.run(&convert).exits(0);
            for command in ["", "verify", "verify --parts 2"] {
                let command = format!("{command} f.cnf proof");
                let advice = advised_format(&sandbox, &command);
                assert_eq!(advice, format!("--from {format}"));
                sandbox.run(&format!("{command} {advice}")).verified();
            }
        }
    }
}

#[test]
fn tracecheck_verifies_as_advised_whatever_its_ids_and_the_order_of_its_antecedents() {
    let core_only = "3 1 -2 0 0\n4 -1 -2 0 0\n7 1 2 0 0\n8 -1 2 0 0\n9 2 0 8 7 0\n10 0 4 3 9 0\n";
    for sandbox in [
        with_report("tracecheck.cnf", "tracecheck.trace"),
        with_proof(SQUARE, core_only),
    ] {
        sandbox.run("verify f.cnf proof").says("TraceCheck");
        let advice = advised_format(&sandbox, "verify f.cnf proof");
        (sandbox.run(&format!("verify f.cnf proof {advice} -L out"))).verified();
        sandbox.run("check f.cnf out").verified();
    }
    let compact = with_proof(SQUARE, "1 1 2 0 0\n2 -1 2 0 0\n5 * 1 2 0\n");
    (compact.run("verify f.cnf proof --from grit")).fails("extended trace");
}

#[test]
fn a_clause_that_grit_restates_must_follow_from_the_formula() {
    let sandbox = with_proof("p cnf 1 1\n1 0\n", "1 1 0 0\n2 -1 0 0\n3 0 1 2 0\n");
    sandbox.run("verify f.cnf proof --from grit").not_verified();
}

#[test]
fn a_long_start_does_not_hide_the_format() {
    let banner = "c a line of the solver's banner\n".repeat(3000);
    let deletions = format!("4 d{} 0\n", " 77".repeat(40_000));
    for start in [banner, deletions, "4 d 77 0\n".repeat(20_000)] {
        let sandbox = with_proof(SQUARE, "");
        sandbox.write("text", start.clone() + LRAT);
        sandbox
            .run("convert text binary --from lrat --to lrat --binary")
            .exits(0);
        let banner = if start.starts_with('c') { &*start } else { "" };
        sandbox.write(
            "proof",
            [banner.as_bytes(), &sandbox.read("binary")].concat(),
        );
        let advice = advised_format(&sandbox, "verify f.cnf proof");
        sandbox
            .run(&format!("verify f.cnf proof {advice}"))
            .verified();
    }
}

#[test]
fn only_verify_takes_lemma_ids_among_those_of_the_formula() {
    let sandbox = with_report("interleaved-ids.cnf", "interleaved-ids.lrat");
    sandbox
        .run("verify f.cnf proof --from lrat -L out")
        .verified();
    sandbox.run("check f.cnf out").verified();
    sandbox.run("check f.cnf proof").not_verified();

    // The lemma takes the id 3, so the last two clauses are 4 and 5, and are needed to the end.
    let early = with_proof(SQUARE, "3 2 0 1 2 0\n3 d 1 2 0\n6 0 3 4 5 0\n");
    early.run("verify f.cnf proof --from lrat").verified();
    let deleted = with_proof(SQUARE, "3 3 2 0 1 2 0\n3 d 5 0\n6 2 0 1 2 0\n7 0 6 4 5 0\n");
    deleted.run("verify f.cnf proof --from lrat").not_verified();
}

#[test]
fn a_clause_imported_from_an_xor_counts_if_it_is_rup() {
    let frat =
        "o x 1 1 2 0\ni 9 1 2 0 l 1 0\ni 10 1 0 l 1 0\nd x 1 1 2 0\ni 11 2 0 l 1 0\na 12 0\n";
    let sandbox = with_proof(CUBE, frat);
    sandbox.run("verify f.cnf proof --from frat").verified();
    let drat = sandbox.run("convert proof - --from frat --to drat");
    assert_eq!(drat.exits(0).stdout, "1 2 0\n1 0\n2 0\n0\n");

    let wrong = with_proof(CUBE, "i 9 0 l 1 0\n");
    for command in ["verify", "verify --parts 2"] {
        let run = wrong.run(&format!("{command} f.cnf proof --from frat"));
        run.not_verified().says("XOR reasoning");
    }
}

#[test]
fn xor_constraints_in_a_formula_are_named() {
    for line in ["x 1 2 0", "x1 2 0", "x-1 2 0"] {
        let sandbox = with_proof(format!("p cnf 2 2\n1 0\n{line}\n"), "0\n");
        (sandbox.run("verify f.cnf proof"))
            .fails("line 3: found \"x")
            .fails("XOR constraints");
    }
}

#[test]
fn undoubled_ids_are_named_whether_the_first_is_odd_or_even() {
    for first in [5, 6] {
        let proof = [
            b'a',
            first,
            4,
            0,
            2,
            4,
            0,
            b'a',
            first + 1,
            0,
            2 * first,
            6,
            8,
            0,
        ];
        let sandbox = with_proof(SQUARE, proof);
        sandbox.write("p.lrat", proof);
        for arguments in [
            "convert p.lrat - --to lrat",
            "verify f.cnf proof --from lrat -f",
        ] {
            let run = sandbox.run(arguments);
            let report = run.stdout.clone() + &run.stderr;
            assert!(report.contains("not doubled"), "{run}");
        }
    }
}

#[test]
fn a_log_inside_a_step_is_named_in_both_encodings() {
    let log = "c 0.19 5 12 7\n";
    for proof in [
        format!("-{log}1 0\n").into_bytes(),
        format!("4 {log}5 0\n0\n").into_bytes(),
        format!("c banner\na\x02{log}\x04\0a\0").into_bytes(),
        b"c banner\na\x02\x04\0.19 5 12 7\na\0".to_vec(),
    ] {
        let run = with_proof(CUBE, proof).run("verify f.cnf proof");
        assert!(!run.status.success(), "{run}");
        assert!((run.stdout.clone() + &run.stderr).contains(" -q"), "{run}");
    }
    let between_steps = with_proof(CUBE, format!("c banner\na\x02\x04\0{log}a\0"));
    between_steps
        .run("verify f.cnf proof")
        .not_verified()
        .never_says(" -q");
}

#[test]
fn a_comment_after_an_id_is_skipped_by_every_reader() {
    let sandbox = with_report("unsat.cnf", "comment-after-id.lrat");
    sandbox.run("verify f.cnf proof --from lrat -W").verified();
    let copy = sandbox.run("convert proof - --from lrat --to lrat");
    assert_eq!(
        copy.exits(0).stdout,
        "5 2 0 1 2 0\n5 d 2 1 0\n6 0 5 3 4 0\n"
    );
}

#[test]
fn the_advice_of_convert_works() {
    let sandbox = with_proof(SQUARE, "o 1 1 2 0\na 5 2 0\na 6 0\n");
    (sandbox.run("convert proof out --from frat --to lrat"))
        .fails("\"drat2lrat CNF PROOF --from frat -L OUT\"");
    sandbox.run("f.cnf proof --from frat -L p.lrat").verified();
    sandbox.run("check f.cnf p.lrat").verified();

    let to_grit = "convert p.lrat p.grit --to grit";
    (sandbox.run(&format!("{to_grit} --binary"))).fails("leave out --binary");
    sandbox.run(to_grit).fails("name it with --cnf");
    sandbox.run(&format!("{to_grit} --cnf f.cnf")).exits(0);

    sandbox.write("p.dpr", "1 1 -2 0\n");
    sandbox.run("convert p.dpr out --to drat").fails("DPR can");
    sandbox.run("convert p.dpr out --to dpr").exits(0);

    sandbox.write("unnamed", LRAT);
    let advice = advised_format(&sandbox, "convert unnamed out --to drat --cnf f.cnf");
    (sandbox.run(&format!(
        "convert unnamed out --to drat --cnf f.cnf {advice}"
    )))
    .exits(0);
}

#[test]
fn the_advice_on_a_formula_works() {
    for (formula, advice, mended) in [
        (
            "p cnf 1 2\n1 0\n0\n-1 0\n",
            "remove it",
            "p cnf 1 2\n1 0\n-1 0\n",
        ),
        (
            "p cnf 1 2\n1 0\n0\n-1 0\n",
            "correct the header",
            "p cnf 1 3\n1 0\n0\n-1 0\n",
        ),
        (
            "c x\rp cnf 1 2\r1 0\r-1 0\r",
            "convert the line ends",
            "c x\np cnf 1 2\n1 0\n-1 0\n",
        ),
        (
            "c x\rp cnf 1 2\r1 0\r-1 0\r",
            "remove the comments",
            "p cnf 1 2\r1 0\r-1 0\r",
        ),
        (
            "p cnf 1 2\nx 1 0\n-1 0\n",
            "encode them as clauses",
            "p cnf 1 2\n1 0\n-1 0\n",
        ),
    ] {
        with_proof(formula, "0\n")
            .run("verify f.cnf proof")
            .fails(advice);
        with_proof(mended, "0\n")
            .run("verify f.cnf proof")
            .verified();
    }
}

#[test]
fn a_warning_quotes_only_the_start_of_a_long_clause() {
    let literals: String = (10..100_000)
        .map(|variable| format!("{variable} "))
        .collect();
    let sandbox = with_proof(SQUARE, format!("d {literals}0\n2 0\n0\n"));
    let run = sandbox.run("verify f.cnf proof");
    run.verified()
        .says("does not occur: 10 11 ")
        .says(" more) 0");
    assert!(run.stdout.len() < 3000, "{run}");

    let unknown = "x"
        .repeat(100_000)
        .parse::<drat2lrat::Format>()
        .unwrap_err();
    assert!(unknown.to_string().len() < 200);
}
