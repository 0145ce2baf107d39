//! Honest solvers: what they are given, and how their answers are printed.

use serde_json::json;

use crate::support::Runnable;
use crate::{FULL, OPEN, finding, proving, sandbox, solve, solve_in};

#[test]
fn both_answers_are_certified() {
    let run = solve(FULL, "", &proving("2 0\n0\n"));
    run.unsatisfiable().says("c certified by coq");
    let run = solve(OPEN, "", &finding("1 2 -3 0"));
    assert_eq!(run.says("c certified by coq").satisfiable(), [1, 2, -3, 0]);
}

#[test]
fn the_model_is_ordered_and_has_no_variable_of_the_solvers_own() {
    let run = solve(OPEN, "", &finding("2 9 1 2"));
    assert_eq!(run.satisfiable(), [1, 2, 0]);
    assert!(solve(OPEN, "-n", &finding("1 2")).satisfiable().is_empty());
}

#[test]
fn a_long_model_takes_several_lines() {
    let run = solve("p cnf 500 1\n500 0\n", "", &finding("$(seq 500)"));
    assert_eq!(run.satisfiable(), Vec::from_iter((1..=500).chain([0])));
    assert!(run.stdout.lines().all(|line| line.len() <= 80), "{run}");
}

#[test]
fn json_has_the_same_facts() {
    let json = solve(OPEN, "--json", &finding("1 2 0")).exits(10).json();
    assert_eq!(json["verdict"], "satisfiable");
    assert_eq!(json["model"], json!([1, 2]));
    assert_eq!(json["certified"], "coq");
    let json = solve(OPEN, "--json -n", &finding("1 2 0")).exits(10).json();
    assert_eq!(json.get("model"), None);
    let json = solve(FULL, "--json", &proving("2 0\n")).exits(20).json();
    assert_eq!(json["verdict"], "unsatisfiable");
    assert_eq!(json["certified"], "coq");
}

#[test]
fn the_solver_gets_plain_dimacs_with_the_assumptions_as_units() {
    let sandbox = sandbox("\u{feff}c note\r\np cnf 5 1\r\n1\t2 0 -2\n0\n%\n0\n");
    let script = format!("cp \"$1\" seen.cnf; {}", finding("1 -2 -4 0"));
    let run = solve_in(&sandbox, "--assume -4", &script).run();
    assert_eq!(run.satisfiable(), [1, -2, -4, 0]);
    assert_eq!(sandbox.text("seen.cnf"), "p cnf 5 3\n1 2 0\n-2 0\n-4 0\n");
    assert_eq!(run.stdout.matches("WARNING").count(), 1, "{run}");
}

#[test]
fn a_formula_may_come_through_a_pipe() {
    let sandbox = sandbox("");
    sandbox.write("solver.sh", proving("2 0\n"));
    let mut command = sandbox.command("solve - -- sh solver.sh");
    command.run_with_input(FULL.as_bytes()).unsatisfiable();
}

#[test]
fn a_refutation_may_rest_on_the_assumptions() {
    let run = solve(OPEN, "--assume -2", &proving("0\n"));
    run.unsatisfiable().says("under assumptions: -2");
    solve(OPEN, "", &proving("0\n")).unknown(1);
}

#[test]
fn a_file_that_is_not_mentioned_is_appended() {
    let sandbox = sandbox(FULL);
    sandbox.write(
        "swapped.sh",
        "test -f \"$2\" && echo 2 0 > \"$1\" && exit 20",
    );
    for arguments in ["{proof} {cnf}", "{proof}"] {
        let run = sandbox.run(&format!("solve f.cnf -- sh swapped.sh {arguments}"));
        run.unsatisfiable();
    }
}

#[test]
fn the_solvers_output_is_shown_only_on_request_and_as_comments() {
    let script = format!("echo hello; printf 'a\\rs SAT' >&2; {}", proving("2 0\n"));
    solve(FULL, "", &script).unsatisfiable().never_says("hello");
    let run = solve(FULL, "-v", &script);
    run.unsatisfiable().says("c solver: hello\n");
    run.says("c solver: a\\rs SAT\n");
}

#[test]
fn a_solver_that_gives_up_is_exit_code_3() {
    for script in ["echo s UNKNOWN", "echo s INDETERMINATE; exit 15", "true"] {
        solve(FULL, "", script).unknown(3).says("c the solver ");
        let json = solve(FULL, "--json", script).exits(3).json();
        assert_eq!(json["verdict"], "unknown");
        assert_eq!(json["cause"], "no-answer");
    }
}

#[test]
fn lost_clauses_are_an_error_only_for_a_model() {
    let cut = |formula: &str| formula.replace(" 3\n", " 9\n").replace(" 4\n", " 9\n");
    solve(&cut(OPEN), "", &finding("1 2")).fails("says 9 clauses, but there are 3");
    solve(&cut(FULL), "", &proving("2 0\n")).unsatisfiable();
    solve(&cut(FULL), "-W", &proving("2 0\n")).unknown(80);
}

#[test]
fn bad_input_is_an_error_before_the_solver_starts() {
    solve("p cnf 1 1\n1 x 0\n", "", "touch started").fails("f.cnf: line 2");
    solve(FULL, "-L absent/proof", "touch started").fails("cannot write absent/proof");
    let run = sandbox(FULL).run("solve f.cnf -- ./absent");
    run.fails("cannot start the solver ./absent");
}
