//! From the receipts of parts to a verdict on the whole.
//!
//! A successful receipt says: if the formula with one digest is satisfiable, so is the formula
//! with another. The verdict rests on nothing but a chain of these, from the user's own formula to
//! the empty clause or the user's own target. So whatever `split` did, and whatever the manifest
//! says, a chain that holds is a proof.

pub mod digest;
pub mod ends;
pub mod gap;
pub mod receipt;

use super::certified::certifier::Certifier;
use super::success::Success;
use crate::text::shortened;
use digest::Digest;
use ends::Ends;
use gap::{Gap, Status};
use receipt::{Receipt, StoredVerdict};

/// Whose receipts count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trust {
    /// The receipts of every checker, our own unverified one included.
    #[default]
    AnyChecker,
    /// The receipts of any formally verified checker.
    AnyCertified,
    /// The receipts of this formally verified checker.
    Only(Certifier),
}

/// One link of the chain: a successful receipt from a checker that counts.
pub struct Link {
    from: Digest,
    to: Digest,
    /// The certified checker that wrote the receipt, if the user has asked for one.
    certified_by: Option<Certifier>,
}

impl Link {
    /// The link that a receipt makes, or the gap that it leaves.
    pub fn of(receipt: Receipt, trust: Trust) -> Result<Link, Gap> {
        let (part, checker) = (receipt.part, receipt.checker);
        if let StoredVerdict::NotVerified { failure } = receipt.verdict {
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
                let reason = format!("its receipt comes from {}", shortened(checker));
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
    // The digest of the formula that the chain has reached. It is unknown only right after a gap.
    let mut reached = Some(ends.formula().clone());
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
    if reached.is_some_and(|end| end != Digest::of_refuted() && Some(&end) != ends.target()) {
        let reason = "it ends neither in the empty clause nor in the formula of --target";
        gaps.push(Gap::new(last, Status::Foreign, reason));
    }
    certifiers.dedup();
    match (&gaps[..], &certifiers[..]) {
        ([], &[the_only]) => Ok(Success::new(ends.target().is_some(), the_only)),
        ([], _) => Ok(Success::new(ends.target().is_some(), None)),
        _ => Err(gaps),
    }
}
