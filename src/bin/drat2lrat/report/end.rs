//! The end of the run: the verdict, the deletion of the proof under `-D`, and the exit code.
//!
//! Any thread may end the run: the main thread with its result, the watchdog at a limit, or a
//! worker at a fatal warning. Only the first one to call [`claim_end`] goes on, so a run prints one
//! verdict.

use std::cell::Cell;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, process, thread};

use drat2lrat::Error;
use drat2lrat::io::output;
use drat2lrat::sys::stop::Reason;
use drat2lrat::sys::{cleanup, memory, stdio};

use super::clock::elapsed;
use super::lines::{self, Warnings, comment, detail, print_error, print_line, style};
use super::record::{self, Record};
use super::verdict::{Dialect, Ending, Verdict};
use super::{model, progress};

/// The exit code of a usage, I/O or syntax error.
const ERROR_CODE: u8 = 2;

static PROOF_TO_DELETE: OnceLock<PathBuf> = OnceLock::new();

/// Makes the calling thread the one that ends the run: from here on no limit interrupts it.
/// If another thread was first, this waits for it to exit the process.
pub fn claim_end() {
    while !try_claim_end() {
        thread::sleep(Duration::from_secs(1));
    }
}

/// Returns whether the calling thread is the one that ends the run.
pub fn try_claim_end() -> bool {
    static CLAIMED: AtomicBool = AtomicBool::new(false);
    thread_local!(static OURS: Cell<bool> = const { Cell::new(false) });
    OURS.set(OURS.get() || !CLAIMED.swap(true, Ordering::AcqRel));
    OURS.get()
}

/// Gives a warning. `topic` is a plural, such as "deletions of absent clauses", for the line that
/// gives their total if there are many. Under `-W` this ends the run.
pub fn warning(topic: &'static str, text: impl Display) {
    match style().warnings {
        Warnings::Hidden => {}
        Warnings::Shown => record::warn(topic, &text.to_string()),
        Warnings::Fatal => {
            claim_end();
            record::warn(topic, &text.to_string());
            finish(Ok(Verdict::Warned.into()));
        }
    }
}

/// Has the proof deleted if the run ends in a success, and all of the report has been written.
pub fn delete_after_success(proof: PathBuf) {
    let _ = PROOF_TO_DELETE.set(proof);
}

/// Ends the run with what its command returned.
pub fn finish(result: anyhow::Result<Ending>) -> ! {
    let error = match result {
        Ok(ending) => end(Some(ending), None),
        Err(error) => error,
    };
    let message = format!("{error:#}");
    let lacks_memory = error.chain().any(|cause| {
        let kind = cause.downcast_ref().map(io::Error::kind);
        kind == Some(io::ErrorKind::OutOfMemory)
            || matches!(cause.downcast_ref(), Some(Error::OutOfMemory(_)))
    });
    match lacks_memory {
        true => stop(Verdict::Memout, &message),
        false => fail(&message),
    }
}

/// Ends the run because the watchdog has found a limit passed.
pub fn stop_for(reason: Reason) -> ! {
    let (verdict, advice) = match reason {
        Reason::Time(_) => (Verdict::Timeout, "; -t sets it"),
        Reason::Memory(_) => (Verdict::Memout, "; --memory-limit sets it"),
        _ => (Verdict::Memout, ""),
    };
    stop(verdict, &format!("{reason}{advice}"))
}

/// Ends the run because a limit was reached.
pub fn stop(verdict: Verdict, cause: &str) -> ! {
    end(Some(verdict.into()), Some(cause))
}

/// Ends the run with an error.
pub fn fail(message: &str) -> ! {
    end(None, Some(message))
}

/// Cleans up, prints the end of the report, and exits. Without an `ending`, `message` is an error.
fn end(ending: Option<Ending>, message: Option<&str>) -> ! {
    claim_end();
    cleanup::run_all();
    progress::hide();
    let _silence = lines::silence_others();
    let mut record = record::close();
    let dialect = style().dialect;
    let model = model::literals().filter(|_| ending == Some(Verdict::VerifiedModel.into()));
    let (word, code) = match ending {
        Some(Ending::Verdict(verdict)) => (Some(verdict.word(dialect)), verdict.code(dialect)),
        Some(Ending::Exit(code)) => (None, code),
        None => (Some("error"), ERROR_CODE),
    };
    match (ending, message) {
        (None, Some(message)) => print_error(message),
        (Some(_), Some(cause)) => comment(cause),
        (_, None) => {}
    }
    if style().json {
        if let (Dialect::Solver, Some(Ending::Verdict(verdict))) = (dialect, ending) {
            record.set("cause", verdict.cause());
            record.set("model", model);
        }
        print_line(&record.into_json(word, message).to_string());
    } else if let Some(Ending::Verdict(verdict)) = ending {
        detail(format_args!(
            "peak memory: {}",
            memory::Size(memory::peak())
        ));
        print_line(verdict.line(dialect));
        if let Some(model) = model {
            print_line(&model::v_lines(model));
        }
        let seconds = elapsed().as_secs_f64();
        let what = match dialect {
            Dialect::Solver => "total",
            _ => "verification",
        };
        comment(format_args!("{what} time: {seconds:.3} seconds"));
    }

    let to_delete = PROOF_TO_DELETE.get().filter(|_| code == 0);
    // A stream that the caller closed means that no report is wanted, which is no error. But a
    // proof is deleted only if its verdict was written.
    let lost = lines::lost_line().filter(|error| to_delete.is_some() || !stdio::is_closed(error));
    match (lost, to_delete) {
        (Some(error), _) => print_error(&format!("cannot write standard output: {error}")),
        (None, Some(proof)) => delete(proof),
        (None, None) => {}
    }
    output::wait_for_fifo_readers();
    process::exit(lost.map_or(code, |_| ERROR_CODE).into())
}

/// Deletes the proof. If that fails, a line says so and the verdict stands.
fn delete(proof: &Path) {
    let name = proof.display();
    match output::delete_input(proof, lines::stream()) {
        Ok(true) => comment(format_args!("deleted proof {name}")),
        Ok(false) => {}
        Err(error) => comment(format_args!("cannot delete proof {name}: {error}")),
    }
}

/// Ends the run when there is not even memory for the report.
pub fn exit_without_memory() -> ! {
    let dialect = style().dialect;
    let line = match (style().json, dialect) {
        (true, Dialect::Solver) => r#"{"verdict":"unknown","warnings":[],"cause":"memory-limit"}"#,
        (true, _) => r#"{"verdict":"memout","warnings":[]}"#,
        (false, _) => Verdict::Memout.line(dialect),
    };
    for text in [line, "\n"] {
        let _ = lines::stream().write_all(text.as_bytes());
    }
    signal_hook::low_level::exit(Verdict::Memout.code(dialect).into())
}

/// Ends the run with a usage error, which clap has worded and printed.
pub fn exit_on_usage(message: &str) -> ! {
    if style().json {
        let object = Record::default().into_json(Some("error"), Some(message));
        print_line(&object.to_string());
    }
    process::exit(ERROR_CODE.into())
}
