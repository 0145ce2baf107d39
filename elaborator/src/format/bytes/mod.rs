//! What the formats share: from bytes to numbers, and back.

pub(super) mod binary;
mod block;
pub(super) mod clues;
pub(super) mod fields;
pub(super) mod lexer;
pub(super) mod lines;
pub(super) mod sink;
pub(super) mod source;
pub(super) mod steps;
mod text;
