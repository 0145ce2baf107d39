//! Receipts, and the chain that `join` makes of them.

use std::fs;
use std::path::Path;

use serde_json::json;

use super::support::{Run, Runnable, Sandbox, wait_until};
use super::{checked_in_three, contents, edit_json, read_json, split_in_three, stall};

fn join(sandbox: &Sandbox) -> Run {
    sandbox.run("join f.cnf d")
}

fn swap(sandbox: &Sandbox, one: &str, other: &str) {
    let (first, second) = (sandbox.read(one), sandbox.read(other));
    sandbox.write(one, second);
    sandbox.write(other, first);
}

#[test]
fn the_chain_holds_once_every_part_has_a_receipt() {
    let sandbox = split_in_three();
    for part in [3, 1, 2] {
        let missing = format!("part {part}: missing: it has no receipt");
        join(&sandbox).not_verified().says(&missing);
        sandbox.run(&format!("check-part d {part}")).transformed();
    }
    join(&sandbox).verified().says("3 of 3 parts");
    let report = sandbox.run("join f.cnf d --json").json();
    assert_eq!(report["verdict"], "verified");
    assert_eq!(report["gaps"], json!([]));
}

#[test]
fn a_receipt_holds_the_verdict_the_checker_and_three_digests() {
    let sandbox = split_in_three();
    let report = sandbox.run("check-part d 2 --json").json();
    assert_eq!(report["verdict"], "verified-transformation");
    let receipt = read_json(&sandbox, "d/receipt-2.json");
    assert_eq!(receipt["verdict"], "verified-transformation");
    assert_eq!(receipt["checker"], "drat2lrat");
    for (role, file) in [
        ("formula", "d/formula-1.cnf"),
        ("proof", "d/part-2.drat"),
        ("target", "d/formula-2.cnf"),
    ] {
        let sum = sandbox.program("sha256sum").arg(file).run();
        assert_eq!(receipt["sha256"][role], sum.exits(0).stdout[..64]);
    }
}

#[test]
fn no_file_of_the_chain_can_be_damaged_or_lost() {
    let sandbox = checked_in_three();
    for (name, content) in contents(&sandbox.path("d")) {
        if name.starts_with("origins") || name == "manifest.json" {
            continue;
        }
        let path = sandbox.write(format!("d/{name}"), &content[..content.len() - 2]);
        join(&sandbox).not_verified().says(&name);
        fs::remove_file(&path).unwrap();
        join(&sandbox).not_verified();
        fs::write(path, content).unwrap();
    }
    join(&sandbox).verified();
}

#[test]
fn swapped_parts_are_stale() {
    let sandbox = checked_in_three();
    swap(&sandbox, "d/part-1.drat", "d/part-3.drat");
    let stale = "part 1: stale: d/part-1.drat is not the file that was checked";
    join(&sandbox).not_verified().says(stale);
    swap(&sandbox, "d/receipt-1.json", "d/receipt-3.json");
    let swapped = "part 1: stale: its receipt is that of part 3";
    join(&sandbox).not_verified().says(swapped);
    sandbox.run("check-part d 3").not_verified();
    let report = sandbox.run("join f.cnf d --json").json();
    assert_eq!(report["verdict"], "not-verified");
    assert_eq!(report["gaps"][1]["part"], 3);
    assert_eq!(report["gaps"][1]["status"], "failed");
}

#[test]
fn the_chain_must_start_at_the_users_formula() {
    let sandbox = checked_in_three();
    sandbox.write("f.cnf", "p cnf 1 1\n1 0\n");
    let foreign = "part 1: foreign: it does not start from your formula";
    join(&sandbox).not_verified().says(foreign);

    // Nor does it help to put the formula in the directory, and check the part again.
    sandbox.write("d/formula-0.cnf", sandbox.read("f.cnf"));
    join(&sandbox).not_verified().says("part 1: stale");
    sandbox.run("check-part d 1").not_verified();
    join(&sandbox).not_verified().says("part 1: failed");
}

#[test]
fn the_chain_must_end_in_the_empty_clause_or_the_users_target() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 2 2\n1 2 0\n1 -2 0\n");
    sandbox.write("p.drat", "1 0\n3 0\n");
    sandbox.write("t.cnf", "p cnf 3 2\n1 0\n3 0\n");
    sandbox.write("u.cnf", "p cnf 3 3\n1 0\n3 0\n2 0\n");
    let verify = "verify f.cnf p.drat --target t.cnf --parts 2 --work d";
    sandbox.run(verify).transformed();
    sandbox.run("join f.cnf d --target t.cnf").transformed();
    for target in ["", "--target u.cnf"] {
        let run = sandbox.run(&format!("join f.cnf d {target}"));
        run.not_verified().says("part 2: foreign: it ends neither");
    }

    let refuted = checked_in_three();
    refuted.write("u.cnf", sandbox.read("u.cnf"));
    refuted.run("join f.cnf d --target u.cnf").transformed();
}

