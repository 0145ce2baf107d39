//! All that a run says: `c` lines and one `s` line, or else one JSON object.
//!
//! The report belongs to the process and not to a command, because any thread may end the run and
//! must then finish it. Every line is escaped here, so no file name or file can forge a verdict.

mod failure;
pub mod progress;
mod verdict;

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Map, Value};

use crate::process::{self, cleanup, memory};
pub use failure::{Clause, Failure, Step};
pub use verdict::{Ending, Verdict};

/// The exit code of a usage, I/O or syntax error.
const ERROR_CODE: u8 = 2;

/// How many warnings on one topic are shown before the rest are only counted.
const WARNINGS_SHOWN: u64 = 5;

/// How much the user wants to hear.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub json: bool,
    pub verbose: bool,
    pub force_bar: bool,
    pub warnings: Warnings,
}

/// What a warning does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Warnings {
    #[default]
    Shown,
    Hidden,
    Fatal,
}

#[derive(Default)]
struct Record {
    /// The warnings that were shown.
    warnings: Vec<String>,
    /// How many there were on each topic.
    topics: Vec<(&'static str, u64)>,
    fields: Map<String, Value>,
    times: Map<String, Value>,
}

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static STYLE: OnceLock<Style> = OnceLock::new();
static RECORD: LazyLock<Mutex<Record>> = LazyLock::new(Mutex::default);
static ON_STDERR: AtomicBool = AtomicBool::new(false);
static LOST_LINE: OnceLock<io::Error> = OnceLock::new();

/// Sets the style for the rest of the run.
pub fn start(style: Style) {
    progress::enable(style.force_bar);
    let _ = STYLE.set(style);
}

fn style() -> Style {
    STYLE.get().copied().unwrap_or_default()
}

fn record() -> MutexGuard<'static, Record> {
    RECORD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The time since the run began.
pub fn elapsed() -> Duration {
    START.elapsed()
}

/// Moves the report to standard error, because standard output carries a file.
pub fn leave_stdout() {
    ON_STDERR.store(true, Relaxed);
}

/// Prints a `c` line, unless the report is JSON.
pub fn comment(text: impl Display) {
    if !style().json {
        print_line(&format!("c {}", escaped(&text.to_string())));
    }
}

/// Prints a `c` line under `-v`.
pub fn detail(text: impl Display) {
    if style().verbose {
        comment(text);
    }
}

/// Gives a warning. `topic` is a plural, such as "deletions of absent clauses", for the line that
/// sums up a flood. Under `-W` this ends the run.
pub fn warning(topic: &'static str, text: impl Display) {
    let warnings = style().warnings;
    if warnings == Warnings::Hidden {
        return;
    }
    if warnings == Warnings::Fatal {
        process::claim_end();
    }
    if record().count(topic) <= WARNINGS_SHOWN {
        let text = text.to_string();
        comment(format_args!("WARNING: {text}"));
        record().warnings.push(text);
    }
    if warnings == Warnings::Fatal {
        finish(Ok(Verdict::Warned.into()));
    }
}

/// Sets a field of the JSON object.
pub fn field(key: &str, value: impl Into<Value>) {
    let (key, value) = (key.to_owned(), value.into());
    record().fields.insert(key, value);
}

/// Runs one phase, and records its time for `-v` and for `times` in JSON.
pub fn timed<T>(phase: &str, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    let seconds = start.elapsed().as_secs_f64();
    detail(format_args!("{phase} took {seconds:.3} seconds"));
    record().times.insert(phase.to_owned(), seconds.into());
    result
}

/// Ends the run with what its command returned. An error whose cause is an [`io::Error`] of the
/// kind `OutOfMemory` is `s MEMOUT`.
pub fn finish(result: anyhow::Result<Ending>) -> ! {
    let error = match result {
        Ok(ending) => end(Ok(ending), None),
        Err(error) => error,
    };
    let message = format!("{error:#}");
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref());
    if causes.any(|cause: &io::Error| cause.kind() == io::ErrorKind::OutOfMemory) {
        stop(Verdict::Memout, &message);
    }
    fail(&message)
}

/// Ends the run, from any thread, because a limit was reached.
pub fn stop(verdict: Verdict, cause: &str) -> ! {
    end(Ok(verdict.into()), Some(cause))
}

