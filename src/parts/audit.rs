//! Which parts have a valid receipt: a success, from a checker that the user accepts, whose
//! digests are those of the part's files as they are now.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::OnceLock;

use super::directory::{Directory, open_file, parse_versioned};
use super::parallel::for_each_part;
use crate::control::Control;
use crate::error::Result;
use crate::judge::chain::digest::Digest;
use crate::judge::chain::gap::{Gap, Status};
use crate::judge::chain::receipt::Receipt;
use crate::judge::chain::{Link, Trust};

/// Audits the receipt of each part, in order.
pub fn audit(
    directory: &Directory,
    trust: Trust,
    control: &Control,
) -> Result<Vec<Result<Link, Gap>>> {
    let digest = |file: &Path| {
        let digest = open_file(file, control).and_then(Digest::of);
        digest.map_err(|error| error.to_string())
    };
    // A formula is the target of one part and the start of the next, and is hashed only once.
    let formulas = vec![OnceLock::new(); 1 + directory.count as usize];
    let parts = Vec::from_iter(directory.parts());
    for_each_part("auditing receipts", &parts, control, |part, _| {
        let receipt = read(directory, part)?;
        let (before, after) = (&formulas[part as usize - 1], &formulas[part as usize]);
        for (file, found, checked) in [
            (directory.formula(part - 1), before, &receipt.sha256.formula),
            (
                directory.proof(part),
                &OnceLock::new(),
                &receipt.sha256.proof,
            ),
            (directory.formula(part), after, &receipt.sha256.target),
        ] {
            let found = found.get_or_init(|| digest(&file)).as_ref();
            if found.map_err(|cause| Gap::new(part, Status::Damaged, cause))? != checked {
                let reason = format!("{} is not the file that was checked", file.display());
                return Err(Gap::new(part, Status::Stale, reason));
            }
        }
        Link::of(receipt, trust)
    })
}

/// Reads the receipt of a part.
fn read(directory: &Directory, part: u32) -> Result<Receipt, Gap> {
    let file = directory.receipt(part);
    let receipt = match fs::read(&file) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => {
            return Err(Gap::new(part, Status::Missing, "it has no receipt"));
        }
        Err(cause) => Err(cause.to_string()),
        Ok(json) => parse_versioned::<Receipt>(&json),
    };
    let (status, reason) = match receipt {
        Ok(receipt) if receipt.part == part => return Ok(receipt),
        Ok(Receipt { part, .. }) => (Status::Stale, format!("its receipt is that of part {part}")),
        Err(why) => (
            Status::Damaged,
            format!("{} is no receipt: {why}", file.display()),
        ),
    };
    Err(Gap::new(part, status, reason))
}
