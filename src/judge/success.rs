//! The one value that says that a claim holds.
//!
//! Its constructor is private to `judge`, so the compiler ensures that no other code can declare a
//! proof verified.

use super::certified::certifier::Certifier;

/// A checker has accepted the proof. Only the code that reads a checker's verdict can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Success {
    is_transformation: bool,
    certified_by: Option<Certifier>,
}

impl Success {
    pub(in crate::judge) fn new(is_transformation: bool, certified_by: Option<Certifier>) -> Self {
        Success {
            is_transformation,
            certified_by,
        }
    }

    /// Whether the claim had a target, which is then satisfiable if the formula is. Otherwise the
    /// formula is unsatisfiable under the claim's assumptions.
    pub fn is_transformation(self) -> bool {
        self.is_transformation
    }

    /// The formally verified checker that has accepted the proof too.
    pub fn certified_by(self) -> Option<Certifier> {
        self.certified_by
    }
}
