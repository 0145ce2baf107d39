//! Receipts: what a checker said of a part, and of exactly which bytes.

use std::time::Instant;

use drat2lrat_elaborator::Position;
use serde::{Deserialize, Serialize};

use super::digest::{Digest, HashingReader};
use crate::claim::Claim;
use crate::error::Result;
use crate::failure::{Failure, InvalidStep};
use crate::judge::input::source::Source;
use crate::judge::success::Success;

/// The version of the receipts, and of the directory that holds them.
pub const VERSION: u64 = 1;

/// What `receipt-I.json` holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Receipt {
    version: u64,
    pub part: u32,
    #[serde(flatten)]
    pub(super) verdict: StoredVerdict,
    /// `drat2lrat`, or the name of a certified checker.
    pub(super) checker: String,
    pub sha256: Digests,
    seconds: f64,
}

/// A verdict as a receipt holds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub(super) enum StoredVerdict {
    VerifiedTransformation,
    NotVerified { failure: StoredFailure },
}

/// The digests of the three files of a part, as the checker read them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Digests {
    pub formula: Digest,
    pub proof: Digest,
    pub target: Digest,
}

/// A receipt that waits for its verdict. It hashes the files of a part as the checker reads them.
pub struct PendingReceipt {
    part: u32,
    readers: [HashingReader; 3],
    start: Instant,
}

impl PendingReceipt {
    /// Takes formula, proof and target, and returns the claim that is to be judged.
    pub fn start(part: u32, files: [Source; 3]) -> (Self, Claim<Source>) {
        let [(formula, one), (proof, two), (target, three)] = files.map(HashingReader::on);
        let (readers, start) = ([one, two, three], Instant::now());
        let claim = Claim::of(formula, proof, Some(target));
        (
            PendingReceipt {
                part,
                readers,
                start,
            },
            claim,
        )
    }

    /// Makes the receipt from the verdict on the claim that [`PendingReceipt::start`] returned.
    pub fn finish(self, outcome: Result<Success, Failure>) -> Result<Receipt> {
        let [formula, proof, target] = self.readers.map(HashingReader::finish);
        let certified_by = outcome
            .as_ref()
            .ok()
            .and_then(|success| success.certified_by());
        Ok(Receipt {
            version: VERSION,
            part: self.part,
            verdict: match outcome {
                Ok(_) => StoredVerdict::VerifiedTransformation,
                Err(failure) => StoredVerdict::NotVerified {
                    failure: failure.into(),
                },
            },
            checker: certified_by.map_or("drat2lrat".to_owned(), |by| by.to_string()),
            sha256: Digests {
                formula: formula?,
                proof: proof?,
                target: target?,
            },
            seconds: self.start.elapsed().as_secs_f64(),
        })
    }
}

/// A [`Failure`] as a receipt holds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StoredFailure {
    step: Option<u64>,
    line: Option<u64>,
    byte: Option<u64>,
    lemma: Option<Vec<i32>>,
    reason: String,
}

impl From<Failure> for StoredFailure {
    fn from(Failure { step, reason, .. }: Failure) -> Self {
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
        let step = (stored.step.zip(position)).map(|(number, position)| InvalidStep {
            number,
            position,
            literals: stored.lemma.unwrap_or_default(),
        });
        Failure {
            step,
            ..Failure::general(stored.reason)
        }
    }
}
