//! Running a solver again: `--repeat`, and the commands that repeat a finding.

use crate::support::Runnable;
use crate::{FULL, proving, sandbox, test_script};

/// A solver that counts its runs in a file. It crashes on every third one, if it has a clause.
fn flaky() -> String {
    let crash =
        "echo >>runs; [ $(($(wc -l <runs) % 3)) = 0 ] && [ $(wc -l <\"$1\") -gt 1 ] && exit 3";
    format!("{crash}; {}", proving("2 0\n0\n"))
}

#[test]
fn each_formula_is_run_until_the_solver_fails_or_the_count_is_reached() {
    for (repeat, runs, code) in [(1, 1, 0), (2, 2, 0), (5, 3, 1)] {
        let sandbox = sandbox();
        let options = format!("full.cnf --repeat {repeat} --shrink-time 0");
        let run = test_script(&sandbox, &options, &flaky()).run();
        run.exits(code).says("1 runs with seed 0");
        assert_eq!(sandbox.text("runs").len(), runs);
    }
}

#[test]
fn shrinking_and_the_saved_script_repeat_the_solver_too() {
    let sandbox = sandbox();
    let run = test_script(&sandbox, "full.cnf --repeat 3", &flaky()).run();
    run.not_verified().says("shrunk to 1 clauses over 0 var");
    for _ in 0..3 {
        sandbox.shell("echo >>runs");
        let repeated = sandbox.shell("sh findings/crash/repeat.sh");
        repeated.not_verified().says("crash");
    }
}

#[test]
fn repeating_a_finding_leaves_its_files_as_they_are() {
    // Each run writes another proof. The second solver also overwrites its formula.
    let solver = "echo >>runs; echo $(wc -l <runs) 9 0 >\"$2\"; echo s UNSATISFIABLE";
    for script in [solver.to_owned(), format!("echo >\"$1\"; {solver}")] {
        let sandbox = sandbox();
        let run = test_script(&sandbox, "full.cnf --shrink-time 0 --json", &script).run();
        let json = run.exits(1).json();
        let command = json["findings"][0]["command"].as_str().unwrap();
        sandbox.shell(command).says("s UNSATISFIABLE");
        let repeated = sandbox.shell("sh findings/wrong-proof/repeat.sh");
        repeated.not_verified();

        let saved = |name| sandbox.text(&format!("findings/wrong-proof/{name}"));
        assert_eq!(saved("formula.cnf"), FULL);
        assert_eq!(saved("proof.drat"), "1 9 0\n");
        assert_eq!(saved("proof-again.drat"), "2 9 0\n");
    }
}
