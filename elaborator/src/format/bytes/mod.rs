//! What the formats share: from bytes to numbers, and back.

pub(super) mod clues;
pub(super) mod fields;
pub(super) mod lexer;
pub(super) mod lines;
mod lists;
mod plain;
pub(super) mod sink;
pub(super) mod source;
pub(super) mod steps;
