//! The progress bar on standard error: the activity, how far it is, and the time left.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use drat2lrat::sys::cleanup::lock_at_end;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::clock::elapsed;

/// Shorter runs show no bar unless it is forced.
const PATIENCE: Duration = Duration::from_secs(1);

/// How far into the run the bar appears. Unset, it never does.
static DELAY: OnceLock<Duration> = OnceLock::new();
static HIDDEN: AtomicBool = AtomicBool::new(false);
static SHOWN: Mutex<Option<(&str, ProgressBar)>> = Mutex::new(None);

pub(super) fn enable(forced: bool) {
    if forced {
        let _ = DELAY.set(Duration::ZERO);
    } else if io::stderr().is_terminal() {
        let _ = DELAY.set(PATIENCE);
    }
}

/// Says how far an activity is; without a total, in bytes. It is cheap, and any thread may call it.
pub fn show(activity: &'static str, done: u64, total: Option<u64>) {
    if DELAY.get().is_none_or(|&delay| elapsed() < delay) {
        return;
    }
    let Ok(mut shown) = SHOWN.try_lock() else {
        return;
    };
    if HIDDEN.load(Relaxed) {
        return;
    }
    if let Some((_, bar)) = shown.take_if(|(old, bar)| *old != activity || bar.length() != total) {
        bar.finish_and_clear();
    }
    let (_, bar) = shown.get_or_insert_with(|| (activity, new_bar(activity, done, total)));
    bar.set_position(done);
}

fn new_bar(activity: &'static str, done: u64, total: Option<u64>) -> ProgressBar {
    let template = match total {
        Some(_) => "c {msg} [{bar:30}] {percent:>3}%, {eta} left",
        None => "c {msg}: {binary_bytes} in {elapsed}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    // Unlike indicatif's own target for standard error, this one also draws into a file.
    let target = ProgressDrawTarget::term_like_with_hz(Box::new(console::Term::stderr()), 5);
    let bar = ProgressBar::with_draw_target(total, target)
        .with_style(style.progress_chars("=> "))
        .with_message(activity)
        .with_position(done);
    bar.reset_eta();
    bar.tick();
    bar
}

/// Takes the bar off the screen while `print` runs.
pub(super) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    let bar = || Some(SHOWN.lock().ok()?.as_ref()?.1.clone());
    match (!HIDDEN.load(Relaxed)).then(bar).flatten() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Removes the bar for good.
pub fn hide() {
    HIDDEN.store(true, Relaxed);
    if let Some((_, bar)) = lock_at_end(&SHOWN).and_then(|mut shown| shown.take()) {
        bar.finish_and_clear();
    }
}
