//! Waiting for a controller that is busy or out of reach, as it is under load or in a restart.

use std::time::{Duration, Instant};

use crate::control::Control;
use crate::error::{Error, Result};

/// The controller is shared, so the pause between two requests grows from the first of these
/// values to the second.
const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

/// How long the controller may be out of reach, or full of other users' jobs.
pub const PATIENCE: Duration = Duration::from_secs(600);

/// What Slurm's commands print when a request or its answer did not get through, in lower case.
const SIGNS_OF_NO_ANSWER: [&str; 11] = [
    "timed out",
    "unable to contact slurm controller",
    "zero bytes were transmitted",
    "in standby mode",
    "message send failure",
    "message receive failure",
    "communication connection failure",
    "missing socket",
    "connection refused",
    "connection reset",
    "transport endpoint",
];

/// Whether a command has failed for want of an answer. The controller may still have acted on it.
pub fn is_unanswered(error: &Error) -> bool {
    let Error::Program(said) = error else {
        return false;
    };
    let said = said.to_lowercase();
    SIGNS_OF_NO_ANSWER.iter().any(|sign| said.contains(sign))
}

/// The growing pauses between the requests of one wait.
pub struct Backoff {
    /// When to give up on a request that keeps failing.
    deadline: Instant,
    pause: Duration,
    has_told_user: bool,
}

impl Backoff {
    pub fn new() -> Self {
        Backoff {
            deadline: Instant::now() + PATIENCE,
            pause: FIRST_PAUSE,
            has_told_user: false,
        }
    }

    /// The length of the next pause.
    pub fn pause(&self) -> Duration {
        self.pause
    }

    /// Sleeps for one pause, and makes the next one longer.
    pub fn sleep(&mut self, control: &Control) -> Result<()> {
        control.stop().sleep(self.pause)?;
        self.pause = self.pause.mul_f64(1.2).min(LONGEST_PAUSE);
        Ok(())
    }

    /// Sleeps before a request that has failed with `error` is made again. Returns that error
    /// instead once the wait has lasted for [`PATIENCE`].
    pub fn sleep_after(&mut self, error: Error, control: &Control) -> Result<()> {
        if Instant::now() >= self.deadline {
            return Err(error);
        }
        if !self.has_told_user {
            self.has_told_user = true;
            control.note(format_args!("waiting for Slurm's controller: {error}"));
        }
        self.sleep(control)
    }

    /// Makes a request until it succeeds, or fails in a way for which `is_passing` does not hold.
    pub fn retry<T>(
        &mut self,
        is_passing: fn(&Error) -> bool,
        control: &Control,
        mut request: impl FnMut() -> Result<T>,
    ) -> Result<T> {
        loop {
            match request() {
                Err(error) if is_passing(&error) => self.sleep_after(error, control)?,
                answer => return answer,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_ends_with_the_last_error_when_its_time_is_up() {
        let mut backoff = Backoff {
            deadline: Instant::now(),
            ..Backoff::new()
        };
        let request = || Err::<(), _>(Error::Program("Socket timed out".into()));
        let error = backoff.retry(is_unanswered, &Control::default(), request);
        assert_eq!(error.unwrap_err().to_string(), "Socket timed out");
    }
}
