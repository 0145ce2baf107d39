//! What the caller's monitor hears of the work on a solver's proof.
//!
//! That work is given up if the solver finds a model, at a moment that differs from run to run. So
//! its notes count as details, and the warnings about the formula are given beforehand.
//!
//! While the solver runs, nobody knows how much is left to check. So until it has ended, the
//! progress of the check is passed on only as the number of lemmas by which it is behind.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::control::{CHECKING, Control};
use crate::monitor::{Event, Monitor};

/// Passes progress and events on to `outer`.
pub struct ProofMonitor {
    outer: Control,
    /// The warnings that `outer` has already been given.
    known_warnings: Vec<String>,
    has_solver_ended: AtomicBool,
    /// The lemmas that have been read and not checked, once checking has begun.
    lemmas_behind: Mutex<Option<u64>>,
}

impl ProofMonitor {
    pub fn new(outer: &Control, known_warnings: &[String]) -> Self {
        ProofMonitor {
            outer: outer.clone(),
            known_warnings: known_warnings.to_vec(),
            has_solver_ended: AtomicBool::new(false),
            lemmas_behind: Mutex::new(None),
        }
    }

    /// Says that the solver is still running, and has written this much.
    pub fn solving(&self, proof_bytes: u64) {
        self.outer.event(Event::Solving {
            proof_bytes,
            lemmas_behind: self.lemmas_behind.lock().map_or(None, |lemmas| *lemmas),
        });
    }

    /// Lets the check report its own progress from now on.
    pub fn solver_has_ended(&self) {
        self.has_solver_ended.store(true, Relaxed);
    }
}

impl Monitor for ProofMonitor {
    fn progress(&self, activity: &'static str, done: u64, total: Option<u64>) {
        if self.has_solver_ended.load(Relaxed) {
            // A stop is found by `is_cancelled`.
            let _ = self.outer.progress(activity, done, total);
        } else if activity == CHECKING
            && let Ok(mut lemmas) = self.lemmas_behind.lock()
        {
            *lemmas = total.map(|read| read.saturating_sub(done));
        }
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
