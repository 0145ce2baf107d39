//! A formally verified checker has the last word.
//!
//! The checker that is proved in Coq is part of this library. `proved` starts it, and `piped` sends
//! it a claim while that is being read. ACL2 and cake_lpr are other programs, and read less. `run`
//! starts them afterwards, on files that are prepared for them.
//!
//! Where the user may be at fault, the checker crate reads the same bytes. So counts, warnings and
//! refusals are the same with and without a verified checker, and name places in the user's files.

pub mod certifier;
mod folder;
mod formula;
pub(super) mod opinion;
pub(super) mod piped;
pub(super) mod program;
pub mod proved;
pub(super) mod run;
