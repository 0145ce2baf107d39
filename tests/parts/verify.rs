//! `verify --parts` on this machine.

use std::fs;

use serde_json::json;

use super::support::{Runnable, Sandbox, case, cases, expected};
use super::{read_json, run_on};

#[test]
fn every_case_keeps_its_verdict_in_parts() {
    let sandbox = Sandbox::new();
    for format in ["drat", "lrat"] {
        for row in expected(&cases(format)) {
            let (formula, proof) = (case(format, &row[0], "cnf"), case(format, &row[0], format));
            for parts in [1, 7] {
                let verify = format!("verify --parts {parts} --from {format}");
                let run = run_on(&sandbox, &verify, &formula, &proof);
                // Once the candidate is live at the end of the RAT step's part, it counts.
                match (&*row[0], parts) {
                    ("unused-rat-candidate", 7) => run.not_verified().says("RAT candidates that"),
                    _ => run.gives(&row[1]),
                };
            }
        }
    }
}

#[test]
fn a_failure_names_the_users_step_and_says_that_parts_check_more() {
    let sandbox = Sandbox::with_case("reason-deleted");
    let verify = "verify f.cnf p.drat --parts 3 --work d";
    sandbox.write("p.drat", "c first\nd 3 0\n5 6 0\n\n-5 0\n7 0\n2 0\n");
    let note = "parts check lemmas and RAT candidates that a whole run would skip";
    sandbox.run("verify f.cnf p.drat").verified();
    let run = sandbox.run(verify);
    run.not_verified().says("failed at proof line 5").says(note);
    let failure = &sandbox.run(&format!("{verify} --json")).json()["failure"];
    let place = ["step", "line", "lemma"].map(|key| &failure[key]);
    assert_eq!(json!(place), json!([3, 5, [-5]]));

    let run = sandbox.run("check-part d 2");
    run.not_verified().says("step 3 (line 5)").says(note);
    assert_eq!(
        read_json(&sandbox, "d/receipt-2.json")["verdict"],
        "not-verified"
    );
    fs::remove_file(sandbox.path("d/origins-2.bin")).unwrap();
    let run = sandbox.run("check-part d 2");
    run.not_verified().says("count within the part");
}

#[test]
fn strict_reaches_the_parts() {
    let sandbox = Sandbox::with_case("reason-deleted");
    sandbox.run("verify f.cnf p.drat --parts 2").verified();
    (sandbox.run("verify f.cnf p.drat --parts 2 --strict")).not_verified();
}

#[test]
fn a_proof_without_a_conflict_fails_in_its_last_part() {
    let sandbox = Sandbox::with_case("proof-is-empty-no-conflict");
    let run = sandbox.run("verify f.cnf p.drat --parts 2");
    let gap = "part 2: failed: the last part does not reach the empty clause";
    run.not_verified().says(gap);
}

#[test]
fn a_second_run_checks_only_the_parts_without_a_valid_receipt() {
    let sandbox = Sandbox::with_case("paper-rup");
    let checked = || {
        let run = sandbox.run("verify f.cnf p.drat --parts 3 --work d --json");
        run.exits(0).json()["checked_parts"].clone()
    };
    assert_eq!(checked(), json!([1, 2, 3]));
    assert_eq!(checked(), json!([]));
    fs::remove_file(sandbox.path("d/receipt-1.json")).unwrap();
    sandbox.write("d/receipt-3.json", "{");
    sandbox.write("d/part-2.drat", "mended by the split");
    assert_eq!(checked(), json!([1, 3]));

    sandbox.write("f.cnf", "p cnf 2 1\n1 2 0\n");
    (sandbox.run("verify f.cnf p.drat --parts 3 --work d")).not_verified();
}

#[test]
fn grit_is_split_as_lrat() {
    let sandbox = Sandbox::with_case("paper-rup");
    let mut convert = sandbox.command("convert --to grit --cnf f.cnf");
    let lrat = case("lrat", "paper-rup", "lrat");
    convert.arg(lrat).arg("proof").run().exits(0);
    let verify = "verify f.cnf proof --parts 3 --from grit";
    sandbox.run(verify).verified();
    sandbox.write("proof", "1 0 0\n");
    let run = sandbox.run(verify);
    run.not_verified().says("must be in the formula");
}

#[test]
fn without_work_nothing_is_left_behind() {
    let sandbox = Sandbox::with_case("paper-rup");
    let mut verify = sandbox.command("verify - p.drat --parts 2");
    verify.env("TMPDIR", sandbox.path(""));
    verify.run_with_input(&sandbox.read("f.cnf")).verified();
    assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
}

#[test]
fn options_that_need_each_other_or_the_whole_proof_are_refused() {
    let sandbox = Sandbox::with_case("paper-rup");
    for (options, message) in [
        ("--parts 2 -L out", "cannot be used with"),
        ("--parts 2 --explain", "cannot be used with"),
        ("--parts 2 --slurm", "--work <DIR>"),
        ("--parts 2 --assume 1", "--assume"),
        (
            "--parts 2 --certified=cake_lpr --from dsr",
            "cannot take DSR",
        ),
        ("--work d", "--parts <K>"),
        ("--parts 2 --sbatch=--mem=1G", "--slurm"),
        ("--parts 2 --certified=acl2", "takes no target"),
    ] {
        (sandbox.run(&format!("verify f.cnf p.drat {options}"))).fails(message);
    }
}

#[test]
fn the_coq_checker_redoes_uncertified_parts() {
    let sandbox = Sandbox::with_case("paper-rat");
    let verify = "verify f.cnf p.drat --parts 3 --work d";
    sandbox.run(verify).verified();
    sandbox.run("check-part d 2 --certified").transformed();
    assert_eq!(read_json(&sandbox, "d/receipt-2.json")["checker"], "coq");
    sandbox.run("join f.cnf d --certified").not_verified();
    let report = sandbox.run(&format!("{verify} --certified --json")).json();
    assert_eq!(report["checked_parts"], json!([1, 3]));
    assert_eq!(report["certified"], "coq");
    sandbox.run("join f.cnf d --certified=coq").verified();
}
