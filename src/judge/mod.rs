//! All that is trusted outside the checker crate: which bytes a checker gets, and its verdict.
//!
//! `open` and `input` turn what the caller names into plain bytes. `lrat` hands them to the checker
//! crate, and through `certified` to a formally verified program. `beside` does so while untrusted
//! code is still making the certificate, and `chain` joins the verdicts on parts. Only from these
//! comes a `Success`, which no code outside this folder can make.

pub(crate) mod beside;
pub(crate) mod certified;
pub(crate) mod chain;
pub mod input;
pub(crate) mod lrat;
pub(crate) mod open;
pub(crate) mod success;
