//! Has Linux kill a process group when our process ends, even by SIGKILL, which allows no cleanup.
//!
//! We hold both ends of a pipe that is never used. Each end is set to send SIGKILL to the group when
//! the other is closed, so the order in which the system closes them does not matter.
//!
//! The usual way is `PR_SET_PDEATHSIG`. But that reaches only one process, and must be set between
//! `fork` and `exec`. A `fork` copies our page tables, which for 50 MB takes longer than a solver
//! needs for an easy cube. Without it, the standard library can use `posix_spawn`.

use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::AsRawFd;

use rustix::process::Pid;

/// Dropping this kills the group that it is tied to.
pub struct Lifeline(PipeReader, PipeWriter);

impl Lifeline {
    pub fn new() -> io::Result<Self> {
        io::pipe().map(|(reader, writer)| Lifeline(reader, writer))
    }

    /// Ties it to the group of this leader. On a system that cannot do that, nothing happens.
    pub fn tie(&self, leader: Pid) {
        /// The command of `fcntl` that chooses the signal. The crate `libc` lacks it.
        const F_SETSIG: i32 = 10;

        if !cfg!(target_os = "linux") {
            return;
        }
        for end in [self.0.as_raw_fd(), self.1.as_raw_fd()] {
            // SAFETY: the descriptor is open, and each of these commands takes an integer.
            let set = |command, value: i32| unsafe { libc::fcntl(end, command, value) } != -1;
            let _ = set(libc::F_SETOWN, -leader.as_raw_nonzero().get())
                && set(F_SETSIG, libc::SIGKILL)
                && set(libc::F_SETFL, libc::O_ASYNC);
        }
    }
}
