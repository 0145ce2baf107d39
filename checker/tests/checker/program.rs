//! The standalone program, end to end.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::subject::{CASES, NAME, PROGRAM};
use crate::support::program::{folder, outcome, says};
use crate::support::{FULL, REFUTATION};

/// An underscore stands for a space inside an argument.
fn run(folder: &Path, arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(PROGRAM);
    let arguments = arguments
        .split_whitespace()
        .map(|word| word.replace('_', " "));
    command.current_dir(folder).args(arguments);
    outcome(&mut command, |stdin| stdin.write_all(input.as_bytes()))
}

/// Runs each line of a folder's `expected.tsv`, and returns how many there are.
fn gives_expected_verdicts(folder: &Path, suffix: &str) -> usize {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, verdict, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let (code, stdout, _) = run(folder, &format!("{name}.cnf {name}.{suffix}"), "");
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
    let cases = Path::new(CASES).join("lrat");
    assert!(gives_expected_verdicts(&cases, "lrat") > 0);
}

#[test]
#[ignore = "needs the test files of other checkers, in DRAT2LRAT_SHARED"]
fn the_public_proofs_get_their_verdicts() {
    let shared = PathBuf::from(env::var_os("DRAT2LRAT_SHARED").expect("set DRAT2LRAT_SHARED"));
    for format in ["lrat", "lpr", "lsr"] {
        assert!(gives_expected_verdicts(&shared.join("public").join(format), format) > 0);
    }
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
    let error = format!("{NAME}: only one file can be standard input\n");
    assert_eq!(run(&folder, "- -", ""), (2, String::new(), error));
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
        assert!(stderr.starts_with(&format!("{NAME}: {start}")), "{stderr}");
    }
}

#[test]
fn the_format_goes_by_the_option_and_else_by_the_suffix() {
    let folder = folder("formats");
    // In LSR the witness swaps 1 and 2. In LPR it makes both true.
    let proof = "9 3 3 3 1 2 2 1 0 -1 1 -2 3 -3 2 -4 4 0\n".to_string() + REFUTATION;
    for name in ["p.lsr", "p.LSR", "p.lpr", "p.lrat", "lsr"] {
        fs::write(folder.join(name), &proof).unwrap();
    }
    for arguments in [
        "p.lsr",
        "p.LSR",
        "--from lsr",
        "--from=lsr p.lrat",
        "lsr --from lsr",
    ] {
        let outcome = run(&folder, &format!("full {arguments}"), &proof);
        assert_eq!(outcome, says(0, "s VERIFIED\n"), "{arguments}");
    }
    let as_lpr = "c step 1 (line 1): hint 4 is not unit: several of its literals are unassigned\n\
                  c a witness repeats its first literal, as the pairs of LSR do; try `--from lsr`\n\
                  s NOT VERIFIED\n";
    assert_eq!(run(&folder, "full p.lpr", ""), says(1, as_lpr));
    assert_eq!(run(&folder, "full p.lsr --from lpr", ""), says(1, as_lpr));
    for arguments in ["full p.lrat", "full lsr", "full p.lsr --from lrat"] {
        let (code, stdout, _) = run(&folder, arguments, "");
        assert!(code == 1 && stdout.contains("`--from lpr` or `--from lsr`"));
    }
}

#[test]
fn assumptions_take_the_next_ids_and_are_reported() {
    let folder = folder("assumptions");
    fs::write(folder.join("implication"), "p cnf 2 1\n-1 2 0\n").unwrap();
    let under = |literals| format!("c the verdict is under the assumptions {literals}\n");
    let check = |literals| {
        run(
            &folder,
            &format!("implication --assume {literals}"),
            "9 0 3 1 4 0",
        )
    };
    let verified = under("-2147483647 1 -2") + "s VERIFIED\n";
    assert_eq!(check("-2147483647_1__-2_"), says(0, &verified));
    let (code, stdout, _) = check("7_1_2");
    assert!(code == 1 && stdout.starts_with(&under("7 1 2")), "{stdout}");
    assert_eq!(
        run(&folder, "full refutation --assume _", ""),
        says(0, "s VERIFIED\n")
    );
}

#[test]
fn contradictory_assumptions_get_a_warning() {
    let (code, stdout, _) = run(&folder("slip"), "full --assume 3_-1_1", "9 0 6 7 0");
    let warning = "c WARNING: the assumptions contradict each other: they hold both 1 and -1";
    assert!(code == 0 && stdout.starts_with(warning), "{stdout}");
}

