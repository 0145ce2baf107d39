//! The commands for cube-and-conquer: `solve --cubes`, `check` on a directory, and `solve-batch`.

mod batch;
mod check;
mod solve;

pub use batch::SolveBatch;
pub use check::check_directory;
pub use solve::InCubes;
