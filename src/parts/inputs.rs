//! The start of `split` and `verify --parts`: opening the inputs, and locking the directory.
//!
//! This comes before the splitter, and outside its module, because the verdict of `verify --parts`
//! rests on the right files being opened, and on nothing that the splitter does.

use std::path::Path;

use super::directory::check_count;
use super::split::{Split, SplitOptions, write_parts};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::io::files::Files;
use crate::judge::input::source::Source;
use crate::judge::open;
use crate::work::lock_directory;

/// Writes the parts of a proof to `directory`: all files, or none. They replace an earlier split.
/// If another run is splitting or verifying there, this waits for its end.
///
/// # Errors
///
/// If an input cannot be read or is malformed, the claim has assumptions, a step of GRIT cannot
/// become LRAT, or the directory cannot be written or holds files of the same names.
pub fn split(
    claim: Claim,
    directory: &Path,
    options: &SplitOptions,
    control: &Control,
) -> Result<Split> {
    control.run(|| {
        let (claim, mut files) = open_claim(claim, options, control)?;
        let _lock = lock_directory(directory, "parts", control)?;
        let (split, _) = write_parts(claim, &mut files, directory, options, control)?;
        Ok(split)
    })
}

/// Opens a claim that can be split. Also returns its files, which no part may replace.
pub fn open_claim(
    claim: Claim,
    options: &SplitOptions,
    control: &Control,
) -> Result<(Claim<Source>, Files)> {
    check_count(options.parts).map_err(Error::Usage)?;
    claim.refuse_trusted_file()?;
    if !claim.assumptions.is_empty() {
        let refusal = "parts take no assumptions: their receipts know only the formula's file";
        return Err(Error::Usage(refusal.to_owned()));
    }
    let mut files = Files::new(control.stop());
    Ok((open::open(claim, &mut files, control)?, files))
}
