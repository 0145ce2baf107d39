//! Stored certificates, checked as one claim with no trust in any receipt.
//!
//! One job of the proved checker gets the formula and then cubes with their certificates. By
//! `refute_cubes_correct`, its success means that the formula is unsatisfiable, whatever cubes and
//! premises it was sent. So the caller may choose those freely, and also the target of a
//! transformation: both jobs get the same bytes of it.

use std::io::{ErrorKind, Read};

use drat2lrat_certified::job::{Kind, Reply};
use drat2lrat_checker::{Input, Statistics};
use drat2lrat_elaborator::Format;

use super::checker::{cannot_write, send_cube, start_job};
use super::cube::Cube;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::certified::certifier::Certifier;
use crate::judge::certified::piped::out_of_turn;
use crate::judge::certified::proved::ProvedChecker;
use crate::judge::input::held::HeldInput;
use crate::judge::input::source::Source;
use crate::judge::success::Success;
use crate::sys::error::{Context, IoError};

/// How many bytes of a certificate are read and sent at a time.
const PIECE: usize = 1 << 16;

/// A certificate in LRAT, LPR or LSR.
pub struct Certificate {
    pub source: Source,
    pub format: Format,
}

/// The proved checker's answer to the certificate of a cube.
pub enum Rechecked<'a> {
    /// The cube is proved, and the check takes another.
    Proved(Recheck<'a>),
    /// The empty cube is proved, so the caller's formula is unsatisfiable. The counts are sums.
    Refuted(Success, Statistics),
    /// The certificate is wrong, as this says.
    Refused(String),
}

/// A check that waits for the next cube.
pub struct Recheck<'a> {
    /// A formula that is satisfiable if the caller's is.
    formula: &'a HeldInput,
    proved: ProvedChecker,
}

impl<'a> Recheck<'a> {
    /// Starts on the cubes of the caller's formula.
    pub fn start(formula: &'a HeldInput, control: &Control) -> Result<Self> {
        let proved = start_job(Kind::Cubes, Format::Lrat, &[], &[formula.as_ref()], control)?;
        Ok(Recheck { formula, proved })
    }

    /// Checks a transformation of the caller's formula, and starts on the cubes of its target. The
    /// inner error says why the transformation is refused.
    pub fn start_after(
        formula: &HeldInput,
        target: &'a HeldInput,
        certificate: Certificate,
        control: &Control,
    ) -> Result<Result<Self, String>> {
        let (kind, files) = (Kind::Transformation, [formula.as_ref(), target.as_ref()]);
        let mut proved = start_job(kind, certificate.format, &[], &files, control)?;
        match reply_to(certificate.source, &mut proved, formula)? {
            Reply::Accepted(_) => Recheck::start(target, control).map(Ok),
            Reply::Refused(why) => Ok(Err(why)),
            other => Err(out_of_turn(&other)),
        }
    }

    /// Checks the next cube. A premise is the number, from 0, of an earlier one.
    pub fn cube(
        mut self,
        cube: &Cube,
        premises: &[usize],
        certificate: Certificate,
    ) -> Result<Rechecked<'a>> {
        send_cube(&mut self.proved, cube, premises, certificate.format)?;
        let reply = reply_to(certificate.source, &mut self.proved, self.formula)?;
        Ok(match reply {
            Reply::CubeProved => Rechecked::Proved(self),
            Reply::Accepted(counts) => {
                Rechecked::Refuted(Success::new(false, Some(Certifier::Coq)), counts)
            }
            Reply::Refused(why) => Rechecked::Refused(why),
            other => return Err(out_of_turn(&other)),
        })
    }
}

/// Sends a certificate, and waits for the reply. Damage to anything but `formula` is a refusal.
fn reply_to(mut source: Source, proved: &mut ProvedChecker, formula: &HeldInput) -> Result<Reply> {
    let mut piece = vec![0; PIECE];
    while proved.is_reading() {
        match source.read(&mut piece) {
            Ok(0) => break,
            Ok(count) => proved.send(&piece[..count]).context(cannot_write)?,
            Err(cause) => match cause.kind() {
                ErrorKind::Interrupted => {}
                ErrorKind::UnexpectedEof | ErrorKind::InvalidData => {
                    return Ok(Reply::Refused(cause.to_string()));
                }
                _ => return Err(IoError::reading(&source.name, cause).into()),
            },
        }
    }
    proved.end_section().context(cannot_write)?;
    match proved.reply()? {
        Reply::Malformed(Input::Formula, problem) => Err(Error::malformed(formula.name(), problem)),
        Reply::Malformed(Input::Target, problem) => {
            Ok(Reply::Refused(format!("its target: {problem}")))
        }
        Reply::Malformed(_, problem) => Ok(Reply::Refused(problem)),
        reply => Ok(reply),
    }
}
