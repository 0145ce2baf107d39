//! `-L`, `-l` and `-c`, which keep the proof.

use crate::support::{Runnable, Sandbox};
use crate::{FULL, OPEN, SAYS_NO, finding, proving, sandbox, solve, solve_in};

const ALL: &str = "-L out.lrat -l out.drat -c core.cnf";

#[test]
fn the_outputs_are_trimmed_and_can_be_checked() {
    let sandbox = Sandbox::with_example();
    let script = format!("cat p.drat > \"$2\"; {SAYS_NO}");
    let run = solve_in(&sandbox, ALL, &script).run();
    run.unsatisfiable().says("c certified by coq");
    sandbox.run("check f.cnf out.lrat").verified();
    sandbox.run("verify core.cnf out.drat").verified();
}

#[test]
fn a_kept_proof_may_have_a_bad_lemma_outside_its_core() {
    let formula = FULL.replace("2 4", "4 5") + "3 4 0\n";
    let (sandbox, script) = (sandbox(&formula), proving("-3 0\n2 0\n0\n"));
    solve_in(&sandbox, "-l out", &script).run().unsatisfiable();
}

#[test]
fn no_other_answer_writes_anything() {
    solve(OPEN, ALL, &finding("1 2")).satisfiable();
    solve(OPEN, ALL, &proving("-1 0\n0\n")).unknown(1);
    solve(FULL, ALL, "echo 2 0 0 > \"$2\"; sleep 0.5; exit 1").unknown(1);
}

#[test]
fn an_output_on_standard_output_moves_the_answer() {
    let run = solve(FULL, "-c -", &proving("2 0\n"));
    assert_eq!(run.exits(20).stdout, FULL);
    assert!(run.stderr.contains("\ns UNSATISFIABLE\n"), "{run}");
}
