//! What must be undone however the run ends: temporary files, child processes, cluster jobs.
//!
//! A signal or a limit may end the process without unwinding, so `Drop` alone is not enough. An action
//! registered here runs exactly once: when its [`Cleanup`] is dropped, or else as the process ends.
//! Actions run under the registry's lock, so they must not create or drop a `Cleanup` themselves.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;
use std::{io, mem, thread};

/// The actions that have not run yet, by the order of their registration.
struct Registry {
    /// How many actions have been registered. The latest has this number.
    issued: u64,
    actions: BTreeMap<u64, Box<dyn FnOnce() + Send>>,
}

impl Registry {
    fn insert(&mut self, action: impl FnOnce() + Send + 'static) -> Cleanup {
        self.issued += 1;
        self.actions.insert(self.issued, Box::new(action));
        Cleanup(self.issued)
    }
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
    /// Forgets the action, as after a child has been reaped or a draft has been renamed.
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
    Ok((created, registry.insert(action)))
}

/// Registers an action.
pub fn on_end(action: impl FnOnce() + Send + 'static) -> Cleanup {
    registry().insert(action)
}

/// Runs `work`, which should be quick. A signal or a limit ends the process only before or after it.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _registry = registry();
    work()
}

/// Runs all actions, the latest first. The lock is kept, so nothing new is created afterwards.
pub fn run_all() {
    if let Some(mut registry) = lock_at_end(&REGISTRY) {
        while let Some((_, action)) = registry.actions.pop_last() {
            action();
        }
        mem::forget(registry);
    }
}

/// Locks a mutex for the thread that ends the run. It gives up after five seconds, since the holder
/// may be a thread that ran out of memory, or even the caller itself.
pub fn lock_at_end<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    for _ in 0..5000 {
        match mutex.try_lock() {
            Ok(guard) => return Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => return Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(1)),
        }
    }
    None
}
