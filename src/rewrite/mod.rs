//! Proofs written anew: in another format, or in the form that another checker needs.
//!
//! [`walk`] reads the steps of a proof. They pass through [`filter`]s, each of which makes one
//! change, and end in a writer.
//!
//! Nothing here is trusted, and a filter checks only what it needs in order to go on. Whatever is
//! written is judged by a checker that reads the formula for itself.

pub mod clauses;
pub mod drop_ids;
pub mod filter;
pub mod from_grit;
pub mod grit;
pub mod hints;
pub mod normalise;
pub mod number_deletions;
pub mod origins;
pub mod refutation;
pub mod spool;
pub mod to_grit;
pub mod walk;
pub mod witness;
