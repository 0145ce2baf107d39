//! The threads of one phase.

use std::sync::OnceLock;

use rayon::ThreadPoolBuilder;

use crate::interface::error::Error;

/// The calling thread and its helpers.
pub(crate) struct ThreadPool(Option<rayon::ThreadPool>);

impl ThreadPool {
    /// A crew of so many threads, or of fewer if the system refuses them.
    pub(crate) fn new(threads: usize) -> Self {
        let counts = std::iter::successors(threads.checked_sub(1), |count| Some(count / 2));
        let pool = |count| ThreadPoolBuilder::new().num_threads(count).build().ok();
        ThreadPool(counts.take_while(|&count| count > 0).find_map(pool))
    }

    pub(crate) fn seats(&self) -> usize {
        1 + self
            .0
            .as_ref()
            .map_or(0, rayon::ThreadPool::current_num_threads)
    }

    /// Runs `job` on each of its threads, and waits for all. Returns an error if any has one.
    pub(crate) fn run(&self, job: impl Fn() -> Result<(), Error> + Sync) -> Result<(), Error> {
        let trouble = OnceLock::new();
        let attempt = || _ = job().map_err(|error| trouble.set(error));
        match &self.0 {
            None => attempt(),
            Some(pool) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| attempt());
                attempt();
            }),
        }
        trouble.into_inner().map_or(Ok(()), Err)
    }
}
