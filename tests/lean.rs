//! `scripts/lean-solver`, called as Lean calls it, and by Lean.

mod support;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rustix::process::{Pid, Signal, test_kill_process};
use support::{PROGRAM, Run, Runnable, Sandbox, signal, wait_until};

const FORMULA: &str = "p cnf 3 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const ARGUMENTS: [&str; 5] = ["f.cnf", "out", "--lrat", "--quiet", "--unsat"];

/// A solver that writes `p.drat` as its proof.
const COPIER: &str = r#"sh -c 'cp p.drat "$1"; echo c hello; echo s UNSATISFIABLE'"#;

/// A program that finds our command and the script on `PATH`, and has a `TMPDIR` of its own.
fn with_solver(sandbox: &Sandbox, program: &str, solver: &str) -> Command {
    let scripts = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts");
    let ours = [Path::new(PROGRAM).parent().unwrap().to_owned(), scripts];
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(ours.into_iter().chain(env::split_paths(&inherited))).unwrap();
    fs::create_dir_all(sandbox.path("tmp")).unwrap();
    let mut command = sandbox.program(program);
    command.env("PATH", path).env("TMPDIR", sandbox.path("tmp"));
    command.env("DRAT2LRAT_SOLVER", solver);
    command
}

fn is_tidy(sandbox: &Sandbox) -> bool {
    fs::read_dir(sandbox.path("tmp")).unwrap().next().is_none()
}

fn solve(sandbox: &Sandbox, solver: &str, more: &[&str]) -> Run {
    let mut wrapper = with_solver(sandbox, "lean-solver", solver);
    let run = wrapper.args(ARGUMENTS).args(more).run();
    assert!(is_tidy(sandbox), "{run}");
    run
}

#[track_caller]
fn assert_fails(sandbox: &Sandbox, solver: &str, cause: &str) {
    let run = solve(sandbox, solver, &[]);
    assert!(run.exits(255).stderr.contains(cause), "{run}");
    assert!(run.stdout.is_empty() && !sandbox.path("out").exists());
}

#[test]
fn a_drat_proof_becomes_lrat_in_the_encoding_that_lean_asks_for() {
    let sandbox = Sandbox::with_pair(FORMULA, "2 0\n0\n");
    for (option, is_binary) in [("--binary=true", true), ("--binary=false", false)] {
        let run = solve(&sandbox, COPIER, &[option]);
        assert_eq!(run.exits(20).stdout, "s UNSATISFIABLE\n");
        assert_eq!(sandbox.read("out").contains(&0), is_binary);
        sandbox.run("check f.cnf out").verified();
    }
}

#[test]
fn a_model_is_passed_on_without_the_comments() {
    let solver = r"sh -c 'printf c\\ns\ SATISFIABLE\\nv\ \ 1\\nc\\nv\ -2\\nv\ 0\\n'";
    let run = solve(&Sandbox::with_pair(FORMULA, ""), solver, &[]);
    assert_eq!(run.exits(10).stdout, "s SATISFIABLE\nv 1 -2 0\n");
}

#[test]
fn a_solver_that_fails_is_named() {
    let sandbox = Sandbox::with_pair(FORMULA, "0\n");
    for (solver, cause) in [
        ("no-such-solver", "no-such-solver exits 127 with no answer"),
        ("sh -c 'echo s UNKNOWN'", "with no answer:\ns UNKNOWN"),
        ("sh -c 'echo s SATISFIABLE'", "prints no model"),
        (COPIER, "is not verified"),
    ] {
        assert_fails(&sandbox, solver, cause);
    }
}

#[test]
fn a_valid_proof_that_lean_4_33_cannot_take_gets_its_cause_or_is_passed_on() {
    for (formula, proof, cause) in [
        (FORMULA, "4 0\n-4 2 0\n0\n", "new variable 4, above the 3"),
        (FORMULA, "3 0\n-3 2 0\n0\n", "RAT step with no candidates"),
        (
            "p cnf 5 9\n-3 4 5 0\n3 1 2 0\n3 -1 2 0\n3 1 -2 0\n3 -1 -2 0\n\
             -3 1 2 0\n-3 -1 2 0\n-3 1 -2 0\n-3 -1 -2 0\n",
            "d -3 4 5 0\n3 0\n2 0\n0\n",
            "needs clause 1 to be deleted",
        ),
    ] {
        let sandbox = Sandbox::with_pair(formula, proof);
        assert_fails(&sandbox, COPIER, cause);

        assert_fails(&sandbox, COPIER, "set DRAT2LRAT_LEAN_RAT=1");
        let mut wrapper = with_solver(&sandbox, "lean-solver", COPIER);
        wrapper.env("DRAT2LRAT_LEAN_RAT", "1").args(ARGUMENTS);
        wrapper.run().exits(20);
        sandbox.run("check f.cnf out").verified();
    }
}

#[test]
fn the_solver_ends_when_lean_kills_the_wrapper() {
    let sandbox = Sandbox::with_pair(FORMULA, "");
    let solver = "sh -c 'sleep 0.5; echo $$ > new; mv new pid; exec sleep 100'";
    let mut wrapper = with_solver(&sandbox, "lean-solver", solver);
    let mut wrapper = wrapper.args(ARGUMENTS).spawn().unwrap();
    wait_until("the solver starts", || sandbox.path("pid").exists());
    let solver = Pid::from_raw(sandbox.text("pid").trim().parse().unwrap()).unwrap();
    signal(&wrapper, Signal::KILL);
    wrapper.wait().unwrap();
    // In a container, nothing may be there to reap an orphan.
    let status = format!("/proc/{}/status", solver.as_raw_nonzero());
    wait_until("the solver ends", || {
        test_kill_process(solver).is_err()
            || fs::read_to_string(&status).is_ok_and(|text| text.contains("zombie"))
    });
    wait_until("the temporary folder goes", || is_tidy(&sandbox));
}

fn lean(sandbox: &Sandbox, solver: &str, theorem: &str) -> Run {
    let source = format!(
        "import Std.Tactic.BVDecide\nset_option sat.solver \"lean-solver\"\n\
         example {theorem} := by bv_decide (config := {{ timeout := 120 }})\n"
    );
    sandbox.write("Test.lean", source);
    with_solver(sandbox, "lean", solver).arg("Test.lean").run()
}

const SUM: &str = "(x y : BitVec 32) : (x &&& y) + (x ||| y) = x + y";

#[test]
#[ignore = "needs lean and cadical"]
fn lean_proves_theorems_with_a_drat_solver() {
    for theorem in [SUM, "(x y z : BitVec 4) : x * (y + z) = x * y + x * z"] {
        let run = lean(&Sandbox::new(), "cadical", theorem);
        assert_eq!(run.exits(0).stdout, "");
    }
}

#[test]
#[ignore = "needs lean and cadical"]
fn lean_gets_the_counterexample() {
    let run = lean(&Sandbox::new(), "cadical", "(x : BitVec 8) : x * 3 ≠ 21");
    run.exits(1).says("counterexample").says("x = 7#8");
}

#[test]
#[ignore = "needs lean and cadical"]
fn lean_shows_why_it_cannot_take_a_proof() {
    let sandbox = Sandbox::new();
    // Every lemma comes to rest on a new variable.
    let script = r#"cadical --no-binary "$1" plain.drat
        { echo 999999 0; sed '/^d/d; s/^/-999999 /' plain.drat; echo 0; } > "$2""#;
    sandbox.write("extend.sh", script);
    let run = lean(&sandbox, "sh extend.sh", SUM);
    run.exits(1).says("new variable 999999");
}
