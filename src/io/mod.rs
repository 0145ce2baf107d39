//! Compression and atomic files.
