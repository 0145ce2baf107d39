//! The progress bar on standard error: the activity, how far it is, and the time left.
//!
//! On a terminal the bar is redrawn in place. A file or a pipe cannot take text back, so there each
//! state of the bar is a `c` line of its own. A verdict in the same stream then starts its line.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use drat2lrat::cubes::CubeCounts;
use drat2lrat::sys::cleanup::lock_at_end;
use drat2lrat::sys::stdio::Stream;
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};

use super::clock::elapsed;

/// Shorter runs show no bar unless it is forced.
const DELAY_ON_TERMINAL: Duration = Duration::from_secs(1);

/// The one activity whose total grows while it goes on, which must not restart its estimate.
const CUBES: &str = "cubes";

/// How far into the run the bar appears. Unset, it never does.
static DELAY: OnceLock<Duration> = OnceLock::new();
static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());
static HIDDEN: AtomicBool = AtomicBool::new(false);
static SHOWN: Mutex<Option<(&str, ProgressBar)>> = Mutex::new(None);

pub(super) fn enable(forced: bool) {
    if forced {
        let _ = DELAY.set(Duration::ZERO);
    } else if *IS_TERMINAL {
        let _ = DELAY.set(DELAY_ON_TERMINAL);
    }
}

/// Shows how far an activity is. Without a `total`, `done` counts bytes. This is cheap, and any
/// thread may call it.
pub fn show(activity: &'static str, done: u64, total: Option<u64>) {
    show_with(activity, done, total, String::new);
}

/// Shows how much a running solver has written, and how far checking is behind it.
pub(super) fn show_solving(proof_bytes: u64, lemmas_behind: Option<u64>) {
    let behind = |lemmas| format!("; checking is {} lemmas behind", HumanCount(lemmas));
    let remark = || lemmas_behind.map(behind).unwrap_or_default();
    show_with("the solver's proof", proof_bytes, None, remark);
}

/// Shows how the cubes stand. The cover counts as one more piece of work.
pub(super) fn show_cubes(counts: CubeCounts) {
    let (done, open, split) = (counts.done, counts.open, counts.split);
    let remark = || format!("; {done} done, {open} open, {split} split");
    show_with(CUBES, done, Some(counts.total + 1), remark);
}

/// Like [`show`], with a `remark` at the end of the line.
fn show_with(activity: &'static str, done: u64, total: Option<u64>, remark: impl Fn() -> String) {
    if DELAY.get().is_none_or(|&delay| elapsed() < delay) {
        return;
    }
    let Ok(mut shown) = SHOWN.try_lock() else {
        return;
    };
    if HIDDEN.load(Relaxed) {
        return;
    }
    if let (Some((CUBES, bar)), CUBES, Some(total)) = (&*shown, activity, total) {
        bar.set_length(total);
    }
    if let Some((_, bar)) = shown.take_if(|(old, bar)| *old != activity || bar.length() != total) {
        bar.finish_and_clear();
    }
    let (_, bar) = shown.get_or_insert_with(|| (activity, new_bar(activity, done, total)));
    bar.set_position(done);
    let remark = remark();
    if bar.prefix() != remark {
        bar.set_prefix(remark);
    }
}

fn new_bar(activity: &'static str, done: u64, total: Option<u64>) -> ProgressBar {
    let template = match total {
        Some(_) => "c {msg} [{bar:30}] {percent:>3}%, {eta} left{prefix}",
        None => "c {msg}: {binary_bytes} in {elapsed}{prefix}",
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    // indicatif's own target for standard error would ignore `-b` if `TERM` is unset.
    let target = match *IS_TERMINAL {
        true => ProgressDrawTarget::term_like_with_hz(Box::new(console::Term::stderr()), 5),
        false => ProgressDrawTarget::term_like_with_hz(Box::new(LineByLine::default()), 1),
    };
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
    let is_on_screen = *IS_TERMINAL && !HIDDEN.load(Relaxed);
    match is_on_screen.then(bar).flatten() {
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

/// Standard error as a target on which the cursor never moves back.
#[derive(Debug, Default)]
struct LineByLine {
    /// The line that was written last, which is not repeated.
    last: Mutex<String>,
}

impl TermLike for LineByLine {
    /// indicatif writes the bar in one call, and the blanks that fill its line in another.
    fn write_str(&self, text: &str) -> io::Result<()> {
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if text.trim().is_empty() || *last == text {
            return Ok(());
        }
        text.clone_into(&mut last);
        // One write, so that no line of the report gets between the text and its end.
        Stream::Error.write_all(format!("{text}\n").as_bytes())
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.write_str(text)
    }

    fn width(&self) -> u16 {
        100
    }

    fn move_cursor_up(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_down(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_right(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_left(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn clear_line(&self) -> io::Result<()> {
        Ok(())
    }

    fn flush(&self) -> io::Result<()> {
        Ok(())
    }
}
