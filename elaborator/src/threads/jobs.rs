//! Jobs that run in the background, in the order in which they were added.
//!
//! Only the earliest unfinished jobs run, as many as there are helpers. While the caller waits for
//! a job, one more runs in its place, so that no core is idle. A job reports its counted work now
//! and then. That is where it pauses when it has no turn or the jobs have used up their ticks, and
//! where it learns that it is to stop.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::pool::ThreadPool;
use crate::interface::error::Error;

/// A caller that waits is woken at least this often, so that it can be cancelled.
const WAKE_UP: Duration = Duration::from_millis(5);

/// The jobs, each of which makes a `T`. Dropping the queue stops them, and waits for that.
#[derive(Debug)]
pub(crate) struct JobQueue<T> {
    shared: Arc<Shared<T>>,
    pool: ThreadPool,
}

/// How far a job has come.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct JobProgress {
    pub(crate) ticks: u64,
    pub(crate) has_begun: bool,
    /// Whether it has returned, or was stopped before it began.
    pub(crate) is_finished: bool,
}

#[derive(Debug)]
struct Shared<T> {
    state: Mutex<State<T>>,
    /// Wakes the jobs that are paused.
    turn: Condvar,
    /// Wakes the caller.
    progress: Condvar,
}

#[derive(Debug)]
struct State<T> {
    progress: Vec<JobProgress>,
    /// What each job came to, until it is taken. A job that was stopped before it began has nothing.
    results: Vec<Option<thread::Result<Result<T, Error>>>>,
    /// All jobs before this one are finished.
    first_unfinished: usize,
    /// For each job, whether it is to stop.
    is_stopped: Vec<bool>,
    helpers: usize,
    /// The ticks of all jobs together, and the number at which they pause.
    ticks: u64,
    tick_limit: u64,
    is_caller_waiting: bool,
}

impl<T> State<T> {
    fn finish(&mut self, job: usize) {
        self.progress[job].is_finished = true;
        let later = self.progress[self.first_unfinished..].iter();
        self.first_unfinished += later.take_while(|other| other.is_finished).count();
    }

    fn has_turn(&self, job: usize) -> bool {
        let earlier = self.progress[self.first_unfinished..job].iter();
        let unfinished = earlier.filter(|other| !other.is_finished).count();
        unfinished < self.helpers + usize::from(self.is_caller_waiting)
            && self.ticks < self.tick_limit
    }
}

impl<T> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Pauses until it is the job's turn. Returns `None` if the job is to stop.
    fn await_turn<'a>(
        &self,
        state: MutexGuard<'a, State<T>>,
        job: usize,
    ) -> Option<MutexGuard<'a, State<T>>> {
        let is_paused = |state: &mut State<T>| !state.is_stopped[job] && !state.has_turn(job);
        let state = self.turn.wait_while(state, is_paused);
        Some(state.unwrap_or_else(PoisonError::into_inner)).filter(|it| !it.is_stopped[job])
    }

    fn run(&self, job: usize, work: impl FnOnce(Checkpoint) -> Result<T, Error>) {
        let Some(mut state) = self.await_turn(self.lock(), job) else {
            return;
        };
        state.progress[job].has_begun = true;
        drop(state);
        let checkpoint = |ticks| {
            let mut state = self.lock();
            state.ticks += ticks - std::mem::replace(&mut state.progress[job].ticks, ticks);
            if state.is_caller_waiting {
                self.progress.notify_one();
            }
            self.await_turn(state, job).is_some()
        };
        let result = panic::catch_unwind(AssertUnwindSafe(|| work(&checkpoint)));

        let state = &mut *self.lock();
        state.results[job] = Some(result);
        state.finish(job);
        self.turn.notify_all();
        self.progress.notify_one();
    }
}

/// A job calls this with its counted work so far. It answers whether the job is to go on.
pub(crate) type Checkpoint<'a> = &'a dyn Fn(u64) -> bool;

