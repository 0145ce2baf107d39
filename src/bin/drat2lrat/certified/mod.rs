//! `--certified`: a formally verified checker, which is another program, has the last word.
//!
//! Our own checker still reads the inputs, and each byte that it reads is copied for the certified
//! one. So counts, warnings and refusals are the same with and without the flag, and name places in
//! the user's files. Only a success needs a certificate, which is the other program's success line.
//!
//! The Coq checker reads all that ours does, and gets the proof through a pipe as it arrives. ACL2
//! and cake_lpr are stricter. They run afterwards, on files that [`normalise`] prepares for them.

mod formula;
mod normalise;
mod program;
mod tee;

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use drat2lrat_checker::{Report, Verdict};

use crate::judge::Judge;
use crate::process::cleanup;
pub use program::Answer;
use program::{Program, Running};
use tee::Tee;

// The files of a run, in its temporary folder. No path of the user's reaches another program.
const FORMULA: &str = "formula.cnf";
const TARGET: &str = "target.cnf";
const PROOF: &str = "proof.lrat";
const PROOF_AS_READ: &str = "as-read.lrat";

const CANNOT_WRITE: &str = "cannot write the certified checker's input under TMPDIR";

/// A formally verified checker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// drat2lrat-certified, proved in Coq
    Coq,
    /// The checker among ACL2's community books; it takes no target
    Acl2,
    /// cake_lpr, proved in HOL4 down to its machine code
    #[value(name = "cake_lpr")]
    CakeLpr,
}

impl fmt::Display for Kind {
    /// The value of `--certified`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Coq => "coq",
            Kind::Acl2 => "acl2",
            Kind::CakeLpr => "cake_lpr",
        })
    }
}

/// The option that chooses the judge.
#[derive(Args, Clone, Copy, Debug)]
pub struct Certification {
    /// Let a formally verified checker decide; coq unless another is named
    #[arg(
        long,
        value_name = "CHECKER",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "coq"
    )]
    pub certified: Option<Kind>,
}

impl Certification {
    /// Call this before the work starts, so that a missing program costs no time.
    pub fn judge(self, has_target: bool) -> Result<Judge> {
        let Some(kind) = self.certified else {
            return Ok(Judge::Trusted);
        };
        ensure!(
            !(kind == Kind::Acl2 && has_target),
            "ACL2's checker takes no target, so it can check neither --target nor a part; \
             use --certified=coq or --certified=cake_lpr"
        );
        Ok(Judge::Certified(Certifier(Program::find(kind)?)))
    }
}

type Checked = Result<Report, drat2lrat_checker::Error>;

/// What the two checkers say.
pub struct Opinions {
    /// The result of our own checker.
    pub ours: Checked,
    /// The answer of the certified one. It is asked whenever ours accepts, and only then.
    pub certified: Option<Answer>,
}

/// A certified checker that is installed, and fit for the job.
#[derive(Clone, Debug)]
pub struct Certifier(Program);

impl Certifier {
    pub fn kind(&self) -> Kind {
        self.0.kind()
    }

    /// Like [`drat2lrat_checker::check`], with the certified checker beside it.
    pub fn check(
        &self,
        formula: impl Read,
        proof: impl Read,
        target: Option<&mut dyn Read>,
    ) -> Result<Opinions> {
        let (folder, _cleanup) = cleanup::temporary_folder().context(CANNOT_WRITE)?;
        let (kind, has_target) = (self.kind(), target.is_some());
        let start = || self.0.start(&folder, has_target);
        let (ours, running) = if kind == Kind::Coq {
            // Our checker turns to the proof when it has read the formulas, so their copies are
            // complete by then. The program parses them while the proof may still be in the making.
            check_and_copy(&folder, formula, Tee::new(proof, start), target)?
        } else {
            let spooled = Tee::new(proof, || create(&folder, PROOF_AS_READ));
            let (ours, spool) = check_and_copy(&folder, formula, spooled, target)?;
            let prepared = spool.map(|_| normalise::prepare(kind, &folder, has_target));
            (
                ours,
                prepared
                    .map(|done| done.and_then(|()| start()))
                    .transpose()?,
            )
        };
        let certified = running.map(Running::answer).transpose()?;
        Ok(Opinions { ours, certified })
    }
}

/// Runs our checker, and leaves the formulas in `folder`. If it accepts, this also returns what
/// received the copy of the proof.
fn check_and_copy<W: Write>(
    folder: &Path,
    formula: impl Read,
    mut proof: Tee<impl Read, W, impl FnMut() -> Result<W>>,
    target: Option<&mut dyn Read>,
) -> Result<(Checked, Option<W>)> {
    let mut formula = Tee::new(formula, || create(folder, FORMULA));
    let mut target = target.map(|target| Tee::new(target, || create(folder, TARGET)));
    let target_reader = target.as_mut().map(|target| target as &mut dyn Read);
    let ours = drat2lrat_checker::check(&mut formula, &mut proof, target_reader);

    formula.into_copy()?;
    target.map(Tee::into_copy).transpose()?;
    let copy = proof.into_copy()?;
    let accepted = matches!(
        ours.as_ref().map(|report| &report.verdict),
        Ok(Verdict::Refuted | Verdict::Transformed)
    );
    Ok((ours, copy.filter(|_| accepted)))
}

fn create(folder: &Path, name: &str) -> Result<File> {
    File::create(folder.join(name)).context(CANNOT_WRITE)
}
