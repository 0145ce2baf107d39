//! `drat2lrat-check`: the checker alone, with nothing between it and the files.

#![forbid(unsafe_code)]

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use drat2lrat_checker::{Input, Verdict, Warning, check};

const USAGE: &str = "usage: drat2lrat-check CNF [LRAT] [--target CNF]
Checks that a text or binary LRAT proof refutes a formula, or transforms it into the target.
A missing LRAT, or `-` for one file, is standard input. Exits 0 if verified, 1 if not, 2 on errors.";

fn main() -> ExitCode {
    // If nobody reads the output, the exit code still tells the verdict.
    match run(std::env::args_os().skip(1)) {
        Ok((output, code)) => (writeln!(io::stdout(), "{output}"), code).1.into(),
        Err(message) => (writeln!(io::stderr(), "drat2lrat-check: {message}"), 2)
            .1
            .into(),
    }
}

/// Returns the output and the exit code, or an error message.
fn run(mut arguments: impl Iterator<Item = OsString>) -> Result<(String, u8), String> {
    let (mut files, mut target) = (Vec::new(), None);
    while let Some(argument) = arguments.next() {
        match argument.as_encoded_bytes() {
            b"-h" | b"--help" => return Ok((USAGE.into(), 0)),
            b"-V" | b"--version" => {
                return Ok((format!("drat2lrat-check {}", env!("CARGO_PKG_VERSION")), 0));
            }
            b"--target" if target.is_none() => target = Some(arguments.next().ok_or(USAGE)?),
            b"--" => files.extend(&mut arguments),
            [b'-', _, ..] => return Err(format!("unexpected option {argument:?}\n{USAGE}")),
            _ => files.push(argument),
        }
    }
    let (formula, proof) = match &files[..] {
        [formula] => (&**formula, OsStr::new("-")),
        [formula, proof] => (&**formula, &**proof),
        _ => return Err(USAGE.into()),
    };
    let paths = [formula, proof, target.as_deref().unwrap_or_default()];
    if paths.iter().filter(|&&path| path == "-").count() > 1 {
        return Err("only one file can be standard input".into());
    }
    let path = |input: Input| paths[input as usize];

    let (formula, proof) = (open(formula)?, open(proof)?);
    let mut target = target.as_deref().map(open).transpose()?;
    let report = check(formula, proof, target.as_mut().map(|read| read as _))
        .map_err(|error| format!("{:?}: {error}", path(error.input)))?;

    let mut output = String::new();
    for Warning { input, message, .. } in report.warnings {
        output += &format!("c WARNING: {:?}: {message}\n", path(input));
    }
    Ok(match report.verdict {
        Verdict::Refuted => (output + "s VERIFIED", 0),
        Verdict::Transformed => (output + "s VERIFIED TRANSFORMATION", 0),
        Verdict::Refused(refusal) => (format!("{output}c {refusal}\ns NOT VERIFIED"), 1),
    })
}

fn open(path: &OsStr) -> Result<Box<dyn Read>, String> {
    if path == "-" {
        return Ok(Box::new(io::stdin()));
    }
    let file = File::open(path).map_err(|error| format!("cannot open {path:?}: {error}"))?;
    Ok(Box::new(file))
}
