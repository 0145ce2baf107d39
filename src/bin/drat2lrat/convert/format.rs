//! The formats of proofs, and how the name of a file tells them.

use std::fmt;
use std::path::Path;

use clap::ValueEnum;

use crate::files::Compression;

/// A format of proofs. Text or binary is a separate matter, which the content tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Drat,
    Lrat,
    Grit,
}

impl Format {
    /// The format that a name ends in, before any compression suffix.
    pub fn of_name(path: &Path) -> Option<Self> {
        let bare = match Compression::of_name(path) {
            Some(_) => Path::new(path.file_stem()?),
            None => path,
        };
        Format::from_str(bare.extension()?.to_str()?, true).ok()
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Format::Drat => "DRAT",
            Format::Lrat => "LRAT",
            Format::Grit => "GRIT",
        })
    }
}
