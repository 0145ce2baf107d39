//! `drat2lrat-check`, end to end.

mod support;

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use support::{FULL, REFUTATION};

const PROGRAM: &str = env!("CARGO_BIN_EXE_drat2lrat-check");

/// A folder of a test's own, with the formula `full` and its proof `refutation`.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("checker")
        .join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("full"), FULL).unwrap();
    fs::write(folder.join("refutation"), REFUTATION).unwrap();
    folder
}

/// The exit code, standard output and standard error, after `feed` has written standard input.
fn outcome(
    command: &mut Command,
    feed: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> (i32, String, String) {
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    // The program need not read it all.
    _ = feed(&mut BufWriter::new(child.stdin.take().unwrap()));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let code = output.status.code().unwrap_or(-1);
    (code, text(output.stdout), text(output.stderr))
}

fn run(folder: &Path, arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(PROGRAM);
    command
        .current_dir(folder)
        .args(arguments.split_whitespace());
    outcome(&mut command, |stdin| stdin.write_all(input.as_bytes()))
}

fn says(code: i32, stdout: &str) -> (i32, String, String) {
    (code, stdout.into(), String::new())
}

/// Runs each line of a folder's `expected.tsv`, and returns how many there are.
fn gives_expected_verdicts(folder: &Path) -> usize {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, verdict, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let (code, stdout, _) = run(folder, &format!("{name}.cnf {name}.lrat"), "");
        let expected = match verdict {
            "verified" => (0, Some("s VERIFIED")),
            "not-verified" => (1, Some("s NOT VERIFIED")),
            _ => (2, None),
        };
        assert_eq!((code, stdout.lines().last()), expected, "{name}");
    }
    table.lines().count() - 1
}

#[test]
fn the_cases_get_their_verdicts() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases/lrat");
    assert!(gives_expected_verdicts(&cases) > 0);
}

#[test]
#[ignore = "needs the test files of other checkers, in DRAT2LRAT_SHARED"]
fn the_public_proofs_get_their_verdicts() {
    let shared = PathBuf::from(env::var_os("DRAT2LRAT_SHARED").expect("set DRAT2LRAT_SHARED"));
    assert!(gives_expected_verdicts(&shared.join("public/lrat")) > 0);
}

#[test]
fn any_one_file_can_be_standard_input() {
    let folder = folder("stdin");
    let verified = says(0, "s VERIFIED\n");
    assert_eq!(run(&folder, "full", REFUTATION), verified);
    assert_eq!(run(&folder, "full -", REFUTATION), verified);
    assert_eq!(run(&folder, "- refutation", FULL), verified);
    let transformed = says(0, "s VERIFIED TRANSFORMATION\n");
    assert_eq!(
        run(&folder, "full refutation --target -", FULL),
        transformed
    );
    assert_eq!(run(&folder, "--target full full", ""), transformed);
    let error = "drat2lrat-check: only one file can be standard input\n";
    assert_eq!(run(&folder, "- -", ""), (2, String::new(), error.into()));
}

#[test]
fn warnings_and_errors_name_the_file() {
    let folder = folder("names");
    let output = "c WARNING: \"-\": the header says 1 clauses, but there are 0\n\
                  c step 1 (line 1): hint 1 is not a live clause\n\
                  s NOT VERIFIED\n";
    assert_eq!(run(&folder, "- refutation", "p cnf 0 1"), says(1, output));
    for (arguments, start) in [
        ("refutation full", "\"refutation\": line 1: the header"),
        (
            "full - --target refutation",
            "\"refutation\": line 1: the header",
        ),
        ("full absent\x1b", "\"absent\\u{1b}\": "),
        ("full .", "\".\": "),
    ] {
        let (code, stdout, stderr) = run(&folder, arguments, "");
        assert_eq!((code, &stdout[..]), (2, ""));
        assert!(
            stderr.starts_with(&format!("drat2lrat-check: {start}")),
            "{stderr}"
        );
    }
}

#[test]
fn wrong_arguments_get_the_usage() {
    let folder = folder("usage");
    for arguments in [
        "",
        "a b c",
        "full --target",
        "full -x",
        "a b --target c --target d",
    ] {
        let (code, _, stderr) = run(&folder, arguments, "");
        assert!(code == 2 && stderr.contains("usage:"), "{arguments}");
    }
    assert!(run(&folder, "--help", "").1.starts_with("usage:"));
    let version = concat!("drat2lrat-check ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(run(&folder, "--version", ""), says(0, version));
}

#[test]
fn a_closed_standard_output_keeps_the_exit_code() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(PROGRAM);
    command
        .current_dir(folder("closed"))
        .args(["full", "refutation"]);
    assert_eq!(command.stdout(writer).status().unwrap().code(), Some(0));
}

/// Checks a proof of `full` in this many MB of address space, and 60 s of processor time.
#[cfg(target_os = "linux")]
#[track_caller]
fn verifies_within(megabytes: u32, feed: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) {
    let script = format!(
        "ulimit -v {}; ulimit -t 60; exec \"$0\" full",
        megabytes << 10
    );
    let mut command = Command::new("sh");
    let name = format!("limits-{}", std::panic::Location::caller().line());
    command
        .current_dir(folder(&name))
        .args(["-c", &script, PROGRAM]);
    let feed = |out: &mut dyn Write| {
        feed(out)?;
        out.write_all(REFUTATION.as_bytes())
    };
    assert_eq!(outcome(&mut command, feed), says(0, "s VERIFIED\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn memory_follows_the_live_clauses_and_not_the_size_of_numbers() {
    verifies_within(24, |out| {
        for n in 1..1_000_000_u64 {
            let (id, variable) = (n << 40, (1 + n % 1000) << 21);
            writeln!(out, "{id} 2 {variable} 2147483647 0 1 2 0 {id} d {id} 0")?;
        }
        Ok(())
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_huge_comment_takes_no_memory() {
    verifies_within(24, |out| {
        let megabyte = "c".repeat(1 << 20);
        (0..64).try_for_each(|_| out.write_all(megabyte.as_bytes()))?;
        writeln!(out)
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_huge_clause_and_many_copies_take_linear_time() {
    verifies_within(400, |out| {
        write!(out, "7")?;
        (2..1_000_000).try_for_each(|literal| write!(out, " {literal} {literal}"))?;
        writeln!(out, " 0 1 2 0")?;
        // All these ids agree in their low bits, and all are candidates of the last step.
        let mut ids = (1..500_000_u64).map(|n| n << 32);
        ids.clone()
            .try_for_each(|id| writeln!(out, "{id} 1000000 1 -1 0 0"))?;
        write!(out, "8 -1000000 0")?;
        ids.try_for_each(|id| write!(out, " -{id}"))?;
        writeln!(out, " 0")
    });
}
