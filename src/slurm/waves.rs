//! When job arrays are submitted, and how long they are.
//!
//! A cluster may take fewer tasks than there are, so they are submitted in groups, called
//! waves. A wave fills the queue as far as the controller's limit allows, or until sbatch refuses
//! for want of room: nothing else tells the limits of a user or an account, and how much of them is
//! taken. The next wave goes out when half of the tasks have left.

use std::mem;
use std::time::{Duration, Instant};

use rustix::process::getuid;

use super::array::Array;
use super::client;
use super::limits::ClusterLimits;
use super::patience::{Backoff, PATIENCE};
use crate::control::Control;
use crate::error::{Error, Result};

/// How long a limit of the user's may refuse while the user has no job in the queue.
const USER_LIMIT_PATIENCE: Duration = Duration::from_secs(2);

/// Whose limit sbatch has met.
#[derive(Clone, Copy, PartialEq, Eq)]
enum QueueLimit {
    /// A limit that other users share, such as `MaxJobCount` or `GrpSubmitJobs`.
    Shared,
    /// `MaxSubmitJobs`, or a policy that sbatch does not name.
    Users,
}

impl QueueLimit {
    /// The limit that the message of sbatch names. Any other refusal is final.
    fn named_by(refusal: &Error) -> Option<Self> {
        let Error::Program(said) = refusal else {
            return None;
        };
        let says = |signs: &[&str]| signs.iter().any(|sign| said.contains(sign));
        let controller = ["emporarily", "queue full", "try again", "MaxJobCount"];
        if says(&controller) || says(&["GrpSubmit", "SubmitJobsPerAccount"]) {
            Some(QueueLimit::Shared)
        } else if says(&["MaxSubmit"]) {
            Some(QueueLimit::Users)
        } else {
            let names_another = says(&["QOSM", "QOSG", "AssocM", "AssocG", "PerAccount"]);
            (says(&["job submit limit"]) && !names_another).then_some(QueueLimit::Users)
        }
    }
}

/// Submits a task for each number, and returns when none is left. `submit` is called with an offset
/// and the numbers of one array: the index of a task is its number minus the offset. `look` is
/// called after each pause.
pub fn run(
    numbers: &[u32],
    plural: &str,
    limits: ClusterLimits,
    clusters: Option<&str>,
    submit: impl FnMut(u32, &[u32]) -> Result<Array>,
    look: impl FnMut() -> Result<()>,
    control: &Control,
) -> Result<()> {
    let mut scheduler = WaveScheduler {
        waiting: numbers,
        arrays: Vec::new(),
        limits,
        clusters,
        submit,
        control,
    };
    let outcome = scheduler.run(plural, look);
    let troubles = Vec::from_iter(scheduler.arrays.into_iter().filter_map(|a| a.end().err()));
    match outcome {
        Err(error) if !troubles.is_empty() && control.proceed().is_ok() => {
            Err(Error::Program(format!("{error}; {}", troubles.join("; "))))
        }
        _ => {
            troubles.iter().for_each(|trouble| control.note(trouble));
            outcome
        }
    }
}

struct WaveScheduler<'a, S> {
    /// The numbers of the tasks that are still to be submitted.
    waiting: &'a [u32],
    arrays: Vec<Array>,
    limits: ClusterLimits,
    clusters: Option<&'a str>,
    submit: S,
    control: &'a Control,
}

impl<S: FnMut(u32, &[u32]) -> Result<Array>> WaveScheduler<'_, S> {
    fn run(&mut self, plural: &str, mut look: impl FnMut() -> Result<()>) -> Result<()> {
        let (control, mut backoff) = (self.control, Backoff::new());
        // The next wave goes out when no more than this number of tasks are queued.
        let mut refill_at = 0;
        // When the controller last answered, and when we last knew that room would come.
        let (mut last_answer, mut room_expected) = (Instant::now(), Instant::now());
        let mut has_told = false;
        loop {
            if !self.waiting.is_empty() && self.queued() <= refill_at {
                let waiting = self.waiting.len();
                let refusal = self.send_wave()?;
                refill_at = self.queued() / 2;
                if self.waiting.len() < waiting {
                    (backoff, last_answer) = (Backoff::new(), Instant::now());
                } else if let Some((limit, error)) = refusal {
                    let patience = match limit {
                        QueueLimit::Shared => PATIENCE + self.limits.min_job_age,
                        QueueLimit::Users => USER_LIMIT_PATIENCE + 2 * backoff.pause(),
                    };
                    if limit == QueueLimit::Users && self.user_has_jobs() {
                        room_expected = Instant::now();
                    } else if self.queued() == 0 && room_expected.elapsed() > patience {
                        return Err(error);
                    }
                }
                if !self.waiting.is_empty() && !mem::replace(&mut has_told, true) {
                    control.note(format_args!(
                        "the queue takes no more for now, so the {plural} go out in waves"
                    ));
                }
            }
            if self.queued() > 0 {
                room_expected = Instant::now();
            }
            match self.count_tasks() {
                Err(Error::Program(_)) if last_answer.elapsed() < PATIENCE => {}
                answer => last_answer = answer.map(|()| Instant::now())?,
            }
            if self.waiting.is_empty() && self.queued() == 0 {
                return Ok(());
            }
            backoff.sleep(control)?;
            look()?;
        }
    }

    fn queued(&self) -> usize {
        self.arrays.iter().map(|array| array.tasks).sum()
    }

    /// Submits what fits, by halving an array that is refused for want of room. Returns the refusal
    /// of a single task, if it came to that.
    fn send_wave(&mut self) -> Result<Option<(QueueLimit, Error)>> {
        let (length, mut longest) = (self.limits.array_length, usize::MAX);
        let offset = |number: u32| (number - 1) / length * length;
        while let Some(&first) = self.waiting.first()
            && let room @ 1.. = self.limits.tasks.saturating_sub(self.queued())
        {
            let in_range = (self.waiting).partition_point(|&it| offset(it) == offset(first));
            let (numbers, rest) = self.waiting.split_at(in_range.min(room).min(longest));
            match (self.submit)(offset(first), numbers) {
                Ok(array) => {
                    self.arrays.push(array);
                    self.waiting = rest;
                }
                Err(error) => match QueueLimit::named_by(&error) {
                    Some(_) if numbers.len() > 1 => longest = numbers.len() / 2,
                    Some(limit) => return Ok(Some((limit, error))),
                    None => return Err(error),
                },
            }
        }
        Ok(None)
    }

    /// Asks how many tasks are left. Once all are submitted it only matters whether any is,
    /// so the arrays after the first with a task are not asked about.
    fn count_tasks(&mut self) -> Result<()> {
        for array in self.arrays.iter_mut().filter(|array| array.tasks > 0) {
            array.count_tasks(self.control)?;
            if array.tasks > 0 && self.waiting.is_empty() {
                break;
            }
        }
        // Each array holds a file open, so those that are done are dropped at once.
        let ended = self.arrays.extract_if(.., |array| array.tasks == 0);
        ended.for_each(|array| _ = array.end());
        Ok(())
    }

    /// Whether other jobs of the user's take up the limit, which then makes room in time.
    fn user_has_jobs(&self) -> bool {
        let mut squeue = client::command("squeue", self.clusters);
        squeue.args(["--noheader", "--all", "--format=%A"]);
        squeue.arg(format!("--user={}", getuid().as_raw()));
        let is_job = |line: &str| line.trim().parse::<u64>().is_ok();
        client::ask(&mut squeue, self.control).is_ok_and(|jobs| jobs.lines().any(is_job))
    }
}
