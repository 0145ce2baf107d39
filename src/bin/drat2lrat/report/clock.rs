//! The time since the run began.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The time since this function was first called.
pub fn elapsed() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}
