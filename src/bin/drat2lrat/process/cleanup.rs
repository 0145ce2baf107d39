//! What must be undone however the run ends: temporary files, child processes, cluster jobs.
//!
//! A signal or a limit ends the process without unwinding, so `Drop` alone is not enough. An action
//! registered here runs exactly once: when its [`Cleanup`] is dropped, or else as the process ends.
//! Actions run under the registry's lock, so they must not create or drop a `Cleanup` themselves.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem, path::PathBuf};

struct Registry {
    issued: u64,
    actions: BTreeMap<u64, Box<dyn FnOnce() + Send>>,
}

static REGISTRY: Mutex<Registry> = Mutex::new(Registry {
    issued: 0,
    actions: BTreeMap::new(),
});

fn registry() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A registered action. Dropping it runs the action.
#[must_use = "dropping a Cleanup runs its action"]
pub struct Cleanup(u64);

impl Cleanup {
    /// Forgets the action, as after a child was reaped or a file found its place.
    pub fn dismiss(self) {
        registry().actions.remove(&self.0);
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        let mut registry = registry();
        if let Some(action) = registry.actions.remove(&self.0) {
            action();
        }
    }
}

/// Creates something and registers the action that undoes it, with no moment between the two at
/// which the run could end. `create` returns both, and should be quick.
pub fn guard<T, A: FnOnce() + Send + 'static>(
    create: impl FnOnce() -> io::Result<(T, A)>,
) -> io::Result<(T, Cleanup)> {
    let mut registry = registry();
    let (created, action) = create()?;
    registry.issued += 1;
    let key = registry.issued;
    registry.actions.insert(key, Box::new(action));
    Ok((created, Cleanup(key)))
}

/// A fresh folder under `TMPDIR`, which is removed with all that it holds.
pub fn temporary_folder() -> io::Result<(PathBuf, Cleanup)> {
    guard(|| {
        let mut builder = tempfile::Builder::new();
        let folder = builder.prefix("drat2lrat-").tempdir()?.keep();
        let doomed = folder.clone();
        Ok((folder, move || drop(fs::remove_dir_all(doomed))))
    })
}

/// Runs something quick that the end of the run must not cut in two.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _registry = registry();
    work()
}

/// Runs all actions, the latest first. The lock is kept, so nothing new is created afterwards.
pub fn run_all() {
    if let Some(mut registry) = super::lock_at_end(&REGISTRY) {
        while let Some((_, action)) = registry.actions.pop_last() {
            action();
        }
        mem::forget(registry);
    }
}
