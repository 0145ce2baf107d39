//! The solvers that Debian has.

use crate::support::{Runnable, Sandbox, pigeons};

/// Solves a pigeonhole formula, the same under an assumption, and one that lacks a clause.
fn answers_rightly(options: &str, solver: &str) {
    let sandbox = Sandbox::new();
    let formula = pigeons::formula(7);
    sandbox.write("no.cnf", pigeons::dimacs(&formula));
    sandbox.write("yes.cnf", pigeons::dimacs(&formula[1..]));
    let solve = |arguments| sandbox.run(&format!("solve {arguments} {options} -- {solver}"));
    solve("no.cnf").unsatisfiable();
    let mut in_tiny_segments = sandbox.command(&format!("solve no.cnf {options} -- {solver}"));
    let run = in_tiny_segments.env("DRAT2LRAT_SEGMENT", "50").run();
    run.unsatisfiable();
    solve("no.cnf --assume -1").unsatisfiable();
    solve("no.cnf -L proof.lrat").unsatisfiable();
    sandbox.run("check no.cnf proof.lrat").verified();

    let found = solve("yes.cnf");
    assert!(found.satisfiable().len() > 40, "{found}");
    let mut check = sandbox.command("check yes.cnf --model -");
    let checked = check.run_with_input(found.stdout.as_bytes());
    checked.ends(Some("s VERIFIED SAT"), 0);
}

#[test]
#[ignore = "needs cadical"]
fn cadical_is_certified() {
    answers_rightly("", "cadical");
    answers_rightly("--strict", "cadical --no-binary");
}

#[test]
#[ignore = "needs cadical"]
fn cadical_may_give_up() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", pigeons::dimacs(&pigeons::formula(9)));
    sandbox.run("solve f.cnf -- cadical -c 100").unknown(3);
}

#[test]
#[ignore = "needs cryptominisat5"]
fn cryptominisat_is_certified() {
    answers_rightly("--from frat", "cryptominisat5");
}
