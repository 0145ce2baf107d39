//! Checking a proof in independent parts.
//!
//! [`split`] writes a [`directory`] in which each part transforms one formula into the
//! next. [`check`] has a part judged and leaves a [`receipt`], and [`join`] follows the
//! receipts from the user's formula to the empty clause. [`verify`] does all three, with the parts
//! on this machine's threads or on [Slurm](slurm).

mod check;
mod digest;
mod directory;
mod join;
mod receipt;
mod slurm;
mod split;
mod verify;

use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use anyhow::Result;
use serde::Serialize;

use crate::convert::Sink;
use crate::files::{Destination, Finished};
use crate::report::progress;
pub use check::CheckPart;
pub use join::Join;
pub use split::Split;
pub use verify::InParts;

/// Starts on a file of the directory.
fn create(path: &Path) -> Result<Sink> {
    Sink::create(Destination::prepare(path)?)
}

/// Writes a manifest or a receipt, which is then still to be committed.
fn json_file(path: &Path, content: &impl Serialize) -> Result<Finished> {
    let mut file = create(path)?;
    writeln!(file, "{}", serde_json::to_string_pretty(content)?)?;
    file.finish()
}

/// Works on so many parts at a time, and returns the results in order. The threads are plain ones:
/// in a pool, a part that waits for the elaborator's own pool would start another meanwhile.
fn in_parallel<T: Send + Sync>(
    activity: &'static str,
    parts: &[u32],
    at_a_time: usize,
    work: impl Fn(u32) -> T + Sync,
) -> Vec<T> {
    let results = Vec::from_iter(parts.iter().map(|_| OnceLock::new()));
    let (started, ended) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let show = |done: usize| progress::show(activity, done as u64, Some(parts.len() as u64));
    let worker = || {
        while let index = started.fetch_add(1, Relaxed)
            && index < parts.len()
        {
            results[index].get_or_init(|| work(parts[index]));
            show(ended.fetch_add(1, Relaxed) + 1);
        }
    };
    show(0);
    thread::scope(|scope| {
        for _ in 0..at_a_time.min(parts.len()) {
            scope.spawn(worker);
        }
    });
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}
