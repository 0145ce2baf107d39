//! What `split` writes, and what it refuses.

use std::fs;

use super::support::{Runnable, Sandbox};
use super::{SQUARE, checked_in_three, contents, split_in_three};

/// The steps of all parts, as text.
fn steps(sandbox: &Sandbox, parts: u32, format: &str) -> Vec<String> {
    let text = |part| sandbox.run(&format!("convert d/part-{part}.{format} - --to {format}"));
    Vec::from_iter((1..=parts).map(|part| text(part).exits(0).stdout.clone()))
}

#[test]
fn the_parts_lead_from_the_users_bytes_to_the_empty_clause() {
    let sandbox = Sandbox::new();
    let formula = "c ours\np cnf 2 4\n2 1 0 -1 2 0\n1 -2 0 -1 -2 0\n";
    sandbox.write("f.cnf", formula);
    sandbox.write("p.drat", "3 2 0\nd 1 2 0\n3 2 0\n1 2 0\n2 0\n");
    let run = sandbox.run("split f.cnf p.drat --parts 2 --out d");
    run.says("split 4 lemmas and 1 deletion steps into 2 parts");
    let parts = ["3 2 0\nd 1 2 0\n3 2 0\n", "1 2 0\n2 0\n"];
    assert_eq!(steps(&sandbox, 2, "drat"), parts);
    assert_eq!(sandbox.text("d/formula-0.cnf"), formula);
    let between = "p cnf 3 5\n-1 2 0\n-2 1 0\n-2 -1 0\n2 3 0\n2 3 0\n";
    assert_eq!(sandbox.text("d/formula-1.cnf"), between);
    assert_eq!(sandbox.text("d/formula-2.cnf"), "p cnf 0 1\n0\n");
}

#[test]
fn steps_that_a_whole_run_ignores_are_dropped() {
    let sandbox = Sandbox::with_case("reason-deleted");
    sandbox.write("p.drat", "d -3 4 0\nd 3 0\nd 7 0\n2 0\nd 2 0\n5 0\n");
    let run = sandbox.run("split f.cnf p.drat --parts 1 --out d");
    run.says("ignored 2 deletions");
    run.says("WARNING: deleted clause on proof line 3 does not occur");
    assert_eq!(steps(&sandbox, 1, "drat"), ["2 0\n"]);

    let strict = sandbox.run("split f.cnf p.drat --parts 1 --out d --strict --json");
    assert_eq!(strict.json()["ignored_deletions"], 0);
    strict.says("the proof reaches no conflict");
    let all = "d -3 4 0\nd 3 0\n2 0\nd 2 0\n5 0\n";
    assert_eq!(steps(&sandbox, 1, "drat"), [all]);
}

#[test]
fn lrat_is_renumbered_and_its_candidates_still_ascend() {
    let sandbox = Sandbox::new();
    sandbox.write("f.cnf", "p cnf 2 2\n1 2 0\n1 -2 0\n");
    let lrat = "90 -3 1 0 1 2 0\n50 -3 1 2 0 1 0\n50 d 7 0\n70 3 -1 0 -50 -90 0\n";
    sandbox.write("p.lrat", lrat);
    sandbox.write("t.cnf", "p cnf 3 1\n-1 3 0\n");
    let verify = "verify f.cnf p.lrat --target t.cnf --parts 1 --work d";
    sandbox.run(verify).transformed();
    assert!(steps(&sandbox, 1, "lrat")[0].ends_with("\n5 3 -1 0 -3 -4 0\n"));

    sandbox.write("p.lrat", lrat.replace("-50 -90", "-90 -50"));
    sandbox.run(verify).transformed();
    sandbox.write("p.lrat", lrat.replace("-50 -90", "-50 -50"));
    let run = sandbox.run(verify);
    run.not_verified().says("step 4 (line 4)");
    run.says("the ids are those of the part");
}

#[test]
fn a_pipe_gives_the_same_parts_as_a_file() {
    let sandbox = split_in_three();
    let mut split = sandbox.command("split f.cnf --parts 3 --out piped");
    split.run_with_input(&sandbox.read("p.drat")).exits(0);
    assert_eq!(
        contents(&sandbox.path("piped")),
        contents(&sandbox.path("d"))
    );
}

