//! The advice in the messages about parts works, and no message quotes a file at length.

use std::fs;

use serde_json::json;

use super::support::{Runnable, Sandbox};
use super::{SQUARE, checked_in_three, edit_json};

#[test]
fn the_advised_options_explain_a_lemma_that_only_a_part_checks() {
    let sandbox = Sandbox::with_pair(SQUARE, "5 6 0\n-5 0\n7 0\n2 0\n");
    let run = sandbox.run("verify f.cnf p.drat --parts 5");
    run.not_verified().says("may still verify without --parts");
    run.says("--explain finds the first").says("--all-lemmas");
    sandbox.run("verify f.cnf p.drat").verified();
    let run = sandbox.run("verify f.cnf p.drat --explain --all-lemmas");
    run.not_verified().says("the first invalid step is step 2");
}

#[test]
fn json_lists_the_gaps_that_the_text_leaves_out() {
    let sandbox = Sandbox::with_pair(SQUARE, "2 0\n");
    let split = "split f.cnf p.drat --parts 103 --out d";
    sandbox.run(split).exits(0);
    let run = sandbox.run("join f.cnf d");
    run.says("and 3 more, which --json lists");
    let report = sandbox.run("join f.cnf d --json").json();
    assert_eq!(report["gaps"].as_array().unwrap().len(), 103);
}

#[test]
fn work_serves_where_there_is_no_temporary_folder() {
    let sandbox = Sandbox::with_pair(SQUARE, "2 0\n");
    let mut verify = sandbox.command("verify f.cnf p.drat --parts 2");
    verify.env("TMPDIR", "absent");
    verify.run().fails("name one with --work");
    verify.args(["--work", "d"]).run().verified();
}

#[test]
fn the_files_that_are_in_the_way_are_counted() {
    let sandbox = Sandbox::with_pair(SQUARE, "2 0\n");
    let names = ["formula-7.cnf", "part-1.drat", "manifest.json"];
    for name in names {
        sandbox.write(name, "mine");
    }
    let split = "split f.cnf p.drat --parts 2 --out";
    let run = sandbox.run(&format!("{split} ."));
    run.fails("remove it and the 2 other files");
    sandbox.run(&format!("{split} another")).exits(0);
    for name in names {
        fs::remove_file(sandbox.path(name)).unwrap();
    }
    sandbox.run(&format!("{split} .")).exits(0);
}

#[test]
fn a_long_string_in_a_manifest_or_a_receipt_is_shortened() {
    for (file, field) in [
        ("manifest", "format"),
        ("manifest", "parts"),
        ("receipt-1", "checker"),
        ("receipt-1", "verdict"),
    ] {
        let sandbox = checked_in_three();
        edit_json(&sandbox, &format!("d/{file}.json"), |object| {
            object[field] = json!("x".repeat(100_000));
        });
        let run = sandbox.run("join f.cnf d --certified");
        let said = run.stdout + &run.stderr;
        assert!(said.contains("xxx...") && said.len() < 1000, "{field}");
    }
}
