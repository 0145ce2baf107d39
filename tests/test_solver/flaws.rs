//! Flaws that `verify` forgives, and the options that make findings of them.

use crate::support::{Runnable, Sandbox};
use crate::{proving, sandbox, test_script};

const ORIGINALS: &str = "o 1 1 2 0\no 2 -1 2 0\no 3 1 -2 0\no 4 -1 -2 0\n";

/// The proof passes as it is. With `option` it is a finding, which its script repeats.
#[track_caller]
fn needs_option(format: &str, proof: &str, option: &str, kind: &str, reason: &str) {
    let (sandbox, script) = (sandbox(), proving(proof));
    let options = format!("full.cnf --from {format} --shrink-time 0");
    test_script(&sandbox, &options, &script).run().verified();
    let run = test_script(&sandbox, &format!("{options} {option}"), &script).run();
    run.not_verified().says(&format!("{kind}: ")).says(reason);
    let repeated = sandbox.shell(&format!("sh findings/{kind}/repeat.sh"));
    repeated.not_verified().says(reason);
}

#[test]
fn all_lemmas_finds_an_invalid_lemma_outside_the_core() {
    // The first two lemmas are RAT on a new variable, and the third contradicts them.
    let proof = "3 4 5 0\n3 -4 5 0\n-3 0\n2 0\n0\n";
    let reason = "the first invalid step is step 3";
    needs_option("drat", proof, "--all-lemmas", "wrong-proof", reason);
}

#[test]
fn all_lemmas_does_not_pass_valid_lemmas_that_refute_nothing() {
    let run = test_script(&sandbox(), "full.cnf -B", &proving("3 0\n")).run();
    run.not_verified().says("wrong-proof: no conflict");
}

#[test]
fn fatal_warnings_makes_a_finding_of_each_warning_about_the_proof() {
    let frat = format!("{ORIGINALS}d 9 1 0\na 5 2 0\na 6 0\n");
    for (format, proof, reason) in [
        ("drat", "d 1 0\n2 0\n0\n", "does not occur: 1 0"),
        ("drat", "2 0\nhello 0\n", "what follows the complete"),
        ("drat", "2 0\n1", "is cut off"),
        (
            "lrat",
            "4 d 9 0\n5 2 0 1 2 0\n6 0 5 3 4 0\n",
            "9 is deleted at line 1",
        ),
        ("frat", &frat, "9 is deleted at line 5"),
    ] {
        needs_option(format, proof, "-W", "proof-warning", reason);
    }
}

#[test]
fn a_warning_is_shown_with_its_run_and_is_shrunk_like_any_finding() {
    let (sandbox, script) = (sandbox(), proving("d 3 0\n2 0\n0\n"));
    let run = test_script(&sandbox, "full.cnf", &script).run();
    run.verified().says("WARNING: run 1: deleted clause");
    sandbox.write("more.cnf", crate::FULL.replace("2 4\n", "4 5\n3 4 0\n"));
    let run = test_script(&sandbox, "more.cnf -W --json", &script).run();
    let finding = &run.exits(1).json()["findings"][0];
    assert_eq!(finding["kind"], "proof-warning");
    assert!(finding["clauses"].as_u64().unwrap() < 5, "{finding}");
}

#[test]
fn check_hints_finds_a_wrong_hint_on_a_valid_lemma() {
    let frat = |hints| format!("{ORIGINALS}a 5 2 0 l {hints} 0\na 6 0\n");
    for (format, proof, reason) in [
        ("lrat", "5 2 0 1 9 0\n6 0 5 3 4 0\n", "hint 9 is not a live"),
        ("lrat", "5 2 0 1 0\n6 0 5 3 4 0\n", "step 1 (line 1)"),
        ("lpr", "5 2 0 1 2 0\n6 0 5 3 0\n", "step 2 (line 2)"),
        ("frat", &frat("1 9"), "hint 9 is not a live"),
        ("frat", &frat("1"), "(line 5), \"2 0\": unit propagation"),
    ] {
        needs_option(format, proof, "--check-hints", "wrong-hint", reason);
    }
}

#[test]
fn a_flawless_proof_passes_all_options() {
    let frat = format!("{ORIGINALS}a 5 2 0 l 2 1 0\nd 1 1 2 0\na 6 0\n");
    for (format, proof) in [("lrat", "5 2 0 1 2 0\n6 0 5 3 4 0\n"), ("frat", &frat)] {
        let options = format!("full.cnf --from {format} --all-lemmas --check-hints -W");
        let run = test_script(&sandbox(), &options, &proving(proof)).run();
        run.verified();
    }
}

#[test]
fn the_advice_for_a_format_without_hints_works() {
    let (sandbox, script) = (sandbox(), proving("5 2 0 1 2 0\n6 0 5 3 4 0\n"));
    let run = test_script(&sandbox, "full.cnf --check-hints", &script).run();
    run.fails("DRAT has no hints to check").fails("--from lrat");
    let run = test_script(&sandbox, "full.cnf --check-hints --from lrat", &script).run();
    run.verified();
}

#[test]
#[ignore = "needs cadical"]
fn cadical_has_no_invalid_lemma_and_gives_no_warning() {
    let command = "test-solver --all-lemmas -W --timeout 100 -- cadical {cnf} {proof}";
    Sandbox::new().run(command).verified();
}
