//! From the receipts of parts to a verdict on the whole.
//!
//! A successful receipt says: if the formula with one digest is satisfiable, so is the formula
//! with another. The verdict rests on nothing but a chain of these, from the user's own formula to
//! the empty clause or the user's own target. So whatever `split` did, and whatever the manifest
//! says, a chain that holds is a proof.

pub mod digest;
pub mod gap;
pub mod receipt;

use drat2lrat_checker::{self as checker, Input};

use super::certified::certifier::Certifier;
use super::input::source::Source;
use super::success::Success;
use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use digest::{Digest, Tap};
use gap::{Gap, Status};
use receipt::{Receipt, Verdict};

/// Whose receipts count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trust {
    /// Those of our own checker too.
    #[default]
    AnyChecker,
    /// Those of the formally verified checkers.
    AnyCertified,
    /// Those of this one.
    Only(Certifier),
}

/// What the user wants the chain to connect.
pub struct Ends {
    pub formula: Digest,
    pub target: Option<Digest>,
}

impl Ends {
    /// Refuses a damaged formula or target, whatever an older checker's receipt says of it.
    pub fn read(formula: Source, target: Option<Source>, control: &Control) -> Result<Self> {
        let read = |source, input| {
            let (mut source, tap) = Tap::on(source);
            let warnings = checker::validate(&mut source, input);
            let name = source.name;
            for warning in warnings.map_err(|error| Error::of_checker(error, &name))? {
                control.warn(ODDITIES, format_args!("{name}: {}", warning.message));
            }
            tap.finish()
        };
        Ok(Ends {
            formula: read(formula, Input::Formula)?,
            target: (target.map(|target| read(target, Input::Target))).transpose()?,
        })
    }
}

/// A receipt that is a success, and counts.
pub struct Link {
    from: Digest,
    to: Digest,
    /// Only where the trust asks for one.
    certified_by: Option<Certifier>,
}

impl Link {
    pub fn of(receipt: Receipt, trust: Trust) -> Result<Link, Gap> {
        let (part, checker) = (receipt.part, receipt.checker);
        if let Verdict::NotVerified { failure } = receipt.verdict {
            let (status, failure) = (Status::Failed, failure.into());
            return Err(Gap {
                part,
                status,
                failure,
            });
        }
        let certifier = Certifier::from_name(&checker);
        let certified_by = match (trust, certifier) {
            (Trust::AnyChecker, _) => None,
            (Trust::AnyCertified, Some(by)) => Some(by),
            (Trust::Only(wanted), Some(by)) if by == wanted => Some(by),
            _ => {
                let reason = format_args!("its receipt comes from {checker}");
                return Err(Gap::new(part, Status::Uncertified, reason));
            }
        };
        Ok(Link {
            from: receipt.sha256.formula,
            to: receipt.sha256.target,
            certified_by,
        })
    }
}

/// Follows the links of the parts 1, 2, …. The chain holds if there is no gap.
pub fn follow(links: Vec<Result<Link, Gap>>, ends: &Ends) -> Result<Success, Vec<Gap>> {
    let (mut gaps, mut certifiers, last) = (Vec::new(), Vec::new(), links.len() as u32);
    // Unknown only right after a gap.
    let mut reached = Some(ends.formula.clone());
    for (part, link) in (1..).zip(links) {
        match (link, reached.take()) {
            (Err(gap), _) => gaps.push(gap),
            (Ok(link), start) => {
                if start.is_some_and(|start| start != link.from) {
                    let (status, reason) = match part {
                        1 => (Status::Foreign, "it does not start from your formula"),
                        _ => (Status::Stale, "it does not start where the one before ends"),
                    };
                    gaps.push(Gap::new(part, status, reason));
                }
                reached = Some(link.to);
                certifiers.push(link.certified_by);
            }
        }
    }
    // The empty clause reaches every target.
    if reached.is_some_and(|end| end != Digest::of_refuted() && Some(end) != ends.target) {
        let reason = "it ends neither in the empty clause nor in the formula of --target";
        gaps.push(Gap::new(last, Status::Foreign, reason));
    }
    certifiers.dedup();
    match (&gaps[..], &certifiers[..]) {
        ([], &[the_only]) => Ok(Success::new(ends.target.is_some(), the_only)),
        ([], _) => Ok(Success::new(ends.target.is_some(), None)),
        _ => Err(gaps),
    }
}
