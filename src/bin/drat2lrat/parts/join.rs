//! `join`: from receipts to a verdict.
//!
//! A successful receipt says: if the formula with one digest is satisfiable, so is the formula
//! with another. The verdict rests on nothing but a chain of these, from the user's own formula to
//! the empty clause or the user's own target. So whatever `split` did, and whatever the manifest
//! says, a chain that holds is a proof.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;

use super::digest::Digest;
use super::directory::Directory;
use super::receipt::{Digests, Fault, Receipt, Trust};
use super::{check, in_parallel};
use crate::args::Common;
use crate::certified::Kind;
use crate::files::Files;
use crate::report::{self, Failure, Verdict};

/// The text report lists so many gaps. JSON lists all.
const GAPS_SHOWN: usize = 100;

const EXAMPLES: &str = "\
Examples:
  drat2lrat join formula.cnf parts
  drat2lrat join formula.cnf parts --target simplified.cnf --certified";

/// The arguments of `join`.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Join {
    /// The formula that was split
    #[arg(value_name = "CNF")]
    formula: PathBuf,

    /// The directory of parts
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// Prove a reduction to this formula instead of a refutation
    #[arg(long, value_name = "CNF")]
    target: Option<PathBuf>,

    /// Count only the receipts of a formally verified checker: of any, unless one is named
    #[arg(long, value_name = "CHECKER", require_equals = true)]
    certified: Option<Option<Kind>>,

    #[command(flatten)]
    common: Common,
}

impl Join {
    /// Judges the receipts.
    pub fn run(self) -> Result<Verdict> {
        self.common.start();
        let mut files = Files::default();
        let formula = files.input(&self.formula)?;
        let target = (self.target.as_deref().map(|path| files.input(path))).transpose()?;
        let directory = Directory::open(&self.directory)?;
        let ends = Ends {
            formula: Digest::of(formula.into())?,
            target: target.map(|target| Digest::of(target.into())).transpose()?,
        };
        let trust = match self.certified {
            None => Trust::AnyChecker,
            Some(None) => Trust::AnyCertified,
            Some(Some(kind)) => Trust::Only(kind),
        };
        let threads = self.common.resources.threads();
        Ok(join(&directory, &ends, trust, threads))
    }
}

/// What the user wants the chain to connect.
pub struct Ends {
    pub formula: Digest,
    pub target: Option<Digest>,
}

/// Audits the receipt of each part, in order.
pub fn audit(directory: &Directory, trust: Trust, threads: usize) -> Vec<Result<Digests, Fault>> {
    let parts = Vec::from_iter(directory.parts());
    in_parallel("auditing receipts", &parts, threads, |part| {
        Receipt::audit(directory, part, trust)
    })
}

/// Gives the verdict on a directory, and lists every gap in its chain.
pub fn join(directory: &Directory, ends: &Ends, trust: Trust, threads: usize) -> Verdict {
    let links = report::timed("joining", || audit(directory, trust, threads));
    let (parts, valid) = (links.len(), links.iter().flatten().count());
    report::comment(format_args!(
        "{valid} of {parts} parts have a valid receipt"
    ));
    report::field("parts", parts);
    report::field("valid_receipts", valid);

    let gaps = gaps(links, ends);
    report_gaps(&gaps, directory);
    match gaps[..] {
        [] => Verdict::success(ends.target.is_some()),
        _ => Verdict::NotVerified,
    }
}

/// What keeps the chain from holding at one part.
enum Gap {
    Fault(Fault),
    /// The first part starts from another formula than the user's.
    WrongFormula,
    /// The part does not start where the one before it ends.
    Unlinked,
    /// The last part ends in neither the empty clause nor the user's target.
    WrongEnd,
}

/// Follows the chain. It holds if there is no gap.
fn gaps(links: Vec<Result<Digests, Fault>>, ends: &Ends) -> Vec<(usize, Gap)> {
    let (mut gaps, last) = (Vec::new(), links.len());
    // Unknown only right after a gap.
    let mut reached = Some(ends.formula.clone());
    for (part, link) in (1..).zip(links) {
        match (link, reached.take()) {
            (Err(fault), _) => gaps.push((part, Gap::Fault(fault))),
            (Ok(link), start) => {
                match (start.is_none_or(|start| start == link.formula), part) {
                    (true, _) => {}
                    (false, 1) => gaps.push((part, Gap::WrongFormula)),
                    (false, _) => gaps.push((part, Gap::Unlinked)),
                }
                reached = Some(link.target);
            }
        }
    }
    // The empty clause reaches every target.
    if reached.is_some_and(|end| end != Digest::of_refuted() && Some(end) != ends.target) {
        gaps.push((last, Gap::WrongEnd));
    }
    gaps
}

impl Gap {
    /// The word for it, and the details.
    fn describe(&self) -> (&'static str, String) {
        match self {
            Gap::Fault(Fault::Unchecked) => ("missing", "it has no receipt".into()),
            Gap::Fault(Fault::Unreadable(cause)) => ("damaged", cause.clone()),
            Gap::Fault(Fault::Failed(failure)) => ("failed", failure.to_string()),
            Gap::Fault(Fault::Swapped(other)) => {
                ("stale", format!("its receipt is that of part {other}"))
            }
            Gap::Fault(Fault::Stale(file)) => {
                let file = file.display();
                ("stale", format!("{file} is not the file that was checked"))
            }
            Gap::Fault(Fault::Uncertified(checker)) => {
                ("uncertified", format!("its receipt comes from {checker}"))
            }
            Gap::Unlinked => (
                "stale",
                "it does not start where the one before ends".into(),
            ),
            Gap::WrongFormula => ("foreign", "it does not start from your formula".into()),
            Gap::WrongEnd => {
                let details = "it ends neither in the empty clause nor in the formula of --target";
                ("foreign", details.into())
            }
        }
    }
}

fn report_gaps(gaps: &[(usize, Gap)], directory: &Directory) {
    let mut listed = Vec::new();
    for (index, (part, gap)) in gaps.iter().enumerate() {
        let (status, reason) = gap.describe();
        if index < GAPS_SHOWN {
            report::comment(format_args!("part {part}: {status}: {reason}"));
        } else if index == GAPS_SHOWN {
            let more = gaps.len() - index;
            report::comment(format_args!("and {more} more, which --json lists"));
        }
        listed.push(json!({"part": part, "status": status, "reason": reason}));
    }
    report::field("gaps", listed);

    let failed = gaps.iter().find_map(|(_, gap)| match gap {
        Gap::Fault(Fault::Failed(failure)) => Some(failure),
        _ => None,
    });
    if let Some(failure) = failed {
        failure.report();
        check::qualify(failure, directory);
    } else if let Some((part, _)) = gaps.first() {
        Failure::general(format_args!("the chain of receipts breaks at part {part}")).report();
    }
}
