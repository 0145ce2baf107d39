//! The verdicts of the backward pass.

use crate::core::Core;
use crate::interface::failure::Failure;
use crate::step::Position;

/// What checking a proof came to.
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome<'a> {
    /// The proof refutes the formula, or reaches the target.
    Verified(Core<'a>),
    /// A lemma is invalid.
    Invalid(Failure),
    /// A clause of the target is neither live at the end nor implied by propagation.
    #[non_exhaustive]
    TargetMissing {
        /// Which clause of the target, counted from 1. It is the first such.
        index: u64,
        /// Where it starts in the target.
        position: Position,
        /// Its literals.
        clause: Vec<i32>,
    },
    /// The proof ends without a conflict, so no lemma was checked.
    NoConflict,
    /// Every lemma is valid, but there is no conflict. Only [`Scope::All`](crate::Scope) says so.
    Derivation,
}
