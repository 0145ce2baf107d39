//! The directory of parts: the names of its files, and its manifest.
//!
//! Part `i` takes `formula-(i-1).cnf` to `formula-i.cnf`. The manifest only says where to look:
//! a wrong one can lose a verdict, but not win one.

use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The version of the manifest, the receipts and the layout.
pub const VERSION: u64 = 1;

/// The most parts in one directory.
pub const MOST_PARTS: u32 = 100_000;

const MANIFEST: &str = "manifest.json";

/// The formula that a refutation ends in.
pub const REFUTED: &str = "p cnf 0 1\n0\n";

/// The format of the parts' proofs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Steps {
    /// DRAT in which every deletion is to be honoured.
    Drat,
    Lrat,
}

/// What `manifest.json` holds.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Manifest {
    version: u64,
    pub parts: u32,
    pub format: Steps,
}

/// A directory of parts, which need not have been written yet.
#[derive(Clone, Debug)]
pub struct Directory {
    path: PathBuf,
    pub manifest: Manifest,
}

impl Directory {
    /// Reads the manifest of an existing directory.
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.join(MANIFEST);
        let read = || {
            let manifest: Manifest = parse_versioned(&fs::read(&file)?)?;
            check_count(manifest.parts).map_err(anyhow::Error::msg)?;
            anyhow::Ok(manifest)
        };
        let name = file.display();
        Ok(Directory {
            manifest: read().with_context(|| format!("{name} is no manifest of parts"))?,
            path: path.to_owned(),
        })
    }

    /// Makes sure that parts can go to `path`, where they may replace earlier parts but nothing else.
    pub fn prepare(path: &Path, parts: u32, format: Steps, inputs: &[&Path]) -> Result<Self> {
        let name = path.display();
        let directory = Directory {
            path: path.to_owned(),
            manifest: Manifest {
                version: VERSION,
                parts,
                format,
            },
        };
        let present = fs::create_dir_all(path).and_then(|()| directory.present_files());
        let present = present.with_context(|| format!("cannot write parts to {name}"))?;
        if let Some(file) = present.first() {
            let file = file.display();
            Directory::open(path).with_context(|| {
                format!("will not replace {file}: remove it, or choose another directory")
            })?;
        }
        let inputs = Vec::from_iter(inputs.iter().filter_map(|path| path.canonicalize().ok()));
        let is_input = |file: &&PathBuf| file.canonicalize().is_ok_and(|f| inputs.contains(&f));
        if let Some(file) = present.iter().find(is_input) {
            bail!(
                "cannot write {}: it is an input of this run",
                file.display()
            );
        }
        Ok(directory)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The numbers of the parts.
    pub fn parts(&self) -> RangeInclusive<u32> {
        1..=self.manifest.parts
    }

    pub fn manifest_file(&self) -> PathBuf {
        self.path.join(MANIFEST)
    }

    /// The formula after so many parts.
    pub fn formula(&self, after: u32) -> PathBuf {
        self.path.join(format!("formula-{after}.cnf"))
    }

    pub fn proof(&self, part: u32) -> PathBuf {
        self.path.join(match self.manifest.format {
            Steps::Drat => format!("part-{part}.drat"),
            Steps::Lrat => format!("part-{part}.lrat"),
        })
    }

    pub fn origins(&self, part: u32) -> PathBuf {
        self.path.join(format!("origins-{part}.bin"))
    }

    pub fn receipt(&self, part: u32) -> PathBuf {
        self.path.join(format!("receipt-{part}.json"))
    }

    /// Removes what an earlier split with more parts, or of another format, has left.
    pub fn remove_leftovers(&self) -> io::Result<()> {
        for file in self.present_files()? {
            let is_current = |part| {
                let files = [Self::formula, Self::proof, Self::origins, Self::receipt];
                part <= self.manifest.parts && files.iter().any(|path| path(self, part) == file)
            };
            if !file.file_name().and_then(part_of).is_none_or(is_current) {
                fs::remove_file(file)?;
            }
        }
        Ok(())
    }

    /// The files that bear one of our names.
    pub fn present_files(&self) -> io::Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for entry in fs::read_dir(&self.path)? {
            let name = entry?.file_name();
            if name == MANIFEST || part_of(&name).is_some() {
                files.push(self.path.join(name));
            }
        }
        Ok(files)
    }
}

/// The number in a name that `split` or `check-part` could have given.
fn part_of(name: &OsStr) -> Option<u32> {
    let (stem, rest) = name.to_str()?.split_once('-')?;
    let (number, extension) = rest.split_once('.')?;
    match (stem, extension) {
        ("formula", "cnf")
        | ("part", "drat" | "lrat")
        | ("origins", "bin")
        | ("receipt", "json") => number
            .parse()
            .ok()
            .filter(|n: &u32| n.to_string() == number),
        _ => None,
    }
}

/// Reads a number of parts, or the number of one.
pub fn parse_count(text: &str) -> Result<u32, String> {
    check_count(text.parse().unwrap_or(0))
}

fn check_count(count: u32) -> Result<u32, String> {
    match count {
        1..=MOST_PARTS => Ok(count),
        _ => Err(format!("parts are counted from 1 to {MOST_PARTS}")),
    }
}

/// Parses a manifest or a receipt. The version comes first, as it decides what the rest means.
pub fn parse_versioned<T: DeserializeOwned>(json: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let Versioned { version } = serde_json::from_slice(json)?;
    ensure!(
        version == VERSION,
        "its format has version {version}, and this drat2lrat reads version {VERSION}"
    );
    Ok(serde_json::from_slice(json)?)
}
