//! The command that `drat2lrat-check` and `drat2lrat-certified` share: it opens the files that the
//! arguments name, hands them to a checker, and prints the verdict.

mod arguments;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use self::arguments::{Arguments, Claim, Request, STANDARD_INPUT};
use crate::error::{Error, Problem};
use crate::model::ModelReport;
use crate::model_file::read_model;
use crate::options::Options;
use crate::report::{Refusal, Report, Verdict, Warning};

type Check =
    fn(&mut dyn Read, &mut dyn Read, Option<&mut dyn Read>, &Options) -> Result<Report, Error>;
type CheckWithExtra =
    fn(&mut dyn Read, &mut dyn Read, &mut dyn Read, &Options) -> Result<Report, Error>;
type CheckModel = fn(&mut dyn Read, &[i32], &[i32]) -> Result<ModelReport, Error>;

/// A standalone checker.
pub struct Program {
    /// The name that its messages start with.
    pub name: &'static str,
    /// Does the job of [`check_with`](crate::check_with).
    pub check: Check,
    /// Does the job of [`check_with_extra`](crate::check_with_extra).
    pub check_with_extra: CheckWithExtra,
    /// Does the job of [`check_model`](crate::check_model).
    pub check_model: CheckModel,
}

#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    NotVerified = 1,
    Error = 2,
    OutOfMemory = 3,
}

/// What a checker found, for a claim of any kind.
struct Finding {
    /// The `s` line of a success.
    outcome: Result<&'static str, Refusal>,
    warnings: Vec<Warning>,
    advice: Option<String>,
}

impl Program {
    /// Runs with the arguments and the standard streams of the process.
    pub fn main(&self) -> ExitCode {
        let exit = self.run().unwrap_or_else(|message| {
            _ = writeln!(io::stderr(), "{}: {message}", self.name);
            Exit::Error
        });
        ExitCode::from(exit as u8)
    }

    fn run(&self) -> Result<Exit, String> {
        let usage = arguments::usage(self.name);
        let version = format!("{} {}", self.name, env!("CARGO_PKG_VERSION"));
        let request = arguments::parse(std::env::args_os().skip(1));
        let (text, exit) = match request.map_err(|problem| format!("{problem}\n{usage}"))? {
            Request::Help => (usage, Exit::Success),
            Request::Version => (version, Exit::Success),
            Request::Check(arguments) => self.check_files(&arguments)?,
        };
        match print(&text) {
            Ok(()) => Ok(exit),
            // The reader has left, and the exit code still tells the verdict.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(exit),
            Err(error) => Err(format!("cannot write to standard output: {error}")),
        }
    }

    /// Returns the lines to print.
    fn check_files(&self, arguments: &Arguments) -> Result<(String, Exit), String> {
        if arguments.standard_inputs() > 1 {
            return Err("only one file can be standard input".into());
        }
        let formula = &mut open(&arguments.formula)?;
        let proof = &mut open(&arguments.proof_or_model)?;
        let options = &arguments.options;
        let finding = match &arguments.claim {
            Claim::Refutation => (self.check)(formula, proof, None, options).map(Finding::from),
            Claim::Transformation(target) => {
                (self.check)(formula, proof, Some(&mut open(target)?), options).map(Finding::from)
            }
            Claim::RefutationWith(extra) => {
                let extra = &mut open(extra)?;
                (self.check_with_extra)(formula, extra, proof, options).map(Finding::from)
            }
            Claim::Model => read_model(proof)
                .and_then(|model| (self.check_model)(formula, &model, &options.assumptions))
                .map(Finding::from),
        };
        match finding {
            Ok(finding) => Ok(describe(&finding, arguments)),
            Err(error) => match error.problem {
                Problem::OutOfMemory => Ok(("s MEMOUT".into(), Exit::OutOfMemory)),
                _ => Err(format!("{:?}: {error}", arguments.name_of(error.input))),
            },
        }
    }
}

impl From<Report> for Finding {
    fn from(report: Report) -> Self {
        let has_extra_clauses = report.statistics.extra_clauses > 0;
        Finding {
            outcome: match report.verdict {
                Verdict::Refuted if has_extra_clauses => Ok("s VERIFIED WITH TRUSTED CLAUSES"),
                Verdict::Refuted => Ok("s VERIFIED"),
                Verdict::Transformed => Ok("s VERIFIED TRANSFORMATION"),
                Verdict::Refused(refusal) => Err(refusal),
            },
            warnings: report.warnings,
            advice: report.advice,
        }
    }
}

impl From<ModelReport> for Finding {
    fn from(report: ModelReport) -> Self {
        Finding {
            outcome: report.outcome.map(|()| "s VERIFIED SAT"),
            warnings: report.warnings,
            advice: None,
        }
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

fn describe(finding: &Finding, arguments: &Arguments) -> (String, Exit) {
    let mut lines = Vec::new();
    for warning in &finding.warnings {
        let file = arguments.name_of(warning.input);
        lines.push(format!("c WARNING: {file:?}: {}", warning.message));
    }
    if let Some(variable) = arguments.assumed_both_ways() {
        lines.push(format!(
            "c WARNING: the assumptions contradict each other: they hold both {variable} and \
             -{variable}, so every formula is unsatisfiable under them"
        ));
    }
    if let assumptions @ [_, ..] = &arguments.options.assumptions[..] {
        let literals = Vec::from_iter(assumptions.iter().map(i32::to_string)).join(" ");
        lines.push(format!("c the verdict is under the assumptions {literals}"));
    }
    let (verdict, exit) = match &finding.outcome {
        Ok(line) => (*line, Exit::Success),
        Err(refusal) => {
            lines.push(format!("c {refusal}"));
            lines.extend(finding.advice.iter().map(|advice| format!("c {advice}")));
            ("s NOT VERIFIED", Exit::NotVerified)
        }
    };
    lines.push(verdict.into());
    (lines.join("\n"), exit)
}

fn print(text: &str) -> io::Result<()> {
    // `io::stdout` reports no error when its descriptor is not open for writing. A copy does.
    #[cfg(unix)]
    let mut out = File::from(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?);
    #[cfg(not(unix))]
    let mut out = io::stdout();
    out.write_all(format!("{text}\n").as_bytes())?;
    out.flush()
}