#[test]
fn a_new_split_clears_away_the_old_and_nothing_else() {
    let sandbox = checked_in_three();
    sandbox.write("d/notes.txt", "mine");
    sandbox.write("d/part-007.drat", "mine");
    sandbox.run("split f.cnf p.drat --parts 1 --out d").exits(0);
    let names = Vec::from_iter(contents(&sandbox.path("d")).into_iter().map(|file| file.0));
    let expected = "formula-0.cnf formula-1.cnf manifest.json notes.txt origins-1.bin \
                    part-007.drat part-1.drat receipt-1.json";
    assert_eq!(names.join(" "), expected);
}

#[test]
fn a_refused_split_leaves_the_directory_as_it_was() {
    let sandbox = checked_in_three();
    let before = contents(&sandbox.path("d"));
    sandbox.write("bad.drat", "1 2 0\nx\n");
    sandbox.write("short.cnf", "p cnf 1 2\n1 0\n");
    for (arguments, message) in [
        ("f.cnf bad.drat", "bad.drat: line 2: expected a literal"),
        ("p.drat f.cnf", "p.drat: line 1: the header"),
        ("f.cnf p.drat --target short.cnf", "short.cnf: line 2: the"),
        ("d/formula-1.cnf p.drat", "it is an input of this run"),
        ("f.cnf p.drat --parts 0", "counted from 1 to 100000"),
    ] {
        let split = format!("split --parts 2 --out d {arguments}");
        sandbox.run(&split).fails(message);
    }
    let full = sandbox.shell("ulimit -f 0; exec \"$0\" split f.cnf p.drat --parts 2 --out d");
    full.fails("cannot write a temporary file in d");
    assert_eq!(contents(&sandbox.path("d")), before);
}

#[test]
fn files_of_others_are_not_replaced() {
    let sandbox = Sandbox::with_case("paper-rup");
    for name in ["manifest.json", "formula-1.cnf"] {
        let theirs = sandbox.write(name, "{\"version\": 1}");
        let run = sandbox.run("split f.cnf p.drat --parts 2 --out .");
        run.fails(&format!("will not replace ./{name}"));
        fs::remove_file(theirs).unwrap();
    }
    (sandbox.run("split f.cnf p.drat --parts 2 --out f.cnf")).fails("cannot write parts to f.cnf");
}

#[test]
fn memory_follows_the_live_formula_and_not_the_proof() {
    let sandbox = Sandbox::with_case("paper-rup");
    let pair = |variable| format!("{variable} 1 2 0\nd {variable} 1 2 0\n");
    sandbox.write("p.drat", String::from_iter((5..1_000_000).map(pair)));
    let run = sandbox.run("split f.cnf p.drat --parts 2 --out d --memory-limit 32M");
    run.ends(None, 0).says("split 999995 lemmas");
    assert!(sandbox.text("d/formula-1.cnf").starts_with("p cnf 4 8\n"));
}

#[test]
fn parts_that_an_earlier_release_cut_elsewhere_stay_if_they_hold_the_same_proof() {
    let resume = |proof: &str, options: &str| {
        let sandbox = Sandbox::with_pair(SQUARE, "3 2 0\n4 2 0\nd 3 2 0\n2 0\n");
        sandbox.run("split f.cnf p.drat --parts 2 --out d").exits(0);
        // The order of the clauses is one way in which a release may differ.
        let between = sandbox.text("d/formula-1.cnf");
        let mut lines = Vec::from_iter(between.lines());
        lines[1..].reverse();
        sandbox.write("d/formula-1.cnf", lines.join("\n"));
        let manifest = r#"{"version": 1, "parts": 2, "format": "drat"}"#;
        sandbox.write("d/manifest.json", manifest);
        sandbox.run("check-part d 1").transformed();

        sandbox.write("p.drat", proof);
        let verify = format!("verify f.cnf p.drat --parts 2 --work d --json {options}");
        sandbox.run(&verify).exits(0).json()["checked_parts"].to_string()
    };
    assert_eq!(resume("3 2 0\n4 2 0\nd 3 2 0\n2 0\n", ""), "[2]");
    assert_eq!(resume("3 2 0\n4 2 0\nd 3 2 0\n2 0\n", "--strict"), "[2]");
    assert_eq!(resume("3 2 0\n4 2 0\nd 4 2 0\n2 0\n", "--strict"), "[1,2]");
    assert_eq!(resume("3 2 0\n5 2 0\nd 3 2 0\n2 0\n", ""), "[1,2]");
    assert_eq!(resume("3 2 0\n4 2 0\n2 0\n", ""), "[1,2]");
}
