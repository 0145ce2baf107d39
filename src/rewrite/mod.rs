//! Proofs written anew: in another format, or in the form that another checker needs.
//!
//! Nothing here is trusted, and a rewriting checks only what it needs in order to go on. Whatever
//! it writes is judged by a checker that reads the formula for itself.

pub mod clauses;
pub mod frat;
pub mod grit;
pub mod hints;
pub mod lrat;
pub mod normalise;
pub mod origins;
pub mod recode;
pub mod spool;
pub mod walk;
pub mod witness;