#[test]
fn extra_clauses_follow_the_assumptions_and_change_the_verdict_line() {
    let folder = folder("extra");
    fs::write(folder.join("implication"), "p cnf 2 1\n-1 2 0\n").unwrap();
    fs::write(folder.join("extra"), "p cnf 2 2\n-2 0\n").unwrap();
    let output = "c WARNING: \"extra\": the header says 2 clauses, but there are 1\n\
                  c the verdict is under the assumptions 1\n\
                  s VERIFIED WITH TRUSTED CLAUSES\n";
    let check = |proof| run(&folder, "implication --with extra --assume 1", proof);
    assert_eq!(check("2 d 0 4 0 2 1 3 0"), says(0, output));
    assert_eq!(check("2 d 2 0 4 0 3 1 2 0").0, 1);
    // A RAT step must hold against the extra clauses too.
    assert!(check("4 2 0 0").1.contains("candidate 3 is left out"));
    let none = run(&folder, "full refutation --with -", "p cnf 0 0");
    assert_eq!(none, says(0, "s VERIFIED\n"));
}

#[test]
fn a_model_gets_a_verdict_of_its_own() {
    let folder = folder("model");
    fs::write(folder.join("implication"), "p cnf 2 1\n-1 2 0\n").unwrap();
    let check = |model| run(&folder, "implication --model -", model);
    assert_eq!(check("v 1 2 0"), says(0, "s VERIFIED SAT\n"));
    let refusal = "c the model does not satisfy clause 1, at line 2\ns NOT VERIFIED\n";
    assert_eq!(check("1 -2"), says(1, refusal));
    assert_eq!(check("v x").0, 2);
}

#[test]
fn wrong_arguments_get_their_cause_and_the_usage() {
    let folder = folder("usage");
    let literals = "--assume takes literals, from 1 to 2147483647 or their negations, not";
    for (arguments, cause) in [
        ("", "name a formula and at most one proof"),
        ("a b c", "name a formula and at most one proof"),
        ("full --target", "--target needs a value"),
        ("full -x", "unexpected \"-x\""),
        ("full --help", "unexpected \"--help\""),
        ("--version full", "unexpected \"--version\""),
        ("a b --target c --target d", "--target is given twice"),
        (
            "a b --from drat",
            "--from takes lrat, lpr or lsr, not \"drat\"",
        ),
        (
            "a b --assume 1 --target c",
            "--assume cannot be used with --target",
        ),
        (
            "a b --with c --target d",
            "--with cannot be used with --target",
        ),
        ("a b --model c", "with --model, name a formula and no proof"),
        (
            "a --model b --with c",
            "--model cannot be used with --target, --with or --from",
        ),
        (
            &format!("a -{}", "x".repeat(999)),
            &format!("unexpected \"-{}\"...", "x".repeat(29)),
        ),
        ("a b --assume 1_0", &format!("{literals} \"0\"")),
        ("a b --assume +1", &format!("{literals} \"+1\"")),
        (
            "a b --assume 2147483648",
            &format!("{literals} \"2147483648\""),
        ),
        (
            "a b --assume -2147483648",
            &format!("{literals} \"-2147483648\""),
        ),
    ] {
        let (code, stdout, stderr) = run(&folder, arguments, "");
        assert_eq!((code, &stdout[..]), (2, ""), "{arguments}");
        let start = format!("{NAME}: {cause}\nusage:");
        assert!(stderr.starts_with(&start), "{stderr}");
    }
    for help in ["--help", "-h"] {
        let (code, stdout, _) = run(&folder, help, "");
        assert!(code == 0 && stdout.starts_with("usage:"));
    }
    let version = format!("{NAME} {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&folder, "--version", ""), says(0, &version));
}

#[test]
#[cfg(target_os = "linux")]
fn a_verdict_that_cannot_be_written_is_an_error() {
    let folder = folder("unwritable");
    let read_only = fs::File::open(folder.join("full"));
    for stdout in [fs::File::create("/dev/full"), read_only] {
        let mut command = Command::new(PROGRAM);
        command.current_dir(&folder).args(["full", "refutation"]);
        let output = command.stdout(stdout.unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        let start = format!("{NAME}: cannot write to standard output: ");
        assert!(output.stderr.starts_with(start.as_bytes()));
    }
}

#[test]
fn a_reader_that_left_early_is_harmless() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(PROGRAM);
    command
        .current_dir(folder("closed"))
        .args(["full", "refutation"]);
    assert_eq!(command.stdout(writer).status().unwrap().code(), Some(0));
}
