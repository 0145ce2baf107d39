//! The one place where this crate, the command and the Python package start threads.
//!
//! The system may refuse a thread, as it does under `ulimit -v` or `ulimit -u`. The standard
//! library's `spawn` panics then, while these functions fail with [`io::ErrorKind::OutOfMemory`].
//! There are two kinds, since a thread that may block forever on a pipe must not be in a scope,
//! which would wait for it. The elaborator has a rayon pool of its own, and cannot import this.

use std::panic::resume_unwind;
use std::thread::{Builder, JoinHandle, Scope, ScopedJoinHandle};
use std::{io, iter};

/// Starts a thread that may outlive its caller.
pub fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    Builder::new().spawn(work).map_err(refused)
}

/// Starts a thread that may borrow from its scope.
pub fn spawn_scoped<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    Builder::new().spawn_scoped(scope, work).map_err(refused)
}

/// Runs `work` on this thread, and beside it on up to `threads - 1` others: as many as the system
/// grants. Returns what each returned.
pub fn on_several<T: Send>(threads: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let others = Vec::from_iter((1..threads).map_while(|_| spawn_scoped(scope, &work).ok()));
        let join =
            |other: ScopedJoinHandle<'_, T>| other.join().unwrap_or_else(|p| resume_unwind(p));
        iter::once(work())
            .chain(others.into_iter().map(join))
            .collect()
    })
}

fn refused(cause: io::Error) -> io::Error {
    let message = format!("the system refused to start a thread ({cause})");
    io::Error::new(io::ErrorKind::OutOfMemory, message)
}
