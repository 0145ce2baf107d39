//! What a run says: warnings, JSON, the progress bar, and what happens when nobody listens.

mod support;

use std::io;

use serde_json::json;
use support::{FORMS, Runnable, Sandbox};

fn with_absent_deletions(count: usize) -> Sandbox {
    let sandbox = Sandbox::with_case("paper-rat");
    sandbox.write(
        "p.drat",
        "d 7 8 0\n".repeat(count) + &sandbox.text("p.drat"),
    );
    sandbox
}

#[test]
fn a_flood_of_warnings_is_summed_up() {
    let sandbox = with_absent_deletions(10_000);
    let run = sandbox.run("f.cnf p.drat");
    run.verified()
        .says("c WARNING: 10000 deletions of absent clauses in all; the first 5 are shown");
    assert_eq!(run.stdout.matches("WARNING").count(), 6);
    let report = sandbox.run("f.cnf p.drat --json").json();
    assert_eq!(report["warnings"].as_array().unwrap().len(), 6);
    assert_eq!(report["absent_deletions"], 10_000);
}

#[test]
fn warnings_can_be_hidden_or_fatal_and_the_later_option_wins() {
    let sandbox = with_absent_deletions(3);
    for form in FORMS {
        let quiet = sandbox.run(&format!("{form} f.cnf p.drat -W -w"));
        quiet.verified().never_says("WARNING");
        let fatal = sandbox.run(&format!("{form} f.cnf p.drat -w -W -L out"));
        fatal.ends(Some("s NOT VERIFIED"), 80);
        assert_eq!(fatal.stdout.matches("WARNING").count(), 1);
        assert_eq!(sandbox.listing(), ["f.cnf", "p.drat"]);
    }
    Sandbox::with_example().run("f.cnf p.drat -W").verified();
}

#[test]
fn a_wrong_header_gets_one_warning_from_each_command() {
    let sandbox = Sandbox::with_pair("p cnf 1 3\n1 0\n-1 0\n", "");
    for command in ["f.cnf p.drat -L l", "verify f.cnf p.drat", "check f.cnf l"] {
        let run = sandbox.run(command);
        assert_eq!(run.verified().stdout.matches("WARNING").count(), 1, "{run}");
        sandbox.run(&format!("{command} -W")).exits(80);
    }
}

#[test]
fn json_has_the_verdict_the_counts_and_the_times() {
    for form in FORMS {
        let run = Sandbox::with_case("paper-rat").run(&format!("{form} f.cnf p.drat --json -v"));
        let report = run.exits(0).json();
        assert_eq!(report["verdict"], "verified");
        assert_eq!(report["warnings"], json!([]));
        let counts = ["variables", "clauses", "lemmas", "deletions"].map(|key| &report[key]);
        assert_eq!(counts, [4, 8, 3, 5]);
        assert_eq!(report["core"]["clauses"], 8);
        assert_eq!(report["core"]["rat_lemmas"], 1);
        assert!(report["times"]["checking"].as_f64() <= report["times"]["total"].as_f64());
        assert!(report.get("failure").is_none());
    }
}

#[test]
fn json_locates_a_failure_by_step_and_by_line_or_byte() {
    let sandbox = Sandbox::with_case("wrong-rat");
    for (proof, line, byte) in [
        (
            &b"c hello\nd 1 -2 0\n-2 -2 0\n0\n"[..],
            json!(3),
            json!(null),
        ),
        (b"d\x02\x05\0a\x05\x05\0a\0", json!(null), json!(4)),
    ] {
        sandbox.write("p.drat", proof);
        let report = sandbox.run("verify f.cnf p.drat --json").exits(1).json();
        let failure = &report["failure"];
        assert_eq!(report["verdict"], "not-verified");
        assert_eq!(failure["step"], 2);
        assert_eq!((&failure["line"], &failure["byte"]), (&line, &byte));
        assert_eq!(failure["lemma"], json!([-2, -2]));
        assert!(failure["reason"].as_str().unwrap().contains("not RUP"));
    }
}

