//! The one definition of the command line, from which help, completions and manual page come.
//!
//! The first operand decides what is meant. It is the name of a subcommand, or else the formula of
//! DRAT-trim mode, which is the command without a subcommand. Through a link named `drat-trim`,
//! `drat-trim-t` or `dpr-trim` it is always the formula. A link named `dsr-trim` has arguments of its
//! own.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::Result;
use clap::error::{ContextValue, ErrorKind};
use clap::{Arg, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use drat2lrat::Format;
use drat2lrat::sys::stdio::Stream;
use drat2lrat::text::{escaped, shortened};

use crate::drat_trim::DratTrimMode;
use crate::dsr_trim::DsrTrim;
use crate::report::{self, Ending, Style};
use crate::{check, convert, cubes, manual, parts, solve, test_solver, verify};

const EXAMPLES: &str = "\
Examples:
  Solve a formula, and have the answer certified:
    drat2lrat solve formula.cnf -- kissat
  Check a proof and keep it as LRAT:
    drat2lrat formula.cnf proof.drat -L proof.lrat
  Let the trusted checker decide:
    drat2lrat verify formula.cnf.xz proof.drat.zst
  Check a proof while the solver writes it:
    cadical -q formula.cnf - | drat2lrat verify formula.cnf
  Check a proof with witnesses, or trim a solver's own LRAT:
    drat2lrat verify formula.cnf proof.dsr -L proof.lsr
    drat2lrat formula.cnf solver.lrat -L trimmed.lrat
  Check the proof of an incremental call:
    drat2lrat verify formula.cnf proof.drat --assume \"3 4 -5\"
  Find out why a proof fails:
    drat2lrat formula.cnf proof.drat --explain

Exit codes:
  0 verified, 1 not verified, 2 usage, I/O or syntax error, 3 time or memory limit,
  80 a warning under -W; from solve also 10 satisfiable, 20 unsatisfiable";

/// Checks the DRAT proofs of SAT solvers, and turns them into LRAT
///
/// It also takes DPR, DSR, FRAT, LRAT, LPR and LSR. Without a command it takes the options and
/// prints the lines of DRAT-trim. Inputs may be compressed, and "-" is standard input. Options may
/// stand anywhere.
#[derive(Parser)]
#[command(name = "drat2lrat", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(args_override_self = true, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    drat_trim_mode: Option<DratTrimMode>,
}

/// What the user asked for.
#[derive(Subcommand)]
pub enum Command {
    #[command(skip)]
    DratTrimMode(DratTrimMode),
    #[command(skip)]
    DsrTrim(DsrTrim),
    /// Run a SAT solver, and print its answer only if the proved checker confirms it
    Solve(solve::Solve),
    /// Solve one batch of cubes, as a task of solve --slurm
    #[command(hide = true)]
    SolveBatch(cubes::SolveBatch),
    /// Elaborate a proof, then let the trusted checker decide
    Verify(verify::Verify),
    /// Check a certificate as it is written (LRAT, LPR, LSR or GRIT), or a model, with the trusted
    /// checker
    Check(check::Check),
    /// Write a proof in another format, or in text or binary
    Convert(convert::Convert),
    /// Cut a proof into parts that can be checked independently
    Split(parts::Split),
    /// Check one part, and write its receipt
    CheckPart(parts::CheckPart),
    /// Give the verdict on a split proof, from the receipts of its parts
    Join(parts::Join),
    /// Test a SAT solver: check its models and proofs, and shrink a formula on which it fails
    TestSolver(test_solver::TestSolver),
    /// Print the script that completes our options in a shell
    Completions(manual::Completions),
    /// Print the manual page, in roff
    Manual(manual::Manual),
}

impl Command {
    /// Runs the command.
    pub fn run(self) -> Result<Ending> {
        match self {
            Command::DratTrimMode(command) => command.run().map(Ending::from),
            Command::DsrTrim(command) => command.run().map(Ending::from),
            Command::Solve(command) => command.run().map(Ending::from),
            Command::SolveBatch(command) => command.run().map(Ending::from),
            Command::Verify(command) => command.run().map(Ending::from),
            Command::Check(command) => command.run().map(Ending::from),
            Command::Convert(command) => command.run().map(Ending::from),
            Command::Split(command) => command.run().map(Ending::from),
            Command::CheckPart(command) => command.run().map(Ending::from),
            Command::Join(command) => command.run().map(Ending::from),
            Command::TestSolver(command) => command.run().map(Ending::from),
            Command::Completions(command) => command.run(Cli::command()).map(Ending::from),
            Command::Manual(command) => command.run(Cli::command()).map(Ending::from),
        }
    }
}

