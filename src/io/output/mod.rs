//! Outputs that appear whole or not at all.
//!
//! A [`Destination`] is checked before the work, a [`Sink`] is written to a hidden file beside
//! it, and [`commit()`] renames all [`Finished`] outputs at once. Until then, any way of ending the
//! run removes the hidden file. FIFOs and devices cannot be replaced, and are written in place.

mod commit;
mod destination;
mod fifo;
mod hidden_file;
mod sink;

pub use commit::{Finished, commit, commit_durably, delete_input};
pub(crate) use commit::{sync, sync_folder_of};
pub use destination::Destination;
pub use fifo::wait_for_fifo_readers;
pub(crate) use hidden_file::HIDDEN_PREFIX;
pub use sink::Sink;
