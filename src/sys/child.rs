//! Running a program so that nothing it starts outlives us.
//!
//! The program leads a process group, which is killed however the program or our own run ends.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{Errno, ioctl_fionbio, ioctl_fionread, retry_on_intr};
use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, WaitOptions, kill_process, kill_process_group, waitid,
    waitpgid, waitpid,
};

use super::cleanup::{self, Cleanup};
use super::interruptible::Interruptible;
use super::lifeline::Lifeline;
use super::memory;
use super::stdio::Stream;
use super::stop::Stop;

/// The bounds of the pause between two polls of a child. It grows with the time that the child has
/// run. Where the system can tell when a child ends, that also ends the pause.
const SHORTEST_PAUSE: Duration = Duration::from_micros(500);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

/// How many bytes of a program's output are read at a time.
const PIECE: usize = 1 << 16;

/// How a program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It exited with this code.
    Code(i32),
    /// This signal killed it.
    Signal(i32),
}

/// The name of a signal that programs die of, or else its number.
pub fn signal_name(signal: i32) -> String {
    macro_rules! names {
        ($($name:ident)*) => { [$((libc::$name, stringify!($name))),*] };
    }
    let names = names!(
        SIGABRT SIGALRM SIGBUS SIGFPE SIGHUP SIGILL SIGINT SIGKILL SIGPIPE SIGPROF SIGQUIT SIGSEGV
        SIGSYS SIGTERM SIGTRAP SIGUSR1 SIGUSR2 SIGVTALRM SIGXCPU SIGXFSZ
    );
    let known = names.iter().find(|&&(number, _)| number == signal);
    known.map_or_else(|| format!("signal {signal}"), |&(_, name)| name.to_owned())
}

/// How a program ended, and what it printed to those of its streams that were piped.
#[derive(Debug)]
pub struct Captured {
    /// How it ended.
    pub exit: Exit,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

/// A running program. Dropping this kills it, with all that it started.
///
/// On Linux that also happens if our own process is killed.
pub struct Child {
    process: std::process::Child,
    started: Instant,
    /// A descriptor that becomes readable when the program ends, if the system has such.
    end_notice: Option<OwnedFd>,
    stdin: Option<Interruptible>,
    stop: Stop,
    /// While this lives, the program's memory counts toward our limit.
    counted: Option<Cleanup>,
    _kill: Cleanup,
    /// It is dropped last, since it grants no time to end.
    _lifeline: Lifeline,
}

impl Child {
    /// Starts a program. Waiting for it fails once `stop` is raised.
    pub fn spawn(command: &mut Command, stop: &Stop) -> io::Result<Self> {
        Self::spawn_with_grace(command, stop, Duration::ZERO)
    }

    /// Like [`Child::spawn`], but when the program is to be killed, it first gets the time `grace`
    /// to end by itself.
    pub fn spawn_with_grace(
        command: &mut Command,
        stop: &Stop,
        grace: Duration,
    ) -> io::Result<Self> {
        stop.check()?;
        command.process_group(0);
        let lifeline = Lifeline::new()?;
        let (mut process, _kill) = cleanup::guard(|| {
            let process = start(command)?;
            let leader = Pid::from_child(&process);
            lifeline.tie(leader);
            Ok((process, move || end_group(leader, grace)))
        })?;
        let stdin = (process.stdin.take()).map(|end| Interruptible::pipe(end, stop));
        Ok(Child {
            started: Instant::now(),
            end_notice: end_notice(Pid::from_child(&process)),
            process,
            stdin: stdin.transpose()?,
            stop: stop.clone(),
            counted: None,
            _kill,
            _lifeline: lifeline,
        })
    }

    /// Counts the program's memory toward our own limit.
    pub fn count_memory(&mut self) {
        self.counted = Some(memory::include(Pid::from_child(&self.process)));
    }

    /// The program's standard input, if it was piped.
    pub fn take_stdin(&mut self) -> Option<Interruptible> {
        self.stdin.take()
    }

    /// Waits for the program to end.
    pub fn wait(&self) -> io::Result<Exit> {
        loop {
            match exit_of(Pid::from_child(&self.process))? {
                Some(exit) => return Ok(exit),
                None => self.pause([])?,
            }
        }
    }

    /// Waits for the program to end, or for `listen` to break. `listen` gets what the program
    /// prints to its piped streams, as it comes, and `None` every few milliseconds.
    ///
    /// This never waits for the end of a pipe, which another process may hold open for ever.
    pub fn follow<B>(
        &mut self,
        mut listen: impl FnMut(Option<(Stream, &[u8])>) -> ControlFlow<B>,
    ) -> io::Result<Result<Exit, B>> {
        let mut pipes = [
            (Stream::Output, non_blocking(self.process.stdout.take())?),
            (Stream::Error, non_blocking(self.process.stderr.take())?),
        ];
        let mut buffer = vec![0; PIECE];
        loop {
            let exit = exit_of(Pid::from_child(&self.process))?;
            for (stream, pipe) in &mut pipes {
                // Read once while the program runs, and after its end all that it has left.
                let mut wanted = match (exit, &pipe) {
                    (Some(_), Some(pipe)) => ioctl_fionread(pipe)?,
                    _ => 1,
                };
                while wanted > 0
                    && let bytes @ [_, ..] = read_available(pipe, &mut buffer)?
                {
                    wanted = wanted.saturating_sub(bytes.len() as u64);
                    if let ControlFlow::Break(cause) = listen(Some((*stream, bytes))) {
                        return Ok(Err(cause));
                    }
                }
            }
            if let Some(exit) = exit {
                return Ok(Ok(exit));
            } else if let ControlFlow::Break(cause) = listen(None) {
                return Ok(Err(cause));
            }
            self.pause(pipes.iter().flat_map(|(_, pipe)| pipe).map(File::as_fd))?;
        }
    }

