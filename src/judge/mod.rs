//! All that is trusted outside the checker crate: which bytes a checker gets, and its verdict.
//!
//! [`open`] and [`input`] turn what the caller names into plain bytes. [`lrat`] hands them to the
//! checker crate, and through [`certified`] to a formally verified program. [`beside`] does so
//! while untrusted code is still making the certificate. Only from their answers comes a
//! [`Success`](success::Success), which no code outside this folder can make.

pub mod beside;
pub mod certified;
pub(crate) mod chain;
pub mod input;
pub mod lrat;
pub mod open;
pub mod success;
