//! The checker that is proved in Coq, which is part of this library, at work on one job.
//!
//! It runs in a process of its own, where the elaborator's unsafe code cannot reach it, if a program
//! has been [named](run_proved_checker_in) for that. Otherwise it runs on a thread. Either way it
//! gets its inputs through a pipe, as the sections that [`drat2lrat_certified::job`] describes. That
//! serves a refutation that is still being made, a transformation, extra clauses, a model, and any
//! number of cubes.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::{PoisonError, RwLock};

use drat2lrat_certified::job::{self, Job, Reply};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::sys::child::{Child, Exit, signal_name};
use crate::sys::error::Context;
use crate::sys::interruptible::Interruptible;
use crate::sys::named_pipe::enlarge;
use crate::sys::thread;

/// What messages call it.
pub const NAME: &str = "the proved checker";

/// No reply is longer, in bytes.
const LONGEST_REPLY: u64 = 1 << 12;

static PROGRAM: RwLock<Option<PathBuf>> = RwLock::new(None);

/// Gives each later check by [`Certifier::Coq`](crate::Certifier::Coq) a process of its own, by
/// starting `program`. Without this, the proved checker runs on a thread of the calling process.
///
/// The program is `drat2lrat` or `drat2lrat-certified` of this release, or any other whose `main`
/// starts with [`serve_proved_checker`].
pub fn run_proved_checker_in(program: impl Into<PathBuf>) {
    *PROGRAM.write().unwrap_or_else(PoisonError::into_inner) = Some(program.into());
}

/// If this process was started to run the proved checker, does that and returns the code to exit
/// with. A program that calls this first can name itself to [`run_proved_checker_in`].
///
/// ```
/// use std::{env, io, process::ExitCode};
///
/// fn main() -> io::Result<ExitCode> {
///     if let Some(code) = drat2lrat::serve_proved_checker() {
///         return Ok(code);
///     }
///     drat2lrat::run_proved_checker_in(env::current_exe()?);
///     // The program's own work follows.
///     Ok(ExitCode::SUCCESS)
/// }
/// ```
#[must_use = "the process should exit with the code"]
pub fn serve_proved_checker() -> Option<ExitCode> {
    job::serve_if_asked()
}

/// Dropping this ends the job: a process is killed, and a thread stops at its next read.
pub struct ProvedChecker {
    /// `None` once the checker has stopped reading. Its reply then says why.
    input: Option<Interruptible>,
    replies: BufReader<Interruptible>,
    process: Option<Child>,
    /// How many sections have been ended, which is the number of the current one.
    ended: u64,
    /// The number after that of the last section that was reserved.
    reserved: u64,
}

impl ProvedChecker {
    /// Starts a job, and sends its header and its assumptions. The formula comes next.
    pub fn start(job: Job, assumptions: &[i32], control: &Control) -> Result<Self> {
        let program = PROGRAM
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        let mut checker = Self::launch(program.as_deref(), control).context(|| match &program {
            Some(program) => format!("cannot start {NAME} as {}", program.display()),
            None => format!("cannot start {NAME}"),
        })?;
        let sent = checker.send_section(job.header().as_bytes());
        (sent.and_then(|()| checker.send_section(&job::numbers(assumptions))))
            .context(|| format!("cannot write to {NAME}"))?;
        Ok(checker)
    }

    fn launch(program: Option<&Path>, control: &Control) -> io::Result<Self> {
        let ((its_input, input), (replies, its_output)) = (io::pipe()?, io::pipe()?);
        enlarge(&input);
        let process = if let Some(program) = program {
            let mut command = Command::new(program);
            command.arg(job::ARGUMENT).stderr(Stdio::null());
            let mut child =
                Child::spawn(command.stdin(its_input).stdout(its_output), control.stop())?;
            child.count_memory();
            Some(child)
        } else {
            thread::spawn(move || job::serve(its_input, its_output))?;
            None
        };
        Ok(ProvedChecker {
            input: Some(Interruptible::pipe(input, control.stop())?),
            replies: BufReader::new(Interruptible::pipe(replies, control.stop())?),
            process,
            ended: 0,
            reserved: 0,
        })
    }

    /// Whether the checker still reads. If not, it has made up its mind.
    pub fn is_reading(&self) -> bool {
        self.input.is_some()
    }

    /// Sends the next bytes of the current section.
    pub fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write(|input| job::write_piece(input, bytes))
    }

    /// The number of the first section that has neither ended nor been reserved.
    pub fn reserve_section(&mut self) -> u64 {
        let section = self.reserved.max(self.ended);
        self.reserved = section + 1;
        section
    }

    /// Fails unless the section with this number is the current one.
    pub fn expect_section(&self, section: u64) -> io::Result<()> {
        if section == self.ended {
            return Ok(());
        }
        let message = format!("a file goes to {NAME} before its turn; this is a bug in drat2lrat");
        Err(io::Error::other(message))
    }

    pub fn end_section(&mut self) -> io::Result<()> {
        self.ended += 1;
        self.write(job::end_section)
    }

    pub fn send_section(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.send(bytes)?;
        self.end_section()
    }

    fn write(
        &mut self,
        write: impl FnOnce(&mut Interruptible) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.input.as_mut().map_or(Ok(()), write) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.input = None,
            result => result?,
        }
        Ok(())
    }

    /// Waits for the reply to the job, or to the latest cube. A success counts only from a process
    /// that then exits normally. A crash or a lack of memory is an error.
    pub fn reply(&mut self) -> Result<Reply> {
        let mut line = Vec::new();
        let read = (&mut self.replies)
            .take(LONGEST_REPLY)
            .read_until(b'\n', &mut line);
        read.context(|| format!("cannot read from {NAME}"))?;
        let reply = str::from_utf8(&line).ok().and_then(Reply::parse);
        if reply == Some(Reply::CubeProved) {
            return Ok(Reply::CubeProved);
        }

        self.input = None;
        let exit = self.process.as_ref().map(Child::wait).transpose();
        let exit = exit.context(|| format!("cannot wait for {NAME}"))?;
        Err(match (reply, exit.unwrap_or(Exit::Code(0))) {
            // The command's allocator ends its process with code 3 when memory is refused.
            (Some(Reply::OutOfMemory), _) | (None, Exit::Code(3)) => {
                Error::OutOfMemory(format!("{NAME} ran out of memory"))
            }
            (Some(Reply::Failed(why)), _) => Error::Program(format!("{NAME} failed: {why}")),
            (Some(reply), Exit::Code(0)) => return Ok(reply),
            (_, Exit::Code(code)) => Error::Program(format!(
                "{NAME} gave no verdict and exited with code {code}"
            )),
            (_, Exit::Signal(signal)) => {
                Error::Program(format!("{NAME} was killed by {}", signal_name(signal)))
            }
        })
    }
}
