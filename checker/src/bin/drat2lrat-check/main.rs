//! `drat2lrat-check`: the checker alone, with nothing between it and the files.

#![forbid(unsafe_code)]

mod arguments;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use drat2lrat_checker::{Problem, Report, Verdict, check_with};

use crate::arguments::{Arguments, Request, STANDARD_INPUT, USAGE};

#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    NotVerified = 1,
    Error = 2,
    OutOfMemory = 3,
}

fn main() -> ExitCode {
    let exit = run().unwrap_or_else(|message| {
        _ = writeln!(io::stderr(), "drat2lrat-check: {message}");
        Exit::Error
    });
    ExitCode::from(exit as u8)
}

fn run() -> Result<Exit, String> {
    let version = concat!("drat2lrat-check ", env!("CARGO_PKG_VERSION"));
    let (text, exit) = match arguments::parse(std::env::args_os().skip(1))? {
        Request::Help => (USAGE.into(), Exit::Success),
        Request::Version => (version.into(), Exit::Success),
        Request::Check(arguments) => check_files(&arguments)?,
    };
    match print(&text) {
        Ok(()) => Ok(exit),
        // The reader has left, and the exit code still tells the verdict.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(exit),
        Err(error) => Err(format!("cannot write to standard output: {error}")),
    }
}

/// Returns the lines to print.
fn check_files(arguments: &Arguments) -> Result<(String, Exit), String> {
    let (formula, proof) = (open(&arguments.formula)?, open(&arguments.proof)?);
    let mut target = arguments.target.as_deref().map(open).transpose()?;
    let target = target.as_mut().map(|reader| reader as _);
    match check_with(formula, proof, target, &arguments.options) {
        Ok(report) => Ok(describe(&report, arguments)),
        Err(error) => match error.problem {
            Problem::OutOfMemory => Ok(("s MEMOUT".into(), Exit::OutOfMemory)),
            _ => Err(format!("{:?}: {error}", arguments.name_of(error.input))),
        },
    }
}

fn open(path: &OsStr) -> Result<Box<dyn Read>, String> {
    if path == STANDARD_INPUT {
        return Ok(Box::new(io::stdin()));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => Err(format!("{path:?}: {error}")),
    }
}

fn describe(report: &Report, arguments: &Arguments) -> (String, Exit) {
    let mut lines = Vec::new();
    for warning in &report.warnings {
        let file = arguments.name_of(warning.input);
        lines.push(format!("c WARNING: {file:?}: {}", warning.message));
    }
    if let assumptions @ [_, ..] = &arguments.options.assumptions[..] {
        let literals = Vec::from_iter(assumptions.iter().map(i32::to_string)).join(" ");
        lines.push(format!("c the verdict is under the assumptions {literals}"));
    }
    let (verdict, exit) = match &report.verdict {
        Verdict::Refuted => ("s VERIFIED", Exit::Success),
        Verdict::Transformed => ("s VERIFIED TRANSFORMATION", Exit::Success),
        Verdict::Refused(refusal) => {
            lines.push(format!("c {refusal}"));
            lines.extend(report.advice.iter().map(|advice| format!("c {advice}")));
            ("s NOT VERIFIED", Exit::NotVerified)
        }
    };
    lines.push(verdict.into());
    (lines.join("\n"), exit)
}

fn print(text: &str) -> io::Result<()> {
    // `io::stdout` takes a descriptor that is not open for writing for one that accepts anything.
    #[cfg(unix)]
    let mut out = File::from(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?);
    #[cfg(not(unix))]
    let mut out = io::stdout();
    out.write_all(format!("{text}\n").as_bytes())?;
    out.flush()
}
