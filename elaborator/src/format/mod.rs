//! Readers and writers: bytes in, batches of steps out, and back. `docs/formats.md` has the rules.
//!
//! Each format has a module with its syntax, for reading and for writing, on top of `bytes`. The
//! public readers of proofs are in `reader`, which adds what they share: how a proof ends, and a
//! `guess` at why it fails.
//!
//! Reading has two paths. The careful one takes a token at a time, knows the whole format and
//! makes every error. The fast one runs over the buffered bytes, takes only what is plainly
//! right, and stops in front of anything else. So the careful path alone defines the format.

mod bytes;
mod dimacs;
mod drat;
mod frat;
mod guess;
mod lrat;
mod reader;
mod syntax;

pub use dimacs::{DimacsReader, DimacsWriter, Header};
pub use drat::DratWriter;
pub use frat::FratWriter;
pub use lrat::LratWriter;
pub use reader::{DratReader, HintedReader, LratReader};
