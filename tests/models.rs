//! `check --model`.

mod support;

use support::{Run, Runnable, Sandbox};

const FORMULA: &str = "p cnf 4 3\n1 2 0\n-1 3 0\n4 -4 0\n";

/// The options under which every test runs.
const CHECKERS: [&str; 2] = ["", "--certified"];

fn check(formula: &str, model: &str, options: &str) -> [Run; CHECKERS.len()] {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", formula);
    sandbox.write("model", model);
    CHECKERS.map(|checker| sandbox.run(&format!("check f.cnf --model model {options} {checker}")))
}

#[test]
fn a_model_is_read_from_a_solvers_output_or_from_a_list() {
    for model in [
        "c a banner\nsolved in 0 s\ns SATISFIABLE\nv 1 -2\nv 3 4 0\n",
        "SAT\n1 3 0\n",
        "-1 2",
    ] {
        for run in check(FORMULA, model, "") {
            run.ends(Some("s VERIFIED SAT"), 0);
        }
    }
}

#[test]
fn a_wrong_model_is_refused_with_its_fault() {
    for (model, options, fault) in [
        ("v 1 2 0", "", "does not satisfy clause 2, \"-1 3 0\""),
        ("v 1 -1 3 0", "", "holds both 1 and -1"),
        ("s UNSATISFIABLE", "", "does not satisfy clause 1"),
        ("1 3", "--assume -2", "does not satisfy the assumption -2"),
    ] {
        for run in check(FORMULA, model, options) {
            run.not_verified().says(fault);
        }
    }
}

#[test]
fn a_formula_that_may_have_lost_clauses_is_an_error() {
    for formula in ["p cnf 2 2\n1 0\n", "p cnf 2 1\n1 0\n%\n-1 0\n"] {
        for run in check(formula, "1", "") {
            run.fails("f.cnf: line");
        }
    }
}

#[test]
fn a_malformed_model_and_options_for_proofs_are_errors() {
    for (model, options, message) in [
        ("v 1 x 0", "", "model: line 1"),
        ("1 3", "proof.lrat", "cannot be used with"),
        ("1 3", "--target f.cnf", "cannot be used with"),
    ] {
        for run in check(FORMULA, model, options) {
            run.fails(message);
        }
    }
}

#[test]
fn only_the_coq_checker_certifies_a_model() {
    let [plain, certified] = check(FORMULA, "1 3", "");
    plain.never_says("certified");
    certified.says("c certified by coq");
    let [acl2, _] = check(FORMULA, "1 3", "--certified=acl2");
    acl2.fails("cannot take a model");
}

#[test]
fn a_model_comes_through_a_pipe_and_the_verdict_as_json() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", FORMULA);
    let mut command = sandbox.command("check f.cnf --model - --assume 3 --json");
    let json = command.run_with_input(b"v 1 3 0\n").exits(0).json();
    assert_eq!(json["verdict"], "verified-sat");
    assert_eq!(json["assumptions"][0], 3);
}
