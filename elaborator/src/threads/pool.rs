//! The one place in this crate that starts a pool of threads.

use std::sync::OnceLock;

use rayon::ThreadPoolBuilder;

use crate::interface::error::Error;

/// The calling thread, and any number of background threads.
#[derive(Debug)]
pub(crate) struct ThreadPool(Option<rayon::ThreadPool>);

impl ThreadPool {
    /// A pool of `threads` threads with the caller's, or of fewer if the system refuses them.
    pub(crate) fn new(threads: usize) -> Self {
        let counts = std::iter::successors(threads.checked_sub(1), |count| Some(count / 2));
        let pool = |count| ThreadPoolBuilder::new().num_threads(count).build().ok();
        ThreadPool(counts.take_while(|&count| count > 0).find_map(pool))
    }

    /// How many threads it has, with the caller's.
    pub(crate) fn threads(&self) -> usize {
        let background = self.0.as_ref();
        1 + background.map_or(0, rayon::ThreadPool::current_num_threads)
    }

    /// Has a background thread run `job`, once the jobs before it have begun. A pool that has only
    /// the caller's thread drops it.
    pub(crate) fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        if let Some(pool) = &self.0 {
            pool.spawn_fifo(job);
        }
    }

    /// Runs `job` on each of its threads, and waits for all. Returns an error if any has one.
    pub(crate) fn run(&self, job: impl Fn() -> Result<(), Error> + Sync) -> Result<(), Error> {
        let first_error = OnceLock::new();
        let attempt = || _ = job().map_err(|error| first_error.set(error));
        match &self.0 {
            None => attempt(),
            Some(pool) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| attempt());
                attempt();
            }),
        }
        first_error.into_inner().map_or(Ok(()), Err)
    }
}
