//! Checking a proof in parts.
