//! A claim goes to the checker that is proved in Coq, byte for byte as it is read.

use std::cell::RefCell;
use std::io::{self, Read};

use drat2lrat_certified::job::{Job, Kind, Reply};
use drat2lrat_checker::{Input, Options, Statistics};

use super::opinion::{Checked, Opinion, is_success};
use super::proved::{NAME, ProvedChecker};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::files::CheckerFiles;
use crate::judge::input::source::Source;
use crate::sys::error::Context;

/// How many bytes are read and sent at a time.
const PIECE: usize = 1 << 17;

/// Runs the checker crate and the proved checker side by side. Returns what the first says and, if
/// and only if it accepts, what the second does.
pub fn check_with_both(
    claim: &mut Claim<Source>,
    options: &Options,
    control: &Control,
) -> Result<(Checked, Option<Opinion>)> {
    let files = CheckerFiles::of(claim);
    let proved = RefCell::new(start(files.kind, options, control)?);
    let mut files = files.wrapped(|source, _| Ok(Forwarded::new(source, &proved)))?;

    // It reads the formula and then any second file to their ends, which is the order of the sections.
    let ours = files.check(options);
    if !is_success(&ours) {
        return Ok((ours, None));
    }
    files
        .proof
        .end()
        .context(|| format!("cannot write to {NAME}"))?;
    let opinion = match proved.into_inner().reply()? {
        Reply::Accepted(_) => Opinion::Accepted,
        Reply::Refused(why) | Reply::Malformed(_, why) => {
            Opinion::Refused(format!("{NAME} refuses the proof: {why:?}"))
        }
        other => return Err(out_of_turn(&other)),
    };
    Ok((ours, Some(opinion)))
}

/// Runs the proved checker alone. Returns how much it has accepted, or why it refuses.
pub fn check_alone(
    claim: &mut Claim<Source>,
    options: &Options,
    control: &Control,
) -> Result<Result<Statistics, String>> {
    let files = CheckerFiles::of(claim);
    let proved = RefCell::new(start(files.kind, options, control)?);
    let mut piece = vec![0; PIECE];
    for source in files.in_order() {
        let name = source.name.clone();
        let mut source = Forwarded::new(source, &proved);
        while !source.has_ended && proved.borrow().is_reading() {
            match source.read(&mut piece) {
                Err(cause) if cause.kind() != io::ErrorKind::Interrupted => {
                    return Err(Error::io(format_args!("cannot read {name}"), cause));
                }
                _ => {}
            }
        }
    }
    match proved.into_inner().reply()? {
        Reply::Accepted(statistics) => Ok(Ok(statistics)),
        Reply::Refused(why) => Ok(Err(why)),
        Reply::Malformed(input, problem) => Err(Error::malformed(name_of(input, claim), problem)),
        other => Err(out_of_turn(&other)),
    }
}

/// The name of an input of a claim.
pub fn name_of(input: Input, claim: &Claim<Source>) -> &str {
    match (input, claim.target.as_ref().or(claim.trusted.as_ref())) {
        (Input::Proof, _) => &claim.proof.name,
        (Input::Target, Some(second)) => &second.name,
        _ => &claim.formula.name,
    }
}

fn start(kind: Kind, options: &Options, control: &Control) -> Result<ProvedChecker> {
    let format = options.format;
    ProvedChecker::start(Job { kind, format }, &options.assumptions, control)
}

pub fn out_of_turn(reply: &Reply) -> Error {
    Error::Program(format!("{NAME} gave the reply {reply:?} out of turn"))
}

/// A reader whose bytes also become a section of a job.
///
/// Sections follow the order in which these readers are made, and reading out of turn is an error.
/// So the checker crate, which does the reading, cannot shorten, mix or swap the files that the
/// proved checker sees.
struct Forwarded<'a> {
    source: &'a mut Source,
    proved: &'a RefCell<ProvedChecker>,
    section: u64,
    has_ended: bool,
}

impl<'a> Forwarded<'a> {
    fn new(source: &'a mut Source, proved: &'a RefCell<ProvedChecker>) -> Self {
        Forwarded {
            source,
            proved,
            section: proved.borrow_mut().reserve_section(),
            has_ended: false,
        }
    }

    /// Ends the section, unless that has been done.
    fn end(&mut self) -> io::Result<()> {
        if self.has_ended {
            return Ok(());
        }
        self.proved.borrow().expect_section(self.section)?;
        self.has_ended = true;
        self.proved.borrow_mut().end_section()
    }
}

impl Read for Forwarded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended || buffer.is_empty() {
            return Ok(0);
        }
        self.proved.borrow().expect_section(self.section)?;
        let count = self.source.read(buffer)?;
        match count {
            0 => self.end()?,
            _ => self.proved.borrow_mut().send(&buffer[..count])?,
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use drat2lrat_checker::Format;

    use super::*;

    #[test]
    fn no_byte_of_the_proof_can_end_up_in_the_formula() {
        let (kind, format) = (Kind::Refutation, Format::Lrat);
        let proved = ProvedChecker::start(Job { kind, format }, &[], &Control::default());
        let proved = RefCell::new(proved.unwrap());
        let mut formula = Source::new("formula", &b"p cnf 1 2\n1 0\n-1 0\n"[..]);
        let mut proof = Source::new("proof", &b"3 0 1 2 0\n"[..]);
        let mut formula = Forwarded::new(&mut formula, &proved);
        let mut proof = Forwarded::new(&mut proof, &proved);

        formula.read_exact(&mut [0; 14]).unwrap();
        for error in [proof.read(&mut [0]).unwrap_err(), proof.end().unwrap_err()] {
            assert!(error.to_string().contains("before its turn"), "{error}");
        }

        for file in [&mut formula, &mut proof] {
            io::copy(file, &mut io::sink()).unwrap();
        }
        assert!(matches!(
            proved.into_inner().reply(),
            Ok(Reply::Accepted(_))
        ));
    }
}
