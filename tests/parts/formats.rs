//! Every format in parts, and what real tools write around their proofs.

use serde_json::json;

use super::support::Sandbox;
use super::{SQUARE, read_json};

/// The lemma `1` is not RAT in this formula, but it has a witness.
const FORMULA: &str = "p cnf 4 5\n1 2 0\n-1 -2 0\n-1 3 0\n-2 4 0\n-3 4 0\n";

/// Proofs of the units 1 and 3, by their format, with the format of their parts.
const WITH_WITNESSES: [(&str, &str, &str); 5] = [
    ("dpr", "dpr", "1 1 -2 3 0\nd 1 2 1 0\n3 0\n"),
    ("dsr", "dsr", "1 1 -2 1 3 4 0\nd 1 2 0\n3 0\n"),
    (
        "frat",
        "dpr",
        "o 1 1 2 0\na 9 1 1 -2 3 0\nd 1 1 2 0\na 7 3 0\n",
    ),
    (
        "lpr",
        "lpr",
        "9 1 1 -2 3 0 1 -5 4 0\n9 d 1 0\n7 3 0 9 3 0\n",
    ),
    (
        "lsr",
        "lsr",
        "9 1 1 -2 1 3 4 0 1 -5 -3 4 0\n9 d 1 0\n7 3 0 9 3 0\n",
    ),
];

const TRANSFORM: &str = "verify f.cnf p.drat --target t.cnf --parts 2 --work d";

fn with_target(proof: &str) -> Sandbox {
    let sandbox = Sandbox::with_pair(FORMULA, proof);
    sandbox.write("t.cnf", "p cnf 3 2\n1 0\n3 0\n");
    sandbox
}

#[test]
fn witnesses_go_into_the_parts_and_not_into_the_formulas() {
    for (format, of_parts, proof) in WITH_WITNESSES {
        let sandbox = with_target(proof);
        (sandbox.run(&format!("{TRANSFORM} --from {format}"))).transformed();
        let manifest = read_json(&sandbox, "d/manifest.json");
        assert_eq!(
            json!([manifest["version"], manifest["format"]]),
            json!([1, of_parts])
        );
        sandbox.run("join f.cnf d --target t.cnf").transformed();
        let run = sandbox.run(&format!("{TRANSFORM} --from {format} --parts 9"));
        run.transformed();
    }
}

#[test]
fn parts_with_witnesses_are_certified() {
    for (format, _, proof) in WITH_WITNESSES {
        let run = with_target(proof).run(&format!("{TRANSFORM} --from {format} --certified"));
        run.transformed().says("certified by coq");
    }
}

#[test]
fn a_lemma_of_lsr_stays_its_own_candidate_and_no_dead_id_becomes_it() {
    // The witness swaps 1 and 2, so the lemma's image is the clause `2`.
    let sandbox = Sandbox::with_pair("p cnf 2 1\n1 2 0\n", "");
    sandbox.write("t.cnf", "p cnf 2 1\n1 0\n");
    let verify = "verify f.cnf p.lsr --target t.cnf --parts 2";
    sandbox.write("p.lsr", "9 1 1 1 1 2 2 1 0 -1 1 -9 1 0\n");
    sandbox.run(verify).transformed();
    sandbox.write("p.lsr", "9 1 1 1 1 2 2 1 0 -1 1 -8 1 0\n");
    sandbox.run(verify).not_verified();
}

#[test]
fn a_failing_part_with_witnesses_suggests_strict() {
    // The unit is deleted, so that its variable can be defined anew.
    let sandbox = Sandbox::with_pair("p cnf 2 2\n-1 0\n2 3 0\n", "d -1 0\n1 1 4 0\n");
    sandbox.write("t.cnf", "p cnf 1 1\n1 0\n");
    for format in ["dpr", "dsr"] {
        let verify = format!("{TRANSFORM} --from {format}");
        let advice = "was split without --strict, try that";
        sandbox.run(&verify).not_verified().says(advice);
        sandbox.run("check-part d 2").not_verified().says(advice);
        sandbox.run(&format!("{verify} --strict")).transformed();
    }
}

