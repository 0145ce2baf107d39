//! Threads: the one place that starts them, and a way to write their results in order.

pub(crate) mod jobs;
pub(crate) mod ordered;
pub(crate) mod pool;