#[test]
fn a_wrong_manifest_wins_nothing() {
    let sandbox = checked_in_three();
    let with = |key: &str, value| {
        let manifest = json!({"version": 1, "parts": 3, "format": "drat"});
        sandbox.write("d/manifest.json", manifest.to_string());
        edit_json(&sandbox, "d/manifest.json", |old| old[key] = value);
        join(&sandbox)
    };
    with("parts", json!(2)).not_verified().says("ends neither");
    with("parts", json!(4))
        .not_verified()
        .says("part 4: missing");
    with("parts", json!(200)).not_verified().says("and 97 more");
    with("format", json!("lrat")).not_verified().says("damaged");
    with("parts", json!(0)).fails("d/manifest.json is no manifest of parts: parts are counted");
    with("version", json!(2)).fails("has version 2, and this drat2lrat reads version 1");
    sandbox.run("join f.cnf .").fails("is no manifest of parts");
}

#[test]
fn a_killed_worker_leaves_no_receipt() {
    let sandbox = checked_in_three();
    fs::remove_file(sandbox.path("d/receipt-2.json")).unwrap();
    let proof = sandbox.read("d/part-2.drat");
    stall(&sandbox, "d/part-2.drat");
    let mut worker = sandbox.command("check-part d 2").spawn().unwrap();
    let fifo = sandbox.path("d/part-2.drat");
    let opening = std::thread::spawn(move || fs::File::create(fifo).unwrap());
    wait_until("the worker reads its part", || opening.is_finished());
    worker.kill().unwrap();
    worker.wait().unwrap();

    fs::remove_file(sandbox.path("d/part-2.drat")).unwrap();
    sandbox.write("d/part-2.drat", proof);
    join(&sandbox).not_verified().says("part 2: missing");
}

#[test]
fn check_part_refuses_what_it_cannot_check() {
    let sandbox = split_in_three();
    (sandbox.run("check-part d 4")).fails("there is no part 4: d holds 3");
    (sandbox.run("check-part d 1 --certified=acl2")).fails("takes no target");
    sandbox.write("d/formula-1.cnf", "p cnf 4 9\n1 2 0\n");
    sandbox.run("check-part d 1").fails("d/formula-1.cnf");
    assert!(!sandbox.path("d/receipt-1.json").exists());
}

#[test]
fn certified_counts_certified_receipts_only() {
    let sandbox = checked_in_three();
    let join = |option: &str| sandbox.run(&format!("join f.cnf d {option}"));
    for (part, checker) in [(1, "coq"), (2, "cake_lpr"), (3, "coq")] {
        let uncertified = format!("part {part}: uncertified: its receipt comes from drat2lrat");
        join("--certified").not_verified().says(&uncertified);
        let receipt = format!("d/receipt-{part}.json");
        edit_json(&sandbox, &receipt, |old| old["checker"] = checker.into());
    }
    join("").verified();
    join("--certified").verified().never_says("certified by");
    let run = join("--certified=coq");
    run.not_verified().says("part 2: uncertified");

    edit_json(&sandbox, "d/receipt-2.json", |old| {
        old["checker"] = "coq".into()
    });
    join("--certified").verified().says("c certified by coq");
    assert_eq!(join("--certified=coq --json").json()["certified"], "coq");
    join("").verified().never_says("certified by");
}

/// The receipt that a checker would write which takes anything for these two formulas.
fn vouch_for(sandbox: &Sandbox, formula: &str, target: &str) {
    for (role, name, after, text) in [
        ("formula", "f.cnf", 0, formula),
        ("target", "t.cnf", 1, target),
    ] {
        sandbox.write(name, text);
        sandbox.write(format!("d/formula-{after}.cnf"), text);
        let sum = sandbox.program("sha256sum").arg(name).run();
        edit_json(sandbox, "d/receipt-1.json", |receipt| {
            receipt["sha256"][role] = sum.stdout[..64].into();
        });
    }
}

#[test]
fn no_receipt_makes_up_for_a_damaged_formula_or_target() {
    let sandbox = Sandbox::with_case("paper-rup");
    sandbox
        .run("verify f.cnf p.drat --parts 1 --work d")
        .verified();
    let (join, sound) = ("join f.cnf d --target t.cnf", "p cnf 1 1\n1 0\n");
    vouch_for(&sandbox, sound, sound);
    sandbox.run(join).transformed();
    for (formula, target, message) in [
        ("p cnf 1 1\n1 0\n0\n", sound, "f.cnf: line 3"),
        (sound, "p cnf 1 1\n1 0\n%\n-1 0\n", "t.cnf: line 4"),
    ] {
        vouch_for(&sandbox, formula, target);
        sandbox.run(join).fails(message);
        let verify = "verify f.cnf p.drat --target t.cnf --parts 1 --work d";
        sandbox.run(verify).fails(message);
    }
    vouch_for(&sandbox, "p cnf 1 2\n1 0\n", sound);
    sandbox.run(join).transformed().says("WARNING: f.cnf");
    sandbox.run(&format!("{join} -W")).exits(80);
}

/// Directories outlive releases, so this one must never be written anew.
#[test]
fn a_directory_of_version_1_can_still_be_joined_and_checked() {
    let sandbox = Sandbox::with_case("paper-rup");
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/parts-version-1");
    fs::create_dir(sandbox.path("d")).unwrap();
    for (name, content) in contents(&stored) {
        sandbox.write(format!("d/{name}"), content);
    }
    join(&sandbox).verified();
    for part in 1..=3 {
        sandbox.run(&format!("check-part d {part}")).transformed();
    }
    join(&sandbox).verified();

    sandbox.write("d/formula-2.cnf", "p cnf 2 1\n-2 0\n");
    let run = sandbox.run("check-part d 3");
    run.not_verified().says("step 9 (line 9)");
}
