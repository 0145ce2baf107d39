//! The command itself: options, files, messages and child processes.

use std::os::unix::process::ExitStatusExt;

use rustix::process::{Pid, Signal, test_kill_process};
use serde_json::json;

use crate::support::{Run, Runnable, Sandbox, signal, wait_until};
use crate::{FULL, proving, sandbox, test_script};

#[test]
fn a_correct_solver_passes_and_leaves_nothing_behind() {
    let sandbox = sandbox();
    let mut command = test_script(
        &sandbox,
        "full.cnf --runs 5 --out a/b -v",
        &proving("2 0\n0\n"),
    );
    let run = command.env("TMPDIR", sandbox.path("")).run();
    run.verified()
        .says("run 1 (full.cnf, 4 clauses): proof verified")
        .says("run 5 (full.cnf, scrambled, 4 clauses): proof verified")
        .says("5 runs with seed 0: 0 models checked, 5 proofs verified, 0 failed");
    assert_eq!(sandbox.listing(), ["full.cnf", "solver.sh"]);
}

#[test]
fn a_given_formula_reaches_the_solver_as_plain_dimacs() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "odd.cnf",
        "\u{feff}c note\r\np cnf 1 1\r\n1\t2 0 -2\n0\n%\n0\n",
    );
    let script = "cp \"$1\" seen.cnf; echo s SATISFIABLE; echo v 1 -2 0";
    test_script(&sandbox, "odd.cnf", script)
        .run()
        .verified()
        .says("1 models checked");
    assert_eq!(sandbox.text("seen.cnf"), "p cnf 2 2\n1 2 0\n-2 0\n");
}

#[test]
fn a_wrong_proof_is_explained_and_saved() {
    let sandbox = sandbox();
    let script = format!("echo grumble >&2; {}", proving("d 1 2 0\n2 0\n0\n"));
    let run = test_script(&sandbox, "full.cnf --shrink-time 0", &script).run();
    run.not_verified()
        .says("run 1 (full.cnf, 4 clauses): wrong-proof: step 2 (line 2)")
        .says("shrinking ran out of time")
        .says("step 1, at line 1: d 1 2 0")
        .says(
            "to repeat: sh solver.sh findings/wrong-proof/formula.cnf findings/wrong-proof/proof",
        );
    let saved = |name| sandbox.text(&format!("findings/wrong-proof/{name}"));
    assert_eq!([saved("formula.cnf"), saved("original.cnf")], [FULL; 2]);
    assert_eq!(saved("proof.drat"), "d 1 2 0\n2 0\n0\n");
    assert_eq!(
        saved("stdout.txt") + &saved("stderr.txt"),
        "s UNSATISFIABLE\ngrumble\n"
    );

    let json = test_script(&sandbox, "full.cnf --shrink-time 0 --json", &script)
        .run()
        .exits(1)
        .json();
    assert_eq!(json["verdict"], "not-verified");
    assert_eq!(json["failure"]["lemma"], json!([2]));
    assert_eq!(json["findings"][0]["folder"], "findings/wrong-proof-2");
}

#[test]
fn missing_and_unreadable_proofs_are_findings() {
    for (script, message) in [
        (
            "echo s UNSATISFIABLE".into(),
            "no-proof: the solver says unsatisfiable, but wrote no",
        ),
        (
            proving("1 2 0\nhello 0\n"),
            "unreadable-proof: proof.drat: line 2",
        ),
        (
            proving("\\037\\213 this is no gzip\n"),
            "unreadable-proof: ",
        ),
    ] {
        test_script(&sandbox(), "full.cnf", &script)
            .run()
            .not_verified()
            .says(message);
    }
}

#[test]
fn garbage_after_a_refutation_is_a_warning() {
    let script = proving("2 0\nhello 0\n");
    let run = test_script(&sandbox(), "full.cnf", &script).run();
    run.verified().says("WARNING: run 1: what follows the");
}

#[test]
fn strict_catches_a_solver_that_deletes_a_reason() {
    let sandbox = Sandbox::with_case("reason-deleted");
    let script = "cp p.drat \"$2\"; echo s UNSATISFIABLE";
    test_script(&sandbox, "f.cnf", script).run().verified();
    test_script(&sandbox, "f.cnf --strict --shrink-time 0", script)
        .run()
        .not_verified();
    sandbox
        .shell("sh findings/wrong-proof/repeat.sh")
        .not_verified();
}

#[test]
fn shrinking_keeps_the_kind_of_fault_and_threads_change_no_finding() {
    // With fewer than three clauses it fails too, but in another way.
    let script = "[ $(wc -l < \"$1\") -gt 3 ] && exit 3; exit 0";
    let tested = |options| {
        let sandbox = Sandbox::new();
        let run = test_script(&sandbox, options, script).run();
        run.not_verified()
            .says("shrunk to 3 clauses over 0 variables");
        assert_eq!(
            sandbox.text("findings/crash/formula.cnf"),
            "p cnf 0 3\n0\n0\n0\n"
        );
        sandbox.text("findings/crash/original.cnf")
    };
    let original = tested("--seed 7 -j 1");
    assert_eq!(original, tested("--seed 7 -j 3"));
    assert_ne!(original, tested("--seed 8"));
}

