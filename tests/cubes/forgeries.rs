//! No directory makes `check` pass a satisfiable formula.
//!
//! The forgeries get the digests that the manual describes, so that no stale digest gives them away.

use std::fs;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::Sandbox;
use crate::{certificate_of, in_repository, sandbox, waerden};

fn sha256(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn cube_line(literals: &[i32]) -> String {
    format!(
        "a {}0\n",
        String::from_iter(literals.iter().map(|it| format!("{it} ")))
    )
}

/// The receipt for a cube of `f.cnf`.
fn receipt(sandbox: &Sandbox, cube: &[i32], premises: &[&[i32]]) -> Value {
    let formula = sha256(sandbox.read("f.cnf"));
    let digest_of = |premise: &&[i32]| {
        let mut set = premise.to_vec();
        set.sort_unstable();
        sha256(cube_line(&set))
    };
    let premises = Vec::from_iter(premises.iter().map(digest_of));
    let lines = String::from_iter(premises.iter().map(|it| format!("premise {it}\n")));
    let digest = sha256(format!("formula {formula}\n{}{lines}", cube_line(cube)));
    json!({"formula": formula, "cube": cube, "premises": premises, "digest": digest})
}

/// A line of the log for this cube, with the certificate of another line.
fn forged(sandbox: &Sandbox, donor: &Value, cube: &[i32], premises: &[&[i32]]) -> Value {
    let mut line = donor.clone();
    line["proved"]["receipt"] = receipt(sandbox, cube, premises);
    line
}

/// The colourings of 34 numbers all lie in the first and the third of these cubes.
const CUBES: [&[i32]; 4] = [&[17, -18], &[17, 18], &[-17, 18], &[-17, -18]];

/// The satisfiable `waerden34` as `f.cnf`, with the complete directory of `waerden35`, whose log is
/// returned: a line for each cube in order, and then the cover.
fn with_files_of_35() -> (Sandbox, Vec<Value>) {
    let cubes = String::from_iter(CUBES.map(cube_line));
    let sandbox = sandbox(&waerden(4, 35), &cubes);
    sandbox.solve("--work d --keep -j 1").unsatisfiable();
    sandbox.run("check f.cnf d").verified();
    let log = sandbox.log();
    assert_eq!(log[4]["proved"]["receipt"], receipt(&sandbox, &[], &CUBES));
    fs::copy(
        in_repository("examples/waerden34.cnf"),
        sandbox.path("f.cnf"),
    )
    .unwrap();
    (sandbox, log)
}

#[test]
fn the_files_of_another_formula_do_not_pass() {
    let (sandbox, log) = with_files_of_35();
    let run = sandbox.run("check f.cnf d");
    run.not_verified().says("written for another formula");

    let mut relabelled = Vec::from_iter((0..4).map(|i| forged(&sandbox, &log[i], CUBES[i], &[])));
    relabelled.push(forged(&sandbox, &log[4], &[], &CUBES));
    sandbox.set_log(&relabelled);
    let run = sandbox.run("check f.cnf d");
    run.not_verified().says("for the cube (a 17 -18 0): step");
}

/// A sandbox in which the cubes of `waerden34` that have no model are refuted, with their lines and
/// a certificate for the cover of all four cubes.
fn with_what_is_true_of_34() -> (Sandbox, [Value; 3]) {
    let refutable = [CUBES[1], CUBES[3]].map(cube_line).concat();
    let sandbox = sandbox(&waerden(4, 34), &refutable);
    sandbox.solve("--work d --keep -j 1").satisfiable();
    let log = sandbox.log();
    // The formula has 352 clauses, and the negations of the four cubes follow them.
    let cover = "357 -17 0 353 354 0\n358 0 357 355 356 0\n";
    sandbox.write("d/certificates/cover.lrat", cover);
    let kept = json!({"proved": {"certificate": {"file": "cover.lrat", "bytes": cover.len()}}});
    let cover = forged(&sandbox, &kept, &[], &CUBES);
    (sandbox, [log[0].clone(), log[1].clone(), cover])
}

#[test]
fn the_cubes_that_have_models_cannot_be_dropped_edited_or_assumed() {
    let (sandbox, [second, fourth, cover]) = with_what_is_true_of_34();
    let clauses = String::from_iter(CUBES.map(|it| format!("{} {} 0\n", -it[0], -it[1])));
    sandbox.write("all.cnf", sandbox.text("f.cnf") + &clauses);
    let honest = sandbox.run("check all.cnf d/certificates/cover.lrat");
    honest.verified();

    let line = |donor, cube, premises: &[&[i32]]| forged(&sandbox, donor, cube, premises);
    let [first, third] = [CUBES[0], CUBES[2]];
    let refuted = [CUBES[1], CUBES[3]];
    for (forgery, sign) in [
        // Dropped, with the cover as it was or with fewer premises.
        (vec![cover.clone()], "no certificate before it"),
        (
            vec![line(&cover, &[], &refuted)],
            "for the cube (a 0): step",
        ),
        // Edited into the missing cubes.
        (
            vec![
                line(&second, first, &[]),
                line(&fourth, third, &[]),
                cover.clone(),
            ],
            "for the cube (a 17 -18 0): step",
        ),
        (vec![line(&second, &[], &[])], "for the cube (a 0): step"),
        // Proved only after the cover, from the cover, or from themselves.
        (
            vec![
                cover.clone(),
                line(&cover, first, &[&[]]),
                line(&cover, third, &[&[]]),
            ],
            "no certificate before it",
        ),
        (
            vec![
                line(&cover, first, &[first]),
                line(&cover, third, &[third]),
                cover.clone(),
            ],
            "no certificate before it",
        ),
    ] {
        sandbox.set_log(&[&[second.clone(), fourth.clone()], &forgery[..]].concat());
        sandbox.run("check f.cnf d").not_verified().says(sign);
    }
}

#[test]
fn solve_counts_no_receipt_in_a_cycle_or_before_its_premises() {
    let (sandbox, [second, fourth, cover]) = with_what_is_true_of_34();
    let from_cover = |cube| forged(&sandbox, &cover, cube, &[&[]]);
    let cycle = [from_cover(CUBES[0]), from_cover(CUBES[2]), cover.clone()];
    sandbox.set_log(&[&[second, fourth], &cycle[..], &cycle[..]].concat());
    sandbox.write("cubes", String::from_iter(CUBES.map(cube_line)));
    let run = sandbox.solve("--work d");
    run.says("2 of the 8 receipts").satisfiable();
}

#[test]
fn certificates_that_are_swapped_or_cut_short_do_not_pass() {
    let (sandbox, log) = with_files_of_35();
    let [one, other] = [&log[0], &log[1]].map(certificate_of);
    let [bytes, others] = [&one, &other].map(|name| sandbox.read(name));
    let plain = zstd::decode_all(&bytes[..]).unwrap();
    for formula in [waerden(4, 34), waerden(4, 35)] {
        sandbox.write("f.cnf", formula);
        for (first, second) in [
            (&others[..], &bytes[..]),
            (&bytes[..bytes.len() / 2], &others),
            (&bytes[..bytes.len() - 1], &others),
            (&plain[..plain.len() / 2], &others),
            (&plain[..plain.len() - 1], &others),
            (&[], &others),
        ] {
            sandbox.write(&one, first);
            sandbox.write(&other, second);
            sandbox.run("check f.cnf d").not_verified().says(&one);
        }
    }
    sandbox.write(&one, plain);
    sandbox.run("check f.cnf d").verified();
}

#[test]
fn check_reads_only_regular_files_in_the_directory_and_takes_no_other_claim() {
    let (sandbox, mut log) = with_files_of_35();
    sandbox.write("f.cnf", waerden(4, 35).replace("Two colours", "2 colours"));
    sandbox.run("check f.cnf d --certified").verified();
    for options in [
        "--assume 1",
        "--target f.cnf",
        "--with f.cnf",
        "--certified=acl2",
    ] {
        let run = sandbox.run(&format!("check f.cnf d {options}"));
        run.fails("against the formula alone");
    }
    fs::rename(
        sandbox.path(certificate_of(&log[0])),
        sandbox.path("outside"),
    )
    .unwrap();
    sandbox.fifos("d/certificates/fifo");
    for name in ["../../outside", "fifo", ".."] {
        log[0]["proved"]["certificate"]["file"] = name.into();
        sandbox.set_log(&log);
        sandbox
            .run("check f.cnf d")
            .not_verified()
            .says("is missing");
    }
}
