//! What can keep a call from reaching a verdict.
//!
//! The elaborator and the checker each have an error type of their own, because each is a library
//! that can be used alone. They read streams, so their errors can only say "the formula" or "the
//! proof". [`Error`] adds the names of the files, and the causes that neither crate knows: limits,
//! other programs, and wrong usage. [`Error::of_elaborator`] and [`Error::of_checker`] translate.

use std::fmt::Display;
use std::io;
use std::time::Duration;

use drat2lrat_checker::{self as checker, Problem};
use drat2lrat_elaborator as elaborator;

use crate::failure::Failure;
use crate::sys::error::IoError;
use crate::sys::stop::Reason;
use crate::sys::temporary;
use crate::text::shortened;

/// The result of a call. A wrong proof is no error, but a report.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no verdict. Each message is complete: it names the file, the place and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is no literal, or the elaborator has found a bug in itself.
    #[error(transparent)]
    Elaborator(#[from] elaborator::Error),
    /// The trusted checker refused what the elaborator accepted, for this reason.
    #[error("the checker refuses the elaborated proof, which is a bug in drat2lrat: {0}")]
    Bug(String),
    /// The system refused to read, write or start something.
    #[error("{action}: {cause}")]
    Io {
        /// What failed, such as "cannot read formula.cnf".
        action: String,
        /// What the system said.
        cause: io::Error,
    },
    /// An input is not in its format.
    #[error("{name}: {problem}")]
    Malformed {
        /// The input.
        name: String,
        /// Where, and what is wrong there.
        problem: String,
    },
    /// A proof cannot be converted or split, because this step is invalid.
    #[error("{0}")]
    InvalidProof(Box<Failure>),
    /// The options or the files do not go together.
    #[error("{0}")]
    Usage(String),
    /// Another program is missing, or ended without an answer.
    #[error("{0}")]
    Program(String),
    /// The time limit, which was this long, has passed.
    #[error("the time limit of {} seconds was reached", .0.as_secs_f64())]
    TimeLimit(Duration),
    /// The memory limit was reached, or the system has no more to give.
    #[error("{0}")]
    OutOfMemory(String),
    /// The [`Monitor`](crate::monitor::Monitor) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// An error of the system. `action` says what failed, such as "cannot read formula.cnf".
    pub(crate) fn io(action: impl Display, cause: io::Error) -> Self {
        let action = action.to_string();
        match cause.kind() {
            io::ErrorKind::OutOfMemory => Error::OutOfMemory(format!("{action}: {cause}")),
            // The name is too long to be a path. It may be a whole formula, given by mistake.
            io::ErrorKind::InvalidFilename => {
                let action = shortened(action);
                Error::Io { action, cause }
            }
            _ => Error::Io { action, cause },
        }
    }

    /// The error for 0 or `i32::MIN` in a clause that was handed over in memory.
    pub(crate) fn not_a_literal(number: i32) -> Self {
        elaborator::Error::NotALiteral(number).into()
    }

    /// The error for the input `name`, which is not in its format.
    pub(crate) fn malformed(name: impl Display, problem: impl Display) -> Self {
        let (name, problem) = (name.to_string(), problem.to_string());
        Error::Malformed { name, problem }
    }

    /// Puts `place`, such as "part 3", before the message.
    pub(crate) fn within(mut self, place: impl Display) -> Self {
        if let Error::Io { action: start, .. }
        | Error::Malformed { name: start, .. }
        | Error::Usage(start)
        | Error::Program(start)
        | Error::OutOfMemory(start) = &mut self
        {
            start.insert_str(0, &format!("{place}: "));
        }
        self
    }

    /// Translates an error of the elaborator, which does not know what its files are called. `name`
    /// returns the name of an input, or for `None` the name of the output.
    pub(crate) fn of_elaborator(
        error: elaborator::Error,
        name: impl FnOnce(Option<elaborator::Input>) -> String,
    ) -> Self {
        use elaborator::Error as E;
        match error {
            E::Read { input, source } => {
                Error::io(format_args!("cannot read {}", name(Some(input))), source)
            }
            E::Syntax { input, .. } => Error::malformed(name(Some(input)), error),
            E::Write(cause) => Error::io(format_args!("cannot write {}", name(None)), cause),
            E::TooManyClauses => Error::OutOfMemory(format!(
                "{error}; verify --parts checks a proof in smaller pieces"
            )),
            // Parts would not help: each of them holds all clauses that are live in it.
            E::TooManyLiterals | E::Threads(_) => Error::OutOfMemory(error.to_string()),
            E::Spill(cause) => temporary::cannot_write(cause).into(),
            E::SpillLimit => Reason::MemoryFolder(temporary::folder()).into(),
            E::Cancelled => Error::Cancelled,
            _ => Error::Elaborator(error),
        }
    }

    /// Translates an error of the checker about the input called `name`.
    pub(crate) fn of_checker(error: checker::Error, name: &str) -> Self {
        match error.problem {
            Problem::Io(cause) => Error::io(format_args!("cannot read {name}"), cause),
            Problem::OutOfMemory => {
                Error::OutOfMemory("the system refused to give more memory".into())
            }
            Problem::Options(problem) => Error::Usage(problem),
            _ => Error::malformed(name, error),
        }
    }

    /// Translates an error of the elaborator from a phase that touches none of the caller's files.
    pub(crate) fn of_computation(error: elaborator::Error) -> Self {
        Error::of_elaborator(error, |_| "the elaborated proof".into())
    }
}

#[doc(hidden)]
impl From<IoError> for Error {
    fn from(error: IoError) -> Self {
        Error::io(error.context, error.cause)
    }
}

#[doc(hidden)]
impl From<Reason> for Error {
    fn from(reason: Reason) -> Self {
        match reason {
            Reason::Cancelled => Error::Cancelled,
            Reason::Time(limit) => Error::TimeLimit(limit),
            Reason::Memory(_) | Reason::MemoryFolder(_) => Error::OutOfMemory(reason.to_string()),
        }
    }
}
