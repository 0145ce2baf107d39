//! `test-solver`, on shell scripts that play a solver, and on real ones with faults wrapped around them.

mod cadical;
mod flaws;
mod formats;
mod library;
mod mocks;
mod repeating;
#[path = "../support/mod.rs"]
mod support;

use std::process::Command;

use support::Sandbox;

const FULL: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

/// A sandbox with an unsatisfiable formula, as `full.cnf`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("full.cnf", FULL);
    sandbox
}

/// A solver that says unsatisfiable, with this proof.
fn proving(proof: &str) -> String {
    format!("printf -- '{proof}' > \"$2\"; echo s UNSATISFIABLE; exit 20")
}

/// Tests a solver that is this script, in which `$1` is the formula and `$2` the proof.
fn test_script(sandbox: &Sandbox, options: &str, script: &str) -> Command {
    sandbox.write("solver.sh", script);
    sandbox.command(&format!(
        "test-solver {options} -- sh solver.sh {{cnf}} {{proof}}"
    ))
}
