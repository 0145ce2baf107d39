//! The groups of options that several commands share.

use std::env;
use std::ffi::OsString;
use std::sync::LazyLock;
use std::time::Duration;

use anyhow::Context;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use drat2lrat::parts::Slurm;
use drat2lrat::sys::memory::{self, Size};
use drat2lrat::text::shortened;
use drat2lrat::{Certifier, Control, Format, Limits};

use crate::process::limits;
use crate::report::{self, Dialect, Printer, Style, Warnings};

/// How long a call that keeps to the time limit by itself may take to end.
const TIME_TO_END: Duration = Duration::from_secs(5);

/// The options of every command that computes.
#[derive(Args, Clone, Debug)]
pub struct Common {
    #[command(flatten)]
    pub resources: Resources,
    #[command(flatten)]
    pub reporting: Reporting,
}

impl Common {
    /// Sets up the report and starts to enforce the limits. A command calls this first.
    pub fn start(&self) -> Control {
        self.start_in(Dialect::default())
    }

    /// Like [`start`](Self::start), with the `s` lines and exit codes of `dialect`.
    pub fn start_in(&self, dialect: Dialect) -> Control {
        self.reporting.start(dialect);
        self.resources.enforce();
        self.resources.control()
    }

    /// Like [`start_in`](Self::start_in), but the time limit ends the call of the library and not
    /// the process, so that the call can still say what it has left undone.
    pub fn start_with_time_to_end(&self, dialect: Dialect) -> Control {
        let resources = &self.resources;
        self.reporting.start(dialect);
        let latest = resources.time_limit.saturating_add(TIME_TO_END);
        limits::enforce(Some(latest), resources.memory());
        let mut limits = resources.limits();
        limits.time = Some(resources.time_limit);
        Control::new(limits, Printer)
    }
}

/// Threads, time and memory.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub struct Resources {
    /// Use N threads [default: those available, at most 32]
    #[arg(short = 'j', long = "threads", value_name = "N", value_parser = parse_threads)]
    threads: Option<usize>,

    /// Stop with "s TIMEOUT" after this much wall-clock time
    #[arg(short = 't', long, value_name = "SECONDS", default_value = "40000")]
    #[arg(value_parser = parse_seconds)]
    pub time_limit: Duration,

    /// Stop with "s MEMOUT" beyond this size, such as 500M or 8G [default: what the machine or
    /// cgroup offers]
    #[arg(long, value_name = "SIZE")]
    pub memory_limit: Option<Size>,
}

impl Resources {
    /// The memory that the run may use.
    pub fn memory(&self) -> Size {
        static AVAILABLE: LazyLock<Size> = LazyLock::new(memory::available);
        self.memory_limit.unwrap_or_else(|| *AVAILABLE)
    }

    /// The control for calls of the library. It has no watchdog, because [`enforce`](Self::enforce)
    /// holds the whole process to the limits.
    pub fn control(&self) -> Control {
        Control::new(self.limits(), Printer).unwatched()
    }

    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.threads = self.threads;
        limits.memory = Some(self.memory().0);
        limits
    }

    /// Starts the watchdog.
    pub fn enforce(&self) {
        limits::enforce(Some(self.time_limit), self.memory());
    }
}

fn parse_threads(text: &str) -> Result<usize, &'static str> {
    (text.parse().ok().filter(|count| (1..=1024).contains(count)))
        .ok_or("expected a number of threads from 1 to 1024")
}

/// Reads a time in seconds, which may have a fraction.
pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 60 or 0.5"),
    }
}

/// What is printed.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Report")]
pub struct Reporting {
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long)]
    json: bool,

    /// Say more, such as the time of each phase
    #[arg(short = 'v', long)]
    pub verbose: bool,

    /// Show the progress bar at once, even if standard error is no terminal
    #[arg(short = 'b', long = "progress")]
    force_bar: bool,

    /// Print no warnings
    #[arg(short = 'w', long, overrides_with = "fatal_warnings")]
    no_warnings: bool,

    /// Stop at the first warning, with exit code 80
    #[arg(short = 'W', long)]
    pub fatal_warnings: bool,
}

