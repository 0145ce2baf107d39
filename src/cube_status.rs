//! How far a run with cubes has come, as its monitor hears it and as its result has it.

use std::fmt::{self, Display};

/// The numbers of cubes in each state. A cube that the list repeats counts once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CubeCounts {
    /// The cubes that are refuted.
    pub done: u64,
    /// The cubes and covers that are not refuted, and wait for no other cube.
    pub open: u64,
    /// How often a cube or a cover was split.
    pub split: u64,
    /// The cubes among `done` that had a receipt from an earlier run.
    pub resumed: u64,
    /// All cubes, both from the list and from the cuber.
    pub total: u64,
}

/// A cube that is not refuted when the run ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenCube {
    /// Its literals. The cover of the whole list has none.
    pub literals: Vec<i32>,
    /// The number of its `a` line, from 1, unless the cuber has made it.
    pub index: Option<usize>,
    /// Whether it was split, so that only what its parts leave out is open.
    pub is_cover: bool,
    /// Why the attempt on it has failed. `None` if the run ended first.
    pub reason: Option<String>,
}

/// What messages call it, such as `cube 3 (a 1 -2 0)`.
impl Display for OpenCube {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_cover, &self.literals[..]) {
            (true, []) => return f.write_str("the cover"),
            (true, _) => f.write_str("the cover of cube ")?,
            (false, _) => f.write_str("cube ")?,
        }
        if let Some(index) = self.index {
            write!(f, "{index} ")?;
        }
        f.write_str("(a ")?;
        self.literals.iter().try_for_each(|it| write!(f, "{it} "))?;
        f.write_str("0)")
    }
}
