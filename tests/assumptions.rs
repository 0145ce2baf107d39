//! `--assume`: literals that join the formula as unit clauses.

mod support;

use serde_json::json;
use support::{FORMS, Run, Runnable, Sandbox};

/// Unsatisfiable exactly if 3 is true and 4 is false. The proof is a solver's for that call.
fn sandbox() -> Sandbox {
    let formula = "p cnf 5 5\n-3 1 2 0\n4 -1 2 0\n1 -2 0\n-1 -2 0\n5 1 2 0\n";
    Sandbox::with_pair(formula, "-3 4 2 0\n-3 4 0\n")
}

fn assuming(sandbox: &Sandbox, arguments: &str, literals: &str) -> Run {
    sandbox
        .command(arguments)
        .args(["--assume", literals])
        .run()
}

#[test]
fn the_verdict_is_under_the_assumptions_and_says_so() {
    let sandbox = sandbox();
    for form in FORMS {
        let command = format!("{form} f.cnf p.drat");
        assuming(&sandbox, &command, "-4 3")
            .verified()
            .says("c the verdict is under assumptions: -4 3\n")
            .says("c failed assumptions: -4 3\n");
        assuming(&sandbox, &command, "3").not_verified();
        assuming(&sandbox, &command, "3 4").not_verified();
        sandbox.run(&command).not_verified().never_says("assum");
    }
    sandbox
        .run("--assume -4 --assume 3 verify f.cnf p.drat")
        .not_verified();
}

#[test]
fn json_names_the_assumptions_that_the_core_needs() {
    let sandbox = sandbox();
    for form in FORMS {
        let command = format!("{form} f.cnf p.drat --json");
        for (assumed, failed) in [
            ("5 3 2147483647 -4", json!([3, -4])),
            ("7 5 -7", json!([7, -7])),
            ("3", json!(null)),
        ] {
            let report = assuming(&sandbox, &command, assumed).json();
            assert_eq!(report["failed_assumptions"], failed, "{assumed}");
            assert_eq!(report["clauses"], 5);
        }
        assert_eq!(
            assuming(&sandbox, &command, "3").json()["assumptions"],
            json!([3])
        );
    }
}

#[test]
fn contradictory_assumptions_get_one_warning_from_each_command() {
    let sandbox = Sandbox::with_pair("p cnf 2 1\n1 2 0\n", "");
    for command in ["f.cnf p.drat -L l", "verify f.cnf p.drat", "check f.cnf l"] {
        let run = assuming(&sandbox, command, "2 -7 1 7 -1");
        run.verified()
            .says("c WARNING: the assumptions contradict each other: they hold both 7 and -7");
        assert_eq!(run.stdout.matches("WARNING").count(), 1, "{run}");
        assuming(&sandbox, &format!("{command} -W"), "1 -1").exits(80);
    }
    assuming(&sandbox, "verify f.cnf p.drat -W", "-1 -2 -1").verified();
}

#[test]
fn a_formula_that_is_refuted_anyway_needs_no_assumption() {
    let sandbox = Sandbox::with_case("paper-rat");
    for assumed in ["9", ""] {
        let run = assuming(&sandbox, "verify f.cnf p.drat --json", assumed);
        assert_eq!(run.exits(0).json()["failed_assumptions"], json!([]));
    }
}

#[test]
fn the_core_holds_the_units_that_it_needs_and_stands_alone() {
    let sandbox = sandbox();
    assuming(&sandbox, "f.cnf p.drat -c core -l lemmas", "5 3 -4").verified();
    let core = sandbox.text("core");
    let units = Vec::from_iter(core.lines().filter(|line| line.split(' ').count() == 2));
    assert_eq!(units, ["3 0", "-4 0"]);
    sandbox.run("verify core lemmas -W").verified();
}

#[test]
fn the_units_have_the_ids_after_the_last_clause() {
    let sandbox = sandbox();
    sandbox.write("l", "8 2 0 6 7 1 2 0\n9 0 8 3 4 0\n");
    assuming(&sandbox, "check f.cnf l", "3 -4")
        .verified()
        .says("under assumptions");
    assuming(&sandbox, "verify f.cnf l --from lrat", "3 -4").verified();
    assuming(&sandbox, "check f.cnf l", "3 5").not_verified();
    sandbox.run("check f.cnf l").not_verified();

    assuming(&sandbox, "verify f.cnf p.drat -L l", "5 3 -4").verified();
    let appended = sandbox.text("f.cnf").replace("5 5", "5 8") + "5 0\n3 0\n-4 0\n";
    sandbox.write("appended", appended);
    sandbox.run("check appended l").verified();
}

#[test]
fn what_is_no_literal_or_has_no_meaning_is_a_usage_error() {
    let sandbox = sandbox();
    for form in ["", "verify", "check"] {
        let command = format!("{form} f.cnf p.drat");
        for wrong in ["0", "3 -4 0", "2147483648", "-2147483648", "3,4", "x"] {
            assuming(&sandbox, &command, wrong).fails("expected literals");
        }
        assuming(&sandbox, &format!("{command} --target f.cnf"), "3").fails("cannot be used with");
    }
    for command in ["f.cnf p.drat -S", "verify f.cnf p.drat --parts 2"] {
        assuming(&sandbox, command, "3").fails("cannot be used with");
    }
}
