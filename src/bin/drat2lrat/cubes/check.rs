//! `check CNF DIR`.

use std::path::Path;

use anyhow::Result;
use drat2lrat::{Control, Input, cubes};

use crate::report::{self, Verdict};

/// Checks the certificates that `solve --cubes --keep` has stored.
pub fn check_directory(formula: Input, directory: &Path, control: &Control) -> Result<Verdict> {
    let checked = cubes::check(formula, directory, control)?;
    if checked.is_transformed {
        report::comment("the proved checker accepted the transformation");
    }
    report::comment(format_args!(
        "the proved checker accepted {} certificates of cubes and covers; no receipt is trusted",
        checked.certificates
    ));
    report::field("transformation", checked.is_transformed);
    report::field("certificates", checked.certificates);
    Ok(report::outcome(&checked.report))
}