/// Ends the run, from any thread, with an error.
pub fn fail(message: &str) -> ! {
    end(Err(()), Some(message))
}

fn end(ending: Result<Ending, ()>, message: Option<&str>) -> ! {
    process::claim_end();
    cleanup::run_all();
    progress::hide();
    // Held to the end, so that no other thread prints after the verdict.
    let _streams = (io::stdout().lock(), io::stderr().lock());
    let mut record = process::lock_at_end(&RECORD)
        .map_or_else(Record::default, |mut record| std::mem::take(&mut *record));
    record.sum_up();
    let (word, code) = match ending {
        Ok(Ending::Verdict(verdict)) => (Some(verdict.word()), verdict.code()),
        Ok(Ending::Exit(code)) => (None, code),
        Err(()) => (Some("error"), ERROR_CODE),
    };
    match (ending, message) {
        (Err(()), Some(message)) => print_error(message),
        (Ok(_), Some(cause)) => comment(cause),
        (_, None) => {}
    }
    if style().json {
        print_line(&record.into_json(word, message).to_string());
    } else if let Ok(Ending::Verdict(verdict)) = ending {
        if style().verbose {
            comment(format_args!(
                "peak memory: {}",
                memory::Size(memory::peak())
            ));
        }
        print_line(verdict.line());
        let seconds = elapsed().as_secs_f64();
        comment(format_args!("verification time: {seconds:.3} seconds"));
    }
    if let Some(error) = LOST_LINE.get() {
        print_error(&format!("cannot write standard output: {error}"));
        std::process::exit(ERROR_CODE.into());
    }
    std::process::exit(code.into())
}

/// Ends the run when there is not even memory for the report.
pub fn exit_without_memory() -> ! {
    let line: &[u8] = if style().json {
        b"{\"verdict\":\"memout\",\"warnings\":[]}\n"
    } else {
        b"s MEMOUT\n"
    };
    let _ = rustix::io::write(rustix::stdio::stdout(), line);
    signal_hook::low_level::exit(Verdict::Memout.code().into())
}

/// Ends the run with a usage error, which clap has worded and printed.
pub fn exit_on_usage(message: &str) -> ! {
    if style().json {
        let object = Record::default().into_json(Some("error"), Some(message));
        print_line(&object.to_string());
    }
    std::process::exit(ERROR_CODE.into())
}

impl Record {
    /// Counts one more warning on a topic, and returns the new count.
    fn count(&mut self, topic: &'static str) -> u64 {
        let known = self.topics.iter().position(|&(known, _)| known == topic);
        let index = known.unwrap_or_else(|| {
            self.topics.push((topic, 0));
            self.topics.len() - 1
        });
        self.topics[index].1 += 1;
        self.topics[index].1
    }

    fn sum_up(&mut self) {
        for &(topic, count) in &self.topics {
            if count > WARNINGS_SHOWN {
                let text = format!("{count} {topic} in all; the first {WARNINGS_SHOWN} are shown");
                comment(format_args!("WARNING: {text}"));
                self.warnings.push(text);
            }
        }
    }

    fn into_json(mut self, verdict: Option<&str>, message: Option<&str>) -> Value {
        let mut object = Map::new();
        object.extend(verdict.map(|word| ("verdict".into(), word.into())));
        object.extend(message.map(|message| ("message".into(), message.into())));
        object.insert("warnings".into(), self.warnings.into());
        object.extend(self.fields);
        let seconds = elapsed().as_secs_f64();
        self.times.insert("total".into(), seconds.into());
        object.insert("times".into(), self.times.into());
        object.insert("peak_memory".into(), memory::peak().into());
        object.into()
    }
}

/// A reader that has left, like `head`, is no reason to stop: outputs and exit code still count.
fn print_line(line: &str) {
    let line = format!("{line}\n");
    let written = progress::suspend(|| {
        if ON_STDERR.load(Relaxed) {
            io::stderr().write_all(line.as_bytes())
        } else {
            io::stdout().write_all(line.as_bytes())
        }
    });
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        let _ = LOST_LINE.set(error);
    }
}

fn print_error(message: &str) {
    let _ = writeln!(io::stderr(), "drat2lrat: error: {}", escaped(message));
}

fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}
