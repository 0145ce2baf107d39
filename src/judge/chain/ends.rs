//! The two ends of a chain of receipts: the digests of the user's formula and target.
//!
//! They are what ties the verdict to the user's files, so only this module can make them, and only
//! from the bytes that it sees being read.

use drat2lrat_checker::{self as checker, Input};

use super::digest::{Digest, HashingReader};
use crate::claim::Claim;
use crate::control::{Control, ODDITIES};
use crate::error::{Error, Result};
use crate::judge::input::source::Source;

/// What the user wants the chain to connect.
pub struct Ends {
    formula: Digest,
    target: Option<Digest>,
}

impl Ends {
    /// Reads both files. Refuses a damaged one, whatever an older checker's receipt says of it.
    pub fn read(formula: Source, target: Option<Source>, control: &Control) -> Result<Self> {
        let read = |source, input| {
            let (mut source, hashing) = HashingReader::on(source);
            let warnings = checker::validate(&mut source, input);
            let name = source.name;
            for warning in warnings.map_err(|error| Error::of_checker(error, &name))? {
                control.warn(ODDITIES, format_args!("{name}: {}", warning.message));
            }
            hashing.finish()
        };
        Ok(Ends {
            formula: read(formula, Input::Formula)?,
            target: (target.map(|target| read(target, Input::Target))).transpose()?,
        })
    }

    pub(super) fn formula(&self) -> &Digest {
        &self.formula
    }

    pub(super) fn target(&self) -> Option<&Digest> {
        self.target.as_ref()
    }
}

/// The ends of a claim that untrusted code is reading. Its files may be pipes, which cannot be read
/// a second time, so they are hashed on their way to that code.
pub struct PendingEnds {
    formula: HashingReader,
    target: Option<HashingReader>,
}

impl PendingEnds {
    /// Takes a claim of which nothing has been read, and returns the one to hand on.
    pub fn start(claim: Claim<Source>) -> (Self, Claim<Source>) {
        let (formula, hashed_formula) = HashingReader::on(claim.formula);
        let (target, hashed_target) = claim.target.map(HashingReader::on).unzip();
        let pending = PendingEnds {
            formula: hashed_formula,
            target: hashed_target,
        };
        let claim = Claim {
            formula,
            target,
            ..claim
        };
        (pending, claim)
    }

    /// Reads whatever has been left unread, so the digests are those of the whole files.
    pub fn finish(self) -> Result<Ends> {
        Ok(Ends {
            formula: self.formula.finish()?,
            target: self.target.map(HashingReader::finish).transpose()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, Read};

    use super::*;

    #[test]
    fn the_ends_are_those_of_the_whole_files_however_much_is_read() {
        let formula = || Source::new("formula", &b"p cnf 1 2\n1 0\n-1 0\n"[..]);
        let target = || Source::new("target", &b"p cnf 1 1\n1 0\n"[..]);
        let expected = Ends::read(formula(), Some(target()), &Control::default()).unwrap();
        for length in [0, 5, 1000] {
            let proof = Source::new("proof", io::empty());
            let (pending, claim) = PendingEnds::start(Claim::of(formula(), proof, Some(target())));
            io::copy(&mut claim.formula.take(length), &mut io::sink()).unwrap();
            let ends = pending.finish().unwrap();
            assert_eq!(ends.formula(), expected.formula());
            assert_eq!(ends.target(), expected.target());
        }
    }
}
