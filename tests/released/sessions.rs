//! Replays the shell sessions in `sessions/`, which hold the lines, JSON fields and exit codes of
//! the releases.
//!
//! `$ COMMAND` is followed by lines that it must print, and by `? CODE` unless it exits with 0.
//! More lines and more JSON fields may appear. `#` stands for a number, `…` for any text, and a
//! line that starts with `#` is a comment.

use std::path::Path;
use std::{env, fs};

use serde_json::Value;

use crate::support::{PROGRAM, Run, Runnable};
use crate::{pinned, stored_by};

/// The files that a session finds beside those that the release stored.
const FILES: [(&str, &str); 6] = [
    ("small.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"),
    ("small.drat", "2 0\nd 1 2 0\n0\n"),
    ("early.drat", "d 1 2 0\n2 0\n0\n"),
    ("sat.cnf", "p cnf 2 3\n1 2 0\n-1 2 0\n1 -2 0\n"),
    ("unit.cnf", "p cnf 2 1\n2 0\n"),
    ("unit.drat", "2 0\n"),
];

#[test]
fn drat_trim_mode_prints_what_it_did() {
    replay("aa47f80", "drat-trim-mode");
}

#[test]
fn verify_and_check_print_what_they_did() {
    replay("aa47f80", "verify-and-check");
}

#[test]
fn the_commands_for_parts_print_what_they_did() {
    replay("aa47f80", "parts");
}

#[test]
fn test_solver_prints_what_it_did() {
    replay("aa47f80", "test-solver");
}

#[test]
#[ignore = "needs drat2lrat-check and drat2lrat-certified, which --workspace builds"]
fn the_standalone_checkers_print_what_they_did() {
    replay("aa47f80", "checkers");
    replay("791452b", "checkers-formats");
}

#[test]
fn witnesses_hints_and_assumptions_print_what_they_did() {
    replay("791452b", "formats");
}

#[test]
fn the_links_for_dpr_trim_and_dsr_trim_print_what_they_did() {
    replay("791452b", "links");
}

#[test]
fn patterns_refuse_what_differs() {
    assert!(fits("c # of # in …", "c 1 of 0.25 in core"));
    assert!(!fits("c # of # in …", "c one of 2 in core"));
    assert!(!fits("c # lemmas", "c 2 lemmas and more"));

    let pattern = r##"{"core": {"lemmas": "#"}, "gaps": [1]}"##;
    assert!(fits(pattern, r#"{"gaps":[1],"core":{"lemmas":3,"new":0}}"#));
    assert!(!fits(pattern, r#"{"gaps":[1],"core":{"lemmas":"3"}}"#));
    assert!(!fits(pattern, r#"{"gaps":[1,2],"core":{"lemmas":3}}"#));
    assert!(!fits(r#"{"line": null}"#, "{}"));
}

/// Runs a session in a copy of the files that `release` stored.
fn replay(release: &str, session: &str) {
    let sandbox = stored_by(release);
    for (name, content) in FILES {
        sandbox.write(name, content);
    }
    let programs = Path::new(PROGRAM).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([programs].into_iter().chain(env::split_paths(&inherited))).unwrap();

    let text = fs::read_to_string(pinned(&format!("sessions/{session}.txt"))).unwrap();
    let lines: Vec<_> = (text.lines())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    let mut changes = String::new();
    for exchange in lines.chunk_by(|_, next| !next.starts_with("$ ")) {
        let mut shell = sandbox.program("sh");
        let run = shell
            .args(["-c", &exchange[0][2..]])
            .env("PATH", &path)
            .run();
        if let Some(missing) = first_missing(&exchange[1..], &run) {
            changes += &format!("\nthe release has\n    {missing}\nwhich is not in {run}");
        }
    }
    assert!(changes.is_empty(), "{changes}");
}

/// The first of the expected lines that a run does not bear out.
fn first_missing<'a>(expected: &[&'a str], run: &Run) -> Option<&'a str> {
    let (ending, expected) = match expected {
        [lines @ .., ending] if ending.starts_with("? ") => (*ending, lines),
        lines => ("? 0", lines),
    };
    let is_printed = |line: &str| run.stdout.lines().any(|text| fits(line, text));
    let missing = expected.iter().copied().find(|line| !is_printed(line));
    missing.or((run.status.code() != ending[2..].parse().ok()).then_some(ending))
}

fn fits(pattern: &str, line: &str) -> bool {
    if !pattern.starts_with('{') {
        return text_fits(pattern, line);
    }
    let pattern = serde_json::from_str(pattern).unwrap();
    serde_json::from_str(line).is_ok_and(|value| value_fits(&pattern, &value))
}

fn value_fits(pattern: &Value, value: &Value) -> bool {
    match (pattern, value) {
        (Value::Object(patterns), Value::Object(fields)) => (patterns.iter())
            .all(|(key, pattern)| fields.get(key).is_some_and(|v| value_fits(pattern, v))),
        (Value::Array(patterns), Value::Array(items)) => {
            patterns.len() == items.len()
                && patterns.iter().zip(items).all(|(p, v)| value_fits(p, v))
        }
        (Value::String(pattern), _) if pattern == "#" => value.is_number(),
        (Value::String(pattern), Value::String(text)) => text_fits(pattern, text),
        _ => pattern == value,
    }
}

fn text_fits(pattern: &str, text: &str) -> bool {
    let Some(wildcard) = pattern.find(['#', '…']) else {
        return pattern == text;
    };
    let (literal, pattern) = pattern.split_at(wildcard);
    let Some(text) = text.strip_prefix(literal) else {
        return false;
    };
    if let Some(pattern) = pattern.strip_prefix('…') {
        return (0..=text.len()).any(|end| text.get(end..).is_some_and(|r| text_fits(pattern, r)));
    }
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    rest.len() < text.len() && text_fits(&pattern[1..], rest)
}
