//! A formally verified checker, which is another program, has the last word.
//!
//! Our own checker still reads the inputs, and each byte that it reads is copied for the certified
//! one. So counts, warnings and refusals are the same with and without it, and name places in the
//! user's files. Only a success needs the other program's success line.
//!
//! The Coq checker reads all that ours does, and gets the proof through a pipe as it arrives. ACL2
//! and cake_lpr are stricter. They run afterwards, on files that are prepared for them.

pub mod certifier;
mod folder;
mod formula;
pub(super) mod program;
pub(super) mod run;
