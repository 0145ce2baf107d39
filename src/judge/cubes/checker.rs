//! The proved checker at work on one certificate, and the receipt that its acceptance earns.
//!
//! The claim is sent before the first byte of the certificate, and the receipt is made from the
//! same values. Untrusted code can only write the certificate.
//!
//! Most cubes have no premises. One job of the proved checker takes any number of those in turn, so
//! it is started, and reads the formula, only once.

use std::io::{self, Write};

use drat2lrat_certified::job::{self, Job, Kind, Reply};
use drat2lrat_elaborator::Format;

use super::cube::{Cube, Subproblem};
use super::receipt::{CubeReceipt, HashedFormula};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::certified::piped::out_of_turn;
use crate::judge::certified::proved::{NAME, ProvedChecker};
use crate::judge::chain::digest::Digest;
use crate::judge::lrat::rules_for;
use crate::judge::open::dimacs_of;
use crate::sys::error::Context;

/// Checks refutations of cubes of one formula, one after the other.
pub struct CubeChecker<'a> {
    formula: &'a HashedFormula,
    control: &'a Control,
    /// A job that has read the formula, and has accepted every cube that it was sent.
    idle: Option<ProvedChecker>,
}

impl<'a> CubeChecker<'a> {
    pub fn new(formula: &'a HashedFormula, control: &'a Control) -> Self {
        CubeChecker {
            formula,
            control,
            idle: None,
        }
    }

    /// Starts on the refutation of a subproblem. `format` is that of the proof from which the
    /// certificate is made.
    pub fn start(&mut self, problem: &Subproblem, format: Format) -> Result<CertificateCheck<'_>> {
        let (formula, control) = (self.formula.input().as_ref(), self.control);
        let (receipt, cube) = (CubeReceipt::new(self.formula, None, problem), &problem.cube);
        // The empty cube would end a job of several cubes.
        if !problem.premises.is_empty() || cube.literals().is_empty() {
            let extra = dimacs_of(&Vec::from_iter(problem.premises.iter().map(Cube::negation)))?;
            let kind = Kind::RefutationWithExtra;
            let proved = start_job(kind, format, cube.literals(), &[formula, &extra], control)?;
            return Ok(CertificateCheck::new(proved, receipt, None));
        }
        let mut proved = match self.idle.take() {
            Some(proved) => proved,
            None => start_job(Kind::Cubes, format, &[], &[formula], control)?,
        };
        send_cube(&mut proved, cube, &[], format)?;
        Ok(CertificateCheck::new(proved, receipt, Some(&mut self.idle)))
    }
}

/// A claim whose certificate is being written to this value. Dropping it ends the check.
pub struct CertificateCheck<'a> {
    proved: ProvedChecker,
    receipt: CubeReceipt,
    /// Whether a write has failed, so that the checker may have got only a part of it.
    is_torn: bool,
    /// Where a job of several cubes waits for the next one.
    idle: Option<&'a mut Option<ProvedChecker>>,
}

impl<'a> CertificateCheck<'a> {
    fn new(
        proved: ProvedChecker,
        receipt: CubeReceipt,
        idle: Option<&'a mut Option<ProvedChecker>>,
    ) -> Self {
        CertificateCheck {
            proved,
            receipt,
            is_torn: false,
            idle,
        }
    }

    /// Starts on the transformation of a formula into a target.
    pub fn of_transformation(
        formula: &HashedFormula,
        target: &HashedFormula,
        format: Format,
        control: &Control,
    ) -> Result<Self> {
        let files = [formula.input().as_ref(), target.input().as_ref()];
        let proved = start_job(Kind::Transformation, format, &[], &files, control)?;
        let receipt = CubeReceipt::new(formula, Some(target), &Subproblem::default());
        Ok(CertificateCheck::new(proved, receipt, None))
    }

    /// The digest that the receipt will have.
    pub fn digest(&self) -> &Digest {
        self.receipt.digest()
    }

    /// Ends the certificate. Returns the receipt, or why the checker refuses.
    pub fn finish(mut self) -> Result<Result<CubeReceipt, String>> {
        if self.is_torn {
            return Err(Error::Program(cannot_write()));
        }
        self.proved.end_section().context(cannot_write)?;
        match (self.proved.reply()?, self.idle) {
            (Reply::Accepted(_), None) => {}
            (Reply::CubeProved, Some(idle)) => *idle = Some(self.proved),
            (Reply::Refused(why) | Reply::Malformed(_, why), _) => return Ok(Err(why)),
            (other, _) => return Err(out_of_turn(&other)),
        }
        Ok(Ok(self.receipt))
    }
}

impl Write for CertificateCheck<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let sent = self.proved.send(bytes).inspect_err(|_| self.is_torn = true);
        sent.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Starts a job, and sends it the DIMACS files that its kind has.
pub(super) fn start_job(
    kind: Kind,
    format: Format,
    assumptions: &[i32],
    files: &[&[u8]],
    control: &Control,
) -> Result<ProvedChecker> {
    let format = rules_for(format);
    let mut proved = ProvedChecker::start(Job { kind, format }, assumptions, control)?;
    (files.iter().try_for_each(|file| proved.send_section(file))).context(cannot_write)?;
    Ok(proved)
}

/// Sends what precedes the certificate of a cube. A premise is the number, from 0, of an earlier
/// cube of the job.
pub(super) fn send_cube(
    proved: &mut ProvedChecker,
    cube: &Cube,
    premises: &[usize],
    format: Format,
) -> Result<()> {
    let rules = rules_for(format).to_string().into_bytes();
    let sections = [job::numbers(cube.literals()), job::numbers(premises), rules];
    let sent = sections.iter().try_for_each(|it| proved.send_section(it));
    Ok(sent.context(cannot_write)?)
}

pub(super) fn cannot_write() -> String {
    format!("cannot write to {NAME}")
}
