//! What each of two checkers says about the same proof.

use drat2lrat_checker::{Error, Report, Verdict};

/// What the checker crate says.
pub type Checked = Result<Report, Error>;

pub fn is_success(checked: &Checked) -> bool {
    let verdict = checked.as_ref().map(|report| &report.verdict);
    matches!(verdict, Ok(Verdict::Refuted | Verdict::Transformed))
}

/// What a formally verified checker says. A crash or a lack of memory is an error instead.
#[derive(Debug, PartialEq, Eq)]
pub enum Opinion {
    Accepted,
    /// With the checker's own words, escaped.
    Refused(String),
}