/// Reads the arguments. Help, the version and usage errors end the run here.
pub fn parse(arguments: Vec<OsString>) -> Command {
    let mut options = arguments.iter().take_while(|argument| *argument != "--");
    let json = options.any(|argument| argument == "--json");
    try_parse(arguments).unwrap_or_else(|error| {
        let message = with_safe_quotations(&error);
        let _ = match message == error.to_string() {
            true => error.print(),
            false => Stream::Error.write_all(message.as_bytes()),
        };
        if !error.use_stderr() {
            std::process::exit(0);
        }
        report::start(Style {
            json,
            ..Style::default()
        });
        let cause = message.split("\n\n").next().unwrap_or_default();
        report::exit_on_usage(cause.trim_start_matches("error: "))
    })
}

/// The message of an error, with each argument that it quotes shortened and escaped. clap itself
/// quotes an argument whole, with any line breaks.
fn with_safe_quotations(error: &clap::Error) -> String {
    let quoted = error.context().filter_map(|(_, value)| match value {
        ContextValue::String(text) => Some(text),
        _ => None,
    });
    quoted.fold(error.to_string(), |message, text| {
        message.replace(text, &escaped(shortened(text)))
    })
}

fn try_parse(mut arguments: Vec<OsString>) -> Result<Command, clap::Error> {
    let program = arguments.first().map(Path::new).and_then(Path::file_stem);
    match program.and_then(OsStr::to_str) {
        Some("drat-trim") => return parse_drat_trim_mode(arguments, Some(Link::DratTrim)),
        Some("drat-trim-t") => return parse_drat_trim_mode(arguments, Some(Link::DratTrimT)),
        Some("dpr-trim") => return parse_drat_trim_mode(arguments, Some(Link::DprTrim)),
        Some("dsr-trim") => return DsrTrim::try_parse_from(arguments).map(Command::DsrTrim),
        _ => {}
    }
    let cli = Cli::command();
    if let Some(index) = first_operand(&cli, &arguments) {
        if cli.find_subcommand(&arguments[index]).is_none() && arguments[index] != "help" {
            return parse_drat_trim_mode(arguments, None);
        }
        // clap wants a subcommand before its options.
        arguments[1..=index].rotate_right(1);
    }
    let matches = cli.try_get_matches_from(arguments)?;
    match matches.subcommand() {
        Some(_) => Command::from_arg_matches(&matches),
        None => DratTrimMode::from_arg_matches(&matches).map(Command::DratTrimMode),
    }
}

/// The program that a link to this one stands in for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    DratTrim,
    /// The fork of DRAT-trim that takes trusted clauses, and has no time limit.
    DratTrimT,
    DprTrim,
}

/// Parses the arguments of DRAT-trim mode. No subcommands are defined here, so that no file name
/// can be taken for one.
fn parse_drat_trim_mode(
    arguments: Vec<OsString>,
    link: Option<Link>,
) -> Result<Command, clap::Error> {
    let mut command = DratTrimMode::augment_args(clap::Command::new("drat2lrat"))
        .version(clap::crate_version!())
        .after_help(EXAMPLES)
        .args_override_self(true)
        .arg_required_else_help(true);
    if link == Some(Link::DratTrimT) {
        command = command.mut_arg("time_limit", |limit| limit.default_value("inf"));
    }
    let mut drat_trim_mode =
        DratTrimMode::from_arg_matches(&command.try_get_matches_from_mut(arguments)?)?;
    drat_trim_mode.implied_format = (link == Some(Link::DprTrim)).then_some(Format::Dpr);
    let trust = &mut drat_trim_mode.job.rules.trust;
    match link {
        Some(Link::DratTrimT) => *trust = true,
        Some(_) if *trust => {
            let refusal = "under this name nothing is trusted: use \"drat2lrat verify --trust\", or \
                           a link named drat-trim-t";
            return Err(command.error(ErrorKind::ArgumentConflict, refusal));
        }
        _ => {}
    }
    Ok(Command::DratTrimMode(drat_trim_mode))
}

/// The index of the first argument that is neither an option nor its value, before any `--`.
fn first_operand(cli: &clap::Command, arguments: &[OsString]) -> Option<usize> {
    let mut index = 1;
    loop {
        let argument = arguments.get(index).filter(|argument| *argument != "--")?;
        if argument == "-" || !argument.as_encoded_bytes().starts_with(b"-") {
            return Some(index);
        }
        index += 1 + usize::from(awaits_value(cli, argument));
    }
}

/// Whether the argument after this option, or cluster of short options, belongs to it.
fn awaits_value(cli: &clap::Command, option: &OsStr) -> bool {
    let takes_value = |is_named: &dyn Fn(&Arg) -> bool| {
        (std::iter::once(cli).chain(cli.get_subcommands()))
            .flat_map(clap::Command::get_arguments)
            .find(|arg| is_named(arg))
            .is_some_and(|arg| arg.get_action().takes_values() && !arg.is_require_equals_set())
    };
    let option = option.to_string_lossy();
    if let Some(long) = option.strip_prefix("--") {
        return takes_value(&|arg| arg.get_long() == Some(long));
    }
    let mut letters = option.chars().skip(1);
    letters.any(|letter| takes_value(&|arg| arg.get_short() == Some(letter)))
        && letters.next().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Cli::command().debug_assert();
        DsrTrim::command().debug_assert();
    }
}
