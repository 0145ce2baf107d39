//! A real solver passes, and each fault that is wrapped around it is caught and shrunk.

use serde_json::Value;

use crate::support::{Runnable, Sandbox};
use crate::test_script;

/// The finding for a wrapper. It is of this kind, has 20 clauses at most, and can be repeated.
#[track_caller]
fn caught(kind: &str, options: &str, wrapper: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.program("cadical").arg("--version").run().exits(0);
    let options = format!("--json --shrink-time 600 {options}");
    let json = test_script(&sandbox, &options, wrapper)
        .run()
        .exits(1)
        .json();
    let finding = &json["findings"][0];
    assert_eq!(finding["kind"], kind, "{json}");
    assert!(finding["clauses"].as_u64().unwrap() <= 20, "{json}");
    let repeated = sandbox.shell(&format!("sh findings/{kind}/repeat.sh"));
    repeated.not_verified().says(kind);
    finding.clone()
}

#[test]
#[ignore = "needs cadical"]
fn cadical_passes_500_runs() {
    let sandbox = Sandbox::new();
    let run = sandbox.run("test-solver --runs 500 --timeout 100 --json -- cadical {cnf} {proof}");
    let json = run.exits(0).json();
    let count = |key: &str| json[key].as_u64().unwrap();
    assert_eq!(count("satisfiable") + count("unsatisfiable"), 500);
    assert!(
        count("satisfiable") > 100 && count("unsatisfiable") > 100,
        "{json}"
    );
    assert!(sandbox.listing().is_empty());
}

#[test]
#[ignore = "needs cadical"]
fn lost_proof_steps_are_caught() {
    // The first step, and every other step.
    for loss in ["1d", "1~2d"] {
        let wrapper = format!(
            r#"cadical -q --no-binary "$1" "$2"; code=$?; sed -i '{loss}' "$2"; exit $code"#
        );
        let finding = caught("wrong-proof", "", &wrapper);
        assert!(finding["explanation"].is_string());
    }
}

#[test]
#[ignore = "needs cadical"]
fn a_corrupt_model_is_caught() {
    let wrapper = r#"cadical -q "$1" "$2" | sed -e 's/^v 1 /v -1 /' -e t -e 's/^v -1 /v 1 /'"#;
    assert_eq!(caught("wrong-model", "", wrapper)["clauses"], 1);
}

#[test]
#[ignore = "needs cadical"]
fn wrong_answers_are_caught() {
    let always_no = r#"cadical -q "$1" "$2" > /dev/null; echo s UNSATISFIABLE; exit 20"#;
    assert_eq!(caught("wrong-proof", "", always_no)["clauses"], 0);
    let always_yes = r#"cadical -q "$1" "$2" | sed s/UNSAT/SAT/; exit 10"#;
    assert_eq!(caught("no-model", "", always_yes)["clauses"], 1);
}

#[test]
#[ignore = "needs cadical"]
fn a_wrong_exit_code_is_caught() {
    caught("wrong-exit-code", "", r#"cadical -q "$1" "$2"; exit 10"#);
}

#[test]
#[ignore = "needs cadical"]
fn a_crash_after_learning_is_caught() {
    let wrapper = r#"cadical -q --no-binary "$1" "$2"; code=$?
        [ "$(grep -vc '^d' "$2")" -gt 3 ] && kill -ABRT $$
        exit $code"#;
    assert!(caught("crash", "", wrapper)["clauses"].as_u64() > Some(1));
}

#[test]
#[ignore = "needs cadical"]
fn a_hang_is_caught() {
    let wrapper = r#"cadical -q "$1" "$2"; code=$?; [ $code = 20 ] && sleep 1000; exit $code"#;
    assert_eq!(caught("timeout", "--timeout 3", wrapper)["clauses"], 1);
}
