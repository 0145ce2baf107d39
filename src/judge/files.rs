//! The files of a claim, in the order in which a checker reads them.
//!
//! Between formula and proof there is at most one more: the target, or the trusted clauses. This
//! module is the one place that says which it is, for the checker crate and the proved checker alike.

use std::io::Read;

use drat2lrat_certified::job::Kind;
use drat2lrat_checker::{self as checker, Options};

use super::input::source::Source;
use crate::claim::Claim;
use crate::error::Result;

/// What a checker reads, through readers of the type `R`.
pub struct CheckerFiles<R> {
    pub kind: Kind,
    pub formula: R,
    /// The target of a transformation, or the trusted clauses of a refutation with extra clauses.
    pub second: Option<R>,
    pub proof: R,
}

impl<'a> CheckerFiles<&'a mut Source> {
    pub fn of(claim: &'a mut Claim<Source>) -> Self {
        let (kind, second) = match (&mut claim.target, &mut claim.trusted) {
            (Some(target), _) => (Kind::Transformation, Some(target)),
            (None, Some(trusted)) => (Kind::RefutationWithExtra, Some(trusted)),
            (None, None) => (Kind::Refutation, None),
        };
        CheckerFiles {
            kind,
            formula: &mut claim.formula,
            second,
            proof: &mut claim.proof,
        }
    }
}

impl<R: Read> CheckerFiles<R> {
    /// Puts another reader around each file. `wrap` is told which one it is, by the name that the
    /// checker crate has for it: the second file is its target.
    pub fn wrapped<W>(
        self,
        mut wrap: impl FnMut(R, checker::Input) -> Result<W>,
    ) -> Result<CheckerFiles<W>> {
        Ok(CheckerFiles {
            kind: self.kind,
            formula: wrap(self.formula, checker::Input::Formula)?,
            second: (self.second.map(|it| wrap(it, checker::Input::Target))).transpose()?,
            proof: wrap(self.proof, checker::Input::Proof)?,
        })
    }

    /// Runs the checker crate.
    pub fn check(&mut self, options: &Options) -> Result<checker::Report, checker::Error> {
        let (formula, proof) = (&mut self.formula, &mut self.proof);
        match (self.kind, &mut self.second) {
            (Kind::RefutationWithExtra, Some(trusted)) => {
                checker::check_with_extra(formula, trusted, proof, options)
            }
            (_, target) => {
                let target = target.as_mut().map(|target| target as &mut dyn Read);
                checker::check_with(formula, proof, target, options)
            }
        }
    }

    /// The files in the order in which they are read.
    pub fn in_order(self) -> impl Iterator<Item = R> {
        let files = [Some(self.formula), self.second, Some(self.proof)];
        files.into_iter().flatten()
    }
}
