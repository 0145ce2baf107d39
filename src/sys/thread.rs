//! Threads that the system may refuse, as it does under `ulimit -v` or `ulimit -u`.
//!
//! The standard library's `spawn` panics then. These fail with [`io::ErrorKind::OutOfMemory`].

use std::io;
use std::thread::{Builder, JoinHandle, Scope, ScopedJoinHandle};

/// Starts a thread.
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

fn refused(cause: io::Error) -> io::Error {
    let message = format!("the system refused to start a thread ({cause})");
    io::Error::new(io::ErrorKind::OutOfMemory, message)
}
