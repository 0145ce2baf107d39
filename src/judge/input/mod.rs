//! From a stored file to the bytes that a checker reads.
//!
//! A wrong or missing byte in a formula changes what is proved, so all of this is trusted. The rule
//! throughout is that a stream ends only where its file really does: a cut, damage, or a thread that
//! went away is an error.

mod decode;
mod decompress;
pub(crate) mod held;
mod lookahead;
mod lz4;
mod magic;
pub mod pipe;
pub mod source;
#[cfg(test)]
mod tests;
mod utf16;
