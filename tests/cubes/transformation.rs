//! A transformation before the cubes.

use crate::support::{Run, Runnable, Sandbox};
use crate::{FOUR, sandbox, waerden};

const TRANSFORM: &str = "--transformation t.drat --target target.cnf --work d --keep";

/// `f.cnf` with one more clause.
fn with_clause(formula: &str, clause: &str) -> String {
    let (comments, rest) = formula.split_once("p cnf ").unwrap();
    let (header, clauses) = rest.split_once('\n').unwrap();
    let count: u32 = header.split(' ').nth(1).unwrap().parse().unwrap();
    format!("{comments}p cnf 10 {}\n{clauses}{clause}\n", count + 1)
}

/// The proof adds a blocked clause.
fn with_transformation(numbers: u32) -> Sandbox {
    let formula = waerden(3, numbers);
    let sandbox = sandbox(&formula, FOUR);
    sandbox.write("t.drat", "10 1 0\n");
    sandbox.write("target.cnf", with_clause(&formula, "10 1 0"));
    sandbox
}

fn solve(sandbox: &Sandbox, options: &str) -> Run {
    let mut command = sandbox.solving(&format!("{TRANSFORM} {options}"), None);
    command.env("CUBED", "target.cnf").run()
}

#[test]
fn the_claim_is_about_the_original_formula() {
    let sandbox = with_transformation(9);
    let run = solve(&sandbox, "");
    run.unsatisfiable().says("the transformation is certified");
    let run = sandbox.run("check f.cnf d");
    run.verified().says("accepted the transformation");
    let again = solve(&sandbox, "");
    again.unsatisfiable().says("6 of the 6 receipts");

    // The receipts of the target's cubes are no use without a transformation of this formula.
    sandbox.write("f.cnf", waerden(3, 8));
    let run = solve(&sandbox, "");
    run.unknown(1).says("the transformation is not verified");
    let run = sandbox.run("check f.cnf d");
    run.not_verified().says("for the transformation");
}

#[test]
fn check_gives_the_same_target_to_the_transformation_and_to_the_cubes() {
    let [refuted, open] = [9, 8].map(with_transformation);
    solve(&refuted, "").unsatisfiable();
    open.solver("exit 7");
    solve(&open, "").unknown(1);
    let run = open.run("check f.cnf d");
    run.not_verified().says("accepted the transformation");

    // The true transformation of the satisfiable formula, with the cubes of the other target.
    let (mut log, foreign) = (open.log(), refuted.log());
    log[0]["proved"]["receipt"]["target"] = foreign[0]["proved"]["receipt"]["target"].clone();
    log.extend_from_slice(&foreign[1..]);
    for name in refuted.names_in("d/certificates") {
        let path = format!("d/certificates/{name}");
        open.write(&path, refuted.read(&path));
    }
    open.set_log(&log);
    open.run("check f.cnf d")
        .not_verified()
        .says("for the cube");
    log[0]["proved"]["target"] = foreign[0]["proved"]["target"].clone();
    open.set_log(&log);
    let run = open.run("check f.cnf d");
    run.not_verified().says("for the transformation");
}

#[test]
fn a_model_of_the_target_is_an_answer_only_if_it_satisfies_the_formula() {
    assert_eq!(solve(&with_transformation(8), "").satisfiable().len(), 9);

    let sandbox = with_transformation(9);
    sandbox.write("t.drat", "");
    sandbox.write("target.cnf", waerden(3, 8));
    let run = solve(&sandbox, "");
    run.unknown(3).says("the target is satisfiable");
    let report = solve(&sandbox, "--json").exits(3).json();
    assert_eq!(report["cause"], "satisfiable-target");
}

#[test]
fn a_wrong_model_does_not_make_the_target_satisfiable() {
    let sandbox = with_transformation(9);
    sandbox.solver("echo s SATISFIABLE; echo v 1 2 3 0; exit 10");
    let run = solve(&sandbox, "");
    run.unknown(1).never_says("the target is satisfiable");
}
