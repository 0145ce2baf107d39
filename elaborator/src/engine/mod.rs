//! The engines answer one question: given these lemmas, which hints justify them?
//!
//! They see the proof a window at a time, from its end to its start. Each reads the proof log for
//! itself and only when it is asked, so an idle engine costs nothing.

mod arena;
pub(crate) mod hint_batch;
pub(crate) mod lanes;
pub(crate) mod scalar;
pub(crate) mod ticks;
