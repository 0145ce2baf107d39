//! What can keep a run from reaching a verdict.
//!
//! This crate reads streams and knows no file names, so an error says which [`Input`] it is about.
//! The `drat2lrat` crate has its own error type, which adds the names and the causes outside this
//! crate.

use std::{fmt, io};

use crate::problem::Problem;
use crate::step::Position;

/// One of the files that a run reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The formula that the proof starts from.
    Formula,
    /// The proof.
    Proof,
    /// The formula that the proof must reach.
    Target,
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Input::Formula => "formula",
            Input::Proof => "proof",
            Input::Target => "target",
        })
    }
}

/// Why there is no verdict. An invalid proof is a verdict, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input could not be read.
    #[error("{source}")]
    Read {
        /// The input.
        input: Input,
        /// The cause.
        source: io::Error,
    },
    /// An input is not in its format. The message starts with the position.
    #[error("{position}: {problem}")]
    Syntax {
        /// The input.
        input: Input,
        /// The place in it.
        position: Position,
        /// What is wrong there.
        problem: Problem,
    },
    /// An output could not be written.
    #[error("{0}")]
    Write(#[source] io::Error),
    /// A temporary file failed.
    #[error(
        "cannot keep the proof and its hints in a temporary file: {0}; set TMPDIR to a folder with more room"
    )]
    Spill(#[source] io::Error),
    /// The system refused to start a thread.
    #[error("cannot start a thread: {0}")]
    Threads(#[source] io::Error),
    /// A number that was handed over in memory is no literal.
    #[error("{0} is no literal: variables run from 1 to 2147483647")]
    NotALiteral(i32),
    /// The formula and the proof hold more clauses than one run can number.
    #[error("one run holds at most 4294967294 clauses and lemmas")]
    TooManyClauses,
    /// The live clauses hold more literals than one run can index.
    #[error("one run holds at most 16 GiB of clauses that are live at the same time")]
    TooManyLiterals,
    /// Two parts of this library disagree.
    #[error("{0}; this is a bug in drat2lrat, please report it")]
    Internal(&'static str),
    /// The [`Monitor`](crate::Monitor) asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// The temporary files would pass [`Options::spill_limit`](crate::Options::spill_limit).
    #[error(
        "the proof fits neither the memory nor the room for temporary files; set TMPDIR to a folder on a disk"
    )]
    SpillLimit,
}
