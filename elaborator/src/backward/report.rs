//! What a worker tells the others after each leg.

use super::stock::Parcel;
use crate::data::clause::ClauseId;
use crate::interface::options::LaneWidth;

#[derive(Debug, Default)]
pub(super) struct Report {
    /// It has passed the lemmas from here on, or has them in its lanes.
    pub(super) position: ClauseId,
    /// The clauses that it has marked since its last report.
    pub(super) marked: Vec<ClauseId>,
    /// From the keeper.
    pub(super) terrain: Option<Terrain>,
    /// From a scout: what it has found, the work that took, and the instructions of any sweep.
    pub(super) parcel: Option<Parcel>,
    pub(super) work: u64,
    pub(super) lane_width: Option<LaneWidth>,
}

impl Report {
    pub(super) fn at(position: ClauseId) -> Self {
        Report {
            position,
            ..Report::default()
        }
    }
}

/// What a worker's latest lemmas were like.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Terrain {
    /// How many in a thousand it wanted.
    pub(super) density: u64,
    /// Its work for each that nobody had looked at, wanted or not. It is 0 until there is one.
    pub(super) cost: u64,
}
