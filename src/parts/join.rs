//! `join`: the verdict on a directory.

use std::path::Path;

use drat2lrat_elaborator::Format;

use super::audit::audit;
use super::directory::Directory;
use crate::claim::Input;
use crate::control::Control;
use crate::error::Result;
use crate::failure::Failure;
use crate::io::files::Files;
use crate::judge::chain::ends::Ends;
use crate::judge::chain::gap::{Gap, Status};
use crate::judge::chain::{self, Trust};
use crate::judge::input::source::Source;
use crate::judge::success::Success;

/// What [`join`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the chain may be broken"]
pub struct Joined {
    /// The verdict. A failure is that of the first part that has failed, or else the first gap.
    pub outcome: Result<Success, Failure>,
    /// How many parts there are.
    pub parts: u32,
    /// The format of the parts.
    pub format: Format,
    /// How many parts have a valid receipt.
    pub valid_receipts: usize,
    /// All that keeps the chain from holding.
    pub gaps: Vec<Gap>,
}

/// Checks that the receipts in `directory` form a chain from `formula` to the empty clause, or to
/// `target`. It runs no checker.
///
/// # Errors
///
/// If the formula or the target cannot be read or is malformed, or there is no manifest.
pub fn join(
    formula: Input,
    target: Option<Input>,
    directory: &Path,
    trust: Trust,
    control: &Control,
) -> Result<Joined> {
    control.run(|| {
        let mut files = Files::new(control.stop());
        let formula = Source::open(formula, &mut files)?;
        let target = (target.map(|target| Source::open(target, &mut files))).transpose()?;
        let directory = Directory::open(directory)?;
        let ends = Ends::read(formula, target, control)?;
        between(&ends, &directory, trust, control)
    })
}

/// Follows the receipts of an open directory from one of the ends to the other.
pub fn between(
    ends: &Ends,
    directory: &Directory,
    trust: Trust,
    control: &Control,
) -> Result<Joined> {
    let links = control.timed("joining", || audit(directory, trust, control))?;
    let valid_receipts = links.iter().flatten().count();
    let (outcome, gaps) = match chain::follow(links, ends) {
        Ok(success) => (Ok(success), Vec::new()),
        Err(gaps) => (Err(first_failure(&gaps)), gaps),
    };
    Ok(Joined {
        outcome,
        parts: directory.count,
        format: directory.format,
        valid_receipts,
        gaps,
    })
}

/// The failure of the first part that has failed, or else the place of the first gap.
fn first_failure(gaps: &[Gap]) -> Failure {
    match gaps.iter().find(|gap| gap.status == Status::Failed) {
        Some(gap) => gap.failure.clone(),
        None => Failure::general(format_args!(
            "the chain of receipts breaks at part {}",
            gaps[0].part
        )),
    }
}