#[test]
fn json_reports_errors_too() {
    let sandbox = Sandbox::with_case("stray-word");
    for (command, cause) in [
        ("f.cnf p.drat --json", "p.drat: line 2"),
        ("--json check f.cnf absent", "cannot read absent"),
        ("--json f.cnf p.drat --unheard-of", "unexpected argument"),
    ] {
        let run = sandbox.run(command);
        let report = run.exits(2).json();
        assert_eq!(report["verdict"], "error");
        assert!(report["message"].as_str().unwrap().contains(cause), "{run}");
        assert!(run.stderr.contains(cause), "{run}");
    }
}

#[test]
fn no_name_can_forge_a_verdict() {
    let sandbox = Sandbox::new();
    let name = sandbox.write("x\ns VERIFIED\n\x1b[2J", "p cnf 1 2\n1 0\n");
    let run = sandbox.command("check").arg(name).arg("/dev/null").run();
    run.not_verified().says("x\\ns VERIFIED\\n\\u{1b}[2J");
}

#[test]
fn a_closed_standard_output_costs_neither_the_exit_code_nor_the_outputs() {
    let sandbox = Sandbox::with_case("paper-rat");
    for command in ["verify f.cnf p.drat -L out", "--help", "completions zsh"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let run = sandbox.command(command).stdout(writer).run();
        assert_eq!(run.exits(0).stderr, "");
    }
    sandbox.run("check f.cnf out").verified();
    let run = sandbox.shell("\"$0\" f.cnf p.drat -L out >&- 2>&- && \"$0\" check f.cnf out");
    run.verified();
}

#[test]
#[cfg(target_os = "linux")]
fn a_verdict_that_cannot_be_written_is_an_error() {
    Sandbox::with_case("paper-rat")
        .shell("\"$0\" f.cnf p.drat >/dev/full")
        .fails("cannot write standard output: No space left");
}

#[test]
fn the_bar_shows_phase_and_time_left_only_when_forced_or_on_a_terminal() {
    let sandbox = Sandbox::with_example();
    assert_eq!(sandbox.run("f.cnf p.drat").verified().stderr, "");
    let run = sandbox.run("f.cnf p.drat -b");
    for text in ["reading the proof [", "checking lemmas [", " left"] {
        assert!(run.verified().stderr.contains(text), "{run}");
    }
}

#[test]
fn a_bar_in_the_stream_of_the_report_leaves_every_line_whole() {
    let sandbox = Sandbox::with_example();
    for command in ["f.cnf p.drat -L l", "verify f.cnf p.drat", "check f.cnf l"] {
        let run = sandbox.shell(&format!("\"$0\" {command} -b 2>&1"));
        run.verified().says("c reading the proof [");
        run.never_says("\r").never_says("\x1b");

        let run = sandbox.shell(&format!("\"$0\" {command} -b --json 2>&1"));
        let object = run.stdout.lines().last().unwrap();
        assert!(object.starts_with("{\"verdict\":\"verified\""), "{run}");
    }
}

#[test]
fn no_message_quotes_a_long_input_whole() {
    let literals = String::from_iter((3..20_000).map(|literal| format!("{literal} ")));
    let word = "7".repeat(50_000);
    let sandbox = Sandbox::with_pair("p cnf 2 1\n1 2 0\n", format!("{literals}0\n"));
    sandbox.write("target", format!("p cnf 20000 1\n{literals}0\n"));
    sandbox.write("empty", "");
    for (arguments, code) in [
        ("f.cnf p.drat -f -U".to_owned(), 1),
        ("f.cnf empty --target target".to_owned(), 1),
        ("check f.cnf empty --target target".to_owned(), 1),
        (format!("f.cnf p.drat --assume {word}"), 2),
        (format!("f.cnf p.drat --from {word}"), 2),
        (format!("{word} p.drat"), 2),
        (format!("f.cnf p.drat -L {word}"), 2),
        (format!("f.cnf p.drat -j {word}"), 2),
        (format!("f.cnf p.drat --{word}"), 2),
    ] {
        let run = sandbox.run(&arguments);
        let length = run.exits(code).stdout.len() + run.stderr.len();
        assert!(length < 3000, "{length} bytes for {arguments:.40}");
    }
}

#[test]
fn verbose_times_each_phase() {
    let run = Sandbox::with_example().run("verify f.cnf p.drat -v");
    for text in [
        "reading took",
        "checking took",
        "writing took",
        "peak memory",
    ] {
        run.verified().says(text);
    }
}
