//! Temporary files are gone however a run ends, and a folder without room is a clear error.

mod support;

use std::fs;
use std::io::Write;
use std::process::Stdio;

use rustix::process::Signal;
use support::{Run, Runnable, Sandbox, signal};

const SQUARE: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

/// Less than the lemmas of [`long_proof`] need.
const LIMIT: &str = "--memory-limit 64M";

/// Lemmas that come and go, and then a refutation.
fn long_proof() -> String {
    let lemma = String::from_iter((1..200).map(|literal| format!("{literal} "))) + "0\n";
    format!("{lemma}d {lemma}").repeat(25_000) + "1 0\n"
}

/// A sandbox with an empty folder `tmp`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_pair(SQUARE, long_proof());
    fs::create_dir(sandbox.path("tmp")).unwrap();
    sandbox
}

fn leftovers(sandbox: &Sandbox) -> usize {
    fs::read_dir(sandbox.path("tmp")).unwrap().count()
}

#[test]
fn a_folder_without_room_is_named_and_left_empty() {
    let sandbox = sandbox();
    let clauses = "1 2 0\n".repeat(10_000);
    sandbox.write("long.cnf", format!("p cnf 2 10000\n{clauses}"));
    sandbox.write("cake_lpr", "#!/bin/sh\n");
    sandbox.shell("chmod +x cake_lpr").exits(0);
    for (command, message) in [
        (format!("f.cnf p.drat {LIMIT}"), "a temporary file in tmp"),
        (
            format!("verify f.cnf p.drat {LIMIT}"),
            "a temporary file in tmp",
        ),
        ("verify f.cnf p.drat --parts 2".into(), "tmp"),
        (
            "check long.cnf /dev/null --certified=cake_lpr".into(),
            "TMPDIR",
        ),
        (
            "test-solver long.cnf -- true {cnf} {proof}".into(),
            "TMPDIR",
        ),
    ] {
        let script = format!("ulimit -f 8; PATH=.:$PATH TMPDIR=tmp \"$0\" {command}");
        sandbox
            .shell(&script)
            .fails(message)
            .fails("File too large");
        assert_eq!(leftovers(&sandbox), 0, "{command}");
    }
}

#[test]
fn a_missing_folder_is_an_error_only_for_a_proof_that_needs_it() {
    let sandbox = sandbox();
    let run = |limit| {
        let mut command = sandbox.command(&format!("verify f.cnf p.drat {limit}"));
        command.env("TMPDIR", "absent").run()
    };
    run(LIMIT).fails("a temporary file in absent (TMPDIR names the folder): No such file");
    run("--memory-limit 2G").verified();
}

#[test]
fn not_even_sigkill_leaves_a_part_of_a_proof_behind() {
    let sandbox = sandbox();
    let mut command = sandbox.command(&format!("verify f.cnf {LIMIT}"));
    command.env("TMPDIR", "tmp").stdin(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // When this write returns, all but the last of the proof has been read.
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&sandbox.read("p.drat")).unwrap();
    signal(&child, Signal::KILL);
    assert!(!Run::of(child).status.success());
    assert_eq!(leftovers(&sandbox), 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_folder_that_is_memory_serves_while_memory_lasts() {
    let sandbox = sandbox();
    let mut command = sandbox.command(&format!("verify f.cnf p.drat {LIMIT}"));
    command.env("TMPDIR", "/dev/shm").run().verified();
}

#[test]
fn a_temporary_folder_is_private_whatever_the_umask() {
    let sandbox = Sandbox::with_pair(SQUARE, "2 0\n0\n");
    sandbox.write(
        "solver.sh",
        r#"ls -ld "${1%/*}" >>modes; cp p.drat "$2"; echo s UNSATISFIABLE"#,
    );
    for umask in ["000", "022"] {
        let test = "test-solver f.cnf -- sh solver.sh {cnf} {proof}";
        let script = format!("umask {umask}; \"$0\" {test}");
        sandbox.shell(&script).verified();
    }
    let listed = sandbox.text("modes");
    let modes = Vec::from_iter(listed.lines().map(|line| &line[..10]));
    assert_eq!(modes, ["drwx------"; 2]);
}