    /// Waits for the program to end, and collects what it prints.
    pub fn output(&mut self) -> io::Result<Captured> {
        self.stdin = None;
        let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
        let Ok(exit) = self.follow(|printed| {
            match printed {
                Some((Stream::Output, bytes)) => stdout.extend(bytes),
                Some((Stream::Error, bytes)) => stderr.extend(bytes),
                None => {}
            }
            ControlFlow::<Infallible>::Continue(())
        })?;
        Ok(Captured {
            exit,
            stdout: String::from_utf8_lossy(&stdout).into_owned(),
            stderr: String::from_utf8_lossy(&stderr).into_owned(),
        })
    }

    /// Waits a few milliseconds, or until the program ends or one of `pipes` can be read.
    fn pause<'a>(&'a self, pipes: impl IntoIterator<Item = BorrowedFd<'a>>) -> io::Result<()> {
        self.stop.check()?;
        let pause = match self.end_notice {
            Some(_) => LONGEST_PAUSE,
            None => (self.started.elapsed() / 8).clamp(SHORTEST_PAUSE, LONGEST_PAUSE),
        };
        let pause = Timespec::try_from(pause).expect("the pause is short");
        let watched = self.end_notice.iter().map(OwnedFd::as_fd).chain(pipes);
        let watched = watched.map(|file| PollFd::from_borrowed_fd(file, PollFlags::IN));
        match poll(&mut Vec::from_iter(watched), Some(&pause)) {
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(errno) => Err(errno.into()),
        }
    }
}

/// Starts a program, which may be a shell script without `#!`.
fn start(command: &mut Command) -> io::Result<std::process::Child> {
    match command.spawn() {
        // `posix_spawn` refuses such a script. A closure makes the standard library use `execvp`.
        Err(error) if Errno::from_io_error(&error) == Some(Errno::NOEXEC) => {
            // SAFETY: the closure does nothing.
            unsafe { command.pre_exec(|| Ok(())) }.spawn()
        }
        started => started,
    }
}

#[cfg(target_os = "linux")]
fn end_notice(child: Pid) -> Option<OwnedFd> {
    rustix::process::pidfd_open(child, rustix::process::PidfdFlags::empty()).ok()
}

#[cfg(not(target_os = "linux"))]
fn end_notice(_: Pid) -> Option<OwnedFd> {
    None
}

fn non_blocking(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<File>> {
    let pipe = pipe.map(|end| File::from(end.into()));
    (pipe.iter()).try_for_each(|pipe| ioctl_fionbio(pipe, true))?;
    Ok(pipe)
}

/// Reads what a non-blocking pipe holds, which may be nothing. A pipe that has ended is closed.
fn read_available<'a>(pipe: &mut Option<File>, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
    match pipe.as_mut().map_or(Ok(0), |pipe| pipe.read(buffer)) {
        Ok(0) => *pipe = None,
        Ok(count) => return Ok(&buffer[..count]),
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
        Err(error) => return Err(error),
    }
    Ok(&[])
}

/// How a child ended, if it has. It stays unreaped, so that its id cannot be used again before its
/// group is killed.
fn exit_of(child: Pid) -> io::Result<Option<Exit>> {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
    let status = waitid(WaitId::Pid(child), options).map_err(|errno| {
        let cause = "cannot learn how a program ended, as when SIGCHLD is ignored";
        io::Error::other(format!("{cause}: {errno}"))
    })?;
    Ok(status.and_then(|status| {
        let signal = status.terminating_signal().map(Exit::Signal);
        signal.or(status.exit_status().map(Exit::Code))
    }))
}

/// Waits up to `grace` for a child to end, and then kills and reaps its whole process group.
fn end_group(leader: Pid, grace: Duration) {
    let start = Instant::now();
    while start.elapsed() < grace && matches!(exit_of(leader), Ok(None)) {
        thread::sleep(LONGEST_PAUSE);
    }
    let _ = kill_process_group(leader, Signal::KILL);
    kill_child(leader);
    while retry_on_intr(|| waitpgid(leader, WaitOptions::empty())).is_ok() {}
}

/// Kills and reaps one child.
pub(super) fn kill_child(child: Pid) {
    if kill_process(child, Signal::KILL).is_ok() {
        let _ = retry_on_intr(|| waitpid(Some(child), WaitOptions::empty()));
    }
}

#[cfg(test)]
mod tests {
    use std::process::Stdio;

    use super::super::stop::Reason;
    use super::*;

    fn shell(script: &str, stop: &Stop) -> Child {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        Child::spawn(command.stdout(Stdio::piped()).stderr(Stdio::piped()), stop).unwrap()
    }

    #[test]
    fn output_larger_than_a_pipe_is_collected_though_a_grandchild_holds_it_open() {
        let script = "sleep 600 & head -c 200000 /dev/zero >&2; echo done; exit 3";
        let captured = shell(script, &Stop::default()).output().unwrap();
        assert_eq!(captured.exit, Exit::Code(3));
        assert_eq!(
            (&*captured.stdout, captured.stderr.len()),
            ("done\n", 200_000)
        );
    }

    #[test]
    fn a_stop_ends_the_wait_and_a_drop_ends_the_program() {
        let stop = Stop::default();
        let child = shell("exec sleep 600", &stop);
        let pid = Pid::from_child(&child.process);
        stop.raise(Reason::Cancelled);
        assert_eq!(
            child.wait().unwrap_err().to_string(),
            "the run was cancelled"
        );
        drop(child);
        assert!(rustix::process::test_kill_process(pid).is_err());
    }
}
