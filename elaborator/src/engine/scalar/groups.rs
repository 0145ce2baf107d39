//! The buffers for the check of a RAT, PR or SR step, which are reused from step to step.
//!
//! The hints of such a step are a prefix, which all candidates share, and a group for each
//! candidate.

use super::occurrences::Occurrence;
use crate::data::clause::ClauseId;
use crate::data::lit::Lit;

#[derive(Debug, Default)]
pub(super) struct CandidateBuffers {
    pub(super) candidates: Vec<Occurrence>,
    /// The image of the current candidate.
    pub(super) image: Vec<Lit>,
    /// The groups so far, while the prefix is still unknown.
    pub(super) hints: Vec<ClauseId>,
    /// For the two latest conflicts, the hash of the literals that the falsified clause had besides
    /// those of the image. The latest is first.
    pub(super) extra_hashes: [u32; 2],
}
