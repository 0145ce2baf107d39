//! `test-solver`, on shell scripts that play a solver, and on real ones with faults wrapped around them.

mod cadical;
mod formats;
mod library;
mod mocks;
#[path = "../support/mod.rs"]
mod support;

use std::process::Command;

use support::Sandbox;

/// Tests a solver that is this script, in which `$1` is the formula and `$2` the proof.
fn hunt(sandbox: &Sandbox, options: &str, script: &str) -> Command {
    sandbox.write("solver.sh", script);
    sandbox.command(&format!(
        "test-solver {options} -- sh solver.sh {{cnf}} {{proof}}"
    ))
}
