//! `solve`, on shell scripts that play a solver, and on real ones.

mod answers;
mod library;
mod lies;
mod outputs;
mod processes;
mod proofs;
mod real;
mod streams;
#[path = "../support/mod.rs"]
mod support;

use std::process::Command;

use support::{Run, Runnable, Sandbox};

/// An unsatisfiable formula, which the lemma 2 refutes.
const FULL: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

/// A formula whose models are `1 2 -3` and `1 2 3`. The lemmas -1 and -2 are invalid.
const OPEN: &str = "p cnf 3 3\n1 2 0\n-1 2 0\n1 -2 0\n";

const SAYS_NO: &str = "echo s UNSATISFIABLE; exit 20";

/// A solver that says unsatisfiable, with this proof.
fn proving(proof: &str) -> String {
    format!("printf -- '{proof}' > \"$2\"; {SAYS_NO}")
}

/// A solver that says satisfiable, with this `v` line.
fn finding(model: &str) -> String {
    format!("echo s SATISFIABLE; echo v {model}; exit 10")
}

/// Solves `f.cnf` with this script, in which `$1` is the formula and `$2` the proof. Temporary
/// files go into the sandbox.
fn solve_in(sandbox: &Sandbox, options: &str, script: &str) -> Command {
    sandbox.write("solver.sh", script);
    let mut command = sandbox.command(&format!("solve f.cnf -t 100 {options} -- sh solver.sh"));
    command.env("TMPDIR", sandbox.path(""));
    command
}

fn sandbox(formula: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", formula);
    sandbox
}

/// Solves a formula with a script, and checks that no file is left.
#[track_caller]
fn solve(formula: &str, options: &str, script: &str) -> Run {
    let sandbox = sandbox(formula);
    let run = solve_in(&sandbox, options, script).run();
    assert_eq!(sandbox.listing(), ["f.cnf", "solver.sh"], "{run}");
    run
}
