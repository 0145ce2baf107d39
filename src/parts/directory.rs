//! The directory of parts: the names of its files, and its manifest.
//!
//! Part `i` takes `formula-(i-1).cnf` to `formula-i.cnf`. The manifest only says where to look:
//! a wrong one can make a valid proof fail, but never an invalid one pass.

use std::ffi::OsStr;
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{fs, io};

use drat2lrat_elaborator::Format;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::io::output::Finished;
use crate::judge::chain::receipt::VERSION;
use crate::judge::input::source::Source;
use crate::rewrite::spool::Draft;
use crate::sys::error::Context;
use crate::text::shortened;

/// The most parts in one directory.
pub const MOST_PARTS: u32 = 100_000;

/// Raise this when `split` comes to write other bytes for the same inputs.
const SPLITTER: u32 = 2;

const MANIFEST: &str = "manifest.json";

/// What `manifest.json` holds.
#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u64,
    parts: u32,
    format: String,
    #[serde(default)]
    splitter: u32,
}

/// A directory of parts, which need not have been written yet.
#[derive(Clone, Debug)]
pub struct Directory {
    path: PathBuf,
    /// The number of parts.
    pub count: u32,
    /// The format of the parts' proofs, in which every deletion is to be honoured.
    pub format: Format,
    splitter: u32,
}

impl Directory {
    pub fn new(path: &Path, count: u32, format: Format) -> Self {
        Directory {
            path: path.to_owned(),
            count,
            format,
            splitter: SPLITTER,
        }
    }

    /// Reads the manifest of an existing directory.
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.join(MANIFEST);
        let read = || {
            let json = fs::read(&file).map_err(|cause| cause.to_string())?;
            let manifest: Manifest = parse_versioned(&json)?;
            let format = format_named(&manifest.format);
            let format = format.ok_or_else(|| {
                format!("no part has the format {:?}", shortened(&manifest.format))
            })?;
            Ok(Directory {
                splitter: manifest.splitter,
                ..Directory::new(path, check_count(manifest.parts)?, format)
            })
        };
        let name = file.display();
        read().map_err(|why: String| Error::Usage(format!("{name} is no manifest of parts: {why}")))
    }

    /// Makes sure that parts can go to `path`, where they may replace earlier parts but nothing
    /// else. Returns the earlier ones.
    pub fn prepare(path: &Path, inputs: &mut Files) -> Result<Option<Self>> {
        let present =
            present_files(path).context(|| format!("cannot write parts to {}", path.display()))?;
        let Some(first) = present.first().map(|file| file.display()) else {
            return Ok(None);
        };
        let which = match present.len() - 1 {
            0 => "it".to_owned(),
            others => format!("it and the {others} other files with the names of parts"),
        };
        let refusal =
            format!("will not replace {first}: remove {which}, or choose another directory");
        let earlier = Directory::open(path).map_err(|error| error.within(refusal))?;
        for file in present.iter().filter(|file| file.is_file()) {
            inputs.output(file)?;
        }
        Ok(Some(earlier))
    }

    /// Whether `other` has as many parts in the same format, but comes from a release that cuts the
    /// same proof at other steps.
    pub fn is_cut_unlike(&self, other: &Directory) -> bool {
        (self.format, self.count) == (other.format, other.count) && self.splitter != other.splitter
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The numbers of the parts.
    pub fn parts(&self) -> RangeInclusive<u32> {
        1..=self.count
    }

    /// The file of the formula after the part with this number. With 0, the user's formula.
    pub fn formula(&self, after: u32) -> PathBuf {
        self.path.join(format!("formula-{after}.cnf"))
    }

    pub fn proof(&self, part: u32) -> PathBuf {
        (self.path).join(format!("part-{part}.{}", self.format.name()))
    }

    pub fn origins(&self, part: u32) -> PathBuf {
        self.path.join(format!("origins-{part}.bin"))
    }

    pub fn receipt(&self, part: u32) -> PathBuf {
        self.path.join(format!("receipt-{part}.json"))
    }

    pub fn write_manifest(&self, control: &Control) -> Result<Finished> {
        let manifest = Manifest {
            version: VERSION,
            parts: self.count,
            format: self.format.name().to_owned(),
            splitter: self.splitter,
        };
        write_json(&self.path.join(MANIFEST), &manifest, control)
    }

    /// How many of `parts`, which are in ascending order, have a receipt, valid or not.
    pub fn count_receipts(&self, parts: &[u32]) -> usize {
        let is_one = |file: &&PathBuf| {
            let part = file.file_name().and_then(part_of);
            part.is_some_and(|i| parts.binary_search(&i).is_ok() && **file == self.receipt(i))
        };
        present_files(&self.path).map_or(0, |files| files.iter().filter(is_one).count())
    }

    /// Removes what an earlier split with more parts, or of another format, has left.
    pub fn remove_leftovers(&self) -> io::Result<()> {
        for file in present_files(&self.path)? {
            let is_current = |part| {
                let files = [Self::formula, Self::proof, Self::origins, Self::receipt];
                part <= self.count && files.iter().any(|path| path(self, part) == file)
            };
            if !file.file_name().and_then(part_of).is_none_or(is_current) {
                fs::remove_file(file)?;
            }
        }
        Ok(())
    }
}

