//! What keeps a chain of receipts from holding.

use std::fmt::{self, Display};

use crate::failure::Failure;

/// What is wrong at one part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The part, counted from 1.
    pub part: u32,
    /// The kind of gap.
    pub status: Status,
    /// The details. If the status is [`Status::Failed`], they may name a step.
    pub failure: Failure,
}

impl Gap {
    pub(crate) fn new(part: u32, status: Status, reason: impl Display) -> Self {
        Gap {
            part,
            status,
            failure: Failure::general(reason),
        }
    }
}

/// The kinds of gaps. `Display` gives the name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is no receipt.
    Missing,
    /// The checker refused the part.
    Failed,
    /// A file has changed since the check, or the receipt belongs to another part or split.
    Stale,
    /// The receipt or one of the part's files cannot be read.
    Damaged,
    /// The chain starts from another formula, or ends in another target.
    Foreign,
    /// The receipt comes from another checker than the certified one that was asked for.
    Uncertified,
}

impl Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
