//! The checker crate and then ACL2 or cake_lpr, on copies of the same bytes.

use std::fs;

use drat2lrat_certified::job::Kind;
use drat2lrat_checker::{self as checker, Options};
use drat2lrat_elaborator::{Encoding, Format, Input};

use super::certifier::Certifier;
use super::folder::{FORMULA, PROOF, TARGET, Tee, WorkFolder, cannot_write};
use super::formula::Prepared;
use super::opinion::{Checked, Opinion, is_success};
use super::program::Program;
use crate::claim::Claim;
use crate::control::Control;
use crate::error::Result;
use crate::formula::Formula;
use crate::judge::files::CheckerFiles;
use crate::judge::input::source::Source;
use crate::rewrite::normalise::{Shown, normalise};
use crate::rewrite::spool::Labelled;
use crate::rewrite::walk::Named;

const PROOF_AS_READ: &str = "as-read.lrat";
const TRUSTED: &str = "trusted.cnf";

/// Returns what the checker crate says and, if and only if it accepts, what the program does.
pub fn check_with_both(
    program: &Program,
    claim: &mut Claim<Source>,
    options: &Options,
    control: &Control,
) -> Result<(Checked, Option<Opinion>)> {
    let folder = WorkFolder::new()?;
    let files = CheckerFiles::of(claim);
    let (kind, has_target) = (files.kind, files.kind == Kind::Transformation);
    let mut files = files.wrapped(|source, input| {
        let name = match input {
            checker::Input::Formula => FORMULA,
            checker::Input::Proof => PROOF_AS_READ,
            _ if has_target => TARGET,
            _ => TRUSTED,
        };
        Ok(Tee::new(source, folder.create(name)?))
    })?;

    let ours = files.check(options);
    files.in_order().try_for_each(Tee::finish)?;
    if !is_success(&ours) {
        return Ok((ours, None));
    }
    prepare(program.certifier(), &folder, options, kind, control)?;
    Ok((ours, Some(program.run(&folder, has_target, control)?)))
}

/// Makes the files in `folder`, which the checker crate has accepted, fit for ACL2 or cake_lpr. What
/// becomes of the proof needs no trust, since the program judges the result.
fn prepare(
    certifier: Certifier,
    folder: &WorkFolder,
    options: &Options,
    kind: Kind,
    control: &Control,
) -> Result<()> {
    let prepare = |name, input, appended| {
        Prepared::new(certifier, &folder.join(name), input, appended, control)
    };
    let mut appended = Vec::from_iter(options.assumptions.iter().map(|&literal| vec![literal]));
    if kind == Kind::RefutationWithExtra {
        let (file, name) = (folder.open(TRUSTED)?, "the copy of the trusted clauses");
        appended.extend(
            Formula::read(file, name, Input::Formula, control)?
                .1
                .clauses,
        );
    }
    let formula = prepare(FORMULA, Input::Formula, appended)?;
    let target = match kind {
        Kind::Transformation => prepare(TARGET, Input::Target, Vec::new())?,
        _ => Prepared::default(),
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
