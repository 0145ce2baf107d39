//! What the formats share: from bytes to numbers, and back.
//!
//! A `source` buffers the input. The `lexer` is the careful path over it, and `text` and `binary` are
//! the fast paths. Steps without ids are gathered by the `builder`, and those with ids are read as
//! `fields`. A `sink` turns numbers into bytes.

pub(super) mod binary;
mod block;
pub(super) mod builder;
pub(super) mod clues;
pub(super) mod fields;
pub(super) mod lexer;
pub(super) mod lines;
pub(super) mod sink;
pub(super) mod source;
mod text;
