//! Printing. Every line is escaped here, so no file name or file can forge a verdict.

use std::fmt::Display;
use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use drat2lrat::sys::stdio::Stream;
use drat2lrat::text::escaped;

use super::progress;
use super::verdict::Dialect;

/// What the report shows, and in which form.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub json: bool,
    pub verbose: bool,
    pub force_bar: bool,
    pub warnings: Warnings,
    /// Whether `c` lines are left out.
    pub quiet: bool,
    pub dialect: Dialect,
}

/// What a warning does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Warnings {
    #[default]
    Shown,
    Hidden,
    Fatal,
}

static STYLE: OnceLock<Style> = OnceLock::new();
static ON_STDERR: AtomicBool = AtomicBool::new(false);
static LOST_LINE: OnceLock<io::Error> = OnceLock::new();

/// Sets the style for the rest of the run.
pub fn start(style: Style) {
    progress::enable(style.force_bar);
    let _ = STYLE.set(style);
}

pub(super) fn style() -> Style {
    STYLE.get().copied().unwrap_or_default()
}

/// Moves the report to standard error, because standard output carries a file.
pub fn leave_stdout() {
    ON_STDERR.store(true, Relaxed);
}

/// Prints a `c` line, unless the report is JSON.
pub fn comment(text: impl Display) {
    if !style().json && !style().quiet {
        print_line(&format!("c {}", escaped(text)));
    }
}

/// Prints a `c` line under `-v`.
pub fn detail(text: impl Display) {
    if style().verbose {
        comment(text);
    }
}

/// Where the report goes.
pub(super) fn stream() -> Stream {
    match ON_STDERR.load(Relaxed) {
        true => Stream::Error,
        false => Stream::Output,
    }
}

/// Prints a line of the report. If its reader has left, as `head` does, the run goes on, because
/// the outputs and the exit code still count.
pub(super) fn print_line(line: &str) {
    let line = format!("{line}\n");
    let written = progress::suspend(|| {
        let _turn = io::stdout().lock();
        stream().write_all(line.as_bytes())
    });
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        let _ = LOST_LINE.set(error);
    }
}

/// Keeps every other thread from printing while the result lives.
pub(super) fn silence_others() -> impl Sized {
    io::stdout().lock()
}

/// Why a line of the report could not be written, if that has happened.
pub(super) fn lost_line() -> Option<&'static io::Error> {
    LOST_LINE.get()
}

pub(super) fn print_error(message: &str) {
    let line = format!("drat2lrat: error: {}\n", escaped(message));
    let _ = Stream::Error.write_all(line.as_bytes());
}