impl<T: Send + 'static> JobQueue<T> {
    /// A queue that runs as many jobs at a time as there are `helpers`, or fewer if the system
    /// refuses the threads.
    pub(crate) fn new(helpers: usize) -> Self {
        // Besides the caller's own thread, one is for the job that runs while the caller waits.
        let pool = ThreadPool::new(helpers + 2);
        let state = State {
            progress: Vec::new(),
            results: Vec::new(),
            first_unfinished: 0,
            is_stopped: Vec::new(),
            helpers: helpers.min(pool.threads() - 1),
            ticks: 0,
            tick_limit: u64::MAX,
            is_caller_waiting: false,
        };
        let shared = Arc::new(Shared {
            state: Mutex::new(state),
            turn: Condvar::new(),
            progress: Condvar::new(),
        });
        JobQueue { shared, pool }
    }

    /// How many jobs run at a time.
    pub(crate) fn helpers(&self) -> usize {
        self.shared.lock().helpers
    }

    /// Lets at most `helpers` jobs run at a time from now on.
    pub(crate) fn limit_helpers(&self, helpers: usize) {
        let mut state = self.shared.lock();
        state.helpers = state.helpers.min(helpers);
    }

    /// Has the jobs pause while they have counted this many ticks together, or more.
    pub(crate) fn limit_ticks(&self, limit: u64) {
        let mut state = self.shared.lock();
        let before = std::mem::replace(&mut state.tick_limit, limit);
        if (before..limit).contains(&state.ticks) {
            self.shared.turn.notify_all();
        }
    }

    /// Adds a job and returns its number. They are counted from 0.
    pub(crate) fn push(
        &self,
        work: impl FnOnce(Checkpoint) -> Result<T, Error> + Send + 'static,
    ) -> usize {
        let mut state = self.shared.lock();
        let job = state.progress.len();
        state.progress.push(JobProgress::default());
        state.results.push(None);
        state.is_stopped.push(false);
        let shared = Arc::clone(&self.shared);
        self.pool.spawn(move || shared.run(job, work));
        job
    }

    /// Waits until `decide` has an answer for the progress of the jobs, or fails.
    pub(crate) fn wait_for<R>(
        &self,
        mut decide: impl FnMut(&[JobProgress]) -> Result<Option<R>, Error>,
    ) -> Result<R, Error> {
        let mut progress = self.shared.lock().progress.clone();
        let answer = loop {
            if let Some(answer) = decide(&progress).transpose() {
                break answer;
            }
            let mut state = self.shared.lock();
            if std::mem::replace(&mut state.is_caller_waiting, true) {
                let woken = self.shared.progress.wait_timeout(state, WAKE_UP);
                state = woken.unwrap_or_else(PoisonError::into_inner).0;
            } else {
                self.shared.turn.notify_all();
            }
            progress.clone_from(&state.progress);
        };
        self.shared.lock().is_caller_waiting = false;
        answer
    }
}

impl<T> JobQueue<T> {
    /// Has these jobs stop at their next checkpoint, or not begin. Returns for each whether it was
    /// finished already.
    pub(crate) fn stop(&self, jobs: &[usize]) -> Vec<bool> {
        let mut state = self.shared.lock();
        let stop = |&job: &usize| {
            let before = state.progress[job];
            state.is_stopped[job] = true;
            if !before.has_begun {
                state.finish(job);
            }
            before.is_finished
        };
        let were_finished = jobs.iter().map(stop).collect();
        self.shared.turn.notify_all();
        were_finished
    }

    /// Takes the result of a job that is finished. If the job has panicked, so does this.
    pub(crate) fn take(&self, job: usize) -> Result<T, Error> {
        let result = self.shared.lock().results[job].take();
        let result = result.ok_or(Error::Internal("a job has no result"))?;
        result.unwrap_or_else(|bug| panic::resume_unwind(bug))
    }
}

impl<T> Drop for JobQueue<T> {
    fn drop(&mut self) {
        let jobs = self.shared.lock().progress.len();
        self.stop(&Vec::from_iter(0..jobs));
        let is_busy = |state: &mut State<T>| state.first_unfinished < jobs;
        let state = self.shared.progress.wait_while(self.shared.lock(), is_busy);
        state
            .unwrap_or_else(PoisonError::into_inner)
            .results
            .clear();
    }
}
