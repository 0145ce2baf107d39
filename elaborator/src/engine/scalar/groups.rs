//! What the check of a step with candidates works on. The buffers serve one step after another.

use super::occurrences::Occurrence;
use crate::data::clause::ClauseId;
use crate::data::lit::Lit;

#[derive(Debug, Default)]
pub(super) struct Groups {
    pub(super) candidates: Vec<Occurrence>,
    /// The image of the candidate at hand.
    pub(super) image: Vec<Lit>,
    /// The groups so far, while the prefix is still unknown.
    pub(super) hints: Vec<ClauseId>,
    /// The hashes of the literals that recent conflicts had besides their image's, latest first.
    pub(super) surplus: [u32; 2],
}
