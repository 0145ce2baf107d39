//! The work directory: going on after a stop, and never with the wrong receipts.

use std::fs;

use rustix::process::Signal;

use crate::support::{Run, Runnable, Sandbox, cases, signal, wait_until};
use crate::{FOUR, certificate_of, satisfiable, unsatisfiable, waerden};

/// A run on `d` whose solver is stuck on the third cube, until there is a file `go`.
fn stuck_run(sandbox: &Sandbox, options: &str) -> std::process::Child {
    let wait = ": >stuck; until [ -e go ]; do sleep 0.05; done";
    sandbox.solver(&format!("if [ \"$units\" = '-4 5' ]; then {wait}; fi"));
    let options = format!("--work d -j 1 {options}");
    let run = sandbox.solving(&options, None).spawn().unwrap();
    wait_until("the solver is stuck", || sandbox.path("stuck").exists());
    run
}

#[test]
fn a_killed_run_goes_on_where_it_stopped() {
    let sandbox = unsatisfiable(FOUR);
    let run = stuck_run(&sandbox, "--keep");
    signal(&run, Signal::KILL);
    Run::of(run);
    sandbox.calls();
    sandbox.solver("");
    let run = sandbox.solving("--work d --keep", None).run();
    run.unsatisfiable().says("2 were done before this run");
    assert_eq!(sandbox.calls(), ["-4 -5/0", "-4 5/0", "/4"]);
    assert_eq!(sandbox.names_in("d/certificates").len(), 5);
    sandbox.run("check f.cnf d").verified();
}

#[test]
fn a_complete_run_needs_no_solver_and_holds_only_its_log() {
    for (sandbox, code) in [(unsatisfiable(FOUR), 20), (satisfiable(FOUR), 10)] {
        sandbox.solve("--work d").exits(code);
        let log = sandbox.read("d/log.jsonl");
        sandbox.solver("exit 7");
        sandbox.solve("--work d").exits(code);
        assert_eq!(sandbox.names_in("d"), ["cubes.json", "log.jsonl"]);
        assert_eq!(sandbox.read("d/log.jsonl"), log);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn one_checker_serves_all_cubes_of_a_worker() {
    let sandbox = unsatisfiable(FOUR);
    // The solver's siblings are the checker of the worker and, for the cover, one more.
    sandbox.solver("grep -ls \"^PPid:.$PPID$\" /proc/[0-9]*/status | grep -v /$$/ >>checkers");
    sandbox.solve("-j 1").unsatisfiable();
    let text = sandbox.text("checkers");
    let checkers = std::collections::BTreeSet::from_iter(text.lines());
    assert_eq!(checkers.len(), 2, "{text}");
}

#[test]
fn a_log_that_a_power_cut_has_torn_loses_only_its_damaged_lines() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solve("--work d -j 1").unsatisfiable();
    let whole = sandbox.text("d/log.jsonl");
    let lines = Vec::from_iter(whole.split_inclusive('\n'));
    let zeroed = "\0".repeat(lines[1].len() - 1) + "\n";
    for (log, again) in [
        (whole[..whole.len() - 9].to_owned(), &["/4"][..]),
        (lines[..3].concat() + &lines[3][..50], &["-4 -5/0", "/4"]),
        (whole.replace(lines[1], &zeroed), &["/4", "4 -5/0"]),
        (whole.replace("[4,5]", "[4,6]"), &["/4", "4 5/0"]),
    ] {
        sandbox.write("d/log.jsonl", log);
        sandbox.calls();
        for calls in [again, &[]] {
            sandbox.solve("--work d").unsatisfiable();
            assert_eq!(sandbox.calls(), calls);
        }
    }
}

#[test]
fn another_list_reuses_its_own_cubes_and_never_refutes_a_satisfiable_formula() {
    let sandbox = satisfiable("a 1 2 3 0\na 4 5 6 0\n");
    sandbox.solver("[ $premises = 0 ] || exit 7");
    sandbox.solve("--work d").unknown(1).says("2 done, 1 open");
    sandbox.solver("");
    let log = sandbox.read("d/log.jsonl");
    for cubes in ["a 1 0\na -1 0\n", "a 1 2 0\na 4 5 0\n", "a 0\n", ""] {
        sandbox.write("d/log.jsonl", &log);
        sandbox.write("cubes", cubes);
        sandbox.solve("--work d").satisfiable();
    }
    sandbox.write("d/log.jsonl", &log);
    sandbox.write("cubes", "a 2 3 4 0\na 6 5 4 0\n");
    sandbox.calls();
    sandbox.solve("--work d").satisfiable();
    assert_eq!(sandbox.calls(), ["/2", "2 3 4/0"]);
}

#[test]
fn another_formula_reuses_nothing_and_spoils_nothing() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solve("--work d --keep").unsatisfiable();
    sandbox.write("f.cnf", waerden(3, 8));
    let run = sandbox.solve("--work d --keep");
    run.says("0 of the 5 receipts in d count").satisfiable();
    sandbox.run("check f.cnf d").not_verified();

    sandbox.write("f.cnf", waerden(3, 9));
    sandbox.solver("exit 7");
    sandbox.solve("--work d --keep").unsatisfiable();
    sandbox.run("check f.cnf d").verified();
}

