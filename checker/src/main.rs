//! `drat2lrat-check`: the checker alone, with nothing between it and the files.

#![forbid(unsafe_code)]

use std::io::{self, Read, Write};
use std::{env, ffi::OsString, fs::File, process::ExitCode};

use drat2lrat_checker::{Verdict, check};

const USAGE: &str = "usage: drat2lrat-check CNF [LRAT] [--target CNF]
Checks that a text or binary LRAT proof refutes a formula, or transforms it into the target.
A missing LRAT, or `-` for one file, is standard input. Exits 0 if verified, 1 if not, 2 on errors.";

const VERSION: &str = concat!("drat2lrat-check ", env!("CARGO_PKG_VERSION"));

fn main() -> ExitCode {
    let complain = |message: &String| _ = writeln!(io::stderr(), "drat2lrat-check: {message}");
    let arguments = env::args_os().skip(1).collect();
    run(arguments).inspect_err(complain).unwrap_or(2).into()
}

/// Returns the exit code, or an error message.
fn run(mut files: Vec<OsString>) -> Result<u8, String> {
    let option = files.windows(2).position(|pair| pair[0] == "--target");
    let target = option.and_then(|at| files.drain(at..at + 2).next_back());
    let is_option = |file: &OsString| matches!(file.as_encoded_bytes(), [b'-', _, ..]);
    match &files[..] {
        [only] if only == "--help" || only == "-h" => return say(USAGE, 0),
        [only] if only == "--version" => return say(VERSION, 0),
        [_] | [_, _] if !files.iter().any(is_option) => files.resize(2, "-".into()),
        _ => return Err(USAGE.into()),
    }
    // In the order of `Input`.
    files.extend(target);
    if files.iter().filter(|&file| file == "-").count() > 1 {
        return Err("only one file can be standard input".into());
    }

    let (formula, proof) = (open(&files[0])?, open(&files[1])?);
    let mut target = files.get(2).map(open).transpose()?;
    let report = check(formula, proof, target.as_mut().map(|read| read as _))
        .map_err(|error| format!("{:?}: {error}", files[error.input as usize]))?;
    for warning in report.warnings {
        let file = &files[warning.input as usize];
        say(&format!("c WARNING: {file:?}: {}", warning.message), 0)?;
    }
    match report.verdict {
        Verdict::Refuted => say("s VERIFIED", 0),
        Verdict::Transformed => say("s VERIFIED TRANSFORMATION", 0),
        Verdict::Refused(refusal) => say(&format!("c {refusal}\ns NOT VERIFIED"), 1),
    }
}

fn open(path: &OsString) -> Result<Box<dyn Read>, String> {
    Ok(match path == "-" {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path).map_err(|error| format!("{path:?}: {error}"))?),
    })
}

/// If nobody reads the output, the exit code still tells the verdict.
fn say(text: &str, code: u8) -> Result<u8, String> {
    _ = writeln!(io::stdout(), "{text}");
    Ok(code)
}