impl Reporting {
    /// Sets up the report.
    fn start(&self, dialect: Dialect) {
        report::start(Style {
            dialect,
            json: self.json,
            verbose: self.verbose,
            force_bar: self.force_bar,
            warnings: match (self.no_warnings, self.fatal_warnings) {
                (_, true) => Warnings::Fatal,
                (true, _) => Warnings::Hidden,
                _ => Warnings::Shown,
            },
            ..Style::default()
        });
    }
}

/// The options that move the work to a cluster.
#[derive(Args, Clone, Debug)]
pub struct SlurmFlags {
    /// Do the work in Slurm job arrays; the nodes must see --work and this program
    #[arg(long, requires = "work")]
    slurm: bool,

    /// Pass one argument on to sbatch, such as --sbatch=--mem=8G; may be repeated
    #[arg(long, value_name = "OPTION", requires = "slurm")]
    #[arg(allow_hyphen_values = true)]
    sbatch: Vec<OsString>,
}

impl SlurmFlags {
    /// The settings for tasks that have the limits of this run, if a cluster is asked for.
    pub fn settings(&self, resources: &Resources) -> anyhow::Result<Option<Slurm>> {
        if !self.slurm {
            return Ok(None);
        }
        let program = env::current_exe().context("cannot find the path of this program")?;
        let mut slurm = Slurm::new(program);
        slurm.sbatch.clone_from(&self.sbatch);
        slurm.time = Some(resources.time_limit);
        slurm.memory = resources.memory_limit.map(|size| size.0);
        Ok(Some(slurm))
    }
}

/// The option that adds a formally verified checker.
#[derive(Args, Clone, Copy, Debug)]
pub struct Certification {
    /// Let a formally verified checker decide; coq unless another is named
    #[arg(long, value_name = "CHECKER", value_parser = certifier())]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "coq")]
    pub certified: Option<Certifier>,
}

/// Reads the name of a certified checker.
pub fn certifier() -> impl TypedValueParser<Value = Certifier> {
    let value = |&certifier: &Certifier| {
        PossibleValue::new(certifier.name()).help(match certifier {
            Certifier::Acl2 => "The checker among ACL2's community books; no target, no witnesses",
            Certifier::CakeLpr => "cake_lpr, proved in HOL4 down to its machine code; no LSR",
            _ => "The built-in checker that is proved in Coq",
        })
    };
    PossibleValuesParser::new(Certifier::ALL.iter().map(value))
        .try_map(|name| Certifier::from_name(&name).ok_or("no such checker"))
}

/// Reads the name of a format, if it is one of those that a command `takes`.
pub fn format(takes: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let value =
        |format: &Format| PossibleValue::new(format.name()).aliases(&format.suffixes()[1..]);
    let taken = Format::ALL.iter().filter(|&&format| takes(format));
    PossibleValuesParser::new(taken.map(value)).try_map(|name| name.parse::<Format>())
}

/// The option that adds unit clauses to the formula.
#[derive(Args, Clone, Debug, Default)]
pub struct Assumptions {
    /// Add these literals, such as "3 4 -5", to the formula as unit clauses
    #[arg(long, value_name = "LITERALS", value_parser = parse_literals)]
    #[arg(allow_hyphen_values = true, conflicts_with = "target")]
    assume: Option<Box<[i32]>>,
}

impl Assumptions {
    /// Returns the literals, and has the report say that its verdict is under them.
    pub fn announce(&self) -> Vec<i32> {
        self.assume.as_deref().inspect(|it| report::assumptions(it));
        self.assume.clone().unwrap_or_default().into()
    }
}

fn parse_literals(text: &str) -> Result<Box<[i32]>, String> {
    let literal = |word: &str| match word.parse() {
        Ok(0 | i32::MIN) | Err(_) => Err(format!(
            "expected literals, whose variables run from 1 to 2147483647, but found {:?}",
            shortened(word)
        )),
        Ok(literal) => Ok(literal),
    };
    text.split_whitespace().map(literal).collect()
}