#[test]
fn keep_solves_again_what_has_no_certificate() {
    let sandbox = unsatisfiable(FOUR);
    sandbox.solve("--work d").unsatisfiable();
    let run = sandbox.run("check f.cnf d");
    run.not_verified().says("was solved without --keep");
    run.says("solve with --work and --keep adds what is missing");
    sandbox.solve("--work d --keep -j 1").unsatisfiable();

    let certificate = certificate_of(&sandbox.log()[5]);
    for is_removed in [true, false] {
        match is_removed {
            true => fs::remove_file(sandbox.path(&certificate)).unwrap(),
            false => drop(sandbox.write(&certificate, "")),
        }
        let run = sandbox.run("check f.cnf d");
        run.not_verified().says("the cube (a 4 5 0)");
        sandbox.calls();
        sandbox.solve("--work d --keep").unsatisfiable();
        assert_eq!(sandbox.calls(), ["/4", "4 5/0"]);
        sandbox.run("check f.cnf d").verified();
    }
}

#[test]
fn a_second_run_waits_for_the_first() {
    let sandbox = unsatisfiable(FOUR);
    let first = stuck_run(&sandbox, "");
    let output = fs::File::create(sandbox.path("second")).unwrap();
    let second = sandbox.solving("--work d", None).stdout(output).spawn();
    wait_until("it waits", || sandbox.text("second").contains("in use"));
    sandbox.write("go", "");
    Run::of(first).unsatisfiable();
    Run::of(second.unwrap()).exits(20);
    assert_eq!((sandbox.calls().len(), sandbox.log().len()), (5, 5));
}

#[test]
fn a_directory_that_is_not_ours_or_is_newer_is_left_alone() {
    let sandbox = unsatisfiable(FOUR);
    fs::create_dir_all(sandbox.path("d/batches")).unwrap();
    sandbox
        .solve("--work d")
        .fails("holds batches but no cubes.json");
    sandbox.run("check f.cnf d").fails("it has no cubes.json");
    let newer = r#"{"format": "drat2lrat cubes", "version": 2}"#;
    sandbox.write("d/cubes.json", newer);
    sandbox.solve("--work d").fails("it has version 2");
    sandbox.run("check f.cnf d").fails("it has version 2");
    assert_eq!(sandbox.names_in("d"), ["batches", "cubes.json"]);
}

#[test]
fn a_directory_of_version_1_is_checked_and_resumed() {
    let sandbox = Sandbox::new();
    let stored = cases("cubes-version-1").join(".");
    let mut copy = sandbox.program("cp");
    copy.arg("-R").arg(stored).arg(".").run().exits(0);
    let run = sandbox.run("check f.cnf d");
    run.verified().says("accepted the transformation");

    let options = "--transformation /dev/null --target target.cnf --work d --keep";
    let solve = format!("solve f.cnf --cubes cubes {options} -- false");
    sandbox.run(&solve).unsatisfiable();
    // Without the receipts of the two covers, the stored split shows which cubes are left.
    let mut log = sandbox.log();
    log.retain(|line| line["proved"]["receipt"]["premises"][0].is_null());
    sandbox.set_log(&log);
    let run = sandbox.run(&solve);
    run.unknown(1).says("3 done, 1 open, 1 split");
}
