//! Proofs and directories of parts open as each release left them.

use serde_json::json;

use crate::stored_by;

/// The release, a directory in which every part has its receipt, the suffix of the proof that was
/// split, and the number of parts.
const FINISHED: [(&str, &str, &str, u32); 4] = [
    ("aa47f80", "drat-parts", "drat", 3),
    ("aa47f80", "lrat-parts", "lrat", 2),
    ("791452b", "dsr-parts", "dsr", 3),
    ("791452b", "lsr-parts", "lsr", 3),
];

/// The same for the directory `unfinished-parts`, in which parts 1 and 3 have no receipt.
const UNFINISHED: [(&str, &str, u32); 2] = [("aa47f80", "drat", 3), ("791452b", "frat", 4)];

#[test]
fn stored_proofs_verify() {
    for (release, command) in [
        ("aa47f80", "pigeonhole.cnf pigeonhole.drat"),
        ("aa47f80", "verify pigeonhole.cnf pigeonhole.drat"),
        ("aa47f80", "check pigeonhole.cnf pigeonhole.lrat"),
        ("791452b", "verify pigeonhole.cnf pigeonhole.dsr"),
        ("791452b", "verify pigeonhole.cnf pigeonhole.frat"),
        ("791452b", "verify pigeonhole.cnf pigeonhole.lsr"),
        ("791452b", "verify pigeonhole.cnf binary.lsr"),
        ("791452b", "check pigeonhole.cnf pigeonhole.lsr"),
        ("791452b", "check pigeonhole.cnf binary.lsr"),
    ] {
        stored_by(release).run(command).verified();
    }
}

#[test]
fn a_stored_certificate_holds_under_its_assumptions_only() {
    let sandbox = stored_by("791452b");
    let check = |assumptions| {
        sandbox.shell(&format!(
            "\"$0\" check pigeonhole.cnf assumed.lrat --assume '{assumptions}'"
        ))
    };
    check("1 -8").verified();
    check("-8 1").not_verified();
}

#[test]
fn finished_directories_join() {
    for (release, directory, _, _) in FINISHED {
        let run = stored_by(release).run(&format!("join pigeonhole.cnf {directory}"));
        run.verified();
    }
}

#[test]
fn stored_parts_can_be_checked_again() {
    for (release, directory, _, parts) in FINISHED {
        let sandbox = stored_by(release);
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
    for (release, _, parts) in UNFINISHED {
        let sandbox = stored_by(release);
        let join = "join pigeonhole.cnf unfinished-parts";
        let count = format!("{} of {parts} parts have a valid receipt", parts - 2);
        sandbox.run(join).not_verified().says(&count);
        sandbox.run("check-part unfinished-parts 1").transformed();
        sandbox.run(join).not_verified().says("part 3: missing");
        sandbox.run("check-part unfinished-parts 3").transformed();
        sandbox.run(join).verified();
    }
}

#[test]
fn resuming_checks_only_the_parts_without_a_receipt() {
    let resume = |release, directory, proof, parts, left| {
        let run = stored_by(release).run(&format!(
            "verify pigeonhole.cnf pigeonhole.{proof} --parts {parts} --work {directory} --json"
        ));
        let report = run.exits(0).json();
        assert_eq!(report["verdict"], "verified", "{run}");
        assert_eq!(report["checked_parts"], left, "{run}");
    };
    for (release, directory, proof, parts) in FINISHED {
        resume(release, directory, proof, parts, json!([]));
    }
    for (release, proof, parts) in UNFINISHED {
        resume(release, "unfinished-parts", proof, parts, json!([1, 3]));
    }
}

#[test]
fn a_stored_receipt_does_not_vouch_for_a_changed_part() {
    for (release, directory, format, _) in FINISHED {
        let sandbox = stored_by(release);
        sandbox.write(format!("{directory}/part-2.{format}"), b"a\0");
        let run = sandbox.run(&format!("join pigeonhole.cnf {directory}"));
        run.not_verified().says("part 2: stale");
    }
}
