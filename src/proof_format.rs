//! The one place that decides in which format a proof is read.
//!
//! A format that the caller names is final. Otherwise the suffix of the file's name decides, and
//! without a known suffix the call's default does. Solvers often write DRAT to a file that is named
//! for LRAT, so a suffix that promises ids can be checked against the start of the proof.

use std::path::Path;
use std::{io, mem};

use drat2lrat_elaborator::Format;

use crate::io::compression::Compression;
use crate::judge::input::source::Source;

/// The format of a proof, as far as it is known before the first byte is read.
#[derive(Clone, Copy, Debug)]
pub struct FormatChoice {
    pub format: Format,
    /// Whether the caller has not named it, so that the start of the proof may overrule it.
    pub is_guess: bool,
}

impl FormatChoice {
    /// The format that is `given`, or that of the proof's `name`, or DRAT.
    pub fn new(given: Option<Format>, name: &str) -> Self {
        FormatChoice::with_default(given, name, Format::Drat)
    }

    pub fn with_default(given: Option<Format>, name: &str, default: Format) -> Self {
        FormatChoice {
            format: given.or_else(|| format_of_name(name)).unwrap_or(default),
            is_guess: given.is_none(),
        }
    }

    /// The final format. If it is a guess that promises ids, this reads the start of the proof,
    /// which the source then gives again.
    ///
    /// The elaborator does the same by itself, once it has read the formula: the writer of two
    /// pipes may not start on the proof before that.
    pub fn confirm(self, proof: &mut Source) -> Format {
        if !(self.is_guess && self.format.has_ids()) {
            return self.format;
        }
        let name = proof.name.clone();
        let unread = mem::replace(proof, Source::new("", io::empty()));
        let (format, whole) = self.format.confirm(unread);
        *proof = Source::new(name, whole);
        format
    }
}

/// The format that a name ends in, before any suffix of a compression.
fn format_of_name(name: &str) -> Option<Format> {
    let path = Path::new(name);
    let bare = match Compression::of_name(path) {
        Some(_) => Path::new(path.file_stem()?),
        None => path,
    };
    Format::from_suffix(bare.extension()?.to_str()?)
}
