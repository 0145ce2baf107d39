//! What the caller's monitor hears of the work on a solver's proof.
//!
//! That work is given up if the solver finds a model, at a moment that differs from run to run. So
//! its notes count as details, and the warnings about the formula are given beforehand.

use crate::control::Control;
use crate::monitor::{Event, Monitor};

/// Passes progress and events on to `outer`.
pub struct ProofMonitor {
    pub outer: Control,
    /// The warnings that `outer` has already been given.
    pub known_warnings: Vec<String>,
}

impl Monitor for ProofMonitor {
    fn progress(&self, activity: &'static str, done: u64, total: Option<u64>) {
        // A stop is found by `is_cancelled`.
        let _ = self.outer.progress(activity, done, total);
    }

    fn event(&self, event: Event<'_>) {
        let is_known = |message| self.known_warnings.iter().any(|known| known == message);
        match event {
            Event::Warning { message, .. } if is_known(message) => {}
            Event::Note(text) => self.outer.event(Event::Detail(text)),
            _ => self.outer.event(event),
        }
    }

    fn is_cancelled(&self) -> bool {
        self.outer.proceed().is_err()
    }
}
