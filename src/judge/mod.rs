//! The trusted code outside the checker crate: which bytes a checker gets, and what it answered.
//!
//! `open` and `input` turn what the caller names into plain bytes, and `files` puts them in order.
//! In `lrat`, a `Judge` hands them to the checker crate, and through `certified` to a formally
//! verified program. `running_check` does that on a thread, while untrusted code is still making
//! the certificate. `chain` joins the verdicts on the parts of a proof. `model` has a model checked.
//! `cubes` joins the refutations of cubes.
//!
//! Two invariants hold. No code outside this folder can make a `Success`. And this folder imports
//! from the elaborator only what `docs/trust.md` lists, which `tests/imports` enforces.

pub(crate) mod certified;
pub(crate) mod chain;
pub(crate) mod cubes;
mod files;
pub mod input;
pub(crate) mod lrat;
pub(crate) mod model;
pub(crate) mod open;
pub(crate) mod running_check;
pub(crate) mod success;
