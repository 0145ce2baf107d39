//! Our checker and a certified one, on the same bytes.

use std::fs;
use std::io::{Read, Write};

use drat2lrat_checker::{self as checker, Options, Report, Verdict};
use drat2lrat_elaborator::{Encoding, Format, Input};

use super::certifier::Certifier;
use super::folder::{FORMULA, Folder, PROOF, TARGET, Tee, cannot_write};
use super::formula::Prepared;
use super::program::{Answer, Program, Running};
use crate::claim::Claim;
use crate::control::Control;
use crate::error::Result;
use crate::judge::input::source::Source;
use crate::rewrite::normalise::{Shown, normalise};
use crate::rewrite::spool::Labelled;
use crate::rewrite::walk::Named;

const PROOF_AS_READ: &str = "as-read.lrat";

type Checked = Result<Report, checker::Error>;

/// Returns what our checker says and, if and only if it accepts, the answer of the program.
pub fn check_with_both(
    program: &Program,
    claim: &mut Claim<Source>,
    options: &Options,
    control: &Control,
) -> Result<(Checked, Option<Answer>)> {
    let folder = Folder::new()?;
    let (formula, proof, target) = (&mut claim.formula, &mut claim.proof, claim.target.as_mut());
    let has_target = target.is_some();
    let start = || program.start(&folder, options, has_target, control);

    let (ours, running) = if program.certifier() == Certifier::Coq {
        // Our checker turns to the proof when it has read the formulas, so their copies are
        // complete by then. The program parses them while the proof may still be in the making.
        check_and_copy(&folder, formula, Tee::new(proof, start), target, options)?
    } else {
        let proof = Tee::new(proof, || folder.create(PROOF_AS_READ));
        let (ours, copy) = check_and_copy(&folder, formula, proof, target, options)?;
        let prepare_and_start = |_| {
            prepare(program.certifier(), &folder, options, has_target, control)?;
            start()
        };
        (ours, copy.map(prepare_and_start).transpose()?)
    };
    Ok((ours, running.map(Running::answer).transpose()?))
}

/// Runs our checker, and leaves the formulas in `folder`. If it accepts, this also returns what
/// received the copy of the proof.
fn check_and_copy<W: Write>(
    folder: &Folder,
    formula: impl Read,
    mut proof: Tee<impl Read, W, impl FnMut() -> Result<W>>,
    target: Option<impl Read>,
    options: &Options,
) -> Result<(Checked, Option<W>)> {
    let mut formula = Tee::new(formula, || folder.create(FORMULA));
    let mut target = target.map(|target| Tee::new(target, || folder.create(TARGET)));
    let target_reader = target.as_mut().map(|target| target as &mut dyn Read);
    let ours = checker::check_with(&mut formula, &mut proof, target_reader, options);

    formula.into_copy()?;
    target.map(Tee::into_copy).transpose()?;
    let copy = proof.into_copy()?;
    let accepted = matches!(
        ours.as_ref().map(|report| &report.verdict),
        Ok(Verdict::Refuted | Verdict::Transformed)
    );
    Ok((ours, copy.filter(|_| accepted)))
}

/// Makes the files in `folder`, which our checker has accepted, fit for ACL2 or cake_lpr. What
/// becomes of the proof needs no trust, since the program judges the result.
fn prepare(
    certifier: Certifier,
    folder: &Folder,
    options: &Options,
    has_target: bool,
    control: &Control,
) -> Result<()> {
    let prepare = |name, input, units: &[i32]| {
        Prepared::new(certifier, &folder.join(name), input, units, control)
    };
    let formula = prepare(FORMULA, Input::Formula, &options.assumptions)?;
    let target = match has_target {
        true => prepare(TARGET, Input::Target, &[])?,
        false => Prepared::default(),
    };
    let shown = Shown {
        largest_variable: formula.largest_variable.max(target.largest_variable),
        formula: &formula.clauses,
        target: &Vec::from_iter(target.clauses.into_iter().flatten()),
    };
    let format = match options.format {
        checker::Format::Lrat => Format::Lrat,
        _ => Format::Lpr,
    };
    let encoding = match certifier {
        Certifier::Acl2 => Encoding::Text,
        _ => Encoding::Binary,
    };
    let proof = Named::new("the copy of the proof", folder.open(PROOF_AS_READ)?);
    let out = Labelled::new(
        "cannot write the certified checker's input under TMPDIR",
        folder.create(PROOF)?,
    );
    normalise(shown, proof, format, out, encoding, control)?;
    fs::remove_file(folder.join(PROOF_AS_READ)).map_err(cannot_write)
}
