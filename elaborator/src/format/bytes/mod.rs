//! What the formats share: from bytes to numbers, and back.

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
