//! Proofs and directories of parts open as the release left them.

use serde_json::json;

use crate::stored_by;

const RELEASE: &str = "aa47f80";

#[test]
fn stored_proofs_verify() {
    let sandbox = stored_by(RELEASE);
    for command in [
        "pigeonhole.cnf pigeonhole.drat",
        "verify pigeonhole.cnf pigeonhole.drat",
        "check pigeonhole.cnf pigeonhole.lrat",
    ] {
        sandbox.run(command).verified();
    }
}

#[test]
fn finished_directories_join() {
    let sandbox = stored_by(RELEASE);
    for directory in ["drat-parts", "lrat-parts"] {
        let run = sandbox.run(&format!("join pigeonhole.cnf {directory}"));
        run.verified();
    }
}

#[test]
fn stored_parts_can_be_checked_again() {
    let sandbox = stored_by(RELEASE);
    for (directory, parts) in [("drat-parts", 3), ("lrat-parts", 2)] {
        for part in 1..=parts {
            let receipt = sandbox.path(format!("{directory}/receipt-{part}.json"));
            std::fs::remove_file(receipt).unwrap();
            let run = sandbox.run(&format!("check-part {directory} {part}"));
            run.transformed();
        }
        let run = sandbox.run(&format!("join pigeonhole.cnf {directory}"));
        run.verified();
    }
}

#[test]
fn an_unfinished_directory_is_finished_part_by_part() {
    let sandbox = stored_by(RELEASE);
    let join = "join pigeonhole.cnf unfinished-parts";
    let run = sandbox.run(join);
    run.not_verified().says("1 of 3 parts have a valid receipt");
    sandbox.run("check-part unfinished-parts 1").transformed();
    sandbox.run(join).not_verified().says("part 3: missing");
    sandbox.run("check-part unfinished-parts 3").transformed();
    sandbox.run(join).verified();
}

#[test]
fn resuming_checks_only_the_parts_without_a_receipt() {
    let sandbox = stored_by(RELEASE);
    for (proof, parts, directory, left) in [
        ("drat", 3, "unfinished-parts", json!([1, 3])),
        ("drat", 3, "drat-parts", json!([])),
        ("lrat", 2, "lrat-parts", json!([])),
    ] {
        let run = sandbox.run(&format!(
            "verify pigeonhole.cnf pigeonhole.{proof} --parts {parts} --work {directory} --json"
        ));
        let report = run.exits(0).json();
        assert_eq!(report["verdict"], "verified", "{run}");
        assert_eq!(report["checked_parts"], left, "{run}");
    }
}

#[test]
fn a_stored_receipt_does_not_vouch_for_a_changed_part() {
    let sandbox = stored_by(RELEASE);
    sandbox.write("drat-parts/part-2.drat", b"a\0");
    let run = sandbox.run("join pigeonhole.cnf drat-parts");
    run.not_verified().says("part 2: stale");
}
