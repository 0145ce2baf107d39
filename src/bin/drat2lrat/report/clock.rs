//! The time since the run began.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The first call starts the clock.
pub fn elapsed() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}