/// Opens a file of a directory.
pub fn open_file(path: &Path, control: &Control) -> Result<Source> {
    Ok(Source::open(path, &mut Files::new(control.stop()))?)
}

/// The files in a directory whose names `split` or `check-part` could have given.
fn present_files(path: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        let name = entry?.file_name();
        if name == MANIFEST || part_of(&name).is_some() {
            files.push(path.join(name));
        }
    }
    Ok(files)
}

/// The number in a name that `split` or `check-part` could have given.
fn part_of(name: &OsStr) -> Option<u32> {
    let (stem, rest) = name.to_str()?.split_once('-')?;
    let (digits, suffix) = rest.split_once('.')?;
    let is_ours = match (stem, suffix) {
        ("formula", "cnf") | ("origins", "bin") | ("receipt", "json") => true,
        _ => stem == "part" && format_named(suffix).is_some(),
    };
    (digits.parse().ok()).filter(|number: &u32| is_ours && number.to_string() == digits)
}

/// A format that parts may have.
fn format_named(name: &str) -> Option<Format> {
    let is_for_parts = |format: &Format| format.is_certificate() || !format.has_ids();
    Format::from_suffix(name).filter(|format| format.name() == name && is_for_parts(format))
}

/// Checks a number of parts.
pub fn check_count(count: u32) -> Result<u32, String> {
    match count {
        1..=MOST_PARTS => Ok(count),
        _ => Err(format!("parts are counted from 1 to {MOST_PARTS}")),
    }
}

/// Writes a manifest or a receipt, which is then still to be committed.
pub fn write_json(path: &Path, content: &impl Serialize, control: &Control) -> Result<Finished> {
    let mut file = Draft::create(path, control)?;
    serde_json::to_writer_pretty(&mut file, content).map_err(io::Error::from)?;
    writeln!(file)?;
    file.finish()
}

/// Parses a manifest or a receipt. The version comes first, as it decides what the rest means.
pub fn parse_versioned<T: DeserializeOwned>(json: &[u8]) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let parsed = match serde_json::from_slice(json) {
        Ok(Versioned { version: VERSION }) => serde_json::from_slice(json),
        Ok(Versioned { version }) => {
            let ours = format!("this drat2lrat reads version {VERSION}");
            return Err(format!("its format has version {version}, and {ours}"));
        }
        Err(error) => Err(error),
    };
    parsed.map_err(|error| {
        // The message may quote a string of any length, and ends in the place.
        let message = error.to_string();
        match message.rsplit_once(" at line ") {
            Some((cause, place)) => format!("{} at line {place}", shortened(cause)),
            None => shortened(message),
        }
    })
}
