//! Solvers that lie or fail, in each way that we know. None of them gets an answer through.

use crate::{FULL, OPEN, SAYS_NO, finding, proving, solve};

#[track_caller]
fn is_caught(formula: &str, options: &str, script: &str, cause: &str, message: &str) {
    solve(formula, options, script).unknown(1).says(message);
    let run = solve(formula, &format!("{options} --json"), script);
    let json = run.exits(1).json();
    assert_eq!([&json["verdict"], &json["cause"]], ["unknown", cause]);
    assert!(
        json.get("model").or(json.get("certified")).is_none(),
        "{json}"
    );
}

#[test]
fn a_wrong_model_is_caught() {
    for (formula, options, model, message) in [
        (OPEN, "", "1 -2 0", "does not satisfy clause 2"),
        (FULL, "", "1 -1 2 -2 0", "holds both 1 and -1"),
        (OPEN, "--assume 3", "1 2 -3 0", "the assumption 3"),
        (OPEN, "--assume 3", "1 2 0", "the assumption 3"),
    ] {
        is_caught(formula, options, &finding(model), "wrong-model", message);
    }
}

#[test]
fn a_missing_model_or_proof_is_caught() {
    is_caught(OPEN, "", "echo s SATISFIABLE", "no-model", "no v line");
    is_caught(OPEN, "", "exit 10", "no-model", "no v line");
    is_caught(FULL, "", SAYS_NO, "no-proof", "wrote no proof");
    is_caught(FULL, "", &proving(""), "no-proof", "wrote no proof");
}

#[test]
fn a_wrong_proof_is_caught() {
    for (proof, cause, message) in [
        ("-1 0\n0\n", "wrong-proof", "step 1"),
        ("2 0\n", "wrong-proof", "no conflict"),
        ("2 0\n-1", "wrong-proof", "ends inside a step"),
        ("2 0\n1 ? 0\n", "unreadable-proof", "the solver's proof: "),
    ] {
        is_caught(OPEN, "", &proving(proof), cause, message);
    }
}

#[test]
fn a_solver_cannot_change_the_formula() {
    for file in ["\"$1\"", "f.cnf"] {
        let script = format!("printf '{FULL}' > {file}; {}", proving("2 0\n0\n"));
        solve(OPEN, "", &script).unknown(1);
        let script = format!("printf '{OPEN}' > {file}; {}", finding("1 2 0"));
        solve(FULL, "", &script).unknown(1);
    }
}

#[test]
fn a_solver_that_contradicts_itself_is_caught() {
    let script = format!("echo s SATISFIABLE; {}", proving("2 0\n"));
    is_caught(FULL, "", &script, "bad-output", "says both");
    let script = "echo s SATISFIABLE; echo v 1 2 0; exit 20";
    is_caught(OPEN, "", script, "wrong-exit-code", "exit code 20");
    is_caught(OPEN, "", &finding("1 two"), "bad-output", "no literal");
}

#[test]
fn a_crash_is_blamed_and_not_the_step_that_it_cuts_off() {
    let script = "printf 'a\\004' > \"$2\"; kill -SEGV $$";
    is_caught(FULL, "", script, "crash", "died of SIGSEGV");
    let script = "echo 2 0 > \"$2\"; echo no such option >&2; exit 1";
    is_caught(FULL, "", script, "crash", "last message: no such option");
}