#[test]
fn keep_going_reports_the_first_of_each_kind() {
    let sandbox = sandbox();
    sandbox.write("empty.cnf", "p cnf 0 0\n");
    let script = "grep -q '^1' \"$1\" && exit 3; exit 0";
    let options = "full.cnf empty.cnf full.cnf --keep-going --json";
    let json = test_script(&sandbox, options, script).run().exits(1).json();
    let findings = json["findings"].as_array().unwrap().iter();
    let found: Vec<_> = findings
        .map(|each| json!([each["run"], each["kind"]]))
        .collect();
    assert_eq!(found, [json!([1, "crash"]), json!([2, "no-answer"])]);
    assert_eq!(json["failed"], 3);
}

#[test]
fn arguments_stay_text_also_in_the_saved_script() {
    let sandbox = sandbox();
    let word = "it's $(touch oops) *";
    sandbox.write(
        "solver.sh",
        "printf %s \"$1\" > word; cp \"${2#--in=}\" seen; exit 3",
    );
    let mut command = sandbox.command("test-solver full.cnf --shrink-time 0 --out");
    command.args([
        "$HOME {proof}",
        "--",
        "sh",
        "solver.sh",
        word,
        "--in={cnf}",
        "{proof}",
    ]);
    command.run().not_verified();
    for _ in 0..2 {
        assert_eq!([sandbox.text("word"), sandbox.text("seen")], [word, FULL]);
        sandbox
            .shell("rm word seen; cd *HOME*/crash; sh repeat.sh")
            .not_verified();
    }
    assert!(!sandbox.path("oops").exists());
}

#[test]
fn what_keeps_a_test_from_starting_is_an_error() {
    let sandbox = sandbox();
    sandbox.write("bad.cnf", "p cnf 1 1\nx 0\n");
    for (arguments, message) in [
        (
            "-- ./absent {cnf} {proof}",
            "cannot start the solver ./absent",
        ),
        (
            "-- ./full.cnf {cnf} {proof}",
            "cannot start the solver ./full.cnf",
        ),
        ("-- true {cnf}", "need {proof}"),
        ("-- true {proof}", "need {cnf}"),
        ("full.cnf", "<SOLVER>"),
        ("--runs 0 -- true {cnf} {proof}", "--runs"),
        ("absent.cnf -- true {cnf} {proof}", "absent.cnf"),
        ("bad.cnf -- true {cnf} {proof}", "bad.cnf: line 2"),
        (
            "--out full.cnf -- true {cnf} {proof}",
            "cannot write to the folder full.cnf",
        ),
    ] {
        sandbox
            .run(&format!("test-solver {arguments}"))
            .fails(message);
    }
    let mut command = sandbox.command("test-solver -- true {cnf} {proof}");
    command
        .env("TMPDIR", "absent")
        .run()
        .fails("cannot write a temporary file in absent (TMPDIR");
    assert_eq!(sandbox.listing(), ["bad.cnf", "full.cnf"]);
}

#[test]
fn a_flood_of_output_is_stopped() {
    let script = "exec yes";
    let run = test_script(&sandbox(), "full.cnf --shrink-time 0", script).run();
    run.not_verified()
        .says("bad-output: the solver printed more than 256 MiB");
}

/// Starts a child in its process group, and on Linux one that leaves it. Notes all ids in `pids`.
const STARTS_CHILDREN: &str = "sleep 1000 & echo $$ $! > pids
    if command -v setsid; then
        setsid sh -c 'echo $$ >> pids; touch ready; exec sleep 1000' &
        until [ -e ready ]; do sleep 0.01; done
    fi
    touch ready";

#[track_caller]
fn none_survives(sandbox: &Sandbox) {
    for pid in sandbox.text("pids").split_whitespace() {
        let pid = Pid::from_raw(pid.parse().unwrap()).unwrap();
        assert!(test_kill_process(pid).is_err(), "{pid:?} is alive");
    }
}

#[test]
fn no_child_outlives_a_success() {
    let sandbox = sandbox();
    let script = format!("{STARTS_CHILDREN}; {}", proving("2 0\n"));
    test_script(&sandbox, "full.cnf", &script).run().verified();
    none_survives(&sandbox);
}

#[test]
fn no_child_outlives_a_hang() {
    let sandbox = sandbox();
    let script = format!("trap '' TERM INT; {STARTS_CHILDREN}; wait");
    let run = test_script(&sandbox, "full.cnf --timeout 2 --shrink-time 0", &script).run();
    run.not_verified()
        .says("timeout: the solver was still running after 2 seconds");
    none_survives(&sandbox);
}

#[test]
fn no_child_outlives_an_interruption() {
    let sandbox = sandbox();
    let child = test_script(&sandbox, "full.cnf", &format!("{STARTS_CHILDREN}; wait"))
        .spawn()
        .unwrap();
    wait_until("the solver has children", || sandbox.path("ready").exists());
    signal(&child, Signal::TERM);
    assert_eq!(Run::of(child).status.signal(), Some(libc::SIGTERM));
    none_survives(&sandbox);
}

#[test]
fn an_interruption_of_the_shrinking_keeps_the_finding() {
    let sandbox = sandbox();
    let script = "cmp -s \"$1\" full.cnf && exit 3; touch shrinking; exec sleep 1000";
    let child = test_script(&sandbox, "full.cnf", script).spawn().unwrap();
    wait_until("shrinking starts", || sandbox.path("shrinking").exists());
    signal(&child, Signal::TERM);
    Run::of(child).says("crash");
    assert_eq!(sandbox.text("findings/crash/formula.cnf"), FULL);
}
