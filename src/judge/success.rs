//! The one value that says that a claim holds.
//!
//! Its constructor is private to `judge`, so the compiler ensures that no other code can declare a
//! proof verified.

use super::certified::certifier::Certifier;

/// A checker has accepted the proof or the model. Only the code that reads a checker's verdict can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Success {
    is_transformation: bool,
    is_model: bool,
    trusted_clauses: u64,
    certified_by: Option<Certifier>,
}

impl Success {
    pub(in crate::judge) fn new(is_transformation: bool, certified_by: Option<Certifier>) -> Self {
        Success {
            is_transformation,
            is_model: false,
            trusted_clauses: 0,
            certified_by,
        }
    }

    /// The success of a checker that has read this number of trusted clauses.
    pub(in crate::judge) fn trusting(self, trusted_clauses: u64) -> Self {
        Success {
            trusted_clauses,
            ..self
        }
    }

    pub(in crate::judge) fn of_model(certified_by: Option<Certifier>) -> Self {
        Success {
            is_model: true,
            ..Success::new(false, certified_by)
        }
    }

    /// Whether it was a model, so that the formula is satisfiable under the assumptions. Only the
    /// functions that take or find a model can give that.
    pub fn is_model(self) -> bool {
        self.is_model
    }

    /// Whether the claim had a target, which is then satisfiable if the formula is. Any other proof
    /// shows that the formula is unsatisfiable under the claim's assumptions and trusted clauses.
    pub fn is_transformation(self) -> bool {
        self.is_transformation
    }

    /// How many trusted clauses the checker has added to the formula. If there are any, the proof
    /// shows nothing about the formula alone.
    pub fn trusted_clauses(self) -> u64 {
        self.trusted_clauses
    }

    /// The formally verified checker that has accepted the proof too.
    pub fn certified_by(self) -> Option<Certifier> {
        self.certified_by
    }
}
