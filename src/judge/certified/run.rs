//! The checker crate and then ACL2 or cake_lpr, on copies of the same bytes.

use std::fs;
use std::io::Read;

use drat2lrat_checker::{self as checker, Options};
use drat2lrat_elaborator::{Encoding, Format, Input};

use super::certifier::Certifier;
use super::folder::{FORMULA, PROOF, TARGET, Tee, WorkFolder, cannot_write};
use super::formula::Prepared;
use super::opinion::{Checked, Opinion, is_success};
use super::program::Program;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::judge::input::source::Source;
use crate::rewrite::normalise::{Shown, normalise};
use crate::rewrite::spool::Labelled;
use crate::rewrite::walk::Named;

const PROOF_AS_READ: &str = "as-read.lrat";

/// Returns what the checker crate says and, if and only if it accepts, what the program does.
pub fn check_with_both(
    program: &Program,
    claim: &mut Claim<Source>,
    options: &Options,
    control: &Control,
) -> Result<(Checked, Option<Opinion>)> {
    let folder = WorkFolder::new()?;
    let tee = |source, name| Ok::<_, Error>(Tee::new(source, folder.create(name)?));
    let mut formula = tee(&mut claim.formula, FORMULA)?;
    let mut proof = tee(&mut claim.proof, PROOF_AS_READ)?;
    let mut target = (claim.target.as_mut().map(|it| tee(it, TARGET))).transpose()?;
    let has_target = target.is_some();

    let target_reader = target.as_mut().map(|target| target as &mut dyn Read);
    let ours = checker::check_with(&mut formula, &mut proof, target_reader, options);
    [formula, proof]
        .into_iter()
        .chain(target)
        .try_for_each(Tee::finish)?;
    if !is_success(&ours) {
        return Ok((ours, None));
    }
    prepare(program.certifier(), &folder, options, has_target, control)?;
    Ok((ours, Some(program.run(&folder, has_target, control)?)))
}

/// Makes the files in `folder`, which the checker crate has accepted, fit for ACL2 or cake_lpr. What
/// becomes of the proof needs no trust, since the program judges the result.
fn prepare(
    certifier: Certifier,
    folder: &WorkFolder,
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
