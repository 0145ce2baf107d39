//! What keeps a check from reaching a verdict: an input that is unreadable or malformed.

use std::fmt::{self, Display, Formatter};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One of the inputs of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// The formula that the proof starts from.
    Formula,
    /// The LRAT proof.
    Proof,
    /// The formula that the proof must reach.
    Target,
}

/// A place in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// A line of a text file, counted from 1.
    Line(u64),
    /// An offset into a binary file, counted from 0.
    Byte(u64),
}

impl Display for Position {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(byte) => write!(f, "byte {byte}"),
        }
    }
}

/// Why there is no verdict. The message leaves it to the caller to name the file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Error {
    /// The input at fault.
    pub input: Input,
    /// Where in it.
    pub position: Position,
    /// What is wrong.
    pub problem: Problem,
}

/// What is wrong with an input.
#[derive(Debug)]
#[non_exhaustive]
pub enum Problem {
    /// Its reader failed.
    Io(std::io::Error),
    /// It is malformed, as this says. Text quoted from it has all but printable ASCII escaped.
    Syntax(String),
    /// A formula ends inside its header or a clause. (A cut proof gets a verdict.)
    CutOff,
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let problem: &dyn Display = match &self.problem {
            Problem::Io(error) => error,
            Problem::Syntax(message) => message,
            Problem::CutOff => &"the file ends inside the header or a clause; was it cut off?",
        };
        write!(f, "{}: {problem}", self.position)
    }
}

impl std::error::Error for Error {}
