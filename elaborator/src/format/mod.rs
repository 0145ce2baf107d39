//! Readers for DIMACS and DRAT: bytes in, [`Batch`](crate::Batch)es of steps out.
//!
//! Each reader has two paths. The careful one takes a token at a time, knows the whole format and
//! makes every error. The fast one runs over the buffered bytes, takes only what is plainly
//! right, and stops in front of anything else. So the careful path alone defines the format.

mod binary;
mod detect;
mod dimacs;
mod drat;
mod lexer;
mod lrat;
mod lrat_writer;
mod name;
mod plain;
mod source;
mod steps;
mod writer;

use crate::problem::{Excerpt, Problem};
pub use dimacs::{DimacsReader, Header};
pub use drat::DratReader;
pub use lrat::LratReader;
pub use lrat_writer::LratWriter;
pub use name::{Format, UnknownFormat, Witnesses};
pub(crate) use writer::{CHUNK, push_decimal};
pub use writer::{DimacsWriter, DratWriter};
