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
    certified_by: Option<Certifier>,
}

impl Success {
    pub(in crate::judge) fn new(is_transformation: bool, certified_by: Option<Certifier>) -> Self {
        Success {
            is_transformation,
            is_model: false,
            certified_by,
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
    /// shows that the formula is unsatisfiable under the claim's assumptions.
    pub fn is_transformation(self) -> bool {
        self.is_transformation
    }

    /// The formally verified checker that has accepted the proof too.
    pub fn certified_by(self) -> Option<Certifier> {
        self.certified_by
    }
}
