//! The groups of options that several commands share.

use std::num::NonZeroUsize;
use std::thread;
use std::time::Duration;

use clap::Args;

use crate::process::limits;
use crate::process::memory::{self, Size};
use crate::report::{self, Style, Warnings};

/// Past this number, more threads mostly cost memory.
const MOST_DEFAULT_THREADS: usize = 8;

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
    pub fn start(&self) {
        self.reporting.start();
        self.resources.enforce();
    }
}

/// Threads, time and memory.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub struct Resources {
    /// Use N threads [default: those available, at most 8]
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
    /// The number of threads to use.
    pub fn threads(&self) -> usize {
        let available = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        (self.threads).unwrap_or_else(|| available().min(MOST_DEFAULT_THREADS))
    }

    /// The memory that the run may use.
    pub fn memory(&self) -> Size {
        self.memory_limit.unwrap_or_else(memory::on_offer)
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
    verbose: bool,

    /// Show the progress bar at once, even if standard error is no terminal
    #[arg(short = 'b', long = "progress")]
    force_bar: bool,

    /// Print no warnings
    #[arg(short = 'w', long, overrides_with = "fatal_warnings")]
    no_warnings: bool,

    /// Stop at the first warning, with exit code 80
    #[arg(short = 'W', long)]
    fatal_warnings: bool,
}

impl Reporting {
    /// Sets up the report.
    pub fn start(&self) {
        report::start(Style {
            json: self.json,
            verbose: self.verbose,
            force_bar: self.force_bar,
            warnings: match (self.no_warnings, self.fatal_warnings) {
                (_, true) => Warnings::Fatal,
                (true, _) => Warnings::Hidden,
                _ => Warnings::Shown,
            },
        });
    }
}