#[test]
fn frat_without_witnesses_is_split_as_drat() {
    let sandbox = Sandbox::with_pair(SQUARE, "");
    let frat = "o 1 1 2 0\no 2 -1 2 0\na 5 3 2 0 l 1 2 0\nr 5 9 0\nd 9 3 2 0\na 6 2 0\na 7 0\n";
    sandbox.write("p.frat", frat);
    (sandbox.run("verify f.cnf p.frat --parts 2 --work d")).verified();
    let first = sandbox.run("convert d/part-1.drat - --to drat");
    assert_eq!(first.exits(0).stdout, "3 2 0\nd 3 2 0\n");
}

#[test]
fn what_follows_a_refutation_is_only_a_warning() {
    for (name, start, end) in [
        ("p.drat", "3 2 0\n", "2 0\n"),
        ("p.lrat", "5 2 0 1 2 0\n", "6 0 5 3 4 0\n"),
        (
            "p.grit",
            "1 1 2 0 0\n2 -1 2 0 0\n3 2 0 1 2 0\n",
            "4 1 -2 0 0\n5 -1 -2 0 0\n6 0 3 4 5 0\n",
        ),
    ] {
        let sandbox = Sandbox::with_pair(SQUARE, "");
        let verify = format!("verify f.cnf {name} --parts 2");
        sandbox.write(name, format!("{start}{end}! exit 20\n"));
        sandbox.run(&verify).verified().says("WARNING");
        sandbox.write(name, format!("{start}! exit 20\n{end}"));
        sandbox.run(&verify).fails("exit 20");
    }
}

#[test]
fn drat_under_the_name_of_lrat_is_split_as_drat() {
    let sandbox = Sandbox::with_pair(SQUARE, "");
    sandbox.write("p.lrat", "2 0\n0\n");
    sandbox.run("verify f.cnf p.lrat --parts 2").verified();
}

#[test]
fn lrat_without_a_step_refutes_a_formula_that_holds_the_empty_clause() {
    let sandbox = Sandbox::with_pair("p cnf 1 2\n1 0\n0\n", "");
    let run = sandbox.run("verify f.cnf p.drat --parts 2 --from lrat");
    run.verified().never_says("WARNING");
    sandbox.write("p.lrat", "2 d 2 0\n! exit 20\n");
    let run = sandbox.run("verify f.cnf p.lrat --parts 2");
    run.verified().says("WARNING");
}

#[test]
fn a_failure_names_its_likely_cause() {
    for (proof, cause) in [("", "empty"), ("s SATISFIABLE\nv 1 0\n", "satisfiable")] {
        let sandbox = Sandbox::with_pair(SQUARE, proof);
        for command in ["verify", "split --out d"] {
            let run = sandbox.run(&format!("{command} f.cnf p.drat --parts 2"));
            let said = run.stdout.replace("empty clause", "") + &run.stderr;
            assert!(said.contains(cause), "{run}");
        }
    }
    for (format, _, proof) in [WITH_WITNESSES[0], WITH_WITNESSES[3]] {
        let plain = format.replace("pr", "rat");
        let run = with_target(proof).run(&format!("{TRANSFORM} --from {plain}"));
        run.not_verified().says(&format!("--from {format}"));
    }
}

#[test]
fn an_inner_formula_that_is_not_the_live_clauses_is_judged_as_a_target() {
    let sandbox = Sandbox::with_pair(SQUARE, "3 2 0\n2 0\n");
    sandbox.run("split f.cnf p.drat --parts 2 --out d").exits(0);
    sandbox.write("d/formula-1.cnf", "p cnf 9 1\n1 2 9 0\n");
    sandbox.run("check-part d 1").transformed();
    sandbox.write("d/formula-1.cnf", "p cnf 9 1\n9 0\n");
    let run = sandbox.run("check-part d 1");
    run.not_verified()
        .says("clause 1 of the target")
        .never_says("bug");
}
