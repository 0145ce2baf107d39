//! Readers and writers: from bytes to steps, and back. `docs/formats.md` has the rules.
//!
//! Each format has a module with its syntax, for reading and for writing. They build on `bytes`,
//! which handles numbers and lists. The `parser` and the `writer` choose the module by the format.
//! The `reader` adds what all formats share: how a proof ends, and a `guess` at why it fails.
//!
//! Reading has two paths. The careful one takes a token at a time, knows the whole format and
//! reports every error. The fast one runs over the buffered bytes, takes only what is plainly
//! right, and stops in front of anything else. So the careful path alone defines the format.

mod bytes;
mod dimacs;
mod drat;
mod frat;
mod guess;
mod lrat;
mod mixed;
mod parser;
mod reader;
pub(crate) mod writer;

pub use dimacs::{DimacsReader, DimacsWriter, Header};
pub use reader::ProofReader;
pub use writer::ProofWriter;
