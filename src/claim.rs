//! What a caller wants checked, and where its inputs and outputs are.
//!
//! These types only name files and streams. Nothing is opened before a call starts.

use std::fmt;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use rustix::fs::{FileType, fstat, stat};

use crate::error::{Error, Result};

/// The claim that a proof refutes a formula or, if there is a target, transforms it into that.
#[derive(Debug)]
#[non_exhaustive]
pub struct Claim<I = Input> {
    /// The formula, in DIMACS.
    pub formula: I,
    /// The proof, in text or binary.
    pub proof: I,
    /// The formula that the proof must reach, in DIMACS.
    pub target: Option<I>,
    /// Literals that join the formula as unit clauses, with the ids after its last clause.
    pub assumptions: Vec<i32>,
    /// Trusted clauses that join the formula, in DIMACS, with the ids after the assumptions. Only
    /// [`check_claim`](crate::check_claim) takes them, and not together with a target.
    pub trusted: Option<I>,
}

impl Claim {
    /// The claim that `proof` refutes `formula`.
    pub fn new(formula: impl Into<Input>, proof: impl Into<Input>) -> Self {
        Claim::of(formula.into(), proof.into(), None)
    }
}

impl<I> Claim<I> {
    /// A claim without assumptions.
    pub(crate) fn of(formula: I, proof: I, target: Option<I>) -> Self {
        Claim {
            formula,
            proof,
            target,
            assumptions: Vec::new(),
            trusted: None,
        }
    }

    /// Refuses a file of trusted clauses, for a call that has no use for one.
    pub(crate) fn refuse_trusted_file(&self) -> Result<()> {
        let refusal = "only the check of a certificate takes a file of trusted clauses";
        match self.trusted {
            Some(_) => Err(Error::Usage(refusal.into())),
            None => Ok(()),
        }
    }
}

/// Where a formula or a proof comes from. It is read once, front to back, and may be compressed.
#[non_exhaustive]
pub enum Input {
    /// A file, a FIFO or a device.
    Path(PathBuf),
    /// Standard input.
    Stdin,
    /// Any reader, with a name for messages whose suffix counts like that of a path. A call that
    /// is stopped while the reader blocks leaves a thread behind, until the read returns.
    Reader(String, Box<dyn Read + Send>),
}

impl Input {
    /// A reader that messages call `name`.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Input::Reader(name.into(), Box::new(reader))
    }

    /// The content of a file, which messages call `name`.
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]> + Send + 'static) -> Self {
        Input::reader(name, Cursor::new(bytes))
    }

    /// A path from a command line, where `-` is standard input.
    #[doc(hidden)]
    pub fn from_argument(path: &Path) -> Self {
        match path.as_os_str() == "-" {
            true => Input::Stdin,
            false => path.into(),
        }
    }

    /// Its name in messages.
    pub fn name(&self) -> String {
        match self {
            Input::Path(path) => path.display().to_string(),
            Input::Stdin => "standard input".to_owned(),
            Input::Reader(name, _) => name.clone(),
        }
    }

    /// Whether it is a pipe or a socket, so that another process may still be writing it.
    pub(crate) fn is_pipe(&self) -> bool {
        let status = match self {
            Input::Path(path) => stat(path),
            Input::Stdin => fstat(std::io::stdin()),
            Input::Reader(..) => return false,
        };
        let kind = status.map(|status| FileType::from_raw_mode(status.st_mode));
        matches!(kind, Ok(FileType::Fifo | FileType::Socket))
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Input::Path(path.as_ref().to_owned())
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name()).finish()
    }
}

/// Where something is written. A name with the suffix of a compression format is compressed.
#[non_exhaustive]
pub enum Output<'a> {
    /// A file, which appears whole or not at all, or else a FIFO or a device.
    Path(PathBuf),
    /// Standard output.
    Stdout,
    /// Any writer, with a name for messages. If the call fails, it may have received part of the
    /// output.
    Writer(String, Box<dyn Write + Send + 'a>),
}

impl<'a> Output<'a> {
    /// A writer, such as `&mut Vec<u8>`, that messages call `name`.
    pub fn writer(name: impl Into<String>, writer: impl Write + Send + 'a) -> Self {
        Output::Writer(name.into(), Box::new(writer))
    }

    /// A path from a command line, where `-` is standard output.
    #[doc(hidden)]
    pub fn from_argument(path: &Path) -> Self {
        match path.as_os_str() == "-" {
            true => Output::Stdout,
            false => path.into(),
        }
    }

    /// Its name in messages.
    pub fn name(&self) -> String {
        match self {
            Output::Path(path) => path.display().to_string(),
            Output::Stdout => "standard output".to_owned(),
            Output::Writer(name, _) => name.clone(),
        }
    }
}

impl<P: AsRef<Path>> From<P> for Output<'_> {
    fn from(path: P) -> Self {
        Output::Path(path.as_ref().to_owned())
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Output").field(&self.name()).finish()
    }
}
