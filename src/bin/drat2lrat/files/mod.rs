//! The files that a command line names.
//!
//! A command first hands every path to [`Files`], so that a missing input or an impossible output
//! is refused before any work. An [`Input`] then reads as plain bytes, however the file was saved,
//! and a [`Destination`] receives its content whole or not at all.

mod compression;
mod handle;
mod input;
mod output;
pub mod pipe;
mod source;
mod utf16;

use std::fs::Metadata;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

pub use compression::Compression;
pub use input::Input;
pub use output::{Destination, Finished, Output, commit};
pub use source::{Claim, Source};

/// Opens the inputs and outputs of one run, and refuses those that would collide.
#[derive(Default)]
pub struct Files {
    reads_stdin: bool,
    inputs: Vec<Identity>,
    outputs: Vec<Identity>,
}

impl Files {
    /// Opens an input; `-` is standard input. Open all inputs before the first output.
    pub fn input(&mut self, path: &Path) -> Result<Input> {
        if is_standard_stream(path) {
            ensure!(
                !self.reads_stdin,
                "only one input can be standard input; name a file for the others"
            );
            self.reads_stdin = true;
        }
        let input = Input::open(path)?;
        self.inputs.extend(input.identity.clone());
        Ok(input)
    }

    /// Opens the files of a claim. The progress bar follows the formula, and then the proof.
    pub fn claim(&mut self, formula: &Path, proof: &Path, target: Option<&Path>) -> Result<Claim> {
        let mut open =
            |path, activity| anyhow::Ok(Source::from(self.input(path)?.with_progress(activity)));
        Ok(Claim {
            formula: open(formula, "reading the formula")?,
            proof: open(proof, "reading the proof")?,
            target: (target.map(|path| open(path, "reading the target"))).transpose()?,
        })
    }

    /// Makes sure that an output can be written; `-` is standard output.
    pub fn output(&mut self, path: &Path) -> Result<Destination> {
        let name = path.display();
        if let Some(identity) = Identity::of_output(path) {
            if self.inputs.contains(&identity) {
                bail!("cannot write {name}: it is an input of this run");
            }
            if self.outputs.contains(&identity) {
                bail!("cannot write {name}: two outputs name this file");
            }
            self.outputs.push(identity);
        }
        Destination::prepare(path)
    }

    /// Prepares an output that the user need not ask for.
    pub fn optional_output(&mut self, path: Option<&Path>) -> Result<Option<Destination>> {
        path.map(|path| self.output(path)).transpose()
    }
}

/// Whether the path is `-`.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What two names of the same file have in common. Devices have none: they can be shared.
#[derive(Clone, PartialEq)]
enum Identity {
    Existing { device: u64, inode: u64 },
    Planned(PathBuf),
}

impl Identity {
    fn of(metadata: &Metadata) -> Option<Self> {
        (metadata.is_file() || metadata.file_type().is_fifo()).then(|| Identity::Existing {
            device: metadata.dev(),
            inode: metadata.ino(),
        })
    }

    fn of_output(path: &Path) -> Option<Self> {
        if is_standard_stream(path) {
            return Some(Identity::Planned(path.to_owned()));
        }
        match path.metadata() {
            Ok(metadata) => Self::of(&metadata),
            Err(_) => output::resolve(path).ok().map(Identity::Planned),
        }
    }
}
