//! The commands that check a proof in parts.

mod check;
mod count;
mod join;
mod outcome;
mod split;
mod verify;

pub use check::CheckPart;
pub use join::Join;
pub use split::Split;
pub use verify::InParts;
