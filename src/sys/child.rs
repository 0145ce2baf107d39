//! Running a program so that nothing it starts outlives us.
//!
//! The program leads a process group, which is killed however the program or our own run ends.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use rustix::io::retry_on_intr;
use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, WaitOptions, kill_process, kill_process_group, waitid,
    waitpgid, waitpid,
};

use super::cleanup::{self, Cleanup};
use super::interruptible::Interruptible;
use super::memory;
use super::stop::Stop;

/// The bounds of the pause between two polls of a child. It grows with the time that the child has
/// run.
const SHORTEST_PAUSE: Duration = Duration::from_micros(500);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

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
/// On Linux it is also killed when the thread that started it ends.
pub struct Child {
    process: std::process::Child,
    stdin: Option<Interruptible>,
    stop: Stop,
    /// While this lives, the program's memory counts toward our limit.
    counted: Option<Cleanup>,
    _kill: Cleanup,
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
        #[cfg(target_os = "linux")]
        // SAFETY: between fork and exec, the closure makes one system call and does not allocate.
        unsafe {
            // For the one case in which we cannot clean up: being killed ourselves.
            let die_with_us =
                || rustix::process::set_parent_process_death_signal(Some(Signal::KILL));
            command.pre_exec(move || Ok(die_with_us()?));
        }
        let (mut process, _kill) = cleanup::guard(|| {
            let process = command.spawn()?;
            let leader = Pid::from_child(&process);
            Ok((process, move || end_group(leader, grace)))
        })?;
        let stdin = (process.stdin.take()).map(|end| Interruptible::pipe(end, stop));
        Ok(Child {
            process,
            stdin: stdin.transpose()?,
            stop: stop.clone(),
            counted: None,
            _kill,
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
        let Ok(exit) = self.wait_until(|| ControlFlow::<Infallible>::Continue(()))?;
        Ok(exit)
    }

    /// Waits for the program to end, or for `poll` to break. `poll` is called every few
    /// milliseconds.
    pub fn wait_until<B>(
        &self,
        mut poll: impl FnMut() -> ControlFlow<B>,
    ) -> io::Result<Result<Exit, B>> {
        let start = Instant::now();
        loop {
            if let Some(exit) = exit_of(Pid::from_child(&self.process))? {
                return Ok(Ok(exit));
            } else if let ControlFlow::Break(cause) = poll() {
                return Ok(Err(cause));
            }
            (self.stop).sleep((start.elapsed() / 8).clamp(SHORTEST_PAUSE, LONGEST_PAUSE))?;
        }
    }

    /// Waits for the program to end, and collects what it prints.
    pub fn output(&mut self) -> io::Result<Captured> {
        self.stdin = None;
        let mut stdout = Collector::of(self.process.stdout.take())?;
        let mut stderr = Collector::of(self.process.stderr.take())?;
        let mut collect = || stdout.collect().and_then(|()| stderr.collect());
        let poll = || collect().map_or_else(ControlFlow::Break, ControlFlow::Continue);
        let exit = self.wait_until(poll)??;
        collect()?;
        Ok(Captured {
            exit,
            stdout: String::from_utf8_lossy(&stdout.bytes).into_owned(),
            stderr: String::from_utf8_lossy(&stderr.bytes).into_owned(),
        })
    }
}

/// Reads a pipe without ever waiting for its end, which never comes if the program has left the
/// pipe open in another process.
struct Collector {
    pipe: Option<File>,
    bytes: Vec<u8>,
}

impl Collector {
    fn of(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Self> {
        let pipe = pipe.map(|end| File::from(end.into()));
        (pipe.iter()).try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?;
        let bytes = Vec::new();
        Ok(Collector { pipe, bytes })
    }

    fn collect(&mut self) -> io::Result<()> {
        match (self.pipe.as_mut()).map(|pipe| pipe.read_to_end(&mut self.bytes)) {
            Some(Err(error)) if error.kind() != io::ErrorKind::WouldBlock => Err(error),
            _ => Ok(()),
        }
    }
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
