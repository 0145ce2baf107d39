//! Receipts: what a checker said of a part, and of exactly which bytes.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueEnum;
use drat2lrat_elaborator::Position;
use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::directory::{Directory, parse_versioned};
use super::json_file;
use crate::certified::Kind;
use crate::files::{self, Input};
use crate::report::{Failure, Step};

/// What `receipt-I.json` holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Receipt {
    pub version: u64,
    pub part: u32,
    #[serde(flatten)]
    pub outcome: Outcome,
    /// See [`checker_name`].
    pub checker: String,
    pub sha256: Digests,
    pub seconds: f64,
}

/// The verdict on a part.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Outcome {
    VerifiedTransformation,
    NotVerified { failure: StoredFailure },
}

/// The three files of a part, as they were read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Digests {
    pub formula: Digest,
    pub proof: Digest,
    pub target: Digest,
}

/// A [`Failure`] as a receipt holds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredFailure {
    step: Option<u64>,
    line: Option<u64>,
    byte: Option<u64>,
    lemma: Option<Vec<i32>>,
    reason: String,
}

impl From<Failure> for StoredFailure {
    fn from(Failure { step, reason }: Failure) -> Self {
        let (line, byte) = match step.as_ref().map(|step| step.position) {
            Some(Position::Line(line)) => (Some(line), None),
            Some(Position::Byte(byte)) => (None, Some(byte)),
            None => (None, None),
        };
        let (step, lemma) = step.map(|step| (step.number, step.literals)).unzip();
        StoredFailure {
            step,
            line,
            byte,
            lemma,
            reason,
        }
    }
}

impl From<StoredFailure> for Failure {
    fn from(stored: StoredFailure) -> Self {
        let position = (stored.line.map(Position::Line)).or(stored.byte.map(Position::Byte));
        Failure {
            step: stored.step.zip(position).map(|(number, position)| Step {
                number,
                position,
                literals: stored.lemma.unwrap_or_default(),
            }),
            reason: stored.reason,
        }
    }
}

/// Whose receipts count.
#[derive(Clone, Copy, Debug)]
pub enum Trust {
    AnyChecker,
    AnyCertified,
    Only(Kind),
}

impl Trust {
    fn accepts(self, checker: &str) -> bool {
        let certified = Kind::from_str(checker, false).ok();
        match self {
            Trust::AnyChecker => true,
            Trust::AnyCertified => certified.is_some(),
            Trust::Only(kind) => certified == Some(kind),
        }
    }
}

/// What receipts call a certified checker, or else our own.
pub fn checker_name(certified: Option<Kind>) -> String {
    certified.map_or("drat2lrat".to_owned(), |kind| kind.to_string())
}

/// Why a part adds no link to the chain.
#[derive(Clone, Debug)]
pub enum Fault {
    /// There is no receipt.
    Unchecked,
    /// The receipt, or a file of the part, cannot be read.
    Unreadable(String),
    /// The receipt is that of another part.
    Swapped(u32),
    /// This file is not the one that was checked.
    Stale(PathBuf),
    Failed(Failure),
    /// This checker's word does not count.
    Uncertified(String),
}

impl Receipt {
    /// Writes the receipt whole or not at all, and so that it survives a power cut.
    pub fn write(&self, directory: &Directory) -> Result<()> {
        let file = json_file(&directory.receipt(self.part), self)?;
        file.sync()?;
        files::commit([file])
    }

    /// The digests of a part whose receipt is a success, counts, and fits the files as they are now.
    pub fn audit(directory: &Directory, part: u32, trust: Trust) -> Result<Digests, Fault> {
        let receipt = Receipt::read(&directory.receipt(part))?;
        if receipt.part != part {
            return Err(Fault::Swapped(receipt.part));
        }
        for (file, checked) in [
            (directory.formula(part - 1), &receipt.sha256.formula),
            (directory.proof(part), &receipt.sha256.proof),
            (directory.formula(part), &receipt.sha256.target),
        ] {
            match Input::open(&file).and_then(|input| Digest::of(input.into())) {
                Ok(digest) if digest == *checked => {}
                Ok(_) => return Err(Fault::Stale(file)),
                Err(error) => return Err(Fault::Unreadable(format!("{error:#}"))),
            }
        }
        match receipt.outcome {
            Outcome::NotVerified { failure } => Err(Fault::Failed(failure.into())),
            _ if !trust.accepts(&receipt.checker) => Err(Fault::Uncertified(receipt.checker)),
            Outcome::VerifiedTransformation => Ok(receipt.sha256),
        }
    }

    fn read(file: &Path) -> Result<Self, Fault> {
        let receipt = match fs::read(file) {
            Ok(json) => parse_versioned(&json),
            Err(error) if error.kind() == ErrorKind::NotFound => return Err(Fault::Unchecked),
            Err(error) => Err(error.into()),
        };
        let name = file.display();
        receipt.map_err(|error| Fault::Unreadable(format!("{name} is no receipt: {error}")))
    }
}
