//! What passes between a caller and any stage: options, progress, warnings, verdicts and errors.

pub(crate) mod error;
pub(crate) mod failure;
pub(crate) mod monitor;
pub(crate) mod options;
pub(crate) mod tuning;
pub(crate) mod warning;
