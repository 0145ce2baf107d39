//! What keeps a check from reaching a verdict: mostly an input that is unreadable or malformed.

use std::fmt::{self, Display, Formatter};

/// One of the inputs of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// The formula that the proof starts from.
    Formula,
    /// The proof, or the model.
    Proof,
    /// The second DIMACS file: the formula that the proof must reach, or the extra clauses.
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
    /// A guess at the cause, such as a proof in another format. The message ends with it.
    pub advice: Option<String>,
}

/// An error at the start of an input.
pub fn error_in(input: Input, problem: Problem) -> Error {
    Error::new(input, Position::Line(1), problem)
}

impl Error {
    pub(crate) fn new(input: Input, position: Position, problem: Problem) -> Self {
        Self {
            input,
            position,
            problem,
            advice: None,
        }
    }

    /// The same error, at another place.
    pub(crate) fn at(self, position: Position) -> Self {
        Self { position, ..self }
    }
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
    /// Nothing is wrong with it, but the memory to go on was refused.
    OutOfMemory,
    /// The options are at fault, as this says, and no input was read.
    Options(String),
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let problem: &dyn Display = match &self.problem {
            Problem::Io(error) => error,
            Problem::Syntax(message) => message,
            Problem::CutOff => &"the file ends inside the header or a clause; was it cut off?",
            Problem::OutOfMemory => &"out of memory",
            Problem::Options(message) => return f.write_str(message),
        };
        write!(f, "{}: {problem}", self.position)?;
        match &self.advice {
            Some(advice) => write!(f, "; {advice}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
