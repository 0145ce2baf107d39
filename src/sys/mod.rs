//! What a run needs of the operating system: threads, children, memory, files, locks, signals.
//!
//! Nothing here prints or exits. A run ends early in one of two ways. Its [`stop::Stop`] is raised,
//! and whatever waits then fails, so that the run unwinds. Or the owner of the process ends it
//! without unwinding, after running the [`cleanup`]s.

pub mod child;
pub mod cleanup;
pub mod error;
pub mod interruptible;
mod lifeline;
pub mod limits;
pub mod lock;
pub mod memory;
pub mod named_pipe;
pub mod orphans;
#[cfg(feature = "signals")]
pub mod signals;
pub mod stdio;
pub mod stop;
pub mod temporary;
pub mod thread;
